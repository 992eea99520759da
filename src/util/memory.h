/* Allocates the application's small objects, and counts the references to those that threads share.
 *
 * When memory runs out, here or inside a library, the program ends in good order: the user's work
 * is saved, the terminal restored and the reason given, with exit status 1. The models, which make
 * the large allocations, return a status instead. */
#ifndef ISILAB_SRC_UTIL_MEMORY_H
#define ISILAB_SRC_UTIL_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The memory is zeroed. None of these functions returns null. */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) char *copy_string(const char *string);
__attribute__((returns_nonnull)) char *copy_span(const char *start, size_t length);

/* A copy of the array, or zeros if it is null. */
__attribute__((returns_nonnull)) void *duplicate(const void *array, size_t count, size_t size);

/* Makes room for element `count` of an array that has only ever grown through this call, which
 * lets it know the capacity from the count. */
__attribute__((returns_nonnull)) void *grow(void *array, size_t count, size_t size);

__attribute__((returns_nonnull)) void *resize(void *memory, size_t bytes);

/* A zeroed object with one reference. `destructor`, if any, runs before the last release frees it.
 * Once another thread holds a reference, nobody writes to the object. */
__attribute__((returns_nonnull)) void *shared_new(size_t size, void (*destructor)(void *object));

/* The same for an object whose first member points to `held`, another shared object. It retains
 * that one, and releases it in the end. */
__attribute__((returns_nonnull)) void *shared_new_holding(size_t size, const void *held);

/* These add and drop a reference. Both accept null. */
const void *shared_retain(const void *object);
void shared_release(const void *object);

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
