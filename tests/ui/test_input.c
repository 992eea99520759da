#include "tests/support/check.h"

#include "ui/terminal/input.h"
#include "ui/terminal/terminal.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>
#include <term.h>

#define NCURSES_NOMACROS 1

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
    assert_true(input_next(&input, false, &event) && event.key == PRESS_OTHER);
    assert_true(input_next(&input, false, &event) && event.key == PRESS_ENTER);
    assert_true(input_next(&input, false, &event) && event.key == 'q');
    input_free(&input);
}

static const char *const TERMINALS[] = {
    "xterm", "xterm-256color", "screen", "tmux-256color", "rxvt",  "rxvt-unicode", "linux",
    "vt100", "vt220",          "putty",  "konsole",       "vte",   "alacritty",    "kitty",
    "st",    "cygwin",         "ansi",   "cons25",        "sun",   "Eterm",        "nsterm",
    "vt52",  "iTerm2.app",     "mintty", "ms-terminal",   "mlterm"};

/* Sends a key cut in two, and then x. Returns the one event, apart from a stale Escape, before it.
 */
static Key send_cut(Input *input, const char *bytes, size_t cut, bool is_late) {
    Event event;
    Key key = PRESS_NONE;
    input_add(input, bytes, cut);
    assert_false(cut < strlen(bytes) && input_next(input, false, &event));
    if (is_late && input_next(input, true, &event))
        assert_int_equal(event.key, PRESS_ESCAPE);
    input_add(input, bytes + cut, strlen(bytes) - cut);
    input_add(input, "x", 1);
    while (input_next(input, false, &event) && event.key != 'x') {
        if (key != PRESS_NONE)
            fail_msg("ESC %s, cut at %zu, is more than one key", bytes + 1, cut);
        key = event.key;
    }
    if (event.key != 'x')
        fail_msg("ESC %s, cut at %zu, swallows the next key", bytes + 1, cut);
    return key;
}

static void check_key(Input *input, const char *name, Key expected) {
    const char *bytes = terminfo_string(name);
    if (*bytes != PRESS_ESCAPE || strlen(bytes) < 2 || strcmp(name, "kmous") == 0)
        return;
    const Key whole = send_cut(input, bytes, strlen(bytes), false);
    if (expected != PRESS_NONE && whole != expected)
        fail_msg("%s is key %#x", name, (unsigned)whole);
    for (size_t cut = 1; cut < strlen(bytes); cut++)
        assert_int_equal(send_cut(input, bytes, cut, false), whole);
    /* After a pause, a tail of one byte is what a typist would send. */
    if (strlen(bytes) > 2)
        assert_int_equal(send_cut(input, bytes, 1, true), whole);
}

TEST(every_key_of_the_common_terminals_is_one_event) {
    static const struct {
        const char *name;
        Key key;
    } MEANINGS[] = {{"kcuu1", PRESS_UP},    {"kcud1", PRESS_DOWN},    {"kcuf1", PRESS_RIGHT},
                    {"kcub1", PRESS_LEFT},  {"khome", PRESS_HOME},    {"kend", PRESS_END},
                    {"kpp", PRESS_PAGE_UP}, {"knp", PRESS_PAGE_DOWN}, {"kdch1", PRESS_DELETE},
                    {"kf1", PRESS_HELP},    {"kcbt", PRESS_BACK_TAB}};
    static const char *const MODIFIED[] = {"kUP",  "kDN",  "kLFT", "kRIT", "kHOM",
                                           "kEND", "kPRV", "kNXT", "kDC",  "kIC"};
    for (size_t t = 0; t < COUNT_OF(TERMINALS); t++) {
        Input input = {0};
        int error = 0;
        if (setupterm(TERMINALS[t], 1, &error) != OK)
            fail_msg("terminfo has no %s", TERMINALS[t]);
        terminal_known_keys(&input.known);
        for (size_t i = 0; i < COUNT_OF(MEANINGS); i++)
            check_key(&input, MEANINGS[i].name, MEANINGS[i].key);
        for (size_t i = 0; strnames[i] != NULL; i++)
            if (strnames[i][0] == 'k')
                check_key(&input, strnames[i], PRESS_NONE);
        for (size_t i = 0; i < 6 * COUNT_OF(MODIFIED); i++)
            check_key(&input, label("%s%zu", MODIFIED[i / 6], 3 + i % 6).text, PRESS_NONE);
        del_curterm(set_curterm(NULL));
        input_free(&input);
    }
}

TEST(keys_are_known_even_if_term_names_another_terminal) {
    const struct {
        const char *bytes;
        Key key;
    } cases[] = {{"\033[7$", PRESS_HOME},
                 {"\033[8^", PRESS_END},
                 {"\033Op", '0'},
                 {"\033Oy", '9'},
                 {"\033On", '.'},
                 {"\033Om", '-'},
                 {"\033Od", PRESS_LEFT},
                 {"\033[24~", PRESS_OTHER},
                 {"\033[1;2P", PRESS_OTHER},
                 {"\033[<64;3;4M", PRESS_WHEEL_UP}};
    Input input = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (size_t cut = 1; cut < strlen(cases[i].bytes); cut++)
            assert_int_equal(send_cut(&input, cases[i].bytes, cut, true), cases[i].key);
    assert_int_equal(send_cut(&input, "\033\t", 1, false), PRESS_BACK_TAB);
    assert_int_equal(send_cut(&input, "\033\033[D", 1, false), PRESS_LEFT);
    input_free(&input);
}

TEST(what_is_typed_after_escape_is_not_a_tail) {
    const char *typed[] = {"[", "q", "\t", "[1 2 3]", "[1e-3 1]", "[2]", "O"};
    for (size_t i = 0; i < COUNT_OF(typed); i++) {
        Input input = {0};
        Event event;
        input_add(&input, "\033", 1);
        assert_true(input_next(&input, true, &event) && event.key == PRESS_ESCAPE);
        input_add(&input, typed[i], strlen(typed[i]));
        for (const char *byte = typed[i]; *byte != '\0'; byte++)
            assert_true(input_next(&input, true, &event) && event.key == (Key)*byte);
        input_free(&input);
    }
}

TEST(a_paste_that_stalls_stays_a_paste) {
    const char *pieces[][2] = {{"\033[200~1 2", "1 2"}, {" 3 q\033[2", " 3 q"}, {"01~", ""}};
    Input input = {0};
    Event event;
    for (size_t i = 0; i < COUNT_OF(pieces); i++) {
        input_add(&input, pieces[i][0], strlen(pieces[i][0]));
        assert_true(input_next(&input, true, &event) && event.key == PRESS_PASTE);
        assert_string_equal(event.paste, pieces[i][1]);
        free(event.paste);
    }
    input_add(&input, "ab", 2);
    assert_true(input_next(&input, false, &event) && event.key == 'a');
    input_free(&input);
}

RUN_TESTS(cmocka_unit_test(sequences_split_anywhere_still_make_one_event),
          cmocka_unit_test(a_lone_escape_is_a_key_and_swallows_nothing),
          cmocka_unit_test(every_key_of_the_common_terminals_is_one_event),
          cmocka_unit_test(keys_are_known_even_if_term_names_another_terminal),
          cmocka_unit_test(what_is_typed_after_escape_is_not_a_tail),
          cmocka_unit_test(a_paste_that_stalls_stays_a_paste))
