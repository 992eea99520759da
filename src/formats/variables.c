#include "src/formats/variables.h"

static bool is_numeric_vector(const Array *array) {
    return array_size(array) > 1 && !array->is_logical;
}

NumberList *variables_read(const Arrays *arrays, const ListOptions *options, Problem *problem) {
    const Array *array = arrays_choose(arrays, options, is_numeric_vector, problem);
    Slice slice;
    return array != NULL && array_slice(array, options, &slice, problem)
               ? array_read(arrays, array, &slice, options, problem)
               : NULL;
}
