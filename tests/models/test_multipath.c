#include "tests/support/check.h"

#include "models/dsp/magnitude.h"
#include "models/mlc/probe.h"
#include "models/mlc/tracker.h"

#include <math.h>
#include <stdlib.h>

enum { TAPS = 4 };
static const double RMS[TAPS] = {1.0, 0.7, 0.5, 0.3};
static const double RMS_ENERGY = 1.83;

static Link multipath_link(size_t coherence, size_t pilots, double snr_db, Training training) {
    LinkConfig config = fading_link(FADING_BLOCK, coherence, pilots);
    Link link;
    config.taps = RMS;
    config.tap_count = TAPS;
    config.snr_db = snr_db;
    config.layers = 6;
    config.training = training;
    assert_ok(link_build(&config, NULL, &link));
    return link;
}

/* The sum of the first so many layers at a symbol, or the pilot there. */
static double complex sent_at(const Link *link, const Modem *modem, size_t layers, size_t k) {
    if (link_is_pilot(link, k))
        return (double)link_pilot_value(link, k) * (1.0 + (double complex)I);
    double complex sum = 0.0;
    for (size_t m = 0; m < layers; m++) {
        const uint32_t pair = modem_bits(modem, m)[k / 16] >> 2 * k % 32;
        sum += (double)link_amplitude(link, m) *
               ((pair & 1U ? 1.0 : -1.0) + (pair & 2U ? 1.0 : -1.0) * (double complex)I);
    }
    return sum;
}

TEST(the_samples_are_those_of_one_stream_through_taps_that_change) {
    static const size_t SIZES[][2] = {{64, 8}, {37, 4}, {5, 4}};
    for (size_t i = 0; i < COUNT_OF(SIZES); i++) {
        const size_t coherence = SIZES[i][0];
        Link link = multipath_link(coherence, SIZES[i][1], 60.0, TRAINING_GENIE);
        Modem *modem = transmission_create(&link, NULL, 0);
        const ChannelState *channel_state = &modem->channel_state;
        const size_t symbols = fading_count(channel_state) * coherence;
        double information[12];
        double noise = 0.0;
        double power = 0.0;
        modem_draw(modem, 1, 0);
        assert_ok(transmission_measure(modem, modem->length, NULL, information));
        for (size_t k = coherence; k < symbols; k++) {
            double complex left = signal_at(channel_state->received, k);
            for (size_t tap = 0; tap < TAPS; tap++)
                left -= signal_at(channel_state->fade_taps, k / coherence * TAPS + tap) *
                        sent_at(&link, modem, link.layers, k - tap);
            noise += squared_magnitude(left) / 2.0;
            power += squared_magnitude(sent_at(&link, modem, link.layers, k)) / 2.0;
        }
        assert_near(noise / (double)(symbols - coherence), 1e-6, 1e-7);
        assert_near(power / (double)(symbols - coherence), 1.0, 0.1);
        modem_destroy(modem);
        link_finish(&link);
    }
}

enum { DRAWS = 300 };

/* The mean of h(a) conj(h(b)), and with `order` 2 of its squared size, over a codeword's fades. */
static double complex moment(const Link *link, size_t a, size_t b, int order) {
    const size_t taps = link->channel->taps->length;
    ChannelState channel_state;
    double complex sum = 0.0;
    assert_true(channel_state_open(&channel_state, link->channel, link_layout(link, 512)));
    for (uint64_t index = 0; index < DRAWS; index++) {
        Random random = random_start(1, index);
        channel_state_draw(&channel_state, &random);
        for (size_t fade = 0; fade < fading_count(&channel_state); fade++) {
            const double complex product =
                signal_at(channel_state.fade_taps, fade * taps + a) *
                conj(signal_at(channel_state.fade_taps, fade * taps + b));
            sum += order == 2 ? squared_magnitude(product) : product;
        }
    }
    sum /= (double)(DRAWS * fading_count(&channel_state));
    channel_state_close(&channel_state);
    return sum;
}

