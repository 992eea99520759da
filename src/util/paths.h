/* Where a user's files live. The caller frees every `char *` returned here. */
#ifndef ISILAB_SRC_UTIL_PATHS_H
#define ISILAB_SRC_UTIL_PATHS_H

#include "src/util/text.h"

/* "~/x" with the home directory written out; any other path as it is. */
char *path_expand(const char *path);

/* The reverse, for messages. */
Label path_abbreviate(const char *path);

/* What follows the last slash. */
const char *path_base(const char *path);

/* $XDG_CONFIG_HOME/isilab/NAME and $XDG_STATE_HOME/isilab/NAME, with the usual defaults under the
 * home directory. Null if there is neither the variable nor a home. */
char *path_in_config(const char *name);
char *path_in_state(const char *name);

#endif
