/* Draws the whole screen: the tabs and the settings' fields at the top, then the view, then the
 * totals, the message and the key bar. */
#ifndef ISILAB_UI_APP_SCREEN_H
#define ISILAB_UI_APP_SCREEN_H

#include "ui/views/lab.h"

enum { SMALLEST_WIDTH = 60, SMALLEST_HEIGHT = 18 };

bool screen_fits(Rect size);
void screen_draw(Lab *lab, Page *page);

/* Draws the sheet of all settings, if it is open. */
void sheet_draw(const Lab *lab, Page *page, Rect box);

/* Draws the settings' fields from row `y` down, and returns how many rows they took. */
int fields_draw(Lab *lab, Page *page, int y);

/* Draws the total rate, the capacity, the gap between them, and what any crosstalk costs. */
int summary_rows(const Lab *lab);
void summary_draw(const Lab *lab, Page *page, int y, bool with_progress);

/* ---- Lessons, in lesson.c ---- */

/* Steps through a lesson in the lab, and draws its caption. */

/* Goes to the lesson's first step. It takes over the caller's reference. */
void lesson_begin(Lab *lab, const Lesson *lesson);
void lesson_go_to(Lab *lab, size_t step);

/* Whether a lesson's caption is taking rows that the plots can hardly spare. */
bool lesson_is_cramped(const Lab *lab, const Page *page);

/* Draws the caption, if a lesson is running, at the bottom of *body, and shortens that. */
void lesson_draw(const Lab *lab, Page *page, Rect *body);

#endif
