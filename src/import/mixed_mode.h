/* Finds out from a Touchstone file's comments and name whether its ports are differential and
 * common modes, for which version 1 has no keyword. */
#ifndef ISILAB_SRC_IMPORT_MIXED_MODE_H
#define ISILAB_SRC_IMPORT_MIXED_MODE_H

#include "src/import/values.h"

/* Only the comments above the data are read. */
PortModes mixed_mode_find(const char *text, const char *path, size_t ports);

#endif
