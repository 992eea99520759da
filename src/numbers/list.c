#include "src/numbers/list.h"

#include "src/base/memory.h"

#include "src/files/decode.h"
#include "src/files/read.h"
#include "src/numbers/commas.h"
#include "src/numbers/layout.h"
#include "src/numbers/meaning.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

static void describe_reading(const Body *body, double scale, NumberList *list) {
    const Sheet *sheet = body->sheet;
    const size_t skipped = sheet->row_count - (body->end - body->first) - (body->scale != 1.0);
    if (sheet->decimal_comma)
        list_note(list, "with decimal commas");
    if (scale != 1.0)
        list_note(list, label("times %g", scale).text);
    if (body->side > 0)
        list_note(list, "beside the instrument's settings");
    if (skipped > 0)
        list_note(list, label("skipping %s of text", counted(skipped, "line").text).text);
    /* In a bare column a blank line may be an empty cell, so it does not pass unremarked. */
    for (size_t row = body->first + 1; body->columns == 1 && row < body->end; row++) {
        const uint32_t expected = sheet_cell(sheet, row - 1, 0).line + 1;
        if (sheet_cell(sheet, row, 0).line > expected) {
            list_note(list, label("passing over line %u, which has no value", expected).text);
            break;
        }
    }
}

/* Some tools write their sample rate or their length as bare numbers above the values. */
static bool check_lead(const Body *body, NumberList *list, Problem *problem) {
    enum { HEADER_VALUES = 4 };
    size_t peak = 0;
    double second = 0.0;
    bool is_whole = true;
    for (size_t i = 1; i < list->count; i++) {
        second = fmax(second, fmin(fabs(list->real[i]), fabs(list->real[peak])));
        peak = fabs(list->real[i]) > fabs(list->real[peak]) ? i : peak;
        is_whole &= list->real[i] == round(list->real[i]);
    }
    const double largest = fabs(list->real[peak]);
    if (body->columns > 1 || list->count < HEADER_VALUES || peak >= HEADER_VALUES || is_whole)
        return true;
    const uint32_t line = sheet_cell(body->sheet, body->first + peak, 0).line;
    if (largest >= 1e3 && largest > 1e6 * second)
        return reject(problem,
                      "line %u: one value dwarfs all the others, as a sample rate would; put # "
                      "before each line of a header, or the list in [ ]",
                      line);
    if ((largest >= 1e3 && largest > 100.0 * second) ||
        (peak == 0 && largest == (double)list->count - 1.0 && largest > 2.0 * second))
        list->warning =
            label("the %g on line %u dwarfs the other values; if it is a header, put # before it",
                  list->real[peak], line);
    return true;
}

static bool finish_values(const Body *body, const Syntax *syntax, NumberList *list,
                          Problem *problem) {
    const double scale = body->scale * syntax->factor;
    for (size_t i = 0; i < list->count; i++) {
        list->real[i] *= scale;
        list->imaginary[i] *= scale;
        if (!isfinite(list->real[i]) || !isfinite(list->imaginary[i]))
            return reject(problem, "value %zu is beyond the range of a double", i + 1);
    }
    if (scale != 1.0 && list->form != FORM_LIST)
        return reject(problem, "a common factor would scale the times too; give plain values");
    list_simplify(list);
    describe_reading(body, scale, list);
    return (list->count > 0 || reject(problem, "no numbers found")) &&
           (syntax->is_list || check_lead(body, list, problem));
}

static NumberList *read_body(const Body *body, const Syntax *syntax, ListOptions options,
                             Problem *problem) {
    const size_t rows = body->end - body->first;
    const Grid grid = {.body = body, .lines = body->columns, .length = rows};
    NumberList *list = NULL;
    options.name = syntax->has_name ? NULL : options.name;
    bool is_table = options.column > 0 || options.name != NULL ||
                    meaning_find_powers(&grid) != NO_LINE ||
                    (rows > 1 && body->columns > 1 && !body->is_named_list);
    if (is_table)
        list = table_read(body, syntax, &options, &is_table, problem);
    if (!is_table && (body->columns > 1 || meaning_check(&grid, 0, problem)))
        list = read_in_order(body, options.noun, problem);
    if (!is_table && list != NULL && body->columns == 1)
        list = meaning_give(&grid, 0, list, problem);
    if (list == NULL || finish_values(body, syntax, list, problem))
        return list;
    shared_release(list);
    return NULL;
}

NumberList *list_parse(const char *text, const ListOptions *options, Problem *problem) {
    const size_t first_line = options->first_line > 0 ? options->first_line : 1;
    if (strlen(text) > TEXT_SIZE_LIMIT) {
        reject(problem, "larger than the limit of %d MB for a list or a table",
               TEXT_SIZE_LIMIT >> 20);
        return NULL;
    }
    char *original = decode_typography(text);
    char *plain = copy_string(original);
    NumberList *list = NULL;
    Syntax syntax;
    bool decimal_comma = false;
    if (syntax_strip(plain, first_line, options->name, &syntax, problem) &&
        commas_are_decimal(plain, first_line, options->column > 0, &decimal_comma, problem)) {
        Sheet sheet = sheet_split(plain, first_line, &syntax, decimal_comma);
        Body body;
        if (body_find(&sheet, original, &syntax, options->noun, &body, problem))
            list = read_body(&body, &syntax, *options, problem);
        sheet_free(&sheet);
    }
    free(plain);
    free(original);
    return list;
}
