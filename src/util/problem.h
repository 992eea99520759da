/* Carries an error to the user as one printable line, and says whether the input or the machine was
 * at fault. */
#ifndef ISILAB_SRC_UTIL_PROBLEM_H
#define ISILAB_SRC_UTIL_PROBLEM_H

#include "src/util/text.h"

typedef struct {
    char text[sizeof(Label)];
    bool is_bad_input; /* the user's to correct (exit status 2), not a failure of the machine (1) */
} Problem;

/* These fill in the problem and return false, so that a caller can `return reject(...)`. */
PRINTF_LIKE(2) bool reject(Problem *problem, const char *format, ...);
PRINTF_LIKE(2) bool system_failure(Problem *problem, const char *format, ...);

/* Puts "PLACE: " before the text. A long place, such as a path, is shortened in its middle. */
PRINTF_LIKE(2) bool locate(Problem *problem, const char *format, ...);

/* What to show the user. It is never empty, even if the code that failed gave no reason. */
const char *problem_text(const Problem *problem);

/* A user's text in single quotes, shortened in its middle if it is long. */
Label quoted(const char *string);
Label quoted_span(const char *start, size_t length);

/* Rejects an unknown `what`, suggesting the nearest of the space-separated `choices`. If none is
 * near it gives `hint`, or lists the choices when that is null. */
bool reject_unknown(Problem *problem, const char *what, const char *given, const char *choices,
                    const char *hint);

#endif
