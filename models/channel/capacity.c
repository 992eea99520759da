/* At 60 dB, log(1 + SNR |H|^2) dips at a null over a millionth of the band, which a uniform grid
 * misses. So the band is cut into Gauss-Legendre panels, and a panel is halved until it integrates
 * that worst case. H comes from one oversampled FFT by local interpolation, which makes a node's
 * cost independent of the channel's length. */
#include "models/channel/capacity.h"

#include "models/dsp/chebyshev.h"
#include "models/dsp/dft.h"
#include "models/dsp/units.h"

#include <complex.h>
#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdlib.h>

enum {
    OVERSAMPLING = 32,   /* FFT points per tap */
    MIN_FFT_SIZE = 4096, /* fine panels are needed where water-filling cuts off */
    PANEL_WIDTH = 16,    /* FFT points, before any halving */
    PANEL_NODES = 6,
    STENCIL = 10, /* FFT points per interpolation */
    MAX_DEPTH = 24
};

static const double LOWEST_NOISE_VARIANCE = 1e-6;
static const double TOTAL_TOLERANCE = 1e-8;

typedef struct {
    SpectrumNode nodes[PANEL_NODES];
    NoiseDensity noise[PANEL_NODES];
    double start, width; /* in FFT points */
    double integral;     /* of the worst-case integrand */
    unsigned depth;
} Panel;

typedef struct {
    size_t fft_size;
    size_t band;        /* the FFT points to integrate over */
    double *response;   /* H, real and imaginary parts in turn */
    const Noise *noise; /* null if it is white */
    NoiseDensity *densities;
    double lowest_variance;
    gsl_integration_glfixed_table *rule;
    Spectrum *spectrum;
    size_t allocated; /* nodes */
} Quadrature;

/* Lagrange interpolation on equally spaced points, in barycentric form. Each point is two values.
 */
static void interpolate(const Quadrature *quadrature, const double *points, double position,
                        double values[2]) {
    static const double WEIGHTS[STENCIL] = {1, -9, 36, -84, 126, -126, 84, -36, 9, -1};
    const size_t behind = STENCIL / 2 - 1;
    const size_t first = (size_t)position + quadrature->fft_size - behind;
    const double offset = position - floor(position) + (double)behind;
    double sums[2] = {0.0, 0.0};
    double total = 0.0;
    for (size_t i = 0; i < STENCIL; i++) {
        const double *point = points + 2 * ((first + i) & (quadrature->fft_size - 1));
        const double distance = offset - (double)i;
        const double weight = WEIGHTS[i] / (distance == 0.0 ? 1e-30 : distance);
        sums[0] += weight * point[0];
        sums[1] += weight * point[1];
        total += weight;
    }
    values[0] = sums[0] / total;
    values[1] = sums[1] / total;
}

/* Has every sharp dip that the capacity's integrand has at any SNR: those of signal plus noise and
 * of the noise at the highest, and those of the coloured term, which rules at the lowest. */
static double worst_case(const Quadrature *quadrature, double gain, NoiseDensity density) {
    static const double ROUNDING = 1e-9; /* of the crosstalk's spectrum, relative to its mean */
    if (quadrature->noise == NULL)
        return log(quadrature->lowest_variance + gain);
    const double colour = density.colour + NOISE_FLOOR;
    const double noise = quadrature->lowest_variance * colour + density.crosstalk +
                         ROUNDING * noise_crosstalk_power(quadrature->noise);
    return log((noise + gain) * noise * colour);
}

static Panel make_panel(const Quadrature *quadrature, double start, double width, unsigned depth) {
    Panel panel = {.start = start, .width = width, .depth = depth};
    for (size_t i = 0; i < PANEL_NODES; i++) {
        double position = 0.0;
        double weight = 0.0;
        double values[2];
        gsl_integration_glfixed_point(start, start + width, i, &position, &weight,
                                      quadrature->rule);
        interpolate(quadrature, quadrature->response, position, values);
        const SpectrumNode node = {.gain = plane_dot(values, values, 2),
                                   .weight = weight / (double)quadrature->band};
        if (quadrature->noise != NULL) {
            interpolate(quadrature, (const double *)quadrature->densities, position, values);
            panel.noise[i] = (NoiseDensity){fmax(values[0], 0.0), fmax(values[1], 0.0)};
        }
        panel.nodes[i] = node;
        panel.integral += node.weight * worst_case(quadrature, node.gain, panel.noise[i]);
    }
    return panel;
}

