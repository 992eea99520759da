/* Reads and writes parity-check matrices in MacKay's alist format. */
#include "src/import/matrix_formats.h"
#include "src/util/memory.h"

#include <stdlib.h>
#include <string.h>

/* The columns, or the rows. */
typedef struct {
    const char *noun, *other_noun;
    size_t count, other_count, largest_degree;
    uint32_t *degrees;
    size_t *lines; /* of each list */
    size_t entries;
    SparseMatrix lists;
} Side;

static bool at_line_end(MatrixReader *reader) {
    reader->cursor += strspn(reader->cursor, " \t,");
    if (is_one_of(*reader->cursor, "#%") || starts_with(reader->cursor, "//"))
        reader->cursor += line_length(reader->cursor);
    return *reader->cursor == '\n' || *reader->cursor == '\0';
}

/* False at the end of the text. */
static bool skip_empty_lines(MatrixReader *reader) {
    while (at_line_end(reader) && *reader->cursor != '\0') {
        reader->cursor++;
        reader->line += *reader->cursor != '\0';
    }
    return *reader->cursor != '\0';
}

static bool read_number(MatrixReader *reader, const char *what, size_t lowest, size_t highest,
                        size_t *value) {
    if (!skip_empty_lines(reader))
        return reject(reader->problem, "line %zu: the file ends where %s should be", reader->line,
                      what);
    const char *start = reader->cursor;
    const size_t length = strcspn(start, " \t,\n#%");
    *value = length > 0 && length < 10 && strspn(start, "0123456789") == length
                 ? strtoul(start, NULL, 10)
                 : SIZE_MAX;
    reader->cursor += length;
    return (*value >= lowest && *value <= highest) ||
           reject(reader->problem, "line %zu: %s is not %s; give %zu to %zu", reader->line,
                  quoted_span(start, length).text, what, lowest, highest);
}

static bool end_line(MatrixReader *reader, const char *content) {
    return at_line_end(reader) ||
           reject(reader->problem, "line %zu: %s follows %s", reader->line,
                  quoted_span(reader->cursor, strcspn(reader->cursor, "\n")).text, content);
}

static bool read_degrees(MatrixReader *reader, Side *side) {
    const Label what = label("a %s's degree", side->noun);
    side->degrees = allocate(side->count, sizeof *side->degrees);
    for (size_t i = 0; i < side->count; i++) {
        size_t degree = 0;
        if (!read_number(reader, what.text, 0, side->largest_degree, &degree))
            return false;
        side->degrees[i] = (uint32_t)degree;
        side->entries += degree;
    }
    if (side->entries > MAX_MATRIX_ENTRIES)
        return reject(reader->problem, "line %zu: %zu entries; the limit is %d", reader->line,
                      side->entries, MAX_MATRIX_ENTRIES);
    return end_line(reader, label("the %zu %s degrees", side->count, side->noun).text);
}

