#include "models/receiver/canceller.h"

#include <math.h>
#include <string.h>

/* The residual stays in the frequency domain, so a stage costs two transforms whatever the lengths
 * of channel and filter: one to cancel a layer and one to bring the filter's output back. */

/* LLRs below 1e-12 say nothing that any number of symbols could measure. */
static const double NEGLIGIBLE_SINR = 1e-24;

/* The design. */
typedef struct {
    size_t first;
    float *llr_scales; /* a stage; 0 for a silent layer */
    float *filters;    /* their DFTs, one after another */
} Stages;

typedef struct {
    const Link *link;
    const Stages *stages;
    const Passage *passage;
    size_t floats, block_floats;
    float *residual; /* the DFTs of the received blocks, less the layers cancelled so far */
    float *output;   /* the latest filter output, in time */
    float *samples, *spectrum; /* scratch, of one block */
} Canceller;

/* Leaves the impulse response, and returns what turns its output into LLRs. */
static float lay_out_filter(const Lmmse *lmmse, double power, double later_power, size_t length,
                            float *impulse) {
    /* The inverse transform's 1/N rides along with the scaling. */
    lmmse_lay_out(lmmse,
                  1.0 / (sqrt(lmmse_disturbance(lmmse, power, later_power)) * (double)length),
                  length, impulse);
    /* The paper's likelihood for a symbol +-a in unit Gaussian noise gives LLR = 2 a output. */
    const double sinr = lmmse_sinr(lmmse, power, later_power);
    return sinr < NEGLIGIBLE_SINR ? 0.0F : (float)(2.0 * sqrt(sinr));
}

static Status design(const Link *link, size_t first, size_t count, const Cancel *cancel,
                     void **made) {
    const size_t length = link_span(link, 0).block_length;
    float *room = NULL;
    Stages *stages = *made =
        signal_new_behind(sizeof *stages, (count + 1) * 2 * length + count, &room);
    if (stages == NULL)
        return STATUS_NO_MEMORY;
    float *impulse = room + count * 2 * length;
    *stages = (Stages){first, impulse + 2 * length, room};

    Lmmse *lmmse = NULL;
    Dft dft;
    Status status = dft_open(&dft, length) ? lmmse_create(&link->window, &lmmse) : STATUS_NO_MEMORY;
    for (size_t i = 0; i < count && status == STATUS_OK; i++) {
        const double power = link->powers[first + i];
        const double later_power = undecoded_power(link->powers, link->layers, first + i + 1);
        status =
            cancel_requested(cancel) ? STATUS_CANCELLED : lmmse_design(lmmse, power + later_power);
        stages->llr_scales[i] = lay_out_filter(lmmse, power, later_power, length, impulse);
        dft_to_frequency(&dft, impulse, stages->filters + i * 2 * length);
    }
    dft_close(&dft);
    lmmse_destroy(lmmse);
    return status;
}

static void *create(const Link *link, const void *stages, const Passage *passage) {
    const size_t floats = span_floats(passage->span);
    const size_t block = 2 * passage->span.block_length;
    float *room = NULL;
    Canceller *self = signal_new_behind(sizeof *self, 2 * (floats + block), &room);
    if (self != NULL)
        *self = (Canceller){link,
                            stages,
                            passage,
                            floats,
                            block,
                            room,
                            room + floats,
                            room + 2 * floats,
                            room + 2 * floats + block};
    return self;
}

static void listen(void *workspace) {
    Canceller *self = workspace;
    for (size_t at = 0; at < self->floats; at += self->block_floats)
        dft_to_frequency(&self->passage->dft, self->passage->received + at, self->residual + at);
}

static void equalise(void *workspace, size_t layer) {
    Canceller *self = workspace;
    const float *filter =
        self->stages->filters + (layer - self->stages->first) * self->block_floats;
    for (size_t at = 0; at < self->floats; at += self->block_floats) {
        kernels_get(0)->multiply(filter, self->residual + at, self->block_floats, self->spectrum);
        dft_to_time(&self->passage->dft, self->spectrum, self->output + at);
    }
}

static Llrs app(void *workspace, size_t layer) {
    const Canceller *self = workspace;
    return (Llrs){self->output, self->stages->llr_scales[layer - self->stages->first]};
}

static void cancel(void *workspace, size_t layer, const uint32_t *bits) {
    Canceller *self = workspace;
    const float amplitude = link_amplitude(self->link, layer);
    for (size_t at = 0; amplitude > 0.0F && at < self->floats; at += self->block_floats) {
        memset(self->samples, 0, self->block_floats * sizeof(float));
        kernels_get(0)->add_symbols(bits + at / 32, amplitude, self->block_floats, self->samples);
        dft_to_frequency(&self->passage->dft, self->samples, self->spectrum);
        kernels_get(0)->subtract_product(self->passage->gains, self->spectrum, self->block_floats,
                                         self->residual + at);
    }
}

const float *canceller_residual(void *workspace) {
    Canceller *self = workspace;
    dft_to_time(&self->passage->dft, self->residual, self->samples);
    for (size_t i = 0; i < self->block_floats; i++)
        self->samples[i] /= (float)self->passage->span.block_length;
    return self->samples;
}

const Equaliser CANCELLER = {design, create, listen, equalise, app, cancel};
