/* Code rates for a link that has no exact rates. */
#ifndef ISILAB_SRC_SIMULATION_SOUNDING_H
#define ISILAB_SRC_SIMULATION_SOUNDING_H

#include "src/results/result.h"

/* Chooses them from what trial transmissions, each as long as a codeword, carry on each layer. It
 * does nothing if the result has its code rates, or needs none. */
Status sound_code_rates(Result *result, const Cancel *cancel);

#endif
