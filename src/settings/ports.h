/* The `ports` setting, which picks the through response of a measured network, and the check that
 * its sweep suits the symbol rate. */
#ifndef ISILAB_SRC_SETTINGS_PORTS_H
#define ISILAB_SRC_SETTINGS_PORTS_H

#include "models/channel/network.h"
#include "src/settings/settings.h"

/* "auto", "1,2", "1,3,2,4" or "13-24". */
bool ports_parse(const char *text, Ports *ports);
Label ports_label(Ports ports);

/* The response from the inputs to the outputs at each frequency, with the order in its origin. Null
 * if the ports do not suit the network. The caller releases it. */
NumberList *ports_through(const NumberList *network, Ports ports, Problem *problem);

/* False if the sweep leaves most of the band up to the Nyquist frequency unknown. Otherwise *doubt
 * gets a warning, or is left empty. */
bool sweep_check(const Through *through, double symbol_rate, Label *doubt, Problem *problem);

#endif
