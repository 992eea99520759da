#include "models/ldpc/code.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_EDGES = 5, WIDEST_REACH = 10, LONGEST_CYCLE = 14, ROUNDS = 6, TRIES = 24 };

/* A column of information with few core edges. */
typedef struct {
    size_t degree;
    uint32_t entries[MOST_EDGES], rows[MOST_EDGES];
    uint32_t weight;          /* itself, if it is sent, and its extension's bits */
    int8_t signs[MOST_EDGES]; /* without lifting: -1 for an edge that turns the accumulator on, 1
                                 for off, and 0 for none */
} Bit;

/* A position on the accumulator, as the search for a cycle left it. */
typedef struct {
    uint32_t stamp;
    uint8_t side, distance; /* the edge from which it was reached, and in how many steps */
} Place;

typedef struct {
    Code *code;
    size_t lift, length; /* of the accumulator */
    Bit *bits;
    size_t count;
    double run_weight; /* of a bit of the accumulator, with its extension's */
    uint32_t *visits;  /* for each bit in each lane: the search that last met it, and how often */
    uint32_t stamp;
    int32_t *excess; /* see tabulate_excess; null for a lifted code */
    Place *places;   /* NULL if cycles are not looked for */
    uint32_t *queue; /* of places */
    size_t queued;
    int shortest; /* cycle so far */
} WeightSearch;

static size_t shift_of(const WeightSearch *search, size_t entry) {
    return search->code->shifts != NULL ? search->code->shifts[entry] : 0;
}

_Static_assert((CHECK_LANES & (CHECK_LANES - 1)) == 0, "the lift must be a power of two");

/* The lane modulo the lift, without the time that a division would take. */
static size_t wrap_lane(const WeightSearch *search, size_t lane) {
    return lane & (search->lift - 1);
}

static size_t accumulator_position(const WeightSearch *search, const Bit *bit, size_t edge,
                                   size_t lane) {
    return wrap_lane(search, lane - shift_of(search, bit->entries[edge])) *
               search->code->core_checks +
           bit->rows[edge];
}

/* The weight of the codeword of one information bit, or of two with the second in `lane`. The
 * accumulator turns on and off at their edges' positions in turn. */
static double codeword_weight(const WeightSearch *search, const Bit *first, const Bit *second,
                              size_t lane) {
    size_t positions[2 * MOST_EDGES + 1];
    size_t count = 0;
    for (; count < first->degree + (second != NULL ? second->degree : 0); count++) {
        const size_t position =
            count < first->degree
                ? accumulator_position(search, first, count, 0)
                : accumulator_position(search, second, count - first->degree, lane);
        size_t at = count;
        for (; at > 0 && positions[at - 1] > position; at--)
            positions[at] = positions[at - 1];
        positions[at] = position;
    }
    if (count % 2 == 1 && search->lift > 1)
        return (double)INFINITY;
    positions[count] = search->length;
    size_t run = 0;
    for (size_t i = 0; i < count; i += 2)
        run += positions[i + 1] - positions[i];
    run = search->lift > 1 && 2 * run > search->length ? search->length - run : run;
    return first->weight + (second != NULL ? second->weight : 0) + search->run_weight * (double)run;
}

/* A short code is not lifted, and has so many close pairs of bits that a table pays. For each
 * position it has how many of the accumulator's bits before it this bit leaves off, less how many
 * it turns on. A second bit flips the accumulator between its edges, which adds the difference of
 * their entries to the weight. */
static void tabulate_excess(const WeightSearch *search, const Bit *bit) {
    int32_t *excess = search->excess;
    for (size_t position = 0; position <= search->length; position++)
        excess[position] = (int32_t)position;
    for (size_t edge = 0; edge < bit->degree; edge++) {
        const int32_t row = (int32_t)bit->rows[edge];
        const int32_t slope = 2 * bit->signs[edge];
        for (int32_t position = row, last = (int32_t)search->length; position <= last; position++)
            excess[position] += slope * (position - row);
    }
}

