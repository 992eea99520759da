/* What each key, click and paste does. */
#ifndef ISILAB_UI_APP_EVENTS_H
#define ISILAB_UI_APP_EVENTS_H

#include "ui/terminal/input.h"
#include "ui/views/lab.h"

/* Starts zeroed. */
typedef struct {
    Input input;
    bool holds_enter; /* an Enter that may yet turn out to be a line break in a paste */
    bool is_mid_paste;
} Events;

/* Acts on every whole event that is waiting. `page` is what is on the screen. With `is_stale`,
 * input has paused for events_patience. Returns whether there were any. */
bool events_dispatch(Events *events, Lab *lab, const Page *page, bool is_stale);

/* How long, in seconds, to wait for the rest of what has begun to arrive. Negative if nothing has.
 */
double events_patience(const Events *events);

void events_handle(Lab *lab, const Page *page, const Event *event);

#endif
