#include "src/settings/defaults.h"

#include "src/util/memory.h"

const Settings *settings_defaults(void) {
    return settings_fresh(NULL);
}

const Settings *settings_fresh(const Settings *current) {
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
        if (setting != ignored && (!link_only || setting_shapes_link(setting)) &&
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
    if (setting->flags & SETTING_READING)
        return false;
    return !(setting->flags & SETTING_OPTIONAL) || !value_is_default(settings, setting);
}
