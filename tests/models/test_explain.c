#include "models/mlc/constellation.h"
#include "tests/support/check.h"

static Constellation *constellation_of(const char *lines) {
    Result *result = analysed(lines);
    Constellation *points = allocate(1, sizeof *points);
    assert_ok(constellation_find(result->link->powers, result->layers, points));
    shared_release(result);
    return points;
}

TEST(equal_distance_is_uniform_ask) {
    Constellation *points = constellation_of("layers 4;allocation equal-distance");
    assert_true(points->is_exact && points->count == 16);
    for (size_t i = 0; i < 16; i++) {
        assert_near(points->amplitudes[i], (2.0 * (double)i - 15.0) / sqrt(85.0), 1e-12);
        assert_true(points->probabilities[i] == 1.0 / 16.0);
    }
    free(points);
}

TEST(many_layers_turn_gaussian) {
    const char *cases[] = {"layers 1024;filter-length 1",
                           "layers 200;allocation equal-rate;snr 0;filter-length 31"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Constellation *points = constellation_of(cases[i]);
        assert_true(i == 0 ? points->is_exact && points->count == 1025 : !points->is_exact);
        for (int step = -3; step <= 3; step++)
            assert_near(constellation_cumulative(points, step + 1.0 / 32.0),
                        gaussian_cumulative(step + 1.0 / 32.0), 2e-3);
        free(points);
    }
}

TEST(the_steps_lie_under_the_curve_and_their_area_is_the_total) {
    const char *cases[] = {"layers 1", "layers 10", "layers 300;snr 25;allocation equal-rate",
                           "taps 1;layers 5;snr 30"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Result *result = analysed(cases[i]);
        const GainCurve *curve = result->link->shaped->infinite_length;
        double *edges = allocate(staircase_size(result->layers), sizeof(double));
        double *heights = allocate(staircase_size(result->layers), sizeof(double));
        const size_t count = staircase_trace(curve, result->link->powers, result->analysis,
                                             result->layers, 1.0, edges, heights);
        double area = 0.0;
        for (size_t slice = 0; slice + 1 < count; slice++) {
            area += heights[slice] * (edges[slice + 1] - edges[slice]) / (2.0 * M_LN2);
            assert_true(edges[slice + 1] == edges[slice] ||
                        heights[slice] <= gain_curve_at(curve, edges[slice]));
        }
        assert_near(area, result->exact, 1e-9);
        free(edges);
        free(heights);

        shared_release(result);
    }
}

RUN_TESTS(cmocka_unit_test(equal_distance_is_uniform_ask),
          cmocka_unit_test(many_layers_turn_gaussian),
          cmocka_unit_test(the_steps_lie_under_the_curve_and_their_area_is_the_total))
