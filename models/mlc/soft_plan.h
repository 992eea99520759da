/* Chooses codes and powers for soft feedback, by EXIT analysis of the whole receiver.
 *
 * A layer's transfer curve is what its decoder gets as its own output grows, once the equaliser,
 * the demapper and the later layers' decoders have settled. The earlier layers are known by then.
 * So the codes are fitted from the last layer to the first, each to its own curve. */
#ifndef ISILAB_MODELS_MLC_SOFT_PLAN_H
#define ISILAB_MODELS_MLC_SOFT_PLAN_H

#include "models/ldpc/layer_code.h"

typedef struct {
    const FilterSpec *spec;
    size_t layers;
    const double *powers; /* null for one layer of Gray-labelled ASK */
    unsigned ask_bits;
    const CodeConfig *code; /* its `fer` is that of the whole frame */
    const StopFlag *stop;
} SoftRequest;

/* Writes each layer's code. The model is good to a few tenths of a dB, so an automatic margin is
 * then corrected by trial frames (see calibration.h). */
Status soft_plan_codes(const SoftRequest *request, LayerCode *codes);

/* Writes the powers with which the codes carry the most. It does not read the request's powers. */
Status soft_plan_powers(const SoftRequest *request, double *powers);

#endif
