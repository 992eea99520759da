/* What the rivals share that send one symbol after another and filter what arrives. */
#ifndef ISILAB_MODELS_RIVALS_SERIAL_H
#define ISILAB_MODELS_RIVALS_SERIAL_H

#include "models/rivals/rival.h"

/* Lays out the slots for this SINR, and makes room for the filter. */
Status serial_prepare(const RivalRequest *request, double sinr, Modem *modem);

/* Turns an impulse response over a block, which it frees, into the DFT that serial_filter wants. */
Status serial_transform(const Modem *modem, float *impulse, float *spectrum);

/* Block by block, from a signal to another. It uses the passage's scratch and the station's last.
 */
void serial_filter(Station *station, const float *spectrum, float *input, float *output);

/* The LMMSE filter for symbols of this power, scaled so that the wanted one keeps its size. */
Status serial_design_linear(const RivalRequest *request, double power, Modem *modem);
void serial_receive_linear(Station *station);

/* Real multiply-adds of one filter tap, for a channel use. */
static inline double serial_tap_cost(const Channel *channel) {
    return channel->dimensions * (double)channel->taps->planes;
}

#endif
