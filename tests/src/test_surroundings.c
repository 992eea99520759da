/* A known list among random titles, names, notes, side columns, brackets and line breaks is read as
 * that list or refused. */
#include "tests/support/check.h"

#include <gsl/gsl_rng.h>

enum { TRIALS = 40000, MOST_VALUES = 9 };

#define PICK(chance, ...)                                                                          \
    ((const char *[]){                                                                             \
        __VA_ARGS__})[gsl_rng_uniform_int(chance, COUNT_OF(((const char *[]){__VA_ARGS__})))]

static void add_column(gsl_rng *chance, const double *values, size_t count, Text *text) {
    const char *gap = PICK(chance, ",", ", ", "\t", ";", " ");
    const size_t index = gsl_rng_uniform_int(chance, 4);
    const bool has_side = *gap != ' ' && index > 0 && gsl_rng_uniform_int(chance, 4) == 0;
    const bool has_notes = *gap != ' ' && gsl_rng_uniform_int(chance, 3) == 0;
    if (!has_side && gsl_rng_uniform_int(chance, 2) == 0)
        text_printf(text, "%s%s%s%s\n", PICK(chance, "", "", "# "),
                    index == 0   ? ""
                    : index == 3 ? "time"
                                 : "n",
                    index > 0 ? gap : "", PICK(chance, "h", "value", "CH1", "tap 1"));
    else if (index == 0)
        text_add(text, PICK(chance, "", "", "h ", "taps: ", "h = "));
    for (size_t i = 0; i < count; i++) {
        if (has_side)
            text_printf(text, "%s%s%s%s", i < 2 ? PICK(chance, "Record Length", "Gain") : "", gap,
                        i < 2 ? "500" : "", gap);
        if (index > 0)
            text_printf(text, "%g%s", index == 3 ? 1e-9 * (double)i : (double)(i + index - 1), gap);
        text_printf(text, "%g", values[i]);
        if (has_notes)
            text_printf(text, "%s%s", gap,
                        PICK(chance, "", "", "peak", "echo 2", "\"at 3 m,\nor 4\""));
        text_add(text, PICK(chance, "\n", "\n", "\n", "\n", "\n", " # 7\n"));
    }
}

static void add_row(gsl_rng *chance, const double *values, size_t count, Text *text) {
    const char *brackets = PICK(chance, "  ", "[]", "[]", "{}", "()");
    const char *gap = PICK(chance, ", ", " ", "; ", "\t");
    text_printf(text, "%s%c%s",
                PICK(chance, "", "h = ", "h2 = ", "taps: ", "float h[9] = ", "channel "),
                brackets[0], PICK(chance, "", "", "\n"));
    for (size_t i = 0; i < count; i++)
        text_printf(text, "%g%s%s", values[i], i + 1 < count ? gap : "",
                    PICK(chance, "", "", "", "", "", "\n", " // 5\n"));
    text_printf(text, "%c%s\n", brackets[1], PICK(chance, "", ";", " % 3 m"));
}

TEST(a_known_list_is_read_or_refused) {
    gsl_rng *chance = gsl_rng_alloc(gsl_rng_mt19937);
    size_t read = 0;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        double values[MOST_VALUES];
        const size_t count = 3 + gsl_rng_uniform_int(chance, MOST_VALUES - 2);
        for (size_t i = 0; i < count; i++)
            values[i] = (double)(10 * (long)gsl_rng_uniform_int(chance, 2000) - 9997) / 10000.0;
        Text text = {0};
        for (size_t i = gsl_rng_uniform_int(chance, 3); i > 0; i--)
            text_add(&text, PICK(chance, "Channel 2, run 14\n", "# 3 taps at 10 GBd\n",
                                 "Measured 2024-05-06\n", "\n", "fs = 1e9\n", "Length: 64\n",
                                 "% [1 2 3]\n", "Cable (5 m)\n"));
        (gsl_rng_uniform_int(chance, 2) == 0 ? add_row : add_column)(chance, values, count, &text);
        text_add(&text, PICK(chance, "", "", "", "\nEnd of run 3\n", "# 1 2\n", "Total 9\n",
                             "snr = 12\n"));

        Problem problem;
        const NumberList *list =
            list_read(text_string(&text), (ListOptions){.noun = "tap"}, FILES_NONE, &problem);
        if (list != NULL && !list_equal(list, &(NumberList){.count = count, .real = values}))
            fail_msg("%zu values%s, for %zu in:\n%s", list->count, list->origin.text, count,
                     text_string(&text));
        read += list != NULL;
        shared_release(list);
        text_free(&text);
    }
    gsl_rng_free(chance);
    print_message("%zu of %d read\n", read, TRIALS);
    assert_true(read > TRIALS * 3 / 4);
}

RUN_TESTS(cmocka_unit_test(a_known_list_is_read_or_refused))
