#include "models/ldpc/low_weight_codewords.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_EDGES = 5, WIDEST_REACH = 10, ROUNDS = 6, TRIES = 24 };

/* A column of information with few core edges. */
typedef struct {
    size_t degree;
    uint32_t entries[MOST_EDGES], rows[MOST_EDGES];
    uint32_t weight; /* itself, if it is sent, and its extension's bits */
} Bit;

typedef struct {
    Code *code;
    size_t lift, length; /* of the accumulator */
    Bit *bits;
    size_t count;
    double run_weight; /* of a bit of the accumulator, with its extension's */
    uint32_t *visits;  /* for each bit in each lane: the search that last met it, and how often */
    uint32_t search;
} Sieve;

static size_t shift_of(const Sieve *sieve, size_t entry) {
    return sieve->code->shifts != NULL ? sieve->code->shifts[entry] : 0;
}

static size_t place_of(const Sieve *sieve, const Bit *bit, size_t edge, size_t lane) {
    return (lane - shift_of(sieve, bit->entries[edge])) % sieve->lift * sieve->code->core_checks +
           bit->rows[edge];
}

/* `second`, which may be null, is in that lane. The accumulator is 1 between the places in turn. */
static double weigh(const Sieve *sieve, const Bit *first, const Bit *second, size_t lane) {
    size_t places[2 * MOST_EDGES + 1];
    size_t count = 0;
    for (; count < first->degree + (second != NULL ? second->degree : 0); count++) {
        const size_t place = count < first->degree
                                 ? place_of(sieve, first, count, 0)
                                 : place_of(sieve, second, count - first->degree, lane);
        size_t at = count;
        for (; at > 0 && places[at - 1] > place; at--)
            places[at] = places[at - 1];
        places[at] = place;
    }
    if (count % 2 == 1 && sieve->lift > 1)
        return (double)INFINITY;
    places[count] = sieve->length;
    size_t run = 0;
    for (size_t i = 0; i < count; i += 2)
        run += places[i + 1] - places[i];
    run = sieve->lift > 1 && 2 * run > sieve->length ? sieve->length - run : run;
    return first->weight + (second != NULL ? second->weight : 0) + sieve->run_weight * (double)run;
}

static bool is_near_itself(const Sieve *sieve, const Bit *bit, size_t reach) {
    for (size_t a = 0; a < bit->degree; a++)
        for (size_t b = 0; b < bit->degree; b++)
            if (a != b && place_of(sieve, bit, a, 0) - place_of(sieve, bit, b, 0) <= reach)
                return true;
    return false;
}

/* Of the words that this bit is in, or at least `wanted`. A partner is near it twice or more, or
 * once if two of its own edges pair off. */
static double lightest_with(Sieve *sieve, const Bit *bit, double wanted) {
    const SparseMatrix *base = &sieve->code->checks;
    const size_t core = sieve->code->core_checks;
    const size_t reach = (size_t)fmin(fmax((wanted - bit->weight) / sieve->run_weight / 2.0, 0.0),
                                      fmin(WIDEST_REACH, (double)(sieve->length - 1) / 2.0));
    double lightest = fmin(weigh(sieve, bit, NULL, 0), wanted);
    const bool once_will_do = is_near_itself(sieve, bit, reach);
    sieve->search += 2;
    for (size_t edge = 0; edge < bit->degree && bit->weight < wanted; edge++)
        for (size_t step = 0; step <= 2 * reach; step++) {
            const size_t place =
                (place_of(sieve, bit, edge, 0) + sieve->length + step - reach) % sieve->length;
            for (size_t i = base->starts[place % core]; i < base->starts[place % core + 1]; i++) {
                const size_t column = base->entries[i];
                const size_t lane = (place / core + shift_of(sieve, i)) % sieve->lift;
                if (column >= sieve->count || sieve->bits[column].degree > MOST_EDGES ||
                    (&sieve->bits[column] == bit && lane == 0))
                    continue;
                uint32_t *visit = &sieve->visits[column * sieve->lift + lane];
                if (once_will_do ? *visit < sieve->search : *visit == sieve->search)
                    lightest = fmin(lightest, weigh(sieve, bit, &sieve->bits[column], lane));
                *visit = *visit < sieve->search ? sieve->search : sieve->search + 1;
            }
        }
    return lightest;
}

static bool row_has(const SparseMatrix *base, size_t row, uint32_t column) {
    for (size_t i = 0; i < matrix_degree(base, row); i++)
        if (matrix_row(base, row)[i] == column)
            return true;
    return false;
}