static void find_signs(Bit *bit) {
    for (size_t edge = 0; edge < bit->degree && bit->degree <= MOST_EDGES; edge++) {
        size_t before = 0;
        for (size_t other = 0; other < bit->degree; other++)
            before += bit->rows[other] < bit->rows[edge] ||
                      (bit->rows[other] == bit->rows[edge] && other < edge);
        bit->signs[edge] = before % 2 == 0 ? -1 : 1;
    }
}

/* As codeword_weight, for the bit whose excess is in the table. */
static double tabulated_weight(const WeightSearch *search, const Bit *first, const Bit *second) {
    const int32_t total = search->excess[search->length];
    int32_t run = ((int32_t)search->length - total) / 2 + (int32_t)(second->degree % 2) * total;
    for (size_t edge = 0; edge < MOST_EDGES; edge++)
        run += second->signs[edge] * search->excess[second->rows[edge]];
    return first->weight + second->weight + search->run_weight * run;
}

static double pair_weight(const WeightSearch *search, const Bit *first, const Bit *second,
                          size_t lane) {
    return search->excess != NULL ? tabulated_weight(search, first, second)
                                  : codeword_weight(search, first, second, lane);
}

/* In a lifted code, one bit with an odd number of edges is no codeword. But the decoder can settle
 * on one that leaves a single check unsatisfied (a trapping set), so that counts as one. */
static double own_weight(const WeightSearch *search, const Bit *bit) {
    double least = codeword_weight(search, bit, NULL, 0);
    for (size_t edge = 0; search->lift > 1 && bit->degree % 2 == 1 && edge < bit->degree; edge++) {
        Bit others = *bit;
        others.degree--;
        others.entries[edge] = bit->entries[others.degree];
        others.rows[edge] = bit->rows[others.degree];
        least = others.degree > 0 ? fmin(least, codeword_weight(search, &others, NULL, 0)) : least;
    }
    return least;
}

static bool is_near_itself(const WeightSearch *search, const Bit *bit, size_t reach) {
    for (size_t a = 0; a < bit->degree; a++)
        for (size_t b = 0; b < bit->degree; b++)
            if (a != b &&
                accumulator_position(search, bit, a, 0) - accumulator_position(search, bit, b, 0) <=
                    reach)
                return true;
    return false;
}

/* Takes one step from a place to this position, which closes a cycle if the other side has been
 * there. */
static void step_to(WeightSearch *search, Place from, size_t position) {
    Place *place = &search->places[position];
    if (place->stamp != search->stamp) {
        *place = (Place){search->stamp, from.side, (uint8_t)(from.distance + 1)};
        search->queue[search->queued++] = (uint32_t)position;
    } else if (place->side != from.side && from.distance + place->distance < search->shortest)
        search->shortest = from.distance + place->distance;
}

/* Bits with two edges, the accumulator's among them, form a codeword wherever they form a cycle.
 * This finds the weight of the shortest one through such a bit, by a breadth-first search from both
 * of its edges. */
static double cycle_weight(WeightSearch *search, const Bit *bit, double wanted) {
    const SparseMatrix *base = &search->code->checks;
    const size_t core = search->code->core_checks;
    const double weight = fmin(search->run_weight, bit->weight);
    search->shortest = LONGEST_CYCLE;
    search->queued = 0;
    for (uint8_t side = 0; side < 2; side++)
        step_to(search, (Place){.side = side}, accumulator_position(search, bit, side, 0));
    for (size_t next = 0; next < search->queued; next++) {
        const size_t position = search->queue[next];
        const Place from = search->places[position];
        if (2 * from.distance >= search->shortest || 2.0 * from.distance * weight >= wanted)
            break;
        for (size_t i = base->starts[position % core]; i < base->starts[position % core + 1]; i++) {
            const size_t column = base->entries[i];
            const Bit *other = column < search->count ? &search->bits[column] : NULL;
            const size_t lane = wrap_lane(search, position / core + shift_of(search, i));
            if (other != NULL && other->degree == 2 && (other != bit || lane != 0))
                step_to(search, from,
                        accumulator_position(search, other, other->entries[0] == i, lane));
        }
        step_to(search, from, (position + 1) % search->length);
        step_to(search, from, (position + search->length - 1) % search->length);
    }
    return search->shortest < LONGEST_CYCLE ? search->shortest * weight : wanted;
}

