/* Aggressors of every form beside victims of every form, as they are edited and saved. */
#include "src/settings/noise.h"
#include "src/settings/preset.h"
#include "src/settings/taps.h"
#include "tests/support/check.h"

#include <complex.h>
#include <stdio.h>

static void write_curve(const char *path, const char *heading, double step, double size,
                        bool is_step) {
    Text text = {0};
    text_add(&text, heading);
    for (int i = 0; i < 60; i++) {
        if (step > 0.0)
            text_printf(&text, "%g,", step * i);
        text_printf(&text, "%.6g\n",
                    size *
                        (is_step ? 1.0 + erf((i - 20.3) / 7.0) : exp(-pow((i - 20.3) / 7.0, 2))));
    }
    write_file(path, text.data);
    text_free(&text);
}

static void write_network(const char *path, double size) {
    Text text = {0};
    text_add(&text, "# GHz S RI R 50\n");
    for (int i = 0; i < 80; i++) {
        const double complex gain = size * cexp((-0.04 - 0.5 * (double complex)I) * i);
        text_printf(&text, "%g 0 0 %.6g %.6g 0 0 0 0\n", 0.05 * i, creal(gain), cimag(gain));
    }
    write_file(path, text.data);
    text_free(&text);
}

static const char *const FILES[] = {"plain.txt", "timed.csv", "step.csv", "impulse.csv", "net.s2p"};

static void write_files(const char *role, double size) {
    write_curve(label("%s-plain.txt", role).text, "", 0.0, size, false);
    write_curve(label("%s-timed.csv", role).text, "time (ns),volts\n", 0.25, size, false);
    write_curve(label("%s-step.csv", role).text, "time (ns),step\n", 0.25, size, true);
    write_curve(label("%s-impulse.csv", role).text, "time (ns),impulse\n", 0.25, size, false);
    write_network(label("%s-net.s2p", role).text, size);
}

/* `changes` has names and values in turn, and ends with null. */
static const Settings *edited(const Settings *base, const char *const *changes) {
    Problem problem;
    Edit edit = edit_begin(base, FILES_REGULAR, NULL);
    for (; *changes != NULL; changes += 2)
        if (!edit_set(&edit, setting_named(changes[0]), changes[1], 0, &problem))
            fail_msg("%s", problem.text);
    const Settings *settings = edit_finish(&edit, &problem);
    if (settings == NULL)
        fail_msg("%s", problem.text);
    return settings;
}

static void assert_same_taps(const NumberList *a, const NumberList *b, const char *story) {
    bool same = a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++)
        same = a->real[i] == b->real[i];
    if (!same)
        fail_msg("%s", story);
}

static void assert_same_link(const Settings *a, const Settings *b, const char *story) {
    assert_same_taps(a->taps, b->taps, story);
    assert_same_taps(a->noise_taps, b->noise_taps, story);
    assert_int_equal(a->crosstalk->count, b->crosstalk->count);
    for (size_t i = 0; i < a->crosstalk->count; i++)
        assert_same_taps(a->crosstalk->aggressors[i].taps, b->crosstalk->aggressors[i].taps, story);
}

/* A preset can name no file, so what parses is whole. */
static void assert_saved_whole(const Settings *settings, bool follows_rate, const char *story) {
    static const char *const FASTER[] = {"symbol-rate", "1.7G", NULL};
    Problem problem;
    Text text = {0};
    preset_format(settings, &text);
    const Settings *loaded = preset_parse(text.data, "saved", NULL, &problem);
    if (loaded == NULL) {
        fail_msg("%s: %s", story, problem.text);
        abort();
    }
    assert_same_link(loaded, settings, story);
    if (follows_rate) {
        const Settings *both[] = {edited(settings, FASTER), edited(loaded, FASTER)};
        assert_same_link(both[0], both[1], label("%s, at another rate", story).text);
        shared_release(both[0]);
        shared_release(both[1]);
    }
    shared_release(loaded);
    text_free(&text);
}

TEST(a_preset_holds_every_aggressor_and_it_still_follows_the_symbol_rate) {
    const char *const extras[][2] = {{"snr", "20"}, {"response", "impulse"}, {"response", "pulse"}};
    const Settings *defaults = settings_defaults();
    write_files("victim", 1.0);
    write_files("leak", 0.02);
    for (size_t i = 0; i < COUNT_OF(FILES) * COUNT_OF(FILES) * COUNT_OF(extras); i++) {
        const Label taps = label("@victim-%s", FILES[i % COUNT_OF(FILES)]);
        const Label leaks =
            label("@leak-%s | 0.01 -0.02", FILES[i / COUNT_OF(FILES) % COUNT_OF(FILES)]);
        const char *const *extra = extras[i / COUNT_OF(FILES) / COUNT_OF(FILES)];
        if (contains(taps.text, "net") && extra != extras[0])
            continue;
        const Settings *settings = edited(
            defaults, (const char *[]){"taps", taps.text, "crosstalk", leaks.text, "noise-taps",
                                       "1 0.3", "symbol-rate", "1G", extra[0], extra[1], NULL});
        assert_saved_whole(settings, true,
                           label("%s, %s, %s", taps.text, leaks.text, extra[1]).text);
        shared_release(settings);
    }
    shared_release(defaults);
}

TEST(an_aggressor_of_its_victims_form_keeps_its_level) {
    const Settings *defaults = settings_defaults();
    write_files("victim", 1.0);
    write_files("leak", 0.01);
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        const Settings *settings =
            edited(defaults,
                   (const char *[]){"taps", label("@victim-%s", FILES[i]).text, "crosstalk",
                                    label("@leak-%s", FILES[i]).text, "noise-taps", "1",
                                    "symbol-rate", "1G", "oversampling", i == 0 ? "4" : "1", NULL});
        const Settings *faster = edited(settings, (const char *[]){"symbol-rate", "2G", NULL});
        const Settings *replaced = edited(faster, (const char *[]){"taps", "1 0.5", NULL});
        assert_near(crosstalk_sir_db(settings), 40.0, 1e-3);
        assert_near(crosstalk_sir_db(faster), 40.0, 1e-3);
        assert_true(crosstalk_equal(replaced->crosstalk, faster->crosstalk));
        assert_saved_whole(settings, true, FILES[i]);
        assert_saved_whole(replaced, true, label("%s, with new taps", FILES[i]).text);
        shared_release(settings);
        shared_release(faster);
        shared_release(replaced);
    }
    shared_release(defaults);
}

RUN_TESTS(cmocka_unit_test(a_preset_holds_every_aggressor_and_it_still_follows_the_symbol_rate),
          cmocka_unit_test(an_aggressor_of_its_victims_form_keeps_its_level))
