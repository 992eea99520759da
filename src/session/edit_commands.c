/* The commands that change one setting, or one tap of the channel. */
#include "src/session/interpreter.h"
#include "src/settings/edit.h"
#include "src/settings/taps.h"
#include "src/settings/value.h"
#include "src/util/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool apply(Session *session, const Setting *setting, const char *value, Problem *problem) {
    Text remarks = {0};
    Edit edit = edit_begin(session->settings, FILES_REGULAR, &remarks);
    const Settings *settings =
        edit_set(&edit, setting, value, 0, problem) ? edit_finish(&edit, problem) : NULL;
    edit_abandon(&edit);
    if (settings != NULL) {
        session_change(session, settings);
        session_show_message(session, text_string(&remarks));
    }
    text_free(&remarks);
    return settings != NULL;
}

static bool run_set(Session *session, char *arguments, Problem *problem) {
    const size_t length = strcspn(arguments, " \t\n=");
    const Setting *setting = setting_find(label("%.*s", (int)length, arguments).text, problem);
    if (setting == NULL)
        return false;
    const char *value = skip_spaces(arguments + length);
    if (*value != '\0')
        return apply(session, setting, skip_spaces(value + (*value == '=')), problem);

    const Label current = value_label(session->settings, setting);
    session_show_message(session, label("%s is %.60s%s: %s (%s)", setting->name,
                                        current.text[0] != '\0' ? current.text : "not set",
                                        strlen(current.text) > 60 ? "..." : "", setting->help,
                                        value_range(setting).text)
                                      .text);
    return true;
}

static bool run_nudge(Session *session, char *arguments, Problem *problem) {
    const Setting *setting = setting_find(take_word(&arguments), problem);
    int steps = 0;
    if (setting == NULL || !command_parse_steps(arguments, &steps, problem))
        return false;
    const Label value = value_stepped(session->settings, setting, steps);
    if (value.text[0] == '\0')
        return reject(problem, "%s has no steps; set it instead", setting->name);
    return apply(session, setting, value.text, problem);
}

const Command NUDGE_COMMAND = {.name = "nudge",
                               .usage = "KEY STEPS",
                               .help = "move a setting up or down",
                               .topic = TOPIC_CHANGE,
                               .run = run_nudge,
                               .complete = complete_setting_name};

static void complete_set(const Session *session, Completion *completion) {
    complete_setting_name(session, completion);
    const Setting *setting = setting_named(completion_take_word(completion).text);
    if (setting == NULL || *completion->before != '\0')
        return;
    Text words = {0};
    value_choices(setting, &words);
    completion_offer_words(completion, text_string(&words));
    if (setting->kind == KIND_LIST)
        completion_offer_paths(completion, "@");

    if (setting->kind == KIND_CODE && completion->count == 0)
        completion_offer_paths(completion, *completion->word == '@' ? "@" : "");

    /* The present value, to edit. */
    text_truncate(&words, 0);
    if (session != NULL && completion->count == 0 && *completion->word == '\0')
        value_format(session->settings, setting, &words);
    if (words.length > 0)
        completion_offer(completion, text_string(&words));
    text_free(&words);
}

const Command SET_COMMAND = {.name = "set",
                             .usage = "KEY VALUE",
                             .help = "change a setting; 'snr 12' is short for it",
                             .topic = TOPIC_CHANGE,
                             .run = run_set,
                             .complete = complete_set};

static const char ACTIONS[] = "= nudge add delete";

/* About a twentieth of the largest tap, as 1, 2 or 5 times a power of ten. */
static double step_for(const NumberList *taps) {
    const double peak = taps_magnitude(taps, taps_main_index(taps));
    const double rough = fmax(peak / 16.0, 1e-300);
    const double decade = pow(10.0, floor(log10(rough)));
    return decade * (rough >= 5.0 * decade ? 5.0 : rough >= 2.0 * decade ? 2.0 : 1.0);
}

