/* However a header, a comment or a unit is spelt, the numbers get the meaning that it gives them.
 */
#include "models/channel/samples.h"
#include "models/dsp/units.h"
#include "src/import/formats.h"
#include "src/import/words.h"
#include "tests/support/check.h"

#include <ctype.h>
#include <gsl/gsl_rng.h>

enum { TRIALS = 4000, MOST_VALUES = 12 };

#define PICK(chance, ...)                                                                          \
    ((const char *[]){                                                                             \
        __VA_ARGS__})[gsl_rng_uniform_int(chance, COUNT_OF(((const char *[]){__VA_ARGS__})))]

TEST(names_are_split_into_words) {
    static const struct {
        const char *name;
        uint32_t kinds;
        double seconds;
    } CASES[] = {{"powerdB", MEANS_POWER | MEANS_DECIBELS, 0.0},
                 {"AvgPathGains", MEANS_VALUES, 0.0},
                 {"t_ns", MEANS_TIME, 1e-9},
                 {"TimeUI", MEANS_TIME | MEANS_SYMBOLS, 0.0},
                 {"time (1e-12 s)", MEANS_TIME, 1e-12},
                 {"time (fs)", MEANS_TIME, 1e-15},
                 {"Fs", MEANS_SAMPLE_RATE, 0.0},
                 {"Ph.", MEANS_PHASE, 0.0},
                 {"Del. [\xc2\xb5s]", MEANS_DELAY, 1e-6},
                 {"samples_per_symbol", MEANS_OVERSAMPLING, 0.0},
                 {"time step (ps)", MEANS_TIME | MEANS_SAMPLE_INTERVAL, 1e-12},
                 {"gain after a 20 dB pad", MEANS_VALUES, 0.0},
                 {"pre-emphasis", 0, 0.0},
                 {"S21", 0, 0.0},
                 {"h(t)", MEANS_VALUES, 0.0}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const Meaning meaning = name_meaning(CASES[i].name);
        if (meaning.kinds != CASES[i].kinds || meaning.seconds != CASES[i].seconds)
            fail_msg("%s: kinds %x, %g s", CASES[i].name, meaning.kinds, meaning.seconds);
    }
}

/* A quantity and its unit, joined in one of the ways that people join them. */
static Label spell(gsl_rng *chance, const char *quantity, const char *unit) {
    const char *joint = PICK(chance, " ()", "()", " []", "_", "/", " ", "", " in ");
    const size_t bracket = strcspn(joint, ")]");
    Label name = label("%s%.*s%s%s", quantity, (int)bracket, joint, unit, joint + bracket);
    const size_t letter_case = gsl_rng_uniform_int(chance, 4);
    for (char *letter = name.text; *letter != '\0'; letter++)
        *letter = (char)(letter_case == 0   ? toupper((unsigned char)*letter)
                         : letter_case == 1 ? tolower((unsigned char)*letter)
                                            : *letter);
    return *unit != '\0' ? name : label("%s", quantity);
}

typedef struct {
    Label name;
    double values[MOST_VALUES];
    const char *cell_unit;
} FileColumn;

static void write_rows(gsl_rng *chance, const FileColumn *columns, size_t width, size_t count,
                       Text *text) {
    const char *gap = PICK(chance, ",", ", ", ";", "\t");
    const char *space = PICK(chance, "", " ");
    text_add(text, PICK(chance, "", "", "# ", "% "));
    for (size_t c = 0; c < width; c++)
        text_printf(text, "%s%s", columns[c].name.text, c + 1 < width ? gap : "\n");
    for (size_t i = 0; i < count; i++)
        for (size_t c = 0; c < width; c++)
            text_printf(text, "%.12f%s%s%s", columns[c].values[i],
                        *columns[c].cell_unit != '\0' ? space : "", columns[c].cell_unit,
                        c + 1 < width ? gap : "\n");
}

static void write_json(bool as_records, const FileColumn *columns, size_t width, size_t count,
                       Text *text) {
    text_add(text, as_records ? "[" : "{");
    for (size_t i = 0; as_records && i < count; i++)
        for (size_t c = 0; c < width; c++)
            text_printf(text, "%s\"%s\": %.12f%s", c == 0 ? "{" : "", columns[c].name.text,
                        columns[c].values[i],
                        c + 1 < width   ? ", "
                        : i + 1 < count ? "},\n"
                                        : "}]");
    for (size_t c = 0; !as_records && c < width; c++) {
        text_printf(text, "\"%s\": [", columns[c].name.text);
        for (size_t i = 0; i < count; i++)
            text_printf(text, "%.12f%s", columns[c].values[i],
                        i + 1 < count   ? ", "
                        : c + 1 < width ? "],\n"
                                        : "]}");
    }
}

static FileColumn make_column(gsl_rng *chance, const char *quantity, const char *unit,
                              bool in_cells) {
    return (FileColumn){spell(chance, quantity, in_cells ? "" : unit), {0.0}, in_cells ? unit : ""};
}

