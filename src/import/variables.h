/* Reads taps from the variables of a MATLAB or NumPy file, with the meaning that their name and the
 * variables beside them give: a sample rate, a time vector, samples a symbol, dB, and so on. */
#ifndef ISILAB_SRC_IMPORT_VARIABLES_H
#define ISILAB_SRC_IMPORT_VARIABLES_H

#include "src/import/arrays.h"

NumberList *variables_read(const Arrays *arrays, const ListOptions *options, Problem *problem);

#endif
