#include "models/mlc/soft_equaliser.h"

#include "models/equaliser/soft_canceller.h"
#include "models/mlc/demapper_kernels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const Link *link;
    Modem *modem;
    SoftCanceller canceller;
    SoftSymbols symbols;
    bool is_equalised;                           /* in this pass */
    bool is_fresh;                               /* no soft decision has been taken in yet */
    const uint32_t *decisions[MOST_SOFT_LAYERS]; /* of the known layers */
    float *known;                                /* their sum */
    float *estimates;                            /* the canceller's, less that */
    float *llrs;
    PassTrace *trace; /* may be null */
    PassRecord record;
} SoftEqualiser;

static void destroy(void *workspace) {
    soft_canceller_close(&((SoftEqualiser *)workspace)->canceller);
    free(workspace);
}

static void *create(const Link *link, const void *design, Modem *modem, size_t bits) {
    (void)design;
    const size_t floats = modem->length;
    float *room = NULL;
    SoftEqualiser *self = signal_new_behind(sizeof *self, 6 * floats, &room);
    if (self == NULL)
        return NULL;
    *self =
        (SoftEqualiser){.link = link,
                        .modem = modem,
                        .symbols = {link->layers, link->powers, bits, .scratch = room + 3 * floats},
                        .known = room,
                        .estimates = room + floats,
                        .llrs = room + 2 * floats};
    if (soft_canceller_open(&self->canceller, &link->spec, &modem->channel_state, bits) ==
        STATUS_OK)
        return self;
    destroy(self);
    return NULL;
}

static void start(void *workspace) {
    SoftEqualiser *self = workspace;
    const size_t past = self->symbols.count / 32; /* the first word with bits past the frame */
    const size_t floats = self->modem->length - 32 * past;
    float *neighbours = memset(self->canceller.neighbours + 32 * past, 0, floats * sizeof(float));
    for (size_t m = 0; m < self->link->layers; m++) {
        kernels_get(0)->add_symbols(modem_bits(self->modem, m) + past,
                                    link_amplitude(self->link, m), floats, neighbours);
        self->symbols.priors[m] = NULL;
        self->symbols.is_known[m] = false;
    }
    memset(self->known, 0, self->modem->length * sizeof(float));
    soft_canceller_start(&self->canceller);
    self->is_fresh = true;
    self->is_equalised = false;
}

static void set_known(SoftEqualiser *self, size_t layer, bool is_known) {
    const float amplitude = link_amplitude(self->link, layer) * (is_known ? 1.0F : -1.0F);
    const uint32_t *bits = self->decisions[layer];
    kernels_get(0)->add_symbols(bits, amplitude, self->modem->length, self->known);
    kernels_get(0)->add_symbols(bits, -amplitude, self->modem->length, self->estimates);
    self->symbols.is_known[layer] = is_known;
}

/* A known layer comes here only to be decoded again, and is put back into the estimates. */
static Status equalise(void *workspace, size_t layer) {
    SoftEqualiser *self = workspace;
    if (self->symbols.is_known[layer])
        set_known(self, layer, false);
    if (self->is_equalised)
        return STATUS_OK;
    if (self->is_fresh && layer > 0)
        soft_canceller_restart(
            &self->canceller, self->known,
            fmin(undecoded_power(self->link->powers, self->link->layers, layer), 1.0));
    self->is_fresh = false;
    const Status status = soft_canceller_equalise(&self->canceller);
    memcpy(self->estimates, self->canceller.estimates, self->modem->length * sizeof(float));
    kernels_get(0)->add_scaled(self->known, -1.0F, self->modem->length, self->estimates);
    self->modem->sinr = 1.0 / self->canceller.variance;
    self->is_equalised = true;
    return status;
}

static Llrs llrs(void *workspace, size_t layer) {
    const SoftEqualiser *self = workspace;
    float *wanted[MOST_SOFT_LAYERS] = {NULL};
    wanted[layer] = self->llrs;
    soft_demap(&self->symbols, self->estimates, self->canceller.variances, wanted, NULL);
    return (Llrs){self->llrs, 1.0F};
}

static void find_posterior(SoftEqualiser *self) {
    const SoftPosterior *posterior = &self->canceller.posterior;
    soft_demap(&self->symbols, self->estimates, self->canceller.variances,
               (float *[MOST_SOFT_LAYERS]){NULL}, posterior);
    kernels_get(0)->add_scaled(self->known, 1.0F, self->modem->length, posterior->means);
}

static void record(SoftEqualiser *self, size_t layer, const float *extrinsic) {
    const size_t count = self->symbols.count;
    PassTrace *trace = self->trace;
    self->record.uncertainty[layer] =
        extrinsic != NULL ? llr_entropy(self->llrs, extrinsic, count) / (double)count : 0.0;
    if (layer + 1 < self->link->layers)
        return;
    self->record.prior_variance = self->canceller.prior_variance;
    self->record.variance = self->canceller.variance;
    if (trace->count < trace->room)
        trace->passes[trace->count++] = self->record;
    find_posterior(self);
    trace->last_prior_variance = soft_canceller_next_variance(&self->canceller);
}

static void cancel(void *workspace, size_t layer, Decision decision) {
    SoftEqualiser *self = workspace;
    self->symbols.priors[layer] = decision.extrinsic;
    if (decision.bits != NULL && !self->symbols.is_known[layer]) {
        self->decisions[layer] = decision.bits;
        set_known(self, layer, true);
    }
    if (self->trace != NULL)
        record(self, layer, decision.bits == NULL ? decision.extrinsic : NULL);
}

static void next_pass(void *workspace) {
    SoftEqualiser *self = workspace;
    find_posterior(self);
    soft_canceller_update(&self->canceller);
    self->is_equalised = false;
}

void soft_equaliser_record(Modem *modem, PassTrace *trace) {
    ((SoftEqualiser *)modem->workspace)->trace = trace;
    trace->count = 0;
}

const LayerEqualiser SOFT_EQUALISER = {
    {start, equalise, llrs, cancel, next_pass}, NULL, create, destroy};
