#include "src/settings/value.h"

#include "models/rates/allocation.h"
#include "src/settings/code.h"
#include "src/settings/noise.h"
#include "src/settings/taps.h"
#include "src/util/decode.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define FIELD(type, settings, setting) (*(type *)(void *)((char *)(settings) + (setting)->offset))
#define VALUE(type, settings, setting)                                                             \
    (*(type const *)(const void *)((const char *)(settings) + (setting)->offset))

const char *value_default_name(const Setting *setting) {
    return setting == setting_named("taps") ? "the paper's h2" : setting->initial;
}

void value_choices(const Setting *setting, Text *text) {
    if (setting->flags & SETTING_AUTO)
        text_join(text, " ", "auto");
    if (setting->kind == KIND_COLUMNS || (setting->flags & SETTING_NONE))
        text_join(text, " ", "none");
    for (unsigned i = 0; setting->choice != NULL && setting->choice(i) != NULL; i++)
        text_join(text, " ", setting->choice(i));
}

Label value_range(const Setting *setting) {
    const char *or_auto = setting->flags & SETTING_AUTO ? "auto, or " : "";
    if (setting->kind == KIND_LIST)
        return label("%s%g to %g numbers", setting->flags & SETTING_NONE ? "none, or " : "",
                     setting->lowest, setting->highest);
    if (setting->flags & SETTING_POWER_OF_TWO)
        return label("%sone of %s", or_auto, setting->step_values);
    if (setting->kind == KIND_COLUMNS)
        return label("none, or columns from 1, as 1-768 or 3,5,9-12");
    if (setting->kind == KIND_PORTS)
        return label("auto, or in and out as 1,2, or the pairs as 1,3,2,4");
    if (setting->flags & SETTING_PHYSICAL)
        return label("off, or %s to %s", number_with_unit(setting->lowest, 3, setting->unit).text,
                     number_with_unit(setting->highest, 3, setting->unit).text);
    if (setting->kind == KIND_REAL)
        return label("%s%g to %g%s%s", or_auto, setting->lowest, setting->highest,
                     setting->unit ? " " : "", setting->unit ? setting->unit : "");
    if (setting->kind == KIND_COUNT && setting->highest >= 0x1p64)
        return label("any 64-bit whole number");
    if (setting->kind == KIND_COUNT) {
        const double digits = log10(setting->highest);
        const Label highest = digits < 6.0 || fabs(digits - round(digits)) > 1e-9
                                  ? label("%.0f", setting->highest)
                                  : label("1e%.0f", digits);
        return label("%s%s number from %g to %s", or_auto,
                     setting->flags & SETTING_ODD ? "an odd" : "a whole", setting->lowest,
                     highest.text);
    }
    Label range = label("%s", setting->choice != NULL ? setting->choice(0) : "any text");
    for (unsigned i = 1; setting->choice != NULL && setting->choice(i) != NULL; i++)
        range = label("%s, %s", range.text, setting->choice(i));
    return setting->kind == KIND_CODE ? label("%s, or a matrix file", range.text) : range;
}

static bool reject_value(const Setting *setting, const char *text, Problem *problem) {
    if (*text == '\0')
        return reject(problem, "no value; give %s", value_range(setting).text);
    return reject(problem, "%s is not allowed; give %s", quoted(text).text,
                  value_range(setting).text);
}

/* A code rate is often written 1/2. */
static bool parse_fraction(const char *text, const char *unit, double *value) {
    const char *slash = unit == NULL ? strchr(text, '/') : NULL;
    double divisor = 1.0;
    if (unit == NULL && ends_with(text, "%") && number_parse(text, "%", value)) {
        *value /= 100.0;
        return true;
    }
    if (slash == NULL)
        return number_parse(text, unit, value);
    if (!number_parse(label("%.*s", (int)(slash - text), text).text, NULL, value) ||
        !number_parse(slash + 1, NULL, &divisor))
        return false;
    *value /= divisor;
    return true;
}

bool value_parse_number(const Setting *setting, const char *text, double *value) {
    return setting->flags & SETTING_PHYSICAL ? number_parse_baud(text, value)
                                             : parse_fraction(text, setting->unit, value);
}

static bool parse_real(Settings *settings, const Setting *setting, const char *text,
                       Problem *problem) {
    double value = (double)NAN;
    const bool is_auto = (setting->flags & SETTING_AUTO) && names_match(text, "auto");
    if ((setting->flags & SETTING_PHYSICAL) && is_among(text, "off none unset 0"))
        value = 0.0;
    else if (!is_auto && !(value_parse_number(setting, text, &value) && value >= setting->lowest &&
                           value <= setting->highest))
        return reject_value(setting, text, problem);
    FIELD(double, settings, setting) = value + 0.0; /* no negative zero */
    return true;
}

