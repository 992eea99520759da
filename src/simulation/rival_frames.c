#include "src/simulation/rival_frames.h"

#include "models/rivals/coded.h"
#include "src/base/memory.h"
#include "src/results/config.h"
#include "src/settings/code.h"
#include "src/worker/parallel.h"

#include <math.h>
#include <stdlib.h>

/* The first guess of a rate is the layers' rule, on what a bit is measured to carry. A turbo
 * equaliser has no such measure, so trials find the design, order and rate at which half of its
 * frames arrive. Either way, the noise may be far from white and Gaussian, so the rate then comes
 * down until trial frames keep to `fer`. The frames that are counted are others. */

enum {
    SOUNDED_BITS = 200000,
    SEARCH_FRAMES = 3,
    HALVINGS = 6,
    MOST_RETREATS = 40,
    LONGEST_SEARCHED = 16384
};

static const uint64_t TRIAL_STREAMS = UINT64_C(1) << 58;
static const uint64_t INTERLEAVER_STREAM = UINT64_C(1) << 57;
static const double WORKSPACE_BYTES = 330e6;

typedef struct {
    const Settings *settings;
    const Progress *progress;
    Modem modem;
    const Design *design;
    double code_rate;
} Plan;

/* Set the first three; it ends early once more than `allowed` frames are lost. */
typedef struct {
    uint64_t first, frames, allowed;
    uint64_t run, lost;
    double passes, sinr, edge_updates; /* sums */
} Count;

typedef struct {
    const Plan *plan;
    RivalFrame *frames; /* a thread */
    RivalOutcome *outcomes;
    uint64_t first;
} Round;

static Status run_frame(void *context, size_t thread, size_t index) {
    const Round *round = context;
    const Settings *settings = round->plan->settings;
    const FrameOrder order = {settings->seed, round->first + index, (Schedule)settings->schedule,
                              settings->iterations, round->plan->progress->cancel};
    return rival_frame_run(&round->frames[thread], order, &round->outcomes[index]);
}

static size_t information_of(const Plan *plan) {
    return (size_t)(plan->code_rate * (double)modem_bits(&plan->modem) + 1e-6);
}

static Status count_frames(const Plan *plan, Count *count) {
    const size_t block = modem_bits(&plan->modem);
    const size_t threads = (size_t)fmin((double)parallel_threads(plan->settings->threads),
                                        fmax(WORKSPACE_BYTES / (80.0 * (double)block), 1.0));
    const size_t most = count->allowed < count->frames ? 2 * threads : 8 * threads;
    uint32_t *places = allocate(block, sizeof *places);
    Random random = random_start(plan->settings->seed, INTERLEAVER_STREAM);
    Round round = {plan, allocate(threads, sizeof(RivalFrame)),
                   allocate(most, sizeof(RivalOutcome)), 0};
    Code *code = NULL;
    random_permutation(&random, places, block);
    Status status = code_from_design(plan->design, information_of(plan), block,
                                     plan->settings->seed, plan->progress->cancel, &code);
    for (size_t thread = 0; thread < threads && status == STATUS_OK; thread++)
        status = rival_frame_open(&round.frames[thread], &plan->modem, code, places);
    while (status == STATUS_OK && count->run < count->frames && count->lost <= count->allowed) {
        const size_t size =
            count->frames - count->run < most ? (size_t)(count->frames - count->run) : most;
        round.first = count->first + count->run;
        progress_report(plan->progress);
        status = parallel_for(threads, size, run_frame, &round);
        for (size_t i = 0; i < size && count->lost <= count->allowed; i++, count->run++) {
            count->lost += round.outcomes[i].is_lost;
            count->passes += (double)round.outcomes[i].passes;
            count->sinr += round.outcomes[i].sinr;
            count->edge_updates += (double)round.outcomes[i].iterations * (double)code_edges(code);
        }
    }
    for (size_t thread = 0; thread < threads; thread++)
        rival_frame_close(&round.frames[thread]);
    free(round.frames);
    free(round.outcomes);
    free(places);
    code_destroy(code);
    return status;
}

static Status sound(const Plan *plan, double *bit_rate) {
    const size_t block = modem_bits(&plan->modem);
    const size_t count = SOUNDED_BITS / (block + 1) + 1;
    float *llrs = allocate(block, sizeof *llrs);
    Station station;
    const Status status = station_open(&station, &plan->modem);
    *bit_rate = 0.0;
    for (size_t i = 0; i < count && status == STATUS_OK; i++) {
        station_draw(&station, plan->settings->seed, TRIAL_STREAMS + i);
        station_run(&station);
        *bit_rate += station_bit_rate(&station, llrs) / (double)count;
    }
    *bit_rate = fmin(fmax(*bit_rate, 0.0), 1.0);
    station_close(&station);
    free(llrs);
    return status;
}

static Status guess_rate(Plan *plan) {
    const Settings *settings = plan->settings;
    const size_t block = modem_bits(&plan->modem);
    double bit_rate = 0.0;
    const Status status = sound(plan, &bit_rate);
    RateRequest request = code_config_of(settings, 1).request;
    request.block = block;
    plan->code_rate =
        block == 0
            ? 0.0
            : rate_rule_bits((BitChannel){bit_rate, bit_rate, 0.0, 0.0}, request) / (double)block;
    return status;
}

