#include "src/session/studies.h"

#include "src/util/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 64 };

typedef struct {
    char *storage;
    char *words[MOST_WORDS];
    char option[32];
    size_t count;
} Words;

/* At the prompt the study's first option may go unnamed: "sweep snr=0:5:30", "solve snr 1.5". */
static const StudyKind *split(const char *line, Words *words) {
    *words = (Words){.storage = copy_string(line)};
    char *rest = words->storage;
    words->words[words->count++] = take_word(&rest);
    words->words[0][strcspn(words->words[0], "=")] = '\0';
    const StudyKind *kind = study_kind_named(words->words[0]);
    snprintf(words->option, sizeof words->option, "--%.*s", (int)strcspn(kind->options, " "),
             kind->options);
    size_t operands = 0;
    if (strcmp(kind->usage, "TEXT") == 0) {
        words->words[words->count++] = words->option; /* "--", after which nothing is an option */
        words->words[words->count++] = rest;
        return kind;
    }
    while (*rest != '\0' && words->count + 2 <= MOST_WORDS) {
        char *word = take_word(&rest);
        const char *previous = words->words[words->count - 1];
        const bool is_value = starts_with(previous, "--") && strchr(previous, '=') == NULL;
        if (!is_value && !starts_with(word, "--") && operands++ >= kind->operands &&
            kind->options[0] != '\0')
            words->words[words->count++] = words->option;
        words->words[words->count++] = word;
    }
    return kind;
}

static bool submit(Session *session, const char *line, Text *remarks, Problem *problem) {
    Words words;
    Arguments arguments;
    const StudyKind *kind = split(line, &words);
    const Settings *settings = NULL;
    if (arguments_split(words.words, words.count, &arguments, problem)) {
        if (arguments.operand_count > 1 + kind->operands)
            reject(problem, "unexpected %s; write %s %s",
                   quoted(arguments.operands[1 + kind->operands]).text, kind->name, kind->usage);
        else
            settings = arguments_apply(&arguments, session->settings, kind->options, FILES_REGULAR,
                                       remarks, problem);
    }
    const void *input =
        settings != NULL ? study_prepare(kind, &arguments, settings, problem) : NULL;
    if (input != NULL) {
        worker_submit(session->study.worker, kind->run, input);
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
    session_say(session, text_string(&remarks));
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
    split(session->study_line, &words);
    for (size_t i = 0; i < words.count; i++) {
        if (strcmp(words.words[i], "--") == 0)
            continue;
        text_add(text, i > 0 ? " " : "");
        text_add_shell_word(text, words.words[i]);
    }
    free(words.storage);
}
