#include "models/channel/network.h"

#include "models/channel/taps.h"
#include "models/dsp/dft.h"
#include "models/dsp/units.h"

#include <gsl/gsl_fft_halfcomplex.h>
#include <gsl/gsl_interp.h>
#include <gsl/gsl_linalg.h>
#include <stdlib.h>

enum { PER_SYMBOL = 64, FEWEST_SYMBOLS = 256, MOST_SYMBOLS = 4096, SLOPE_STEPS = 8 };

/* How many whole turns of the phase may hide between two points of a sweep. */
enum { MOST_HIDDEN_TURNS = 32 };

/* The shares of the energy that each end may lose: as a rule, and to fit the most taps allowed. */
static const double NEGLIGIBLE_SHARE = 1e-6;
static const double TOLERABLE_SHARE = 1e-3;

/* With waves a in and b out, a port's input is a - D b and its output a + D b, where D is 1 if it
 * is driven by current and -1 if by voltage. So S = D (M + I)^-1 (M - I). */
Status network_to_scattering(double complex *matrix, size_t ports, const bool *by_current,
                             const double *ohms) {
    double complex sum[MAX_PORTS * MAX_PORTS];
    size_t order[MAX_PORTS];
    for (size_t i = 0; i < ports * ports; i++) {
        const size_t row = i / ports;
        const size_t column = i % ports;
        matrix[i] *= pow(ohms[row], by_current[row] ? -0.5 : 0.5) *
                     pow(ohms[column], by_current[column] ? -0.5 : 0.5);
        sum[i] = matrix[i] + (row == column);
        matrix[i] -= row == column;
    }
    gsl_matrix_complex_view factors = gsl_matrix_complex_view_array((double *)sum, ports, ports);
    gsl_matrix_complex_view solved = gsl_matrix_complex_view_array((double *)matrix, ports, ports);
    gsl_permutation permutation = {ports, order};
    int sign = 0;
    int code = gsl_linalg_complex_LU_decomp(&factors.matrix, &permutation, &sign);
    for (size_t column = 0; column < ports && code == GSL_SUCCESS; column++) {
        gsl_vector_complex_view vector = gsl_matrix_complex_column(&solved.matrix, column);
        code = gsl_linalg_complex_LU_svx(&factors.matrix, &permutation, &vector.vector);
    }
    for (size_t row = 0; row < ports; row++)
        for (size_t i = row * ports; i < (row + 1) * ports; i++) {
            matrix[i] *= by_current[row] ? 1.0 : -1.0;
            code = isfinite(cabs(matrix[i])) ? code : GSL_EDOM;
        }
    return code == GSL_SUCCESS ? STATUS_OK : STATUS_NUMERIC;
}

/* The step that holds the frequency, and how far along it that lies. */
static size_t step_at(const Through *through, double frequency, double *share) {
    const double *f = through->frequencies;
    const size_t step = gsl_interp_bsearch(f, frequency, 0, through->count - 1);
    *share = fmax((frequency - f[step]) / (f[step + 1] - f[step]), 0.0);
    return step;
}

double through_magnitude(const Through *through, double frequency) {
    double share = 0.0;
    const size_t step = step_at(through, frequency, &share);
    return share > 1.0 + 1e-9 ? 0.0
                              : (1.0 - share) * cabs(through->values[step]) +
                                    share * cabs(through->values[step + 1]);
}

static size_t early_steps(const Through *through) {
    return through->count - 1 < SLOPE_STEPS ? through->count - 1 : SLOPE_STEPS;
}

static double phase_step(const Through *through, size_t step) {
    return carg(through->values[step + 1] * conj(through->values[step]));
}

/* Whether the sweep starts where the channel passes DC, so that its phase must lead back to a
 * multiple of pi. That of a high-pass or a resonator need not. */
static bool starts_in_passband(const Through *through) {
    bool is_level = true;
    for (size_t i = 1; i <= early_steps(through); i++)
        is_level &= cabs(through->values[0]) > 0.8 * cabs(through->values[i]);
    return is_level;
}

