#include "models/receiver/medium.h"

#include "models/units.h"

#include <stdlib.h>
#include <string.h>

/* Shorter transforms are no faster per symbol, and this one's signals fit the first-level cache. */
enum { MIN_BLOCK_LENGTH = 1024 };

/* Such a layer is 240 dB below the lowest noise; its samples would be denormal. */
static const double NEGLIGIBLE_POWER = 1e-30;

static size_t block_length_of(const Link *link) {
    if (link->fading.kind != FADING_OFF)
        return fading_block_length(&link->fading);
    const size_t length = next_power_of_two(link->filter_length + link->channel->length);
    return length > MIN_BLOCK_LENGTH ? length : MIN_BLOCK_LENGTH;
}

size_t medium_counted_length(const Link *link) {
    return block_length_of(link) - 2 * fading_guard(&link->fading);
}

float *medium_new_signal(const Medium *medium) {
    /* A whole cache line, which is more than FFTW asks for, keeps 512-bit loads unsplit. */
    float *signal = aligned_alloc(64, medium->frame_length * sizeof *signal);
    if (signal != NULL)
        memset(signal, 0, medium->frame_length * sizeof *signal);
    return signal;
}

void medium_to_frequency(const Medium *medium, float *samples, float *spectrum) {
    fftwf_execute_dft(medium->forward, (fftwf_complex *)samples, (fftwf_complex *)spectrum);
}

void medium_to_time(const Medium *medium, float *spectrum, float *samples) {
    fftwf_execute_dft(medium->inverse, (fftwf_complex *)spectrum, (fftwf_complex *)samples);
}

/* FFTW_ESTIMATE plans at once, and rounds the same way in every run. */
static Status prepare_channel(Medium *self, float *impulse) {
    const Channel *channel = self->link.channel;
    if (self->link.fading.kind != FADING_OFF)
        return STATUS_OK;
    fftwf_complex *in = (fftwf_complex *)impulse;
    fftwf_complex *out = (fftwf_complex *)self->channel_response;
    const int length = (int)self->block_length;
    self->forward = fftwf_plan_dft_1d(length, in, out, FFTW_FORWARD, FFTW_ESTIMATE);
    self->inverse = fftwf_plan_dft_1d(length, in, out, FFTW_BACKWARD, FFTW_ESTIMATE);
    if (self->forward == NULL || self->inverse == NULL)
        return STATUS_NO_MEMORY;
    for (size_t i = 0; i < 2 * channel->length; i++)
        impulse[2 * (i % channel->length) + i / channel->length] = (float)channel->taps[i];
    medium_to_frequency(self, impulse, self->channel_response);
    return STATUS_OK;
}

Status medium_create(const Link *link, const double *powers, size_t layers, Medium **medium) {
    *medium = NULL;
    if (!link_is_valid(link) || powers == NULL || layers == 0)
        return STATUS_INVALID;
    Medium *self = calloc(1, sizeof *self);
    if (self == NULL)
        return STATUS_NO_MEMORY;
    self->link = *link;
    self->layers = layers;
    self->block_length = block_length_of(link);
    self->counted_length = medium_counted_length(link);
    self->frame_length = BLOCKS_PER_FRAME * self->block_length;
    self->words_per_layer = self->frame_length / 32;
    self->kernels = kernels_get(0);
    self->powers = calloc(layers, sizeof *self->powers);
    self->amplitudes = calloc(layers, sizeof *self->amplitudes);
    self->channel_response = medium_new_signal(self);

    float *impulse = medium_new_signal(self);
    const bool allocated = self->powers && self->amplitudes && self->channel_response && impulse;
    const Status status = allocated ? prepare_channel(self, impulse) : STATUS_NO_MEMORY;
    free(impulse);
    if (status != STATUS_OK) {
        medium_destroy(self);
        return status;
    }
    for (size_t m = 0; m < layers; m++) {
        self->powers[m] = powers[m];
        self->amplitudes[m] = powers[m] < NEGLIGIBLE_POWER ? 0.0F : (float)sqrt(powers[m]);
    }
    *medium = self;
    return STATUS_OK;
}

void medium_destroy(Medium *medium) {
    if (medium == NULL)
        return;
    if (medium->forward != NULL)
        fftwf_destroy_plan(medium->forward);
    if (medium->inverse != NULL)
        fftwf_destroy_plan(medium->inverse);
    free(medium->channel_response);
    free(medium->amplitudes);
    free(medium->powers);
    free(medium);
}
