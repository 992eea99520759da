#include "tests/support/check.h"

#include "ui/app/app.h"
#include "ui/app/screen.h"
#include "ui/draw/canvas.h"
#include "ui/views/views.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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
                              "  0+###-###-----\n"
                              "     1   2   3\n");
    free(text);
}

TEST(a_log_axis_fills_its_rows_and_labels_its_ticks_alike) {
    for (int rows = 5; rows < 45; rows++)
        for (int decades = 5; decades <= 12; decades++) {
            Ticks ticks;
            const Axis axis = {.low = 10.0, .high = pow(10.0, decades + 1), .is_log = true};
            const Axis scaled = scale_to_rows(axis, rows, &ticks);
            assert_true(axis_position(&scaled, axis.low) <= 0.25 + 1e-9);
            assert_in_range(ticks.count, 2, (rows + 1) / 2);
            for (size_t i = 0; i < ticks.count; i++)
                assert_true(starts_with(ticks.labels[i], "1e"));
        }
}

TEST(points_at_one_place_both_show_with_their_names) {
    Page page = page_create(40, 9, false);
    Chart chart = {.x = axis_between(0, 2, ""), .y = axis_between(0, 2, "")};
    chart_add_point(&chart, 'T', INK_1, "turbo", 1.0, 1.0)->is_named_in_place = true;
    chart_add_point(&chart, 'S', INK_2, "soft", 1.0, 1.0)->is_named_in_place = true;
    plot_draw(&page, (Rect){0, 0, 40, 9}, &chart);
    char *text = text_of(&page);
    assert_non_null(strstr(text, "turbo T S soft"));
    free(text);
}

TEST(many_points_at_the_y_axis_all_show_and_leave_the_axis_whole) {
    Page page = page_create(40, 9, false);
    Chart chart = {.x = axis_between(0, 2, ""), .y = axis_between(0, 2, "")};
    for (const char *letter = "ABCDE"; *letter != '\0'; letter++)
        chart_add_point(&chart, *letter, INK_1, "", 0.0, 1.0)->is_named_in_place = true;
    plot_draw(&page, (Rect){0, 0, 40, 9}, &chart);
    char *text = text_of(&page);
    assert_non_null(strstr(text, "1+ADBEC"));
    free(text);
}

TEST(a_line_across_bars_leaves_their_tops_alone) {
    for (int trial = 0; trial < 200; trial++) {
        const double height = 0.05 + 0.0047 * trial;
        Page pages[2];
        for (size_t crossed = 0; crossed < 2; crossed++) {
            Chart chart = {.x = axis_of_items(1, 1, ""), .y = axis_between(0.0, 1.0, "")};
            chart_add_values(&chart, SERIES_BARS, INK_1, "", 1, NULL, 1.0, &height);
            chart_add_values(&chart, SERIES_LINE, INK_2, "", 2 * crossed, NULL, 0.5,
                             (double[]){height - 0.01, height - 0.01});
            pages[crossed] = page_create(30, 14, true);
            plot_draw(&pages[crossed], (Rect){0, 0, 30, 14}, &chart);
        }
        for (size_t i = 0; i < 30 * 14; i++)
            if (pages[0].cells[i].character >= UPPER_HALF &&
                pages[0].cells[i].character < FULL_BLOCK)
                assert_int_equal(pages[1].cells[i].character, pages[0].cells[i].character);
        page_free(&pages[0]);
        page_free(&pages[1]);
    }
}

TEST(a_centred_axis_has_a_row_at_zero_and_its_peaks_clear_the_x_axis) {
    for (int rows = 4; rows < 45; rows++) {
        Ticks ticks;
        const Canvas canvas = {.area = {0, 0, 0, rows},
                               .y = scale_to_rows(axis_centred(1.7), rows, &ticks)};
        const int zero = canvas_row(&canvas, 0.0);
        assert_true(fabs(canvas_y(&canvas, 0.0) - (rows - 1 - zero)) < 1e-9);
        assert_int_equal(canvas_row(&canvas, 1.7), 0);
        assert_int_equal(canvas_row(&canvas, -1.7), 2 * zero);
        assert_in_range(2 * zero, rows - 3, rows - 2);
    }
}

