#include "models/ldpc/construct.h"

#include "models/dsp/units.h"
#include "models/ldpc/lifted.h"
#include "models/ldpc/low_weight_codewords.h"
#include "models/rates/layer_rate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Every bit is given its number of edges of each type, and every check its even share of sockets
 * for them. Each bit then draws sockets at random, but passes over any that would close a short
 * cycle. Two checks that are neighbours on the accumulator count as the same check for this,
 * because the bit between them does next to nothing to protect a cycle.
 */

/* A base with fewer columns of information, or fewer core checks, is too coarse to be lifted. */
enum { LEAST_BASE_INFORMATION = 40, LEAST_BASE_CORE = 12 };

/* A word of weight w is taken for the sent one with odds Q(sqrt(w SINR)). */
static const double SAFE_DISTANCE = 30.0;

enum { DRAWS = 40, CHAIN_REACH = 4, LOW_DEGREE = 8, BITS_PER_CANCEL_CHECK = 4096 };

static const size_t DRAWN_TYPES[] = {CORE_OTHER, CORE_HEAVY, EXTENSION_OTHER, EXTENSION_HEAVY};

typedef struct {
    Random random;
    size_t class_starts[BIT_CLASSES + 1];
    size_t core_checks, checks;
    uint32_t (*degrees)[EDGE_TYPES]; /* a bit */
    uint32_t *sockets[EDGE_TYPES];   /* check numbers */
    size_t sockets_left[EDGE_TYPES];
    SparseMatrix *matrix;
    uint32_t *filled;      /* a check */
    uint32_t *check_marks; /* the latest bit, plus 1, that is in or near this check */
    uint32_t *bit_marks;   /* the latest bit, plus 1, that shares a check with this one */
    bool is_lifted;
} Builder;

static bool is_core(size_t type) {
    return type < EXTENSION_HEAVY;
}

/* Rounds up with just the odds that give `count` draws the right total. */
static uint32_t share_out(Random *random, size_t *left, size_t count) {
    const size_t share = *left / count + (random_next(random) % count < *left % count);
    *left -= share;
    return (uint32_t)share;
}

static void assign_degrees(Builder *builder, const Ensemble *ensemble, size_t type) {
    const size_t checks =
        is_core(type) ? builder->core_checks : builder->checks - builder->core_checks;
    for (size_t class = 0; class < BIT_CLASSES; class ++) {
        const size_t end = builder->class_starts[class + 1];
        /* A short code may have fewer checks than a bit would like. */
        const double degree =
            fmin(ensemble->variables[class].degrees[type], ceil(0.6 * (double)checks));
        size_t left = (size_t)lround(degree * (double)(end - builder->class_starts[class]));
        builder->sockets_left[type] += left;
        for (size_t bit = builder->class_starts[class]; bit < end; bit++)
            builder->degrees[bit][type] = share_out(&builder->random, &left, end - bit);
    }
}

/* Also counts them for each check, in `room`. */
static bool make_sockets(Builder *builder, size_t type, uint32_t *room) {
    const size_t end = is_core(type) ? builder->core_checks : builder->checks;
    uint32_t *socket = builder->sockets[type] =
        calloc(builder->sockets_left[type] + 1, sizeof(uint32_t));
    size_t left = builder->sockets_left[type];
    for (size_t check = is_core(type) ? 0 : builder->core_checks; socket != NULL && check < end;
         check++)
        for (uint32_t share = share_out(&builder->random, &left, end - check); share > 0; share--) {
            *socket++ = (uint32_t)check;
            room[check]++;
        }
    return socket != NULL;
}

static bool has_low_degree(const Builder *builder, size_t bit) {
    const uint32_t *degrees = builder->degrees[bit];
    return bit >= builder->class_starts[MIDDLE_BITS] &&
           degrees[CORE_OTHER] + degrees[EXTENSION_OTHER] <= LOW_DEGREE;
}

/* The checks that count as this one. */
static void neighbourhood(const Builder *builder, size_t check, size_t reach, size_t *first,
                          size_t *end) {
    reach = check < builder->core_checks ? reach : 0;
    *first = check > reach ? check - reach : 0;
    *end = reach > 0 && check + reach >= builder->core_checks ? builder->core_checks
                                                              : check + reach + 1;
}

