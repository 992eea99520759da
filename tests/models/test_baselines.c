#include "tests/support/check.h"

#include "models/baselines/baseline.h"
#include "models/dsp/units.h"
#include "models/mlc/demapper_kernels.h"
#include "models/rates/layer_rate.h"

#include <math.h>

typedef struct {
    Channel *channel;
    BaselineDesign design;
    Modem *modem;
    BaselineWorkspace *workspace;
} Rig;

static void open_rig(Rig *rig, const Baseline *baseline, Channel *channel, size_t block) {
    const RateRequest code = {block, 0.01, (double)NAN, (double)NAN};
    const BaselineRequest request = {{channel, 101, taps_centroid(channel->taps)}, 2, &code, NULL};
    rig->channel = channel;
    assert_ok(baseline_design_open(&rig->design, baseline, &request));
    rig->modem = baseline_create(&rig->design);
    rig->workspace = (BaselineWorkspace *)rig->modem;
    assert_non_null(rig->modem);
    modem_draw(rig->modem, 1, 0);
    baseline_measure(rig->modem);
}

static void close_rig(Rig *rig) {
    modem_destroy(rig->modem);
    baseline_design_close(&rig->design);
    channel_destroy(rig->channel);
}

static Channel *long_channel(void) {
    return channel_of(H2, COUNT_OF(H2), 0.1);
}

/* The mean square error of the estimates, over the variance that they are said to have. */
static double relative_error(const Rig *rig) {
    const BaselineWorkspace *workspace = rig->workspace;
    const SlotGroup slots = rig->design.groups[1];
    double sum = 0.0;
    for (size_t i = slots.first; i < slots.first + slots.count; i++)
        sum += pow((double)(workspace->estimates[i] - workspace->symbols[i]), 2.0) /
               (double)workspace->variances[i];
    return sum / (double)slots.count;
}

TEST(every_baseline_has_the_noise_that_it_claims) {
    const Baseline *baselines[] = {&ZERO_FORCING, &LINEAR_MMSE, &DECISION_FEEDBACK, &OFDM, &TURBO};
    for (size_t i = 0; i < COUNT_OF(baselines); i++) {
        Rig rig;
        open_rig(&rig, baselines[i], long_channel(), 40960);
        assert_near(relative_error(&rig), 1.0,
                    i == 0 ? 0.2 : 0.03); /* zero forcing's noise is a few tones */
        close_rig(&rig);
    }
}

/* The channel is longer than the frame, so much of it lies outside the prefix on either side. */
TEST(ofdm_knows_the_interference_from_taps_outside_its_prefix) {
    enum { TAPS = 600, FRAMES = 200 };
    for (size_t planes = 1; planes <= 2; planes++) {
        double taps[2][TAPS];
        Random random = random_start(planes, 0);
        for (size_t i = 0; i < 2 * TAPS; i++)
            taps[i / TAPS][i % TAPS] =
                (random_uniform(&random) - 0.5) * exp(-fabs((double)(i % TAPS) - 200.0) / 60.0);
        Channel given = {.kind = &FIXED_TAPS, .noise_variance = 0.03, .dimensions = (double)planes};
        Channel *channel = NULL;
        assert_ok(taps_create(taps[0], planes == 2 ? taps[1] : NULL, TAPS, &given.taps));
        assert_ok(channel_create(given, &channel));
        Rig rig;
        open_rig(&rig, &OFDM, channel, 512 * planes);
        assert_true(rig.design.taps.extent < 300.0 &&
                    rig.design.dimensions <= 512.0 * (double)planes);
        double mean = 0.0;
        for (uint64_t frame = 0; frame < FRAMES; frame++) {
            modem_draw(rig.modem, 1, frame);
            baseline_measure(rig.modem);
            mean += relative_error(&rig) / FRAMES;
        }
        assert_near(mean, 1.0, 0.03);
        close_rig(&rig);
    }
}

TEST(the_soft_canceller_goes_from_mmse_to_the_matched_filter_bound) {
    Rig rig;
    open_rig(&rig, &TURBO, long_channel(), 40960);
    BaselineWorkspace *workspace = rig.workspace;
    SoftCanceller *canceller = &workspace->canceller;
    const size_t floats = layout_floats(rig.design.layout);
    soft_canceller_start(canceller);
    assert_ok(soft_canceller_equalise(canceller));
    assert_near(to_db(canceller->variance * rig.design.sinr), 0.0, 0.01);
    for (size_t i = 0; i < floats; i += 97)
        assert_near((double)canceller->estimates[i], (double)workspace->estimates[i], 0.1);

    memcpy(canceller->posterior.means, workspace->symbols, floats * sizeof(float));
    soft_canceller_update(canceller);
    assert_ok(soft_canceller_equalise(canceller));
    assert_near(canceller->variance, 0.1, 1e-7);
    for (size_t i = 0; i < floats; i++) {
        workspace->estimates[i] = canceller->estimates[i];
        workspace->variances[i] = (float)canceller->variance;
    }
    assert_near(relative_error(&rig), 1.0, 0.03);
    close_rig(&rig);
}

