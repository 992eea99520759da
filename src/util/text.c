#include "src/util/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "src/util/memory.h"

static const char SPACES[] = " \t\r\n";
static const char ELLIPSIS[] = "...";

enum { ELLIPSIS_LENGTH = sizeof ELLIPSIS - 1, LONGEST_WORD = 72 };

static char *reserve(Text *text, size_t extra) {
    if (text->data == NULL || text->length + extra >= text->capacity) {
        text->capacity = 2 * (text->length + extra) + 32;
        text->data = resize(text->data, text->capacity);
    }
    return text->data + text->length;
}

void text_add_span(Text *text, const char *start, size_t length) {
    char *end = reserve(text, length);
    memcpy(end, start, length);
    end[length] = '\0';
    text->length += length;
}

void text_add(Text *text, const char *string) {
    text_add_span(text, string, strlen(string));
}

void text_add_character(Text *text, uint32_t code_point) {
    char bytes[UTF8_MAX_BYTES];
    text_add_span(text, bytes, utf8_encode(code_point, bytes));
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0)
        return;
    va_start(arguments, format);
    vsnprintf(reserve(text, (size_t)length), (size_t)length + 1, format, arguments);
    va_end(arguments);
    text->length += (size_t)length;
}

void text_join(Text *text, const char *separator, const char *string) {
    if (text->length > 0)
        text_add(text, separator);
    text_add(text, string);
}

void text_add_wrapped(Text *text, const char *string, size_t width) {
    while (*string != '\0') {
        size_t length = strnlen(string, width);
        if (length == width) {
            do
                length--;
            while (length > 0 && string[length] != ' ');
            length = length > 0 ? length : strcspn(string, " ");
        }
        text_add_span(text, string, length);
        text_add(text, "\n");
        string = skip_spaces(string + length);
    }
}

void text_add_wrapped_lines(Text *text, const char *string, size_t width) {
    for (; *string != '\0'; string = next_line(string)) {
        const size_t indent = strspn(string, " ");
        char *words = copy_span(string + indent, line_length(string) - indent);
        Text wrapped = {0};
        text_add_wrapped(&wrapped, words, width > indent + 1 ? width - indent : 2);
        const char *line = text_string(&wrapped);
        do {
            text_printf(text, "%*s%.*s\n", (int)indent, "", (int)line_length(line), line);
            line = next_line(line);
        } while (*line != '\0');
        text_free(&wrapped);
        free(words);
    }
}

void text_add_shell_word(Text *text, const char *string) {
    bool is_plain = *string != '\0';
    for (const char *cursor = string; *cursor != '\0'; cursor++)
        is_plain &= is_letter(*cursor) || is_digit(*cursor) || is_one_of(*cursor, "+-.,/:=@%_");
    text_add(text, is_plain ? "" : "'");
    for (; *string != '\0'; string++)
        text_add_span(text, *string == '\'' ? "'\\''" : string, *string == '\'' ? 4 : 1);
    text_add(text, is_plain ? "" : "'");
}

const char *text_string(const Text *text) {
    return text->data != NULL ? text->data : "";
}

char *text_take(Text *text) {
    char *string = text->data != NULL ? text->data : copy_string("");
    *text = (Text){0};
    return string;
}

void text_truncate(Text *text, size_t length) {
    if (length < text->length) {
        text->length = length;
        text->data[length] = '\0';
    }
}

void text_free(Text *text) {
    free(text->data);
    *text = (Text){0};
}

static bool continues_character(char byte) {
    return (byte & 0xc0) == 0x80;
}

/* Copies at most `limit` bytes of the span, without its middle if need be, and returns the end of
 * the copy. `out` may be the span itself, or lie before it. */
static char *copy_ends(char *out, const char *start, size_t length, size_t limit) {
    if (length <= limit)
        return (char *)memmove(out, start, length) + length;
    if (limit < ELLIPSIS_LENGTH)
        return out;
    size_t head = (limit - ELLIPSIS_LENGTH) / 2;
    size_t tail = limit - ELLIPSIS_LENGTH - head;
    while (head > 0 && continues_character(start[head]))
        head--;
    while (tail > 0 && continues_character(start[length - tail]))
        tail--;
    memmove(out, start, head);
    memcpy(out + head, ELLIPSIS, ELLIPSIS_LENGTH);
    return (char *)memmove(out + head + ELLIPSIS_LENGTH, start + length - tail, tail) + tail;
}

void shorten_middle(char *string, size_t limit) {
    if (strnlen(string, limit + 1) <= limit)
        return;
    const size_t word_limit = limit < LONGEST_WORD ? limit : LONGEST_WORD;
    char *end = string;
    for (const char *word = string; *word != '\0';) {
        const size_t length = *word == ' ' ? 1 : strcspn(word, " ");
        end = copy_ends(end, word, length, word_limit);
        word += length;
    }
    *copy_ends(string, string, (size_t)(end - string), limit) = '\0';
}

Label shortened(const char *string, size_t limit) {
    Label result;
    char *copy = copy_string(string);
    shorten_middle(copy, limit < sizeof result.text ? limit : sizeof result.text - 1);
    memcpy(result.text, copy, strlen(copy) + 1);
    free(copy);
    return result;
}

Label label_from_list(const char *format, va_list arguments) {
    Label result;
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(result.text, sizeof result.text, format, arguments);
    if (length >= (int)sizeof result.text) {
        char *whole = allocate((size_t)length + 1, 1);
        vsnprintf(whole, (size_t)length + 1, format, again);
        result = shortened(whole, sizeof result.text);
        free(whole);
    }
    va_end(again);
    return result;
}

