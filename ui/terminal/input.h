/* From the terminal's bytes, which arrive in any pieces and at any pace, to whole events. */
#ifndef ISILAB_UI_TERMINAL_INPUT_H
#define ISILAB_UI_TERMINAL_INPUT_H

#include "src/util/text.h"
#include "ui/terminal/key.h"

/* Starts zeroed. */
typedef struct {
    KnownKeys known;
    Text bytes;
    size_t used;
    size_t searched; /* of an open paste, for its end */
    Label orphan;    /* the head of a sequence whose tail did not come in time, but still may */
    bool after_return, is_split, is_late;
} Input;

void input_add(Input *input, const char *bytes, size_t length);
void input_free(Input *input);

/* False when no whole event is waiting. With `is_stale`, nothing more has come for a while, so an
 * unfinished sequence is set aside: a lone ESC is then the Escape key. */
bool input_next(Input *input, bool is_stale, Event *event);

/* Puts back the head that was set aside, if its tail has come. False while it is too early to tell.
 * input_next does this itself; call it before judging the pending bytes. */
bool input_rejoin(Input *input, bool is_stale);

/* The bytes not yet decoded. */
const char *input_pending(const Input *input);

/* Removes them all, for the caller to free. */
char *input_take_pending(Input *input);

bool input_in_paste(const Input *input);

/* Whether text that arrived in one burst is a pasted list of numbers rather than keys. */
bool input_looks_like_numbers(const char *text, size_t at_least);

#endif
