#include "models/dsp/units.h"
#include "models/ldpc/code.h"
#include "models/rates/layer_rate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Draws the Tanner graph of one of the lab's codes. The information columns come first, and each
 * row ends with a parity bit that is in no earlier row.
 *
 * Every bit is given its number of edges of each type, and every check its even share of sockets
 * for them. Each bit then draws sockets at random, but passes over any that would close a short
 * cycle. Two checks that are neighbours on the accumulator count as the same check for this,
 * because the bit between them does next to nothing to protect a cycle. */

/* A base with fewer columns of information, or fewer core checks, is too coarse to be lifted. */
enum { LEAST_BASE_INFORMATION = 40, LEAST_BASE_CORE = 12 };

/* A codeword of weight w is mistaken for the sent one with probability Q(sqrt(w SINR)). This bound
 * on w SINR makes that 2e-8. */
static const double LEAST_WEIGHT_TIMES_SINR = 30.0;

/* Two edges of one bit that are this close on the accumulator would close a short cycle with it. */
enum { CHAIN_REACH = 4 };

enum { DRAWS = 40, LOW_DEGREE = 8, BITS_PER_CANCEL_CHECK = 4096 };

static const size_t DRAWN_TYPES[] = {CORE_OTHER, CORE_HEAVY, EXTENSION_OTHER, EXTENSION_HEAVY};

typedef struct {
    Random random;
    size_t class_starts[BIT_CLASSES + 1];
    size_t core_checks, checks;
    uint32_t (*degrees)[EDGE_TYPES]; /* for each bit */
    uint32_t *sockets[EDGE_TYPES];   /* check numbers */
    size_t sockets_left[EDGE_TYPES];
    SparseMatrix *matrix;
    uint32_t *filled;      /* for each check: its entries so far */
    uint32_t *check_marks; /* the latest bit, plus 1, that is in or near this check */
    uint32_t *bit_marks;   /* the latest bit, plus 1, that shares a check with this one */
    bool is_lifted;
} Graph;

static bool is_core(size_t type) {
    return type < EXTENSION_HEAVY;
}

/* Rounds up with just the probability that gives `count` draws the right total. */
static uint32_t random_share(Random *random, size_t *left, size_t count) {
    const size_t share = *left / count + (random_next(random) % count < *left % count);
    *left -= share;
    return (uint32_t)share;
}

static void assign_degrees(Graph *graph, const Ensemble *ensemble, size_t type) {
    const size_t checks = is_core(type) ? graph->core_checks : graph->checks - graph->core_checks;
    for (size_t class = 0; class < BIT_CLASSES; class ++) {
        const size_t end = graph->class_starts[class + 1];
        /* A short code may have fewer checks than a bit would like. */
        const double degree =
            fmin(ensemble->variables[class].degrees[type], ceil(0.6 * (double)checks));
        size_t left = (size_t)lround(degree * (double)(end - graph->class_starts[class]));
        graph->sockets_left[type] += left;
        for (size_t bit = graph->class_starts[class]; bit < end; bit++)
            graph->degrees[bit][type] = random_share(&graph->random, &left, end - bit);
    }
    /* The bit that balances a lifted accumulator can do so only with an odd number of edges. */
    uint32_t *balancing = &graph->degrees[graph->class_starts[ACCUMULATOR_BITS] - 1][type];
    if (graph->is_lifted && type == CORE_OTHER && *balancing == 2) {
        ++*balancing;
        graph->sockets_left[type]++;
    }
}

/* Also counts each check's sockets, in `room`. */
static bool make_sockets(Graph *graph, size_t type, uint32_t *room) {
    const size_t end = is_core(type) ? graph->core_checks : graph->checks;
    uint32_t *socket = graph->sockets[type] =
        calloc(graph->sockets_left[type] + 1, sizeof(uint32_t));
    size_t left = graph->sockets_left[type];
    for (size_t check = is_core(type) ? 0 : graph->core_checks; socket != NULL && check < end;
         check++)
        for (uint32_t share = random_share(&graph->random, &left, end - check); share > 0;
             share--) {
            *socket++ = (uint32_t)check;
            room[check]++;
        }
    return socket != NULL;
}

