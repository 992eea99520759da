/* The commands that need a screen. */
#ifndef ISILAB_UI_COMMANDS_TABLE_H
#define ISILAB_UI_COMMANDS_TABLE_H

#include "src/commands/command.h"

/* Null past the last. */
const Command *lab_command_at(size_t index);

#endif
