#include "models/dsp/status.h"

#include <stddef.h>

bool stop_requested(const StopFlag *stop) {
    return stop != NULL && stop->requested(stop->context);
}

const char *status_text(Status status) {
    switch (status) {
    case STATUS_OK:
        return "done";
    case STATUS_INVALID:
        return "invalid argument";
    case STATUS_NO_MEMORY:
        return "out of memory; try a shorter block, or fewer layers, filter taps or threads";
    case STATUS_NUMERIC:
        return "a numerical method failed";
    case STATUS_CANCELLED:
        return "cancelled";
    }
    return "unknown status";
}