/* Raises the plan's rate by bisection, if that can beat the rate that it has. */
static Status raise_rate(Plan *plan, double ceiling) {
    double ends[] = {plan->code_rate, ceiling};
    Status status = STATUS_OK;
    for (int step = 0; step < HALVINGS && status == STATUS_OK && ends[1] > 1.005 * ends[0];
         step++) {
        Count count = {
            .first = TRIAL_STREAMS, .frames = SEARCH_FRAMES, .allowed = SEARCH_FRAMES / 2};
        plan->code_rate = step == 0 ? 1.005 * ends[0] : (ends[0] + ends[1]) / 2.0;
        status = count_frames(plan, &count);
        ends[count.lost > count.allowed] = plan->code_rate;
    }
    plan->code_rate = ends[0];
    return status;
}

/* On frames no longer than is needed to tell the candidates apart. *best gets the bits that a real
 * dimension carries, and the plan what gives them if that beats what they were. */
static Status search_order(Plan *plan, RivalRequest *chosen, unsigned bits, double *best) {
    const Channel *channel = chosen->window.channel;
    RivalRequest request = *chosen;
    request.bits = bits;
    request.dimensions =
        request.dimensions < LONGEST_SEARCHED ? request.dimensions : LONGEST_SEARCHED;
    Plan tried = {.settings = plan->settings, .progress = plan->progress};
    const double ceiling = fmin(fmin(channel->capacity / channel->dimensions,
                                     ask_rate(bits, 1.0 / channel->noise_variance, false)) /
                                    bits,
                                HIGHEST_CODE_RATE);
    Status status = modem_open(&tried.modem, plan->modem.rival, &request);
    for (size_t i = 0; i <= TURBO_DESIGN_COUNT && status == STATUS_OK; i++) {
        tried.design = i > 0 ? &TURBO_DESIGNS[i - 1] : NULL;
        tried.code_rate = fmax(*best / bits, 2.0 * LOWEST_CODE_RATE);
        const double start = tried.code_rate;
        status = raise_rate(&tried, ceiling);
        if (tried.code_rate > start) {
            *best = tried.code_rate * bits;
            chosen->bits = bits;
            plan->design = tried.design;
            plan->code_rate = tried.code_rate;
        }
    }
    modem_close(&tried.modem);
    return status;
}

/* From what the linear equaliser alone would get, at its order and the next. */
static Status search_turbo(Plan *plan, RivalRequest request) {
    const Rival *rival = plan->modem.rival;
    const unsigned first = plan->modem.bits;
    const unsigned last = request.bits > 0 || first == MOST_ASK_BITS ? first : first + 1;
    double best = plan->code_rate * first;
    Status status = STATUS_OK;
    request.bits = first;
    for (unsigned bits = request.bits; bits <= last && status == STATUS_OK; bits++)
        status = search_order(plan, &request, bits, &best);
    modem_close(&plan->modem);
    const Status opened = modem_open(&plan->modem, rival, &request);
    return status == STATUS_OK ? opened : status;
}

/* A long code's waterfall is steep, so fewer trials and smaller steps place it. */
static Status retreat(Plan *plan) {
    const double bits = (double)modem_bits(&plan->modem);
    const double trials =
        fmin(fmax(3.0 / plan->settings->fer, 30.0), fmax(fmin(5e6 / bits, 600.0), 12.0));
    Status status = STATUS_OK;
    for (int step = 0; step < MOST_RETREATS && status == STATUS_OK && information_of(plan) > 0;
         step++) {
        Count count = {.first = 2 * TRIAL_STREAMS,
                       .frames = (uint64_t)trials,
                       .allowed = (uint64_t)(plan->settings->fer * trials)};
        status = count_frames(plan, &count);
        if (count.lost <= count.allowed)
            break;
        const double stride = (count.run <= 2 * count.lost ? 3.0 : 1.0) * (1.0 + step / 4.0) /
                              sqrt((double)information_of(plan));
        plan->code_rate *= exp(-fmax(stride, 0.005));
    }
    return status;
}

Status rival_deliver(const Rival *rival, RivalRequest request, const Settings *settings,
                     const Progress *progress, Delivery *delivery) {
    Plan plan = {.settings = settings, .progress = progress};
    Count count = {.frames = settings->frames, .allowed = UINT64_MAX};
    Status status = modem_open(&plan.modem, rival, &request);
    if (status == STATUS_OK)
        status = guess_rate(&plan);
    if (status == STATUS_OK && rival->refine != NULL && code_is_planned(settings))
        status = search_turbo(&plan, request);
    if (status == STATUS_OK && code_is_planned(settings))
        status = retreat(&plan);
    if (status == STATUS_OK && information_of(&plan) > 0)
        status = count_frames(&plan, &count);
    const double uses = plan.modem.dimensions / request.window.channel->dimensions;
    const double frames = count.run > 0 ? (double)count.run : (double)NAN;
    const double rate = (double)information_of(&plan) / uses;
    const double fer = count.run > 0 ? (double)count.lost / frames : 0.0;
    *delivery = (Delivery){plan.modem.bits,
                           rate,
                           rate * (1.0 - fer),
                           fer,
                           count.passes / frames,
                           count.sinr / frames,
                           count.edge_updates / (frames * uses)};
    modem_close(&plan.modem);
    return status;
}
