#include "models/baselines/ofdm_plan.h"

#include "models/dsp/magnitude.h"

#include <complex.h>
#include <gsl/gsl_fft_complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A tap that lies e samples outside the prefix puts e samples of another symbol into the window of
 * N, and e of the wanted symbol go missing. It keeps the share 1 - e/N of its gain. With n(l) =
 * min(e, N) for tap l, the rest gives the carrier at frequency f the interference
 *
 *     2/N sum over l, m on the same side of h(l) h*(m) min(n(l), n(m)) e^(-j 2 pi f (l - m))
 *         - |sum over l of h(l) n(l)/N e^(-j 2 pi f l)|^2
 *
 * for a flat input of unit power: half of the first term is intersymbol interference, and the rest
 * intercarrier interference.
 *
 * Noise that is not white needs no whitening filter, which would only lengthen the channel. Each
 * carrier has the noise of its own frequency, and what leaks in from the others. */

enum {
    SMALLEST_SIZE = 64,
    LARGEST_SIZE = 65536,
    FEWEST_FREQUENCIES = 256,
    MOST_FREQUENCIES = 4096
};

/* A smaller FFT is preferred as long as it keeps this share of the most rate. */
static const double NEARLY_ALL = 0.998;
static const double DEAD_SINR = 1e-9;

/* A carrier gets the bits that log2(1 + g SINR) / 2 rounds up to. With ideal codes this g leaves
 * next to nothing to gain. With a real code the best g is found among so many steps of 1 dB. */
static const double IDEAL_LOADING = 16.0;
static const double LOWEST_LOADING_DB = -5.0, USUAL_LOADING_DB = 2.0;
enum { LOADINGS = 14 };

/* Rates are interpolated in a table over the SINR, whose entries are computed when they are needed.
 */
enum { LOWEST_DB = -60, HIGHEST_DB = 80, STEPS_PER_DB = 2 };
enum { TABLE_SIZE = (HIGHEST_DB - LOWEST_DB) * STEPS_PER_DB + 1 };

typedef struct {
    const BaselineRequest *request;
    const Taps *taps;
    BitRates table[MOST_ASK_BITS][TABLE_SIZE];
    bool is_known[MOST_ASK_BITS][TABLE_SIZE];
    double *weighted;        /* h(l) n(l), in two planes */
    double complex *spectra; /* three of LARGEST_SIZE */
    NoiseDensity *densities; /* as many, unless the noise is white */
    Status status;
} Planner;

size_t fft_size_at_least(size_t least) {
    for (size_t size = least + least % 2;; size += 2) {
        size_t rest = size;
        for (size_t factor = 2; factor <= 5; factor++)
            while (rest > 1 && rest % factor == 0)
                rest /= factor;
        if (rest == 1)
            return size;
    }
}

static BitRates rates_at(Planner *planner, unsigned bits, double sinr) {
    const double place =
        fmin(fmax(to_db(sinr) - LOWEST_DB, 0.0) * STEPS_PER_DB, TABLE_SIZE - 1.001);
    BitRates rates = {0.0, 0.0};
    for (size_t i = (size_t)place; i <= (size_t)place + 1; i++) {
        BitRates *entry = &planner->table[bits - 1][i];
        const AskChannel there = {from_db((double)i / STEPS_PER_DB + LOWEST_DB), false};
        if (!planner->is_known[bits - 1][i])
            *entry = planner->request->code != NULL ? ask_bit_rates(bits, there)
                                                    : (BitRates){ask_rate(bits, there), 0.0};
        planner->is_known[bits - 1][i] = true;
        rates.sum += (1.0 - fabs(place - (double)i)) * entry->sum;
        rates.sum_of_squares += (1.0 - fabs(place - (double)i)) * entry->sum_of_squares;
    }
    return rates;
}

/* Gives each carrier its bits. Returns their sum, and in *total the sums of their rates. */
static size_t load_bits(Planner *planner, double loading, Carrier *carriers, size_t count,
                        BitRates *total) {
    size_t bits = 0;
    *total = (BitRates){0.0, 0.0};
    for (Carrier *carrier = carriers; carrier < carriers + count; carrier++) {
        carrier->bits =
            !(carrier->sinr > DEAD_SINR) ? 0
            : planner->request->bits > 0
                ? planner->request->bits
                : (unsigned)fmin(ceil(shannon_rate(loading * carrier->sinr)), MOST_ASK_BITS);
        if (carrier->bits == 0)
            continue;
        const BitRates rates = rates_at(planner, carrier->bits, carrier->sinr);
        *total = (BitRates){total->sum + rates.sum, total->sum_of_squares + rates.sum_of_squares};
        bits += carrier->bits;
    }
    return bits;
}

