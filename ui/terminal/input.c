#include "ui/terminal/input.h"

#include "src/base/memory.h"
#include "src/base/utf8.h"
#include "src/files/read.h"

#include <stdlib.h>
#include <string.h>

static const char PASTE_START[] = "\033[200~";
static const char PASTE_END[] = "\033[201~";

enum { LONGEST_SEQUENCE = 32, INCOMPLETE = 0 };

void input_add(Input *input, const char *bytes, size_t length) {
    if (input->used == input->bytes.length) {
        text_truncate(&input->bytes, 0);
        input->used = 0;
    }
    for (size_t i = 0; i < length; i++)
        if (bytes[i] != '\0')
            text_add_span(&input->bytes, bytes + i, 1);
}

void input_free(Input *input) {
    text_free(&input->bytes);
}

const char *input_pending(const Input *input) {
    return text_string(&input->bytes) + input->used;
}

char *input_take_pending(Input *input) {
    char *pending = copy_string(input_pending(input));
    input->used = input->bytes.length;
    return pending;
}

bool input_in_paste(const Input *input) {
    return starts_with(input_pending(input), PASTE_START);
}

static size_t decode_paste(Input *input, bool is_stale, Event *event) {
    const char *content = input_pending(input) + strlen(PASTE_START);
    const char *end = strstr(content + input->searched, PASTE_END);
    const size_t waiting = input->bytes.length - input->used - strlen(PASTE_START);
    if (end == NULL && !is_stale) {
        input->searched = waiting > strlen(PASTE_END) ? waiting - strlen(PASTE_END) : 0;
        return INCOMPLETE;
    }
    const size_t length = end != NULL ? (size_t)(end - content) : waiting;
    input->searched = 0;
    *event = (Event){.key = PRESS_PASTE, .paste = copy_span(content, length)};
    return strlen(PASTE_START) + length + (end != NULL ? strlen(PASTE_END) : 0);
}

static void decode_mouse(long button, long x, long y, Event *event) {
    const long kind = button & ~28L; /* without Shift, Alt and Control */
    event->key = kind == 0    ? PRESS_CLICK
                 : kind == 64 ? PRESS_WHEEL_UP
                 : kind == 65 ? PRESS_WHEEL_DOWN
                              : PRESS_NONE;
    event->x = (int)(x & 0xffff) - 1;
    event->y = (int)(y & 0xffff) - 1;
}

static Key key_for(char final, long number) {
    static const Key BY_NUMBER[] = {
        [1] = PRESS_HOME,      [3] = PRESS_DELETE, [4] = PRESS_END, [5] = PRESS_PAGE_UP,
        [6] = PRESS_PAGE_DOWN, [7] = PRESS_HOME,   [8] = PRESS_END, [11] = PRESS_HELP};
    static const char FINALS[] = "ABCDHFZPM";
    static const Key BY_FINAL[] = {PRESS_UP,  PRESS_DOWN,     PRESS_RIGHT, PRESS_LEFT, PRESS_HOME,
                                   PRESS_END, PRESS_BACK_TAB, PRESS_HELP,  PRESS_ENTER};
    if (final == '~')
        return number > 0 && (size_t)number < COUNT_OF(BY_NUMBER) ? BY_NUMBER[number] : PRESS_NONE;
    const char *found = strchr(FINALS, final);
    return found != NULL ? BY_FINAL[found - FINALS] : PRESS_NONE;
}

/* ESC [ or ESC O, parameters, and a final byte. */
static size_t decode_sequence(const char *bytes, Event *event) {
    const unsigned char *raw = (const unsigned char *)bytes;
    if (starts_with(bytes, "\033[M")) {
        if (strnlen(bytes, 6) < 6)
            return INCOMPLETE;
        decode_mouse(raw[3] - 32, raw[4] - 32, raw[5] - 32, event);
        return 6;
    }
    if (starts_with(bytes, "\033[[")) { /* the Linux console's F1 to F5 */
        event->key = bytes[3] == 'A' ? PRESS_HELP : PRESS_NONE;
        return bytes[3] == '\0' ? INCOMPLETE : 4;
    }
    size_t length = 2;
    while (raw[length] >= 0x20 && raw[length] < 0x40 && length < LONGEST_SEQUENCE)
        length++;
    if (raw[length] < 0x40 || raw[length] > 0x7e)
        return raw[length] == '\0' ? INCOMPLETE : length;

    long numbers[3] = {0};
    const char *cursor = bytes + 2 + (bytes[2] == '<');
    for (size_t i = 0; i < COUNT_OF(numbers) && is_digit(*cursor); i++) {
        numbers[i] = strtol(cursor, NULL, 10);
        cursor += strspn(cursor, "0123456789");
        cursor += *cursor == ';';
    }
    if (bytes[2] != '<')
        event->key = key_for(bytes[length], numbers[0]);
    else if (bytes[length] == 'M')
        decode_mouse(numbers[0], numbers[1], numbers[2], event);
    event->has_control = numbers[1] == 5 || numbers[1] == 3;
    return length + 1;
}

static size_t decode_character(const char *bytes, bool is_stale, Event *event) {
    const size_t expected = utf8_length((unsigned char)*bytes);
    if (strnlen(bytes, expected) < expected && !is_stale)
        return INCOMPLETE;
    const char *cursor = bytes;
    const uint32_t character = utf8_next(&cursor);
    event->key = character == UTF8_INVALID ? '?' : character == '\n' ? PRESS_ENTER : character;
    return (size_t)(cursor - bytes);
}

static size_t decode(Input *input, bool is_stale, Event *event) {
    const char *bytes = input_pending(input);
    if (input_in_paste(input))
        return decode_paste(input, is_stale, event);
    if (*bytes != PRESS_ESCAPE)
        return decode_character(bytes, is_stale, event);
    if (bytes[1] == '[' || bytes[1] == 'O') {
        const size_t length = decode_sequence(bytes, event);
        return length == INCOMPLETE && is_stale ? strlen(bytes) : length;
    }
    if (bytes[1] >= ' ' && (unsigned char)bytes[1] < 0x80) {
        *event = (Event){.key = (unsigned char)bytes[1], .has_alt = true};
        return 2;
    }
    event->key = PRESS_ESCAPE;
    return bytes[1] != '\0' || is_stale ? 1 : INCOMPLETE;
}

bool input_next(Input *input, bool is_stale, Event *event) {
    while (*input_pending(input) != '\0') {
        const char first = *input_pending(input);
        *event = (Event){.key = PRESS_NONE};
        const size_t length = decode(input, is_stale, event);
        if (length == INCOMPLETE)
            return false;
        const bool ends_crlf = first == '\n' && input->after_return;
        input->used += length;
        input->after_return = first == '\r';
        if (event->key != PRESS_NONE && !ends_crlf)
            return true;
    }
    return false;
}

bool input_looks_like_numbers(const char *text, size_t at_least) {
    size_t numbers = 0;
    bool in_number = false;
    for (; *text != '\0'; text++) {
        if (!is_digit(*text) && !is_one_of(*text, "+-.,;eEij[](){} \t\r\n") &&
            (unsigned char)*text < 0x80)
            return false;
        numbers += is_digit(*text) && !in_number;
        in_number = is_digit(*text) || (in_number && !is_one_of(*text, ",; \t\r\n"));
    }
    return numbers >= at_least;
}
