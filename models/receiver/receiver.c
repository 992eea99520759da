/* The paper's figure "Layer m receiver", once for each layer:
 *
 *     y --> (-) --> LMMSE --> APP --> decoder --+--> bits of layer m
 *            ^                                  |
 *            +---- the layers so far, through h +
 */
#include "models/receiver/receiver.h"

Status receive(const Equaliser *equaliser, void *workspace, Decider *decider,
               const Cancel *cancel) {
    equaliser->listen(workspace);
    for (size_t m = 0; m < decider->stages && !cancel_requested(cancel); m++) {
        const uint32_t *bits = decider->known(decider, m);
        if (bits == NULL) {
            equaliser->equalise(workspace, m);              /* LMMSE */
            const Llrs llrs = equaliser->app(workspace, m); /* APP */
            bits = decider->decide(decider, m, llrs);       /* decoder */
        }
        if (m + 1 < decider->stages)
            equaliser->cancel(workspace, m, bits); /* (-) */
    }
    return cancel_requested(cancel) ? STATUS_CANCELLED : STATUS_OK;
}