TEST(a_share_gets_no_negative_tick) {
    for (int rows = 5; rows < 45; rows++) {
        Ticks ticks;
        scale_to_rows((Axis){.low = 4.0, .high = 100.0, .grows_downwards = true}, rows, &ticks);
        assert_true(ticks.count >= 2 && ticks.values[0] >= 0.0);
    }
}

TEST(lines_are_named_at_their_ends_in_the_order_of_their_heights) {
    Page page = page_create(60, 8, false);
    Chart chart = {
        .x = axis_between(0, 1, ""), .y = axis_between(0, 5, ""), .names_lines_at_ends = true};
    chart_add_values(&chart, SERIES_LINE, INK_1, "low", 2, NULL, 0.0, (double[]){5.0, 1.0});
    chart_add_values(&chart, SERIES_LINE, INK_2, "second", 2, NULL, 0.0, (double[]){0.0, 4.9});
    chart_add_values(&chart, SERIES_LINE, INK_3, "first", 2, NULL, 0.0, (double[]){0.0, 5.0});
    const Canvas canvas = plot_draw(&page, (Rect){0, 0, 60, 8}, &chart);
    const int x = canvas.area.x + canvas.area.width + 4;
    assert_int_equal(page_cell(&page, x, canvas_row(&canvas, 5.0))->character, 'f');
    assert_int_equal(page_cell(&page, x, canvas_row(&canvas, 5.0) + 1)->character, 's');
    assert_int_equal(page_cell(&page, x, canvas_row(&canvas, 1.0))->character, 'l');
    page_free(&page);
}

