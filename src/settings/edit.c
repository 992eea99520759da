#include "src/settings/edit.h"

#include "models/rates/allocation.h"
#include "src/settings/code.h"
#include "src/settings/noise.h"
#include "src/settings/noise_edit.h"
#include "src/settings/settings.h"
#include "src/settings/taps.h"
#include "src/util/memory.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static bool adjust_delay(Edit *edit, Problem *problem) {
    Settings *settings = edit->settings;
    if (settings->delay == COUNT_AUTO || settings->delay < settings->taps->count)
        return true;
    if (edit_was_given(edit, "delay"))
        return reject(problem, "'%" PRIu64 "' is past the last tap; give auto, or 0 to %zu",
                      settings->delay, settings->taps->count - 1);
    settings->delay = COUNT_AUTO;
    edit_note_side_effect(edit, label("the delay was past the last tap and is auto again"));
    return true;
}

static bool check_powers(Edit *edit, Problem *problem) {
    const NumberList *powers = edit->settings->powers;
    if (!edit_was_given(edit, "powers"))
        return true;
    if (powers->form == FORM_NETWORK || powers->form == FORM_PROFILE ||
        powers->uneven_step.text[0] != '\0')
        return reject(problem, "that is a channel; give a plain list with a power for each layer");
    if (powers->count > MAX_LAYERS)
        return reject(problem, "%zu powers; give 1 to %d", powers->count, MAX_LAYERS);
    for (size_t i = 0; i < powers->count; i++)
        if (!(powers->real[i] > 0.0) || (powers->imaginary != NULL && powers->imaginary[i] != 0.0))
            return reject(problem, "power %zu is '%s'; give positive numbers", i + 1,
                          list_value_exact(powers, i).text);
    if (edit_was_given(edit, "allocation") && edit->settings->allocation != ALLOCATION_CUSTOM)
        return reject(problem, "they go with allocation custom, not '%s'; leave one out",
                      allocation_name((Allocation)edit->settings->allocation));
    if (edit->settings->allocation != ALLOCATION_CUSTOM)
        edit_note_side_effect(edit, label("the powers make the allocation custom"));
    edit->settings->allocation = ALLOCATION_CUSTOM;
    if (powers->origin.text[0] != '\0')
        edit_remark(edit, label("%s%s", counted(powers->count, "power").text, powers->origin.text));
    return true;
}

static bool adjust_custom_layers(Edit *edit, Problem *problem) {
    Settings *settings = edit->settings;
    if (settings->allocation != ALLOCATION_CUSTOM)
        return true;
    if (settings->powers == NULL) {
        reject(problem, "'custom' needs powers; give %spowers, such as 4 2 1", edit->prefix);
        return edit_locate(edit, "allocation", problem);
    }
    if (edit_was_given(edit, "layers") && settings->layers != settings->powers->count) {
        reject(problem,
               "'%" PRIu64 "' does not match the %s; give new powers or another allocation",
               settings->layers, counted(settings->powers->count, "custom power").text);
        return edit_locate(edit, "layers", problem);
    }
    if (settings->layers != settings->powers->count)
        edit_note_side_effect(
            edit, label("the powers are for %s", counted(settings->powers->count, "layer").text));
    settings->layers = settings->powers->count;
    return true;
}

static bool check_code(const Edit *edit, Problem *problem) {
    const Settings *settings = edit->settings;
    if (settings->code == CODE_IDEAL)
        return true;
    if (settings->code != CODE_LDPC && edit_was_given(edit, "code-rate") &&
        !isnan(settings->code_rate) && edit->access != FILES_NONE) {
        reject(problem, "this code has a rate of its own; only ldpc takes one");
        return edit_locate(edit, "code-rate", problem);
    }
    if (settings->code == CODE_MATRIX &&
        (edit_was_given(edit, "code") || edit_was_given(edit, "puncture"))) {
        const Code *code = settings->matrix->code;
        edit_remark(edit,
                    label("a code of %zu bits, %zu of them information (%zu checks of rank %zu)",
                          code->block, code->information, code->checks.rows,
                          code->columns - code->information));
        if (code->first_sent > 0)
            edit_remark(edit, label("%zu more %s punctured", code->first_sent,
                                    code->first_sent > 1 ? "are" : "is"));
        if (code_file_warning(settings->matrix).text[0] != '\0')
            edit_remark(edit, label("warning: %s", code_file_warning(settings->matrix).text));
    }
    return true;
}

static bool adjust_signal(Edit *edit, Problem *problem) {
    Settings *settings = edit->settings;
    const char *cause = settings->taps->imaginary != NULL ? "the taps are complex"
                        : noise_is_complex(settings) ? "the noise or the crosstalk has complex taps"
                        : settings->fading != FADING_OFF ? "fading turns the phase"
                                                         : NULL;
    if (cause == NULL || settings->signal == SIGNAL_COMPLEX)
        return true;
    if (edit_was_given(edit, "signal"))
        return reject(problem, "'real' will not do, because %s; give complex", cause);
    settings->signal = SIGNAL_COMPLEX;
    edit_note_side_effect(
        edit, label("%s, so the signal is complex and rates are per complex use", cause));
    return true;
}

