/* Derives the symbol-spaced taps from the channel as it was given. For a measured network, ports.c
 * first picks the through response and checks that its sweep suits the symbol rate. */
#ifndef ISILAB_SRC_SETTINGS_TAPS_H
#define ISILAB_SRC_SETTINGS_TAPS_H

#include "models/channel/network.h"
#include "models/channel/paths.h"
#include "src/settings/draft.h"

/* Sets the taps, the through response and the warning, if what they follow from has changed. */
bool taps_derive(Edit *edit, Problem *problem);

/* Whether the taps follow symbol-rate. */
bool taps_follow_symbol_rate(const Settings *settings);

/* Whether the samples' own times or frequencies say how they are spaced. */
bool taps_are_spaced_by_axis(const Settings *settings);

/* The paths that the taps are made from, which it borrows. It has none for any other channel. */
DelayProfile taps_profile(const Settings *settings);

/* The number of taps from the first that is not zero to the last. */
size_t taps_span(const Settings *settings);

/* Whether the channel fades and has several taps. The taps' sizes are then root mean squares. */
bool taps_fade_separately(const Settings *settings);

/* Whether the taps are a network's, or a long response that was not typed. Most such taps are
 * nearly zero, so the screen describes them and does not list them. */
bool taps_are_measured(const Settings *settings);

/* The magnitude of a tap, and the index of the first of the largest. */
double taps_magnitude(const NumberList *taps, size_t index);
size_t taps_main_index(const NumberList *taps);

/* A network's insertion loss for a pulse, and for a tone at half the symbol rate. NaN for
 * other channels, whose scale means nothing. */
double taps_loss_db(const Settings *settings);
double taps_nyquist_loss_db(const Settings *settings);

/* "auto", "1,2", "1,3,2,4" or "13-24". */
bool ports_parse(const char *text, Ports *ports);
Label ports_label(Ports ports);

/* The response from the inputs to the outputs at each frequency, with the order in its origin. Null
 * if the ports do not suit the network. The caller releases it. An aggressor's is expected to be
 * weak. */
NumberList *ports_through(const NumberList *network, Ports ports, bool is_aggressor,
                          Problem *problem);

/* False if the sweep leaves most of the band up to the Nyquist frequency unknown. Otherwise
 * *warning gets any doubt about it, or is left empty. */
bool frequency_sweep_check(const Through *through, double symbol_rate, Label *warning,
                           Problem *problem);

#endif
