/* A lesson in the lab: its steps, and its caption on the screen. */
#ifndef ISILAB_UI_APP_LESSON_H
#define ISILAB_UI_APP_LESSON_H

#include "ui/views/lab.h"

/* Takes over the reference, and goes to its first step. */
void lesson_begin(Lab *lab, const Lesson *lesson);
void lesson_go_to(Lab *lab, size_t step);

/* Draws the caption, if a lesson is running, at the bottom of *body, and shortens that. */
void lesson_draw(const Lab *lab, Page *page, Rect *body);

#endif
