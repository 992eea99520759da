#include "ui/commands/help.h"

#include "src/report/report.h"
#include "src/settings/value.h"
#include "ui/views/views.h"

static void add_heading(Menu *menu, const char *heading) {
    if (menu->count > 0)
        menu_add(menu, "", "", NULL);
    menu_add(menu, heading, "", NULL);
}

static void add_keys(Menu *menu, const Binding *table) {
    for (; table->key != PRESS_NONE; table++)
        if (table->caption != NULL)
            menu_add(menu, table->caption, table->meaning, NULL);
}

void help_open(Lab *lab) {
    Menu *menu = &lab->menu;
    menu_open(menu, "Help");
    if (lab->view->keys != NULL) {
        add_heading(menu, label("Keys in the %s view", lab->view->tab).text);
        add_keys(menu, lab->view->keys);
    }
    add_heading(menu, "Keys");
    add_keys(menu, FIELD_KEYS);
    add_keys(menu, GLOBAL_KEYS);
    menu_add(menu, "mouse", "click a tab, field or plot; the wheel adjusts", NULL);

    add_heading(menu, "Commands, after ':' (Tab completes, Ctrl-R searches)");
    for (size_t i = 0; command_at(lab->session, i) != NULL; i++) {
        const Command *command = command_at(lab->session, i);
        if (command->help != NULL)
            menu_add(menu, label("%s %s", command->name, command->usage).text, command->help, NULL);
    }
    add_heading(menu, "Settings ('help NAME' gives the range)");
    for (size_t i = 0; setting_at(i) != NULL; i++)
        menu_add(menu, setting_at(i)->name, setting_at(i)->help, NULL);
    add_heading(menu, "Views");
    for (size_t i = 0; view_at(i) != NULL; i++)
        menu_add(menu, view_at(i)->name, view_at(i)->help, NULL);

    add_heading(menu, "Rates, in bits per channel use");
    menu_add(menu, "simulated", "measured on the running receiver, +- 95 %", NULL);
    menu_add(menu, "exact", "what the simulation converges on", NULL);
    menu_add(menu, "gaussian", "the same if all interference were Gaussian", NULL);
    menu_add(menu, "capacity", "the limit for an i.i.d. Gaussian input", NULL);
    add_heading(menu, SNR_CONVENTION);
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
    return setting != NULL;
}