static bool has_low_degree(const Graph *graph, size_t bit) {
    const uint32_t *degrees = graph->degrees[bit];
    return bit >= graph->class_starts[MIDDLE_BITS] &&
           degrees[CORE_OTHER] + degrees[EXTENSION_OTHER] <= LOW_DEGREE;
}

/* The checks that count as this one. */
static void neighbourhood(const Graph *graph, size_t check, size_t reach, size_t *first,
                          size_t *end) {
    reach = check < graph->core_checks ? reach : 0;
    *first = check > reach ? check - reach : 0;
    *end =
        reach > 0 && check + reach >= graph->core_checks ? graph->core_checks : check + reach + 1;
}

/* With `marks`, notes the bits around the check as neighbours of `bit`. Otherwise counts those that
 * are already. Cycles through a bit of high degree matter little. */
static size_t visit_neighbours(Graph *graph, size_t bit, size_t check, bool marks) {
    size_t first = 0;
    size_t end = 0;
    size_t found = 0;
    neighbourhood(graph, check, 1, &first, &end);
    for (size_t row = first; row < end && has_low_degree(graph, bit); row++)
        for (size_t i = 0; i < graph->filled[row]; i++) {
            const uint32_t other = matrix_row(graph->matrix, row)[i];
            found += graph->bit_marks[other] == bit + 1;
            if (marks && has_low_degree(graph, other))
                graph->bit_marks[other] = (uint32_t)bit + 1;
        }
    return found;
}

/* 0 if the edge would close no short cycle, and SIZE_MAX if the bit is in the check already. A
 * bit's edges are drawn in one go, so it would then be the row's latest entry. */
static size_t cycle_cost(Graph *graph, size_t bit, size_t check) {
    const uint32_t filled = graph->filled[check];
    if (filled > 0 && matrix_row(graph->matrix, check)[filled - 1] == bit)
        return SIZE_MAX;
    return (graph->check_marks[check] == bit + 1 ? 4U : 0U) +
           visit_neighbours(graph, bit, check, false);
}

static void connect(Graph *graph, size_t bit, size_t check) {
    graph->matrix->entries[graph->matrix->starts[check] + graph->filled[check]++] = (uint32_t)bit;
}

static void draw_edge(Graph *graph, size_t bit, size_t type) {
    uint32_t *sockets = graph->sockets[type];
    size_t best = 0;
    size_t least_cost = SIZE_MAX;
    for (int draw = 0; draw < DRAWS && least_cost > 0; draw++) {
        const size_t socket = random_next(&graph->random) % graph->sockets_left[type];
        const size_t cost = cycle_cost(graph, bit, sockets[socket]);
        best = cost < least_cost ? socket : best;
        least_cost = cost < least_cost ? cost : least_cost;
    }
    const size_t check = sockets[best];
    sockets[best] = sockets[--graph->sockets_left[type]];
    if (least_cost == SIZE_MAX || graph->filled[check] + 2 >= MAX_CHECK_DEGREE)
        return;
    size_t first = 0;
    size_t end = 0;
    neighbourhood(graph, check, CHAIN_REACH, &first, &end);
    for (size_t row = first; row < end; row++)
        graph->check_marks[row] = (uint32_t)bit + 1;
    visit_neighbours(graph, bit, check, true);

    connect(graph, bit, check);
}

/* Adds the parity bits, and closes the gaps left by edges that found no place. */
static void finish_rows(Graph *graph) {
    SparseMatrix *matrix = graph->matrix;
    const size_t information = graph->class_starts[ACCUMULATOR_BITS];
    uint32_t used = 0;
    for (size_t check = 0; check < graph->checks; check++) {
        if ((check > 0 || graph->is_lifted) && check < graph->core_checks)
            connect(graph, information + (check > 0 ? check : graph->core_checks) - 1, check);
        connect(graph, information + check, check);
        memmove(matrix->entries + used, matrix_row(matrix, check),
                graph->filled[check] * sizeof(uint32_t));
        matrix->starts[check] = used;
        used += graph->filled[check];
    }
    matrix->starts[graph->checks] = used;
}

