#include "src/report/chart.h"
#include "src/util/number.h"
#include "tests/support/check.h"

TEST(text_stays_text_in_csv_and_json) {
    Table table = {0};
    Text text = {0};
    table_add_column(&table, "name", 0);
    table_add_column(&table, "rate", 3);
    table_add_text(&table, "=cmd(\"a\",1)\033");
    table_add_number(&table, -0.5);
    table_add_text(&table, "@x");
    table_add_number(&table, (double)NAN);
    table_write_csv(&table, NULL, &text);
    assert_string_equal(text.data, "name,rate\n\"'=cmd(\"\"a\"\",1)?\",-0.5\n'@x,\n");
    text_truncate(&text, 0);
    json_string(&(Json){.text = &text}, NULL, "\"\\\033\xff\xc2\x9b\u00e9");
    assert_string_equal(text.data, "\"\\\"\\\\\\u001b\\ufffd\\u009b\u00e9\"");
    text_free(&text);
    table_free(&table);
}

TEST(a_field_is_the_same_in_text_csv_and_json) {
    const Fields link = {.list = {{"limit", .number = 1.5}, {"fer", .number = 0.5}}};
    const Fields layer = {.parent = &link,
                          .list = {{"fer", .number = 0.001}, {"name", .text = "a"}}};
    Table table = {0};
    Text text = {0};
    table_add_fields(&table, "name capacity=limit", 2);
    table_add_column(&table, "own", 0);
    table_add_fields(&table, "fer", SHOW_ERROR_RATE);
    table_fill(&table, &layer);
    table_add_number(&table, 7.0);
    table_fill(&table, &layer);
    table_write_text(&table, &text);
    table_write_csv(&table, NULL, &text);
    Json json = {.text = &text};
    json_open(&json, NULL, '{', JSON_INLINE);
    fields_write_json(&layer, "name capacity=limit fer", &json);
    json_close(&json, '}');
    assert_string_equal(text.data, "name  capacity  own     fer\n"
                                   "a         1.50    7  1.0e-3\n"
                                   "name,capacity,own,fer\na,1.5,7,0.001\n"
                                   "{\"name\": \"a\", \"capacity\": 1.5, \"fer\": 0.001}\n");
    text_free(&text);
    table_free(&table);
}

TEST(numbers_are_shown_plainly) {
    assert_string_equal(number_exact(0.1).text, "0.1");
    assert_string_equal(number_exact(0.1 + 0.2).text, "0.30000000000000004");
    assert_string_equal(number_fixed(-1e-9, 3).text, "0.000");
    assert_string_equal(number_abbreviated(999999).text, "1.0M");
    assert_int_equal(number_rate_decimals(7.2e-5), 7);
}

static void assert_ticks(Axis axis, size_t most, const char *expected) {
    const Ticks ticks = axis_ticks(&axis, most);
    Text labels = {0};
    for (size_t i = 0; i < ticks.count; i++)
        text_join(&labels, " ", ticks.labels[i]);
    assert_string_equal(text_string(&labels), expected);
    text_free(&labels);
}

TEST(ticks_are_round_at_any_scale) {
    assert_ticks(axis_between(0, 0.4, ""), 5, "0 0.1 0.2 0.3 0.4");
    assert_ticks(axis_between(-2e-200, 2e-200, ""), 3, "-2e-200 0 2e-200");
    assert_ticks(axis_between(-1.7e308, 1.7e308, ""), 3, "-1e308 0 1e308");
    assert_ticks(axis_of_items(1, 1024, ""), 4, "1 500 1000");
    assert_ticks(axis_of_items(1, 1, ""), 9, "1");
    assert_ticks((Axis){.low = 1e-6, .high = 1, .is_log = true}, 4, "1e-6 1e-4 1e-2 1");
}

RUN_TESTS(cmocka_unit_test(text_stays_text_in_csv_and_json),
          cmocka_unit_test(a_field_is_the_same_in_text_csv_and_json),
          cmocka_unit_test(numbers_are_shown_plainly),
          cmocka_unit_test(ticks_are_round_at_any_scale))
