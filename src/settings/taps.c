#include "src/settings/taps.h"

#include "models/channel/network.h"
#include "models/dsp/units.h"
#include "src/import/formats.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

bool taps_follow_symbol_rate(const Settings *settings) {
    const ListForm form = settings->samples->form;
    return form != FORM_LIST && form != FORM_IN_SYMBOLS && settings->symbol_rate > 0.0;
}

static Label baud(const Settings *settings) {
    return number_with_unit(settings->symbol_rate, 7, "Bd");
}

static void doubt(Settings *settings, Label words) {
    settings->taps_warning = join_remarks(settings->taps_warning.text, words.text);
}

/* The caller frees the values. */
static Through open_through(const NumberList *through, double complex **values) {
    *values = allocate(through->count, sizeof **values);
    for (size_t f = 0; f < through->count; f++)
        (*values)[f] = through->real[f] + through->imaginary[f] * (double complex)I;
    return (Through){through->count, through->axis, *values};
}

bool taps_are_measured(const Settings *settings) {
    enum { MOST_LISTED = 32 };
    return settings->through != NULL ||
           (settings->taps->count > MOST_LISTED && settings->samples->provenance != FROM_KEYBOARD);
}

double taps_magnitude(const NumberList *taps, size_t index) {
    return hypot(taps->real[index], taps->imaginary != NULL ? taps->imaginary[index] : 0.0);
}

size_t taps_main_index(const NumberList *taps) {
    size_t largest = 0;
    for (size_t i = 1; i < taps->count; i++)
        largest = taps_magnitude(taps, i) > taps_magnitude(taps, largest) ? i : largest;
    return largest;
}

size_t taps_span(const Settings *settings) {
    size_t first = 0;
    size_t end = settings->taps->count;
    while (first + 1 < end && taps_magnitude(settings->taps, first) == 0.0)
        first++;
    while (first + 1 < end && taps_magnitude(settings->taps, end - 1) == 0.0)
        end--;
    return end - first;
}

bool taps_fade_separately(const Settings *settings) {
    return settings->fading != FADING_OFF && taps_span(settings) > 1;
}

double taps_loss_db(const Settings *settings) {
    double energy = 0.0;
    for (size_t i = 0; i < settings->taps->count; i++)
        energy += settings->taps->real[i] * settings->taps->real[i];
    return settings->through != NULL ? 0.0 - to_db(energy) : (double)NAN;
}

double taps_nyquist_loss_db(const Settings *settings) {
    if (settings->through == NULL)
        return (double)NAN;
    double complex *values = NULL;
    const Through through = open_through(settings->through, &values);
    const double magnitude = through_magnitude(&through, settings->symbol_rate / 2.0);
    free(values);
    return magnitude > 0.0 ? 0.0 - 2.0 * to_db(magnitude) : (double)NAN;
}

static bool from_network(Edit *edit, Samples *taps, Label *how, Problem *problem) {
    Settings *settings = edit->settings;
    settings->through =
        ports_through(settings->samples, settings->ports, edit->is_aggressor, problem);
    if (settings->through == NULL)
        return false;
    double complex *values = NULL;
    const Through through = open_through(settings->through, &values);
    Label sweep_doubt = {""};
    if (!frequency_sweep_check(&through, settings->symbol_rate, &sweep_doubt, problem)) {
        free(values);
        return false;
    }
    const Status status = through_taps(&through, settings->symbol_rate, MAX_TAPS, taps);
    free(values);
    *how = label(" at %s%s, %s", baud(settings).text, settings->samples->origin.text,
                 settings->through->origin.text);
    doubt(settings, settings->through->warning);
    doubt(settings, sweep_doubt);
    return status == STATUS_OK || reject(problem, "the file gives no taps at %s: %s",
                                         baud(settings).text, status_text(status));
}

DelayProfile taps_profile(const Settings *settings) {
    const NumberList *list = settings->samples;
    const bool are_paths = taps_follow_symbol_rate(settings) &&
                           (list->form == FORM_PROFILE ||
                            (list->form == FORM_ECHOES && settings->response == READ_AUTO));
    return are_paths ? (DelayProfile){{list->count, list->real, list->imaginary, list->axis},
                                      list->form == FORM_PROFILE,
                                      1.0 / settings->symbol_rate}
                     : (DelayProfile){0};
}

