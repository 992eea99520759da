/* A store for costly results that follow from a channel's taps. The points of a curve mostly have
 * the same taps, and share such results through it. A result is the same to the last bit whether it
 * was stored or made afresh. */
#ifndef ISILAB_MODELS_CHANNEL_CACHE_H
#define ISILAB_MODELS_CHANNEL_CACHE_H

#include "models/channel/taps.h"

#include <stdlib.h>

/* All that a result depends on: `make` reads nothing else, but for the flag. It puts the result in
 * one block from malloc, and gives the block's size. */
typedef struct Recipe Recipe;
struct Recipe {
    Status (*make)(const Recipe *recipe, const StopFlag *stop, void **result, size_t *bytes);
    Taps *taps; /* borrowed */
    double numbers[3];
};

/* The application supplies one, which any thread may use. */
typedef struct {
    Status (*obtain)(const Recipe *recipe, const StopFlag *stop, void **result);
    void (*release)(void *result);
} Cache;

/* With a null cache the result is made each time. The caller reads *result, which is null after a
 * failure, and then releases it. */
static inline Status cache_obtain(const Cache *cache, const Recipe *recipe, const StopFlag *stop,
                                  void **result) {
    *result = NULL;
    return cache != NULL ? cache->obtain(recipe, stop, result)
                         : recipe->make(recipe, stop, result, &(size_t){0});
}

/* The result may be null. */
static inline void cache_release(const Cache *cache, void *result) {
    (cache != NULL && result != NULL ? cache->release : free)(result);
}

#endif
