#include "models/channel/fading.h"

#include <gsl/gsl_sf_expint.h>
#include <math.h>

enum { FADES_PER_BLOCK = 32, GUARD_FADES = 2 };

double fading_capacity(double noise_variance) {
    return gsl_sf_expint_E1_scaled(noise_variance) / M_LN2;
}

size_t fading_block_length(const Fading *fading) {
    return FADES_PER_BLOCK * fading->coherence * ((FADES_PER_BLOCK - 1) / fading->coherence + 1);
}

size_t fading_guard(const Fading *fading) {
    return fading->kind == FADING_CORRELATED ? GUARD_FADES * fading->coherence : 0;
}
