#include "src/settings/noise.h"

#include "models/dsp/units.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>
#include <string.h>

void aggressor_release(const Aggressor *aggressor) {
    shared_release(aggressor->samples);
    shared_release(aggressor->taps);
    shared_release(aggressor->through);
}

static void destroy_crosstalk(void *object) {
    const Crosstalk *crosstalk = object;
    for (size_t i = 0; i < crosstalk->count; i++)
        aggressor_release(&crosstalk->aggressors[i]);
}

Crosstalk *crosstalk_copy(const Crosstalk *crosstalk) {
    Crosstalk *copy = shared_new(sizeof *copy, destroy_crosstalk);
    if (crosstalk != NULL)
        *copy = *crosstalk;
    for (size_t i = 0; i < copy->count; i++) {
        shared_retain(copy->aggressors[i].samples);
        shared_retain(copy->aggressors[i].taps);
        shared_retain(copy->aggressors[i].through);
    }
    return copy;
}

bool crosstalk_equal(const Crosstalk *a, const Crosstalk *b) {
    if (a == NULL || b == NULL)
        return a == b;
    bool same = a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++)
        same = list_equal(a->aggressors[i].taps, b->aggressors[i].taps);
    return same;
}

bool is_crosstalk_setting(const Setting *setting) {
    return setting->offset == offsetof(Settings, crosstalk);
}

static RawTaps raw_taps(const NumberList *list) {
    return list != NULL ? (RawTaps){list->count, list->real, list->imaginary} : (RawTaps){0};
}

NoiseSources noise_sources_of(const Settings *settings) {
    NoiseSources sources = {.filter = raw_taps(settings->noise_taps),
                            .aggressor_count =
                                settings->crosstalk != NULL ? settings->crosstalk->count : 0};
    for (size_t i = 0; i < sources.aggressor_count; i++)
        sources.aggressors[i] = raw_taps(settings->crosstalk->aggressors[i].taps);
    return sources;
}

bool noise_is_given(const Settings *settings) {
    return settings->noise_taps != NULL || settings->crosstalk != NULL;
}

bool noise_is_complex(const Settings *settings) {
    const NoiseSources sources = noise_sources_of(settings);
    bool is_complex = sources.filter.imaginary != NULL;
    for (size_t i = 0; i < sources.aggressor_count; i++)
        is_complex |= sources.aggressors[i].imaginary != NULL;
    return is_complex;
}

double aggressor_power(const NumberList *aggressor, const Settings *settings) {
    const RawTaps taps[] = {raw_taps(aggressor), raw_taps(settings->taps)};
    return crosstalk_power(&taps[0], &taps[1]);
}

double crosstalk_sir_db(const Settings *settings) {
    double power = 0.0;
    for (size_t i = 0; settings->crosstalk != NULL && i < settings->crosstalk->count; i++)
        power += aggressor_power(settings->crosstalk->aggressors[i].taps, settings);
    return settings->crosstalk != NULL ? 0.0 - to_db(fmax(power, 1e-99)) : (double)NAN;
}

Label crosstalk_describe(const Settings *settings) {
    const double sir_db = crosstalk_sir_db(settings);
    return label("%s, %s dB %s", counted(settings->crosstalk->count, "aggressor").text,
                 number_fixed(fabs(sir_db), 1).text, sir_db >= 0.0 ? "down" : "up");
}

bool noise_is_none(const char *text) {
    text = skip_spaces(text);
    const size_t length = strcspn(text, " \t\n#;");
    const char *rest = skip_spaces(text + length);
    return is_word_in(text, length, "none off") && (*rest == '\0' || is_one_of(*rest, "#;"));
}
