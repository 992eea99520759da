#include "src/studies/inspect.h"

#include "models/baselines/baseline.h"
#include "src/simulation/config.h"
#include "src/studies/variation.h"
#include "src/util/memory.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* More samples than this would not move a bar by a pixel. */
enum { MOST_HISTOGRAM_SAMPLES = 4000000 };

static const double HISTOGRAM_REACH = 4.0; /* deviations either side of the mean */

static void finish_inspection(void *object) {
    shared_release(((Inspection *)object)->result);
}

const Inspection *inspection_new(const Result *result, size_t layer) {
    Inspection *inspection = shared_new(sizeof *inspection, finish_inspection);
    *inspection = (Inspection){shared_retain(result), layer};
    return inspection;
}

static void finish_detail(void *object) {
    StageDetail *detail = object;
    free(detail->filter);
    free(detail->response);
}

static double *scaled_copy(const double *values, size_t count, size_t planes, double scale) {
    double *copy = allocate(count, sizeof *copy);
    for (size_t i = 0; i < count; i++)
        copy[i] = scale * (planes == 2 ? hypot(values[i], values[count + i]) : values[i]);
    return copy;
}

typedef struct {
    Job *job;
    const Inspection *inspection;
    Lmmse *lmmse;
    StageStatistics statistics;
    uint64_t wanted; /* samples */
} StageWork;

static void publish_stage(const StageWork *work) {
    const Inspection *inspection = work->inspection;
    const Lmmse *lmmse = work->lmmse;
    const StageStatistics *probe = &work->statistics;
    const double power = inspection->result->link->powers[inspection->layer];
    const double samples = (double)probe->samples;
    const double width = (probe->high - probe->low) / HISTOGRAM_BINS;
    StageDetail *detail = shared_new(sizeof *detail, finish_detail);
    *detail = (StageDetail){
        .filter_length = lmmse->spec.length,
        .response_length = lmmse->response_length,
        .filter = scaled_copy(lmmse->filter, lmmse->spec.length, lmmse->spec.channel->taps->planes,
                              power),
        .filter_start = (ptrdiff_t)(inspection->result->link->leading_zeros + lmmse->spec.delay) -
                        (ptrdiff_t)(lmmse->spec.length / 2),
        .response = scaled_copy(lmmse->response, lmmse->response_length,
                                lmmse->spec.channel->taps->planes, power),
        .cursor = lmmse->cursor,
        .samples = probe->samples,
        .output_low = probe->low,
        .output_high = probe->high,
        .received_power = probe->received_energy / samples,
        .residual_power = probe->residual_energy / samples,
        .error_rate = (double)probe->errors / samples};
    for (size_t bin = 0; bin < HISTOGRAM_BINS; bin++) {
        detail->density[bin] = (double)probe->counts[bin] / (samples * width);
        detail->assumed[bin] = gsl_ran_ugaussian_pdf(((double)bin + 0.5) * width - HISTOGRAM_REACH);
    }
    memcpy(detail->received, probe->received, sizeof detail->received);
    memcpy(detail->residual, probe->residual, sizeof detail->residual);
    job_publish(work->job, detail);
}

static bool add_stage_statistics(void *context, const StageSignals *signals) {
    StageWork *work = context;
    probe_add_statistics(&work->statistics, signals);
    if (job_snapshot_is_due(work->job))
        publish_stage(work);
    job_wait_while_paused(work->job);
    return work->statistics.samples < work->wanted;
}

static Status inspect_stage(Job *job, const void *inspection) {
    const Result *result = ((const Inspection *)inspection)->result;
    const size_t layer = ((const Inspection *)inspection)->layer;
    const double mean = sqrt(result->analysis[layer].sinr);
    StageWork work = {job,
                      inspection,
                      NULL,
                      {.low = mean - HISTOGRAM_REACH, .high = mean + HISTOGRAM_REACH},
                      result->symbols_planned < MOST_HISTOGRAM_SAMPLES ? result->symbols_planned
                                                                       : MOST_HISTOGRAM_SAMPLES};
    Status status = lmmse_create(&result->link->spec, &work.lmmse);
    if (status == STATUS_OK)
        status = lmmse_design(work.lmmse, result->analysis[layer].undecoded_power);
    if (status == STATUS_OK && work.wanted > 0)
        status = probe_stages(result->link, layer, 1, result->settings->seed, add_stage_statistics,
                              &work, job_stop_flag(job));
    if (status == STATUS_OK)
        publish_stage(&work);
    lmmse_destroy(work.lmmse);
    return status;
}

