/* Each shortcut behind the exact rates, against the plain computation. */
#include "models/dsp/random.h"
#include "models/dsp/units.h"
#include "models/dsp/vector_doubles.h"
#include "models/rates/layer_rate.h"
#include "src/simulation/config.h"
#include "tests/support/check.h"

#include <complex.h>

static size_t chosen_set;

size_t vector_set_in_use(void) {
    return chosen_set;
}

static int use_fastest_set(void **state) {
    (void)state;
    chosen_set = vector_set_count() - 1;
    return 0;
}

TEST(the_transform_matches_its_definition) {
    Random random = random_start(1, 0);
    for (size_t size = 1; size <= 2048; size *= 2)
        for (size_t planes = 1; planes <= 2; planes++) {
            const size_t length = planes == 1 ? size : 1 + random_next(&random) % size;
            const size_t origin = random_next(&random) % length;
            double *values = allocate(2 * length, sizeof(double));
            double *spectrum = allocate(2 * size, sizeof(double));
            for (size_t i = 0; i < planes * length; i++)
                values[i] = random_uniform(&random) - 0.5;
            planes_to_frequency(values, planes, length, origin, size, spectrum);
            for (size_t k = 0; k < size; k += 1 + size / 100) {
                double complex sum = 0.0;
                for (size_t i = 0; i < length; i++)
                    sum += (values[i] + values[length + i] * (double complex)I) *
                           cexp(-2.0 * M_PI * (double complex)I *
                                (double)((i + size - origin) * k % size) / (double)size);
                assert_near(spectrum[2 * k], creal(sum), 1e-12);
                assert_near(spectrum[2 * k + 1], cimag(sum), 1e-12);
            }
            free(values);
            free(spectrum);
        }
}

enum { MOST_TAPS = 150, CHANNELS = 24 };

/* In turn: a null of up to the sixth order, real taps, and complex ones. */
static Channel *draw_channel(Random *random, size_t number) {
    static const size_t LENGTHS[] = {2, 8, 9, 16, 41, MOST_TAPS, 1, 24};
    double taps[2][MOST_TAPS] = {{1.0}};
    const size_t length = number % 3 == 0 ? 2 + number / 3 % 6 : LENGTHS[number / 3];
    for (size_t i = 1; i < length; i++) {
        const double envelope = exp(-4.0 * (double)i / (double)length);
        taps[0][i] = number % 3 == 0 ? taps[0][i - 1] * (double)(length - i) / (double)i
                                     : envelope * (4.0 * random_uniform(random) - 2.0);
        taps[1][i] = envelope * (4.0 * random_uniform(random) - 2.0);
    }
    LinkConfig config = default_link();
    config.taps = taps[0];
    config.imaginary_taps = number % 3 == 2 ? taps[1] : NULL;
    config.is_complex = number % 3 == 2;
    config.tap_count = length;
    config.snr_db = number % 2 == 0 ? 60.0 : 80.0 * random_uniform(random) - 30.0;
    Channel *channel = NULL;
    assert_ok(link_build_channel(&config, &channel));
    return channel;
}

TEST(the_condensed_spectrum_gives_the_same_integrals) {
    Random random = random_start(2, 0);
    for (size_t number = 0; number < CHANNELS; number++) {
        Channel *channel = draw_channel(&random, number);
        const Recipe recipe = spectrum_recipe(channel->taps, 1.0);
        void *made = NULL;
        Spectrum *plain = NULL;
        assert_ok(cache_obtain(NULL, &recipe, NULL, &made));
        assert_ok(spectrum_create(channel->taps, &plain));
        const Spectrum *quick = made;
        assert_null(plain->condensed);
        if (channel->taps->length > 1) /* a flat spectrum has few nodes anyway */
            assert_true(quick->condensed->count < plain->count / 4);
        for (int snr_db = 61; snr_db > -80; snr_db -= 10) {
            const double noise = from_db(-snr_db);
            assert_near(capacity_iid(quick, noise) / capacity_iid(plain, noise), 1.0, 1e-11);
            assert_near(infinite_length_gain(quick, noise, 0.9) /
                            infinite_length_gain(plain, noise, 0.9),
                        1.0, 1e-11);
        }
        free(made);
        spectrum_destroy(plain);
        channel_destroy(channel);
    }
}

