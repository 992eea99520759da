#include "src/settings/nudge.h"

#include "models/rates/allocation.h"
#include "src/settings/value.h"
#include "src/util/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* The next rung beyond `value`, or `value` itself at the ladder's end. */
static double climb(const char *ladder, double value, bool upwards) {
    double below = value;
    for (char *end = NULL; *ladder != '\0'; ladder = end) {
        const double rung = strtod(ladder, &end);
        if (upwards && rung > value)
            return rung;
        below = rung < value ? rung : below;
    }
    return upwards ? value : below;
}

static Label nudge_choice(const Settings *settings, const Setting *setting, int steps) {
    unsigned count = 1;
    while (setting->choice(count) != NULL)
        count++;
    if (setting->offset == offsetof(Settings, allocation) && settings->powers == NULL)
        count = settings->fading != FADING_OFF ? ALLOCATION_OPTIMAL : ALLOCATION_CUSTOM;
    if (setting->kind == KIND_CODE && settings->fading != FADING_OFF)
        count = CODE_RANDOM;
    const unsigned next = value_choice(settings, setting) + (steps > 0 ? 1 : count - 1);
    return label("%s", setting->choice(next % count));
}

/* The ladder holds for every power of ten. */
static Label nudge_by_ratio(const Setting *setting, double value, int steps) {
    if (value == 0.0)
        return label("%s", steps > 0 ? "1e9" : "off");
    for (int i = 0; i < abs(steps) && value >= setting->lowest && value <= setting->highest; i++) {
        const double decade = pow(10.0, floor(log10(value) + (steps > 0 ? 1e-12 : -1e-12)));
        value = decade * climb(setting->ladder,
                               value / decade * (steps > 0 ? 1.0 + 1e-9 : 1.0 - 1e-9), steps > 0);
    }
    return label("%.12g", fmin(fmax(value, setting->lowest), setting->highest));
}

Label value_nudged(const Settings *settings, const Setting *setting, int steps) {
    const Label now = value_label(settings, setting);
    if (setting->choice != NULL)
        return nudge_choice(settings, setting, steps);
    if (setting->kind == KIND_PORTS)
        return label("%s", settings->ports.at[1] == (steps > 0 ? 0 : 2)   ? "1,3,2,4"
                           : settings->ports.at[1] == (steps > 0 ? 3 : 0) ? "1,2,3,4"
                                                                          : "auto");
    if (setting->flags & SETTING_PHYSICAL)
        return nudge_by_ratio(setting, strtod(now.text, NULL), steps);
    if ((setting->flags & SETTING_AUTO) && !value_is_number(settings, setting))
        return steps > 0 ? number_exact(fmax(setting->lowest, 0.0)) : label("auto");
    if (!value_is_number(settings, setting))
        return label("%s", "");
    if (setting->highest >= 0x1p64)
        return label("%" PRIu64, (uint64_t)strtoull(now.text, NULL, 10) + (uint64_t)(int64_t)steps);

    const double start = strtod(now.text, NULL);
    double value = start + steps * setting->step;
    for (int i = 0; setting->ladder != NULL && i < abs(steps); i++)
        value = climb(setting->ladder, value, steps > 0);
    if ((setting->flags & SETTING_AUTO) && steps < 0 && start <= setting->lowest)
        return label("auto");
    value = fmin(fmax(value, setting->lowest), setting->highest);
    return setting->kind == KIND_REAL ? number_exact(round(value * 1e9) / 1e9)
                                      : label("%.0f", value);
}
