#include "src/settings/edit.h"

#include "models/allocation/allocation.h"
#include "src/base/memory.h"
#include "src/settings/code.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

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

static bool was_given(const Edit *edit, const char *name) {
    return edit->given[setting_index(setting_named(name))];
}

/* Says where the setting stood. Always false. */
static bool blame(const Edit *edit, const char *name, Problem *problem) {
    const size_t line = edit->lines[setting_index(setting_named(name))];
    if (line > 0 && starts_with(problem->text, "line "))
        return false;
    locate(problem, "%s%s", edit->prefix, name);
    return line > 0 && locate(problem, "line %zu", line);
}

static void remark(const Edit *edit, Label words) {
    if (edit->remarks != NULL)
        text_join(edit->remarks, "; ", words.text);
}

bool edit_set(Edit *edit, const Setting *setting, const char *value, size_t line,
              Problem *problem) {
    const ValueSource source = {.access = edit->access, .line = line};
    edit->given[setting_index(setting)] = true;
    edit->lines[setting_index(setting)] = line;
    return value_parse(edit->settings, setting, value, &source, problem) ||
           blame(edit, setting->name, problem);
}

void edit_replace_taps(Edit *edit, const NumberList *taps) {
    shared_release(edit->settings->samples);
    edit->settings->samples = taps;
    edit->settings->oversampling = 1;
}

static bool settle_taps(Edit *edit, Problem *problem) {
    Settings *settings = edit->settings;
    const NumberList *samples = settings->samples;
    if (samples == edit->base->samples && settings->oversampling == edit->base->oversampling)
        return true;
    if (samples->imaginary != NULL)
        return reject(problem, "the taps are complex; give real numbers");
    const size_t count =
        channel_decimate(samples->real, samples->count, settings->oversampling, NULL);
    if (count > MAX_TAPS)
        return reject(problem,
                      "%zu taps%s, and the limit is %d; if there are N samples a symbol, set "
                      "%soversampling N (at least %zu)",
                      count, samples->origin.text, MAX_TAPS, edit->prefix,
                      (samples->count + MAX_TAPS - 1) / MAX_TAPS);

    NumberList *taps = list_new(count, false);
    channel_decimate(samples->real, samples->count, settings->oversampling, taps->real);
    shared_release(settings->taps);
    settings->taps = taps;
    bool all_zero = true;
    for (size_t i = 0; i < count; i++)
        all_zero &= taps->real[i] == 0.0;
    if (all_zero)
        return reject(problem, "all taps are zero; at least one must not be");

    if (settings->oversampling > 1)
        remark(edit, label("%s at oversampling %" PRIu64 ", of %s%s", counted(count, "tap").text,
                           settings->oversampling, counted(samples->count, "sample").text,
                           samples->origin.text));
    else if (was_given(edit, "taps") &&
             (samples->origin.text[0] != '\0' || edit->access == FILES_REGULAR))
        remark(edit, label("%s%s", counted(count, "tap").text, samples->origin.text));
    return true;
}

static bool settle_delay(Edit *edit, Problem *problem) {
    Settings *settings = edit->settings;
    if (settings->delay == COUNT_AUTO || settings->delay < settings->taps->count)
        return true;
    if (was_given(edit, "delay"))
        return reject(problem, "'%" PRIu64 "' is past the last tap; give auto, or 0 to %zu",
                      settings->delay, settings->taps->count - 1);
    settings->delay = COUNT_AUTO;
    remark(edit, label("the delay was past the last tap and is auto again"));
    return true;
}

static bool check_powers(const Edit *edit, Problem *problem) {
    const NumberList *powers = edit->settings->powers;
    if (!was_given(edit, "powers"))
        return true;
    if (powers->count > MAX_LAYERS)
        return reject(problem, "%zu powers; give 1 to %d", powers->count, MAX_LAYERS);
    for (size_t i = 0; i < powers->count; i++)
        if (!(powers->real[i] > 0.0) || (powers->imaginary != NULL && powers->imaginary[i] != 0.0))
            return reject(problem, "power %zu is '%s'; give positive numbers", i + 1,
                          list_value_exact(powers, i).text);
    if (was_given(edit, "allocation") && edit->settings->allocation != ALLOCATION_CUSTOM)
        return reject(problem, "they go with allocation custom, not '%s'; leave one out",
                      allocation_name((Allocation)edit->settings->allocation));
    edit->settings->allocation = ALLOCATION_CUSTOM;
    if (powers->origin.text[0] != '\0')
        remark(edit, label("%s%s", counted(powers->count, "power").text, powers->origin.text));
    return true;
}

static bool settle_custom_layers(Edit *edit, Problem *problem) {
    Settings *settings = edit->settings;
    if (settings->allocation != ALLOCATION_CUSTOM)
        return true;
    if (settings->powers == NULL) {
        reject(problem, "'custom' needs powers; give %spowers, such as 4 2 1", edit->prefix);
        return blame(edit, "allocation", problem);
    }
    if (was_given(edit, "layers") && settings->layers != settings->powers->count) {
        reject(problem,
               "'%" PRIu64 "' does not match the %s; give new powers or another allocation",
               settings->layers, counted(settings->powers->count, "custom power").text);
        return blame(edit, "layers", problem);
    }
    settings->layers = settings->powers->count;
    return true;
}

static bool check_code(const Edit *edit, Problem *problem) {
    const Settings *settings = edit->settings;
    if (settings->code == CODE_IDEAL)
        return true;
    if (settings->layers * code_block(settings) > MAX_CODED_SYMBOLS) {
        reject(problem,
               "%s of %zu bits are too many to decode together; layers times block can be %d",
               counted(settings->layers, "layer").text, code_block(settings), MAX_CODED_SYMBOLS);
        return blame(edit,
                     was_given(edit, "layers")  ? "layers"
                     : was_given(edit, "block") ? "block"
                                                : "code",
                     problem);
    }
    if (settings->code != CODE_LDPC && was_given(edit, "code-rate") &&
        !isnan(settings->code_rate) && edit->access != FILES_NONE) {
        reject(problem, "this code has a rate of its own; only ldpc takes one");
        return blame(edit, "code-rate", problem);
    }
    if (settings->code == CODE_ALIST && was_given(edit, "code")) {
        const Code *code = settings->alist->code;
        remark(edit, label("a code of %zu bits, %zu of them information (%zu checks of rank %zu)",
                           code->block, code->information, code->checks.rows,
                           code->block - code->information));
    }
    return true;
}

const Settings *edit_finish(Edit *edit, Problem *problem) {
    Settings *settings = edit->settings;
    const char *taps_culprit =
        was_given(edit, "oversampling") && !was_given(edit, "taps") ? "oversampling" : "taps";
    if (!(settle_taps(edit, problem) || blame(edit, taps_culprit, problem)) ||
        !(settle_delay(edit, problem) || blame(edit, "delay", problem)) ||
        !(check_powers(edit, problem) || blame(edit, "powers", problem)) ||
        !settle_custom_layers(edit, problem) || !check_code(edit, problem)) {
        edit_abandon(edit);
        return NULL;
    }
    settings->is_modified |= !settings_same_link(settings, edit->base, NULL);
    settings->has_own_title |= was_given(edit, "title");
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
