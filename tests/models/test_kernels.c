/* Every instruction set that this processor has, against plain double precision. */
#include "models/dsp/kernels.h"
#include "models/dsp/random.h"
#include "tests/support/check.h"

#include <complex.h>
#include <gsl/gsl_cdf.h>

enum { COUNT = 2048 + 32 };

typedef struct {
    uint32_t bits[COUNT];
    float a[COUNT], b[COUNT], out[COUNT];
} Data;

static Data random_data(uint64_t seed) {
    Random random = random_start(seed, 0);
    Data data = {0};
    random_fill_words(&random, data.bits, COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        data.a[i] = (float)(2.0 * random_uniform(&random) - 1.0);
        data.b[i] = (float)(2.0 * random_uniform(&random) - 1.0);
    }
    return data;
}

static double sign_at(const Data *data, size_t i) {
    return data->bits[i / 32] >> (i % 32) & 1U ? 1.0 : -1.0;
}

TEST(symbols_and_products_are_right) {
    for (size_t rank = 0; kernels_get(rank) != NULL; rank++) {
        Data data = random_data(1);
        kernels_get(rank)->multiply(data.a, data.b, COUNT, data.out);
        for (size_t i = 0; i < COUNT; i += 2) {
            const float complex product =
                (data.a[i] + data.a[i + 1] * I) * (data.b[i] + data.b[i + 1] * I);
            assert_near((double)cabsf(data.out[i] + data.out[i + 1] * I - product), 0.0, 3e-7);
        }
        kernels_get(rank)->add_symbols(data.bits, 0.25F, COUNT, data.out);
        kernels_get(rank)->subtract_product(data.a, data.b, COUNT, data.out);
        for (size_t i = 0; i < COUNT; i++)
            assert_near((double)data.out[i], 0.25 * sign_at(&data, i), 6e-7);
    }
}

TEST(information_is_accurate_at_every_scale) {
    const Data data = random_data(2);
    for (size_t rank = 0; kernels_get(rank) != NULL; rank++)
        for (int exponent = -12; exponent <= 6; exponent++) {
            const float scale = powf(10.0F, (float)exponent);
            double expected[2] = {0};
            double actual[2];
            double size = 0.0;
            for (size_t i = 0; i < COUNT; i++) {
                const double llr = (double)scale * (double)data.a[i] * sign_at(&data, i);
                const double term = (fmin(llr, 0.0) - log1p(expm1(-fabs(llr)) / 2.0)) / M_LN2;
                expected[i % 2] += term;
                size += fabs(term) / 2.0;
            }
            kernels_get(rank)->information(data.a, data.bits, scale, COUNT, actual);
            assert_near(actual[0], expected[0], 3e-7 * size);
            assert_near(actual[1], expected[1], 3e-7 * size);
        }
}

TEST(certain_bits_carry_exactly_one_bit) {
    for (size_t rank = 0; kernels_get(rank) != NULL; rank++) {
        Data data = random_data(3);
        double sums[2];
        kernels_get(rank)->add_symbols(data.bits, 1.0F, COUNT, data.out);
        kernels_get(rank)->information(data.out, data.bits, 2e6F, COUNT, sums);
        assert_true(sums[0] == COUNT / 2.0 && sums[1] == COUNT / 2.0);
    }
}

TEST(noise_is_box_and_mullers_transform_of_the_words) {
    for (size_t rank = 0; kernels_get(rank) != NULL; rank++) {
        Data data = random_data(4);
        data.bits[0] = 0;
        data.bits[1] = UINT32_MAX;
        kernels_get(rank)->gaussian(data.bits, 2.0F, COUNT, data.out);
        for (size_t i = 0; i < COUNT / 2; i++) {
            const double radius = 2.0 * sqrt(-2.0 * log(((data.bits[i] >> 1) + 0.5) / 0x1p31));
            const uint32_t turn = data.bits[COUNT / 2 + i];
            const double angle = ((turn >> 1) / 0x1p31 - 0.5) * M_PI;
            assert_near((double)data.out[i], radius * sin(angle), 1e-4);
            assert_near((double)data.out[COUNT / 2 + i], radius * cos(angle) * (turn & 1U ? 1 : -1),
                        1e-4);
        }
    }
}

TEST(noise_has_gaussian_tails) {
    enum { ROUNDS = 500 };
    double beyond[5] = {0};
    for (uint64_t round = 0; round < ROUNDS; round++) {
        Data data = random_data(100 + round);
        kernels_get(0)->gaussian(data.bits, 1.0F, COUNT, data.out);
        for (size_t i = 0; i < COUNT; i++)
            for (int level = 0; level < 5; level++)
                beyond[level] += data.out[i] > (float)level;
    }
    for (int level = 0; level < 5; level++) {
        const double expected = (double)ROUNDS * COUNT * gsl_cdf_ugaussian_Q(level);
        assert_near(beyond[level], expected, 4.0 * sqrt(expected));
    }
}

RUN_TESTS(cmocka_unit_test(symbols_and_products_are_right),
          cmocka_unit_test(information_is_accurate_at_every_scale),
          cmocka_unit_test(certain_bits_carry_exactly_one_bit),
          cmocka_unit_test(noise_is_box_and_mullers_transform_of_the_words),
          cmocka_unit_test(noise_has_gaussian_tails))
