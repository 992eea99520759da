/* From the channel as it was given to symbol-spaced taps. */
#ifndef ISILAB_SRC_SETTINGS_TAPS_H
#define ISILAB_SRC_SETTINGS_TAPS_H

#include "src/settings/draft.h"

/* Sets the taps, the through response and the doubt, if what they follow from has changed. */
bool taps_derive(Edit *edit, Problem *problem);

/* Whether the taps follow symbol-rate. */
bool taps_are_live(const Settings *settings);

/* What a network takes from the power of a pulse, and from a tone at half the symbol rate. NaN for
 * other channels, whose scale means nothing. */
double taps_loss_db(const Settings *settings);
double taps_nyquist_loss_db(const Settings *settings);

#endif
