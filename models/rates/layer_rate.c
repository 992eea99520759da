#include "models/rates/layer_rate.h"

#include "models/dsp/vector_doubles.h"

/* Given the sent bit, L = mu + sum_i a_i b_i + Gaussian noise. The b_i = +-1 are all the other
 * undecoded symbols, and the a_i their weights through channel and filter. L has mean mu = 2 SINR
 * and variance 2 mu. With Phi(s) = E e^(-sL) on the line s = 1/2 + jt,
 *
 *     R ln 2 = integral over t >= 0 of Re[(1 - Phi(s)) / s] / cosh(pi t),
 *     ln Phi(s) = -mu (1/4 + t^2) + sum_i [ln cosh(a_i s) - (a_i s)^2 / 2].
 *
 * The first term alone gives the Gaussian rate; the sum is what the central limit theorem leaves
 * out. Integrating 1 - Phi rather than Phi keeps tiny rates accurate.
 *
 * There can be millions of a_i, but nearly all are small, and they factor into a layer's amplitude
 * times an entry of the response. The series of ln cosh takes those in through their power sums.
 * Only the few large ones are multiplied in one by one. */

enum { NODES = 10 * LANES, TERMS = POWER_SUMS, BATCH = 8 * LANES };

static const double STEP = 0.1;          /* of the trapezoid rule in t */
static const double SMALL_SQUARE = 0.04; /* a^2 up to which the series holds at every node */
static const double SATURATED_SINR = 70; /* 1 - R < e^(-SINR/2): from here on R rounds to 1 */
static const double NEGLIGIBLE = 1e-60;
static const double LOWEST_EXPONENT = -138.0; /* the logarithm of that */

/* The coefficients of z^4, z^6, ... in ln cosh z. */
static const double LN_COSH[TERMS] = {
    -0.08333333333333333,   0.022222222222222223,  -0.006746031746031746, 0.0021869488536155205,
    -0.0007386029608251831, 0.0002565805740408915, -9.09896491907074e-05, 3.277930227475478e-05};

/* The trapezoid rule: R ln 2 is the sum of Re[(1 - Phi(s)) (1/2 - jt)] weight over the nodes. */
typedef struct {
    double t[NODES], weight[NODES];
} Rule;

INLINE void start_rule(Rule *rule) {
    double decay[LANES]; /* e^(-pi t) */
    UNROLLED
    for (int lane = 0; lane < LANES; lane++)
        decay[lane] = exp(-M_PI * STEP * lane);
    for (int n = 0; n < NODES; n += LANES)
        FOR_LANES (lane) {
            const double t = rule->t[(size_t)n + lane] = STEP * (n + (int)lane);
            rule->weight[(size_t)n + lane] = (t > 0.0 ? 2.0 : 1.0) * decay[lane] /
                                             ((1.0 + decay[lane] * decay[lane]) * (0.25 + t * t));
            decay[lane] *= exp(-M_PI * STEP * LANES);
        }
}

/* Divides by the sum for Phi = 0, which is ln 2 in the rule's own terms. */
INLINE double integrate(const Rule *rule, const double integrand[NODES]) {
    double sums[LANES] = {0.0};
    double whole[LANES] = {0.0};
    for (size_t n = 0; n < NODES; n += LANES)
        FOR_LANES (lane) {
            sums[lane] += rule->weight[n + lane] * integrand[n + lane];
            whole[lane] += rule->weight[n + lane] * 0.5;
        }
    const double rate = sum_of_lanes(sums) / sum_of_lanes(whole);
    return rate > 1.0 ? 1.0 : rate > 0.0 ? rate : 0.0;
}

INLINE double rate_gaussian_body(double sinr) {
    if (sinr <= 0.0 || sinr >= SATURATED_SINR)
        return sinr <= 0.0 ? 0.0 : 1.0;
    Rule rule;
    double integrand[NODES];
    start_rule(&rule);
    for (size_t n = 0; n < NODES; n++) {
        const double exponent = -2.0 * sinr * (0.25 + rule.t[n] * rule.t[n]);
        integrand[n] = -0.5 * vector_expm1(exponent > LOWEST_EXPONENT ? exponent : LOWEST_EXPONENT);
    }
    return integrate(&rule, integrand);
}
VECTORISED(, double, rate_gaussian, (double sinr), sinr)

