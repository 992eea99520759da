#include "ui/app/subcommands.h"

#include "src/report/report.h"
#include "src/session/handlers.h"
#include "src/session/pins.h"
#include "src/settings/defaults.h"
#include "src/settings/preset.h"
#include "src/util/memory.h"
#include "src/util/write.h"
#include "ui/app/app.h"
#include "ui/app/batch.h"
#include "ui/app/commands.h"
#include "ui/app/export.h"
#include "ui/app/lesson.h"
#include "ui/views/views.h"

#include <string.h>

static const char FORMATS[] = "text svg csv json";

static const char *operand(const Invocation *invocation, size_t index) {
    return index < invocation->arguments->operand_count ? invocation->arguments->operands[index]
                                                        : "";
}

static Label describe_study(const void *snapshot) {
    return ((const Study *)snapshot)->progress;
}

static void add_own_words(const StudyKind *kind, const Invocation *invocation, Text *words) {
    for (size_t i = 0; i <= kind->operands; i++) {
        text_add(words, i > 0 ? " " : "");
        text_add_shell_word(words, operand(invocation, i));
    }
    for (size_t i = 0; i < invocation->arguments->option_count; i++) {
        const Option *option = &invocation->arguments->options[i];
        if (is_word_in(option->name.text, strlen(option->name.text), kind->options)) {
            text_printf(words, " --%s ", option->name.text);
            text_add_shell_word(words, option->value);
        }
    }
}

/* `study` is as for view_takes_lens. */
static bool read_lens(const Invocation *invocation, const View *view, const Study *study,
                      Lens *lens, Problem *problem) {
    Label keys = label("%s", LENS_KEYS);
    *lens = (Lens){0};
    for (char *rest = keys.text; *rest != '\0';) {
        const char *key = take_word(&rest);
        const char *value = arguments_value(invocation->arguments, key);
        if (value != NULL && !(lens_set(lens, key, value, problem) &&
                               view_takes_lens(view, study, key, lens, problem)))
            return locate(problem, "--%s", key);
    }
    return true;
}

static bool run_study(const Invocation *invocation, Problem *problem) {
    const StudyKind *kind = study_kind_named(invocation->subcommand->name);
    const Label format = invocation_format(invocation, problem);
    Lens lens;
    const Settings *settings =
        format.text[0] != '\0' && read_lens(invocation, &STUDY_VIEW, NULL, &lens, problem)
            ? invocation_settings(invocation, 1 + kind->operands, problem)
            : NULL;
    const void *input =
        settings != NULL ? study_prepare(kind, invocation->arguments, settings, problem) : NULL;
    shared_release(settings);
    Batch batch;
    if (input == NULL || !batch_open(&batch, problem)) {
        shared_release(input);
        return false;
    }
    invocation_accept(invocation);
    worker_submit(batch.worker, kind->run, input);
    const Study *study = batch_finish(&batch, describe_study, problem);
    if (study == NULL || !read_lens(invocation, &STUDY_VIEW, study, &lens, problem)) {
        shared_release(study);
        return false;
    }
    if (strcmp(format.text, "text") != 0)
        batch_remark(text_string(&study->remarks));
    Text words = {0};
    add_own_words(kind, invocation, &words);
    export_study(study, lens, words.data, format.text, false, invocation->output);
    text_free(&words);
    /* The best that can be had is still printed. */
    const bool good =
        !study->has_failed || (batch_print(invocation->output, problem) &&
                               system_failure(problem, "%s", text_string(&study->conclusion)));
    shared_release(study);
    return good;
}

