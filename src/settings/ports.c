#include "src/settings/ports.h"

#include "models/measured/network.h"
#include "src/base/memory.h"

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
static double strength(const NumberList *network, size_t count, Ports ports) {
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
        const double size = strength(network, count, ORDERS[i]);
        *ports = size > best ? ORDERS[i] : *ports;
        second = fmax(second, fmin(size, best));
        best = fmax(best, size);
    }
    return best > 1.5 * second ||
           reject(problem, "the port order does not show in the file; set ports to the pairs in "
                           "and out, as 1,3,2,4 or 1,2,3,4");
}

NumberList *ports_through(const NumberList *network, Ports ports, Problem *problem) {
    const size_t count = network->count / (network->ports * network->ports);
    const uint8_t *at = ports.at;
    if (at[0] == 0 && !find_order(network, count, &ports, problem))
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
    Ports found;
    Problem unused;
    if (at[2] != 0 && network->ports == 4 && find_order(network, count, &found, &unused) &&
        strength(network, count, ports) < strength(network, count, found) / 4.0 &&
        strength(network, count, (Ports){{at[0], at[1], at[3], at[2]}}) <
            strength(network, count, found) / 4.0)
        through->warning = label("little passes between these ports; the wires seem to be %s",
                                 ports_label(found).text);
    return through;
}
