/* Writes a view, a study or a lesson as text, SVG, CSV or JSON, with the command that reproduces
 * it. */
#ifndef ISILAB_UI_APP_EXPORT_H
#define ISILAB_UI_APP_EXPORT_H

#include "ui/views/lab.h"

/* The format that the file's extension names, or an empty label with the problem. */
Label export_format_of(const char *path, Problem *problem);

/* Starts the work that the view needs, and waits for it for at most `seconds` (without limit if
 * that is negative). False if there is nothing to show yet. */
bool export_prepare(Lab *lab, double seconds, Problem *problem);

/* Writes the current view. With `has_command` the text and CSV forms also carry the command that
 * makes them. */
void export_view(Lab *lab, const char *format, bool has_command, Text *output);

/* The same for a study. `words` are its own part of the command, between "isilab" and the settings.
 */
void export_study(const Study *study, PlotOptions plot_options, const char *words,
                  const char *format, bool has_command, Text *output);

/* Writes the result and its plots as text, for when there is no screen. */
bool print_result(Lab *lab, Text *output, Problem *problem);

/* Writes every step of the lab's lesson, as "text" or "json". */
bool print_lesson(Lab *lab, const char *format, Text *output, Problem *problem);

#endif
