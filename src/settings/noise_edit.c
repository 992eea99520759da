#include "src/settings/noise_edit.h"

#include "models/dsp/units.h"
#include "src/settings/noise.h"
#include "src/settings/taps.h"
#include "src/settings/value.h"
#include "src/util/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Crosstalk outside this range is in other units than the taps. */
static const double LOWEST_SIR_DB = -40.0, HIGHEST_SIR_DB = 400.0;

/* A file that is stronger than this is more likely a through response. */
static const double LOWEST_USUAL_SIR_DB = 3.0;

/* ---- Reading ---- */

static void replace_crosstalk(Settings *settings, const Crosstalk *crosstalk) {
    shared_release(settings->crosstalk);
    settings->crosstalk = crosstalk->count > 0 ? shared_retain(crosstalk) : NULL;
    shared_release(crosstalk);
}

static bool is_all_zero(const NumberList *list) {
    return taps_magnitude(list, taps_main_index(list)) == 0.0;
}

/* Cuts "ports 1,3,2,4", "oversampling 8" or "response step" from the end of a file's name. */
static bool take_reading_options(char *text, Settings *options, Problem *problem) {
    while (*text == '@' && !file_exists(text + 1)) {
        char *value = strrchr(text, ' ');
        char *name = value;
        while (name != NULL && name > text && name[-1] != ' ')
            name--;
        if (name == NULL ||
            !is_word_in(name, (size_t)(value - name), "ports oversampling response"))
            return true;
        *value++ = '\0';
        if (!value_parse(options, setting_named(name), value, &(ValueSource){FILES_NONE, 0},
                         problem))
            return locate(problem, "%s", name);
        *name = '\0';
        trim(text);
    }
    return true;
}

/* Blanks words such as "response step:", which a preset has before a table. */
static void take_leading_response(char *text, Settings *options) {
    const Setting *response = setting_named("response");
    for (unsigned i = READ_PULSE; response->choice(i) != NULL; i++) {
        const Label words = label("response %s:", response->choice(i));
        if (starts_with(text, words.text)) {
            options->response = i;
            memset(text, ' ', strlen(words.text));
        }
    }
}

static bool add_aggressor(Crosstalk *crosstalk, char *text, const Settings *settings,
                          const ValueSource *source, Problem *problem) {
    Settings options = {.oversampling = 0};
    if (*text == '\0')
        return reject(problem, "no value; give numbers, @FILE or none, with | between aggressors");
    if (crosstalk->count == MAX_AGGRESSORS)
        return reject(problem, "there can be at most %d aggressors", MAX_AGGRESSORS);
    take_leading_response(text, &options);
    if (!take_reading_options(text, &options, problem))
        return false;
    const NumberList *samples =
        list_read(text,
                  (ListOptions){.noun = "tap",
                                .first_line = source->line,
                                .pair_columns = settings->signal == SIGNAL_COMPLEX},
                  source->access, problem);
    if (samples == NULL)
        return false;
    if (*text != '@' && is_all_zero(samples)) /* so that a sweep can start from no crosstalk */
        shared_release(samples);
    else
        crosstalk->aggressors[crosstalk->count++] =
            (Aggressor){.samples = samples,
                        .ports = options.ports,
                        .oversampling = options.oversampling,
                        .response = options.response};
    return true;
}

/* Of "[1, 2], [3, 4]" it returns the second list. Brackets round both would make them a table. */
static char *split_bracketed(char *text) {
    char *end = *text == '[' ? strpbrk(text + 1, "[]") : NULL;
    if (end == NULL || *end != ']')
        return NULL;
    char *next = end + 1 + strspn(end + 1, " \t,");
    if (*next != '[')
        return NULL;
    *text = ' ';
    *end = '\0';
    return next;
}

/* Ends the first aggressor's text, and returns where the next starts, or null. A table of several
 * lines, a comment, and the name of a file that exists are never split. */
