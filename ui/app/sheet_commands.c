/* The commands of the sheet of settings. */
#include "src/session/handlers.h"
#include "ui/app/handlers.h"

#include <string.h>

bool run_settings(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    if (*arguments == '\0') {
        lab->sheet = lab->sheet != NULL   ? NULL
                     : lab->focus != NULL ? lab->focus
                                          : setting_named("snr");
        return true;
    }
    const Setting *setting = setting_find(arguments, problem);
    lab->sheet = setting != NULL ? setting : lab->sheet;
    return setting != NULL;
}

bool run_sheet(Session *session, char *arguments, Problem *problem) {
    Lab *lab = session->frontend;
    const Setting *all[MAX_SETTINGS];
    size_t count = 0;
    size_t place = 0;
    if (strcmp(arguments, "close") == 0) {
        lab->sheet = NULL;
        return true;
    }
    for (size_t group = 0; setting_group(group) != NULL; group++)
        for (size_t i = 0; (all[count] = setting_in_group(group, i)) != NULL; i++, count++)
            place = all[count] == lab->sheet ? count : place;
    if (!command_parse_choice(arguments, "row", 1, count, &place, problem))
        return false;
    lab->sheet = all[place];
    return true;
}
