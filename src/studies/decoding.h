/* Two background jobs that show real codes at work: their error rates against the SNR, and the
 * passes of soft feedback over one frame. */
#ifndef ISILAB_SRC_STUDIES_DECODING_H
#define ISILAB_SRC_STUDIES_DECODING_H

#include "models/mlc/soft_equaliser.h"
#include "src/studies/inspect.h"
#include "src/util/worker.h"

/* ---- The waterfall ---- */

/* A background job that measures the waterfall: the error rates of the present codes at other SNRs.
 * Its input is an Inspection. */

enum { WATERFALL_POINTS = 9 };

/* The job's snapshot, a shared object. The points are in order of SNR. */
typedef struct {
    size_t count;
    double snr_db[WATERFALL_POINTS], fer[WATERFALL_POINTS], ber[WATERFALL_POINTS];
} Waterfall;

extern const Inspector WATERFALL_INSPECTOR;

/* ---- The passes of soft feedback ---- */

/* A background job for the passes view: how a frame with soft feedback gets through, pass by pass.
 * Its input is an Inspection of a result that has its codes. */

enum { TRANSFER_CHART_POINTS = 41, MOST_SHOWN_PASSES = 1000 };

/* The transfer chart pairs the SINR of the equaliser's estimates with the variance S that is left
 * for it to cancel. Both are in dB. */
typedef struct {
    double sinr_db[TRANSFER_CHART_POINTS], variance_db[TRANSFER_CHART_POINTS];
} TransferLine;

/* A snapshot, and a shared object. A point is NaN until it is known. */
typedef struct {
    PassRecord passes[MOST_SHOWN_PASSES]; /* of the first frame */
    size_t pass_count;
    double last_prior_variance;
    bool is_lost;

    TransferLine equaliser, weaker_equaliser; /* the second at 1 dB less SNR */
    TransferLine decoders; /* measured on that frame, with white noise in place of the equaliser */
} PassAnalysis;

extern const Inspector PASSES_INSPECTOR;

#endif