static char *split_aggressors(char *text) {
    if (strchr(text, '\n') != NULL || (*text == '@' && file_exists(text + 1)))
        return NULL;
    char *second = split_bracketed(text);
    if (second != NULL)
        return second;
    for (char *at = text; *at != '\0' && (*at != '#' || *text == '@'); at++) {
        if (*at != '|' && !(at[1] == '@' && is_one_of(*at, " \t,;+")))
            continue;
        char *next = at + 1;
        while (at > text && is_one_of(at[-1], " \t,;+"))
            at--;
        *at = '\0';
        return next;
    }
    return NULL;
}

bool crosstalk_parse(Edit *edit, const char *text, const ValueSource *source, Problem *problem) {
    Settings *settings = edit->settings;
    char *copy = copy_string(text);
    char *rest = trim(copy);
    const size_t first_word = strcspn(rest, " \t\n@");
    const bool adds = is_word_in(rest, first_word, "add +");
    const bool keeps = adds || edit_was_given(edit, "crosstalk");
    const bool is_none = noise_is_none(rest);
    Crosstalk *crosstalk = crosstalk_copy(keeps && !is_none ? settings->crosstalk : NULL);
    bool good = true;
    for (rest += adds ? first_word : 0; good && !is_none && rest != NULL;) {
        char *aggressor = trim(rest);
        rest = split_aggressors(aggressor);
        good = add_aggressor(crosstalk, aggressor, settings, source, problem);
    }
    if (good)
        replace_crosstalk(settings, crosstalk);
    else
        shared_release(crosstalk);
    free(copy);
    return good;
}

/* ---- The aggressors' taps ---- */

static double sample_spacing(const NumberList *list) {
    return list->axis != NULL && list->count > 1
               ? (list->axis[list->count - 1] - list->axis[0]) / (double)(list->count - 1)
               : (double)NAN;
}

/* Nothing in a crosstalk file shows which ports belong together, so their order is never guessed.
 */
static bool choose_ports(const Aggressor *aggressor, const Settings *victim, Ports *ports,
                         Problem *problem) {
    const NumberList *network = aggressor->samples;
    const bool is_mixed = network->modes.kind == MODES_MIXED;
    const bool is_alike = victim->through != NULL && victim->samples->ports == network->ports &&
                          (victim->samples->modes.kind == MODES_MIXED) == is_mixed;
    *ports = aggressor->ports.at[0] != 0                           ? aggressor->ports
             : is_alike && !is_mixed                               ? victim->through->between
             : is_alike                                            ? victim->ports
             : is_mixed || network->ports == 2                     ? (Ports){{0}}
             : victim->through == NULL && victim->ports.at[0] != 0 ? victim->ports
             : aggressor->through != NULL                          ? aggressor->through->between
                                                                   : (Ports){{0}};
    return ports->at[0] != 0 || is_mixed || network->ports == 2 ||
           reject(problem,
                  "the taps are not from a file with the same %zu ports, so name those of the "
                  "aggressor, as in '@FILE ports 1,3,2,4' or '@FILE ports 1,2,3,4'",
                  network->ports);
}

/* Sets how the aggressor's samples are read, and returns any doubt about that. A plain list is
 * spaced as the victim's samples are, unless those have an axis or it is under a symbol long. */
static Label choose_reading(const Aggressor *aggressor, const Settings *victim, Settings *reading) {
    const NumberList *samples = aggressor->samples;
    const bool victim_has_axis = taps_are_spaced_by_axis(victim);
    const bool is_plain = samples->form == FORM_LIST;
    const bool is_spaced = is_plain && (victim_has_axis || samples->count <= victim->oversampling);
    if (victim_has_axis && victim->symbol_rate == 0.0)
        reading->symbol_rate = victim->samples->symbol_rate;
    reading->oversampling = aggressor->oversampling > 0 ? aggressor->oversampling
                            : is_spaced                 ? 1
                                                        : victim->oversampling;
    reading->response = aggressor->response != READ_AUTO             ? aggressor->response
                        : is_spaced || samples->form == FORM_NETWORK ? READ_AUTO
                                                                     : victim->response;
    if (reading->response == READ_AUTO && victim->samples->response_label == LABELLED_STEP &&
        samples->response_label == LABELLED_NONE && samples->form == victim->samples->form &&
        samples->provenance == FROM_FILE) {
        reading->response = READ_STEP;
        return label("it is read as a step response, as the taps are; if it is not one, write "
                     "'response pulse' after the file's name");
    }
    if (reading->response == READ_IMPULSE && samples->form == victim->samples->form &&
        fabs(sample_spacing(samples) / sample_spacing(victim->samples) - 1.0) > 0.01)
        return label("its samples are spaced otherwise than the victim's, so its level is right "
                     "only if each sample is the impulse response's area over one step");
    if (is_plain && victim_has_axis && aggressor->oversampling == 0 &&
        samples->provenance == FROM_FILE && victim->through == NULL)
        return label("it has no times, so it is taken one value a symbol; if there are N samples a "
                     "symbol, write 'oversampling N' after the file's name");
    return label("%s", "");
}