static Status lay_out(Graph *graph, const Ensemble *ensemble) {
    size_t entries = 2 * graph->checks;
    for (size_t i = 0; i < sizeof DRAWN_TYPES / sizeof DRAWN_TYPES[0]; i++) {
        assign_degrees(graph, ensemble, DRAWN_TYPES[i]);
        entries += graph->sockets_left[DRAWN_TYPES[i]];
    }
    SparseMatrix *matrix = graph->matrix;
    const Status status =
        matrix_allocate(matrix, graph->checks, graph->class_starts[BIT_CLASSES], entries);
    for (size_t i = 0; i < sizeof DRAWN_TYPES / sizeof DRAWN_TYPES[0] && status == STATUS_OK; i++)
        if (!make_sockets(graph, DRAWN_TYPES[i], matrix->starts + 1))
            return STATUS_NO_MEMORY;
    for (size_t check = 0; check < graph->checks && status == STATUS_OK; check++)
        matrix->starts[check + 1] += matrix->starts[check] + 2;
    return status;
}

/* The bits of low degree suffer most from short cycles, so they choose first. */
static Status draw_edges(Graph *graph, const StopFlag *stop) {
    const size_t information = graph->class_starts[ACCUMULATOR_BITS];
    for (size_t turn = 0; turn < graph->class_starts[EXTENSION_BITS]; turn++) {
        const size_t bit = turn < information ? information - 1 - turn : turn;
        if (turn % BITS_PER_CANCEL_CHECK == 0 && stop_requested(stop))
            return STATUS_CANCELLED;
        for (size_t i = 0; i < sizeof DRAWN_TYPES / sizeof DRAWN_TYPES[0]; i++)
            for (uint32_t edge = 0; edge < graph->degrees[bit][DRAWN_TYPES[i]]; edge++)
                draw_edge(graph, bit, DRAWN_TYPES[i]);
    }
    finish_rows(graph);
    return STATUS_OK;
}

/* Cycles of six are looked for among bits of low degree, and only in a base this small. */
enum { LOW_BASE_DEGREE = 6, SMALL_BASE = 6000, FOUR_CYCLE = 64, UNSET = 0xff };

typedef struct {
    Code *code;
    SparseMatrix entries_of;        /* for each column, its places in the base's entries */
    uint32_t *rows;                 /* for each entry */
    uint32_t *targets;              /* for each row: 1 plus the present column's edge to it */
    uint32_t (*costs)[CHECK_LANES]; /* for each of those edges and each shift */
} ShiftSearch;

static uint32_t cycle_weight(const ShiftSearch *search, uint32_t column) {
    const size_t degree = matrix_degree(&search->entries_of, column);
    return degree <= 3 ? 4 : degree <= LOW_BASE_DEGREE ? 2 : 1;
}

/* Lane 0 of the present column has reached lane `lane` of the row of entry `from`. Goes on through
 * one more bit, and notes the shift that would lead back. */
static void count_cycles(const ShiftSearch *search, size_t from, uint32_t lane, uint32_t weight,
                         void (*further)(const ShiftSearch *, size_t, uint32_t, uint32_t)) {
    const SparseMatrix *base = &search->code->checks;
    const uint8_t *shifts = search->code->shifts;
    const uint32_t row = search->rows[from];
    for (size_t in = base->starts[row]; in < base->starts[row + 1]; in++) {
        const uint32_t column = base->entries[in];
        const uint32_t own = cycle_weight(search, column);
        const uint32_t *entries = matrix_row(&search->entries_of, column);
        if (in == from || shifts[in] == UNSET || (weight < FOUR_CYCLE && own == 1))
            continue;
        for (size_t i = 0; i < matrix_degree(&search->entries_of, column); i++) {
            const uint32_t reached = lane + shifts[in] - shifts[entries[i]];
            const uint32_t target = search->targets[search->rows[entries[i]]];
            if (entries[i] == in || shifts[entries[i]] == UNSET)
                continue;
            if (target > 0)
                search->costs[target - 1][(0 - reached) % CHECK_LANES] += weight * own;
            if (further != NULL && own > 1)
                further(search, entries[i], reached, own);
        }
    }
}

