#include "models/rivals/serial.h"

#include <math.h>
#include <stdlib.h>

/* Of a filter that misses the symbol altogether. */
static const double LEAST_SINR = 1e-20;

Status serial_prepare(const RivalRequest *request, double sinr, Modem *modem) {
    const Channel *channel = request->window.channel;
    modem->span =
        channel->kind->span(channel, request->window.length, (request->dimensions + 1) / 2);
    const size_t floats = span_floats(modem->span);
    const size_t slots = request->dimensions > 0 ? request->dimensions : floats;
    modem->sinr = sinr;
    modem->bits = request->bits > 0 ? request->bits : ask_best_bits(sinr, request->is_coded);
    modem->groups[modem->bits - 1] = (SlotGroup){0, slots};
    modem->dimensions = (double)slots;
    modem->variances = signal_new(floats);
    modem->filter = signal_new(2 * modem->span.block_length);
    for (size_t i = 0; modem->variances != NULL && i < floats; i++)
        modem->variances[i] = (float)(1.0 / fmax(sinr, LEAST_SINR));
    return modem->variances != NULL && modem->filter != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

Status serial_transform(const Modem *modem, float *impulse, float *spectrum) {
    Dft dft;
    const bool good =
        dft_open(&dft, modem->span.block_length) && impulse != NULL && spectrum != NULL;
    if (good)
        dft_to_frequency(&dft, impulse, spectrum);
    dft_close(&dft);
    free(impulse);
    return good ? STATUS_OK : STATUS_NO_MEMORY;
}

void serial_filter(Station *station, const float *spectrum, float *input, float *output) {
    const Passage *passage = &station->passage;
    const size_t block = 2 * passage->span.block_length;
    for (size_t at = 0; at < span_floats(passage->span); at += block) {
        dft_to_frequency(&passage->dft, input + at, passage->scratch);
        kernels_get(0)->multiply(spectrum, passage->scratch, block, station->scratch[2]);
        dft_to_time(&passage->dft, station->scratch[2], output + at);
    }
}

Status serial_design_linear(const RivalRequest *request, double power, Modem *modem) {
    const Channel *channel = request->window.channel;
    Lmmse *lmmse = NULL;
    Status status = lmmse_create(&request->window, &lmmse);
    if (status == STATUS_OK)
        status = lmmse_design(lmmse, power);
    if (status == STATUS_OK)
        status = serial_prepare(request, lmmse_sinr(lmmse, 1.0, 0.0), modem);
    if (status == STATUS_OK) {
        const size_t length = modem->span.block_length;
        float *impulse = signal_new(2 * length);
        if (impulse != NULL && modem->sinr > LEAST_SINR)
            lmmse_lay_out(lmmse, 1.0 / (lmmse->gain * (double)length), length, impulse);
        status = serial_transform(modem, impulse, modem->filter);
        modem->noise_gain =
            lmmse->output_noise / (channel->noise_variance * lmmse->gain * lmmse->gain);
        modem->operations = serial_tap_cost(channel) * (double)request->window.length;
    }
    lmmse_destroy(lmmse);
    return status;
}

void serial_receive_linear(Station *station) {
    serial_filter(station, station->modem->filter, station->passage.received, station->estimates);
}
