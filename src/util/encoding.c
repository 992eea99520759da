#include "src/util/encoding.h"

#include "src/util/memory.h"
#include "src/util/utf8.h"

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

bool encoding_convert(Text *text, const char *encoding, bool lenient) {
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

const char *encoding_guess(const char *bytes) {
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
