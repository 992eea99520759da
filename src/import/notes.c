/* Reads what the comments, titles and rows of key and value around a table say about its numbers.
 */
#include "src/import/body.h"
#include "src/util/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Only this many bytes at either end of a text are searched, and this many words beside a number.
 */
enum { SEARCHED_BYTES = 16384, NEAREST_WORDS = 4 };

static const uint32_t STATEMENTS = MEANS_SPACING | MEANS_DELAY_SPREAD;

/* Without a unit, a lower rate or a longer interval is probably not in hertz or seconds. */
static const double LOWEST_RATE = 1e3;
static const double LONGEST_INTERVAL = 1e-3;

void notes_record(Notes *notes, Meaning unit, double value, const char *words) {
    const bool is_rate = (unit.kinds & MEANS_SAMPLE_RATE) ||
                         ((unit.kinds & MEANS_OVERSAMPLING) && value > 4.0 * LOWEST_RATE);
    const double hertz = unit.hertz > 0.0 ? value * unit.hertz : value >= LOWEST_RATE ? value : 0.0;
    const double seconds = unit.seconds > 0.0          ? value * unit.seconds
                           : value <= LONGEST_INTERVAL ? value
                                                       : 0.0;
    double *field = &notes->interval;
    double result = seconds;
    if (!(unit.kinds & STATEMENTS) || !isnormal(value) || value < 0.0)
        return;
    if (is_rate) {
        result = hertz > 0.0 ? 1.0 / hertz : 0.0;
    } else if (unit.kinds & MEANS_OVERSAMPLING) {
        field = &notes->oversampling;
        result = value;
    } else if (unit.kinds & MEANS_SYMBOL_RATE) {
        field = &notes->symbol_rate;
        result = hertz;
    } else if (unit.kinds & MEANS_DELAY_SPREAD) {
        field = &notes->delay_spread;
    } else if ((unit.kinds & MEANS_SYMBOLS) && unit.seconds == 0.0) { /* dt = 0.125 UI */
        field = &notes->oversampling;
        result = 1.0 / value;
    }
    if (*field == 0.0 && isnormal(result))
        *field = result;
    else if (*field == 0.0 && field == &notes->interval && value != 1.0)
        notes->unitless = label("%s", words);
}

/* The meaning of the fewest words at the end of the text that make a statement, or of them all. */
static Meaning key_before(const char *start, const char *end) {
    Meaning meaning = {0};
    const char *word = end;
    for (size_t count = 0; count < NEAREST_WORDS && word > start; count++) {
        while (word > start && !is_letter(word[-1]))
            word--;
        while (word > start && (is_letter(word[-1]) || is_one_of(word[-1], "_/([")))
            word--;
        meaning = name_meaning(label("%.*s", (int)(end - word), word).text);
        if ((meaning.kinds & STATEMENTS) && !is_one_of(*word, "(["))
            break;
    }
    return meaning;
}

/* The same for the words after a number: "80 GSa/s", "8 samples per UI". */
static Meaning key_after(const char *start) {
    const char *end = start;
    for (size_t count = 0; count < NEAREST_WORDS - 1 && is_letter(*end); count++) {
        while (is_letter(*end) || *end == '/')
            end++;
        const Meaning meaning = name_meaning(label("%.*s", (int)(end - start), start).text);
        /* In "run 3 fs = 1e9" the words belong to the next number. */
        const char *next = end + strspn(end, " ");
        if (meaning.kinds & STATEMENTS)
            return is_one_of(*next, "=:") || is_digit(*next) ? (Meaning){0} : meaning;
        end += is_one_of(*end, " -");
    }
    return (Meaning){0};
}

/* A number, or a product or quotient of numbers such as 1/80e9, with any prefix glued to it. */
static bool scan_amount(const char **cursor, const char *end, double *value) {
    static const char PREFIXES[] = "pnum kMG";
    const size_t digits = strspn(*cursor, "0123456789");
    const bool is_grouped =
        (*cursor)[digits] == ',' && strspn(*cursor + digits + 1, "0123456789") == 3;
    const size_t length = strspn(*cursor, "0123456789,");
    uint64_t count = 0;
    if (is_grouped && **cursor != '0' &&
        number_parse_count(label("%.*s", (int)length, *cursor).text, NULL, &count)) {
        *value = (double)count;
        *cursor += length;
    } else if (number_scan(cursor, end, (*cursor)[length] != '.', value) != NUMBER_OK) {
        return false;
    }
    for (const char *sign = *cursor + strspn(*cursor, " "); is_one_of(*sign, "*/^");
         sign = *cursor + strspn(*cursor, " ")) {
        const char *next = sign + 1 + strspn(sign + 1, " ");
        double factor = 0.0;
        if (is_one_of(*next, "*/")) /* a comment starts or ends */
            break;
        if (*sign == '^' || number_scan(&next, end, false, &factor) != NUMBER_OK)
            return false;
        *value = *sign == '*' ? *value * factor : *value / factor;
        *cursor = next;
    }
    if (letters_at(*cursor) == 1 && is_one_of(**cursor, PREFIXES))
        *value *= pow(1e3, (double)(strchr(PREFIXES, *(*cursor)++) - PREFIXES) - 4.0);
    return true;
}

