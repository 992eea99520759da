/* A rival's real frames: chooses its code, and counts what that delivers. A frame takes the channel
 * uses of one of the layers' frames. */
#ifndef ISILAB_SRC_SIMULATION_RIVAL_FRAMES_H
#define ISILAB_SRC_SIMULATION_RIVAL_FRAMES_H

#include "models/rivals/rival.h"
#include "src/settings/settings.h"
#include "src/simulation/progress.h"

typedef struct {
    unsigned bits;           /* the most in a symbol */
    double rate, throughput; /* bits a channel use */
    double fer;
    double passes, sinr; /* of the equaliser, on average; the second in the last pass */
    double edge_updates; /* of the decoder, for a channel use */
} Delivery;

/* For the code ldpc and at least one frame. The request's dimensions are the block. */
Status rival_deliver(const Rival *rival, RivalRequest request, const Settings *settings,
                     const Progress *progress, Delivery *delivery);

#endif
