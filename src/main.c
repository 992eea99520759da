/* isilab: a terminal lab for multilevel coding over channels with intersymbol interference.
 *
 * This program is free software under the GNU General Public License, version 3 or later, and
 * comes with no warranty. See LICENSE. */
#include "src/util/memory.h"
#include "src/util/parallel.h"
#include "src/version.h"
#include "ui/app/app.h"
#include "ui/app/batch.h"
#include "ui/app/subcommand.h"
#include "ui/app/subcommands.h"
#include "ui/views/views.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_BAD_INPUT = 2 };

static bool open_lab(const Arguments *arguments, Text *output, Problem *problem) {
    Text remarks = {0};
    const Settings *settings = arguments_settings(arguments, 0, "", &remarks, problem);
    if (settings == NULL && arguments_has(arguments, "format"))
        reject(problem, "--format goes with a subcommand, as in 'isilab run --format json'");
    const char *taps = arguments_value(arguments, "taps");
    const char *powers = arguments_value(arguments, "powers");
    const AppOptions options = {.remarks = text_string(&remarks),
                                .input_was_data = (taps && starts_with(taps, "@-")) ||
                                                  (powers && starts_with(powers, "@-"))};
    const bool good = settings != NULL && app_run(settings, &options, output, problem);
    shared_release(settings);
    text_free(&remarks);
    return good;
}

static bool run_subcommand(const Subcommand *subcommand, const Arguments *arguments, Text *output,
                           Problem *problem) {
    Text remarks = {0};
    const bool good =
        subcommand->run(&(Invocation){subcommand, arguments, output, &remarks}, problem);
    text_free(&remarks);
    return good;
}

static bool dispatch(const Arguments *arguments, Text *output, Problem *problem) {
    const char *first = arguments->operand_count > 0 ? arguments->operands[0] : "";
    const Subcommand *subcommand = subcommand_named(drawing_subcommand_at, first);
    if (arguments_has(arguments, "help") || strcmp(first, "help") == 0)
        subcommand_help(drawing_subcommand_at, output);
    else if (arguments_has(arguments, "version"))
        text_add(output, "isilab " ISILAB_VERSION "\n");
    else if (arguments_has(arguments, "complete"))
        subcommand_complete(drawing_subcommand_at, view_names().text,
                            arguments_value(arguments, "complete"), output);
    else if (subcommand != NULL)
        return run_subcommand(subcommand, arguments, output, problem);
    else
        return open_lab(arguments, output, problem);
    return true;
}

int main(int argc, char **argv) {
    out_of_memory_prepare();
    parallel_prepare_libraries();
    signal(SIGXFSZ, SIG_IGN); /* a file size limit is then an error that can be reported */
    app_prepare_locale();

    Arguments arguments;
    Problem problem = {.text = ""};
    Text output = {0};
    const bool good =
        arguments_split(argv + 1, argc > 0 ? (size_t)argc - 1 : 0, &arguments, &problem) &&
        dispatch(&arguments, &output, &problem) && batch_print(&output, &problem);
    arguments_free(&arguments);
    text_free(&output);
    if (good)
        return EXIT_SUCCESS;
    batch_remark(problem_text(&problem));
    return problem.is_bad_input ? EXIT_BAD_INPUT : EXIT_FAILURE;
}
