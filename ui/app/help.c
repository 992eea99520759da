/* The help command and its pages, which are made from the tables of keys, commands and settings. */
#include "ui/app/app.h"
#include "ui/app/shell.h"
#include "ui/help/explain.h"
#include "ui/views/views.h"

#include <stdlib.h>
#include <string.h>

enum { PRINTED_WIDTH = 80 };

/* A page names its keys by their commands, with commas between. Any other key goes on the first. */
static const struct {
    const char *title, *keys;
} TOPICS[TOPIC_COUNT] = {
    [TOPIC_START] = {"Start", ""},
    [TOPIC_CHANGE] = {"Change",
                      ",adjust -1,focus -1,adjust +10,edit,focus next,nudge snr +1,undo,redo,"},
    [TOPIC_LOOK] = {"Look", ",zoom in,plot,cursor,layer +1,pin,unpin,"},
    [TOPIC_ASK] = {"Ask", ",pause,cancel,"},
    [TOPIC_FILES] = {"Files", ",prompt save,prompt export,"},
    [TOPIC_LEARN] = {"Learn", ",lesson next,"}};

static size_t topic_of_key(const Binding *binding) {
    for (size_t topic = 0; topic < TOPIC_COUNT; topic++)
        if (strstr(TOPICS[topic].keys, label(",%s,", binding->command).text) != NULL)
            return topic;
    return TOPIC_START;
}

/* The bar has one word for some keys, and here there is room to say more. */
static const char *meaning_of(const Lab *lab, const Binding *binding) {
    static const char *const MEANINGS[][2] = {
        {"adjust +1", "choose a setting at the top, and change it"},
        {"prompt", "type a command, such as snr 20"},
        {"edit", "type a value for the chosen setting"},
        {"help", "this help"}};
    if (!binding->is_on_bar || strchr(binding->meaning, ' ') != NULL)
        return binding->meaning;
    for (size_t i = 0; i < COUNT_OF(MEANINGS); i++)
        if (strcmp(binding->command, MEANINGS[i][0]) == 0)
            return MEANINGS[i][1];
    const Command *command =
        command_named(lab->session->commands,
                      label("%.*s", (int)strcspn(binding->command, " "), binding->command).text);
    return command->help != NULL ? command->help : binding->meaning;
}

static void add_keys(Lab *lab, const Binding *table, size_t topic) {
    for (; table != NULL && table->key != PRESS_NONE; table++)
        if (table->caption != NULL && (topic == SIZE_MAX || topic_of_key(table) == topic))
            menu_add(&lab->menu, table->caption, meaning_of(lab, table), NULL);
}

static void add_topic(Lab *lab, size_t topic) {
    menu_add(&lab->menu, TOPICS[topic].title, "", NULL);
    add_keys(lab, FIELD_KEYS, topic);
    add_keys(lab, GLOBAL_KEYS, topic);
    if (topic == TOPIC_START)
        menu_add(&lab->menu, "mouse", "click anything; the wheel adjusts, or zooms", NULL);
    for (const Command *const *row = lab->session->commands; *row != NULL; row++) {
        const Command *command = *row;
        if (command_is_listed(command) && command->topic == topic)
            menu_add(&lab->menu, label(":%s %s", command->name, command->usage).text, command->help,
                     NULL);
    }
}

static void help_open(Lab *lab) {
    Menu *menu = &lab->menu;
    menu_open(menu, "Help");
    if (lab->focus == NULL && lab->body_keys != NULL) {
        menu_add(menu, "Here", "", NULL);
        add_keys(lab, lab->body_keys, SIZE_MAX);
    }
    for (size_t topic = 0; topic < TOPIC_COUNT; topic++)
        add_topic(lab, topic);
    for (size_t i = 0; view_at(i) != NULL; i++)
        menu_add(menu, label("  %s", view_at(i)->name).text, view_at(i)->help, NULL);
    menu_add(menu, "Settings", "", NULL);
    for (size_t group = 0; setting_group(group) != NULL; group++)
        for (size_t i = 0; setting_in_group(group, i) != NULL; i++)
            menu_add(menu, setting_in_group(group, i)->name, setting_in_group(group, i)->help,
                     NULL);
    menu_add(menu, "Terms", "", NULL);
    for (const GlossaryTerm *term = GLOSSARY; term->name != NULL; term++)
        menu_add(menu, term->name, term->summary, NULL);
}

/* Opens the help with the text as its filter, unless nothing would be left. */
static bool help_open_filtered(Lab *lab, const char *text) {
    size_t found = 0;
    help_open(lab);
    lab->menu.filter = label("%.24s", text);
    free(menu_list(&lab->menu, &found));
    if (found == 0)
        menu_close(&lab->menu);
    return found > 0;
}

static bool run_help(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    if (*arguments == '\0') {
        help_open(lab);
        return true;
    }
    Text text = {0};
    const bool good = help_explain(session->commands, arguments, &text) ||
                      help_open_filtered(lab, arguments) ||
                      help_search(session->commands, arguments, &text, problem);
    if (text.length > 0)
        menu_open_passage(&lab->menu, "Help", text_string(&text));
    text_free(&text);
    return good;
}

const Command HELP_COMMAND = {.name = "help",
                              .usage = "[WORD]",
                              .help = "explain a setting, command, view or term",
                              .topic = TOPIC_START,
                              .run = run_help,
                              .complete = complete_help_word};

/* Without a word, the shell prints its usage and never comes here. Asking for help never fails: the
 * answer to an unknown word is the nearest known one. */
static bool print_help(const Invocation *invocation, Problem *problem) {
    Text word = {0};
    Text text = {0};
    for (size_t i = 1; i < invocation->arguments->operand_count; i++)
        text_join(&word, " ", invocation_operand(invocation, i));
    if (!help_explain(COMMANDS, text_string(&word), &text) &&
        !help_search(COMMANDS, text_string(&word), &text, problem))
        text_printf(&text, "isilab: %s\nisilab --help lists the commands and the settings.\n",
                    problem->text);
    text_add_wrapped_lines(invocation->output, text_string(&text), PRINTED_WIDTH);
    text_free(&text);
    text_free(&word);
    return true;
}

const Command HELP_SUBCOMMAND = {.name = "help",
                                 .usage = "[WORD]",
                                 .help = "explain a word; 'glossary' lists the terms",
                                 .run_in_shell = print_help,
                                 .formats = "",
                                 .options = "",
                                 .complete = complete_help_word};
