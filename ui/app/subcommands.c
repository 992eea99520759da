/* The shell's subcommands other than the studies: run, presets, the views, export and lesson. */
#include "src/report/report.h"
#include "src/session/session.h"
#include "src/settings/preset.h"
#include "src/util/files.h"
#include "src/util/memory.h"
#include "ui/app/app.h"
#include "ui/app/batch.h"
#include "ui/app/export.h"
#include "ui/app/shell.h"
#include "ui/views/views.h"

#include <string.h>

static Label describe_overview(const void *snapshot) {
    return overview_progress(snapshot);
}

static bool run_point(const Invocation *invocation, Problem *problem) {
    const Label format = invocation_format(invocation, problem);
    const Settings *settings =
        format.text[0] != '\0' ? invocation_settings(invocation, 1, problem) : NULL;
    const Overview *overview = NULL;
    Batch batch;
    if (settings != NULL && batch_open(&batch, problem)) {
        invocation_accept(invocation);
        overview_start(batch.worker, settings);
        overview = batch_finish(&batch, describe_overview, problem);
    }
    shared_release(settings);
    if (overview == NULL)
        return false;

    batch_remark(report_warning(overview->result).text);
    if (strcmp(format.text, "json") == 0) {
        report_write_json(overview->result, &(Json){.text = invocation->output});
    } else if (strcmp(format.text, "csv") == 0) {
        Table table = report_table(overview->result);
        table_write_csv(&table, NULL, invocation->output);
        table_free(&table);
    } else {
        report_write_text(overview->result, invocation->output);
    }
    shared_release(overview);
    return true;
}

const Command RUN_SUBCOMMAND = {.name = "run",
                                .usage = "[PRESET]",
                                .help = "print each layer's rates",
                                .options = "format",
                                .formats = "table json csv",
                                .run_in_shell = run_point};

static void list_library(LibraryKind library, int width, Label (*describe)(const char *name),
                         Text *output) {
    Listing listing = library_list(library);
    for (size_t i = 0; i < listing.count; i++)
        text_printf(output, "%-*s  %s\n", width, library_name(library, listing.items[i].name).text,
                    describe(listing.items[i].name).text);
    listing_free(&listing);
}

static bool list_presets(const Invocation *invocation, Problem *problem) {
    if (invocation->arguments->operand_count > 1 || invocation->arguments->option_count > 0)
        return reject(problem, "presets takes no arguments");
    list_library(LIBRARY_PRESETS, 12, preset_describe, invocation->output);
    return true;
}

const Command PRESETS_SUBCOMMAND = {.name = "presets",
                                    .usage = "",
                                    .help = "list the presets",
                                    .options = "",
                                    .formats = "",
                                    .run_in_shell = list_presets};

/* A lab without a screen, on the invocation's settings. End it with lab_end. */
static bool open_lab(const Invocation *invocation, size_t preset_index, const char *view_name,
                     Lab *lab, Problem *problem) {
    const View *view = view_named(view_name);
    *lab = (Lab){0};
    if (view == NULL || view->shows_study)
        return reject_unknown(problem, "view", view_name, view_names().text, NULL);
    const Settings *settings = invocation_settings(invocation, preset_index, problem);
    if (settings == NULL)
        return false;
    const char *layer = arguments_value(invocation->arguments, "layer");
    const char *conflict = view_conflict(view, settings);
    size_t chosen = 0;
    PlotOptions plot_options;
    const bool good =
        invocation_plot_options(invocation, view, NULL, &plot_options, problem) &&
        (layer == NULL ||
         command_parse_choice(layer, "layer", 1, settings->layers, &chosen, problem) ||
         locate(problem, "--layer")) &&
        (conflict == NULL || reject(problem, "%s", conflict)) &&
        lab_start(lab, settings, view, problem);
    shared_release(settings);
    if (good) {
        invocation_accept(invocation);
        lab->session->layer = chosen;
        lab_set_plot_options(lab, plot_options);
    }
    return good;
}

static bool print_lab(Lab *lab, const char *format, bool has_command, Text *output,
                      Problem *problem) {
    const bool good = export_prepare(lab, -1.0, problem);
    if (good) {
        batch_remark(report_warning(session_result(lab->session)).text);
        export_view(lab, format, has_command, output);
    }
    lab_end(lab);
    return good;
}

/* "view NAME", or a view's own name as the subcommand. */
static bool run_view(const Invocation *invocation, Problem *problem) {
    const size_t named = strcmp(invocation->command->name, "view") == 0;
    const Label format = invocation_format(invocation, problem);
    Lab lab;
    return format.text[0] != '\0' &&
           open_lab(invocation, 1 + named, invocation_operand(invocation, named), &lab, problem) &&
           print_lab(&lab, format.text, false, invocation->output, problem);
}

const Command STAIRCASE_SUBCOMMAND = {.name = "staircase",
                                      .usage = "[PRESET]",
                                      .help = "draw capacity as an area, filled by the layers",
                                      .options = "format zoom plot cursor",
                                      .formats = PLOT_FORMATS,
                                      .run_in_shell = run_view};

