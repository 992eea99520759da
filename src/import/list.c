#include "src/import/formats.h"

#include "src/import/grid.h"
#include "src/util/decode.h"
#include "src/util/files.h"
#include "src/util/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The list's own name, as in "h_dB = [0 -3]" or "power, 1, 0.5", or else the header above it. */
static Label name_of_list(const Body *body, const Syntax *syntax, const char *original) {
    const Cell lead = sheet_cell(body->sheet, body->first, 0);
    if (syntax->name.text[0] != '\0')
        return syntax->name;
    if (lead.kind == CELL_WORD) {
        const Cell next = sheet_cell(body->sheet, body->first, 1);
        return label("%s%s%s", cell_text(body->sheet, lead).text,
                     next.kind == CELL_WORD && is_letter(body->sheet->text[next.offset]) ? " " : "",
                     next.kind == CELL_WORD ? cell_text(body->sheet, next).text : "");
    }
    return body->columns == 1 ? body->header.names[0]
                              : header_find(body->sheet, original, body->first, 1).names[0];
}

/* Every cell in reading order, after a label on the first row and any indentation. */
static NumberList *read_in_order(const Grid *grid, const char *name, Problem *problem) {
    const Body *body = grid->body;
    const Sheet *sheet = body->sheet;
    Cell *cells = allocate(sheet->cell_count, sizeof *cells);
    size_t count = 0;
    bool good = true;
    for (size_t row = body->first; row < body->end && good; row++) {
        bool leading = true;
        for (size_t column = 0; column < sheet->rows[row].count && good; column++) {
            const Cell cell = sheet_cell(sheet, row, column);
            const bool is_indent =
                cell.kind == CELL_EMPTY && is_one_of(sheet->text[cell.offset], "\t|");
            if (leading &&
                (is_indent || (cell.kind == CELL_WORD && row == body->first && column < 2)))
                continue;
            leading = false;
            cells[count++] = cell;
            good = cell.kind == CELL_NUMBER ||
                   cell_reject(sheet, cell, grid->options->noun, count, problem);
        }
    }
    NumberList *list = good ? grid_read_cells(grid, cells, count, name, problem) : NULL;
    if (list != NULL && body->end - body->first > 1 && body->columns > 1)
        list->origin =
            label(" from %zu lines read as one list%s", body->end - body->first, list->origin.text);
    free(cells);
    return list;
}

static void describe_reading(const Body *body, double scale, NumberList *list) {
    const Sheet *sheet = body->sheet;
    const size_t skipped = sheet->row_count - (body->end - body->first) - (body->scale != 1.0);
    if (sheet->decimal_comma)
        list_note(list, "with decimal commas");
    if (scale != 1.0)
        list_note(list, label("times %g", scale).text);
    if (body->settings_columns > 0)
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
        list_warn(
            list,
            label("the %g on line %u dwarfs the other values; if it is a header, put # before it",
                  list->real[peak], line)
                .text);
    return true;
}

static bool finish_values(const Body *body, const Syntax *syntax, bool is_table, NumberList *list,
                          Problem *problem) {
    const double scale = body->scale * syntax->factor;
    if (scale != 1.0 && list->is_converted)
        return reject(problem, "a common factor cannot be applied to powers, phases or dB; give "
                               "plain values");
    for (size_t i = 0; i < list->count; i++) {
        list->real[i] *= scale;
        list->imaginary[i] *= scale;
        if (!isfinite(list->real[i]) || !isfinite(list->imaginary[i]))
            return reject(problem, "value %zu is beyond the range of a double", i + 1);
    }
    if (scale != 1.0 && is_table && list->form != FORM_LIST)
        return reject(problem, "a common factor would scale the times too; give plain values");
    if (list->form != FORM_NETWORK)
        list_simplify(list);
    describe_reading(body, scale, list);
    return (list->count > 0 || reject(problem, "no numbers found")) &&
           (syntax->is_list || list->is_converted || check_lead(body, list, problem));
}

