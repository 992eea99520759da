#include "src/import/arrays.h"

#include "src/import/formats.h"
#include "src/util/memory.h"
#include "src/util/number.h"
#include "src/util/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_TABLE = 200000, LONGEST_LISTING = 360, LONGEST_VECTOR = 8000000 };

typedef struct {
    size_t first[MAX_RANK], count[MAX_RANK];
} Ranges;

void arrays_add(Arrays *arrays, const char *name, Array array) {
    array.name = copy_string(name);
    Array **list = array.is_string ? &arrays->strings : &arrays->items;
    size_t *count = array.is_string ? &arrays->string_count : &arrays->count;
    *list = grow(*list, *count, sizeof array);
    (*list)[(*count)++] = array;
}

void arrays_free(Arrays *arrays) {
    for (size_t i = 0; i < arrays->count; i++)
        free(arrays->items[i].name);
    for (size_t i = 0; i < arrays->string_count; i++)
        free(arrays->strings[i].name);
    free(arrays->items);
    free(arrays->strings);
}

const char *array_field(const Array *array) {
    const char *dot = strrchr(array->name, '.');
    return dot != NULL ? dot + 1 : array->name;
}

size_t array_size(const Array *array) {
    double size = 1.0;
    for (size_t d = 0; d < array->rank; d++)
        size *= (double)array->sizes[d];
    return size <= DATA_SIZE_LIMIT ? (size_t)size : SIZE_MAX;
}

bool array_same_shape(const Array *a, const Array *b) {
    return a->rank == b->rank && a->is_by_rows == b->is_by_rows &&
           memcmp(a->sizes, b->sizes, a->rank * sizeof a->sizes[0]) == 0;
}

static Label shape_of(const Array *array) {
    Label shape = label("%s", array->rank == 0 ? "1" : "");
    for (size_t d = 0; d < array->rank; d++)
        shape = label("%s%s%zu", shape.text, d > 0 ? "x" : "", array->sizes[d]);
    return shape;
}

/* Where a slice starts: at the last bracket, if the text ends with one. */
static const char *slice_in(const char *choice) {
    const char *open = ends_with(choice, ")")   ? strrchr(choice, '(')
                       : ends_with(choice, "]") ? strrchr(choice, '[')
                                                : NULL;
    return open != NULL ? open : choice + strlen(choice);
}

static bool is_called(const Array *array, const char *choice, bool by_field) {
    const size_t length = (size_t)(slice_in(choice) - choice);
    const char *name = by_field ? array_field(array) : array->name;
    return strlen(name) == length && strncmp(name, choice, length) == 0;
}

const Array *arrays_choose(const Arrays *arrays, const ListOptions *options,
                           bool (*is_candidate)(const Array *array), Problem *problem) {
    const char *choice = options->name != NULL ? options->name : "";
    const bool is_named = slice_in(choice) != choice;
    if (arrays->count == 1 && !is_named)
        return arrays->items;
    for (int by_field = 0; by_field <= is_named; by_field++) {
        const Array *chosen = NULL;
        size_t matches = 0;
        for (size_t i = 0; i < arrays->count; i++)
            if (is_named ? is_called(&arrays->items[i], choice, by_field)
                         : is_candidate(&arrays->items[i])) {
                chosen = &arrays->items[i];
                matches++;
            }
        if (matches == 1)
            return chosen;
    }
    Text listing = {0};
    for (size_t i = 0; i < arrays->count && !ends_with(text_string(&listing), "..."); i++)
        text_join(
            &listing, ", ",
            listing.length > LONGEST_LISTING
                ? "..."
                : label("%s (%s)", arrays->items[i].name, shape_of(&arrays->items[i]).text).text);
    if (arrays->count == 0)
        reject(problem, "there is no array of numbers in it");
    else
        reject(problem, "%schoose one as @FILE:NAME, from %s",
               *choice != '\0' ? label("there is no one array %s; ", quoted(choice).text).text : "",
               listing.data);
    text_free(&listing);
    return NULL;
}

static bool parse_index(char *text, size_t size, size_t fallback, size_t *index) {
    uint64_t value = fallback;
    text = trim(text);
    const bool good =
        *text == '\0' || strcmp(text, "end") == 0 || number_parse_count(text, NULL, &value);
    *index = strcmp(text, "end") == 0 ? size : (size_t)value;
    return good;
}