static void trade(Sieve *sieve, Bit *a, size_t a_edge, Bit *b, size_t b_edge) {
    const Bit before = *a;
    a->entries[a_edge] = b->entries[b_edge];
    a->rows[a_edge] = b->rows[b_edge];
    b->entries[b_edge] = before.entries[a_edge];
    b->rows[b_edge] = before.rows[a_edge];
    sieve->code->checks.entries[a->entries[a_edge]] = (uint32_t)(a - sieve->bits);
    sieve->code->checks.entries[b->entries[b_edge]] = (uint32_t)(b - sieve->bits);
}

/* A lifted edge gets another shift. Any other trades rows with another bit's, so that all degrees
 * stay. Returns the bit's lightest word afterwards, which is never lighter. */
static double try_move(Sieve *sieve, Bit *bit, double lightest, double wanted, Random *random) {
    const size_t edge = random_next(random) % bit->degree;
    if (sieve->lift > 1) {
        uint8_t *shift = &sieve->code->shifts[bit->entries[edge]];
        const uint8_t before = *shift;
        *shift = (uint8_t)(random_next(random) % sieve->lift);
        const double now = lightest_with(sieve, bit, wanted);
        *shift = now > lightest ? *shift : before;
        return fmax(now, lightest);
    }
    Bit *other = &sieve->bits[random_next(random) % sieve->count];
    if (other->degree == 0 || other->degree > MOST_EDGES)
        return lightest;
    const size_t other_edge = random_next(random) % other->degree;
    const SparseMatrix *base = &sieve->code->checks;
    if (row_has(base, bit->rows[edge], (uint32_t)(other - sieve->bits)) ||
        row_has(base, other->rows[other_edge], (uint32_t)(bit - sieve->bits)))
        return lightest;
    trade(sieve, bit, edge, other, other_edge);
    const double now = lightest_with(sieve, bit, wanted);
    if (now > lightest && lightest_with(sieve, other, wanted) > lightest)
        return now;
    trade(sieve, bit, edge, other, other_edge);
    return lightest;
}

static void survey(Sieve *sieve) {
    const Code *code = sieve->code;
    const SparseMatrix *base = &code->checks;
    for (uint32_t row = 0; row < base->rows; row++)
        for (uint32_t i = base->starts[row]; i < base->starts[row + 1]; i++) {
            const size_t column = base->entries[i];
            Bit *bit = column < sieve->count ? &sieve->bits[column] : NULL;
            if (bit != NULL && row >= code->core_checks)
                bit->weight++;
            else if (bit != NULL && bit->degree++ < MOST_EDGES) {
                bit->entries[bit->degree - 1] = i;
                bit->rows[bit->degree - 1] = row;
            } else if (bit == NULL && row >= code->core_checks &&
                       column < sieve->count + code->core_checks)
                sieve->run_weight += 1.0 / (double)code->core_checks;
        }
    for (size_t column = 0; column < sieve->count; column++)
        sieve->bits[column].weight += column * sieve->lift >= code->first_sent;
}

Status remove_low_weight_codewords(Code *code, size_t wanted, Random *random, const StopFlag *stop,
                                   size_t *lightest) {
    const size_t lift = code->shifts != NULL ? CHECK_LANES : 1;
    const size_t count = code->checks.columns - code->checks.rows;
    Sieve sieve = {code,
                   lift,
                   lift * code->core_checks,
                   calloc(count, sizeof(Bit)),
                   count,
                   1.0,
                   calloc(count * lift, sizeof(uint32_t)),
                   0};
    Status status = sieve.bits != NULL && sieve.visits != NULL ? STATUS_OK : STATUS_NO_MEMORY;
    if (status == STATUS_OK)
        survey(&sieve);

    /* The worst go first, since there may be no way to please all. */
    double least = 0.0;
    for (size_t round = 0;
         status == STATUS_OK && least < (double)wanted && round <= (random != NULL ? ROUNDS : 0);
         round++) {
        const double goal = round > 0 ? fmin(least + fmax(2.0, 0.3 * least), (double)wanted) : 0.0;
        least = (double)wanted;
        for (Bit *bit = sieve.bits; bit < sieve.bits + count && status == STATUS_OK; bit++) {
            if (bit->degree == 0 || bit->degree > MOST_EDGES)
                continue;
            double own = lightest_with(&sieve, bit, (double)wanted);
            for (size_t tries = 0; own < goal && tries < TRIES; tries++)
                own = try_move(&sieve, bit, own, (double)wanted, random);
            least = fmin(least, own);
            status = stop_requested(stop) ? STATUS_CANCELLED : status;
        }
    }
    if (lightest != NULL)
        *lightest = (size_t)least;
    free(sieve.bits);
    free(sieve.visits);
    return status;
}