static bool make_room(Quadrature *quadrature) {
    Spectrum *spectrum = quadrature->spectrum;
    quadrature->allocated = 2 * quadrature->allocated + MIN_FFT_SIZE;
    SpectrumNode *nodes = realloc(spectrum->nodes, quadrature->allocated * sizeof *nodes);
    spectrum->nodes = nodes != NULL ? nodes : spectrum->nodes;
    if (nodes == NULL || quadrature->noise == NULL)
        return nodes != NULL;
    PhysicalNode *physical = realloc(spectrum->physical, quadrature->allocated * sizeof *physical);
    spectrum->physical = physical != NULL ? physical : spectrum->physical;
    return physical != NULL;
}

static Status keep_halves(Quadrature *quadrature, const Panel *left, const Panel *right) {
    Spectrum *spectrum = quadrature->spectrum;
    if (spectrum->count + 2 * PANEL_NODES + LANES > quadrature->allocated && !make_room(quadrature))
        return STATUS_NO_MEMORY;
    for (size_t i = 0; i < 2 * PANEL_NODES; i++, spectrum->count++) {
        const Panel *half = i < PANEL_NODES ? left : right;
        spectrum->nodes[spectrum->count] = half->nodes[i % PANEL_NODES];
        if (spectrum->physical != NULL)
            spectrum->physical[spectrum->count] =
                (PhysicalNode){half->nodes[i % PANEL_NODES].gain, half->noise[i % PANEL_NODES]};
    }
    return STATUS_OK;
}

static Status refine(Quadrature *quadrature, double start, double tolerance) {
    Panel pending[MAX_DEPTH + 1];
    size_t count = 0;
    Status status = STATUS_OK;
    pending[count++] = make_panel(quadrature, start, PANEL_WIDTH, 0);
    while (count > 0 && status == STATUS_OK) {
        const Panel whole = pending[--count];
        const double half = whole.width / 2.0;
        const Panel left = make_panel(quadrature, whole.start, half, whole.depth + 1);
        const Panel right = make_panel(quadrature, whole.start + half, half, whole.depth + 1);
        if (left.depth < MAX_DEPTH &&
            fabs(left.integral + right.integral - whole.integral) > tolerance) {
            pending[count++] = right;
            pending[count++] = left;
        } else {
            status = keep_halves(quadrature, &left, &right);
        }
    }
    return status;
}

static Status build(Quadrature *quadrature, const Taps *taps) {
    /* Centring the taps halves the rate at which H turns, and leaves |H| alone. */
    planes_to_frequency(taps->values, 2, taps->length, taps->length / 2, quadrature->fft_size,
                        quadrature->response);

    /* Real taps have an even spectrum, so half the band is enough. */
    const Noise *noise = quadrature->noise;
    const bool is_real = taps->planes == 1 && (noise == NULL || noise->planes == 1);
    quadrature->band = is_real ? quadrature->fft_size / 2 : quadrature->fft_size;
    const size_t panels = quadrature->band / PANEL_WIDTH;
    Status status = noise != NULL ? noise_densities(noise, (double)INFINITY, quadrature->fft_size,
                                                    quadrature->densities)
                                  : STATUS_OK;
    for (size_t i = 0; i < panels && status == STATUS_OK; i++)
        status = refine(quadrature, (double)(i * PANEL_WIDTH), TOTAL_TOLERANCE / (double)panels);
    const Spectrum *spectrum = quadrature->spectrum;
    for (size_t i = spectrum->count; status == STATUS_OK && i % LANES != 0; i++)
        spectrum->nodes[i] = (SpectrumNode){0.0, 0.0};
    return status;
}

Status spectrum_create(const Taps *taps, Spectrum **spectrum) {
    return spectrum_create_in_noise(taps, NULL, LOWEST_NOISE_VARIANCE, spectrum);
}

/* Without water-filling, the integrands are smooth in x = ln(1 + 4 |H|^2 / the lowest noise). On
 * each unit of x, a polynomial through Chebyshev's points matches them to 13 digits. So each node
 * can hand its weight to those points, which leaves about 200 nodes out of thousands. */

enum { MOST_UNITS = 64 };

