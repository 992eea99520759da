/* The total against SNR, over the range that is shown. */
#ifndef ISILAB_SRC_STUDIES_CURVE_H
#define ISILAB_SRC_STUDIES_CURVE_H

#include "src/simulation/gap.h"
#include "src/util/worker.h"

enum { CURVE_POINTS = 33, CURVE_SIMULATION_STRIDE = 4 };

typedef struct {
    double low_db, high_db;
} SnrRange;

/* 40 dB, halved `zoom` times. It is `before` while that has this size and holds the SNR well. */
SnrRange curve_range(double snr_db, int zoom, SnrRange before);

/* A snapshot, and a shared object. A value is NaN until it is known. */
typedef struct {
    const Settings *settings;
    double snr_db[CURVE_POINTS];
    Standing capacity[CURVE_POINTS]; /* the link's limit */
    Standing exact[CURVE_POINTS], simulated[CURVE_POINTS];
    bool is_settled[CURVE_POINTS]; /* its simulation has run to the end */
    bool has_outline;              /* enough of it is known to draw it */
    Label progress;
} Curve;

/* Whether the curve, which may be null, is the one for this range and these settings. It does not
 * depend on their SNR. */
bool curve_suits(const Curve *curve, const Settings *settings, SnrRange range);

/* It goes on from `earlier` if that suits. Points are simulated only if `finished` is given: the
 * result at the operating point, which goes first. */
void curve_start(Worker *worker, const Settings *settings, SnrRange range, const Curve *earlier,
                 const Result *finished);

#endif
