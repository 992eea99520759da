/* Reads taps from the variables of a MATLAB or NumPy file, with the meaning that their name and the
 * variables beside them give. */
#include "src/import/arrays.h"
#include "src/import/formats.h"
#include "src/import/grid.h"
#include "src/util/memory.h"

#include <math.h>
#include <string.h>

enum { LONGEST_TABLE = 150000, FEWEST_FREQUENCIES = 8, MOST_STRINGS = 64 };

static const uint32_t NAMES_VALUES = MEANS_VALUES | MEANS_PULSE | MEANS_IMPULSE | MEANS_STEP |
                                     MEANS_POWER | MEANS_MAGNITUDE | MEANS_REAL;

/* The chosen vector. */
typedef struct {
    const Arrays *arrays;
    const Array *array;
    Slice slice;
    Text comments; /* the strings and flags beside it, as the lines of comments */
    Notes notes;   /* what those say */
} Choice;

/* The name without the conditions in it, as the 20dB of h_20dB or h_snr20dB. S21dB keeps its unit.
 */
static Label bare_name(const Array *array) {
    Label name = label("%s", array_field(array));
    for (char *word = name.text; *word != '\0';) {
        char *number = word + letters_at(word);
        char *unit = number + strspn(number, "0123456789");
        const size_t length = (size_t)(number - word);
        unit += unit > number && is_word_in(word, length, "snr") && *unit == '_';
        char *end = unit + letters_at(unit);
        if (unit > number && (length == 0 || is_word_in(word, length, "snr loss")))
            memset(word, ' ', (size_t)(end - word));
        word = end + (end == word);
    }
    return name;
}

/* Variables have shorter names than columns do, as in f for frequency. */
static Meaning meaning_of(const Array *array) {
    const char *name = array_field(array);
    Meaning meaning = name_meaning(bare_name(array).text);
    if (is_among(name, "f ff fvec f_vec faxis f_axis") ||
        (meaning.hertz > 0.0 && !(meaning.kinds & MEANS_SPACING) && array_size(array) > 1))
        meaning.kinds |= MEANS_FREQUENCY;
    if (is_among(name, "tt tvec taxis"))
        meaning.kinds |= MEANS_TIME;
    return meaning;
}

/* A name such as h_time is of the values, though it has a word for an axis. */
static uint32_t role_of(const Array *array) {
    const uint32_t kinds = meaning_of(array).kinds;
    return kinds & NAMES_VALUES ? kinds & ~(uint32_t)MEANS_AXIS : kinds;
}

static bool is_numeric_vector(const Array *array) {
    return array_size(array) > 1 && !array->is_logical;
}

/* Neither an axis nor the second half of complex values. */
static bool may_be_taps(const Array *array) {
    return is_numeric_vector(array) &&
           (strpbrk(array->name, "({") != NULL ||
            !(role_of(array) & (MEANS_AXIS | MEANS_IMAGINARY | MEANS_PHASE)));
}

/* Whether it belongs to the same struct as the taps, to one around it, or to a struct of
 * parameters. Another element of a list, or another channel's struct, does not. */
static bool is_beside(const Choice *choice, const Array *other) {
    const int scope = (int)(array_field(other) - other->name);
    if (other == choice->array || ends_with(other->name, "}"))
        return false;
    if (strncmp(other->name, choice->array->name, (size_t)scope) == 0)
        return true;
    if (strpbrk(other->name, "({") != NULL)
        return false;
    const Label twin = label("%.*s%s", scope, other->name, array_field(choice->array));
    for (size_t i = 0; i < choice->arrays->count; i++)
        if (strcmp(choice->arrays->items[i].name, twin.text) == 0)
            return false;
    return true;
}

/* How alike two names start and end, so that h2 goes with t2 and link.h with link.fs. */
static size_t likeness(const char *a, const char *b) {
    const size_t a_length = strlen(a);
    const size_t b_length = strlen(b);
    size_t start = 0;
    size_t end = 0;
    while (a[start] != '\0' && a[start] == b[start])
        start++;
    while (end < a_length && end < b_length && a[a_length - 1 - end] == b[b_length - 1 - end])
        end++;
    return start + end;
}

/* The variable of one of these kinds whose name is most like that of the taps. It has `size`
 * values, or is shaped as the taps are. Null if there is none. */
