/* The help command and its pages, which are made from the tables of keys, commands and settings. */
#include "src/report/report.h"
#include "src/settings/value.h"
#include "ui/views/views.h"

#include <stdlib.h>
#include <string.h>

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

/* The bar has one word for some keys, and their commands say more. */
static void add_keys(Lab *lab, const Binding *table, size_t topic) {
    for (; table != NULL && table->key != PRESS_NONE; table++) {
        const Command *command =
            command_named(lab->session->commands,
                          label("%.*s", (int)strcspn(table->command, " "), table->command).text);
        const bool is_terse =
            table->is_on_bar && command->help != NULL && strchr(table->meaning, ' ') == NULL;
        if (table->caption != NULL && (topic == SIZE_MAX || topic_of_key(table) == topic))
            menu_add(&lab->menu, table->caption,
                     !is_terse ? table->meaning
                     : strcmp(command->name, "help") == 0
                         ? "this help"
                         : label("%s: %s", table->meaning, command->help).text,
                     NULL);
    }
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
    menu_add(menu, "rates", "in bits per channel use", NULL);
    menu_add(menu, "simulated", "measured on the running receiver, +- 95 %", NULL);
    menu_add(menu, "exact", "what the simulation converges on", NULL);
    menu_add(menu, "gaussian", "the same if all interference were Gaussian", NULL);
    menu_add(menu, "capacity", "the limit for an i.i.d. Gaussian input", NULL);
    menu_add(menu, "gap, dB", "the SNR that capacity would save at this rate", NULL);
    menu_add(menu, "SNR", SNR_CONVENTION + strlen("SNR = "), NULL);
}

/* Shows one line on a command or setting, or else opens the help with the topic as its filter. */
static bool help_explain(Lab *lab, const char *topic, Problem *problem) {
    const Command *command = command_named(lab->session->commands, topic);
    if (command != NULL && command->help != NULL) {
        session_show_message(lab->session,
                             label("%s %s: %s", command->name, command->usage, command->help).text);
        return true;
    }
    const Setting *setting = setting_find(topic, problem);
    if (setting != NULL)
        session_show_message(
            lab->session,
            label("%s: %s (%s)", setting->name, setting->help, value_range(setting).text).text);
    if (setting != NULL)
        return true;
    size_t found = 0;
    help_open(lab);
    lab->menu.filter = label("%.24s", topic);
    free(menu_list(&lab->menu, &found));
    if (found == 0)
        menu_close(&lab->menu);
    return found > 0;
}

static bool run_help(Session *session, char *arguments, Problem *problem) {
    if (*arguments != '\0')
        return help_explain(session->frontend, arguments, problem);
    help_open(session->frontend);
    return true;
}

static void complete_help(const Session *session, Completion *completion) {
    for (const Command *const *row = session->commands; *row != NULL; row++)
        if (command_is_listed(*row))
            completion_offer(completion, (*row)->name);
    complete_setting_name(session, completion);
}

const Command HELP_COMMAND = {.name = "help",
                              .usage = "[NAME]",
                              .help = "a line on a command or setting, or a search",
                              .topic = TOPIC_START,
                              .run = run_help,
                              .complete = complete_help};
