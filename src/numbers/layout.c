#include "src/numbers/layout.h"

#include "src/base/memory.h"
#include "src/numbers/meaning.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Words beside the values are notes, unless they are units that change what a value means. */
static bool check_units(const Grid *grid, size_t line, Problem *problem) {
    const Sheet *sheet = grid->body->sheet;
    const Label first = cell_text(sheet, cell_at(grid, line, 0));
    for (size_t i = 0; i < grid->length; i++) {
        const Cell cell = cell_at(grid, line, i);
        const Label unit = cell_text(sheet, cell);
        const bool scales = is_word_in(unit.text, cell.length, "v mv uv \xc2\xb5v kv m k u") &&
                            strcmp(unit.text, first.text) != 0;
        if (scales || is_word_in(unit.text, cell.length, "db dbm"))
            return reject(problem, "line %u: the unit %s; give all values on one linear scale",
                          cell.line, quoted(unit.text).text);
    }
    return true;
}

static NumberList *collect(const Grid *grid, size_t real_line, ptrdiff_t imaginary_line,
                           const char *noun, Problem *problem) {
    const bool paired = imaginary_line != NO_LINE;
    if (!check_line(grid, real_line, noun, problem) ||
        (paired && !check_line(grid, (size_t)imaginary_line, noun, problem)))
        return NULL;
    NumberList *list = list_new(grid->length, true);
    for (size_t i = 0; i < grid->length; i++) {
        const CellValue value = cell_value(grid->body->sheet, cell_at(grid, real_line, i));
        list->real[i] = value.real;
        list->imaginary[i] = paired ? real_at(grid, (size_t)imaginary_line, i) : value.imaginary;
    }
    const char *kind = grid->by_rows ? "row" : "column";
    if (paired)
        list->origin = label(" from %ss %zu (real) and %td (imaginary)", kind, real_line + 1,
                             imaginary_line + 1);
    else
        list->origin = label(" from %s %zu", kind, real_line + 1);
    return meaning_give(grid, real_line, list, problem);
}

typedef struct {
    size_t values[2]; /* the first two lines of values */
    size_t value_count, axis_count;
    size_t axis;      /* the last line that looks like an axis */
    ptrdiff_t clock;  /* the line of times or delays, or NO_LINE */
    ptrdiff_t broken; /* an axis with a flaw */
    size_t flaw;
} Survey;

/* A few numbers at the top of a column, behind words, are settings such as "fs, 1e9". */
static bool is_side_note(const Grid *grid, size_t line) {
    return line >= 2 && grid->length > 1 && cell_at(grid, line - 1, 0).kind == CELL_WORD &&
           cell_at(grid, line, grid->length - 1).kind == CELL_EMPTY &&
           cell_at(grid, line - 1, grid->length - 1).kind == CELL_EMPTY;
}

static Survey survey_lines(const Grid *grid) {
    Survey survey = {.clock = meaning_find_clock(grid), .broken = NO_LINE};
    for (size_t line = grid->by_rows ? 0 : grid->body->side;
         line < grid->lines && survey.value_count <= 2; line++) {
        size_t flaw = 0;
        if ((ptrdiff_t)line == survey.clock || (survey.value_count > 0 && is_side_note(grid, line)))
            continue;
        LineKind kind = judge_line(grid, line, &flaw);
        /* Two columns of a complex signal are its parts, even if one happens to rise evenly. */
        if (kind != LINE_UNUSED && grid->are_parts && !is_named(grid, line, "n k t index time"))
            kind = kind == LINE_AXIS && real_at(grid, line, 1) - real_at(grid, line, 0) == 1.0
                       ? kind
                       : LINE_VALUES;
        if (kind != LINE_UNUSED && is_named(grid, line, "re real im imag imaginary"))
            kind = LINE_VALUES;
        if (kind == LINE_BROKEN_AXIS && survey.value_count + survey.axis_count == 0 &&
            survey.clock == NO_LINE && line + 1 < grid->lines) {
            survey.broken = (ptrdiff_t)line;
            survey.flaw = flaw;
        } else if (kind == LINE_AXIS) {
            survey.axis_count++;
            survey.axis = line;
        } else if (kind != LINE_UNUSED && survey.value_count++ < 2) {
            survey.values[survey.value_count - 1] = line;
        }
    }
    /* Values may happen to rise evenly too. */
    if (survey.value_count == 0 && survey.axis_count > 0) {
        survey.values[survey.value_count++] = survey.axis;
        survey.axis_count--;
    }
    survey.axis_count += survey.clock != NO_LINE;
    return survey;
}

