#include "src/import/body.h"

#include "src/util/number.h"

#include <math.h>
#include <string.h>

/* A number outside the values is accounted for if it stands inside a sentence, goes with a unit or
 * with a word such as "version", counts the values, or is far larger than any of them. */

/* Words that say what the number after them is, and units that say it of the number before. */
static const char KEYS[] =
    "fs rate n ntaps length len count points size shape order radix width "
    "bits version ver rev v revision date "
    "time channel ch lane port run trial seed id no number gain scale "
    "offset snr alpha beta rolloff interval "
    "increment period dt ts osr oversampling sps temperature temp total sum mean norm "
    "energy peak max min dtype name at of";
static const char UNITS[] =
    "hz khz mhz ghz gbd gbaud mbd gbps gb mb db dbm m cm mm km in inch inches ft s ms us ns ps "
    "taps tap samples points rows bit bits";

typedef struct {
    const Sheet *sheet;
    size_t first, end, columns;
    double peak;      /* of the last numbers in the rows, or of all in a list */
    bool is_whole;    /* they are all integers */
    bool is_labelled; /* the rows start with a word */
} Values;

/* Whether `value` is how many rows, or how many numbers, there are from `first` to before `end`. */
static bool is_count_of_values(const Sheet *sheet, size_t first, size_t end, double value) {
    size_t numbers = 0;
    for (size_t row = first; row < end; row++)
        numbers += sheet_row_counts(sheet, row).numbers;
    return value == (double)numbers || value == (double)(end - first);
}

static Values survey(const Sheet *sheet, size_t first, size_t end) {
    Values values = {sheet,
                     first,
                     end,
                     sheet->rows[first].count,
                     0.0,
                     true,
                     sheet_cell(sheet, first, 0).kind == CELL_WORD};
    for (size_t row = first; row < end; row++)
        for (size_t column = 0; column < sheet->rows[row].count; column++) {
            const Cell cell = sheet_cell(sheet, row, column);
            const CellValue value =
                cell.kind == CELL_NUMBER ? cell_value(sheet, cell) : (CellValue){0.0, 0.0};
            values.peak = fmax(values.peak, hypot(value.real, value.imaginary));
            values.is_whole &= value.real == round(value.real);
        }
    return values;
}

static bool is_key(const char *word) {
    return mentions(word, KEYS) || name_means(word, MEANS_SPACING | MEANS_DELAY_SPREAD);
}

static Label word_before(const Sheet *sheet, size_t row, size_t column) {
    while (column > 0 &&
           !mentions(cell_text(sheet, sheet_cell(sheet, row, column - 1)).text, KEYS) &&
           is_one_of(sheet->text[sheet_cell(sheet, row, column - 1).offset], "=:([,;\t"))
        column--;
    return column > 0 ? cell_text(sheet, sheet_cell(sheet, row, column - 1)) : label("%s", "");
}

/* Whether a title's number at this place could as well be a value. */
static bool passes_for_value(const Values *values, size_t row, size_t column, bool is_marked) {
    const Sheet *sheet = values->sheet;
    const CellValue value = cell_value(sheet, sheet_cell(sheet, row, column));
    const bool is_whole = value.real == round(value.real) && value.imaginary == 0.0;
    return fabs(value.real) <= fmax(10.0 * values->peak, is_whole ? 0.0 : 2.0) &&
           (is_marked || !is_whole) && !is_key(word_before(sheet, row, column).text) &&
           sheet_cell(sheet, row, column).unit <= UNIT_VOLTS &&
           !mentions(cell_text(sheet, sheet_cell(sheet, row, column + 1)).text, UNITS) &&
           !(is_whole && is_count_of_values(sheet, values->first, values->end, value.real));
}

static bool is_key_row(const Sheet *sheet, size_t row) {
    return sheet_cell(sheet, row, 0).kind == CELL_WORD && sheet->rows[row].count > 1 &&
           (sheet_row_counts(sheet, row).numbers > 0 ||
            ends_with(cell_text(sheet, sheet_cell(sheet, row, 0)).text, ":"));
}

