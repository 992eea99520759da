/* Starts the interactive lab and runs its event loop, or prints its result where there is no
 * screen. */
#ifndef ISILAB_UI_APP_APP_H
#define ISILAB_UI_APP_APP_H

#include "src/settings/command.h"
#include "ui/views/lab.h"

typedef struct {
    const char *remarks;  /* on how the settings were read, to show first */
    bool input_was_data;  /* standard input held taps, so it is not the keyboard */
    const Lesson *lesson; /* the lesson to start with; may be null */
    const char *format;   /* if not null, the lesson is printed in this format, not shown */
} AppOptions;

/* Call it before anything reads or draws text. */
void app_prepare_locale(void);

/* Starts a session with every command, and shows this view. The lab must not move afterwards. */
bool lab_start(Lab *lab, const Settings *settings, const View *view, Problem *problem);
void lab_end(Lab *lab);

/* Runs the lab until the user quits. Where there is no usable screen, the result and its plots go
 * to `output` once, as text. */
bool app_run(const Settings *settings, const AppOptions *options, Text *output, Problem *problem);

/* This table lists every command: those of the prompt, the shell's subcommands and the studies. */

/* It ends with a null pointer. */
extern const Command *const COMMANDS[];

#endif
