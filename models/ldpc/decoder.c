#include "models/ldpc/decoder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A decoder that fails mostly settles on a fixed point, and is stopped when its beliefs change by
 * less than this share. One that will still succeed in time changes them many times faster. */
enum { STALL_INTERVAL = 10 };
static const double STALLED = 1e-4;

/* A channel LLR is cut to so many bits, which two checks can still outvote. With soft feedback one
 * check must be able to: about one in a million of the bits with a single edge has a larger LLR of
 * the wrong sign, and would keep its layer from ever being cancelled. */
static const float LARGEST_CHANNEL_LLR = 24.0F, LARGEST_RESUMED_LLR = 12.0F;

/* Takes so many LLRs from `*room`. The kernels may read a vector past either end. */
static int16_t *take_lanes(int16_t **room, size_t count) {
    int16_t *lanes = *room + CHECK_LANES;
    *room = lanes + padded_to_lanes(count) + CHECK_LANES;
    return lanes;
}

Decoder *decoder_create(const Code *const *codes, size_t count) {
    size_t columns = 0;
    size_t slots = 0;
    size_t edges = 0;
    size_t hidden = 0;
    for (size_t i = 0; i < count; i++)
        if (codes[i] != NULL) {
            columns = codes[i]->columns > columns ? codes[i]->columns : columns;
            slots = codes[i]->groups.slots > slots ? codes[i]->groups.slots : slots;
            edges = codes[i]->groups.edges > edges ? codes[i]->groups.edges : edges;
            hidden += codes[i]->groups.irregularity_count;
        }
    columns = padded_to_lanes(columns);
    slots = padded_to_lanes(slots > columns ? slots : columns);
    const size_t lanes = 4 * columns + 2 * slots + edges + hidden + 12 * CHECK_LANES;
    Decoder *self = calloc(1, sizeof *self + lanes * sizeof(int16_t));
    if (self == NULL)
        return NULL;
    int16_t *room = (int16_t *)(self + 1);
    room += (0 - (uintptr_t)room) % 64 / sizeof *room;
    self->kernels = decoder_kernels(0);
    self->channel = (float *)(void *)room;
    room += 2 * columns;
    self->channel_llrs = take_lanes(&room, columns);
    self->llrs = take_lanes(&room, columns);
    self->beliefs = take_lanes(&room, slots);
    self->messages = take_lanes(&room, edges);
    self->scratch = take_lanes(&room, slots);
    self->hidden = room;
    return self;
}

void decoder_destroy(Decoder *decoder) {
    free(decoder);
}

void decoder_set_llrs(Decoder *decoder, const Code *code, Llrs llrs, const uint32_t *interleaver) {
    const float *values = llrs.values;
    const float scale = -llrs.scale * (float)M_LOG2E;
    float *sent = decoder->channel + code->first_sent;
    memset(decoder->channel, 0, code->first_sent * sizeof(float));
    for (size_t bit = 0; bit < code->distinct; bit++)
        sent[bit] = scale * values[interleaver[bit]];
    for (size_t bit = code->distinct; bit < code->block; bit++)
        decoder->channel[code_sent_column(code, bit)] +=
            (code_inverts(code, bit) ? -scale : scale) * values[interleaver[bit]];
    memset(sent + code->distinct, 0,
           (code->columns - code->first_sent - code->distinct) * sizeof(float));
}

void decoder_extrinsic(const Decoder *decoder, const Code *code, const uint32_t *interleaver,
                       float *llrs) {
    const float scale = -(float)M_LN2 / LLR_UNITS_PER_BIT;
    const int16_t *posterior = decoder->llrs + code->first_sent;
    const int16_t *channel = decoder->channel_llrs + code->first_sent;
    for (size_t bit = 0; bit < code->distinct; bit++)
        llrs[interleaver[bit]] = scale * (float)(posterior[bit] - channel[bit]);
    for (size_t bit = code->distinct; bit < code->block; bit++)
        llrs[interleaver[bit]] = -llrs[interleaver[bit - code->distinct]];
}