/* Whether a row has a fraction right above the values, too far along to be a key's value. */
static bool continues_column(const Values *values, size_t row) {
    const Sheet *sheet = values->sheet;
    for (size_t column = 2; row + 1 == values->first && column < values->columns; column++) {
        const Cell cell = sheet_cell(sheet, row, column);
        if (cell.kind == CELL_NUMBER && sheet_cell(sheet, row, column - 1).kind != CELL_WORD &&
            sheet_cell(sheet, values->first, column).kind == CELL_NUMBER &&
            cell_value(sheet, cell).real != round(cell_value(sheet, cell).real))
            return true;
    }
    return false;
}

/* Whether the row opens as "channel 0.9" or "h = (0.9", however that was split into cells.
 * *cell_end gets where that number ends. */
static bool opens_with_value(const Values *values, size_t row, const char **cell_end) {
    const Sheet *sheet = values->sheet;
    const char *start = sheet->text + sheet_cell(sheet, row, 0).offset;
    const char *cursor = start;
    while (is_letter(*cursor))
        cursor++;
    if (!syntax_names_values(start, (size_t)(cursor - start)))
        return false;
    cursor += strspn(cursor, "0123456789");
    cursor += strspn(cursor, " \t=:([{");
    double value = 0.0;
    if (number_scan(&cursor, cursor + line_length(cursor), false, &value) != NUMBER_OK)
        return false;
    *cell_end = cursor;
    cursor += strspn(cursor, " ");
    return value != round(value) && fabs(value) <= fmax(100.0 * values->peak, 2.0) &&
           !is_word_in(cursor, strcspn(cursor, " \t\n,;)"), UNITS);
}

static bool is_left_over(const Values *values, size_t row) {
    const Sheet *sheet = values->sheet;
    const RowCounts shape = sheet_row_counts(sheet, row);
    const size_t last = sheet->rows[row].count - 1;
    const char *end = NULL;
    const Cell first = sheet_cell(sheet, row, 0);
    if (opens_with_value(values, row, &end) &&
        (row != values->first || end <= sheet->text + first.offset + first.length) &&
        (row == values->first || !values->is_labelled || values->columns <= 3))
        return true;
    if (row == values->first)
        return false;
    const bool is_next = row + 1 == values->first || row >= values->end;
    if (shape.numbers == 0 || (shape.words == 0 && sheet_cell(sheet, row, 0).kind == CELL_EMPTY))
        return false;
    /* An oscilloscope's "Start, Increment" heads a row of settings. */
    if (row > 0 && row < values->first && sheet_row_counts(sheet, row - 1).numbers == 0 &&
        is_key(cell_text(sheet, sheet_cell(sheet, row - 1, last)).text) && last >= values->columns)
        return false;
    if (sheet_cell(sheet, row, shape.first_filled).kind == CELL_NUMBER)
        return passes_for_value(values, row, shape.first_filled, is_next);
    size_t run = 0;
    while (run <= last && sheet_cell(sheet, row, last - run).kind == CELL_NUMBER)
        run++;
    const Label lead = cell_text(sheet, sheet_cell(sheet, row, shape.first_filled));
    /* Where the values have a name of their own, other names are other things. */
    const bool is_other =
        values->is_labelled && values->end == values->first + 1 && values->columns > 2;
    if (!is_other && row < values->first && continues_column(values, row))
        return true;
    if (run > 1)
        return !is_other && !is_key(lead.text) &&
               passes_for_value(values, row, last + 1 - run, true);
    if (is_other || !is_next || (row >= values->end && mentions(lead.text, KEYS)))
        return false;

    size_t column = last;
    while (sheet_cell(sheet, row, column).kind != CELL_NUMBER)
        column--;
    const Cell before = sheet_cell(sheet, row, column - 1);
    const bool is_assigned = is_one_of(sheet->text[before.offset + before.length - 1], "=:") ||
                             is_one_of(sheet->text[before.offset + before.length], ",;\t");
    const bool is_in_block = row > 0 && row < values->first && is_key_row(sheet, row - 1) &&
                             !sheet->rows[row].ends_with_separator && !values->is_labelled &&
                             !syntax_names_values(lead.text, strcspn(lead.text, " =:(["));
    const bool could_head = values->columns == last + 1 && values->columns > 1 &&
                            !values->is_whole && !values->is_labelled;
    return last - column <= 1 && !is_in_block &&
           passes_for_value(values, row, column,
                            run == 1 && !could_head &&
                                (is_assigned || values->is_labelled || values->is_whole));
}

