#include "src/simulation/simulate.h"

#include "models/mlc/transmission.h"
#include "src/settings/code.h"
#include "src/simulation/config.h"
#include "src/util/memory.h"

#include <math.h>
#include <stdlib.h>

/* Layers times symbols for each thread between two reports: about 50 ms. */
enum { ROUND_WORK = 25000000 };

/* Under fading, the trial transmissions from which the code rates are chosen. */
enum { FEWEST_TRIALS = 48, MOST_TRIALS = 1000, TRIAL_FLOATS = 8000000 };

/* Transmissions whose layers' rates are measured. An outcome is that of transmission_measure. */
typedef struct {
    Result *result;
    size_t bits;   /* as for transmission_create */
    size_t floats; /* to measure */
    StreamKind stream;
    const StopFlag *stop;
    void *design;

    Tally *tallies;      /* for the rates: one a layer, and then the total's */
    double *trial_rates; /* for the trials: `trials` for each layer */
    size_t trials, done;
} Measurement;

static void *create_transmission(void *context) {
    const Measurement *measurement = context;
    return transmission_create(measurement->result->link, measurement->design, measurement->bits);
}

static void destroy_transmission(void *transmission) {
    modem_destroy(transmission);
}

static Status measure_one(void *context, void *transmission, uint64_t trial, void *information) {
    const Measurement *measurement = context;
    modem_draw(transmission, measurement->result->settings->seed,
               random_stream(measurement->stream, trial));
    return transmission_measure(transmission, measurement->floats, measurement->stop, information);
}

static Status measure(Measurement *measurement, uint64_t transmissions,
                      bool (*tally)(void *, const void *, size_t), const Progress *progress) {
    const Result *result = measurement->result;
    const MonteCarlo simulation = {
        .trials = transmissions,
        .threads = parallel_threads(result->settings->threads),
        .round = ROUND_WORK / ((result->layers + 1) * measurement->floats) + 1,
        .outcome_size = 2 * result->layers * sizeof(double),
        .create = create_transmission,
        .destroy = destroy_transmission,
        .run = measure_one,
        .tally = tally,
        .context = measurement};
    measurement->stop = progress->stop;
    Status status =
        transmission_design(result->link, measurement->bits, progress->stop, &measurement->design);
    if (status == STATUS_OK)
        status = monte_carlo_run(&simulation, progress);
    free(measurement->design);
    return status;
}

static size_t counted_symbols(const Link *link) {
    const BlockLayout layout = link_layout(link, 0);
    return layout.block_length - 2 * layout.guard;
}

/* A transmission's two parts are two blocks of a real signal, or one of a complex signal. */
static bool tally_rates(void *context, const void *information, size_t transmissions) {
    Result *result = ((Measurement *)context)->result;
    Tally *tallies = ((Measurement *)context)->tallies;
    const size_t layers = result->layers;
    const size_t counted = counted_symbols(result->link);
    const size_t parts = (size_t)result->link->channel->dimensions;
    for (size_t part = 0; part < 2 * transmissions; part += parts) {
        const double *sums = (const double *)information + part / 2 * 2 * layers + part % 2;
        double total = 0.0;
        for (size_t m = 0; m < layers; m++) {
            const double rate =
                (sums[2 * m] + (parts == 2 ? sums[2 * m + 1] : 0.0)) / (double)counted;
            tally_add(&tallies[m], rate);
            total += rate;
        }
        tally_add(&tallies[layers], total);
    }
    const double factor = tally_interval_factor(tallies[layers].blocks);
    for (size_t m = 0; m < layers; m++)
        result->estimates[m] = tally_estimate(&tallies[m], factor);
    result->simulated = tally_estimate(&tallies[layers], factor);
    result->symbols = tallies[layers].blocks * counted;
    return true;
}

Status simulate_rates(Result *result, const Progress *progress) {
    if (result->symbols_planned == 0)
        return STATUS_OK;
    const Link *link = result->link;
    Measurement measurement = {.result = result,
                               .floats = layout_floats(link_layout(link, 0)),
                               .stream = STREAM_RATES,
                               .tallies = allocate(result->layers + 1, sizeof(Tally))};
    const Status status = measure(&measurement,
                                  result->symbols_planned * (uint64_t)link->channel->dimensions /
                                      (2 * counted_symbols(link)),
                                  tally_rates, progress);
    free(measurement.tallies);
    return status;
}

static bool keep_trials(void *context, const void *information, size_t count) {
    Measurement *measurement = context;
    const double *sums = information;
    for (size_t i = 0; i < count; i++, measurement->done++)
        for (size_t m = 0; m < measurement->result->layers; m++, sums += 2)
            measurement->trial_rates[m * measurement->trials + measurement->done] =
                sums[0] + sums[1];
    return true;
}

/* A link without exact rates has each layer's bit channel measured, on transmissions that are as
 * long as a codeword. */
