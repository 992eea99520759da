#include "tests/support/check.h"

#include "models/dsp/units.h"
#include "models/ldpc/code.h"
#include "models/ldpc/decoder.h"
#include "models/rates/layer_rate.h"

#include <math.h>
#include <stdlib.h>

static uint8_t *random_codeword(const Code *code, Random *random) {
    uint8_t *word = allocate(code->columns, 1);
    for (size_t i = 0; i < code->information; i++)
        word[code_information_column(code, i)] = random_next(random) & 1U;
    uint8_t *before = duplicate(word, code->columns, 1);
    SparseMatrix checks;
    size_t faults = 0;
    code_encode(code, word);
    assert_ok(code_expand(code, &checks));
    for (size_t i = 0; i < code->information; i++)
        faults +=
            word[code_information_column(code, i)] != before[code_information_column(code, i)];
    for (size_t row = 0; row < checks.rows; row++)
        faults += matrix_parity(&checks, row, word);
    for (size_t column = 0; column < code->known; column++)
        faults += word[column];
    assert_int_equal(faults, 0);
    matrix_free(&checks);
    free(before);
    return word;
}

/* BPSK at this SINR, with the noise of a sum of uniform numbers. */
static void transmit(Decoder *decoder, const Code *code, const uint8_t *word, double sinr,
                     Random random) {
    float *values = allocate(code->block, sizeof *values);
    uint32_t *interleaver = allocate(code->block, sizeof *interleaver);
    for (uint32_t i = 0; i < code->block; i++) {
        const double noise =
            2.0 * (random_uniform(&random) + random_uniform(&random) + random_uniform(&random)) -
            3.0;
        interleaver[i] = i;
        values[i] = (float)(1.0 - 2.0 * code_sent_bit(code, word, i) + noise / sqrt(sinr));
    }
    decoder_set_llrs(decoder, code, (Llrs){values, (float)(-2.0 * sinr)}, interleaver);
    free(values);
    free(interleaver);
}

TEST(every_rate_and_block_gives_a_code_that_decodes_a_clean_word) {
    for (uint64_t seed = 0; seed < 240; seed++) {
        Random random = random_start(seed, 0);
        const size_t block =
            seed == 0 ? MAX_BLOCK : 512 + random_next(&random) % (seed % 4 == 0 ? 30000 : 300);
        const double rate =
            fmin(fmax(1.1 * random_uniform(&random) - 0.05, 0.004), HIGHEST_CODE_RATE);
        Code *code = NULL;
        assert_ok(code_from_family((size_t)(rate * (double)block), block, seed, NULL, &code));
        assert_true(code->block == block && code->information == (size_t)(rate * (double)block));

        uint8_t *word = random_codeword(code, &random);
        uint8_t *decided = allocate(code->columns, 1);
        Decoder *decoder = decoder_create((const Code *[]){code}, 1);
        bool is_solved = false;
        transmit(decoder, code, word, 10.0, random);
        assert_in_range(
            decoder_run(decoder, code, (Schedule)(seed / 4 % 2), 100, NULL, decided, &is_solved), 0,
            30);
        assert_true(is_solved);
        assert_memory_equal(decided, word, code->columns);
        decoder_destroy(decoder);
        code_destroy(code);
        free(word);
        free(decided);
    }
}

/* The shorter code has a general encoder, the longer one is lifted, and the matrix has a gap. */
TEST(words_that_are_encoded_at_once_are_different_codewords) {
    Random random = random_start(2, 0);
    Code *codes[3] = {NULL};
    SparseMatrix matrix;
    assert_ok(code_from_family(250, 600, 1, NULL, &codes[0]));
    assert_ok(code_from_family(9000, 20000, 1, NULL, &codes[1]));
    assert_ok(matrix_allocate(&matrix, 1500, 3000, 9000));
    for (uint32_t part = 0; part < 3; part++)
        random_permutation(&random, matrix.entries + 3000 * part, 3000);
    for (uint32_t row = 0; row <= 1500; row++)
        matrix.starts[row] = 6 * row;
    assert_ok(code_from_matrix(&matrix, (bool[3000]){false}, &codes[2]));
    matrix_free(&matrix);
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        const size_t columns = codes[i]->columns;
        uint8_t *words = allocate(3, columns);
        assert_ok(code_expand(codes[i], &matrix));
        Random randoms[WORDS_AT_ONCE];
        for (size_t number = 0; number < WORDS_AT_ONCE; number++)
            randoms[number] = random_start(i, number);
        code_draw(codes[i], randoms, words);
        for (unsigned number = 0; number < WORDS_AT_ONCE; number++) {
            uint8_t *word = words + (1 + number % 2) * columns;
            code_take_word(codes[i], words, number, word);
            for (size_t row = 0; row < matrix.rows; row++)
                assert_int_equal(matrix_parity(&matrix, row, word), 0);
            assert_near((double)code_bit_errors(codes[i], words + columns, words + 2 * columns) /
                            (double)codes[i]->information,
                        0.5, 0.15);
        }
        free(words);
        matrix_free(&matrix);
        code_destroy(codes[i]);
    }
}

