#include "ui/app/shell.h"

#include "src/report/report.h"
#include "src/settings/value.h"
#include "src/util/memory.h"
#include "src/version.h"
#include "ui/app/app.h"
#include "ui/app/batch.h"
#include "ui/app/export.h"
#include "ui/views/views.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const char PLOT_FORMATS[] = "text svg csv json";

static const Command *subcommand_named(const char *name) {
    for (const Command *const *row = COMMANDS; *row != NULL; row++)
        if (command_is_in_shell(*row) && strcmp(name, (*row)->name) == 0)
            return *row;
    return NULL;
}

/* Every study draws, so it has the formats and options of a plot without naming them. */
static const char *formats_of(const Command *command) {
    return command_is_study(command) ? PLOT_FORMATS : command->formats;
}

static Label options_of(const Command *command) {
    return command_is_study(command) ? label("format %s %s", PLOT_OPTION_KEYS, command->options)
                                     : label("%s", command->options);
}

const char *invocation_operand(const Invocation *invocation, size_t index) {
    return index < invocation->arguments->operand_count ? invocation->arguments->operands[index]
                                                        : "";
}

const Settings *invocation_settings(const Invocation *invocation, size_t preset_index,
                                    Problem *problem) {
    return arguments_settings(invocation->arguments, preset_index,
                              options_of(invocation->command).text, invocation->remarks, problem);
}

void invocation_accept(const Invocation *invocation) {
    batch_remark(text_string(invocation->remarks));
}

