#include "src/study/schemes.h"

#include "models/transmitter/peaks.h"
#include "models/trellis/trellis.h"
#include "models/units.h"
#include "src/base/memory.h"
#include "src/base/number.h"
#include "src/results/config.h"
#include "src/results/delivery.h"
#include "src/simulation/rival_frames.h"
#include "src/simulation/rivals.h"
#include "src/simulation/simulate.h"
#include "src/simulation/trellises.h"

#include <math.h>

/* The forward pass, the backward pass and the output each visit every branch. */
static const double OPERATIONS_PER_BRANCH = 3.0;

/* A decoder's edge is joined to others three times. */
static const double OPERATIONS_PER_EDGE = 3.0;

static const double NEARLY_ALL = 0.995;

double layer_operations(const Link *link, double layers, double filter_length, double taps) {
    return link->channel->dimensions * (double)link->channel->taps->planes *
           (layers * filter_length + (layers - 1.0) * taps);
}

double trellis_log2_operations(const Channel *channel, double log2_states, unsigned bits) {
    const double planes = (double)channel->taps->planes;
    return log2_states + planes * bits + log2(channel->dimensions / planes * OPERATIONS_PER_BRANCH);
}

static Settings *layered(const Contest *contest, Allocation allocation, uint64_t layers) {
    Settings *settings = settings_copy(contest->settings);
    settings->allocation = allocation;
    settings->layers = layers;
    settings->code = settings->code == CODE_LDPC && !contest->is_brief ? CODE_LDPC : CODE_IDEAL;
    return settings;
}

Status contest_open(Contest *contest, const Settings *settings, const Progress *progress,
                    bool is_brief) {
    *contest = (Contest){settings, NULL, NULL, (double)NAN, progress, is_brief};
    Settings *plain = layered(contest, ALLOCATION_EQUAL_POWER, 1);
    Result *result = NULL;
    plain->shaping = SHAPING_OFF;
    const LinkConfig config = link_config_of(settings);
    Status status = link_build_channel(&config, &contest->channel);
    if (status == STATUS_OK)
        status = result_analyse(plain, progress->cancel, &result);
    contest->plain = result;
    if (status == STATUS_OK)
        contest->limit = settings->shaping != SHAPING_OFF
                             ? result->link->channel->capacity_waterfilling
                             : result->link->limit;
    shared_release(plain);
    return status;
}

void contest_close(Contest *contest) {
    shared_release(contest->plain);
    channel_destroy(contest->channel);
}

Standing contest_standing(const Contest *contest, double rate) {
    Standing standing = standing_of(contest->plain, rate);
    standing.value[MEASURE_SHARE] = 100.0 * rate / contest->limit;
    standing.value[MEASURE_GAP] = channel_saving_db(contest->channel, rate);
    return standing;
}

/* A rate and its cost with a filter of this length. */
typedef Status (*Trial)(const void *context, size_t length, double *rate, double *operations);

/* The filter doubles until it is long enough, and is then cut back by bisection. */
static Status shorten(Trial trial, const void *context, size_t length, Outcome *outcome) {
    double full = 0.0;
    size_t too_short = 0; /* both count taps a side, plus 1 */
    size_t enough = length / 2 + 1;
    Status status = trial(context, length, &full, &outcome->short_operations);
    while (status == STATUS_OK && enough > too_short + 1) {
        const size_t middle =
            2 * too_short + 2 < enough ? 2 * too_short + 1 : (too_short + enough) / 2;
        double rate = 0.0;
        double operations = 0.0;
        status = trial(context, 2 * middle - 1, &rate, &operations);
        *(rate >= NEARLY_ALL * full ? &enough : &too_short) = middle;
        outcome->short_operations = enough == middle ? operations : outcome->short_operations;
    }
    outcome->short_length = (double)(2 * enough - 1);
    return status;
}

typedef struct {
    const Settings *settings;
    const Cancel *cancel;
} Layers;

static Status try_layers(const void *context, size_t length, double *rate, double *operations) {
    const Layers *layers = context;
    Settings *settings = settings_copy(layers->settings);
    Result *result = NULL;
    settings->filter_length = length;
    settings->code = CODE_IDEAL;
    const Status status = result_analyse(settings, layers->cancel, &result);
    if (status == STATUS_OK) {
        *rate = result->exact;
        *operations = layer_operations(result->link, (double)result->layers, (double)length,
                                       (double)result->link->shaped->taps->length);
    }
    shared_release(result);
    shared_release(settings);
    return status;
}