TEST(a_resumed_decoder_corrects_a_sure_but_wrong_bit_with_one_edge) {
    enum { BLOCK = 4096 };
    Random random = random_start(1, 0);
    Code *code = NULL;
    SparseMatrix checks;
    SparseMatrix edges;
    assert_ok(code_from_family(BLOCK / 4, BLOCK, 1, NULL, &code));
    assert_ok(code_expand(code, &checks));
    assert_ok(matrix_transpose(&checks, &edges));
    const size_t lone = code->first_sent + code->distinct - 1;
    assert_int_equal(matrix_degree(&edges, lone), 1);

    uint8_t *word = random_codeword(code, &random);
    uint8_t *decided = allocate(code->columns, 1);
    Decoder *decoder = decoder_create((const Code *[]){code}, 1);
    bool is_solved = true;
    word[lone] ^= 1U;
    transmit(decoder, code, word, 100.0, random);
    word[lone] ^= 1U;
    decoder_run(decoder, code, SCHEDULE_LAYERED, 5, NULL, decided, &is_solved);
    assert_false(is_solved);
    decoder_resume(decoder, code, 5, NULL, decided, &is_solved);
    assert_true(is_solved);
    assert_memory_equal(decided, word, code->columns);
    decoder_destroy(decoder);
    matrix_free(&checks);
    matrix_free(&edges);
    code_destroy(code);
    free(word);
    free(decided);
}

static size_t rank_of(uint64_t *rows, size_t count) {
    size_t rank = 0;
    for (size_t i = 0; i < count; i++) {
        rank += rows[i] != 0;
        for (size_t j = i + 1; j < count; j++)
            rows[j] ^= rows[j] & rows[i] & (0 - rows[i]) ? rows[i] : 0;
    }
    return rank;
}

TEST(any_matrix_encodes_and_k_comes_from_its_rank) {
    for (uint64_t seed = 0; seed < 300; seed++) {
        Random random = random_start(seed, 1);
        uint64_t rows[150];
        const size_t count = 1 + random_next(&random) % COUNT_OF(rows);
        SparseMatrix matrix;
        assert_ok(matrix_allocate(&matrix, count, 64, 64 * count));
        for (size_t row = 0; row < count; row++) {
            rows[row] = random_next(&random);
            for (uint64_t thinning = seed % 5; thinning > 0; thinning--)
                rows[row] &= random_next(&random);
            if (row >= 40 || (row > 1 && seed % 2 == 1 && row % 3 == 0))
                rows[row] = rows[row - 1] ^ rows[random_next(&random) % row];
            matrix.starts[row + 1] = matrix.starts[row];
            for (uint32_t column = 0; column < 64; column++)
                if (rows[row] >> column & 1U)
                    matrix.entries[matrix.starts[row + 1]++] = column;
        }
        Code *code = NULL;
        assert_ok(code_from_matrix(&matrix, (bool[64]){false}, &code));
        matrix_free(&matrix);
        assert_int_equal(code->information, 64 - rank_of(rows, count));
        free(random_codeword(code, &random));
        code_destroy(code);
    }
}

/* Every information bit alone and every pair, by brute force on the encoder's own words. */
static size_t least_weight_of_two_bits(const Code *code) {
    const size_t words = code->block / 64 + 1;
    uint64_t *rows = allocate((code->information + 1) * words, sizeof *rows);
    uint8_t *word = allocate(code->columns, 1);
    size_t least_weight = SIZE_MAX;
    for (size_t a = 0; a < code->information; a++) {
        word[code_information_column(code, a)] = 1;
        code_encode(code, word);
        for (size_t i = 0; i < code->block; i++)
            rows[(a + 1) * words + i / 64] |= (uint64_t)word[code->first_sent + i] << i % 64;
        word[code_information_column(code, a)] = 0;
        for (size_t b = 0; b <= a; b++) {
            size_t weight = 0;
            for (size_t i = 0; i < words && weight < least_weight; i++)
                weight +=
                    (size_t)__builtin_popcountll(rows[(a + 1) * words + i] ^ rows[b * words + i]);
            least_weight = weight < least_weight ? weight : least_weight;
        }
    }
    free(rows);
    free(word);
    return least_weight;
}

/* At the BPSK limit, a word of this weight is taken for the sent one less than once in 20000. */
TEST(no_seed_gives_a_low_weight_codeword) {
    for (uint64_t seed = 0; seed < 150; seed++) {
        const double rate = 0.3 + 0.004 * (double)seed;
        const size_t block = seed % 25 == 0 ? 4096 : 1024;
        Code *code = NULL;
        assert_ok(code_from_family((size_t)(rate * (double)block), block, seed, NULL, &code));
        const size_t least_weight = least_weight_of_two_bits(code);
        if ((double)least_weight * sinr_for_rate(rate) < 15.2)
            fail_msg("weight %zu at rate %g", least_weight, rate);
        code_destroy(code);
    }
    for (uint64_t seed = 0; seed < 60; seed++) {
        const double rate = 0.3 + 0.01 * (double)seed;
        Code *code = NULL;
        size_t least_weight = 0;
        assert_ok(code_from_family((size_t)(rate * 16384), 16384, seed, NULL, &code));
        assert_ok(remove_low_weight_codewords(code, 100, false, NULL, NULL, &least_weight));
        assert_true((double)least_weight * sinr_for_rate(rate) >= 15.2);
        code_destroy(code);
    }
}

