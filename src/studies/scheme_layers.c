/* Runs and costs the layers for `compare`, in one pass or with soft feedback. */
#include "models/mlc/constellation.h"
#include "models/mlc/transmission.h"
#include "src/settings/code.h"
#include "src/simulation/simulate.h"
#include "src/studies/schemes.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>

static FilterTrial trial_of_layers(const Result *result) {
    const Channel *shaped = result->link->shaped;
    const double layers = (double)result->layers;
    const double length = (double)result->settings->filter_length;
    const SignificantTaps taps =
        significant_taps(shaped->taps->values, shaped->taps->length, shaped->noise_variance);
    return (FilterTrial){result->exact,
                         canceller_operations(shaped, layers, length, layers - 1.0, taps), length,
                         taps};
}

typedef struct {
    const Settings *settings;
    const StopFlag *stop;
} Layers;

static Status try_layers(const void *context, size_t length, FilterTrial *trial) {
    const Layers *layers = context;
    Settings *settings = settings_copy(layers->settings);
    Result *result = NULL;
    settings->filter_length = length;
    settings->code = CODE_IDEAL;
    const Status status = result_analyse(settings, layers->stop, &result);
    if (status == STATUS_OK)
        *trial = trial_of_layers(result);
    shared_release(result);
    shared_release(settings);
    return status;
}

static Status measure_peaks(const Result *result, Outcome *outcome) {
    const Link *link = result->link;
    double ratio = (double)NAN;
    Modem *modem = transmission_create(link, NULL, 0);
    const Status status =
        modem != NULL ? peak_to_average(modem, modem->length, link->channel->dimensions > 1.0,
                                        link->shaping, result->settings->seed, &ratio)
                      : STATUS_NO_MEMORY;
    modem_destroy(modem);
    outcome->papr_db = to_db(ratio);
    return status;
}

/* With soft feedback the rate is that of the codes, and every pass is paid for. */
static void add_soft_feedback(const Result *result, Outcome *outcome) {
    const Channel *shaped = result->link->shaped;
    const double layers = (double)result->layers;
    const double passes = outcome->passes = coded_total(result).passes;
    outcome->rate = (Estimate){coded_total(result).rate, (double)NAN};
    outcome->exact = (double)NAN;
    outcome->log2_operations =
        log2(passes * soft_pass_operations(shaped, (double)result->settings->filter_length,
                                           outcome->taps, layers, MOST_JOINT_LAYERS));
    outcome->short_operations =
        passes *
        soft_pass_operations(shaped, outcome->length, outcome->taps, layers, MOST_JOINT_LAYERS);
    outcome->note =
        label("%s, %s passes", counted(result->layers, "layer").text, number_fixed(passes, 0).text);
}

Status scheme_run_link(const char *name, const Settings *settings, const SnrPoint *point,
                       Outcome *outcome) {
    const StopFlag *stop = point->progress->stop;
    Result *result = NULL;
    Status status = result_analyse(settings, stop, &result);
    if (status == STATUS_OK)
        status = simulate(result, point->progress);
    if (status == STATUS_OK && !point->is_brief)
        status = scheme_shorten_filter(try_layers, &(Layers){settings, stop},
                                       settings->filter_length, name, outcome);
    if (status == STATUS_OK && !point->is_brief && settings->symbols > 0)
        status = measure_peaks(result, outcome);
    if (status == STATUS_OK) {
        double updates = 0.0;
        for (size_t m = 0; m < result->layers; m++)
            updates += (double)result->counts[m].iterations * (double)result->counts[m].edges;
        outcome->rate = (Estimate){result_total(result), result->simulated.ci95};
        outcome->exact = result->exact;
        outcome->log2_operations = log2(trial_of_layers(result).operations);
        outcome->throughput = coded_total(result).throughput;
        outcome->fer = coded_total(result).fer;
        outcome->decoder_operations =
            result->coded.frames > 0
                ? decoder_operations(updates * point->channel->dimensions /
                                     (double)(result->coded.frames * result->coded.block))
                : (double)NAN;
        outcome->layers = (double)result->layers;
        outcome->transmitter_knows = result->link->shaping != NULL ? "channel" : "SNR";
        if (code_has_soft_feedback(settings))
            add_soft_feedback(result, outcome);
    }
    shared_release(result);
    return status;
}

static Status run_layers(const Scheme *scheme, const SnrPoint *point, Outcome *outcome) {
    const Settings *settings =
        snr_point_settings(point, scheme->allocation, point->settings->layers);
    const Status status = scheme_run_link(scheme->name, settings, point, outcome);
    shared_release(settings);
    return status;
}

/* Soft feedback does best with about one layer more than the capacity has bits. That number and its
 * neighbours are tried by the model alone. */
static Status run_soft_layers(const Scheme *scheme, const SnrPoint *point, Outcome *outcome) {
    Settings *soft = snr_point_settings(point, ALLOCATION_OPTIMAL, 1);
    soft->feedback = FEEDBACK_SOFT;
    const uint64_t most = code_most_layers(soft);
    shared_release(soft);
    const uint64_t first = (uint64_t)fmax(round(point->limit / point->channel->dimensions), 1.0);
    const Settings *best = NULL;
    double highest = -1.0;
    Status status = STATUS_OK;
    for (uint64_t layers = first; layers <= first + 2 && layers <= most && status == STATUS_OK;
         layers++) {
        Settings *settings = snr_point_settings(point, ALLOCATION_OPTIMAL, layers);
        Result *result = NULL;
        settings->feedback = FEEDBACK_SOFT;
        status = result_analyse(settings, point->progress->stop, &result);
        if (status == STATUS_OK)
            status = result_fit_codes(result, point->progress->stop);
        if (status == STATUS_OK && result_supported_rate(result) > highest) {
            highest = result_supported_rate(result);
            shared_release(best);
            best = result_fixed_powers(result);
        }
        shared_release(result);
        shared_release(settings);
    }
    if (status == STATUS_OK && best != NULL)
        status = scheme_run_link(scheme->name, best, point, outcome);
    shared_release(best);
    return status;
}

static double soft_layers_operations(const Scheme *scheme, const SnrPoint *point,
                                     const Outcome *outcome, double taps) {
    (void)scheme;
    return outcome->passes *
           soft_pass_operations(point->channel,
                                fmax(outcome->length * snr_point_growth(point, taps), 1.0),
                                (SignificantTaps){taps, taps}, outcome->layers, MOST_JOINT_LAYERS);
}

static double layers_operations(const Scheme *scheme, const SnrPoint *point, const Outcome *outcome,
                                double taps) {
    const double layers = outcome->layers;
    if (outcome->passes > 1.0)
        return soft_layers_operations(scheme, point, outcome, taps);
    return canceller_operations(point->channel, layers,
                                fmax(outcome->length * snr_point_growth(point, taps), 1.0),
                                layers - 1.0, (SignificantTaps){taps, taps});
}

Status scheme_run_layers(const SnrPoint *point, uint64_t layers, Outcome *outcome) {
    Settings *settings = snr_point_settings(point, ALLOCATION_EQUAL_RATE, layers);
    settings->symbols = 0;
    settings->code = CODE_IDEAL;
    const Status status = scheme_run_link("", settings, point, outcome);
    outcome_add_operations(outcome, whitening_operations(point->channel));
    shared_release(settings);
    return status;
}

const SchemeKind LAYERS_KIND = {run_layers, layers_operations};
const SchemeKind SOFT_LAYERS_KIND = {run_soft_layers, soft_layers_operations};
