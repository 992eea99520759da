/* What the settings ask of each other. Each rule may adjust a setting that the user did not give,
 * and says so; otherwise it refuses with the reason. */
#ifndef ISILAB_SRC_SETTINGS_RULES_H
#define ISILAB_SRC_SETTINGS_RULES_H

#include "src/settings/draft.h"

bool rules_apply(Edit *edit, Problem *problem);

#endif
