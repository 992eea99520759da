/* Prints presets/backplane.preset:  make build/backplane && build/backplane
 *
 * The line is two cards of 8 cm and a backplane of 45 cm between them, on a board like FR-4. Its
 * loss is that of the skin effect and of a dielectric with a constant loss tangent, each with the
 * phase that makes it causal. Each connector is a capacitance and an open stub of via. */
#include <complex.h>
#include <math.h>
#include <stdio.h>

enum { STEPS = 400 };
static const double STEP_HZ = 50e6;
static const double OHMS = 50.0;
static const double SPEED = 1.55e8; /* in m/s, at 1 GHz */
static const double LOSS_TANGENT = 0.012;
static const double SKIN_NEPERS = 0.33; /* for a metre at 1 GHz */

/* A two-port's chain matrix. */
typedef struct {
    double complex a, b, c, d;
} Abcd;

static Abcd cascade(Abcd p, Abcd q) {
    return (Abcd){p.a * q.a + p.b * q.c, p.a * q.b + p.b * q.d, p.c * q.a + p.d * q.c,
                  p.c * q.b + p.d * q.d};
}

static double complex propagation(double hertz) {
    const double complex s = hertz / 1e9 * (double complex)I;
    return SKIN_NEPERS * csqrt(2.0 * s) +
           2e9 * M_PI / SPEED * cpow(s, 1.0 - atan(LOSS_TANGENT) / M_PI);
}

static Abcd line(double hertz, double metres, double ohms) {
    const double complex length = propagation(hertz) * metres;
    return (Abcd){ccosh(length), ohms * csinh(length), csinh(length) / ohms, ccosh(length)};
}

static Abcd connector(double hertz) {
    const double complex capacitance = 2.0 * M_PI * hertz * 0.25e-12 * (double complex)I;
    return (Abcd){1.0, 0.0, capacitance + ctanh(propagation(hertz) * 1.6e-3) / 40.0, 1.0};
}

static void print_pair(double complex value) {
    printf(" %.3f %.2f", 20.0 * log10(cabs(value)), carg(value) * 180.0 / M_PI);
}

int main(void) {
    printf("format = 1\ntitle = A lossy backplane: raise symbol-rate and watch the ISI grow\n"
           "symbol-rate = 10G\nsnr = 20\nlayers = 16\nallocation = equal-rate\n"
           "# From the line model in src/tools/backplane.c.\ntaps = # GHz S DB R 50\n");
    for (int i = 1; i <= STEPS; i++) {
        const double hertz = i * STEP_HZ;
        const Abcd card = line(hertz, 0.08, 48.0);
        const Abcd all = cascade(cascade(cascade(card, connector(hertz)), line(hertz, 0.45, 53.0)),
                                 cascade(connector(hertz), card));
        const double complex sum = all.a + all.b / OHMS + all.c * OHMS + all.d;
        const double complex reflection =
            (all.b / OHMS - all.c * OHMS) / sum; /* alike at both ends */
        printf("    %g", hertz / 1e9);
        print_pair(reflection);
        print_pair(2.0 / sum);
        print_pair(2.0 / sum);
        print_pair(reflection);
        printf("\n");
    }
    return 0;
}
