#include "src/util/decode.h"

#include "src/util/encoding.h"
#include "src/util/memory.h"
#include "src/util/utf8.h"

#include <stdlib.h>
#include <string.h>

enum { SNIFF_BYTES = 4096, END_OF_FILE_MARK = 0x1a };

typedef struct {
    const char *bytes;
    size_t length;
    const char *meaning;
} Signature;

static const Signature BYTE_ORDER_MARKS[] = {{"\xff\xfe\0\0", 4, "UTF-32LE"},
                                             {"\0\0\xfe\xff", 4, "UTF-32BE"},
                                             {"\xff\xfe", 2, "UTF-16LE"},
                                             {"\xfe\xff", 2, "UTF-16BE"}};

static const Signature BINARY_FORMATS[] = {
    {"PK\3\4", 4, "a workbook or archive; save the sheet as CSV"},
    {"\xd0\xcf\x11\xe0", 4, "a workbook; save the sheet as CSV"},
    {"\x93NUMPY", 6, "a NumPy array, which only taps and powers can be"},
    {"MATLAB 5.0 MAT", 14, "a MAT-file, which only taps and powers can be"},
    {"RIFF", 4, "a sound file; write its samples as text or as a NumPy array"},
    {"\x1f\x8b", 2, "compressed; unpack it first"}};

static const char *match(const Signature *signatures, size_t count, const char *bytes,
                         size_t length) {
    for (size_t i = 0; i < count; i++)
        if (length >= signatures[i].length &&
            memcmp(bytes, signatures[i].bytes, signatures[i].length) == 0)
            return signatures[i].meaning;
    return NULL;
}

/* Without a mark, UTF-16 of mostly ASCII text shows as a zero in every other byte. */
static const char *wide_encoding(const char *bytes, size_t length) {
    const char *marked = match(BYTE_ORDER_MARKS, COUNT_OF(BYTE_ORDER_MARKS), bytes, length);
    if (marked != NULL || length % 2 != 0)
        return marked;
    const size_t sniffed = length < SNIFF_BYTES ? length : SNIFF_BYTES;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < sniffed; i++)
        zeros[i % 2] += bytes[i] == '\0';
    if (zeros[1] > sniffed / 4 && zeros[0] <= zeros[1] / 8)
        return "UTF-16LE";
    return zeros[0] > sniffed / 4 && zeros[1] <= zeros[0] / 8 ? "UTF-16BE" : NULL;
}

static bool is_utf8(const char *string) {
    while (*string != '\0')
        if (*string > 0 && *string < 0x7f)
            string++;
        else if (utf8_next(&string) == UTF8_INVALID)
            return false;
    return true;
}

/* A few raw floats can have no zero and few controls, but then they have no line of numbers either.
 */
static bool looks_binary(const Text *text) {
    size_t controls = 0;
    size_t high = 0;
    bool has_number = false;
    for (size_t i = 0; i < text->length; i++) {
        const unsigned char byte = (unsigned char)text->data[i];
        if (byte == 0)
            return true;
        controls += byte < ' ' && !is_one_of((char)byte, "\t\n\v\f\r\a\033");
        high += byte >= 0x7f;
        has_number = has_number || (is_digit((char)byte) && i > 0 &&
                                    is_one_of(text->data[i - 1], " \t\r\n,;.-="));
    }
    return (controls > 4 && controls > text->length / 50) ||
           (!has_number && text->length > 8 && strstr(text->data, " = ") == NULL &&
            high > text->length / 4 && !is_utf8(text->data));
}

/* Copies the run of ASCII that needs no change, and returns where it ends. */
static const char *add_plain_run(Text *text, const char *string) {
    const char *end = string;
    while ((*end >= ' ' && *end <= '~') || *end == '\n' || *end == '\t')
        end++;
    text_add_span(text, string, (size_t)(end - string));
    return end;
}

static bool ends_line(uint32_t character) {
    return (character >= '\n' && character <= '\r') || character == 0x85 || character == 0x2028 ||
           character == 0x2029;
}

static void add_with_plain_line_ends(Text *text, const char *string) {
    while (*(string = add_plain_run(text, string)) != '\0') {
        const uint32_t character = utf8_next(&string);
        if (character == '\r' && string[0] == '\r' && string[1] == '\n')
            string++; /* CRLF written through a text-mode stream on Windows */
        if (character == '\r' && *string == '\n')
            string++;
        if (character != 0xfeff)
            text_add_character(text, ends_line(character) ? '\n' : character);
    }
}

bool decode_text(const char *bytes, size_t length, Text *text, Problem *problem) {
    return decode_with_warning(bytes, length, text, &(Label){""}, problem);
}

bool decode_with_warning(const char *bytes, size_t length, Text *text, Label *warning,
                         Problem *problem) {
    const char *format = match(BINARY_FORMATS, COUNT_OF(BINARY_FORMATS), bytes, length);
    if (format != NULL)
        return reject(problem, "not a text file: it is %s", format);

    Text raw = {0};
    text_add_span(&raw, bytes, length);
    const char *wide = wide_encoding(bytes, length);
    bool good = wide == NULL || encoding_convert(&raw, wide, false);
    if (raw.length > 0 && raw.data[raw.length - 1] == END_OF_FILE_MARK)
        text_truncate(&raw, raw.length - 1);
    good = good && !looks_binary(&raw);
    if (good && !is_utf8(text_string(&raw)) && !starts_with(text_string(&raw), "\xef\xbb\xbf")) {
        const char *code_page = encoding_guess(text_string(&raw));
        good = encoding_convert(&raw, code_page, true);
        *warning = label("warning: the file is not in UTF-8, so its encoding is taken to be %s; if "
                         "the text looks wrong, save it as UTF-8",
                         code_page);
    }
    if (good)
        add_with_plain_line_ends(text, text_string(&raw));
    text_free(&raw);
    return good || reject(problem, "not a text file: it holds binary data");
}

static const char *plain_form(uint32_t character) {
    static const struct {
        uint32_t first, last;
        const char *plain;
    } FORMS[] = {{0xa0, 0xa0, " "},      {0xad, 0xad, "-"},       {0x2000, 0x200a, " "},
                 {0x200b, 0x200f, ""},   {0x2010, 0x2015, "-"},   {0x2018, 0x201b, "'"},
                 {0x201c, 0x201f, "\""}, {0x2026, 0x2026, "..."}, {0x202a, 0x202e, ""},
                 {0x202f, 0x202f, " "},  {0x205f, 0x205f, " "},   {0x2060, 0x2069, ""},
                 {0x2212, 0x2212, "-"},  {0x2220, 0x2220, " "},   {0x22ee, 0x22ee, "..."},
                 {0x3000, 0x3000, " "},  {0x3001, 0x3001, ","},   {0xfe63, 0xfe63, "-"}};
    for (size_t i = 0; character >= FORMS[0].first && i < COUNT_OF(FORMS); i++)
        if (character >= FORMS[i].first && character <= FORMS[i].last)
            return FORMS[i].plain;
    return NULL;
}

char *decode_typography(const char *text) {
    Text lines = {0};
    Text plain = {0};
    add_with_plain_line_ends(&lines, text);
    for (const char *cursor = text_string(&lines);
         *(cursor = add_plain_run(&plain, cursor)) != '\0';) {
        const uint32_t character = utf8_next(&cursor);
        const bool full_width = character >= 0xff01 && character <= 0xff5e;
        if (plain_form(character) != NULL)
            text_add(&plain, plain_form(character));
        else
            text_add_character(&plain, full_width ? character - 0xfee0 : character);
    }
    text_free(&lines);
    return text_take(&plain);
}