/* The window that leaves the least energy outside, each tap weighted by how far outside it is. */
static size_t best_offset(const Taps *taps, size_t prefix) {
    double late = 0.0;
    for (size_t l = prefix + 1; l < taps->length; l++)
        late += taps_power(taps, l);
    size_t offset = 0;
    double early = taps_power(taps, 0);
    while (offset + prefix + 1 < taps->length && early < late) {
        late -= taps_power(taps, offset + prefix + 1);
        early += taps_power(taps, ++offset);
    }
    return offset;
}

static double samples_outside(const OfdmPlan *plan, size_t tap) {
    const double after = (double)tap - (double)plan->offset;
    return fmin(fmax(fmax(-after, after - (double)plan->prefix), 0.0), (double)plan->size);
}

/* The sum over i < count of later[i] conj(earlier[i]), for arrays of two planes. */
static double complex correlate(const Taps *taps, const double *later, const double *earlier,
                                size_t count) {
    const size_t plane = taps->length;
    return taps->planes == 1 ? plane_dot(later, earlier, count)
                             : plane_dot(later, earlier, count) +
                                   plane_dot(later + plane, earlier + plane, count) +
                                   (plane_dot(later + plane, earlier, count) -
                                    plane_dot(later, earlier + plane, count)) *
                                       (double complex)I;
}

static void transform(Planner *planner, size_t count) {
    gsl_fft_complex_wavetable *table = gsl_fft_complex_wavetable_alloc(count);
    gsl_fft_complex_workspace *scratch = gsl_fft_complex_workspace_alloc(count);
    planner->status = table != NULL && scratch != NULL ? planner->status : STATUS_NO_MEMORY;
    for (size_t i = 0; i < 3 && planner->status == STATUS_OK; i++)
        gsl_fft_complex_forward((double *)(planner->spectra + i * count), 1, count, table, scratch);
    gsl_fft_complex_wavetable_free(table);
    gsl_fft_complex_workspace_free(scratch);
}

/* Water-filling on the carriers themselves, by bisection. Returns the highest power. */
static double fill_water(Carrier *carriers, size_t count) {
    double most_noise = 0.0;
    for (size_t k = 0; k < count; k++)
        most_noise = fmax(most_noise, carriers[k].noise);
    double ends[] = {0.0, 2.0 + 4.0 * most_noise * (double)count};
    double highest = 0.0;
    for (int step = 0; step < 60; step++) {
        const double level = (ends[0] + ends[1]) / 2.0;
        double sum = 0.0;
        highest = 0.0;
        for (size_t k = 0; k < count; k++) {
            const double depth = level - carriers[k].noise / squared_magnitude(carriers[k].gain);
            sum += carriers[k].power = depth > 0.0 ? depth : 0.0;
            highest = depth > highest ? depth : highest;
        }
        ends[sum > (double)count] = level;
    }
    return highest;
}

/* Fills in the gain, power and SINR at `count` evenly spaced frequencies. Under water-filling the
 * interference is bounded by that of a flat input at the highest power. */
