/* Solves T x = b for a Hermitian, positive definite, banded Toeplitz matrix T in O(order * band)
 * operations and a few megabytes. */
#ifndef ISILAB_MODELS_EQUALISER_TOEPLITZ_H
#define ISILAB_MODELS_EQUALISER_TOEPLITZ_H

#include "models/dsp/status.h"

#include <stddef.h>

typedef struct Toeplitz Toeplitz;

/* A workspace for matrices whose first row has `band` leading entries, 1 <= band <= order, in one
 * plane if they are real or two if they are complex (see dft.h). Null if the arguments are invalid
 * or memory is short. */
Toeplitz *toeplitz_create(size_t order, size_t band, size_t planes);
void toeplitz_destroy(Toeplitz *solver);

/* `first_row` has `band` entries. `vector` holds b on entry and x on return.
 * STATUS_NUMERIC if T is not positive definite. */
Status toeplitz_solve(Toeplitz *solver, const double *first_row, double *vector);

#endif