static bool from_paths(const Settings *settings, Samples *taps, Label *how, Problem *problem) {
    const NumberList *paths = settings->samples;
    const DelayProfile profile = taps_profile(settings);
    const bool fades = settings->fading != FADING_OFF;
    const Status status = fades ? paths_to_rms_taps(&profile, MAX_TAPS, taps)
                                : paths_to_taps(&profile, settings->draw, MAX_TAPS, taps);
    *how =
        label(" at %s%s, of %s%s", baud(settings).text,
              profile.are_powers && !fades ? label(" and draw %" PRIu64, settings->draw).text : "",
              counted(paths->count, "path").text, paths->origin.text);
    return status == STATUS_OK || system_failure(problem, "%s", status_text(status));
}

static ResponseKind kind_of(const Settings *settings) {
    return settings->response == READ_IMPULSE ? RESPONSE_IMPULSE
           : settings->response == READ_STEP || (settings->response == READ_AUTO &&
                                                 settings->samples->response_label == LABELLED_STEP)
               ? RESPONSE_STEP
               : RESPONSE_PULSE;
}

static double span_of(const NumberList *samples) {
    return samples->axis[samples->count - 1] - samples->axis[0];
}

/* One symbol in the unit of the samples' axis, or 0 if the samples are to be counted instead. Where
 * no setting spaces the taps, a symbol rate that the file states does. */
static double symbol_period(const Settings *settings) {
    const NumberList *samples = settings->samples;
    if (samples->form == FORM_IN_SYMBOLS)
        return 1.0;
    if (taps_follow_symbol_rate(settings))
        return 1.0 / settings->symbol_rate;
    return samples->form == FORM_TIMED && settings->oversampling == 1 &&
                   span_of(samples) * samples->symbol_rate >= 1.0
               ? 1.0 / samples->symbol_rate
               : 0.0;
}

bool taps_are_spaced_by_axis(const Settings *settings) {
    return symbol_period(settings) > 0.0;
}

static bool check_times(const Settings *settings, Problem *problem) {
    const NumberList *samples = settings->samples;
    for (size_t i = 1; i < samples->count; i++)
        if (samples->axis[i] < samples->axis[i - 1])
            return reject(problem, "the times go back at sample %zu", i + 1);
    const double span = span_of(samples);
    if (span / symbol_period(settings) >= 1.0 - 1e-6)
        return true;
    if (samples->form == FORM_IN_SYMBOLS)
        return reject(problem,
                      "the samples span %.3g of a symbol, and a channel needs at least one", span);
    return reject(problem,
                  "the samples span %.3g s, which is less than a symbol at %s; check the rate, and "
                  "the unit of time or the sample rate in the file",
                  span, baud(settings).text);
}

static Label describe_spacing(const Settings *settings) {
    const NumberList *list = settings->samples;
    if (taps_follow_symbol_rate(settings))
        return label(" at %s", baud(settings).text);
    if (list->form == FORM_IN_SYMBOLS)
        return label(
            " at %s",
            list->uneven_step.text[0] != '\0'
                ? "one a unit interval"
                : label("%.6g samples a symbol", (double)(list->count - 1) / span_of(list)).text);
    if (symbol_period(settings) > 0.0)
        return label(" at the file's %s", number_with_unit(list->symbol_rate, 7, "Bd").text);
    return settings->oversampling > 1 ? label(" at oversampling %" PRIu64, settings->oversampling)
                                      : label("%s", "");
}

static bool from_samples(Settings *settings, Samples *taps, Label *how, Problem *problem) {
    const NumberList *list = settings->samples;
    const bool is_timed = symbol_period(settings) > 0.0;
    if (is_timed && !check_times(settings, problem))
        return false;
    const Samples samples = {list->count, list->real, list->imaginary,
                             is_timed ? list->axis : NULL};
    const double period = is_timed ? symbol_period(settings) : (double)settings->oversampling;
    const double spacing = is_timed ? span_of(list) / (double)(list->count - 1) : 1.0;
    const ResponseKind kind = kind_of(settings);
    const Status status = samples_to_taps(&samples, kind, period, MAX_TAPS, taps);

    const Label at = describe_spacing(settings);
    const char *of = kind == RESPONSE_STEP      ? " of a step response"
                     : kind == RESPONSE_IMPULSE ? " of an impulse response"
                                                : "";
    *how = at.text[0] == '\0' && *of == '\0'
               ? list->origin
               : label("%s, of %s%s%s", at.text, counted(list->count, "sample").text, of,
                       list->origin.text);
    if (list->form == FORM_TIMED && !is_timed && settings->oversampling == 1)
        *how = label("%s, taken one a symbol as there is no symbol-rate", how->text);
    double echo = 0.0;
    if (list->is_step_guessed && settings->response == READ_AUTO)
        doubt(settings, label("the samples settle at a level, so they are read as a step "
                              "response; if they are not one, set response to pulse"));
    if (taps_follow_symbol_rate(settings) && kind == RESPONSE_PULSE &&
        list->response_label != LABELLED_IMPULSE && list->symbol_rate > 0.0 &&
        period > 1.01 * spacing && fabs(list->symbol_rate * period - 1.0) > 0.01)
        doubt(settings, label("the file is for %s, and a pulse response holds at its own rate only",
                              number_with_unit(list->symbol_rate, 7, "Bd").text));
    if (period > 1.01 * spacing && settings->response == READ_AUTO &&
        list->response_label == LABELLED_IMPULSE)
        doubt(settings, label("the header says impulse, but the samples are read as a pulse "
                              "response; set response to impulse, or to pulse"));
    else if (period > 1.01 * spacing && kind == RESPONSE_PULSE &&
             samples_hide_echo(&samples, period, &echo))
        doubt(settings, label("an echo of %.0f %% lies between the kept samples and is lost; if "
                              "this is an impulse response, set response to impulse",
                              100.0 * echo));
    if (period < 0.99 * spacing)
        doubt(settings,
              label("the samples are %.3g symbols apart, so the taps between them are a guess",
                    spacing / period));
    return status == STATUS_OK || system_failure(problem, "%s", status_text(status));
}

