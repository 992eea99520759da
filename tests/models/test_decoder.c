/* Holds every layout of a matrix, on every instruction set, against a plain decoder. */
#include "tests/support/check.h"

#include "models/ldpc/decoder.h"
#include "models/rates/layer_rate.h"

/* ---- Matrices ---- */

typedef enum {
    IN_BLOCKS,       /* as WiMAX, 802.11n and 5G print them */
    LIKE_DVB,        /* the checks are interleaved, and an accumulator runs through them all */
    ALL_INTERLEAVED, /* so are all the bits */
    WITH_EDGE_CUT,   /* in blocks, less one edge */
    WITH_SUMS,       /* in blocks, a few of which hold two circulants */
    WITH_ALL_SUMS,   /* every block does */
    SHUFFLED_COLUMNS
} Form;

enum { BASE_ROWS = 6, BASE_COLUMNS = 14, INFORMATION_BLOCKS = BASE_COLUMNS - BASE_ROWS };

/* Marks a circulant's edges in a dense matrix whose rows and columns are in blocks. */
static void add_circulant(bool *dense, size_t size, size_t row, size_t column, size_t shift) {
    for (size_t lane = 0; lane < size; lane++)
        dense[((row * size + lane) * BASE_COLUMNS + column) * size + (lane + shift) % size] = true;
}

static bool *dense_matrix(Form form, size_t size, Random *random) {
    bool *dense = allocate(size * size * BASE_ROWS * BASE_COLUMNS, sizeof *dense);
    for (size_t column = 0; column < INFORMATION_BLOCKS; column++)
        for (size_t row = 0; row < BASE_ROWS; row++) {
            const size_t shift = random_next(random) % size;
            if ((row + column) % 2 == 1 && column % 3 != row % 4)
                continue;
            add_circulant(dense, size, row, column, shift);
            if (form == WITH_ALL_SUMS ||
                ((form == WITH_SUMS || form == LIKE_DVB) && row == 2 * column))
                add_circulant(dense, size, row, column, shift + 1 + column);
        }
    for (size_t row = 0; row < BASE_ROWS; row++) {
        add_circulant(dense, size, row, INFORMATION_BLOCKS + row, 0);
        if (row > 0)
            add_circulant(dense, size, row, INFORMATION_BLOCKS + row - 1, 0);
    }
    if (form == LIKE_DVB || form == WITH_EDGE_CUT) {
        add_circulant(dense, size, 0, BASE_COLUMNS - 1, size - 1);
        dense[BASE_COLUMNS * size - 1] = false;
    }
    return dense;
}

static size_t deinterleaved(size_t index, size_t blocks, size_t size) {
    return index % blocks * size + index / blocks;
}

static Code *code_of(Form form, size_t size, bool is_punctured) {
    Random random = random_start(size, form);
    const size_t columns = BASE_COLUMNS * size;
    const size_t information = INFORMATION_BLOCKS * size;
    bool *dense = dense_matrix(form, size, &random);
    bool *punctured = allocate(columns, sizeof *punctured);
    uint32_t *places = allocate(columns, sizeof *places);
    random_permutation(&random, places, columns);
    for (size_t column = 0; column < columns; column++) {
        punctured[column] = is_punctured && column % 41 == 7;
        if (form == ALL_INTERLEAVED)
            places[column] = (uint32_t)deinterleaved(column, BASE_COLUMNS, size);
        else if (form == LIKE_DVB && column >= information)
            places[column] =
                (uint32_t)(information + deinterleaved(column - information, BASE_ROWS, size));
        else if (form != SHUFFLED_COLUMNS)
            places[column] = (uint32_t)column;
    }
    SparseMatrix matrix;
    assert_ok(matrix_allocate(&matrix, BASE_ROWS * size, columns, 2 * columns * BASE_ROWS));
    for (uint32_t row = 0, used = 0; row < matrix.rows; matrix.starts[++row] = used) {
        const bool is_interleaved = form == LIKE_DVB || form == ALL_INTERLEAVED;
        const bool *edges =
            dense + (is_interleaved ? deinterleaved(row, BASE_ROWS, size) : row) * columns;
        for (uint32_t column = 0; column < columns; column++)
            if (edges[places[column]])
                matrix.entries[used++] = column;
    }
    Code *code = NULL;
    assert_ok(code_from_matrix(&matrix, punctured, &code));
    matrix_free(&matrix);
    free(dense);
    free(punctured);
    free(places);
    return code;
}

