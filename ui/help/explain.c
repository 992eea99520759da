#include "ui/help/explain.h"

#include "src/session/interpreter.h"
#include "src/settings/value.h"
#include "src/util/memory.h"
#include "ui/views/views.h"

#include <string.h>
#include <strings.h>

static const char GLOSSARY_WORD[] = "glossary";

const HelpEntry *help_entry_at(size_t index) {
    static const HelpEntry *const TABLES[] = {SETTING_ENTRIES, COMMAND_ENTRIES, VIEW_ENTRIES};
    for (const GlossaryTerm *term = GLOSSARY; term->name != NULL; term++)
        if (index-- == 0)
            return &term->entry;
    for (size_t i = 0; i < COUNT_OF(TABLES); i++)
        for (const HelpEntry *entry = TABLES[i]; entry->word != NULL; entry++)
            if (index-- == 0)
                return entry;
    return NULL;
}

/* ---- Finding an entry ---- */

static const HelpEntry *entry_named(const char *word) {
    for (size_t i = 0; help_entry_at(i) != NULL; i++)
        if (names_match(word, help_entry_at(i)->word))
            return help_entry_at(i);
    for (const GlossaryTerm *term = GLOSSARY; term->name != NULL; term++) {
        Label aliases = label("%s", term->aliases);
        for (char *rest = aliases.text; *rest != '\0';)
            if (names_match(word, take_word(&rest)))
                return &term->entry;
    }
    return NULL;
}

static const HelpEntry *find_entry(const Command *const *commands, const char *word) {
    word += starts_with(word, "--") ? 2 : 0;
    const Command *command = command_named(commands, word); /* it knows that q is quit */
    const char *name = command != NULL ? command->name : word;
    const HelpEntry *entry = entry_named(name);
    if (entry == NULL && (ends_with(name, "s") || ends_with(name, "!")))
        entry = entry_named(label("%.*s", (int)strlen(name) - 1, name).text);
    return entry;
}

/* ---- Writing it ---- */

static const GlossaryTerm *term_of(const HelpEntry *entry) {
    for (const GlossaryTerm *term = GLOSSARY; term->name != NULL; term++)
        if (&term->entry == entry)
            return term;
    return NULL;
}

static void add_setting(const Setting *setting, Text *text) {
    text_printf(text, "%s (setting): %s\n  Values: %s.", setting->name, setting->help,
                value_range(setting).text);
    if (setting->initial[0] != '\0')
        text_printf(text, " Default: %s.", value_default_name(setting));
    text_add(text, "\n");
}

static void add_command(const Command *command, Text *text) {
    const char *kind = command_is_study(command)      ? "command"
                       : command_is_in_shell(command) ? "in the shell"
                                                      : "at the prompt";
    text_printf(text, "%s%s%s (%s): %s\n", command->name, command->usage[0] != '\0' ? " " : "",
                command->usage, kind, command->help);
}

/* Adds a heading for each thing that has this name, from that thing's own table. */
static void add_headings(const Command *const *commands, const HelpEntry *entry, Text *text) {
    const GlossaryTerm *term = term_of(entry);
    const View *view = view_named(entry->word);
    const Setting *setting = setting_named(entry->word);
    if (term != NULL)
        text_printf(text, "%s (term): %s\n", term->name, term->summary);
    if (view != NULL)
        text_printf(text, "%s (view): %s\n", view->name, view->help);
    for (; *commands != NULL; commands++)
        if ((*commands)->help != NULL && strcmp((*commands)->name, entry->word) == 0)
            add_command(*commands, text);
    if (setting != NULL)
        add_setting(setting, text);
}

/* Splits off the first of an example's lines, in place. */
static char *take_step(char **rest) {
    char *step = *rest;
    *rest += strcspn(step, ";");
    if (**rest != '\0')
        *(*rest)++ = '\0';
    return step;
}