/* Whether a walk from this check returns to `goal` within so many steps. It goes only through bits
 * with two edges, which `ends` lists by column, and never turns back. */
/* NOLINTNEXTLINE(misc-no-recursion): it goes no deeper than `steps`. */
static bool closes_cycle(const SparseMatrix *checks, const SparseMatrix *ends, size_t check,
                         size_t came_by, size_t goal, int steps) {
    for (size_t i = 0; i < matrix_degree(checks, check) && steps > 0; i++) {
        const size_t bit = matrix_row(checks, check)[i];
        if (bit == came_by || matrix_degree(ends, bit) != 2)
            continue;
        const size_t next = matrix_row(ends, bit)[matrix_row(ends, bit)[0] == check];
        if (next == goal || closes_cycle(checks, ends, next, bit, goal, steps - 1))
            return true;
    }
    return false;
}

/* A cycle of such bits is a codeword whose weight is the cycle's length. */
TEST(bits_with_two_edges_encode_and_form_no_short_cycle) {
    for (size_t block = 2048; block <= 16384; block *= 2) {
        Random random = random_start(block, 0);
        Code *code = NULL;
        SparseMatrix checks;
        SparseMatrix ends;
        assert_ok(code_from_design(&EARLY_DESIGNS[1], block * 11 / 20, block, 1, NULL, &code));
        free(random_codeword(code, &random));
        assert_ok(code_expand(code, &checks));
        assert_ok(matrix_transpose(&checks, &ends));
        size_t with_two = 0;
        for (size_t i = 0; i < code->information; i++)
            with_two += matrix_degree(&ends, code_information_column(code, i)) == 2;
        assert_true(with_two > code->information / 6);
        for (size_t check = 0; check < checks.rows; check++)
            assert_false(closes_cycle(&checks, &ends, check, SIZE_MAX, check, 7));
        matrix_free(&checks);
        matrix_free(&ends);
        code_destroy(code);
    }
}

TEST(density_evolution_gives_the_published_thresholds) {
    const double cases[][3] = {{3, 6, 0.881}, {4, 8, 0.838}, {3, 4, 1.267}};
    DensityGrid *grid = density_grid_create(48);
    Ensemble *ensemble = allocate(1, sizeof *ensemble);
    ensemble->variable_classes = ensemble->check_classes = 1;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double sigma = 0.0;
        ensemble->variables[0] = (NodeClass){1.0 / cases[i][0], {cases[i][0]}, 0.0};
        ensemble->checks[0] = (NodeClass){1.0 / cases[i][1], {cases[i][1]}, 0.0};
        assert_ok(evolution_threshold(grid, ensemble, 1000, NULL, &sigma));
        assert_near(sigma, cases[i][2], 1e-3);
    }
    free(ensemble);
    density_grid_destroy(grid);
}

TEST(every_design_converges_near_its_stated_gap_and_not_below) {
    DensityGrid *grid = density_grid_create(28);
    Ensemble *ensemble = allocate(1, sizeof *ensemble);
    for (const Design *design = DESIGNS; design < DESIGNS + DESIGN_COUNT; design++) {
        const double sigma = 1.0 / sqrt(sinr_for_rate(design->rate) * from_db(design->gap_db));
        family_ensemble(design, design->rate, ensemble);
        assert_near(ensemble_rate(ensemble), design->rate, 1e-12);
        assert_true(
            isfinite(evolve(grid, ensemble, sigma / sqrt(from_db(0.05)), 1000, NULL, NULL)));
        assert_true(isinf(evolve(grid, ensemble, sigma * sqrt(from_db(0.05)), 1000, NULL, NULL)));
    }
    free(ensemble);
    density_grid_destroy(grid);
}

RUN_TESTS(cmocka_unit_test(every_rate_and_block_gives_a_code_that_decodes_a_clean_word),
          cmocka_unit_test(any_matrix_encodes_and_k_comes_from_its_rank),
          cmocka_unit_test(a_resumed_decoder_corrects_a_sure_but_wrong_bit_with_one_edge),
          cmocka_unit_test(words_that_are_encoded_at_once_are_different_codewords),
          cmocka_unit_test(no_seed_gives_a_low_weight_codeword),
          cmocka_unit_test(bits_with_two_edges_encode_and_form_no_short_cycle),
          cmocka_unit_test(density_evolution_gives_the_published_thresholds),
          cmocka_unit_test(every_design_converges_near_its_stated_gap_and_not_below))
