#include "tests/support/check.h"

#include "models/ldpc/layer_code.h"
#include "models/mlc/tracker.h"
#include "models/mlc/transmission.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

/* A decider that notes each layer's hard decisions, and gives the sent bits or their opposite. */
typedef struct {
    Decider decider;
    const Modem *modem;
    bool inverts;
    uint32_t given[64];
    size_t errors[2];
} Slicer;

static const uint32_t *nothing_known(Decider *self, size_t layer) {
    (void)self, (void)layer;
    return NULL;
}

static Decision slice(Decider *decider, size_t layer, Llrs llrs) {
    Slicer *self = (Slicer *)decider;
    const uint32_t *sent = modem_bits(self->modem, layer);
    for (size_t i = 0; i < self->modem->length; i++) {
        self->errors[layer] +=
            (llrs.scale * llrs.values[i] > 0.0F) != (sent[i / 32] >> i % 32 & 1U);
        self->given[i / 32] = self->inverts ? ~sent[i / 32] : sent[i / 32];
    }
    return (Decision){self->given, NULL};
}

TEST(a_stage_cancels_what_the_decider_gave_whether_right_or_wrong) {
    LinkConfig config = default_link();
    Link link;
    config.layers = 2;
    config.allocation = ALLOCATION_EQUAL_DISTANCE;
    config.snr_db = 55.0;
    assert_ok(link_build(&config, NULL, &link));
    for (int inverts = 0; inverts < 2; inverts++) {
        Modem *modem = transmission_create(&link, NULL, 0);
        Slicer slicer = {{nothing_known, slice, NULL, 2}, modem, inverts, {0}, {0}};
        modem_draw(modem, 1, 0);
        assert_ok(modem_run(modem, &slicer.decider, NULL));
        assert_int_equal(slicer.errors[0], 0);
        assert_near((double)slicer.errors[1] / (double)modem->length, inverts ? 0.5 : 0.0,
                    inverts ? 0.05 : 0.0);
        modem_destroy(modem);
    }
    link_finish(&link);
}

TEST(a_workspace_that_designs_its_own_filters_measures_the_same) {
    const LinkConfig config = default_link();
    Link link;
    void *design = NULL;
    double information[2][20];
    assert_ok(link_build(&config, NULL, &link));
    assert_ok(transmission_design(&link, 0, NULL, &design));
    for (size_t i = 0; i < 2; i++) {
        Modem *modem = transmission_create(&link, i == 0 ? design : NULL, 0);
        modem_draw(modem, 1, 0);
        assert_ok(transmission_measure(modem, modem->length, NULL, information[i]));
        modem_destroy(modem);
    }
    assert_true(information[0][19] > 100.0);
    assert_memory_equal(information[0], information[1], sizeof information[0]);
    free(design);
    link_finish(&link);
}

/* Keeps every layer's LLRs, and cancels the sent bits. */
typedef struct {
    Decider decider;
    const Modem *modem;
    float llrs[3][2048];
} Recorder;

static Decision record(Decider *decider, size_t layer, Llrs llrs) {
    Recorder *self = (Recorder *)decider;
    for (size_t i = 0; i < COUNT_OF(self->llrs[0]); i++)
        self->llrs[layer][i] = llrs.scale * llrs.values[i];
    return (Decision){modem_bits(self->modem, layer), NULL};
}

