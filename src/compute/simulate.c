#include "src/compute/simulate.h"

#include "src/base/memory.h"
#include "src/compute/coded.h"
#include "src/compute/rig.h"
#include "src/worker/parallel.h"

#include <stdlib.h>

/* Layers times symbols for each thread between two reports: about 20 ms. */
enum { ROUND_WORK = 8000000 };

typedef struct {
    Result *result;
    const Cancel *cancel;
    Rig rig;
    Frame *frames[MAX_THREADS]; /* made by the thread that uses them */
    uint64_t first_frame;       /* of this round */
    double *block_rates;        /* this round's, block by block and layer by layer */
    Tally *tallies;             /* one a layer, then the total's */
} Simulation;

void progress_report(const Progress *progress) {
    if (progress->advanced != NULL)
        progress->advanced(progress->context);
}

static Status run_frame(void *context, size_t thread, size_t index) {
    Simulation *simulation = context;
    if (simulation->frames[thread] == NULL)
        simulation->frames[thread] = frame_create(simulation->rig.medium);
    Frame *frame = simulation->frames[thread];
    if (frame == NULL)
        return STATUS_NO_MEMORY;
    frame_transmit(frame, simulation->result->settings->seed, simulation->first_frame + index);
    return receiver_run(simulation->rig.receiver, frame, simulation->cancel,
                        simulation->block_rates +
                            index * BLOCKS_PER_FRAME * simulation->rig.medium->layers);
}

static void tally_round(Simulation *simulation, size_t frames) {
    Result *result = simulation->result;
    Tally *total = &simulation->tallies[result->layers];
    const double *rate = simulation->block_rates;
    for (size_t block = 0; block < frames * BLOCKS_PER_FRAME; block++) {
        double sum = 0.0;
        for (size_t m = 0; m < result->layers; m++, rate++) {
            tally_add(&simulation->tallies[m], *rate);
            sum += *rate;
        }
        tally_add(total, sum);
    }
    const double factor = tally_interval_factor(total->blocks);
    for (size_t m = 0; m < result->layers; m++)
        result->estimates[m] = tally_estimate(&simulation->tallies[m], factor);
    result->simulated = tally_estimate(total, factor);
    result->symbols = total->blocks * simulation->rig.medium->block_length;
}

static Status run_rounds(Simulation *simulation, const Progress *progress) {
    const Result *result = simulation->result;
    const size_t threads = parallel_threads(result->settings->threads);
    const size_t frame_symbols = simulation->rig.medium->frame_length;
    const uint64_t planned = result->symbols_planned / frame_symbols;
    const size_t round = threads * (ROUND_WORK / ((result->layers + 1) * frame_symbols) + 1);
    simulation->block_rates = allocate(round * BLOCKS_PER_FRAME * result->layers, sizeof(double));
    simulation->tallies = allocate(result->layers + 1, sizeof(Tally));

    Status status = STATUS_OK;
    for (; simulation->first_frame < planned && status == STATUS_OK;
         simulation->first_frame += round) {
        const uint64_t left = planned - simulation->first_frame;
        const size_t frames = left < round ? (size_t)left : round;
        progress_report(progress);
        status = parallel_for(threads, frames, run_frame, simulation);
        if (status == STATUS_OK)
            tally_round(simulation, frames);
    }
    for (size_t thread = 0; thread < threads; thread++)
        frame_destroy(simulation->frames[thread]);
    free(simulation->block_rates);
    free(simulation->tallies);
    return status;
}

Status simulate_rates(Result *result, const Progress *progress) {
    if (result->symbols_planned == 0)
        return STATUS_OK;
    Simulation simulation = {.result = result, .cancel = progress->cancel};
    Status status = rig_open(&simulation.rig, result, 0, result->layers, progress->cancel);
    if (status == STATUS_OK)
        status = run_rounds(&simulation, progress);
    rig_close(&simulation.rig);
    return status;
}

Status simulate(Result *result, const Progress *progress) {
    /* The rates go first unless they would keep the first frame waiting. */
    const bool rates_first = result->symbols_planned * result->layers <= 8 * ROUND_WORK;
    Status status = rates_first ? simulate_rates(result, progress) : STATUS_OK;
    if (status == STATUS_OK)
        status = coded_simulate(result, UINT64_MAX, progress);
    return status == STATUS_OK && !rates_first ? simulate_rates(result, progress) : status;
}
