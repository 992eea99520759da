/* The worker's main job: the operating point, and the total rate against SNR around it. */
#ifndef ISILAB_SRC_JOBS_OVERVIEW_H
#define ISILAB_SRC_JOBS_OVERVIEW_H

#include "src/results/result.h"
#include "src/worker/worker.h"

enum { CURVE_POINTS = 33, CURVE_SIMULATION_STRIDE = 4 };

/* A value is NaN until it is known. */
typedef struct {
    double snr_db[CURVE_POINTS];
    double capacity[CURVE_POINTS]; /* the link's limit */
    double exact[CURVE_POINTS];
    double simulated[CURVE_POINTS];
    bool is_settled[CURVE_POINTS]; /* its simulation has run to the end */
} Curve;

typedef enum { PHASE_CURVE, PHASE_POINT_SIMULATION, PHASE_CURVE_SIMULATION, PHASE_DONE } Phase;

/* A snapshot, and a shared object. */
typedef struct {
    const Result *result;
    Curve curve;
    bool has_outline; /* enough of the exact curve is known to draw it */
    Phase phase;
    double progress; /* of this phase, 0 to 1 */
} Overview;

/* Such as "simulating 62 %  620k symbols". */
Label overview_progress(const Overview *overview);

/* The curve spans 40 dB and holds still while the SNR stays inside it. */
double curve_lowest_snr(double snr_db);
double curve_highest_snr(double snr_db);

/* Starts the job. Whatever of `previous` (which may be null) holds for these settings too is taken
 * over: the curve does not depend on the operating SNR. */
void overview_start(Worker *worker, const Settings *settings, const Overview *previous);

/* The operating point alone. */
void overview_start_point(Worker *worker, const Settings *settings);

#endif
