/* Lists the named arrays of a MATLAB or NumPy file, chooses one of them and takes a vector from it.
 */
#ifndef ISILAB_SRC_IMPORT_ARRAYS_H
#define ISILAB_SRC_IMPORT_ARRAYS_H

#include "src/import/formats.h"

enum { MAX_RANK = 8 };

typedef struct {
    char *name; /* as in link.h or c{2}; empty for the one array of an .npy file */
    size_t rank, sizes[MAX_RANK];
    bool is_by_rows; /* its last index varies fastest, as in C */
    bool is_sparse, is_logical;
    bool is_string; /* its elements are the codes of characters */
    void *location; /* where the format finds it again */
} Array;

/* The stored values of an array, as raw bytes. */
typedef struct {
    const unsigned char *real, *imaginary; /* the second may be null */
    size_t stride, size;                   /* bytes from one to the next, and in each part */
    char kind; /* 'f' for floating point, 'i' for signed, 'u' for unsigned */
    bool is_swapped;
    /* A sparse matrix stores only some: those of column c are from column_starts[c] on, and lie in
     * these rows. Both are null for a full array. */
    const uint32_t *column_starts, *rows;
} Elements;

typedef struct Arrays Arrays;
struct Arrays {
    Array *items; /* the arrays of numbers */
    size_t count;
    Array *strings;
    size_t string_count;
    /* The elements last as long as the list of arrays. */
    bool (*load)(const Arrays *arrays, const Array *array, Elements *elements, Problem *problem);
    void *file; /* the format's own */
};

/* What a caller wants from the arrays: taps, or a parity-check matrix. */
typedef NumberList *(*ArraysReader)(const Arrays *arrays, const ListOptions *options,
                                    Problem *problem);

/* These list a file's arrays and pass them to the reader. */
NumberList *mat_read(const Document *document, ArraysReader reader, Problem *problem);
NumberList *numpy_read(const Document *document, ArraysReader reader, Problem *problem);

/* Adds it to the numbers or to the strings, with a copy of the name. */
void arrays_add(Arrays *arrays, const char *name, Array array);
void arrays_free(Arrays *arrays);

/* How many elements it has, or SIZE_MAX if they are more than any file could hold. */
size_t array_size(const Array *array);

/* Whether they have the same sizes, and store their elements in the same order. */
bool array_same_shape(const Array *a, const Array *b);
/* The last part of its name: h for link.h. */
const char *array_field(const Array *array);

/* The real part of an array's first element, or NaN if it cannot be read. */
double array_scalar(const Arrays *arrays, const Array *array);

/* The text of a string, on one line. Empty if it is damaged or too long for a Label. */
Label array_string(const Arrays *arrays, const Array *array);

/* The array that the options name, or else the only one for which `is_candidate` holds. Null, with
 * the arrays listed in the problem, if there is no such one. */
const Array *arrays_choose(const Arrays *arrays, const ListOptions *options,
                           bool (*is_candidate)(const Array *array), Problem *problem);

/* One of the stored values of either part, which is 0 if the part is null. */
double elements_at(const Elements *elements, const unsigned char *part, size_t index);

/* Elements that lie along one dimension. They are `count` of its `length`, from `offset` on. */
typedef struct {
    size_t first, stride; /* among all the array's elements */
    size_t offset, count, length;
    bool is_vector; /* false if the array, or the slice, is long in several dimensions */
} Slice;

/* The whole array, or the slice or column of it that the options give. */
bool array_slice(const Array *array, const ListOptions *options, Slice *slice, Problem *problem);

/* The values of a slice that is a vector. */
NumberList *array_values(const Arrays *arrays, const Array *array, const Slice *slice,
                         Problem *problem);

/* The same with their origin; or, if the slice is no vector, a table of two rows or columns. */
NumberList *array_read(const Arrays *arrays, const Array *array, const Slice *slice,
                       const ListOptions *options, Problem *problem);

/* An ArraysReader for taps. It applies the meaning that their name and the variables beside them
 * give: a sample rate, a time vector, samples a symbol, dB, and so on. */
NumberList *variables_read(const Arrays *arrays, const ListOptions *options, Problem *problem);

#endif
