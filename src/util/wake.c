#include "src/util/wake.h"

#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <unistd.h>

bool wake_open(WakePipe *wake) {
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    for (size_t i = 0; i < 2; i++) {
        fcntl(ends[i], F_SETFL, O_NONBLOCK);
        fcntl(ends[i], F_SETFD, FD_CLOEXEC);
    }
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
