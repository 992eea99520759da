/* NumPy's files. An .npy file has a short header in Python's syntax, and then one array's elements.
 * An .npz file is a zip archive of those, which its central directory lists. */
#include "src/import/arrays.h"
#include "src/import/libraries.h"
#include "src/util/memory.h"

#include <stdlib.h>
#include <string.h>

enum { LOCAL_SIZE = 30, ENTRY_SIZE = 46, END_SIZE = 22, HEADER_BYTES = 4096, DEFLATED = 8 };

/* An array's place in an archive. */
typedef struct {
    const char *entry; /* in the central directory */
    Text bytes;        /* once it is unpacked */
} Member;

static const char MAGIC[] = "\x93NUMPY";

static const char *value_of(const char *header, const char *key) {
    const char *found = strstr(header, key);
    return found != NULL ? found + strlen(key) + strspn(found + strlen(key), "'\": ") : "";
}

static bool is_string_type(const char *type) {
    return is_one_of(type[0], "<>|=") && is_one_of(type[1], "US");
}

static bool read_type(const char *type, Elements *elements, Problem *problem) {
    static const uint16_t ONE = 1;
    const bool is_little = *(const unsigned char *)&ONE == 1;
    const bool has_order = is_one_of(*type, "<>|=");
    const char kind = type[has_order];
    const size_t stride = kind != '\0' ? strtoul(type + has_order + 1, NULL, 10) : 0;
    const size_t size = kind == 'c' ? stride / 2 : stride;
    *elements = (Elements){.stride = stride,
                           .size = size,
                           .kind = (char)(kind == 'c'   ? 'f'
                                          : kind == 'b' ? 'u'
                                                        : kind),
                           .is_swapped = *type == (is_little ? '>' : '<')};
    return (is_one_of(kind, "fciub") && stride == (kind == 'c' ? 2 : 1) * size &&
            (size == 2 || size == 4 || size == 8 || (size == 1 && is_one_of(kind, "iub")))) ||
           reject(problem,
                  "an array of the type %s; save plain floats, complex numbers or integers",
                  quoted_span(type, strcspn(type, "'\"")).text);
}

static bool read_shape(const char *shape, Array *array, Problem *problem) {
    bool good = *shape++ == '(';
    while (good && is_digit(*(shape += strspn(shape, " ,L")))) {
        char *end = NULL;
        good = array->rank < MAX_RANK;
        array->sizes[good ? array->rank++ : 0] = strtoul(shape, &end, 10);
        shape = end;
    }
    return (good && *shape == ')') ||
           reject(problem, "its shape is damaged, or has more than %d dimensions", MAX_RANK);
}

/* *offset gets where the elements begin. The pointers of `elements` are left null. */
static bool read_header(const char *bytes, size_t length, Array *array, Elements *elements,
                        size_t *offset, Problem *problem) {
    const size_t start = length > 12 && bytes[6] > 1 ? 12 : 10;
    *offset = length >= start ? start + (size_t)little_endian(bytes + 8, start - 8) : SIZE_MAX;
    if (*offset > length || memcmp(bytes, MAGIC, strlen(MAGIC)) != 0)
        return reject(problem, "the NumPy header is damaged or cut short");
    char *header = copy_span(bytes + start, *offset - start);
    *array = (Array){.is_by_rows = *value_of(header, "fortran_order") != 'T',
                     .is_logical = starts_with(value_of(header, "descr"), "|b")};
    const char *type = value_of(header, "descr");
    bool good = read_shape(value_of(header, "shape"), array, problem);
    if (good && is_string_type(type) && array_size(array) == 1) {
        *array = (Array){.rank = 1, .sizes = {strtoul(type + 2, NULL, 10)}, .is_string = true};
        good = read_type(label("%cu%d", *type, type[1] == 'U' ? 4 : 1).text, elements, problem);
    } else {
        good = read_type(type, elements, problem) && good;
    }
    free(header);
    return good;
}

static bool find_elements(const char *bytes, size_t length, Elements *elements, Problem *problem) {
    Array array = {0};
    size_t offset = 0;
    if (!read_header(bytes, length, &array, elements, &offset, problem))
        return false;
    if (array_size(&array) == SIZE_MAX || array_size(&array) * elements->stride != length - offset)
        return reject(problem,
                      "its %zu bytes of data are not what its shape needs; is it cut short?",
                      length - offset);
    elements->real = (const unsigned char *)bytes + offset;
    elements->imaginary =
        elements->size < elements->stride ? elements->real + elements->size : NULL;
    return true;
}

static bool is_npy(const Document *document) {
    return starts_with(document->bytes, MAGIC);
}

static bool list_npy(const Document *document, Arrays *arrays, Problem *problem) {
    const char *name = document->options.name;
    Array array = {0};
    if (name != NULL && !is_one_of(*name, "(["))
        return reject(
            problem,
            "an .npy file has one array and no names; a slice is written as '@FILE:[0,:]'");
    if (!find_elements(document->bytes, document->length, &(Elements){0}, problem) ||
        !read_header(document->bytes, document->length, &array, &(Elements){0}, &(size_t){0},
                     problem))
        return false;
    arrays_add(arrays, "", array);
    return !array.is_string ||
           reject(problem, "it holds a string; save plain floats, complex numbers or integers");
}

