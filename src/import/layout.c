/* Chooses the column, or the row, of a table that holds the values. */
#include "src/import/grid.h"

#include <string.h>
#include <strings.h>

enum { SHORTEST_UNNAMED_AXIS = 10 };

/* What the lines of a table are. */
typedef struct {
    size_t values[NAMED_COLUMNS]; /* the first lines of values */
    size_t value_count;
    size_t axis_count;
    bool has_named_axis;
    ptrdiff_t broken; /* an index or time with a flaw, or NO_LINE */
    size_t uneven_at;
} Survey;

/* A few numbers at the top of a column, behind words, are settings such as "fs, 1e9". */
static bool is_side_note(const Grid *grid, size_t line) {
    return line >= 2 && grid->length > 1 && cell_at(grid, line - 1, 0).kind == CELL_WORD &&
           cell_at(grid, line, grid->length - 1).kind == CELL_EMPTY &&
           cell_at(grid, line - 1, grid->length - 1).kind == CELL_EMPTY;
}

/* Values may happen to rise evenly, so a line's name counts for more than its shape. */
static LineKind classify_line(const Grid *grid, size_t line, bool follows_values,
                              size_t *uneven_at) {
    const LineKind kind = line_classify(grid, line, uneven_at);
    const Label name = line_name(grid, line);
    const bool counts = line_means(grid, line, MEANS_INDEX | MEANS_SAMPLES | MEANS_SYMBOLS) ||
                        is_among(name.text, "tap path");
    if (kind == LINE_UNUSED)
        return kind;
    if (line_means(grid, line, MEANS_FORM_OF_VALUES) || line_meaning(grid, line).volts > 0.0 ||
        (line_means(grid, line, MEANS_VALUES) && !counts && !line_is_whole(grid, line)))
        return LINE_VALUES;
    if (kind == LINE_VALUES && counts && (line == 0 || line_means(grid, line, MEANS_INDEX)) &&
        line_rises(grid, line) && line_is_whole(grid, line)) {
        *uneven_at = *uneven_at > 0 ? *uneven_at : 1;
        return LINE_BROKEN_AXIS;
    }
    /* An axis after the values needs a name, unless it counts the rows or is too long for chance.
     */
    if (kind == LINE_AXIS && follows_values && grid->length < SHORTEST_UNNAMED_AXIS && !counts &&
        !line_means(grid, line, MEANS_AXIS) &&
        real_at(grid, line, 1) - real_at(grid, line, 0) != 1.0)
        return LINE_VALUES;
    /* Two columns of a complex signal are its parts, unless one counts the rows. */
    if (grid->are_parts && !line_means(grid, line, MEANS_AXIS) &&
        !(kind == LINE_AXIS && real_at(grid, line, 1) - real_at(grid, line, 0) == 1.0))
        return LINE_VALUES;
    return kind;
}

static Survey survey_lines(const Grid *grid) {
    Survey survey = {.broken = NO_LINE};
    size_t named_axes = 0;
    size_t last_axis = 0;
    for (size_t line = 0; line < grid->lines && line < NAMED_COLUMNS; line++)
        named_axes += axis_kind(grid, line) != AXIS_NONE;
    for (size_t line = grid->by_rows ? 0 : grid->body->settings_columns;
         line < grid->lines && survey.value_count < NAMED_COLUMNS; line++) {
        size_t uneven_at = 0;
        if ((named_axes > 0 && axis_kind(grid, line) != AXIS_NONE) ||
            (survey.value_count > 0 && is_side_note(grid, line)) ||
            (line > 0 && line_means(grid, line, MEANS_SPACING) && !line_rises(grid, line)))
            continue;
        const LineKind kind = classify_line(grid, line, survey.value_count > 0, &uneven_at);
        const bool is_placed_as_axis =
            survey.value_count == 0 ? line + 1 < grid->lines &&
                                          line_classify(grid, line + 1, &(size_t){0}) != LINE_UNUSED
                                    : line_means(grid, line, MEANS_INDEX);
        if (kind == LINE_BROKEN_AXIS && survey.axis_count + named_axes == 0 && is_placed_as_axis) {
            survey.broken = (ptrdiff_t)line;
            survey.uneven_at = uneven_at;
        } else if (kind == LINE_AXIS) {
            survey.axis_count++;
            last_axis = line;
        } else if (kind != LINE_UNUSED) {
            survey.values[survey.value_count++] = line;
        }
    }
    if (survey.value_count == 0 && survey.axis_count > 0) {
        survey.values[survey.value_count++] = last_axis;
        survey.axis_count--;
    }
    survey.axis_count += named_axes;
    survey.has_named_axis = named_axes > 0;
    return survey;
}

