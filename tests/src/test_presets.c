#include "models/dsp/random.h"
#include "models/rates/allocation.h"
#include "src/settings/edit.h"
#include "src/settings/preset.h"
#include "src/util/number.h"
#include "tests/support/check.h"

#include <stdlib.h>

static const Settings *parsed(const char *text) {
    Problem problem;
    const Settings *settings = preset_parse(text, "test", NULL, &problem);
    if (settings == NULL) {
        fail_msg("%s: %s", text, problem.text);
        abort();
    }
    return settings;
}

/* Never change this text: it is what version 0.1.0 saved. */
TEST(a_format_1_preset_opens_whole) {
    const Settings *settings =
        parsed("format = 1\ntitle = \"Run #2: \\\"best\\\"\"\ntaps = 0.1 -2e-05\nsnr = -3.25\n"
               "layers = 2\nallocation = custom\npowers = 3 1\nfilter-length = 31\ndelay = 1\n"
               "symbols = 5000\nseed = 18446744073709551615\nthreads = 3\n");
    assert_string_equal(settings->title, "Run #2: \"best\"");
    assert_true(settings->taps->count == 2 && settings->taps->real[1] == -2e-5 &&
                settings->snr_db == -3.25);
    assert_true(settings->allocation == ALLOCATION_CUSTOM && settings->layers == 2 &&
                settings->powers->real[0] == 3);
    assert_true(settings->filter_length == 31 && settings->delay == 1 && settings->symbols == 5000);
    assert_true(settings->seed == UINT64_MAX && settings->threads == 3);
    shared_release(settings);
}

TEST(spelling_is_forgiven) {
    const char *forms[] = {
        "[channel]\n; mine\nSNR = 12,5 dB\n\nLayers=8\nAllocation = Equal Rate\nFilter_Length: 31 "
        "taps\n"
        "symbols = 2,000,000 # plenty\ntaps = [1, -2,\n   # the tail\n   3]  # mine\n",
        "snr 12.5dB\nlayers 8.0\nallocation \"EQUAL_RATE\"\nfilter length = 31;\nsymbols 2M\ntaps "
        "=\n1\n\u22122\n3\n",
        "format =\u00a01\n  snr\u00a0=\u00a0+12.5\nlayers\t=\t8 "
        "layers\nallocation=equalrate\nfilterLength=3.1e1\nsymbols=2 000 000\ntaps=1;-2;3"};
    const Settings *plain = settings_of(
        "snr 12.5;layers 8;allocation equal-rate;filter-length 31;symbols 2e6;taps 1 -2 3");
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const Settings *settings = parsed(forms[i]);
        assert_true(settings_equal(settings, plain, NULL));
        shared_release(settings);
    }
    shared_release(plain);
}

