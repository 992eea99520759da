/* Corrects or questions samples that are implausible as a channel, whatever format they came in. */
#ifndef ISILAB_SRC_IMPORT_REVIEW_H
#define ISILAB_SRC_IMPORT_REVIEW_H

#include "src/import/values.h"

/* For a list from a file: marks a step response that nothing names as one, and takes off a
 * baseline, with a warning. */
void review_samples(NumberList *list);

/* A warning about the taps that came from the list, or an empty label. `is_resampled` says that the
 * list's samples were not simply taken one a symbol. */
Label review_taps(const NumberList *list, const NumberList *taps, bool is_resampled);

#endif
