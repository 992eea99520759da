#include "models/mlc/transmission.h"

#include <stdlib.h>

/* With y = h x + w and |h| = 1, a stage's LMMSE filter is one number. So the received samples are
 * its output as they stand, and the decided layers are cancelled from them in place. The later
 * layers and the noise are the disturbance, which gives
 *
 *     LLR = 2 h sqrt(P_m) y / (sigma^2 + P_m+1 + ... + P_M). */

typedef struct {
    const Link *link;
    float *residual; /* the modem's received samples */
    size_t floats;
    float tap;
    float llr_scales[];
} OneTap;

static void *create(const Link *link, const void *design, Modem *modem, size_t bits) {
    (void)design, (void)bits;
    OneTap *self = malloc(sizeof *self + link->layers * sizeof(float));
    if (self == NULL)
        return NULL;
    *self = (OneTap){link, modem->channel_state.received, modem->length,
                     (float)link->shaped->taps->values[0]};
    double disturbance = link->shaped->noise_variance;
    for (size_t m = link->layers; m-- > 0;) {
        self->llr_scales[m] = self->tap * link_amplitude(link, m) * (float)(2.0 / disturbance);
        disturbance += link->powers[m];
    }
    return self;
}

static void start(void *workspace) {
    (void)workspace;
}

static Status equalise(void *workspace, size_t layer) {
    (void)workspace, (void)layer;
    return STATUS_OK;
}

static Llrs llrs(void *workspace, size_t layer) {
    const OneTap *self = workspace;
    return (Llrs){self->residual, self->llr_scales[layer]};
}

static void cancel(void *workspace, size_t layer, Decision decision) {
    const OneTap *self = workspace;
    kernels_get(0)->add_symbols(decision.bits, -self->tap * link_amplitude(self->link, layer),
                                self->floats, self->residual);
}

const LayerEqualiser ONE_TAP_CANCELLER = {
    {start, equalise, llrs, cancel, NULL}, NULL, create, free};