const Inspector STAGE_INSPECTOR = {.job = inspect_stage, .follows_layer = true};

/* ---- The staircase, water-filling and the constellation ---- */

static void finish_staircase(void *object) {
    Staircase *staircase = object;
    free(staircase->edges);
    free(staircase->heights);
}

static Status inspect_staircase(Job *job, const void *inspection) {
    const Result *result = ((const Inspection *)inspection)->result;
    const GainCurve *infinite_length = result->link->shaped->infinite_length;
    Staircase *staircase = shared_new(sizeof *staircase, finish_staircase);
    for (size_t i = 0; i < GAIN_POINTS; i++) {
        const double share = (double)i / (GAIN_POINTS - 1);
        staircase->powers[i] = share * share; /* closer together where the curve is steep */
        staircase->gains[i] = gain_curve_at(infinite_length, staircase->powers[i]);
    }
    staircase->edges = allocate(staircase_size(result->layers), sizeof(double));
    staircase->heights = allocate(staircase_size(result->layers), sizeof(double));
    staircase->count =
        staircase_trace(infinite_length, result->link->powers, result->analysis, result->layers,
                        result->link->channel->dimensions, staircase->edges, staircase->heights);
    job_publish(job, staircase);
    return STATUS_OK;
}

const Inspector STAIRCASE_INSPECTOR = {.job = inspect_staircase};

double band_frequency(const Settings *settings, size_t point) {
    const double share = (double)point / (BAND_POINTS - 1);
    return settings->signal == SIGNAL_COMPLEX ? share - 0.5 : share / 2.0;
}

static Status inspect_waterfilling(Job *job, const void *inspection) {
    const Result *result = ((const Inspection *)inspection)->result;
    const Channel *channel = result->link->channel;
    WaterFilling *water = shared_new(sizeof *water, NULL);
    water->level = channel->water_level;
    water->filter_length = result->link->shaping->length;
    for (size_t i = 0; i < BAND_POINTS; i++) {
        const double frequency = band_frequency(result->settings, i);
        water->noise_floor[i] =
            channel->noise_variance / (taps_power_gain(channel->taps, frequency) + 1e-30);
        water->sent[i] = taps_power_gain(result->link->shaping, frequency);
    }
    job_publish(job, water);
    return STATUS_OK;
}

const Inspector WATERFILLING_INSPECTOR = {.job = inspect_waterfilling};

static Status inspect_constellation(Job *job, const void *inspection) {
    const Result *result = ((const Inspection *)inspection)->result;
    Constellation *constellation = shared_new(sizeof *constellation, NULL);
    const Status status = constellation_find(result->link->powers, result->layers, constellation);
    if (status == STATUS_OK)
        job_publish(job, constellation);
    else
        shared_release(constellation);
    return status;
}

const Inspector CONSTELLATION_INSPECTOR = {.job = inspect_constellation};

/* ---- Eye diagrams ---- */

enum { EYE_SYMBOLS = 8192 };

/* The eye as received is that of the physical channel, before any whitening. */
typedef struct {
    EyeDiagrams *eyes;
    const Taps *taps;      /* with the shaping filter, if the signal has one */
    double noise_variance; /* with the crosstalk */
    const Taps *whitener;  /* null in white noise */
    Status status;
} EyeRun;

static void set_reaches(const EyeRun *run, double peak) {
    EyeDiagrams *eyes = run->eyes;
    double sum = 0.0;
    for (size_t i = 0; i < 2 * run->taps->length; i++)
        sum += fabs(run->taps->values[i]);
    eyes->before.reach = fmin(1.4 * peak * sum, 3.2) + 2.5 * sqrt(run->noise_variance);
    eyes->after.reach = 1.4 * peak + 2.5 / sqrt(fmax(eyes->sinr, 1e-12));
}

static Status add_received(const EyeRun *run, const ChannelState *state) {
    float *physical = run->whitener != NULL ? probe_undo_whitening(state, run->whitener) : NULL;
    if (run->whitener != NULL && physical == NULL)
        return STATUS_NO_MEMORY;
    eye_add(&run->eyes->before, physical != NULL ? physical : state->received,
            state->layout.block_length, 1.0F);
    free(physical);
    return STATUS_OK;
}

