#include "models/baselines/trellis.h"
#include "models/dsp/random.h"
#include "models/dsp/tally.h"
#include "models/dsp/units.h"
#include "models/rates/layer_rate.h"
#include "tests/support/check.h"

static Estimate information_rate(const double *taps, size_t length, double snr_db, unsigned bits,
                                 uint64_t batches) {
    Channel *channel = channel_of(taps, length, from_db(-snr_db));
    Trellis *trellis = NULL;
    Tally tally = {0};
    assert_ok(trellis_create(channel, bits, &trellis));
    for (uint64_t batch = 0; batch < batches; batch++) {
        double rates[TRELLIS_LANES];
        assert_ok(trellis_joint_rates(trellis, 1, batch, NULL, rates));
        for (size_t lane = 0; lane < TRELLIS_LANES; lane++)
            tally_add(&tally, rates[lane]);
    }
    trellis_destroy(trellis);
    channel_destroy(channel);
    return tally_estimate(&tally, tally_interval_factor(tally.blocks));
}

/* The two rates are from the DPlabst/NN-MI project. */
TEST(bpsk_on_ch6_reaches_the_published_rates) {
    const double ch6[] = {0.19, 0.35, 0.46, 0.5, 0.46, 0.35, 0.19};
    assert_near(information_rate(ch6, 7, 3.01, 1, 16).rate, 0.410, 0.004);
    assert_near(information_rate(ch6, 7, 13.01, 1, 16).rate, 0.893, 0.004);
}

TEST(without_isi_it_is_the_bpsk_rate) {
    const Estimate estimate = information_rate((double[]){0, 1, 0}, 3, 0.0, 1, 16);
    assert_near(estimate.rate, rate_gaussian(1.0), 2.0 * estimate.ci95);
}

TEST(it_saturates_at_the_bits_of_a_symbol_and_vanishes_in_noise) {
    assert_near(information_rate((double[]){1, 2, 1}, 3, 60.0, 2, 1).rate, 2.0, 1e-4);
    assert_near(information_rate((double[]){1, 2, 1}, 3, -40.0, 2, 4).rate, 7.2e-5, 1e-4);
}

TEST(every_kernel_takes_the_same_step) {
    enum { STATES = 4, SIZE = STATES * TRELLIS_LANES };
    Random random = random_start(1, 1);
    float values[3 * SIZE];
    for (size_t i = 0; i < COUNT_OF(values); i++)
        values[i] = (float)(3.0 * random_uniform(&random));
    const float *means = values;
    const float *observations = values + TRELLIS_LANES;
    const float *from = values + SIZE;
    const float *scales = values + 2 * SIZE;
    for (size_t rank = 0; trellis_kernel(rank) != NULL; rank++) {
        float to[SIZE];
        float sums[TRELLIS_LANES];
        double expected[SIZE] = {0};
        trellis_kernel(rank)(
            &(ForwardStep){STATES, 1, means, observations, from, scales, to, sums});
        for (size_t i = 0; i < 2 * SIZE; i++) {
            const size_t branch = i / TRELLIS_LANES;
            const size_t lane = i % TRELLIS_LANES;
            expected[i % SIZE] += (double)(from[branch / 2 * TRELLIS_LANES + lane] * scales[lane]) *
                                  exp2(-pow((double)(observations[lane] - means[branch]), 2.0));
        }
        for (size_t i = 0; i < SIZE; i++)
            assert_near((double)to[i], expected[i], 2e-6 * expected[i]);
    }
}

RUN_TESTS(cmocka_unit_test(bpsk_on_ch6_reaches_the_published_rates),
          cmocka_unit_test(without_isi_it_is_the_bpsk_rate),
          cmocka_unit_test(it_saturates_at_the_bits_of_a_symbol_and_vanishes_in_noise),
          cmocka_unit_test(every_kernel_takes_the_same_step))
