/* The linear MMSE equaliser: one stage of the paper's receiver, with all the power in one symbol.
 */
#include "models/rivals/serial.h"

static Status design(const RivalRequest *request, Modem *modem) {
    return serial_design_linear(request, 1.0, modem);
}

const Rival LINEAR_MMSE = {design, NULL, serial_receive_linear, NULL};
