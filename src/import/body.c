#include "src/import/body.h"

#include "src/import/unused.h"

#include <math.h>
#include <string.h>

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
    const RowShape shape = sheet_shape(sheet, row);
    const Cell lead = sheet_cell(sheet, row, shape.lead);
    const bool is_units_row =
        shape.numbers == 0 && lead.length == 1 && (shape.words > 0 || (shape.typos > 1 && row > 0));
    if (shape.numbers + shape.typos == 0 || is_units_row || is_numbered_header(sheet, row))
        return false;
    if (lead.kind == CELL_WORD) {
        const bool assigned = sheet->text[sheet_cell(sheet, row, shape.words - 1).offset] == '=';
        return has_name_of_values(sheet, row) && shape.words <= 2 &&
               (shape.numbers + shape.typos > 1 || (assigned && lead.length == 1));
    }
    const bool is_lone_quantity = lead.unit > UNIT_VOLTS && sheet->rows[row].count == 1 &&
                                  row + 1 < sheet->row_count &&
                                  sheet_cell(sheet, row + 1, 0).unit != lead.unit;
    if (is_lone_quantity) /* a title such as "10 GHz" */
        return false;
    const bool has_note = lead.kind == CELL_NUMBER &&
                          memchr(sheet->text + lead.offset, '.', lead.length) != NULL &&
                          is_one_of(sheet->text[lead.offset + lead.length], ",;\t");
    if (has_note || shape.words < shape.numbers + shape.typos)
        return true;
    /* "2024 results" is a title unless the next row has the same form. */
    return row + 1 < sheet->row_count && sheet->rows[row + 1].count == sheet->rows[row].count &&
           sheet_cell(sheet, row + 1, shape.lead).kind != CELL_WORD && shape.numbers > 0;
}

static bool is_note_below(const Sheet *sheet, size_t row) {
    const RowShape shape = sheet_shape(sheet, row);
    const Cell lead = sheet_cell(sheet, row, shape.lead);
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
        const bool under_header = row > 0 && sheet_shape(sheet, row - 1).numbers == 0 &&
                                  sheet->rows[row - 1].count == sheet->rows[row].count;
        if (sheet_shape(sheet, row).numbers > 0 &&
            (under_header || same_but_for_digits(name.text, next.text) ||
             sheet_shape(sheet, row).numbers > 1))
            return row;
    }
    const size_t last = sheet->row_count - 1;
    const RowShape shape = sheet_shape(sheet, last);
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
    body->side = side;
    return true;
}

static bool has_no_words(const Body *body, size_t first) {
    for (size_t row = first; row < body->end; row++)
        if (sheet_shape(body->sheet, row).words > 0)
            return false;
    return true;
}

/* "taps: 3" above three values is their count. */
static bool names_first_value(const Body *body, size_t row) {
    const Sheet *sheet = body->sheet;
    const RowShape shape = sheet_shape(sheet, row);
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
           sheet_shape(sheet, body->first - 1).numbers > 1 &&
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
    const bool heads_two =
        sheet->rows[body->first - 1].count > 1 && sheet_shape(sheet, body->first - 1).numbers == 0;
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