/* ---- Moving LLRs to and from the slots ---- */

static size_t slot_length(const Decoder *decoder, const CheckGroups *groups) {
    return groups->layout == LAYOUT_IN_PLACE ? decoder->kernels->in_place_slot
           : groups->layout == LAYOUT_CYCLIC ? padded_to_lanes(groups->size) + CHECK_LANES
                                             : CHECK_LANES;
}

static int16_t *slot_of(const Decoder *decoder, const CheckGroups *groups, uint32_t route) {
    return decoder->beliefs + route / SHIFT_LIMIT * slot_length(decoder, groups);
}

static size_t shift_back(const CheckGroups *groups, uint32_t route) {
    return route % SHIFT_LIMIT > 0 ? groups->size - route % SHIFT_LIMIT : 0;
}

static void repeat_start(const Decoder *decoder, const CheckGroups *groups, int16_t *slot) {
    int16_t start[CHECK_LANES];
    if (slot_length(decoder, groups) > groups->size)
        memcpy(slot + groups->size, memcpy(start, slot, sizeof start), sizeof start);
}

/* Puts each column's LLR in the slot of its last edge. */
static void load_beliefs(const Decoder *decoder, const CheckGroups *groups, const int16_t *llrs) {
    if (groups->layout == LAYOUT_GATHERED) {
        for (size_t column = 0; column < groups->columns; column++)
            decoder->beliefs[groups->positions[column]] = llrs[column];
        decoder->beliefs[groups->edges] = CERTAIN_LLR;
        return;
    }
    for (size_t i = 0; groups->order != NULL && i < groups->columns * groups->size; i++)
        decoder->scratch[i] = llrs[groups->order[i]];
    llrs = groups->order != NULL ? decoder->scratch : llrs;
    for (size_t column = 0; column < groups->columns; column++) {
        int16_t *slot = slot_of(decoder, groups, groups->positions[column]);
        decoder->kernels->rotate(slot, llrs + column * groups->size, groups->size,
                                 groups->positions[column] % SHIFT_LIMIT);
        repeat_start(decoder, groups, slot);
    }
}

static void store_posteriors(const Decoder *decoder, const CheckGroups *groups) {
    if (groups->layout == LAYOUT_GATHERED) {
        for (size_t column = 0; column < groups->columns; column++)
            decoder->llrs[column] = decoder->beliefs[groups->positions[column]];
        return;
    }
    int16_t *llrs = groups->order != NULL ? decoder->scratch : decoder->llrs;
    for (size_t column = 0; column < groups->columns; column++)
        decoder->kernels->rotate(llrs + column * groups->size,
                                 slot_of(decoder, groups, groups->positions[column]), groups->size,
                                 shift_back(groups, groups->positions[column]));
    for (size_t i = 0; groups->order != NULL && i < groups->columns * groups->size; i++)
        decoder->llrs[groups->order[i]] = llrs[i];
}

/* ---- One pass over the checks ---- */

/* The first two read the beliefs that the last pass left, and do not change them. The others hand
 * each belief on from edge to edge. */
typedef enum { TEST_SIGNS, UPDATE_MESSAGES, UPDATE_BELIEFS, ADD_MESSAGES } PassKind;

static const uint32_t *routes_for(const CheckGroups *groups, PassKind kind) {
    return kind >= UPDATE_BELIEFS ? groups->routes : groups->final_routes;
}

/* The groups from `group`, whose first entry is `entry`, up to `end`. False if a test fails. */
static bool run_groups(const Decoder *decoder, const CheckGroups *groups, PassKind kind,
                       size_t group, size_t entry, size_t end) {
    const DecoderPass pass = {end - group,
                              groups->size,
                              groups->degrees + group,
                              routes_for(groups, kind) + entry,
                              decoder->messages + entry * padded_to_lanes(groups->size),
                              decoder->beliefs,
                              (kind == UPDATE_MESSAGES ? decoder->scratch : decoder->beliefs) +
                                  entry * slot_length(decoder, groups)};
    if (kind == TEST_SIGNS)
        return decoder->kernels->is_satisfied[groups->layout](&pass);
    (kind == ADD_MESSAGES ? decoder->kernels->add_messages
                          : decoder->kernels->update)[groups->layout](&pass);
    return true;
}

