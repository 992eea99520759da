/* Runs and costs the trellis receivers and the other baselines for `compare`. */
#include "models/baselines/trellis.h"
#include "src/simulation/baselines.h"
#include "src/simulation/config.h"
#include "src/studies/schemes.h"
#include "src/util/number.h"

#include <math.h>

/* ---- The trellis ---- */

static Status run_trellis(const Scheme *scheme, const SnrPoint *point, Outcome *outcome) {
    const Channel *channel = point->channel;
    outcome->order = ldexp(1.0, (int)scheme->bits);
    outcome->log2_states = (double)trellis_state_bits(channel, scheme->bits);
    outcome->log2_operations = trellis_log2_operations(channel, outcome->log2_states, scheme->bits);
    outcome->short_operations = round(exp2(outcome->log2_operations));
    outcome->papr_db = to_db(ask_peak_to_average(scheme->bits));
    if (outcome->log2_states > TRELLIS_MAX_STATE_BITS || channel->taps->planes > 1) {
        outcome->note = label("cost only");
        return STATUS_OK;
    }
    TrellisMeasurement measured;
    const Status status =
        simulate_trellis(channel, scheme->bits, point->settings, point->progress, &measured);
    outcome->rate = measured.joint;
    outcome->one_pass = measured.one_pass;
    outcome->ser = measured.ser;
    outcome->common_ser = scheme->bits == point->common_bits ? measured.ser : (double)NAN;
    outcome->note =
        isnan(measured.ser) ? label("%s", "") : label("one pass %.3f", measured.one_pass.rate);
    return status;
}

static double trellis_operations(const Scheme *scheme, const SnrPoint *point,
                                 const Outcome *outcome, double taps) {
    (void)outcome;
    const double log2_states = (double)point->channel->taps->planes * (taps - 1.0) * scheme->bits;
    return exp2(fmin(trellis_log2_operations(point->channel, log2_states, scheme->bits), 100.0));
}

/* ---- The other baselines ---- */

static double operations_of(const BaselineDesign *design) {
    return design->baseline->operations(design->spec.channel, design->length, design->taps,
                                        design->bits);
}

static Status try_baseline(const void *context, size_t length, FilterTrial *trial) {
    const BaselineDesign *full = context;
    const BaselineRequest request = {
        {full->spec.channel, length, full->spec.delay}, full->bits, NULL, NULL};
    BaselineDesign design;
    const Status status = baseline_design_open(&design, full->baseline, &request);
    *trial = (FilterTrial){
        status == STATUS_OK
            ? ask_rate(full->bits, (AskChannel){design.sinr, full->baseline->is_precoded})
            : 0.0,
        operations_of(&design), design.length, design.taps};
    baseline_design_close(&design);
    return status == STATUS_NUMERIC ? STATUS_OK : status;
}

static BaselineRequest request_at(const SnrPoint *point, unsigned bits) {
    const FilterSpec *spec = &point->plain->link->spec;
    return (BaselineRequest){
        {point->channel, spec->length, spec->delay}, bits, NULL, point->progress->stop};
}

/* The error rate with no code, at the order that all schemes share. */
static Status measure_common_ser(const Baseline *baseline, const SnrPoint *point,
                                 Outcome *outcome) {
    const BaselineRequest request = request_at(point, point->common_bits);
    BaselineDesign design;
    BaselineMeasurement measured = {.ser = (double)NAN};
    Status status = baseline_design_open(&design, baseline, &request);
    if (status == STATUS_OK)
        status = simulate_baseline(&design, point->settings, point->progress, &measured);
    outcome->common_ser = measured.ser;
    outcome->ser_bound = ask_error_rate(point->common_bits, design.symbol_snr);
    baseline_design_close(&design);
    return status;
}

