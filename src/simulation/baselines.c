#include "src/simulation/baselines.h"

#include "models/baselines/trellis.h"
#include "models/mlc/soft_plan.h"
#include "src/settings/code.h"
#include "src/simulation/config.h"
#include "src/simulation/frames.h"

#include <math.h>

/* Real dimensions for each thread between two reports. */
enum { ROUND_WORK = 500000, FEWEST_TRANSMISSIONS = 8 };

typedef struct {
    const BaselineDesign *design;
    uint64_t seed;
    Tally rates;
    uint64_t slots, errors;
} Uncoded;

static void *create_workspace(void *context) {
    return baseline_create(((const Uncoded *)context)->design);
}

static void destroy_workspace(void *modem) {
    modem_destroy(modem);
}

static Status run_uncoded(void *context, void *modem, uint64_t trial, void *score) {
    modem_draw(modem, ((const Uncoded *)context)->seed, random_stream(STREAM_RATES, trial));
    *(BaselineScore *)score = baseline_measure(modem);
    return STATUS_OK;
}

static bool tally_uncoded(void *context, const void *outcomes, size_t count) {
    Uncoded *run = context;
    const BaselineScore *scores = outcomes;
    for (size_t i = 0; i < count; i++) {
        tally_add(&run->rates, scores[i].rate);
        run->slots += scores[i].slots;
        run->errors += scores[i].errors;
    }
    return true;
}

/* A multicarrier signal has one sample in each pair of floats, whether it is real or complex. */
static Status measure_peaks(const BaselineDesign *design, uint64_t seed, double *ratio) {
    const double dimensions = design->spec.channel->dimensions;
    const bool is_paired = dimensions > 1.0 || design->carriers > 0;
    Modem *modem = baseline_create(design);
    const Status status =
        modem != NULL
            ? peak_to_average(modem,
                              (size_t)(design->dimensions * (is_paired ? 2.0 / dimensions : 1.0)),
                              is_paired, NULL, seed, ratio)
            : STATUS_NO_MEMORY;
    modem_destroy(modem);
    return status;
}

Status simulate_baseline(const BaselineDesign *design, const Settings *settings,
                         const Progress *progress, BaselineMeasurement *measurement) {
    *measurement = (BaselineMeasurement){{(double)NAN, (double)NAN}, (double)NAN, (double)NAN};
    if (settings->symbols == 0)
        return STATUS_OK;
    const double uses = design->dimensions / design->spec.channel->dimensions;
    Uncoded run = {.design = design, .seed = settings->seed};
    const Status status = monte_carlo_run(
        &(MonteCarlo){
            .trials = (uint64_t)fmax(ceil((double)settings->symbols / uses), FEWEST_TRANSMISSIONS),
            .threads = parallel_threads(settings->threads),
            .round = ROUND_WORK / layout_floats(design->layout) + 1,
            .outcome_size = sizeof(BaselineScore),
            .create = create_workspace,
            .destroy = destroy_workspace,
            .run = run_uncoded,
            .tally = tally_uncoded,
            .context = &run},
        progress);
    measurement->rate = tally_estimate(&run.rates, tally_interval_factor(run.rates.blocks));
    measurement->ser = (double)run.errors / (double)run.slots;
    return status == STATUS_OK
               ? measure_peaks(design, settings->seed, &measurement->peak_to_average)
               : status;
}

/* A baseline with its code. */
typedef struct {
    const Settings *settings;
    const Progress *progress;
    BaselineDesign design;
    LayerCode code;
} Coded;

static Modem *create_modem(const void *design, size_t block) {
    (void)block;
    return baseline_create(design);
}

static CodeConfig config_of(const Coded *coded) {
    CodeConfig config = code_config_of(coded->settings, 1);
    config.request.block = baseline_bits(&coded->design);
    return config;
}

static FrameSource source_of(const Coded *coded) {
    const Settings *settings = coded->settings;
    return (FrameSource){
        .settings = settings,
        .config = config_of(coded),
        .codes = &coded->code,
        .layers = 1,
        .options = {(Schedule)settings->schedule, settings->iterations,
                    coded->design.baseline->has_soft_feedback ? settings->passes : 1, false},
        .modem_floats = 2 * layout_floats(coded->design.layout),
        .create_modem = create_modem,
        .modem_context = &coded->design};
}

static Status run_frames(const Coded *coded, CodedTotal *total, LayerCounts *counts) {
    FrameSource source = source_of(coded);
    Status status = frame_source_open(&source, coded->progress->stop);
    if (status == STATUS_OK)
        status = frames_run(&source, 0, UINT64_MAX, coded->progress, total, counts);
    frame_source_close(&source);
    return status;
}

static Status open_coded(Coded *coded, const Baseline *baseline, const BaselineRequest *request) {
    const Status status = baseline_design_open(&coded->design, baseline, request);
    const CodeConfig config = config_of(coded);
    coded->code = status == STATUS_OK && config.request.block > 0
                      ? layer_code_choose(&config, coded->design.bit_channel)
                      : (LayerCode){0};
    return status;
}

/* Fits a code to the order of the first pass and to each higher one, for as long as that gains. The
 * code for the first pass stays if the fitted one carries no more. */
