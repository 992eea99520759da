#include "src/worker/wake.h"

#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <unistd.h>

bool wake_open(WakePipe *wake) {
    int ends[2];
    if (pipe2(ends, O_NONBLOCK | O_CLOEXEC) != 0)
        return false;
    *wake = (WakePipe){ends[0], ends[1]};
    return true;
}

void wake_close(const WakePipe *wake) {
    close(wake->read_end);
    close(wake->write_end);
}

void wake_wait(const WakePipe *wake, double seconds) {
    struct pollfd pipe_end = {.fd = wake->read_end, .events = POLLIN};
    char bytes[256];
    poll(&pipe_end, 1, seconds < 0.0 ? -1 : (int)ceil(1e3 * seconds));
    while (read(wake->read_end, bytes, sizeof bytes) == (ssize_t)sizeof bytes) {
    }
}