static void try_spelling(gsl_rng *chance) {
    const size_t count = 4 + gsl_rng_uniform_int(chance, MOST_VALUES - 3);
    const size_t layout = gsl_rng_uniform_int(chance, 5); /* JSON twice, units in cells, headers */
    const size_t scale = gsl_rng_uniform_int(chance, 3);  /* amplitude, power, dB */
    const bool has_phase = gsl_rng_uniform_int(chance, 2) == 0;
    const bool in_degrees = gsl_rng_uniform_int(chance, 2) == 0;
    const bool in_ps = gsl_rng_uniform_int(chance, 2) == 0;
    FileColumn time =
        make_column(chance, PICK(chance, "Time", "time", "t"), in_ps ? "ps" : "ns", layout == 2);
    FileColumn size = make_column(chance,
                                  scale == 0   ? PICK(chance, "Mag.", "Magnitude", "Ampl.", "abs")
                                  : scale == 1 ? PICK(chance, "Power", "Pwr.", "RelPower")
                                               : PICK(chance, "Power", "Pwr.", "Gain", "Mag."),
                                  scale == 2 ? "dB" : "", layout == 2);
    FileColumn phase = make_column(chance, PICK(chance, "Phase", "Ph.", "Angle", "arg"),
                                   in_degrees ? "deg" : "rad", layout == 2);
    double real[MOST_VALUES];
    double imaginary[MOST_VALUES];
    for (size_t i = 0; i < count; i++) {
        const double magnitude = 0.05 + gsl_rng_uniform(chance);
        const double angle = has_phase ? 6.0 * gsl_rng_uniform(chance) - 3.0 : 0.0;
        real[i] = magnitude * cos(angle);
        imaginary[i] = magnitude * sin(angle);
        time.values[i] = (double)i * (in_ps ? 125.0 : 0.125);
        size.values[i] = scale == 0   ? magnitude
                         : scale == 1 ? magnitude * magnitude
                                      : 2.0 * to_db(magnitude);
        phase.values[i] = in_degrees ? angle * 180.0 / M_PI : angle;
    }
    const size_t width = has_phase ? 3 : 2;
    const size_t turn = gsl_rng_uniform_int(chance, width);
    FileColumn columns[3];
    columns[turn] = time;
    columns[(turn + 1) % width] = size;
    if (has_phase)
        columns[(turn + 2) % width] = phase;
    Text text = {0};
    if (layout < 2)
        write_json(layout == 0, columns, width, count, &text);
    else
        write_rows(chance, columns, width, count, &text);

    Problem problem = {.text = ""};
    const NumberList *list =
        list_parse(text_string(&text), &(ListOptions){.noun = "tap"}, &problem);
    bool is_right = list != NULL && list->count == count && list->form == FORM_TIMED &&
                    (list->imaginary != NULL) == has_phase && list->warning.text[0] == '\0';
    for (size_t i = 0; is_right && i < count; i++)
        is_right = fabs(list->real[i] - real[i]) < 1e-9 &&
                   (!has_phase || fabs(list->imaginary[i] - imaginary[i]) < 1e-9) &&
                   fabs(list->axis[i] - (double)i * 125e-12) < 1e-20;
    if (!is_right)
        fail_msg("%s%s in:\n%s", list != NULL ? list->origin.text : problem.text,
                 list != NULL ? list->warning.text : "", text_string(&text));
    shared_release(list);
    text_free(&text);
}

TEST(any_spelling_gives_the_same_response) {
    gsl_rng *chance = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t trial = 0; trial < TRIALS; trial++)
        try_spelling(chance);
    gsl_rng_free(chance);
}

/* A precursor, a peak and a ringing tail, of either sign and at any scale. */
TEST(a_decaying_pulse_is_plausible_and_its_running_sum_is_a_step) {
    enum { LONGEST = 80 };
    gsl_rng *chance = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t trial = 0; trial < TRIALS; trial++) {
        const size_t count = 20 + gsl_rng_uniform_int(chance, LONGEST - 19);
        const double gain =
            (trial % 2 ? -1.0 : 1.0) * pow(10.0, 4.0 * gsl_rng_uniform(chance) - 4.0);
        const double decay = 0.6 * gsl_rng_uniform(chance);
        double pulse[LONGEST], step[LONGEST], raised[LONGEST];
        for (size_t i = 0; i < count; i++) {
            const double echo = i > 5 ? 1.3 * gsl_rng_uniform(chance) - 0.3 : 1.0;
            pulse[i] = gain * (i < 4 ? 0.0 : i == 4 ? 0.2 : echo * pow(decay, (double)i - 5.0));
            step[i] = pulse[i] + (i > 0 ? step[i - 1] : 0.0);
            raised[i] = pulse[i] + 0.3 * gain;
        }
        assert_int_equal(samples_shape(&(Samples){count, pulse, NULL, NULL}), SHAPE_PLAUSIBLE);
        assert_true(resting_level(pulse, count) == 0.0 && !looks_like_step(pulse, count));
        assert_true(looks_like_step(step, count) && !looks_like_step(raised, count));
        assert_true(fabs(resting_level(raised, count) / gain - 0.3) < 2e-3);
    }
    gsl_rng_free(chance);
}

RUN_TESTS(cmocka_unit_test(names_are_split_into_words),
          cmocka_unit_test(any_spelling_gives_the_same_response),
          cmocka_unit_test(a_decaying_pulse_is_plausible_and_its_running_sum_is_a_step))
