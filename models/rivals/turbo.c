/* The soft-cancelling LMMSE equaliser of Tuechler, Singer and Koetter, in its time-invariant form.
 * It takes the symbols' means off what arrived, filters for the variance that is left, and gives
 * each symbol its own mean back. Its first pass knows nothing, and so is the linear MMSE one. */
#include "models/rivals/serial.h"

#include <math.h>
#include <string.h>

static Status design(const RivalRequest *request, Modem *modem) {
    const Channel *channel = request->window.channel;
    const Status status = serial_design_linear(request, 1.0, modem);
    modem->operations += serial_tap_cost(channel) * (double)channel->taps->length;
    return status;
}

static Status refine(Station *station, const float *means, double variance) {
    const Passage *passage = &station->passage;
    const size_t length = passage->span.block_length;
    const size_t floats = span_floats(passage->span);
    float *residual = station->scratch[0];
    float *filter = station->scratch[1];
    const Lmmse *lmmse = station->lmmse;
    const Status status = lmmse_design(station->lmmse, variance);
    if (status != STATUS_OK || !(lmmse->gain > 0.0))
        return status;

    serial_filter(station, passage->gains,
                  memcpy(station->estimates, means, floats * sizeof(float)), residual);
    for (size_t i = 0; i < floats; i++)
        residual[i] = passage->received[i] - residual[i] / (float)length;
    lmmse_lay_out(lmmse, 1.0 / (lmmse->gain * (double)length), length,
                  memset(passage->scratch, 0, 2 * length * sizeof(float)));
    dft_to_frequency(&passage->dft, passage->scratch, filter);
    serial_filter(station, filter, residual, station->estimates);
    kernels_get(0)->add_scaled(means, 1.0F, floats, station->estimates);

    const float noise =
        (float)(lmmse_disturbance(lmmse, variance, 0.0) / (lmmse->gain * lmmse->gain));
    for (size_t i = 0; i < floats; i++)
        station->variances[i] = noise;
    return STATUS_OK;
}

const Rival TURBO = {design, NULL, serial_receive_linear, refine};
