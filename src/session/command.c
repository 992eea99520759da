#include "src/session/command.h"

#include "src/util/memory.h"

#include "src/session/handlers.h"

#include <stdlib.h>
#include <string.h>

/* clang-format off */
static const Command COMMANDS[] = {
    {"set", "KEY VALUE", "change a setting; 'snr 12' is short for it", run_set, complete_set, false},
    {"nudge", "KEY STEPS", "move a setting up or down", run_nudge, complete_setting_name, false},
    {"tap", "[N] [ACTION]", "choose h(N); = VALUE, nudge STEPS, add, delete", run_tap, complete_tap, false},
    {"layer", "N", "choose a layer; also +1, -1, first, last", run_layer, NULL, false},
    {"load", "PRESET", "load a preset by name or path", run_load, complete_preset, false},
    {"save", "[NAME]", "save the settings as a preset", run_save, complete_preset, false},
    {"save!", "[NAME]", "the same, replacing without asking", run_save_forced, complete_preset, false},
    {"pin", "[LABEL]", "keep the curve and bars as a ghost, up to four", run_pin, NULL, false},
    {"unpin", "[LETTER]", "drop one ghost, or all", run_unpin, NULL, false},
    {"reset", "", "go back to the defaults", run_reset, NULL, false},
    {"undo", "", "take back the last change", run_undo, NULL, false},
    {"redo", "", "make it again", run_redo, NULL, false},
    {"pause", "", "pause the simulation, or let it go on", run_pause, NULL, false},
    {"quit", "", "leave; --resume brings the settings back", run_quit, NULL, false},
};
/* clang-format on */

const Command *command_at(const Session *session, size_t index) {
    if (index < COUNT_OF(COMMANDS))
        return &COMMANDS[index];
    const bool has_more = session != NULL && session->frontend_commands != NULL;
    return has_more ? session->frontend_commands(index - COUNT_OF(COMMANDS)) : NULL;
}

const Command *command_named(const Session *session, const char *name) {
    if (is_word_in(name, strlen(name), "q q! exit"))
        name = "quit";
    for (size_t i = 0; command_at(session, i) != NULL; i++)
        if (names_match(name, command_at(session, i)->name))
            return command_at(session, i);
    return NULL;
}

static void add_first_words(const Session *session, Text *words) {
    for (size_t i = 0; command_at(session, i) != NULL; i++)
        if (command_at(session, i)->help != NULL && !ends_with(command_at(session, i)->name, "!"))
            text_join(words, " ", command_at(session, i)->name);
    for (size_t i = 0; setting_at(i) != NULL; i++)
        text_join(words, " ", setting_at(i)->name);
}

static Label first_word(const char *line) {
    line = skip_spaces(line);
    return label("%.*s", (int)strcspn(line, " \t\n="), line);
}

static bool dispatch(Session *session, char *line, Problem *problem) {
    line = trim(line + strspn(line, ": "));
    if (*line == '\0')
        return true;
    const Label name = first_word(line);
    if (setting_named(name.text) != NULL)
        return run_set(session, line, problem);
    const Command *command = command_named(session, name.text);
    if (command == NULL) {
        Text words = {0};
        add_first_words(session, &words);
        reject_unknown(problem, "command", name.text, text_string(&words), "'help' lists them");
        text_free(&words);
        return false;
    }
    if (command->takes_name)
        return command->run(session, line, problem);
    char *arguments = trim(line + strlen(name.text));
    if (command->usage[0] == '\0' && *arguments != '\0')
        return reject(problem, "%s takes nothing after it, not %s", command->name,
                      quoted(arguments).text);
    if (!is_one_of(command->usage[0], "[") && command->usage[0] != '\0' && *arguments == '\0')
        return reject(problem, "write %s %s", command->name, command->usage);
    return command->run(session, arguments, problem);
}

bool command_run(Session *session, const char *line) {
    char *copy = copy_string(line);
    Problem problem = {.text = ""};
    session_say(session, "");
    const bool good = dispatch(session, copy, &problem);
    if (!good)
        session_complain(session, &problem);
    free(copy);
    return good;
}

void command_answer(Session *session, bool yes) {
    char *command = session->question;
    session->question = NULL;
    if (yes && command != NULL)
        command_run(session, command);
    else
        session_say(session, "left as it was");
    free(command);
}

/* A path may have spaces in it, so it runs from its '@', or from the command, to the end. */
static size_t start_of_word(const Session *session, const char *line) {
    const char *mark = strchr(line, '@');
    const char *space = strrchr(line, ' ');
    const Command *command = command_named(session, first_word(line).text);
    if (mark != NULL)
        return (size_t)(mark - line);
    if (space != NULL && command != NULL &&
        (strstr(command->usage, "PRESET") || strstr(command->usage, "FILE")))
        return (size_t)(skip_spaces(skip_spaces(line) + strlen(first_word(line).text)) - line);
    return space != NULL ? (size_t)(space - line) + 1 : 0;
}

Completion command_complete(const Session *session, const char *line, size_t *start) {
    *start = start_of_word(session, line);
    char *before = copy_span(line, *start);
    Completion completion = {.before = skip_spaces(before), .word = line + *start};
    const Command *command = command_named(session, first_word(before).text);
    if (*completion.before == '\0') {
        Text words = {0};
        add_first_words(session, &words);
        completion_offer_words(&completion, text_string(&words));
        text_free(&words);
    } else if (command == NULL) {
        complete_set(session, &completion);
    } else if (command->complete != NULL) {
        if (!command->takes_name)
            completion_take_word(&completion);
        command->complete(session, &completion);
    }
    completion.before = "";
    free(before);
    return completion;
}

bool command_takes_list(const char *line) {
    line = skip_spaces(line);
    if (names_match(first_word(line).text, "set"))
        line += strlen("set");
    const Setting *setting = setting_named(first_word(line).text);
    return setting != NULL && setting->kind == KIND_LIST && strchr(line, '@') == NULL;
}
