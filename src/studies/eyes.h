/* The eye before and after the chosen equaliser, or the chosen stage. */
#ifndef ISILAB_SRC_STUDIES_EYES_H
#define ISILAB_SRC_STUDIES_EYES_H

#include "models/dsp/pulse.h"
#include "src/studies/inspect.h"

/* A snapshot, and a shared object. What arrives has unit power, and so have the symbols after. */
typedef struct {
    Eye before, after;
    unsigned bits; /* of a symbol */
    double sinr, ser;
} Eyes;

Status inspect_eyes(Job *job, const void *input);

#endif
