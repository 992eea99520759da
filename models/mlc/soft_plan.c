#include "models/mlc/soft_plan.h"

#include "models/equaliser/soft_canceller.h"
#include "models/ldpc/fit.h"
#include "models/mlc/demapper_kernels.h"
#include "models/mlc/soft_demapper.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_qrng.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The demapper's transfer is measured by the demapper itself, on quasi-random symbols, noise and
 * Gaussian priors. They are the same every time, so the result is smooth in the powers. */
enum { SAMPLES = 2048 };

enum { HELPERS = 2 };                                /* later layers whose decoders are followed */
enum { SETTLING_ROUNDS = 3, HELPER_ITERATIONS = 6 }; /* for each point of a curve */

static const double SHORTFALL_WEIGHT = 5.0; /* per dB */

/* By its equations the demapper alone, with no help from a decoder, can cancel all ISI once the SNR
 * is high enough. On a real channel its errors come in bursts, and it cannot. So S is kept above
 * this share of what the decoders leave unknown, which was fitted on paper-h1, paper-h2 and
 * proakis-b. The limit is
 * for layers; one code on ASK ends at a higher rate without it. */
static const double LEAST_UNCANCELLED = 0.35;

typedef struct {
    SoftRequest request;
    size_t planes;
    ExitTables tables;
    GainCurve *gain;
    double powers[MOST_SOFT_LAYERS];
    Design designs[MOST_SOFT_LAYERS];
    double areas[MOST_SOFT_LAYERS];
    double unknown[MOST_SOFT_LAYERS]; /* the entropy of each plane's priors */
    bool is_fitted;                   /* the codes are the lab's own */
    Ensemble ensemble;

    float noise[SAMPLES], sent[SAMPLES], estimates[SAMPLES], means[SAMPLES], scratch[2 * SAMPLES];
    float signs[MOST_SOFT_LAYERS][SAMPLES], prior_noise[MOST_SOFT_LAYERS][SAMPLES];
    float priors[MOST_SOFT_LAYERS][SAMPLES], llrs[MOST_SOFT_LAYERS][SAMPLES];
} Planner;

