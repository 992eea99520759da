#include "models/dsp/random.h"
#include "models/dsp/units.h"
#include "models/rates/allocation.h"
#include "models/rates/layer_rate.h"
#include "tests/support/check.h"

/* 1 - E log2(1 + e^-L) for a Gaussian L, by brute force. */
static double integrate_rate(double mean, double deviation) {
    double loss = 0.0;
    for (int i = -1200; i <= 1200; i++)
        loss += exp(-0.5e-4 * i * i) * log1p(exp(-mean - deviation * 0.01 * i));
    return 1.0 - loss * 0.01 / sqrt(2.0 * M_PI) / M_LN2;
}

TEST(the_gaussian_rate_matches_direct_integration) {
    for (int sinr_db = -30; sinr_db <= 16; sinr_db += 2) {
        const double sinr = from_db(sinr_db);
        assert_near(rate_gaussian(sinr), integrate_rate(2.0 * sinr, 2.0 * sqrt(sinr)), 1e-9);
    }
    assert_near(rate_gaussian(1e-30) / shannon_rate(1e-30), 1.0, 1e-8);
    assert_true(rate_gaussian(0.0) == 0.0 && rate_gaussian(1e6) == 1.0);
}

TEST(the_exact_rate_matches_a_sum_over_every_interfering_bit) {
    const double powers[] = {0.7, 0.25, 0.05};
    Channel *channel = channel_of((double[]){1, 0.4}, 2, 0.01);
    Lmmse *lmmse = NULL;
    assert_ok(lmmse_create(&(FilterSpec){channel, 3, 0}, &lmmse));
    assert_ok(lmmse_design(lmmse, 1.0));
    const double scale = 2.0 * sqrt(powers[0]) / (1.0 - powers[0] * lmmse->gain);
    double rate = 0.0;
    for (unsigned bits = 0; bits < 1U << 12; bits++) {
        double mean = 0.0;
        for (unsigned symbol = 0; symbol < 12; symbol++)
            mean += (bits >> symbol & 1U ? 1 : -1) * sqrt(powers[symbol / 4]) *
                    lmmse->response[symbol % 4];
        if (bits >> lmmse->cursor & 1U)
            rate += integrate_rate(scale * mean, scale * sqrt(lmmse->output_noise)) / 2048.0;
    }
    assert_near(rate_exact(lmmse, powers, 3), rate, 1e-9);
    lmmse_destroy(lmmse);
    channel_destroy(channel);
}

static Label random_link(Random *random, const char *allocation) {
    Label taps = label("%.2f", 0.1 + 3.0 * random_uniform(random));
    for (uint64_t more = random_next(random) % 6; more > 0; more--)
        taps = label("%s %.2f", taps.text, 2.0 * random_uniform(random) - 1.0);
    const int layers = 1 + (int)(random_next(random) % 12);
    const int half_length = (int)(random_next(random) % 20);
    return label("taps %s;snr %.1f;layers %d;filter-length %d;allocation %s", taps.text,
                 100.0 * random_uniform(random) - 40.0, layers, 2 * half_length + 1, allocation);
}

TEST(the_total_never_exceeds_capacity) {
    Random random = random_start(2, 0);
    for (unsigned trial = 0; trial < 300; trial++) {
        Result *result =
            analysed(random_link(&random, allocation_name((Allocation)(trial % 3))).text);
        assert_true(result->exact >= 0.0 && result->exact <= result->link->channel->capacity);
        assert_near(undecoded_power(result->link->powers, result->layers, 0), 1.0, 1e-12);
        shared_release(result);
    }
}

TEST(equal_rate_levels_the_exact_rates) {
    Random random = random_start(3, 0);
    for (int trial = 0; trial < 300; trial++) {
        Result *result = analysed(random_link(&random, "equal-rate").text);
        for (size_t m = 1; m < result->layers; m++)
            assert_near(result->analysis[m].exact, result->analysis[0].exact,
                        5e-7 * result->analysis[0].exact);
        shared_release(result);
    }
}

TEST(saturated_layers_get_equal_sinr) {
    Result *result = analysed("taps 1;snr 60;layers 3;allocation equal-rate");
    for (size_t m = 0; m < 3; m++) {
        assert_true(result->analysis[m].exact == 1.0);
        assert_near(result->analysis[m].sinr, cbrt(1e6 + 1.0) - 1.0, 1e-5);
    }
    shared_release(result);
}

/* Theorem 2. */
TEST(more_layers_approach_capacity) {
    const char *allocations[] = {"equal-power", "equal-rate"};
    for (size_t i = 0; i < 2; i++) {
        double gap = 1.0;
        for (int layers = 4; layers <= 1024; layers *= 4) {
            Result *result =
                analysed(label("layers %d;allocation %s", layers, allocations[i]).text);
            assert_true(result->link->channel->capacity - result->exact > 0.0 &&
                        result->link->channel->capacity - result->exact < gap / 3.0);
            gap = result->link->channel->capacity - result->exact;
            shared_release(result);
        }
        assert_true(gap < 0.0015);
    }
}

TEST(a_short_filter_is_charged_with_what_it_loses) {
    Result *cramped = analysed("filter-length 7;snr 15");
    Result *ample = analysed("filter-length 1201;snr 15");
    assert_near(cramped->filter_loss, ample->gaussian - cramped->gaussian, 1e-7);
    assert_contains(result_filter_warning(cramped).text, "raise filter-length");
    assert_string_equal(result_filter_warning(ample).text, "");
    shared_release(cramped);
    shared_release(ample);
}

RUN_TESTS(cmocka_unit_test(the_gaussian_rate_matches_direct_integration),
          cmocka_unit_test(the_exact_rate_matches_a_sum_over_every_interfering_bit),
          cmocka_unit_test(the_total_never_exceeds_capacity),
          cmocka_unit_test(equal_rate_levels_the_exact_rates),
          cmocka_unit_test(saturated_layers_get_equal_sinr),
          cmocka_unit_test(more_layers_approach_capacity),
          cmocka_unit_test(a_short_filter_is_charged_with_what_it_loses))
