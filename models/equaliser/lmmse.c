#include "models/equaliser/lmmse.h"

#include "models/dsp/units.h"
#include "models/dsp/vector_doubles.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Interference this far below the noise changes no digit of the filter. */
static const double NEGLIGIBLE_INTERFERENCE = 1e-30;

double undecoded_power(const double *powers, size_t layers, size_t first) {
    double sum = 0.0;
    for (size_t m = layers; m-- > first;) /* from the last, which is usually the smallest */
        sum += powers[m];
    return sum;
}

static size_t band_of(const FilterSpec *spec) {
    const size_t taps = spec->channel->taps->length;
    return taps < spec->length ? taps : spec->length;
}

/* So many entries of the response are summed at a time. */
enum { RESPONSE_BLOCK = 4 * LANES };

Status lmmse_create(const FilterSpec *spec, Lmmse **lmmse) {
    *lmmse = NULL;
    if (spec->length % 2 == 0 || spec->delay >= spec->channel->taps->length)
        return STATUS_INVALID;
    Lmmse *self = calloc(1, sizeof *self);
    if (self == NULL)
        return STATUS_NO_MEMORY;
    const size_t memory = spec->channel->taps->length - 1;
    self->spec = *spec;
    self->gain_bound = taps_gain_bound(spec->channel->taps);
    self->response_length = spec->length + memory;
    self->cursor = spec->length / 2 + memory - spec->delay;
    const size_t planes = spec->channel->taps->planes;
    self->filter = calloc(planes * spec->length, sizeof(double));
    self->response = calloc(planes * self->response_length, sizeof(double));
    self->isi = malloc(whole_lanes(planes * self->response_length) * sizeof(double));
    self->covariance = calloc(planes * band_of(spec), sizeof(double));
    self->solver = toeplitz_create(spec->length, band_of(spec), planes);
    self->scratch =
        malloc(4 * (next_power_of_two(self->response_length) + RESPONSE_BLOCK) * sizeof(double));
    if (!self->filter || !self->response || !self->isi || !self->covariance || !self->solver ||
        !self->scratch) {
        lmmse_destroy(self);
        return STATUS_NO_MEMORY;
    }
    *lmmse = self;
    return STATUS_OK;
}

void lmmse_destroy(Lmmse *lmmse) {
    if (lmmse == NULL)
        return;
    for (size_t i = 0; i < LMMSE_PIECES; i++)
        if (lmmse->pieces[i] != NULL)
            cache_release(lmmse->spec.channel->cache, lmmse->pieces[i]);
    free(lmmse->filter);
    free(lmmse->response);
    free(lmmse->covariance);
    free(lmmse->isi);
    free(lmmse->scratch);
    toeplitz_destroy(lmmse->solver);
    free(lmmse);
}

/* h_k: what the symbol x(k) puts into the filter's window. */
static void load_symbol_column(const FilterSpec *spec, const double *taps, double *column) {
    const size_t half = spec->length / 2;
    for (size_t i = 0; i < spec->length; i++) {
        const size_t shifted = spec->delay + i;
        const bool inside = shifted >= half && shifted - half < spec->channel->taps->length;
        column[i] = inside ? taps[shifted - half] : 0.0;
    }
}

/* sums[i] += sign * the sum over the lags of taps[lag] padded[i + lag] */
INLINE void correlate_block(const double *taps, size_t count, double sign, const double *padded,
                            double sums[RESPONSE_BLOCK]) {
    for (size_t lag = 0; lag < count; lag++) {
        const double tap = sign * taps[lag];
        FOR_LANES (lane) {
            UNROLLED
            for (size_t i = 0; i < RESPONSE_BLOCK; i += LANES)
                sums[i + lane] += tap * padded[lag + i + lane];
        }
    }
}

INLINE Status measure_response_body(Lmmse *self) {
    const Taps *channel = self->spec.channel->taps;
    const size_t length = self->spec.length;
    const size_t entries = channel->planes * self->response_length;
    const double *filter = self->filter;
    const size_t taps = channel->length;
    const size_t stride = self->response_length + taps + RESPONSE_BLOCK;
    memset(self->scratch, 0, channel->planes * stride * sizeof(double));
    for (size_t plane = 0; plane < channel->planes; plane++)
        memcpy(self->scratch + plane * stride + taps - 1, filter + plane * length,
               length * sizeof(double));
    for (size_t plane = 0; plane < channel->planes; plane++)
        for (size_t first = 0; first < self->response_length; first += RESPONSE_BLOCK) {
            const size_t left = self->response_length - first;
            double sums[RESPONSE_BLOCK] = {0.0};
            correlate_block(channel->values + plane * taps, taps, 1.0, self->scratch + first, sums);
            if (channel->planes == 2)
                correlate_block(channel->values + (1 - plane) * taps, taps, plane == 0 ? 1.0 : -1.0,
                                self->scratch + stride + first, sums);
            memcpy(self->response + plane * self->response_length + first, sums,
                   (left < RESPONSE_BLOCK ? left : RESPONSE_BLOCK) * sizeof(double));
        }
    const double *after = self->response + self->cursor + 1;
    self->gain = self->response[self->cursor];
    self->isi_energy = plane_dot(self->response, self->response, self->cursor) +
                       plane_dot(after, after, entries - self->cursor - 1);
    self->output_noise =
        self->spec.channel->noise_variance * plane_dot(filter, filter, channel->planes * length);
    self->piece = NULL;
    return STATUS_OK;
}
VECTORISED(static, Status, measure_response, (Lmmse * self), self)

