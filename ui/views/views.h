/* One file each. */
#ifndef ISILAB_UI_VIEWS_VIEWS_H
#define ISILAB_UI_VIEWS_VIEWS_H

#include "ui/lab.h"

extern const View RATES_VIEW, CHANNEL_VIEW, LAYER_VIEW, TABLE_VIEW, STAIRCASE_VIEW,
    CONSTELLATION_VIEW, STAGES_VIEW, STUDY_VIEW;

/* The keys of every view that looks at one layer. */
extern const Binding LAYER_KEYS[];

/* "Layer 3 of 10", with its power, SINR and rates. */
void draw_layer_line(const Lab *lab, Page *page, Rect line);

#endif
