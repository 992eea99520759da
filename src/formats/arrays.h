/* Choosing one vector among the named arrays of a MATLAB or NumPy file. */
#ifndef ISILAB_SRC_FORMATS_ARRAYS_H
#define ISILAB_SRC_FORMATS_ARRAYS_H

#include "src/formats/format.h"

enum { MAX_RANK = 8, MAX_ARRAYS = 4096 };

typedef struct {
    Label name; /* empty for the one array of an .npy file */
    size_t rank, sizes[MAX_RANK];
    bool is_by_rows;   /* its last index varies fastest, as in C */
    const void *place; /* the format's own */
} Array;

typedef struct {
    Array *items;
    size_t count;
} Arrays;

/* Kept unless there are too many. */
void arrays_add(Arrays *arrays, const Array *array);

/* How many elements it has, or SIZE_MAX if they are more than any file could hold. */
size_t array_size(const Array *array);

/* The one that the options name, or else the only one that is more than a single number. */
const Array *arrays_choose(const Arrays *arrays, const ListOptions *options, Problem *problem);

typedef struct {
    const unsigned char *real, *imaginary; /* the second may be null */
    size_t stride, size;                   /* bytes from one to the next, and in each part */
    char kind;                             /* f, i or u */
    bool is_swapped;
} Elements;

/* The array if it is a vector, or the slice of it that the options give. */
NumberList *array_read(const Array *array, const Elements *elements, const ListOptions *options,
                       Problem *problem);

#endif
