#include "models/rates/layer_rate.h"

#include <complex.h>
#include <math.h>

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

enum { NODES = 76, TERMS = 11 };

static const double STEP = 0.1;          /* of the trapezoid rule in t */
static const double SMALL_SQUARE = 0.01; /* a^2 up to which the series holds at every node */
static const double SATURATED_SINR = 70; /* 1 - R < e^(-SINR/2): from here on R rounds to 1 */
static const double NEGLIGIBLE = 1e-60;

/* The coefficients of z^4, z^6, ... in ln cosh z. */
static const double LN_COSH[TERMS] = {
    -0.08333333333333333,    0.022222222222222223,  -0.006746031746031746,  0.0021869488536155205,
    -0.0007386029608251831,  0.0002565805740408915, -9.09896491907074e-05,  3.277930227475478e-05,
    -1.1956455712177625e-05, 4.405244525877023e-06, -1.6365968284715348e-06};

/* The binary interferers, which are what makes L differ from a Gaussian. */
typedef struct {
    double power_sums[TERMS];      /* of a^4, a^6, ... over the small weights */
    double large_energy;           /* sum of a^2 over the large weights */
    double large_log_cosh;         /* sum of ln cosh(a/2) over them */
    double complex product[NODES]; /* of cosh(a s) / cosh(a/2) over them */
} Interference;

/* CMPLX is missing from some pairings of compiler and C library. */
static double complex complex_of(double real, double imaginary) {
    return real + imaginary * (double complex)I;
}

static void start_gaussian(Interference *interference) {
    *interference = (Interference){.large_energy = 0.0};
    for (size_t n = 0; n < NODES; n++)
        interference->product[n] = 1.0;
}

static void add_to_power_sums(double *sums, double square) {
    double power = square * square;
    for (size_t k = 0; k < TERMS && power > NEGLIGIBLE; k++) {
        sums[k] += power;
        power *= square;
    }
}

static void add_large_weight(Interference *interference, double square) {
    const double weight = sqrt(square);
    const double tanh_half = tanh(weight / 2.0);
    const double complex rotation = complex_of(cos(weight * STEP), sin(weight * STEP));
    double complex phase = 1.0;
    interference->large_energy += square;
    interference->large_log_cosh += log(cosh(weight / 2.0));
    for (size_t n = 0; n < NODES; n++) {
        const double complex next =
            interference->product[n] * complex_of(creal(phase), tanh_half * cimag(phase));
        interference->product[n] = fabs(creal(next)) + fabs(cimag(next)) < NEGLIGIBLE ? 0.0 : next;
        phase *= rotation;
    }
}

/* One entry of the response, of squared weight `per_power` at unit power, met by these layers. */
static void add_symbols(Interference *interference, double per_power, const double *powers,
                        size_t count) {
    for (size_t j = 0; j < count; j++) {
        const double square = per_power * powers[j];
        if (square > SMALL_SQUARE)
            add_large_weight(interference, square);
        else
            add_to_power_sums(interference->power_sums, square);
    }
}

static double complex one_minus_phi(const Interference *interference, double mean, size_t node) {
    const double t = STEP * (double)node;
    const double complex square = complex_of(0.25 - t * t, t);
    double complex series = 0.0;
    for (size_t k = TERMS; k-- > 0;)
        series = series * square + LN_COSH[k] * interference->power_sums[k];
    const double complex exponent = -mean * (0.25 + t * t) + series * square * square +
                                    interference->large_log_cosh -
                                    interference->large_energy * square / 2.0;
    if (creal(exponent) < log(NEGLIGIBLE))
        return 1.0;

    /* e^z - 1, arranged to lose nothing for a small z. */
    const double rise = expm1(creal(exponent));
    const double sine = sin(cimag(exponent) / 2.0);
    const double cosine = cos(cimag(exponent) / 2.0);
    const double complex growth = rise + 2.0 * (1.0 + rise) * sine * complex_of(-sine, cosine);
    return -growth - (1.0 + growth) * (interference->product[node] - 1.0);
}

static double integrate(const Interference *interference, double sinr) {
    double rate = 0.0;
    double whole = 0.0;  /* the same sum for Phi = 0, which is ln 2 in the rule's own terms */
    double growth = 1.0; /* e^(pi t) */
    for (size_t n = 0; n < NODES; n++) {
        const double t = STEP * (double)n;
        const double secant = 2.0 * growth / (growth * growth + 1.0);
        const double complex kernel =
            complex_of(0.5, -t) * ((n == 0 ? 0.5 : 1.0) * secant / (0.25 + t * t));
        growth *= exp(M_PI * STEP);
        rate += creal(one_minus_phi(interference, 2.0 * sinr, n) * kernel);
        whole += creal(kernel);
    }
    return fmin(fmax(rate / whole, 0.0), 1.0);
}

double rate_gaussian(double sinr) {
    if (sinr <= 0.0 || sinr >= SATURATED_SINR)
        return sinr <= 0.0 ? 0.0 : 1.0;
    Interference none;
    start_gaussian(&none);
    return integrate(&none, sinr);
}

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

double rate_exact(const Lmmse *lmmse, const double *powers, size_t count) {
    double later_power = 0.0;
    double strongest = powers[0];
    for (size_t j = count; j-- > 1;) {
        later_power += powers[j];
        if (powers[j] > strongest)
            strongest = powers[j];
    }
    const double sinr = lmmse_sinr(lmmse, powers[0], later_power);
    if (sinr <= NEGLIGIBLE || sinr >= SATURATED_SINR)
        return rate_gaussian(sinr);

    /* a^2 for layer j and response entry c is scale * P_j * c^2. */
    const double scale = 4.0 * sinr / lmmse_disturbance(lmmse, powers[0], later_power);
    Interference interference;
    start_gaussian(&interference);
    add_symbols(&interference, scale * lmmse->gain * lmmse->gain, powers + 1, count - 1);

    double response_sums[TERMS] = {0.0};
    double layer_sums[TERMS] = {0.0};
    for (size_t i = 0; i < lmmse->spec.channel->taps->planes * lmmse->response_length; i++) {
        const double per_power = scale * lmmse->response[i] * lmmse->response[i];
        if (i == lmmse->cursor)
            continue;
        if (per_power * strongest > SMALL_SQUARE)
            add_symbols(&interference, per_power, powers, count);
        else
            add_to_power_sums(response_sums, per_power * strongest);
    }
    for (size_t j = 0; j < count; j++)
        add_to_power_sums(layer_sums, powers[j] / strongest);
    for (size_t k = 0; k < TERMS; k++)
        interference.power_sums[k] += response_sums[k] * layer_sums[k];
    return integrate(&interference, sinr);
}
