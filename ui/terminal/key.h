/* These types describe one input event: a key press, a click or a paste. */
#ifndef ISILAB_UI_TERMINAL_KEY_H
#define ISILAB_UI_TERMINAL_KEY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A key is a Unicode character, a control code or one of these. */
typedef uint32_t Key;
enum {
    PRESS_NONE = 0,
    PRESS_TAB = '\t',
    PRESS_ENTER = '\r',
    PRESS_ESCAPE = 0x1b,
    PRESS_BACKSPACE = 0x7f,
    PRESS_UP = 0x200000,
    PRESS_DOWN,
    PRESS_RIGHT,
    PRESS_LEFT,
    PRESS_HOME,
    PRESS_END,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_DELETE,
    PRESS_BACK_TAB,
    PRESS_HELP,
    PRESS_OTHER, /* a key that only the user's inputrc can have a use for */
    PRESS_CLICK,
    PRESS_RIGHT_CLICK,
    PRESS_WHEEL_UP,
    PRESS_WHEEL_DOWN,
    PRESS_PASTE
};

#define CONTROL(letter) ((Key)(letter)&0x1fU)

enum { LONGEST_SEQUENCE = 32 };

typedef struct {
    Key key;
    bool has_alt, has_control;
    bool follows_escape; /* its Alt is an ESC in front, which could also have been the Escape key */
    bool is_split;       /* and that ESC arrived on its own */
    bool is_late;        /* its own ESC came so long before that it was taken for the Escape key */
    char bytes[LONGEST_SEQUENCE + 3]; /* of a sequence, as the terminal sent it */
    int x, y;                         /* of the pointer, from 0 */
    char *paste;                      /* the receiver frees it */
} Event;

enum { MAX_KNOWN_KEYS = 192 };

/* The keys that terminfo lists, each with its `key`, modifiers and `bytes`. It starts zeroed. */
typedef struct {
    Event keys[MAX_KNOWN_KEYS];
    size_t count;
} KnownKeys;

#endif
