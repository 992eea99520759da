#include "models/dsp/random.h"
#include "src/import/formats.h"
#include "src/util/decode.h"
#include "src/util/number.h"
#include "tests/support/check.h"

static const ListOptions TAPS = {.noun = "tap"};

static void assert_reads(const char *text, const char *expected, const char *origin) {
    Problem problem;
    const NumberList *list = list_parse(text, &TAPS, &problem);
    Text values = {0};
    for (size_t i = 0; list != NULL && i < list->count; i++)
        text_join(&values, " ", list_value_exact(list, i).text);
    if (list == NULL || strcmp(text_string(&values), expected) != 0 ||
        !strstr(list->origin.text, origin))
        fail_msg("\"%s\" gave \"%s\"%s", text, text_string(&values),
                 list == NULL ? problem.text : list->origin.text);
    text_free(&values);
    shared_release(list);
}

TEST(lists_as_programs_and_people_write_them) {
    const char *forms[] = {"0.75 -0.5 0.25",
                           "0.75,-0.5,0.25,",
                           "0.75; -0.5; 0.25;",
                           "+.75\t-.5\t2.5E-1",
                           "0.75\r-0.5\r0.25\r",
                           "7.5D-01\r\n-5.0D-01\r\n2.5D-01\r\n",
                           "0.75,\n-0.5,\n0.25",
                           "0.75 -0.5\n0.25",
                           "\"0.75 -0.5 0.25\"",
                           "\"0.75\",\"-0.5\",\"0.25\"",
                           "'0.75\n'-0.5\n'0.25",
                           "0.75,\t-0.5,\t0.25",
                           "\t0.75\n\t-0.5\n\t0.25",
                           "h = [0.75 -0.5 ...\n 0.25];  % 3 taps",
                           "h = [0.75; -0.5; 0.25]'",
                           "h = 0.75, -0.5, 0.25",
                           "h=0.75 -0.5 0.25",
                           "h =\n\n    0.7500   -0.5000    0.2500\n\n",
                           "ans =\n\n  Columns 1 through 2\n\n 0.75 -0.5\n\n  Column 3\n\n 0.25\n",
                           "h =\n\n   1.0e-01 *\n\n 7.5 -5 2.5\n",
                           "array([ 0.75, -0.5 ,\n        0.25], dtype=float32)",
                           "np.array([[0.75], [-0.5], [0.25]])",
                           "[[ 0.75 -0.5\n   0.25]]",
                           "(0.75, -0.5, 0.25)",
                           "c(0.75, -0.5, 0.25)",
                           "[np.float64(0.75), np.float64(-0.5), np.float64(0.25)]",
                           "[1]  0.75 -0.50\n[3]  0.25",
                           "static const float h[3] = { /* taps */ 0.75f, -0.5f, 0.25f }; // done",
                           "{\"snr\": [1, 2], \"taps\": [0.75, -0.5, 0.25]}",
                           "{0.75,\u00a0\u22120.5,\u20090.25}",
                           "\u201c0.75\u201d \u201c\u20130.5\u201d \uff10.\uff12\uff15",
                           "# 3 taps, 2026\n0.75 # first\n-0.5\n0.25\n",
                           "! exported\nNumerator:\n0.75\n-0.5\n0.25\nEND",
                           "10 GHz backplane, run 2\n0.75\n-0.5\n0.25",
                           "2026-01-05\nvalue\n0.75\n-0.5\n0.25",
                           "fs,48000\nntaps,3\ntaps,0.75,-0.5,0.25",
                           "Taps: 0.75 -0.5 0.25",
                           "tap0,0.75\ntap1,-0.5\ntap2,0.25",
                           "h(0) = 0.75\nh(1) = -0.5\nh(2) = 0.25",
                           "name,value\npre,0.75\nmain,-0.5\npost,0.25",
                           "0,75 -0,5 0,25",
                           "0,75;-0,5;0,25",
                           "0,75\n-0,5\n0,25",
                           "\"0,75\",\"-0,5\",\"0,25\"",
                           "[0,75; -0,5; 0,25]",
                           "0.75 V\n-0.5 V\n0.25 V",
                           "```csv\n0.75\n-0.5\n0.25\n```\n",
                           "a,b,c\n0.75,-0.5,0.25",
                           "0.75,-0.5,0.25,,,\n,,,,,\n"};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        assert_reads(forms[i], "0.75 -0.5 0.25", "");
    assert_reads("[ 1.  +0.5j -0.25-1.j   0.  -2.j ]", "1+0.5j -0.25-1j 0-2j", "");
    assert_reads("[0.5 -0.25j]", "0.5+0j 0-0.25j", "");
    assert_reads("1,1", "1 1", "");
    assert_reads("1,2,1", "1 2 1", "");
    assert_reads("[1 2 3\n 4 5 6]", "1 2 3 4 5 6", "2 lines");
    assert_reads("(1+2j), 3-0.5i, 0.5 + 2i, -1j", "1+2j 3-0.5j 0.5+2j 0-1j", "");
}