/* How far from a multiple of pi a straight line of this slope leaves the phase at DC. */
static double dc_phase_error(const Through *through, double slope) {
    return fabs(remainder(carg(through->values[0]) - slope * through->frequencies[0], M_PI));
}

/* The slope of the phase over the first steps, in radians per hertz. Even steps show it only up to
 * whole turns. Where those change the phase at DC, the fewest are added that make the phase fall,
 * as a delay's does, and lead it back to a multiple of pi. */
static double early_slope(const Through *through) {
    static const double COST_OF_A_TURN = 0.03; /* radians of error at DC */
    static const double COST_OF_ANY = 0.1;
    const double *f = through->frequencies;
    const size_t steps = early_steps(through);
    const double width = (f[steps] - f[0]) / (double)steps;
    const bool is_even = fabs((f[1] - f[0]) / width - 1.0) < 0.01;
    double complex direction = 0.0;
    for (size_t i = 0; i < steps; i++)
        direction += cexp(phase_step(through, i) * (double complex)I);
    const double centre = is_even ? carg(direction) : 0.0;
    double turn = centre;
    for (size_t i = 0; i < steps; i++)
        turn += remainder(phase_step(through, i) - centre, 2.0 * M_PI) / (double)steps;
    if (!is_even || !starts_in_passband(through))
        return turn / width;

    turn -= turn > M_PI / 4.0 ? 2.0 * M_PI : 0.0;
    /* The nearer to DC the first point lies, the less of an error loss alone can cause. */
    const double weight = fmin(fmax(10.0 * f[0] / width, 0.2), 1.0);
    double best = turn / width;
    double least = dc_phase_error(through, best);
    for (int hidden = 1; hidden <= MOST_HIDDEN_TURNS; hidden++) {
        const double slope = (turn - 2.0 * M_PI * hidden) / width;
        const double cost =
            dc_phase_error(through, slope) + weight * (COST_OF_ANY + COST_OF_A_TURN * hidden);
        best = cost < least ? slope : best;
        least = fmin(cost, least);
    }
    return best;
}

/* Each step of the phase is taken as the one nearest to what the delay would give. Where the steps
 * widen, as in a logarithmic sweep, the delay is that of all the points so far. Returns the phase
 * at DC: 0, or pi for a crossed pair. */
static double unwrap(const Through *through, double *phases) {
    const double *f = through->frequencies;
    const double first_slope = early_slope(through);
    double slope = first_slope;
    phases[0] = carg(through->values[0]);
    for (size_t i = 1; i < through->count; i++) {
        if (i > SLOPE_STEPS && f[i] - f[i - 1] > 1.01 * (f[1] - f[0]))
            slope = (phases[i - 1] - phases[0]) / (f[i - 1] - f[0]);
        const double expected = phases[i - 1] + slope * (f[i] - f[i - 1]);
        phases[i] = expected + remainder(carg(through->values[i]) - expected, 2.0 * M_PI);
    }
    return M_PI * round((phases[0] - first_slope * f[0]) / M_PI);
}

Status through_quality(const Through *through, double symbol_rate, SweepQuality *quality) {
    const double *f = through->frequencies;
    const double complex *values = through->values;
    double *phases = calloc(through->count, sizeof *phases);
    if (phases == NULL)
        return STATUS_NO_MEMORY;
    unwrap(through, phases);
    const double slope = early_slope(through);
    *quality = (SweepQuality){
        .phase_step = -slope * (f[1] - f[0]),
        .dc_phase_error = starts_in_passband(through) ? dc_phase_error(through, slope) : 0.0};
    double error = 0.0;
    double energy = 0.0;
    for (size_t i = 0; i < through->count; i++) {
        quality->peak = fmax(quality->peak, cabs(values[i]));
        if (i == 0 || f[i - 1] >= symbol_rate / 2.0)
            continue;
        quality->widest_step = fmax(quality->widest_step, f[i] - f[i - 1]);
        if (i + 1 == through->count)
            continue;
        const double width = f[i + 1] - f[i - 1];
        const double share = (f[i] - f[i - 1]) / width;
        const double complex predicted =
            ((1.0 - share) * cabs(values[i - 1]) + share * cabs(values[i + 1])) *
            cexp(((1.0 - share) * phases[i - 1] + share * phases[i + 1]) * (double complex)I);
        error += width * pow(cabs(values[i] - predicted), 2.0);
        energy += width * pow(cabs(values[i]), 2.0);
    }
    quality->roughness = energy > 0.0 ? sqrt(error / energy) : 0.0;
    free(phases);
    return STATUS_OK;
}