/* Where the samples have an axis that spaces the taps, oversampling must agree with it. `kind`
 * names a channel that has no samples, or is null. */
static bool settle_oversampling(Edit *edit, const char *kind, Problem *problem) {
    Settings *settings = edit->settings;
    const NumberList *samples = settings->samples;
    const bool in_symbols = samples->form == FORM_IN_SYMBOLS;
    if (!(taps_follow_symbol_rate(settings) || in_symbols) || settings->oversampling == 1)
        return true;
    const double factor =
        kind != NULL ? 0.0
                     : (double)(samples->count - 1) * symbol_period(settings) / span_of(samples);
    const bool agrees = fabs(factor / (double)settings->oversampling - 1.0) < 0.01;
    if (in_symbols && agrees)
        return true;
    if (edit_was_given(edit, "oversampling") && in_symbols)
        return reject(problem, "the file has %.4g samples a symbol, so leave oversampling at 1",
                      factor);
    if (edit_was_given(edit, "oversampling") && !agrees)
        return reject(problem, "symbol-rate spaces the taps of %s, so leave oversampling at 1",
                      kind != NULL ? kind : "a file with times or a sample rate");
    settings->oversampling = 1;
    edit_note_side_effect(edit, label("%s spaces the taps, so oversampling is 1",
                                      in_symbols ? "the file" : "symbol-rate"));
    return true;
}

/* A setting for one kind of channel is refused with another kind, or let go if it was left over. */
static bool settle_reading(Edit *edit, Problem *problem) {
    Settings *settings = edit->settings;
    const NumberList *samples = settings->samples;
    const char *kind =
        samples->form == FORM_NETWORK
            ? (contains(samples->origin.text, "frequency response") ? "a frequency response"
                                                                    : "a Touchstone file")
        : samples->form == FORM_PROFILE ? "a delay profile"
                                        : NULL;
    if (settings->symbol_rate == 0.0 && kind != NULL)
        return reject(problem, "%s needs the symbol rate; give %ssymbol-rate%s, such as %s", kind,
                      edit->prefix,
                      *edit->prefix == '\0' && edit->access != FILES_NONE ? " first" : "",
                      samples->form == FORM_NETWORK ? "10G" : "30.72M");
    if (symbol_period(settings) == 0.0 && samples->uneven_step.text[0] != '\0')
        return reject(problem,
                      "the %s are not evenly spaced (%s); is a row missing? If not, give "
                      "%ssymbol-rate, and they are resampled",
                      samples->form == FORM_ECHOES ? "delays" : "times", samples->uneven_step.text,
                      edit->prefix);
    if (kind != NULL && settings->response != READ_AUTO) {
        if (edit_was_given(edit, "response"))
            return reject(problem, "%s has no samples for response to describe; leave it auto",
                          kind);
        settings->response = READ_AUTO;
        edit_note_side_effect(edit, label("response is auto again"));
    }
    return settle_oversampling(edit, kind, problem);
}