TEST(tables_lose_their_index_and_say_so) {
    const char *forms[] = {",0\n0,0.75\n1,-0.5\n2,0.25",
                           "n,h\n1,0.75\n2,-0.5\n3,0.25\n,\n",
                           "\t0\n0\t0.75\n1\t-0.5\n2\t0.25",
                           "Kanal;\r\n\r\nIndex;Wert\r\n0;0,75\r\n1;-0,5\r\n2;0,25\r\n;\r\n",
                           "sep=;\n0;0.75\n1;-0.5\n2;0.25",
                           "n,h\n-,V\n0,0.75\n1,-0.5\n2,0.25",
                           "time (s)\th(t)\n0\t0.75\n1E-10\t-0.5\n2E-10\t0.25",
                           "-1 0.75\n0 -0.5\n1 0.25",
                           "0\t0,75\n1\t-0,5\n2\t0,25",
                           "0    0.75\n1   -0.50\n2    0.25\ndtype: float64",
                           "[[0, 0.75],\n [1, -0.5],\n [2, 0.25]]",
                           "[0 0.75\n 1 -0.5\n 2 0.25]",
                           "0,0.75,pre\n1,-0.5,main cursor\n2,0.25,",
                           ",0.75\n,-0.5\n,0.25",
                           "0,0.75\n1,-0.5\n2,0.25\nTotal,0.5"};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        assert_reads(forms[i], "0.75 -0.5 0.25", "from column 2");
    assert_reads(",t,h\n0,0.0,1\n1,0.5,2\n2,1.0,3", "1 2 3", "from column 3");
    assert_reads("0.75,0\n-0.5,1\n0.25,2", "0.75 -0.5 0.25", "from column 1");
    assert_reads("n,0,1,2,3\nh,4,-1,2,2", "4 -1 2 2", "from row 2");
    assert_reads("0 1 2 3\n4 -1 2 2", "4 -1 2 2", "from row 2");
    assert_reads("n,h\n0,1\n1,2\n2,1", "1 2 1", "from column 2");
    assert_reads("n,imag,real\n0,1,2\n1,0,5\n2,-1,3", "2+1j 5+0j 3-1j",
                 "3 (real) and 2 (imaginary)");
    assert_reads("1\n\n2\n3", "1 2 3", "passing over line 2");
}

TEST(a_time_column_may_be_rounded_into_repeats) {
    Text text = {0};
    for (int i = 0; i < 5000; i++)
        text_printf(&text, "%.2E,%d\n", i * 3.125e-12, i % 7 - 3);
    Problem problem;
    const NumberList *list = list_parse(text.data, &TAPS, &problem);
    assert_non_null(list);
    assert_true(list->count == 5000 && list->real[4999] == 4999 % 7 - 3);
    shared_release(list);
    text_free(&text);
}

