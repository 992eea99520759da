/* The residual stays in the frequency domain, so a stage costs two transforms whatever the lengths
 * of channel and filter: one to cancel a layer and one to bring the equaliser's output back. */
#include "models/receiver/receiver.h"

#include "models/equaliser/lmmse.h"
#include "models/rates/analysis.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* LLRs below 1e-12 say nothing that any number of symbols could measure. */
static const double NEGLIGIBLE_SINR = 1e-24;
static const double NEGLIGIBLE_TAP = 1e-20;

typedef struct {
    float *filter;   /* its DFT */
    float llr_scale; /* 0 for a silent layer */
} Stage;

struct Receiver {
    const Medium *medium;
    Stage *stages; /* one a layer */
};

static Status design_stage(const Medium *medium, size_t layer, Lmmse *lmmse, float *impulse,
                           Stage *stage) {
    const Link *link = &medium->link;
    const double power = medium->powers[layer];
    if (link->fading.kind != FADING_OFF) {
        stage->llr_scale = power > NEGLIGIBLE_SINR ? 1.0F : 0.0F;
        return STATUS_OK;
    }
    const double later_power = undecoded_power(medium->powers, medium->layers, layer + 1);
    const Status status = lmmse_design(lmmse, power + later_power);
    if (status != STATUS_OK)
        return status;
    stage->filter = medium_new_signal(medium);
    if (stage->filter == NULL)
        return STATUS_NO_MEMORY;
    if (lmmse->gain <= 0.0)
        return STATUS_OK;

    /* The inverse transform's 1/N rides along with the scaling. */
    const size_t length = medium->block_length;
    const double scale =
        1.0 / (sqrt(lmmse_disturbance(lmmse, power, later_power)) * (double)length);
    for (size_t plane = 0; plane < link->channel->planes; plane++)
        for (size_t i = 0; i < link->filter_length; i++) {
            const size_t lag = (2 * length + link->filter_length / 2 - link->delay - i) % length;
            const double tap =
                (plane == 0 ? scale : -scale) * lmmse->filter[plane * link->filter_length + i];
            impulse[2 * lag + plane] = fabs(tap) < NEGLIGIBLE_TAP ? 0.0F : (float)tap;
        }
    medium_to_frequency(medium, impulse, stage->filter);

    /* The paper's likelihood for a symbol +-a in unit Gaussian noise gives LLR = 2 a output. */
    const double sinr = lmmse_sinr(lmmse, power, later_power);
    stage->llr_scale = sinr < NEGLIGIBLE_SINR ? 0.0F : (float)(2.0 * sqrt(sinr));
    return STATUS_OK;
}

Status receiver_create(const Medium *medium, size_t first, size_t count, const Cancel *cancel,
                       Receiver **receiver) {
    *receiver = NULL;
    if (medium == NULL || first + count > medium->layers)
        return STATUS_INVALID;
    Receiver *self = malloc(sizeof *self);
    if (self == NULL)
        return STATUS_NO_MEMORY;
    *self = (Receiver){.medium = medium, .stages = calloc(medium->layers, sizeof(Stage))};

    Lmmse *lmmse = NULL;
    float *impulse = medium_new_signal(medium);
    Status status = self->stages != NULL && impulse != NULL ? lmmse_create(&medium->link, &lmmse)
                                                            : STATUS_NO_MEMORY;
    for (size_t m = first; m < first + count && status == STATUS_OK; m++)
        status = cancel_requested(cancel)
                     ? STATUS_CANCELLED
                     : design_stage(medium, m, lmmse, impulse, &self->stages[m]);
    lmmse_destroy(lmmse);
    free(impulse);
    if (status == STATUS_OK)
        *receiver = self;
    else
        receiver_destroy(self);
    return status;
}

void receiver_destroy(Receiver *receiver) {
    if (receiver == NULL)
        return;
    for (size_t m = 0; receiver->stages != NULL && m < receiver->medium->layers; m++)
        free(receiver->stages[m].filter);
    free(receiver->stages);
    free(receiver);
}

void receiver_cancel(Frame *frame, size_t layer, const uint32_t *bits) {
    const Medium *medium = frame->medium;
    const size_t length = medium->frame_length;
    if (medium->amplitudes[layer] == 0.0F)
        return;
    if (frame->tracker != NULL) {
        medium->kernels->add_symbols(bits, medium->amplitudes[layer], length,
                                     frame->tracker->known);
        return;
    }
    memset(frame->samples, 0, length * sizeof(float));
    medium->kernels->add_symbols(bits, medium->amplitudes[layer], length, frame->samples);
    medium_to_frequency(medium, frame->samples, frame->spectrum);
    medium->kernels->subtract_product(medium->channel_response, frame->spectrum, length,
                                      frame->residual);
}

void receiver_equalise(const Receiver *receiver, Frame *frame, size_t layer) {
    const Medium *medium = receiver->medium;
    if (frame->tracker != NULL) {
        tracker_compute_llrs(frame->tracker, frame->residual, layer, frame->output);
        return;
    }
    medium->kernels->multiply(receiver->stages[layer].filter, frame->residual, medium->frame_length,
                              frame->spectrum);
    medium_to_time(medium, frame->spectrum, frame->output);
}

float receiver_llr_scale(const Receiver *receiver, size_t layer) {
    return receiver->stages[layer].llr_scale;
}

Status receiver_run(const Receiver *receiver, Frame *frame, const Cancel *cancel, double *rates) {
    const Medium *medium = receiver->medium;
    for (size_t m = 0; m < medium->layers; m++) {
        if (cancel_requested(cancel))
            return STATUS_CANCELLED;
        const float llr_scale = receiver->stages[m].llr_scale;
        double information[BLOCKS_PER_FRAME] = {0.0};

        if (m > 0)
            receiver_cancel(frame, m - 1, frame_bits(frame, m - 1));
        if (llr_scale > 0.0F) {
            receiver_equalise(receiver, frame, m);
            medium->kernels->information(frame->output, frame_bits(frame, m), llr_scale,
                                         medium->frame_length, information);
        }
        for (size_t b = 0; b < BLOCKS_PER_FRAME; b++)
            rates[b * medium->layers + m] = information[b] / (double)medium->counted_length;
    }
    return STATUS_OK;
}
