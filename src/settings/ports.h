/* Which way the signal goes through a network. */
#ifndef ISILAB_SRC_SETTINGS_PORTS_H
#define ISILAB_SRC_SETTINGS_PORTS_H

#include "src/settings/settings.h"

/* "auto", "1,2", "1,3,2,4" or "13-24". */
bool ports_parse(const char *text, Ports *ports);
Label ports_label(Ports ports);

/* The response from the inputs to the outputs at each frequency, with the order in its origin. Null
 * if the ports do not suit the network. The caller releases it. */
NumberList *ports_through(const NumberList *network, Ports ports, Problem *problem);

#endif