TEST(doubt_is_an_error_that_names_the_line_and_the_cause) {
    const char *cases[][2] = {
        {"1,,2", "line 1: tap 2 is empty"},
        {",1,2", "tap 1 is empty"},
        {"1\n\"\"\n2", "line 2: tap 2 is empty"},
        {"0,0.5\n1,\n2,0.3", "line 2: tap 2 is empty"},
        {"0,0.5\n1,0.2\n2,", "line 3: tap 3 is empty"},
        {"1\n-0.2S\n3", "line 2: '-0.2S' is not a number"},
        {"O.5\n1\n2", "line 1: 'O.5'"},
        {"1\n2\nl.5", "line 3: 'l.5'"},
        {"1\nabc\n3", "line 2: 'abc'"},
        {"1\n2\nabc", "line 3: 'abc'"},
        {"1 x", "'x' is not"},
        {"x 1 2", "'x' is not"},
        {"NaN\n1", "line 1: 'NaN'"},
        {"1\n#N/A\n2", "line 2: '#N/A'"},
        {"1\n#DIV/0!", "line 2"},
        {"1 inf", "'inf'"},
        {"1 1e999", "beyond the range"},
        {"1 1e-999", "beyond the range"},
        {"1 0x10", "'0x10'"},
        {"50%,25%", "'50%'"},
        {"1.2.3 4", "'1.2.3'"},
        {"1-2 3", "'1-2'"},
        {"1 - 2", "'-'"},
        {"- 1\n- 2", "line 1"},
        {"0.5\n(0.25)\n1", "line 2: '(0.25)'"},
        {"about 0.5\n1\n2", "line 1: 'about 0.5'"},
        {"n,h\n0,\n1,\n2,", "only the column 'n'"},
        {"[1 2 3", "never closed"},
        {"[1 2] + 3", "outside the brackets"},
        {"[1 2]\n3", "line 2"},
        {"b = [1 2]\na = [1 3]", "line 2: a second list"},
        {"[1, 2, ..., 9]", "missing"},
        {"1\n2\n...\n9", "line 3: '...'"},
        {"[1 7; 3 2; 2 5]", "several columns"},
        {"0.5,0.1\n0.2,0.7\n0.4,0.3", "@FILE:2"},
        {"0,5\n1,25\n2,5", "line 1: '0,5': a decimal comma, or two columns?"},
        {"0,5, 1,25, 2,5", "a decimal comma, or two values?"},
        {"1.234,5;2", "points too"},
        {"0.5\n0,25\n0.1", "line 2"},
        {"0 0.5\n1 0.2\n3 0.4\n4 0.1", "line 3: the index or time goes from 1 to 3"},
        {"0 0.5\n1 0.2\n1 0.4\n2 0.1\n3 0.3", "line 3"},
        {"0,0.5\n1,abc\n2,0.3", "line 2: 'abc'"},
        {"0,abc\n1,0.5\n2,0.3", "line 1: 'abc'"},
        {"0.5\n0. 25\n0.1\n0.3", "line 2"},
        {"Freq (Hz),S21\n1e9,0.5\n2e9,0.2\n3e9,0.1", "frequency response"},
        {"500 mV\n0.2 dB\n0.3 V", "different units"},
        {"", "no numbers"},
        {"# nothing\n", "no numbers"},
        {"just words", "is not a number"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Problem problem = {.text = "accepted"};
        const NumberList *list = list_parse(cases[i][0], &TAPS, &problem);
        if (list != NULL || strstr(problem.text, cases[i][1]) == NULL)
            fail_msg("\"%s\": %s", cases[i][0], problem.text);
    }
}

static const char *pick(Random *random, const char *const *choices, size_t count) {
    return choices[random_next(random) % count];
}

#define PICK(random, ...)                                                                          \
    pick(random, (const char *[]){__VA_ARGS__},                                                    \
         sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))

