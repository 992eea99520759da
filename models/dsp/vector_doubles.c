#include "models/dsp/vector_doubles.h"

size_t vector_set_in_use(void) {
    return vector_set_count() - 1;
}