static const Array *find_beside(const Choice *choice, uint32_t kinds, size_t size) {
    const Array *best = NULL;
    for (size_t i = 0; i < choice->arrays->count; i++) {
        const Array *other = &choice->arrays->items[i];
        if ((array_size(other) == size || (size > 1 && array_same_shape(other, choice->array))) &&
            !other->is_logical && is_beside(choice, other) && (role_of(other) & kinds) &&
            (best == NULL || likeness(other->name, choice->array->name) >
                                 likeness(best->name, choice->array->name)))
            best = other;
    }
    return best;
}

/* A variable of another struct keeps its whole name, since it may describe something else. */
static void add_comment(Choice *choice, const Array *variable, const char *value) {
    const size_t scope = (size_t)(array_field(variable) - variable->name);
    const bool is_near = strncmp(variable->name, choice->array->name, scope) == 0;
    const Label line = label("# %s = %s", variable->name + (is_near ? scope : 0), value);
    Notes alone = {0};
    notes_read_comment(&alone, line.text);
    notes_read_comment(&choice->notes, line.text);
    if (alone.mentioned != 0 || alone.axis.seconds > 0.0)
        text_printf(&choice->comments, "%s\n", line.text);
}

/* Strings such as unit = 'dB', and flags such as is_dB = 1, mean what they would in a comment. */
static void collect_comments(Choice *choice) {
    const Arrays *arrays = choice->arrays;
    for (size_t i = 0, used = 0; i < arrays->string_count && used < MOST_STRINGS; i++)
        if (is_beside(choice, &arrays->strings[i])) {
            add_comment(choice, &arrays->strings[i],
                        array_string(arrays, &arrays->strings[i]).text);
            used++;
        }
    for (size_t i = 0; i < arrays->count; i++) {
        const Array *flag = &arrays->items[i];
        if (array_size(flag) == 1 && name_is_flag(array_field(flag), flag->is_logical) &&
            is_beside(choice, flag) && array_scalar(arrays, flag) == 1.0)
            add_comment(choice, flag, "");
    }
}

/* The meaning of its name, with the unit from a string such as Fs_unit = 'GHz'. */
static Meaning meaning_with_unit(const Choice *choice, const Array *array) {
    Meaning meaning = meaning_of(array);
    for (size_t i = 0; i < choice->arrays->string_count; i++) {
        const Array *string = &choice->arrays->strings[i];
        if (!contains(array_field(string), "unit") || !is_beside(choice, string) ||
            !(name_meaning(array_field(string)).kinds & meaning.kinds))
            continue;
        const Meaning unit = name_meaning(array_string(choice->arrays, string).text);
        meaning.hertz = meaning.hertz > 0.0 ? meaning.hertz : unit.hertz;
        meaning.seconds = meaning.seconds > 0.0 ? meaning.seconds : unit.seconds;
    }
    return meaning;
}

/* Its values at the places of the taps. */
static NumberList *values_beside(const Choice *choice, const Array *other, Problem *problem) {
    Slice slice = choice->slice;
    if (!array_same_shape(other, choice->array)) {
        slice.first = slice.offset;
        slice.stride = 1;
    }
    return array_values(choice->arrays, other, &slice, problem);
}

/* The name as a column's header. An axis gets the word that its short name stands for. */
static Label header_of(const Array *array, bool is_axis) {
    const char *name = array_field(array);
    const Meaning meaning = meaning_of(array);
    if (is_axis)
        return label("%s%s",
                     (meaning.kinds & MEANS_TIME) && !name_means(name, MEANS_TIME) ? "time " : "",
                     name);
    const uint32_t telling = MEANS_FORM_OF_VALUES | MEANS_STEP | MEANS_IMPULSE | MEANS_PULSE;
    return label("%s",
                 (meaning.kinds & telling) || meaning.is_nepers ? bare_name(array).text : "value");
}

/* Hands the vector, its axis and its other half to the reader of tables, under their names, so that
 * a name means the same here as in a CSV file. `columns` has those three, of which two may be null.
 */