/* Puts `inserted`, which may be null, in place of `removed` taps from `index` on. */
static bool splice(Session *session, size_t index, size_t removed, const NumberList *inserted,
                   Problem *problem) {
    const NumberList *old = session->settings->taps;
    const size_t added = inserted != NULL ? inserted->count : 0;
    if (old->count - removed + added == 0)
        return reject(problem, "the only tap cannot be deleted");
    if (old->count - removed + added > MAX_TAPS)
        return reject(problem, "there can be at most %d taps", MAX_TAPS);

    NumberList *taps = list_new(old->count - removed + added, true);
    for (size_t i = 0; i < taps->count; i++) {
        const bool is_new = i >= index && i < index + added;
        const NumberList *source = is_new ? inserted : old;
        const size_t from = is_new ? i - index : i < index ? i : i - added + removed;
        taps->real[i] = source->real[from];
        taps->imaginary[i] = source->imaginary != NULL ? source->imaginary[from] : 0.0;
    }
    list_simplify(taps);

    Text remarks = {0};
    Edit edit = edit_begin(session->settings, FILES_NONE, &remarks);
    edit_replace_taps(&edit, taps);
    const Settings *settings = edit_finish(&edit, problem);
    if (settings != NULL) {
        const double step = session->tap_step;
        session_change(session, settings);
        session_show_message(session, text_string(&remarks));
        session->tap = index < settings->taps->count ? index : settings->taps->count - 1;
        session->tap_step = step; /* so that a nudge down undoes a nudge up */
    }
    text_free(&remarks);
    return settings != NULL;
}

static bool splice_text(Session *session, size_t index, size_t removed, const char *text,
                        Problem *problem) {
    const NumberList *values =
        list_read(text, (ListOptions){.noun = "tap"}, FILES_REGULAR, problem);
    if (values == NULL)
        return locate(problem, "h(%zu)", index);
    const bool good =
        removed > 0 && values->count > 1
            ? reject(problem, "h(%zu): %s is %zu values; give one, with a decimal point", index,
                     quoted(text).text, values->count)
            : splice(session, index, removed, values, problem);
    shared_release(values);
    return good;
}

static bool nudge(Session *session, size_t index, const char *word, Problem *problem) {
    const NumberList *taps = session->settings->taps;
    int steps = 0;
    if (!command_parse_steps(word, &steps, problem))
        return false;
    if (session->tap_step == 0.0)
        session->tap_step = step_for(taps);
    /* Rounded, so that 0.1 + 0.2 shows as 0.3. */
    const double sum = taps->real[index] + steps * session->tap_step;
    if (!isfinite(sum))
        return reject(problem, "h(%zu) is as large as it can be", index);
    NumberList *value = list_new(1, true);
    value->real[0] =
        fabs(sum) < 1e-9 * session->tap_step ? 0.0 : strtod(label("%.12g", sum).text, NULL);
    value->imaginary[0] = taps->imaginary != NULL ? taps->imaginary[index] : 0.0;
    const bool good = splice(session, index, 1, value, problem);
    shared_release(value);
    return good;
}

static bool run_tap(Session *session, char *arguments, Problem *problem) {
    size_t index = session->tap;
    const size_t length = strcspn(arguments, " =");
    const bool has_index =
        (length > 0 && !is_letter(*arguments)) || is_word_in(arguments, length, "first last");
    if (has_index) {
        if (!command_parse_choice(label("%.*s", (int)length, arguments).text, "tap", 0,
                                  session->settings->taps->count, &index, problem))
            return false;
        arguments = trim(arguments + length);
    }
    if (*arguments == '\0') {
        session->tap = index;
        return true;
    }
    if (!is_letter(*arguments))
        return splice_text(session, index, 1, arguments + (*arguments == '='), problem);
    const char *action = take_word(&arguments);
    if (names_match(action, "nudge"))
        return nudge(session, index, arguments, problem);
    if (names_match(action, "add"))
        return splice_text(session, index + 1, 0, *arguments != '\0' ? arguments : "0", problem);
    if (names_match(action, "delete"))
        return *arguments == '\0' ? splice(session, index, 1, NULL, problem)
                                  : reject(problem, "the index comes first, as in 'tap 3 delete'");
    return reject_unknown(problem, "action", action, ACTIONS, NULL);
}

static void complete_tap(const Session *session, Completion *completion) {
    if (strchr(completion->before, '=') != NULL)
        completion_offer(completion, list_value_exact(session->settings->taps, session->tap).text);
    else
        completion_offer_words(completion, ACTIONS);
}

const Command TAP_COMMAND = {.name = "tap",
                             .usage = "[N] [ACTION]",
                             .help = "choose, change, add or delete the tap h(N)",
                             .topic = TOPIC_CHANGE,
                             .run = run_tap,
                             .complete = complete_tap};
