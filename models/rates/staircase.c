#include "models/rates/staircase.h"

#include "models/dsp/units.h"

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