TEST(a_key_explains_only_the_columns_that_are_shown) {
    static const char KEY[] = "Rate: in bits. ASK: levels. All are measured. Cost: operations.";
    Table table = {0};
    table_add_columns(&table, "rate ASK cost", 0);
    const Table chosen = tabular_select(&table, "rate cost");
    const TableLayout whole = tabular_layout(&table, (Rect){0, 0, 80, 1});
    const TableLayout part = tabular_layout(&chosen, (Rect){0, 0, 80, 1});
    assert_string_equal(tabular_key(&whole, KEY).text, KEY);
    assert_string_equal(tabular_key(&part, KEY).text,
                        "Rate: in bits. All are measured. Cost: operations.");
    table_free(&table);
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
        assert_true(lab_start(&lab, settings, &RATES_VIEW, &(Problem){.text = ""}));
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

TEST(an_axis_fits_at_first_and_then_holds_still_while_a_value_is_nudged) {
    const double needed[] = {0.38, 0.3, (double)NAN, 0.41, 0.5, 0.1};
    const double top[] = {0.4, 0.4, 0.4, 0.54, 0.54, 0.1};
    Lab lab = {0};
    for (; lab.restart < COUNT_OF(needed); lab.restart++)
        assert_near(lab_hold_axis(&lab, "a", needed[lab.restart]), top[lab.restart], 1e-12);
}

static void assert_even(const Ticks *ticks, const Canvas *canvas,
                        int (*cell_of)(const Canvas *, double)) {
    for (size_t i = 2; i < ticks->count; i++)
        assert_int_equal(cell_of(canvas, ticks->values[i]) - cell_of(canvas, ticks->values[i - 1]),
                         cell_of(canvas, ticks->values[1]) - cell_of(canvas, ticks->values[0]));
}

TEST(equal_steps_in_value_are_equal_steps_on_the_screen) {
    Random random = random_start(3, 0);
    for (int trial = 0; trial < 3000; trial++) {
        const double span = pow(10.0, 6.0 * random_uniform(&random) - 3.0);
        const double low = trial % 2 == 0 ? 0.0 : span * (8.0 * random_uniform(&random) - 4.0);
        const Axis axis = axis_between(low, low + span, "");
        const int rows = 5 + trial % 41;
        Ticks up;
        Ticks across;
        Canvas canvas = {.area = {0, 0, 0, rows}, .x = axis, .y = scale_to_rows(axis, rows, &up)};
        canvas.area.width = scale_to_columns(&canvas.x, 20 + trial % 131, &across);
        assert_even(&up, &canvas, canvas_row);
        assert_even(&across, &canvas, canvas_column);
        assert_true(canvas.y.low <= axis.low + 1e-6 * span &&
                    canvas.y.high >= axis.high - 1e-6 * span);
        assert_true(rows < 12 || canvas.y.high - canvas.y.low < 1.5 * span);
    }
}

/* The line is drawn alone, and then with the mark, which may only replace a part of it. */
TEST(a_mark_sits_on_its_line) {
    for (int trial = 0; trial < 400; trial++) {
        const double x = (trial % 97) / 96.0;
        const double ends[] = {0.013 * (trial % 23), 0.9 - 0.017 * (trial % 19)};
        Page pages[2];
        for (size_t marked = 0; marked < 2; marked++) {
            Chart chart = {.x = axis_between(0.0, 1.0, ""), .y = axis_between(0.0, 1.0, "")};
            chart_add_values(&chart, SERIES_LINE, INK_1, "", 2, NULL, 0.0, ends);
            if (marked)
                chart_add_point(&chart, '@', INK_1, "", x, ends[0] + x * (ends[1] - ends[0]));
            pages[marked] = page_create(40, 14, trial % 2);
            plot_draw(&pages[marked], (Rect){0, 0, 40, 14}, &chart);
        }
        size_t marks = 0;
        for (size_t i = 0; i < 40 * 14; i++)
            if (pages[1].cells[i].character == '@' &&
                (pages[0].cells[i].style == INK_1 || x == 0.0 || x == 1.0))
                marks++;
        assert_int_equal(marks, 1);
        page_free(&pages[0]);
        page_free(&pages[1]);
    }
}

static void assert_keys_run_commands(const Binding *table) {
    for (; table != NULL && table->key != PRESS_NONE; table++)
        assert_non_null(command_named(
            COMMANDS, label("%.*s", (int)strcspn(table->command, " "), table->command).text));
}

TEST(every_key_runs_a_command) {
    assert_keys_run_commands(GLOBAL_KEYS);
    assert_keys_run_commands(FIELD_KEYS);
    assert_keys_run_commands(MENU_KEYS);
    assert_keys_run_commands(SHEET_KEYS);
    assert_keys_run_commands(CURSOR_KEYS);
    for (size_t view = 0; view_at(view) != NULL; view++)
        assert_keys_run_commands(view_at(view)->keys);
}

RUN_TESTS(cmocka_unit_test(bars_and_points_stand_level_with_their_ticks),
          cmocka_unit_test(a_log_axis_fills_its_rows_and_labels_its_ticks_alike),
          cmocka_unit_test(points_at_one_place_both_show_with_their_names),
          cmocka_unit_test(many_points_at_the_y_axis_all_show_and_leave_the_axis_whole),
          cmocka_unit_test(a_line_across_bars_leaves_their_tops_alone),
          cmocka_unit_test(a_centred_axis_has_a_row_at_zero_and_its_peaks_clear_the_x_axis),
          cmocka_unit_test(a_share_gets_no_negative_tick),
          cmocka_unit_test(lines_are_named_at_their_ends_in_the_order_of_their_heights),
          cmocka_unit_test(a_key_explains_only_the_columns_that_are_shown),
          cmocka_unit_test(text_is_clipped_and_made_harmless),
          cmocka_unit_test(every_view_draws_at_the_corners_of_the_ranges),
          cmocka_unit_test(an_axis_fits_at_first_and_then_holds_still_while_a_value_is_nudged),
          cmocka_unit_test(equal_steps_in_value_are_equal_steps_on_the_screen),
          cmocka_unit_test(a_mark_sits_on_its_line), cmocka_unit_test(every_key_runs_a_command))
