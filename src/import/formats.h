/* Reads a list of numbers, such as taps or powers, from a file, a flag, a preset, the prompt or a
 * paste. A format that recognises the content or the file's name reads it, and the general reader
 * in list.h takes the rest.
 *
 * To add a format, define a Format in a file of its own, declare it below, and add it to FORMATS in
 * formats.c. */
#ifndef ISILAB_SRC_IMPORT_FORMATS_H
#define ISILAB_SRC_IMPORT_FORMATS_H

#include "src/import/values.h"
#include "src/util/files.h"

/* What a format is given to read. */
typedef struct {
    const char *bytes; /* for a format of text: decoded, with plain line ends */
    size_t length;
    const char *path; /* empty for text that came from no file */
    ListOptions options;
} Document;

/* How to recognise and read one file format. */
typedef struct {
    bool is_binary;
    bool (*has_content)(const Document *document);
    bool (*has_name)(const char *path); /* asked only if no format knows the content; may be null */
    /* Null with the problem, or a list whose origin says what was understood. */
    NumberList *(*read)(const Document *document, Problem *problem);
} Format;

extern const Format TOUCHSTONE_FORMAT, COE_FORMAT, OCTAVE_FORMAT, EXPORT_FORMAT, NUMPY_FORMAT,
    WAV_FORMAT, MAT_FORMAT;

/* Reads a setting's value as a list, which the caller releases. The value may be @FILE, and after
 * that a colon and a column's number, or a name and a slice. */
const NumberList *list_read(const char *value, ListOptions options, FileAccess access,
                            Problem *problem);

/* Cuts what follows a colon from the path, and puts it in the options as a number or a name. */
void path_split_choice(char *path, ListOptions *options);

/* Reads a list from the bytes of a file. */
NumberList *list_from_file(Document document, Problem *problem);

/* For a list from a file: marks a step response that nothing names as one, and takes off a
 * baseline, with a warning. */
void correct_step_or_baseline(NumberList *list);

/* A warning about the taps that came from the list, or an empty label. `is_resampled` says that the
 * list's samples were not simply taken one a symbol. */
Label implausible_taps_warning(const NumberList *list, const NumberList *taps, bool is_resampled);

#endif
