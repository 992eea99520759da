#include "ui/app/app.h"

/* One row for each command, in the order in which the help and completion list them. A _COMMAND is
 * for the prompt, a _SUBCOMMAND for the shell, and a _STUDY for both. */
#define EACH_COMMAND(ROW)                                                                          \
    ROW(RUN_SUBCOMMAND)                                                                            \
    ROW(PRESETS_SUBCOMMAND)                                                                        \
    ROW(SET_COMMAND)                                                                               \
    ROW(NUDGE_COMMAND)                                                                             \
    ROW(TAP_COMMAND)                                                                               \
    ROW(LAYER_COMMAND)                                                                             \
    ROW(LOAD_COMMAND)                                                                              \
    ROW(SAVE_COMMAND)                                                                              \
    ROW(SAVE_FORCED_COMMAND)                                                                       \
    ROW(PIN_COMMAND)                                                                               \
    ROW(UNPIN_COMMAND)                                                                             \
    ROW(RESET_COMMAND)                                                                             \
    ROW(UNDO_COMMAND)                                                                              \
    ROW(REDO_COMMAND)                                                                              \
    ROW(PAUSE_COMMAND)                                                                             \
    ROW(QUIT_COMMAND)                                                                              \
    ROW(FIGURE_STUDY)                                                                              \
    ROW(SWEEP_STUDY)                                                                               \
    ROW(SOLVE_STUDY)                                                                               \
    ROW(COMPARE_STUDY)                                                                             \
    ROW(THRESHOLD_STUDY)                                                                           \
    ROW(SEND_STUDY)                                                                                \
    ROW(VIEW_COMMAND)                                                                              \
    ROW(ZOOM_COMMAND)                                                                              \
    ROW(PLOT_COMMAND)                                                                              \
    ROW(CURSOR_COMMAND)                                                                            \
    ROW(SETTINGS_COMMAND)                                                                          \
    ROW(PRESETS_COMMAND)                                                                           \
    ROW(LESSON_COMMAND)                                                                            \
    ROW(APPLY_COMMAND)                                                                             \
    ROW(EXPORT_COMMAND)                                                                            \
    ROW(EXPORT_FORCED_COMMAND)                                                                     \
    ROW(HELP_COMMAND)                                                                              \
    ROW(MENU_COMMAND)                                                                              \
    ROW(SHEET_COMMAND)                                                                             \
    ROW(STEER_COMMAND)                                                                             \
    ROW(PICK_COMMAND)                                                                              \
    ROW(FOCUS_COMMAND)                                                                             \
    ROW(ADJUST_COMMAND)                                                                            \
    ROW(EDIT_COMMAND)                                                                              \
    ROW(PROMPT_COMMAND)                                                                            \
    ROW(INSPECT_COMMAND)                                                                           \
    ROW(PAGE_COMMAND)                                                                              \
    ROW(FLIP_COMMAND)                                                                              \
    ROW(SCROLL_COMMAND)                                                                            \
    ROW(CANCEL_COMMAND)                                                                            \
    ROW(SUSPEND_COMMAND)                                                                           \
    ROW(REDRAW_COMMAND)                                                                            \
    ROW(PIN_SUBCOMMAND)                                                                            \
    ROW(STAIRCASE_SUBCOMMAND)                                                                      \
    ROW(CONSTELLATION_SUBCOMMAND)                                                                  \
    ROW(STAGES_SUBCOMMAND)                                                                         \
    ROW(VIEW_SUBCOMMAND)                                                                           \
    ROW(EXPORT_SUBCOMMAND)                                                                         \
    ROW(LESSON_SUBCOMMAND)                                                                         \
    ROW(HELP_SUBCOMMAND)

#define DECLARE(command) extern const Command command;
EACH_COMMAND(DECLARE)

#define ADDRESS(command) &(command),
const Command *const COMMANDS[] = {EACH_COMMAND(ADDRESS) NULL};
