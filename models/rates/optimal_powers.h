/* Moves powers uphill until the layers' total worth is at a peak. */
#ifndef ISILAB_MODELS_RATES_OPTIMAL_POWERS_H
#define ISILAB_MODELS_RATES_OPTIMAL_POWERS_H

#include "models/rates/allocation_request.h"

Status allocation_objective(const AllocationRequest *request, const double *powers, double *total);

/* The powers sum to 1, before and after. */
Status optimise_powers(const AllocationRequest *request, double *powers);

#endif
