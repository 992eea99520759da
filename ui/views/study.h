/* A study on the page: for its view, and for the subcommands. */
#ifndef ISILAB_UI_VIEWS_STUDY_H
#define ISILAB_UI_VIEWS_STUDY_H

#include "src/studies/study.h"
#include "ui/draw/page.h"

/* Where chart and table do not both fit, `is_flipped` shows the one that the study does not prefer.
 * *first_row scrolls the table and is kept in range. Returns whether both were shown. */
bool study_draw(const Study *study, Page *page, Rect rect, bool is_flipped, size_t *first_row);

#endif
