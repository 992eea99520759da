/* Runs the receivers, which are designed for the whitened channel, on a physical channel that is
 * simulated here sample by sample: the taps, the noise's filter and each aggressor on their own. */
#include "tests/support/check.h"

#include "models/baselines/baseline.h"
#include "models/dsp/units.h"
#include "models/mlc/transmission.h"

#include <complex.h>
#include <gsl/gsl_cdf.h>

typedef struct {
    ChannelKind kind; /* first, so that a channel's kind leads here */
    LinkConfig config;
} PhysicalKind;

static double complex tap_of(const RawTaps *taps, size_t i) {
    return taps->real[i] + (taps->imaginary != NULL ? taps->imaginary[i] : 0.0) * (double complex)I;
}

static double norm_of(const RawTaps *taps) {
    double norm = 0.0;
    for (size_t i = 0; i < taps->count; i++)
        norm = hypot(norm, cabs(tap_of(taps, i)));
    return norm;
}

/* Adds the circular convolution of a block with the taps. */
static void add_filtered(const RawTaps *taps, double scale, const float *input, size_t length,
                         float *output) {
    for (size_t i = 0; i < taps->count; i++) {
        const double complex tap = scale * tap_of(taps, i);
        for (size_t k = 0, to = i; k < length; k++, to = to + 1 < length ? to + 1 : 0) {
            const double complex term =
                tap * ((double)input[2 * k] + (double)input[2 * k + 1] * (double complex)I);
            output[2 * to] += (float)creal(term);
            output[2 * to + 1] += (float)cimag(term);
        }
    }
}

static void add_gaussian_source(const RawTaps *taps, double scale, Random *random,
                                ChannelState *state) {
    const size_t length = state->layout.block_length;
    for (size_t i = 0; i < 2 * length; i++)
        state->scratch[i] = (float)gsl_cdf_ugaussian_Pinv(random_uniform(random) + 0x1p-55);
    add_filtered(taps, scale, state->scratch, length, state->received);
}

static RawTaps victim_of(const LinkConfig *config) {
    return (RawTaps){config->tap_count, config->taps, config->imaginary_taps};
}

static void draw_physically(ChannelState *state, Random *random) {
    const LinkConfig *config = &((const PhysicalKind *)state->channel->kind)->config;
    const NoiseSources *noise = &config->noise;
    const RawTaps victim = victim_of(config);
    assert_int_equal(state->layout.blocks, 1);
    memset(state->received, 0, layout_floats(state->layout) * sizeof(float));
    add_gaussian_source(&noise->filter, sqrt(from_db(-config->snr_db)) / norm_of(&noise->filter),
                        random, state);
    for (size_t i = 0; i < noise->aggressor_count; i++)
        add_gaussian_source(&noise->aggressors[i], 1.0 / norm_of(&victim), random, state);
}

/* The receiver's front end is the whitening filter, with a gain that gives the signal unit power.
 */
static void send_physically(ChannelState *state, float *sent) {
    const Channel *channel = state->channel;
    const RawTaps victim = victim_of(&((const PhysicalKind *)channel->kind)->config);
    const size_t length = state->layout.block_length;
    add_filtered(&victim, 1.0 / norm_of(&victim), sent, length, state->received);
    const Taps *filter = channel->whitener.filter;
    if (filter == NULL)
        return;
    memcpy(state->scratch, state->received, 2 * length * sizeof(float));
    memset(state->received, 0, 2 * length * sizeof(float));
    add_filtered(&(RawTaps){filter->length, filter->values, filter->values + filter->length},
                 sqrt(channel->noise_variance / channel->whitener.output_variance), state->scratch,
                 length, state->received);
}

static PhysicalKind physical_kind(bool is_complex) {
    static const double TAPS[2][3] = {{2.0, 1.0, -0.4}, {0.0, 0.8, 0.5}};
    static const double COLOUR[2][2] = {{3.0, 1.8}, {0.0, -1.0}};
    static const double FAR_END[2][3] = {{0.1, -0.24, 0.14}, {0.1, 0.0, -0.2}};
    static const double NEAR_END[] = {0.15, 0.0, 0.0, -0.1};
    PhysicalKind physical = {FIXED_TAPS, default_link()};
    LinkConfig *config = &physical.config;
    physical.kind.draw = draw_physically;
    physical.kind.send = send_physically;
    config->taps = TAPS[0];
    config->imaginary_taps = is_complex ? TAPS[1] : NULL;
    config->tap_count = 3;
    config->is_complex = is_complex;
    config->snr_db = 12.0;
    config->layers = 4;
    config->filter_length = 101;
    config->noise = (NoiseSources){
        {2, COLOUR[0], is_complex ? COLOUR[1] : NULL},
        2,
        {{3, FAR_END[0], is_complex ? FAR_END[1] : NULL}, {COUNT_OF(NEAR_END), NEAR_END, NULL}}};
    return physical;
}