/* ---- The plain decoder ---- */

enum { NO_BIT = -1 };

/* The bit of each edge, in the order of the decoder's messages. */
static int *bits_of_edges(const CheckGroups *groups) {
    const bool is_gathered = groups->layout == LAYOUT_GATHERED;
    const size_t unit = is_gathered ? 1 : SHIFT_LIMIT;
    const size_t stride = padded_to_lanes(groups->size);
    size_t *owners = allocate(groups->slots + 1, sizeof *owners);
    int *bits = allocate(groups->edges, sizeof *bits);
    for (size_t column = 0; column < groups->columns; column++)
        owners[groups->positions[column] / unit] = column + 1;
    for (size_t edge = 0; edge < groups->edges; edge++) {
        const size_t route = groups->final_routes[is_gathered ? edge : edge / stride];
        const size_t owner = owners[route / unit];
        bits[edge] = is_gathered ? (int)owner - 1 : NO_BIT;
        if (is_gathered || edge % stride >= groups->size)
            continue;
        const size_t shift = route % unit + groups->positions[owner - 1] % unit;
        const size_t place = (owner - 1) * groups->size + (edge % stride + shift) % groups->size;
        bits[edge] = (int)(groups->order != NULL ? groups->order[place] : place);
    }
    for (size_t i = 0; i < groups->irregularity_count; i++)
        if (groups->irregularities[i].is_missing)
            bits[groups->irregularities[i].entry * stride + groups->irregularities[i].which] =
                NO_BIT;
    free(owners);
    return bits;
}

static int within(int value, int lowest, int highest) {
    return value < lowest ? lowest : value > highest ? highest : value;
}

/* T(x), in 4096ths of a bit. */
static int correction(int x) {
    const int rest = within(32768 - x, 0, 32768);
    const int square = rest * rest >> 16;
    return square * square >> 16;
}

static int box_plus(int a, int b) {
    return within((a < b ? a : b) + correction(a + b) - correction(abs(a - b)), 0, UINT16_MAX);
}

/* What a check tells each of its bits, by the same tree of joins as in the kernels. */
static void answer(const int *inputs, size_t degree, int *messages) {
    int below[2 * MAX_CHECK_DEGREE] = {0};
    int others[2 * MAX_CHECK_DEGREE] = {0, 2047 * 32};
    bool is_odd = false;
    for (size_t n = 2 * degree - 1; n > 1; n--)
        below[n] = n >= degree ? 32 * within(abs(inputs[n - degree]), 0, 2047)
                               : box_plus(below[2 * n], below[2 * n + 1]);
    for (size_t n = 2; n < 2 * degree; n++)
        others[n] = n < 4 ? below[n ^ 1U] : box_plus(others[n / 2], below[n ^ 1U]);
    for (size_t e = 0; e < degree; e++)
        is_odd ^= inputs[e] < 0;
    for (size_t e = 0; e < degree; e++)
        messages[e] = (others[degree + e] + 16) / 32 * (is_odd != (inputs[e] < 0) ? -1 : 1);
}

typedef struct {
    const CheckGroups *groups;
    int *bits, *messages; /* for each edge */
    int *beliefs;
    int *changes; /* to the beliefs, for each edge */
} PlainDecoder;

static void update_check(const PlainDecoder *plain, size_t first, size_t degree) {
    const size_t stride = padded_to_lanes(plain->groups->size);
    int inputs[MAX_CHECK_DEGREE] = {0};
    int answers[MAX_CHECK_DEGREE] = {0};
    for (size_t e = 0, edge = first; e < degree; e++, edge += stride)
        inputs[e] = plain->bits[edge] == NO_BIT
                        ? CERTAIN_LLR
                        : plain->beliefs[plain->bits[edge]] - plain->messages[edge];
    answer(inputs, degree, answers);
    for (size_t e = 0, edge = first; e < degree; e++, edge += stride) {
        plain->changes[edge] = answers[e] - plain->messages[edge];
        plain->messages[edge] = answers[e];
    }
}