/* Meets the bits with an edge at this position, and lowers `least_weight` to that of any pair. */
static double meet_bits_at(WeightSearch *search, const Bit *bit, size_t position, bool once_will_do,
                           double least_weight) {
    const SparseMatrix *base = &search->code->checks;
    const size_t core = search->code->core_checks;
    for (size_t i = base->starts[position % core]; i < base->starts[position % core + 1]; i++) {
        const size_t column = base->entries[i];
        const size_t lane = wrap_lane(search, position / core + shift_of(search, i));
        if (column >= search->count || search->bits[column].degree > MOST_EDGES ||
            (&search->bits[column] == bit && lane == 0))
            continue;
        uint32_t *visit = &search->visits[column * search->lift + lane];
        if (once_will_do ? *visit < search->stamp : *visit == search->stamp) {
            const double weight = pair_weight(search, bit, &search->bits[column], lane);
            least_weight = weight < least_weight ? weight : least_weight;
        }
        *visit = *visit < search->stamp ? search->stamp : search->stamp + 1;
    }
    return least_weight;
}

/* The least weight of the codewords that this bit is in, or `wanted` if that is less. Only a second
 * bit that is near it twice or more can matter, or once if two of its own edges are close. The
 * search gives up at the first weight that is no more than `to_beat`, and returns that. */
static double least_weight_with(WeightSearch *search, const Bit *bit, double wanted,
                                double to_beat) {
    const size_t reach = (size_t)fmin(fmax((wanted - bit->weight) / search->run_weight / 2.0, 0.0),
                                      fmin(WIDEST_REACH, (double)(search->length - 1) / 2.0));
    double least_weight = fmin(own_weight(search, bit), wanted);
    const bool once_will_do = is_near_itself(search, bit, reach);
    search->stamp += 2;
    if (search->excess != NULL)
        tabulate_excess(search, bit);
    if (bit->degree == 2 && search->places != NULL)
        least_weight = fmin(least_weight, cycle_weight(search, bit, wanted));
    for (size_t edge = 0; edge < bit->degree && bit->weight < wanted; edge++)
        for (size_t step = 0; step <= 2 * reach && least_weight > to_beat; step++) {
            const size_t position =
                (accumulator_position(search, bit, edge, 0) + search->length + step - reach) %
                search->length;
            least_weight = meet_bits_at(search, bit, position, once_will_do, least_weight);
        }
    return least_weight;
}

static bool row_has(const SparseMatrix *base, size_t row, uint32_t column) {
    for (size_t i = 0; i < matrix_degree(base, row); i++)
        if (matrix_row(base, row)[i] == column)
            return true;
    return false;
}

static void swap_edges(WeightSearch *search, Bit *a, size_t a_edge, Bit *b, size_t b_edge) {
    const Bit before = *a;
    a->entries[a_edge] = b->entries[b_edge];
    a->rows[a_edge] = b->rows[b_edge];
    b->entries[b_edge] = before.entries[a_edge];
    b->rows[b_edge] = before.rows[a_edge];
    find_signs(a);
    find_signs(b);
    search->code->checks.entries[a->entries[a_edge]] = (uint32_t)(a - search->bits);
    search->code->checks.entries[b->entries[b_edge]] = (uint32_t)(b - search->bits);
}

/* A lifted edge gets another shift. Any other swaps rows with another bit's, so that all degrees
 * stay. Returns the bit's least weight afterwards, which is never lower. */
