/* Ends the program in good order when memory runs out, in its own code or inside a library: the
 * user's work is saved, the terminal restored and the reason given, with exit status 1. */
#ifndef ISILAB_SRC_UTIL_OUT_OF_MEMORY_H
#define ISILAB_SRC_UTIL_OUT_OF_MEMORY_H

#include <stdbool.h>

/* Call this once from the main thread, before any other thread starts. */
void out_of_memory_prepare(void);

/* Any thread may call this. */
_Noreturn void out_of_memory(void);

/* For after a failed allocation, whose attempts count from 0. The computation that has taken the
 * memory is probably about to fail and give it back, so an interactive program waits a moment and
 * returns for another attempt. After half a second of those, this is out_of_memory. */
void out_of_memory_wait(unsigned attempt);

/* What an interactive program must do before it ends. */
typedef struct {
    /* Runs on the main thread, with some memory freed for it. Returns whether it succeeded. */
    bool (*save_settings)(void *context);
    void *context;
    void (*restore_terminal)(void); /* must be safe in a signal handler */
    int wake_descriptor;            /* a byte written here wakes the main thread */
} Shutdown;

/* Null removes it. While one is set, another thread that runs out of memory only wakes the main
 * thread, which must then call out_of_memory_check. */
void out_of_memory_set_shutdown(const Shutdown *shutdown);

/* Ends the program if another thread has run out of memory. */
void out_of_memory_check(void);

#endif
