/* Provides a string that grows (Text), a short string that is passed by value (Label), and helpers
 * that search and split C strings. */
#ifndef ISILAB_SRC_UTIL_TEXT_H
#define ISILAB_SRC_UTIL_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* A zeroed Text is empty and ready for use. */
typedef struct {
    char *data;
    size_t length, capacity;
} Text;

void text_add(Text *text, const char *string);
void text_add_span(Text *text, const char *start, size_t length);
void text_add_character(Text *text, uint32_t code_point);
PRINTF_LIKE(2) void text_printf(Text *text, const char *format, ...);

/* Adds `separator` unless the text is empty, then `string`. */
void text_join(Text *text, const char *separator, const char *string);

/* Adds the string in lines of under `width` bytes, broken at spaces, each with its line end. */
void text_add_wrapped(Text *text, const char *string, size_t width);

/* The same for each line of the string. A line that is broken keeps its indentation. */
void text_add_wrapped_lines(Text *text, const char *string, size_t width);

/* Adds the string in quotes if a shell needs them to take it as one word. */
void text_add_shell_word(Text *text, const char *string);

/* Never null. Valid until the text changes. */
const char *text_string(const Text *text);

/* Hands the string to the caller, who frees it, and leaves the text empty. */
char *text_take(Text *text);
void text_truncate(Text *text, size_t length);
void text_free(Text *text);

/* Makes a string at most `limit` bytes long, in place, and keeps both of its ends. First very long
 * words, such as paths, lose their middles. If that is not enough, so does the whole. Each gap is
 * marked with "...". */
void shorten_middle(char *string, size_t limit);

/* A string by value, for use within one expression or scope. It has room for several sentences, and
 * what is longer still is shortened as above. */
typedef struct {
    char text[1024];
} Label;

PRINTF_LIKE(1) Label label(const char *format, ...);
__attribute__((format(printf, 1, 0))) Label label_from_list(const char *format, va_list arguments);

/* A shortened copy, for a user's text that goes into a message. */
Label shortened(const char *string, size_t limit);

/* Two remarks with a semicolon between them. Either may be empty. */
Label join_remarks(const char *first, const char *second);

/* The count with its noun in the singular or plural: "1 tap", "63 taps". */
Label counted(size_t count, const char *noun);

bool is_digit(char character);
bool is_letter(char character);                  /* ASCII, or any byte of a longer character */
bool is_one_of(char character, const char *set); /* false for the terminator */
bool starts_with(const char *string, const char *prefix);
bool ends_with(const char *string, const char *suffix);

/* Whether the span is one of the space-separated `words`, in any letter case. */
bool is_word_in(const char *start, size_t length, const char *words);

/* The same for a whole string. */
bool is_among(const char *word, const char *words);

/* Whether the string has one of the space-separated `words` as a whole word. */
bool mentions(const char *string, const char *words);

/* Whether the string has this part, in any letter case. */
bool contains(const char *string, const char *part);

/* The number of bytes before the next line break, or before the end. */
size_t line_length(const char *string);
/* The start of the next line, or the end of the string if there is none. */
const char *next_line(const char *string);

const char *skip_spaces(const char *string);

/* Cuts the white space from both ends, in place. */
char *trim(char *string);

/* Removes a pair of quotes from around the whole string, in place. */
char *unquoted(char *string);

/* Splits off the first word, or first quoted phrase, in place and moves *rest past it. */
char *take_word(char **rest);

/* ---- UTF-8 ---- */

/* Encodes and decodes UTF-8 whatever the locale, and removes the control characters from a file's
 * text before it is shown. */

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
