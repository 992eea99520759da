#include "src/formats/npy.h"

#include "src/base/memory.h"
#include "src/formats/unpack.h"

#include <stdlib.h>
#include <string.h>

static const char MAGIC[] = "\x93NUMPY";

static const char *value_of(const char *header, const char *key) {
    const char *found = strstr(header, key);
    return found != NULL ? found + strlen(key) + strspn(found + strlen(key), "'\": ") : "";
}

static bool read_type(const char *type, Elements *elements, Problem *problem) {
    static const uint16_t ONE = 1;
    const bool is_little = *(const unsigned char *)&ONE == 1;
    const bool has_order = is_one_of(*type, "<>|=");
    const char kind = type[has_order];
    const size_t stride = kind != '\0' ? strtoul(type + has_order + 1, NULL, 10) : 0;
    const size_t size = kind == 'c' ? stride / 2 : stride;
    *elements = (Elements){NULL,
                           NULL,
                           stride,
                           size,
                           (char)(kind == 'c' ? 'f' : kind),
                           *type == (is_little ? '>' : '<')};
    return (is_one_of(kind, "fciu") && stride == (kind == 'c' ? 2 : 1) * size &&
            (size == 2 || size == 4 || size == 8 || (size == 1 && is_one_of(kind, "iu")))) ||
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

bool npy_header(const char *bytes, size_t length, Array *array, Elements *elements, size_t *offset,
                Problem *problem) {
    const size_t start = length > 12 && bytes[6] > 1 ? 12 : 10;
    *offset = length >= start ? start + (size_t)little_endian(bytes + 8, start - 8) : SIZE_MAX;
    if (*offset > length || memcmp(bytes, MAGIC, strlen(MAGIC)) != 0)
        return reject(problem, "the NumPy header is damaged or cut short");
    char *header = copy_span(bytes + start, *offset - start);
    *array = (Array){.is_by_rows = *value_of(header, "fortran_order") != 'T'};
    const bool good = read_type(value_of(header, "descr"), elements, problem) &&
                      read_shape(value_of(header, "shape"), array, problem);
    free(header);
    return good;
}

NumberList *npy_read(const char *bytes, size_t length, const char *name, const ListOptions *options,
                     Problem *problem) {
    Array array = {0};
    Elements elements = {0};
    size_t offset = 0;
    if (!npy_header(bytes, length, &array, &elements, &offset, problem))
        return NULL;
    array.name = label("%s", name);
    if (array_size(&array) == SIZE_MAX || array_size(&array) * elements.stride != length - offset) {
        reject(problem, "its %zu bytes of data are not what its shape needs; is it cut short?",
               length - offset);
        return NULL;
    }
    elements.real = (const unsigned char *)bytes + offset;
    elements.imaginary = elements.size < elements.stride ? elements.real + elements.size : NULL;
    return array_read(&array, &elements, options, problem);
}

static bool has_content(const Document *document) {
    return starts_with(document->bytes, MAGIC);
}

static NumberList *read_npy(const Document *document, Problem *problem) {
    const char *name = document->options.name;
    if (name == NULL || is_one_of(*name, "(["))
        return npy_read(document->bytes, document->length, "", &document->options, problem);
    reject(problem, "an .npy file has one array and no names; a slice is written as '@FILE:[0,:]'");
    return NULL;
}

const Format NPY_FORMAT = {true, has_content, NULL, read_npy};
