#include "models/channel/capacity.h"

#include "models/dsp/units.h"

double capacity_iid(const Spectrum *spectrum, double noise_variance) {
    double rate = 0.0;
    for (size_t i = 0; i < spectrum->count; i++)
        rate += spectrum->nodes[i].weight * shannon_rate(spectrum->nodes[i].gain / noise_variance);
    return rate;
}

/* Pours the power over the frequencies whose noise floor is below the level, which lowers the
 * level, and repeats. This is Newton's method on a convex function, started from above. */
double capacity_water_level(const Spectrum *spectrum, double noise_variance) {
    /* The largest gain is at least 1, so even alone it would fill to less than this. */
    double level = 1e12 * (1.0 + noise_variance);
    for (;;) {
        double wet_band = 0.0;
        double floor_sum = 0.0;
        for (size_t i = 0; i < spectrum->count; i++) {
            const SpectrumNode node = spectrum->nodes[i];
            if (node.gain * level > noise_variance) {
                wet_band += node.weight;
                floor_sum += node.weight * noise_variance / node.gain;
            }
        }
        const double lowered = (1.0 + floor_sum) / wet_band;
        if (!(lowered < level))
            return level;
        level = lowered;
    }
}

double capacity_waterfilling(const Spectrum *spectrum, double noise_variance) {
    const double level = capacity_water_level(spectrum, noise_variance);
    double rate = 0.0;
    for (size_t i = 0; i < spectrum->count; i++) {
        const SpectrumNode node = spectrum->nodes[i];
        rate += node.weight * shannon_rate(fmax(0.0, node.gain * level / noise_variance - 1.0));
    }
    /* On a flat channel the two are equal, and rounding must not put this one below. */
    return fmax(rate, capacity_iid(spectrum, noise_variance));
}

double capacity_endless_gain(const Spectrum *spectrum, double noise_variance,
                             double undecoded_power) {
    double gain = 0.0;
    for (size_t i = 0; i < spectrum->count; i++) {
        const SpectrumNode node = spectrum->nodes[i];
        gain += node.weight * node.gain / (undecoded_power * node.gain + noise_variance);
    }
    return gain;
}
