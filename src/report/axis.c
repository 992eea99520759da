#include "src/report/axis.h"

#include "src/util/memory.h"

#include <math.h>
#include <stdio.h>

Axis axis_between(double low, double high, const char *name) {
    Axis axis = {.low = low, .high = high > low ? high : low + fmax(1.0, fabs(low))};
    snprintf(axis.name, sizeof axis.name, "%s", name);
    return axis;
}

Axis axis_of_items(double first, double last, const char *name) {
    Axis axis = axis_between(first - 0.5, last + 0.5, name);
    axis.is_whole = true;
    return axis;
}

double axis_position(const Axis *axis, double value) {
    if (axis->is_log)
        return value > 0.0 ? log(value / axis->low) / log(axis->high / axis->low) : (double)NAN;
    /* Halved, so that a span near the largest double does not overflow. */
    return (value / 2.0 - axis->low / 2.0) / (axis->high / 2.0 - axis->low / 2.0);
}

double axis_value(const Axis *axis, double position) {
    return axis->is_log ? axis->low * pow(axis->high / axis->low, position)
                        : axis->low * (1.0 - position) + axis->high * position;
}

double round_ceiling(double value) {
    static const double ROUND[] = {1,   1.1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3,
                                   3.5, 4,   4.5, 5,   5.5, 6,   7, 8,   9,   10};
    if (!(value > 0.0))
        return 1.0;
    if (value < 1e-300 || value > 1e307)
        return fmax(value, 1e-300);
    const double decade = pow(10.0, floor(log10(value)));
    size_t i = 0;
    while (i + 1 < COUNT_OF(ROUND) && ROUND[i] * decade < value * (1.0 - 1e-9))
        i++;
    return ROUND[i] * decade;
}

static void add_tick(Ticks *ticks, double value) {
    char *text = ticks->labels[ticks->count];
    const double size = fabs(value);
    if (size == 0.0 || (size > 0.00099 && size < 1e5)) {
        snprintf(text, sizeof ticks->labels[0], "%.8g", value + 0.0);
    } else {
        const double exponent = floor(log10(size) + 1e-9);
        snprintf(text, sizeof ticks->labels[0], "%.3ge%.0f", value / pow(10.0, exponent), exponent);
    }
    ticks->values[ticks->count++] = value;
}

static Ticks log_ticks(const Axis *axis, size_t most) {
    Ticks ticks = {0};
    const double base = axis->doubles ? 2.0 : 10.0;
    const int first = (int)ceil(log(axis->low) / log(base) - 1e-9);
    const int last = (int)floor(log(axis->high) / log(base) + 1e-9);
    const int stride = (last - first) / (int)most + 1;
    for (int power = last - (last - first) / stride * stride; power <= last; power += stride)
        add_tick(&ticks, pow(base, power));
    return ticks;
}

Ticks axis_ticks(const Axis *axis, size_t most) {
    static const double FACTORS[] = {2.0, 2.5, 2.0}; /* 1, 2, 5, 10, ... */
    most = most < 2 ? 2 : most > MAX_TICKS ? MAX_TICKS : most;
    if (axis->is_log)
        return log_ticks(axis, most);
    const double half_span = axis->high / 2.0 - axis->low / 2.0;
    double step = pow(10.0, floor(log10(half_span / (double)most)));
    if (axis->is_whole || !(step > 0.0))
        step = fmax(step, 1.0);
    for (size_t i = 0;
         i < 12 && floor(axis->high / step + 1e-9) - ceil(axis->low / step - 1e-9) >= (double)most;
         i++)
        step *= FACTORS[i % 3];
    return axis_ticks_every(axis, step);
}

Ticks axis_ticks_every(const Axis *axis, double step) {
    const double first = ceil(axis->low / step - 1e-9);
    const double count = floor(axis->high / step + 1e-9) - first + 1.0;
    Ticks ticks = {0};
    /* Counting from 1, the first item deserves a label too. */
    if (axis->is_whole && axis->low == 0.5 && step > 2.0 && count < MAX_TICKS)
        add_tick(&ticks, 1.0);
    for (size_t i = 0; (double)i < count && ticks.count < MAX_TICKS; i++)
        add_tick(&ticks, (first + (double)i) * step);
    return ticks;
}