static void find_received_opening(const EyeRun *run) {
    EyeDiagrams *eyes = run->eyes;
    const size_t count = 2 * run->taps->length;
    double main_power = 0.0;
    for (size_t i = 0; i < count; i++)
        main_power = fmax(main_power, run->taps->values[i] * run->taps->values[i]);
    eyes->ser_before = ask_error_rate(
        eyes->bits, main_power / (fmax(1.0 - main_power, 0.0) + run->noise_variance));
    eyes->is_open_before =
        eye_is_open(&eyes->before, run->taps->values, count, eyes->bits, ask_unit(eyes->bits));
}

static Status measure_baseline_eyes(const Result *result, const EyeRun *run) {
    EyeDiagrams *eyes = run->eyes;
    const Settings *settings = result->settings;
    const Baseline *const baselines[] = {&ZERO_FORCING, &LINEAR_MMSE, &DECISION_FEEDBACK};
    BaselineDesign design;
    eyes->bits = order_bits_of(settings, 1);
    Status status = baseline_design_open(
        &design, baselines[settings->equaliser],
        &(BaselineRequest){result->link->unshaped_spec, eyes->bits, NULL, NULL});
    Modem *modem = status == STATUS_OK ? baseline_create(&design) : NULL;
    status = status == STATUS_OK && modem == NULL ? STATUS_NO_MEMORY : status;
    eyes->sinr = design.sinr;
    set_reaches(run, ask_unit(eyes->bits) * (double)((1U << eyes->bits) - 1));
    const size_t length = design.layout.block_length;
    for (size_t index = 0; status == STATUS_OK && index * length < EYE_SYMBOLS; index++) {
        modem_draw(modem, settings->seed, random_stream(STREAM_RATES, index));
        const BaselineScore score = baseline_measure(modem);
        eyes->ser += ((double)score.errors / (double)score.slots - eyes->ser) / (double)(index + 1);
        status = add_received(run, &modem->channel_state);
        eye_add(&eyes->after, ((const BaselineWorkspace *)modem)->decided_from, length, 1.0F);
    }
    find_received_opening(run);
    modem_destroy(modem);
    baseline_design_close(&design);
    return status;
}

static bool add_stage_to_eyes(void *context, const StageSignals *signals) {
    EyeRun *run = context;
    EyeDiagrams *eyes = run->eyes;
    const Modem *modem = signals->modem;
    const uint32_t *bits = modem_bits(modem, signals->layer);
    const size_t length = modem->length / 2;
    size_t errors = 0;
    for (size_t i = 0; i < modem->length; i++)
        errors += (signals->llrs.values[i] > 0.0F) != (bits[i / 32] >> i % 32 & 1U);
    eyes->ser +=
        ((double)errors / (double)modem->length - eyes->ser) / (double)(signals->index + 1);
    run->status = add_received(run, &modem->channel_state);
    eye_add(&eyes->after, signals->llrs.values, length,
            (float)(1.0 / sqrt(fmax(eyes->sinr, 1e-12))));
    return run->status == STATUS_OK && (signals->index + 1) * length < EYE_SYMBOLS;
}

static Status measure_stage_eyes(const Inspection *inspection, const StopFlag *stop, EyeRun run) {
    const Link *link = inspection->result->link;
    EyeDiagrams *eyes = run.eyes;
    Taps *shaped = NULL;
    if (link->shaping != NULL) {
        double energy = 1.0;
        const Status status = taps_convolve(run.taps, link->shaping, &shaped, &energy);
        if (status != STATUS_OK)
            return status;
        run.taps = shaped;
        run.noise_variance /= energy;
    }
    eyes->bits = 1;
    eyes->sinr = inspection->result->analysis[inspection->layer].sinr;
    set_reaches(&run, 1.0);
    eyes->before.reach =
        link->layers > 1 ? 3.2 * sqrt(1.0 + run.noise_variance) : eyes->before.reach;
    const Status status =
        probe_stages(link, inspection->layer, 1, inspection->result->settings->seed,
                     add_stage_to_eyes, &run, stop);
    if (link->layers == 1)
        find_received_opening(&run);
    taps_destroy(shaped);
    return status == STATUS_OK ? run.status : status;
}

