/* MATLAB's files, through matio. It takes what it can from a damaged file without a word, so the
 * frame of a version 5 file and all that is compressed in it are checked first. */
#include "src/import/arrays.h"
#include "src/import/libraries.h"
#include "src/util/files.h"
#include "src/util/memory.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { HEADER_SIZE = 128, TAG_SIZE = 8, COMPRESSED = 15, DEEPEST = 8 };

static const char PACKAGE[] =
    "matio; install the package libmatio11, or libmatio-dev for any version";

typedef struct {
    const Document *document;
    ArraysReader reader;
    size_t variables; /* how many a version 5 file has; otherwise 0 */
} Request;

#if __has_include(<matio.h>)
#include <matio.h>

typedef union {
    void (*all[6])(void);
    struct {
        int (*log_to)(const char *, void (*)(int, char *));
        mat_t *(*open)(const char *, int);
        matvar_t *(*next_info)(mat_t *);
        int (*read_data)(mat_t *, matvar_t *);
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

/* A variable of the file, which may hold many arrays. */
typedef struct {
    matvar_t *variable;
    bool has_object; /* matio complains of objects and function handles, however sound they are */
    bool is_loaded;
} Outermost;

typedef struct {
    Outermost *outermost;
    const matvar_t *variable; /* matio fills it in where it is */
} Place;

/* NOLINTNEXTLINE(misc-no-recursion): structs nest, and the depth is bounded. */
static void gather(matvar_t *variable, const char *name, Outermost *outermost, int depth,
                   Arrays *arrays) {
    if (variable == NULL)
        return;
    const enum matio_classes class = variable->class_type;
    outermost->has_object |= class == MAT_C_OBJECT || class >= MAT_C_FUNCTION;
    if (depth > DEEPEST || variable->rank > MAX_RANK || variable->dims == NULL)
        return;
    const size_t count = elements_of(variable);
    matvar_t **inner = variable->data;
    const bool is_string = class == MAT_C_CHAR && variable->rank == 2 && variable->dims[0] == 1;
    if (is_string || (class >= MAT_C_SPARSE && class <= MAT_C_UINT64)) {
        Array array = {.rank = (size_t)variable->rank,
                       .is_sparse = class == MAT_C_SPARSE,
                       .is_logical = variable->isLogical,
                       .is_string = is_string,
                       .location = duplicate(&(Place){outermost, variable}, 1, sizeof(Place))};
        memcpy(array.sizes, variable->dims, array.rank * sizeof(size_t));
        arrays_add(arrays, name, array);
    }
    for (size_t i = 0; class == MAT_C_CELL && inner != NULL && i < count; i++)
        gather(inner[i], label("%s{%zu}", name, i + 1).text, outermost, depth + 1, arrays);
    const size_t fields = class == MAT_C_STRUCT && inner != NULL ? matio.field_count(variable) : 0;
    for (size_t i = 0; i < count * fields; i++) {
        const Label index = count > 1 ? label("(%zu)", i / fields + 1) : label("%s", "");
        gather(inner[i],
               label("%s%s.%s", name, index.text, matio.field_names(variable)[i % fields]).text,
               outermost, depth + 1, arrays);
    }
}

static void set_type(enum matio_types type, Elements *elements) {
    static const struct {
        char kind;
        uint8_t size;
    } TYPES[] = {[MAT_T_INT8] = {'i', 1},   [MAT_T_UINT8] = {'u', 1},  [MAT_T_INT16] = {'i', 2},
                 [MAT_T_UINT16] = {'u', 2}, [MAT_T_INT32] = {'i', 4},  [MAT_T_UINT32] = {'u', 4},
                 [MAT_T_SINGLE] = {'f', 4}, [MAT_T_DOUBLE] = {'f', 8}, [MAT_T_INT64] = {'i', 8},
                 [MAT_T_UINT64] = {'u', 8}, [MAT_T_UTF8] = {'u', 1},   [MAT_T_UTF16] = {'u', 2},
                 [MAT_T_UTF32] = {'u', 4}};
    if (type < COUNT_OF(TYPES))
        *elements = (Elements){
            .stride = TYPES[type].size, .size = TYPES[type].size, .kind = TYPES[type].kind};
}

/* Whether each column's rows rise, and all lie within the matrix and the stored values. */
static bool is_sound_sparse(const Array *array, const mat_sparse_t *sparse) {
    if (array->rank != 2 || sparse->jc == NULL || sparse->njc != array->sizes[1] + 1)
        return false;
    for (size_t column = 0; column < array->sizes[1]; column++) {
        const size_t end = sparse->jc[column + 1];
        if (end < sparse->jc[column] || end > sparse->nir || end > sparse->ndata)
            return false;
        for (size_t i = sparse->jc[column]; i < end; i++)
            if (sparse->ir[i] >= array->sizes[0] ||
                (i > sparse->jc[column] && sparse->ir[i] <= sparse->ir[i - 1]))
                return false;
    }
    return true;
}

static bool load(const Arrays *arrays, const Array *array, Elements *elements, Problem *problem) {
    const Place *place = array->location;
    Outermost *outermost = place->outermost;
    if (!array->is_sparse && array_size(array) > DATA_SIZE_LIMIT / sizeof(double))
        return reject(problem, "unpacked, it is larger than the limit of %d MB",
                      DATA_SIZE_LIMIT >> 20);
    has_complained = false;
    if (!outermost->is_loaded)
        has_complained |= matio.read_data(arrays->file, outermost->variable) != 0;
    outermost->is_loaded = true;

    const matvar_t *variable = place->variable;
    const void *data = variable->data;
    *elements = (Elements){0};
    set_type(variable->data_type, elements);
    bool good = (!has_complained || outermost->has_object) && data != NULL && elements->size > 0;
    if (good && array->is_sparse) {
        static const uint32_t NO_ROWS = 0;
        const mat_sparse_t *sparse = data;
        good = is_sound_sparse(array, sparse);
        elements->column_starts = sparse->jc;
        elements->rows = sparse->ir != NULL ? sparse->ir : &NO_ROWS;
        data = sparse->data;
    } else if (good) {
        good = variable->nbytes >= array_size(array) * elements->size;
    }
    const mat_complex_split_t *parts = good && variable->isComplex ? data : NULL;
    elements->real = parts != NULL ? parts->Re : data;
    elements->imaginary = parts != NULL ? parts->Im : NULL;
    return good || reject(problem, "the file is damaged or cut short");
}

/* MATLAB keeps its objects' data in a last variable with no name, which is passed over. */
static bool list_arrays(const Request *request, Arrays *arrays) {
    bool is_sound = arrays->file != NULL && !has_complained;
    for (size_t i = 0; is_sound && (request->variables == 0 || i < request->variables); i++) {
        matvar_t *variable = matio.next_info(arrays->file);
        if (variable == NULL)
            return !has_complained;
        Outermost *outermost = duplicate(&(Outermost){.variable = variable}, 1, sizeof *outermost);
        const bool has_name = variable->name != NULL && variable->name[0] != '\0';
        /* A sparse matrix of version 4 shows its true shape only once it is loaded. */
        outermost->is_loaded = variable->class_type == MAT_C_SPARSE && request->variables == 0 &&
                               matio.read_data(arrays->file, variable) == 0;
        if (has_name)
            gather(variable, variable->name, outermost, 0, arrays);
        is_sound = !has_complained || outermost->has_object || variable->class_type == MAT_C_OPAQUE;
        has_complained = false;
    }
    return is_sound;
}

static NumberList *read_with_matio(const void *argument, Problem *problem) {
    const Request *request = argument;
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
                      "Mat_LogInitFunc Mat_Open Mat_VarReadNextInfo Mat_VarReadDataAll "
                      "Mat_VarGetNumberOfFields Mat_VarGetStructFieldnames",
                      matio.all, PACKAGE, problem))
        return NULL;
    matio.log_to("isilab", note_complaint);
    char *path = path_expand(request->document->path);
    Arrays arrays = {.load = load, .file = matio.open(path, MAT_ACC_RDONLY)};
    free(path);
    if (list_arrays(request, &arrays))
        return request->reader(&arrays, &request->document->options, problem);
    reject(problem, "not a MAT-file that matio can read; is it damaged or cut short?");
    return NULL;
}
#else
static NumberList *read_with_matio(const void *argument, Problem *problem) {
    (void)argument;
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
    return uint32_at(document->bytes + place, document->bytes[HEADER_SIZE - 1] != 'M');
}