/* How many lines of values mean one of these kinds. *first gets the first of them. */
static size_t count_lines(const Grid *grid, const Survey *survey, uint32_t kinds, size_t *first) {
    size_t count = 0;
    for (size_t i = survey->value_count; i-- > 0;)
        if (line_means(grid, survey->values[i], kinds)) {
            *first = survey->values[i];
            count++;
        }
    return count;
}

/* The line next to this one, or beyond an axis, that has its imaginary parts or its phases, or
 * NO_LINE. */
static ptrdiff_t find_partner(const Grid *grid, size_t line) {
    const uint32_t kind =
        line_means(grid, line, MEANS_REAL) || mentions(line_name(grid, line).text, "i")
            ? MEANS_IMAGINARY
            : MEANS_PHASE;
    if (line_means(grid, line, MEANS_IMAGINARY | MEANS_PHASE))
        return NO_LINE;
    for (ptrdiff_t step = 1; step >= -1; step -= 2) {
        ptrdiff_t next = (ptrdiff_t)line + step;
        next += next >= 0 && line_means(grid, (size_t)next, MEANS_AXIS) &&
                        !line_means(grid, (size_t)next, kind)
                    ? step
                    : 0;
        if (next >= 0 && line_means(grid, (size_t)next, kind))
            return next;
    }
    return NO_LINE;
}

/* A first column with no name that rises in large even steps is more likely hertz than time. */
static bool check_first_line(const Grid *grid, size_t values, Problem *problem) {
    size_t uneven_at = 0;
    if (values == 0 || line_name(grid, 0).text[0] != '\0' || axis_kind(grid, 0) != AXIS_NONE ||
        line_classify(grid, 0, &uneven_at) != LINE_AXIS ||
        real_at(grid, 0, 1) - real_at(grid, 0, 0) < 1e3)
        return true;
    return reject(problem,
                  "line %u: the first column looks like frequency; head it with its unit, as "
                  "'frequency (Hz)' or 'time (ps)'",
                  cell_at(grid, 0, 0).line);
}

static NumberList *read_line(const Grid *grid, size_t line, ptrdiff_t partner, Problem *problem) {
    return check_first_line(grid, line, problem) ? grid_read_line(grid, line, partner, problem)
                                                 : NULL;
}

/* The line of a delay profile's powers, or NO_LINE. Its other columns, such as angles and Doppler
 * shifts, are left out. *count gets the number of profiles. */
static ptrdiff_t find_profile(const Grid *grid, const Survey *survey, size_t *count) {
    size_t line = 0;
    size_t delays = 0;
    size_t in_db = 0;
    for (size_t i = 0; i < grid->lines && i < NAMED_COLUMNS; i++)
        delays += axis_kind(grid, i) == AXIS_DELAY;
    uint32_t kinds = MEANS_POWER | MEANS_LOSS;
    if (count_lines(grid, survey, kinds, &line) == 0)
        kinds = MEANS_DECIBELS;
    *count = count_lines(grid, survey, kinds, &line);
    for (size_t i = 0; i < survey->value_count; i++)
        in_db += line_means(grid, survey->values[i], kinds) &&
                 line_means(grid, survey->values[i], MEANS_DECIBELS);
    if (*count == 2 && in_db == 1 && delays == 1) /* the same powers on both scales */
        *count = 1;
    return delays > 0 && *count > 0 ? (ptrdiff_t)line : NO_LINE;
}

/* The first line of a pair whose names say that they belong together, if all other lines of values
 * only give the same in another form. Otherwise NO_LINE. */
static ptrdiff_t find_pair(const Grid *grid, const Survey *survey) {
    size_t unused = 0;
    ptrdiff_t found = NO_LINE;
    if (count_lines(grid, survey, MEANS_IMAGINARY, &unused) > 1 ||
        count_lines(grid, survey, MEANS_PHASE, &unused) > 1)
        return NO_LINE;
    for (size_t i = 0; i < survey->value_count; i++) {
        const size_t line = survey->values[i];
        const ptrdiff_t partner = find_partner(grid, line);
        if (partner == NO_LINE && !line_means(grid, line, MEANS_FORM_OF_VALUES))
            return NO_LINE;
        if (partner != NO_LINE &&
            (found == NO_LINE || line_means(grid, (size_t)partner, MEANS_IMAGINARY)))
            found = (ptrdiff_t)line;
    }
    return found;
}

