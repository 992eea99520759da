/* Converts the bytes of a user's file, or of a paste, to UTF-8 text with plain line ends, whatever
 * their encoding. */
#ifndef ISILAB_SRC_UTIL_DECODE_H
#define ISILAB_SRC_UTIL_DECODE_H

#include "src/util/problem.h"

/* Appends the bytes as UTF-8 with LF line ends. It knows UTF-8, UTF-16 and UTF-32, and guesses
 * the code page of anything else that is not binary. */
bool decode_text(const char *bytes, size_t length, Text *text, Problem *problem);

/* The same for text that will be shown. Sets the warning if it had to guess. */
bool decode_with_warning(const char *bytes, size_t length, Text *text, Label *warning,
                         Problem *problem);

/* A copy for parsing, which the caller frees: LF line ends, and ASCII for typographic minus signs,
 * spaces, quotes, ellipses and full-width forms. The angle sign of a polar number becomes a space.
 */
char *decode_typography(const char *text);

#endif
