#include "models/mlc/receiver.h"

/* The paper's figure "Layer m receiver", once for each layer:
 *
 *     y --> (-) --> LMMSE --> APP --> decoder --+--> bits of layer m
 *            ^                                  |
 *            +---- the layers so far, through h +
 */
static Status run_stages(const Equaliser *equaliser, void *workspace, Decider *decider,
                         const StopFlag *stop) {
    for (size_t m = 0; m < decider->stages && !stop_requested(stop); m++) {
        Decision decision = {decider->known(decider, m), NULL};
        if (decision.bits == NULL) {
            const Status status = equaliser->equalise(workspace, m); /* LMMSE */
            if (status != STATUS_OK)
                return status;
            const Llrs llrs = equaliser->llrs(workspace, m); /* APP */
            decision = decider->decide(decider, m, llrs);    /* decoder */
        }
        if (m + 1 < decider->stages || equaliser->next_pass != NULL)
            equaliser->cancel(workspace, m, decision); /* (-) */
    }
    return stop_requested(stop) ? STATUS_CANCELLED : STATUS_OK;
}

/* The paper makes one pass. A receiver with soft feedback repeats it. */
Status receive(const Equaliser *equaliser, void *workspace, Decider *decider,
               const StopFlag *stop) {
    Status status = STATUS_OK;
    for (NextPass pass = FRESH_PASS; pass != NO_PASS;) {
        if (pass == FRESH_PASS)
            equaliser->start(workspace);
        else
            equaliser->next_pass(workspace);
        status = run_stages(equaliser, workspace, decider, stop);
        pass = status == STATUS_OK && decider->wanted_pass != NULL ? decider->wanted_pass(decider)
                                                                   : NO_PASS;
    }
    return status;
}
