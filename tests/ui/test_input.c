#include "tests/support/check.h"
#include "ui/terminal/input.h"

TEST(sequences_split_anywhere_still_make_one_event) {
    const struct {
        const char *bytes;
        Key key;
    } cases[] = {{"\033[A", PRESS_UP},
                 {"\033OD", PRESS_LEFT},
                 {"\033[1;5C", PRESS_RIGHT},
                 {"\033[6~", PRESS_PAGE_DOWN},
                 {"\033[1~", PRESS_HOME},
                 {"\033[Z", PRESS_BACK_TAB},
                 {"\033[[A", PRESS_HELP},
                 {"\u4e2d", 0x4e2d},
                 {"\033[<0;300;7M", PRESS_CLICK},
                 {"\033[M`!!", PRESS_WHEEL_UP},
                 {"\033[200~1\r2\033[201~", PRESS_PASTE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Input input = {0};
        Event event;
        for (const char *byte = cases[i].bytes; *byte != '\0'; byte++) {
            input_add(&input, byte, 1);
            assert_int_equal(input_next(&input, false, &event), byte[1] == '\0');
        }
        assert_int_equal(event.key, cases[i].key);
        assert_true(event.key != PRESS_CLICK || (event.x == 299 && event.y == 6));
        assert_true(event.key != PRESS_PASTE || strcmp(event.paste, "1\r2") == 0);
        free(event.paste);
        input_free(&input);
    }
}

TEST(a_lone_escape_is_a_key_and_swallows_nothing) {
    Input input = {0};
    Event event;
    input_add(&input, "\033", 1);
    assert_false(input_next(&input, false, &event));
    assert_true(input_next(&input, true, &event) && event.key == PRESS_ESCAPE);
    input_add(&input, "\033[99;1R\r\nq", 10); /* an unknown report, then CRLF */
    assert_true(input_next(&input, false, &event) && event.key == PRESS_ENTER);
    assert_true(input_next(&input, false, &event) && event.key == 'q');
    input_free(&input);
}

RUN_TESTS(cmocka_unit_test(sequences_split_anywhere_still_make_one_event),
          cmocka_unit_test(a_lone_escape_is_a_key_and_swallows_nothing))
