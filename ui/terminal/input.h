/* Decodes the terminal's bytes, which may arrive in any pieces and at any pace, into keys, clicks
 * and pastes. */
#ifndef ISILAB_UI_TERMINAL_INPUT_H
#define ISILAB_UI_TERMINAL_INPUT_H

#include "src/util/text.h"
#include "ui/terminal/key.h"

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