/* Returns the number of nodes, which fill whole vectors. */
INLINE size_t condense_body(const Spectrum *spectrum, double lowest_variance, SpectrumNode *nodes) {
    const double scale = 4.0 / lowest_variance;
    double sums[MOST_UNITS][CHEBYSHEV_ROOM] = {{0.0}};
    bool is_used[MOST_UNITS] = {false};
    for (size_t first = 0; first < spectrum->count; first += LANES) {
        double x[LANES];
        FOR_LANES (lane)
            x[lane] = vector_log1p(scale * spectrum->nodes[first + lane].gain);
        for (size_t i = 0; i < LANES && first + i < spectrum->count; i++) {
            if (!(x[i] < MOST_UNITS))
                return 0;
            const int unit = (int)x[i];
            const double weight = spectrum->nodes[first + i].weight;
            double shares[CHEBYSHEV_ROOM];
            chebyshev_weights(x[i] - unit, shares);
            FOR_LANES (lane) {
                sums[unit][lane] += weight * shares[lane];
                sums[unit][LANES + lane] += weight * shares[LANES + lane];
            }
            is_used[unit] = true;
        }
    }
    size_t count = 0;
    for (int unit = 0; unit < MOST_UNITS; unit++)
        for (size_t j = 0; is_used[unit] && j < CHEBYSHEV_COUNT; j++)
            nodes[count++] =
                (SpectrumNode){expm1(unit + CHEBYSHEV_POINTS[j]) / scale, sums[unit][j]};
    while (count % LANES != 0)
        nodes[count++] = (SpectrumNode){0.0, 0.0};
    return count;
}
VECTORISED(static, size_t, condense,
           (const Spectrum *spectrum, double lowest_variance, SpectrumNode *nodes), spectrum,
           lowest_variance, nodes)

