/* Converts text to UTF-8, and guesses the code page of text that is not Unicode. */
#ifndef ISILAB_SRC_UTIL_ENCODING_H
#define ISILAB_SRC_UTIL_ENCODING_H

#include "src/util/text.h"

/* Replaces the text with its UTF-8. With `lenient`, a byte that the encoding leaves undefined
 * becomes a question mark. */
bool encoding_convert(Text *text, const char *encoding, bool lenient);

/* The name, as iconv knows it, of the code page in which the bytes read most like a language. It is
 * only a guess: Windows-1252 unless another does better. */
const char *encoding_guess(const char *bytes);

#endif
