#include "ui/terminal/input.h"

#include "src/util/files.h"
#include "src/util/memory.h"
#include "src/util/text.h"

#include <stdlib.h>
#include <string.h>

/* ---- Escape sequences ---- */

/* What terminfo says of the terminal goes first. Over SSH the terminal often is not what TERM says,
 * so the forms of xterm, rxvt and the Linux console are known besides. Curses does not decode them,
 * because it would wait after an ESC, and because readline needs the bytes. */

enum { SEQUENCE_INCOMPLETE = 0, NOT_A_SEQUENCE = 1 };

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

/* The length of the sequence at the start of `bytes`, which is an ESC, or SEQUENCE_INCOMPLETE or
 * NOT_A_SEQUENCE. The key is PRESS_NONE for a report of no use, such as the release of a button. */
static size_t sequence_decode(const KnownKeys *known, const char *bytes, Event *event) {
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

/* ---- Whole events ---- */

static const char PASTE_START[] = "\033[200~";
static const char PASTE_END[] = "\033[201~";

enum { INCOMPLETE = SEQUENCE_INCOMPLETE };

void input_add(Input *input, const char *bytes, size_t length) {
    input->is_split |= strcmp(input_pending(input), "\033") == 0;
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

static size_t decode_paste(Input *input, bool has_timed_out, Event *event) {
    const char *content = input_pending(input) + strlen(PASTE_START);
    const char *end = strstr(content + input->searched, PASTE_END);
    const size_t waiting = input->bytes.length - input->used - strlen(PASTE_START);
    if (end == NULL && !has_timed_out) {
        input->searched = waiting > strlen(PASTE_END) ? waiting - strlen(PASTE_END) : 0;
        return INCOMPLETE;
    }
    size_t length = end != NULL ? (size_t)(end - content) : waiting;
    if (end == NULL) {
        /* What has come is shown. The rest, if it ever comes, is still part of the paste. */
        const char *escape = strrchr(content, PRESS_ESCAPE);
        length =
            escape != NULL && starts_with(PASTE_END, escape) ? (size_t)(escape - content) : length;
        input->unfinished = label("%s%s", PASTE_START, content + length);
    }
    input->searched = 0;
    *event = (Event){.key = PRESS_PASTE, .paste = copy_span(content, length)};
    return strlen(PASTE_START) + (end != NULL ? length + strlen(PASTE_END) : waiting);
}

static size_t decode_character(const char *bytes, bool has_timed_out, Event *event) {
    const size_t expected = utf8_length((unsigned char)*bytes);
    if (strnlen(bytes, expected) < expected && !has_timed_out)
        return INCOMPLETE;
    const char *cursor = bytes;
    const uint32_t character = utf8_next(&cursor);
    event->key = character == UTF8_INVALID ? '?' : character == '\n' ? PRESS_ENTER : character;
    return (size_t)(cursor - bytes);
}

/* An ESC before a character or a sequence is Alt. */
static size_t decode_alt(const Input *input, const char *bytes, bool has_timed_out, Event *event) {
    const bool is_doubled = bytes[1] == PRESS_ESCAPE;
    const size_t length = is_doubled ? sequence_decode(&input->known, bytes + 1, event)
                                     : decode_character(bytes + 1, has_timed_out, event);
    if (length == INCOMPLETE)
        return INCOMPLETE;
    if (is_doubled && (length == NOT_A_SEQUENCE || event->key == PRESS_NONE ||
                       event->key >= PRESS_CLICK || starts_with(bytes + 1, PASTE_START))) {
        *event = (Event){.key = PRESS_ESCAPE};
        return 1;
    }
    memcpy(event->bytes, bytes, length + 1);
    event->has_alt = event->follows_escape = true;
    event->is_split = input->is_split;
    return length + 1;
}

static size_t decode(Input *input, bool has_timed_out, Event *event) {
    const char *bytes = input_pending(input);
    if (input_in_paste(input))
        return decode_paste(input, has_timed_out, event);
    if (*bytes != PRESS_ESCAPE)
        return decode_character(bytes, has_timed_out, event);
    size_t length = sequence_decode(&input->known, bytes, event);
    if (length == NOT_A_SEQUENCE)
        length = decode_alt(input, bytes, has_timed_out, event);
    if (length != INCOMPLETE || !has_timed_out)
        return length;
    const bool is_escape = bytes[strspn(bytes, "\033")] == '\0';
    *event = (Event){.key = is_escape ? PRESS_ESCAPE : PRESS_NONE};
    input->unfinished = label("%s", bytes[1] == PRESS_ESCAPE && is_escape ? "" : bytes);
    return is_escape ? 1 : strlen(bytes);
}

/* Whether the joined bytes are surely a terminal's and not a typist's. */
static bool is_tail(const char *joined, size_t head, size_t length, const Event *event) {
    if (length <= head || length == 2)
        return false;
    const char final = joined[length - 1];
    const bool is_known = event->key != PRESS_OTHER && event->key != PRESS_NONE;
    /* "[1e-3 1]" and "[2]" could be pasted taps, and "q" after ESC [ a key of its own. */
    return is_known || is_one_of(final, "~$^@") || (final >= 'A' && final <= 'Z') ||
           (length > 3 ? is_letter(final) && final != 'e' : head == 1 && final > '@');
}

bool input_resume_sequence(Input *input, bool has_timed_out) {
    const char *pending = input_pending(input);
    const char *head = input->unfinished.text + starts_with(input->unfinished.text, "\033\033");
    if (*head == '\0' || *pending == '\0')
        return true;
    const Label joined = label("%s%.*s", head, LONGEST_SEQUENCE, pending);
    bool joins = false;
    if (starts_with(head, PASTE_START)) {
        const char *rest = joined.text + strlen(PASTE_START);
        joins = starts_with(rest, PASTE_END) || starts_with(PASTE_END, rest) ||
                (*pending != PRESS_ESCAPE && pending[1] != '\0');
    } else {
        Event event;
        const size_t length = sequence_decode(&input->known, joined.text, &event);
        if (length == INCOMPLETE && !has_timed_out)
            return false;
        joins = length == INCOMPLETE ? pending[1] != '\0'
                                     : is_tail(joined.text, strlen(head), length, &event);
    }
    if (joins) {
        Text whole = {0};
        text_add(&whole, input->unfinished.text);
        text_add(&whole, pending);
        text_free(&input->bytes);
        input->bytes = whole;
        input->used = 0;
    }
    input->is_late = joins && (input->is_late || input->unfinished.text[1] == '\0');
    input->unfinished.text[0] = '\0';
    return true;
}

bool input_next(Input *input, bool has_timed_out, Event *event) {
    while (*input_pending(input) != '\0' && input_resume_sequence(input, has_timed_out)) {
        const char first = *input_pending(input);
        *event = (Event){.key = PRESS_NONE};
        const size_t length = decode(input, has_timed_out, event);
        if (length == INCOMPLETE)
            return false;
        const bool ends_crlf = first == '\n' && input->after_return;
        input->used += length;
        input->after_return = first == '\r';
        event->is_late = input->is_late;
        input->is_late &= event->key == PRESS_NONE && input->unfinished.text[0] != '\0';
        input->is_split = false;
        /* The lab has no use for a late click's release, but its Escape must be taken back. */
        if (event->is_late && event->key == PRESS_NONE && !input->is_late)
            event->key = PRESS_OTHER;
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