Label invocation_format(const Invocation *invocation, Problem *problem) {
    const char *formats = formats_of(invocation->command);
    const char *given = arguments_value(invocation->arguments, "format");
    if (given == NULL || is_among(given, "table text"))
        return label("%.*s", (int)strcspn(formats, " "), formats);
    if (!is_among(given, formats)) {
        reject_unknown(problem, "value", given, formats, NULL);
        locate(problem, "--format");
        return label("%s", "");
    }
    Label format = label("%s", given);
    for (char *letter = format.text; *letter != '\0'; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    return format;
}

bool invocation_plot_options(const Invocation *invocation, const View *view, const Study *study,
                             PlotOptions *plot_options, Problem *problem) {
    Label keys = label("%s", PLOT_OPTION_KEYS);
    *plot_options = (PlotOptions){0};
    for (char *rest = keys.text; *rest != '\0';) {
        const char *key = take_word(&rest);
        const char *value = arguments_value(invocation->arguments, key);
        if (value != NULL && !(plot_options_set(plot_options, key, value, problem) &&
                               view_takes_plot_option(view, study, key, plot_options, problem)))
            return locate(problem, "--%s", key);
    }
    return true;
}

static Label describe_study(const void *snapshot) {
    return ((const Study *)snapshot)->progress;
}

static void add_own_words(const Invocation *invocation, Text *words) {
    const Command *command = invocation->command;
    for (size_t i = 0; i <= command->operands; i++) {
        text_add(words, i > 0 ? " " : "");
        text_add_shell_word(words, invocation_operand(invocation, i));
    }
    for (size_t i = 0; i < invocation->arguments->option_count; i++) {
        const Option *option = &invocation->arguments->options[i];
        if (is_among(option->name.text, command->options)) {
            text_printf(words, " --%s ", option->name.text);
            text_add_shell_word(words, option->value);
        }
    }
}

static bool run_study(const Invocation *invocation, Problem *problem) {
    const Command *command = invocation->command;
    const Label format = invocation_format(invocation, problem);
    PlotOptions plot_options;
    const Settings *settings =
        format.text[0] != '\0' &&
                invocation_plot_options(invocation, &STUDY_VIEW, NULL, &plot_options, problem)
            ? invocation_settings(invocation, 1 + command->operands, problem)
            : NULL;
    const void *input =
        settings != NULL ? study_prepare(command, invocation->arguments, settings, problem) : NULL;
    shared_release(settings);
    Batch batch;
    if (input == NULL || !batch_open(&batch, problem)) {
        shared_release(input);
        return false;
    }
    invocation_accept(invocation);
    worker_submit(batch.worker, command->job, input);
    const Study *study = batch_finish(&batch, describe_study, problem);
    if (study == NULL ||
        !invocation_plot_options(invocation, &STUDY_VIEW, study, &plot_options, problem)) {
        shared_release(study);
        return false;
    }
    if (strcmp(format.text, "text") != 0)
        batch_remark(text_string(&study->remarks));
    Text words = {0};
    add_own_words(invocation, &words);
    export_study(study, plot_options, words.data, format.text, false, invocation->output);
    text_free(&words);
    /* The best that can be had is still printed. */
    const bool good =
        !study->has_failed || (batch_print(invocation->output, problem) &&
                               system_failure(problem, "%s", text_string(&study->conclusion)));
    shared_release(study);
    return good;
}

static void describe_setting(const Setting *setting, Text *output) {
    text_printf(output, "  --%-14s %s\n%19s%s", setting->name, setting->help, "",
                value_range(setting).text);
    if (setting->initial[0] != '\0')
        text_printf(output, " [%s]", value_default_name(setting));
    text_add(output, "\n");
}

static void describe_subcommand(const Command *command, Text *output) {
    Label formats = label("%s", formats_of(command));
    for (char *space = strchr(formats.text, ' '); space != NULL; space = strchr(space, ' '))
        *space = '|';
    text_printf(output, "  isilab %s%s%s%s", command->name, command->usage[0] ? " " : "",
                command->usage, command_is_study(command) ? " [PRESET]" : "");
    if (formats.text[0] != '\0')
        text_printf(output, " [--format %s]", formats.text);
    text_printf(output, "\n      %s\n", command->help);
}

static void write_help(Text *output) {
    text_add(
        output,
        "isilab: see how information gets through a channel with intersymbol interference\n\n"
        "Usage:\n  isilab [PRESET] [--KEY VALUE]...\n      open the lab; ? there lists its keys\n"
        "  isilab --resume\n      open it with the settings that it last had\n");
    for (const Command *const *row = COMMANDS; *row != NULL; row++)
        if (command_is_in_shell(*row))
            describe_subcommand(*row, output);
    text_add(output, "  isilab --help | --version\n\nWhatever draws a plot also takes --zoom N, "
                     "--plot NAME and --cursor X.\nSettings, as --KEY VALUE. They "
                     "override the preset:\n");
    for (size_t group = 0; setting_group(group) != NULL; group++) {
        text_printf(output, "\n%s:\n", setting_group(group));
        for (size_t i = 0; setting_in_group(group, i) != NULL; i++)
            describe_setting(setting_in_group(group, i), output);
    }
    text_printf(
        output,
        "\n%s.\nExit status: 0, 2 for bad input, 1 for any other failure. See also man isilab.\n",
        SNR_CONVENTION);
}

static void offer_options(const Command *subcommand, Completion *completion) {
    for (size_t i = 0; setting_at(i) != NULL; i++)
        complete_options(setting_at(i)->name, completion);
    complete_options("help version resume", completion);
    if (subcommand != NULL)
        complete_options(options_of(subcommand).text, completion);
}

/* Offers what comes straight after a subcommand's name. False if that is a preset. */
static bool offer_operand(const Command *subcommand, Completion *completion) {
    if (subcommand == NULL)
        return false;
    if (subcommand->choices != NULL)
        completion_offer_words(completion, subcommand->choices);
    else if (subcommand->complete != NULL && !command_is_study(subcommand))
        subcommand->complete(NULL, completion);
    else
        return false;
    return true;
}

static void offer_value(const Command *subcommand, const char *option, Completion *completion) {
    if (strcmp(option, "format") == 0 && subcommand != NULL)
        completion_offer_words(completion, formats_of(subcommand));
    else if (strcmp(option, "view") == 0)
        completion_offer_words(completion, view_names().text);
    else if (strcmp(option, "plot") == 0)
        completion_offer_words(completion, PLOT_KIND_NAMES);
    else if (subcommand != NULL && command_is_study(subcommand) && subcommand->complete != NULL &&
             is_among(option, subcommand->options))
        subcommand->complete(NULL, completion);
    completion->before = option;
    command_named(COMMANDS, "set")->complete(NULL, completion);
}

/* Writes the matches for the last word of a shell's line, one a line. */
static void write_completions(const char *line, Text *output) {
    const char *space = strrchr(line, ' ');
    char *before = copy_span(line, space != NULL ? (size_t)(space - line) : 0);
    Completion completion = {.before = before, .word = space != NULL ? space + 1 : ""};
    completion_take_word(&completion);
    const bool is_first = *completion.before == '\0';
    Label previous = completion_take_word(&completion);
    const Command *subcommand = subcommand_named(previous.text);
    while (*completion.before != '\0')
        previous = completion_take_word(&completion);

    const bool wants_value =
        starts_with(previous.text, "--") && strcmp(previous.text, "--resume") != 0;
    if (wants_value) {
        offer_value(subcommand, previous.text + 2, &completion);
    } else if (*completion.word == '-') {
        offer_options(subcommand, &completion);
    } else if (!offer_operand(subcommand_named(previous.text), &completion)) {
        for (const Command *const *row = COMMANDS; is_first && *row != NULL; row++)
            if (command_is_in_shell(*row))
                completion_offer(&completion, (*row)->name);
        completion_offer_library(&completion, LIBRARY_PRESETS);
    }
    for (size_t i = 0; i < completion.count; i++)
        text_printf(output, "%s\n", completion.matches[i]);
    completion_free(&completion);
    free(before);
}

static bool open_lab(const Arguments *arguments, Text *output, Problem *problem) {
    Text remarks = {0};
    const Settings *settings = arguments_settings(arguments, 0, "", &remarks, problem);
    if (settings == NULL && arguments_has(arguments, "format"))
        reject(problem, "--format goes with a subcommand, as in 'isilab run --format json'");
    bool input_was_data = false;
    for (size_t i = 0; i < arguments->option_count; i++) {
        const Option *option = &arguments->options[i];
        const Setting *setting = setting_named(option->name.text);
        input_was_data |=
            setting != NULL && setting->kind == KIND_LIST && contains(option->value, "@-");
    }
    const AppOptions options = {.remarks = text_string(&remarks), .input_was_data = input_was_data};
    const bool good = settings != NULL && app_run(settings, &options, output, problem);
    shared_release(settings);
    text_free(&remarks);
    return good;
}

static bool run_subcommand(const Command *subcommand, const Arguments *arguments, Text *output,
                           Problem *problem) {
    Text remarks = {0};
    const Invocation invocation = {subcommand, arguments, output, &remarks};
    const bool good = command_is_study(subcommand) ? run_study(&invocation, problem)
                                                   : subcommand->run_in_shell(&invocation, problem);
    text_free(&remarks);
    return good;
}

bool shell_run(const Arguments *arguments, Text *output, Problem *problem) {
    const char *first = arguments->operand_count > 0 ? arguments->operands[0] : "";
    const Command *subcommand = subcommand_named(first);
    if (arguments_has(arguments, "help") ||
        (strcmp(first, "help") == 0 && arguments->operand_count == 1))
        write_help(output);
    else if (arguments_has(arguments, "version"))
        text_add(output, "isilab " ISILAB_VERSION "\n");
    else if (arguments_has(arguments, "complete"))
        write_completions(arguments_value(arguments, "complete"), output);
    else if (subcommand != NULL)
        return run_subcommand(subcommand, arguments, output, problem);
    else
        return open_lab(arguments, output, problem);
    return true;
}
