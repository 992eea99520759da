#include "ui/app/help.h"

#include "src/report/report.h"
#include "src/settings/value.h"
#include "src/util/memory.h"
#include "ui/views/views.h"

#include <stdlib.h>
#include <string.h>

/* Keys go by their commands, with commas between. What no topic names goes on the first page. */
static const struct {
    const char *title, *keys, *commands;
} TOPICS[] = {
    {"Start", "", "help quit"},
    {"Change", ",adjust -1,focus -1,adjust +10,edit,focus next,nudge snr +1,undo,redo,",
     "set nudge settings tap reset undo redo"},
    {"Look", ",zoom in,plot,cursor,layer +1,pin,unpin,", "zoom plot cursor layer pin unpin"},
    {"Ask", ",pause,cancel,", "figure sweep solve apply compare threshold send pause"},
    {"Files", ",prompt save,prompt export,", "presets load save save! export export!"},
    {"Learn", ",lesson next,", "lesson view"}};

static size_t topic_of(const char *command, bool is_key) {
    for (size_t i = 1; i < COUNT_OF(TOPICS); i++)
        if (is_key ? strstr(TOPICS[i].keys, label(",%s,", command).text) != NULL
                   : is_word_in(command, strlen(command), TOPICS[i].commands))
            return i;
    return 0;
}

/* The bar has one word for some keys, and their commands say more. */
static void add_keys(Lab *lab, const Binding *table, size_t topic) {
    for (; table != NULL && table->key != PRESS_NONE; table++) {
        const Command *command = command_named(
            lab->session, label("%.*s", (int)strcspn(table->command, " "), table->command).text);
        const bool is_terse =
            table->is_on_bar && command->help != NULL && strchr(table->meaning, ' ') == NULL;
        if (table->caption != NULL &&
            (topic == SIZE_MAX || topic_of(table->command, true) == topic))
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
    if (topic == 0)
        menu_add(&lab->menu, "mouse", "click anything; the wheel adjusts, or zooms", NULL);
    for (size_t i = 0; command_at(lab->session, i) != NULL; i++) {
        const Command *command = command_at(lab->session, i);
        if (command->help != NULL && topic_of(command->name, false) == topic)
            menu_add(&lab->menu, label(":%s %s", command->name, command->usage).text, command->help,
                     NULL);
    }
}

void help_open(Lab *lab) {
    Menu *menu = &lab->menu;
    menu_open(menu, "Help");
    if (lab->focus == NULL && lab->body_keys != NULL) {
        menu_add(menu, "Here", "", NULL);
        add_keys(lab, lab->body_keys, SIZE_MAX);
    }
    for (size_t topic = 0; topic < COUNT_OF(TOPICS); topic++)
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

bool help_explain(Lab *lab, const char *topic, Problem *problem) {
    const Command *command = command_named(lab->session, topic);
    if (command != NULL && command->help != NULL) {
        session_say(lab->session,
                    label("%s %s: %s", command->name, command->usage, command->help).text);
        return true;
    }
    const Setting *setting = setting_find(topic, problem);
    if (setting != NULL)
        session_say(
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
