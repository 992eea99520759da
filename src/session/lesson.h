/* Reads a guided lesson, in the format that isilab-preset(5) describes. Like a preset, a lesson
 * holds only data and cannot run commands. */
#ifndef ISILAB_SRC_SESSION_LESSON_H
#define ISILAB_SRC_SESSION_LESSON_H

#include "src/report/plot_options.h"
#include "src/settings/settings.h"

enum { LESSON_FORMAT = 1 };

typedef struct {
    char *caption;
    /* With all changes up to here, so that a step looks the same going forwards or back. */
    const Settings *settings;
    Label view;
    PlotOptions plot_options;
    Label study;        /* the command for its study view, or empty */
    size_t layer;       /* from 0 */
    Label pin_name;     /* if not empty, an earlier step is pinned under this name */
    size_t pinned_step; /* which step that is, from 0 */
    Label remarks; /* on settings that changed as a side effect, and any warning about the file */
} LessonStep;

/* A reference-counted object: release it with shared_release. */
typedef struct {
    Label name, title;
    LessonStep *steps;
    size_t count;
} Lesson;

/* `views` has the names that a step may ask for, with spaces between. Null on failure. The
 * machine's own settings carry over from `current`, which may be null. */
const Lesson *lesson_load(const char *name, const char *views, const Settings *current,
                          Problem *problem);

/* The lesson's title, or what is wrong with its file, for a list of lessons. */
Label lesson_describe(const char *name, const char *views);

#endif
