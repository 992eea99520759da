/* The whole screen: tabs and fields above, the view, then totals, message and key bar. */
#ifndef ISILAB_UI_APP_SCREEN_H
#define ISILAB_UI_APP_SCREEN_H

#include "ui/views/lab.h"

enum { SMALLEST_WIDTH = 60, SMALLEST_HEIGHT = 18 };

bool screen_fits(Rect size);
void screen_draw(Lab *lab, Page *page);

/* Its parts. Each that returns a number returns the rows that it took. */

void sheet_draw(const Lab *lab, Page *page, Rect box);
int fields_draw(Lab *lab, Page *page, int y);

enum { SUMMARY_ROWS = 2 };
void summary_draw(const Lab *lab, Page *page, int y, bool with_progress);

#endif