/* The beliefs change after each group, or under flooding after the last. */
static void iterate(const PlainDecoder *plain, Schedule schedule) {
    const CheckGroups *groups = plain->groups;
    for (size_t group = 0, end = 0, changed = 0; group < groups->count; group++) {
        for (size_t lane = 0; lane < groups->size; lane++)
            update_check(plain, end + lane, groups->degrees[group]);
        end += groups->degrees[group] * padded_to_lanes(groups->size);
        for (; changed < end && (schedule == SCHEDULE_LAYERED || end == groups->edges); changed++)
            if (plain->bits[changed] != NO_BIT)
                plain->beliefs[plain->bits[changed]] += plain->changes[changed];
    }
}

/* ---- The tests ---- */

/* A number that stands for a set of checks, whatever the order of the checks and of their bits. */
static uint64_t fingerprint_of_bit(size_t bit) {
    return random_start(bit, 0).state[0];
}

static void assert_has_the_codes_checks(const Code *code, const int *bits) {
    const CheckGroups *groups = &code->groups;
    const size_t stride = padded_to_lanes(groups->size);
    uint64_t difference = 0;
    SparseMatrix checks;
    assert_ok(code_expand(code, &checks));
    for (size_t row = 0; row < checks.rows; row++) {
        uint64_t sum = 0;
        for (size_t i = 0; i < matrix_degree(&checks, row); i++)
            sum += fingerprint_of_bit(matrix_row(&checks, row)[i]);
        difference += sum * sum;
    }
    for (size_t group = 0; group < groups->count; bits += groups->degrees[group++] * stride)
        for (size_t lane = 0; lane < stride; lane++) {
            uint64_t sum = 0;
            for (size_t edge = lane; edge < groups->degrees[group] * stride; edge += stride)
                sum += bits[edge] != NO_BIT ? fingerprint_of_bit((size_t)bits[edge]) : 0;
            difference -= sum * sum;
        }
    assert_int_equal(difference, 0);
    matrix_free(&checks);
}

/* BPSK at this SINR, with the noise of a sum of uniform numbers. */
static void transmit(Decoder *decoder, const Code *code, const uint8_t *word, double sinr) {
    Random random = random_start(1, 1);
    for (size_t column = 0; column < code->columns; column++) {
        const double noise =
            2.0 * (random_uniform(&random) + random_uniform(&random) + random_uniform(&random)) -
            3.0;
        const double sample = 1.0 - 2.0 * word[column] + noise / sqrt(sinr);
        decoder->channel[column] =
            column < code->first_sent ? 0.0F : (float)(2.0 * M_LOG2E * sinr * sample);
    }
}

/* In noise that is too strong the beliefs must be the plain decoder's to the last bit, also after
 * a pause. In weak noise the decoder must find the sent word, and know that it has. */