/* In GSL's half-complex order. The pulse is 64 equal samples, smoothed over their neighbours so
 * that a file far wider than the symbol rate does not ring. */
static void fill_spectrum(const Through *through, const double *phases, double dc_phase,
                          double spacing, size_t size, double *spectrum) {
    const double *f = through->frequencies;
    spectrum[0] = PER_SYMBOL * cabs(through->values[0]) * cos(dc_phase);
    for (size_t k = 1; k < size / 2 && (double)k * spacing <= f[through->count - 1]; k++) {
        const double frequency = (double)k * spacing;
        const double angle = M_PI * (double)k / (double)size;
        double share = 0.0;
        const size_t step = step_at(through, frequency, &share);
        const double phase = frequency < f[0]
                                 ? dc_phase + (phases[0] - dc_phase) * frequency / f[0]
                                 : phases[step] + share * (phases[step + 1] - phases[step]);
        const double pulse = sin(PER_SYMBOL * angle) / sin(angle) * cos(angle) * cos(angle);
        const double size_here = pulse * through_magnitude(through, frequency);
        spectrum[k] = size_here * cos(phase - (PER_SYMBOL - 1) * angle);
        spectrum[size - k] = size_here * sin(phase - (PER_SYMBOL - 1) * angle);
    }
}

/* Drops whichever end has lost less so far, until both would lose too much. */
static void cut_ends(Samples *taps, size_t most_taps) {
    const double energy = plane_dot(taps->real, taps->real, taps->count);
    double lost[2] = {0.0, 0.0};
    size_t first = 0;
    while (taps->count > 1) {
        const double front = lost[0] + taps->real[first] * taps->real[first];
        const double back = lost[1] + pow(taps->real[first + taps->count - 1], 2.0);
        if (fmin(front, back) >
            energy * (taps->count > most_taps ? TOLERABLE_SHARE : NEGLIGIBLE_SHARE))
            break;
        lost[front > back] = fmin(front, back);
        first += front <= back;
        taps->count--;
    }
    for (size_t i = 0; i < taps->count; i++)
        taps->real[i] = taps->real[first + i];
}

Status through_taps(const Through *through, double symbol_rate, size_t most_taps, Samples *taps) {
    /* The file's own steps say how long a response it can hold. */
    const double step = (through->frequencies[through->count - 1] - through->frequencies[0]) /
                        (double)(through->count - 1);
    const size_t symbols =
        next_power_of_two((size_t)fmin(fmax(symbol_rate / step, FEWEST_SYMBOLS), MOST_SYMBOLS));
    const size_t size = symbols * PER_SYMBOL;
    double *pulse = calloc(size + through->count, sizeof *pulse);
    if (samples_allocate(taps, symbols, false) != STATUS_OK || pulse == NULL) {
        free(pulse);
        return STATUS_NO_MEMORY;
    }
    double *phases = pulse + size;
    fill_spectrum(through, phases, unwrap(through, phases), symbol_rate / (double)symbols, size,
                  pulse);
    const int code = gsl_fft_halfcomplex_radix2_inverse(pulse, 1, size);
    const size_t peak = taps_peak_index(pulse, NULL, size);
    /* The response is periodic, and its peak is put a quarter of the way in. */
    for (size_t i = 0; i < symbols; i++)
        taps->real[i] = pulse[(peak + 3 * size / 4 + i * PER_SYMBOL) % size];
    free(pulse);
    cut_ends(taps, most_taps);
    return code == GSL_SUCCESS && isfinite(plane_dot(taps->real, taps->real, taps->count))
               ? STATUS_OK
               : STATUS_NUMERIC;
}
