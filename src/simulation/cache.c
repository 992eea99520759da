/* The process's one Cache. It keeps the results that were used last. Two threads that miss the same
 * result both make it, so that neither waits for a job that may be cancelled. */
#include "src/simulation/config.h"

#include <pthread.h>

enum { SLOTS = 256, MOST_BYTES = 16 << 20 };

/* An empty slot is all zeros. */
typedef struct {
    Recipe recipe; /* with its own copy of the taps */
    void *result;
    size_t bytes, readers;
    uint64_t used_at;
} Slot;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* guards all below */
static Slot slots[SLOTS];
static size_t bytes_kept;
static uint64_t uses;

static bool is_same(const Recipe *a, const Recipe *b) {
    return a->make == b->make && a->numbers[0] == b->numbers[0] && a->numbers[1] == b->numbers[1] &&
           a->numbers[2] == b->numbers[2] && taps_equal(a->taps, b->taps);
}

static Slot *find(const Recipe *recipe) {
    for (Slot *slot = slots; slot < slots + SLOTS; slot++)
        if (is_same(&slot->recipe, recipe))
            return slot;
    return NULL;
}

/* Empties the slots that were used longest ago. Null if too much is being read. */
static Slot *make_room(size_t bytes) {
    for (;;) {
        Slot *empty = NULL;
        Slot *oldest = NULL;
        for (Slot *slot = slots; slot < slots + SLOTS; slot++)
            if (slot->result == NULL)
                empty = slot;
            else if (slot->readers == 0 && (oldest == NULL || slot->used_at < oldest->used_at))
                oldest = slot;
        if (empty != NULL && bytes_kept + bytes <= MOST_BYTES)
            return empty;
        if (oldest == NULL)
            return NULL;
        bytes_kept -= oldest->bytes;
        free(oldest->result);
        taps_destroy(oldest->recipe.taps);
        *oldest = (Slot){.result = NULL};
    }
}

/* A result that is not kept is freed when it is released. */
static void keep(const Recipe *recipe, void *result, size_t bytes) {
    pthread_mutex_lock(&lock);
    Slot *slot = find(recipe) == NULL ? make_room(bytes) : NULL;
    Taps *taps = slot != NULL ? taps_copy(recipe->taps) : NULL;
    if (taps != NULL) {
        *slot = (Slot){*recipe, result, bytes, 1, ++uses};
        slot->recipe.taps = taps;
        bytes_kept += bytes;
    }
    pthread_mutex_unlock(&lock);
}

static Status obtain(const Recipe *recipe, const StopFlag *stop, void **result) {
    pthread_mutex_lock(&lock);
    Slot *slot = find(recipe);
    if (slot != NULL) {
        slot->readers++;
        slot->used_at = ++uses;
        *result = slot->result;
    }
    pthread_mutex_unlock(&lock);
    size_t bytes = 0;
    const Status status = slot != NULL ? STATUS_OK : recipe->make(recipe, stop, result, &bytes);
    if (slot == NULL && status == STATUS_OK)
        keep(recipe, *result, bytes);
    return status;
}

static void release(void *result) {
    pthread_mutex_lock(&lock);
    Slot *slot = slots;
    while (slot < slots + SLOTS && slot->result != result)
        slot++;
    if (slot < slots + SLOTS)
        slot->readers--;
    else
        free(result);
    pthread_mutex_unlock(&lock);
}

const Cache SHARED_CACHE = {obtain, release};
