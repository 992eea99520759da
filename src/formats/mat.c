/* MATLAB's files, through matio. It takes what it can from a damaged file without a word, so the
 * frame of a version 5 file and all that is compressed in it are checked first. */
#include "src/base/memory.h"
#include "src/files/paths.h"
#include "src/files/read.h"
#include "src/formats/arrays.h"
#include "src/formats/isolate.h"
#include "src/formats/unpack.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { HEADER_SIZE = 128, TAG_SIZE = 8, COMPRESSED = 15, DEEPEST = 8 };

static const char PACKAGE[] =
    "matio; install the package libmatio11, or libmatio-dev for any version";

#if __has_include(<matio.h>)
#include <matio.h>

typedef union {
    void (*all[6])(void);
    struct {
        int (*log_to)(const char *, void (*)(int, char *));
        mat_t *(*open)(const char *, int);
        matvar_t *(*next_info)(mat_t *);
        matvar_t *(*read)(mat_t *, const char *);
        unsigned (*field_count)(matvar_t *);
        char *const *(*field_names)(const matvar_t *);
    };
} Matio;

/* The process that runs this ends at once, so nothing is freed. */
static Matio matio;
static bool has_complained;

/* NOLINTNEXTLINE(readability-non-const-parameter): as matio declares it. */
static void note_complaint(int level, char *message) {
    (void)message;
    has_complained |= level <= MATIO_LOG_LEVEL_CRITICAL;
}

static size_t elements_of(const matvar_t *variable) {
    double count = 1.0;
    for (int d = 0; d < variable->rank && variable->dims != NULL; d++)
        count *= (double)variable->dims[d];
    return count < DATA_SIZE_LIMIT ? (size_t)count : DATA_SIZE_LIMIT;
}

/* NOLINTNEXTLINE(misc-no-recursion): structs nest, and the depth is bounded. */
static void gather(matvar_t *variable, const char *name, const char *outermost, int depth,
                   Arrays *arrays) {
    if (variable == NULL || depth > DEEPEST || variable->rank > MAX_RANK || variable->dims == NULL)
        return;
    const size_t count = elements_of(variable);
    matvar_t **inner = variable->data;
    if (variable->class_type >= MAT_C_DOUBLE && variable->class_type <= MAT_C_UINT64 &&
        !variable->isLogical) {
        Array array = {label("%s", name),
                       (size_t)variable->rank,
                       {0},
                       false,
                       outermost != NULL ? (const void *)outermost : variable};
        memcpy(array.sizes, variable->dims, array.rank * sizeof(size_t));
        arrays_add(arrays, &array);
    }
    for (size_t i = 0;
         variable->class_type == MAT_C_CELL && inner != NULL && i < count && i < MAX_ARRAYS; i++)
        gather(inner[i], label("%s{%zu}", name, i + 1).text, outermost, depth + 1, arrays);
    const size_t fields =
        variable->class_type == MAT_C_STRUCT && inner != NULL ? matio.field_count(variable) : 0;
    for (size_t i = 0; i < count * fields && i < MAX_ARRAYS; i++) {
        const Label index = count > 1 ? label("(%zu)", i / fields + 1) : label("%s", "");
        gather(inner[i],
               label("%s%s.%s", name, index.text, matio.field_names(variable)[i % fields]).text,
               outermost, depth + 1, arrays);
    }
}

static NumberList *read_variable(const Array *array, const ListOptions *options, Problem *problem) {
    const matvar_t *variable = array->place;
    const mat_complex_split_t *parts = variable->data;
    const size_t size = (size_t)variable->data_size;
    const bool is_signed = variable->class_type % 2 == MAT_C_INT8 % 2;
    if (has_complained ||
        (array_size(array) > 0 &&
         (parts == NULL || size < 1 || size > 8 || variable->nbytes < array_size(array) * size))) {
        reject(problem, "the file is damaged or cut short");
        return NULL;
    }
    const bool is_split = variable->isComplex && parts != NULL;
    const Elements elements = {is_split ? parts->Re : variable->data,
                               is_split ? parts->Im : NULL,
                               size,
                               size,
                               (char)(variable->class_type <= MAT_C_SINGLE ? 'f'
                                      : is_signed                          ? 'i'
                                                                           : 'u'),
                               false};
    return array_read(array, &elements, options, problem);
}

