/* The paper's equaliser: an LMMSE filter on what is left after cancelling the decided layers. */
#ifndef ISILAB_MODELS_MLC_CANCELLER_H
#define ISILAB_MODELS_MLC_CANCELLER_H

#include "models/mlc/transmission.h"

/* Its values are scaled so that the wanted symbol is +-sqrt(SINR) and the rest has variance 1. */
extern const LayerEqualiser CANCELLER;

/* What is left of the first block, in time, until the workspace is next used. */
const float *canceller_residual(void *workspace);

#endif
