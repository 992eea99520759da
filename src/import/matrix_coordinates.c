/* Reads parity-check matrices that are given by the coordinates of their ones, or as a full array:
 * in MatrixMarket's text format, and in MATLAB and NumPy files. */
#include "src/import/arrays.h"
#include "src/import/matrix_formats.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The ones of a matrix in any order, each as its row times the number of columns plus its column.
 */
typedef struct {
    size_t rows, columns, count;
    double *places;
} Ones;

static bool ones_start(Ones *ones, double rows, double columns, Problem *problem) {
    if (!(rows >= 1 && rows <= MAX_MATRIX_ROWS && columns >= 2 && columns <= MAX_MATRIX_COLUMNS &&
          rows == floor(rows) && columns == floor(columns)))
        return reject(problem, "a matrix of %g by %g; give 1 to %d rows and 2 to %d columns", rows,
                      columns, MAX_MATRIX_ROWS, MAX_MATRIX_COLUMNS);
    *ones = (Ones){.rows = (size_t)rows, .columns = (size_t)columns};
    return true;
}

/* The row and the column count from 0. */
static bool ones_add(Ones *ones, double row, double column, double value, Problem *problem) {
    if (!(row >= 0 && row < (double)ones->rows && column >= 0 && column < (double)ones->columns &&
          row == floor(row) && column == floor(column)))
        return reject(problem, "row %g, column %g is not in a matrix of %zu by %zu, counted from 1",
                      row + 1, column + 1, ones->rows, ones->columns);
    if (value == 0.0)
        return true;
    if (value != 1.0)
        return reject(
            problem,
            "row %g, column %g is %g, but a binary parity-check matrix has only 0s and 1s; "
            "the shifts of a quasi-cyclic base go in a .qc file, with their lifting size",
            row + 1, column + 1, value);
    if (ones->count == MAX_MATRIX_ENTRIES)
        return reject(problem, "over %d entries", MAX_MATRIX_ENTRIES);
    ones->places = grow(ones->places, ones->count, sizeof(double));
    ones->places[ones->count++] = row * (double)ones->columns + column;
    return true;
}