static NumberList *read_body(const Body *body, const Syntax *syntax, const char *original,
                             ListOptions options, Problem *problem) {
    options.name = syntax->has_name ? NULL : options.name;
    const Grid grid = grid_new(body, &options, false);
    NumberList *list = NULL;
    bool is_table = options.column > 0 || options.name != NULL || table_is_named(&grid) ||
                    (grid.length > 1 && body->columns > 1 && !body->is_named_list);
    if (is_table)
        list = table_read(&grid, syntax, &is_table, problem);
    if (!is_table)
        list = read_in_order(&grid, name_of_list(body, syntax, original).text, problem);
    if (list == NULL || finish_values(body, syntax, is_table, list, problem))
        return list;
    shared_release(list);
    return NULL;
}

/* The source has been stripped of its comments, which `original` still has. */
static NumberList *read_source(const ListSource *source, const char *original,
                               const ListOptions *options) {
    CommaUse commas = COMMAS_SEPARATE;
    if (!brackets_isolate(source, options->name) ||
        !commas_classify(source, original, options->column > 0, &commas))
        return NULL;
    Sheet sheet =
        sheet_split(source->text, source->first_line, source->syntax, commas != COMMAS_SEPARATE);
    Body body;
    NumberList *list = NULL;
    if (body_find(&sheet, original, source->syntax, options->noun, &body, source->problem))
        list = read_body(&body, source->syntax, original, *options, source->problem);
    if (list != NULL && commas == COMMAS_PROBABLY_DECIMAL)
        list_warn(list, "the commas are read as decimal commas; if they separate two columns, "
                        "name one as @FILE:2");
    sheet_free(&sheet);
    return list;
}

static NumberList *read_named_lists(const NamedTable *table, const ListOptions *options,
                                    Problem *problem) {
    char *plain = copy_string(text_string(&table->text));
    Syntax syntax;
    const ListSource source = {plain, 1, &syntax, problem};
    NumberList *list =
        syntax_strip(&source) ? read_source(&source, text_string(&table->text), options) : NULL;
    free(plain);
    if (list == NULL) {
        /* The lines of the table are not those of the user's text. */
        const char *colon = starts_with(problem->text, "line ") ? strchr(problem->text, ':') : NULL;
        char *cause = copy_string(colon != NULL ? colon + 2 : problem->text);
        reject(problem, "as a table of %s: %s", table->names.text, cause);
        free(cause);
        return NULL;
    }
    const char *remarks = strchr(list->origin.text, ',');
    list->origin = label(" from %s%s", table->names.text, remarks != NULL ? remarks : "");
    char *skipped = strstr(list->origin.text, ", skipping");
    if (skipped != NULL)
        *skipped = '\0';
    if (table->has_line_of_sight && list->form == FORM_PROFILE)
        list_warn(list, "the profile has a line-of-sight path, which here fades like the others");
    return list;
}

NumberList *list_parse(const char *text, const ListOptions *options, Problem *problem) {
    if (strlen(text) > TEXT_SIZE_LIMIT) {
        reject(problem, "larger than the limit of %d MB for a list or a table",
               TEXT_SIZE_LIMIT >> 20);
        return NULL;
    }
    char *original = decode_typography(text);
    Syntax syntax;
    const ListSource source = {copy_string(original),
                               options->first_line > 0 ? options->first_line : 1, &syntax, problem};
    NamedTable table = {0};
    NumberList *list = NULL;
    if (syntax_strip(&source))
        list =
            options->column == 0 && named_table_find(source.text, original, options->name, &table)
                ? read_named_lists(&table, options, problem)
                : read_source(&source, original, options);
    if (list != NULL && list->form == FORM_LIST && table.left_out.text[0] != '\0')
        list_warn(list, label("%s is left out, since it is not as long as the values",
                              quoted(table.left_out.text).text)
                            .text);
    text_free(&table.text);
    free(source.text);
    free(original);
    return list;
}