static bool is_npz(const Document *document) {
    return document->length > LOCAL_SIZE + 4 && memcmp(document->bytes, "PK\3\4", 4) == 0 &&
           ends_with(label("%.*s", (int)little_endian(document->bytes + 26, 2),
                           document->bytes + LOCAL_SIZE)
                         .text,
                     ".npy");
}

static bool reject_damage(Problem *problem) {
    return reject(problem, "the archive is damaged or cut short");
}

/* With `wants_part`, only as far as its header. */
static bool extract(const Document *document, const char *entry, bool wants_part, Text *member,
                    Problem *problem) {
    const size_t packed = little_endian(entry + 20, 4);
    const size_t size = little_endian(entry + 24, 4);
    size_t start = little_endian(entry + 42, 4) + LOCAL_SIZE;
    if (size > DATA_SIZE_LIMIT && !wants_part)
        return reject(problem, "unpacked, it is larger than the limit of %d MB",
                      DATA_SIZE_LIMIT >> 20);
    if (start <= document->length)
        start += little_endian(document->bytes + start - 4, 2) +
                 little_endian(document->bytes + start - 2, 2);
    if (start + packed > document->length)
        return reject_damage(problem);
    if (little_endian(entry + 10, 2) != DEFLATED)
        text_add_span(member, document->bytes + start,
                      wants_part && packed > HEADER_BYTES ? HEADER_BYTES : packed);
    else if (!inflate_bytes(document->bytes + start, packed, true, wants_part ? HEADER_BYTES : size,
                            wants_part, member, problem))
        return false;
    return wants_part ||
           zip_checksum(member->data, member->length) == little_endian(entry + 16, 4) ||
           reject_damage(problem);
}

static bool list_npz(const Document *document, Arrays *arrays, Problem *problem) {
    size_t end = document->length - END_SIZE;
    while (end > 0 && memcmp(document->bytes + end, "PK\5\6", 4) != 0)
        end--;
    /* The largest count means that there are more than it can hold. */
    const size_t count = little_endian(document->bytes + end + 10, 2);
    bool good = end > 0 || reject_damage(problem);
    for (size_t i = 0, at = little_endian(document->bytes + end + 16, 4);
         good && (i < count || count == UINT16_MAX); i++) {
        const char *entry = document->bytes + (at < end ? at : 0);
        if (at + ENTRY_SIZE > end || memcmp(entry, "PK\1\2", 4) != 0)
            return i >= count || reject_damage(problem);
        const size_t name_length = little_endian(entry + 28, 2);
        at +=
            ENTRY_SIZE + name_length + little_endian(entry + 30, 2) + little_endian(entry + 32, 2);
        Text start = {0};
        Array array = {0};
        good = (at <= end || reject_damage(problem)) &&
               extract(document, entry, true, &start, problem);
        /* Objects and lists of strings are passed over. */
        if (good && name_length > 4 &&
            read_header(text_string(&start), start.length, &array, &(Elements){0}, &(size_t){0},
                        problem)) {
            array.location = duplicate(&(Member){.entry = entry}, 1, sizeof(Member));
            arrays_add(arrays, label("%.*s", (int)name_length - 4, entry + ENTRY_SIZE).text, array);
        } else if (good && strstr(problem->text, "damaged") != NULL) {
            good = false;
        }
        text_free(&start);
    }
    return good;
}

static bool load(const Arrays *arrays, const Array *array, Elements *elements, Problem *problem) {
    const Document *document = arrays->file;
    Member *member = array->location;
    if (member == NULL)
        return find_elements(document->bytes, document->length, elements, problem);
    if (member->bytes.length == 0 &&
        !extract(document, member->entry, false, &member->bytes, problem)) {
        text_free(&member->bytes);
        return false;
    }
    return find_elements(text_string(&member->bytes), member->bytes.length, elements, problem);
}

NumberList *numpy_read(const Document *document, ArraysReader reader, Problem *problem) {
    Document file = *document;
    Arrays arrays = {.load = load, .file = &file};
    NumberList *list = (is_npy(document) ? list_npy : list_npz)(document, &arrays, problem)
                           ? reader(&arrays, &document->options, problem)
                           : NULL;
    for (size_t i = 0; i < arrays.count + arrays.string_count; i++) {
        Member *member =
            (i < arrays.count ? arrays.items[i] : arrays.strings[i - arrays.count]).location;
        if (member != NULL)
            text_free(&member->bytes);
        free(member);
    }
    arrays_free(&arrays);
    return list;
}

static bool has_content(const Document *document) {
    return is_npy(document) || is_npz(document);
}

static NumberList *read_taps(const Document *document, Problem *problem) {
    return numpy_read(document, variables_read, problem);
}

const Format NUMPY_FORMAT = {true, has_content, NULL, read_taps};
