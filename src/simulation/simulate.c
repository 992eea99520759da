#include "src/simulation/simulate.h"

#include "src/base/memory.h"
#include "src/simulation/frames.h"
#include "src/simulation/meters.h"
#include "src/worker/parallel.h"

#include <stdlib.h>

/* Layers times symbols for each thread between two reports: about 50 ms. */
enum { ROUND_WORK = 25000000 };

/* A transmission's two parts are two blocks of a real signal, or one of a complex signal. The
 * tallies are one a layer, and then the total's. */
static void tally_round(Result *result, const Meters *meters, size_t transmissions,
                        Tally *tallies) {
    const size_t layers = result->layers;
    const size_t counted = meters->span.block_length - 2 * meters->span.guard;
    const size_t parts = (size_t)result->link->channel->dimensions;
    for (size_t part = 0; part < 2 * transmissions; part += parts) {
        const double *sums = meters->information + part / 2 * 2 * layers + part % 2;
        double total = 0.0;
        for (size_t m = 0; m < layers; m++) {
            const double rate =
                (sums[2 * m] + (parts == 2 ? sums[2 * m + 1] : 0.0)) / (double)counted;
            tally_add(&tallies[m], rate);
            total += rate;
        }
        tally_add(&tallies[layers], total);
    }
    const double factor = tally_interval_factor(tallies[layers].blocks);
    for (size_t m = 0; m < layers; m++)
        result->estimates[m] = tally_estimate(&tallies[m], factor);
    result->simulated = tally_estimate(&tallies[layers], factor);
    result->symbols = tallies[layers].blocks * counted;
}

Status simulate_rates(Result *result, const Progress *progress) {
    if (result->symbols_planned == 0)
        return STATUS_OK;
    const Span span = link_span(result->link, 0);
    const uint64_t planned = result->symbols_planned * (uint64_t)result->link->channel->dimensions /
                             (2 * (span.block_length - 2 * span.guard));
    const size_t round = parallel_threads(result->settings->threads) *
                         (ROUND_WORK / ((result->layers + 1) * span_floats(span)) + 1);
    Tally *tallies = allocate(result->layers + 1, sizeof(Tally));
    Meters meters;
    Status status = meters_open(&meters, result->link, span, result->settings, progress->cancel);
    for (uint64_t first = 0; first < planned && status == STATUS_OK; first += round) {
        const size_t count = planned - first < round ? (size_t)(planned - first) : round;
        progress_report(progress);
        status = meters_run(&meters, first, count);
        if (status == STATUS_OK)
            tally_round(result, &meters, count, tallies);
    }
    meters_close(&meters);
    free(tallies);
    return status;
}

Status simulate(Result *result, const Progress *progress) {
    /* The rates go first unless they would keep the first frame waiting. */
    const bool rates_first = result->symbols_planned * result->layers <= 3 * ROUND_WORK;
    Status status = rates_first ? simulate_rates(result, progress) : STATUS_OK;
    if (status == STATUS_OK)
        status = simulate_frames(result, UINT64_MAX, progress);
    return status == STATUS_OK && !rates_first ? simulate_rates(result, progress) : status;
}
