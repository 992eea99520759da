/* The Makefile reads the version from this line too. */
#ifndef ISILAB_SRC_VERSION_H
#define ISILAB_SRC_VERSION_H

#define ISILAB_VERSION "0.1.0"

#endif