static double try_move(WeightSearch *search, Bit *bit, double least_weight, double wanted,
                       Random *random) {
    const size_t edge = random_next(random) % bit->degree;
    if (search->lift > 1) {
        uint8_t *shift = &search->code->shifts[bit->entries[edge]];
        const uint8_t before = *shift;
        *shift = (uint8_t)(random_next(random) % search->lift);
        const double now = least_weight_with(search, bit, wanted, least_weight);
        *shift = now > least_weight ? *shift : before;
        return fmax(now, least_weight);
    }
    Bit *other = &search->bits[random_next(random) % search->count];
    if (other->degree == 0 || other->degree > MOST_EDGES)
        return least_weight;
    const size_t other_edge = random_next(random) % other->degree;
    const SparseMatrix *base = &search->code->checks;
    if (row_has(base, bit->rows[edge], (uint32_t)(other - search->bits)) ||
        row_has(base, other->rows[other_edge], (uint32_t)(bit - search->bits)))
        return least_weight;
    swap_edges(search, bit, edge, other, other_edge);
    const double now = least_weight_with(search, bit, wanted, least_weight);
    if (now > least_weight && least_weight_with(search, other, wanted, least_weight) > least_weight)
        return now;
    swap_edges(search, bit, edge, other, other_edge);
    return least_weight;
}

static void list_edges(WeightSearch *search) {
    const Code *code = search->code;
    const SparseMatrix *base = &code->checks;
    for (uint32_t row = 0; row < base->rows; row++)
        for (uint32_t i = base->starts[row]; i < base->starts[row + 1]; i++) {
            const size_t column = base->entries[i];
            Bit *bit = column < search->count ? &search->bits[column] : NULL;
            if (bit != NULL && row >= code->core_checks)
                bit->weight++;
            else if (bit != NULL && bit->degree++ < MOST_EDGES) {
                bit->entries[bit->degree - 1] = i;
                bit->rows[bit->degree - 1] = row;
            } else if (bit == NULL && row >= code->core_checks &&
                       column < search->count + code->core_checks)
                search->run_weight += 1.0 / (double)code->core_checks;
        }
    for (size_t column = 0; column < search->count; column++) {
        search->bits[column].weight += column * search->lift >= code->first_sent;
        find_signs(&search->bits[column]);
    }
}

Status remove_low_weight_codewords(Code *code, size_t wanted, bool with_cycles, Random *random,
                                   const StopFlag *stop, size_t *least_weight) {
    const size_t lift = code->shifts != NULL ? CHECK_LANES : 1;
    const size_t count = code->checks.columns - code->checks.rows;
    WeightSearch search = {.code = code,
                           .lift = lift,
                           .length = lift * code->core_checks,
                           .bits = calloc(count, sizeof(Bit)),
                           .count = count,
                           .run_weight = 1.0,
                           .visits = calloc(count * lift, sizeof(uint32_t))};
    search.excess = lift == 1 ? calloc(search.length + 1, sizeof(int32_t)) : NULL;
    if (with_cycles) {
        search.places = calloc(search.length + 1, sizeof(Place));
        search.queue = calloc(search.length + 1, sizeof(uint32_t));
    }
    Status status = search.bits && search.visits && (lift > 1 || search.excess) &&
                            (!with_cycles || (search.places && search.queue))
                        ? STATUS_OK
                        : STATUS_NO_MEMORY;
    if (status == STATUS_OK)
        list_edges(&search);

    /* Each round raises the least weight a little, since `wanted` may be out of reach. */
    double least = 0.0;
    for (size_t round = 0;
         status == STATUS_OK && least < (double)wanted && round <= (random != NULL ? ROUNDS : 0);
         round++) {
        const double goal = round > 0 ? fmin(least + fmax(2.0, 0.3 * least), (double)wanted) : 0.0;
        least = (double)wanted;
        for (Bit *bit = search.bits; bit < search.bits + count && status == STATUS_OK; bit++) {
            if (bit->degree == 0 || bit->degree > MOST_EDGES)
                continue;
            double own = least_weight_with(&search, bit, (double)wanted, -1.0);
            for (size_t tries = 0; own < goal && tries < TRIES; tries++)
                own = try_move(&search, bit, own, (double)wanted, random);
            least = fmin(least, own);
            status = stop_requested(stop) ? STATUS_CANCELLED : status;
        }
    }
    if (least_weight != NULL)
        *least_weight = (size_t)least;
    free(search.bits);
    free(search.visits);
    free(search.excess);
    free(search.places);
    free(search.queue);
    return status;
}
