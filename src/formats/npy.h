/* NumPy's format for one array: a short header in Python's syntax, and then the elements. */
#ifndef ISILAB_SRC_FORMATS_NPY_H
#define ISILAB_SRC_FORMATS_NPY_H

#include "src/formats/arrays.h"

/* Reads the header from the start of the file. *offset gets where the elements begin, and the
 * pointers of `elements` are left null. */
bool npy_header(const char *bytes, size_t length, Array *array, Elements *elements, size_t *offset,
                Problem *problem);

/* The whole file. `name` is the array's. */
NumberList *npy_read(const char *bytes, size_t length, const char *name, const ListOptions *options,
                     Problem *problem);

#endif