static NumberList *read_as_table(const Choice *choice, const Array *const columns[3],
                                 const ListOptions *options, Problem *problem) {
    NumberList *values[3] = {NULL};
    Text text = {0};
    bool good = true;
    for (size_t c = 0; c < 3 && good; c++)
        if (columns[c] != NULL) {
            good = (values[c] = values_beside(choice, columns[c], problem)) != NULL;
            text_join(&text, "\t", label("\"%s\"", header_of(columns[c], c == 0).text).text);
        }
    for (size_t i = 0; i < choice->slice.count && good; i++)
        for (size_t c = 0, used = 0; c < 3; c++) {
            if (values[c] != NULL)
                text_printf(&text, "%c%.17g", used++ == 0 ? '\n' : '\t', values[c]->real[i]);
            if (values[c] != NULL && values[c]->imaginary != NULL)
                text_printf(&text, "%+.17gj", values[c]->imaginary[i]);
        }
    text_printf(&text, "\n%s", text_string(&choice->comments));
    const ListOptions plain = {.noun = options->noun, .are_powers = options->are_powers};
    NumberList *list = good ? list_parse(text_string(&text), &plain, problem) : NULL;
    for (size_t c = 0; c < 3; c++)
        shared_release(values[c]);
    text_free(&text);
    return list;
}

static bool is_frequency_response(const Choice *choice, bool is_complex, bool has_frequencies) {
    const char *name = array_field(choice->array);
    const uint32_t kinds = meaning_of(choice->array).kinds;
    if (kinds & (MEANS_TIME | MEANS_IMPULSE | MEANS_PULSE | MEANS_STEP) || contains(name, "tap"))
        return false;
    const bool is_scattering = is_one_of(*name, "sS") &&
                               is_digit(name[1 + strspn(name + 1, "dD")]) &&
                               strspn(name + 1 + strspn(name + 1, "dD"), "0123456789") == 2;
    const bool is_named =
        mentions(name, "hf cfr frf fft spectrum transfer") || strcmp(name, "H_f") == 0 ||
        ((kinds & MEANS_FREQUENCY) && (kinds & MEANS_VALUES) && !contains(name, "selective"));
    /* By custom h is in time and H in frequency. */
    bool has_capital = false;
    bool has_small = false;
    for (size_t i = 0; i < choice->arrays->count; i++) {
        has_capital |= strcmp(choice->arrays->items[i].name, "H") == 0;
        has_small |= strcmp(choice->arrays->items[i].name, "h") == 0 &&
                     array_size(&choice->arrays->items[i]) <= choice->slice.length;
    }
    if (strcmp(name, "H") == 0)
        return has_frequencies || (has_small && is_complex);
    return is_named || (is_scattering && (has_frequencies || contains(name, "21"))) ||
           (has_frequencies && !has_capital && *name != 'h' && !mentions(name, "cir ir b"));
}

/* Complex values at rising frequencies are the S21 of a two-port. */
static NumberList *read_frequency_response(const Choice *choice, const NumberList *values,
                                           const Array *axis, Problem *problem) {
    NumberList *frequencies = axis != NULL ? values_beside(choice, axis, problem) : NULL;
    bool good = frequencies != NULL && values->imaginary != NULL &&
                values->count >= FEWEST_FREQUENCIES && frequencies->real[0] >= 0.0;
    for (size_t i = 1; good && i < values->count; i++)
        good = frequencies->real[i] > frequencies->real[i - 1];
    NumberList *network = good ? list_new(4 * values->count, true) : NULL;
    if (network != NULL) {
        const double hertz = meaning_with_unit(choice, axis).hertz;
        const double unit = hertz > 0.0 ? hertz : 1.0;
        network->form = FORM_NETWORK;
        network->ports = 2;
        network->axis = allocate(network->count, sizeof(double)); /* as long as the other parts */
        network->origin =
            label("%s, as a frequency response over %s", values->origin.text, axis->name);
        for (size_t i = 0; i < values->count; i++) {
            network->axis[i] = unit * frequencies->real[i];
            network->real[4 * i + 2] = values->real[i];
            network->imaginary[4 * i + 2] = values->imaginary[i];
        }
    } else {
        reject(problem,
               "%s seems to be a frequency response, not taps; save its inverse FFT as h, or its "
               "complex values beside frequencies f that rise from near 0 Hz",
               choice->array->name);
    }
    shared_release(frequencies);
    return network;
}

/* Uses the single numbers beside the taps that say how far apart they are. A rate goes before an
 * interval, since Ts is as often the symbol period. */
