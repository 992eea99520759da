/* Shortening a message keeps both of its ends, and whole characters. */
#include "src/util/problem.h"
#include "src/util/text.h"
#include "tests/support/check.h"

static char *repeated(const char *part, size_t count) {
    Text text = {0};
    for (size_t i = 0; i < count; i++)
        text_add(&text, part);
    return text_take(&text);
}

TEST(a_label_keeps_its_sentence_around_a_name_of_any_length) {
    static const char *const PARTS[] = {"x", "a b ", "\u00e9", "\u4e2d\u6587 "};
    for (size_t i = 0; i < COUNT_OF(PARTS); i++)
        for (size_t count = 0; count < 1500; count += 7) {
            char *name = repeated(PARTS[i], count);
            const Label message = label("cannot read %s; try another file", name);
            Label sanitised = message;
            utf8_sanitise(sanitised.text);
            assert_true(starts_with(message.text, "cannot read "));
            assert_true(ends_with(message.text, "; try another file"));
            assert_string_equal(sanitised.text, message.text);
            assert_true(strstr(message.text, name) != NULL || strlen(name) > 900);
            free(name);
        }
}

TEST(long_words_are_shortened_before_the_sentence_between_them) {
    char *path = repeated("folder/", 400);
    assert_contains(label("%s cannot be copied to %s", path, path).text, "/ cannot be copied to f");
    free(path);
}

TEST(a_shortened_string_never_exceeds_its_limit) {
    for (size_t limit = 0; limit < 30; limit++)
        assert_true(strlen(shortened("d\u00e9j\u00e0 vu, twice over", limit).text) <= limit);
    assert_string_equal(shortened("0123456789", 7).text, "01...89");
}

TEST(a_problem_with_no_reason_still_says_something) {
    Problem problem = {.text = ""};
    assert_contains(problem_text(&problem), "no reason");
    locate(&problem, "line 3");
    assert_contains(problem_text(&problem), "line 3: this failed");
}

RUN_TESTS(cmocka_unit_test(a_label_keeps_its_sentence_around_a_name_of_any_length),
          cmocka_unit_test(long_words_are_shortened_before_the_sentence_between_them),
          cmocka_unit_test(a_shortened_string_never_exceeds_its_limit),
          cmocka_unit_test(a_problem_with_no_reason_still_says_something))
