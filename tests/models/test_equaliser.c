#include "models/channel/capacity.h"
#include "models/channel/channel.h"
#include "models/dsp/random.h"
#include "models/equaliser/lmmse.h"
#include "tests/support/check.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_linalg.h>

static void compare_with_gsl(size_t order, size_t band) {
    Random random = random_start(order, band);
    double *taps = allocate(band, sizeof(double));
    for (size_t i = 0; i < band; i++)
        taps[i] = random_uniform(&random) - 0.5;
    Taps *channel = taps_of(taps, band);
    channel->autocorrelation[0] += 1e-4;

    gsl_matrix *matrix = gsl_matrix_alloc(order, band);
    gsl_vector *expected = gsl_vector_alloc(order);
    double *actual = allocate(order, sizeof(double));
    for (size_t i = 0; i < order; i++) {
        actual[i] = expected->data[i] = random_uniform(&random);
        memcpy(gsl_matrix_ptr(matrix, i, 0), channel->autocorrelation, band * sizeof(double));
    }
    assert_int_equal(gsl_linalg_cholesky_band_decomp(matrix), 0);
    assert_int_equal(gsl_linalg_cholesky_band_svx(matrix, expected), 0);
    Toeplitz *solver = toeplitz_create(order, band, 1);
    assert_ok(toeplitz_solve(solver, channel->autocorrelation, actual));
    for (size_t i = 0; i < order; i++)
        assert_near(actual[i], expected->data[i], 1e-8 * (1.0 + fabs(actual[i])));

    toeplitz_destroy(solver);
    gsl_matrix_free(matrix);
    gsl_vector_free(expected);
    taps_destroy(channel);
    free(actual);
    free(taps);
}

TEST(the_solver_agrees_with_banded_cholesky) {
    compare_with_gsl(1, 1);
    compare_with_gsl(7, 7);
    compare_with_gsl(401, 10);
    compare_with_gsl(1001, 400); /* several segments */
    compare_with_gsl(657, 400);  /* the last of which has one row */
}

TEST(an_indefinite_matrix_is_reported) {
    Toeplitz *solver = toeplitz_create(4, 2, 1);
    assert_int_equal(toeplitz_solve(solver, (double[]){1, 0.9}, (double[]){1, 1, 1, 1}),
                     STATUS_NUMERIC);
    toeplitz_destroy(solver);
}

TEST(the_sinr_is_alpha_over_one_minus_alpha) {
    Channel *channel = channel_of(H2, 10, 0.03);
    Lmmse *lmmse = NULL;
    for (size_t delay = 0; delay < 10; delay += 3) {
        assert_ok(lmmse_create(&(FilterSpec){channel, 7, delay}, &lmmse));
        assert_ok(lmmse_design(lmmse, 0.6));
        const double alpha = 0.2 * lmmse->gain;
        assert_near(lmmse_sinr(lmmse, 0.2, 0.4), alpha / (1.0 - alpha), 1e-13);
        lmmse_destroy(lmmse);
    }
    channel_destroy(channel);
}

static double gain_at(double power, void *curve) {
    return gain_curve_at(curve, power);
}

TEST(the_gain_curve_follows_the_filter_and_its_area_is_the_capacity) {
    Channel *channel = channel_of(H2, 10, 0.1);
    const FilterSpec spec = {channel, 401, 4};
    GainCurve *curve = NULL;
    Lmmse *lmmse = NULL;
    assert_ok(lmmse_gain_curve(&spec, NULL, &curve));
    assert_ok(lmmse_create(&spec, &lmmse));
    for (int i = 0; i <= 20; i++) {
        assert_ok(lmmse_design(lmmse, i * i / 400.0));
        assert_near(gain_curve_at(curve, i * i / 400.0) / lmmse->gain, 1.0, 1e-9);
    }
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(64);
    assert_near(gsl_integration_glfixed(&(gsl_function){gain_at, curve}, 0, 1, rule) / (2 * M_LN2),
                1.3857757, 1e-7);
    gsl_integration_glfixed_table_free(rule);
    lmmse_destroy(lmmse);
    gain_curve_destroy(curve);
    channel_destroy(channel);
}

RUN_TESTS(cmocka_unit_test(the_solver_agrees_with_banded_cholesky),
          cmocka_unit_test(an_indefinite_matrix_is_reported),
          cmocka_unit_test(the_sinr_is_alpha_over_one_minus_alpha),
          cmocka_unit_test(the_gain_curve_follows_the_filter_and_its_area_is_the_capacity))
