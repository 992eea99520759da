/* Equal rate under fading, where the true rates have no closed form. */
#ifndef ISILAB_MODELS_RATES_FADING_RATE_H
#define ISILAB_MODELS_RATES_FADING_RATE_H

#include "models/rates/allocation_request.h"

/* Levels the rates that the layers would have on average with a known gain and Gaussian
 * interference. What the estimate costs, the first layers most, is left out. */
Status fading_equal_rate_powers(const AllocationRequest *request, double *powers);

#endif