/* Sobol's points, moved half a step so that none is 0. */
static Status draw_samples(Planner *planner) {
    gsl_qrng *sequence = gsl_qrng_alloc(gsl_qrng_sobol, (unsigned)(1 + 2 * planner->planes));
    double point[1 + 2 * MOST_SOFT_LAYERS] = {0.0};
    for (size_t i = 0; sequence != NULL && i < SAMPLES; i++, gsl_qrng_get(sequence, point)) {
        planner->noise[i] = (float)gsl_cdf_ugaussian_Pinv(point[0] + 0.5 / SAMPLES);
        for (size_t j = 0; j < planner->planes; j++) {
            planner->signs[j][i] = point[1 + 2 * j] < 0.5 ? -1.0F : 1.0F;
            planner->prior_noise[j][i] =
                (float)gsl_cdf_ugaussian_Pinv(point[2 + 2 * j] + 0.5 / SAMPLES);
        }
    }
    gsl_qrng_free(sequence);
    return sequence != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

static Status planner_create(const SoftRequest *request, Planner **made) {
    Planner *planner = *made = calloc(1, sizeof *planner);
    if (planner == NULL)
        return STATUS_NO_MEMORY;
    planner->request = *request;
    planner->planes = request->ask_bits > 0 ? request->ask_bits : request->layers;
    planner->is_fitted = request->code->kind == CODE_LDPC;
    if (planner->planes > MOST_SOFT_LAYERS)
        return STATUS_INVALID;
    exit_tables_fill(&planner->tables);
    const Status status = draw_samples(planner);
    return status == STATUS_OK ? lmmse_gain_curve(request->spec, request->stop, &planner->gain)
                               : status;
}

static void planner_destroy(Planner *planner) {
    if (planner != NULL)
        gain_curve_destroy(planner->gain);
    free(planner);
}

/* The symbols without the layers before this one, which are known. */
static SoftSymbols send_from(Planner *planner, size_t layer) {
    const unsigned ask_bits = planner->request.ask_bits;
    SoftSymbols symbols = {planner->planes, ask_bits > 0 ? NULL : planner->powers, SAMPLES,
                           .scratch = planner->scratch};
    memset(planner->sent, 0, sizeof planner->sent);
    for (size_t j = planner->planes; j-- > 0;) {
        symbols.is_known[j] = j < layer || (j > layer && planner->is_fitted && ask_bits == 0 &&
                                            planner->designs[j].rate == 0.0);
        planner->unknown[j] = symbols.is_known[j] ? 0.0 : 1.0;
        const float size = symbols.is_known[j] ? 0.0F
                           : ask_bits > 0
                               ? (float)ldexp(ask_unit(ask_bits), (int)(ask_bits - 1 - j))
                               : (float)sqrt(planner->powers[j]);
        for (size_t i = 0; i < SAMPLES; i++)
            planner->sent[i] = ask_bits > 0 ? planner->signs[j][i] * (size + planner->sent[i])
                                            : planner->signs[j][i] * size + planner->sent[i];
    }
    return symbols;
}

static void set_prior(Planner *planner, SoftSymbols *symbols, size_t plane, double information) {
    const float sinr = (float)exit_sinr(&planner->tables, information);
    const float deviation = 2.0F * sqrtf(sinr);
    for (size_t i = 0; i < SAMPLES; i++)
        planner->priors[plane][i] =
            planner->signs[plane][i] * 2.0F * sinr + deviation * planner->prior_noise[plane][i];
    symbols->priors[plane] = planner->priors[plane];
    planner->unknown[plane] = 1.0 - information;
}

/* The power that the priors leave unknown. Each bit of an ASK label has about a quarter of the
 * power of the one before. */
static double unknown_power(const Planner *planner, const SoftSymbols *symbols) {
    double power = 0.0;
    for (size_t j = 0; j < planner->planes; j++)
        power += planner->unknown[j] *
                 (symbols->powers != NULL ? symbols->powers[j] : 0.75 * ldexp(1.0, -2 * (int)j));
    return power;
}

/* One pass of equaliser and demapper, which leaves the LLRs of these planes and returns the new S.
 */
static double run_pass(Planner *planner, const SoftSymbols *symbols, size_t first, size_t end,
                       double prior_variance) {
    const double variance = soft_equaliser_curve(planner->gain, prior_variance);
    const float deviation = (float)sqrt(variance);
    float *llrs[MOST_SOFT_LAYERS] = {NULL};
    for (size_t j = first; j < end; j++)
        llrs[j] = planner->llrs[j];
    for (size_t i = 0; i < SAMPLES; i++)
        planner->estimates[i] = planner->sent[i] + deviation * planner->noise[i];
    return fmax(
        soft_prior_variance(soft_demap(symbols, planner->estimates, variance, llrs, planner->means),
                            variance),
        symbols->powers != NULL ? LEAST_UNCANCELLED * unknown_power(planner, symbols) : 0.0);
}

static double information_of(const Planner *planner, size_t first, size_t planes) {
    return 1.0 -
           llr_entropy(planner->llrs[first], NULL, planes * SAMPLES) / (double)(planes * SAMPLES);
}

/* Runs a later layer's decoder on that pass's LLRs, and makes its output the layer's prior. */
static void follow_helper(Planner *planner, SoftSymbols *symbols, size_t layer,
                          ExitDecoder *helper) {
    const double sinr = exit_sinr(&planner->tables, information_of(planner, layer, 1));
    for (int i = 0; i < HELPER_ITERATIONS; i++)
        exit_iterate(helper, sinr);
    set_prior(planner, symbols, layer, helper->extrinsic);
}

static TransferCurve trace_curve(Planner *planner, size_t layer, size_t helper_count) {
    const size_t own = planner->request.ask_bits > 0 ? planner->planes : 1;
    SoftSymbols symbols = send_from(planner, layer);
    ExitDecoder helpers[HELPERS];
    size_t end = layer + own;
    for (; planner->is_fitted && end < planner->planes && end <= layer + helper_count &&
           !symbols.is_known[end];
         end++) {
        family_ensemble(&planner->designs[end], planner->designs[end].rate, &planner->ensemble);
        if (!exit_start(&helpers[end - layer - 1], &planner->tables, &planner->ensemble))
            break;
    }

    TransferCurve curve;
    double prior_variance = unknown_power(planner, &symbols);
    for (size_t point = 0; point < TRANSFER_POINTS; point++) {
        for (size_t j = layer; j < layer + own; j++)
            set_prior(planner, &symbols, j, (double)point / (TRANSFER_POINTS - 1));
        for (int round = point == 0 ? -SETTLING_ROUNDS : 0; round <= SETTLING_ROUNDS; round++) {
            const bool is_last = round == SETTLING_ROUNDS;
            prior_variance = run_pass(planner, &symbols, is_last ? layer : layer + own,
                                      is_last ? layer + own : end, prior_variance);
            for (size_t j = layer + own; j < end && !is_last; j++)
                follow_helper(planner, &symbols, j, &helpers[j - layer - 1]);
        }
        curve.input[point] = information_of(planner, layer, own);
    }
    return curve;
}

/* Fits every layer's code with so many trials. Returns the sum of their rates, or where the rate is
 * given a smooth form of the least of their margins. */
static double fit_layers(Planner *planner, size_t trials) {
    const SoftRequest *request = &planner->request;
    double total = 0.0;
    double shortfalls = 0.0;
    for (size_t m = request->layers; m-- > 0 && !stop_requested(request->stop);) {
        const FitRequest fit = {&planner->tables, trace_curve(planner, m, HELPERS),
                                request->code->request, trials};
        planner->areas[m] = transfer_curve_area(&fit.curve);
        if (planner->is_fitted)
            shortfalls +=
                exp(SHORTFALL_WEIGHT * fit_code(&fit, &planner->designs[m], request->stop));
        total += planner->designs[m].rate;
    }
    return isnan(request->code->request.code_rate) ? total : -log(shortfalls);
}

/* A longer code gains more from a good fit, and its frames take longer anyway. */
static size_t trials_for(size_t block) {
    return (size_t)fmin(6.0 * sqrt((double)block), 2000.0);
}

/* By the chain rule, what ideal codes would carry is the sum of the areas under the curves on which
 * no later decoder helps. The model's error must not take that past the capacity. */
static void describe_codes(Planner *planner, LayerCode *codes) {
    const SoftRequest *request = &planner->request;
    const Channel *channel = request->spec->channel;
    double areas[MOST_SOFT_LAYERS];
    double total = 0.0;
    for (size_t m = 0; m < request->layers; m++) {
        const TransferCurve curve = trace_curve(planner, m, 0);
        total += areas[m] = transfer_curve_area(&curve);
    }
    const double scale = fmin(channel->capacity / channel->dimensions / total, 1.0);
    for (size_t m = 0; m < request->layers; m++)
        codes[m] = layer_code_of_design(request->code, &planner->designs[m], planner->areas[m],
                                        scale * areas[m]);
}

Status soft_plan_codes(const SoftRequest *request, LayerCode *codes) {
    const CodeConfig *config = request->code;
    Planner *planner = NULL;
    const Status status = planner_create(request, &planner);
    if (status == STATUS_OK && request->powers != NULL)
        memcpy(planner->powers, request->powers, request->layers * sizeof(double));
    if (status == STATUS_OK)
        fit_layers(planner, trials_for(config->request.block));
    if (status == STATUS_OK)
        describe_codes(planner, codes);
    planner_destroy(planner);
    return status == STATUS_OK && stop_requested(request->stop) ? STATUS_CANCELLED : status;
}

/* Entry m is the natural logarithm of P(m) / P(m + 1). */
static void set_powers(Planner *planner, const double *log_ratios) {
    const size_t layers = planner->request.layers;
    planner->powers[layers - 1] = 1.0;
    for (size_t m = layers - 1; m-- > 0;)
        planner->powers[m] = planner->powers[m + 1] * exp(log_ratios[m]);
    const double sum = undecoded_power(planner->powers, layers, 0);
    for (size_t m = 0; m < layers; m++)
        planner->powers[m] /= sum;
}

/* Moves these ratios together, in the direction that gains, for as long as it does. */
static double move_uphill(Planner *planner, double *log_ratios, size_t first, size_t end,
                          double step, double best) {
    Design kept[MOST_SOFT_LAYERS];
    for (int turns = 0, gains = 0; turns < (gains > 0 ? 1 : 2) && gains < 8;) {
        memcpy(kept, planner->designs, sizeof kept);
        for (size_t m = first; m < end; m++)
            log_ratios[m] += step;
        set_powers(planner, log_ratios);
        const double total = fit_layers(planner, 0);
        if (total > best) {
            best = total;
            gains++;
            continue;
        }
        memcpy(planner->designs, kept, sizeof kept);
        for (size_t m = first; m < end; m++)
            log_ratios[m] -= step;
        step = -step;
        turns++;
    }
    set_powers(planner, log_ratios);
    return best;
}

/* Starts from uniform ASK, whose layers are 6 dB apart, or from less where the SNR leaves no room
 * for so many, and moves all ratios together. Returns as fit_layers. */
static double optimise_common_ratio(Planner *planner, size_t layers, double *log_ratios) {
    const Channel *channel = planner->request.spec->channel;
    planner->request.layers = planner->planes = layers;
    for (size_t m = 0; m + 1 < layers; m++)
        log_ratios[m] =
            fmin(2.0 * M_LN2, 3.0 * channel->capacity / channel->dimensions / (double)layers);
    set_powers(planner, log_ratios);
    memset(planner->designs, 0, sizeof planner->designs);
    if (layers > 1)
        move_uphill(planner, log_ratios, 0, layers - 1, 0.25, fit_layers(planner, 0));
    memset(planner->designs, 0, sizeof planner->designs);
    return fit_layers(planner, trials_for(planner->request.code->request.block) / 4);
}

/* Every layer needs a margin of its own, so beyond some number the last ones are best left without
 * power. For the others each ratio is then moved alone, with the designs held. */
static void optimise_ratios(Planner *planner) {
    const bool may_drop = isnan(planner->request.code->request.code_rate);
    const Channel *channel = planner->request.spec->channel;
    size_t layers = (size_t)fmin((double)planner->request.layers,
                                 may_drop ? round(channel->capacity / channel->dimensions) + 2.0
                                          : MOST_SOFT_LAYERS);
    double log_ratios[MOST_SOFT_LAYERS] = {0.0};
    double best = optimise_common_ratio(planner, layers, log_ratios);
    while (may_drop && (double)layers > channel->capacity / channel->dimensions + 1.0) {
        Design kept[MOST_SOFT_LAYERS];
        double fewer[MOST_SOFT_LAYERS] = {0.0};
        memcpy(kept, planner->designs, sizeof kept);
        const double total = optimise_common_ratio(planner, layers - 1, fewer);
        if (total <= best) {
            memcpy(planner->designs, kept, sizeof kept);
            break;
        }
        memcpy(log_ratios, fewer, --layers * sizeof(double));
        best = total;
    }
    planner->request.layers = planner->planes = layers;
    for (int halving = 0; halving < 2 && layers <= MOST_JOINT_LAYERS + 1; halving++)
        for (size_t m = 0; m + 1 < layers; m++)
            best = move_uphill(planner, log_ratios, m, m + 1, ldexp(0.16, -halving), best);
    memset(planner->powers, 0, sizeof planner->powers);
    set_powers(planner, log_ratios);
}

/* A user's matrix is taken for one of the lab's codes of the same rate. */
Status soft_plan_powers(const SoftRequest *request, double *powers) {
    CodeConfig own = *request->code;
    SoftRequest automatic = *request;
    Planner *planner = NULL;
    own.kind = CODE_LDPC;
    if (request->code->kind == CODE_MATRIX)
        own.request.code_rate = fmin(
            fmax((double)own.matrix->information / (double)own.request.block, LOWEST_CODE_RATE),
            HIGHEST_CODE_RATE);
    automatic.code = &own;
    const Status status = planner_create(&automatic, &planner);
    if (status == STATUS_OK) {
        optimise_ratios(planner);
        memcpy(powers, planner->powers, request->layers * sizeof(double));
    }
    planner_destroy(planner);
    return status == STATUS_OK && stop_requested(request->stop) ? STATUS_CANCELLED : status;
}