static NumberList *reject_several(const Grid *grid, const Survey *survey, Problem *problem) {
    const char *noun = grid->options->noun;
    const size_t *values = survey->values;
    const uint32_t place = cell_at(grid, 0, 0).line;
    const bool first_is_likelier =
        line_means(grid, values[1], MEANS_IMAGINARY | MEANS_PHASE) ||
        (line_means(grid, values[0], MEANS_VALUES) && !line_means(grid, values[1], MEANS_VALUES));
    const bool has_uneven_axis = values[0] == 0 && grid->length > 3 && line_rises(grid, 0) &&
                                 !line_means(grid, 0, MEANS_VALUES | MEANS_FORM_OF_VALUES);
    if (!line_check_numbers(grid, values[0], noun, problem) ||
        !line_check_numbers(grid, values[1], noun, problem))
        return NULL;
    if (has_uneven_axis)
        reject(problem,
               "line %u: several columns could be the %ss; if the first is an axis, head it 'time "
               "(ns)', 'delay (ns)' or 'frequency (Hz)', and otherwise name one as @FILE:%zu",
               place, noun, values[1] + 1);
    else
        reject(problem, "line %u: several columns could be the %ss; name one as @FILE:%zu%s%s",
               place, noun, values[first_is_likelier ? 0 : 1] + 1,
               survey->value_count == 2
                   ? ", head them 'real, imag' or 'magnitude, phase' if they are complex (or set "
                     "signal complex)"
                   : "",
               survey->axis_count == 0 ? ", or put a wrapped list in [ ]" : "");
    return NULL;
}

static NumberList *choose_values(const Grid *grid, const Survey *survey, Problem *problem) {
    const Sheet *sheet = grid->body->sheet;
    const size_t *values = survey->values;
    if (survey->value_count == 0) {
        reject(problem, "line %u: the %ss beside the times are empty", cell_at(grid, 0, 0).line,
               grid->options->noun);
        return NULL;
    }
    if (survey->broken != NO_LINE) {
        const Cell before = cell_at(grid, (size_t)survey->broken, survey->uneven_at - 1);
        const Cell after = cell_at(grid, (size_t)survey->broken, survey->uneven_at);
        reject(problem,
               "line %u: the index or time goes from %s to %s; is a row missing or repeated? If "
               "not, head that column 'delay (symbols)', 'delay (ns)' or 'time (ns)'",
               after.line, cell_text(sheet, before).text, cell_text(sheet, after).text);
        return NULL;
    }
    const ptrdiff_t pair = find_pair(grid, survey);
    if (pair != NO_LINE)
        return read_line(grid, (size_t)pair, find_partner(grid, (size_t)pair), problem);
    size_t profiles = 0;
    const ptrdiff_t powers = find_profile(grid, survey, &profiles);
    if (powers != NO_LINE && profiles > 1) {
        reject(problem,
               "line %u: there are several delay profiles side by side; name the powers of one, as "
               "@FILE:%td",
               cell_at(grid, 0, 0).line, powers + 1);
        return NULL;
    }
    size_t phases = 0;
    if (powers != NO_LINE)
        return read_line(grid, (size_t)powers,
                         count_lines(grid, survey, MEANS_PHASE, &phases) == 1 ? (ptrdiff_t)phases
                                                                              : NO_LINE,
                         problem);
    if (survey->value_count == 1)
        return read_line(grid, values[0], NO_LINE, problem);
    /* Beside the taps, their powers or magnitudes add nothing. */
    size_t derived = 0;
    if (line_means(grid, values[0], MEANS_VALUES) &&
        !line_means(grid, values[0], MEANS_FORM_OF_VALUES) &&
        count_lines(grid, survey, MEANS_POWER | MEANS_MAGNITUDE | MEANS_DECIBELS, &derived) + 1 ==
            survey->value_count &&
        !grid->options->are_powers &&
        !mentions(line_name(grid, values[0]).text, "tap path channel"))
        return read_line(grid, values[0], NO_LINE, problem);
    /* SPICE writes a frequency response's real and imaginary parts under one name. */
    const bool are_parts =
        grid->options->pair_columns ||
        (axis_kind(grid, 0) == AXIS_FREQUENCY && line_name(grid, values[0]).text[0] == '\0' &&
         contains(line_name(grid, 0).text, "freq."));
    if (survey->value_count == 2 && are_parts &&
        !line_means(grid, values[0], MEANS_FORM_OF_VALUES & ~MEANS_REAL) &&
        !line_means(grid, values[1], MEANS_FORM_OF_VALUES & ~MEANS_IMAGINARY))
        return read_line(grid, values[0], (ptrdiff_t)values[1], problem);
    if (axis_kind(grid, 0) != AXIS_FREQUENCY)
        return reject_several(grid, survey, problem);
    reject(problem,
           "line %u: this is a frequency response; head one pair of its columns 'gain (dB), phase "
           "(deg)' or 'real, imag', and choose it as @FILE:%zu if there are more",
           cell_at(grid, 0, 0).line, values[0] + 1);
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
    const size_t lines = grid->lines < NAMED_COLUMNS ? grid->lines : NAMED_COLUMNS;
    for (size_t line = 0; line < lines; line++)
        if (strcasecmp(skip_spaces(line_name(grid, line).text), name) == 0)
            return (ptrdiff_t)line;
    for (size_t line = 0; line < lines && strchr(name, ' ') == NULL; line++)
        if (mentions(line_name(grid, line).text, name))
            return (ptrdiff_t)line;
    return NO_LINE;
}

