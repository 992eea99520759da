/* The subcommands that draw: studies, views, lessons and export. */
#ifndef ISILAB_UI_APP_SUBCOMMANDS_H
#define ISILAB_UI_APP_SUBCOMMANDS_H

#include "ui/app/subcommand.h"

/* Null past the last. */
const Subcommand *drawing_subcommand_at(size_t index);

#endif