static Status measure_baseline(const Scheme *scheme, const BaselineRequest *request,
                               const SnrPoint *point, Outcome *outcome) {
    BaselineDesign design;
    BaselineMeasurement measured = {{(double)NAN, (double)NAN}, (double)NAN, (double)NAN};
    Status status = baseline_design_open(&design, scheme->baseline, request);
    if (status == STATUS_OK)
        status = simulate_baseline(&design, point->settings, point->progress, &measured);
    outcome->short_operations = operations_of(&design);
    outcome->length = design.length;
    outcome->taps = design.taps;
    if (status == STATUS_OK && !point->is_brief && design.carriers == 0)
        status =
            scheme_shorten_filter(try_baseline, &design, design.spec.length, scheme->name, outcome);
    outcome->rate = measured.rate;
    outcome->ser = outcome->common_ser = measured.ser;
    outcome->ser_bound = ask_error_rate(point->common_bits, design.symbol_snr);
    outcome->papr_db = to_db(measured.peak_to_average);
    outcome->order = ldexp(1.0, (int)design.bits);
    outcome->sinr_db = to_db(design.sinr);
    outcome->log2_operations = log2(operations_of(&design));
    outcome->transmitter_knows = design.transmitter_knows_channel ? "channel" : "SNR";
    outcome->note = label("%s", design.note);
    if (point->settings->order == COUNT_AUTO && design.bits == MOST_ASK_BITS &&
        ask_order_is_too_low(design.bits, design.highest_sinr)) {
        outcome->note = label("%s%sorder capped", design.note, design.note[0] != '\0' ? ", " : "");
        outcome->remark =
            label("the order is capped at %d levels, and more would carry more", MOST_ASK_LEVELS);
    }
    baseline_design_close(&design);
    return status;
}

/* An iterative equaliser's rate is that of its code, and it pays for every pass. */
static void add_frames(const Baseline *baseline, const CodedResult *coded, Outcome *outcome) {
    outcome->throughput = coded->throughput;
    outcome->fer = coded->fer;
    outcome->decoder_operations = decoder_operations(coded->edge_updates);
    if (!baseline->has_soft_feedback)
        return;
    outcome->rate = (Estimate){coded->rate, (double)NAN};
    outcome->ser = outcome->common_ser = (double)NAN;
    outcome->sinr_db = to_db(coded->sinr);
    outcome->passes = coded->passes;
    outcome->log2_operations += log2(coded->passes);
    outcome->short_operations *= coded->passes;
    outcome->note = label("%s passes", number_fixed(coded->passes, 1).text);
}

static Status run_baseline(const Scheme *scheme, const SnrPoint *point, Outcome *outcome) {
    const Baseline *baseline = scheme->baseline;
    const bool is_coded = point->is_coded && !baseline->needs_sent_symbols;
    const CodeConfig code = code_config_of(point->settings, 1);
    BaselineRequest request = request_at(point, order_bits_of(point->settings, 0));
    CodedResult coded = {0};
    Status status = STATUS_OK;
    if (is_coded) {
        request.code = &code.request;
        status =
            simulate_baseline_frames(baseline, request, point->settings, point->progress, &coded);
        request.bits = baseline->has_soft_feedback ? coded.bits : request.bits;
    }
    if (status == STATUS_OK)
        status = measure_baseline(scheme, &request, point, outcome);
    if (status == STATUS_OK && point->settings->order == COUNT_AUTO && outcome->order > 2.0 &&
        !baseline->has_soft_feedback)
        status = measure_common_ser(baseline, point, outcome);
    if (status == STATUS_OK && is_coded)
        add_frames(baseline, &coded, outcome);
    return status;
}

static double baseline_operations(const Scheme *scheme, const SnrPoint *point,
                                  const Outcome *outcome, double taps) {
    const double factor = snr_point_growth(point, taps);
    return outcome->passes *
           scheme->baseline->operations(
               point->channel, fmax(outcome->length * factor, 1.0),
               (SignificantTaps){outcome->taps.count * factor, outcome->taps.extent * factor},
               (unsigned)lround(log2(fmax(outcome->order, 2.0))));
}

/* One layer is the linear MMSE equaliser on two levels, whose error rate it so has. */
static Status run_one_layer(const Scheme *scheme, const SnrPoint *point, Outcome *outcome) {
    SnrPoint binary = *point;
    binary.common_bits = 1;
    const Status status =
        point->is_brief ? STATUS_OK : measure_common_ser(scheme->baseline, &binary, outcome);
    outcome->order = 2.0;
    outcome->sinr_db = to_db(point->plain->analysis[0].sinr);
    outcome->ser = outcome->common_ser;
    outcome->common_ser = point->common_bits == 1 ? outcome->ser : (double)NAN;
    outcome->ser_bound = (double)NAN;
    return status == STATUS_OK
               ? scheme_run_link(scheme->name, point->plain->settings, point, outcome)
               : status;
}

const SchemeKind ONE_LAYER_KIND = {run_one_layer, baseline_operations};
const SchemeKind TRELLIS_KIND = {run_trellis, trellis_operations};
const SchemeKind BASELINE_KIND = {run_baseline, baseline_operations};