static bool check_survey(const Grid *grid, const Survey *survey, Problem *problem) {
    if (survey->broken != NO_LINE) {
        const Cell before = cell_at(grid, (size_t)survey->broken, survey->flaw - 1);
        const Cell after = cell_at(grid, (size_t)survey->broken, survey->flaw);
        return reject(
            problem, "line %u: the index or time goes from %s to %s; is a row missing or repeated?",
            after.line, cell_text(grid->body->sheet, before).text,
            cell_text(grid->body->sheet, after).text);
    }
    for (size_t line = survey->values[0] + 1; line < grid->lines && line < survey->values[0] + 3;
         line++)
        if (!check_units(grid, line, problem))
            return false;
    return true;
}

static NumberList *choose_values(const Grid *grid, const Survey *survey, const ListOptions *options,
                                 Problem *problem) {
    const size_t *values = survey->values;
    if (survey->value_count == 0) {
        reject(problem, "line %u: the %ss beside the times are empty", cell_at(grid, 0, 0).line,
               options->noun);
        return NULL;
    }
    if (!meaning_check(grid, values[0], problem) || !check_survey(grid, survey, problem))
        return NULL;
    if (survey->value_count == 1)
        return collect(grid, values[0], NO_LINE, options->noun, problem);
    if (survey->value_count == 2) {
        const bool swapped = is_named(grid, values[0], "im imag imaginary q");
        const bool named = is_named(grid, values[swapped], "re real i") &&
                           is_named(grid, values[!swapped], "im imag imaginary q");
        const bool polar = is_named(grid, values[1], "phase angle ang arg deg");
        if (named || (options->pair_columns && !polar))
            return collect(grid, values[swapped], (ptrdiff_t)values[!swapped], options->noun,
                           problem);
    }
    if (check_line(grid, values[0], options->noun, problem) &&
        check_line(grid, values[1], options->noun, problem))
        reject(problem,
               "line %u: several columns could be the %ss; name one as @FILE:%zu%s, or put a "
               "wrapped list in [ ]",
               cell_at(grid, 0, 0).line, options->noun, values[1] + 1,
               survey->value_count == 2
                   ? ", set signal complex if they are real and imaginary parts"
                   : "");
    return NULL;
}

/* Lines of one list have much the same number of values, or each ends in a comma. */
static bool is_wrapped_list(const Body *body) {
    const Row *rows = body->sheet->rows;
    size_t shortest = body->columns;
    bool separators_continue = true;
    for (size_t row = body->first; row + 1 < body->end; row++) {
        shortest = rows[row].count < shortest ? rows[row].count : shortest;
        separators_continue &= rows[row].ends_with_separator;
    }
    const Row *last = &rows[body->end - 1];
    if (separators_continue && !last->ends_with_separator)
        return true;
    if (shortest == body->columns)
        return last->count < body->columns && (separators_continue || !last->ends_with_separator);
    return shortest >= 4;
}

static ptrdiff_t find_chosen(const Grid *grid, const char *name) {
    for (size_t line = 0; name != NULL && line < grid->lines && line < NAMED_COLUMNS; line++)
        if (strcasecmp(skip_spaces(line_name(grid, line).text), name) == 0)
            return (ptrdiff_t)line;
    return name != NULL && strchr(name, ' ') == NULL ? line_named(grid, name) : NO_LINE;
}

