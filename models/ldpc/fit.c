#include "models/ldpc/fit.h"

#include "models/dsp/units.h"
#include "models/ldpc/rate_rule.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* Below this rate the lab's codes are sent over and over, and there is nothing to fit. */
static const double LOWEST_FITTED_RATE = 0.04;

/* The decoder counts as through once the messages lack less than this. */
static const double DECODED = 0.01;

/* While a traced decoder is slower than it should be, the channel rises by this much for each bit
 * of progress that is missing. */
static const double RISE_DB = 8.0;
static const double FIRST_SHORTFALL_DB = -0.6, HOPELESS_DB = 12.0;
enum { MOST_TRACED_ITERATIONS = 3000 };

/* An iteration must add this much information, over the root of the block: the shorter the block,
 * the wider the tunnel must be for chance not to close it. This and the next constant gave the most
 * rate at one lost frame in a hundred, on paper-h2 and proakis-c at blocks of 4096 and 65536. */
static const double TUNNEL_WIDTH = 2.4;

/* The share of `fer` that the error floor may take. */
static const double FLOOR_SHARE = 0.5;

/* Decoding a layer again after the later ones corrects this share of its wrong codewords, as
 * counted on paper-h2 at 20 dB and on proakis-b at 16 dB. */
static const double CORRECTED_LATER = 0.85;

/* Each unit by which a design is impractical counts as so much SINR. */
static const double EXCESS_DB = 0.5;

typedef struct {
    const FitRequest *request;
    double sinrs[TRANSFER_POINTS];
    double least_progress; /* in an iteration */
    double highest_floor;
    Ensemble ensemble;
} Fit;

double transfer_curve_area(const TransferCurve *curve) {
    double sum = 0.0;
    for (size_t i = 0; i < TRANSFER_POINTS; i++) /* Simpson's rule */
        sum += curve->input[i] * (i == 0 || i == TRANSFER_POINTS - 1 ? 1.0
                                  : i % 2 == 1                       ? 4.0
                                                                     : 2.0);
    return sum / (3.0 * (TRANSFER_POINTS - 1));
}

double fit_deviation_db(double rate, size_t block) {
    return margin_waterfall_deviation_db(-2.0 * M_LN2 * log1p(-fmin(rate, HIGHEST_CODE_RATE)),
                                         (double)block);
}

static double margin_db(const Fit *fit, double rate) {
    const RateRequest *request = &fit->request->request;
    return !isnan(request->margin_db) && isnan(request->code_rate)
               ? request->margin_db
               : gsl_cdf_ugaussian_Qinv(request->fer) * fit_deviation_db(rate, request->block);
}

/* A small core of long checks would suit the analysis, but a real one has many light codewords. */
static double penalty_db(const Fit *fit, const Design *design) {
    const double *core = fit->ensemble.checks[CORE_CHECKS].degrees;
    const double degree = core[CORE_HEAVY] + core[CORE_OTHER] + core[CORE_CHAIN];
    const double longest = fmax(cbrt((double)design->block), 4.5 / (1.0 - design->rate));
    return EXCESS_DB * (family_excess(design, fit->sinrs[TRANSFER_POINTS - 1], fit->highest_floor) +
                        4.0 * fmax(log(degree / longest), 0.0));
}

/* How much more SINR the design needs than the curve gives it, in dB. One run of the decoder finds
 * that, since the channel is raised whenever the decoder is about to stall. It gives up at
 * `enough`. */
static double shortfall_db(Fit *fit, const Design *design, double enough) {
    ExitDecoder decoder;
    family_ensemble(design, design->rate, &fit->ensemble);
    const double penalty = penalty_db(fit, design);
    const double margin = margin_db(fit, design->rate);
    double raised = FIRST_SHORTFALL_DB;
    double gain = from_db(raised - margin);
    if (!exit_start(&decoder, fit->request->tables, &fit->ensemble))
        return HOPELESS_DB;
    for (int i = 0; i < MOST_TRACED_ITERATIONS && decoder.extrinsic < 1.0 - DECODED &&
                    raised + penalty < enough;
         i++) {
        const double before = decoder.progress;
        const double place = decoder.extrinsic * (TRANSFER_POINTS - 1);
        const double *sinrs = fit->sinrs + (size_t)place;
        exit_iterate(&decoder, gain * (sinrs[0] + (place - floor(place)) * (sinrs[1] - sinrs[0])));
        const double missing =
            fit->least_progress * fmin(3.0 * (1.0 - before), 1.0) - (decoder.progress - before);
        if (missing > 0.0) {
            raised += RISE_DB * missing * (1.0 + fmax(raised, 0.0));
            gain = from_db(raised - margin);
        }
    }
    return raised + penalty;
}

