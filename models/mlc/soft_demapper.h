/* Soft decisions on symbols that are either the sum of binary layers or Gray-labelled ASK. A plane
 * is one bit of every symbol: a layer, or one position in the ASK label. */
#ifndef ISILAB_MODELS_MLC_SOFT_DEMAPPER_H
#define ISILAB_MODELS_MLC_SOFT_DEMAPPER_H

#include "models/equaliser/soft_canceller.h"
#include "models/rates/ask.h"

#include <stddef.h>

enum { MOST_SOFT_LAYERS = 16 };

/* The sum of M layers has 2^M points. So at most this many layers are demapped together, and the
 * others count as Gaussian, with the mean and variance that their priors give them. */
enum { MOST_JOINT_LAYERS = 5 };

typedef struct {
    size_t planes;
    const double *powers; /* of the layers; null for ASK */
    size_t count;         /* symbols */

    const float *priors[MOST_SOFT_LAYERS]; /* LLRs, or null where nothing is known */
    bool is_known[MOST_SOFT_LAYERS];       /* a layer that has been taken off the estimates */
    float *scratch;                        /* for layers: three floats a symbol */
} SoftSymbols;

/* From estimates in Gaussian noise of these variances, writes each plane's extrinsic LLRs unless
 * its pointer is null. It writes the posterior too, without the known layers, unless that is null.
 */
void soft_demap(const SoftSymbols *symbols, const float *estimates, const float *variances,
                float *const llrs[MOST_SOFT_LAYERS], const SoftPosterior *posterior);

/* The levels of ASK with so many bits, by label. */
void ask_levels(unsigned bits, float levels[MOST_ASK_LEVELS]);

#endif