static NumberList *read_with_matio(const Document *document, Problem *problem) {
    /* The layout of a variable has been the same through these versions. */
    static const char *const FILES[] = {"libmatio.so.11",
                                        "libmatio.so.13",
                                        "libmatio.so.14",
                                        "libmatio.so.12",
                                        "libmatio.so.9",
                                        "libmatio.so",
                                        "libmatio.dylib",
                                        "/opt/homebrew/lib/libmatio.dylib",
                                        NULL};
    if (!library_load(FILES,
                      "Mat_LogInitFunc Mat_Open Mat_VarReadNextInfo Mat_VarRead "
                      "Mat_VarGetNumberOfFields Mat_VarGetStructFieldnames",
                      matio.all, PACKAGE, problem))
        return NULL;
    matio.log_to("isilab", note_complaint);
    char *path = path_expand(document->path);
    mat_t *file = matio.open(path, MAT_ACC_RDONLY);
    free(path);
    Arrays listed = {0};
    for (matvar_t *variable = NULL;
         file != NULL && listed.count < MAX_ARRAYS && (variable = matio.next_info(file)) != NULL;)
        if (variable->name != NULL)
            gather(variable, variable->name, variable->name, 0, &listed);
    const bool is_sound =
        (file != NULL && !has_complained) ||
        reject(problem, "not a MAT-file that matio can read; is it damaged or cut short?");
    const Array *chosen = is_sound ? arrays_choose(&listed, &document->options, problem) : NULL;
    if (chosen != NULL && array_size(chosen) > DATA_SIZE_LIMIT / sizeof(double)) {
        reject(problem, "unpacked, it is larger than the limit of %d MB", DATA_SIZE_LIMIT >> 20);
        chosen = NULL;
    }
    Arrays loaded = {0};
    NumberList *list = NULL;
    if (chosen != NULL) {
        gather(matio.read(file, chosen->place), chosen->place, NULL, 0, &loaded);
        reject(problem, "the file is damaged or cut short");
    }
    for (size_t i = 0; chosen != NULL && i < loaded.count && list == NULL; i++)
        if (strcmp(loaded.items[i].name.text, chosen->name.text) == 0)
            list = read_variable(&loaded.items[i], &document->options, problem);
    free(listed.items);
    free(loaded.items);
    return list;
}
#else
static NumberList *read_with_matio(const Document *document, Problem *problem) {
    (void)document;
    system_failure(problem, "reading it needs %s, and then build isilab again", PACKAGE);
    return NULL;
}
#endif

static bool has_content(const Document *document) {
    return document->length >= HEADER_SIZE && starts_with(document->bytes, "MATLAB ") &&
           contains(label("%.24s", document->bytes).text, "MAT-file");
}

/* Version 4 has no header. */
static bool has_name(const char *path) {
    return ends_with(path, ".mat");
}

static size_t word_at(const Document *document, size_t place) {
    const char *bytes = document->bytes + place;
    return document->bytes[HEADER_SIZE - 1] == 'M'
               ? little_endian(bytes, 4)
               : little_endian((char[]){bytes[3], bytes[2], bytes[1], bytes[0]}, 4);
}

static bool check_frame(const Document *document, Problem *problem) {
    size_t room = DATA_SIZE_LIMIT;
    for (size_t at = HEADER_SIZE; at < document->length;) {
        const size_t size =
            at + TAG_SIZE <= document->length ? word_at(document, at + 4) : document->length;
        if (at + TAG_SIZE + size > document->length)
            return reject(problem, "the file is cut short");
        Text unpacked = {0};
        const bool good =
            word_at(document, at) != COMPRESSED ||
            unpack(document->bytes + at + TAG_SIZE, size, false, room, false, &unpacked, problem);
        room -= good ? unpacked.length : 0;
        text_free(&unpacked);
        if (!good)
            return false;
        at += TAG_SIZE + size;
    }
    return true;
}

static NumberList *read_mat(const Document *document, Problem *problem) {
    char *path = path_expand(document->path);
    struct stat info;
    const bool is_file = strcmp(path, "-") != 0 && stat(path, &info) == 0 && S_ISREG(info.st_mode);
    free(path);
    const bool is_fifth = has_content(document) && starts_with(document->bytes, "MATLAB 5");
    if ((is_fifth && !check_frame(document, problem)) ||
        !(is_file || reject(problem, "a MAT-file cannot come through a pipe; name the file")))
        return NULL;
    return read_isolated(read_with_matio, document, problem);
}

const Format MAT_FORMAT = {true, has_content, has_name, read_mat};
