#include "src/studies/decoding.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "models/dsp/units.h"
#include "models/equaliser/soft_canceller.h"
#include "src/settings/code.h"
#include "src/settings/edit.h"
#include "src/simulation/config.h"
#include "src/simulation/result.h"
#include "src/simulation/simulate.h"
#include "src/studies/inspect.h"
#include "src/studies/variation.h"
#include "src/util/memory.h"

/* ---- The waterfall ---- */

/* The steep part of the curve can be anywhere, and a tenth of a dB or ten dB wide. So the points
 * first move outwards in growing steps until it lies between them, and then go where the frame
 * error rate changes most. */

enum { ENOUGH_ERRORS = 12, MOST_FRAMES = 2000 };

static const double FIRST_STRIDE_DB = 1.0;
static const double NEARLY_ALL = 0.9;

/* NaN when there is nowhere left to look. */
static double next_snr(const Waterfall *waterfall, double floor_fer) {
    const Setting *snr = setting_named("snr");
    const size_t last = waterfall->count - 1;
    const double stride =
        fmax(FIRST_STRIDE_DB, 1.5 * (waterfall->snr_db[last] - waterfall->snr_db[0]));
    if (waterfall->fer[0] < NEARLY_ALL && waterfall->snr_db[0] > snr->lowest)
        return fmax(waterfall->snr_db[0] - stride, snr->lowest);
    if (waterfall->fer[last] > 0.0 && waterfall->snr_db[last] < snr->highest)
        return fmin(waterfall->snr_db[last] + stride, snr->highest);
    double best = (double)NAN;
    double largest = 0.0;
    for (size_t i = 0; i < last; i++) {
        const double drop =
            fabs(log((waterfall->fer[i] + floor_fer) / (waterfall->fer[i + 1] + floor_fer)));
        const double weight = (drop + 0.1) * (waterfall->snr_db[i + 1] - waterfall->snr_db[i]);
        if (weight > largest && waterfall->fer[i] > 0.0) {
            largest = weight;
            best = (waterfall->snr_db[i] + waterfall->snr_db[i + 1]) / 2.0;
        }
    }
    return best;
}

static void insert_point(Waterfall *waterfall, const Result *result) {
    size_t place = waterfall->count++;
    for (; place > 0 && waterfall->snr_db[place - 1] > result->settings->snr_db; place--) {
        waterfall->snr_db[place] = waterfall->snr_db[place - 1];
        waterfall->fer[place] = waterfall->fer[place - 1];
        waterfall->ber[place] = waterfall->ber[place - 1];
    }
    waterfall->snr_db[place] = result->settings->snr_db;
    waterfall->fer[place] = coded_total(result).fer;
    waterfall->ber[place] = coded_total(result).ber;
}

static Waterfall waterfall_of(const Variation *variation) {
    Waterfall waterfall = {0};
    for (size_t i = 0; i < variation->count; i++)
        insert_point(&waterfall, variation->points[i].result);
    return waterfall;
}

static const void *snapshot(const Variation *variation) {
    Waterfall *waterfall = shared_new(sizeof *waterfall, NULL);
    *waterfall = waterfall_of(variation);
    return waterfall;
}

static uint64_t frames_per_point(const Result *operating) {
    const uint64_t planned = operating->coded.frames_planned;
    return planned < MOST_FRAMES ? planned : MOST_FRAMES;
}

/* The codes are the operating point's. */
static Status simulate_same_codes(const Variation *variation, Result *result,
                                  const Progress *progress) {
    const Result *operating = variation->context;
    result_set_codes(result, operating->codes);
    result->coded.frames_planned = frames_per_point(operating);
    return simulate_frames(result, ENOUGH_ERRORS, progress);
}

static Status inspect_waterfall(Job *job, const void *inspection) {
    const Result *operating = ((const Inspection *)inspection)->result;
    const uint64_t frames = frames_per_point(operating);
    if (frames == 0)
        return STATUS_OK;
    Variation variation = {
        .job = job, .context = operating, .snapshot = snapshot, .simulate = simulate_same_codes};
    if (operating->coded.frames == operating->coded.frames_planned) {
        variation_add_result(&variation, operating);
        variation_publish(&variation);
    } else {
        variation_add(&variation, shared_retain(operating->settings), true);
    }
    /* The powers follow the allocation, as in a sweep, unless the codes were fitted to them. */
    const Settings *base = code_has_soft_feedback(operating->settings)
                               ? result_fixed_powers(operating)
                               : shared_retain(operating->settings);
    Status status = variation_run(&variation);
    while (status == STATUS_OK && variation.count < WATERFALL_POINTS) {
        const Waterfall so_far = waterfall_of(&variation);
        const double snr_db = next_snr(&so_far, 1.0 / (double)frames);
        if (isnan(snr_db))
            break;
        variation_add(&variation, settings_at_snr(base, snr_db), true);
        status = variation_run(&variation);
    }
    shared_release(base);
    return variation_finish(&variation, status);
}

const Inspector WATERFALL_INSPECTOR = {.job = inspect_waterfall};

/* ---- The passes of soft feedback ---- */

/* The chart reaches down to where the ISI is this far below the noise. */
static const double BELOW_NOISE_DB = 6.0;

typedef struct {
    Job *job;
    const Result *result;
    LinkFrames frames;
    PassAnalysis *analysis;
} Work;

static void publish(const Work *work) {
    job_publish(work->job, memcpy(shared_new(sizeof(PassAnalysis), NULL), work->analysis,
                                  sizeof(PassAnalysis)));
}

