/* The unbiased MMSE decision-feedback equaliser. Its forward filter sees y(k+s) .. y(k+s+L-1), in
 * which only x(k) and later symbols are unknown: u = R^-1 h, with R their covariance and the
 * noise's. The feedback takes off what the earlier symbols put through u.
 *
 * The estimates are those with the sent symbols fed back. A wrong decision adds its error to the
 * next ones, which gives what real decisions see. */
#include "models/rivals/serial.h"

#include <complex.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The factorisation takes length times band squared, and cannot be interrupted. */
enum { WIDE_BAND = 128, LONGEST_ON_WIDE_BAND = 513 };

typedef struct {
    const Taps *taps;
    size_t length, start;
    double *filter; /* real and imaginary parts in turn, if the taps have both */
    double gain;    /* h^H u */
} Forward;

static double complex tap(const Taps *taps, size_t index) {
    return index < taps->length
               ? taps->values[index] + taps->values[taps->length + index] * (double complex)I
               : 0.0;
}

static double complex filter_tap(const Forward *forward, size_t i) {
    return forward->taps->planes == 1
               ? forward->filter[i]
               : forward->filter[2 * i] + forward->filter[2 * i + 1] * (double complex)I;
}

/* GSL's band holds column j from the diagonal down in its row j. A complex entry is a block of four
 * real ones. */
static void fill_band(const Forward *forward, double noise_variance, gsl_matrix *band) {
    const Taps *taps = forward->taps;
    for (size_t lag = 0; lag < band->size2 / taps->planes; lag++) {
        double complex entry = lag == 0 ? noise_variance : 0.0;
        for (size_t i = 0; i < forward->start; i++)
            entry += tap(taps, i + lag) * conj(tap(taps, i));
        for (size_t j = 0; j + lag < forward->length; j++) {
            entry += tap(taps, forward->start + j + lag) * conj(tap(taps, forward->start + j));
            gsl_matrix_set(band, taps->planes * j, taps->planes * lag, creal(entry));
            if (taps->planes == 1)
                continue;
            gsl_matrix_set(band, 2 * j + 1, 2 * lag, creal(entry));
            gsl_matrix_set(band, 2 * j, 2 * lag + 1, cimag(entry));
            if (lag > 0)
                gsl_matrix_set(band, 2 * j + 1, 2 * lag - 1, -cimag(entry));
        }
    }
}

static Status solve(Forward *forward, double noise_variance) {
    const Taps *taps = forward->taps;
    const size_t size = taps->planes * forward->length;
    gsl_matrix *band = gsl_matrix_calloc(
        size, taps->planes * (taps->length < forward->length ? taps->length : forward->length));
    if (band == NULL)
        return STATUS_NO_MEMORY;
    fill_band(forward, noise_variance, band);
    for (size_t i = 0; i < size; i++) {
        const double complex value = tap(taps, forward->start + i / taps->planes);
        forward->filter[i] = i % taps->planes == 0 ? creal(value) : cimag(value);
    }
    gsl_vector_view filter = gsl_vector_view_array(forward->filter, size);
    const bool good = gsl_linalg_cholesky_band_decomp(band) == GSL_SUCCESS &&
                      gsl_linalg_cholesky_band_svx(band, &filter.vector) == GSL_SUCCESS;
    gsl_matrix_free(band);
    forward->gain = 0.0;
    for (size_t i = 0; i < forward->length; i++)
        forward->gain += creal(conj(filter_tap(forward, i)) * tap(taps, forward->start + i));
    return good && forward->gain > 0.0 && forward->gain < 1.0 ? STATUS_OK : STATUS_NUMERIC;
}

/* A filter that cannot see all of a symbol tries the peak near its start, middle and end. */
static Status place_filter(Forward *forward, double noise_variance) {
    const Taps *taps = forward->taps;
    const size_t peak = taps_peak_index(taps->values, taps->values + taps->length, taps->length);
    size_t best = 0;
    double most = 0.0;
    for (size_t tenths = 1; tenths < 10 && forward->length < 2 * taps->length; tenths += 4) {
        const size_t lead = forward->length * tenths / 10;
        forward->start = peak > lead ? peak - lead : 0;
        if (solve(forward, noise_variance) == STATUS_OK && forward->gain > most) {
            most = forward->gain;
            best = forward->start;
        }
    }
    forward->start = best;
    return solve(forward, noise_variance);
}

