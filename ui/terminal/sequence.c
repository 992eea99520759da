#include "ui/terminal/sequence.h"

#include "src/util/memory.h"
#include "src/util/text.h"

#include <stdlib.h>
#include <string.h>

enum { ALT = 2, CONTROL_HELD = 4, META = 8 }; /* in xterm's modifier, less 1 */

static void decode_mouse(long button, long x, long y, Event *event) {
    const long kind = button & ~28L; /* without Shift, Alt and Control */
    event->key = kind == 0    ? PRESS_CLICK
                 : kind == 2  ? PRESS_RIGHT_CLICK
                 : kind == 64 ? PRESS_WHEEL_UP
                 : kind == 65 ? PRESS_WHEEL_DOWN
                              : PRESS_NONE;
    event->x = (int)(x & 0xffff) - 1;
    event->y = (int)(y & 0xffff) - 1;
}

static Key key_by_number(long number) {
    static const Key KEYS[] = {
        [1] = PRESS_HOME,      [3] = PRESS_DELETE, [4] = PRESS_END, [5] = PRESS_PAGE_UP,
        [6] = PRESS_PAGE_DOWN, [7] = PRESS_HOME,   [8] = PRESS_END, [11] = PRESS_HELP};
    const bool is_listed = (size_t)number < COUNT_OF(KEYS) && KEYS[number] != PRESS_NONE;
    return is_listed ? KEYS[number] : PRESS_OTHER;
}

/* ESC O has the keypad's application mode, and rxvt's arrows with Control. */
static Key key_by_letter(char introducer, char final) {
    if (is_one_of(final, "ABCDabcd"))
        return PRESS_UP + (Key)((final | 0x20) - 'a');
    if (is_one_of(final, "HFZ"))
        return final == 'H' ? PRESS_HOME : final == 'F' ? PRESS_END : PRESS_BACK_TAB;
    if (introducer != 'O')
        return PRESS_OTHER;
    if (final >= 'j' && final <= 'y')
        return (Key)('*' + (final - 'j'));
    return final == 'M'   ? PRESS_ENTER
           : final == 'X' ? '='
           : final == 'P' ? PRESS_HELP
                          : PRESS_OTHER;
}

static void interpret(const char *bytes, char final, Event *event) {
    long numbers[3] = {0};
    const char *cursor = bytes + 2 + (bytes[2] == '<');
    for (size_t i = 0; i < COUNT_OF(numbers) && is_digit(*cursor); i++) {
        numbers[i] = strtol(cursor, NULL, 10);
        cursor += strspn(cursor, "0123456789");
        cursor += *cursor == ';';
    }
    if (bytes[2] == '<') {
        if (final == 'M')
            decode_mouse(numbers[0], numbers[1], numbers[2], event);
        return;
    }
    const bool is_numbered = is_one_of(final, "~$^@"); /* rxvt: Shift, Control, and both */
    const long held = numbers[1] > 0 ? numbers[1] - 1 : is_numbered ? 0 : numbers[0] - 1;
    event->key = is_numbered ? key_by_number(numbers[0]) : key_by_letter(bytes[1], final);
    event->has_alt = held > 0 && (held & (ALT | META)) != 0;
    event->has_control = (held > 0 && (held & CONTROL_HELD) != 0) || is_one_of(final, "^@") ||
                         (bytes[1] == 'O' && is_one_of(final, "abcd"));
}

/* ESC [ or ESC O, parameters, and a final byte. */
static size_t decode_standard(const char *bytes, Event *event) {
    const unsigned char *raw = (const unsigned char *)bytes;
    if (starts_with(bytes, "\033[M")) {
        if (strnlen(bytes, 6) < 6)
            return SEQUENCE_INCOMPLETE;
        decode_mouse(raw[3] - 32, raw[4] - 32, raw[5] - 32, event);
        return 6;
    }
    if (starts_with(bytes, "\033[[")) { /* the Linux console's F1 to F5 */
        event->key = bytes[3] == 'A' ? PRESS_HELP : PRESS_OTHER;
        return bytes[3] == '\0' ? SEQUENCE_INCOMPLETE : 4;
    }
    size_t length = 2;
    while (raw[length] >= '0' && raw[length] < '@' && length + 1 < LONGEST_SEQUENCE)
        length++;
    if (raw[length] != '$' && (raw[length] < '@' || raw[length] > '~'))
        return raw[length] == '\0' ? SEQUENCE_INCOMPLETE : length;
    interpret(bytes, bytes[length], event);
    return length + 1;
}

/* The first of the longest that the bytes start with. *may_come says that they start one. */
static const Event *find_known(const KnownKeys *known, const char *bytes, bool *may_come) {
    const Event *found = NULL;
    for (const Event *key = known->keys; key < known->keys + known->count; key++) {
        *may_come |= starts_with(key->bytes, bytes);
        if (starts_with(bytes, key->bytes) &&
            (found == NULL || strlen(key->bytes) > strlen(found->bytes)))
            found = key;
    }
    return found;
}

size_t sequence_decode(const KnownKeys *known, const char *bytes, Event *event) {
    bool may_come = bytes[1] == '\0';
    const Event *listed = find_known(known, bytes, &may_come);
    size_t length = may_come ? SEQUENCE_INCOMPLETE : NOT_A_SEQUENCE;
    *event = (Event){.key = PRESS_NONE};
    if (is_one_of(bytes[1], "[O")) {
        length = decode_standard(bytes, event);
    } else if (bytes[1] == '\t') { /* the Linux console */
        event->key = PRESS_BACK_TAB;
        length = 2;
    }
    /* Terminfo gives the keypad's digits, and shifted arrows, as keys of no use to the lab. */
    if (listed != NULL && (listed->key != PRESS_OTHER || strlen(listed->bytes) != length)) {
        *event = *listed;
        return strlen(listed->bytes);
    }
    if (listed == NULL && may_come && strlen(bytes) <= length &&
        (event->key == PRESS_OTHER || event->key == PRESS_NONE))
        return SEQUENCE_INCOMPLETE;
    memcpy(event->bytes, bytes, length);
    return length;
}
