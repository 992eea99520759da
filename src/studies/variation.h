/* The loop of every job that varies a setting: analyse the link at each point, simulate some of the
 * points, and publish snapshots along the way.
 *
 * A job with a fixed list adds all its points and runs them. A search adds a point, runs it, and
 * looks at the result to choose the next. */
#ifndef ISILAB_SRC_STUDIES_VARIATION_H
#define ISILAB_SRC_STUDIES_VARIATION_H

#include "src/settings/settings.h"
#include "src/simulation/result.h"
#include "src/simulation/simulate.h"
#include "src/util/worker.h"

/* One choice of settings. */
typedef struct {
    const Settings *settings;
    size_t place;          /* for the job's own use, such as an index into its snapshot */
    bool needs_simulation; /* cleared when the simulation has run to its end */
    bool is_simulated;     /* it has a simulation, whether that is over or not */
    const Result *result;  /* null until it is analysed; never changed, only replaced */
} Point;

typedef struct Variation Variation;

/* The job sets the first group of members, and zeroes the rest. */
struct Variation {
    Job *job;
    const void *context;
    /* Makes a shared object from the points so far. The loop calls it only after a point has been
     * analysed. */
    const void *(*snapshot)(const Variation *variation);
    /* Runs a point's samples. If it is null, `simulate` does. */
    Status (*simulate)(const Variation *variation, Result *result, const Progress *progress);
    bool shows_partial_results; /* or else a simulation is published only when it ends */

    bool fits_codes; /* with soft feedback, analysis then includes result_fit_codes */

    Point *points;
    size_t count;
    Label progress; /* for a snapshot to show; empty in the last one */
};

/* Takes over the reference to the settings. The point may move when another is added. */
Point *variation_add(Variation *variation, const Settings *settings, bool is_simulated);

/* Adds a point that needs no more work, and retains its result. */
Point *variation_add_result(Variation *variation, const Result *result);

/* Analyses one point afresh, publishes, and simulates it. So the answer of a search loses the
 * frames or codes that the search gave it. */
Status variation_run_answer(Variation *variation, size_t answer);

/* Analyses the points that have no result, one for each thread at a time. Between such batches it
 * publishes, so it does not for a single point. */
Status variation_analyse(Variation *variation);

/* Does that, and then runs the simulations that are still needed, one after another. */
Status variation_run(Variation *variation);

void variation_publish(const Variation *variation);

/* Publishes unless the last snapshot is recent. */
void variation_publish_if_due(const Variation *variation);

/* Publishes the last snapshot if `status` is good, frees the points and returns `status`. */
Status variation_finish(Variation *variation, Status status);

/* A `simulate` that measures the layers' rates and runs no frames. */
Status variation_simulate_rates(const Variation *variation, Result *result,
                                const Progress *progress);

/* ---- Ranges of values ---- */

enum { MAX_SWEEP_POINTS = 4096 };

/* The values that the user gives for one setting: KEY=START:STEP:STOP or KEY=a,b,c. */
typedef struct {
    const Setting *setting;
    char **values;
    size_t count;
} Range;

/* Free the range whether it succeeds or not. The values are not yet checked against the setting. */
bool range_parse(const char *text, Range *range, Problem *problem);
void range_free(Range *range);

/* ---- The operating point ---- */

/* The main background job, which analyses and simulates the link at the user's present settings. */

/* The job's snapshot, a shared object. */
typedef struct {
    const Result *result;
    bool is_done;
} Overview;

/* The status line, such as "simulating 62 %  620k symbols". */
Label overview_progress(const Overview *overview);

void overview_start(Worker *worker, const Settings *settings);

#endif
