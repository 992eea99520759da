/* At 60 dB, log(1 + SNR |H|^2) dips at a null over a millionth of the band, which a uniform grid
 * misses. So the band is cut into Gauss-Legendre panels, and a panel is halved until it integrates
 * that worst case. H comes from one oversampled FFT by local interpolation, which makes a node's
 * cost independent of the channel's length. */
#include "models/channel/spectrum.h"

#include "models/dsp/units.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_fft_complex.h>
#include <gsl/gsl_integration.h>
#include <stdlib.h>

enum {
    OVERSAMPLING = 32,   /* FFT points per tap */
    MIN_FFT_SIZE = 4096, /* short channels still need fine panels at the water's edge */
    PANEL_WIDTH = 16,    /* FFT points, before any halving */
    PANEL_NODES = 6,
    STENCIL = 10, /* FFT points per interpolation */
    MAX_DEPTH = 24
};

static const double LOWEST_NOISE_VARIANCE = 1e-6;
static const double TOTAL_TOLERANCE = 1e-8;

typedef struct {
    SpectrumNode nodes[PANEL_NODES];
    double start, width; /* in FFT points */
    double integral;     /* of the worst-case integrand */
    unsigned depth;
} Panel;

typedef struct {
    size_t fft_size;
    size_t band;      /* the FFT points to integrate over */
    double *response; /* H, real and imaginary parts in turn */
    gsl_integration_glfixed_table *rule;
    Spectrum *spectrum;
    size_t capacity;
} Builder;

/* Lagrange interpolation on equally spaced points, in barycentric form. */
static double interpolate_gain(const Builder *builder, double position) {
    static const double WEIGHTS[STENCIL] = {1, -9, 36, -84, 126, -126, 84, -36, 9, -1};
    const size_t behind = STENCIL / 2 - 1;
    const size_t first = (size_t)position + builder->fft_size - behind;
    const double offset = position - floor(position) + (double)behind;
    double real = 0.0;
    double imaginary = 0.0;
    double total = 0.0;
    for (size_t i = 0; i < STENCIL; i++) {
        const double *point = builder->response + 2 * ((first + i) & (builder->fft_size - 1));
        const double distance = offset - (double)i;
        const double weight = WEIGHTS[i] / (distance == 0.0 ? 1e-30 : distance);
        real += weight * point[0];
        imaginary += weight * point[1];
        total += weight;
    }
    return (real * real + imaginary * imaginary) / (total * total);
}

static Panel make_panel(const Builder *builder, double start, double width, unsigned depth) {
    Panel panel = {.start = start, .width = width, .depth = depth};
    for (size_t i = 0; i < PANEL_NODES; i++) {
        double position = 0.0;
        double weight = 0.0;
        gsl_integration_glfixed_point(start, start + width, i, &position, &weight, builder->rule);
        const SpectrumNode node = {.gain = interpolate_gain(builder, position),
                                   .weight = weight / (double)builder->band};
        panel.nodes[i] = node;
        panel.integral += node.weight * log(LOWEST_NOISE_VARIANCE + node.gain);
    }
    return panel;
}

static Status keep_panel(Builder *builder, const Panel *panel) {
    Spectrum *spectrum = builder->spectrum;
    if (spectrum->count + PANEL_NODES > builder->capacity) {
        builder->capacity = 2 * builder->capacity + MIN_FFT_SIZE;
        SpectrumNode *grown = realloc(spectrum->nodes, builder->capacity * sizeof *grown);
        if (grown == NULL)
            return STATUS_NO_MEMORY;
        spectrum->nodes = grown;
    }
    for (size_t i = 0; i < PANEL_NODES; i++)
        spectrum->nodes[spectrum->count++] = panel->nodes[i];
    return STATUS_OK;
}

static Status refine(Builder *builder, double start, double tolerance) {
    Panel pending[MAX_DEPTH + 1];
    size_t count = 0;
    Status status = STATUS_OK;
    pending[count++] = make_panel(builder, start, PANEL_WIDTH, 0);
    while (count > 0 && status == STATUS_OK) {
        const Panel whole = pending[--count];
        const double half = whole.width / 2.0;
        const Panel left = make_panel(builder, whole.start, half, whole.depth + 1);
        const Panel right = make_panel(builder, whole.start + half, half, whole.depth + 1);
        if (left.depth < MAX_DEPTH &&
            fabs(left.integral + right.integral - whole.integral) > tolerance) {
            pending[count++] = right;
            pending[count++] = left;
        } else {
            status = keep_panel(builder, &left);
            if (status == STATUS_OK)
                status = keep_panel(builder, &right);
        }
    }
    return status;
}

static Status build(Builder *builder, const Taps *taps) {
    /* Centring the taps halves the rate at which H turns, and leaves |H| alone. */
    const size_t shift = builder->fft_size - taps->length / 2;
    for (size_t i = 0; i < 2 * taps->length; i++)
        builder->response[2 * ((i % taps->length + shift) % builder->fft_size) + i / taps->length] =
            taps->values[i];
    if (gsl_fft_complex_radix2_forward(builder->response, 1, builder->fft_size) != GSL_SUCCESS)
        return STATUS_NUMERIC;

    /* Real taps have an even spectrum, so half the band is enough. */
    builder->band = builder->fft_size / 2 * taps->planes;
    const size_t panels = builder->band / PANEL_WIDTH;
    Status status = STATUS_OK;
    for (size_t i = 0; i < panels && status == STATUS_OK; i++)
        status = refine(builder, (double)(i * PANEL_WIDTH), TOTAL_TOLERANCE / (double)panels);
    return status;
}

Status spectrum_create(const Taps *taps, Spectrum **spectrum) {
    *spectrum = NULL;
    if (taps == NULL)
        return STATUS_INVALID;
    const size_t wanted = next_power_of_two(OVERSAMPLING * taps->length);
    Builder builder = {.fft_size = wanted > MIN_FFT_SIZE ? wanted : MIN_FFT_SIZE};
    builder.response = calloc(2 * builder.fft_size, sizeof *builder.response);
    builder.rule = gsl_integration_glfixed_table_alloc(PANEL_NODES);
    builder.spectrum = calloc(1, sizeof *builder.spectrum);

    Status status = STATUS_NO_MEMORY;
    if (builder.response != NULL && builder.rule != NULL && builder.spectrum != NULL)
        status = build(&builder, taps);
    free(builder.response);
    if (builder.rule != NULL)
        gsl_integration_glfixed_table_free(builder.rule);
    if (status == STATUS_OK)
        *spectrum = builder.spectrum;
    else
        spectrum_destroy(builder.spectrum);
    return status;
}

void spectrum_destroy(Spectrum *spectrum) {
    if (spectrum != NULL)
        free(spectrum->nodes);
    free(spectrum);
}
