#include "src/settings/settings.h"

#include "src/base/memory.h"

#include "src/settings/value.h"

#include <stdlib.h>

static void finish_settings(void *object) {
    Settings *settings = object;
    free(settings->title);
    shared_release(settings->samples);
    shared_release(settings->taps);
    shared_release(settings->powers);
    shared_release(settings->alist);
}

Settings *settings_copy(const Settings *settings) {
    Settings *copy = shared_new(sizeof *copy, finish_settings);
    *copy = *settings;
    copy->title = copy_string(settings->title != NULL ? settings->title : "");
    shared_retain(copy->samples);
    shared_retain(copy->taps);
    shared_retain(copy->powers);
    shared_retain(copy->alist);
    return copy;
}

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
