/* From the terminal's bytes to keys, clicks and pastes.
 *
 * The sequences are decoded here rather than by terminfo, because over SSH the terminal often is
 * not what TERM says, and because readline needs whole keys and curses would wait after an ESC. */
#ifndef ISILAB_UI_TERMINAL_INPUT_H
#define ISILAB_UI_TERMINAL_INPUT_H

#include "src/base/text.h"

/* A key is a Unicode character, a control code or one of these. */
typedef uint32_t Key;
enum {
    PRESS_NONE = 0,
    PRESS_TAB = '\t',
    PRESS_ENTER = '\r',
    PRESS_ESCAPE = 0x1b,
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
    PRESS_CLICK,
    PRESS_WHEEL_UP,
    PRESS_WHEEL_DOWN,
    PRESS_PASTE
};

#define CONTROL(letter) ((Key)(letter)&0x1fU)

typedef struct {
    Key key;
    bool has_alt;     /* it came straight after an ESC */
    bool has_control; /* for an arrow */
    int x, y;         /* of the pointer, from 0 */
    char *paste;      /* the receiver frees it */
} Event;

/* Starts zeroed. */
typedef struct {
    Text bytes;
    size_t used;
    size_t searched; /* of an open paste, for its end */
    bool after_return;
} Input;

void input_add(Input *input, const char *bytes, size_t length);
void input_free(Input *input);

/* False when no whole event is waiting. With `is_stale`, nothing more has come for a while, so an
 * unfinished sequence is taken as it stands: a lone ESC is then the Escape key. */
bool input_next(Input *input, bool is_stale, Event *event);

/* The bytes not yet decoded. */
const char *input_pending(const Input *input);

/* Removes them all, for the caller to free. */
char *input_take_pending(Input *input);

bool input_in_paste(const Input *input);

/* Whether text that arrived in one burst is a pasted list of numbers rather than keys. */
bool input_looks_like_numbers(const char *text, size_t at_least);

#endif