TEST(mistakes_name_the_line_the_value_and_what_is_allowed) {
    const char *cases[][2] = {
        {"taps = 1 1\nlayer_s = 8", "line 2: unknown setting 'layer_s'; did you mean 'layers'?"},
        {"\nsnr = 61", "line 2: snr: '61' is not allowed; give -40 to 60 dB"},
        {"snr = nan", "'nan'"},
        {"snr = 1 2", "'1 2'"},
        {"snr = 1 # x\n2", "line 1"},
        {"snr =", "no value"},
        {"layers = 2.5", "a whole number from 1 to 1024"},
        {"layers = 1.000", "'1.000'"},
        {"layers = -1", "'-1'"},
        {"filter-length = 400", "an odd number"},
        {"seed = 18446744073709551616", "64-bit"},
        {"symbols = 2e12", "1e12"},
        {"allocation = equal-rte", "did you mean 'equal-rate'?"},
        {"allocation = custom", "needs powers"},
        {"taps = 1 1\ndelay = 2", "line 2: delay: '2' is past the last tap; give auto, or 0 to 1"},
        {"taps = 0 0", "all taps are zero"},
        {"snr = 1\ntaps = 1\n2x\n3", "line 3: '2x'"},
        {"powers = 1 0", "power 2 is '0'"},
        {"layers = 3\npowers = 1 2", "line 1: layers"},
        {"powers = 1 2\nallocation = equal-rate", "custom"},
        {"snr = 1\nSNR = 2", "already set on line 1"},
        {"future = 1\nformat = 2", "line 2: format 2 is newer"},
        {"format = x", "not a version"},
        {"taps = @other.txt", "cannot name a file"},
        {"0.5\n0.25", "@FILE"},
        {" \n", "empty"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Problem problem;
        assert_null(preset_parse(cases[i][0], "test", NULL, &problem));
        assert_contains(problem.text, cases[i][1]);
        assert_true(problem.is_bad_input);
    }
}

static void random_value(Random *random, const Setting *setting, Text *value) {
    const double share = random_uniform(random);
    if ((setting->flags & SETTING_AUTO) && share < 0.3) {
        text_add(value, "auto");
    } else if (setting->kind == KIND_REAL) {
        text_add(value,
                 number_exact(setting->lowest + share * (setting->highest - setting->lowest)).text);
    } else if (setting->kind == KIND_COUNT) {
        text_printf(value, "%.0f",
                    floor(setting->lowest + pow(setting->highest, share * share) - 1.0));
    } else if (setting->kind == KIND_CHOICE) {
        const char *choice = setting->choice((unsigned)(share * 4.0));
        text_add(value, choice != NULL ? choice : setting->initial);
    }
    for (int i = 0; i < 1 + (int)(share * 20.0) && setting->kind == KIND_LIST; i++) {
        const double scale = pow(10.0, 600.0 * random_uniform(random) - 300.0);
        text_join(value, " ", number_exact((random_uniform(random) - 0.05) * scale).text);
    }
    for (int i = 0; i < (int)(share * 12.0) && setting->kind == KIND_TEXT; i++)
        text_add_character(value, U"a #\"\\=;%[\u00e9\u4e2d\n'"[random_next(random) % 13]);
}

TEST(a_saved_base_matrix_keeps_its_punctured_columns) {
    const Settings *settings =
        parsed("code = a.qc\n 5 2 4 # a base\n 0 1 3 0 -1\n -1 2 1 0 0\n 1 0 1 1 1");
    Text text = {0};
    preset_format(settings, &text);
    const Settings *again = parsed(text.data);
    assert_true(settings_equal(settings, again, NULL) && again->matrix->code->block == 16);
    shared_release(settings);
    shared_release(again);
    text_free(&text);
}

TEST(a_preset_keeps_the_whole_matrix_and_the_columns_that_are_not_sent) {
    const Settings *settings =
        parsed("puncture = 5, 2\ncode = h.txt\n  110000\n  011010\n  000101\n");
    Text text = {0};
    Problem problem;
    preset_format(settings, &text);
    const Settings *again = parsed(text_string(&text));
    const Settings *whole = settings_with(again, "puncture", "none", &problem);
    const Settings *other = settings_with(again, "code", "other\n1 1 0\n0 1 1", &problem);
    assert_true(settings_equal(settings, again, NULL));
    assert_string_equal(again->puncture, "2,5");
    assert_int_equal(again->matrix->code->block, 4);
    assert_int_equal(whole->matrix->code->block, 6);
    assert_true(other->puncture == NULL && other->matrix->code->block == 3);
    const Settings *const all[] = {settings, again, whole, other};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        shared_release(all[i]);
    text_free(&text);
}

TEST(a_saved_channel_still_follows_rate_and_draw) {
    const char *channels[] = {
        "taps = time (ns), step\n0 0\n0.3 0.4\n1.1 1\n4 0.9\nsymbol-rate = 1G",
        "taps = time (ns), h\n0 0\n0.3 0.4j\n1.1 1\n4 0\nsymbol-rate = 1G\nresponse = impulse",
        "taps = delay (ns), gain\n0 1\n2.5 -0.3\n3 0.1\nsymbol-rate = 1G",
        library_shipped(LIBRARY_PRESETS, "etu"), library_shipped(LIBRARY_PRESETS, "backplane")};
    for (size_t i = 0; i < COUNT_OF(channels); i++) {
        Text text = {0};
        Problem problem;
        const Settings *pair[2] = {parsed(channels[i]), NULL};
        const Label faster = number_exact(1.7 * pair[0]->symbol_rate);
        const Settings *moved[2];
        preset_format(pair[0], &text);
        pair[1] = parsed(text.data);
        for (size_t k = 0; k < 2; k++)
            moved[k] = settings_with(pair[k], "symbol-rate", faster.text, &problem);
        assert_true(settings_equal(pair[0], pair[1], NULL) &&
                    settings_equal(moved[0], moved[1], NULL));
        assert_false(list_equal(pair[1]->taps, moved[1]->taps));
        for (size_t k = 0; k < 2; k++) {
            shared_release(pair[k]);
            shared_release(moved[k]);
        }
        text_free(&text);
    }
}

TEST(save_then_load_gives_the_same_settings) {
    const Settings *settings = settings_defaults();
    Random random = random_start(5, 0);
    size_t changes = 0;
    for (size_t round = 0; round < 3000; round++) {
        const Setting *setting = setting_at(random_next(&random) % MAX_SETTINGS);
        if (setting == NULL)
            continue;
        Text value = {0};
        Problem problem;
        random_value(&random, setting, &value);
        const Settings *changed =
            settings_with(settings, setting->name, text_string(&value), &problem);
        text_free(&value);
        if (changed == NULL)
            continue;
        shared_release(settings);
        settings = changed;
        changes++;

        Text text = {0};
        preset_format(settings, &text);
        const Settings *loaded = parsed(text.data);
        for (size_t i = 0; setting_at(i) != NULL; i++)
            if (!(setting_at(i)->flags & SETTING_IMPORT_ONLY) &&
                !value_equal(loaded, settings, setting_at(i)))
                fail_msg("%s", text.data);
        shared_release(loaded);
        text_free(&text);
    }
    assert_true(changes > 500);
    shared_release(settings);
}

TEST(every_shipped_preset_loads_and_has_a_title_that_fits_the_picker) {
    Listing listing = library_list(LIBRARY_PRESETS);
    assert_true(listing.count >= 11);
    for (size_t i = 0; i < listing.count; i++) {
        Problem problem;
        const Settings *settings =
            preset_load(listing.items[i].name, NULL, FILES_REGULAR, NULL, &problem);
        assert_non_null(settings);
        assert_in_range(strlen(settings->title), 20, 63);
        shared_release(settings);
    }
    listing_free(&listing);
}

TEST(every_setting_is_listed_in_exactly_one_group) {
    size_t times[MAX_SETTINGS] = {0};
    for (size_t group = 0; setting_group(group) != NULL; group++)
        for (size_t i = 0; setting_in_group(group, i) != NULL; i++)
            times[setting_index(setting_in_group(group, i))]++;
    for (size_t i = 0; setting_at(i) != NULL; i++)
        assert_int_equal(times[i], 1);
}

RUN_TESTS(cmocka_unit_test(every_setting_is_listed_in_exactly_one_group),
          cmocka_unit_test(a_format_1_preset_opens_whole), cmocka_unit_test(spelling_is_forgiven),
          cmocka_unit_test(mistakes_name_the_line_the_value_and_what_is_allowed),
          cmocka_unit_test(a_saved_base_matrix_keeps_its_punctured_columns),
          cmocka_unit_test(a_preset_keeps_the_whole_matrix_and_the_columns_that_are_not_sent),
          cmocka_unit_test(a_saved_channel_still_follows_rate_and_draw),
          cmocka_unit_test(save_then_load_gives_the_same_settings),
          cmocka_unit_test(every_shipped_preset_loads_and_has_a_title_that_fits_the_picker))
