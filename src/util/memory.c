#include "src/util/memory.h"

#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef union {
    struct {
        atomic_size_t references;
        void (*finish)(void *object);
    };
    max_align_t alignment;
} SharedHeader;

void *allocate(size_t count, size_t size) {
    void *memory = NULL;
    for (unsigned attempt = 0; (memory = calloc(count > 0 ? count : 1, size)) == NULL; attempt++)
        out_of_memory_wait(attempt);
    return memory;
}

char *copy_string(const char *string) {
    return copy_span(string, strlen(string));
}

char *copy_span(const char *start, size_t length) {
    length = strnlen(start, length);
    return memcpy(allocate(length + 1, 1), start, length);
}

void *duplicate(const void *array, size_t count, size_t size) {
    void *copy = allocate(count, size);
    return array != NULL ? memcpy(copy, array, count * size) : copy;
}

void *resize(void *memory, size_t bytes) {
    void *resized = NULL;
    for (unsigned attempt = 0; (resized = realloc(memory, bytes > 0 ? bytes : 1)) == NULL;
         attempt++)
        out_of_memory_wait(attempt);
    return resized;
}

void *grow(void *array, size_t count, size_t size) {
    const int is_full = (count & (count - 1)) == 0;
    return is_full ? resize(array, (count > 0 ? 2 * count : 1) * size) : array;
}

void *shared_new(size_t size, void (*finish)(void *object)) {
    SharedHeader *header = allocate(1, sizeof *header + size);
    atomic_init(&header->references, 1);
    header->finish = finish;
    return header + 1;
}

/* The count is bookkeeping outside the object, so it may change under a const pointer. */
static SharedHeader *header_of(const void *object) {
    const union {
        const void *fixed;
        SharedHeader *open;
    } pointer = {.fixed = object};
    return pointer.open - 1;
}

const void *shared_retain(const void *object) {
    if (object != NULL)
        atomic_fetch_add(&header_of(object)->references, 1);
    return object;
}

void shared_release(const void *object) {
    if (object == NULL)
        return;
    SharedHeader *header = header_of(object);
    if (atomic_fetch_sub(&header->references, 1) > 1)
        return;
    if (header->finish != NULL)
        header->finish(header + 1);
    free(header);
}