static void analyse(Planner *planner, const OfdmPlan *plan, Carrier *carriers, size_t count) {
    const Taps *taps = planner->taps;
    const Channel *channel = planner->request->spec.channel;
    const double size = (double)plan->size;
    double complex *whole = memset(planner->spectra, 0, 3 * count * sizeof *whole);
    double complex *missing = whole + count;
    double complex *correlation = missing + count;
    for (size_t l = 0; l < taps->length; l++) {
        const size_t lag = (l + count - plan->offset % count) % count;
        whole[lag] += taps_at(taps, l);
        missing[lag] += taps_at(taps, l) * samples_outside(plan, l) / size;
        for (size_t i = l; i < 2 * taps->length; i += taps->length)
            planner->weighted[i] = taps->values[i] * samples_outside(plan, l);
    }
    for (size_t lag = 0; lag < plan->offset; lag++)
        correlation[lag % count] +=
            (lag > 0 ? 2.0 : 1.0) *
            correlate(taps, planner->weighted + lag, taps->values, plan->offset - lag);
    for (size_t lag = 0, late = plan->offset + plan->prefix + 1; late + lag < taps->length; lag++)
        correlation[lag % count] +=
            (lag > 0 ? 2.0 : 1.0) * correlate(taps, taps->values + late + lag,
                                              planner->weighted + late, taps->length - late - lag);
    transform(planner, count);

    if (channel->noise != NULL && planner->status == STATUS_OK)
        planner->status = noise_densities(channel->noise, size, count, planner->densities);
    for (size_t k = 0; k < count; k++) {
        const NoiseDensity density =
            channel->noise != NULL ? planner->densities[k] : (NoiseDensity){1.0, 0.0};
        carriers[k] =
            (Carrier){.gain = whole[k] - missing[k],
                      .power = 1.0,
                      .noise = channel->noise_variance * density.colour + density.crosstalk};
    }
    const double highest = channel->waterfilling ? fill_water(carriers, count) : 1.0;
    for (size_t k = 0; k < count; k++) {
        const double interference =
            2.0 * creal(correlation[k]) / size - squared_magnitude(missing[k]);
        carriers[k].sinr = carriers[k].power * squared_magnitude(carriers[k].gain) /
                           (carriers[k].noise + highest * fmax(interference, 0.0));
    }
}

/* The plan with this prefix and at most `size` carriers. With a real code it has to fit a frame. */
static OfdmPlan lay_out(const Planner *planner, size_t size, size_t prefix, Carrier *carriers) {
    const BaselineRequest *request = planner->request;
    OfdmPlan plan = {size, prefix, best_offset(planner->taps, prefix), 1, carriers, {.rate = 0.0}};
    const size_t room = request->code != NULL
                            ? request->code->block / (size_t)request->spec.channel->dimensions
                        : size + prefix > 1024 ? size + prefix
                                               : 1024;
    plan.symbols = request->code != NULL ? (room + size + prefix - 1) / (size + prefix)
                                         : room / (size + prefix);
    if (request->code != NULL) {
        plan.size = room / plan.symbols > prefix + 2 ? room / plan.symbols - prefix : 2;
        while (plan.size > 2 && fft_size_at_least(plan.size) != plan.size)
            plan.size--;
        plan.symbols = room / (plan.size + prefix);
    }
    return plan;
}

/* In bits a real dimension, from a sample of the frequencies. */
static double rate_of(Planner *planner, const OfdmPlan *plan) {
    const Channel *channel = planner->request->spec.channel;
    const size_t length = planner->taps->length + channel_noise_memory(channel);
    const size_t count = (size_t)fmin(
        fmax((double)next_power_of_two(2 * length), FEWEST_FREQUENCIES), MOST_FREQUENCIES);
    BitRates total;
    if (stop_requested(planner->request->stop))
        planner->status = STATUS_CANCELLED;
    if (plan->symbols == 0 || planner->status != STATUS_OK)
        return -1.0;
    analyse(planner, plan, plan->carriers, count);
    load_bits(planner, planner->request->code != NULL ? from_db(USUAL_LOADING_DB) : IDEAL_LOADING,
              plan->carriers, count, &total);
    return total.sum / (double)count * (double)plan->size / (double)(plan->size + plan->prefix);
}

static void try_prefix(Planner *planner, size_t size, size_t prefix, OfdmPlan *best, double *most) {
    const OfdmPlan plan = lay_out(planner, size, prefix, best->carriers);
    const double rate = rate_of(planner, &plan);
    *best = rate > *most ? plan : *best;
    *most = fmax(*most, rate);
}

/* Prefixes are tried a quarter apart, and then ever more closely around the best. */
static double choose_prefix(Planner *planner, size_t size, OfdmPlan *best) {
    const size_t memory = planner->taps->length - 1;
    double most = -1.0;
    try_prefix(planner, size, memory, best, &most);
    for (size_t prefix = 0; prefix < memory; prefix += prefix / 4 + 1)
        try_prefix(planner, size, prefix, best, &most);
    for (size_t step = next_power_of_two(best->prefix / 4) / 2; step > 0; step /= 2) {
        const size_t middle = best->prefix;
        try_prefix(planner, size, middle - step, best, &most);
        try_prefix(planner, size, middle + step < memory ? middle + step : memory, best, &most);
    }
    return most;
}

