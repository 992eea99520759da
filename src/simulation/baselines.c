#include "src/simulation/baselines.h"

#include "models/baselines/trellis.h"
#include "src/settings/code.h"
#include "src/simulation/config.h"
#include "src/simulation/frames.h"
#include "src/util/parallel.h"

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

enum {
    ITERATIONS_A_PASS = 3,
    SEARCH_FRAMES = 3,
    HALVINGS = 6,
    MOST_BACK_OFFS = 40,
    LONGEST_SEARCHED = 16384
};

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

static Status run_frames(const Coded *coded, uint64_t first, uint64_t enough_errors,
                         CodedTotal *total, LayerCounts *counts) {
    const Settings *settings = coded->settings;
    const size_t passes =
        coded->design.baseline->refine != NULL ? settings->iterations / ITERATIONS_A_PASS : 1;
    FrameSource source = {.settings = settings,
                          .config = config_of(coded),
                          .codes = &coded->code,
                          .layers = 1,
                          .options = {(Schedule)settings->schedule,
                                      passes > 1 ? ITERATIONS_A_PASS : settings->iterations,
                                      passes > 1 ? passes : 1, false},
                          .modem_floats = 2 * layout_floats(coded->design.layout),
                          .create_modem = create_modem,
                          .modem_context = &coded->design};
    Status status = frame_source_open(&source, coded->progress->stop);
    if (status == STATUS_OK)
        status = frames_run(&source, first, enough_errors, coded->progress, total, counts);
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

/* Whether no more than `allowed` of so many trial frames are lost. */
static Status passes_trial(const Coded *coded, uint64_t frames, uint64_t allowed, bool *passes) {
    CodedTotal total = {.frames_planned = frames};
    const Status status =
        run_frames(coded, random_stream(STREAM_TRIALS, 0), allowed + 1, &total, &(LayerCounts){0});
    *passes = total.frame_errors <= allowed;
    return status;
}

/* Raises *best, the bits that a real dimension carries, if a design at this order can. */
static Status search_order(Coded *coded, BaselineRequest request, double *best, unsigned *bits) {
    const Channel *channel = request.spec.channel;
    RateRequest shorter = *request.code;
    shorter.block = shorter.block < LONGEST_SEARCHED ? shorter.block : LONGEST_SEARCHED;
    request.code = &shorter;
    Coded tried = {.settings = coded->settings, .progress = coded->progress};
    const double ceiling = fmin(fmin(channel->capacity / channel->dimensions,
                                     ask_rate(request.bits, 1.0 / channel->noise_variance)),
                                HIGHEST_CODE_RATE * request.bits);
    Status status = open_coded(&tried, coded->design.baseline, &request);
    for (size_t i = 0; i <= TURBO_DESIGN_COUNT && status == STATUS_OK; i++) {
        double ends[] = {fmax(*best, 2.0 * LOWEST_CODE_RATE * request.bits), ceiling};
        tried.code.design = i > 0 ? &TURBO_DESIGNS[i - 1] : NULL;
        for (int step = 0; step < HALVINGS && status == STATUS_OK && ends[1] > 1.005 * ends[0];
             step++) {
            const double rate = step == 0 ? 1.005 * ends[0] : (ends[0] + ends[1]) / 2.0;
            bool passes = false;
            tried.code.information = (size_t)(rate * (double)shorter.block);
            status = passes_trial(&tried, SEARCH_FRAMES, SEARCH_FRAMES / 2, &passes);
            ends[!passes] = rate;
            if (passes) {
                *best = rate;
                *bits = request.bits;
                coded->code.design = tried.code.design;
            }
        }
    }
    baseline_design_close(&tried.design);
    return status;
}

/* The rule gives the rate of the first pass. Trials find how much the later ones add. */
static Status search_iterative(Coded *coded, BaselineRequest request) {
    const Baseline *baseline = coded->design.baseline;
    const BaselineRequest first_pass = request;
    const size_t least = coded->code.information;
    const unsigned first = coded->design.bits;
    const unsigned last = request.bits > 0 || first == MOST_ASK_BITS ? first : first + 1;
    double best = (double)least / (double)request.code->block;
    unsigned bits = first;
    Status status = STATUS_OK;
    for (request.bits = first; request.bits <= last && status == STATUS_OK; request.bits++)
        status = search_order(coded, request, &best, &bits);
    request.bits = bits;
    baseline_design_close(&coded->design);
    const Status opened = baseline_design_open(&coded->design, baseline, &request);
    status = status == STATUS_OK ? opened : status;

    const double trials = fmin(fmax(3.0 / request.code->fer, 30.0),
                               fmax(fmin(5e6 / (double)(bits * request.code->block), 600.0), 12.0));
    coded->code.information = (size_t)(best * (double)request.code->block);
    for (int step = 0; status == STATUS_OK && coded->code.information > least; step++) {
        bool passes = false;
        const double information = (double)coded->code.information;
        status =
            passes_trial(coded, (uint64_t)trials, (uint64_t)(request.code->fer * trials), &passes);
        if (passes)
            return status;
        coded->code.information =
            (size_t)(information * exp(-fmax((1.0 + step / 4.0) / sqrt(information), 0.005)));
    }
    baseline_design_close(&coded->design);
    const Status reopened = open_coded(coded, baseline, &first_pass);
    return status == STATUS_OK ? reopened : status;
}

Status simulate_baseline_frames(const Baseline *baseline, BaselineRequest request,
                                const Settings *settings, const Progress *progress,
                                CodedResult *result) {
    Coded coded = {.settings = settings, .progress = progress};
    CodedTotal total = {.frames_planned = settings->frames};
    LayerCounts counts = {0};
    Status status = open_coded(&coded, baseline, &request);
    if (status == STATUS_OK && baseline->refine != NULL && code_is_planned(settings))
        status = search_iterative(&coded, request);
    if (status == STATUS_OK && coded.code.information > 0)
        status = run_frames(&coded, 0, UINT64_MAX, &total, &counts);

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
               ? trellis_run(run->trellis, run->seed, trial, run->stop, batch->rates)
               : trellis_run_once(run->trellis, run->seed, trial, batch->rates, &batch->errors);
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
        fmax(ldexp(1.0, (int)trellis_state_bits(channel->taps, bits) - SMALL_TRELLIS_BITS), 1.0),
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