static Status fit_soft_feedback(Coded *coded, BaselineRequest request) {
    Coded best = {.settings = coded->settings, .progress = coded->progress};
    const bool has_fixed_order = request.bits > 0 || !isnan(request.code->code_rate);
    const unsigned last = has_fixed_order ? coded->design.bits : MOST_ASK_BITS;
    unsigned best_bits = coded->design.bits;
    Status status = STATUS_OK;
    for (unsigned bits = best_bits; bits <= last && bits <= best_bits + 1 && status == STATUS_OK;
         bits++) {
        CodeConfig config = code_config_of(coded->settings, 1);
        LayerCode code = {0};
        config.request.block *= bits;
        status = soft_plan_codes(
            &(SoftRequest){&request.spec, 1, NULL, bits, &config, request.stop}, &code);
        best_bits = code.information > best.code.information ? bits : best_bits;
        best.code = code.information > best.code.information ? code : best.code;
    }
    request.bits = best_bits;
    if (status == STATUS_OK)
        status = baseline_design_open(&best.design, coded->design.baseline, &request);
    if (status == STATUS_OK && code_is_designed_for_fer(coded->settings))
        status = frames_calibrate(source_of(&best), &best.code, coded->progress);
    const bool is_better = status == STATUS_OK && best.code.information >= coded->code.information;
    baseline_design_close(is_better ? &coded->design : &best.design);
    *coded = is_better ? best : *coded;
    return status;
}

Status simulate_baseline_frames(const Baseline *baseline, BaselineRequest request,
                                const Settings *settings, const Progress *progress,
                                CodedResult *result) {
    Coded coded = {.settings = settings, .progress = progress};
    CodedTotal total = {.frames_planned = settings->frames};
    LayerCounts counts = {0};
    Status status = open_coded(&coded, baseline, &request);
    if (status == STATUS_OK && baseline->has_soft_feedback)
        status = fit_soft_feedback(&coded, request);
    if (status == STATUS_OK && coded.code.information > 0)
        status = run_frames(&coded, &total, &counts);

    const double uses = coded.design.dimensions / request.spec.channel->dimensions;
    const double frames = total.frames > 0 ? (double)total.frames : (double)NAN;
    const double rate = (double)coded.code.information / uses;
    const double fer = total.frames > 0 ? (double)total.frame_errors / frames : 0.0;
    *result = (CodedResult){coded.design.bits,
                            rate,
                            rate * (1.0 - fer),
                            fer,
                            (double)total.passes / frames,
                            counts.sinr / frames,
                            (double)counts.iterations * (double)counts.edges / (frames * uses)};
    baseline_design_close(&coded.design);
    return status;
}

/* A pass both ways costs far more than the forward one, so a large trellis gets this share of the
 * symbols for it. Its workspace can be 70 MB, so few run at once. */
enum { SMALL_TRELLIS_BITS = 4, LEAST_SHARE = 16, MOST_PASSES_AT_ONCE = 4 };

typedef struct {
    double rates[TRELLIS_LANES];
    uint64_t errors;
} Batch;

typedef struct {
    const Trellis *trellis;
    bool is_joint;
    uint64_t seed;
    double dimensions;
    const StopFlag *stop;
    Tally rates;
    uint64_t errors;
} Batches;

static Status run_batch(void *context, void *workspace, uint64_t trial, void *outcome) {
    (void)workspace;
    const Batches *run = context;
    Batch *batch = outcome;
    batch->errors = 0;
    return run->is_joint
               ? trellis_joint_rates(run->trellis, run->seed, trial, run->stop, batch->rates)
               : trellis_symbolwise_rates(run->trellis, run->seed, trial, batch->rates,
                                          &batch->errors);
}

static bool tally_batches(void *context, const void *outcomes, size_t count) {
    Batches *run = context;
    for (const Batch *batch = outcomes; count-- > 0; batch++) {
        for (size_t lane = 0; lane < TRELLIS_LANES; lane++)
            tally_add(&run->rates, run->dimensions * batch->rates[lane]);
        run->errors += batch->errors;
    }
    return true;
}

static Status run_batches(Batches run, uint64_t symbols, size_t threads, const Progress *progress,
                          Estimate *rate, double *ser) {
    const uint64_t length = run.is_joint ? TRELLIS_BLOCK_LENGTH : TRELLIS_PASS_SYMBOLS;
    const Status status = monte_carlo_run(
        &(MonteCarlo){.trials = (symbols + length * TRELLIS_LANES - 1) / (length * TRELLIS_LANES),
                      .threads = run.is_joint || threads < MOST_PASSES_AT_ONCE
                                     ? threads
                                     : MOST_PASSES_AT_ONCE,
                      .round = run.is_joint ? 2 : 12,
                      .outcome_size = sizeof(Batch),
                      .run = run_batch,
                      .tally = tally_batches,
                      .context = &run},
        progress);
    *rate = tally_estimate(&run.rates, tally_interval_factor(run.rates.blocks));
    *ser = run.rates.blocks > 0 ? (double)run.errors / (double)(run.rates.blocks * length)
                                : (double)NAN;
    return status;
}

Status simulate_trellis(const Channel *channel, unsigned bits, const Settings *settings,
                        const Progress *progress, TrellisMeasurement *measurement) {
    const uint64_t share = (uint64_t)fmin(
        fmax(ldexp(1.0, (int)trellis_state_bits(channel, bits) - SMALL_TRELLIS_BITS), 1.0),
        LEAST_SHARE);
    const size_t threads = parallel_threads(settings->threads);
    Trellis *trellis = NULL;
    Status status = trellis_create(channel, bits, &trellis);
    Batches run = {trellis, true, settings->seed, channel->dimensions, progress->stop, {0}, 0};
    *measurement =
        (TrellisMeasurement){{(double)NAN, (double)NAN}, {(double)NAN, (double)NAN}, (double)NAN};
    if (status == STATUS_OK)
        status = run_batches(run, settings->symbols, threads, progress, &measurement->joint,
                             &measurement->ser);
    run.is_joint = false;
    if (status == STATUS_OK)
        status = run_batches(run, (settings->symbols + share - 1) / share, threads, progress,
                             &measurement->one_pass, &measurement->ser);
    trellis_destroy(trellis);
    return status;
}
