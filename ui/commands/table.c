#include "ui/commands/handlers.h"
#include "ui/lesson.h"

/* clang-format off */
const Command LAB_COMMANDS[] = {
    {"view", "[NAME]", "go to a view, or list them", run_view, complete_view},
    {"presets", "", "pick a preset from a list", run_presets, NULL},
    {"lesson", "[NAME]", "a guided lesson; also next, back, stop, a step", run_lesson, complete_lesson},
    {"figure", "NAME", "recompute one of the paper's plots", run_figure, complete_figure},
    {"sweep", "KEY=VALUES...", "vary one or two: snr=0:5:30 layers=2,5,10", run_sweep, complete_sweep},
    {"solve", "layers|snr TARGET", "the least that reaches 95%, say, or 1.5 bit", run_solve, complete_solve},
    {"apply", "", "take over the answer that solve found", run_apply, NULL},
    {"compare", "[--KEY VALUE]", "rate and cost beside BPSK and the trellis", run_compare, complete_compare},
    {"send", "TEXT", "put a message through the coded link", run_send, NULL},
    {"threshold", "[3,6]", "by density evolution; alone, of the current code", run_threshold,
     complete_threshold},
    {"export", "FILE", "write the view as .txt, .svg, .csv or .json", run_export, complete_export},
    {"export!", "FILE", "the same, replacing without asking", run_export_forced, complete_export},
    {"help", "[NAME]", "this help, or a line on one command or setting", run_help, complete_help},
    {"menu", "MOVE", NULL, run_menu, NULL},
    {"focus", "FIELD", NULL, run_focus, NULL},
    {"adjust", "STEPS", NULL, run_adjust, NULL},
    {"edit", "[FIELD]", NULL, run_edit, NULL},
    {"prompt", "[TEXT]", NULL, run_prompt, NULL},
    {"inspect", "LAYER", NULL, run_inspect, NULL},
    {"page", "STEPS", NULL, run_page, NULL},
    {"flip", "", NULL, run_flip, NULL},
    {"scroll", "ROWS", NULL, run_scroll, NULL},
    {"cancel", "", NULL, run_cancel, NULL},
    {"suspend", "", NULL, run_suspend, NULL},
    {"redraw", "", NULL, run_redraw, NULL},
    {NULL, NULL, NULL, NULL, NULL}};
/* clang-format on */
