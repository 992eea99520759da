#include "src/jobs/overview.h"

#include "src/base/clock.h"
#include "src/base/memory.h"
#include "src/base/number.h"
#include "src/settings/edit.h"
#include "src/simulation/simulate.h"
#include "src/worker/parallel.h"

#include <math.h>

static const double CURVE_SPAN_DB = 40.0;

/* A slow exact curve waits after this long, so that the operating point is simulated first. */
static const double CURVE_HEAD_START_S = 0.25;

typedef struct {
    const Settings *settings;
    bool with_curve;
    Curve curve;
} Request;

typedef struct {
    Job *job;
    const Settings *settings;
    Result *result;
    Overview overview;
    size_t batch[CURVE_POINTS]; /* the curve points being analysed */
    const Result *point;        /* the one being simulated, which is number `point_index` */
    size_t point_index;
} Work;

double curve_lowest_snr(double snr_db) {
    return snr_db < -10.0 ? -40.0 : snr_db > 30.0 ? 20.0 : -10.0;
}

double curve_highest_snr(double snr_db) {
    return curve_lowest_snr(snr_db) + CURVE_SPAN_DB;
}

Label overview_progress(const Overview *overview) {
    const Label symbols = number_abbreviated((double)overview->result->symbols);
    const double percent = floor(100.0 * overview->progress);
    const CodedTotal *coded = &overview->result->coded;
    if (overview->phase == PHASE_POINT_SIMULATION && coded->frames < coded->frames_planned)
        return label("decoding %.0f %%  %s frames", percent,
                     number_abbreviated((double)coded->frames).text);
    if (overview->phase == PHASE_POINT_SIMULATION)
        return label("simulating %.0f %%  %s symbols", percent, symbols.text);
    if (overview->phase != PHASE_DONE)
        return label("%s the curve %.0f %%",
                     overview->phase == PHASE_CURVE ? "computing" : "simulating", percent);
    return overview->result->symbols > 0 ? label("done  %s symbols", symbols.text)
                                         : label("done  no simulation");
}

static void finish_overview(void *object) {
    shared_release(((Overview *)object)->result);
}

static void publish(Work *work) {
    Overview *snapshot = shared_new(sizeof *snapshot, finish_overview);
    *snapshot = work->overview;
    snapshot->result = result_copy(work->result);
    snapshot->has_outline = true;
    for (size_t i = 0; i < CURVE_POINTS; i += CURVE_SIMULATION_STRIDE)
        snapshot->has_outline &= !isnan(snapshot->curve.exact[i]) || isnan(work->result->exact);
    job_publish(work->job, snapshot);
}

static void simulation_advanced(void *context) {
    Work *work = context;
    if (work->point == NULL) {
        work->overview.progress = result_share_done(work->result);
    } else {
        const size_t done = work->point_index / CURVE_SIMULATION_STRIDE;
        const size_t all = CURVE_POINTS / CURVE_SIMULATION_STRIDE + 1;
        work->overview.curve.simulated[work->point_index] = work->point->simulated.rate;
        work->overview.progress =
            ((double)done + (double)work->point->symbols / (double)work->point->symbols_planned) /
            (double)all;
    }
    if (job_is_due(work->job))
        publish(work);
    job_rest(work->job);
}

static Status trace_capacity(Work *work) {
    Curve *curve = &work->overview.curve;
    const Link *link = work->result->link;
    return !isnan(curve->capacity[0])
               ? STATUS_OK
               : channel_capacities(link->channel, link->shaping != NULL, curve->snr_db,
                                    CURVE_POINTS, curve->capacity);
}

static Status analyse_point(const Work *work, size_t index, Result **result) {
    const Settings *settings = settings_at_snr(work->settings, work->overview.curve.snr_db[index]);
    const Status status = result_analyse(settings, job_cancel(work->job), result);
    shared_release(settings);
    return status;
}

static Status trace_one(void *context, size_t thread, size_t item) {
    (void)thread;
    Work *work = context;
    Result *result = NULL;
    const Status status = analyse_point(work, work->batch[item], &result);
    if (status == STATUS_OK)
        work->overview.curve.exact[work->batch[item]] = result->exact;
    shared_release(result);
    return status;
}