static void count_six_cycles(const ShiftSearch *search, size_t from, uint32_t lane,
                             uint32_t weight) {
    count_cycles(search, from, lane, weight, NULL);
}

static void choose_column(const ShiftSearch *search, size_t column, Random *random) {
    const uint32_t *entries = matrix_row(&search->entries_of, column);
    const size_t degree = matrix_degree(&search->entries_of, column);
    uint8_t *shifts = search->code->shifts;
    memset(search->costs, 0, degree * sizeof *search->costs);
    for (size_t i = 0; i < degree; i++)
        search->targets[search->rows[entries[i]]] = (uint32_t)i + 1;
    for (size_t i = 0; i < degree; i++) {
        const size_t start = random_next(random) % CHECK_LANES;
        size_t best = start;
        for (size_t shift = start; shift < start + CHECK_LANES; shift++)
            best = search->costs[i][shift % CHECK_LANES] < search->costs[i][best]
                       ? shift % CHECK_LANES
                       : best;
        shifts[entries[i]] = shifts[entries[i]] == UNSET ? (uint8_t)best : shifts[entries[i]];
        if (i + 1 < degree)
            count_cycles(search, entries[i], 0U - shifts[entries[i]], FOUR_CYCLE,
                         search->code->checks.columns < SMALL_BASE ? count_six_cycles : NULL);
    }
    for (size_t i = 0; i < degree; i++)
        search->targets[search->rows[entries[i]]] = 0;
}

/* Gives each entry of the base the shift that closes the fewest short cycles. The parity bits'
 * shifts are fixed: a row ends with its own, and in the core with the accumulator's bit before. */
static Status choose_shifts(Code *code, Random *random, const StopFlag *stop) {
    const SparseMatrix *base = &code->checks;
    const size_t entries = base->starts[base->rows];
    ShiftSearch search = {code,
                          {0},
                          calloc(entries, sizeof(uint32_t)),
                          calloc(base->rows, sizeof(uint32_t)),
                          calloc(base->rows, sizeof *search.costs)};
    uint32_t *singles = calloc(entries + 1, sizeof *singles);
    code->shifts = malloc(entries);
    Status status = search.rows && search.targets && search.costs && singles && code->shifts
                        ? STATUS_OK
                        : STATUS_NO_MEMORY;
    for (uint32_t row = 0; status == STATUS_OK && row < base->rows; row++)
        for (uint32_t i = base->starts[row]; i < base->starts[row + 1]; i++) {
            const size_t from_end = base->starts[row + 1] - i;
            search.rows[i] = row;
            singles[i + 1] = i + 1;
            code->shifts[i] = from_end > 1U + (row < code->core_checks) ? UNSET
                              : row == 0 && from_end == 2               ? CHECK_LANES - 1
                                                                        : 0;
        }
    if (status == STATUS_OK)
        status = matrix_transpose(&(SparseMatrix){entries, base->columns, singles, base->entries},
                                  &search.entries_of);
    for (size_t column = base->columns - base->rows + code->core_checks;
         status == STATUS_OK && column-- > 0;) {
        choose_column(&search, column, random);
        status = stop_requested(stop) ? STATUS_CANCELLED : status;
    }
    matrix_free(&search.entries_of);
    free(singles);
    free(search.rows);
    free(search.targets);
    free(search.costs);
    return status;
}

/* Sets the classes' sizes in the base, and the draft's first columns. A lifted code has one more
 * bit to balance its accumulator, and known bits that fill its columns of information. */
