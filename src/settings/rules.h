/* What the settings ask of each other. Each rule may adjust a setting that the user did not give,
 * and says so; otherwise it refuses with the reason. */
#ifndef ISILAB_SRC_SETTINGS_RULES_H
#define ISILAB_SRC_SETTINGS_RULES_H

#include "src/settings/edit.h"

bool rules_apply(Edit *edit, Problem *problem);

/* For edit.c and the rules. */

bool edit_was_given(const Edit *edit, const char *name);

/* Says where the first of these space-separated settings that was given stood. Always false. */
bool edit_blame(const Edit *edit, const char *names, Problem *problem);

#endif