const Command CONSTELLATION_SUBCOMMAND = {.name = "constellation",
                                          .usage = "[PRESET]",
                                          .help = "plot the transmitted points",
                                          .options = "format zoom plot cursor",
                                          .formats = PLOT_FORMATS,
                                          .run_in_shell = run_view};

const Command STAGES_SUBCOMMAND = {.name = "stages",
                                   .usage = "[PRESET] [--layer N]",
                                   .help = "show one stage of the receiver",
                                   .options = "format layer zoom plot cursor",
                                   .formats = PLOT_FORMATS,
                                   .run_in_shell = run_view};

const Command VIEW_SUBCOMMAND = {.name = "view",
                                 .usage = "NAME [PRESET] [--layer N]",
                                 .help = "print any view",
                                 .options = "format layer zoom plot cursor",
                                 .formats = PLOT_FORMATS,
                                 .run_in_shell = run_view,
                                 .complete = complete_view_name};

static bool run_export(const Invocation *invocation, Problem *problem) {
    const char *view = arguments_value(invocation->arguments, "view");
    const Label format = arguments_has(invocation->arguments, "format")
                             ? invocation_format(invocation, problem)
                             : export_format_of(invocation_operand(invocation, 1), problem);
    Text document = {0};
    Lab lab;
    const bool good = (*invocation_operand(invocation, 1) != '\0' ||
                       reject(problem, "write isilab export FILE")) &&
                      format.text[0] != '\0' &&
                      open_lab(invocation, 2, view != NULL ? view : "rates", &lab, problem) &&
                      print_lab(&lab, format.text, true, &document, problem) &&
                      file_write_atomic(invocation_operand(invocation, 1), &document, problem);
    text_free(&document);
    return good;
}

const Command EXPORT_SUBCOMMAND = {.name = "export",
                                   .usage = "FILE [PRESET] [--view NAME]",
                                   .help = "write a view as .txt, .svg, .csv or .json",
                                   .options = "format view layer zoom plot cursor",
                                   .formats = PLOT_FORMATS,
                                   .run_in_shell = run_export,
                                   .complete = complete_path};

/* Pins the unchanged preset, and compares it with the preset as the flags change it. */
static bool run_pin_subcommand(const Invocation *invocation, Problem *problem) {
    const Label format = invocation_format(invocation, problem);
    const Arguments *arguments = invocation->arguments;
    Lab lab;
    if (format.text[0] == '\0' || !open_lab(invocation, 1, "rates", &lab, problem))
        return false;
    const Settings *pinned =
        arguments->operand_count > 1
            ? preset_load(invocation_operand(invocation, 1), NULL, FILES_REGULAR, NULL, problem)
            : settings_defaults();
    const bool good = pinned != NULL && pin_add(lab.session, pinned, "", problem);
    shared_release(pinned);
    if (good)
        return print_lab(&lab, format.text, false, invocation->output, problem);
    lab_end(&lab);
    return false;
}

const Command PIN_SUBCOMMAND = {.name = "pin",
                                .usage = "[PRESET]",
                                .help = "plot the preset with and without your flags",
                                .options = "format zoom plot cursor",
                                .formats = PLOT_FORMATS,
                                .run_in_shell = run_pin_subcommand};

static void complete_lesson_name(const Session *session, Completion *completion) {
    (void)session;
    completion_offer_library(completion, LIBRARY_LESSONS);
}

static Label describe_lesson(const char *name) {
    return lesson_describe(name, view_names().text);
}

static bool run_lesson_subcommand(const Invocation *invocation, Problem *problem) {
    const Label format = invocation_format(invocation, problem);
    if (format.text[0] == '\0')
        return false;
    if (invocation->arguments->operand_count < 2) {
        list_library(LIBRARY_LESSONS, 18, describe_lesson, invocation->output);
        return true;
    }
    const Settings *settings = invocation_settings(invocation, 2, problem);
    const bool is_usable =
        settings != NULL &&
        (!settings->is_modified ||
         reject(problem,
                "a lesson brings its own settings; only --glyphs and --threads go with it"));
    const Lesson *lesson = is_usable ? lesson_load(invocation_operand(invocation, 1),
                                                   view_names().text, settings, problem)
                                     : NULL;
    const AppOptions options = {
        .remarks = "",
        .lesson = lesson,
        .format = arguments_has(invocation->arguments, "format") ? format.text : NULL};
    const bool good =
        lesson != NULL && app_run(lesson->steps[0].settings, &options, invocation->output, problem);
    shared_release(lesson);
    shared_release(settings);
    return good;
}

const Command LESSON_SUBCOMMAND = {.name = "lesson",
                                   .usage = "[NAME]",
                                   .help = "open a guided lesson or print it; alone, list them",
                                   .options = "format",
                                   .formats = "text json",
                                   .run_in_shell = run_lesson_subcommand,
                                   .complete = complete_lesson_name};
