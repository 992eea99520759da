/* The layers' equaliser with soft feedback. Each pass equalises once, and then demaps for one layer
 * after another, weighting the points by what the other layers' decoders believe. */
#ifndef ISILAB_MODELS_MLC_SOFT_EQUALISER_H
#define ISILAB_MODELS_MLC_SOFT_EQUALISER_H

#include "models/mlc/soft_demapper.h"
#include "models/mlc/transmission.h"

extern const LayerEqualiser SOFT_EQUALISER;

/* One pass of a frame, as it was measured. */
typedef struct {
    double prior_variance;                /* S, which the equaliser started from */
    double variance;                      /* v, of its estimates */
    double uncertainty[MOST_SOFT_LAYERS]; /* each layer's entropy at the end, in bits a bit */
} PassRecord;

typedef struct {
    PassRecord *passes; /* the caller's, with room for `room` */
    size_t room, count;
    double last_prior_variance; /* S after the last pass */
} PassTrace;

/* From now on the modem, which must have this equaliser, records each frame there. */
void soft_equaliser_record(Modem *modem, PassTrace *trace);

#endif