static void put(float *signal, size_t index, double complex value) {
    signal[2 * index] = (float)creal(value);
    signal[2 * index + 1] = (float)cimag(value);
}

static Status lay_out(const Forward *forward, Modem *modem) {
    const size_t block = modem->span.block_length;
    float *ahead = signal_new(2 * block);
    float *behind = signal_new(2 * block);
    modem->feedback_length = forward->taps->length - 1 - forward->start;
    modem->feedback = signal_new(2 * modem->feedback_length + 2);
    modem->feedback_spectrum = signal_new(2 * block);
    for (size_t i = 0; ahead != NULL && i < forward->length; i++)
        put(ahead, (block - forward->start - i) % block,
            conj(filter_tap(forward, i)) / (forward->gain * (double)block));
    for (size_t lag = 1; behind != NULL && modem->feedback != NULL && lag <= modem->feedback_length;
         lag++) {
        double complex weight = 0.0;
        for (size_t i = 0; i < forward->length; i++)
            weight += conj(filter_tap(forward, i)) * tap(forward->taps, forward->start + i + lag) /
                      forward->gain;
        put(modem->feedback, lag - 1, weight);
        put(behind, lag, weight / (double)block);
    }
    const Status first = serial_transform(modem, ahead, modem->filter);
    const Status second = serial_transform(modem, behind, modem->feedback_spectrum);
    return first == STATUS_OK && modem->feedback != NULL ? second : STATUS_NO_MEMORY;
}

static Status design(const RivalRequest *request, Modem *modem) {
    const Channel *channel = request->window.channel;
    const size_t wanted = request->window.length;
    Forward forward = {channel->taps,
                       channel->taps->length > WIDE_BAND && wanted > LONGEST_ON_WIDE_BAND
                           ? LONGEST_ON_WIDE_BAND
                           : wanted,
                       0, calloc(2 * wanted, sizeof(double)), 0.0};
    Status status =
        forward.filter != NULL ? place_filter(&forward, channel->noise_variance) : STATUS_NO_MEMORY;
    if (status == STATUS_OK)
        status = serial_prepare(request, forward.gain / (1.0 - forward.gain), modem);
    if (status == STATUS_OK)
        status = lay_out(&forward, modem);
    modem->operations =
        serial_tap_cost(channel) * (double)(forward.length + modem->feedback_length);
    free(forward.filter);
    return status;
}

/* Each block starts from the right symbols, as a packet would after its preamble. */
static void decide(const Modem *modem, const float *sent, float *seen) {
    const size_t length = modem->span.block_length;
    const float unit = (float)ask_unit(modem->bits);
    for (size_t k = 0; k < length; k++) {
        const float real = sent[2 * k] - ask_slice(modem->bits, seen[2 * k]);
        const float imaginary = sent[2 * k + 1] - ask_slice(modem->bits, seen[2 * k + 1]);
        const float *weight = modem->feedback;
        for (size_t next = k + 1; fabsf(real) + fabsf(imaginary) > unit && next < length &&
                                  next <= k + modem->feedback_length;
             next++, weight += 2) {
            seen[2 * next] += weight[0] * real - weight[1] * imaginary;
            seen[2 * next + 1] += weight[0] * imaginary + weight[1] * real;
        }
    }
}

static void receive(Station *station) {
    const Modem *modem = station->modem;
    const size_t floats = span_floats(modem->span);
    float *seen = station->scratch[0];
    serial_receive_linear(station);
    serial_filter(station, modem->feedback_spectrum, station->symbols, seen);
    kernels_get(0)->add_scaled(seen, -1.0F, floats, station->estimates);
    station->decided_from = memcpy(seen, station->estimates, floats * sizeof(float));
    for (size_t at = 0; at < floats; at += 2 * modem->span.block_length)
        decide(modem, station->symbols + at, seen + at);
}

const Rival DECISION_FEEDBACK = {design, NULL, receive, NULL};