/* The values are in the rows from `first` to before `end`. Fails with the line of the first number
 * outside them that nothing accounts for. */
static bool check_unused_numbers(const Sheet *sheet, size_t first, size_t end, const char *noun,
                                 Problem *problem) {
    if (first == 0 && end == sheet->row_count && sheet_cell(sheet, 0, 0).kind != CELL_WORD)
        return true;
    const Values values = survey(sheet, first, end);
    for (size_t row = 0; row < sheet->row_count; row = row == first ? end : row + 1) {
        if (!is_left_over(&values, row))
            continue;
        const Cell lead = sheet_cell(sheet, row, 0);
        const Cell last = sheet_cell(sheet, row, sheet->rows[row].count - 1);
        return reject(
            problem,
            "line %u: %s is text, but has a number that could be a %s; put # before the line, or "
            "take the words out",
            lead.line,
            quoted_span(sheet->text + lead.offset, last.offset + last.length - lead.offset).text,
            noun);
    }
    return true;
}

/* "h =" or "taps," and then values. */
static bool has_name_of_values(const Sheet *sheet, size_t row) {
    const Cell cell = sheet_cell(sheet, row, 0);
    const char *name = sheet->text + cell.offset;
    return cell.kind == CELL_WORD && syntax_names_values(name, letters_at(name));
}

/* pandas heads unnamed columns ",0,1". */
static bool is_numbered_header(const Sheet *sheet, size_t row) {
    if (row + 1 == sheet->row_count || sheet_cell(sheet, row, 0).kind != CELL_EMPTY ||
        sheet_cell(sheet, row + 1, 0).kind != CELL_NUMBER)
        return false;
    for (size_t column = 1; column < sheet->rows[row].count; column++)
        if (strcmp(cell_text(sheet, sheet_cell(sheet, row, column)).text,
                   label("%zu", column - 1).text) != 0)
            return false;
    return true;
}

static bool starts_values(const Sheet *sheet, size_t row) {
    const RowCounts shape = sheet_row_counts(sheet, row);
    const Cell lead = sheet_cell(sheet, row, shape.first_filled);
    const bool is_units_row = shape.numbers == 0 && lead.length == 1 &&
                              (shape.words > 0 || (shape.malformed > 1 && row > 0));
    if (shape.numbers + shape.malformed == 0 || is_units_row || is_numbered_header(sheet, row))
        return false;
    if (lead.kind == CELL_WORD) {
        const bool assigned = sheet->text[sheet_cell(sheet, row, shape.words - 1).offset] == '=';
        return has_name_of_values(sheet, row) && shape.words <= 2 &&
               (shape.numbers + shape.malformed > 1 || (assigned && lead.length == 1));
    }
    const bool is_lone_quantity = lead.unit > UNIT_VOLTS && sheet->rows[row].count == 1 &&
                                  row + 1 < sheet->row_count &&
                                  sheet_cell(sheet, row + 1, 0).unit != lead.unit;
    if (is_lone_quantity) /* a title such as "10 GHz" */
        return false;
    const bool has_note = lead.kind == CELL_NUMBER &&
                          memchr(sheet->text + lead.offset, '.', lead.length) != NULL &&
                          is_one_of(sheet->text[lead.offset + lead.length], ",;\t");
    if (has_note || shape.words < shape.numbers + shape.malformed)
        return true;
    /* "2024 results" is a title unless the next row has the same form. */
    return row + 1 < sheet->row_count && sheet->rows[row + 1].count == sheet->rows[row].count &&
           sheet_cell(sheet, row + 1, shape.first_filled).kind != CELL_WORD && shape.numbers > 0;
}

static bool is_note_below(const Sheet *sheet, size_t row) {
    const RowCounts shape = sheet_row_counts(sheet, row);
    const Cell lead = sheet_cell(sheet, row, shape.first_filled);
    const char *text = sheet->text + lead.offset;
    const bool is_sentence = shape.words > 2 || memchr(text, ' ', lead.length) != NULL;
    return lead.kind == CELL_WORD &&
           ((is_sentence && shape.numbers < shape.words) ||
            is_word_in(text, letters_at(text), "end eof total sum dtype name length"));
}