/* Nothing says where the values are, so the table's shape must. */
static NumberList *read_unnamed(const Grid *columns, const Syntax *syntax,
                                const ListOptions *options, bool *is_table, Problem *problem) {
    const Body *body = columns->body;
    const size_t rows = columns->length;
    const size_t skip = sheet_cell(body->sheet, body->first, 0).kind == CELL_WORD;
    const Grid lines = {
        .body = body, .by_rows = true, .lines = rows, .length = body->columns - skip, .skip = skip};
    const bool may_be_rows = rows <= 3 && lines.length > rows && body->side == 0 &&
                             meaning_find_clock(columns) == NO_LINE;
    const Survey across = may_be_rows ? survey_lines(&lines) : (Survey){0};
    const bool even_rows = body->sheet->rows[body->end - 1].count == body->columns;
    if (may_be_rows && (across.axis_count > 0 || skip > 0) &&
        (!syntax->is_list || syntax->is_matrix) && (even_rows || skip > 0))
        return meaning_find_powers(&lines) != NO_LINE
                   ? collect(&lines, (size_t)meaning_find_powers(&lines), NO_LINE, options->noun,
                             problem)
                   : choose_values(&lines, &across, options, problem);

    const Survey down = survey_lines(columns);
    const bool has_axis = (down.axis_count > 0 || down.broken != NO_LINE) &&
                          (rows > 2 || (even_rows && !syntax->is_list));
    const bool has_header =
        body->side > 0 ||
        (body->first > 0 && body->sheet->rows[body->first - 1].count == body->columns &&
         sheet_cell(body->sheet, body->first - 1, 0).kind != CELL_EMPTY);
    if (!syntax->is_matrix &&
        (syntax->is_list ? !(has_axis && even_rows && body->columns == 2 &&
                             !body->sheet->rows[body->first].ends_with_separator)
                         : !has_axis && !has_header && is_wrapped_list(body))) {
        *is_table = false;
        return NULL;
    }
    for (size_t row = body->first + 1;
         !has_axis && !has_header && down.value_count > 1 && row < body->end; row++) {
        const size_t expected = body->sheet->rows[body->first].count;
        if (body->sheet->rows[row].count != expected) {
            reject(problem, "line %u: %s, where the first row has %zu; put a wrapped list in [ ]",
                   sheet_cell(body->sheet, row, 0).line,
                   counted(body->sheet->rows[row].count, "value").text, expected);
            return NULL;
        }
    }
    if (down.value_count == 0 && down.clock == NO_LINE) {
        check_line(columns, 0, options->noun, problem);
        return NULL;
    }
    return choose_values(columns, &down, options, problem);
}

NumberList *table_read(const Body *body, const Syntax *syntax, const ListOptions *options,
                       bool *is_table, Problem *problem) {
    const size_t rows = body->end - body->first;
    const Grid columns = {.body = body,
                          .lines = body->columns,
                          .length = rows,
                          .are_parts = options->pair_columns && body->columns == 2};
    *is_table = true;
    if (options->column > body->columns) {
        reject(problem, "there is no column %zu; the file has %s", options->column,
               counted(body->columns, "column").text);
        return NULL;
    }
    const ptrdiff_t chosen =
        options->column > 0 ? (ptrdiff_t)options->column - 1 : find_chosen(&columns, options->name);
    if (options->name != NULL && chosen == NO_LINE) {
        reject(problem, "there is no list or column named %s", quoted(options->name).text);
        return NULL;
    }
    const ptrdiff_t line = chosen != NO_LINE ? chosen : meaning_find_powers(&columns);
    if (line == NO_LINE)
        return read_unnamed(&columns, syntax, options, is_table, problem);
    return meaning_check(&columns, (size_t)line, problem)
               ? collect(&columns, (size_t)line, NO_LINE, options->noun, problem)
               : NULL;
}
