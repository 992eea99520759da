#include "ui/app/commands.h"

#include "src/session/handlers.h"
#include "src/studies/study.h"
#include "src/util/memory.h"
#include "ui/app/handlers.h"

/* clang-format off */
static const Command COMMANDS[] = {
    {"view", "[NAME]", "go to a view, or list them", run_view, complete_view, false},
    {"zoom", "[LEVEL]", "about the operating point: 0 to 9, in, out", run_zoom, NULL, false},
    {"plot", "[NAME]", "turn it: rate, share, gap, layers, ser, cost", run_plot, complete_plot, false},
    {"cursor", "[X]", "read every trace at X; also on, off", run_cursor, NULL, false},
    {"settings", "[KEY]", "open the sheet of all settings", run_settings, complete_setting_name, false},
    {"presets", "", "pick a preset from a list", run_presets, NULL, false},
    {"lesson", "[NAME]", "a guided lesson; also next, back, stop, a step", run_lesson, complete_lesson, false},
    {"apply", "", "take over the answer that solve found", run_apply, NULL, false},
    {"export", "FILE", "write the view as .txt, .svg, .csv or .json", run_export, complete_export, false},
    {"export!", "FILE", "the same, replacing without asking", run_export_forced, complete_export, false},
    {"help", "[NAME]", "a line on a command or setting, or a search", run_help, complete_help, false},
    {"menu", "MOVE", NULL, run_menu, NULL, false},
    {"sheet", "MOVE", NULL, run_sheet, NULL, false},
    {"steer", "STEPS", NULL, run_steer, NULL, false},
    {"pick", "TAP", NULL, run_pick, NULL, false},
    {"focus", "FIELD", NULL, run_focus, NULL, false},
    {"adjust", "STEPS", NULL, run_adjust, NULL, false},
    {"edit", "[FIELD]", NULL, run_edit, NULL, false},
    {"prompt", "[TEXT]", NULL, run_prompt, NULL, false},
    {"inspect", "LAYER", NULL, run_inspect, NULL, false},
    {"page", "STEPS", NULL, run_page, NULL, false},
    {"flip", "", NULL, run_flip, NULL, false},
    {"scroll", "ROWS", NULL, run_scroll, NULL, false},
    {"cancel", "", NULL, run_cancel, NULL, false},
    {"suspend", "", NULL, run_suspend, NULL, false},
    {"redraw", "", NULL, run_redraw, NULL, false}};
/* clang-format on */

const Command *lab_command_at(size_t index) {
    static Command studies[MAX_STUDY_KINDS];
    const StudyKind *kind = study_kind_at(index);
    if (kind == NULL)
        return index - study_kind_count() < COUNT_OF(COMMANDS)
                   ? &COMMANDS[index - study_kind_count()]
                   : NULL;
    studies[index] =
        (Command){kind->name, kind->usage, kind->help, run_study, complete_study, true};
    return &studies[index];
}
