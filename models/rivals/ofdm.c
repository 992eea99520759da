/* OFDM, with a cyclic prefix as long as the channel's memory. The prefix is sent at full power and
 * carries nothing. Each symbol has a block of the passage to itself, so its prefix takes the echoes
 * of what went before. For a real signal the two parts are two real symbols, as in DMT. */
#include "models/rivals/rival.h"
#include "models/units.h"

#include <complex.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_CARRIERS = 16, USUAL_CARRIERS = 64, MOST_CARRIERS = 8192, CARRIERS_PER_PREFIX = 32 };
enum { LOWEST_DB = -12, HIGHEST_DB = 40, MEASURED_DIMENSIONS = 2048 };

static const double DEAD_SINR = 1e-9;

/* For each carrier, in Modem.filter: its amplitude, and the complex factor that undoes all gains.
 */
enum { AMPLITUDE, UNDO_REAL, UNDO_IMAGINARY, SINR, PER_CARRIER };

static size_t usual_carriers(size_t prefix) {
    size_t carriers = USUAL_CARRIERS;
    while (carriers < CARRIERS_PER_PREFIX * prefix && carriers < MOST_CARRIERS)
        carriers *= 2;
    return carriers;
}

/* The receiver's FFT, and a complex factor for each carrier. */
static double operations_of(const Channel *channel, size_t carriers, size_t prefix) {
    return channel->dimensions * (log2((double)carriers) + 2.0) * (double)carriers /
           (double)(carriers + prefix);
}

double ofdm_operations(const Channel *channel, size_t prefix) {
    return operations_of(channel, usual_carriers(prefix), prefix);
}

static void choose_size(const RivalRequest *request, Modem *modem) {
    modem->prefix = request->window.channel->taps->length - 1;
    modem->carriers = usual_carriers(modem->prefix);
    while (request->dimensions > 0 && 2 * (modem->carriers + modem->prefix) > request->dimensions &&
           modem->carriers > FEWEST_CARRIERS)
        modem->carriers /= 2;
    const size_t length = modem->carriers + modem->prefix;
    const size_t symbols =
        (request->dimensions > 0 ? request->dimensions : MEASURED_DIMENSIONS) / (2 * length);
    modem->span =
        (Span){.blocks = symbols > 0 ? symbols : 1, .block_length = (length + 15) / 16 * 16};
    modem->dimensions = 2.0 * (double)(modem->span.blocks * length);
    modem->operations = operations_of(request->window.channel, modem->carriers, modem->prefix);
}

/* By bisection, on the carriers themselves. */
static double water_level(const double complex *gains, size_t count, double noise_variance) {
    double ends[] = {0.0, 2.0 + 4.0 * noise_variance * (double)count};
    for (int step = 0; step < 100; step++) {
        const double level = (ends[0] + ends[1]) / 2.0;
        double power = 0.0;
        for (size_t k = 0; k < count; k++)
            power += fmax(level - noise_variance / creal(gains[k] * conj(gains[k])), 0.0);
        ends[power > (double)count] = level;
    }
    return ends[0];
}

static Status load_carriers(const Channel *channel, Modem *modem) {
    const size_t count = modem->carriers;
    const Taps *taps = channel->taps;
    double complex *gains = calloc(count, sizeof *gains);
    for (size_t k = 0; gains != NULL && k < count; k++) {
        const double complex turn =
            cexp(-2.0 * M_PI * (double)k / (double)count * (double complex)I);
        for (size_t i = taps->length; i-- > 0;)
            gains[k] = gains[k] * turn + taps->values[i] +
                       taps->values[taps->length + i] * (double complex)I;
    }
    if (gains == NULL)
        return STATUS_NO_MEMORY;
    const double level = channel->pours ? water_level(gains, count, channel->noise_variance) : 0.0;
    for (size_t k = 0; k < count; k++) {
        float *carrier = modem->filter + PER_CARRIER * k;
        const double strength = creal(gains[k] * conj(gains[k])) / channel->noise_variance;
        const double power = channel->pours ? fmax(level - 1.0 / strength, 0.0) : 1.0;
        const double complex undo =
            power * strength > DEAD_SINR ? 1.0 / (gains[k] * sqrt(power * (double)count)) : 0.0;
        carrier[AMPLITUDE] = (float)sqrt(power / (double)count);
        carrier[UNDO_REAL] = (float)creal(undo);
        carrier[UNDO_IMAGINARY] = (float)cimag(undo);
        carrier[SINR] = (float)(power * strength);
    }
    free(gains);
    return STATUS_OK;
}

