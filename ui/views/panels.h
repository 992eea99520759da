/* Draws the plots that the Rates and Channel views are made of. */
#ifndef ISILAB_UI_VIEWS_PANELS_H
#define ISILAB_UI_VIEWS_PANELS_H

#include "ui/views/lab.h"

extern const Binding TAP_KEYS[];
void panel_taps(Lab *lab, Page *page, Rect rect);
void panel_response(const Settings *settings, Page *page, Rect rect);
void panel_waterfilling(Lab *lab, Page *page, Rect rect);

/* Draws the taps and their response, for settings that are not the lab's. */
void panel_preview(const void *settings, Page *page, Rect rect);

Ink ink_of_pin(const Pin *pin);
void panel_layer_rates(Lab *lab, Page *page, Rect rect);
void panel_total(Lab *lab, Page *page, Rect rect);

void panel_layering(Lab *lab, Page *page, Rect rect);

#endif
