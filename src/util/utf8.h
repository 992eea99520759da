/* Encodes and decodes UTF-8 whatever the locale, and removes the control characters from a file's
 * text before it is shown. */
#ifndef ISILAB_SRC_UTIL_UTF8_H
#define ISILAB_SRC_UTIL_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UTF8_MAX_BYTES = 4, UTF8_INVALID = 0x110000 };

/* Decodes one character and moves past it. A bad byte gives UTF8_INVALID and is passed alone. */
uint32_t utf8_next(const char **cursor);

size_t utf8_encode(uint32_t code_point, char bytes[UTF8_MAX_BYTES]);

/* How many bytes the character that starts with this byte should have. */
size_t utf8_length(unsigned char first_byte);

/* False for what a terminal would act on or XML would refuse: controls, marks that reorder text,
 * and bad bytes. */
bool utf8_is_printable(uint32_t code_point);

/* In place: white space of any kind becomes a space, and all else unprintable a question mark. */
void utf8_sanitise(char *string);

#endif
