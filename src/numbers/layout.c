#include "src/numbers/layout.h"

#include "src/base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDED_AXIS_ROWS = 20, NO_LINE = -1 };

/* The body seen as `lines` sequences of `length` cells: its columns, or else its rows. */
typedef struct {
    const Body *body;
    bool by_rows;
    size_t lines, length;
    size_t skip;    /* cells at the start of each row that label it */
    bool are_parts; /* there are two columns, and the signal is complex */
} Table;

typedef enum { LINE_VALUES, LINE_AXIS, LINE_BROKEN_AXIS, LINE_UNUSED } LineKind;

static Cell cell_at(const Table *table, size_t line, size_t position) {
    const Body *body = table->body;
    return table->by_rows ? sheet_cell(body->sheet, body->first + line, position + table->skip)
                          : sheet_cell(body->sheet, body->first + position, line);
}

static double real_at(const Table *table, size_t line, size_t position) {
    return cell_value(table->body->sheet, cell_at(table, line, position)).real;
}

/* Empty if the table has no header that lines up with it. */
static Label name_of(const Table *table, size_t line) {
    const Body *body = table->body;
    const Sheet *sheet = body->sheet;
    if (table->by_rows)
        return table->skip > 0 ? cell_text(sheet, sheet_cell(sheet, body->first + line, 0))
                               : label("%s", "");
    if (body->first == 0 || sheet->rows[body->first - 1].count != body->columns)
        return label("%s", "");
    return cell_text(sheet, sheet_cell(sheet, body->first - 1, line));
}

static bool is_named(const Table *table, size_t line, const char *words) {
    const Label name = name_of(table, line);
    for (const char *word = name.text; *word != '\0';) {
        size_t length = 0;
        while (is_letter(word[length]))
            length++;
        if (length > 0 && is_word_in(word, length, words))
            return true;
        word += length > 0 ? length : 1;
    }
    return false;
}

/* One unit in the last printed digit; 0 for a plain integer, which was not rounded. */
static double resolution_of(const Sheet *sheet, Cell cell) {
    const char *start = sheet->text + cell.offset;
    const size_t point = strspn(start, "+-0123456789");
    if (point >= cell.length || !is_one_of(start[point], ".,"))
        return 0.0;
    const size_t decimals = strspn(start + point + 1, "0123456789");
    const char *mark = start + point + 1 + decimals;
    const long exponent = is_one_of(*mark, "eE") ? strtol(mark + 1, NULL, 10) : 0;
    return pow(10.0, (double)exponent - (double)decimals);
}

/* An axis rises in even steps, give or take the rounding of its digits. One that rises evenly but
 * for a few places has lost or repeated a row; *flaw is then the first such place. */
static LineKind judge_axis(const Table *table, size_t line, size_t *flaw) {
    const size_t last = table->length - 1;
    const double first = real_at(table, line, 0);
    const double span = real_at(table, line, last) - first;
    double step = span / (double)last;
    if (!(step > 0.0) || !isfinite(span) ||
        (last == 1 && first != 0.0 && (first != 1.0 || step != 1.0)))
        return LINE_VALUES;
    if (table->length < ROUNDED_AXIS_ROWS)
        step =
            fmin(real_at(table, line, 1) - first, span - (real_at(table, line, last - 1) - first));
    step = step > 0.0 ? step : span / (double)last;

    size_t flaws = 0;
    double previous = first;
    for (size_t i = 1; i <= last; i++) {
        const double value = real_at(table, line, i);
        double excess = fabs(value - previous - step) - 0.3 * step;
        if (value < previous)
            return LINE_VALUES;
        if (excess > 0.0 && table->length >= ROUNDED_AXIS_ROWS) {
            /* Digits that resolve exactly one step were not rounded either. */
            const double rounding = resolution_of(table->body->sheet, cell_at(table, line, i));
            excess -= fabs(rounding / step - 1.0) > 0.1 ? rounding : 0.0;
        }
        if (excess > 0.0 && flaws++ == 0)
            *flaw = i;
        previous = value;
    }
    return flaws == 0 ? LINE_AXIS : 2 * flaws <= last ? LINE_BROKEN_AXIS : LINE_VALUES;
}