/* A lab without a screen, on the invocation's settings. End it with lab_end. */
static bool open_lab(const Invocation *invocation, size_t preset_index, const char *view_name,
                     Lab *lab, Problem *problem) {
    const View *view = view_named(view_name);
    *lab = (Lab){0};
    if (view == NULL || view == &STUDY_VIEW)
        return reject_unknown(problem, "view", view_name, view_names().text, NULL);
    const Settings *settings = invocation_settings(invocation, preset_index, problem);
    if (settings == NULL)
        return false;
    const char *layer = arguments_value(invocation->arguments, "layer");
    const char *conflict = view_conflict(view, settings);
    size_t chosen = 0;
    Lens lens;
    const bool good =
        read_lens(invocation, view, NULL, &lens, problem) &&
        (layer == NULL ||
         command_parse_choice(layer, "layer", 1, settings->layers, &chosen, problem) ||
         locate(problem, "--layer")) &&
        (conflict == NULL || reject(problem, "%s", conflict)) &&
        lab_start(lab, settings, view, lab_command_at, problem);
    shared_release(settings);
    if (good) {
        invocation_accept(invocation);
        lab->session->layer = chosen;
        lab_set_lens(lab, lens);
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
    const size_t named = strcmp(invocation->subcommand->name, "view") == 0;
    const Label format = invocation_format(invocation, problem);
    Lab lab;
    return format.text[0] != '\0' &&
           open_lab(invocation, 1 + named, operand(invocation, named), &lab, problem) &&
           print_lab(&lab, format.text, false, invocation->output, problem);
}

static bool run_export(const Invocation *invocation, Problem *problem) {
    const char *view = arguments_value(invocation->arguments, "view");
    const Label format = arguments_has(invocation->arguments, "format")
                             ? invocation_format(invocation, problem)
                             : export_format_of(operand(invocation, 1), problem);
    Text document = {0};
    Lab lab;
    const bool good =
        (*operand(invocation, 1) != '\0' || reject(problem, "write isilab export FILE")) &&
        format.text[0] != '\0' &&
        open_lab(invocation, 2, view != NULL ? view : "rates", &lab, problem) &&
        print_lab(&lab, format.text, true, &document, problem) &&
        file_write_atomic(operand(invocation, 1), &document, problem);
    text_free(&document);
    return good;
}

/* The preset as it is becomes the ghost, and the flags make what is compared with it. */
static bool run_pin_subcommand(const Invocation *invocation, Problem *problem) {
    const Label format = invocation_format(invocation, problem);
    const Arguments *arguments = invocation->arguments;
    Lab lab;
    if (format.text[0] == '\0' || !open_lab(invocation, 1, "rates", &lab, problem))
        return false;
    const Settings *ghost = arguments->operand_count > 1 ? preset_load(operand(invocation, 1), NULL,
                                                                       FILES_REGULAR, NULL, problem)
                                                         : settings_defaults();
    const bool good = ghost != NULL && pin_add(lab.session, ghost, "", problem);
    shared_release(ghost);
    if (good)
        return print_lab(&lab, format.text, false, invocation->output, problem);
    lab_end(&lab);
    return false;
}

static void list_lessons(Text *output) {
    Listing listing = library_list(SHELF_LESSONS);
    for (size_t i = 0; i < listing.count; i++)
        text_printf(output, "%-18s  %s\n", library_name(SHELF_LESSONS, listing.items[i].name).text,
                    lesson_describe(listing.items[i].name, view_names().text).text);
    listing_free(&listing);
}

static bool run_lesson_subcommand(const Invocation *invocation, Problem *problem) {
    const Label format = invocation_format(invocation, problem);
    if (format.text[0] == '\0')
        return false;
    if (invocation->arguments->operand_count < 2) {
        list_lessons(invocation->output);
        return true;
    }
    const Settings *settings = invocation_settings(invocation, 2, problem);
    const bool is_usable =
        settings != NULL &&
        (!settings->is_modified ||
         reject(problem,
                "a lesson brings its own settings; only --glyphs and --threads go with it"));
    const Lesson *lesson =
        is_usable ? lesson_load(operand(invocation, 1), view_names().text, settings, problem)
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

/* clang-format off */
static const Subcommand SUBCOMMANDS[] = {
    {"pin", "[PRESET]", "compare the preset, as a ghost, with what the flags make of it", "format zoom plot cursor", FORMATS, run_pin_subcommand},
    {"staircase", "[PRESET]", "capacity as an area, and where the gap goes", "format zoom plot cursor", FORMATS, run_view},
    {"constellation", "[PRESET]", "the transmitted points", "format zoom plot cursor", FORMATS, run_view},
    {"stages", "[PRESET] [--layer N]", "one stage of the receiver", "format layer zoom plot cursor", FORMATS, run_view},
    {"view", "NAME [PRESET] [--layer N]", "print any view", "format layer zoom plot cursor", FORMATS, run_view},
    {"export", "FILE [PRESET] [--view NAME]", "write a view as .txt, .svg, .csv or .json", "format view layer zoom plot cursor",
     FORMATS, run_export},
    {"lesson", "[NAME]", "open a guided lesson or print it; alone, list them", "format", "text json",
     run_lesson_subcommand}};
/* clang-format on */

const Subcommand *drawing_subcommand_at(size_t index) {
    static struct {
        Subcommand row;
        Label usage, options;
    } studies[MAX_STUDY_KINDS];
    const StudyKind *kind = study_kind_at(index);
    if (kind == NULL)
        return index - study_kind_count() < COUNT_OF(SUBCOMMANDS)
                   ? &SUBCOMMANDS[index - study_kind_count()]
                   : NULL;
    studies[index].usage = label("%s%s[PRESET]", kind->usage, *kind->usage != '\0' ? " " : "");
    studies[index].options = label("format %s %s", LENS_KEYS, kind->options);
    studies[index].row = (Subcommand){kind->name, studies[index].usage.text,
                                      kind->help, studies[index].options.text,
                                      FORMATS,    run_study};
    return &studies[index].row;
}
