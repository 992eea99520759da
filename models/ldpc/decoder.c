#include "models/ldpc/decoder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A decoder that fails mostly settles on a fixed point, and is stopped when its beliefs change by
 * less than this share. One that will still succeed in time changes them many times faster. */
enum { STALL_INTERVAL = 10 };
static const double STALLED = 1e-4;

static size_t whole_lanes(size_t count) {
    return (count + CHECK_LANES - 1) / CHECK_LANES * CHECK_LANES;
}

static int16_t saturated(int32_t sum) {
    return (int16_t)(sum > CERTAIN_LLR ? CERTAIN_LLR : sum < -CERTAIN_LLR ? -CERTAIN_LLR : sum);
}

static int16_t *new_lanes(size_t count) {
    return aligned_alloc(64, whole_lanes(count + 1) * sizeof(int16_t));
}

Decoder *decoder_create(const Code *const *codes, size_t count) {
    size_t columns = 0;
    size_t slots = 0;
    size_t edges = 0;
    for (size_t i = 0; i < count; i++)
        if (codes[i] != NULL) {
            columns = codes[i]->columns > columns ? codes[i]->columns : columns;
            slots = codes[i]->groups.slots > slots ? codes[i]->groups.slots : slots;
            edges = codes[i]->groups.edges > edges ? codes[i]->groups.edges : edges;
        }
    Decoder *self = malloc(sizeof *self);
    if (self == NULL)
        return NULL;
    *self = (Decoder){decoder_kernels(0),
                      calloc(whole_lanes(columns + 1), sizeof(float)),
                      new_lanes(columns),
                      new_lanes(columns),
                      new_lanes(slots > columns ? slots : columns),
                      new_lanes(edges),
                      calloc(columns + 1, sizeof(int32_t))};
    if (self->channel && self->channel_llrs && self->llrs && self->beliefs && self->messages &&
        self->sums)
        return self;
    decoder_destroy(self);
    return NULL;
}