static bool parse_count(Settings *settings, const Setting *setting, const char *text,
                        Problem *problem) {
    uint64_t value = COUNT_AUTO;
    const bool is_auto = (setting->flags & SETTING_AUTO) && names_match(text, "auto");
    const bool is_signed = setting->highest >= 0x1p64 && *text == '-'; /* a 64-bit pattern */
    if (!is_auto && !(number_parse_count(text + is_signed, setting->unit, &value) &&
                      (double)value >= setting->lowest && (double)value <= setting->highest &&
                      (!is_signed || value <= UINT64_C(1) << 63) &&
                      (!(setting->flags & SETTING_POWER_OF_TWO) || (value & (value - 1)) == 0) &&
                      (!(setting->flags & SETTING_ODD) || value % 2 == 1)))
        return reject_value(setting, text, problem);
    FIELD(uint64_t, settings, setting) = is_signed ? 0 - value : value;
    return true;
}

static bool parse_choice(Settings *settings, const Setting *setting, const char *text,
                         Problem *problem) {
    for (unsigned i = 0; setting->choice(i) != NULL; i++)
        if (names_match(text, setting->choice(i))) {
            FIELD(unsigned, settings, setting) = i;
            return true;
        }
    if (*text == '\0')
        return reject_value(setting, text, problem);
    Text choices = {0};
    value_choices(setting, &choices);
    reject_unknown(problem, "value", text, text_string(&choices), NULL);
    text_free(&choices);
    return false;
}

static bool parse_list(Settings *settings, const Setting *setting, const char *text,
                       const ValueSource *source, Problem *problem) {
    const bool are_powers = setting->offset == offsetof(Settings, powers);
    const ListOptions options = {.noun = setting->unit,
                                 .first_line = source->line,
                                 .are_powers = are_powers,
                                 .is_filter = setting->offset == offsetof(Settings, noise_taps),
                                 .pair_columns = !are_powers && settings->signal == SIGNAL_COMPLEX};
    if (*skip_spaces(text) == '\0')
        return reject_value(setting, "", problem);
    const bool is_none = (setting->flags & SETTING_NONE) && noise_is_none(text);
    const NumberList *list = is_none ? NULL : list_read(text, options, source->access, problem);
    if (list == NULL && !is_none)
        return false;
    shared_release(FIELD(const NumberList *, settings, setting));
    FIELD(const NumberList *, settings, setting) = list;
    return true;
}

static bool parse_text(Settings *settings, const Setting *setting, const char *text) {
    char *copy = copy_string(text);
    utf8_sanitise(copy);
    free(FIELD(char *, settings, setting));
    FIELD(char *, settings, setting) = copy_string(trim(copy));
    free(copy);
    return true;
}

bool value_parse(Settings *settings, const Setting *setting, const char *text,
                 const ValueSource *source, Problem *problem) {
    if (setting->kind == KIND_LIST)
        return parse_list(settings, setting, text, source, problem);
    if (setting->kind == KIND_TEXT)
        return parse_text(settings, setting, text);

    char *plain = decode_typography(text);
    const char *word = trim(unquoted(trim(plain)));
    const bool good =
        setting->kind == KIND_REAL ? parse_real(settings, setting, word, problem)
        : setting->kind == KIND_PORTS
            ? ports_parse(word, &settings->ports) || reject_value(setting, word, problem)
        : setting->kind == KIND_COLUMNS
            ? puncture_parse(settings, word) || reject_value(setting, word, problem)
        : setting->kind == KIND_COUNT ? parse_count(settings, setting, word, problem)
                                      : parse_choice(settings, setting, word, problem);
    const bool may_be_file = !good && setting->kind == KIND_CODE && *word != '\0';
    free(plain);
    return may_be_file ? code_parse_matrix(settings, skip_spaces(text), source, problem) : good;
}

const NumberList *value_list_at(const Settings *settings, const Setting *setting, size_t index) {
    const Crosstalk *crosstalk = settings->crosstalk;
    if (is_crosstalk_setting(setting))
        return crosstalk != NULL && index < crosstalk->count ? crosstalk->aggressors[index].taps
                                                             : NULL;
    if (setting->kind != KIND_LIST || index > 0)
        return NULL;
    if (setting->offset == offsetof(Settings, powers))
        return settings->allocation == ALLOCATION_CUSTOM ? settings->powers : NULL;
    return setting->offset == offsetof(Settings, samples) ? settings->taps : settings->noise_taps;
}

const NumberList *value_list(const Settings *settings, const Setting *setting) {
    return value_list_at(settings, setting, 0);
}

