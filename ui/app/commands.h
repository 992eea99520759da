/* The commands that need a screen. */
#ifndef ISILAB_UI_APP_COMMANDS_H
#define ISILAB_UI_APP_COMMANDS_H

#include "src/session/command.h"

/* Null past the last. */
const Command *lab_command_at(size_t index);

#endif