/* As one block, which the cache can free. */
static Status make_spectrum(const Recipe *recipe, const StopFlag *stop, void **result,
                            size_t *bytes) {
    (void)stop;
    Spectrum *loose = NULL;
    const Status status = spectrum_create_in_noise(recipe->taps, NULL, recipe->numbers[0], &loose);
    if (status != STATUS_OK)
        return status;
    SpectrumNode few[MOST_UNITS * CHEBYSHEV_COUNT];
    const size_t few_count = condense(loose, recipe->numbers[0], few);
    const size_t count = whole_lanes(loose->count);
    *bytes = 2 * sizeof(Spectrum) + (count + few_count) * sizeof(SpectrumNode);
    Spectrum *packed = *result = malloc(*bytes);
    if (packed != NULL) {
        SpectrumNode *nodes = memcpy(packed + 2, loose->nodes, count * sizeof *nodes);
        packed[0] = (Spectrum){loose->count, nodes, .condensed = few_count > 0 ? packed + 1 : NULL};
        packed[1] = (Spectrum){.count = few_count,
                               .nodes = memcpy(nodes + count, few, few_count * sizeof *nodes)};
    }
    spectrum_destroy(loose);
    return packed != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

Recipe spectrum_recipe(Taps *taps, double noise_variance) {
    return (Recipe){make_spectrum, taps, {fmin(noise_variance, LOWEST_NOISE_VARIANCE)}};
}

Status spectrum_create_in_noise(const Taps *taps, const Noise *noise, double noise_variance,
                                Spectrum **spectrum) {
    *spectrum = NULL;
    if (taps == NULL)
        return STATUS_INVALID;
    const size_t length =
        noise != NULL && noise->length > taps->length ? noise->length : taps->length;
    const size_t wanted = next_power_of_two(OVERSAMPLING * length);
    const bool is_flat = length == 1;
    Quadrature quadrature = {.fft_size = wanted > MIN_FFT_SIZE || is_flat ? wanted : MIN_FFT_SIZE,
                             .noise = noise,
                             .lowest_variance = fmin(noise_variance, LOWEST_NOISE_VARIANCE)};
    quadrature.densities = calloc(noise != NULL ? quadrature.fft_size : 1, sizeof(NoiseDensity));
    quadrature.response = calloc(2 * quadrature.fft_size, sizeof *quadrature.response);
    quadrature.rule = gsl_integration_glfixed_table_alloc(PANEL_NODES);
    quadrature.spectrum = calloc(1, sizeof *quadrature.spectrum);

    Status status = STATUS_NO_MEMORY;
    if (quadrature.response != NULL && quadrature.densities != NULL && quadrature.rule != NULL &&
        quadrature.spectrum != NULL)
        status = build(&quadrature, taps);
    free(quadrature.response);
    free(quadrature.densities);
    if (quadrature.rule != NULL)
        gsl_integration_glfixed_table_free(quadrature.rule);
    if (status == STATUS_OK)
        *spectrum = quadrature.spectrum;
    else
        spectrum_destroy(quadrature.spectrum);
    return status;
}

void spectrum_destroy(Spectrum *spectrum) {
    if (spectrum == NULL)
        return;
    free(spectrum->nodes);
    free(spectrum->physical);
    free(spectrum);
}

void spectrum_whiten(Spectrum *spectrum, double noise_variance, bool with_crosstalk) {
    const double scale = with_crosstalk ? 1.0 / noise_variance : 0.0;
    for (size_t i = 0; spectrum->physical != NULL && i < spectrum->count; i++) {
        const PhysicalNode node = spectrum->physical[i];
        spectrum->nodes[i].gain = node.gain / (node.noise.colour + scale * node.noise.crosstalk);
    }
}

INLINE const Spectrum *fewest_nodes(const Spectrum *spectrum) {
    return spectrum->condensed != NULL ? spectrum->condensed : spectrum;
}

/* The mean over frequency of ln(1 + max(scale |H|^2 - less, 0)) / (2 ln 2). */
INLINE double mean_rate_body(const Spectrum *spectrum, double scale, double less) {
    double sums[LANES] = {0.0};
    for (size_t i = 0; i < spectrum->count; i += LANES)
        FOR_LANES (lane) {
            const SpectrumNode *node = &spectrum->nodes[i + lane];
            const double snr = node->gain * scale - less;
            sums[lane] += node->weight * vector_log1p(snr > 0.0 ? snr : 0.0);
        }
    return sum_of_lanes(sums) / (2.0 * M_LN2);
}
VECTORISED(static, double, mean_rate, (const Spectrum *spectrum, double scale, double less),
           spectrum, scale, less)

double capacity_iid(const Spectrum *spectrum, double noise_variance) {
    return mean_rate(fewest_nodes(spectrum), 1.0 / noise_variance, 0.0);
}

/* The level to which the power fills those frequencies whose noise / |H|^2 is below `level`. It is
 * never below the true one, and is infinite if there are none. */
INLINE double spread_power(const Spectrum *spectrum, double noise_variance, double level) {
    double active_band[LANES] = {0.0};
    double noise_sum[LANES] = {0.0};
    for (size_t i = 0; i < spectrum->count; i += LANES)
        FOR_LANES (lane) {
            const double gain = spectrum->nodes[i + lane].gain;
            const double weight = spectrum->nodes[i + lane].weight;
            const double noise = weight * noise_variance / gain;
            active_band[lane] += gain * level > noise_variance ? weight : 0.0;
            noise_sum[lane] += gain * level > noise_variance ? noise : 0.0;
        }
    return (1.0 + sum_of_lanes(noise_sum)) / sum_of_lanes(active_band);
}

/* Repeating that is Newton's method on a convex function. It starts from the level of a flat
 * channel. The node of the largest gain, even alone, would fill to less than 1e12 times that. */
INLINE double capacity_water_level_body(const Spectrum *spectrum, double noise_variance) {
    const double flat = 1.0 + noise_variance;
    double level = fmin(spread_power(spectrum, noise_variance, flat), 1e12 * flat);
    for (;;) {
        const double lowered = spread_power(spectrum, noise_variance, level);
        if (!(lowered < level))
            return level;
        level = lowered;
    }
}
VECTORISED(, double, capacity_water_level, (const Spectrum *spectrum, double noise_variance),
           spectrum, noise_variance)

double capacity_waterfilling(const Spectrum *spectrum, double noise_variance) {
    const double level = capacity_water_level(spectrum, noise_variance);
    /* On a flat channel the two are equal, and rounding must not put this one below. */
    return fmax(mean_rate(spectrum, level / noise_variance, 1.0),
                capacity_iid(spectrum, noise_variance));
}

INLINE double infinite_length_gain_body(const Spectrum *spectrum, double noise_variance,
                                        double undecoded_power) {
    spectrum = fewest_nodes(spectrum);
    double sums[LANES] = {0.0};
    for (size_t i = 0; i < spectrum->count; i += LANES)
        FOR_LANES (lane) {
            const SpectrumNode *node = &spectrum->nodes[i + lane];
            sums[lane] +=
                node->weight * node->gain / (undecoded_power * node->gain + noise_variance);
        }
    return sum_of_lanes(sums);
}
VECTORISED(, double, infinite_length_gain,
           (const Spectrum *spectrum, double noise_variance, double undecoded_power), spectrum,
           noise_variance, undecoded_power)
