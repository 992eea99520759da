/* Runs the iterations of a loop on several threads. */
#ifndef ISILAB_SRC_UTIL_PARALLEL_H
#define ISILAB_SRC_UTIL_PARALLEL_H

#include "models/dsp/status.h"

#include <stddef.h>
#include <stdint.h>

enum { MAX_THREADS = 256 };
#define THREADS_AUTO UINT64_MAX

/* `thread` is below the thread count, and no two calls at once have the same one. */
typedef Status (*ParallelBody)(void *context, size_t thread, size_t index);

/* Calls the body for each index below `count` until one fails, and returns that failure. */
Status parallel_for(size_t threads, size_t count, ParallelBody body, void *context);

/* The `threads` setting as a number: auto is one for each processor that we may use. */
size_t parallel_threads(uint64_t setting);

/* Makes GSL and FFTW fit for threads and for errors as return values. Call it first, once. */
void parallel_prepare_libraries(void);

#endif