static void apply_scalars(const Choice *choice, NumberList *list) {
    static const uint32_t KINDS[] = {MEANS_SAMPLE_RATE, MEANS_SAMPLE_INTERVAL, MEANS_OVERSAMPLING,
                                     MEANS_SYMBOL_RATE};
    Notes notes = choice->notes;
    for (size_t k = 0; k < COUNT_OF(KINDS); k++) {
        const Array *scalar = find_beside(choice, KINDS[k], 1);
        const double value = scalar != NULL ? array_scalar(choice->arrays, scalar) : (double)NAN;
        if (isnan(value))
            continue;
        const Label statement = label("%s = %g", scalar->name, value);
        const Meaning meaning = meaning_with_unit(choice, scalar);
        Notes alone = {0};
        notes_record(&alone, meaning, value, statement.text);
        const double ratio =
            notes.interval > 0.0 && alone.interval > 0.0 ? alone.interval / notes.interval : 1.0;
        if (ratio > 1.01 && mentions(scalar->name, "ts"))
            notes.symbol_rate = 1.0 / alone.interval;
        else if (fabs(ratio - 1.0) > 0.01)
            list_warn(list, label("%s disagrees with the sample rate beside it, and is not used",
                                  statement.text)
                                .text);
        else
            notes_record(&notes, meaning, value, statement.text);
    }
    axis_apply_notes(&notes, list);
    for (size_t i = 0; list->form == FORM_LIST && i < choice->arrays->count; i++) {
        const Array *other = &choice->arrays->items[i];
        if (is_numeric_vector(other) && array_size(other) != choice->slice.length &&
            is_beside(choice, other) && (role_of(other) & MEANS_TIME))
            list_warn(list, label("%s has %zu times for %s, so it is not used", other->name,
                                  array_size(other), counted(choice->slice.length, "sample").text)
                                .text);
    }
}

/* The vector of times or delays beside the taps, if its values can be that. An index adds nothing
 * unless it skips, which draws a warning. */
static const Array *find_axis(const Choice *choice, NumberList *taps) {
    const Array *axis = find_beside(choice, MEANS_TIME | MEANS_DELAY, choice->slice.length);
    const Array *found =
        axis != NULL ? axis : find_beside(choice, MEANS_INDEX, choice->slice.length);
    NumberList *values =
        found != NULL ? values_beside(choice, found, &(Problem){.text = ""}) : NULL;
    bool rises = values != NULL && values->imaginary == NULL;
    bool skips = false;
    for (size_t i = 1; rises && i < values->count; i++) {
        rises = values->real[i] >= values->real[i - 1];
        skips |= values->real[i] - values->real[i - 1] != 1.0;
    }
    const bool is_usable =
        axis != NULL && values != NULL && (rises || (role_of(axis) & MEANS_DELAY));
    if (axis != NULL && !is_usable)
        list_warn(taps,
                  label("the times in %s do not rise, so they are not used", axis->name).text);
    else if (axis == NULL && rises && skips)
        list_warn(taps,
                  label("%s does not count in ones, and is not used; if it holds the taps' delays, "
                        "name it delay",
                        found->name)
                      .text);
    shared_release(values);
    return is_usable ? axis : NULL;
}

/* The imaginary parts that go with real ones, or the phases that go with magnitudes. */
static const Array *find_other_half(const Choice *choice, const NumberList *values) {
    const uint32_t kinds = meaning_of(choice->array).kinds;
    const bool are_magnitudes =
        (kinds & MEANS_DECIBELS) ||
        ((kinds & (MEANS_MAGNITUDE | MEANS_VALUES)) && !list_has_negative(values));
    return values->imaginary != NULL || !(are_magnitudes || (kinds & MEANS_REAL))
               ? NULL
               : find_beside(choice, kinds & MEANS_REAL ? MEANS_IMAGINARY : MEANS_PHASE,
                             choice->slice.length);
}

/* A capture that is too long for the reader of tables can still have plain values at plain times.
 */
