/* What the lab prints where it has no screen. */
#ifndef ISILAB_UI_APP_PRINT_H
#define ISILAB_UI_APP_PRINT_H

#include "ui/views/lab.h"

/* The result and its plots, once. */
bool print_result(Lab *lab, Text *output, Problem *problem);

/* Every step of the lab's lesson, as "text" or "json". */
bool print_lesson(Lab *lab, const char *format, Text *output, Problem *problem);

#endif
