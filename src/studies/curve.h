/* Two background jobs that compute curves of the total rate: against the SNR, over the range that
 * is plotted, and against the number of layers. */
#ifndef ISILAB_SRC_STUDIES_CURVE_H
#define ISILAB_SRC_STUDIES_CURVE_H

#include "models/rates/allocation.h"
#include "src/simulation/result.h"
#include "src/studies/inspect.h"
#include "src/util/worker.h"

enum { CURVE_POINTS = 33, CURVE_SIMULATION_STRIDE = 4 };

typedef struct {
    double low_db, high_db;
} SnrRange;

/* The range to plot: 40 dB, halved `zoom` times. It stays `before` as long as that has the right
 * width and the SNR is not near its ends, so that the axis holds still. */
SnrRange curve_range(double snr_db, int zoom, SnrRange before);

/* The job's snapshot, a shared object. A value is NaN until it is known. */
typedef struct {
    const Settings *settings;
    double snr_db[CURVE_POINTS];
    CapacityGap capacity[CURVE_POINTS]; /* the link's limit */
    CapacityGap exact[CURVE_POINTS], simulated[CURVE_POINTS];
    bool is_settled[CURVE_POINTS]; /* its simulation has run to the end */
    bool has_outline;              /* enough of it is known to draw it */
    Label progress;
} Curve;

/* Whether the curve, which may be null, is the one for this range and these settings. It does not
 * depend on their SNR. */
bool curve_suits(const Curve *curve, const Settings *settings, SnrRange range);

/* How much of the curve is computed. The operating point has priority, so the exact rates wait
 * while its codes for soft feedback are being fitted, and the simulated ones until it is done. */
typedef enum { CURVE_CAPACITY, CURVE_EXACT, CURVE_SIMULATED } CurveExtent;
CurveExtent curve_extent(const Result *point, bool is_done);

/* Starts the job for the operating point's settings. It continues `earlier` if that curve suits. */
void curve_start(Worker *worker, const Result *point, SnrRange range, const Curve *earlier,
                 CurveExtent extent);

/* ---- The share of capacity against the number of layers ---- */

/* A background job that computes the share of capacity against the number of layers, for each power
 * allocation. It illustrates the paper's Theorem 2. */

enum { LAYERING_POINTS = 20 };

/* The job's snapshot, a shared object. Shares are in percent, and NaN until they are known. They
 * are exact, or under fading from a short simulation. */
typedef struct {
    const Settings *settings;
    size_t count;
    double layers[LAYERING_POINTS];
    double shares[ALLOCATION_COUNT][LAYERING_POINTS];

    /* With a code, for the allocation `coded`: the normal approximation, and what a planned code is
     * designed to deliver. */
    Allocation coded;
    double limit[LAYERING_POINTS], planned[LAYERING_POINTS];
    bool is_done;
} Layering;

/* The largest number of layers on the curve. */
uint64_t layering_reach(const Settings *settings);

/* Whether the curve, which may be null, is complete and holds for these settings too. */
bool layering_suits(const Layering *layering, const Settings *settings);

/* Whether there is a curve for this allocation. */
bool layering_has(const Layering *layering, Allocation allocation);

/* The job. Its input is an Inspection. */
extern const Inspector LAYERING_INSPECTOR;

#endif
