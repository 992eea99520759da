#include "models/receiver/tracker_kernels.h"
#include "models/signal/tally.h"
#include "models/transmission/frame.h"
#include "tests/support/check.h"

#include <complex.h>

static void note(void *log, const char *box, size_t layer) {
    text_printf(log, "%s%zu ", box, layer + 1);
}

static void listen(void *log) {
    text_add(log, "y ");
}

static void equalise(void *log, size_t layer) {
    note(log, "lmmse", layer);
}

static Llrs app(void *log, size_t layer) {
    note(log, "app", layer);
    return (Llrs){NULL, (float)layer};
}

static void cancel(void *log, size_t layer, const uint32_t *bits) {
    note(log, "cancel", layer);
    note(log, "with", *bits);
}

static const uint32_t NUMBERS[] = {0, 1, 2, 3};

static const uint32_t *second_is_known(Decider *self, size_t layer) {
    (void)self;
    return layer == 1 ? &NUMBERS[3] : NULL;
}

static const uint32_t *decide(Decider *self, size_t layer, Llrs llrs) {
    (void)self, (void)layer;
    return &NUMBERS[(size_t)llrs.scale];
}

TEST(the_stage_loop_works_with_any_parts) {
    Text log = {0};
    const Equaliser equaliser = {
        .listen = listen, .equalise = equalise, .app = app, .cancel = cancel};
    assert_ok(receive(&equaliser, &log, &(Decider){second_is_known, decide, 3}, NULL));
    assert_string_equal(log.data, "y lmmse1 app1 cancel1 with1 cancel2 with4 lmmse3 app3 ");
    text_free(&log);
}

TEST(each_channel_has_its_own_noise_and_capacity) {
    Result *result = analysed("taps 1 1;snr 0;shaping waterfilling");
    const Link *link = result->link;
    assert_true(link->channel->noise_variance == 1.0 && link->shaped->noise_variance < 1.0);
    assert_true(link->channel->capacity < link->shaped->capacity);
    assert_near(link->shaped->capacity, link->limit, 1e-4);
    assert_true(link->limit == link->channel->capacity_waterfilling);
    shared_release(result);
}

TEST(each_layer_has_its_own_order_of_the_places_that_carry_data) {
    enum { BLOCK = 777 };
    const char *links[] = {"layers 2", "taps 1;fading block;coherence 7;pilots 3",
                           "taps 1;fading correlated;coherence 300;pilots 299"};
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        Result *result = analysed(links[i]);
        const Span span = link_span(result->link, BLOCK);
        uint32_t places[2][BLOCK] = {{0}};
        bool *is_used = allocate(span_floats(span), sizeof(bool));
        for (size_t layer = 0; layer < 2; layer++)
            codebook_interleave(&(Codebook){2, BLOCK, NULL, places[0]}, result->link, 1, layer);
        assert_memory_not_equal(places[0], places[1], sizeof places[0]);
        for (size_t bit = 0; bit < BLOCK; bit++) {
            assert_true(link_carries_data(result->link, span, places[0][bit] / 2));
            assert_false(is_used[places[0][bit]]);
            is_used[places[0][bit]] = true;
        }
        free(is_used);
        shared_release(result);
    }
}

/* The mean power of 32 independent fades has the variance 1/32. */
TEST(a_codeword_meets_its_fades_as_they_come) {
    Result *result = analysed("taps 1;fading block;coherence 32;pilots 0");
    for (size_t bits = 0; bits <= 2048; bits += 2048) {
        Passage passage;
        Tally powers = {0};
        assert_true(passage_open(&passage, result->link->shaped, link_span(result->link, bits)));
        assert_int_equal(passage.span.block_length, 1024);
        for (uint64_t index = 0; index < 1000; index++) {
            Random random = random_start(1, index);
            passage_draw(&passage, &random);
            double sum = 0.0;
            for (size_t i = 0; i < 2048; i++)
                sum += (double)(passage.gains[i] * passage.gains[i]);
            tally_add(&powers, sum / 1024.0);
        }
        assert_near(powers.mean, 1.0, 0.02);
        assert_near(32.0 * powers.squared_deviations / 1000.0, bits > 0 ? 1.0 : 0.0, 0.15);
        passage_close(&passage);
    }
    shared_release(result);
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
    assert_near((double)t->belief.real[k], creal(gain), 1e-5);
    assert_near((double)t->belief.imaginary[k], cimag(gain), 1e-5);
    assert_near((double)t->belief.size[k], 1.0 / precision, 1e-6);
    const double sent = pow(cabs(at(t->known, k)), 2.0) / 2.0 + 0.4;
    const double complex expected = (double)t->counts[k] * conj(gain) *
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
            t.belief.size[i / 2] = 1.0F;
        }
        tracker_kernels(rank)->gather(&t, 1.0F, 0.4F);
        tracker_kernels(rank)->pool(&t, COHERENCE);
        tracker_kernels(rank)->llrs(&t, 0.5F, 0.15F, llrs);
        for (size_t k = 0; k < LENGTH; k++)
            check_symbol(&t, llrs, k);
    }
}

RUN_TESTS(cmocka_unit_test(the_stage_loop_works_with_any_parts),
          cmocka_unit_test(each_channel_has_its_own_noise_and_capacity),
          cmocka_unit_test(each_layer_has_its_own_order_of_the_places_that_carry_data),
          cmocka_unit_test(a_codeword_meets_its_fades_as_they_come),
          cmocka_unit_test(the_trackers_kernels_agree_with_the_plain_sums))