TEST(one_tap_needs_no_filter_for_the_same_llrs) {
    for (size_t variant = 0; variant < 4; variant++) {
        LinkConfig config = default_link();
        Link link;
        Recorder recorders[2];
        config.taps = (double[]){0.0, variant % 2 == 0 ? 0.3 : -2.0, 0.0};
        config.tap_count = config.layers = 3;
        config.allocation = ALLOCATION_EQUAL_DISTANCE;
        config.is_complex = variant == 2;
        config.waterfilling = variant == 3;
        assert_ok(link_build(&config, NULL, &link));
        assert_ptr_equal(link.frame_equaliser, &ONE_TAP_CANCELLER);
        for (size_t i = 0; i < 2; i++) {
            Modem *modem = transmission_create(&link, NULL, i * COUNT_OF(recorders[0].llrs[0]));
            recorders[i] = (Recorder){{nothing_known, record, NULL, 3}, modem, {{0.0F}}};
            modem_draw(modem, 1, 0);
            assert_ok(modem_run(modem, &recorders[i].decider, NULL));
            modem_destroy(modem);
        }
        for (size_t m = 0; m < 3; m++)
            for (size_t i = 0; i < COUNT_OF(recorders[0].llrs[0]); i++)
                assert_near((double)recorders[1].llrs[m][i], (double)recorders[0].llrs[m][i], 1e-4);
        link_finish(&link);
    }
}

TEST(each_channel_has_its_own_noise_and_capacity) {
    LinkConfig config = default_link();
    Link link;
    config.taps = (double[]){1.0, 1.0};
    config.tap_count = 2;
    config.snr_db = 0.0;
    config.waterfilling = true;
    assert_ok(link_build(&config, NULL, &link));
    assert_true(link.channel->noise_variance == 1.0 && link.shaped->noise_variance < 1.0);
    assert_true(link.channel->capacity < link.shaped->capacity);
    assert_near(link.shaped->capacity, link.limit, 1e-4);
    assert_true(link.limit == link.channel->capacity_waterfilling);
    link_finish(&link);
}

TEST(each_layer_has_its_own_order_of_the_bits_that_carry_data) {
    enum { BLOCK = 777 };
    const LinkConfig configs[] = {default_link(), fading_link(FADING_BLOCK, 7, 3),
                                  fading_link(FADING_CORRELATED, 300, 299)};
    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        Link link;
        Codebook codebook;
        uint32_t positions[BLOCK];
        const CodeConfig code = {.kind = CODE_UNCODED, .request.block = BLOCK};
        const LayerCode sizes[2] = {{.information = BLOCK}, {.information = BLOCK}};
        assert_ok(link_build(&configs[i], NULL, &link));
        link_data_positions(&link, BLOCK, positions);
        assert_ok(codebook_open(&codebook, &code, sizes, 2));
        for (size_t layer = 0; layer < 2; layer++)
            assert_ok(codebook_build_layer(&codebook, layer, positions, 1, NULL));
        const uint32_t *first = codebook_interleaver(&codebook, 0);
        assert_memory_not_equal(first, codebook_interleaver(&codebook, 1), sizeof positions);
        const BlockLayout layout = link_layout(&link, BLOCK);
        bool *is_used = allocate(layout_floats(layout), sizeof(bool));
        for (size_t bit = 0; bit < BLOCK; bit++) {
            assert_true(link_carries_data(&link, layout, first[bit] / 2));
            assert_false(is_used[first[bit]]);
            is_used[first[bit]] = true;
        }
        free(is_used);
        codebook_close(&codebook);
        link_finish(&link);
    }
}

/* The mean power of 32 independent fades has the variance 1/32. */
TEST(a_codeword_meets_its_fades_as_they_come) {
    const LinkConfig config = fading_link(FADING_BLOCK, 32, 0);
    Link link;
    assert_ok(link_build(&config, NULL, &link));
    for (size_t bits = 0; bits <= 2048; bits += 2048) {
        ChannelState channel_state;
        Tally powers = {0};
        assert_true(channel_state_open(&channel_state, link.shaped, link_layout(&link, bits)));
        assert_int_equal(channel_state.layout.block_length, 1024);
        for (uint64_t index = 0; index < 1000; index++) {
            Random random = random_start(1, index);
            channel_state_draw(&channel_state, &random);
            double sum = 0.0;
            for (size_t i = 0; i < 2048; i++)
                sum += (double)(channel_state.gains[i] * channel_state.gains[i]);
            tally_add(&powers, sum / 1024.0);
        }
        assert_near(powers.mean, 1.0, 0.02);
        assert_near(32.0 * powers.squared_deviations / 1000.0, bits > 0 ? 1.0 : 0.0, 0.15);
        channel_state_close(&channel_state);
    }
    link_finish(&link);
}