static bool keep_taps(Edit *edit, const Samples *taps, Problem *problem) {
    Settings *settings = edit->settings;
    if (taps->count > MAX_TAPS && taps_follow_symbol_rate(settings))
        return reject(problem,
                      "%zu taps at %s, and the limit is %d; lower the rate, or check the unit of "
                      "time in the file",
                      taps->count, baud(settings).text, MAX_TAPS);
    if (taps->count > MAX_TAPS && settings->samples->form == FORM_IN_SYMBOLS)
        return reject(problem,
                      "the response lasts %zu symbols, and the limit is %d; cut off its tail",
                      taps->count, MAX_TAPS);
    if (taps->count > MAX_TAPS)
        return reject(problem,
                      "%zu taps%s, and the limit is %d; if there are N samples a symbol, set "
                      "%soversampling N (at least %zu)%s",
                      taps->count, settings->samples->origin.text, MAX_TAPS, edit->prefix,
                      (settings->samples->count + MAX_TAPS - 1) / MAX_TAPS,
                      settings->samples->form != FORM_LIST ? ", or give symbol-rate" : "");
    NumberList *list = list_new(taps->count, true);
    bool is_zero = true;
    bool is_finite = true;
    for (size_t i = 0; i < taps->count; i++) {
        list->real[i] = taps->real[i];
        list->imaginary[i] = taps->imaginary != NULL ? taps->imaginary[i] : 0.0;
        is_zero &= list->real[i] == 0.0 && list->imaginary[i] == 0.0;
        is_finite &= isfinite(list->real[i]) && isfinite(list->imaginary[i]);
    }
    list_simplify(list);
    shared_release(settings->taps);
    settings->taps = list;
    return (!is_zero || reject(problem, "all taps are zero; at least one must not be")) &&
           (is_finite || reject(problem, "the taps are beyond the range of a double"));
}

static void remark_on_idle_settings(const Edit *edit) {
    const Settings *settings = edit->settings;
    if (edit_was_given(edit, "ports") && settings->ports.at[0] != 0 &&
        settings->samples->form != FORM_NETWORK)
        edit_remark(edit, label("ports has no effect until the taps are a Touchstone file"));
    if (edit_was_given(edit, "draw") && settings->draw != 1 &&
        settings->samples->form != FORM_PROFILE && edit->access != FILES_NONE)
        edit_remark(edit, label("draw has no effect until the taps are a delay profile"));
    else if (edit_was_given(edit, "draw") && settings->draw != 1 &&
             settings->fading != FADING_OFF && edit->access != FILES_NONE)
        edit_remark(edit, label("draw has no effect under fading, where every fade is a new draw"));
}

static bool has_changed(const Settings *now, const Settings *before) {
    return now->samples != before->samples || now->oversampling != before->oversampling ||
           now->response != before->response ||
           (now->samples->form != FORM_LIST &&
            (now->symbol_rate != before->symbol_rate || now->draw != before->draw ||
             (now->fading != before->fading && taps_profile(now).paths.count > 0) ||
             memcmp(&now->ports, &before->ports, sizeof now->ports) != 0));
}

bool taps_derive(Edit *edit, Problem *problem) {
    Settings *settings = edit->settings;
    const ListForm form = settings->samples->form;
    remark_on_idle_settings(edit);
    if (!has_changed(settings, edit->base))
        return true;
    if (edit->has_own_taps && taps_follow_symbol_rate(edit->base))
        edit_note_side_effect(
            edit, label("the edited taps no longer follow symbol-rate; undo goes back"));
    else if (edit->has_own_taps && edit->base->oversampling > 1)
        edit_note_side_effect(
            edit, label("the edited taps are one a symbol, so oversampling is 1 again"));
    else if (edit->has_own_taps && edit->base->response != READ_AUTO)
        edit_note_side_effect(
            edit, label("the edited taps are a pulse response, so response is auto again"));
    shared_release(settings->through);
    settings->through = NULL;
    settings->taps_warning = settings->samples->warning;

    Samples taps = {0};
    Label how;
    const bool good =
        settle_reading(edit, problem) &&
        (form == FORM_NETWORK                     ? from_network(edit, &taps, &how, problem)
         : taps_profile(settings).paths.count > 0 ? from_paths(settings, &taps, &how, problem)
                                                  : from_samples(settings, &taps, &how, problem)) &&
        keep_taps(edit, &taps, problem);
    free(taps.real);
    free(taps.imaginary);
    if (!good)
        return false;
    doubt(settings,
          implausible_taps_warning(settings->samples, settings->taps,
                                   symbol_period(settings) > 0.0 || settings->oversampling > 1));
    /* A nudge of symbol-rate or draw, and a preset's own table, go without saying. */
    const bool is_new = edit_was_given(edit, "taps");
    if (taps_follow_symbol_rate(settings)
            ? is_new && edit->access != FILES_NONE
            : how.text[0] != '\0' || (is_new && edit->access == FILES_REGULAR))
        edit_remark(edit, label("%s%s", counted(taps.count, "tap").text, how.text));
    if (settings->taps_warning.text[0] != '\0' && !edit->is_aggressor)
        edit_remark(edit, label("warning: %s", settings->taps_warning.text));
    return true;
}