Label label(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const Label result = label_from_list(format, arguments);
    va_end(arguments);
    return result;
}

Label join_remarks(const char *first, const char *second) {
    return label("%s%s%s", first, *first != '\0' && *second != '\0' ? "; " : "", second);
}

Label counted(size_t count, const char *noun) {
    return label("%zu %s%s", count, noun, count == 1 ? "" : "s");
}

bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

bool is_letter(char character) {
    const unsigned char byte = (unsigned char)character;
    return byte >= 0x80 || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
}

bool is_one_of(char character, const char *set) {
    while (*set != '\0' && *set != character)
        set++;
    return *set != '\0';
}

bool starts_with(const char *string, const char *prefix) {
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *string, const char *suffix) {
    const size_t length = strlen(string);
    const size_t wanted = strlen(suffix);
    return length >= wanted && strcasecmp(string + length - wanted, suffix) == 0;
}

bool is_word_in(const char *start, size_t length, const char *words) {
    while (*words != '\0') {
        const size_t word_length = strcspn(words, " ");
        if (word_length == length && strncasecmp(start, words, length) == 0)
            return true;
        words = skip_spaces(words + word_length);
    }
    return false;
}

bool is_among(const char *word, const char *words) {
    return is_word_in(word, strlen(word), words);
}

bool mentions(const char *string, const char *words) {
    while (*string != '\0') {
        size_t length = 0;
        while (is_letter(string[length]))
            length++;
        if (length > 0 && is_word_in(string, length, words))
            return true;
        string += length > 0 ? length : 1;
    }
    return false;
}

bool contains(const char *string, const char *part) {
    while (*string != '\0' && strncasecmp(string, part, strlen(part)) != 0)
        string++;
    return *string != '\0';
}

size_t line_length(const char *string) {
    return strcspn(string, "\n");
}

const char *next_line(const char *string) {
    string += line_length(string);
    return string + (*string != '\0');
}

const char *skip_spaces(const char *string) {
    while (is_one_of(*string, SPACES))
        string++;
    return string;
}

char *trim(char *string) {
    string += skip_spaces(string) - string;
    size_t length = strlen(string);
    while (length > 0 && is_one_of(string[length - 1], SPACES))
        length--;
    string[length] = '\0';
    return string;
}

char *unquoted(char *string) {
    const size_t length = strlen(string);
    if (length < 2 || !is_one_of(*string, "\"'") || string[length - 1] != *string)
        return string;
    string[length - 1] = '\0';
    return string + 1;
}

char *take_word(char **rest) {
    char *word = *rest + (skip_spaces(*rest) - *rest);
    char *end = is_one_of(*word, "\"'") ? strchr(word + 1, *word) : NULL;
    if (end != NULL)
        word++;
    else
        end = word + strcspn(word, SPACES);
    *rest = end + (skip_spaces(end + (*end != '\0')) - end);
    *end = '\0';
    return word;
}

/* ---- UTF-8 ---- */

size_t utf8_length(unsigned char first_byte) {
    if (first_byte < 0xc2 || first_byte > 0xf4)
        return 1;
    return first_byte < 0xe0 ? 2 : first_byte < 0xf0 ? 3 : 4;
}

uint32_t utf8_next(const char **cursor) {
    static const uint32_t SMALLEST[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)*cursor;
    const size_t length = utf8_length(bytes[0]);
    ++*cursor;
    if (length == 1)
        return bytes[0] < 0x80 ? bytes[0] : UTF8_INVALID;

    uint32_t code_point = bytes[0] & (0xffU >> (length + 1));
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return UTF8_INVALID;
        code_point = code_point << 6 | (bytes[i] & 0x3fU);
    }
    if (code_point < SMALLEST[length] || code_point >= UTF8_INVALID || code_point >> 11 == 0x1b)
        return UTF8_INVALID;
    *cursor += length - 1;
    return code_point;
}

size_t utf8_encode(uint32_t code_point, char bytes[UTF8_MAX_BYTES]) {
    static const uint32_t LEAD[] = {0, 0, 0xc0, 0xe0, 0xf0};
    if (code_point >= UTF8_INVALID)
        code_point = '?';
    const size_t length = code_point < 0x80      ? 1
                          : code_point < 0x800   ? 2
                          : code_point < 0x10000 ? 3
                                                 : 4;
    for (size_t i = length - 1; i > 0; i--, code_point >>= 6)
        bytes[i] = (char)(0x80 | (code_point & 0x3f));
    bytes[0] = (char)(LEAD[length] | code_point);
    return length;
}

bool utf8_is_printable(uint32_t code_point) {
    const bool control = code_point < 0x20 || (code_point >= 0x7f && code_point < 0xa0);
    const bool reorders = (code_point >= 0x2028 && code_point <= 0x202e) ||
                          (code_point >= 0x2066 && code_point <= 0x2069);
    return !control && !reorders && code_point < UTF8_INVALID && (code_point & 0xfffe) != 0xfffe;
}

void utf8_sanitise(char *string) {
    char *out = string;
    for (const char *in = string; *in != '\0';) {
        const char *start = in;
        const uint32_t code_point = utf8_next(&in);
        if (utf8_is_printable(code_point)) {
            memmove(out, start, (size_t)(in - start));
            out += in - start;
        } else {
            *out++ = code_point >= '\t' && code_point <= '\r' ? ' ' : '?';
        }
    }
    *out = '\0';
}
