/* Reading a file in a process of its own, for a library that a damaged file could crash or hang. */
#ifndef ISILAB_SRC_FORMATS_ISOLATE_H
#define ISILAB_SRC_FORMATS_ISOLATE_H

#include "src/formats/format.h"

/* The process has 10 seconds and 2 GB. Whatever it loads goes with it. */
NumberList *read_isolated(NumberList *(*reader)(const Document *document, Problem *problem),
                          const Document *document, Problem *problem);

#endif
