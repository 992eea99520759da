#include "src/session/interpreter.h"

#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const Command *command_named(const Command *const *commands, const char *name) {
    if (is_among(name, "q q! exit"))
        name = "quit";
    for (; *commands != NULL; commands++)
        if (command_is_at_prompt(*commands) && names_match(name, (*commands)->name))
            return *commands;
    return NULL;
}

bool command_call(Session *session, const char *name, char *arguments, Problem *problem) {
    return command_named(session->commands, name)->run(session, arguments, problem);
}

static void add_first_words(const Session *session, Text *words) {
    for (const Command *const *row = session->commands; *row != NULL; row++)
        if (command_is_listed(*row) && !ends_with((*row)->name, "!"))
            text_join(words, " ", (*row)->name);
    for (size_t i = 0; setting_at(i) != NULL; i++)
        text_join(words, " ", setting_at(i)->name);
}

static Label first_word(const char *line) {
    line = skip_spaces(line);
    return label("%.*s", (int)strcspn(line, " \t\n="), line);
}

static bool run_study(Session *session, const char *line, Problem *problem) {
    if (!study_start(session, line, problem))
        return false;
    if (session->show_study != NULL)
        session->show_study(session);
    return true;
}

static bool dispatch(Session *session, char *line, Problem *problem) {
    line = trim(line + strspn(line, ": "));
    if (*line == '\0')
        return true;
    const Label name = first_word(line);
    if (setting_named(name.text) != NULL)
        return command_call(session, "set", line, problem);
    const Command *command = command_named(session->commands, name.text);
    if (command == NULL) {
        Text words = {0};
        add_first_words(session, &words);
        reject_unknown(problem, "command", name.text, text_string(&words), "'help' lists them");
        text_free(&words);
        return false;
    }
    if (command_is_study(command))
        return run_study(session, line, problem);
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
    session_show_message(session, "");
    const bool good = dispatch(session, copy, &problem);
    if (!good)
        session_show_error(session, &problem);
    free(copy);
    return good;
}

void command_answer(Session *session, bool yes) {
    char *command = session->question;
    session->question = NULL;
    if (yes && command != NULL)
        command_run(session, command);
    else
        session_show_message(session, "cancelled; nothing was changed");
    free(command);
}

/* A path may have spaces in it, so it runs from its '@', or from the command, to the end. */
static size_t start_of_word(const Session *session, const char *line) {
    const char *mark = strchr(line, '@');
    const char *space = strrchr(line, ' ');
    const Command *command = command_named(session->commands, first_word(line).text);
    if (mark != NULL)
        return (size_t)(mark - line);
    if (space != NULL && command != NULL &&
        (strstr(command->usage, "PRESET") || strstr(command->usage, "FILE")))
        return (size_t)(skip_spaces(skip_spaces(line) + strlen(first_word(line).text)) - line);
    return space != NULL ? (size_t)(space - line) + 1 : 0;
}

static void complete_arguments(const Session *session, const Command *command,
                               Completion *completion) {
    if (command_is_study(command) && *completion->word == '-')
        complete_options(command->options, completion);
    else if (command->complete != NULL)
        command->complete(session, completion);
    else if (command->choices != NULL && *completion->before == '\0')
        completion_offer_words(completion, command->choices);
}

