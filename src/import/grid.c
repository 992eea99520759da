#include "src/import/grid.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDED_AXIS_ROWS = 20 };

Cell cell_at(const Grid *grid, size_t line, size_t position) {
    const Body *body = grid->body;
    return grid->by_rows ? sheet_cell(body->sheet, body->first + line, position + grid->skip)
                         : sheet_cell(body->sheet, body->first + position, line);
}

double real_at(const Grid *grid, size_t line, size_t position) {
    const Cell cell = cell_at(grid, line, position);
    return cell_value(grid->body->sheet, cell).real * cell_prefix(cell);
}

Label line_name(const Grid *grid, size_t line) {
    const Body *body = grid->body;
    if (grid->by_rows)
        return grid->skip > 0
                   ? cell_text(body->sheet, sheet_cell(body->sheet, body->first + line, 0))
                   : label("%s", "");
    return line < NAMED_COLUMNS ? body->header.names[line] : label("%s", "");
}

void meaning_add_unit(Meaning *meaning, CellUnit unit) {
    static const uint32_t KINDS[] = {[UNIT_WATTS] = MEANS_POWER | MEANS_LINEAR,
                                     [UNIT_HERTZ] = MEANS_FREQUENCY,
                                     [UNIT_SYMBOLS] = MEANS_SYMBOLS,
                                     [UNIT_DECIBELS] = MEANS_DECIBELS,
                                     [UNIT_DEGREES] = MEANS_PHASE | MEANS_DEGREES,
                                     [UNIT_RADIANS] = MEANS_PHASE | MEANS_RADIANS};
    meaning->kinds |= KINDS[unit];
    meaning->seconds = unit == UNIT_SECONDS ? 1.0 : meaning->seconds;
    meaning->hertz = unit == UNIT_HERTZ ? 1.0 : meaning->hertz;
    meaning->volts = unit == UNIT_VOLTS ? 1.0 : meaning->volts;
}

static bool is_rising(const Grid *grid, size_t line) {
    if (!line_is_numbers(grid, line))
        return false;
    double last = real_at(grid, line, 0);
    for (size_t i = 1; i < grid->length; i++) {
        const double value = real_at(grid, line, i);
        if (value < last)
            return false;
        last = value;
    }
    return last > real_at(grid, line, 0);
}

Grid grid_new(const Body *body, const ListOptions *options, bool by_rows) {
    const size_t rows = body->end - body->first;
    const size_t skip = by_rows && sheet_cell(body->sheet, body->first, 0).kind == CELL_WORD;
    Grid grid = {.body = body,
                 .by_rows = by_rows,
                 .lines = by_rows ? rows : body->columns,
                 .length = by_rows ? body->columns - skip : rows,
                 .skip = skip,
                 .are_parts = !by_rows && options->pair_columns && body->columns == 2,
                 .options = options};
    for (size_t line = 0; line < grid.lines && line < NAMED_COLUMNS && grid.length > 0; line++) {
        const Label name = line_name(&grid, line);
        Meaning *meaning = &grid.meanings[line];
        *meaning = name_meaning(name.text);
        grid.rises[line] = is_rising(&grid, line);
        /* A zero at either end may be written with no unit. */
        meaning_add_unit(meaning, cell_at(&grid, line, grid.length / 2).unit);
        meaning_add_unit(meaning, cell_at(&grid, line, grid.length - 1).unit);
        if (mentions(name.text, "q") && !(meaning->kinds & MEANS_FORM_OF_VALUES))
            meaning->kinds |= MEANS_IMAGINARY;
        if ((meaning->kinds & (MEANS_DEGREES | MEANS_RADIANS)) && meaning->unknown == 0)
            meaning->kinds |= MEANS_PHASE;
        if (mentions(name.text, "arrival departure aoa aod zoa zod azimuth elevation zenith"))
            meaning->kinds &= ~(uint32_t)MEANS_PHASE;
    }
    return grid;
}

