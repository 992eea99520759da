#include "src/numbers/list.h"

#include "src/base/memory.h"
#include "src/base/number.h"
#include "src/files/decode.h"
#include "src/files/paths.h"
#include "src/numbers/commas.h"
#include "src/numbers/layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t lead; /* the first cell that is not empty */
    size_t numbers, words, typos;
} RowShape;

static RowShape shape_of(const Sheet *sheet, size_t row) {
    RowShape shape = {0};
    for (size_t column = sheet->rows[row].count; column-- > 0;) {
        const CellKind kind = sheet_cell(sheet, row, column).kind;
        shape.numbers += kind == CELL_NUMBER;
        shape.words += kind == CELL_WORD;
        shape.typos += kind == CELL_TYPO;
        shape.lead = kind != CELL_EMPTY ? column : shape.lead;
    }
    return shape;
}

/* "h =" or "taps," and then values. */
static bool has_name_of_values(const Sheet *sheet, size_t row) {
    const Cell cell = sheet_cell(sheet, row, 0);
    const char *name = sheet->text + cell.offset;
    size_t length = 0;
    while (length < cell.length && is_letter(name[length]))
        length++;
    return cell.kind == CELL_WORD && syntax_names_values(name, length);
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
    const RowShape shape = shape_of(sheet, row);
    const Cell lead = sheet_cell(sheet, row, shape.lead);
    const bool is_units_row = shape.numbers == 0 && shape.words > 0 && lead.length == 1;
    if (shape.numbers + shape.typos == 0 || is_units_row || is_numbered_header(sheet, row))
        return false;
    if (lead.kind == CELL_WORD) {
        const bool assigned = sheet->text[sheet_cell(sheet, row, shape.words - 1).offset] == '=';
        return has_name_of_values(sheet, row) && shape.words <= 2 &&
               (shape.numbers + shape.typos > 1 || (assigned && lead.length == 1));
    }
    if (shape.words < shape.numbers + shape.typos)
        return true;
    /* "2024 results" is a title unless the next row has the same form. */
    return row + 1 < sheet->row_count && sheet->rows[row + 1].count == sheet->rows[row].count &&
           sheet_cell(sheet, row + 1, shape.lead).kind != CELL_WORD && shape.numbers > 0;
}

static bool is_note_below(const Sheet *sheet, size_t row) {
    const RowShape shape = shape_of(sheet, row);
    const Cell lead = sheet_cell(sheet, row, shape.lead);
    const char *text = sheet->text + lead.offset;
    size_t length = 0;
    while (length < lead.length && is_letter(text[length]))
        length++;
    const bool is_sentence = shape.words > 2 || memchr(text, ' ', lead.length) != NULL;
    return lead.kind == CELL_WORD &&
           ((is_sentence && shape.numbers < shape.words) ||
            is_word_in(text, length, "end eof total sum dtype name length"));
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
        const bool under_header = row > 0 && shape_of(sheet, row - 1).numbers == 0 &&
                                  sheet->rows[row - 1].count == sheet->rows[row].count;
        if (shape_of(sheet, row).numbers > 0 &&
            (under_header || same_but_for_digits(name.text, next.text) ||
             shape_of(sheet, row).numbers > 1))
            return row;
    }
    const size_t last = sheet->row_count - 1;
    const RowShape shape = shape_of(sheet, last);
    const Label name =
        cell_text(sheet, sheet_cell(sheet, last, shape.words > 0 ? shape.words - 1 : 0));
    const bool is_label = ends_with(name.text, "=") || ends_with(name.text, ":") ||
                          (shape.words == 1 && has_name_of_values(sheet, last));
    return shape.numbers > 0 && is_label ? last : sheet->row_count;
}

/* MATLAB prints "1.0e-03 *" above values that share a factor. */
static bool is_common_factor(const Sheet *sheet, size_t row) {
    return row + 1 < sheet->row_count && sheet->rows[row].count == 2 &&
           sheet_cell(sheet, row, 0).kind == CELL_NUMBER &&
           strcmp(cell_text(sheet, sheet_cell(sheet, row, 1)).text, "*") == 0;
}