/* With `marks`, notes the bits around the check as neighbours of `bit`. Otherwise counts those that
 * are already. Cycles through a bit of high degree do little harm. */
static size_t visit_neighbours(Builder *builder, size_t bit, size_t check, bool marks) {
    size_t first = 0;
    size_t end = 0;
    size_t found = 0;
    neighbourhood(builder, check, 1, &first, &end);
    for (size_t row = first; row < end && has_low_degree(builder, bit); row++)
        for (size_t i = 0; i < builder->filled[row]; i++) {
            const uint32_t other = matrix_row(builder->matrix, row)[i];
            found += builder->bit_marks[other] == bit + 1;
            if (marks && has_low_degree(builder, other))
                builder->bit_marks[other] = (uint32_t)bit + 1;
        }
    return found;
}

/* 0 is clean. A bit's edges are drawn in one go, so if it is in a row, it is that row's latest. */
static size_t harm_of(Builder *builder, size_t bit, size_t check) {
    const uint32_t filled = builder->filled[check];
    if (filled > 0 && matrix_row(builder->matrix, check)[filled - 1] == bit)
        return SIZE_MAX;
    return (builder->check_marks[check] == bit + 1 ? 4U : 0U) +
           visit_neighbours(builder, bit, check, false);
}

static void connect(Builder *builder, size_t bit, size_t check) {
    builder->matrix->entries[builder->matrix->starts[check] + builder->filled[check]++] =
        (uint32_t)bit;
}

static void draw_edge(Builder *builder, size_t bit, size_t type) {
    uint32_t *sockets = builder->sockets[type];
    size_t best = 0;
    size_t least_harm = SIZE_MAX;
    for (int draw = 0; draw < DRAWS && least_harm > 0; draw++) {
        const size_t socket = random_next(&builder->random) % builder->sockets_left[type];
        const size_t harm = harm_of(builder, bit, sockets[socket]);
        best = harm < least_harm ? socket : best;
        least_harm = harm < least_harm ? harm : least_harm;
    }
    const size_t check = sockets[best];
    sockets[best] = sockets[--builder->sockets_left[type]];
    if (least_harm == SIZE_MAX || builder->filled[check] + 2 >= MAX_CHECK_DEGREE)
        return;
    size_t first = 0;
    size_t end = 0;
    neighbourhood(builder, check, CHAIN_REACH, &first, &end);
    for (size_t row = first; row < end; row++)
        builder->check_marks[row] = (uint32_t)bit + 1;
    visit_neighbours(builder, bit, check, true);

    connect(builder, bit, check);
}

/* Adds the parity bits, and closes the gaps left by edges that found no place. */
static void finish_rows(Builder *builder) {
    SparseMatrix *matrix = builder->matrix;
    const size_t information = builder->class_starts[ACCUMULATOR_BITS];
    uint32_t used = 0;
    for (size_t check = 0; check < builder->checks; check++) {
        if ((check > 0 || builder->is_lifted) && check < builder->core_checks)
            connect(builder, information + (check > 0 ? check : builder->core_checks) - 1, check);
        connect(builder, information + check, check);
        memmove(matrix->entries + used, matrix_row(matrix, check),
                builder->filled[check] * sizeof(uint32_t));
        matrix->starts[check] = used;
        used += builder->filled[check];
    }
    matrix->starts[builder->checks] = used;
}

static Status lay_out(Builder *builder, const Ensemble *ensemble) {
    size_t entries = 2 * builder->checks;
    for (size_t i = 0; i < sizeof DRAWN_TYPES / sizeof DRAWN_TYPES[0]; i++) {
        assign_degrees(builder, ensemble, DRAWN_TYPES[i]);
        entries += builder->sockets_left[DRAWN_TYPES[i]];
    }
    SparseMatrix *matrix = builder->matrix;
    const Status status =
        matrix_allocate(matrix, builder->checks, builder->class_starts[BIT_CLASSES], entries);
    for (size_t i = 0; i < sizeof DRAWN_TYPES / sizeof DRAWN_TYPES[0] && status == STATUS_OK; i++)
        if (!make_sockets(builder, DRAWN_TYPES[i], matrix->starts + 1))
            return STATUS_NO_MEMORY;
    for (size_t check = 0; check < builder->checks && status == STATUS_OK; check++)
        matrix->starts[check + 1] += matrix->starts[check] + 2;
    return status;
}