static LineKind judge_line(const Table *table, size_t line, size_t *flaw) {
    size_t numbers = 0;
    size_t typos = 0;
    for (size_t i = 0; i < table->length; i++) {
        numbers += cell_at(table, line, i).kind == CELL_NUMBER;
        typos += cell_at(table, line, i).kind == CELL_TYPO;
    }
    if (numbers + typos == 0)
        return LINE_UNUSED;
    return numbers == table->length && numbers > 1 ? judge_axis(table, line, flaw) : LINE_VALUES;
}

static bool check_line(const Table *table, size_t line, const char *noun, Problem *problem) {
    for (size_t i = 0; i < table->length; i++)
        if (cell_at(table, line, i).kind != CELL_NUMBER)
            return cell_reject(table->body->sheet, cell_at(table, line, i), noun, i + 1, problem);
    return true;
}

/* Words beside the values are notes, unless they are units that change what a value means. */
static bool check_units(const Table *table, size_t line, Problem *problem) {
    const Sheet *sheet = table->body->sheet;
    const Label first = cell_text(sheet, cell_at(table, line, 0));
    for (size_t i = 0; i < table->length; i++) {
        const Cell cell = cell_at(table, line, i);
        const Label unit = cell_text(sheet, cell);
        const bool scales = is_word_in(unit.text, cell.length, "v mv uv \xc2\xb5v kv m k u") &&
                            strcmp(unit.text, first.text) != 0;
        if (scales || is_word_in(unit.text, cell.length, "db dbm"))
            return reject(problem, "line %u: the unit %s; give all values on one linear scale",
                          cell.line, quoted(unit.text).text);
    }
    return true;
}

static NumberList *collect(const Table *table, size_t real_line, ptrdiff_t imaginary_line,
                           const char *noun, Problem *problem) {
    const bool paired = imaginary_line != NO_LINE;
    if (!check_line(table, real_line, noun, problem) ||
        (paired && !check_line(table, (size_t)imaginary_line, noun, problem)))
        return NULL;
    NumberList *list = list_new(table->length, true);
    for (size_t i = 0; i < table->length; i++) {
        const CellValue value = cell_value(table->body->sheet, cell_at(table, real_line, i));
        list->real[i] = value.real;
        list->imaginary[i] = paired ? real_at(table, (size_t)imaginary_line, i) : value.imaginary;
    }
    const char *kind = table->by_rows ? "row" : "column";
    if (paired)
        list->origin = label(" from %ss %zu (real) and %td (imaginary)", kind, real_line + 1,
                             imaginary_line + 1);
    else
        list->origin = label(" from %s %zu", kind, real_line + 1);
    return list;
}

typedef struct {
    size_t values[2]; /* the first two lines of values */
    size_t value_count, axis_count;
    size_t axis;      /* the last line that looks like an axis */
    ptrdiff_t broken; /* an axis with a flaw */
    size_t flaw;
} Survey;