/* The result's link with these powers, at another SNR. */
static LinkConfig config_at(const Result *result, double snr_db, double *weights) {
    LinkConfig config = link_config_of(result->settings);
    for (size_t m = 0; m < result->layers; m++)
        weights[m] = fmax(result->link->powers[m], DBL_MIN);
    config.snr_db = snr_db;
    config.allocation = ALLOCATION_CUSTOM;
    config.weights = weights;
    return config;
}

static Status trace_equaliser(const Work *work, double less_db, TransferLine *line) {
    double weights[MOST_SOFT_LAYERS];
    const double snr_db = work->result->settings->snr_db;
    const double whitened_db = -to_db(work->result->link->channel->noise_variance);
    const LinkConfig config = config_at(work->result, snr_db - less_db, weights);
    GainCurve *gain = NULL;
    Link link;
    Status status = link_build(&config, job_stop_flag(work->job), &link);
    if (status == STATUS_OK)
        status = lmmse_gain_curve(&link.spec, job_stop_flag(work->job), &gain);
    for (size_t i = 0; i < TRANSFER_CHART_POINTS && status == STATUS_OK; i++) {
        line->variance_db[i] =
            -(fmax(whitened_db, 0.0) + BELOW_NOISE_DB) * (double)i / (TRANSFER_CHART_POINTS - 1);
        line->sinr_db[i] = -to_db(soft_equaliser_curve(gain, from_db(line->variance_db[i])));
    }
    gain_curve_destroy(gain);
    link_finish(&link);
    return status;
}

/* The first frame of the result's codes, through this link. */
static Status run_frame(const Work *work, const Link *link, PassTrace *trace, bool *is_lost) {
    const FrameSource *source = &work->frames.source;
    LayerOutcome outcomes[MOST_SOFT_LAYERS];
    Modem *modem = transmission_create(link, NULL, source->codebook.block);
    Frame *frame =
        frame_create(modem, &source->codebook, source->options, job_stop_flag(work->job));
    if (frame == NULL)
        return STATUS_NO_MEMORY;
    soft_equaliser_record(modem, trace);
    frame_draw(frame, work->result->settings->seed, 0);
    const Status status = frame_run(frame, outcomes);
    for (size_t m = 0; m < link->layers; m++)
        *is_lost |= outcomes[m].bit_errors > 0;
    frame_destroy(frame);
    return status;
}

/* On one tap the equaliser has nothing to gain, so the passes end where the decoders alone get to.
 */
static Status measure_decoders(const Work *work, double sinr_db, double *variance_db) {
    double weights[MOST_SOFT_LAYERS];
    LinkConfig config = config_at(work->result, sinr_db, weights);
    PassTrace trace = {0};
    Link link;
    config.taps = (double[]){1.0};
    config.imaginary_taps = NULL;
    config.noise = (NoiseSources){0};
    config.tap_count = config.filter_length = 1;
    config.delay = DELAY_AUTO;
    config.waterfilling = false;
    Status status = link_build(&config, job_stop_flag(work->job), &link);
    if (status == STATUS_OK)
        status = run_frame(work, &link, &trace, &(bool){false});
    *variance_db = to_db(trace.last_prior_variance);
    link_finish(&link);
    return status;
}

static Status trace_decoders(const Work *work) {
    PassAnalysis *analysis = work->analysis;
    TransferLine *line = &analysis->decoders;
    const double lowest = analysis->weaker_equaliser.sinr_db[0];
    const double highest = analysis->equaliser.sinr_db[TRANSFER_CHART_POINTS - 1] + 0.5;
    Status status = STATUS_OK;
    for (size_t i = 0; i < TRANSFER_CHART_POINTS && status == STATUS_OK; i++) {
        line->sinr_db[i] = lowest + (highest - lowest) * (double)i / (TRANSFER_CHART_POINTS - 1);
        status = measure_decoders(work, line->sinr_db[i], &line->variance_db[i]);
        if (line->variance_db[i] < analysis->equaliser.variance_db[TRANSFER_CHART_POINTS - 1])
            break;
        if (job_snapshot_is_due(work->job))
            publish(work);
        job_wait_while_paused(work->job);
    }
    return status;
}

static Status inspect_passes(Job *job, const void *inspection) {
    Result *result = result_copy(((const Inspection *)inspection)->result);
    Work work = {.job = job, .result = result, .analysis = allocate(1, sizeof(PassAnalysis))};
    PassAnalysis *analysis = work.analysis;
    PassTrace trace = {.passes = analysis->passes, .room = MOST_SHOWN_PASSES};
    for (size_t i = 0; i < TRANSFER_CHART_POINTS; i++)
        analysis->decoders.sinr_db[i] = analysis->decoders.variance_db[i] = (double)NAN;
    Status status = link_frames_open(&work.frames, result, job_stop_flag(job));
    if (status == STATUS_OK)
        status = trace_equaliser(&work, 0.0, &analysis->equaliser);
    if (status == STATUS_OK)
        status = trace_equaliser(&work, 1.0, &analysis->weaker_equaliser);
    if (status == STATUS_OK)
        status = run_frame(&work, result->link, &trace, &analysis->is_lost);
    analysis->pass_count = trace.count;
    analysis->last_prior_variance = trace.last_prior_variance;
    if (status == STATUS_OK) {
        publish(&work);
        status = trace_decoders(&work);
    }
    if (status == STATUS_OK)
        publish(&work);
    link_frames_close(&work.frames);
    free(analysis);
    shared_release(result);
    return status;
}

const Inspector PASSES_INSPECTOR = {.job = inspect_passes};