/* The posterior is certain of all symbols but a run in the middle, of which it knows nothing. */
TEST(an_estimate_among_uncertain_neighbours_gets_a_larger_variance) {
    enum { RUN_START = 10000, RUN_END = 14000 };
    Rig rig;
    open_rig(&rig, &TURBO, long_channel(), 40960);
    const float *sent = rig.workspace->symbols;
    SoftCanceller *canceller = &rig.workspace->canceller;
    soft_canceller_start(canceller);
    assert_ok(soft_canceller_equalise(canceller));
    for (size_t i = 0; i < canceller->count; i++) {
        const bool is_known = i < RUN_START || i >= RUN_END;
        const float slope = is_known ? 0.0F : 1.0F / (1.0F + canceller->variances[i]);
        canceller->posterior.slopes[i] = slope;
        canceller->posterior.means[i] = is_known ? sent[i] : slope * canceller->estimates[i];
    }
    soft_canceller_update(canceller);
    assert_ok(soft_canceller_equalise(canceller));

    double errors[2] = {0.0, 0.0};
    double variances[2] = {0.0, 0.0};
    for (size_t i = 0; i < canceller->count; i++) {
        const bool is_in_run = i >= RUN_START && i < RUN_END;
        errors[is_in_run] += pow((double)(canceller->estimates[i] - sent[i]), 2.0);
        variances[is_in_run] += (double)canceller->variances[i];
    }
    assert_true(errors[1] / (RUN_END - RUN_START) > 1.5 * canceller->variance);
    assert_near(errors[0] / variances[0], 1.0, 0.05);
    assert_near(errors[1] / variances[1], 1.0, 0.15);
    close_rig(&rig);
}

TEST(soft_decisions_follow_bayes) {
    for (unsigned bits = 1; bits <= MOST_ASK_BITS; bits++) {
        const float priors[] = {0.7F, -1.5F, 0.2F, 3.0F, -0.4F, 0.0F, 2.2F, -2.0F};
        double sums[MOST_ASK_BITS][2] = {{0.0}};
        double moments[3] = {0.0};
        float llrs[MOST_ASK_BITS];
        float mean = 0.0F;
        for (unsigned label = 0; label < 1U << bits; label++) {
            const double level = ask_level(bits, label);
            double odds = 1.0;
            for (unsigned j = 0; j < bits; j++)
                odds *= label >> j & 1U ? exp((double)priors[j]) : 1.0;
            odds *= exp(-pow(0.4 - level, 2.0) / 0.5);
            for (unsigned j = 0; j < bits; j++)
                sums[j][label >> j & 1U] += odds;
            for (int power = 0; power < 3; power++)
                moments[power] += odds * pow(level, power);
            assert_near((double)ask_slice(bits, (float)ask_unit(bits),
                                          (float)(level + 0.9 * ask_unit(bits))),
                        level, 1e-6);
        }
        float levels[MOST_ASK_LEVELS];
        Demapping job = {bits, levels, 1, &(float){0.4F}, .variance = 0.25F, .means = &mean};
        ask_levels(bits, levels);
        for (unsigned j = 0; j < bits; j++) {
            job.priors[j] = &priors[j];
            job.llrs[j] = &llrs[j];
        }
        assert_near(demap_symbols(&job).variance,
                    moments[2] / moments[0] - pow(moments[1] / moments[0], 2.0), 1e-5);
        assert_near((double)mean, moments[1] / moments[0], 1e-6);
        for (unsigned j = 0; j < bits; j++)
            assert_near((double)(llrs[j] + priors[j]), log(sums[j][1] / sums[j][0]), 1e-5);
    }
}

/* Uniform ASK of many levels falls 1.53 dB short of the Gaussian rate. */
TEST(ask_rates_run_from_bpsk_to_the_shaping_loss) {
    assert_near(ask_rate(1, (AskChannel){1.0, false}), rate_gaussian(1.0), 1e-5);
    assert_near(ask_bit_rates(1, (AskChannel){1.0, false}).sum, rate_gaussian(1.0), 1e-5);
    assert_near(ask_rate(8, (AskChannel){3000.0, false}), shannon_rate(3000.0) - 0.2546, 0.02);
    assert_near(ask_bit_rates(8, (AskChannel){1e7, false}).sum, 8.0, 1e-6);
    for (unsigned bits = 2; bits <= MOST_ASK_BITS; bits++)
        assert_true(ask_bit_rates(bits, (AskChannel){10.0, false}).sum <
                    ask_rate(bits, (AskChannel){10.0, false}));
}

TEST(work_is_charged_the_cheaper_way_and_dust_is_free) {
    const double taps[] = {1e-4, 1.0, 0.0, 0.0, 0.5, 1e-3, 1e-4, 0, 0, 0, 0, 0, 0, 0};
    const SignificantTaps significant = significant_taps(taps, 7, 0.01);
    Channel *channel = long_channel();
    assert_true(significant.count == 2.0 && significant.extent == 4.0);
    assert_near(canceller_operations(channel, 3.0, 5.0, 2.0, significant), 3 * 5 + 2 * 2, 0.0);
    assert_near(filter_operations(channel, 401.0), (2 * 12 + 2) * 4096.0 / (4096 - 400), 1e-9);
    channel_destroy(channel);
}

RUN_TESTS(cmocka_unit_test(every_baseline_has_the_noise_that_it_claims),
          cmocka_unit_test(ofdm_knows_the_interference_from_taps_outside_its_prefix),
          cmocka_unit_test(the_soft_canceller_goes_from_mmse_to_the_matched_filter_bound),
          cmocka_unit_test(an_estimate_among_uncertain_neighbours_gets_a_larger_variance),
          cmocka_unit_test(soft_decisions_follow_bayes),
          cmocka_unit_test(ask_rates_run_from_bpsk_to_the_shaping_loss),
          cmocka_unit_test(work_is_charged_the_cheaper_way_and_dust_is_free))
