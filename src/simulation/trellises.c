#include "src/simulation/trellises.h"

#include "models/trellis/trellis.h"
#include "src/base/memory.h"
#include "src/worker/parallel.h"

#include <math.h>
#include <stdlib.h>

/* A pass both ways costs far more, so a large trellis gets this share of the symbols for it. Its
 * workspace can be 70 MB, so few run at once. */
enum { SMALL_TRELLIS_BITS = 4, LEAST_SHARE = 16, MOST_PASSES_AT_ONCE = 4 };

typedef struct {
    double rates[TRELLIS_LANES];
    uint64_t errors;
} Batch;

typedef struct {
    const Settings *settings;
    const Progress *progress;
    const Trellis *trellis;
    bool is_joint;
    uint64_t first;
    Batch *batches;
} Run;

static Status run_batch(void *context, size_t thread, size_t index) {
    (void)thread;
    const Run *run = context;
    Batch *batch = &run->batches[index];
    batch->errors = 0;
    if (cancel_requested(run->progress->cancel))
        return STATUS_CANCELLED;
    return run->is_joint ? trellis_run(run->trellis, run->settings->seed, run->first + index,
                                       run->progress->cancel, batch->rates)
                         : trellis_run_once(run->trellis, run->settings->seed, run->first + index,
                                            batch->rates, &batch->errors);
}

static Status run_batches(Run *run, uint64_t symbols, double dimensions, Estimate *rate,
                          double *ser) {
    const uint64_t length = run->is_joint ? TRELLIS_BLOCK_LENGTH : TRELLIS_PASS_SYMBOLS;
    const uint64_t planned = (symbols + length * TRELLIS_LANES - 1) / (length * TRELLIS_LANES);
    const size_t all = parallel_threads(run->settings->threads);
    const size_t threads = run->is_joint || all < MOST_PASSES_AT_ONCE ? all : MOST_PASSES_AT_ONCE;
    const size_t round = threads * (run->is_joint ? 2 : 12);
    Tally tally = {0};
    uint64_t errors = 0;
    Status status = STATUS_OK;
    run->batches = allocate(round, sizeof(Batch));
    for (run->first = 0; run->first < planned && status == STATUS_OK; run->first += round) {
        const size_t count = planned - run->first < round ? (size_t)(planned - run->first) : round;
        progress_report(run->progress);
        status = parallel_for(threads, count, run_batch, run);
        for (size_t i = 0; i < count * TRELLIS_LANES && status == STATUS_OK; i++) {
            tally_add(&tally,
                      dimensions * run->batches[i / TRELLIS_LANES].rates[i % TRELLIS_LANES]);
            errors += i < count ? run->batches[i].errors : 0;
        }
    }
    free(run->batches);
    *rate = tally_estimate(&tally, tally_interval_factor(tally.blocks));
    *ser = tally.blocks > 0 ? (double)errors / (double)(tally.blocks * length) : (double)NAN;
    return status;
}

Status trellis_measure(const Channel *channel, unsigned bits, const Settings *settings,
                       const Progress *progress, TrellisMeasure *measure) {
    const uint64_t share = (uint64_t)fmin(
        fmax(ldexp(1.0, (int)trellis_state_bits(channel->taps, bits) - SMALL_TRELLIS_BITS), 1.0),
        LEAST_SHARE);
    Trellis *trellis = NULL;
    Status status = trellis_create(channel, bits, &trellis);
    Run run = {settings, progress, trellis, true, 0, NULL};
    *measure =
        (TrellisMeasure){{(double)NAN, (double)NAN}, {(double)NAN, (double)NAN}, (double)NAN};
    if (status == STATUS_OK)
        status = run_batches(&run, settings->symbols, channel->dimensions, &measure->joint,
                             &measure->ser);
    run.is_joint = false;
    if (status == STATUS_OK)
        status = run_batches(&run, (settings->symbols + share - 1) / share, channel->dimensions,
                             &measure->one_pass, &measure->ser);
    trellis_destroy(trellis);
    return status;
}
