#include "src/simulation/frames.h"

#include "models/ldpc/calibration.h"
#include "src/util/memory.h"

#include <math.h>
#include <stdlib.h>

/* Layers times symbols for each thread between two reports. Frames differ in cost, so a thread gets
 * a few even of the largest. */
enum { ROUND_WORK = 500000, FEWEST_FRAMES = 3 };

/* Frames of the longest codes are run on fewer threads, to stay within this. */
static const double WORKSPACE_BYTES = 330e6;

static Status build_layer(void *context, size_t thread, size_t layer) {
    (void)thread;
    FrameSource *source = context;
    return codebook_build_layer(&source->codebook, layer, source->positions, source->settings->seed,
                                source->stop);
}

Status frame_source_open(FrameSource *source, const StopFlag *stop) {
    source->stop = stop;
    Status status =
        codebook_open(&source->codebook, &source->config, source->codes, source->layers);
    if (status == STATUS_OK)
        status = parallel_for(parallel_threads(source->settings->threads), source->layers,
                              build_layer, source);
    if (status == STATUS_OK)
        codebook_complete(&source->codebook);
    return status;
}

void frame_source_close(FrameSource *source) {
    codebook_close(&source->codebook);
}

Frame *frame_source_create(const FrameSource *source) {
    return frame_create(source->create_modem(source->modem_context, source->codebook.block),
                        &source->codebook, source->options, source->stop);
}

typedef struct {
    const FrameSource *source;
    uint64_t first, enough_errors;
    CodedTotal *total;
    LayerCounts *counts;
} Run;

static void *create_frame(void *context) {
    return frame_source_create(((const Run *)context)->source);
}

static void destroy_frame(void *frame) {
    frame_destroy(frame);
}

static Status run_frame(void *context, void *frame, uint64_t trial, void *outcomes) {
    const Run *run = context;
    frame_draw(frame, run->source->settings->seed, run->first + trial);
    return frame_run(frame, outcomes);
}

static void tally_frame(const Run *run, const LayerOutcome *outcomes) {
    bool has_failed = false;
    uint32_t passes = 0;
    for (size_t m = 0; m < run->source->layers; m++) {
        LayerCounts *counts = &run->counts[m];
        const bool fails = outcomes[m].bit_errors > 0;
        counts->bit_errors += outcomes[m].bit_errors;
        counts->frame_errors += fails;
        counts->first_errors += fails && !has_failed;
        counts->iterations += outcomes[m].iterations;
        counts->sinr += (double)outcomes[m].sinr;
        run->total->bit_errors += outcomes[m].bit_errors;
        passes = outcomes[m].passes > passes ? outcomes[m].passes : passes;
        has_failed |= fails;
    }
    run->total->passes += passes;
    run->total->frame_errors += has_failed;
    run->total->frames++;
}

static bool tally_frames(void *context, const void *outcomes, size_t count) {
    const Run *run = context;
    for (size_t i = 0; i < count && run->total->frame_errors < run->enough_errors; i++)
        tally_frame(run, (const LayerOutcome *)outcomes + i * run->source->layers);
    if (run->total->frame_errors >= run->enough_errors)
        run->total->frames_planned = run->total->frames;
    return run->total->frames < run->total->frames_planned;
}

/* A modem takes about 20 bytes a float, a decoder 24 a bit, and a layer's codewords 3.7 a bit. */
static size_t threads_for(const FrameSource *source) {
    const double layers = (double)source->layers;
    const double decoders = source->options.passes > 1 ? layers : 1.0;
    const double bytes = 20.0 * (double)source->modem_floats +
                         (double)source->codebook.block * (24.0 * decoders + 3.7 * layers);
    return (size_t)fmin((double)parallel_threads(source->settings->threads),
                        fmax(WORKSPACE_BYTES / bytes, 2.0));
}

Status frames_calibrate(FrameSource source, LayerCode *codes, const Progress *progress) {
    const size_t block = source.config.request.block;
    LayerCode *fitted = duplicate(codes, source.layers, sizeof *codes);
    LayerCounts *counts = allocate(source.layers, sizeof *counts);
    LayerCalibration *layers = allocate(source.layers, sizeof *layers);
    Calibration calibration =
        calibration_start(layers, codes, source.layers, block, source.settings->fer);
    Status status = STATUS_OK;
    source.options.has_genie = true;
    for (uint64_t first = 0; calibration.frames > 0 && status == STATUS_OK;) {
        CodedTotal total = {.frames_planned = calibration.frames};
        for (size_t m = 0; m < source.layers; m++) {
            codes[m] = layer_code_with_margin(&fitted[m], block, layers[m].extra_db);
            counts[m].frame_errors = 0;
        }
        status = frame_source_open(&source, progress->stop);
        if (status == STATUS_OK)
            status = frames_run(&source, random_stream(STREAM_TRIALS, first),
                                calibration.enough_errors, progress, &total, counts);
        frame_source_close(&source);
        for (size_t m = 0; m < source.layers; m++)
            layers[m].errors = counts[m].frame_errors;
        calibration_update(&calibration, total.frames, total.frame_errors);
        first += total.frames;
    }
    free(fitted);
    free(counts);
    free(layers);
    return status;
}

Status frames_run(const FrameSource *source, uint64_t first, uint64_t enough_errors,
                  const Progress *progress, CodedTotal *total, LayerCounts *counts) {
    const Code *const *codes = source->codebook.codes;
    for (size_t m = 0; m < source->layers; m++)
        counts[m].edges = codes[m] != NULL ? code_edges(codes[m]) : 0;
    const size_t work = source->layers * source->modem_floats;
    return monte_carlo_run(
        &(MonteCarlo){.trials = total->frames_planned,
                      .threads = threads_for(source),
                      .round = (size_t)fmin(ROUND_WORK / (double)work, (double)enough_errors) +
                               FEWEST_FRAMES,
                      .starts_short = true,
                      .outcome_size = source->layers * sizeof(LayerOutcome),
                      .create = create_frame,
                      .destroy = destroy_frame,
                      .run = run_frame,
                      .tally = tally_frames,
                      .context = &(Run){source, first, enough_errors, total, counts}},
        progress);
}
