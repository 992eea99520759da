/* This table lists every command: those of the prompt, the shell's subcommands and the studies. */
#ifndef ISILAB_UI_APP_COMMANDS_H
#define ISILAB_UI_APP_COMMANDS_H

#include "src/settings/command.h"

/* It ends with a null pointer. */
extern const Command *const COMMANDS[];

#endif
