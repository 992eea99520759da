/* Runs the command line that isilab was started with: a subcommand, --help, completion for the
 * shell, or else the lab. It also reads the arguments that several subcommands take. */
#ifndef ISILAB_UI_APP_SHELL_H
#define ISILAB_UI_APP_SHELL_H

#include "ui/views/lab.h"

/* What should be printed goes to `output`. */
bool shell_run(const Arguments *arguments, Text *output, Problem *problem);

/* The formats of every subcommand that draws. */
extern const char PLOT_FORMATS[];

/* The operand at this index, or an empty string. */
const char *invocation_operand(const Invocation *invocation, size_t index);

/* The settings that the invocation asks for, for the caller to release. Null on failure. */
const Settings *invocation_settings(const Invocation *invocation, size_t preset_index,
                                    Problem *problem);

/* Its --format in lower case, or an empty label on failure. */
Label invocation_format(const Invocation *invocation, Problem *problem);

/* Reads --zoom, --plot and --cursor, and refuses what the view cannot show. `study` is what the
 * study view shows, or null. */
bool invocation_plot_options(const Invocation *invocation, const View *view, const Study *study,
                             PlotOptions *plot_options, Problem *problem);

/* Sends the remarks to standard error. Call it once the arguments are known to be good, so that a
 * refusal is one line. */
void invocation_accept(const Invocation *invocation);

#endif
