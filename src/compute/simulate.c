#include "src/compute/simulate.h"

#include "src/base/memory.h"
#include "src/compute/coded.h"
#include "src/compute/rig.h"
#include "src/worker/parallel.h"

#include <stdlib.h>

/* Layers times symbols for each thread between two reports: about 50 ms. */
enum { ROUND_WORK = 25000000 };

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

static void rest(void *job) {
    job_rest(job);
}

Progress progress_of_side_job(Job *job) {
    return (Progress){job_cancel(job), rest, job};
}

/* The two parts of a frame are two blocks of a real signal, or one of a complex signal. */
static size_t blocks_per_frame(const Result *result) {
    return result->settings->signal == SIGNAL_COMPLEX ? 1 : BLOCKS_PER_FRAME;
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
    const size_t parts = BLOCKS_PER_FRAME / blocks_per_frame(result);
    for (size_t block = 0; block < frames * blocks_per_frame(result); block++) {
        const double *rates = simulation->block_rates + block * parts * result->layers;
        double sum = 0.0;
        for (size_t m = 0; m < result->layers; m++) {
            const double rate = parts == 2 ? rates[m] + rates[result->layers + m] : rates[m];
            tally_add(&simulation->tallies[m], rate);
            sum += rate;
        }
        tally_add(total, sum);
    }
    const double factor = tally_interval_factor(total->blocks);
    for (size_t m = 0; m < result->layers; m++)
        result->estimates[m] = tally_estimate(&simulation->tallies[m], factor);
    result->simulated = tally_estimate(total, factor);
    result->symbols = total->blocks * simulation->rig.medium->counted_length;
}

static Status run_rounds(Simulation *simulation, const Progress *progress) {
    const Result *result = simulation->result;
    const size_t threads = parallel_threads(result->settings->threads);
    const Medium *medium = simulation->rig.medium;
    const uint64_t planned =
        result->symbols_planned / (blocks_per_frame(result) * medium->counted_length);
    const size_t round = threads * (ROUND_WORK / ((result->layers + 1) * medium->frame_length) + 1);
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
    const bool rates_first = result->symbols_planned * result->layers <= 3 * ROUND_WORK;
    Status status = rates_first ? simulate_rates(result, progress) : STATUS_OK;
    if (status == STATUS_OK)
        status = coded_simulate(result, UINT64_MAX, progress);
    return status == STATUS_OK && !rates_first ? simulate_rates(result, progress) : status;
}