static Status choose_codes_by_trial(Result *result, const StopFlag *stop) {
    const Link *link = result->link;
    const BlockLayout layout = link_layout(link, result->coded.block);
    const size_t trials = (size_t)fmin(
        fmax(TRIAL_FLOATS / (double)layout_floats(layout), FEWEST_TRIALS), MOST_TRIALS);
    Measurement measurement = {.result = result,
                               .bits = result->coded.block,
                               .stream = STREAM_TRIALS,
                               .trial_rates = allocate(link->layers * trials, sizeof(double)),
                               .trials = trials};
    size_t bits = 0;
    for (; bits < result->coded.block || measurement.floats % 32 != 0; measurement.floats++)
        bits += link_carries_data(link, layout, measurement.floats / 2);
    const Status status = measure(&measurement, trials, keep_trials, &(Progress){.stop = stop});

    const CodeConfig config = code_config_of(result->settings, link->layers);
    for (size_t m = 0; m < link->layers && status == STATUS_OK; m++) {
        double *rates = measurement.trial_rates + m * trials;
        for (size_t i = 0; i < trials; i++)
            rates[i] /= (double)bits;
        result->codes[m] =
            layer_code_choose(&config, bit_channel_of_trials(rates, trials, result->settings->fer));
    }
    if (status == STATUS_OK)
        result_set_codes(result, result->codes);
    free(measurement.trial_rates);
    return status;
}

static Modem *create_modem(const void *context, size_t block) {
    const LinkFrames *frames = context;
    return transmission_create(frames->link, frames->design, block);
}

static void describe_frames(LinkFrames *frames, const Result *result) {
    const Settings *settings = result->settings;
    const size_t block = result->coded.block;
    uint32_t *positions = allocate(block, sizeof *positions);
    link_data_positions(result->link, block, positions);
    *frames = (LinkFrames){{.settings = settings,
                            .config = code_config_of(settings, result->layers),
                            .codes = result->codes,
                            .layers = result->layers,
                            .positions = positions[block - 1] == block - 1 ? NULL : positions,
                            .options = {(Schedule)settings->schedule, settings->iterations,
                                        code_has_soft_feedback(settings) ? settings->passes : 1,
                                        settings->feedback == FEEDBACK_GENIE},
                            .modem_floats = layout_floats(link_layout(result->link, block)),
                            .create_modem = create_modem,
                            .modem_context = frames},
                           result->link,
                           NULL,
                           positions};
}

static Status calibrate(Result *result, const StopFlag *stop) {
    LinkFrames frames;
    describe_frames(&frames, result);
    const Status status = frames_calibrate(frames.source, result->codes, &(Progress){.stop = stop});
    link_frames_close(&frames);
    result_set_codes(result, result->codes);
    return status;
}

/* Where the model is far off, the fitted codes may end below those of one pass. Those rely on no
 * model of the passes, and get their trial then. */
static Status try_one_pass_codes(Result *result, const StopFlag *stop) {
    Settings *settings = result_fixed_powers(result);
    Result *once = NULL;
    settings->feedback = FEEDBACK_DECISIONS;
    Status status = result_analyse(settings, stop, &once);
    if (status == STATUS_OK && once->coded.information > result->coded.information) {
        Result *second = result_copy(result);
        for (size_t m = 0; m < result->layers; m++) {
            once->codes[m].achievable = result->codes[m].achievable;
            once->codes[m].ideal_share = result->codes[m].ideal_share;
            once->codes[m].limits = result->codes[m].limits;
        }
        result_set_codes(second, once->codes);
        status = calibrate(second, stop);
        if (status == STATUS_OK && second->coded.information > result->coded.information)
            result_set_codes(result, second->codes);
        shared_release(second);
    }
    shared_release(once);
    shared_release(settings);
    return status;
}

static Status fit_and_calibrate(Result *result, const StopFlag *stop) {
    Status status = result_fit_codes(result, stop);
    if (status != STATUS_OK || !code_is_designed_for_fer(result->settings))
        return status;
    status = calibrate(result, stop);
    return status == STATUS_OK ? try_one_pass_codes(result, stop) : status;
}

Status simulate_code_rates(Result *result, const StopFlag *stop) {
    if (result->coded.block == 0 || result->coded.has_rates)
        return STATUS_OK;
    return code_has_soft_feedback(result->settings) ? fit_and_calibrate(result, stop)
                                                    : choose_codes_by_trial(result, stop);
}

Status link_frames_open(LinkFrames *frames, Result *result, const StopFlag *stop) {
    describe_frames(frames, result);
    Status status = simulate_code_rates(result, stop);
    if (status == STATUS_OK)
        status = frame_source_open(&frames->source, stop);
    return status == STATUS_OK
               ? transmission_design(result->link, result->coded.block, stop, &frames->design)
               : status;
}

void link_frames_close(LinkFrames *frames) {
    frame_source_close(&frames->source);
    free(frames->design);
    free(frames->positions);
}

Status simulate_frames(Result *result, uint64_t enough_errors, const Progress *progress) {
    Status status = simulate_code_rates(result, progress->stop);
    if (status != STATUS_OK || result->coded.frames_planned == 0)
        return status;
    LinkFrames frames;
    status = link_frames_open(&frames, result, progress->stop);
    if (status == STATUS_OK)
        status =
            frames_run(&frames.source, 0, enough_errors, progress, &result->coded, result->counts);
    link_frames_close(&frames);
    return status;
}

Status simulate(Result *result, const Progress *progress) {
    /* The rates go first unless they would keep the first frame waiting. */
    const bool rates_first = result->symbols_planned * result->layers <= 3 * ROUND_WORK;
    Status status = rates_first ? simulate_rates(result, progress) : STATUS_OK;
    if (status == STATUS_OK)
        status = simulate_frames(result, UINT64_MAX, progress);
    return status == STATUS_OK && !rates_first ? simulate_rates(result, progress) : status;
}