static Status inspect_eyes(Job *job, const void *input) {
    const Inspection *inspection = input;
    EyeDiagrams *eyes = shared_new(sizeof *eyes, NULL);
    const Channel *channel = inspection->result->link->channel;
    const Channel *physical = channel_physical(channel);
    const EyeRun run = {eyes, physical->taps,
                        physical->noise_variance + noise_crosstalk_power(physical->noise),
                        channel->whitener.filter, STATUS_OK};
    const Status status = inspection->result->settings->equaliser == EQUALISER_STAGE
                              ? measure_stage_eyes(inspection, job_stop_flag(job), run)
                              : measure_baseline_eyes(inspection->result, &run);
    if (status == STATUS_OK)
        job_publish(job, eyes);
    else
        shared_release(eyes);
    return status;
}

const Inspector EYES_INSPECTOR = {.job = inspect_eyes, .follows_layer = true};

/* ---- Estimates of a fading channel ---- */

/* The errors need few symbols, and the comparison no more than the usual number. */
enum { ERROR_WORK = 2000000, MOST_TRAINING_SYMBOLS = 1000000 };

typedef struct {
    Job *job;
    size_t layers;
    TrainingComparison comparison;
} TrainingWork;

static void finish_comparison(void *object) {
    TrainingComparison *comparison = object;
    for (size_t i = 0; i < TRAINING_COUNT; i++) {
        free(comparison->traces[i]);
        free(comparison->errors[i]);
    }
}

/* Point i is that of training i. */
static const void *training_snapshot(const Variation *variation) {
    const TrainingWork *work = variation->context;
    TrainingComparison *copy = shared_new(sizeof *copy, finish_comparison);
    *copy = work->comparison;
    for (size_t i = 0; i < TRAINING_GENIE; i++) {
        copy->traces[i] = duplicate(copy->traces[i], work->layers + 1, sizeof(FadingTrace));
        copy->errors[i] = duplicate(copy->errors[i], work->layers, sizeof(double));
    }
    for (size_t i = 0; i < TRAINING_COUNT; i++)
        copy->totals[i] = variation->points[i].needs_simulation
                              ? (Estimate){(double)NAN, (double)NAN}
                              : variation->points[i].result->simulated;
    return copy;
}

/* Averages the estimation error of one kind of training over a number of transmissions. */
typedef struct {
    double *errors;
    FadingTrace *traces;
    TraceWindow window;
    size_t transmissions;
} ErrorMeter;

static bool measure_estimate(void *context, const StageSignals *signals) {
    const ErrorMeter *meter = context;
    meter->errors[signals->layer] += probe_estimate_error(signals) / (double)meter->transmissions;
    if (signals->index == 0)
        probe_fading_traces(signals, meter->window, meter->traces,
                            meter->traces + signals->layer + 1);
    return signals->index + 1 < meter->transmissions;
}

static Status measure_errors(TrainingWork *work, const Result *result) {
    const Training training = (Training)result->settings->training;
    ErrorMeter meter = {allocate(work->layers, sizeof(double)),
                        allocate(work->layers + 1, sizeof(FadingTrace)), work->comparison.window,
                        ERROR_WORK / (work->layers * link_layout(result->link, 0).block_length) +
                            1};
    work->comparison.errors[training] = meter.errors;
    work->comparison.traces[training] = meter.traces;
    return probe_stages(result->link, 0, work->layers, result->settings->seed, measure_estimate,
                        &meter, job_stop_flag(work->job));
}

static const Settings *settings_with_training(const Settings *given, Training training) {
    Settings *settings = settings_copy(given);
    settings->training = training;
    settings->symbols =
        settings->symbols < MOST_TRAINING_SYMBOLS ? settings->symbols : MOST_TRAINING_SYMBOLS;
    return settings;
}

static Status inspect_training(Job *job, const void *inspection) {
    const Result *result = ((const Inspection *)inspection)->result;
    const Settings *settings = result->settings;
    TrainingWork work = {
        job, settings->layers, {.window = probe_trace_window(result->link->channel)}};
    Variation variation = {.job = job,
                           .context = &work,
                           .snapshot = training_snapshot,
                           .simulate = variation_simulate_rates};
    Status status = STATUS_OK;
    for (Training training = 0; training < TRAINING_COUNT && status == STATUS_OK; training++) {
        const Point *point =
            variation_add(&variation, settings_with_training(settings, training), true);
        status = variation_analyse(&variation);
        if (status == STATUS_OK && training != TRAINING_GENIE)
            status = measure_errors(&work, point->result);
    }
    if (status == STATUS_OK) {
        variation_publish(&variation);
        status = variation_run(&variation);
    }
    status = variation_finish(&variation, status);
    finish_comparison(&work.comparison);
    return status;
}

const Inspector TRAINING_INSPECTOR = {.job = inspect_training};
