#include "models/channel/capacity.h"
#include "models/dsp/random.h"
#include "models/dsp/units.h"
#include "tests/support/check.h"

static const double CAPACITY_TOLERANCE = 1e-7;

typedef struct {
    double iid, waterfilling;
} Capacities;

static Capacities capacities(const double *taps, size_t length, double snr_db) {
    Taps *channel = taps_of(taps, length);
    Spectrum *spectrum = NULL;
    assert_ok(spectrum_create(channel, &spectrum));
    const Capacities both = {capacity_iid(spectrum, from_db(-snr_db)),
                             capacity_waterfilling(spectrum, from_db(-snr_db))};
    spectrum_destroy(spectrum);
    taps_destroy(channel);
    return both;
}

/* The mean of ln(a + b cos w) is ln((a + sqrt(a^2 - b^2)) / 2). */
static double two_tap_capacity(double snr_db) {
    const double snr = from_db(snr_db);
    return log2((1.0 + snr + sqrt(1.0 + 2.0 * snr)) / 2.0) / 2.0;
}

TEST(a_null_is_integrated_at_every_snr) {
    for (int snr_db = -40; snr_db <= 60; snr_db += 10)
        assert_near(capacities((double[]){1, 1}, 2, snr_db).iid, two_tap_capacity(snr_db),
                    CAPACITY_TOLERANCE);
}

TEST(a_thousand_nulls_are_too_whether_or_not_they_lie_on_the_grid) {
    const Capacities plain = capacities((double[]){1, -1}, 2, 60);
    for (size_t spacing = 1024; spacing < 2048; spacing += 1023) {
        double taps[2048] = {1};
        taps[spacing] = -1;
        const Capacities comb = capacities(taps, spacing + 1, 60);
        assert_near(comb.iid, two_tap_capacity(60), CAPACITY_TOLERANCE);
        assert_near(comb.waterfilling, plain.waterfilling, 1e-6);
    }
}

TEST(water_filling_matches_known_values) {
    assert_near(capacities(H2, 10, 0).waterfilling, 0.54262012, 1e-6);
    assert_near(capacities(H2, 10, -20).waterfilling, 0.01635272, 1e-6);
    assert_near(capacities((double[]){3}, 1, 20).waterfilling, log2(101.0) / 2.0, 1e-12);
}

TEST(isi_never_helps_and_water_filling_never_hurts) {
    Random random = random_start(1, 0);
    for (int trial = 0; trial < 50; trial++) {
        double taps[12];
        for (size_t i = 0; i < 12; i++)
            taps[i] = random_uniform(&random) - 0.5;
        const double snr_db = 100.0 * random_uniform(&random) - 40.0;
        const Capacities both = capacities(taps, 12, snr_db);
        assert_true(both.iid < shannon_rate(from_db(snr_db)) && both.iid <= both.waterfilling);
    }
}

TEST(the_scale_of_the_taps_changes_nothing) {
    const double scales[] = {1e-200, 5e-324, 1e308};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        Taps *channel = taps_of((double[]){scales[i], -scales[i]}, 2);
        assert_near(channel->autocorrelation[1], -0.5, 1e-15);
        assert_int_equal(taps_centroid(channel), 1);
        taps_destroy(channel);
    }
}

TEST(taps_must_be_finite_and_not_all_zero) {
    Taps *channel = NULL;
    assert_int_equal(taps_create((double[]){0, 0}, NULL, 2, &channel), STATUS_INVALID);
    assert_int_equal(taps_create((double[]){1, (double)NAN}, NULL, 2, &channel), STATUS_INVALID);
    assert_null(channel);
}

RUN_TESTS(cmocka_unit_test(a_null_is_integrated_at_every_snr),
          cmocka_unit_test(a_thousand_nulls_are_too_whether_or_not_they_lie_on_the_grid),
          cmocka_unit_test(water_filling_matches_known_values),
          cmocka_unit_test(isi_never_helps_and_water_filling_never_hurts),
          cmocka_unit_test(the_scale_of_the_taps_changes_nothing),
          cmocka_unit_test(taps_must_be_finite_and_not_all_zero))
