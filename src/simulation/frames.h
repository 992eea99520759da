/* Frames of real codes through the link of a result. */
#ifndef ISILAB_SRC_SIMULATION_FRAMES_H
#define ISILAB_SRC_SIMULATION_FRAMES_H

#include "models/transmission/frame.h"
#include "src/results/result.h"
#include "src/simulation/progress.h"

/* What the frames share. Layers of one rate have one code, and each its own interleaver. */
typedef struct {
    Receiver receiver;
    Codebook codebook;
    DecoderOptions options;
    Code **own_codes; /* the distinct ones that it made, null elsewhere */
} Coders;

/* The result must have its code rates. Close them whether this succeeds or not. */
Status coders_open(Coders *coders, const Result *result, const Cancel *cancel);
void coders_close(Coders *coders);

/* Chooses the code rates if need be. It ends early once `enough_errors` frames have failed. */
Status simulate_frames(Result *result, uint64_t enough_errors, const Progress *progress);

#endif
