/* A view or a study as a document: text, SVG, CSV or JSON, with the settings that reproduce it. */
#ifndef ISILAB_UI_APP_EXPORT_H
#define ISILAB_UI_APP_EXPORT_H

#include "ui/views/lab.h"

/* The format that the file's extension names, or an empty label with the problem. */
Label export_format_of(const char *path, Problem *problem);

/* Lets the view start its side job, and waits for the work for at most `seconds` (without limit if
 * that is negative). False if there is nothing to show yet. */
bool export_prepare(Lab *lab, double seconds, Problem *problem);

/* With `has_command` the text and CSV forms also carry the command that makes them. */
void export_view(Lab *lab, const char *format, bool has_command, Text *output);

/* `words` are the study's own, between "isilab" and the settings. */
void export_study(const Study *study, Lens lens, const char *words, const char *format,
                  bool has_command, Text *output);

/* The result and its plots, once. */
bool print_result(Lab *lab, Text *output, Problem *problem);

/* Every step of the lab's lesson, as "text" or "json". */
bool print_lesson(Lab *lab, const char *format, Text *output, Problem *problem);

#endif
