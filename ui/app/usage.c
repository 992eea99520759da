/* --help and shell completion, both made from the tables. */
#include "src/report/report.h"
#include "src/session/handlers.h"
#include "src/settings/value.h"
#include "src/util/memory.h"
#include "ui/app/subcommand.h"

#include "src/report/lens.h"
#include "src/studies/study.h"

#include <stdlib.h>
#include <string.h>

static void describe_setting(const Setting *setting, Text *output) {
    text_printf(output, "  --%-14s %s\n%19s%s", setting->name, setting->help, "",
                value_range(setting).text);
    if (setting->initial[0] != '\0')
        text_printf(output, " [%s]",
                    setting->kind == KIND_LIST ? "the paper's h2" : setting->initial);
    text_add(output, "\n");
}

void subcommand_help(MoreSubcommands more, Text *output) {
    text_add(
        output,
        "isilab: see how information gets through a channel with intersymbol interference\n\n"
        "Usage:\n  isilab [PRESET] [--KEY VALUE]...\n      open the lab; ? there lists its keys\n"
        "  isilab --resume\n      open it with the settings that it last had\n");
    for (size_t i = 0; subcommand_at(more, i) != NULL; i++) {
        const Subcommand *subcommand = subcommand_at(more, i);
        Label formats = label("%s", subcommand->formats);
        for (char *space = strchr(formats.text, ' '); space != NULL; space = strchr(space, ' '))
            *space = '|';
        text_printf(output, "  isilab %s%s%s", subcommand->name, subcommand->usage[0] ? " " : "",
                    subcommand->usage);
        if (formats.text[0] != '\0')
            text_printf(output, " [--format %s]", formats.text);
        text_printf(output, "\n      %s\n", subcommand->help);
    }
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

static void offer_options(const Subcommand *subcommand, Completion *completion) {
    for (size_t i = 0; setting_at(i) != NULL; i++)
        completion_offer(completion, label("--%s", setting_at(i)->name).text);
    Label own = label("help version resume %s", subcommand != NULL ? subcommand->options : "");
    for (char *rest = own.text; *rest != '\0';)
        completion_offer(completion, label("--%s", take_word(&rest)).text);
}

static void offer_value(const Subcommand *subcommand, const char *views, const char *option,
                        Completion *completion) {
    if (strcmp(option, "format") == 0 && subcommand != NULL)
        completion_offer_words(completion, subcommand->formats);
    else if (strcmp(option, "view") == 0)
        completion_offer_words(completion, views);
    else if (strcmp(option, "plot") == 0)
        completion_offer_words(completion, TURN_NAMES);
    else if (strcmp(option, "over") == 0)
        study_complete(&SWEEP_STUDY, completion);
    completion->before = option;
    complete_set(NULL, completion);
}

/* What comes straight after a subcommand's name, where that is not a preset. */
static bool offer_operand(const char *name, const char *views, Completion *completion) {
    const StudyKind *study = study_kind_named(name);
    if (study != NULL && study->words != NULL)
        completion_offer_words(completion, study->words);
    else if (strcmp(name, "view") == 0)
        completion_offer_words(completion, views);
    else if (strcmp(name, "lesson") == 0)
        completion_offer_shelf(completion, SHELF_LESSONS);
    else if (strcmp(name, "export") == 0)
        completion_offer_paths(completion, "");
    else
        return false;
    return true;
}

void subcommand_complete(MoreSubcommands more, const char *views, const char *line, Text *output) {
    const char *space = strrchr(line, ' ');
    char *before = copy_span(line, space != NULL ? (size_t)(space - line) : 0);
    Completion completion = {.before = before, .word = space != NULL ? space + 1 : ""};
    completion_take_word(&completion);
    const bool is_first = *completion.before == '\0';
    Label previous = completion_take_word(&completion);
    const Subcommand *subcommand = subcommand_named(more, previous.text);
    while (*completion.before != '\0')
        previous = completion_take_word(&completion);

    const bool wants_value =
        starts_with(previous.text, "--") && strcmp(previous.text, "--resume") != 0;
    if (wants_value) {
        offer_value(subcommand, views, previous.text + 2, &completion);
    } else if (*completion.word == '-') {
        offer_options(subcommand, &completion);
    } else if (!offer_operand(previous.text, views, &completion)) {
        for (size_t i = 0; is_first && subcommand_at(more, i) != NULL; i++)
            completion_offer(&completion, subcommand_at(more, i)->name);
        completion_offer_shelf(&completion, SHELF_PRESETS);
    }
    for (size_t i = 0; i < completion.count; i++)
        text_printf(output, "%s\n", completion.matches[i]);
    completion_free(&completion);
    free(before);
}