/* The fourth moment of a Rayleigh size is twice its squared power. */
TEST(each_tap_is_rayleigh_with_its_own_power) {
    Link link = multipath_link(8, 4, 10.0, TRAINING_GENIE);
    for (size_t i = 0; i < TAPS; i++) {
        const double power = RMS[i] * RMS[i] / RMS_ENERGY;
        assert_near(creal(moment(&link, i, i, 1)) / power, 1.0, 0.03);
        assert_near(creal(moment(&link, i, i, 2)) / (power * power), 2.0, 0.12);
        assert_near(cabs(moment(&link, i, (i + 1) % TAPS, 1)), 0.0, 0.01);
    }
    link_finish(&link);
}

/* The second path is three times as strong, and half way between two taps, to both of which a
 * raised cosine of roll-off 0.25 gives 0.6274. At the edge of the band its two aliases cancel. */
TEST(a_path_between_two_symbols_fades_their_taps_together) {
    const double share = 0.6274 * 0.6274;
    const double pulse_energy = 1.0 - 0.25 / 2.0;
    const double energy = 1.0 + 3.0 * pulse_energy;
    LinkConfig config = fading_link(FADING_BLOCK, 24, 22);
    Samples taps;
    Link link;
    config.profile =
        (DelayProfile){{2, (double[]){1.0, 3.0}, NULL, (double[]){0.0, 4.5}}, true, 1.0};
    assert_ok(paths_to_rms_taps(&config.profile, 100, &taps));
    config.taps = taps.real;
    config.tap_count = taps.count;
    assert_ok(link_build(&config, NULL, &link));
    const size_t peak = taps_peak_index(taps.real, NULL, taps.count);
    const size_t before = taps.real[peak - 1] > taps.real[peak + 1] ? peak - 1 : peak;
    assert_near(creal(moment(&link, before, before + 1, 1)), 3.0 * share / energy, 0.01);
    assert_near(creal(moment(&link, before, before, 1)), 3.0 * share / energy, 0.01);
    assert_near(fading_paths_mean_gain(link.channel->paths, 0.0), 4.0 / energy, 0.005);
    assert_near(fading_paths_mean_gain(link.channel->paths, 0.5), 1.0 / energy, 0.005);
    link_finish(&link);
    free(taps.real);
    free(taps.imaginary);
}

/* What the last stage's LLRs carry when they are scaled, and its estimate's error. */
typedef struct {
    double information[3];
    double error;
} LastStage;

enum { TRANSMISSIONS = 40 };

static bool watch_last_stage(void *context, const StageSignals *signals) {
    static const float SCALES[] = {0.8F, 1.0F, 1.25F};
    LastStage *stage = context;
    for (size_t i = 0; i < COUNT_OF(SCALES); i++) {
        double parts[2] = {0.0, 0.0};
        kernels_get(0)->information(signals->llrs.values,
                                    modem_bits(signals->modem, signals->layer), SCALES[i],
                                    signals->modem->length, parts);
        stage->information[i] += parts[0] + parts[1];
    }
    stage->error += probe_estimate_error(signals) / TRANSMISSIONS;
    return signals->index + 1 < TRANSMISSIONS;
}

static LastStage last_stage(size_t coherence, size_t pilots, Training training) {
    Link link = multipath_link(coherence, pilots, 10.0, training);
    LastStage stage = {{0.0}, 0.0};
    assert_ok(probe_stages(&link, link.layers - 1, 1, 1, watch_last_stage, &stage, NULL));
    link_finish(&link);
    return stage;
}

/* Only true log-likelihood ratios cannot be improved by scaling. */
TEST(the_llrs_are_as_sure_as_they_should_be) {
    for (Training training = 0; training < TRAINING_COUNT; training++) {
        const LastStage stage = last_stage(67, 8, training);
        assert_true(stage.information[1] > stage.information[0]);
        assert_true(stage.information[1] > stage.information[2]);
    }
}