static bool same_but_for_digits(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, "0123456789");
        b += strspn(b, "0123456789");
        if (*a != *b || *a == '\0')
            return *a == *b;
    }
}

/* Where every row starts with a word, the values are a run of rows such as "tap1,0.5". */
static size_t first_labelled_row(const Sheet *sheet) {
    for (size_t row = 0; row + 1 < sheet->row_count; row++) {
        const Label name = cell_text(sheet, sheet_cell(sheet, row, 0));
        const Label next = cell_text(sheet, sheet_cell(sheet, row + 1, 0));
        const bool under_header = row > 0 && sheet_row_counts(sheet, row - 1).numbers == 0 &&
                                  sheet->rows[row - 1].count == sheet->rows[row].count;
        if (sheet_row_counts(sheet, row).numbers > 0 &&
            (under_header || same_but_for_digits(name.text, next.text) ||
             sheet_row_counts(sheet, row).numbers > 1))
            return row;
    }
    const size_t last = sheet->row_count - 1;
    const RowCounts shape = sheet_row_counts(sheet, last);
    const Label name =
        cell_text(sheet, sheet_cell(sheet, last, shape.words > 0 ? shape.words - 1 : 0));
    const bool is_label = ends_with(name.text, "=") || ends_with(name.text, ":") ||
                          (shape.words == 1 && has_name_of_values(sheet, last)) ||
                          (shape.words == 1 && shape.numbers > 1 &&
                           name_means(name.text, MEANS_VALUES | MEANS_FORM_OF_VALUES));
    return shape.numbers > 0 && is_label ? last : sheet->row_count;
}

/* MATLAB prints "1.0e-03 *" above values that share a factor. */
static bool is_common_factor(const Sheet *sheet, size_t row) {
    return row + 1 < sheet->row_count && sheet->rows[row].count == 2 &&
           sheet_cell(sheet, row, 0).kind == CELL_NUMBER &&
           strcmp(cell_text(sheet, sheet_cell(sheet, row, 1)).text, "*") == 0;
}

/* The first column from which the row is all numbers to its end. */
static size_t numeric_tail(const Sheet *sheet, size_t row) {
    size_t column = sheet->rows[row].count;
    while (column > 0 && sheet_cell(sheet, row, column - 1).kind == CELL_NUMBER)
        column--;
    return column;
}

/* An oscilloscope writes "Record Length,2500,," and the like to the left of its first samples. */
static bool find_side_header(Body *body) {
    const Sheet *sheet = body->sheet;
    size_t end = body->end;
    while (end > 1 && is_note_below(sheet, end - 1))
        end--;
    const size_t count = sheet->rows[end - 1].count;
    size_t side = 0;
    while (side < count && sheet_cell(sheet, end - 1, side).kind == CELL_EMPTY)
        side++;
    side = side > 0 ? side : numeric_tail(sheet, end - 1);
    size_t first = end;
    bool has_setting = false;
    while (side >= 2 && first > 0 && sheet_cell(sheet, first - 1, side).kind == CELL_NUMBER &&
           (sheet->rows[first - 1].count == count ||
            sheet_cell(sheet, first - 1, side + 1).kind == CELL_NUMBER)) {
        first--;
        has_setting |= sheet_cell(sheet, first, 0).kind == CELL_WORD;
    }
    if (!has_setting || sheet_cell(sheet, end - 1, side - 1).kind != CELL_EMPTY || end - first < 2)
        return false;
    body->first = first;
    body->settings_columns = side;
    return true;
}

static bool has_no_words(const Body *body, size_t first) {
    for (size_t row = first; row < body->end; row++)
        if (sheet_row_counts(body->sheet, row).words > 0)
            return false;
    return true;
}

/* "taps: 3" above three values is their count. */
static bool names_first_value(const Body *body, size_t row) {
    const Sheet *sheet = body->sheet;
    const RowCounts shape = sheet_row_counts(sheet, row);
    if (shape.numbers == 0 || shape.words > 2 || !has_name_of_values(sheet, row) ||
        numeric_tail(sheet, row) != shape.words || row + 1 == body->end ||
        !has_no_words(body, row + 1))
        return false;
    const Label sign = cell_text(sheet, sheet_cell(sheet, row, shape.words - 1));
    const double value = cell_value(sheet, sheet_cell(sheet, row, shape.words)).real;
    const bool is_count =
        shape.numbers == 1 && is_count_of_values(sheet, row + 1, body->end, value);
    return value != round(value) || (ends_with(sign.text, "=") && !is_count);
}