void list_format(const NumberList *list, size_t limit, Text *text) {
    for (size_t i = 0; i < list->count && text->length < limit; i++)
        text_printf(text, "%s%s", i > 0 ? " " : "", list_value_exact(list, i).text);
}

static bool is_auto(const Settings *settings, const Setting *setting) {
    if (!(setting->flags & SETTING_AUTO))
        return false;
    if (setting->kind == KIND_PORTS)
        return settings->ports.at[0] == 0;
    return setting->kind == KIND_REAL ? isnan(VALUE(double, settings, setting))
                                      : VALUE(uint64_t, settings, setting) == COUNT_AUTO;
}

static bool is_unset(const Settings *settings, const Setting *setting) {
    return (setting->flags & SETTING_PHYSICAL) && VALUE(double, settings, setting) == 0.0;
}

bool value_is_number(const Settings *settings, const Setting *setting) {
    return (setting->kind == KIND_REAL || setting->kind == KIND_COUNT) &&
           !is_auto(settings, setting) && !is_unset(settings, setting);
}

static void format_value(const Settings *settings, const Setting *setting, size_t limit,
                         Text *text) {
    if (is_auto(settings, setting))
        text_add(text, "auto");
    else if (setting->kind == KIND_COLUMNS)
        text_add(text, puncture_text(settings));
    else if (setting->kind == KIND_PORTS)
        text_add(text, ports_label(settings->ports).text);
    else if (setting->kind == KIND_REAL)
        text_add(text, is_unset(settings, setting)
                           ? ""
                           : number_exact(VALUE(double, settings, setting)).text);
    else if (setting->kind == KIND_COUNT)
        text_printf(text, "%" PRIu64, VALUE(uint64_t, settings, setting));
    else if (setting->kind == KIND_CODE && settings->code == CODE_MATRIX)
        text_add(text, settings->matrix->name);
    else if (setting->choice != NULL)
        text_add(text, setting->choice(VALUE(unsigned, settings, setting)));
    else if (setting->kind == KIND_TEXT)
        text_add(text, VALUE(char *, settings, setting));
    else if ((setting->flags & SETTING_NONE) && value_list(settings, setting) == NULL)
        text_add(text, "none");
    for (size_t i = 0; value_list_at(settings, setting, i) != NULL; i++) {
        text_add(text, i > 0 ? " | " : "");
        list_format(value_list_at(settings, setting, i), limit, text);
    }
}

void value_format(const Settings *settings, const Setting *setting, Text *text) {
    format_value(settings, setting, SIZE_MAX, text);
}

Label value_label(const Settings *settings, const Setting *setting) {
    Text text = {0};
    format_value(settings, setting, sizeof(Label), &text);
    const Label value = label("%s", text_string(&text));
    text_free(&text);
    return value;
}

Label value_shown(const Settings *settings, const Setting *setting) {
    if (!(setting->flags & SETTING_PHYSICAL))
        return value_label(settings, setting);
    return is_unset(settings, setting)
               ? label("off")
               : number_with_unit(VALUE(double, settings, setting), 7, setting->unit);
}

bool value_equal(const Settings *a, const Settings *b, const Setting *setting) {
    if (is_crosstalk_setting(setting))
        return crosstalk_equal(a->crosstalk, b->crosstalk);
    if (setting->kind == KIND_LIST)
        return list_equal(value_list(a, setting), value_list(b, setting));
    if (setting->kind == KIND_CODE)
        return a->code == b->code &&
               (a->code != CODE_MATRIX || code_file_equal(a->matrix, b->matrix));
    if (setting->kind == KIND_COLUMNS)
        return strcmp(puncture_text(a), puncture_text(b)) == 0;
    if (setting->kind == KIND_TEXT)
        return strcmp(VALUE(char *, a, setting), VALUE(char *, b, setting)) == 0;
    return strcmp(value_label(a, setting).text, value_label(b, setting).text) == 0;
}

unsigned value_choice(const Settings *settings, const Setting *setting) {
    return VALUE(unsigned, settings, setting);
}

/* The next of the listed values beyond `value`, or `value` itself if there is none. */
static double next_step_value(const char *step_values, double value, bool upwards) {
    double below = value;
    for (char *end = NULL; *step_values != '\0'; step_values = end) {
        const double candidate = strtod(step_values, &end);
        if (upwards && candidate > value)
            return candidate;
        below = candidate < value ? candidate : below;
    }
    return upwards ? value : below;
}

