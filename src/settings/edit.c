#include "src/settings/edit.h"

#include "src/settings/rules.h"
#include "src/settings/value.h"
#include "src/util/memory.h"

Edit edit_begin(const Settings *base, FileAccess access, Text *remarks) {
    return (Edit){.base = base,
                  .settings = settings_copy(base),
                  .access = access,
                  .prefix = "",
                  .remarks = remarks};
}

void edit_abandon(Edit *edit) {
    shared_release(edit->settings);
    edit->settings = NULL;
}

bool edit_set(Edit *edit, const Setting *setting, const char *value, size_t line,
              Problem *problem) {
    const ValueSource source = {.access = edit->access, .line = line};
    edit->given[setting_index(setting)] = true;
    edit->lines[setting_index(setting)] = line;
    return value_parse(edit->settings, setting, value, &source, problem) ||
           edit_blame(edit, setting->name, problem);
}

void edit_replace_taps(Edit *edit, const NumberList *taps) {
    shared_release(edit->settings->samples);
    edit->settings->samples = taps;
    edit->settings->oversampling = 1;
    edit->settings->response = READ_AUTO;
    edit->settings->ports = (Ports){{0}};
    edit->has_own_taps = true;
}

const Settings *edit_finish(Edit *edit, Problem *problem) {
    Settings *settings = edit->settings;
    if (!rules_apply(edit, problem)) {
        edit_abandon(edit);
        return NULL;
    }
    settings->is_modified |= !settings_same_link(settings, edit->base, NULL);
    settings->has_own_title |= edit_was_given(edit, "title");
    edit->settings = NULL;
    return settings;
}

const Settings *settings_with(const Settings *base, const char *name, const char *value,
                              Problem *problem) {
    Edit edit = edit_begin(base, FILES_NONE, NULL);
    if (edit_set(&edit, setting_named(name), value, 0, problem))
        return edit_finish(&edit, problem);
    edit_abandon(&edit);
    return NULL;
}

const Settings *settings_at_snr(const Settings *base, double snr_db) {
    Settings *settings = settings_copy(base);
    settings->snr_db = snr_db;
    return settings;
}
