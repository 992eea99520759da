/* Steps through a lesson in the lab, and draws its caption. */
#ifndef ISILAB_UI_APP_LESSON_H
#define ISILAB_UI_APP_LESSON_H

#include "ui/views/lab.h"

/* Goes to the lesson's first step. It takes over the caller's reference. */
void lesson_begin(Lab *lab, const Lesson *lesson);
void lesson_go_to(Lab *lab, size_t step);

/* Draws the caption, if a lesson is running, at the bottom of *body, and shortens that. */
void lesson_draw(const Lab *lab, Page *page, Rect *body);

#endif