static void choose_sizes(Graph *graph, const Ensemble *ensemble, Code *draft) {
    const NodeClass *bits = ensemble->variables;
    const double information = (double)draft->information;
    const double core = bits[ACCUMULATOR_BITS].count * information;
    graph->is_lifted = information >= LEAST_BASE_INFORMATION * CHECK_LANES &&
                       core >= LEAST_BASE_CORE * CHECK_LANES;
    const size_t lift = graph->is_lifted ? CHECK_LANES : 1;
    const size_t own = draft->information + graph->is_lifted;
    const size_t columns = (own + lift - 1) / lift;
    const size_t punctured =
        (size_t)(bits[HEAVY_BITS].count * bits[HEAVY_BITS].punctured * information);
    draft->known = columns * lift - own;
    draft->first_sent = draft->known + punctured;
    const double heavy_bits =
        (bits[HEAVY_BITS].count * information + (double)draft->known) / (double)lift;
    const size_t heavy = (size_t)ceil(heavy_bits - (graph->is_lifted ? 0.5 : 0.0));
    const size_t middle = (size_t)fmin(bits[MIDDLE_BITS].count * information / (double)lift,
                                       (double)(columns - heavy - graph->is_lifted));
    graph->checks = (draft->distinct + punctured - own + lift - 1) / lift;
    graph->core_checks = draft->core_checks =
        (size_t)fmin(ceil(core / (double)lift), (double)graph->checks);
    memcpy(graph->class_starts,
           (size_t[]){0, heavy, heavy + middle, columns, columns + graph->core_checks,
                      columns + graph->checks},
           sizeof graph->class_starts);
}

static Status construct_code(const Design *design, uint64_t seed, const StopFlag *stop,
                             Code *draft) {
    if (draft->information >= draft->distinct)
        return STATUS_INVALID;
    const double rate = (double)draft->information / (double)draft->distinct;
    Ensemble ensemble;
    const Design chosen = design != NULL ? *design : family_design(rate, draft->distinct);
    family_ensemble(&chosen, rate, &ensemble);
    Graph graph = {.random = random_start(seed, draft->information), .matrix = &draft->checks};
    choose_sizes(&graph, &ensemble, draft);
    const size_t columns = graph.class_starts[BIT_CLASSES];
    graph.degrees = calloc(columns, sizeof *graph.degrees);
    graph.filled = calloc(2 * graph.checks + columns, sizeof(uint32_t));

    Status status = STATUS_NO_MEMORY;
    if (graph.degrees != NULL && graph.filled != NULL) {
        graph.check_marks = graph.filled + graph.checks;
        graph.bit_marks = graph.check_marks + graph.checks;
        status = lay_out(&graph, &ensemble);
    }
    if (status == STATUS_OK)
        status = draw_edges(&graph, stop);
    if (status == STATUS_OK && graph.is_lifted)
        status = choose_shifts(draft, &graph.random, stop);
    if (status == STATUS_OK)
        status = remove_low_weight_codewords(
            draft,
            (size_t)(LEAST_WEIGHT_TIMES_SINR / sinr_for_rate(rate) / from_db(chosen.final_gain_db)),
            chosen.parameters[TWO_EDGE_SHARE] > 0.0, &graph.random, stop, NULL);
    for (size_t type = 0; type < EDGE_TYPES; type++)
        free(graph.sockets[type]);
    free(graph.degrees);
    free(graph.filled);
    return status;
}

Status code_from_family(size_t information, size_t block, uint64_t seed, const StopFlag *stop,
                        Code **code) {
    return code_from_design(NULL, information, block, seed, stop, code);
}

Status code_from_design(const Design *design, size_t information, size_t block, uint64_t seed,
                        const StopFlag *stop, Code **code) {
    if (information <= MOST_REPEATED_BITS)
        return code_without_checks(information, block, code);
    Code draft = {.information = information,
                  .distinct = family_distinct_bits(information, block),
                  .block = block};
    const Status status = construct_code(design, seed, stop, &draft);
    return code_assemble(status, draft, true, code);
}
