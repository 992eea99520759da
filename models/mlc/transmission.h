/* The paper's link as a modem: the layers are summed, sent, and received one after another. */
#ifndef ISILAB_MODELS_MLC_TRANSMISSION_H
#define ISILAB_MODELS_MLC_TRANSMISSION_H

#include "models/mlc/link.h"
#include "models/mlc/modem.h"

/* A kind of equaliser for the layers, with the workspace that it runs on. */
struct LayerEqualiser {
    Equaliser operations;

    /* What can be designed once for all threads, in one allocation. Null if there is nothing. */
    Status (*design)(const Link *link, const StopFlag *stop, void **design);

    /* For a modem whose codewords have so many bits. The workspace borrows the other three. Without
     * a design it designs each filter when it needs it. Null if memory is short. */
    void *(*create)(const Link *link, const void *design, Modem *modem, size_t bits);
    void (*destroy)(void *workspace);
};

/* Saves each thread from designing every stage again. The caller frees *design, which may be null.
 */
Status transmission_design(const Link *link, size_t bits, const StopFlag *stop, void **design);

/* For a codeword of so many bits, or with 0 for measuring rates. It borrows the link and the
 * design, which may be null. Null if memory is short. */
Modem *transmission_create(const Link *link, const void *design, size_t bits);

/* Runs a transmission that has been drawn, as in the paper's rate analysis: every layer counts as
 * correctly decoded. For each layer it writes the sums of 1 - log2(1 + e^-L) over the real and over
 * the imaginary parts of the first `floats` samples, which is a multiple of 32. */
Status transmission_measure(Modem *transmission, size_t floats, const StopFlag *stop,
                            double *information);

/* ---- The canceller, in canceller.c ---- */

/* The paper's equaliser: an LMMSE filter on what is left after cancelling the decided layers. */

/* Its values are scaled so that the wanted symbol is +-sqrt(SINR) and the rest has variance 1. */
extern const LayerEqualiser CANCELLER;

/* What is left of the first block, in time, until the workspace is next used. */
const float *canceller_residual(void *workspace);

/* In one_tap.c: the same LLRs for a channel without ISI, with no filter and no transform. */
extern const LayerEqualiser ONE_TAP_CANCELLER;

#endif
