/* The help screen, made from the tables of keys, commands and settings. */
#ifndef ISILAB_UI_APP_HELP_H
#define ISILAB_UI_APP_HELP_H

#include "ui/views/lab.h"

void help_open(Lab *lab);

/* One line on a command or setting, as the session's message. */
bool help_explain(Lab *lab, const char *topic, Problem *problem);

#endif
