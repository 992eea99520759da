#include "src/util/utf8.h"

#include <string.h>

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
