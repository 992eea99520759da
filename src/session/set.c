/* Commands that change one setting. */
#include "src/session/handlers.h"
#include "src/settings/edit.h"
#include "src/settings/nudge.h"
#include "src/settings/value.h"
#include "src/util/number.h"

#include <math.h>
#include <string.h>

static bool apply(Session *session, const Setting *setting, const char *value, Problem *problem) {
    Text remarks = {0};
    Edit edit = edit_begin(session->settings, FILES_REGULAR, &remarks);
    const Settings *settings =
        edit_set(&edit, setting, value, 0, problem) ? edit_finish(&edit, problem) : NULL;
    edit_abandon(&edit);
    if (settings != NULL) {
        session_change(session, settings);
        session_say(session, text_string(&remarks));
    }
    text_free(&remarks);
    return settings != NULL;
}

bool run_set(Session *session, char *arguments, Problem *problem) {
    const size_t length = strcspn(arguments, " \t\n=");
    const Setting *setting = setting_find(label("%.*s", (int)length, arguments).text, problem);
    if (setting == NULL)
        return false;
    const char *value = skip_spaces(arguments + length);
    if (*value != '\0')
        return apply(session, setting, skip_spaces(value + (*value == '=')), problem);

    const Label current = value_label(session->settings, setting);
    session_say(session, label("%s is %.60s%s: %s (%s)", setting->name,
                               current.text[0] != '\0' ? current.text : "not set",
                               strlen(current.text) > 60 ? "..." : "", setting->help,
                               value_range(setting).text)
                             .text);
    return true;
}

bool parse_steps(const char *word, int *steps, Problem *problem) {
    double value = 0.0;
    if (!number_parse(word, NULL, &value) || value != round(value) || value == 0.0 ||
        fabs(value) > 1e4)
        return reject(problem, "%s is not a number of steps, such as +1 or -10", quoted(word).text);
    *steps = (int)value;
    return true;
}

bool run_nudge(Session *session, char *arguments, Problem *problem) {
    const Setting *setting = setting_find(take_word(&arguments), problem);
    int steps = 0;
    if (setting == NULL || !parse_steps(arguments, &steps, problem))
        return false;
    const Label value = value_nudged(session->settings, setting, steps);
    if (value.text[0] == '\0')
        return reject(problem, "%s has no steps; set it instead", setting->name);
    return apply(session, setting, value.text, problem);
}

void complete_setting_name(const Session *session, Completion *completion) {
    (void)session;
    for (size_t i = 0; *completion->before == '\0' && setting_at(i) != NULL; i++)
        completion_offer(completion, setting_at(i)->name);
}

void complete_set(const Session *session, Completion *completion) {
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
