/* The interface that a reader of one file format gives to the list of formats in formats.c. */
#ifndef ISILAB_SRC_IMPORT_FORMAT_H
#define ISILAB_SRC_IMPORT_FORMAT_H

#include "src/import/values.h"
#include "src/util/problem.h"

typedef struct {
    const char *bytes; /* for a format of text: decoded, with plain line ends */
    size_t length;
    const char *path; /* empty for text that came from no file */
    ListOptions options;
} Document;

typedef struct {
    bool is_binary;
    bool (*has_content)(const Document *document);
    bool (*has_name)(const char *path); /* asked only if no format knows the content; may be null */
    /* Null with the problem, or a list whose origin says what was understood. */
    NumberList *(*read)(const Document *document, Problem *problem);
} Format;

extern const Format TOUCHSTONE_FORMAT, COE_FORMAT, OCTAVE_FORMAT, EXPORT_FORMAT, NUMPY_FORMAT,
    WAV_FORMAT, MAT_FORMAT;

#endif
