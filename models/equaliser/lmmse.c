#include "models/equaliser/lmmse.h"

#include "models/vector/planes.h"

#include <stdlib.h>
#include <string.h>

/* Interference this far below the noise changes no digit of the filter. */
static const double NEGLIGIBLE_INTERFERENCE = 1e-30;

static size_t band_of(const Link *link) {
    const size_t taps = link->channel->length;
    return taps < link->filter_length ? taps : link->filter_length;
}

Status lmmse_create(const Link *link, Lmmse **lmmse) {
    *lmmse = NULL;
    if (!link_is_valid(link))
        return STATUS_INVALID;
    Lmmse *self = calloc(1, sizeof *self);
    if (self == NULL)
        return STATUS_NO_MEMORY;
    const size_t memory = link->channel->length - 1;
    self->link = *link;
    self->response_length = link->filter_length + memory;
    self->cursor = link->filter_length / 2 + memory - link->delay;
    const size_t planes = link->channel->planes;
    self->filter = calloc(planes * link->filter_length, sizeof(double));
    self->response = calloc(planes * self->response_length, sizeof(double));
    self->covariance = calloc(planes * band_of(link), sizeof(double));
    self->solver = toeplitz_create(link->filter_length, band_of(link), planes);
    if (!self->filter || !self->response || !self->covariance || !self->solver) {
        lmmse_destroy(self);
        return STATUS_NO_MEMORY;
    }
    *lmmse = self;
    return STATUS_OK;
}

void lmmse_destroy(Lmmse *lmmse) {
    if (lmmse == NULL)
        return;
    free(lmmse->filter);
    free(lmmse->response);
    free(lmmse->covariance);
    toeplitz_destroy(lmmse->solver);
    free(lmmse);
}

/* h_k: what the symbol x(k) puts into the filter's window. */
static void load_symbol_column(const Link *link, const double *taps, double *column) {
    const size_t half = link->filter_length / 2;
    for (size_t i = 0; i < link->filter_length; i++) {
        const size_t shifted = link->delay + i;
        const bool inside = shifted >= half && shifted - half < link->channel->length;
        column[i] = inside ? taps[shifted - half] : 0.0;
    }
}

static void measure_response(Lmmse *self) {
    const Channel *channel = self->link.channel;
    const size_t length = self->link.filter_length;
    const size_t entries = channel->planes * self->response_length;
    const double *filter = self->filter;
    memset(self->response, 0, entries * sizeof(double));
    for (size_t lag = 0; lag < channel->length; lag++) {
        double *response = self->response + (channel->length - 1 - lag);
        plane_add(response, channel->taps[lag], filter, length);
        if (channel->planes == 2) {
            const double imaginary = channel->taps[channel->length + lag];
            plane_add(response, imaginary, filter + length, length);
            plane_add(response + self->response_length, imaginary, filter, length);
            plane_add(response + self->response_length, -channel->taps[lag], filter + length,
                      length);
        }
    }
    const double *after = self->response + self->cursor + 1;
    self->gain = self->response[self->cursor];
    self->isi_energy = plane_dot(self->response, self->response, self->cursor) +
                       plane_dot(after, after, entries - self->cursor - 1);
    self->output_noise =
        self->link.noise_variance * plane_dot(filter, filter, channel->planes * length);
}

Status lmmse_design(Lmmse *lmmse, double undecoded_power) {
    const Link *link = &lmmse->link;
    if (!(undecoded_power >= 0.0))
        return STATUS_INVALID;
    if (undecoded_power < NEGLIGIBLE_INTERFERENCE * link->noise_variance)
        undecoded_power = 0.0;

    const Channel *channel = link->channel;
    for (size_t plane = 0; plane < channel->planes; plane++) {
        for (size_t lag = 0; lag < band_of(link); lag++)
            lmmse->covariance[plane * band_of(link) + lag] =
                undecoded_power * channel->autocorrelation[plane * channel->length + lag];
        load_symbol_column(link, channel->taps + plane * channel->length,
                           lmmse->filter + plane * link->filter_length);
    }
    lmmse->covariance[0] += link->noise_variance;
    const Status status = toeplitz_solve(lmmse->solver, lmmse->covariance, lmmse->filter);
    if (status == STATUS_OK)
        measure_response(lmmse);
    return status;
}

double lmmse_disturbance(const Lmmse *lmmse, double power, double later_power) {
    const double own_isi = power * lmmse->isi_energy;
    const double later_layers = later_power * (lmmse->isi_energy + lmmse->gain * lmmse->gain);
    return own_isi + later_layers + lmmse->output_noise;
}

double lmmse_sinr(const Lmmse *lmmse, double power, double later_power) {
    if (lmmse->gain <= 0.0)
        return 0.0;
    return power * (lmmse->gain * lmmse->gain / lmmse_disturbance(lmmse, power, later_power));
}