enum { LENGTH = 48, COHERENCE = 20 };

static double complex at(const float *signal, size_t k) {
    return (double)signal[2 * k] + (double)signal[2 * k + 1] * (double complex)I;
}

/* The posterior of a Gaussian gain, from the other samples of its fade, and the LLR that follows.
 */
static void check_symbol(const Tracking *t, const float *llrs, size_t k) {
    double complex sum = 0.0;
    double precision = 1.0;
    for (size_t other = k / COHERENCE * COHERENCE;
         other < LENGTH && other / COHERENCE == k / COHERENCE; other++) {
        const double complex known =
            t->is_data[other] > 0.0F ? at(t->known, other) : 1.0 + (double complex)I;
        const double variance = 2.0 * (0.1 + 0.4 * (double)t->is_data[other]);
        sum += other != k ? conj(known) * at(t->received, other) / variance : 0.0;
        precision += other != k ? creal(known * conj(known)) / variance : 0.0;
    }
    const double complex gain = sum / precision;
    assert_near((double)t->estimate.real[k], creal(gain), 1e-5);
    assert_near((double)t->estimate.imaginary[k], cimag(gain), 1e-5);
    assert_near((double)t->estimate.variance[k], 1.0 / precision, 1e-6);
    const double sent = pow(cabs(at(t->known, k)), 2.0) / 2.0 + 0.4;
    const double complex expected = (double)t->is_counted[k] * conj(gain) *
                                    (at(t->received, k) - gain * at(t->known, k)) /
                                    (0.15 * pow(cabs(gain), 2.0) + sent / precision + 0.1);
    assert_near(cabs(at(llrs, k) - expected), 0.0, 1e-4);
}

TEST(the_trackers_kernels_agree_with_the_plain_sums) {
    for (size_t rank = 0; tracker_kernels(rank) != NULL; rank++) {
        float received[2 * LENGTH];
        float known[2 * LENGTH];
        float llrs[2 * LENGTH];
        float planes[7][LENGTH] = {{0.0F}};
        const Tracking t = {LENGTH,
                            received,
                            known,
                            planes[0],
                            planes[0],
                            {planes[1], planes[2], planes[3]},
                            {planes[4], planes[5], planes[6]},
                            0.1F};
        Random random = random_start(rank, 0);
        for (size_t i = 0; i < 2 * LENGTH; i++) {
            received[i] = (float)random_uniform(&random);
            known[i] = (float)random_uniform(&random) - 0.3F;
            t.is_data[i / 2] = i / 2 % 9 != 0 ? 1.0F : 0.0F;
            t.estimate.variance[i / 2] = 1.0F;
        }
        tracker_kernels(rank)->observe(&t, 1.0F, 0.4F);
        tracker_kernels(rank)->smooth_blocks(&t, COHERENCE);
        tracker_kernels(rank)->llrs(&t, 0.5F, 0.15F, llrs);
        for (size_t k = 0; k < LENGTH; k++)
            check_symbol(&t, llrs, k);
    }
}

RUN_TESTS(cmocka_unit_test(a_stage_cancels_what_the_decider_gave_whether_right_or_wrong),
          cmocka_unit_test(a_workspace_that_designs_its_own_filters_measures_the_same),
          cmocka_unit_test(one_tap_needs_no_filter_for_the_same_llrs),
          cmocka_unit_test(each_channel_has_its_own_noise_and_capacity),
          cmocka_unit_test(each_layer_has_its_own_order_of_the_bits_that_carry_data),
          cmocka_unit_test(a_codeword_meets_its_fades_as_they_come),
          cmocka_unit_test(the_trackers_kernels_agree_with_the_plain_sums))