/* Round brackets count from 1 and take in both ends, as in MATLAB. Square ones are NumPy's. */
static bool parse_slice(const Array *array, const char *text, Ranges *slice, Problem *problem) {
    const size_t origin = *text == '(';
    Label copy = label("%.*s", (int)strlen(text) - 2, text + 1);
    char *rest = copy.text;
    bool good = true;
    for (size_t d = 0; d < array->rank && good && (rest != NULL || origin == 1); d++) {
        if (origin == 1 && d == 0 && array->rank == 2 && array->sizes[0] == 1 &&
            strchr(rest, ',') == NULL)
            continue; /* one index runs along a row */
        const size_t size = array->sizes[d];
        char *last = rest != NULL ? strsep(&rest, ",") : NULL;
        char *first = last != NULL ? strsep(&last, ":") : NULL;
        size_t from = origin;
        size_t to = size;
        good = first != NULL ? parse_index(first, size, origin, &from) &&
                                   (last == NULL || parse_index(last, size, size, &to)) &&
                                   (last != NULL || *trim(first) != '\0')
                             : size == 1;
        to = first != NULL && last == NULL ? from + 1 - origin : to;
        good = good && from >= origin && from - origin < to && to <= size;
        slice->first[d] = from - origin;
        slice->count[d] = to - slice->first[d];
    }
    return (good && rest == NULL) || reject(problem,
                                            "%s is not a slice of %s; give a number or a range for "
                                            "each dimension, counted from %zu",
                                            quoted(text).text, shape_of(array).text, origin);
}

double elements_at(const Elements *elements, const unsigned char *part, size_t index) {
    union {
        unsigned char bytes[8];
        double f8;
        float f4;
        uint64_t u8;
        uint32_t u4;
        uint16_t u2;
    } raw = {{0}};
    const size_t size = elements->size;
    for (size_t i = 0; part != NULL && i < size; i++)
        raw.bytes[i] = part[index * elements->stride + (elements->is_swapped ? size - 1 - i : i)];
    const uint64_t bits = size == 8   ? raw.u8
                          : size == 4 ? raw.u4
                          : size == 2 ? raw.u2
                                      : raw.bytes[0];
    const uint64_t sign = UINT64_C(1) << (8 * size - 1) % 64;
    if (elements->kind != 'f')
        return elements->kind == 'i' && (bits & sign) ? -(double)((~bits & (sign - 1)) + 1)
                                                      : (double)bits;
    if (size > 2)
        return size == 8 ? raw.f8 : (double)raw.f4;
    const int exponent = (int)(bits >> 10 & 31U); /* half precision */
    const double fraction = (double)(bits & 1023U);
    return (bits & sign ? -1.0 : 1.0) * (exponent == 31  ? (double)NAN
                                         : exponent == 0 ? ldexp(fraction, -24)
                                                         : ldexp(fraction + 1024.0, exponent - 25));
}

Label array_string(const Arrays *arrays, const Array *array) {
    Elements elements = {0};
    Text text = {0};
    const size_t length = array_size(array);
    const bool good = length > 0 && length < sizeof(Label) &&
                      arrays->load(arrays, array, &elements, &(Problem){.text = ""}) &&
                      elements.kind == 'u';
    for (size_t i = 0; good && i < length; i++) {
        const double code = elements_at(&elements, elements.real, i);
        if (elements.size == 1) /* a byte of UTF-8 */
            text_add_span(&text, (const char *)elements.real + i, 1);
        else
            text_add_character(&text, code < UTF8_INVALID ? (uint32_t)code : '?');
    }
    Label string = label("%s", text_string(&text));
    utf8_sanitise(string.text);
    text_free(&text);
    return string;
}

static size_t stride_of(const Array *array, size_t dimension) {
    size_t stride = 1;
    for (size_t d = 0; d < array->rank; d++)
        stride *= (array->is_by_rows ? d > dimension : d < dimension) ? array->sizes[d] : 1;
    return stride;
}

/* Where an element is stored, or SIZE_MAX for one that a sparse matrix leaves out. */
static size_t stored_index(const Array *array, const Elements *elements, size_t index) {
    if (elements->rows == NULL)
        return index;
    const size_t row = index % array->sizes[0];
    const uint32_t *starts = elements->column_starts + index / array->sizes[0];
    size_t low = starts[0];
    for (size_t high = starts[1]; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (elements->rows[middle] < row)
            low = middle + 1;
        else
            high = middle;
    }
    return low < starts[1] && elements->rows[low] == row ? low : SIZE_MAX;
}

static double value_at(const Array *array, const Elements *elements, const unsigned char *part,
                       size_t index) {
    const size_t stored = stored_index(array, elements, index);
    return stored != SIZE_MAX ? elements_at(elements, part, stored) : 0.0;
}

