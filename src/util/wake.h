/* The pipe through which workers and signal handlers wake a thread that sleeps in poll. */
#ifndef ISILAB_SRC_UTIL_WAKE_H
#define ISILAB_SRC_UTIL_WAKE_H

#include <stdbool.h>

typedef struct {
    int read_end, write_end; /* neither blocks */
} WakePipe;

bool wake_open(WakePipe *wake);
void wake_close(const WakePipe *wake);

/* Sleeps until woken, or for at most `seconds` if that is not negative, and empties the pipe. */
void wake_wait(const WakePipe *wake, double seconds);

#endif
