#include "src/studies/range.h"

#include "src/settings/value.h"
#include "src/util/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void add_value(Range *range, const char *value) {
    range->values = grow(range->values, range->count, sizeof(char *));
    range->values[range->count++] = copy_string(value);
}

static bool parse_steps(char *text, Range *range, Problem *problem) {
    const Label shown = quoted(text);
    double numbers[3];
    size_t count = 0;
    for (char *rest = text; rest != NULL; count++)
        if (count == 3 || !value_parse_number(range->setting, strsep(&rest, ":"), &numbers[count]))
            return reject(problem, "%s is not START:STEP:STOP", shown.text);
    if (count < 2)
        return reject(problem, "%s is not START:STEP:STOP", shown.text);
    const double start = numbers[0];
    const double step = count == 3 ? numbers[1] : 1.0;
    const double steps = floor((numbers[count - 1] - start) / step + 1e-9);
    if (step == 0.0 || !(steps >= 0.0))
        return reject(problem, "%s never gets from START to STOP; the order is START:STEP:STOP",
                      shown.text);
    if (steps >= MAX_SWEEP_POINTS)
        return reject(problem, "%s has more than %d points", shown.text, MAX_SWEEP_POINTS);
    for (size_t i = 0; i <= (size_t)steps; i++) {
        const double value = start + (double)i * step;
        add_value(range, label("%.13g", fabs(value) < 1e-9 * fabs(step) ? 0.0 : value).text);
    }
    return true;
}

bool range_parse(const char *text, Range *range, Problem *problem) {
    *range = (Range){0};
    const char *equals = strchr(text, '=');
    if (equals == NULL)
        return reject(problem, "%s is not KEY=START:STEP:STOP or KEY=a,b,c", quoted(text).text);
    range->setting = setting_find(label("%.*s", (int)(equals - text), text).text, problem);
    if (range->setting == NULL)
        return false;
    if ((range->setting->flags & SETTING_LOCAL) || range->setting == setting_named("title"))
        return reject(problem, "%s changes no result", range->setting->name);

    char *copy = copy_string(equals + 1);
    const bool is_number = range->setting->kind == KIND_REAL || range->setting->kind == KIND_COUNT;
    bool good = true;
    if (is_number && strchr(copy, ':') != NULL)
        good = parse_steps(copy, range, problem);
    else
        for (char *rest = copy; rest != NULL;)
            add_value(range, trim(strsep(&rest, ",")));
    free(copy);
    return good;
}

void range_free(Range *range) {
    for (size_t i = 0; i < range->count; i++)
        free(range->values[i]);
    free(range->values);
    *range = (Range){0};
}