static bool find_start(Body *body, const char *noun, Problem *problem) {
    const Sheet *sheet = body->sheet;
    while (body->first < body->end && !starts_values(sheet, body->first) &&
           !is_common_factor(sheet, body->first))
        body->first++;
    if (body->first < body->end && is_common_factor(sheet, body->first))
        body->scale = cell_value(sheet, sheet_cell(sheet, body->first++, 0)).real;
    if (body->first == body->end)
        body->first = first_labelled_row(sheet);
    if (body->first == body->end) {
        size_t column = 0;
        while (sheet_cell(sheet, body->end - 1, column).kind == CELL_NUMBER)
            column++;
        return cell_reject(sheet, sheet_cell(sheet, body->end - 1, column), noun, column + 1,
                           problem);
    }
    /* Rows such as "real,..." and "time,..." above belong to the same table. */
    while (body->first > 0 && sheet_cell(sheet, body->first, 0).kind == CELL_WORD &&
           sheet_row_counts(sheet, body->first - 1).numbers > 1 &&
           sheet->rows[body->first - 1].count == sheet->rows[body->first].count)
        body->first--;
    return true;
}

/* All that is left of a table must not be its index. */
static bool check_empty_column(const Body *body, const char *noun, Problem *problem) {
    const Sheet *sheet = body->sheet;
    if (body->first == 0 || body->columns > 1)
        return true;
    const Cell lead = sheet_cell(sheet, body->first - 1, 0);
    const Label name = cell_text(sheet, lead);
    const bool heads_two = sheet->rows[body->first - 1].count > 1 &&
                           sheet_row_counts(sheet, body->first - 1).numbers == 0;
    bool rises_beside_a_hole =
        heads_two && is_one_of(sheet->text[lead.offset + lead.length], ",;\t");
    for (size_t row = body->first; row < body->end; row++)
        rises_beside_a_hole &=
            sheet->rows[row].ends_with_separator &&
            (row == body->first || cell_value(sheet, sheet_cell(sheet, row, 0)).real >
                                       cell_value(sheet, sheet_cell(sheet, row - 1, 0)).real);
    const size_t letters = strcspn(name.text, " ([_");
    const bool is_index =
        is_word_in(name.text, letters, "n k index time zeit") &&
        (heads_two ? is_one_of(sheet->text[lead.offset + lead.length], ",;\t") ||
                         name_meaning(cell_text(sheet, sheet_cell(sheet, body->first - 1, 1)).text)
                                 .seconds > 0.0
                   : sheet->rows[body->first - 1].count == 1 && letters == lead.length);
    return !(is_index || rises_beside_a_hole) ||
           reject(problem, "line %u: only the column %s has values; the %ss beside it are empty",
                  lead.line, quoted(name.text).text, noun);
}

bool body_find(const Sheet *sheet, const char *original, const Syntax *syntax, const char *noun,
               Body *body, Problem *problem) {
    *body = (Body){.sheet = sheet, .end = sheet->row_count, .scale = 1.0};
    if (sheet->row_count == 0)
        return reject(problem, "no numbers found");
    if (!find_side_header(body) && !find_start(body, noun, problem))
        return false;
    while (!syntax->is_list && body->end > body->first + 1 && is_note_below(sheet, body->end - 1))
        body->end--;
    body->first -= body->first > 0 && names_first_value(body, body->first - 1);
    body->is_named_list = names_first_value(body, body->first);
    for (size_t row = body->first; row < body->end; row++)
        if (sheet->rows[row].count > body->columns)
            body->columns = sheet->rows[row].count;
    body->header = header_find(sheet, original, body->first, body->columns);
    body->notes = notes_read(sheet, original, body->first, body->end);
    return check_unused_numbers(sheet, body->first - (body->scale != 1.0), body->end, noun,
                                problem) &&
           check_empty_column(body, noun, problem);
}
