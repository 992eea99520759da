/* Whole screens: each view against its golden copy, and any view at any size for its layout. With
 * ACCEPT=1 the copies are written anew, to be looked at before they are committed. */
#include "tests/support/check.h"
#include "ui/app/app.h"
#include "ui/app/screen.h"
#include "ui/views/views.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char root[200];

static void open_lab(Lab *lab, const char *lines) {
    const Settings *settings = settings_of(lines);
    assert_true(lab_start(lab, settings, &RATES_VIEW, &(Problem){.text = ""}));
    shared_release(settings);
}

/* Drawing starts the work that a view needs, so it goes on until none is started. */
static Page settled_page(Lab *lab, int width, int height, bool is_unicode) {
    for (int calm_rounds = 0;;) {
        Page page = page_create(width, height, is_unicode);
        finish_session(lab->session);
        screen_draw(lab, &page);
        calm_rounds = session_is_busy(lab->session) ? 0 : calm_rounds + 1;
        if (calm_rounds == 3)
            return page;
        page_free(&page);
    }
}

static void assert_golden(Lab *lab, const char *name, int width, int height) {
    const Label path = label("%s/tests/ui/golden/%.20s-%dx%d.txt", root, name, width, height);
    Page page = settled_page(lab, width, height, width > 80);
    Text drawn = {0};
    Text kept = {0};
    page_write_text(&page, &drawn);
    if (getenv("ACCEPT") != NULL)
        write_file(path.text, text_string(&drawn));
    assert_true(file_read_text(path.text, FILES_REGULAR, &kept, &(Problem){.text = ""}));
    if (strcmp(text_string(&drawn), text_string(&kept)) != 0)
        print_message("%s is now:\n%s", path.text, text_string(&drawn));
    assert_true(strcmp(text_string(&drawn), text_string(&kept)) == 0);
    text_free(&drawn);
    text_free(&kept);
    page_free(&page);
}

static const char *settings_for(const View *view) {
    static const struct {
        const char *view, *settings;
    } SPECIAL[] = {
        {"decoder",
         "symbols 1e5;taps 1 0.4;layers 2;allocation equal-distance;snr 18;code uncoded;block 512"},
        {"eye", "symbols 1e5;taps 1 0.5 -0.2;snr 20"},
        {"fading", "symbols 2e4;taps 1;fading block;layers 6"},
        {"passes", "symbols 1e5;layers 2;powers 0.71 0.29;code ldpc;block 2048;feedback "
                   "soft;margin 0.5;frames 10"}};
    for (size_t i = 0; i < COUNT_OF(SPECIAL); i++)
        if (view == view_named(SPECIAL[i].view))
            return SPECIAL[i].settings;
    return "symbols 1e5";
}

TEST(each_view_is_as_it_was_accepted) {
    for (size_t i = 0; view_at(i) != NULL; i++) {
        const View *view = view_at(i);
        Lab lab;
        open_lab(&lab, settings_for(view));
        command_run(lab.session,
                    view->shows_study ? "sweep snr=0:5:30" : label("view %s", view->name).text);
        assert_golden(&lab, view->name, 80, 24);
        assert_golden(&lab, view->name, 160, 48);
        lab_end(&lab);
    }
}

static void assert_golden_of(const char *name, const char *settings, const char *command, int width,
                             int height) {
    Lab lab;
    open_lab(&lab, settings);
    command_run(lab.session, command);
    assert_golden(&lab, name, width, height);
    lab_end(&lab);
}

TEST(special_cases_are_as_they_were_accepted) {
    assert_golden_of("one-pass", settings_for(view_named("passes")), "view table", 80, 24);
    assert_golden_of("no-failures",
                     "symbols 1e4;taps 1 0.4;layers 2;code ldpc;block 512;margin 4;frames 10",
                     "view decoder", 120, 36);
    assert_golden_of("compare", "symbols 1e4;taps 1 0.6 0.3;filter-length 31", "compare", 120, 36);
}

TEST(a_measured_channel_is_described_and_shown_round_its_main_tap) {
    Lab lab;
    open_lab(&lab, "symbols 0");
    command_run(lab.session, "load backplane");
    command_run(lab.session, "symbols 0");
    command_run(lab.session, "view channel");
    assert_golden(&lab, "measured", 80, 24);
    lab_end(&lab);
}

#define PICK(random, ...)                                                                          \
    ((const char *[]){__VA_ARGS__})[random_next(random) % COUNT_OF(((const char *[]){__VA_ARGS__}))]

static size_t count_faults(Lab *lab, Random *random, const char *story) {
    const int width =
        SMALLEST_WIDTH + (int)(random_next(random) % (random_next(random) % 2 ? 30 : 150));
    const int height = SMALLEST_HEIGHT + (int)(random_next(random) % (width < 90 ? 10 : 40));
    Page page = settled_page(lab, width, height, random_next(random) % 2);
    const size_t faults = page.cuts + page.overlaps;
    if (faults > 0) {
        Text text = {0};
        page_write_text(&page, &text);
        print_message("%zu cut, %zu overlap at %dx%d: %s\n", page.cuts, page.overlaps, width,
                      height, story);
        fputs(text_string(&text), stdout);
        text_free(&text);
    }
    page_free(&page);
    return faults;
}

TEST(no_label_is_cut_and_nothing_overlaps) {
    Random random = random_start(12, 0);
    size_t faults = 0;
    for (int trial = 0; trial < 40; trial++) {
        const Label lines =
            label("symbols %s;snr %s;layers %s;allocation %s;filter-length 31;%s;%s",
                  PICK(&random, "0", "1"), PICK(&random, "-35", "-3", "10", "27.25", "60"),
                  PICK(&random, "1", "3", "10", "70"),
                  PICK(&random, "equal-power", "equal-rate", "equal-distance"),
                  PICK(&random, "taps 1 1", "taps 1e-9 2e-9 0 -2e-9j", "shaping waterfilling",
                       "symbol-rate 26.5625G", "taps 1;fading block;coherence 20",
                       "taps 40000 -123456.789"),
                  PICK(&random, "seed 1", "seed 2", "code uncoded;block 512;frames 2"));
        Lab lab;
        open_lab(&lab, lines.text);
        command_run(lab.session, PICK(&random, "pin", ""));
        for (size_t i = 0; view_at(i) != NULL; i++) {
            const char *command =
                PICK(&random, "", "", "zoom 3", "zoom 9", "plot gap", "plot layers", "cursor",
                     "settings", "presets", "help", "help layer", "view");
            command_run(lab.session, view_at(i)->shows_study
                                         ? PICK(&random, "view study", "sweep layers=1,2,5",
                                                "sweep allocation=equal-rate,equal-distance",
                                                "compare snr=0,20 --code ideal --layers 2",
                                                "send Hello", "compare --code ideal --layers 2")
                                         : label("view %s", view_at(i)->name).text);
            command_run(lab.session, command);
            faults += count_faults(&lab, &random, label("%s, %s", lines.text, command).text);
            menu_close(&lab.menu);
        }
        lab_end(&lab);
    }
    assert_int_equal(faults, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_view_is_as_it_was_accepted),
        cmocka_unit_test(special_cases_are_as_they_were_accepted),
        cmocka_unit_test(a_measured_channel_is_described_and_shown_round_its_main_tap),
        cmocka_unit_test(no_label_is_cut_and_nothing_overlaps)};
    setlocale(LC_CTYPE, "C.UTF-8");
    return getcwd(root, sizeof root) == NULL ||
           cmocka_run_group_tests(tests, enter_sandbox, leave_sandbox) != 0;
}
