/* Usage: measure analyse|simulate [--KEY VALUE]...
 *
 * Prints the seconds that the step took, the symbols simulated, and the total rate. */
#include "src/settings/arguments.h"
#include "src/simulation/simulate.h"
#include "src/util/clock.h"
#include "src/util/memory.h"
#include "src/util/parallel.h"

#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    Arguments arguments;
    Problem problem;
    parallel_prepare_libraries();
    const Settings *settings = arguments_split(argv + 1, (size_t)argc - 1, &arguments, &problem)
                                   ? arguments_settings(&arguments, 1, "", NULL, &problem)
                                   : NULL;
    arguments_free(&arguments);
    if (settings == NULL || argc < 2) {
        fprintf(stderr, "measure: %s\n", settings == NULL ? problem.text : "which step?");
        return 2;
    }
    Result *result = NULL;
    double start = clock_seconds();
    Status status = result_analyse(settings, NULL, &result);
    if (status == STATUS_OK && strcmp(argv[1], "simulate") == 0) {
        start = clock_seconds();
        status = simulate(result, &(Progress){0});
    }
    if (status == STATUS_OK)
        printf("%.9f %.0f %.9f\n", clock_seconds() - start, (double)result->symbols,
               result_total(result));
    shared_release(result);
    shared_release(settings);
    return status != STATUS_OK;
}
