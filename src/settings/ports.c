/* Picks the through response of a measured network, and checks that its sweep suits the symbol
 * rate. */
#include "src/settings/taps.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool ports_parse(const char *text, Ports *ports) {
    const size_t length = strlen(text);
    const size_t digits = strspn(text, "0123456789");
    const bool is_terse =
        digits == length || (length == 5 && digits == 2 && is_one_of(text[2], "-:>/"));
    Ports read = {{0}};
    size_t count = 0;
    for (const char *rest = names_match(text, "auto") ? "" : text; *rest != '\0'; count++) {
        char *end = NULL;
        const unsigned long port = !is_digit(*rest) ? 0
                                   : is_terse       ? (unsigned long)(*rest - '0')
                                                    : strtoul(rest, &end, 10);
        if (count == 4 || port == 0 || port > MAX_PORTS ||
            memchr(read.at, (int)port, count) != NULL)
            return false;
        read.at[count] = (uint8_t)port;
        rest = is_terse ? rest + 1 : end;
        rest += strspn(rest, " ,;-:>/");
    }
    if (count % 2 == 1 || length == 0)
        return false;
    *ports = read;
    return true;
}

Label ports_label(Ports ports) {
    const uint8_t *at = ports.at;
    return at[0] == 0   ? label("auto")
           : at[2] == 0 ? label("%d,%d", at[0], at[1])
                        : label("%d,%d,%d,%d", at[0], at[1], at[2], at[3]);
}

static double complex entry(const NumberList *network, size_t frequency, size_t out, size_t in) {
    const size_t i = (frequency * network->ports + out - 1) * network->ports + in - 1;
    return network->real[i] +
           (network->imaginary != NULL ? network->imaginary[i] : 0.0) * (double complex)I;
}

/* At low frequencies a wire passes nearly all, and its neighbours get nearly nothing. */
static double low_frequency_gain(const NumberList *network, size_t count, Ports ports) {
    double sum = 0.0;
    for (size_t f = 0; f <= count / 50 + 1; f++)
        sum += cabs(entry(network, f, ports.at[2], ports.at[0])) +
               cabs(entry(network, f, ports.at[3], ports.at[1]));
    return sum;
}

static bool find_order(const NumberList *network, size_t count, Ports *ports, Problem *problem) {
    static const Ports ORDERS[] = {{{1, 3, 2, 4}}, {{1, 2, 3, 4}}, {{1, 2, 4, 3}}};
    *ports = (Ports){{1, 2, 0, 0}};
    if (network->ports != 4)
        return network->ports == 2 || reject(problem,
                                             "which of the %zu ports? Set ports to in and out, as "
                                             "1,2, or to the pairs, as 1,3,2,4",
                                             network->ports);
    double best = 0.0;
    double second = 0.0;
    for (size_t i = 0; i < COUNT_OF(ORDERS); i++) {
        const double size = low_frequency_gain(network, count, ORDERS[i]);
        *ports = size > best ? ORDERS[i] : *ports;
        second = fmax(second, fmin(size, best));
        best = fmax(best, size);
    }
    return best > 1.5 * second ||
           reject(problem, "the port order does not show in the file; set ports to the pairs in "
                           "and out, as 1,3,2,4 or 1,2,3,4");
}

/* Sums of squares for a four-port that is taken for two wires. They cover the lowest quarter of the
 * sweep, above which even a good pair loses its balance. */
typedef struct {
    double through;   /* of the wires' mean transmission */
    double coupling;  /* of what crosses from one wire to the other */
    double imbalance; /* of the difference between the wires, in transmission and reflection */
    double mismatch;  /* of the difference in magnitude alone, which skew does not cause */
    double reflection_mismatch; /* the part of that which is in the reflections */
} Balance;

static Balance measure_balance(const NumberList *network, size_t count, Ports wires) {
    Balance sums = {0};
    for (size_t f = 0; f <= count / 4; f++)
        for (size_t out = 0; out <= 2; out += 2) {
            const uint8_t *at = wires.at;
            const double complex first = entry(network, f, at[out], at[0]);
            const double complex second = entry(network, f, at[out + 1], at[1]);
            const double mismatch = pow(cabs(first) - cabs(second), 2.0);
            sums.through += out == 2 ? (pow(cabs(first), 2.0) + pow(cabs(second), 2.0)) / 2.0 : 0.0;
            sums.coupling += pow(cabs(entry(network, f, at[out + 1], at[0])) +
                                     cabs(entry(network, f, at[out], at[1])),
                                 2.0);
            sums.imbalance += pow(cabs(first - second), 2.0);
            sums.mismatch += mismatch;
            sums.reflection_mismatch += out == 0 ? mismatch : 0.0;
        }
    return sums;
}

