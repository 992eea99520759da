/* Turns the user's settings into the plain descriptions that the models are built from. Both borrow
 * from the settings. */
#ifndef ISILAB_SRC_SIMULATION_CONFIG_H
#define ISILAB_SRC_SIMULATION_CONFIG_H

#include "models/mlc/build.h"
#include "src/settings/settings.h"

/* The cache of every link that the application builds. */
extern const Cache SHARED_CACHE;

LinkConfig link_config_of(const Settings *settings);

/* The bits of an ASK symbol that `order` asks for, or `automatic` if it is auto. */
unsigned order_bits_of(const Settings *settings, unsigned automatic);

/* For each of so many codewords that make a frame together. */
CodeConfig code_config_of(const Settings *settings, size_t codewords);

#endif