/* Coarse to fine, a point for each thread at a time, until the deadline. */
static Status trace_exact(Work *work, double deadline) {
    const size_t threads = parallel_threads(work->settings->threads);
    const double *exact = work->overview.curve.exact;
    Status status = STATUS_OK;
    if (isnan(work->result->exact))
        return status;
    work->overview.phase = PHASE_CURVE;
    for (size_t stride = CURVE_SIMULATION_STRIDE;
         stride > 0 && status == STATUS_OK && clock_seconds() < deadline;) {
        size_t count = 0;
        size_t known = 0;
        for (size_t i = 0; i < CURVE_POINTS; i++) {
            known += isnan(exact[i]) ? 0U : 1U;
            if (i % stride == 0 && isnan(exact[i]) && count < threads)
                work->batch[count++] = i;
        }
        work->overview.progress = (double)known / CURVE_POINTS;
        if (count == 0 || job_is_due(work->job))
            publish(work);
        if (count == 0)
            stride /= CURVE_SIMULATION_STRIDE;
        status = parallel_for(threads, count, trace_one, work);
    }
    return status;
}

static Status simulate_curve(Work *work, const Progress *progress) {
    Curve *curve = &work->overview.curve;
    Status status = STATUS_OK;
    work->overview.phase = PHASE_CURVE_SIMULATION;
    for (size_t i = 0; i < CURVE_POINTS && status == STATUS_OK; i += CURVE_SIMULATION_STRIDE) {
        if (curve->is_settled[i])
            continue;
        Result *point = NULL;
        const bool is_operating_point = curve->snr_db[i] == work->settings->snr_db;
        if (!is_operating_point)
            status = analyse_point(work, i, &point);
        work->point = is_operating_point ? work->result : point;
        work->point_index = i;
        if (status == STATUS_OK && !is_operating_point)
            status = simulate_rates(point, progress);
        if (status == STATUS_OK) {
            curve->simulated[i] = work->point->simulated.rate;
            curve->is_settled[i] = true;
        }
        shared_release(point);
    }
    work->point = NULL;
    return status;
}

static Status run_overview(Job *job, const void *input) {
    const Request *request = input;
    Work work = {.job = job,
                 .settings = request->settings,
                 .overview = {.curve = request->curve,
                              .phase = request->with_curve ? PHASE_CURVE : PHASE_POINT_SIMULATION}};
    const Progress progress = {job_cancel(job), simulation_advanced, &work};
    const double deadline = clock_seconds() + CURVE_HEAD_START_S;

    Status status = result_analyse(work.settings, job_cancel(job), &work.result);
    if (status == STATUS_OK && request->with_curve)
        status = trace_capacity(&work);
    if (status == STATUS_OK)
        publish(&work);
    if (status == STATUS_OK && request->with_curve)
        status = trace_exact(&work, deadline);

    work.overview.phase = PHASE_POINT_SIMULATION;
    if (status == STATUS_OK)
        status = simulate(work.result, &progress);
    if (status == STATUS_OK && request->with_curve)
        status = trace_exact(&work, (double)INFINITY);
    if (status == STATUS_OK && request->with_curve && work.result->symbols > 0)
        status = simulate_curve(&work, &progress);

    work.overview.phase = PHASE_DONE;
    if (status == STATUS_OK)
        publish(&work);
    shared_release(work.result);
    return status;
}

static void finish_request(void *object) {
    shared_release(((Request *)object)->settings);
}

static Request *new_request(const Settings *settings, bool with_curve) {
    Request *request = shared_new(sizeof *request, finish_request);
    request->settings = shared_retain(settings);
    request->with_curve = with_curve;
    Curve *curve = &request->curve;
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        curve->snr_db[i] =
            curve_lowest_snr(settings->snr_db) + CURVE_SPAN_DB * (double)i / (CURVE_POINTS - 1);
        curve->capacity[i] = curve->exact[i] = curve->simulated[i] = (double)NAN;
    }
    return request;
}

void overview_start(Worker *worker, const Settings *settings, const Overview *previous) {
    Request *request = new_request(settings, true);
    if (previous != NULL && previous->curve.snr_db[0] == request->curve.snr_db[0] &&
        settings_same_link(previous->result->settings, settings, setting_named("snr")))
        request->curve = previous->curve;
    worker_submit(worker, run_overview, request);
}

void overview_start_point(Worker *worker, const Settings *settings) {
    worker_submit(worker, run_overview, new_request(settings, false));
}