void decoder_destroy(Decoder *decoder) {
    if (decoder == NULL)
        return;
    free(decoder->channel);
    free(decoder->channel_llrs);
    free(decoder->llrs);
    free(decoder->beliefs);
    free(decoder->messages);
    free(decoder->sums);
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

/* `spare` is the part of the sum of the beliefs' magnitudes that belongs to no bit. */
static bool has_stalled(const Decoder *decoder, size_t count, double spare, size_t iterations,
                        double *magnitude_sum) {
    if (iterations == 0 || iterations % STALL_INTERVAL != 0)
        return false;
    const double before = *magnitude_sum;
    *magnitude_sum = (double)decoder->kernels->magnitude_sum(decoder->beliefs, count) - spare;
    return fabs(*magnitude_sum - before) <= STALLED * before;
}

/* Lane l of `to` gets lane l + shift of `from`. */
static void rotate(int16_t *to, const int16_t *from, size_t shift) {
    memcpy(to, from + shift, (CHECK_LANES - shift) * sizeof *to);
    memcpy(to + CHECK_LANES - shift, from, shift * sizeof *to);
}

/* Puts the LLRs where the kernels want the beliefs, and returns how many of those there are. */
static size_t load_beliefs(Decoder *decoder, const Code *code) {
    const CheckGroups *groups = &code->groups;
    const size_t stride = decoder->kernels->column_stride;
    if (code->shifts != NULL) {
        for (size_t at = 0; at < code->checks.columns * stride; at += CHECK_LANES)
            rotate(decoder->beliefs + at, decoder->llrs + at / stride * CHECK_LANES,
                   groups->positions[at / stride]);
        return code->checks.columns * stride;
    }
    memset(decoder->beliefs, CERTAIN_LLR >> 8, whole_lanes(groups->slots) * sizeof(int16_t));
    for (size_t column = 0; column < code->columns; column++)
        decoder->beliefs[groups->positions[column]] = decoder->llrs[column];
    return whole_lanes(groups->slots);
}

static void store_posteriors(Decoder *decoder, const Code *code) {
    const uint32_t *positions = code->groups.positions;
    for (size_t column = 0; column < code->checks.columns; column++)
        if (code->shifts != NULL)
            rotate(decoder->llrs + column * CHECK_LANES,
                   decoder->beliefs + column * decoder->kernels->column_stride,
                   (CHECK_LANES - positions[column]) % CHECK_LANES);
        else
            decoder->llrs[column] = decoder->beliefs[positions[column]];
}

/* A pass that finds a codeword has only confirmed it, and is not counted. */
static size_t run_layered(Decoder *decoder, const Code *code, size_t most, const StopFlag *stop,
                          bool *is_solved) {
    const DecoderPass pass = {code->groups.count, code->groups.degrees, code->groups.routes,
                              decoder->messages, decoder->beliefs};
    const size_t count = load_beliefs(decoder, code);
    const double spare =
        code->shifts != NULL ? 0.0 : (double)(count - code->groups.used_slots) * 0x7f7f;
    size_t iterations = 0;
    double magnitude_sum = 0.0;
    while (iterations < most && !stop_requested(stop) &&
           !has_stalled(decoder, count, spare, iterations, &magnitude_sum) &&
           !(*is_solved = (code->shifts != NULL ? decoder->kernels->lifted
                                                : decoder->kernels->scattered)(&pass)))
        iterations++;
    store_posteriors(decoder, code);
    return iterations;
}

/* Adds every check's messages, from the beliefs in order of their columns, to the sums. */
static bool flood(Decoder *decoder, const Code *code) {
    _Alignas(64) int16_t beliefs[MAX_CHECK_DEGREE * CHECK_LANES];
    uint32_t lifted[MAX_CHECK_DEGREE * CHECK_LANES];
    const CheckGroups *groups = &code->groups;
    bool is_solved = true;
    for (size_t group = 0, edge = 0; group < groups->count; group++) {
        const size_t count = (size_t)groups->degrees[group] * CHECK_LANES;
        const uint32_t *bits = code->shifts != NULL ? lifted : groups->bits + edge;
        for (size_t first = 0; code->shifts != NULL && first < count; first += CHECK_LANES) {
            const uint32_t entry = groups->bits[(edge + first) / CHECK_LANES];
            for (uint32_t lane = 0; lane < CHECK_LANES; lane++)
                lifted[first + lane] = entry - entry % CHECK_LANES + (entry + lane) % CHECK_LANES;
        }
        for (size_t i = 0; i < count; i++)
            beliefs[i] = decoder->beliefs[bits[i]];
        is_solved &=
            decoder->kernels->update(beliefs, decoder->messages + edge, count / CHECK_LANES);
        for (size_t i = 0; i < count; i++)
            decoder->sums[bits[i]] += decoder->messages[edge + i];
        edge += count;
    }
    return is_solved;
}

static size_t run_flooding(Decoder *decoder, const Code *code, size_t most, const StopFlag *stop,
                           bool *is_solved) {
    const size_t columns = code->columns;
    size_t iterations = 0;
    double magnitude_sum = 0.0;
    memset(decoder->beliefs, 0, whole_lanes(columns + 1) * sizeof(int16_t));
    memcpy(decoder->beliefs, decoder->llrs, columns * sizeof(int16_t));
    decoder->beliefs[columns] = CERTAIN_LLR;
    for (; iterations < most && !stop_requested(stop) &&
           !has_stalled(decoder, whole_lanes(columns + 1), CERTAIN_LLR, iterations, &magnitude_sum);
         iterations++) {
        memset(decoder->sums, 0, (columns + 1) * sizeof(int32_t));
        if ((*is_solved = flood(decoder, code)))
            break;
        for (size_t i = 0; i < columns; i++)
            decoder->beliefs[i] = saturated(decoder->sums[i] + decoder->channel_llrs[i]);
    }
    memcpy(decoder->llrs, decoder->beliefs, columns * sizeof(int16_t));
    return iterations;
}

static void quantise_channel(Decoder *decoder, const Code *code) {
    decoder->kernels->quantise(decoder->channel, whole_lanes(code->columns), decoder->channel_llrs);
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
    quantise_channel(decoder, code);
    memcpy(decoder->llrs, decoder->channel_llrs, code->columns * sizeof(int16_t));
    memset(decoder->messages, 0, code->groups.edges * sizeof(int16_t));
    if (!is_codeword)
        iterations = (schedule == SCHEDULE_FLOODING ? run_flooding : run_layered)(
            decoder, code, most_iterations, stop, &is_codeword);
    decide(decoder, code, word);
    if (is_solved != NULL)
        *is_solved = is_codeword;
    return iterations;
}

size_t decoder_resume(Decoder *decoder, const Code *code, size_t most_iterations,
                      const StopFlag *stop, uint8_t *word, bool *is_solved) {
    for (size_t column = code->known; column < code->columns; column++)
        decoder->sums[column] = decoder->llrs[column] - decoder->channel_llrs[column];
    quantise_channel(decoder, code);
    for (size_t column = code->known; column < code->columns; column++)
        decoder->llrs[column] = saturated(decoder->sums[column] + decoder->channel_llrs[column]);
    const size_t iterations = run_layered(decoder, code, most_iterations, stop, is_solved);
    decide(decoder, code, word);
    return iterations;
}