/* The pulse of 8 pilots gives each tap the precision 8 / 0.1. Five layers of six add their power
 * over that of the last layer and the noise at each data symbol, which depends on the fade. */
TEST(the_estimates_error_is_that_of_the_lmmse_estimator) {
    double alone = 0.0;
    for (size_t i = 0; i < TAPS; i++)
        alone += 1.0 / (RMS_ENERGY / (RMS[i] * RMS[i]) + 8.0 / 0.1);
    assert_near(last_stage(256, 8, TRAINING_PILOTS).error / alone, 1.0, 0.05);
    const double trained = TAPS / (8.0 / 0.1 + 248.0 * (5.0 / 6.0) / (1.0 / 6.0 + 0.1));
    assert_near(last_stage(256, 8, TRAINING_LAYERS).error / trained, 1.0, 0.1);
    assert_near(last_stage(256, 8, TRAINING_GENIE).error, 0.0, 0.0);
}

enum { FREQUENCIES = 20, FLOATS = 64 };

static void check_filter(const FadeStage *stage, const float *output, float disturbance) {
    double expected = 0.0;
    for (size_t f = 0; f < FREQUENCIES; f++) {
        const double complex decided = signal_at(stage->decided, f);
        const double complex known = decided + signal_at(stage->pilots, f);
        const double complex received = signal_at(stage->received, f);
        double complex response = signal_at(stage->response, f);
        response -= (double)stage->own_share * conj(decided) * (received - response * known);
        const double gain = squared_magnitude(response);
        const double variance =
            0.1 + 0.5 * gain + 0.05 * (0.5 + squared_magnitude(known) / (2.0 * FREQUENCIES));
        assert_near(
            cabs(signal_at(output, f) - conj(response) * (received - response * known) / variance),
            0.0, 1e-4);
        expected += 1.0 - 0.2 * gain / variance;
    }
    assert_near((double)disturbance, expected, 1e-4);
}

TEST(the_kernels_agree_with_the_plain_sums) {
    for (size_t rank = 0; tracker_kernels(rank) != NULL; rank++) {
        float in[4][FLOATS] = {{0.0F}};
        float output[FLOATS];
        float scratch[FLOATS];
        float sum = 0.0F;
        Random random = random_start(rank, 0);
        for (size_t i = 0; i < 8 * FREQUENCIES; i++)
            in[i % 4][i / 4] = 2.0F * (float)random_uniform(&random) - 1.0F;
        const FadeStage stage = {FREQUENCIES, FLOATS, in[0], in[1], in[2], in[3],
                                 0.1F,        0.2F,   0.3F,  0.05F, 0.02F};
        tracker_kernels(rank)->filter(&stage, output, scratch, &sum);
        check_filter(&stage, output, sum);

        double energy = 0.0;
        tracker_kernels(rank)->correlate(in[0], in[1], FLOATS, output);
        tracker_kernels(rank)->scale(in[0], 2.0F, 2 * FREQUENCIES, scratch);
        tracker_kernels(rank)->energy(in[0], FLOATS, &sum);
        for (size_t f = 0; f < FREQUENCIES; f++) {
            const double complex value = signal_at(in[0], f);
            assert_near(cabs(signal_at(output, f) - conj(value) * signal_at(in[1], f)), 0.0, 1e-6);
            assert_near(cabs(signal_at(scratch, f) - 2.0 * value), 0.0, 0.0);
            energy += squared_magnitude(value);
        }
        assert_near((double)sum, energy, 1e-4);
    }
}

RUN_TESTS(cmocka_unit_test(the_samples_are_those_of_one_stream_through_taps_that_change),
          cmocka_unit_test(each_tap_is_rayleigh_with_its_own_power),
          cmocka_unit_test(a_path_between_two_symbols_fades_their_taps_together),
          cmocka_unit_test(the_llrs_are_as_sure_as_they_should_be),
          cmocka_unit_test(the_estimates_error_is_that_of_the_lmmse_estimator),
          cmocka_unit_test(the_kernels_agree_with_the_plain_sums))
