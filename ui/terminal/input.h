/* Decodes the terminal's bytes, which may arrive in any pieces and at any pace, into keys, clicks
 * and pastes. */
#ifndef ISILAB_UI_TERMINAL_INPUT_H
#define ISILAB_UI_TERMINAL_INPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "src/util/text.h"

/* ---- Events ---- */

/* These types describe one input event: a key press, a click or a paste. */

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

/* ---- The decoder ---- */

/* Starts zeroed. */
typedef struct {
    KnownKeys known;
    Text bytes;
    size_t used;      /* how many of the bytes have been decoded */
    size_t searched;  /* how much of an open paste has been searched for its end */
    Label unfinished; /* the start of a sequence whose rest is late, but may still come */
    bool after_return;
    bool is_split, is_late; /* for the next Event */
} Input;

void input_add(Input *input, const char *bytes, size_t length);
void input_free(Input *input);

/* False when no whole event is waiting. With `has_timed_out`, nothing more has come for a while, so
 * an unfinished sequence is set aside: a lone ESC is then the Escape key. */
bool input_next(Input *input, bool has_timed_out, Event *event);

/* Puts back an unfinished sequence that was set aside, if its rest has come. False while it is too
 * early to tell. input_next does this itself; call it before judging the pending bytes. */
bool input_resume_sequence(Input *input, bool has_timed_out);

/* The bytes not yet decoded. */
const char *input_pending(const Input *input);

/* Removes them all, for the caller to free. */
char *input_take_pending(Input *input);

bool input_in_paste(const Input *input);

/* Whether text that arrived in one burst is a pasted list of numbers rather than keys. */
bool input_looks_like_numbers(const char *text, size_t at_least);

#endif
