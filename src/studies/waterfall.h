/* A background job that measures the waterfall: the error rates of the present codes at other SNRs.
 * Its input is an Inspection. */
#ifndef ISILAB_SRC_STUDIES_WATERFALL_H
#define ISILAB_SRC_STUDIES_WATERFALL_H

#include "src/studies/inspect.h"

enum { WATERFALL_POINTS = 9 };

/* The job's snapshot, a shared object. The points are in order of SNR. */
typedef struct {
    size_t count;
    double snr_db[WATERFALL_POINTS], fer[WATERFALL_POINTS], ber[WATERFALL_POINTS];
} Waterfall;

Status inspect_waterfall(Job *job, const void *inspection);

#endif
