#include "models/mlc/soft_plan.h"

#include "models/ldpc/fit.h"
#include "models/mlc/soft_demapper.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { HELPERS = 2, HELPER_ITERATIONS = 6 }; /* later layers whose decoders are followed */

static const double SHORTFALL_WEIGHT = 5.0; /* per dB */

/* How a transfer curve is measured: on so many symbols, with so many passes for each point. The
 * symbols, the noise and the priors' noise are the same every time, so that the result is smooth in
 * the powers. Comparing powers takes less than fitting a code does. */
typedef struct {
    size_t symbols;
    int passes;
} Effort;

enum { LONG_BLOCK = 32768 };

static Effort effort_for_powers(size_t block) {
    return block < LONG_BLOCK ? (Effort){4096, 2} : (Effort){16384, 3};
}

static Effort effort_for_codes(size_t block, size_t layers) {
    return (Effort){(size_t)fmin(fmax(16.0 * (double)block, 65536.0), 524288.0) / (layers + 1), 3};
}

typedef struct {
    SoftRequest request;
    size_t planes;
    ExitTables tables;
    double powers[MOST_SOFT_LAYERS];
    Design designs[MOST_SOFT_LAYERS];
    double areas[MOST_SOFT_LAYERS];
    bool is_fitted; /* the codes are the lab's own */
    Ensemble ensemble;

    int passes;
    Status status; /* the first failure of the equaliser */
    ChannelState channel_state;
    SoftCanceller canceller;
    size_t
        count; /* floats in each of these arrays; those below the first have one for each plane */
    float *scratch;
    float *signs, *prior_noise, *priors, *llrs;
    uint32_t *bits;
} Planner;

static void draw_samples(Planner *planner) {
    const size_t count = planner->count;
    uint32_t *words = planner->channel_state.words;
    Random random = random_start(0, random_stream(STREAM_TRIALS, 0));
    for (size_t j = 0; j < planner->planes; j++) {
        random_fill_words(&random, planner->bits + j * count / 32, count / 32);
        kernels_get(0)->add_symbols(planner->bits + j * count / 32, 1.0F, count,
                                    planner->signs + j * count);
        random_fill_words(&random, words, count);
        kernels_get(0)->gaussian(words, 1.0F, count, planner->prior_noise + j * count);
    }
}

static void planner_destroy(Planner *planner) {
    if (planner == NULL)
        return;
    soft_canceller_close(&planner->canceller);
    channel_state_close(&planner->channel_state);
    free(planner->bits);
    free(planner);
}

/* Destroy the planner whether this succeeds or not. */
static Status planner_create(const SoftRequest *request, Effort effort, Planner **made) {
    const Channel *channel = request->spec->channel;
    const BlockLayout layout =
        channel->kind->layout(channel, request->spec->length, effort.symbols / 2);
    const size_t count = layout_floats(layout);
    const size_t planes = request->ask_bits > 0 ? request->ask_bits : request->layers;
    float *room = NULL;
    Planner *planner = *made = signal_new_behind(sizeof *planner, (3 + 4 * planes) * count, &room);
    if (planner == NULL)
        return STATUS_NO_MEMORY;
    *planner = (Planner){.request = *request,
                         .planes = planes,
                         .is_fitted = request->code->kind == CODE_LDPC,
                         .passes = effort.passes,
                         .count = count,
                         .scratch = room,
                         .signs = room + 3 * count,
                         .prior_noise = room + (3 + planes) * count,
                         .priors = room + (3 + 2 * planes) * count,
                         .llrs = room + (3 + 3 * planes) * count,
                         .bits = malloc(planes * count / 8)};
    if (planes > MOST_SOFT_LAYERS)
        return STATUS_INVALID;
    if (planner->bits == NULL || !channel_state_open(&planner->channel_state, channel, layout))
        return STATUS_NO_MEMORY;
    exit_tables_fill(&planner->tables);
    draw_samples(planner);
    return soft_canceller_open(&planner->canceller, request->spec, &planner->channel_state, count);
}

