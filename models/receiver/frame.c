#include "models/receiver/frame.h"

#include "models/receiver/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Frame *frame_create(const Medium *medium) {
    Frame *self = malloc(sizeof *self);
    if (self == NULL)
        return NULL;
    *self = (Frame){.medium = medium,
                    .bits = calloc(medium->layers * medium->words_per_layer, sizeof(uint32_t)),
                    .noise_bits = calloc(medium->frame_length, sizeof(uint32_t)),
                    .residual = medium_new_signal(medium),
                    .output = medium_new_signal(medium),
                    .samples = medium_new_signal(medium),
                    .spectrum = medium_new_signal(medium)};
    const bool fades = medium->link.fading.kind != FADING_OFF;
    self->tracker = fades ? tracker_create(medium) : NULL;
    if ((fades && !self->tracker) || !self->bits || !self->noise_bits || !self->residual ||
        !self->output || !self->samples || !self->spectrum) {
        frame_destroy(self);
        return NULL;
    }
    return self;
}

void frame_destroy(Frame *frame) {
    if (frame == NULL)
        return;
    tracker_destroy(frame->tracker);
    free(frame->bits);
    free(frame->noise_bits);
    free(frame->residual);
    free(frame->output);
    free(frame->samples);
    free(frame->spectrum);
    free(frame);
}

const uint32_t *frame_bits(const Frame *frame, size_t layer) {
    return frame->bits + layer * frame->medium->words_per_layer;
}

void frame_draw(Frame *frame, uint64_t seed, uint64_t index) {
    const Medium *medium = frame->medium;
    const size_t length = medium->frame_length;
    Random random = random_start(seed, index);

    /* w(k) */
    random_fill_words(&random, frame->noise_bits, length);
    medium->kernels->gaussian(frame->noise_bits, (float)sqrt(medium->link.noise_variance), length,
                              frame->tracker != NULL ? frame->residual : frame->samples);
    if (frame->tracker != NULL)
        tracker_draw_gains(frame->tracker, &random, frame->noise_bits);
    else
        medium_to_frequency(medium, frame->samples, frame->residual);

    random_fill_words(&random, frame->bits, medium->layers * medium->words_per_layer);
}

void frame_send(Frame *frame) {
    const Medium *medium = frame->medium;
    const size_t length = medium->frame_length;

    /* x(k), the sum of the layers. For the ISI channel it is negated, as that kernel subtracts. */
    const float sign = frame->tracker != NULL ? 1.0F : -1.0F;
    memset(frame->samples, 0, length * sizeof(float));
    for (size_t m = 0; m < medium->layers; m++)
        medium->kernels->add_symbols(frame_bits(frame, m), sign * medium->amplitudes[m], length,
                                     frame->samples);
    if (frame->tracker != NULL) {
        tracker_send(frame->tracker, frame->samples, frame->residual);
        return;
    }

    /* y = h * x + w */
    medium_to_frequency(medium, frame->samples, frame->spectrum);
    medium->kernels->subtract_product(medium->channel_response, frame->spectrum, length,
                                      frame->residual);
}

void frame_transmit(Frame *frame, uint64_t seed, uint64_t index) {
    frame_draw(frame, seed, index);
    frame_send(frame);
}

const float *frame_residual_samples(Frame *frame) {
    const Medium *medium = frame->medium;
    const float scale = 1.0F / (float)medium->block_length;
    medium_to_time(medium, frame->residual, frame->samples);
    for (size_t i = 0; i < medium->frame_length; i++)
        frame->samples[i] *= scale;
    return frame->samples;
}