static void remark_on_aggressor(const Edit *edit, const Aggressor *aggressor, const char *name,
                                const Text *how, const Label doubts[2]) {
    if (how->length > 0)
        edit_remark(edit, label("%s: %s", name, text_string(how)));
    for (size_t i = 0; i < 2; i++)
        if (doubts[i].text[0] != '\0')
            edit_remark(edit, label("warning: %s: %s", name, doubts[i].text));
    if (aggressor->samples->provenance == FROM_FILE &&
        -to_db(aggressor_power(aggressor->taps, edit->settings)) < LOWEST_USUAL_SIR_DB)
        edit_remark(edit, label("warning: %s is about as strong as the signal or stronger; is it a "
                                "through response, or in other units than the taps?",
                                name));
}

/* Goes through taps_derive, with settings that have the aggressor for their channel. */
static bool derive_aggressor(const Edit *edit, Aggressor *aggressor, const char *name,
                             Problem *problem) {
    const Settings *victim = edit->settings;
    const bool is_new = aggressor->taps == NULL;
    if (aggressor->samples->form == FORM_PROFILE)
        return reject(problem, "a delay profile has no fixed response; give taps or S-parameters");
    Text how = {0};
    Edit own = {.base = victim,
                .settings = settings_copy(victim),
                .access = edit->access,
                .prefix = edit->prefix,
                .remarks = &how,
                .is_aggressor = true};
    Settings *reading = own.settings;
    shared_release(reading->samples);
    reading->samples = shared_retain(aggressor->samples);
    reading->fading = FADING_OFF;
    reading->ports = (Ports){{0}};
    own.given[setting_index(setting_named("taps"))] = is_new;
    const Label doubt = choose_reading(aggressor, victim, reading);
    const bool good = (aggressor->samples->form != FORM_NETWORK ||
                       choose_ports(aggressor, victim, &reading->ports, problem)) &&
                      taps_derive(&own, problem);
    if (good) {
        shared_release(aggressor->taps);
        shared_release(aggressor->through);
        aggressor->taps = shared_retain(reading->taps);
        aggressor->through = shared_retain(reading->through);
        aggressor->read_as = reading->response;
        if (aggressor->samples->form == FORM_LIST && aggressor->samples->provenance != FROM_FILE &&
            list_equal(aggressor->taps, aggressor->samples))
            text_truncate(&how, 0);
        remark_on_aggressor(edit, aggressor, name, &how, (Label[]){doubt, reading->taps_warning});
    }
    text_free(&how);
    shared_release(reading);
    return good;
}

/* Edited taps are one a symbol and no longer follow symbol-rate, so the same must hold of the
 * aggressors for them to keep their level. */
static void keep_as_taps(Aggressor *aggressor) {
    const NumberList *taps = shared_retain(aggressor->taps);
    aggressor_release(aggressor);
    *aggressor = (Aggressor){.samples = shared_retain(taps), .taps = taps};
}

