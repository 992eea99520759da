#include "tests/support/check.h"
#include "ui/commands/table.h"
#include "ui/screen/screen.h"
#include "ui/views/views.h"

static char *text_of(Page *page) {
    Text text = {0};
    page_write_text(page, &text);
    page_free(page);
    return text_take(&text);
}

TEST(bars_and_points_stand_level_with_their_ticks) {
    Page page = page_create(16, 7, false);
    Chart chart = {.title = label("T"), .x = axis_of_items(1, 3, ""), .y = axis_between(0, 4, "")};
    chart_add_values(&chart, SERIES_BARS, INK_1, "", 2, NULL, 1.0, (double[]){2.0, 3.5});
    chart_add_point(&chart, 'o', INK_1, "", 3.0, 4.0);
    const Canvas canvas = plot_draw(&page, (Rect){0, 0, 16, 7}, &chart);
    plot_make_clickable(&canvas, "layer", 1.0);
    assert_string_equal(page_click(&page, 9, 3).text, "layer 2");
    char *text = text_of(&page);
    assert_string_equal(text, "T\n"
                              "  4+         o\n"
                              "   |    ###\n"
                              "  2+=== ###\n"
                              "   |### ###\n"
                              "  0+------------\n"
                              "     1   2   3\n");
    free(text);
}

TEST(text_is_clipped_and_made_harmless) {
    Page page = page_create(8, 2, true);
    page_text(&page, 0, 0, INK_PLAIN, "\033\u4e2d\u6587abcdef");
    page_text(&page, 0, 1, INK_PLAIN, "\u4e2d\u6587");
    page_text(&page, 1, 1, INK_PLAIN, "x");
    char *text = text_of(&page);
    assert_string_equal(text, "?\u4e2d\u6587a..\n x\u6587\n");
    free(text);
}

static void assert_view_draws(Lab *lab, int width, int height, bool is_unicode) {
    Page page = page_create(width, height, is_unicode);
    screen_draw(lab, &page);
    char *text = text_of(&page);
    assert_contains(text, "capacity");
    assert_contains(text, " %");
    assert_contains(text, "q quit");
    assert_null(strstr(text, "nan"));
    for (const char *cursor = text; !is_unicode && *cursor != '\0'; cursor++)
        assert_in_range(*cursor, '\n', '~');
    free(text);
}

TEST(every_view_draws_at_the_corners_of_the_ranges) {
    const char *cases[] = {
        "layers 1;taps 1;snr 60;filter-length 1",
        "layers 1024;allocation equal-distance;snr -40",
        "taps 1e-320 -1e-320",
        "taps 1.7e308 -1.7e308;layers 70",
        "taps 1 0 1;filter-length 1",
        "taps 1e-300 -1e-300j;shaping waterfilling;snr -40",
        "taps 1j;fading correlated;coherence 2;pilots 1;layers 1;snr 60",
        "taps 1;fading block;layers 3",
        "taps 1 1.7e308+1.7e308j;layers 40;shaping waterfilling;snr 60;filter-length 3",
        "code ldpc;block 512;frames 3;layers 30;allocation equal-distance"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Settings *settings = settings_of(label("symbols %d;%s", i % 2 == 0, cases[i]).text);
        Lab lab;
        assert_true(lab_start(&lab, settings, &RATES_VIEW, lab_command_at, &(Problem){.text = ""}));
        Session *session = lab.session;
        for (size_t view = 0; view_at(view) != NULL; view++) {
            lab_show(&lab, view_at(view));
            command_run(session, view % 2 ? "layer first" : "layer last");
            finish_session(session);
            assert_view_draws(&lab, SMALLEST_WIDTH, SMALLEST_HEIGHT, true);
            finish_session(session);
            assert_view_draws(&lab, 80, 24, false);
            assert_view_draws(&lab, 300, 70, true);
        }
        lab_end(&lab);
        shared_release(settings);
    }
}

TEST(an_axis_holds_still_while_a_value_is_nudged) {
    Lab lab = {0};
    assert_true(lab_hold_axis(&lab, "a", 0.36) == 0.4 && lab_hold_axis(&lab, "a", 0.2) == 0.4);
    assert_true(lab_hold_axis(&lab, "a", (double)NAN) == 0.4 &&
                lab_hold_axis(&lab, "a", 0.41) == 0.5);
    assert_true(lab_hold_axis(&lab, "a", 0.1) == 0.1);
}

static void assert_keys_run_commands(const Session *session, const Binding *table) {
    for (; table != NULL && table->key != PRESS_NONE; table++)
        assert_non_null(command_named(
            session, label("%.*s", (int)strcspn(table->command, " "), table->command).text));
}

TEST(every_key_runs_a_command) {
    const Session session = {.frontend_commands = lab_command_at};
    assert_keys_run_commands(&session, GLOBAL_KEYS);
    assert_keys_run_commands(&session, FIELD_KEYS);
    assert_keys_run_commands(&session, MENU_KEYS);
    for (size_t view = 0; view_at(view) != NULL; view++)
        assert_keys_run_commands(&session, view_at(view)->keys);
}

RUN_TESTS(cmocka_unit_test(bars_and_points_stand_level_with_their_ticks),
          cmocka_unit_test(text_is_clipped_and_made_harmless),
          cmocka_unit_test(every_view_draws_at_the_corners_of_the_ranges),
          cmocka_unit_test(an_axis_holds_still_while_a_value_is_nudged),
          cmocka_unit_test(every_key_runs_a_command))