/* Sets one belief of a slot, and returns what it was. */
static int16_t exchange(const Decoder *decoder, const CheckGroups *groups, uint32_t route,
                        size_t lane, int16_t belief) {
    int16_t *slot = slot_of(decoder, groups, route);
    const size_t at = (route % SHIFT_LIMIT + lane) % groups->size;
    const int16_t before = slot[at];
    slot[at] = belief;
    repeat_start(decoder, groups, slot);
    return before;
}

/* Both entries of a sum of circulants have changed the same beliefs. The later one's slot is read
 * next, and gets the earlier one's change too. */
static void join_changes(const Decoder *decoder, const CheckGroups *groups,
                         const Irregularity *sum) {
    const DecoderKernels *kernels = decoder->kernels;
    const uint32_t route = groups->routes[sum->entry];
    const size_t size = groups->size;
    const size_t apart = (size + route - groups->routes[sum->which]) % size;
    int16_t *slot = slot_of(decoder, groups, sum->entry * SHIFT_LIMIT);
    kernels->rotate(decoder->scratch, slot_of(decoder, groups, route), size, route % SHIFT_LIMIT);
    kernels->add(slot, decoder->scratch, padded_to_lanes(size), true);
    kernels->rotate(decoder->scratch, slot_of(decoder, groups, sum->which * SHIFT_LIMIT), size,
                    apart);
    kernels->add(slot, decoder->scratch, padded_to_lanes(size), false);
    repeat_start(decoder, groups, slot);
}

/* A missing edge shows its check a certain 0, and passes its bit's belief on as it was. */
static bool run_irregular_group(const Decoder *decoder, const CheckGroups *groups, PassKind kind,
                                const Irregularity *first, const Irregularity *end) {
    const uint32_t *routes = routes_for(groups, kind);
    for (const Irregularity *at = first; at < end; at++)
        if (at->is_missing)
            decoder->hidden[at - first] =
                exchange(decoder, groups, routes[at->entry], at->which, CERTAIN_LLR);
    const bool good =
        run_groups(decoder, groups, kind, first->group, first->first_entry, first->group + 1);
    for (const Irregularity *at = first; at < end; at++)
        if (at->is_missing) {
            const int16_t belief = decoder->hidden[at - first];
            exchange(decoder, groups, routes[at->entry], at->which, belief);
            if (kind >= UPDATE_BELIEFS)
                exchange(decoder, groups, at->entry * SHIFT_LIMIT, at->which, belief);
            decoder->messages[at->entry * padded_to_lanes(groups->size) + at->which] = 0;
        } else if (kind >= UPDATE_BELIEFS) {
            join_changes(decoder, groups, at);
        }
    return good;
}

static bool run_pass(const Decoder *decoder, const CheckGroups *groups, PassKind kind) {
    size_t group = 0;
    size_t entry = 0;
    for (size_t done = 0; done < groups->irregularity_count;) {
        const Irregularity *first = &groups->irregularities[done];
        while (done < groups->irregularity_count &&
               groups->irregularities[done].group == first->group)
            done++;
        if (!run_groups(decoder, groups, kind, group, entry, first->group) ||
            !run_irregular_group(decoder, groups, kind, first, groups->irregularities + done))
            return false;
        group = first->group + 1;
        entry = first->first_entry + groups->degrees[first->group];
    }
    return run_groups(decoder, groups, kind, group, entry, groups->count);
}

/* ---- Iterating ---- */