/* The best order changes slowly with the SINR, so it is found once for each dB. */
static unsigned bits_for(const RivalRequest *request, double sinr, unsigned *known) {
    if (!(sinr > DEAD_SINR) || request->bits > 0)
        return sinr > DEAD_SINR ? request->bits : 0;
    const long decibels = lround(fmin(fmax(to_db(sinr), LOWEST_DB), HIGHEST_DB));
    if (known[decibels - LOWEST_DB] == 0)
        known[decibels - LOWEST_DB] = ask_best_bits(from_db((double)decibels), request->is_coded);
    return known[decibels - LOWEST_DB];
}

static Status design(const RivalRequest *request, Modem *modem) {
    choose_size(request, modem);
    const size_t floats = span_floats(modem->span);
    modem->filter = signal_new(PER_CARRIER * modem->carriers);
    modem->variances = signal_new(floats);
    modem->places = calloc(floats, sizeof(uint32_t));
    const Status status = modem->filter && modem->variances && modem->places
                              ? load_carriers(request->window.channel, modem)
                              : STATUS_NO_MEMORY;
    unsigned known[HIGHEST_DB - LOWEST_DB + 1] = {0};
    size_t slot = 0;
    modem->bits = 1;
    for (unsigned bits = 1; bits <= MOST_ASK_BITS && status == STATUS_OK; bits++) {
        const size_t first = slot;
        for (size_t k = 0; k < modem->carriers; k++) {
            const float sinr = modem->filter[PER_CARRIER * k + SINR];
            const size_t count =
                bits_for(request, (double)sinr, known) == bits ? 2 * modem->span.blocks : 0;
            for (size_t i = 0; i < count; i++, slot++) {
                modem->places[slot] = (uint32_t)(2 * (i / 2 * modem->carriers + k) + i % 2);
                modem->variances[slot] = 1.0F / sinr;
            }
        }
        modem->groups[bits - 1] = (SlotGroup){first, slot - first};
        modem->bits = slot > first ? bits : modem->bits;
    }
    return status;
}

static size_t slot_count(const Modem *modem) {
    return modem->groups[MOST_ASK_BITS - 1].first + modem->groups[MOST_ASK_BITS - 1].count;
}

static void send(Station *station) {
    const Modem *modem = station->modem;
    const size_t count = modem->carriers;
    float *spectra = memset(station->scratch[0], 0, 2 * count * modem->span.blocks * sizeof(float));
    for (size_t slot = 0; slot < slot_count(modem); slot++)
        spectra[modem->places[slot]] =
            station->symbols[slot] *
            modem->filter[PER_CARRIER * (modem->places[slot] / 2 & (count - 1)) + AMPLITUDE];
    for (size_t block = 0; block < modem->span.blocks; block++) {
        float *signal = station->signal + 2 * block * modem->span.block_length;
        dft_to_time(&station->dft, spectra + 2 * block * count, station->scratch[1]);
        for (size_t i = 0; i < 2 * modem->span.block_length; i++)
            signal[i] = station->scratch[1][(i - 2 * modem->prefix) & (2 * count - 1)];
    }
}

static void receive(Station *station) {
    const Modem *modem = station->modem;
    const size_t count = modem->carriers;
    float *spectra = station->scratch[0];
    for (size_t block = 0; block < modem->span.blocks; block++) {
        const float *symbol =
            station->passage.received + 2 * (block * modem->span.block_length + modem->prefix);
        dft_to_frequency(&station->dft,
                         memcpy(station->scratch[1], symbol, 2 * count * sizeof(float)),
                         spectra + 2 * block * count);
    }
    for (size_t slot = 0; slot < slot_count(modem); slot++) {
        const size_t place = modem->places[slot];
        const float *carrier = modem->filter + PER_CARRIER * (place / 2 & (count - 1));
        station->estimates[slot] = spectra[place] * carrier[UNDO_REAL] +
                                   spectra[place ^ 1] * (place % 2 == 0 ? -carrier[UNDO_IMAGINARY]
                                                                        : carrier[UNDO_IMAGINARY]);
    }
}

const Rival OFDM = {design, send, receive, NULL};