NumberList *array_values(const Arrays *arrays, const Array *array, const Slice *slice,
                         Problem *problem) {
    Elements elements = {0};
    if (!(slice->count <= LONGEST_VECTOR ||
          reject(problem, "%zu values; the limit is %d", slice->count, LONGEST_VECTOR)) ||
        !arrays->load(arrays, array, &elements, problem))
        return NULL;
    NumberList *list = list_new(slice->count, true);
    for (size_t i = 0; i < slice->count; i++) {
        const size_t index = slice->first + i * slice->stride;
        list->real[i] = value_at(array, &elements, elements.real, index);
        list->imaginary[i] = value_at(array, &elements, elements.imaginary, index);
        if (!isfinite(list->real[i]) || !isfinite(list->imaginary[i])) {
            reject(problem, "value %zu%s%s is not a finite number", i + 1,
                   array->name[0] != '\0' ? " of " : "", array->name);
            shared_release(list);
            return NULL;
        }
    }
    list_simplify(list);
    return list;
}

double array_scalar(const Arrays *arrays, const Array *array) {
    static const Slice FIRST = {.stride = 1, .count = 1, .length = 1, .is_vector = true};
    const NumberList *list = array_values(arrays, array, &FIRST, &(Problem){.text = ""});
    const double value = list != NULL ? list->real[0] : (double)NAN;
    shared_release(list);
    return value;
}

/* Two columns may be times and values, or real and imaginary parts, just as in text. */
static NumberList *read_pairs(const Array *array, const Elements *elements,
                              const ListOptions *options) {
    const size_t along = array->sizes[1] == 2 ? 0 : 1;
    Text text = {0};
    for (size_t i = 0; i < 2 * array->sizes[along]; i++) {
        const size_t index = i / 2 * stride_of(array, along) + i % 2 * stride_of(array, 1 - along);
        text_printf(&text, "%.17g%c", value_at(array, elements, elements->real, index),
                    i % 2 == 0 ? '\t' : '\n');
    }
    NumberList *list =
        list_parse(text_string(&text),
                   &(ListOptions){.noun = options->noun, .pair_columns = options->pair_columns},
                   &(Problem){.text = ""});
    text_free(&text);
    return list;
}

static bool reject_shape(const Array *array, Problem *problem) {
    size_t longest = 0;
    for (size_t d = 1; d < array->rank; d++)
        longest = array->sizes[d] > array->sizes[longest] ? d : longest;
    Label example = label("%s", "");
    for (size_t d = 0; d < array->rank; d++)
        example = label("%s%s%s", example.text, d > 0 ? "," : "", d == longest ? ":" : "1");
    return reject(problem, "%s is %s, not a vector; choose a slice, as '@FILE:%s(%s)'",
                  array->name[0] != '\0' ? shortened(array->name, 80).text : "the array",
                  shape_of(array).text, array->name, example.text);
}

static Label slice_text(const ListOptions *options) {
    return options->column > 0 ? label("(:,%zu)", options->column)
                               : label("%s", slice_in(options->name != NULL ? options->name : ""));
}

bool array_slice(const Array *array, const ListOptions *options, Slice *slice, Problem *problem) {
    const Label choice = slice_text(options);
    Ranges ranges = {{0}, {0}};
    memcpy(ranges.count, array->sizes, sizeof ranges.count);
    if ((choice.text[0] != '\0' && !parse_slice(array, choice.text, &ranges, problem)) ||
        !(array_size(array) > 0 || reject(problem, "the array is empty")))
        return false;
    *slice = (Slice){.stride = 1, .count = 1, .length = 1, .is_vector = true};
    for (size_t d = 0; d < array->rank; d++) {
        slice->first += ranges.first[d] * stride_of(array, d);
        if (ranges.count[d] > 1)
            *slice = (Slice){slice->first,    stride_of(array, d),
                             ranges.first[d], ranges.count[d],
                             array->sizes[d], slice->is_vector && slice->count == 1};
    }
    return true;
}

NumberList *array_read(const Arrays *arrays, const Array *array, const Slice *slice,
                       const ListOptions *options, Problem *problem) {
    const Label choice = slice_text(options);
    const bool may_be_pairs = choice.text[0] == '\0' && array->rank == 2 && array_size(array) > 4 &&
                              array_size(array) <= 2 * LONGEST_TABLE &&
                              (array->sizes[0] == 2 || array->sizes[1] == 2);
    Elements elements = {0};
    NumberList *list = NULL;
    if (slice->is_vector)
        list = array_values(arrays, array, slice, problem);
    else if (may_be_pairs && !arrays->load(arrays, array, &elements, problem))
        return NULL;
    else if (!may_be_pairs || elements.imaginary != NULL ||
             (list = read_pairs(array, &elements, options)) == NULL)
        reject_shape(array, problem);
    if (list != NULL)
        list->origin = label("%s %s %s%s, of shape %s", list->origin.text,
                             list->origin.text[0] != '\0' ? "of" : "from",
                             array->name[0] != '\0' ? array->name : "a NumPy array", choice.text,
                             shape_of(array).text);
    return list;
}