static Status planner_finish(Planner *planner, Status status) {
    status = status != STATUS_OK                     ? status
             : stop_requested(planner->request.stop) ? STATUS_CANCELLED
                                                     : planner->status;
    planner_destroy(planner);
    return status;
}

/* Sends the symbols without the layers before this one, which are known, and starts the equaliser.
 */
static SoftSymbols send_from(Planner *planner, size_t layer) {
    const unsigned ask_bits = planner->request.ask_bits;
    const size_t count = planner->count;
    SoftSymbols symbols = {planner->planes, ask_bits > 0 ? NULL : planner->powers, count,
                           .scratch = planner->scratch};
    float *restrict sent = memset(planner->scratch, 0, count * sizeof(float));
    double power = ask_bits > 0 ? 1.0 : 0.0;
    for (size_t j = planner->planes; j-- > 0;) {
        const float *restrict signs = planner->signs + j * count;
        symbols.is_known[j] = j < layer || (j > layer && planner->is_fitted && ask_bits == 0 &&
                                            planner->designs[j].rate == 0.0);
        if (ask_bits > 0) {
            const float size = (float)ldexp(ask_unit(ask_bits), (int)(ask_bits - 1 - j));
            for (size_t i = 0; i < count; i++)
                sent[i] = signs[i] * (size + sent[i]);
        } else if (!symbols.is_known[j]) {
            kernels_get(0)->add_scaled(signs, (float)sqrt(planner->powers[j]), count, sent);
            power += planner->powers[j];
        }
    }
    Random random = random_start(0, random_stream(STREAM_TRIALS, 1));
    channel_state_draw(&planner->channel_state, &random);
    channel_state_send(&planner->channel_state, sent);
    soft_canceller_start(&planner->canceller);
    planner->canceller.prior_variance = fmin(power, 1.0);
    return symbols;
}

/* Stands in for a decoder, with LLRs as from BPSK in Gaussian noise. */
static void set_prior(Planner *planner, SoftSymbols *symbols, size_t plane, double information) {
    const size_t at = plane * planner->count;
    const float sinr = (float)exit_sinr(&planner->tables, information);
    float *priors = memset(planner->priors + at, 0, planner->count * sizeof(float));
    kernels_get(0)->add_scaled(planner->signs + at, 2.0F * sinr, planner->count, priors);
    kernels_get(0)->add_scaled(planner->prior_noise + at, 2.0F * sqrtf(sinr), planner->count,
                               priors);
    symbols->priors[plane] = priors;
}

/* One pass of equaliser and demapper, which leaves the LLRs of these planes. */
static void run_pass(Planner *planner, const SoftSymbols *symbols, size_t first, size_t end) {
    SoftCanceller *canceller = &planner->canceller;
    float *llrs[MOST_SOFT_LAYERS] = {NULL};
    for (size_t j = first; j < end; j++)
        llrs[j] = planner->llrs + j * planner->count;
    if (planner->status == STATUS_OK)
        planner->status = soft_canceller_equalise(canceller);
    if (planner->status != STATUS_OK || stop_requested(planner->request.stop))
        return;
    soft_demap(symbols, canceller->estimates, canceller->variances, llrs, &canceller->posterior);
    soft_canceller_update(canceller);
}

