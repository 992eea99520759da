/* NumPy's savez: a zip archive of .npy files, which its central directory lists. */
#include "src/base/memory.h"
#include "src/files/read.h"
#include "src/formats/npy.h"
#include "src/formats/unpack.h"

#include <stdlib.h>
#include <string.h>

enum { LOCAL_SIZE = 30, ENTRY_SIZE = 46, END_SIZE = 22, HEADER_BYTES = 4096, DEFLATED = 8 };

static bool has_content(const Document *document) {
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
    else if (!unpack(document->bytes + start, packed, true, wants_part ? HEADER_BYTES : size,
                     wants_part, member, problem))
        return false;
    return wants_part ||
           zip_checksum(member->data, member->length) == little_endian(entry + 16, 4) ||
           reject_damage(problem);
}

static bool list_arrays(const Document *document, Arrays *arrays, Problem *problem) {
    size_t end = document->length - END_SIZE;
    while (end > 0 && memcmp(document->bytes + end, "PK\5\6", 4) != 0)
        end--;
    const size_t count = little_endian(document->bytes + end + 10, 2);
    bool good = end > 0 || reject_damage(problem);
    for (size_t i = 0, at = little_endian(document->bytes + end + 16, 4);
         good && i < count && i < MAX_ARRAYS; i++) {
        const char *entry = document->bytes + (at < end ? at : 0);
        if (at + ENTRY_SIZE > end || memcmp(entry, "PK\1\2", 4) != 0)
            return reject_damage(problem);
        const size_t name_length = little_endian(entry + 28, 2);
        at +=
            ENTRY_SIZE + name_length + little_endian(entry + 30, 2) + little_endian(entry + 32, 2);
        Text member = {0};
        Array array;
        good = (at <= end || reject_damage(problem)) &&
               extract(document, entry, true, &member, problem);
        /* Strings and objects are no candidates. */
        if (good && name_length > 4 &&
            npy_header(text_string(&member), member.length, &array, &(Elements){0}, &(size_t){0},
                       problem)) {
            array.name = label("%.*s", (int)name_length - 4, entry + ENTRY_SIZE);
            array.place = entry;
            arrays_add(arrays, &array);
        } else if (good && strstr(problem->text, "damaged") != NULL) {
            good = false;
        }
        text_free(&member);
    }
    return good;
}

static NumberList *read_npz(const Document *document, Problem *problem) {
    Arrays arrays = {0};
    Text member = {0};
    const Array *array = list_arrays(document, &arrays, problem)
                             ? arrays_choose(&arrays, &document->options, problem)
                             : NULL;
    NumberList *list = array != NULL && extract(document, array->place, false, &member, problem)
                           ? npy_read(text_string(&member), member.length, array->name.text,
                                      &document->options, problem)
                           : NULL;
    text_free(&member);
    free(arrays.items);
    return list;
}

const Format NPZ_FORMAT = {true, has_content, NULL, read_npz};