double sinr_for_rate(double rate) {
    if (rate <= 0.0 || rate > 1.0 - 1e-12)
        return rate <= 0.0 ? 0.0 : SATURATED_SINR;
    /* -ln(1 - R) is nearly proportional to the SINR, so rescaling by it converges at once. */
    double sinr = -2.0 * M_LN2 * log1p(-rate);
    for (int step = 0; step < 50; step++) {
        const double factor = log1p(-rate) / log1p(-fmin(rate_gaussian(sinr), 1.0 - 1e-15));
        sinr *= factor;
        if (fabs(factor - 1.0) < 1e-10)
            break;
    }
    return sinr;
}

/* The binary interferers, which are what makes L differ from a Gaussian. */
typedef struct {
    double power_sums[TERMS][LANES];      /* of a^4, a^6, ... over the small weights */
    double large_energy[LANES];           /* sum of a^2 over the large weights */
    double large_log_cosh[LANES];         /* sum of ln cosh(a/2) over them */
    double real[NODES], imaginary[NODES]; /* the product of cosh(a s) / cosh(a/2) over them */
    double waiting[2 * BATCH];            /* large a^2 that are not yet in these three */
    size_t waiting_count;
} Interference;

/* Multiplies by cos(a t) + j tanh(a/2) sin(a t). Both parts follow the recurrence of a sinusoid
 * from one vector of nodes to the next, whose factor is 2 cos(a STEP LANES). */
INLINE void multiply_by_weight(Interference *self, double weight, double tanh_half,
                               double sine_step, double cosine_step) {
    FOR_LANES (lane) {
        double sine = 0.0;
        const double cosine = 1.0 + vector_turn(weight * STEP * (int)lane, &sine);
        double now[] = {cosine, tanh_half * sine};
        double before[] = {cosine * cosine_step + sine * sine_step,
                           tanh_half * (sine * cosine_step - cosine * sine_step)};
        UNROLLED
        for (size_t n = 0; n < NODES; n += LANES) {
            const double real = self->real[n + lane];
            const double imaginary = self->imaginary[n + lane];
            const double next[] = {2.0 * cosine_step * now[0] - before[0],
                                   2.0 * cosine_step * now[1] - before[1]};
            self->real[n + lane] = real * now[0] - imaginary * now[1];
            self->imaginary[n + lane] = real * now[1] + imaginary * now[0];
            before[0] = now[0];
            before[1] = now[1];
            now[0] = next[0];
            now[1] = next[1];
        }
    }
}

INLINE void take_in_large_weights(Interference *self) {
    double weights[2 * BATCH], tanh_halves[2 * BATCH], sines[2 * BATCH], cosines[2 * BATCH];
    const size_t count = self->waiting_count;
    if (count == 0)
        return;
    memset(self->waiting + count, 0, LANES * sizeof(double));
    for (size_t i = 0; i < count; i += LANES)
        FOR_LANES (lane) {
            const double weight = weights[i + lane] = sqrt(self->waiting[i + lane]);
            const double rise = vector_expm1(weight);
            tanh_halves[i + lane] = rise / (rise + 2.0);
            cosines[i + lane] = 1.0 + vector_turn(weight * STEP * LANES, &sines[i + lane]);
            self->large_energy[lane] += self->waiting[i + lane];
            self->large_log_cosh[lane] += 0.5 * vector_log1p(rise * rise / (4.0 * (rise + 1.0)));
        }
    for (size_t i = 0; i < count; i++)
        multiply_by_weight(self, weights[i], tanh_halves[i], sines[i], cosines[i]);
    for (size_t n = 0; n < NODES; n++) {
        const double kept = fabs(self->real[n]) + fabs(self->imaginary[n]) < NEGLIGIBLE ? 0.0 : 1.0;
        self->real[n] *= kept;
        self->imaginary[n] *= kept;
    }
    self->waiting_count = 0;
}

/* One entry of the response, of squared weight `per_power` at unit power, met by these layers. */
INLINE void add_symbols(Interference *self, double per_power, const double *powers, size_t count) {
    if (!add_to_power_sums(self->power_sums, per_power, powers, count, false, SMALL_SQUARE))
        return;
    for (size_t j = 0; j < count; j++) {
        self->waiting[self->waiting_count] = per_power * powers[j];
        self->waiting_count += per_power * powers[j] > SMALL_SQUARE;
        if (self->waiting_count == BATCH)
            take_in_large_weights(self);
    }
}