typedef enum { SEEMS_SINGLE_ENDED, MAY_BE_MIXED, SEEMS_MIXED, IS_MIXED } ModeVerdict;

/* The two wires of a pair are alike and may be coupled. Its two modes, taken for wires, are the
 * opposite: they differ, above all in impedance, and hardly couple. */
static ModeVerdict judge_modes(const NumberList *network, size_t count, Ports wires) {
    const Balance sums = measure_balance(network, count, wires);
    const bool wires_differ = sums.imbalance > 10.0 * sums.coupling;
    const bool impedances_differ = sums.reflection_mismatch > 0.01 * sums.through;
    const bool gains_differ = sums.mismatch > 0.003 * sums.through;
    if (network->modes.kind == MODES_MENTIONED)
        return sums.imbalance <= sums.coupling + 1e-6 * sums.through ? SEEMS_SINGLE_ENDED
               : wires_differ && impedances_differ                   ? IS_MIXED
                                                                     : SEEMS_MIXED;
    const bool is_crosstalk = 4.0 * sums.through < 0.01 * (double)count;
    if (network->modes.kind == MODES_SINGLE_ENDED || !wires_differ || is_crosstalk)
        return SEEMS_SINGLE_ENDED;
    return impedances_differ                                     ? SEEMS_MIXED
           : gains_differ || sums.imbalance > 0.2 * sums.through ? MAY_BE_MIXED
                                                                 : SEEMS_SINGLE_ENDED;
}

/* Mixed-mode data hold the differential response already, so no pairs may be formed from them.
 * Fills in ports that are auto, and says in *doubt what the user should check. */
static bool choose_ports(const NumberList *network, size_t count, Ports *ports, bool *is_mixed,
                         Label *warning, Problem *problem) {
    const bool is_auto = ports->at[0] == 0;
    const Ports named = {{network->modes.differential[0], network->modes.differential[1]}};
    *is_mixed = network->modes.kind == MODES_MIXED;
    if (*is_mixed && is_auto)
        *ports = named;
    if (*is_mixed)
        return ports->at[2] == 0 ||
               reject(problem, "the file is mixed-mode, so it is already differential and has no "
                               "pairs to form; set ports to auto");
    Ports wires;
    const bool is_found = find_order(network, count, &wires, problem);
    const ModeVerdict verdict = is_found && network->ports == 4 ? judge_modes(network, count, wires)
                                : network->modes.kind == MODES_MENTIONED && network->ports > 4
                                    ? MAY_BE_MIXED
                                    : SEEMS_SINGLE_ENDED;
    const Ports differential =
        named.at[0] != 0 ? named
                         : (Ports){{wires.at[0], wires.at[2] != 0 ? wires.at[2] : wires.at[1]}};
    *is_mixed = is_auto && verdict >= SEEMS_MIXED;
    if (is_auto)
        *ports = *is_mixed ? differential : wires;
    if (*is_mixed && verdict == SEEMS_MIXED)
        *warning = label("the data seem to be mixed-mode, so SDD21 is taken as it stands; if they "
                         "are single-ended, set ports to %s",
                         ports_label(wires).text);
    else if (ports->at[2] != 0 && verdict != SEEMS_SINGLE_ENDED)
        *warning =
            label("the data may be mixed-mode, and so already differential; if they are, set "
                  "ports to the two of SDD21, as %s",
                  ports_label(differential).text);
    return is_found || !is_auto;
}

