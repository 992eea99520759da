/* Reads a list of numbers, such as taps or powers, from a file, a flag, a preset, the prompt or a
 * paste. A format that recognises the content or the file's name reads it, and the general reader
 * in list.c takes the rest.
 *
 * To add a format, define a Format in a file of its own, declare it below, and add it to FORMATS in
 * formats.c. */
#ifndef ISILAB_SRC_IMPORT_FORMATS_H
#define ISILAB_SRC_IMPORT_FORMATS_H

#include "src/import/values.h"
#include "src/util/files.h"
#include "src/util/problem.h"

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

/* ---- Mixed-mode ports, in mixed_mode.c ---- */

/* Finds out from a Touchstone file's comments and name whether its ports are differential and
 * common modes, for which version 1 has no keyword. */

/* Only the comments above the data are read. */
PortModes mixed_mode_find(const char *text, const char *path, size_t ports);

/* ---- The general reader, in list.c ---- */

/* Reads a list of numbers from any text that no format recognises. isilab-formats(5) lists
 * the forms that it takes.
 *
 * syntax.c removes the comments, and brackets.c the code around a list; named.c makes a table of
 * lists that belong together. cells.c splits what is left into rows of cells, body.c finds the rows
 * of values, and layout.c their column. meaning.c and axis.c then apply what the header and the
 * notes say, with the words that words.c knows. */

/* Returns the list, or null with the line and the cause in the problem. It fails if any number in
 * the text is neither used nor plainly part of a title or a note. */
NumberList *list_parse(const char *text, const ListOptions *options, Problem *problem);

#endif