/* The light bits are the most fragile, so they choose first. */
static Status draw_edges(Builder *builder, const StopFlag *stop) {
    const size_t information = builder->class_starts[ACCUMULATOR_BITS];
    for (size_t turn = 0; turn < builder->class_starts[EXTENSION_BITS]; turn++) {
        const size_t bit = turn < information ? information - 1 - turn : turn;
        if (turn % BITS_PER_CANCEL_CHECK == 0 && stop_requested(stop))
            return STATUS_CANCELLED;
        for (size_t i = 0; i < sizeof DRAWN_TYPES / sizeof DRAWN_TYPES[0]; i++)
            for (uint32_t edge = 0; edge < builder->degrees[bit][DRAWN_TYPES[i]]; edge++)
                draw_edge(builder, bit, DRAWN_TYPES[i]);
    }
    finish_rows(builder);
    return STATUS_OK;
}

/* Sets the classes' sizes in the base, and the draft's first columns. A lifted code has one more
 * bit to balance its accumulator, and known bits that fill its columns of information. */
static void size_up(Builder *builder, const Ensemble *ensemble, Code *draft) {
    const NodeClass *bits = ensemble->variables;
    const double information = (double)draft->information;
    const double core = bits[ACCUMULATOR_BITS].count * information;
    builder->is_lifted = information >= LEAST_BASE_INFORMATION * CHECK_LANES &&
                         core >= LEAST_BASE_CORE * CHECK_LANES;
    const size_t lift = builder->is_lifted ? CHECK_LANES : 1;
    const size_t own = draft->information + builder->is_lifted;
    const size_t columns = (own + lift - 1) / lift;
    const size_t punctured =
        (size_t)(bits[HEAVY_BITS].count * bits[HEAVY_BITS].punctured * information);
    draft->known = columns * lift - own;
    draft->first_sent = draft->known + punctured;
    const double heavy_bits =
        (bits[HEAVY_BITS].count * information + (double)draft->known) / (double)lift;
    const size_t heavy = (size_t)ceil(heavy_bits - (builder->is_lifted ? 0.5 : 0.0));
    const size_t middle = (size_t)fmin(bits[MIDDLE_BITS].count * information / (double)lift,
                                       (double)(columns - heavy - builder->is_lifted));
    builder->checks = (draft->distinct + punctured - own + lift - 1) / lift;
    builder->core_checks = draft->core_checks =
        (size_t)fmin(ceil(core / (double)lift), (double)builder->checks);
    memcpy(builder->class_starts,
           (size_t[]){0, heavy, heavy + middle, columns, columns + builder->core_checks,
                      columns + builder->checks},
           sizeof builder->class_starts);
}

Status construct_code(const Design *design, uint64_t seed, const StopFlag *stop, Code *draft) {
    if (draft->information >= draft->distinct)
        return STATUS_INVALID;
    const double rate = (double)draft->information / (double)draft->distinct;
    Ensemble ensemble;
    const Design chosen = design != NULL ? *design : family_design(rate, draft->distinct);
    family_ensemble(&chosen, rate, &ensemble);
    Builder builder = {.random = random_start(seed, draft->information), .matrix = &draft->checks};
    size_up(&builder, &ensemble, draft);
    const size_t columns = builder.class_starts[BIT_CLASSES];
    builder.degrees = calloc(columns, sizeof *builder.degrees);
    builder.filled = calloc(2 * builder.checks + columns, sizeof(uint32_t));

    Status status = STATUS_NO_MEMORY;
    if (builder.degrees != NULL && builder.filled != NULL) {
        builder.check_marks = builder.filled + builder.checks;
        builder.bit_marks = builder.check_marks + builder.checks;
        status = lay_out(&builder, &ensemble);
    }
    if (status == STATUS_OK)
        status = draw_edges(&builder, stop);
    if (status == STATUS_OK && builder.is_lifted)
        status = lifted_choose_shifts(draft, &builder.random, stop);
    if (status == STATUS_OK)
        status = remove_low_weight_codewords(
            draft, (size_t)(SAFE_DISTANCE / sinr_for_rate(rate) / from_db(chosen.final_gain_db)),
            &builder.random, stop, NULL);
    for (size_t type = 0; type < EDGE_TYPES; type++)
        free(builder.sockets[type]);
    free(builder.degrees);
    free(builder.filled);
    return status;
}