/* A new victim can reset oversampling or response, which an older aggressor still needs. */
static void keep_reading(const Edit *edit, Aggressor *aggressor) {
    Settings before = *edit->base;
    choose_reading(aggressor, edit->base, &before);
    if (!edit_was_given(edit, "oversampling") &&
        edit->settings->oversampling != edit->base->oversampling)
        aggressor->oversampling = before.oversampling;
    if (!edit_was_given(edit, "response") && edit->settings->response != edit->base->response)
        aggressor->response = before.response;
}

static bool has_news(const Edit *edit) {
    const Settings *now = edit->settings;
    const Settings *before = edit->base;
    return now->crosstalk != before->crosstalk || now->taps != before->taps ||
           now->symbol_rate != before->symbol_rate ||
           memcmp(&now->ports, &before->ports, sizeof now->ports) != 0;
}

static bool derive_crosstalk(Edit *edit, Problem *problem) {
    Settings *settings = edit->settings;
    if (settings->crosstalk == NULL || !has_news(edit))
        return true;
    Crosstalk *crosstalk = crosstalk_copy(settings->crosstalk);
    bool good = true;
    for (size_t i = 0; good && i < crosstalk->count; i++) {
        Aggressor *aggressor = &crosstalk->aggressors[i];
        const Label name =
            crosstalk->count > 1 ? label("aggressor %zu", i + 1) : label("the aggressor");
        if (aggressor->taps != NULL)
            keep_reading(edit, aggressor);
        if (aggressor->taps != NULL && edit->has_own_taps)
            keep_as_taps(aggressor);
        else if (!derive_aggressor(edit, aggressor, name.text, problem))
            good = crosstalk->count > 1 && locate(problem, "%s", name.text);
    }
    replace_crosstalk(settings, crosstalk);
    if (!good)
        return false;
    const double sir_db = crosstalk_sir_db(settings);
    if (sir_db < LOWEST_SIR_DB || sir_db > HIGHEST_SIR_DB)
        return reject(problem,
                      "it would be more than %g dB %s than the signal; give it in the units of the "
                      "taps, or set it to none",
                      sir_db < 0.0 ? -LOWEST_SIR_DB : HIGHEST_SIR_DB,
                      sir_db < 0.0 ? "stronger" : "weaker");
    if (edit_was_given(edit, "taps") && !edit_was_given(edit, "crosstalk"))
        edit_remark(edit,
                    label("the crosstalk stays, and is now %s", crosstalk_describe(settings).text));
    return true;
}

/* ---- The noise's filter ---- */

static bool check_noise_taps(const Edit *edit, Problem *problem) {
    const Settings *settings = edit->settings;
    const NumberList *list = settings->noise_taps;
    if (list == NULL || !edit_was_given(edit, "noise-taps"))
        return true;
    const double symbols_apart = list->form == FORM_IN_SYMBOLS ? sample_spacing(list)
                                 : settings->symbol_rate > 0.0
                                     ? sample_spacing(list) * settings->symbol_rate
                                     : 1.0;
    if (list->form == FORM_NETWORK || list->form == FORM_PROFILE ||
        list->response_label == LABELLED_STEP || list->uneven_step.text[0] != '\0')
        return reject(problem, "that is not a filter's taps; give a list with one value a symbol");
    if (fabs(symbols_apart - 1.0) > 0.01)
        return reject(problem, "the samples are %.3g symbols apart; give one value a symbol",
                      symbols_apart);
    if (list->count > MAX_TAPS)
        return reject(problem, "%zu taps, and the limit is %d", list->count, MAX_TAPS);
    if (is_all_zero(list))
        return reject(problem, "all taps are zero; for white noise give none");
    if (list->origin.text[0] != '\0')
        edit_remark(edit, label("%s%s%s", counted(list->count, "noise tap").text, list->origin.text,
                                list->form != FORM_LIST ? ", taken one a symbol" : ""));
    if (list->warning.text[0] != '\0')
        edit_remark(edit, label("warning: %s", list->warning.text));
    return true;
}

bool noise_derive(Edit *edit, Problem *problem) {
    return (check_noise_taps(edit, problem) || edit_locate(edit, "noise-taps", problem)) &&
           (derive_crosstalk(edit, problem) || edit_locate(edit, "crosstalk", problem));
}