static void choose_size(Planner *planner, OfdmPlan *plan) {
    double most = choose_prefix(planner, LARGEST_SIZE, plan);
    for (size_t size = next_power_of_two(plan->size) / 2; size >= SMALLEST_SIZE; size /= 2) {
        OfdmPlan smaller = *plan;
        const double rate = choose_prefix(planner, size, &smaller);
        if (rate < NEARLY_ALL * most)
            return;
        most = fmax(most, rate);
        *plan = smaller;
    }
}

/* Interference comes from a few samples at the window's edges, so its power differs much from one
 * symbol to the next. It has about as many degrees of freedom as it lasts samples, times the share
 * of the band that it covers. */
static double excess_variance(const Planner *planner, const OfdmPlan *plan) {
    double energy = 1e-300;
    double duration = 0.0;
    for (size_t l = 0; l < planner->taps->length; l++) {
        const double outside = samples_outside(plan, l);
        energy += taps_power(planner->taps, l) * outside;
        duration += taps_power(planner->taps, l) * outside * outside;
    }
    double share = 0.0; /* of the interference in the disturbance, summed over the carriers */
    double squares = 1e-300;
    for (const Carrier *carrier = plan->carriers; carrier < plan->carriers + plan->size; carrier++)
        if (carrier->sinr > DEAD_SINR) {
            const double here = 1.0 - carrier->sinr * carrier->noise /
                                          (carrier->power * squared_magnitude(carrier->gain));
            share += here;
            squares += here * here;
        }
    const double band = share * share / squares / (double)plan->size;
    return 2.0 * share * share / (double)plan->size / fmax(duration / energy * band, 1.0);
}

static void choose_coded_loading(Planner *planner, OfdmPlan *plan) {
    const BaselineRequest *request = planner->request;
    const size_t repeats = plan->symbols * (size_t)request->spec.channel->dimensions;
    const double excess = excess_variance(planner, plan);
    double best = 1.0;
    double most = -1.0;
    BitRates total;
    for (int step = 0; step < (request->bits > 0 ? 1 : LOADINGS); step++) {
        const double loading = from_db(LOWEST_LOADING_DB + step);
        const size_t bits = load_bits(planner, loading, plan->carriers, plan->size, &total);
        if (bits == 0)
            return;
        const double rate = total.sum / (double)bits;
        const BitChannel channel = {
            rate, rate, excess,
            non_gaussianity_of_mixture(rate, total.sum_of_squares / (double)bits)};
        const double delivered = baseline_deliverable_bits(request->code, channel, repeats * bits);
        if (delivered > most) {
            most = delivered;
            best = loading;
            plan->bit_channel = channel;
        }
    }
    load_bits(planner, best, plan->carriers, plan->size, &total);
}

Status ofdm_plan(const BaselineRequest *request, OfdmPlan *plan) {
    const Taps *taps = request->spec.channel->taps;
    Planner *planner = calloc(1, sizeof *planner);
    double *weighted = malloc(2 * taps->length * sizeof *weighted);
    double complex *spectra = malloc(3 * LARGEST_SIZE * sizeof *spectra);
    *plan = (OfdmPlan){.carriers = malloc(LARGEST_SIZE * sizeof(Carrier))};
    NoiseDensity *densities =
        calloc(request->spec.channel->noise != NULL ? LARGEST_SIZE : 1, sizeof *densities);
    Status status = planner && weighted && spectra && densities && plan->carriers
                        ? STATUS_OK
                        : STATUS_NO_MEMORY;
    if (status == STATUS_OK) {
        planner->request = request;
        planner->taps = taps;
        planner->weighted = weighted;
        planner->spectra = spectra;
        planner->densities = densities;
        choose_size(planner, plan);
        status = planner->status;
    }
    if (status == STATUS_OK) {
        analyse(planner, plan, plan->carriers, plan->size);
        if (request->code != NULL)
            choose_coded_loading(planner, plan);
        else
            load_bits(planner, IDEAL_LOADING, plan->carriers, plan->size, &(BitRates){0.0, 0.0});
        status = planner->status;
    }
    free(planner);
    free(weighted);
    free(spectra);
    free(densities);
    return status;
}
