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
    if (!self->bits || !self->noise_bits || !self->residual || !self->output || !self->samples ||
        !self->spectrum) {
        frame_destroy(self);
        return NULL;
    }
    return self;
}

void frame_destroy(Frame *frame) {
    if (frame == NULL)
        return;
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
                              frame->samples);
    medium_to_frequency(medium, frame->samples, frame->residual);

    random_fill_words(&random, frame->bits, medium->layers * medium->words_per_layer);
}

void frame_send(Frame *frame) {
    const Medium *medium = frame->medium;
    const size_t length = medium->frame_length;

    /* x(k), the sum of the layers. It is built negated because the kernel below subtracts. */
    memset(frame->samples, 0, length * sizeof(float));
    for (size_t m = 0; m < medium->layers; m++)
        medium->kernels->add_symbols(frame_bits(frame, m), -medium->amplitudes[m], length,
                                     frame->samples);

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
