#include "src/util/decode.h"

#include "src/util/memory.h"
#include "src/util/text.h"

#include <ctype.h>
#include <iconv.h>
#include <string.h>

enum { CHUNK_BYTES = 4096, SAMPLE_BYTES = 16384 };

typedef enum { SCRIPT_LATIN, SCRIPT_ALPHABET, SCRIPT_TWO_BYTES } Script;

/* Each has the commonest characters of its languages that are not ASCII. A tie goes to the first.
 */
static const struct {
    const char *name;
    Script script;
    const char *common;
} CODE_PAGES[] = {{"Windows-1252", SCRIPT_LATIN, "äöüßéèêàâçñáíóúôîãõåøæÄÖÜÉ°µ±×–—‘’“”«»…"},
                  {"Windows-1250", SCRIPT_LATIN, "ąćęłńóśźżěščřžýáíéůúőűöüăşţ°–„”"},
                  {"Windows-1254", SCRIPT_LATIN, "çğıöşüİ°"},
                  {"Windows-1251", SCRIPT_ALPHABET, "оеаинтсрвлкмдпуяыі"},
                  {"KOI8-R", SCRIPT_ALPHABET, "оеаинтсрвлкмдпуяы"},
                  {"CP866", SCRIPT_ALPHABET, "оеаинтсрвлкмдпуяы"},
                  {"Windows-1253", SCRIPT_ALPHABET, "αοιετσνηυρπκμλςάέίόή"},
                  {"Windows-1255", SCRIPT_ALPHABET, "יוהלמארתבשנםע"},
                  {"Windows-1256", SCRIPT_ALPHABET, "اليمونرتبةعدف"},
                  {"CP949", SCRIPT_TWO_BYTES,
                   "이다는의에을를하가고한지로기서사은도리자시수대어나인으니라해보있스정적과그게들"
                   "만아일상요전제면부것합"
                   "습세채널신호속추간반"},
                  {"CP932", SCRIPT_TWO_BYTES,
                   "のにはをたがでてとしれさあいうえかきくこすそつなまみもよらりるん、。ーアイエコ"
                   "スタチトネャルン時間信号"},
                  {"GBK", SCRIPT_TWO_BYTES,
                   "的一是不了在有个这中大为上和我们以到时要来用就出会可也对生能下过后看加入信道号"
                   "率回波声间度速数，。"},
                  {"Big5", SCRIPT_TWO_BYTES,
                   "的一是不了在有個這中大為上和我們以到時要來用就出會可也對生能下過後看加入信道號"
                   "率回波聲間度速數，。"}};

/* Replaces the text with its UTF-8. With `lenient`, a byte that the encoding leaves undefined
 * becomes a question mark. */
static bool encoding_convert(Text *text, const char *encoding, bool lenient) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    Text converted = {0};
    char *in = text->data;
    size_t in_left = text->length;
    bool good = true;
    while (in_left > 0 && good) {
        char chunk[CHUNK_BYTES];
        char *out = chunk;
        size_t out_left = sizeof chunk;
        iconv(converter, &in, &in_left, &out, &out_left);
        text_add_span(&converted, chunk, sizeof chunk - out_left);
        if (out == chunk && in_left > 0) {
            good = lenient;
            *in = '?';
        }
    }
    iconv_close(converter);
    text_free(text);
    *text = converted;
    return good;
}

static bool is_ascii_letter(char character) {
    return character > 0 && isalpha((unsigned char)character);
}

/* How many of the original bytes become common characters in a likely place. Accented letters stand
 * among ASCII ones, and the letters of other alphabets among each other. */
static size_t score(const char *text, Script script, const char *common) {
    size_t bytes = 0;
    for (const char *cursor = text; *cursor != '\0';) {
        const char *start = cursor;
        if (utf8_next(&cursor) < 0x80)
            continue;
        char character[UTF8_MAX_BYTES + 1] = {0};
        memcpy(character, start, (size_t)(cursor - start));
        const char before = (char)(start > text ? start[-1] : ' ');
        const bool touches_ascii = is_ascii_letter(before) || is_ascii_letter(*cursor);
        const bool touches_other = (unsigned char)before >= 0x80 || (unsigned char)*cursor >= 0x80;
        const bool is_likely = script == SCRIPT_LATIN ? touches_ascii || !touches_other
                                                      : touches_other && !touches_ascii;
        /* So few of thousands of characters are seldom met by chance, and count for more. */
        if (is_likely && strstr(common, character) != NULL)
            bytes += script == SCRIPT_TWO_BYTES ? 5 : 1;
    }
    return bytes;
}

/* The name, as iconv knows it, of the code page in which the bytes read most like a language. It is
 * only a guess: Windows-1252 unless another does better. */
static const char *encoding_guess(const char *bytes) {
    size_t best = 0;
    size_t best_score = 0;
    for (size_t i = 0; i < COUNT_OF(CODE_PAGES); i++) {
        Text sample = {0};
        text_add_span(&sample, bytes, strnlen(bytes, SAMPLE_BYTES));
        const size_t points =
            encoding_convert(&sample, CODE_PAGES[i].name, true)
                ? score(text_string(&sample), CODE_PAGES[i].script, CODE_PAGES[i].common)
                : 0;
        best = points > best_score ? i : best;
        best_score = points > best_score ? points : best_score;
        text_free(&sample);
    }
    return CODE_PAGES[best].name;
}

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