/* `coefficients` are those of s^4, s^6, ... in the series of the small weights. */
INLINE double integrate_interference(const Interference *self, const double coefficients[TERMS],
                                     double mean) {
    const double energy = sum_of_lanes(self->large_energy);
    const double log_cosh = sum_of_lanes(self->large_log_cosh);
    Rule rule;
    double exponents[2][NODES];
    double integrand[NODES];
    start_rule(&rule);
    for (size_t n = 0; n < NODES; n++) {
        /* ln Phi is a real polynomial in z = s^2 = x + jt. What is left of it after a division by
         * (z - s^2)(z - conj s^2) is high z + low. */
        const double t = rule.t[n];
        const double x = 0.25 - t * t;
        double high = 0.0;
        double low = 0.0;
        UNROLLED
        for (int k = TERMS + 1; k >= 0; k--) {
            const double next = low + 2.0 * x * high;
            low = (k > 1    ? coefficients[k - 2]
                   : k == 1 ? -energy / 2.0
                            : log_cosh) -
                  (x * x + t * t) * high;
            high = next;
        }
        const double exponent = high * x + low - mean * (0.25 + t * t);
        exponents[0][n] = exponent > LOWEST_EXPONENT ? exponent : LOWEST_EXPONENT;
        exponents[1][n] = high * t;
    }
    for (size_t n = 0; n < NODES; n++) {
        /* 1 - Phi = -(e^z - 1) - e^z (product - 1), arranged to lose nothing for a small z. */
        const double rise = vector_expm1(exponents[0][n]);
        double sine = 0.0;
        const double turned = rise + (1.0 + rise) * vector_turn(exponents[1][n], &sine);
        const double lifted = (1.0 + rise) * sine;
        const double real =
            turned + (1.0 + turned) * (self->real[n] - 1.0) - lifted * self->imaginary[n];
        const double imaginary = lifted * self->real[n] + (1.0 + turned) * self->imaginary[n];
        integrand[n] = -0.5 * real - rule.t[n] * imaginary;
    }
    return integrate(&rule, integrand);
}

INLINE double rate_exact_body(Lmmse *lmmse, const double *powers, size_t count) {
    double later_power = 0.0;
    double strongest = powers[0];
    for (size_t j = count; j-- > 1;) {
        later_power += powers[j];
        strongest = powers[j] > strongest ? powers[j] : strongest;
    }
    const double sinr = lmmse_sinr(lmmse, powers[0], later_power);
    if (sinr <= NEGLIGIBLE || sinr >= SATURATED_SINR)
        return rate_gaussian(sinr);

    /* a^2 for layer j and response entry c is scale * P_j * c^2. */
    const double scale = 4.0 * sinr / lmmse_disturbance(lmmse, powers[0], later_power);
    Interference self;
    memset(&self, 0, offsetof(Interference, waiting));
    self.waiting_count = 0;
    for (size_t n = 0; n < NODES; n++)
        self.real[n] = 1.0;
    add_symbols(&self, scale * lmmse->gain * lmmse->gain, powers + 1, count - 1);

    /* The entries that are small even for the strongest layer are taken in through their sums. */
    double rest_sums[TERMS];
    double response_sums[TERMS][LANES] = {{0.0}};
    const double *isi = lmmse->isi;
    const size_t entries = lmmse_split_isi(lmmse, scale * strongest, SMALL_SQUARE, rest_sums);
    if (add_to_power_sums(response_sums, scale * strongest, isi, entries, true, SMALL_SQUARE))
        for (size_t i = 0; i < entries; i++)
            if (scale * strongest * isi[i] * isi[i] > SMALL_SQUARE)
                add_symbols(&self, scale * isi[i] * isi[i], powers, count);
    take_in_large_weights(&self);

    double layer_sums[TERMS][LANES] = {{0.0}};
    double coefficients[TERMS];
    add_to_power_sums(layer_sums, 1.0 / strongest, powers, count, false, 2.0);
    for (size_t k = 0; k < TERMS; k++)
        coefficients[k] = LN_COSH[k] * (sum_of_lanes(self.power_sums[k]) +
                                        (rest_sums[k] + sum_of_lanes(response_sums[k])) *
                                            sum_of_lanes(layer_sums[k]));
    return integrate_interference(&self, coefficients, 2.0 * sinr);
}
VECTORISED(, double, rate_exact, (Lmmse * lmmse, const double *powers, size_t count), lmmse, powers,
           count)
