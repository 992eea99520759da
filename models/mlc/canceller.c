#include "models/mlc/transmission.h"

#include "models/equaliser/lmmse.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The residual stays in the frequency domain, so a stage costs two transforms whatever the lengths
 * of channel and filter: one to cancel a layer and one to bring the filter's output back. */

/* LLRs below 1e-12 say nothing that any number of symbols could measure. */
static const double NEGLIGIBLE_SINR = 1e-24;

/* Every stage's filter, designed beforehand. */
typedef struct {
    float *llr_scales; /* 0 for a silent layer */
    float *filters;    /* their DFTs, one after another */
} Stages;

typedef struct {
    const Link *link;
    const ChannelState *channel_state;
    size_t floats, block_floats;
    float *residual; /* the DFTs of the received blocks, less the layers cancelled so far */
    float *output;   /* the latest filter output, in time */
    float *samples, *spectrum; /* scratch, of one block */
    float llr_scale;           /* of the latest stage */

    /* The filters come from the first of these, or if that is null are designed with the second. */
    const Stages *stages;
    BlockFilter filter;
    size_t designed_layer;
} Canceller;

/* The filter's output has unit disturbance, and the wanted symbol is +-sqrt(SINR). The paper's
 * likelihood then gives LLR = 2 sqrt(SINR) output. */
static Status design_stage(const Link *link, size_t layer, BlockFilter *filter, float *llr_scale) {
    const double power = link->powers[layer];
    const double later_power = undecoded_power(link->powers, link->layers, layer + 1);
    const Status status = lmmse_design(filter->lmmse, power + later_power);
    const double sinr = lmmse_sinr(filter->lmmse, power, later_power);
    block_filter_transform(filter, sqrt(lmmse_disturbance(filter->lmmse, power, later_power)));
    *llr_scale = sinr < NEGLIGIBLE_SINR ? 0.0F : (float)(2.0 * sqrt(sinr));
    return status;
}

static Status design(const Link *link, const StopFlag *stop, void **made) {
    const size_t floats = 2 * link_layout(link, 0).block_length;
    float *room = NULL;
    Stages *stages = *made = signal_new_behind(sizeof *stages, link->layers * (floats + 1), &room);
    if (stages == NULL)
        return STATUS_NO_MEMORY;
    *stages = (Stages){room + link->layers * floats, room};

    BlockFilter filter;
    Status status = block_filter_open(&filter, &link->spec, floats / 2);
    for (size_t m = 0; m < link->layers && status == STATUS_OK; m++) {
        status = stop_requested(stop) ? STATUS_CANCELLED
                                      : design_stage(link, m, &filter, &stages->llr_scales[m]);
        memcpy(stages->filters + m * floats, filter.spectrum, floats * sizeof(float));
    }
    block_filter_close(&filter);
    return status;
}

static void destroy(void *workspace) {
    block_filter_close(&((Canceller *)workspace)->filter);
    free(workspace);
}

static void *create(const Link *link, const void *stages, Modem *modem, size_t bits) {
    (void)bits;
    const ChannelState *channel_state = &modem->channel_state;
    const size_t floats = layout_floats(channel_state->layout);
    const size_t block = 2 * channel_state->layout.block_length;
    float *room = NULL;
    Canceller *self = signal_new_behind(sizeof *self, 2 * (floats + block), &room);
    if (self == NULL)
        return NULL;
    *self = (Canceller){.link = link,
                        .channel_state = channel_state,
                        .floats = floats,
                        .block_floats = block,
                        .residual = room,
                        .output = room + floats,
                        .samples = room + 2 * floats,
                        .spectrum = room + 2 * floats + block,
                        .stages = stages,
                        .designed_layer = SIZE_MAX};
    modem->channel_state.spectrum = self->residual;
    modem->channel_state.skips_samples = stages != NULL; /* only probes design as they go */
    if (stages != NULL || block_filter_open(&self->filter, &link->spec, block / 2) == STATUS_OK)
        return self;
    destroy(self);
    return NULL;
}

static void start(void *workspace) {
    Canceller *self = workspace;
    for (size_t at = 0; !self->channel_state->has_spectrum && at < self->floats;
         at += self->block_floats)
        dft_to_frequency(&self->channel_state->dft, self->channel_state->received + at,
                         self->residual + at);
}

static Status equalise(void *workspace, size_t layer) {
    Canceller *self = workspace;
    const float *filter = self->filter.spectrum;
    Status status = STATUS_OK;
    if (self->stages != NULL) {
        filter = self->stages->filters + layer * self->block_floats;
        self->llr_scale = self->stages->llr_scales[layer];
    } else if (self->designed_layer != layer) {
        status = design_stage(self->link, layer, &self->filter, &self->llr_scale);
        self->designed_layer = layer;
    }
    for (size_t at = 0; at < self->floats; at += self->block_floats) {
        kernels_get(0)->multiply(filter, self->residual + at, self->block_floats, self->spectrum);
        dft_to_time(&self->channel_state->dft, self->spectrum, self->output + at);
    }
    return status;
}

static Llrs llrs(void *workspace, size_t layer) {
    (void)layer;
    const Canceller *self = workspace;
    return (Llrs){self->output, self->llr_scale};
}

static void cancel(void *workspace, size_t layer, Decision decision) {
    Canceller *self = workspace;
    const float amplitude = link_amplitude(self->link, layer);
    for (size_t at = 0; amplitude > 0.0F && at < self->floats; at += self->block_floats) {
        memset(self->samples, 0, self->block_floats * sizeof(float));
        kernels_get(0)->add_symbols(decision.bits + at / 32, amplitude, self->block_floats,
                                    self->samples);
        dft_to_frequency(&self->channel_state->dft, self->samples, self->spectrum);
        kernels_get(0)->subtract_product(self->channel_state->gains, self->spectrum,
                                         self->block_floats, self->residual + at);
    }
}

const float *canceller_residual(void *workspace) {
    Canceller *self = workspace;
    dft_to_time(&self->channel_state->dft, self->residual, self->samples);
    for (size_t i = 0; i < self->block_floats; i++)
        self->samples[i] /= (float)self->channel_state->layout.block_length;
    return self->samples;
}

const LayerEqualiser CANCELLER = {{start, equalise, llrs, cancel, NULL}, design, create, destroy};
