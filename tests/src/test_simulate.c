#include "tests/support/check.h"

static void assert_on_exact(const Result *result) {
    for (size_t m = 0; m < result->layers; m++)
        assert_near(result->estimates[m].rate, result->analysis[m].exact,
                    2.2 * result->estimates[m].ci95 + 1e-7);
    assert_near(result->simulated.rate, result->exact, 2.2 * result->simulated.ci95 + 1e-7);
}

TEST(the_simulation_agrees_with_exact_where_gaussian_does_not) {
    const char *cases[] = {"taps 1;snr 20;layers 2;allocation equal-distance",
                           "taps 1 1;snr 30;layers 4;allocation equal-distance"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Result *result = simulated(cases[i]);
        assert_on_exact(result);
        assert_true(fabs(result->estimates[0].rate - result->analysis[0].gaussian) >
                    20.0 * result->estimates[0].ci95);
        shared_release(result);
    }
}

TEST(it_agrees_for_short_filters_late_taps_and_long_blocks) {
    const char *cases[] = {
        "filter-length 7;delay 0;layers 4;snr 15", "filter-length 1;delay 9;layers 2",
        "taps 0 0 0 0 0 0 0 0 1 0.5;filter-length 5;layers 3",
        "filter-length 2047;layers 3;allocation equal-rate;snr 25", "powers 1 5 2"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Result *result = simulated(label("symbols 3e5;%s", cases[i]).text);
        assert_on_exact(result);
        shared_release(result);
    }
}

TEST(the_intervals_cover_95_percent) {
    enum { SEEDS = 600 };
    const char *sizes[] = {"1", "2e4"};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        double covered[2] = {0};
        for (int seed = 0; seed < SEEDS; seed++) {
            Result *result = simulated(
                label("layers 3;filter-length 31;threads 1;symbols %s;seed %d", sizes[i], seed)
                    .text);
            covered[0] += fabs(result->simulated.rate - result->exact) <= result->simulated.ci95;
            covered[1] += fabs(result->estimates[1].rate - result->analysis[1].exact) <=
                          result->estimates[1].ci95;
            shared_release(result);
        }
        /* Three standard deviations of the count. */
        assert_near(covered[0] / SEEDS, 0.95, 0.027);
        assert_near(covered[1] / SEEDS, 0.95, 0.027);
    }
}

TEST(all_64_bits_of_the_seed_count) {
    Result *low = simulated("symbols 1;seed 1");
    Result *high = simulated("symbols 1;seed 0x8000000000000001");
    assert_true(low->simulated.rate != high->simulated.rate);
    assert_int_equal(low->symbols, 2048);
    shared_release(low);
    shared_release(high);
}

TEST(no_corner_gives_a_nan) {
    const char *links[] = {"taps 1 2 0 -2 -1;snr 60", "snr -40",
                           "taps 1e-200 1e-200",      "taps 1e300 1e-300",
                           "taps 1;snr 60",           "taps 1 0 1;filter-length 1",
                           "filter-length 3;snr 60",  "taps 1 4 6 4 1;snr 60;filter-length 4097"};
    const char *allocations[] = {"equal-power", "equal-distance", "equal-rate"};
    for (size_t i = 0; i < COUNT_OF(links) * 6; i++) {
        const int layers = i % 2 == 0 ? 2 : 40;
        Result *result = simulated(label("symbols 1;%s;layers %d;allocation %s", links[i / 6],
                                         layers, allocations[i / 2 % 3])
                                       .text);
        assert_true(result->exact <= result->link->channel->capacity &&
                    result->link->channel->capacity <=
                        result->link->channel->capacity_waterfilling);
        for (size_t m = 0; m < result->layers; m++) {
            assert_near(result->analysis[m].exact, 0.5, 0.5);
            assert_near(result->analysis[m].gaussian, 0.5, 0.5);
            assert_near(result->estimates[m].rate, result->analysis[m].exact, 0.1);
            assert_true(result->estimates[m].rate <= 1.0 && result->estimates[m].ci95 >= 0.0);
        }
        shared_release(result);
    }
}

TEST(layers_whose_power_underflows_carry_nothing) {
    Result *result = simulated("layers 1024;allocation equal-distance;snr 60;symbols 2e4");
    assert_true(result->link->powers[1023] == 0.0 && result->analysis[1023].exact == 0.0);
    assert_true(result->estimates[1023].rate == 0.0 && result->estimates[1023].ci95 == 0.0);
    assert_near(result->simulated.rate, result->exact, 2.2 * result->simulated.ci95);
    shared_release(result);
}

TEST(only_a_short_filter_gets_a_warning) {
    Result *cramped = analysed("filter-length 7;snr 15");
    Result *ample = analysed("filter-length 1201;snr 15");
    assert_near(cramped->filter_loss, ample->gaussian - cramped->gaussian, 1e-7);
    assert_contains(result_filter_warning(cramped).text, "raise filter-length");
    assert_string_equal(result_filter_warning(ample).text, "");
    shared_release(cramped);
    shared_release(ample);
}

RUN_TESTS(cmocka_unit_test(only_a_short_filter_gets_a_warning),
          cmocka_unit_test(the_simulation_agrees_with_exact_where_gaussian_does_not),
          cmocka_unit_test(it_agrees_for_short_filters_late_taps_and_long_blocks),
          cmocka_unit_test(the_intervals_cover_95_percent),
          cmocka_unit_test(all_64_bits_of_the_seed_count), cmocka_unit_test(no_corner_gives_a_nan),
          cmocka_unit_test(layers_whose_power_underflows_carry_nothing))
