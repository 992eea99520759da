#include "tests/support/check.h"

#include "models/dsp/units.h"
#include "models/rates/layer_rate.h"

#include <math.h>

static BitChannel white(double rate) {
    return (BitChannel){.rate = rate, .outage_rate = rate};
}

static double rate_for(BitChannel channel, size_t block, double fer) {
    return rate_rule_bits(channel, (RateRequest){block, fer, (double)NAN, (double)NAN}) /
           (double)block;
}

TEST(a_given_margin_or_rate_is_kept) {
    const BitChannel channel = white(rate_gaussian(1.0));
    const double rate =
        rate_rule_bits(channel, (RateRequest){100000, 0.01, 3.0, (double)NAN}) / 1e5;
    assert_near(rate, rate_gaussian(from_db(-3.0)), 1e-5);
    assert_near(rate_margin_db(channel.rate, rate), 3.0, 1e-3);
    assert_near(rate_rule_bits(white(0.021), (RateRequest){8192, 0.01, 1.0, (double)NAN}), 0.0,
                0.0);
    assert_near(rate_rule_bits(channel, (RateRequest){1000, 0.01, 3.0, 0.7}), 700.0, 0.0);
}

/* One bit sent 512 times is wrong once in a thousand frames at a total SINR of 9.55. */
TEST(the_rate_runs_from_one_repeated_bit_to_the_familys_highest) {
    assert_near(rate_for(white(1.0), 1000, 0.01), 0.95, 1e-12);
    assert_near(512.0 * rate_for(white(rate_gaussian(9.6 / 512)), 512, 1e-3), 1.0, 0.0);
    assert_near(rate_for(white(rate_gaussian(9.5 / 512)), 512, 1e-3), 0.0, 0.0);
}

TEST(a_better_channel_a_longer_block_or_a_larger_fer_never_lowers_the_rate) {
    Random random = random_start(1, 0);
    for (int trial = 0; trial < 1500; trial++) {
        const double sinr = from_db(-9.0 + 20.0 * random_uniform(&random));
        const size_t block = (size_t)(512.0 * exp2(10.5 * pow(random_uniform(&random), 2.0)));
        const double fer = 0.3 * pow(1e-4, random_uniform(&random));
        BitChannel channel = white(rate_gaussian(sinr));
        channel.excess_variance = trial % 2 * 10.0 * random_uniform(&random);
        channel.non_gaussianity = trial % 3 == 0 ? 0.8 * random_uniform(&random) : 0.0;
        const double rate = rate_for(channel, block, fer) - 1e-5;
        if (rate * (double)block < 2.0 * MOST_REPEATED_BITS)
            continue;
        assert_true(rate < channel.rate);
        assert_true(rate_for(channel, block + block / 3, fer) >= rate);
        assert_true(rate_for(channel, block, 1.5 * fer) >= rate);
        assert_true(rate_for(white(channel.rate), block, fer) >= rate);
        channel.rate = channel.outage_rate = rate_gaussian(sinr * from_db(0.05));
        assert_true(rate_for(channel, block, fer) >= rate);
    }
}

/* The variance of ln SINR over blocks of Gaussian symbols, measured behind the filter itself. */
TEST(the_excess_variance_is_that_of_the_filters_output) {
    enum { LENGTH = 2048, BLOCKS = 1500 };
    Channel *channel = channel_of((double[]){0.407, 0.815, 0.407}, 3, 0.03);
    Lmmse *lmmse = NULL;
    assert_ok(lmmse_create(&(FilterSpec){channel, 21, 1}, &lmmse));
    assert_ok(lmmse_design(lmmse, 1.0));
    const double sinr = lmmse_sinr(lmmse, 1.0, 0.0);
    Random random = random_start(1, 0);
    Tally tally = {0};
    for (size_t block = 0; block < BLOCKS; block++) {
        uint32_t words[2 * LENGTH + 64];
        float normal[2 * LENGTH + 64];
        const float *symbols = normal + LENGTH + 32;
        double correlation = 0.0;
        double energy = 0.0;
        random_fill_words(&random, words, COUNT_OF(words));
        kernels_get(0)->gaussian(words, 1.0F, COUNT_OF(words), normal);
        for (size_t k = 0; k < LENGTH; k++) {
            double error = 0.0;
            for (size_t i = 0; i < lmmse->response_length; i++)
                error += (i != lmmse->cursor ? lmmse->response[i] * (double)symbols[k + i] : 0.0) +
                         (i < 21 ? lmmse->filter[i] * sqrt(0.03) * (double)normal[k + i] : 0.0);
            error /= lmmse->gain;
            correlation += error * (double)symbols[k + lmmse->cursor] / LENGTH;
            energy += error * error / LENGTH;
        }
        tally_add(&tally, 2.0 * correlation - sinr * energy);
    }
    const double excess = LENGTH * tally.squared_deviations / BLOCKS - 2.0 - 4.0 / sinr;
    assert_true(excess > 5.0);
    assert_near(lmmse_excess_variance(lmmse, 1.0, 0.0), excess, 0.12 * excess);
    lmmse_destroy(lmmse);
    channel_destroy(channel);
}

RUN_TESTS(cmocka_unit_test(a_given_margin_or_rate_is_kept),
          cmocka_unit_test(the_rate_runs_from_one_repeated_bit_to_the_familys_highest),
          cmocka_unit_test(a_better_channel_a_longer_block_or_a_larger_fer_never_lowers_the_rate),
          cmocka_unit_test(the_excess_variance_is_that_of_the_filters_output))
