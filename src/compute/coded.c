#include "src/compute/coded.h"

#include "models/allocation/allocation.h"
#include "models/ldpc/rate_rule.h"
#include "models/units.h"
#include "src/base/memory.h"
#include "src/compute/rig.h"
#include "src/settings/code.h"
#include "src/worker/parallel.h"

#include <math.h>
#include <stdlib.h>

/* Layers times symbols for each thread between two reports. Frames differ in cost, so a thread gets
 * a few even of the largest. */
enum { ROUND_WORK = 500000, FEWEST_FRAMES = 3 };

typedef struct {
    Result *result;
    const Cancel *cancel;
    Rig rig;
    CodedFrame *frames[MAX_THREADS]; /* made by the thread that uses them */
    LayerOutcome *outcomes;          /* this round's, frame by frame and layer by layer */
} Run;

static RateChoice choose(const Result *result, double achievable) {
    const Settings *settings = result->settings;
    const size_t block = result->coded.block;
    if (!code_rate_is_fixed(settings))
        return rate_choose(achievable, settings->margin_db, block, result->layers);
    const size_t information = settings->code == CODE_ALIST ? settings->alist->code->information
                               : settings->code == CODE_UNCODED
                                   ? block
                                   : (size_t)lround(settings->code_rate * (double)block);
    return (RateChoice){information,
                        information < block
                            ? rate_margin_db(achievable, (double)information / (double)block)
                            : (double)NAN};
}

void coded_choose_rates(Result *result) {
    const Settings *settings = result->settings;
    if (settings->code == CODE_IDEAL)
        return;
    result->coded.block = code_block(settings);
    RateChoice choice = {0};
    for (size_t m = 0; m < result->layers; m++) {
        if (m == 0 || settings->allocation != ALLOCATION_EQUAL_RATE)
            choice = choose(result, result->analysis[m].exact / result->dimensions);
        result->codes[m] =
            (LayerCode){.information = choice.information, .margin_db = choice.margin_db};
        result->coded.information += choice.information;
    }
    result->coded.frames_planned = result->coded.information > 0 ? settings->frames : 0;
}

static Status run_frame(void *context, size_t thread, size_t index) {
    Run *run = context;
    if (run->frames[thread] == NULL)
        run->frames[thread] = coded_frame_create(run->rig.medium, &run->rig.coding);
    if (run->frames[thread] == NULL)
        return STATUS_NO_MEMORY;
    coded_frame_draw(run->frames[thread], run->result->settings->seed,
                     run->result->coded.frames + index);
    return coded_frame_run(run->frames[thread], run->rig.receiver, run->cancel,
                           run->outcomes + index * run->result->layers);
}

static void tally_frame(Result *result, const LayerOutcome *outcomes) {
    bool has_failed = false;
    for (size_t m = 0; m < result->layers; m++) {
        LayerCode *code = &result->codes[m];
        const bool fails = outcomes[m].bit_errors > 0;
        code->bit_errors += outcomes[m].bit_errors;
        code->frame_errors += fails;
        code->first_errors += fails && !has_failed;
        code->iterations += outcomes[m].iterations;
        result->coded.bit_errors += outcomes[m].bit_errors;
        has_failed |= fails;
    }
    result->coded.frame_errors += has_failed;
    result->coded.frames++;
}

static Status run_rounds(Run *run, uint64_t enough_errors, const Progress *progress) {
    Result *result = run->result;
    const size_t threads = parallel_threads(result->settings->threads);
    const size_t symbols = result->coded.block + run->rig.medium->frame_length;
    const size_t full_round = threads * (ROUND_WORK / (result->layers * symbols) + FEWEST_FRAMES);
    run->outcomes = allocate(full_round * result->layers, sizeof(LayerOutcome));
    Status status = STATUS_OK;
    /* The first round is short, so that something is on the screen soon. */
    for (size_t round = threads;
         status == STATUS_OK && result->coded.frames < result->coded.frames_planned;
         round = full_round) {
        const uint64_t left = result->coded.frames_planned - result->coded.frames;
        const size_t count = left < round ? (size_t)left : round;
        progress_report(progress);
        status = parallel_for(threads, count, run_frame, run);
        for (size_t i = 0;
             i < count && status == STATUS_OK && result->coded.frame_errors < enough_errors; i++)
            tally_frame(result, run->outcomes + i * result->layers);
        if (result->coded.frame_errors >= enough_errors)
            result->coded.frames_planned = result->coded.frames;
    }
    for (size_t thread = 0; thread < threads; thread++)
        coded_frame_destroy(run->frames[thread]);
    free(run->outcomes);
    return status;
}

Status coded_simulate(Result *result, uint64_t enough_errors, const Progress *progress) {
    if (result->coded.frames_planned == 0)
        return STATUS_OK;
    Run run = {.result = result, .cancel = progress->cancel};
    Status status = rig_open(&run.rig, result, 0, result->layers, progress->cancel);
    if (status == STATUS_OK)
        status = rig_add_codes(&run.rig, result, progress->cancel);
    if (status == STATUS_OK)
        status = run_rounds(&run, enough_errors, progress);
    rig_close(&run.rig);
    return status;
}

static double ratio(double part, double whole) {
    return whole > 0.0 ? part / whole : (double)NAN;
}

CodedFigures coded_total(const Result *result) {
    const double frames = (double)result->coded.frames;
    const double information = (double)result->coded.information;
    CodedFigures figures = {.rate = result->dimensions *
                                    ratio(information, (double)result->coded.block),
                            .fer = ratio((double)result->coded.frame_errors, frames),
                            .ber = ratio((double)result->coded.bit_errors, frames * information)};
    /* Where nothing is sent, nothing is lost either. */
    if (figures.rate == 0.0)
        figures.fer = figures.ber = 0.0;
    figures.throughput = figures.rate * (1.0 - figures.fer);
    for (size_t m = 0; m < result->layers; m++)
        figures.iterations += (double)result->codes[m].iterations;
    figures.iterations =
        ratio(figures.iterations, frames * (double)(result->layers - coded_idle_layers(result)));
    return figures;
}

CodedFigures coded_layer(const Result *result, size_t layer) {
    const LayerCode *code = &result->codes[layer];
    const double frames = (double)result->coded.frames;
    CodedFigures figures = {.rate = ratio((double)code->information, (double)result->coded.block),
                            .fer = ratio((double)code->frame_errors, frames),
                            .ber =
                                ratio((double)code->bit_errors, frames * (double)code->information),
                            .iterations = ratio((double)code->iterations, frames)};
    if (figures.rate == 0.0)
        figures.fer = figures.ber = 0.0;
    figures.throughput = result->dimensions * figures.rate * (1.0 - figures.fer);
    return figures;
}

/* Either kind of signal has the SNR in each real dimension, which is 2 Es / N0 there. */
double coded_ebn0_db(const Result *result) {
    const double rate = coded_total(result).rate / result->dimensions;
    return rate > 0.0 ? result->settings->snr_db - to_db(2.0 * rate) : (double)NAN;
}

size_t coded_idle_layers(const Result *result) {
    size_t idle = 0;
    for (size_t m = 0; m < result->layers && result->coded.block > 0; m++)
        idle += result->codes[m].information == 0;
    return idle;
}
