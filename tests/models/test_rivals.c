#include "models/rivals/kernels.h"
#include "models/rivals/rival.h"
#include "tests/support/check.h"

typedef struct {
    Channel *channel;
    Modem modem;
    Station station;
} Rig;

static void open_rig(Rig *rig, const Rival *rival) {
    rig->channel = channel_of(H2, COUNT_OF(H2), 0.1);
    assert_ok(
        modem_open(&rig->modem, rival, &(RivalRequest){{rig->channel, 101, 4}, 2, false, 40960}));
    assert_ok(station_open(&rig->station, &rig->modem));
    station_draw(&rig->station, 1, 0);
    station_run(&rig->station);
}

static void close_rig(Rig *rig) {
    station_close(&rig->station);
    modem_close(&rig->modem);
    channel_destroy(rig->channel);
}

/* The mean square error of the estimates, over what they are said to have. */
static double honesty(const Rig *rig) {
    const Station *station = &rig->station;
    const SlotGroup slots = rig->modem.groups[1];
    double sum = 0.0;
    for (size_t i = slots.first; i < slots.first + slots.count; i++)
        sum += pow((double)(station->estimates[i] - station->symbols[i]), 2.0) /
               (double)station->variances[i];
    return sum / (double)slots.count;
}

TEST(every_rival_has_the_noise_that_it_claims) {
    const Rival *rivals[] = {&ZERO_FORCING, &LINEAR_MMSE, &DECISION_FEEDBACK, &OFDM, &TURBO};
    for (size_t i = 0; i < COUNT_OF(rivals); i++) {
        Rig rig;
        open_rig(&rig, rivals[i]);
        assert_near(honesty(&rig), 1.0,
                    i == 0 ? 0.2 : 0.03); /* zero forcing's noise is a few tones */
        close_rig(&rig);
    }
}

TEST(turbo_goes_from_mmse_to_the_matched_filter_bound) {
    Rig linear;
    Rig turbo;
    open_rig(&linear, &LINEAR_MMSE);
    open_rig(&turbo, &TURBO);
    const size_t floats = span_floats(turbo.modem.span);
    float *nothing = signal_new(floats);
    assert_memory_equal(turbo.station.estimates, linear.station.estimates, floats * sizeof(float));
    assert_ok(TURBO.refine(&turbo.station, nothing, 1.0));
    for (size_t i = 0; i < floats; i += 97)
        assert_near((double)turbo.station.estimates[i], (double)linear.station.estimates[i], 1e-5);
    assert_ok(TURBO.refine(&turbo.station, turbo.station.symbols, 0.0));
    assert_near((double)turbo.station.variances[0], 0.1, 1e-7);
    assert_near(honesty(&turbo), 1.0, 0.03);
    free(nothing);
    close_rig(&linear);
    close_rig(&turbo);
}

TEST(soft_decisions_follow_bayes) {
    for (unsigned bits = 1; bits <= MOST_ASK_BITS; bits++) {
        const float priors[] = {0.7F, -1.5F, 0.2F, 3.0F};
        double sums[MOST_ASK_BITS][2] = {{0.0}};
        double moments[3] = {0.0};
        float llrs[MOST_ASK_BITS];
        float mean = 0.0F;
        for (unsigned label = 0; label < 1U << bits; label++) {
            const double level = ask_level(bits, label);
            double odds = 1.0;
            for (unsigned j = 0; j < bits; j++)
                odds *= label >> j & 1U ? exp2(-(double)priors[j]) : 1.0;
            for (unsigned j = 0; j < bits; j++)
                sums[j][label >> j & 1U] += odds * exp(-pow(0.4 - level, 2.0) / 0.5);
            for (int power = 0; power < 3; power++)
                moments[power] += odds * pow(level, power);
            assert_near((double)ask_slice(bits, (float)(level + 0.9 * ask_unit(bits))), level,
                        1e-6);
        }
        ask_demap(&(Demapping){bits, 1, &(float){0.4F}, &(float){0.25F}, priors, llrs, NULL});
        for (unsigned j = 0; j < bits; j++)
            assert_near((double)(llrs[j] + priors[j]), log2(sums[j][0] / sums[j][1]), 1e-5);
        assert_near(ask_soften(bits, 1, priors, &mean),
                    moments[2] / moments[0] - pow(moments[1] / moments[0], 2.0), 1e-5);
        assert_near((double)mean, moments[1] / moments[0], 1e-6);
    }
}

RUN_TESTS(cmocka_unit_test(every_rival_has_the_noise_that_it_claims),
          cmocka_unit_test(turbo_goes_from_mmse_to_the_matched_filter_bound),
          cmocka_unit_test(soft_decisions_follow_bayes))