/* Moves the rate by what the shortfall is worth, with the degrees of the bits kept. */
static void correct_rate(const Fit *fit, Design *design, double shortfall) {
    const ExitTables *tables = fit->request->tables;
    const double sinr = exit_sinr(tables, design->rate) / from_db(shortfall);
    if (isnan(fit->request->request.code_rate))
        family_move(design, fmin(fmax(exit_information(tables, sinr), 0.9 * LOWEST_FITTED_RATE),
                                 HIGHEST_CODE_RATE));
}

/* Returns the shortfall that is left. */
static double settle_rate(Fit *fit, Design *design, int rounds) {
    double shortfall = shortfall_db(fit, design, HOPELESS_DB);
    for (int round = 0; round < rounds && fabs(shortfall) > 0.003; round++) {
        const double before = design->rate;
        correct_rate(fit, design, shortfall);
        if (design->rate == before)
            break;
        shortfall = shortfall_db(fit, design, HOPELESS_DB);
    }
    return shortfall;
}

/* The SINR of BPSK at the rate that the design could carry, in dB. */
static double merit_db(const Fit *fit, const Design *design, double shortfall) {
    return to_db(exit_sinr(fit->request->tables, design->rate)) - shortfall;
}

static void choose_start(Fit *fit, Design *best) {
    const RateRequest *request = &fit->request->request;
    const double area =
        fmin(fmax(transfer_curve_area(&fit->request->curve), LOWEST_FITTED_RATE), 0.99);
    const double guess =
        exit_information(fit->request->tables, exit_sinr(fit->request->tables, area) /
                                                   from_db(0.5 + margin_db(fit, area)));
    const double rate = isnan(request->code_rate)
                            ? fmin(fmax(guess, LOWEST_FITTED_RATE), HIGHEST_CODE_RATE)
                            : request->code_rate;
    double most = -(double)INFINITY;
    for (size_t i = 0; i <= EARLY_DESIGN_COUNT; i++) {
        Design design =
            i < EARLY_DESIGN_COUNT ? EARLY_DESIGNS[i] : family_design(rate, request->block);
        family_move(&design, rate);
        design.block = request->block;
        const double shortfall = settle_rate(fit, &design, 1);
        const double merit = merit_db(fit, &design, shortfall);
        *best = merit > most || i == 0 ? design : *best;
        most = fmax(most, merit);
    }
}

/* So weak a layer changes nothing for the equaliser, and gets the code of a fixed channel. */
static double leave_unfitted(const FitRequest *request, Design *design) {
    const double rate = request->curve.input[0];
    const double bits = floor(rate_rule_bits((BitChannel){rate, rate, 0.0, 0.0}, request->request));
    *design =
        family_design(fmax(bits, 1.0) / (double)request->request.block, request->request.block);
    design->block = 0;
    design->rate = bits / (double)request->request.block;
    return 0.0;
}

double fit_code(const FitRequest *request, Design *design, const StopFlag *stop) {
    const bool is_free = isnan(request->request.code_rate);
    if (is_free && transfer_curve_area(&request->curve) < 1.5 * LOWEST_FITTED_RATE)
        return leave_unfitted(request, design);
    Fit fit = {.request = request,
               .least_progress = TUNNEL_WIDTH / sqrt((double)request->request.block),
               .highest_floor = FLOOR_SHARE * request->request.fer /
                                (request->has_later_layers ? 1.0 - CORRECTED_LATER : 1.0)};
    for (size_t i = 0; i < TRANSFER_POINTS; i++)
        fit.sinrs[i] = exit_sinr(request->tables, request->curve.input[i]);
    if (design->block == 0)
        choose_start(&fit, design);
    double shortfall = settle_rate(&fit, design, 3);
    Random random = random_start(1, 0);
    for (size_t trial = 0; trial < request->trials && !stop_requested(stop); trial++) {
        const Design candidate = family_mutate(*design, &random);
        const double tried = shortfall_db(&fit, &candidate, shortfall);
        if (tried < shortfall) {
            *design = candidate;
            shortfall = tried < -0.05 ? settle_rate(&fit, design, 1) : tried;
        }
    }
    if (request->trials > 0)
        shortfall = settle_rate(&fit, design, 4);
    design->final_gain_db =
        fmax(to_db(fit.sinrs[TRANSFER_POINTS - 1] / exit_sinr(request->tables, design->rate)) - 1.0,
             0.0);
    return is_free && design->rate < LOWEST_FITTED_RATE ? leave_unfitted(request, design)
                                                        : shortfall;
}
