/* Reads and checks the settings noise-taps and crosstalk. Each aggressor is read as the taps are,
 * and follows symbol-rate if it can. */
#ifndef ISILAB_SRC_SETTINGS_NOISE_EDIT_H
#define ISILAB_SRC_SETTINGS_NOISE_EDIT_H

#include "src/settings/draft.h"

/* Reads aggressors, which '|' or the next '@' separates. They replace those before, unless the text
 * starts with "add" or the edit has set some already. */
bool crosstalk_parse(Edit *edit, const char *text, const ValueSource *source, Problem *problem);

/* Checks noise-taps, and derives the aggressors' taps. The victim's must be there already. */
bool noise_derive(Edit *edit, Problem *problem);

#endif
