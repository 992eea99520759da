/* Runs the paper's receiver on samples, and fills in a result. */
#ifndef ISILAB_SRC_SIMULATION_SIMULATE_H
#define ISILAB_SRC_SIMULATION_SIMULATE_H

#include "src/simulation/frames.h"

/* The layers' rates, with every layer counted as correctly decoded. */
Status simulate_rates(Result *result, const Progress *progress);

/* Chooses the code rates by trial transmissions, if the result needs them and does not have them.
 */
Status simulate_code_rates(Result *result, const StopFlag *stop);

/* The frames of real codes, if there are any. It ends early once `enough_errors` have failed. */
Status simulate_frames(Result *result, uint64_t enough_errors, const Progress *progress);

/* Both of those. */
Status simulate(Result *result, const Progress *progress);

/* The frames of a result's link. It must not move once it is open. */
typedef struct {
    FrameSource source;
    const Link *link;
    void *design;
    uint32_t *positions;
} LinkFrames;

/* Starts with simulate_code_rates. Close it whether this succeeds or not. */
Status link_frames_open(LinkFrames *frames, Result *result, const StopFlag *stop);
void link_frames_close(LinkFrames *frames);

#endif