static Label step_choice(const Settings *settings, const Setting *setting, int steps) {
    unsigned count = 1;
    while (setting->choice(count) != NULL)
        count++;
    if (setting->offset == offsetof(Settings, allocation) && settings->powers == NULL)
        count = settings->fading != FADING_OFF ? ALLOCATION_OPTIMAL : ALLOCATION_CUSTOM;
    if (setting->kind == KIND_CODE && settings->fading != FADING_OFF)
        count = CODE_RANDOM;
    if (setting->offset == offsetof(Settings, fading) && taps_span(settings) > 1)
        count = FADING_CORRELATED;
    const unsigned next = value_choice(settings, setting) + (steps > 0 ? 1 : count - 1);
    return label("%s", setting->choice(next % count));
}

/* The listed values repeat in every power of ten. */
static Label step_by_ratio(const Setting *setting, double value, int steps) {
    if (value == 0.0)
        return label("%s", steps > 0 ? "1e9" : "off");
    for (int i = 0; i < abs(steps) && value >= setting->lowest && value <= setting->highest; i++) {
        const double decade = pow(10.0, floor(log10(value) + (steps > 0 ? 1e-12 : -1e-12)));
        value = decade * next_step_value(setting->step_values,
                                         value / decade * (steps > 0 ? 1.0 + 1e-9 : 1.0 - 1e-9),
                                         steps > 0);
    }
    return label("%.12g", fmin(fmax(value, setting->lowest), setting->highest));
}

Label value_stepped(const Settings *settings, const Setting *setting, int steps) {
    const Label now = value_label(settings, setting);
    if (setting->choice != NULL)
        return step_choice(settings, setting, steps);
    if (setting->kind == KIND_PORTS)
        return label("%s", settings->ports.at[1] == (steps > 0 ? 0 : 2)   ? "1,3,2,4"
                           : settings->ports.at[1] == (steps > 0 ? 3 : 0) ? "1,2,3,4"
                                                                          : "auto");
    if (setting->flags & SETTING_PHYSICAL)
        return step_by_ratio(setting, strtod(now.text, NULL), steps);
    if ((setting->flags & SETTING_AUTO) && !value_is_number(settings, setting))
        return steps > 0 ? number_exact(fmax(setting->lowest, 0.0)) : label("auto");
    if (!value_is_number(settings, setting))
        return label("%s", "");
    if (setting->highest >= 0x1p64)
        return label("%" PRIu64, (uint64_t)strtoull(now.text, NULL, 10) + (uint64_t)(int64_t)steps);

    const double start = strtod(now.text, NULL);
    double value = start + steps * setting->step;
    for (int i = 0; setting->step_values != NULL && i < abs(steps); i++)
        value = next_step_value(setting->step_values, value, steps > 0);
    if ((setting->flags & SETTING_AUTO) && steps < 0 && start <= setting->lowest)
        return label("auto");
    value = fmin(fmax(value, setting->lowest), setting->highest);
    return setting->kind == KIND_REAL ? number_exact(round(value * 1e9) / 1e9)
                                      : label("%.0f", value);
}

/* They are asked for on every paint, so they are parsed only once. */
static const Settings *parsed_defaults;

static void parse_defaults(void) {
    parsed_defaults = settings_reset(NULL);
}

const Settings *settings_defaults(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, parse_defaults);
    return shared_retain(parsed_defaults);
}

const Settings *settings_reset(const Settings *current) {
    Settings *settings = settings_copy(&(Settings){.title = NULL});
    const ValueSource source = {.access = FILES_NONE};
    Problem problem;
    for (size_t i = 0; setting_at(i) != NULL; i++) {
        const Setting *setting = setting_at(i);
        const bool is_kept = current != NULL && (setting->flags & SETTING_LOCAL);
        const Label value = is_kept ? value_label(current, setting) : label("%s", setting->initial);
        if (value.text[0] != '\0')
            value_parse(settings, setting, value.text, &source, &problem);
    }
    settings->taps = shared_retain(settings->samples);
    return settings;
}

static bool agree(const Settings *a, const Settings *b, const Setting *ignored, bool link_only) {
    for (size_t i = 0; setting_at(i) != NULL; i++) {
        const Setting *setting = setting_at(i);
        if (setting != ignored && (!link_only || setting_affects_results(setting)) &&
            !value_equal(a, b, setting))
            return false;
    }
    return true;
}

bool settings_equal(const Settings *a, const Settings *b, const Setting *ignored) {
    return agree(a, b, ignored, false);
}

bool settings_same_link(const Settings *a, const Settings *b, const Setting *ignored) {
    return agree(a, b, ignored, true);
}

bool value_is_default(const Settings *settings, const Setting *setting) {
    const Settings *defaults = settings_defaults();
    const bool same = value_equal(settings, defaults, setting);
    shared_release(defaults);
    return same;
}

bool value_is_saved(const Settings *settings, const Setting *setting) {
    if (setting->flags & SETTING_IMPORT_ONLY)
        return false;
    return !(setting->flags & SETTING_OPTIONAL) || !value_is_default(settings, setting);
}
