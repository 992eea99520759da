#include "models/dsp/random.h"
#include "models/dsp/units.h"
#include "models/mlc/constellation.h"
#include "models/rates/analysis.h"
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

enum { MOST_LAYERS = 1024 };

/* A link with its analysis. Each call of `analyse` frees the link that was there before. */
static struct {
    Link link;
    LayerAnalysis layers[MOST_LAYERS];
    double exact, gaussian; /* summed over the layers */
} found;

static void analyse(LinkConfig config) {
    link_finish(&found.link);
    assert_ok(link_build(&config, NULL, &found.link));
    assert_ok(analyse_layers(&found.link.spec, found.link.powers, config.layers, NULL, found.layers,
                             NULL));
    found.exact = found.gaussian = 0.0;
    for (size_t m = 0; m < config.layers; m++) {
        found.exact += found.layers[m].exact;
        found.gaussian += found.layers[m].gaussian;
    }
}

static LinkConfig link_of(size_t layers, Allocation allocation, double snr_db,
                          size_t filter_length) {
    LinkConfig config = default_link();
    config.layers = layers;
    config.allocation = allocation;
    config.snr_db = snr_db;
    config.filter_length = filter_length;
    return config;
}

static LinkConfig without_isi(LinkConfig config) {
    config.tap_count = 1;
    return config;
}

static void analyse_random_link(Random *random, Allocation allocation) {
    double taps[6] = {0.1 + 3.0 * random_uniform(random)};
    LinkConfig config = {.taps = taps, .allocation = allocation, .delay = DELAY_AUTO};
    config.tap_count = 1 + random_next(random) % COUNT_OF(taps);
    for (size_t i = 1; i < config.tap_count; i++)
        taps[i] = 2.0 * random_uniform(random) - 1.0;
    config.layers = 1 + random_next(random) % 12;
    config.filter_length = 2 * (random_next(random) % 20) + 1;
    config.snr_db = 100.0 * random_uniform(random) - 40.0;
    analyse(config);
}

TEST(the_total_never_exceeds_capacity) {
    Random random = random_start(2, 0);
    for (unsigned trial = 0; trial < 300; trial++) {
        analyse_random_link(&random, (Allocation)(trial % 3));
        assert_true(found.exact >= 0.0 && found.exact <= found.link.channel->capacity);
        assert_near(undecoded_power(found.link.powers, found.link.layers, 0), 1.0, 1e-12);
    }
}

TEST(equal_rate_levels_the_exact_rates) {
    Random random = random_start(3, 0);
    for (int trial = 0; trial < 300; trial++) {
        analyse_random_link(&random, ALLOCATION_EQUAL_RATE);
        for (size_t m = 1; m < found.link.layers; m++)
            assert_near(found.layers[m].exact, found.layers[0].exact, 5e-7 * found.layers[0].exact);
    }
}

TEST(saturated_layers_get_equal_sinr) {
    analyse(without_isi(link_of(3, ALLOCATION_EQUAL_RATE, 60.0, 401)));
    for (size_t m = 0; m < 3; m++) {
        assert_true(found.layers[m].exact == 1.0);
        assert_near(found.layers[m].sinr, cbrt(1e6 + 1.0) - 1.0, 1e-5);
    }
}

/* Theorem 2. */
TEST(more_layers_approach_capacity) {
    const Allocation allocations[] = {ALLOCATION_EQUAL_POWER, ALLOCATION_EQUAL_RATE};
    for (size_t i = 0; i < COUNT_OF(allocations); i++) {
        double gap = 1.0;
        for (size_t layers = 4; layers <= MOST_LAYERS; layers *= 4) {
            analyse(link_of(layers, allocations[i], 10.0, 401));
            const double new_gap = found.link.channel->capacity - found.exact;
            assert_true(new_gap > 0.0 && new_gap < gap / 3.0);
            gap = new_gap;
        }
        assert_true(gap < 0.0015);
    }
}

TEST(a_short_filter_is_charged_with_what_it_loses) {
    analyse(link_of(10, ALLOCATION_EQUAL_POWER, 15.0, 1201));
    const double ample = found.gaussian;
    analyse(link_of(10, ALLOCATION_EQUAL_POWER, 15.0, 7));
    assert_near(analyse_filter_loss(found.link.shaped, found.link.powers, found.layers, 10),
                ample - found.gaussian, 1e-7);
}

static const Constellation *constellation_of(LinkConfig config) {
    static Constellation points;
    analyse(config);
    assert_ok(constellation_find(found.link.powers, config.layers, &points));
    return &points;
}

TEST(equal_distance_is_uniform_ask) {
    const Constellation *points =
        constellation_of(link_of(4, ALLOCATION_EQUAL_DISTANCE, 10.0, 401));
    assert_true(points->is_exact && points->count == 16);
    for (size_t i = 0; i < 16; i++) {
        assert_near(points->amplitudes[i], (2.0 * (double)i - 15.0) / sqrt(85.0), 1e-12);
        assert_true(points->probabilities[i] == 1.0 / 16.0);
    }
}

TEST(many_layers_turn_gaussian) {
    const LinkConfig cases[] = {link_of(1024, ALLOCATION_EQUAL_POWER, 10.0, 1),
                                link_of(200, ALLOCATION_EQUAL_RATE, 0.0, 31)};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Constellation *points = constellation_of(cases[i]);
        assert_true(i == 0 ? points->is_exact && points->count == 1025 : !points->is_exact);
        for (int step = -3; step <= 3; step++)
            assert_near(constellation_cumulative(points, step + 1.0 / 32.0),
                        gaussian_cumulative(step + 1.0 / 32.0), 2e-3);
    }
}

TEST(the_steps_lie_under_the_curve_and_their_area_is_the_total) {
    const LinkConfig cases[] = {link_of(1, ALLOCATION_EQUAL_POWER, 10.0, 401), default_link(),
                                link_of(300, ALLOCATION_EQUAL_RATE, 25.0, 401),
                                without_isi(link_of(5, ALLOCATION_EQUAL_POWER, 30.0, 401))};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        analyse(cases[i]);
        const GainCurve *curve = found.link.shaped->infinite_length;
        double *edges = allocate(staircase_size(cases[i].layers), sizeof(double));
        double *heights = allocate(staircase_size(cases[i].layers), sizeof(double));
        const size_t count = staircase_trace(curve, found.link.powers, found.layers,
                                             cases[i].layers, 1.0, edges, heights);
        double area = 0.0;
        for (size_t slice = 0; slice + 1 < count; slice++) {
            area += heights[slice] * (edges[slice + 1] - edges[slice]) / (2.0 * M_LN2);
            assert_true(edges[slice + 1] == edges[slice] ||
                        heights[slice] <= gain_curve_at(curve, edges[slice]));
        }
        assert_near(area, found.exact, 1e-9);
        free(edges);
        free(heights);
    }
}

RUN_TESTS(cmocka_unit_test(the_gaussian_rate_matches_direct_integration),
          cmocka_unit_test(the_exact_rate_matches_a_sum_over_every_interfering_bit),
          cmocka_unit_test(the_total_never_exceeds_capacity),
          cmocka_unit_test(equal_rate_levels_the_exact_rates),
          cmocka_unit_test(saturated_layers_get_equal_sinr),
          cmocka_unit_test(more_layers_approach_capacity),
          cmocka_unit_test(a_short_filter_is_charged_with_what_it_loses),
          cmocka_unit_test(equal_distance_is_uniform_ask),
          cmocka_unit_test(many_layers_turn_gaussian),
          cmocka_unit_test(the_steps_lie_under_the_curve_and_their_area_is_the_total))
