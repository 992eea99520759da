/* Guided lessons, which isilab-preset(5) describes. Like a preset, a lesson holds data only. */
#ifndef ISILAB_SRC_SESSION_LESSON_H
#define ISILAB_SRC_SESSION_LESSON_H

#include "src/report/lens.h"
#include "src/settings/settings.h"

enum { LESSON_FORMAT = 1 };

typedef struct {
    char *caption;
    const Settings
        *settings; /* all changes up to here, so a step looks the same from either side */
    Label view;
    Lens lens;
    Label study;       /* the command for its study view, or empty */
    size_t layer;      /* from 0 */
    Label ghost;       /* if not empty, an earlier step is pinned under this name */
    size_t ghost_step; /* that step, from 0 */
    Label knock_on;    /* what its settings have done to others, and any warning about the file */
} LessonStep;

/* A shared object. */
typedef struct {
    Label name, title;
    LessonStep *steps;
    size_t count;
} Lesson;

/* `views` has the names that a step may ask for, with spaces between. Null on failure. The
 * machine's own settings carry over from `current`, which may be null. */
const Lesson *lesson_load(const char *name, const char *views, const Settings *current,
                          Problem *problem);

/* For a list of lessons: the title, or what is wrong. */
Label lesson_describe(const char *name, const char *views);

#endif