static bool find_body(const Sheet *sheet, const Syntax *syntax, const char *noun, Body *body,
                      Problem *problem) {
    *body = (Body){.sheet = sheet, .end = sheet->row_count, .scale = 1.0};
    if (sheet->row_count == 0)
        return reject(problem, "no numbers found");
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
           shape_of(sheet, body->first - 1).numbers > 1 &&
           sheet->rows[body->first - 1].count == sheet->rows[body->first].count)
        body->first--;
    while (!syntax->is_list && body->end > body->first + 1 && is_note_below(sheet, body->end - 1))
        body->end--;
    for (size_t row = body->first; row < body->end; row++)
        if (sheet->rows[row].count > body->columns)
            body->columns = sheet->rows[row].count;
    return true;
}

/* What is skipped above the values must not be one of them, as "about 0.5" would be. Nor may all
 * that is left of a table be its index. */
static bool check_header(const Body *body, const char *noun, Problem *problem) {
    const Sheet *sheet = body->sheet;
    if (body->first == 0)
        return true;
    const size_t row = body->first - 1;
    const Cell lead = sheet_cell(sheet, row, 0);
    const char *start = sheet->text + lead.offset;
    const char *after_word = start;
    while (is_letter(*after_word))
        after_word++;
    const bool is_adjacent = lead.line + 1 == sheet_cell(sheet, body->first, 0).line;
    const char *digits = after_word + strspn(after_word, " +-0123456789");
    const char *end = digits + strspn(digits, ".0123456789");
    if (is_adjacent && after_word > start && *after_word == ' ' && *digits == '.' &&
        end > digits + 1 && is_one_of(*end, "\n,;\t"))
        return reject(problem, "line %u: %s is not a number; if it is a title, put # before it",
                      lead.line, quoted_span(start, (size_t)(end - start)).text);
    if (body->columns == 1 &&
        is_word_in(start, (size_t)(after_word - start), "n k index time zeit") &&
        (sheet->rows[row].count > 1 || lead.length == (size_t)(after_word - start)))
        return reject(problem, "line %u: only the column %s has values, and no %ss stand beside it",
                      lead.line, quoted_span(start, lead.length).text, noun);
    return true;
}

/* Every cell in reading order, after a label on the first row and any indentation. */
static NumberList *read_in_order(const Body *body, const char *noun, Problem *problem) {
    const Sheet *sheet = body->sheet;
    NumberList *list = list_new(sheet->cell_count, true);
    list->count = 0;
    for (size_t row = body->first; row < body->end; row++) {
        bool leading = true;
        for (size_t column = 0; column < sheet->rows[row].count; column++) {
            const Cell cell = sheet_cell(sheet, row, column);
            const bool is_indent =
                cell.kind == CELL_EMPTY && is_one_of(sheet->text[cell.offset], "\t|");
            if (leading &&
                (is_indent || (cell.kind == CELL_WORD && row == body->first && column < 2)))
                continue;
            leading = false;
            if (cell.kind != CELL_NUMBER) {
                cell_reject(sheet, cell, noun, list->count + 1, problem);
                shared_release(list);
                return NULL;
            }
            const CellValue value = cell_value(sheet, cell);
            list->real[list->count] = value.real;
            list->imaginary[list->count++] = value.imaginary;
        }
    }
    if (body->end - body->first > 1 && body->columns > 1)
        list->origin = label(" from %zu lines read as one list", body->end - body->first);
    return list;
}

static void note(NumberList *list, const char *remark) {
    list->origin = label("%s, %s", list->origin.text, remark);
}