/* It is measured against the sent bits, so LLRs that are too sure of themselves count for less. */
static double information_of(const Planner *planner, size_t first, size_t planes) {
    const size_t at = first * planner->count;
    double sums[2];
    kernels_get(0)->information(planner->llrs + at, planner->bits + at / 32, 1.0F,
                                planes * planner->count, sums);
    return fmax((sums[0] + sums[1]) / (double)(planes * planner->count), 0.0);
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
    for (size_t point = 0; point < TRANSFER_POINTS; point++) {
        for (size_t j = layer; j < layer + own; j++)
            set_prior(planner, &symbols, j, (double)point / (TRANSFER_POINTS - 1));
        for (int left = (point == 0 ? 2 : 1) * planner->passes; left > 0; left--) {
            const bool is_last = left == 1;
            run_pass(planner, &symbols, is_last ? layer : layer + own, end);
            for (size_t j = layer + own; j < end; j++)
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
                                request->code->request, trials, total > 0.0};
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
    const Status status =
        planner_create(request, effort_for_codes(config->request.block, request->layers), &planner);
    if (status == STATUS_OK && request->powers != NULL)
        memcpy(planner->powers, request->powers, request->layers * sizeof(double));
    if (status == STATUS_OK)
        fit_layers(planner, trials_for(config->request.block));
    if (status == STATUS_OK)
        describe_codes(planner, codes);
    return planner_finish(planner, status);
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

/* The best powers that have been found, and the designs that go with them. */
typedef struct {
    size_t layers;
    double total; /* as from fit_layers */
    double log_ratios[MOST_SOFT_LAYERS];
    Design designs[MOST_SOFT_LAYERS];
} Choice;

/* Starts with all ratios alike and moves them together. Returns whether that beats the best. */
static bool try_common_ratio(Planner *planner, size_t layers, double log_ratio, Choice *best) {
    Choice tried = {.layers = layers};
    planner->request.layers = planner->planes = layers;
    for (size_t m = 0; m + 1 < layers; m++)
        tried.log_ratios[m] = log_ratio;
    set_powers(planner, tried.log_ratios);
    memset(planner->designs, 0, sizeof planner->designs);
    if (layers > 1)
        move_uphill(planner, tried.log_ratios, 0, layers - 1, 0.25, fit_layers(planner, 0));
    memset(planner->designs, 0, sizeof planner->designs);
    tried.total = fit_layers(planner, trials_for(planner->request.code->request.block) / 4);
    memcpy(tried.designs, planner->designs, sizeof tried.designs);
    const bool is_better = best->layers == 0 || tried.total > best->total;
    *best = is_better ? tried : *best;
    return is_better;
}

/* One start is uniform ASK, whose layers are 6 dB apart, or less where the SNR leaves no room for
 * so many. Layers that are half as far apart add up to a more Gaussian signal, but it takes long
 * codes to gain from that. */
static bool try_layers(Planner *planner, size_t layers, double capacity, Choice *best) {
    const double log_ratio = fmin(2.0 * M_LN2, 3.0 * capacity / (double)layers);
    const bool is_better = try_common_ratio(planner, layers, log_ratio, best);
    const bool may_shape = planner->request.code->request.block >= LONG_BLOCK && layers > 2 &&
                           (double)layers > capacity + 1.0;
    return (may_shape && try_common_ratio(planner, layers, log_ratio / 2.0, best)) || is_better;
}

/* Every layer needs a margin of its own, so beyond some number the last ones are best left without
 * power. For the others each ratio is then moved alone, with the designs held. */
static void optimise_ratios(Planner *planner) {
    const bool may_drop = isnan(planner->request.code->request.code_rate);
    const Channel *channel = planner->request.spec->channel;
    const double capacity = channel->capacity / channel->dimensions;
    size_t layers = (size_t)fmin((double)planner->request.layers,
                                 may_drop ? round(capacity) + 2.0 : MOST_SOFT_LAYERS);
    Choice best = {0};
    while (try_layers(planner, layers, capacity, &best) && may_drop &&
           (double)layers > capacity + 1.0)
        layers--;

    planner->request.layers = planner->planes = layers = best.layers;
    memcpy(planner->designs, best.designs, sizeof best.designs);
    for (int halving = 0; halving < 2 && layers <= MOST_JOINT_LAYERS + 1; halving++)
        for (size_t m = 0; m + 1 < layers; m++)
            best.total =
                move_uphill(planner, best.log_ratios, m, m + 1, ldexp(0.16, -halving), best.total);
    memset(planner->powers, 0, sizeof planner->powers);
    set_powers(planner, best.log_ratios);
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
    const Status status =
        planner_create(&automatic, effort_for_powers(own.request.block), &planner);
    if (status == STATUS_OK) {
        optimise_ratios(planner);
        memcpy(powers, planner->powers, request->layers * sizeof(double));
    }
    return planner_finish(planner, status);
}