static bool check_frame(const Document *document, size_t *variables, Problem *problem) {
    size_t room = DATA_SIZE_LIMIT;
    for (size_t at = HEADER_SIZE; at < document->length; ++*variables) {
        const size_t size =
            at + TAG_SIZE <= document->length ? word_at(document, at + 4) : document->length;
        if (at + TAG_SIZE + size > document->length)
            return reject(problem, "the file is cut short");
        Text unpacked = {0};
        const bool good = word_at(document, at) != COMPRESSED ||
                          inflate_bytes(document->bytes + at + TAG_SIZE, size, false, room, false,
                                        &unpacked, problem);
        room -= good ? unpacked.length : 0;
        text_free(&unpacked);
        if (!good)
            return false;
        at += TAG_SIZE + size;
    }
    return true;
}

NumberList *mat_read(const Document *document, ArraysReader reader, Problem *problem) {
    Request request = {document, reader, 0};
    char *path = path_expand(document->path);
    struct stat info;
    const bool is_file = strcmp(path, "-") != 0 && stat(path, &info) == 0 && S_ISREG(info.st_mode);
    free(path);
    const bool is_fifth = has_content(document) && starts_with(document->bytes, "MATLAB 5");
    if ((is_fifth && !check_frame(document, &request.variables, problem)) ||
        !(is_file || reject(problem, "a MAT-file cannot come through a pipe; name the file")))
        return NULL;
    return read_isolated(read_with_matio, &request, problem);
}

static NumberList *read_taps(const Document *document, Problem *problem) {
    return mat_read(document, variables_read, problem);
}

const Format MAT_FORMAT = {true, has_content, has_name, read_taps};