static int compare_places(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static bool ones_to_matrix(const Ones *ones, SparseMatrix *checks, Problem *problem) {
    if (ones->count == 0)
        return reject(problem, "the matrix has no ones");
    if (matrix_allocate(checks, ones->rows, ones->columns, ones->count) != STATUS_OK)
        out_of_memory();
    qsort(ones->places, ones->count, sizeof(double), compare_places);
    for (size_t i = 0; i < ones->count; i++) {
        const size_t row = (size_t)((uint64_t)ones->places[i] / ones->columns);
        checks->entries[i] = (uint32_t)((uint64_t)ones->places[i] % ones->columns);
        if (i > 0 && ones->places[i] == ones->places[i - 1])
            return reject(problem, "row %zu, column %u is listed twice", row + 1,
                          checks->entries[i] + 1);
        if (++checks->starts[row + 1] > MAX_CHECK_DEGREE)
            return reject(problem,
                          "row %zu has more than the limit of %d ones; is this a generator matrix?",
                          row + 1, MAX_CHECK_DEGREE);
    }
    for (size_t row = 0; row < ones->rows; row++)
        checks->starts[row + 1] += checks->starts[row];
    return true;
}

bool is_matrix_market(const char *text) {
    text = skip_spaces(text);
    return *text == '%' && is_word_in(text + strspn(text, "% "),
                                      strcspn(text + strspn(text, "% "), " \t\n"), "MatrixMarket");
}

/* False at the end of the text. */
static bool find_numbers(MatrixReader *reader) {
    for (const char *start = reader->cursor; *(start += strspn(start, " \t")) != '\0';
         reader->line++) {
        reader->cursor = start;
        if (!is_one_of(*start, "%#\n"))
            return true;
        start += line_length(start);
        if (*start++ == '\0')
            break;
    }
    return false;
}

static bool read_line(MatrixReader *reader, size_t count, double *numbers) {
    if (!find_numbers(reader))
        return reject(reader->problem, "the file has fewer entries than it says; is it cut short?");
    const char *start = reader->cursor;
    const char *end = start + strcspn(start, "%#\n");
    bool good = true;
    for (size_t i = 0; i < count && good; i++) {
        good = number_scan(&reader->cursor, end, false, &numbers[i]) == NUMBER_OK;
        reader->cursor += strspn(reader->cursor, " \t,;");
    }
    return (good && reader->cursor == end) ||
           reject(reader->problem, "%s is not %s", quoted_span(start, (size_t)(end - start)).text,
                  counted(count, "number").text);
}

/* The coordinate form lists each entry's row, column and, unless it is a pattern, value. The array
 * form lists all the values, column by column. */
static bool read_market(MatrixReader *reader, const char *banner, Ones *ones) {
    const bool is_array = mentions(banner, "array");
    const size_t width = is_array ? 1 : mentions(banner, "pattern") ? 2 : 3;
    double size[3] = {0};
    if (mentions(banner, "complex symmetric hermitian"))
        return reject(
            reader->problem,
            "a parity-check matrix is general, and its entries are pattern, integer or real");
    if (!read_line(reader, is_array ? 2 : 3, size) ||
        !ones_start(ones, size[0], size[1], reader->problem))
        return false;
    const double count = is_array ? size[0] * size[1] : size[2];
    for (size_t i = 0; (double)i < count; i++) {
        double entry[] = {fmod((double)i, size[0]) + 1.0, floor((double)i / size[0]) + 1.0, 1.0};
        if (!read_line(reader, width, is_array ? entry + 2 : entry) ||
            !ones_add(ones, entry[0] - 1.0, entry[1] - 1.0, entry[2], reader->problem))
            return false;
    }
    return !find_numbers(reader) ||
           reject(reader->problem, "the file has more entries than the %g that it says", count);
}

bool matrix_market_parse(const char *text, size_t first_line, SparseMatrix *checks,
                         Problem *problem) {
    MatrixReader reader = {text, first_line, problem};
    Ones ones = {0};
    const char *banner = skip_spaces(text);
    const bool good =
        (read_market(&reader, label("%.*s", (int)line_length(banner), banner).text, &ones) &&
         ones_to_matrix(&ones, checks, problem)) ||
        locate(problem, "line %zu", reader.line);
    free(ones.places);
    return good;
}

static bool is_matrix(const Array *array) {
    return array->rank == 2 && array->sizes[0] > 1 && array->sizes[1] > 1;
}

static bool is_named_h(const Array *array) {
    const char *name = array_field(array);
    return is_matrix(array) && (is_among(name, "h pcm") || contains(name, "parity"));
}

static bool add_array(const Arrays *arrays, const Array *array, Ones *ones, Problem *problem) {
    Elements elements = {0};
    if (!(array->rank == 2 || reject(problem, "the array is not a matrix")) ||
        !ones_start(ones, (double)array->sizes[0], (double)array->sizes[1], problem) ||
        !arrays->load(arrays, array, &elements, problem) ||
        !(elements.imaginary == NULL || reject(problem, "the matrix is complex")))
        return false;
    const uint32_t *starts = elements.column_starts;
    for (size_t column = 0; column < ones->columns; column++) {
        const size_t count = starts != NULL ? starts[column + 1] - starts[column] : ones->rows;
        for (size_t i = 0; i < count; i++) {
            const size_t index = starts != NULL      ? starts[column] + i
                                 : array->is_by_rows ? i * ones->columns + column
                                                     : column * ones->rows + i;
            if (!ones_add(ones, (double)(starts != NULL ? elements.rows[index] : i), (double)column,
                          elements_at(&elements, elements.real, index), problem))
                return false;
        }
    }
    return true;
}

static const Array *array_named(const Arrays *arrays, const char *name) {
    for (size_t i = 0; i < arrays->count; i++)
        if (strcmp(arrays->items[i].name, name) == 0)
            return &arrays->items[i];
    return NULL;
}

/* SciPy's save_npz keeps a sparse matrix as vectors: its shape, its values, and either their rows
 * and columns, or one of those with where each line starts. */
static bool add_scipy_sparse(const Arrays *arrays, Ones *ones, Problem *problem) {
    enum { SHAPE, DATA, MAJOR, MINOR, PARTS };
    const bool is_compressed = array_named(arrays, "indptr") != NULL;
    const char *const names[] = {"shape", "data", is_compressed ? "indptr" : "row",
                                 is_compressed ? "indices" : "col"};
    Elements parts[PARTS];
    size_t sizes[PARTS];
    for (size_t p = 0; p < PARTS; p++) {
        const Array *array = array_named(arrays, names[p]);
        if (array == NULL || array->rank != 1)
            return reject(problem, "save the sparse matrix in the format csr, csc or coo");
        if (!arrays->load(arrays, array, &parts[p], problem))
            return false;
        sizes[p] = array->sizes[0];
    }
    if (sizes[SHAPE] != 2 || sizes[MINOR] != sizes[DATA] ||
        (!is_compressed && sizes[MAJOR] != sizes[DATA]))
        return reject(problem, "the parts of the sparse matrix do not agree");
    if (!ones_start(ones, elements_at(&parts[SHAPE], parts[SHAPE].real, 0),
                    elements_at(&parts[SHAPE], parts[SHAPE].real, 1), problem))
        return false;
    if (is_compressed && ones->rows == ones->columns)
        return reject(problem, "save a square sparse matrix in the format coo");
    const bool is_by_columns = is_compressed && sizes[MAJOR] == ones->columns + 1;
    for (size_t i = 0, line = 0; i < sizes[DATA]; i++) {
        while (is_compressed && line + 1 < sizes[MAJOR] &&
               elements_at(&parts[MAJOR], parts[MAJOR].real, line + 1) <= (double)i)
            line++;
        const double major =
            is_compressed ? (double)line : elements_at(&parts[MAJOR], parts[MAJOR].real, i);
        const double minor = elements_at(&parts[MINOR], parts[MINOR].real, i);
        if (!ones_add(ones, is_by_columns ? minor : major, is_by_columns ? major : minor,
                      elements_at(&parts[DATA], parts[DATA].real, i), problem))
            return false;
    }
    return true;
}

/* The list holds the numbers of rows and columns, and then the places of the ones. In that form
 * they can come back from the process that runs matio. */
static NumberList *list_ones(const Arrays *arrays, const ListOptions *options, Problem *problem) {
    const bool is_scipy = options->name == NULL && array_named(arrays, "shape") != NULL &&
                          array_named(arrays, "data") != NULL;
    const Array *array = is_scipy ? NULL : arrays_choose(arrays, options, is_matrix, problem);
    if (array == NULL && !is_scipy)
        array = arrays_choose(arrays, options, is_named_h, problem);
    Ones ones = {0};
    NumberList *list = NULL;
    if (options->column > 0 ||
        (options->name != NULL && is_one_of(options->name[strlen(options->name) - 1], ")]"))) {
        reject(problem, "a parity-check matrix is read whole; choose it by its name alone");
    } else if (is_scipy ? add_scipy_sparse(arrays, &ones, problem)
                        : array != NULL && add_array(arrays, array, &ones, problem)) {
        list = list_new(2 + ones.count, false);
        list->real[0] = (double)ones.rows;
        list->real[1] = (double)ones.columns;
        for (size_t i = 0; i < ones.count; i++)
            list->real[2 + i] = ones.places[i];
    }
    if (list != NULL && array != NULL &&
        (strcmp(array_field(array), "G") == 0 || contains(array_field(array), "generator")))
        list_warn(list, label("%s is the name of a generator, but it is taken for parity checks",
                              array->name)
                            .text);
    for (size_t i = 0; list != NULL && i < arrays->count; i++)
        if (contains(arrays->items[i].name, "punct"))
            list_warn(
                list,
                label("the variable %s is not used; set puncture to the columns that are not sent",
                      arrays->items[i].name)
                    .text);
    free(ones.places);
    return list;
}

bool is_array_file(const Document *document) {
    return NUMPY_FORMAT.has_content(document) || MAT_FORMAT.has_content(document) ||
           (MAT_FORMAT.has_name(document->path) &&
            memchr(document->bytes, '\0', document->length) != NULL);
}

bool array_file_read_checks(const Document *document, SparseMatrix *checks, Label *warning,
                            Problem *problem) {
    NumberList *list =
        (NUMPY_FORMAT.has_content(document) ? numpy_read : mat_read)(document, list_ones, problem);
    if (list == NULL)
        return false;
    const Ones ones = {(size_t)list->real[0], (size_t)list->real[1], list->count - 2,
                       list->real + 2};
    const bool good = ones_to_matrix(&ones, checks, problem);
    *warning = list->warning;
    shared_release(list);
    return good;
}