Completion command_complete(const Session *session, const char *line, size_t *start) {
    *start = start_of_word(session, line);
    char *before = copy_span(line, *start);
    Completion completion = {.before = skip_spaces(before), .word = line + *start};
    const Command *command = command_named(session->commands, first_word(before).text);
    if (*completion.before == '\0') {
        Text words = {0};
        add_first_words(session, &words);
        completion_offer_words(&completion, text_string(&words));
        text_free(&words);
    } else if (command == NULL) {
        command_named(session->commands, "set")->complete(session, &completion);
    } else {
        completion_take_word(&completion);
        complete_arguments(session, command, &completion);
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

enum { MOST_WORDS = 64 };

typedef struct {
    char *storage;
    char *words[MOST_WORDS];
    char option[32];
    size_t count;
} Words;

/* At the prompt the study's first option may go unnamed: "sweep snr=0:5:30", "solve snr 1.5". */
static const Command *split(const Session *session, const char *line, Words *words) {
    *words = (Words){.storage = copy_string(line)};
    char *rest = words->storage;
    words->words[words->count++] = take_word(&rest);
    words->words[0][strcspn(words->words[0], "=")] = '\0';
    const Command *study = command_named(session->commands, words->words[0]);
    snprintf(words->option, sizeof words->option, "--%.*s", (int)strcspn(study->options, " "),
             study->options);
    size_t operands = 0;
    if (strcmp(study->usage, "TEXT") == 0) {
        words->words[words->count++] = words->option; /* "--", after which nothing is an option */
        words->words[words->count++] = rest;
        return study;
    }
    while (*rest != '\0' && words->count + 2 <= MOST_WORDS) {
        char *word = take_word(&rest);
        const char *previous = words->words[words->count - 1];
        const bool is_value = starts_with(previous, "--") && strchr(previous, '=') == NULL;
        if (!is_value && !starts_with(word, "--") && operands++ >= study->operands &&
            study->options[0] != '\0')
            words->words[words->count++] = words->option;
        words->words[words->count++] = word;
    }
    return study;
}

static bool submit(Session *session, const char *line, Text *remarks, Problem *problem) {
    Words words;
    Arguments arguments;
    const Command *study = split(session, line, &words);
    const Settings *settings = NULL;
    if (arguments_split(words.words, words.count, &arguments, problem)) {
        if (arguments.operand_count > 1 + study->operands)
            reject(problem, "unexpected %s; write %s %s",
                   quoted(arguments.operands[1 + study->operands]).text, study->name, study->usage);
        else
            settings = arguments_apply(&arguments, session->settings, study->options, FILES_REGULAR,
                                       remarks, problem);
    }
    const void *input =
        settings != NULL ? study_prepare(study, &arguments, settings, problem) : NULL;
    if (input != NULL) {
        worker_submit(session->study.worker, study->job, input);
        session->study_is_stale = false;
        session_poll(session);
    }
    shared_release(settings);
    arguments_free(&arguments);
    free(words.storage);
    return input != NULL;
}

bool study_start(Session *session, const char *line, Problem *problem) {
    Text remarks = {0};
    const bool good = submit(session, line, &remarks, problem);
    session_show_message(session, text_string(&remarks));
    text_free(&remarks);
    if (!good)
        return false;
    free(session->study_line);
    session->study_line = copy_string(line);
    return true;
}

const Study *study_current(Session *session, Problem *problem) {
    problem->text[0] = '\0';
    if (session->study_line != NULL && session->study_is_stale &&
        !submit(session, session->study_line, NULL, problem))
        return NULL;
    return session->study.state.snapshot;
}

void study_write_command(const Session *session, Text *text) {
    Words words;
    split(session, session->study_line, &words);
    for (size_t i = 0; i < words.count; i++) {
        if (strcmp(words.words[i], "--") == 0)
            continue;
        text_add(text, i > 0 ? " " : "");
        text_add_shell_word(text, words.words[i]);
    }
    free(words.storage);
}

bool command_parse_choice(const char *word, const char *noun, size_t origin, size_t count,
                          size_t *index, Problem *problem) {
    uint64_t number = 0;
    const bool is_step = is_one_of(*word, "+-");
    const bool is_number = number_parse_count(word + is_step, NULL, &number);
    if (names_match(word, "first") || names_match(word, "last"))
        *index = names_match(word, "first") ? 0 : count - 1;
    else if (is_number && *word == '-')
        *index = number < *index ? *index - number : 0;
    else if (is_number && *word == '+')
        *index = number < count - *index ? *index + number : count - 1;
    else if (is_number && number >= origin && number - origin < count)
        *index = number - origin;
    else
        return reject(problem, "there is no %s %s; give %zu to %zu", noun, quoted(word).text,
                      origin, origin + count - 1);
    return true;
}

bool command_parse_steps(const char *word, int *steps, Problem *problem) {
    double value = 0.0;
    if (!number_parse(word, NULL, &value) || value != round(value) || value == 0.0 ||
        fabs(value) > 1e4)
        return reject(problem, "%s is not a number of steps, such as +1 or -10", quoted(word).text);
    *steps = (int)value;
    return true;
}

void complete_setting_name(const Session *session, Completion *completion) {
    (void)session;
    for (size_t i = 0; *completion->before == '\0' && setting_at(i) != NULL; i++)
        completion_offer(completion, setting_at(i)->name);
}

void complete_options(const char *names, Completion *completion) {
    Label copy = label("%s", names);
    for (char *rest = copy.text; *rest != '\0';)
        completion_offer(completion, label("--%s", take_word(&rest)).text);
}

void complete_path(const Session *session, Completion *completion) {
    (void)session;
    completion_offer_paths(completion, "");
}
