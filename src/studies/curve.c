#include "src/studies/curve.h"

#include "src/settings/edit.h"
#include "src/simulation/config.h"
#include "src/simulation/simulate.h"
#include "src/util/memory.h"
#include "src/util/parallel.h"

#include <math.h>

static const double WHOLE_SPAN_DB = 40.0;

/* A shared object. */
typedef struct {
    Curve curve;
    const Result *finished;
} Request;

typedef struct {
    Job *job;
    Curve curve;
    size_t batch[CURVE_POINTS]; /* the points being analysed */
    const Result *point;        /* the one being simulated, which is number `index` */
    size_t index;
} Work;

SnrRange curve_range(double snr_db, int zoom, SnrRange before) {
    const Setting *snr = setting_named("snr");
    const double span = ldexp(WHOLE_SPAN_DB, -zoom);
    if (zoom > 0 && fabs(before.high_db - before.low_db - span) < 1e-9 &&
        fabs(snr_db - before.low_db - span / 2.0) < 0.42 * span)
        return before;
    const double low = zoom > 0 ? fmin(fmax(snr_db - span / 2.0, snr->lowest), snr->highest - span)
                       : snr_db < -10.0 ? -40.0
                       : snr_db > 30.0  ? 20.0
                                        : -10.0;
    return (SnrRange){low, low + span};
}

static void finish_curve(void *object) {
    shared_release(((Curve *)object)->settings);
}

static void publish(const Work *work) {
    Curve *snapshot = shared_new(sizeof *snapshot, finish_curve);
    *snapshot = work->curve;
    shared_retain(snapshot->settings);
    job_publish(work->job, snapshot);
}

static Status trace_capacity(Work *work, bool *has_exact_rates) {
    Curve *curve = &work->curve;
    double capacities[CURVE_POINTS];
    Channel *channel = NULL;
    *has_exact_rates = link_has_exact_rates((FadingKind)curve->settings->fading);
    if (!isnan(curve->capacity[0].value[MEASURE_RATE]))
        return STATUS_OK;
    const LinkConfig config = link_config_of(curve->settings);
    Status status = link_build_channel(&config, &channel);
    if (status == STATUS_OK)
        status = channel_capacities(channel, curve->snr_db, CURVE_POINTS, capacities);
    for (size_t i = 0; i < CURVE_POINTS && status == STATUS_OK; i++)
        curve->capacity[i] = standing_of_limit(capacities[i]);
    channel_destroy(channel);
    return status;
}

static Status analyse_point(const Work *work, size_t index, Result **result) {
    const Settings *settings = settings_at_snr(work->curve.settings, work->curve.snr_db[index]);
    const Status status = result_analyse(settings, job_stop_flag(work->job), result);
    shared_release(settings);
    return status;
}

static Status trace_one(void *context, size_t thread, size_t item) {
    (void)thread;
    Work *work = context;
    Result *result = NULL;
    const Status status = analyse_point(work, work->batch[item], &result);
    if (status == STATUS_OK)
        work->curve.exact[work->batch[item]] = standing_of(result, result->exact);
    shared_release(result);
    return status;
}

/* Coarse to fine, a point for each thread at a time. */
static Status trace_exact(Work *work) {
    const size_t threads = parallel_threads(work->curve.settings->threads);
    Status status = STATUS_OK;
    for (size_t stride = CURVE_SIMULATION_STRIDE; stride > 0 && status == STATUS_OK;) {
        size_t count = 0;
        size_t known = 0;
        for (size_t i = 0; i < CURVE_POINTS; i++) {
            const bool is_known = !isnan(work->curve.exact[i].value[MEASURE_RATE]);
            known += is_known;
            if (i % stride == 0 && !is_known && count < threads)
                work->batch[count++] = i;
        }
        work->curve.progress = label("computing the curve %zu %%", 100 * known / CURVE_POINTS);
        work->curve.has_outline |= count == 0;
        if (count == 0 || job_is_due(work->job))
            publish(work);
        if (count == 0)
            stride /= CURVE_SIMULATION_STRIDE;
        status = parallel_for(threads, count, trace_one, work);
    }
    return status;
}

static void simulation_advanced(void *context) {
    Work *work = context;
    const double share = (double)work->point->symbols / (double)work->point->symbols_planned;
    work->curve.simulated[work->index] = standing_simulated(work->point);
    work->curve.progress =
        label("simulating the curve %.0f %%",
              floor(100.0 * ((double)work->index + share * CURVE_SIMULATION_STRIDE) /
                    (CURVE_POINTS - 1 + CURVE_SIMULATION_STRIDE)));
    if (job_is_due(work->job))
        publish(work);
    job_rest(work->job);
}

static Status simulate_points(Work *work, const Result *finished) {
    Curve *curve = &work->curve;
    Status status = STATUS_OK;
    for (size_t i = 0; i < CURVE_POINTS && status == STATUS_OK; i += CURVE_SIMULATION_STRIDE) {
        if (curve->is_settled[i])
            continue;
        Result *point = NULL;
        if (curve->snr_db[i] != finished->settings->snr_db)
            status = analyse_point(work, i, &point);
        work->point = point != NULL ? point : finished;
        work->index = i;
        if (point != NULL)
            status = simulate_rates(
                point, &(Progress){job_stop_flag(work->job), simulation_advanced, work});
        if (status == STATUS_OK) {
            curve->simulated[i] = standing_simulated(work->point);
            curve->is_settled[i] = true;
        }
        shared_release(point);
    }
    return status;
}

static Status run_curve(Job *job, const void *input) {
    const Request *request = input;
    Work work = {.job = job, .curve = request->curve};
    bool has_exact_rates = false;
    Status status = trace_capacity(&work, &has_exact_rates);
    work.curve.has_outline |= !has_exact_rates;
    if (status == STATUS_OK)
        publish(&work);
    if (status == STATUS_OK && has_exact_rates)
        status = trace_exact(&work);
    if (status == STATUS_OK && request->finished != NULL && request->finished->symbols > 0)
        status = simulate_points(&work, request->finished);
    if (status == STATUS_OK)
        publish(&work);
    return status;
}

static void finish_request(void *object) {
    Request *request = object;
    finish_curve(&request->curve);
    shared_release(request->finished);
}

bool curve_suits(const Curve *curve, const Settings *settings, SnrRange range) {
    return curve != NULL && curve->snr_db[0] == range.low_db &&
           fabs(curve->snr_db[CURVE_POINTS - 1] - range.high_db) < 1e-9 &&
           (curve->settings == settings ||
            settings_same_link(curve->settings, settings, setting_named("snr")));
}

void curve_start(Worker *worker, const Settings *settings, SnrRange range, const Curve *earlier,
                 const Result *finished) {
    Request *request = shared_new(sizeof *request, finish_request);
    Curve *curve = &request->curve;
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        curve->snr_db[i] =
            range.low_db + (range.high_db - range.low_db) * (double)i / (CURVE_POINTS - 1);
        curve->capacity[i] = curve->exact[i] = curve->simulated[i] = standing_of_limit((double)NAN);
    }
    if (curve_suits(earlier, settings, range))
        *curve = *earlier;
    curve->settings = shared_retain(settings);
    curve->progress = label("computing the curve");
    request->finished = shared_retain(finished);
    worker_submit(worker, run_curve, request);
}