static Status run_link(const Settings *settings, const Contest *contest, Outcome *outcome) {
    const Cancel *cancel = contest->progress->cancel;
    Result *result = NULL;
    double peak = (double)NAN;
    Status status = result_analyse(settings, cancel, &result);
    if (status == STATUS_OK)
        status = simulate(result, contest->progress);
    if (status == STATUS_OK && !contest->is_brief)
        status = shorten(try_layers, &(Layers){settings, cancel}, settings->filter_length, outcome);
    if (status == STATUS_OK && !contest->is_brief && settings->symbols > 0)
        status = peaks_of_link(result->link, settings->seed, &peak);
    if (status == STATUS_OK) {
        const Link *link = result->link;
        double updates = 0.0;
        for (size_t m = 0; m < result->layers; m++)
            updates += (double)result->counts[m].iterations * (double)result->counts[m].edges;
        outcome->rate = (Estimate){result_total(result), result->simulated.ci95};
        outcome->exact = result->exact;
        outcome->log2_operations =
            log2(layer_operations(link, (double)result->layers, (double)settings->filter_length,
                                  (double)link->shaped->taps->length));
        outcome->papr_db = to_db(peak);
        outcome->throughput = coded_total(result).throughput;
        outcome->fer = coded_total(result).fer;
        outcome->decoder_operations =
            result->coded.frames > 0 ? OPERATIONS_PER_EDGE * updates * link->channel->dimensions /
                                           (double)(result->coded.frames * result->coded.block)
                                     : (double)NAN;
    }
    shared_release(result);
    return status;
}

static Status run_layers(const Scheme *scheme, const Contest *contest, Outcome *outcome) {
    const Settings *settings =
        layered(contest, (Allocation)scheme->variant, contest->settings->layers);
    const Status status = run_link(settings, contest, outcome);
    shared_release(settings);
    return status;
}

/* With one layer it is the linear MMSE equaliser on two levels, whose error rate it so has. */
static Status run_plain(const Scheme *scheme, const Contest *contest, Outcome *outcome) {
    (void)scheme;
    const Result *plain = contest->plain;
    Modem modem;
    RivalMeasure measure = {.ser = (double)NAN};
    Status status =
        modem_open(&modem, &LINEAR_MMSE, &(RivalRequest){plain->link->window, 1, false, 0});
    if (status == STATUS_OK && !contest->is_brief)
        status = rival_measure(&modem, contest->settings, contest->progress, &measure);
    modem_close(&modem);
    outcome->order = 2.0;
    outcome->sinr_db = to_db(plain->analysis[0].sinr);
    outcome->ser = measure.ser;
    return status == STATUS_OK ? run_link(plain->settings, contest, outcome) : status;
}

static Status run_trellis(const Scheme *scheme, const Contest *contest, Outcome *outcome) {
    const Channel *channel = contest->plain->link->channel;
    const unsigned bits = scheme->variant;
    const double levels = ldexp(1.0, (int)bits);
    outcome->order = levels;
    outcome->log2_states = (double)trellis_state_bits(channel->taps, bits);
    outcome->log2_operations = trellis_log2_operations(channel, outcome->log2_states, bits);
    outcome->short_operations = round(exp2(outcome->log2_operations));
    outcome->papr_db = to_db(3.0 * (levels - 1.0) / (levels + 1.0));
    if (outcome->log2_states > TRELLIS_MAX_STATE_BITS || channel->taps->planes > 1) {
        outcome->note = label("not run");
        return STATUS_OK;
    }
    TrellisMeasure measure;
    const Status status =
        trellis_measure(channel, bits, contest->settings, contest->progress, &measure);
    outcome->rate = measure.joint;
    outcome->one_pass = measure.one_pass;
    outcome->ser = measure.ser;
    outcome->binary_ser =
        levels == (contest->settings->order == COUNT_AUTO ? 2.0 : (double)contest->settings->order)
            ? measure.ser
            : (double)NAN;
    outcome->note =
        isnan(measure.ser) ? label("%s", "") : label("one pass %.3f", measure.one_pass.rate);
    return status;
}

static Status try_modem(const void *context, size_t length, double *rate, double *operations) {
    const Modem *full = context;
    Modem modem;
    const Status status = modem_open(
        &modem, full->rival,
        &(RivalRequest){{full->window.channel, length, full->window.delay}, full->bits, false, 0});
    *rate = status == STATUS_OK ? ask_rate(full->bits, modem.sinr, false) : 0.0;
    *operations = modem.operations;
    modem_close(&modem);
    return status == STATUS_NUMERIC ? STATUS_OK : status;
}

static Label describe_modem(const Modem *modem) {
    return modem->carriers > 0 ? label("size %zu+%zu", modem->carriers, modem->prefix)
           : modem->rival == &ZERO_FORCING && isfinite(to_db(modem->noise_gain))
               ? label("noise %+.1f dB", to_db(modem->noise_gain))
           : modem->rival == &DECISION_FEEDBACK ? label("fed the truth")
                                                : label("%s", "");
}

