/* isilab: a terminal lab for multilevel coding over channels with intersymbol interference.
 *
 * This program is free software under the GNU General Public License, version 3 or later, and
 * comes with no warranty. See LICENSE. */
#include "src/util/memory.h"
#include "src/util/parallel.h"
#include "ui/app/app.h"
#include "ui/app/batch.h"
#include "ui/app/shell.h"

#include <signal.h>
#include <stdlib.h>

enum { EXIT_BAD_INPUT = 2 };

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
        shell_run(&arguments, &output, &problem) && batch_print(&output, &problem);
    arguments_free(&arguments);
    text_free(&output);
    if (good)
        return EXIT_SUCCESS;
    batch_remark(problem_text(&problem));
    return problem.is_bad_input ? EXIT_BAD_INPUT : EXIT_FAILURE;
}
