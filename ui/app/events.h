/* Turns each key, click and paste into a command, or passes it to the prompt. */
#ifndef ISILAB_UI_APP_EVENTS_H
#define ISILAB_UI_APP_EVENTS_H

#include "ui/terminal/input.h"
#include "ui/views/lab.h"

/* Starts zeroed. */
typedef struct {
    Input input;
    bool holds_enter;  /* an Enter that may yet turn out to be a line break in a paste */
    bool is_mid_paste; /* a list is arriving that the terminal has not marked as a paste */
} Events;

/* Acts on every whole event that is waiting. `page` is what is on the screen. With `has_timed_out`,
 * input has paused for events_timeout. Returns whether there were any. */
bool events_dispatch(Events *events, Lab *lab, const Page *page, bool has_timed_out);

/* How long, in seconds, to wait for the rest of what has begun to arrive. Negative if nothing has.
 */
double events_timeout(const Events *events);

/* Acts on one event. */
void events_handle(Lab *lab, const Page *page, const Event *event);

#endif