Meaning line_meaning(const Grid *grid, size_t line) {
    return line < NAMED_COLUMNS ? grid->meanings[line] : (Meaning){0};
}

bool line_means(const Grid *grid, size_t line, uint32_t kinds) {
    return (line_meaning(grid, line).kinds & kinds) != 0;
}

bool line_is_numbers(const Grid *grid, size_t line) {
    for (size_t i = 0; i < grid->length; i++)
        if (cell_at(grid, line, i).kind != CELL_NUMBER)
            return false;
    return true;
}

bool line_is_whole(const Grid *grid, size_t line) {
    for (size_t i = 0; i < grid->length; i++)
        if (real_at(grid, line, i) != round(real_at(grid, line, i)))
            return false;
    return true;
}

bool line_rises(const Grid *grid, size_t line) {
    return line < NAMED_COLUMNS ? grid->rises[line] : is_rising(grid, line);
}

double cell_resolution(const Sheet *sheet, Cell cell) {
    const char *start = sheet->text + cell.offset;
    const size_t point = strspn(start, "+-0123456789");
    if (point >= cell.length || !is_one_of(start[point], ".,"))
        return 0.0;
    const size_t decimals = strspn(start + point + 1, "0123456789");
    const char *mark = start + point + 1 + decimals;
    const long exponent = is_one_of(*mark, "eE") ? strtol(mark + 1, NULL, 10) : 0;
    return pow(10.0, (double)(exponent + cell.exponent) - (double)decimals);
}

static LineKind judge_axis(const Grid *grid, size_t line, size_t *uneven_at) {
    const size_t last = grid->length - 1;
    const double first = real_at(grid, line, 0);
    const double span = real_at(grid, line, last) - first;
    double step = span / (double)last;
    if (!(step > 0.0) || !isfinite(span) ||
        (last == 1 && first != 0.0 && (first != 1.0 || step != 1.0)))
        return LINE_VALUES;
    if (grid->length < ROUNDED_AXIS_ROWS)
        step = fmin(real_at(grid, line, 1) - first, span - (real_at(grid, line, last - 1) - first));
    step = step > 0.0 ? step : span / (double)last;

    size_t flaws = 0;
    double previous = first;
    for (size_t i = 1; i <= last; i++) {
        const double value = real_at(grid, line, i);
        double excess = fabs(value - previous - step) - 0.3 * step;
        if (value < previous)
            return LINE_VALUES;
        if (excess > 0.0 && grid->length >= ROUNDED_AXIS_ROWS) {
            /* Digits that resolve exactly one step were not rounded either. */
            const double rounding = cell_resolution(grid->body->sheet, cell_at(grid, line, i));
            excess -= fabs(rounding / step - 1.0) > 0.1 ? rounding : 0.0;
        }
        if (excess > 0.0 && flaws++ == 0)
            *uneven_at = i;
        previous = value;
    }
    return flaws == 0 ? LINE_AXIS : 2 * flaws <= last ? LINE_BROKEN_AXIS : LINE_VALUES;
}

LineKind line_classify(const Grid *grid, size_t line, size_t *uneven_at) {
    size_t numbers = 0;
    size_t malformed = 0;
    for (size_t i = 0; i < grid->length; i++) {
        numbers += cell_at(grid, line, i).kind == CELL_NUMBER;
        malformed += cell_at(grid, line, i).kind == CELL_MALFORMED;
    }
    if (numbers + malformed == 0)
        return LINE_UNUSED;
    return numbers == grid->length && numbers > 1 ? judge_axis(grid, line, uneven_at) : LINE_VALUES;
}

bool line_check_numbers(const Grid *grid, size_t line, const char *noun, Problem *problem) {
    for (size_t i = 0; i < grid->length; i++)
        if (cell_at(grid, line, i).kind != CELL_NUMBER)
            return cell_reject(grid->body->sheet, cell_at(grid, line, i), noun, i + 1, problem);
    return true;
}