/* The shell's words for a prompt's example. Empty unless that is only settings and a view. */
static Label as_shell_words(const char *at_prompt) {
    Label steps = label("%s", at_prompt);
    Label subcommand = label("run");
    Text flags = {0};
    bool is_possible = true;
    for (char *rest = steps.text; *rest != '\0' && is_possible;) {
        char *value = take_step(&rest);
        const char *name = take_word(&value);
        if (strcmp(name, "view") == 0) {
            subcommand = label("view %s", value);
        } else {
            is_possible = setting_named(name) != NULL;
            text_printf(&flags, " --%s ", name);
            text_add_shell_word(&flags, value);
        }
    }
    const Label words =
        is_possible ? label("%s%s", subcommand.text, text_string(&flags)) : (Label){""};
    text_free(&flags);
    return words;
}

static void add_examples(const HelpEntry *entry, Text *text) {
    const Label in_shell =
        entry->in_shell != NULL ? label("%s", entry->in_shell) : as_shell_words(entry->at_prompt);
    if (entry->at_prompt != NULL) {
        Label steps = label("%s", entry->at_prompt);
        text_add(text, "Example at the lab's prompt:\n");
        for (char *rest = steps.text; *rest != '\0';)
            text_printf(text, "  :%s\n", take_step(&rest));
    }
    if (in_shell.text[0] != '\0')
        text_printf(text, "Example in the shell:\n  isilab %s\n", in_shell.text);
}

static void add_glossary(Text *text) {
    text_add(text, "Terms, which 'help WORD' explains:\n");
    for (const GlossaryTerm *term = GLOSSARY; term->name != NULL; term++)
        text_printf(text, "  %-14s %s\n", term->name, term->summary);
}

bool help_explain(const Command *const *commands, const char *word, Text *text) {
    if (names_match(word, GLOSSARY_WORD)) {
        add_glossary(text);
        return true;
    }
    const HelpEntry *entry = find_entry(commands, word);
    if (entry == NULL)
        return false;
    add_headings(commands, entry, text);
    text_printf(text, "\n  %s\n", entry->text);
    add_examples(entry, text);
    return true;
}

/* ---- Other words ---- */

static void add_words(Text *words) {
    for (size_t i = 0; help_entry_at(i) != NULL; i++)
        text_join(words, " ", help_entry_at(i)->word);
    text_join(words, " ", GLOSSARY_WORD);
}

/* Whether the phrase is in the string, in any letter case, and not as part of a longer word. */
static bool has_phrase(const char *string, const char *phrase) {
    const size_t length = strlen(phrase);
    for (const char *at = string; length > 0 && *at != '\0'; at++)
        if ((at == string || !is_letter(at[-1])) && strncasecmp(at, phrase, length) == 0 &&
            !is_letter(at[length]))
            return true;
    return false;
}

bool help_search(const Command *const *commands, const char *word, Text *text, Problem *problem) {
    size_t found = 0;
    for (size_t i = 0; help_entry_at(i) != NULL; i++) {
        const HelpEntry *entry = help_entry_at(i);
        Text headings = {0};
        add_headings(commands, entry, &headings);
        const char *heading = text_string(&headings);
        if (has_phrase(heading, word) || has_phrase(entry->text, word)) {
            const char *summary = strstr(heading, "): ") + strlen("): ");
            if (found++ == 0)
                text_printf(text, "%s comes up in the help on these words:\n", quoted(word).text);
            text_printf(text, "  %-14s %.*s\n", entry->word, (int)line_length(summary), summary);
        }
        text_free(&headings);
    }
    if (found > 0)
        return true;
    Text words = {0};
    add_words(&words);
    reject_unknown(problem, "word", word, text_string(&words), "try 'help' or 'help glossary'");
    text_free(&words);
    return false;
}

void complete_help_word(const Session *session, Completion *completion) {
    (void)session;
    Text words = {0};
    add_words(&words);
    if (*completion->before == '\0')
        completion_offer_words(completion, text_string(&words));
    text_free(&words);
}