static Survey survey_lines(const Table *table) {
    Survey survey = {.broken = NO_LINE};
    for (size_t line = 0; line < table->lines && survey.value_count <= 2; line++) {
        size_t flaw = 0;
        LineKind kind = judge_line(table, line, &flaw);
        /* Two columns of a complex signal are its parts, even if one happens to rise evenly. */
        if (kind != LINE_UNUSED && table->are_parts && !is_named(table, line, "n k t index time"))
            kind = kind == LINE_AXIS && real_at(table, line, 1) - real_at(table, line, 0) == 1.0
                       ? kind
                       : LINE_VALUES;
        if (kind != LINE_UNUSED && is_named(table, line, "re real im imag imaginary"))
            kind = LINE_VALUES;
        if (kind == LINE_BROKEN_AXIS && survey.value_count + survey.axis_count == 0 &&
            line + 1 < table->lines) {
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
    return survey;
}

static bool check_meaning(const Table *table, const Survey *survey, Problem *problem) {
    const uint32_t first_line = cell_at(table, 0, 0).line;
    if (survey->broken != NO_LINE) {
        const Cell before = cell_at(table, (size_t)survey->broken, survey->flaw - 1);
        const Cell after = cell_at(table, (size_t)survey->broken, survey->flaw);
        return reject(
            problem, "line %u: the index or time goes from %s to %s; is a row missing or repeated?",
            after.line, cell_text(table->body->sheet, before).text,
            cell_text(table->body->sheet, after).text);
    }
    if (is_named(table, 0, "freq frequency frequenz hz khz mhz ghz") ||
        is_named(table, survey->values[0], "db dbm"))
        return reject(problem,
                      "line %u: this is a frequency response or in dB; give the impulse response "
                      "on a linear scale",
                      first_line);
    for (size_t line = survey->values[0] + 1; line < table->lines && line < survey->values[0] + 3;
         line++)
        if (!check_units(table, line, problem))
            return false;
    return true;
}

static NumberList *choose_values(const Table *table, const Survey *survey,
                                 const ListOptions *options, Problem *problem) {
    const size_t *values = survey->values;
    if (!check_meaning(table, survey, problem))
        return NULL;
    if (survey->value_count == 1)
        return collect(table, values[0], NO_LINE, options->noun, problem);
    if (survey->value_count == 2) {
        const bool swapped = is_named(table, values[0], "im imag imaginary q");
        const bool named = is_named(table, values[swapped], "re real i") &&
                           is_named(table, values[!swapped], "im imag imaginary q");
        const bool polar = is_named(table, values[1], "phase angle ang arg deg");
        if (named || (options->pair_columns && !polar))
            return collect(table, values[swapped], (ptrdiff_t)values[!swapped], options->noun,
                           problem);
    }
    if (check_line(table, values[0], options->noun, problem) &&
        check_line(table, values[1], options->noun, problem))
        reject(problem,
               "line %u: several columns could be the %ss; name one as @FILE:%zu%s, or put a "
               "wrapped list in [ ]",
               cell_at(table, 0, 0).line, options->noun, values[1] + 1,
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

NumberList *table_read(const Body *body, const Syntax *syntax, const ListOptions *options,
                       bool *is_table, Problem *problem) {
    const size_t rows = body->end - body->first;
    const Table columns = {.body = body,
                           .lines = body->columns,
                           .length = rows,
                           .are_parts = options->pair_columns && body->columns == 2};
    *is_table = true;
    if (options->column > body->columns) {
        reject(problem, "there is no column %zu; the file has %s", options->column,
               counted(body->columns, "column").text);
        return NULL;
    }
    if (options->column > 0)
        return collect(&columns, options->column - 1, NO_LINE, options->noun, problem);

    const size_t skip = sheet_cell(body->sheet, body->first, 0).kind == CELL_WORD;
    const Table lines = {
        .body = body, .by_rows = true, .lines = rows, .length = body->columns - skip, .skip = skip};
    const bool may_be_rows = rows <= 3 && lines.length > rows;
    const Survey across = may_be_rows ? survey_lines(&lines) : (Survey){0};
    const bool even_rows = body->sheet->rows[body->end - 1].count == body->columns;
    if (may_be_rows && (across.axis_count > 0 || skip > 0) &&
        (!syntax->is_list || syntax->is_matrix) && (even_rows || skip > 0))
        return choose_values(&lines, &across, options, problem);

    const Survey down = survey_lines(&columns);
    const bool has_axis = (down.axis_count > 0 || down.broken != NO_LINE) &&
                          (rows > 2 || (even_rows && !syntax->is_list));
    const bool has_header = name_of(&columns, 0).text[0] != '\0';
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
    if (down.value_count == 0) {
        check_line(&columns, 0, options->noun, problem);
        return NULL;
    }
    return choose_values(&columns, &down, options, problem);
}