enum { BLOCKS = 60 };

TEST(the_layers_reach_their_exact_rates_on_the_physical_channel) {
    for (int is_complex = 0; is_complex < 2; is_complex++) {
        const PhysicalKind physical = physical_kind(is_complex);
        Link link;
        assert_ok(link_build(&physical.config, NULL, &link));
        link.channel->kind = &physical.kind;
        Modem *modem = transmission_create(&link, NULL, 0);
        assert_non_null(modem);
        double rates[4] = {0.0};
        for (uint64_t block = 0; block < BLOCKS; block++) {
            double information[2 * COUNT_OF(rates)] = {0.0};
            modem_draw(modem, 1, block);
            assert_ok(transmission_measure(modem, modem->length, NULL, information));
            for (size_t i = 0; i < COUNT_OF(information); i++)
                rates[i / 2] += information[i] / (double)(BLOCKS * modem->length);
        }
        Result *expected = analysed(
            is_complex ? "taps = 2 1+0.8j -0.4+0.5j;noise-taps = 3 1.8-1j;snr = 12;layers = 4;"
                         "crosstalk = 0.1+0.1j -0.24 0.14-0.2j | 0.15 0 0 -0.1"
                       : "taps = 2 1 -0.4;noise-taps = 3 1.8;snr = 12;layers = 4;"
                         "crosstalk = 0.1 -0.24 0.14 | 0.15 0 0 -0.1");
        for (size_t m = 0; m < COUNT_OF(rates); m++)
            assert_near(rates[m] * link.channel->dimensions, expected->analysis[m].exact,
                        0.006 * link.channel->dimensions);
        shared_release(expected);
        modem_destroy(modem);
        link_finish(&link);
    }
}

/* The mean square error of the estimates, over the variance that the design gives them. */
static double relative_error(const BaselineDesign *design) {
    Modem *modem = baseline_create(design);
    const BaselineWorkspace *workspace = (const BaselineWorkspace *)modem;
    const SlotGroup slots = design->groups[1];
    double sum = 0.0;
    size_t count = 0;
    assert_non_null(modem);
    for (uint64_t block = 0; count < 60000; block++, count += slots.count) {
        modem_draw(modem, 1, block);
        baseline_measure(modem);
        for (size_t i = slots.first; i < slots.first + slots.count; i++) {
            const double error = (double)(workspace->estimates[i] - workspace->symbols[i]);
            sum += error * error / (double)workspace->variances[i];
        }
    }
    modem_destroy(modem);
    return sum / (double)count;
}

TEST(the_baselines_have_the_noise_that_they_claim_on_the_physical_channel) {
    const Baseline *baselines[] = {&ZERO_FORCING, &LINEAR_MMSE, &DECISION_FEEDBACK, &OFDM};
    for (int is_complex = 0; is_complex < 2; is_complex++) {
        const PhysicalKind physical = physical_kind(is_complex);
        Channel *channel = NULL;
        assert_ok(link_build_channel(&physical.config, &channel));
        channel->kind = channel->physical->kind = &physical.kind;
        for (size_t i = 0; i < COUNT_OF(baselines); i++) {
            BaselineDesign design;
            assert_ok(baseline_design_open(&design, baselines[i],
                                           &(BaselineRequest){{channel, 101, 1}, 2, NULL, NULL}));
            assert_near(relative_error(&design), 1.0, 0.03);
            if (baselines[i] == &OFDM)
                assert_true(design.taps.extent <= (double)physical.config.tap_count);
            baseline_design_close(&design);
        }
        channel_destroy(channel);
    }
}

RUN_TESTS(cmocka_unit_test(the_layers_reach_their_exact_rates_on_the_physical_channel),
          cmocka_unit_test(the_baselines_have_the_noise_that_they_claim_on_the_physical_channel))