static bool has_stalled(const Decoder *decoder, const Code *code, size_t iterations,
                        double *magnitude_sum) {
    if (iterations == 0 || iterations % STALL_INTERVAL != 0)
        return false;
    const double before = *magnitude_sum;
    const size_t count = padded_to_lanes(code->columns);
    store_posteriors(decoder, &code->groups);
    memset(decoder->llrs + code->columns, 0, (count - code->columns) * sizeof(int16_t));
    *magnitude_sum = (double)decoder->kernels->magnitude_sum(decoder->llrs, count);
    return fabs(*magnitude_sum - before) <= STALLED * before;
}

/* Goes on from the beliefs in `llrs`, and leaves them there. A test of the signs ends at the first
 * check that fails, so only the last one costs much. */
static size_t iterate(const Decoder *decoder, const Code *code, Schedule schedule, size_t most,
                      const StopFlag *stop, bool *is_solved) {
    const CheckGroups *groups = &code->groups;
    size_t iterations = 0;
    double magnitude_sum = 0.0;
    load_beliefs(decoder, groups, decoder->llrs);
    for (; !(*is_solved = run_pass(decoder, groups, TEST_SIGNS)) && iterations < most &&
           !stop_requested(stop) && !has_stalled(decoder, code, iterations, &magnitude_sum);
         iterations++) {
        run_pass(decoder, groups, schedule == SCHEDULE_LAYERED ? UPDATE_BELIEFS : UPDATE_MESSAGES);
        if (schedule == SCHEDULE_FLOODING) {
            load_beliefs(decoder, groups, decoder->channel_llrs);
            run_pass(decoder, groups, ADD_MESSAGES);
        }
    }
    store_posteriors(decoder, groups);
    return iterations;
}

static void quantise_channel(Decoder *decoder, const Code *code, float largest) {
    decoder->kernels->quantise(decoder->channel, padded_to_lanes(code->columns), largest,
                               decoder->channel_llrs);
    for (size_t column = 0; column < code->known; column++)
        decoder->channel_llrs[column] = CERTAIN_LLR;
}

/* Without checks the channel decides, also where its LLR rounds to 0. */
static void decide(const Decoder *decoder, const Code *code, uint8_t *restrict word) {
    const int16_t *restrict beliefs = decoder->llrs;
    const size_t whole = code->checks.rows > 0 ? code->columns / CHECK_LANES * CHECK_LANES : 0;
    for (size_t first = 0; first < whole; first += CHECK_LANES)
        for (size_t lane = 0; lane < CHECK_LANES; lane++)
            word[first + lane] = beliefs[first + lane] < 0;
    for (size_t column = whole; column < code->columns; column++)
        word[column] =
            code->checks.rows > 0 ? beliefs[column] < 0 : decoder->channel[column] < 0.0F;
}

size_t decoder_run(Decoder *decoder, const Code *code, Schedule schedule, size_t most_iterations,
                   const StopFlag *stop, uint8_t *word, bool *is_solved) {
    bool is_codeword = code->checks.rows == 0;
    size_t iterations = 0;
    quantise_channel(decoder, code, LARGEST_CHANNEL_LLR);
    memcpy(decoder->llrs, decoder->channel_llrs, code->columns * sizeof(int16_t));
    memset(decoder->messages, 0, code->groups.edges * sizeof(int16_t));
    if (!is_codeword)
        iterations = iterate(decoder, code, schedule, most_iterations, stop, &is_codeword);
    decide(decoder, code, word);
    if (is_solved != NULL)
        *is_solved = is_codeword;
    return iterations;
}

size_t decoder_resume(Decoder *decoder, const Code *code, size_t most_iterations,
                      const StopFlag *stop, uint8_t *word, bool *is_solved) {
    const size_t count = padded_to_lanes(code->columns);
    decoder->kernels->add(decoder->llrs, decoder->channel_llrs, count, true);
    quantise_channel(decoder, code, LARGEST_RESUMED_LLR);
    decoder->kernels->add(decoder->llrs, decoder->channel_llrs, count, false);
    const size_t iterations =
        iterate(decoder, code, SCHEDULE_LAYERED, most_iterations, stop, is_solved);
    decide(decoder, code, word);
    return iterations;
}