NumberList *ports_through(const NumberList *network, Ports ports, bool is_aggressor,
                          Problem *problem) {
    const size_t count = network->count / (network->ports * network->ports);
    const uint8_t *at = ports.at;
    bool is_mixed = false;
    Label warning = {""};
    if (!choose_ports(network, count, &ports, &is_mixed, &warning, problem))
        return NULL;
    for (size_t i = 0; i < 4; i++)
        if (at[i] > network->ports) {
            reject(problem, "there is no port %d among the file's %zu; set ports to auto", at[i],
                   network->ports);
            return NULL;
        }
    NumberList *through = list_new(count, true);
    through->axis = allocate(count, sizeof(double));
    memcpy(through->axis, network->axis, count * sizeof(double));
    for (size_t f = 0; f < count; f++) {
        const double complex value =
            at[2] == 0 ? entry(network, f, at[1], at[0])
                       : (entry(network, f, at[2], at[0]) - entry(network, f, at[2], at[1]) -
                          entry(network, f, at[3], at[0]) + entry(network, f, at[3], at[1])) /
                             2.0;
        through->real[f] = creal(value);
        through->imaginary[f] = cimag(value);
    }
    through->origin = at[2] == 0
                          ? label("port %d in and %d out", at[0], at[1])
                          : label("ports %d,%d in and %d,%d out", at[0], at[1], at[2], at[3]);
    if (is_mixed && network->ports > 2)
        through->origin = label("as mixed-mode data with %s", through->origin.text);
    through->between = ports;
    if (is_aggressor && network->modes.kind != MODES_MENTIONED)
        return through;
    through->warning = warning;
    Ports found;
    Problem unused;
    if (!is_aggressor && at[2] != 0 && network->ports == 4 &&
        find_order(network, count, &found, &unused) &&
        low_frequency_gain(network, count, ports) <
            low_frequency_gain(network, count, found) / 4.0 &&
        low_frequency_gain(network, count, (Ports){{at[0], at[1], at[3], at[2]}}) <
            low_frequency_gain(network, count, found) / 4.0)
        through->warning = label("little passes between these ports; the wires seem to be %s",
                                 ports_label(found).text);
    return through;
}

static Label hertz(double frequency) {
    return number_with_unit(frequency, 4, "Hz");
}

/* The gravest doubt about a sweep that covers enough of the band to be used. */
static Label sweep_doubt(const Through *through, const SweepQuality *quality, double nyquist) {
    const double first = through->frequencies[0];
    const double last = through->frequencies[through->count - 1];
    if (last < nyquist * (1.0 - 1e-9))
        return label("the file ends at %s, below the Nyquist frequency of %s, and what lies above "
                     "counts as lost",
                     hertz(last).text, hertz(nyquist).text);
    if (first > 0.1 * nyquist * (1.0 + 1e-9))
        return label(
            "the sweep starts at %s and the Nyquist frequency is %s, so %.0f %% of the band "
            "is a guess",
            hertz(first).text, hertz(nyquist).text, 100.0 * fmin(first / nyquist, 1.0));
    if (quality->widest_step > nyquist / 3.0)
        return label("steps of %s are too coarse for a Nyquist frequency of %s, so the response "
                     "between them is a guess",
                     hertz(quality->widest_step).text, hertz(nyquist).text);
    if (quality->roughness > 0.1)
        return label(
            "the sweep is too coarse or noisy: its points lie %.0f %% off the line between "
            "their neighbours, so echoes may be wrong; a finer sweep would show",
            100.0 * quality->roughness);
    if (quality->phase_step > 0.95 * M_PI)
        return label(
            "the sweep is coarse: the phase seems to turn %.0f degrees from point to point, "
            "and was unwrapped so; a finer sweep would be safer",
            quality->phase_step * 180.0 / M_PI);
    if (quality->dc_phase_error > M_PI / 6.0)
        return label("the phase misses 0 or 180 degrees at 0 Hz by %.0f; is the sweep too coarse "
                     "to unwrap?",
                     quality->dc_phase_error * 180.0 / M_PI);
    return label("%s", "");
}

bool frequency_sweep_check(const Through *through, double symbol_rate, Label *warning,
                           Problem *problem) {
    const double nyquist = symbol_rate / 2.0;
    const double first = through->frequencies[0];
    const double last = through->frequencies[through->count - 1];
    SweepQuality quality;
    const Status status = through_quality(through, symbol_rate, &quality);
    if (status != STATUS_OK)
        return system_failure(problem, "%s", status_text(status));
    /* A wire that passes nearly all at its first point does so below it too. */
    const bool is_wire =
        cabs(through->values[0]) > 0.7 && (first < 0.8 * nyquist || first <= last / 50.0);
    if (first > nyquist / 2.0 && !is_wire)
        return reject(problem,
                      "the sweep starts at %s, so it says %s of the band up to the Nyquist "
                      "frequency of %s; a baseband channel must be measured from near 0",
                      hertz(first).text, first >= nyquist ? "nothing" : "too little",
                      hertz(nyquist).text);
    if (last < nyquist / 4.0 && cabs(through->values[through->count - 1]) > 0.1 * quality.peak)
        return reject(problem,
                      "the file ends at %s, far below the Nyquist frequency of %s, while the "
                      "channel still passes there; lower the rate, or check the file's unit",
                      hertz(last).text, hertz(nyquist).text);
    *warning = sweep_doubt(through, &quality, nyquist);
    return true;
}