/* Words such as "sampled", "rate" and "spacing" leave it to the unit to say what the number is. */
static uint32_t kind_by_unit(const char *before, Meaning key, Meaning unit, double value,
                             const char *after) {
    static const char SPACINGS[] =
        "sampled spacing spaced apart step steps interval intervals resolution increment";
    const bool is_plain = key.unknown <= 1 && !(key.kinds & (MEANS_SYMBOLS | MEANS_FREQUENCY));
    const bool is_time = unit.seconds > 0.0 || (unit.known == 0 && value < 1e-6);
    if (is_plain && unit.hertz > 0.0 &&
        ((key.kinds & MEANS_SAMPLES) || (key.unknown == 0 && mentions(before, "rate"))))
        return MEANS_SAMPLE_RATE;
    const bool names_spacing =
        (is_plain && mentions(before, SPACINGS) && !mentions(before, "rise at edge")) ||
        (is_plain && mentions(before, "sampled")) ||
        is_word_in(after, letters_at(after), "spacing apart steps intervals resolution");
    return is_time && names_spacing ? MEANS_SAMPLE_INTERVAL : 0;
}

/* Reads the number at `digits` with the words from `key` up to it. Returns where the statement
 * ends, which is after the number's unit. */
static const char *read_statement(Notes *notes, const char *key, const char *digits,
                                  const char *end) {
    const char *cursor = digits;
    double value = 0.0;
    if (!scan_amount(&cursor, end, &value))
        return cursor > digits ? cursor : digits + 1;
    const char *word = cursor + strspn(cursor, " \t,;\"([%#-");
    const size_t length = letters_at(word) + (starts_with(word + letters_at(word), "/s") ? 2 : 0);
    const Meaning unit = name_meaning(label("%.*s", (int)length, word).text);
    const bool has_unit =
        unit.seconds > 0.0 || unit.hertz > 0.0 || (unit.kinds & (MEANS_SYMBOLS | MEANS_DECIBELS));
    Meaning meaning = key_before(key, digits);
    if (!(meaning.kinds & STATEMENTS)) {
        const Label before = label("%.*s", (int)(digits - key), key);
        const char *rest = cursor + strspn(cursor, " ");
        const uint32_t after = key_after(rest).kinds;
        if (unit.seconds > 0.0 && meaning.unknown == 0 && meaning.kinds == MEANS_SYMBOLS) {
            notes_record(notes, (Meaning){.kinds = MEANS_SYMBOL_RATE, .hertz = 1.0},
                         1.0 / (value * unit.seconds), ""); /* UI = 100 ps */
            return word + length;
        }
        meaning.kinds = after != 0 ? after
                                   : kind_by_unit(before.text, meaning, unit, value,
                                                  skip_spaces(word + length));
    }
    meaning.seconds = unit.seconds > 0.0 ? unit.seconds : meaning.seconds;
    meaning.hertz = unit.hertz > 0.0 ? unit.hertz : meaning.hertz;
    meaning.kinds |= unit.kinds & MEANS_SYMBOLS;
    Label words = label("%.*s", (int)(cursor - key), key);
    notes_record(notes, meaning, value, trim(words.text + strspn(words.text, " #%!/\"{")));
    return has_unit ? word + length : cursor;
}

/* In "type: step" or "quantity = power", the words after the key say what the values are. */
static Meaning clause_meaning(const char *clause) {
    const char *key = clause + strspn(clause, " \t#%!/{\"'");
    const char *end = key + letters_at(key);
    if (!is_word_in(key, letters_at(key), "type kind quantity") ||
        !is_one_of(end[strspn(end, "\"' ")], "=:"))
        return name_meaning(clause);
    Meaning meaning = name_meaning(end);
    meaning.kinds |= meaning.kinds & (MEANS_STEP | MEANS_FORM_OF_VALUES) ? MEANS_VALUES : 0;
    return meaning;
}

static void read_clause(Notes *notes, const char *start, const char *end) {
    const Label clause = label("%.*s", (int)(end - start), start);
    const Meaning meaning = clause_meaning(clause.text);
    const bool names_unit = contains(clause.text, "unit");
    if (meaning.kinds & STATEMENTS)
        return;
    notes->mentioned |= meaning.kinds;
    notes->stated |= meaning.unknown == 0 ? meaning.kinds : 0;
    if ((meaning.kinds & (MEANS_TIME | MEANS_DELAY)) || names_unit) {
        notes->axis.kinds |= meaning.kinds & MEANS_SYMBOLS;
        if (meaning.seconds > 0.0 && !contains(clause.text, "second "))
            notes->axis.seconds = meaning.seconds;
    }
}

/* A clause ends at a comma or a semicolon, or at a number. Words that lead up to a number with no
 * space, or with = or :, are its key and say nothing about the values: "SNR (dB): 20". */
