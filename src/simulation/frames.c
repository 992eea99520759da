#include "src/simulation/frames.h"

#include "src/base/memory.h"
#include "src/simulation/sounding.h"
#include "src/worker/parallel.h"

#include <math.h>
#include <stdlib.h>

/* Layers times symbols for each thread between two reports. Frames differ in cost, so a thread gets
 * a few even of the largest. */
enum { ROUND_WORK = 500000, FEWEST_FRAMES = 3 };

/* Frames of the longest codes are run on fewer threads, to stay within this. */
static const double WORKSPACE_BYTES = 330e6;

typedef struct {
    const Result *result;
    const Cancel *cancel;
    Coders *coders;
    Frame *frames[MAX_THREADS]; /* made by the thread that uses them */
    LayerOutcome *outcomes;     /* this round's, frame by frame and layer by layer */
} Run;

static size_t first_of_same_rate(const Result *result, size_t layer) {
    size_t first = 0;
    while (result->codes[first].information != result->codes[layer].information)
        first++;
    return first;
}

static Status build_layer(void *context, size_t thread, size_t layer) {
    (void)thread;
    const Run *run = context;
    const Settings *settings = run->result->settings;
    const size_t block = run->result->coded.block;
    const size_t information = run->result->codes[layer].information;
    Code **own = &run->coders->own_codes[layer];
    if (cancel_requested(run->cancel))
        return STATUS_CANCELLED;
    codebook_interleave(&run->coders->codebook, run->result->link, settings->seed, layer);
    if (information == 0 || settings->code == CODE_MATRIX ||
        first_of_same_rate(run->result, layer) < layer)
        return STATUS_OK;
    return settings->code == CODE_UNCODED
               ? code_without_checks(block, block, own)
               : code_from_family(information, block, settings->seed, run->cancel, own);
}

Status coders_open(Coders *coders, const Result *result, const Cancel *cancel) {
    const Settings *settings = result->settings;
    const size_t layers = result->layers;
    *coders =
        (Coders){.codebook = {layers, result->coded.block, allocate(layers, sizeof(const Code *)),
                              allocate(layers * result->coded.block, sizeof(uint32_t))},
                 .options = {(Schedule)settings->schedule, settings->iterations,
                             settings->feedback == FEEDBACK_GENIE},
                 .own_codes = allocate(layers, sizeof(Code *))};
    const Status status =
        parallel_for(parallel_threads(settings->threads), layers, build_layer,
                     &(Run){.result = result, .cancel = cancel, .coders = coders});
    for (size_t m = 0; m < layers; m++)
        coders->codebook.codes[m] = settings->code == CODE_MATRIX
                                        ? settings->matrix->code
                                        : coders->own_codes[first_of_same_rate(result, m)];
    return status == STATUS_OK ? receiver_open(&coders->receiver, result->link, 0, layers, cancel)
                               : status;
}

void coders_close(Coders *coders) {
    for (size_t m = 0; m < coders->codebook.layers; m++)
        code_destroy(coders->own_codes[m]);
    free(coders->own_codes);
    free(coders->codebook.codes);
    free(coders->codebook.places);
    receiver_close(&coders->receiver);
}

static Status run_frame(void *context, size_t thread, size_t index) {
    Run *run = context;
    const Coders *coders = run->coders;
    if (run->frames[thread] == NULL)
        run->frames[thread] =
            frame_create(&coders->receiver, &coders->codebook, coders->options, run->cancel);
    if (run->frames[thread] == NULL)
        return STATUS_NO_MEMORY;
    frame_draw(run->frames[thread], run->result->settings->seed, run->result->coded.frames + index);
    return frame_run(run->frames[thread], run->outcomes + index * run->result->layers);
}

static void tally_frame(Result *result, const LayerOutcome *outcomes) {
    bool has_failed = false;
    for (size_t m = 0; m < result->layers; m++) {
        LayerCounts *counts = &result->counts[m];
        const bool fails = outcomes[m].bit_errors > 0;
        counts->bit_errors += outcomes[m].bit_errors;
        counts->frame_errors += fails;
        counts->first_errors += fails && !has_failed;
        counts->iterations += outcomes[m].iterations;
        result->coded.bit_errors += outcomes[m].bit_errors;
        has_failed |= fails;
    }
    result->coded.frame_errors += has_failed;
    result->coded.frames++;
}

Status simulate_frames(Result *result, uint64_t enough_errors, const Progress *progress) {
    Status status = sound_code_rates(result, progress->cancel);
    if (status != STATUS_OK || result->coded.frames_planned == 0)
        return status;
    const size_t floats = span_floats(link_span(result->link, result->coded.block));
    const double frame_bytes = (double)floats * (44.0 + 2.5 * (double)result->layers);
    const size_t threads = (size_t)fmin((double)parallel_threads(result->settings->threads),
                                        fmax(WORKSPACE_BYTES / frame_bytes, 2.0));
    const size_t full_round = threads * (ROUND_WORK / (result->layers * floats) + FEWEST_FRAMES);
    Coders coders;
    Run run = {result,
               progress->cancel,
               &coders,
               {NULL},
               allocate(full_round * result->layers, sizeof(LayerOutcome))};
    status = coders_open(&coders, result, progress->cancel);
    for (size_t m = 0; m < result->layers && status == STATUS_OK; m++)
        result->counts[m].edges =
            coders.codebook.codes[m] != NULL ? code_edges(coders.codebook.codes[m]) : 0;

    /* The first round is short, so that something is on the screen soon. */
    for (size_t round = threads;
         status == STATUS_OK && result->coded.frames < result->coded.frames_planned;
         round = full_round) {
        const uint64_t left = result->coded.frames_planned - result->coded.frames;
        const size_t count = left < round ? (size_t)left : round;
        progress_report(progress);
        status = parallel_for(threads, count, run_frame, &run);
        for (size_t i = 0;
             i < count && status == STATUS_OK && result->coded.frame_errors < enough_errors; i++)
            tally_frame(result, run.outcomes + i * result->layers);
        if (result->coded.frame_errors >= enough_errors)
            result->coded.frames_planned = result->coded.frames;
    }
    for (size_t thread = 0; thread < threads; thread++)
        frame_destroy(run.frames[thread]);
    free(run.outcomes);
    coders_close(&coders);
    return status;
}
