/* Allocation for the application's small objects, and shared ownership of immutable ones. When
 * memory runs out these end the program with a message; the models, which make the large
 * allocations, report it instead. */
#ifndef ISILAB_SRC_UTIL_MEMORY_H
#define ISILAB_SRC_UTIL_MEMORY_H

#include "src/util/out_of_memory.h"

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed. Never null. */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) char *copy_string(const char *string);
__attribute__((returns_nonnull)) char *copy_span(const char *start, size_t length);

/* Zeroed if `array` is null. */
__attribute__((returns_nonnull)) void *duplicate(const void *array, size_t count, size_t size);

/* Makes room for element `count` of an array that has only ever grown through this call, which
 * lets it know the capacity from the count. */
__attribute__((returns_nonnull)) void *grow(void *array, size_t count, size_t size);

__attribute__((returns_nonnull)) void *resize(void *memory, size_t bytes);

/* A zeroed object with one reference. `finish`, if any, runs before the last release frees it.
 * Once another thread holds a reference, nobody writes to the object. */
__attribute__((returns_nonnull)) void *shared_new(size_t size, void (*finish)(void *object));

/* Both accept null. */
const void *shared_retain(const void *object);
void shared_release(const void *object);

#endif
