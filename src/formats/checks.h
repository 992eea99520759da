/* A parity-check matrix from a file, which is an alist, a quasi-cyclic base or plain 0s and 1s. */
#ifndef ISILAB_SRC_FORMATS_CHECKS_H
#define ISILAB_SRC_FORMATS_CHECKS_H

#include "models/ldpc/code.h"
#include "src/base/problem.h"

/* A shared object. */
typedef struct {
    char *name; /* the file's, as it was given */
    Code *code;
    char *base; /* the text of a quasi-cyclic base, which is how it is saved; otherwise null */
} CodeFile;

/* Null, with the line in the problem, if it is malformed. The text starts on `first_line`. */
const CodeFile *code_file_parse(const char *text, const char *name, size_t first_line,
                                Problem *problem);

/* With a line break and `indent` before each line. */
void code_file_format(const CodeFile *file, const char *indent, Text *text);

/* Whether the codes are the same. Either may be null. */
bool code_file_equal(const CodeFile *a, const CodeFile *b);

/* Empty unless the matrix is so dense that it is probably a generator. */
Label code_file_warning(const CodeFile *file);

#endif