static Status measure_modem(const Rival *rival, RivalRequest request, const Contest *contest,
                            Outcome *outcome) {
    Modem modem;
    RivalMeasure measure = {{(double)NAN, (double)NAN}, (double)NAN, (double)NAN};
    Status status = modem_open(&modem, rival, &request);
    if (status == STATUS_OK)
        status = rival_measure(&modem, contest->settings, contest->progress, &measure);
    outcome->short_operations = modem.operations;
    if (status == STATUS_OK && !contest->is_brief && modem.carriers == 0)
        status = shorten(try_modem, &modem, modem.window.length, outcome);
    outcome->rate = measure.rate;
    outcome->ser = outcome->binary_ser = measure.ser;
    outcome->papr_db = to_db(measure.peak_ratio);
    outcome->order = ldexp(1.0, (int)modem.bits);
    outcome->sinr_db = to_db(modem.sinr);
    outcome->log2_operations = log2(modem.operations);
    outcome->note = describe_modem(&modem);
    modem_close(&modem);
    return status;
}

/* A turbo equaliser's rate is that of its code, and it pays for every pass. */
static void add_delivery(const Rival *rival, const Delivery *delivery, Outcome *outcome) {
    outcome->throughput = delivery->throughput;
    outcome->fer = delivery->fer;
    outcome->decoder_operations = OPERATIONS_PER_EDGE * delivery->edge_updates;
    if (rival->refine == NULL)
        return;
    outcome->rate = (Estimate){delivery->rate, (double)NAN};
    outcome->ser = (double)NAN;
    outcome->sinr_db = to_db(delivery->sinr);
    outcome->log2_operations += log2(delivery->passes);
    outcome->short_operations *= delivery->passes;
    outcome->note = label("%s passes", number_fixed(delivery->passes, 1).text);
}

static Status run_rival(const Scheme *scheme, const Contest *contest, Outcome *outcome) {
    const Settings *settings = contest->settings;
    const Rival *rival = scheme->rival;
    const bool is_coded = settings->code == CODE_LDPC && settings->frames > 0 &&
                          !contest->is_brief && rival != &DECISION_FEEDBACK;

    RivalRequest request = {
        contest->plain->link->window,
        settings->order == COUNT_AUTO ? 0 : (unsigned)lround(log2((double)settings->order)),
        is_coded, is_coded ? settings->block : 0};
    request.window.channel = contest->channel;
    if (rival->refine != NULL && !is_coded) {
        outcome->note = label("needs code ldpc");
        return STATUS_OK;
    }
    Delivery delivery;
    Status status = is_coded ? rival_deliver(rival, request, settings, contest->progress, &delivery)
                             : STATUS_OK;
    if (status == STATUS_OK && rival->refine != NULL)
        request.bits = delivery.bits;
    if (status == STATUS_OK)
        status = measure_modem(rival, request, contest, outcome);
    if (status == STATUS_OK && is_coded)
        add_delivery(rival, &delivery, outcome);
    if (status == STATUS_OK && contest->is_brief && request.bits == 0) {
        Outcome binary;
        request.bits = 1;
        status = measure_modem(rival, request, contest, &binary);
        outcome->binary_ser = binary.ser;
    }
    return status;
}

/* clang-format off */
const Scheme SCHEMES[SCHEME_COUNT] = {
    {"equal-power", 'P', ALLOCATION_EQUAL_POWER, run_layers, NULL},
    {"equal-distance", 'D', ALLOCATION_EQUAL_DISTANCE, run_layers, NULL},
    {"equal-rate", 'R', ALLOCATION_EQUAL_RATE, run_layers, NULL},
    {"bpsk-lmmse", 'L', 0, run_plain, NULL},
    {"bpsk-bcjr", 'B', 1, run_trellis, NULL},
    {"4ask-bcjr", 'A', 2, run_trellis, NULL},
    {"zf", 'Z', 0, run_rival, &ZERO_FORCING},
    {"mmse", 'M', 0, run_rival, &LINEAR_MMSE},
    {"dfe", 'F', 0, run_rival, &DECISION_FEEDBACK},
    {"ofdm", 'O', 0, run_rival, &OFDM},
    {"turbo", 'T', 0, run_rival, &TURBO}};
/* clang-format on */

Outcome outcome_unknown(void) {
    const double x = (double)NAN;
    return (Outcome){false, {x, x}, x, x, x, x, x, x, x, x, x, {x, x}, x, x, x, x, {""}};
}

Status scheme_run(const Scheme *scheme, const Contest *contest, Outcome *outcome) {
    Outcome found = outcome_unknown();
    const Status status = scheme->run(scheme, contest, &found);
    found.is_done = true;
    *outcome = found;
    return status;
}

Status scheme_run_layers(const Contest *contest, uint64_t layers, Outcome *outcome) {
    Settings *settings = layered(contest, ALLOCATION_EQUAL_RATE, layers);
    settings->symbols = 0;
    settings->code = CODE_IDEAL;
    const Status status = run_link(settings, contest, outcome);
    shared_release(settings);
    return status;
}
