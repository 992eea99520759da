#include "ui/app/subcommand.h"

#include "src/report/report.h"
#include "src/settings/library.h"
#include "src/settings/preset.h"
#include "src/studies/overview.h"
#include "src/util/memory.h"
#include "ui/app/batch.h"

#include <ctype.h>
#include <string.h>

const Settings *invocation_settings(const Invocation *invocation, size_t preset_index,
                                    Problem *problem) {
    return arguments_settings(invocation->arguments, preset_index, invocation->subcommand->options,
                              invocation->remarks, problem);
}

void invocation_accept(const Invocation *invocation) {
    batch_remark(text_string(invocation->remarks));
}

Label invocation_format(const Invocation *invocation, Problem *problem) {
    const char *formats = invocation->subcommand->formats;
    const char *given = arguments_value(invocation->arguments, "format");
    if (given == NULL || is_word_in(given, strlen(given), "table text"))
        return label("%.*s", (int)strcspn(formats, " "), formats);
    if (!is_word_in(given, strlen(given), formats)) {
        reject_unknown(problem, "value", given, formats, NULL);
        locate(problem, "--format");
        return label("%s", "");
    }
    Label format = label("%s", given);
    for (char *letter = format.text; *letter != '\0'; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    return format;
}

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

static bool list_presets(const Invocation *invocation, Problem *problem) {
    if (invocation->arguments->operand_count > 1 || invocation->arguments->option_count > 0)
        return reject(problem, "presets takes no arguments");
    Listing listing = library_list(SHELF_PRESETS);
    for (size_t i = 0; i < listing.count; i++)
        text_printf(invocation->output, "%-12s  %s\n",
                    library_name(SHELF_PRESETS, listing.items[i].name).text,
                    preset_describe(listing.items[i].name).text);
    listing_free(&listing);
    return true;
}

/* clang-format off */
static const Subcommand SUBCOMMANDS[] = {
    {"run", "[PRESET]", "print each layer's rates", "format", "table json csv", run_point},
    {"presets", "", "list the presets", "", "", list_presets},
};
/* clang-format on */

const Subcommand *subcommand_at(MoreSubcommands more, size_t index) {
    return index < COUNT_OF(SUBCOMMANDS) ? &SUBCOMMANDS[index]
                                         : more(index - COUNT_OF(SUBCOMMANDS));
}

const Subcommand *subcommand_named(MoreSubcommands more, const char *name) {
    for (size_t i = 0; subcommand_at(more, i) != NULL; i++)
        if (strcmp(name, subcommand_at(more, i)->name) == 0)
            return subcommand_at(more, i);
    return NULL;
}