static bool apply_to_long(const Choice *choice, const Array *const columns[3], NumberList *values,
                          Problem *problem) {
    const uint32_t kinds = meaning_of(choice->array).kinds | choice->notes.stated;
    if (columns[2] != NULL || (kinds & (MEANS_DECIBELS | MEANS_POWER | MEANS_LOSS)))
        return reject(problem, "%zu values are too many to convert; choose a slice of up to %d",
                      values->count, LONGEST_TABLE);
    values->response_label = kinds & MEANS_STEP      ? LABELLED_STEP
                             : kinds & MEANS_IMPULSE ? LABELLED_IMPULSE
                                                     : LABELLED_NONE;
    if (columns[0] == NULL)
        return true;
    NumberList *times = values_beside(choice, columns[0], problem);
    if (times == NULL)
        return false;
    const Meaning unit = meaning_with_unit(choice, columns[0]);
    values->form = unit.kinds & MEANS_SYMBOLS ? FORM_IN_SYMBOLS : FORM_TIMED;
    values->axis = allocate(values->count, sizeof(double));
    for (size_t i = 0; i < values->count; i++)
        values->axis[i] = times->real[i] * (unit.seconds > 0.0 ? unit.seconds : 1.0);
    list_note(values, label("over %s", columns[0]->name).text);
    shared_release(times);
    return true;
}

/* Says which variables the table was made of, in place of its columns and its line of headers. */
static void describe_table(const NumberList *values, const Array *const columns[3],
                           NumberList *table) {
    Label remarks = table->origin;
    table->origin = values->origin;
    for (size_t c = 0; c < 3; c += 2)
        if (columns[c] != NULL)
            list_note(table, label("%s %s", c == 0 ? "over" : "with", columns[c]->name).text);
    char *rest = remarks.text;
    strsep(&rest, ",");
    while (rest != NULL) {
        const char *remark = trim(strsep(&rest, ","));
        if (!starts_with(remark, "skipping"))
            list_note(table, remark);
    }
    if (values->warning.text[0] != '\0')
        list_warn(table, values->warning.text);
}

/* Takes over the values. */
static NumberList *apply_vectors(const Choice *choice, NumberList *values,
                                 const ListOptions *options, Problem *problem) {
    const Meaning meaning = meaning_of(choice->array);
    const Array *const columns[] = {find_axis(choice, values), choice->array,
                                    find_other_half(choice, values)};
    const Array *frequencies = columns[0] == NULL || *array_field(choice->array) == 'H'
                                   ? find_beside(choice, MEANS_FREQUENCY, choice->slice.length)
                                   : NULL;
    const bool is_alone = columns[0] == NULL && columns[2] == NULL;
    NumberList *list = NULL;
    const bool is_spectrum =
        is_frequency_response(choice, values->imaginary != NULL, frequencies != NULL);
    const bool has_comments = choice->notes.mentioned &
                              (MEANS_FORM_OF_VALUES | MEANS_STEP | MEANS_IMPULSE | MEANS_FREQUENCY);
    if (!is_spectrum && is_alone && !has_comments &&
        strcmp(header_of(choice->array, false).text, "value") == 0)
        return values;
    if (is_spectrum) {
        list = read_frequency_response(choice, values, frequencies, problem);
    } else if (values->count > LONGEST_TABLE) {
        if (apply_to_long(choice, columns, values, problem))
            return values;
    } else if ((list = read_as_table(choice, columns, options, problem)) != NULL) {
        describe_table(values, columns, list);
    } else if (is_alone && meaning.unknown > 0 && !(meaning.kinds & MEANS_DECIBELS)) {
        return values; /* a name such as min_phase, whose values are not what its one word says */
    } else {
        locate(problem, "%s%s%s, as a table", choice->array->name,
               columns[0] != NULL ? " over " : "", columns[0] != NULL ? columns[0]->name : "");
    }
    shared_release(values);
    return list;
}

NumberList *variables_read(const Arrays *arrays, const ListOptions *options, Problem *problem) {
    Choice choice = {.arrays = arrays,
                     .array = arrays_choose(arrays, options, is_numeric_vector, problem)};
    if (choice.array == NULL)
        choice.array = arrays_choose(arrays, options, may_be_taps, problem);
    if (choice.array == NULL || !array_slice(choice.array, options, &choice.slice, problem))
        return NULL;
    NumberList *list = array_read(arrays, choice.array, &choice.slice, options, problem);
    if (list != NULL)
        collect_comments(&choice);
    if (list != NULL && choice.slice.is_vector && list->count > 1)
        list = apply_vectors(&choice, list, options, problem);
    if (list != NULL && list->count > 1 && !options->are_powers)
        apply_scalars(&choice, list);
    text_free(&choice.comments);
    return list;
}
