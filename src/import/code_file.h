/* Reads and writes a code whose parity-check matrix comes from a user's file, in any of the formats
 * of matrix_formats.h. */
#ifndef ISILAB_SRC_IMPORT_CODE_FILE_H
#define ISILAB_SRC_IMPORT_CODE_FILE_H

#include "models/ldpc/code.h"
#include "src/util/files.h"

/* A shared object (see shared_new). */
typedef struct CodeFile CodeFile;
struct CodeFile {
    char *name; /* the file's, as it was given */
    Code *code; /* whose punctured columns come first */

    /* Null for the code as its file has it. A copy with more columns punctured points to that
     * original, and leaves the members below empty. */
    const CodeFile *original;
    SparseMatrix checks; /* in the file's order of columns */
    bool *is_punctured;  /* for each of them, by the file itself */
    char *base; /* the text of a quasi-cyclic base, which is how it is saved; otherwise null */
    Label warning;
};

/* Reads the code from a file. The name may end in a colon and a variable's name, or a base graph's
 * lifting size. Null, with the file in the problem, if it cannot be read. */
const CodeFile *code_file_read(const char *name, FileAccess access, Problem *problem);

/* Reads the code from text. Null, with the line in the problem, if it is malformed. The text starts
 * on `first_line`. */
const CodeFile *code_file_parse(const char *text, const char *name, size_t first_line,
                                Problem *problem);

/* The code as its file has it. */
const CodeFile *code_file_original(const CodeFile *file);

/* That code with the marked columns punctured too. Null if too few are left. */
const CodeFile *code_file_puncture(const CodeFile *file, const bool *columns, Problem *problem);

/* Writes the original, with a line break and `indent` before each line. */
void code_file_format(const CodeFile *file, const char *indent, Text *text);

/* Whether the originals are the same code. Either may be null. */
bool code_file_equal(const CodeFile *a, const CodeFile *b);

/* Empty unless the matrix is probably not what the user meant, such as a generator. */
Label code_file_warning(const CodeFile *file);

#endif
