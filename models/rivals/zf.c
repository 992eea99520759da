/* Zero forcing: the filter that leaves the least ISI, whatever that does to the noise. It is the
 * LMMSE filter for a signal far stronger than there is, which stays finite on a null. */
#include "models/rivals/serial.h"

static const double IMAGINED_SNR = 1e10;

static Status design(const RivalRequest *request, Modem *modem) {
    return serial_design_linear(request, IMAGINED_SNR * request->window.channel->noise_variance,
                                modem);
}

const Rival ZERO_FORCING = {design, NULL, serial_receive_linear, NULL};
