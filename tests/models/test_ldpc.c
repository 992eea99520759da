#include "models/ldpc/decoder.h"
#include "models/ldpc/family.h"
#include "models/ldpc/rate_rule.h"
#include "models/rates/layer_rate.h"
#include "models/signal/random.h"
#include "models/units.h"
#include "tests/support/check.h"

static uint8_t *random_codeword(const Code *code, Random *random) {
    uint8_t *word = allocate(code->checks.columns, 1);
    for (size_t i = 0; i < code->information; i++)
        word[encoder_columns(code->encoder)[i]] = random_next(random) & 1U;
    uint8_t *before = memcpy(allocate(code->checks.columns, 1), word, code->checks.columns);
    encoder_run(code->encoder, word);
    for (size_t i = 0; i < code->information; i++)
        assert_int_equal(word[encoder_columns(code->encoder)[i]],
                         before[encoder_columns(code->encoder)[i]]);
    for (size_t row = 0; row < code->checks.rows; row++)
        assert_int_equal(matrix_parity(&code->checks, row, word), 0);
    free(before);
    return word;
}

TEST(every_rate_and_block_gives_a_code_that_decodes_a_clean_word) {
    for (uint64_t seed = 0; seed < 400; seed++) {
        Random random = random_start(seed, 0);
        const size_t block =
            seed == 0 ? MAX_BLOCK : 512 + random_next(&random) % (seed % 20 == 0 ? 20000 : 300);
        const double rate =
            fmin(fmax(1.1 * random_uniform(&random) - 0.05, LOWEST_CODE_RATE), HIGHEST_CODE_RATE);
        Code *code = NULL;
        assert_ok(code_from_family((size_t)(rate * (double)block), block, seed, NULL, &code));
        assert_true(code->block == block && code->information == (size_t)(rate * (double)block));

        uint8_t *word = random_codeword(code, &random);
        uint8_t *decided = allocate(code->checks.columns, 1);
        Decoder *decoder = decoder_create(code->checks.columns, code->bundles.edges);
        for (size_t i = 0; i < code->checks.columns; i++)
            decoder->channel[i] = i < code->punctured ? 0.0F : word[i] ? -30.0F : 30.0F;
        assert_in_range(decoder_run(decoder, code, (Schedule)(seed % 2), 100, NULL, decided), 0,
                        30);
        assert_memory_equal(decided, word, code->checks.columns);
        decoder_destroy(decoder);
        code_destroy(code);
        free(word);
        free(decided);
    }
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
        assert_ok(code_from_matrix(&matrix, &code));
        assert_int_equal(code->information, 64 - rank_of(rows, count));
        free(random_codeword(code, &random));
        code_destroy(code);
    }
}

TEST(every_kernel_follows_the_tanh_rule) {
    enum { DEGREE = 7, EDGES = DEGREE * CHECK_LANES };
    Random random = random_start(3, 0);
    uint32_t bits[EDGES];
    float inputs[EDGES];
    for (uint32_t i = 0; i < EDGES; i++) {
        bits[i] = EDGES - 1 - i;
        inputs[bits[i]] = (float)((random_uniform(&random) - 0.5) * pow(1.35, i % CHECK_LANES));
    }
    for (size_t rank = 0; decoder_kernel(rank) != NULL; rank++) {
        float messages[EDGES] = {0};
        float beliefs[EDGES];
        memcpy(beliefs, inputs, sizeof beliefs);
        assert_false(decoder_kernel(rank)(
            &(DecoderPass){1, (uint8_t[]){DEGREE}, bits, messages, beliefs, NULL}));
        for (size_t edge = 0; edge < EDGES; edge++) {
            double product = 1.0;
            for (size_t other = edge % CHECK_LANES; other < EDGES; other += CHECK_LANES)
                product *= other == edge ? 1.0 : tanh((double)inputs[bits[other]] * M_LN2 / 2.0);
            assert_near((double)messages[edge], 2.0 * atanh(product) / M_LN2, 5e-6);
            assert_true(beliefs[bits[edge]] == inputs[bits[edge]] + messages[edge]);
        }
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

TEST(the_capacity_rule_leaves_the_margin_asked_for) {
    const size_t information = rate_choose(rate_gaussian(1.0), 3.0, 100000, 1);
    assert_int_equal(information, (size_t)(1e5 * rate_gaussian(from_db(-3.0))));
    assert_near(rate_margin_db(rate_gaussian(1.0), (double)information / 1e5), 3.0, 1e-3);
    assert_int_equal(rate_choose(0.021, 1.0, 8192, 1), 0);
    assert_int_equal(rate_choose(1.0, (double)NAN, 1000, 1), 950);
    assert_true(family_margin_db(0.2, 1024, 8) > family_margin_db(0.2, 65536, 8));
    assert_true(family_margin_db(0.2, 8192, 64) > family_margin_db(0.2, 8192, 1));
}

RUN_TESTS(cmocka_unit_test(every_rate_and_block_gives_a_code_that_decodes_a_clean_word),
          cmocka_unit_test(any_matrix_encodes_and_k_comes_from_its_rank),
          cmocka_unit_test(every_kernel_follows_the_tanh_rule),
          cmocka_unit_test(density_evolution_gives_the_published_thresholds),
          cmocka_unit_test(every_design_converges_near_its_stated_gap_and_not_below),
          cmocka_unit_test(the_capacity_rule_leaves_the_margin_asked_for))
