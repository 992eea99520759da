/* The version of the program. The Makefile reads it from this file too. */
#ifndef ISILAB_SRC_VERSION_H
#define ISILAB_SRC_VERSION_H

#define ISILAB_VERSION "0.1.0"

#endif