static void read_line(Notes *notes, const char *line, const char *end, bool is_outside) {
    const char *clause = line;
    bool has_words = false;
    for (const char *cursor = line; cursor < end;) {
        const char *next = cursor + 1 + strspn(cursor + 1, " \t\",;");
        if (has_words && is_digit(*cursor) && !is_letter(cursor[-1]) && !is_digit(cursor[-1])) {
            const char *mark = cursor - 1;
            while (mark > clause && is_one_of(*mark, " \"-+."))
                mark--;
            const bool is_key = is_one_of(*mark, "=:,;\t") ||
                                (mark - clause >= 4 && strncasecmp(mark - 4, "power", 5) == 0);
            if (is_outside && !is_key)
                read_clause(notes, clause, cursor);
            const char *digits = cursor - (cursor[-1] == '.');
            clause = cursor = read_statement(notes, clause, digits, end);
            has_words = false;
        } else if (is_outside && !has_words && is_digit(*cursor)) {
            clause = cursor = read_statement(notes, cursor, cursor, end);
        } else if (is_one_of(*cursor, ",;") && !(has_words && syntax_at_number(next))) {
            if (is_outside && has_words)
                read_clause(notes, clause, cursor);
            clause = ++cursor;
            has_words = false;
        } else {
            has_words |= is_letter(*cursor) && (cursor == line || !is_digit(cursor[-1]));
            cursor++;
        }
    }
    if (is_outside && has_words)
        read_clause(notes, clause, end);
}

void notes_read_comment(Notes *notes, const char *line) {
    read_line(notes, line, line + strlen(line), true);
}

/* "T/2-spaced", and times that are computed, as in "t = (0:99) / fs" or "t = np.arange(100)". */
static void read_formulas(Notes *notes, const char *start, const char *end) {
    Label line = label("%.*s", (int)(end - start), start);
    const char *fraction = strstr(line.text, "T/");
    char *sign = strchr(line.text, '=');
    if (fraction != NULL && is_digit(fraction[2]) && mentions(line.text, "spaced spacing"))
        notes_record(notes, (Meaning){.kinds = MEANS_OVERSAMPLING}, strtod(fraction + 2, NULL), "");
    if (sign == NULL || !(strchr(sign, ':') != NULL || mentions(sign, "arange linspace seq range")))
        return;
    *sign = '\0';
    const Meaning name = name_meaning(line.text);
    notes->has_computed_times |= name.unknown == 0 && (name.kinds & (MEANS_TIME | MEANS_DELAY)) &&
                                 is_letter(*skip_spaces(line.text));
}

/* Some oscilloscopes put a row of keys above a row of their values. A table may also have a column
 * for the sample rate. */
static void read_keys_above(Notes *notes, const Sheet *sheet, size_t first) {
    for (size_t row = 0; row < first && row < SEARCHED_BYTES; row++)
        for (size_t column = 0; column < sheet->rows[row].count && column < 16; column++) {
            const Cell below = sheet_cell(sheet, row + 1, column);
            const Label key = cell_text(sheet, sheet_cell(sheet, row, column));
            if (below.kind != CELL_NUMBER || sheet_row_counts(sheet, row).numbers > 0)
                continue;
            Meaning meaning = name_meaning(key.text);
            const bool is_constant =
                first + 1 < sheet->row_count && column > 0 &&
                (sheet_cell(sheet, first + 1, column).kind != CELL_NUMBER ||
                 cell_value(sheet, sheet_cell(sheet, first + 1, column)).real ==
                     cell_value(sheet, below).real);
            if (row + 1 == first && !is_constant)
                continue;
            meaning.kinds |= mentions(key.text, "increment") ? MEANS_SAMPLE_INTERVAL : 0;
            notes_record(notes, meaning, cell_value(sheet, below).real * cell_prefix(below),
                         key.text);
        }
}

Notes notes_read(const Sheet *sheet, const char *original, size_t first, size_t end) {
    Notes notes = {0};
    const char *values = original + sheet_cell(sheet, first, 0).offset;
    const Cell last = sheet_cell(sheet, end - 1, sheet->rows[end - 1].count - 1);
    const char *after = original + last.offset + last.length;
    const char *const stops[] = {original, values, after, after + strlen(after)};
    for (size_t part = 0; part < 3; part++) {
        const char *stop = stops[part + 1];
        stop = stop - stops[part] > SEARCHED_BYTES ? stops[part] + SEARCHED_BYTES : stop;
        for (const char *line = stops[part]; line < stop;) {
            const char *line_end = memchr(line, '\n', (size_t)(stop - line));
            line_end = line_end != NULL ? line_end : stop;
            read_line(&notes, line, line_end, part != 1);
            if (part != 1)
                read_formulas(&notes, line, line_end);
            /* A comment beside the first value may give the unit of them all. */
            if (part == 1 && line == values && line + strcspn(line, "#%\n") < line_end)
                read_line(&notes, line + strcspn(line, "#%\n"), line_end, true);
            line = line_end + 1;
        }
    }
    read_keys_above(&notes, sheet, first);
    return notes;
}
