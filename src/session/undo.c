#include "src/session/undo.h"

#include "src/util/memory.h"

void undo_record(Undo *undo, const Settings *settings) {
    shared_retain(settings);
    while (undo->count > undo->current + 1)
        shared_release(undo->states[--undo->count]);
    if (undo->count == UNDO_DEPTH) {
        shared_release(undo->states[0]);
        undo->count--;
        for (size_t i = 0; i < undo->count; i++)
            undo->states[i] = undo->states[i + 1];
    }
    undo->current = undo->count++;
    undo->states[undo->current] = settings;
}

void undo_amend(Undo *undo, const Settings *settings) {
    shared_retain(settings);
    shared_release(undo->states[undo->current]);
    undo->states[undo->current] = settings;
}

const Settings *undo_step(Undo *undo, bool forwards) {
    if (forwards ? undo->current + 1 >= undo->count : undo->current == 0)
        return NULL;
    undo->current = forwards ? undo->current + 1 : undo->current - 1;
    return undo->states[undo->current];
}

void undo_free(Undo *undo) {
    while (undo->count > 0)
        shared_release(undo->states[--undo->count]);
}