/* A designed filter u obeys S H H^H u + sigma^2 u = h, and so u^H h = S |u^H H|^2 +
 * sigma^2 |u|^2. Interpolated filters are then held against designed ones. */
TEST(an_interpolated_filter_gives_the_rate_of_a_designed_one) {
    static const size_t LENGTHS[] = {1, 401, 5, 31, 401};
    Random random = random_start(3, 0);
    for (size_t number = 0; number < CHANNELS; number++) {
        Channel *channel = draw_channel(&random, number);
        const FilterSpec spec = {channel, LENGTHS[number % 5], taps_centroid(channel->taps)};
        Lmmse *lmmse = NULL;
        assert_ok(lmmse_create(&spec, &lmmse));
        for (size_t trial = 0; trial < 24; trial++) {
            double powers[12] = {from_db(-3.0 - 50.0 * pow(random_uniform(&random), 2.0))};
            const size_t layers = 1 + trial % 12;
            for (size_t m = 1; m < layers; m++)
                powers[m] = powers[m - 1] * 0.6 * random_uniform(&random);
            const double power = undecoded_power(powers, layers, 0);
            assert_ok(lmmse_design(lmmse, power));
            const double gain = lmmse->gain;
            const double rate = rate_exact(lmmse, powers, layers);
            assert_near(lmmse_disturbance(lmmse, 0.0, power) / gain, 1.0, 1e-9);
            assert_ok(lmmse_interpolate(lmmse, power, NULL));
            assert_near(lmmse->gain / gain, 1.0, 1e-8);
            assert_near(rate_exact(lmmse, powers, layers) / rate, 1.0, 1e-8);
        }
        lmmse_destroy(lmmse);
        channel_destroy(channel);
    }
}

static const char *const LINKS[] = {
    "layers=16;allocation=equal-rate;snr=25", "layers=3;allocation=optimal;taps=1 2 1;snr=40",
    "layers=5;allocation=equal-rate;shaping=waterfilling;snr=0",
    "layers=4;signal=complex;taps=1 0.5j -0.3+0.2j 0.1;shaping=waterfilling;filter-length=21"};

/* Checks that two analyses agree to the last bit. */
static void compare_with(const Result *expected, const Cache *cache) {
    LinkConfig config = link_config_of(expected->settings);
    LayerAnalysis analysis[16];
    Link link;
    config.cache = cache;
    assert_ok(link_build(&config, NULL, &link));
    assert_ok(analyse_layers(&link.spec, link.powers, link.layers, NULL, analysis, NULL));
    assert_true(link.limit == expected->link->limit);
    assert_memory_equal(analysis, expected->analysis, link.layers * sizeof *analysis);
    link_finish(&link);
}

TEST(every_instruction_set_gives_the_same_bits_with_or_without_the_cache) {
    for (size_t i = 0; i < COUNT_OF(LINKS); i++) {
        use_fastest_set(NULL);
        const Result *expected = analysed(LINKS[i]);
        compare_with(expected, &SHARED_CACHE);
        for (chosen_set = 0; chosen_set < vector_set_count(); chosen_set++)
            compare_with(expected, NULL);
        shared_release(expected);
    }
}

RUN_TESTS(cmocka_unit_test_setup(the_transform_matches_its_definition, use_fastest_set),
          cmocka_unit_test_setup(the_condensed_spectrum_gives_the_same_integrals, use_fastest_set),
          cmocka_unit_test_setup(an_interpolated_filter_gives_the_rate_of_a_designed_one,
                                 use_fastest_set),
          cmocka_unit_test(every_instruction_set_gives_the_same_bits_with_or_without_the_cache))
