/* The allocation that gives every layer the same exact rate. */
#ifndef ISILAB_MODELS_RATES_EQUAL_RATE_H
#define ISILAB_MODELS_RATES_EQUAL_RATE_H

#include "models/rates/allocation_request.h"

/* Where the rates at equal SINR all round to 1 bit at six decimals, the SINRs stay equal. */
Status equal_rate_powers(const AllocationRequest *request, double *powers);

#endif
