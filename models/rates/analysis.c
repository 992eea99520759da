#include "models/rates/analysis.h"

#include "models/dsp/units.h"
#include "models/rates/layer_rate.h"

#include <float.h>
#include <math.h>

Status analyse_layers(const FilterSpec *spec, const double *powers, size_t layers,
                      const StopFlag *stop, LayerAnalysis *analysis, BitChannel *bit_channels) {
    Lmmse *lmmse = NULL;
    Status status = lmmse_create(spec, &lmmse);
    /* A bit channel is found from the filter itself. */
    const bool interpolates = bit_channels == NULL && lmmse_interpolation_pays(spec, layers);
    double later_power = 0.0;
    for (size_t m = layers; m-- > 0 && status == STATUS_OK;) {
        const double undecoded = later_power + powers[m];
        status = stop_requested(stop) ? STATUS_CANCELLED
                 : interpolates       ? lmmse_interpolate(lmmse, undecoded, stop)
                                      : lmmse_design(lmmse, undecoded);
        if (status != STATUS_OK)
            break;
        const double sinr = lmmse_sinr(lmmse, powers[m], later_power);
        if (bit_channels != NULL)
            bit_channels[m] = bit_channel_of_layer(lmmse, powers + m, layers - m);
        const double exact =
            bit_channels != NULL ? bit_channels[m].rate : rate_exact(lmmse, powers + m, layers - m);
        analysis[m] = (LayerAnalysis){.undecoded_power = undecoded,
                                      .gain = lmmse->gain,
                                      .sinr = sinr,
                                      .exact = spec->channel->dimensions * exact,
                                      .gaussian = spec->channel->dimensions * rate_gaussian(sinr)};
        later_power = undecoded;
    }
    lmmse_destroy(lmmse);
    return status;
}

double analyse_filter_loss(const Channel *channel, const double *powers,
                           const LayerAnalysis *analysis, size_t layers) {
    double sum = 0.0;
    for (size_t m = 0; m < layers; m++) {
        const double alpha =
            powers[m] * gain_curve_at(channel->infinite_length, analysis[m].undecoded_power);
        sum += channel->dimensions * rate_gaussian(alpha / fmax(1.0 - alpha, DBL_EPSILON)) -
               analysis[m].gaussian;
    }
    /* Both rates are interpolated, so a smaller difference is their rounding. */
    return sum > 1e-9 * channel->capacity ? sum : 0.0;
}

Status convergence_ratio(const FilterSpec *spec, const Spectrum *spectrum, double sinr, double inr,
                         double *ratio) {
    if (!(sinr > 0.0 && inr > 0.0))
        return STATUS_INVALID;
    /* With the noise at 1, x is a first layer and z is all the later ones. */
    const double signal = sinr * (1.0 + inr);
    const double total = signal + inr;
    const double noise = spec->channel->noise_variance; /* which all powers are scaled to */

    Lmmse *lmmse = NULL;
    Status status = lmmse_create(spec, &lmmse);
    if (status == STATUS_OK)
        status = lmmse_design(lmmse, total * noise);
    if (status == STATUS_OK) {
        const double allowed =
            capacity_iid(spectrum, 1.0 / total) - capacity_iid(spectrum, 1.0 / inr);
        *ratio = shannon_rate(lmmse_sinr(lmmse, signal * noise, inr * noise)) / allowed;
    }
    lmmse_destroy(lmmse);
    return status;
}

enum { FEWEST_SLICES = 8, MEAN_POINTS = 8 };

GapSplit staircase_split_gap(const LayerAnalysis *analysis, size_t layers, double dimensions,
                             double capacity) {
    double gaussian_layers = 0.0;
    double exact = 0.0;
    for (size_t m = 0; m < layers; m++) {
        gaussian_layers += dimensions * shannon_rate(analysis[m].sinr);
        exact += analysis[m].exact;
    }
    return (GapSplit){gaussian_layers, capacity - gaussian_layers, gaussian_layers - exact};
}

double staircase_flat_height(double rate, double dimensions, double low, double power,
                             double noise) {
    const double rate_without_isi = dimensions * shannon_rate(power / (low + noise));
    return rate_without_isi > 0.0 ? rate / rate_without_isi : 0.0;
}

size_t staircase_size(size_t layers) {
    return STAIRCASE_SLICES + layers * (FEWEST_SLICES + 1) + 1;
}

/* q falls like 1 / S, so the mean of a slice is taken in u, where S = low + width u^4. */
static double mean_gain(const GainCurve *curve, double low, double width) {
    double sum = 0.0;
    double weights = 0.0;
    for (int i = 0; i < MEAN_POINTS; i++) {
        const double u = (i + 0.5) / MEAN_POINTS;
        const double weight = low < width ? u * u * u : 1.0;
        sum += weight * gain_curve_at(curve, low + width * weight * u);
        weights += weight;
    }
    return sum / weights;
}

/* The heights fall from left to right. Those at the right that are below the level stay. */
static void cap_to_mean(double *heights, size_t count, double mean) {
    double left = mean * (double)count;
    while (count > 0 && heights[count - 1] < left / (double)count)
        left -= heights[--count];
    for (size_t i = 0; i < count; i++)
        heights[i] = left / (double)count;
}

size_t staircase_trace(const GainCurve *infinite_length, const double *powers,
                       const LayerAnalysis *analysis, size_t layers, double dimensions,
                       double *edges, double *heights) {
    size_t count = 0;
    double low = 0.0;
    for (size_t m = layers; m-- > 0;) {
        if (powers[m] <= 0.0)
            continue;
        const size_t slices = FEWEST_SLICES + (size_t)(powers[m] * STAIRCASE_SLICES);
        const double width = powers[m] / (double)slices;
        for (size_t i = 0; i < slices; i++) {
            edges[count + i] = low + width * (double)i;
            heights[count + i] = mean_gain(infinite_length, edges[count + i], width);
        }
        cap_to_mean(heights + count, slices,
                    2.0 * M_LN2 * analysis[m].exact / dimensions / powers[m]);
        count += slices;
        low += powers[m];
        edges[count] = low;
        heights[count] = heights[count - 1];
        count++;
    }
    return count;
}
