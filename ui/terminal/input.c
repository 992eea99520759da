#include "ui/terminal/input.h"

#include "src/util/memory.h"
#include "src/util/read.h"
#include "src/util/utf8.h"

#include <stdlib.h>
#include <string.h>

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

static size_t decode_paste(Input *input, bool is_stale, Event *event) {
    const char *content = input_pending(input) + strlen(PASTE_START);
    const char *end = strstr(content + input->searched, PASTE_END);
    const size_t waiting = input->bytes.length - input->used - strlen(PASTE_START);
    if (end == NULL && !is_stale) {
        input->searched = waiting > strlen(PASTE_END) ? waiting - strlen(PASTE_END) : 0;
        return INCOMPLETE;
    }
    size_t length = end != NULL ? (size_t)(end - content) : waiting;
    if (end == NULL) {
        /* What has come is shown. The rest, if it ever comes, is still part of the paste. */
        const char *escape = strrchr(content, PRESS_ESCAPE);
        length =
            escape != NULL && starts_with(PASTE_END, escape) ? (size_t)(escape - content) : length;
        input->orphan = label("%s%s", PASTE_START, content + length);
    }
    input->searched = 0;
    *event = (Event){.key = PRESS_PASTE, .paste = copy_span(content, length)};
    return strlen(PASTE_START) + (end != NULL ? length + strlen(PASTE_END) : waiting);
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

/* An ESC before a character or a sequence is Alt. */
static size_t decode_alt(const Input *input, const char *bytes, bool is_stale, Event *event) {
    const bool is_doubled = bytes[1] == PRESS_ESCAPE;
    const size_t length = is_doubled ? sequence_decode(&input->known, bytes + 1, event)
                                     : decode_character(bytes + 1, is_stale, event);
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

static size_t decode(Input *input, bool is_stale, Event *event) {
    const char *bytes = input_pending(input);
    if (input_in_paste(input))
        return decode_paste(input, is_stale, event);
    if (*bytes != PRESS_ESCAPE)
        return decode_character(bytes, is_stale, event);
    size_t length = sequence_decode(&input->known, bytes, event);
    if (length == NOT_A_SEQUENCE)
        length = decode_alt(input, bytes, is_stale, event);
    if (length != INCOMPLETE || !is_stale)
        return length;
    const bool is_escape = bytes[strspn(bytes, "\033")] == '\0';
    *event = (Event){.key = is_escape ? PRESS_ESCAPE : PRESS_NONE};
    input->orphan = label("%s", bytes[1] == PRESS_ESCAPE && is_escape ? "" : bytes);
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

bool input_rejoin(Input *input, bool is_stale) {
    const char *pending = input_pending(input);
    const char *head = input->orphan.text + starts_with(input->orphan.text, "\033\033");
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
        if (length == INCOMPLETE && !is_stale)
            return false;
        joins = length == INCOMPLETE ? pending[1] != '\0'
                                     : is_tail(joined.text, strlen(head), length, &event);
    }
    if (joins) {
        Text whole = {0};
        text_add(&whole, input->orphan.text);
        text_add(&whole, pending);
        text_free(&input->bytes);
        input->bytes = whole;
        input->used = 0;
    }
    input->is_late = joins && (input->is_late || input->orphan.text[1] == '\0');
    input->orphan.text[0] = '\0';
    return true;
}

bool input_next(Input *input, bool is_stale, Event *event) {
    while (*input_pending(input) != '\0' && input_rejoin(input, is_stale)) {
        const char first = *input_pending(input);
        *event = (Event){.key = PRESS_NONE};
        const size_t length = decode(input, is_stale, event);
        if (length == INCOMPLETE)
            return false;
        const bool ends_crlf = first == '\n' && input->after_return;
        input->used += length;
        input->after_return = first == '\r';
        event->is_late = input->is_late;
        input->is_late &= event->key == PRESS_NONE && input->orphan.text[0] != '\0';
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