Status lmmse_design(Lmmse *lmmse, double undecoded_power) {
    const FilterSpec *spec = &lmmse->spec;
    if (!(undecoded_power >= 0.0))
        return STATUS_INVALID;
    if (undecoded_power < NEGLIGIBLE_INTERFERENCE * spec->channel->noise_variance)
        undecoded_power = 0.0;

    const Taps *channel = spec->channel->taps;
    for (size_t plane = 0; plane < channel->planes; plane++) {
        for (size_t lag = 0; lag < band_of(spec); lag++)
            lmmse->covariance[plane * band_of(spec) + lag] =
                undecoded_power * channel->autocorrelation[plane * channel->length + lag];
        load_symbol_column(spec, channel->values + plane * channel->length,
                           lmmse->filter + plane * spec->length);
    }
    lmmse->covariance[0] += spec->channel->noise_variance;
    const Status status = toeplitz_solve(lmmse->solver, lmmse->covariance, lmmse->filter);
    return status == STATUS_OK ? measure_response(lmmse) : status;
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

/* At each frequency the output is (q + E) X + Z, with X the wanted layer, E the ISI and Z the rest.
 * A block's log SINR moves by the mean of 2 Re(conj(X) N) / (q P) - |N|^2 / D, where N = E X + Z
 * has the variance D. That is a quadratic form in X and Z, whose variance follows from its
 * coefficients if both are taken for Gaussian. In white noise it is 2 + 4 / SINR. */
double lmmse_excess_variance(Lmmse *lmmse, double power, double later_power) {
    const Channel *channel = lmmse->spec.channel;
    const size_t size = next_power_of_two(lmmse->response_length);
    const double *filter = lmmse->scratch;
    const double *response = lmmse->scratch + 2 * size;
    planes_to_frequency(lmmse->filter, channel->taps->planes, lmmse->spec.length, 0, size,
                        lmmse->scratch);
    planes_to_frequency(lmmse->response, channel->taps->planes, lmmse->response_length,
                        lmmse->cursor, size, lmmse->scratch + 2 * size);

    /* In units of q, so that D is P / SINR. */
    const double disturbance =
        lmmse_disturbance(lmmse, power, later_power) / (lmmse->gain * lmmse->gain);
    const double sinr = power / disturbance;
    double sum = 0.0;
    for (size_t i = 0; i < 2 * size; i += 2) {
        const double isi[] = {response[i] / lmmse->gain - 1.0, response[i + 1] / lmmse->gain};
        const double isi_power = plane_dot(isi, isi, 2);
        const double rest = (later_power * plane_dot(response + i, response + i, 2) +
                             channel->noise_variance * plane_dot(filter + i, filter + i, 2)) /
                            (lmmse->gain * lmmse->gain * disturbance);
        const double wanted = 2.0 * isi[0] - sinr * isi_power;
        const double cross = rest * (1.0 / sinr - 2.0 * isi[0] + sinr * isi_power);
        sum += wanted * wanted + rest * rest + 2.0 * cross - (1.0 + 2.0 / sinr);
    }
    return fmax(2.0 * sum / (double)size, 0.0);
}

double lmmse_squared_shares(const Lmmse *lmmse, const double *powers, size_t count) {
    const double disturbance =
        lmmse_disturbance(lmmse, powers[0], undecoded_power(powers, count, 1));
    const double later = plane_dot(powers + 1, powers + 1, count - 1);
    double sum = 0.0;
    for (size_t i = 0; i < lmmse->spec.channel->taps->planes * lmmse->response_length; i++) {
        const double share = lmmse->response[i] * lmmse->response[i] / disturbance;
        sum += share * share * (i == lmmse->cursor ? later : later + powers[0] * powers[0]);
    }
    return sum;
}

/* A smaller tap changes no output, but its products would be slow denormal numbers. */
static const double NEGLIGIBLE_TAP = 1e-20;

Status block_filter_open(BlockFilter *filter, const FilterSpec *spec, size_t block_length) {
    *filter = (BlockFilter){.block_length = block_length,
                            .impulse = signal_new(2 * block_length),
                            .spectrum = signal_new(2 * block_length)};
    return filter->impulse && filter->spectrum && dft_open(&filter->dft, block_length)
               ? lmmse_create(spec, &filter->lmmse)
               : STATUS_NO_MEMORY;
}

void block_filter_close(BlockFilter *filter) {
    lmmse_destroy(filter->lmmse);
    dft_close(&filter->dft);
    free(filter->impulse);
    free(filter->spectrum);
}

void block_filter_transform(BlockFilter *filter, double divisor) {
    const Lmmse *lmmse = filter->lmmse;
    const FilterSpec *spec = &lmmse->spec;
    const size_t length = filter->block_length;
    const double scale = 1.0 / (divisor * (double)length); /* with the inverse transform's 1/N */
    for (size_t plane = 0; plane < spec->channel->taps->planes; plane++)
        for (size_t i = 0; i < spec->length; i++) {
            const size_t lag = (2 * length + spec->length / 2 - spec->delay - i) % length;
            const double tap =
                (plane == 0 ? scale : -scale) * lmmse->filter[plane * spec->length + i];
            filter->impulse[2 * lag + plane] =
                lmmse->gain > 0.0 && fabs(tap) >= NEGLIGIBLE_TAP ? (float)tap : 0.0F;
        }
    dft_to_frequency(&filter->dft, filter->impulse, filter->spectrum);
}