/* Where a table has one complex response, choosing a column takes that part alone. Where it has
 * several, it chooses among them. */
static NumberList *read_chosen(const Grid *grid, size_t line, Problem *problem) {
    const Survey survey = survey_lines(grid);
    const ptrdiff_t partner = find_partner(grid, line);
    const bool is_part = partner != NO_LINE && find_pair(grid, &survey) != NO_LINE &&
                         axis_kind(grid, 0) != AXIS_FREQUENCY;
    NumberList *list = read_line(grid, line, is_part ? NO_LINE : partner, problem);
    if (list != NULL && is_part)
        list_warn(list, label("%s is left out; to use it, choose no column",
                              quoted(line_name(grid, (size_t)partner).text).text)
                            .text);
    return list;
}

bool table_is_named(const Grid *columns) {
    for (size_t line = 0; line < columns->lines && line < NAMED_COLUMNS; line++)
        if (find_partner(columns, line) != NO_LINE || axis_kind(columns, line) == AXIS_DELAY)
            return true;
    return false;
}

/* Nothing says where the values are, so the table's shape must. */
static NumberList *read_unchosen(const Grid *columns, const Syntax *syntax, bool *is_table,
                                 Problem *problem) {
    enum { MOST_ROWS_OF_VALUES = 3 };
    const Body *body = columns->body;
    const size_t rows = columns->length;
    const Survey down = survey_lines(columns);
    const bool even_rows = body->sheet->rows[body->end - 1].count == body->columns;
    if (table_is_named(columns))
        return choose_values(columns, &down, problem);
    if (rows <= MOST_ROWS_OF_VALUES && body->settings_columns == 0 && !down.has_named_axis) {
        const Grid lines = grid_new(body, columns->options, true);
        const Survey across = lines.length > rows ? survey_lines(&lines) : (Survey){0};
        if (lines.length > rows && (across.axis_count > 0 || lines.skip > 0) &&
            (!syntax->is_list || syntax->is_matrix) && (even_rows || lines.skip > 0))
            return choose_values(&lines, &across, problem);
    }

    const bool has_axis = (down.axis_count > 0 || down.broken != NO_LINE) &&
                          (rows > 2 || (even_rows && !syntax->is_list));
    const bool has_header =
        body->settings_columns > 0 ||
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
    if (down.value_count == 0 && !down.has_named_axis) {
        line_check_numbers(columns, 0, columns->options->noun, problem);
        return NULL;
    }
    return choose_values(columns, &down, problem);
}

NumberList *table_read(const Grid *columns, const Syntax *syntax, bool *is_table,
                       Problem *problem) {
    const ListOptions *options = columns->options;
    *is_table = true;
    if (options->column > columns->lines) {
        reject(problem, "there is no column %zu; the file has %s", options->column,
               counted(columns->lines, "column").text);
        return NULL;
    }
    if (options->column > 0)
        return read_chosen(columns, options->column - 1, problem);
    if (options->name == NULL)
        return read_unchosen(columns, syntax, is_table, problem);
    const ptrdiff_t chosen = find_chosen(columns, options->name);
    if (chosen != NO_LINE)
        return read_chosen(columns, (size_t)chosen, problem);
    reject(problem, "there is no list or column named %s", quoted(options->name).text);
    return NULL;
}