static void add_respelt(Text *text, double value, bool comma, const char *minus, const char *quote,
                        Random *random) {
    Label digits =
        random_next(random) % 2 ? label("%.17e", fabs(value)) : label("%.20f", fabs(value));
    if (comma)
        *strchr(digits.text, '.') = ',';
    text_printf(text, "%s%s%s%s", quote, value < 0 ? minus : PICK(random, "", "", "+"), digits.text,
                quote);
}

static void try_respelling(uint64_t seed) {
    Random random = random_start(seed, 7);
    const size_t count = 3 + random_next(&random) % 9;
    const uint64_t layout = random_next(&random) % 4; /* row, list, column, table */
    const bool comma = layout != 1 && random_next(&random) % 3 == 0;
    const char *line_end = PICK(&random, "\n", "\r\n", "\r");
    const char *minus = PICK(&random, "-", "\u2212", "\u2013");
    const char *quote = layout == 1 ? "" : PICK(&random, "", "", "\"");
    const char *between =
        comma ? PICK(&random, ";", "; ", "\t") : PICK(&random, ",", ", ", " ", "\t", ";", "\u00a0");
    Text text = {0};
    Text expected = {0};
    text_printf(&text, "%s%s%s", PICK(&random, "", "# taps", "% 5 of them", "Channel A"), line_end,
                layout == 1 ? PICK(&random, "[", "h = [", "np.array([") : "");
    const bool is_call = strstr(text_string(&text), "(") != NULL;
    for (size_t i = 0; i < count; i++) {
        const double value = (i % 2 ? -1 : 1) * (0.01 + random_uniform(&random));
        text_join(&expected, " ", number_exact(value).text);
        if (layout == 3)
            text_printf(&text, "%zu%s", i, between);
        add_respelt(&text, value, comma, minus, quote, &random);
        text_add(&text, layout >= 2 ? line_end : i + 1 < count ? between : "");
        text_add(&text, layout == 1 && i % 4 == 3 ? line_end : "");
    }
    text_add(&text, layout != 1 ? "" : is_call ? "])" : "];");

    assert_reads(text.data, expected.data, "");
    text_free(&text);
    text_free(&expected);
}

TEST(any_respelling_gives_the_same_taps) {
    for (uint64_t seed = 0; seed < 3000; seed++)
        try_respelling(seed);
}

static void assert_decodes(const char *bytes, size_t length, const char *expected) {
    Text text = {0};
    Problem problem;
    const bool good = decode_text(bytes, length, &text, &problem);
    assert_contains(good ? text_string(&text) : problem.text, expected);
    text_free(&text);
}

TEST(encodings_are_recognised_and_binary_files_refused) {
    assert_decodes("\xef\xbb\xbf"
                   "1\r\n2",
                   7, "1\n2");
    assert_decodes("\xff\xfe\x12\x22"
                   "1\0\r\0\n\0",
                   10, "\u22121\n");
    assert_decodes("\xfe\xff\0"
                   "1\0\n",
                   6, "1\n");
    assert_decodes("1\0 \0"
                   "2\0",
                   6, "1 2");
    assert_decodes("\xff\xfe\0\0"
                   "7\0\0\0",
                   8, "7");
    assert_decodes("S\xfc"
                   "d \x96"
                   "1\x81\x1a",
                   8, "S\u00fcd \u20131?");
    assert_decodes("\x7f"
                   "ELF\2\1\1\0\0",
                   9, "binary");
    assert_decodes("PK\3\4....", 8, "save the sheet as CSV");
    assert_decodes("\x93NUMPY\1\0", 8, "NumPy");
}

RUN_TESTS(cmocka_unit_test(lists_as_programs_and_people_write_them),
          cmocka_unit_test(tables_lose_their_index_and_say_so),
          cmocka_unit_test(a_time_column_may_be_rounded_into_repeats),
          cmocka_unit_test(doubt_is_an_error_that_names_the_line_and_the_cause),
          cmocka_unit_test(any_respelling_gives_the_same_taps),
          cmocka_unit_test(encodings_are_recognised_and_binary_files_refused))
