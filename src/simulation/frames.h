/* Sends frames of real codes through a modem and counts their errors, for the layers and the
 * baselines alike. */
#ifndef ISILAB_SRC_SIMULATION_FRAMES_H
#define ISILAB_SRC_SIMULATION_FRAMES_H

#include "models/mlc/frame.h"
#include "src/simulation/monte_carlo.h"
#include "src/simulation/result.h"

/* The codes and the modem that all frames share. Set the members down to `modem_context` and zero
 * the rest; they are borrowed. It must not move once it is open. */
typedef struct {
    const Settings *settings;
    CodeConfig config;
    const LayerCode *codes;
    size_t layers;
    const uint32_t *positions; /* as for codebook_build_layer */
    DecoderOptions options;
    size_t modem_floats; /* the length of its signal, which bounds the threads */
    Modem *(*create_modem)(const void *context, size_t block);
    const void *modem_context;

    Codebook codebook;
    const StopFlag *stop;
} FrameSource;

/* Builds the codes. Close it whether this succeeds or not. */
Status frame_source_open(FrameSource *source, const StopFlag *stop);
void frame_source_close(FrameSource *source);

/* Null if memory is short. */
Frame *frame_source_create(const FrameSource *source);

/* For a source that is not open, and whose codes were fitted for soft feedback: corrects their
 * margin by trial frames, so that they keep to `fer`. `codes` are the source's. */
Status frames_calibrate(FrameSource source, LayerCode *codes, const Progress *progress);

/* Runs total->frames_planned frames, numbered from `first`, and adds them to the total and to each
 * layer's counts. Once `enough_errors` have failed, it plans no more. */
Status frames_run(const FrameSource *source, uint64_t first, uint64_t enough_errors,
                  const Progress *progress, CodedTotal *total, LayerCounts *counts);

#endif