static void describe_reading(const Body *body, NumberList *list) {
    const Sheet *sheet = body->sheet;
    const size_t skipped = sheet->row_count - (body->end - body->first) - (body->scale != 1.0);
    if (sheet->decimal_comma)
        note(list, "with decimal commas");
    if (body->scale != 1.0)
        note(list, label("times %g", body->scale).text);
    if (skipped > 0)
        note(list, label("skipping %s of text", counted(skipped, "line").text).text);
    /* In a bare column a blank line may be an empty cell, so it does not pass unremarked. */
    for (size_t row = body->first + 1; body->columns == 1 && row < body->end; row++) {
        const uint32_t expected = sheet_cell(sheet, row - 1, 0).line + 1;
        if (sheet_cell(sheet, row, 0).line > expected) {
            note(list, label("passing over line %u, which has no value", expected).text);
            break;
        }
    }
}

static bool finish_values(const Body *body, NumberList *list, Problem *problem) {
    for (size_t i = 0; i < list->count; i++) {
        list->real[i] *= body->scale;
        list->imaginary[i] *= body->scale;

        if (!isfinite(list->real[i]) || !isfinite(list->imaginary[i]))
            return reject(problem, "value %zu is beyond the range of a double", i + 1);
    }
    list_simplify(list);
    describe_reading(body, list);
    return list->count > 0 || reject(problem, "no numbers found");
}

static NumberList *read_sheet(const Sheet *sheet, const Syntax *syntax, const ListOptions *options,
                              Problem *problem) {
    Body body;
    if (!find_body(sheet, syntax, options->noun, &body, problem) ||
        !check_header(&body, options->noun, problem))
        return NULL;
    NumberList *list = NULL;
    bool is_table = options->column > 0 || (body.end - body.first > 1 && body.columns > 1);
    if (is_table)
        list = table_read(&body, syntax, options, &is_table, problem);
    if (!is_table)
        list = read_in_order(&body, options->noun, problem);
    if (list == NULL || finish_values(&body, list, problem))
        return list;
    shared_release(list);
    return NULL;
}

static NumberList *parse(const char *text, const ListOptions *options, Problem *problem) {
    const size_t first_line = options->first_line > 0 ? options->first_line : 1;
    char *plain = decode_typography(text);
    NumberList *list = NULL;
    Syntax syntax;
    bool decimal_comma = false;
    if (syntax_strip(plain, first_line, &syntax, problem) &&
        commas_are_decimal(plain, first_line, options->column > 0, &decimal_comma, problem)) {
        Sheet sheet = sheet_split(plain, first_line, &syntax, decimal_comma);
        list = read_sheet(&sheet, &syntax, options, problem);
        sheet_free(&sheet);
    }
    free(plain);
    return list;
}

const NumberList *list_parse(const char *text, const ListOptions *options, Problem *problem) {
    return parse(text, options, problem);
}

const NumberList *list_read(const char *value, ListOptions options, FileAccess access,
                            Problem *problem) {
    value = skip_spaces(value);
    if (*value != '@') {
        const NumberList *list = parse(value, &options, problem);
        /* A value typed on one line has no lines to speak of. */
        if (list == NULL && options.first_line == 0 && !strpbrk(value, "\n\r") &&
            starts_with(problem->text, "line 1: "))
            reject(problem, "%s", problem->text + strlen("line 1: "));
        if (list == NULL && access != FILES_NONE && *value != '\0' && file_exists(value))
            reject(problem, "%s is not a number; to read the file write @%s", quoted(value).text,
                   value);
        return list;
    }
    char *copy = copy_string(value + 1);
    char *path = unquoted(trim(copy));
    char *colon = strrchr(path, ':');
    uint64_t column = 0;
    if (colon != NULL && !file_exists(path) && number_parse_count(colon + 1, NULL, &column) &&
        column > 0) {
        *colon = '\0';
        options.column = (size_t)column;
    }
    options.first_line = 1;

    Text text = {0};
    NumberList *list = NULL;
    if (file_read_text(path, access, &text, problem)) {
        const char *name = strcmp(path, "-") == 0 ? "standard input" : path;
        list = parse(text_string(&text), &options, problem);
        if (list == NULL)
            locate(problem, "%.200s", name);
        else
            list->origin = label("%s (%.80s)", list->origin.text, path_base(name));
    }
    text_free(&text);
    free(copy);
    return list;
}
