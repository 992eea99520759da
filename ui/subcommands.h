/* The subcommands that draw: studies, views, lessons and export. */
#ifndef ISILAB_UI_SUBCOMMANDS_H
#define ISILAB_UI_SUBCOMMANDS_H

#include "src/cli/subcommand.h"

/* Ends with a null name. */
extern const Subcommand DRAWING_SUBCOMMANDS[];

#endif