/* With twice as many pilots as taps, no data disturb the pilots' echoes. A short fade cannot spare
 * so many. */
static uint64_t ample_pilots(uint64_t taps, uint64_t coherence) {
    return coherence / 4 >= 2 * taps ? 2 * taps : coherence / 4 > taps ? coherence / 4 : taps;
}

/* The first of 100, 200, 500, 1000 and so on of which these pilots take at most a tenth. */
static uint64_t ample_coherence(uint64_t pilots) {
    const uint64_t longest = (uint64_t)setting_named("coherence")->highest;
    uint64_t coherence = 100;
    for (int step = 0; coherence < 10 * pilots && coherence < longest; step++)
        coherence = step % 3 == 1 ? coherence / 2 * 5 : coherence * 2;
    return coherence;
}

/* Only a new channel gets the pilots and the coherence time that it needs without being asked. */
static void make_room_for_taps(Edit *edit) {
    Settings *settings = edit->settings;
    const uint64_t taps = taps_span(settings);
    if (settings->taps == edit->base->taps && settings->fading == edit->base->fading)
        return;
    const bool adds_pilots = settings->pilots < taps && !edit_was_given(edit, "pilots");
    const uint64_t ample = ample_coherence(adds_pilots ? 2 * taps : settings->pilots);
    const bool lengthens = (adds_pilots || settings->coherence <= settings->pilots) &&
                           settings->coherence < ample && !edit_was_given(edit, "coherence");
    settings->coherence = lengthens ? ample : settings->coherence;
    settings->pilots = adds_pilots ? ample_pilots(taps, settings->coherence) : settings->pilots;
    const Label pilots = label(" pilots is %" PRIu64, settings->pilots);
    const Label coherence = label(" coherence is %" PRIu64, settings->coherence);
    if (adds_pilots || lengthens)
        edit_note_side_effect(
            edit, label("%" PRIu64 " taps fade, so%s%s%s", taps, adds_pilots ? pilots.text : "",
                        adds_pilots && lengthens ? " and" : "", lengthens ? coherence.text : ""));
}

/* The pilots have to measure every tap, and to outlast the echoes of the fade's data. */
static bool adjust_fades(Edit *edit, Problem *problem) {
    const Settings *settings = edit->settings;
    if (settings->fading != FADING_BLOCK || !taps_fade_separately(settings))
        return true;
    const uint64_t taps = taps_span(settings);
    make_room_for_taps(edit);
    if (settings->coherence <= taps) {
        reject(problem,
               "a fade of %" PRIu64 " symbols must be longer than the channel's %" PRIu64
               " taps; raise %scoherence, to %" PRIu64 " for example",
               settings->coherence, taps, edit->prefix, ample_coherence(2 * taps));
        return edit_locate(edit, "coherence taps fading", problem);
    }
    if (settings->pilots >= taps)
        return true;
    reject(problem,
           "%" PRIu64 " taps need at least as many pilots, to measure them and to keep the fades "
           "apart; raise %spilots, to %" PRIu64 " for example",
           taps, edit->prefix, ample_pilots(taps, settings->coherence));
    return edit_locate(edit, "pilots taps fading", problem);
}

static bool check_conflicts(const Edit *edit, Problem *problem) {
    const char *setting_names = NULL;
    const char *reason = conflict_among(edit->settings, &setting_names);
    return reason == NULL || reject(problem, "%s", reason) ||
           edit_locate(edit, setting_names, problem);
}

/* Checks the settings against each other. Each rule may adjust a setting that the user did not
 * give, and says so; otherwise it refuses with the reason. */
static bool rules_apply(Edit *edit, Problem *problem) {
    return (taps_derive(edit, problem) ||
            edit_locate(edit, "taps oversampling symbol-rate response ports draw taps", problem)) &&
           noise_derive(edit, problem) &&
           (adjust_delay(edit, problem) || edit_locate(edit, "delay", problem)) &&
           (check_powers(edit, problem) || edit_locate(edit, "powers", problem)) &&
           (adjust_signal(edit, problem) || edit_locate(edit, "signal", problem)) &&
           (puncture_apply(edit, problem) || edit_locate(edit, "puncture", problem)) &&
           adjust_custom_layers(edit, problem) && adjust_fades(edit, problem) &&
           check_conflicts(edit, problem) && check_code(edit, problem);
}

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
    const bool good = is_crosstalk_setting(setting)
                          ? crosstalk_parse(edit, value, &source, problem)
                          : value_parse(edit->settings, setting, value, &source, problem);
    edit->given[setting_index(setting)] = true;
    edit->lines[setting_index(setting)] = line;
    return good || edit_locate(edit, setting->name, problem);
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

Settings *settings_at_snr(const Settings *base, double snr_db) {
    Settings *settings = settings_copy(base);
    settings->snr_db = snr_db;
    return settings;
}

void settings_fix_powers(Settings *settings, const double *powers) {
    NumberList *list = list_new(settings->layers, false);
    for (size_t m = 0; m < settings->layers; m++)
        list->real[m] = strtod(label("%.5g", fmax(powers[m], 1e-30)).text, NULL);
    shared_release(settings->powers);
    settings->powers = list;
    settings->allocation = ALLOCATION_CUSTOM;
}
