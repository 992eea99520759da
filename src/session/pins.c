#include "src/session/session.h"

#include "src/report/report.h"
#include "src/settings/value.h"
#include "src/util/memory.h"
#include "src/util/text.h"

#include <ctype.h>
#include <string.h>

enum { PIN_SYMBOLS = 1000000 };

bool pin_add(Session *session, const Settings *settings, const char *name, Problem *problem) {
    if (session->pin_count == MAX_PINS)
        return reject(problem, "there are %d pins already; 'unpin A' frees one", MAX_PINS);
    Worker *worker = worker_create(session->wake.write_end);
    Worker *second = worker != NULL ? worker_create(session->wake.write_end) : NULL;
    if (second == NULL) {
        worker_destroy(worker);
        return system_failure(problem, "%s", WORKER_FAILURE);
    }
    Pin pin = {.settings = shared_retain(settings),
               .task = {.worker = worker},
               .curve = {.task = {.worker = second}},
               .letter = 'A',
               .name = label("%s", name)};
    utf8_sanitise(pin.name.text);
    /* The pins stay in the order of their letters, and a new one takes the first that is free. */
    size_t index = 0;
    for (; index < session->pin_count && session->pins[index].letter == pin.letter; index++)
        pin.letter++;
    memmove(&session->pins[index + 1], &session->pins[index],
            (session->pin_count++ - index) * sizeof pin);
    session->pins[index] = pin;

    Settings *quiet = settings_copy(settings);
    /* A pinned result shows exact rates, where there are any. */
    quiet->frames = 0;
    quiet->symbols = settings->fading == FADING_OFF    ? 0
                     : settings->symbols < PIN_SYMBOLS ? settings->symbols
                                                       : PIN_SYMBOLS;
    overview_start(worker, quiet);
    shared_release(quiet);
    session_poll(session);
    return true;
}

void pin_remove(Session *session, size_t index) {
    pin_close(&session->pins[index]);
    memmove(&session->pins[index], &session->pins[index + 1],
            (--session->pin_count - index) * sizeof(Pin));
}

const Overview *pin_overview(const Pin *pin) {
    return pin->task.state.snapshot;
}

void pins_write_json(const Session *session, Json *json) {
    json_open(json, "pins", '[', JSON_LINES);
    for (size_t i = 0; i < session->pin_count; i++) {
        const Overview *overview = pin_overview(&session->pins[i]);
        if (overview == NULL)
            continue;
        json_open(json, NULL, '{', JSON_LINES);
        json_string(json, "name", pin_name(session, &session->pins[i]).text);
        json_number(json, "difference",
                    result_expected(session_result(session)) - result_expected(overview->result));
        report_write_members(overview->result, json);
        report_write_last_members(overview->result, json);
        json_close(json, '}');
    }
    json_close(json, ']');
}

Label pin_name(const Session *session, const Pin *pin) {
    if (pin->name.text[0] != '\0')
        return pin->name;
    Text name = {0};
    for (size_t i = 0; setting_at(i) != NULL; i++) {
        const Setting *setting = setting_at(i);
        if (!setting_affects_results(setting) ||
            value_equal(pin->settings, session->settings, setting))
            continue;
        const Label value = value_shown(pin->settings, setting);
        if (setting->kind == KIND_LIST)
            text_join(&name, ", ",
                      strlen(value.text) <= 12 ? label("%s %s", setting->name, value.text).text
                                               : label("other %s", setting->name).text);
        else
            text_join(&name, ", ",
                      setting == setting_named("allocation")
                          ? value.text
                          : label("%s %s", setting->name, value.text).text);
    }
    const Label text = label("%s", name.length > 0 ? name.data : "as now");
    text_free(&name);
    return text;
}

static bool run_pin(Session *session, char *arguments, Problem *problem) {
    if (!pin_add(session, session->settings, unquoted(arguments), problem))
        return false;
    session_show_message(session, "pinned; change a setting to compare, and 'unpin' to drop it");
    return true;
}

const Command PIN_COMMAND = {.name = "pin",
                             .usage = "[LABEL]",
                             .help = "keep this result on the plots, to compare with",
                             .topic = TOPIC_LOOK,
                             .run = run_pin};

static bool run_unpin(Session *session, char *arguments, Problem *problem) {
    const bool all = *arguments == '\0' || names_match(arguments, "all");
    const size_t before = session->pin_count;
    for (size_t i = before; i-- > 0;)
        if (all ||
            (toupper((unsigned char)*arguments) == session->pins[i].letter && arguments[1] == '\0'))
            pin_remove(session, i);
    if (before == 0)
        return reject(problem, "nothing is pinned");
    return session->pin_count < before ||
           reject(problem, "there is no pin %s; give its letter, or all", quoted(arguments).text);
}

const Command UNPIN_COMMAND = {.name = "unpin",
                               .usage = "[LETTER]",
                               .help = "remove one pinned result, or all",
                               .topic = TOPIC_LOOK,
                               .run = run_unpin};