static int compare_entries(const void *a, const void *b) {
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

static bool read_list(MatrixReader *reader, Side *side, size_t index, const char *what) {
    const size_t degree = side->degrees[index];
    uint32_t *entries = side->lists.entries + side->lists.starts[index];
    size_t found = 0;
    side->lists.starts[index + 1] = side->lists.starts[index] + (uint32_t)degree;
    skip_empty_lines(reader);
    side->lines[index] = reader->line;
    if (degree == 0 && *reader->cursor != '0')
        return true; /* unpadded, so its line was empty */
    do {
        size_t entry = 0;
        if (!read_number(reader, what, 0, side->other_count, &entry))
            return false;
        if (entry > 0 && found++ < degree)
            entries[found - 1] = (uint32_t)entry - 1;
    } while (!at_line_end(reader));
    if (found != degree)
        return reject(reader->problem, "line %zu: %s %zu lists %s, but its degree is %zu",
                      reader->line, side->noun, index + 1, counted(found, side->other_noun).text,
                      degree);
    qsort(entries, degree, sizeof *entries, compare_entries);
    for (size_t i = 1; i < degree; i++)
        if (entries[i] == entries[i - 1])
            return reject(reader->problem, "line %zu: %s %u is listed twice", reader->line,
                          side->other_noun, entries[i] + 1);
    return true;
}

static bool read_lists(MatrixReader *reader, Side *side) {
    const Label what = label("a %s number", side->other_noun);
    side->lines = allocate(side->count, sizeof *side->lines);
    if (matrix_allocate(&side->lists, side->count, side->other_count, side->entries) != STATUS_OK)
        return system_failure(reader->problem, "out of memory");
    for (size_t i = 0; i < side->count; i++)
        if (!read_list(reader, side, i, what.text))
            return false;
    return true;
}

/* Both sides have as many entries, none twice, so it is enough to look one way. */
static bool check_agreement(const Side *columns, const Side *rows, Problem *problem) {
    for (uint32_t row = 0; row < rows->count; row++)
        for (size_t i = 0; i < rows->degrees[row]; i++) {
            const uint32_t column = matrix_row(&rows->lists, row)[i];
            if (bsearch(&row, matrix_row(&columns->lists, column), columns->degrees[column],
                        sizeof row, compare_entries) == NULL)
                return reject(problem,
                              "line %zu: row %u lists column %u, but that column, on line %zu, "
                              "does not list it",
                              rows->lines[row], row + 1, column + 1, columns->lines[column]);
        }
    return true;
}

static bool read_sides(MatrixReader *reader, Side *columns, Side *rows) {
    if (!read_number(reader, "the number of columns", 2, MAX_MATRIX_COLUMNS, &columns->count) ||
        !read_number(reader, "the number of rows", 1, MAX_MATRIX_ROWS, &rows->count) ||
        !read_number(reader, "the largest column degree", 1, MAX_MATRIX_ROWS,
                     &columns->largest_degree) ||
        !read_number(reader, "the largest row degree", 1, MAX_CHECK_DEGREE,
                     &rows->largest_degree) ||
        !read_degrees(reader, columns) || !read_degrees(reader, rows))
        return false;
    if (columns->entries != rows->entries)
        return reject(reader->problem,
                      "line %zu: the row degrees add up to %zu, but the column degrees to %zu",
                      reader->line, rows->entries, columns->entries);
    columns->other_count = rows->count;
    rows->other_count = columns->count;
    if (!read_lists(reader, columns) || !read_lists(reader, rows))
        return false;
    return (!skip_empty_lines(reader) || end_line(reader, "the last row")) &&
           check_agreement(columns, rows, reader->problem);
}

bool alist_parse(const char *text, size_t first_line, SparseMatrix *checks, Problem *problem) {
    MatrixReader reader = {text, first_line, problem};
    Side sides[2] = {{.noun = "column", .other_noun = "row"},
                     {.noun = "row", .other_noun = "column"}};
    const bool good = read_sides(&reader, &sides[0], &sides[1]);
    *checks = sides[1].lists;
    sides[1].lists = (SparseMatrix){0};
    for (size_t i = 0; i < 2; i++) {
        free(sides[i].degrees);
        free(sides[i].lines);
        matrix_free(&sides[i].lists);
    }
    return good;
}

void alist_format(const SparseMatrix *checks, const char *indent, Text *text) {
    SparseMatrix sides[2] = {{0}, *checks};
    if (matrix_transpose(&sides[1], &sides[0]) != STATUS_OK)
        out_of_memory();
    size_t largest[2] = {1, 1};
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < sides[side].rows; i++)
            largest[side] = matrix_degree(&sides[side], i) > largest[side]
                                ? matrix_degree(&sides[side], i)
                                : largest[side];
    text_printf(text, "\n%s%zu %zu\n%s%zu %zu", indent, sides[0].rows, sides[1].rows, indent,
                largest[0], largest[1]);
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < sides[side].rows; i++)
            text_printf(text, "%s%s%zu", i == 0 ? "\n" : " ", i == 0 ? indent : "",
                        matrix_degree(&sides[side], i));
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < sides[side].rows; i++) {
            text_printf(text, "\n%s%s", indent, matrix_degree(&sides[side], i) == 0 ? "0" : "");
            for (size_t entry = 0; entry < matrix_degree(&sides[side], i); entry++)
                text_printf(text, "%s%u", entry > 0 ? " " : "",
                            matrix_row(&sides[side], i)[entry] + 1);
        }
    matrix_free(&sides[0]);
}