static void assert_decodes_plainly(const Code *code, Schedule schedule) {
    enum { ITERATIONS = 4 };
    const double sinr = sinr_for_rate((double)code->information / (double)code->block);
    const size_t edges = code->groups.edges;
    const PlainDecoder plain = {&code->groups, bits_of_edges(&code->groups),
                                allocate(edges, sizeof(int)), allocate(code->columns, sizeof(int)),
                                allocate(edges, sizeof(int))};
    uint8_t *word = allocate(2, code->columns);
    uint8_t *decided = word + code->columns;
    Random random = random_start(2, 0);
    code_draw_word(code, &random, word);
    assert_has_the_codes_checks(code, plain.bits);
    for (size_t rank = 0; decoder_kernels(rank) != NULL; rank++) {
        Decoder *decoder = decoder_create(&code, 1);
        bool is_solved = true;
        decoder->kernels = decoder_kernels(rank);
        transmit(decoder, code, word, 0.6 * sinr);
        size_t done =
            decoder_run(decoder, code, schedule, schedule == SCHEDULE_LAYERED ? 1 : ITERATIONS,
                        NULL, decided, &is_solved);
        if (schedule == SCHEDULE_LAYERED)
            done += decoder_resume(decoder, code, ITERATIONS - 1, NULL, decided, &is_solved);
        assert_true(done == ITERATIONS && !is_solved);
        for (size_t column = 0; rank == 0 && column < code->columns; column++)
            plain.beliefs[column] = decoder->channel_llrs[column];
        for (size_t i = 0; rank == 0 && i < ITERATIONS; i++)
            iterate(&plain, schedule);
        for (size_t column = code->known; column < code->columns; column++)
            assert_int_equal(decoder->llrs[column], plain.beliefs[column]);

        transmit(decoder, code, word, 3.0 * sinr);
        assert_in_range(decoder_run(decoder, code, schedule, 50, NULL, decided, &is_solved), 0, 20);
        assert_true(is_solved);
        assert_memory_equal(decided, word, code->columns);
        decoder_destroy(decoder);
    }
    free(plain.bits);
    free(plain.messages);
    free(plain.beliefs);
    free(plain.changes);
    free(word);
}

TEST(circulants_are_found_in_every_usual_form_and_decode_plainly) {
    static const size_t SIZES[] = {16, 24, 27, 32, 33, 64, 81, 100};
    for (Form form = IN_BLOCKS; form <= WITH_SUMS; form++)
        for (size_t i = 0; i < 2 * COUNT_OF(SIZES); i++) {
            Code *code = code_of(form, SIZES[i / 2], (i + i / 2 + form) % 2 == 1);
            assert_int_not_equal(code->groups.layout, LAYOUT_GATHERED);
            assert_int_equal(code->groups.size, SIZES[i / 2]);
            assert_decodes_plainly(code, (Schedule)(i % 2));
            code_destroy(code);
        }
}

TEST(other_matrices_decode_plainly) {
    for (size_t i = 0; i < 2; i++) {
        Code *codes[] = {code_of(SHUFFLED_COLUMNS, 50, i == 0), code_of(IN_BLOCKS, 5, false),
                         code_of(WITH_ALL_SUMS, 67, false), NULL, NULL};
        assert_ok(code_from_family(400, 1000, 1, NULL, &codes[3]));
        assert_ok(code_from_family(8000, 20000, 1, NULL, &codes[4]));
        for (size_t c = 0; c < COUNT_OF(codes); c++) {
            assert_int_equal(codes[c]->groups.layout, c < 4 ? LAYOUT_GATHERED : LAYOUT_IN_PLACE);
            assert_decodes_plainly(codes[c], (Schedule)i);
            code_destroy(codes[c]);
        }
    }
}

/* T is off by up to 0.03 bit, which a check's few joins add up. */
TEST(the_plain_decoder_follows_the_tanh_rule) {
    Random random = random_start(3, 0);
    for (size_t trial = 0; trial < 1100; trial++) {
        const size_t degree = 2 + trial % 11;
        int inputs[MAX_CHECK_DEGREE];
        int messages[MAX_CHECK_DEGREE];
        for (size_t e = 0; e < degree; e++)
            inputs[e] =
                (int)((random_uniform(&random) - 0.5) * 40.0 * pow(1.15, (double)(trial % 32)));
        answer(inputs, degree, messages);
        for (size_t e = 0; e < degree; e++) {
            double product = 1.0;
            for (size_t other = 0; other < degree; other++)
                product *= other == e ? 1.0 : tanh(inputs[other] * M_LN2 / 2.0 / LLR_UNITS_PER_BIT);
            assert_near((double)messages[e] / LLR_UNITS_PER_BIT, 2.0 * atanh(product) / M_LN2,
                        0.004 + 0.03 * (double)(degree - 2));
        }
    }
}

RUN_TESTS(cmocka_unit_test(circulants_are_found_in_every_usual_form_and_decode_plainly),
          cmocka_unit_test(other_matrices_decode_plainly),
          cmocka_unit_test(the_plain_decoder_follows_the_tanh_rule))
