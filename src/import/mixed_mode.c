#include "src/import/formats.h"

#include "src/util/files.h"

#include <ctype.h>
#include <string.h>

/* The modes of the ports in the order in which they were named, as in "DDCC". */
typedef struct {
    char kinds[5];
    size_t count;
} Order;

typedef struct {
    Order ports;   /* from names such as "D1 D2 C1 C2" and "Port[3] = Comm1" */
    Order columns; /* from the first row of a heading, as in "SDD11 SDD12 SDC11 SDC12" */
    bool says_mixed, says_single_ended;
} Clues;

static void add_mode(Order *order, char kind) {
    if (order->count < 4)
        order->kinds[order->count] = (char)toupper((unsigned char)kind);
    order->count++;
}

static bool is_complete(const Order *order) {
    return is_among(order->kinds, "DDCC DCDC CCDD CDCD");
}

/* A parameter's name such as SDC12, perhaps with Re or dB before it. `end` is at its digits. */
static void note_parameter(const char *word, const char *end, Clues *clues) {
    if (end - word < 3 || !is_word_in(end - 3, 3, "sdd sdc scd scc"))
        return;
    clues->says_mixed = true;
    /* Re and Im name each parameter twice. */
    if (is_one_of(end[-2], "dD") && *end == '1' && is_digit(end[1]) &&
        !is_word_in(word, (size_t)(end - word - 3), "im imag ang angle ph phase"))
        add_mode(&clues->columns, end[-1]);
}

static void note_words(const char *line, Clues *clues) {
    const bool names_a_port = contains(line, "port") && strpbrk(line, "0123456789") != NULL;
    Order here = {0};
    for (const char *word = line, *end = line; *word != '\0'; word = end + (end == word)) {
        for (end = word; is_letter(*end);)
            end++;
        const size_t length = (size_t)(end - word);
        if ((is_word_in(word, length, "d c") && is_digit(*end)) ||
            ((names_a_port || is_digit(*end)) &&
             is_word_in(word, length, "diff differential dm comm com common cm")))
            add_mode(&here, *word);
        note_parameter(word, end, clues);
    }
    if (here.count == 4 && is_complete(&here))
        clues->ports = here;
    else if (names_a_port && here.count <= 2 && !is_complete(&clues->ports))
        for (size_t i = 0; i < here.count; i++)
            add_mode(&clues->ports, here.kinds[i]);
    const bool denies = mentions(line, "not no non");
    const bool has_mixed = contains(line, "mixed") || contains(line, "modal") ||
                           (contains(line, "diff") && contains(line, "comm"));
    clues->says_mixed |= has_mixed && !denies;
    clues->says_single_ended |=
        (contains(line, "single") && contains(line, "ended")) || (has_mixed && denies);
}

PortModes mixed_mode_find(const char *text, const char *path, size_t ports) {
    Clues clues = {0};
    for (const char *line = skip_spaces(text); is_one_of(*line, "!#[");
         line = skip_spaces(line + line_length(line))) {
        const size_t start = strcspn(line, "!\n");
        note_words(label("%.*s", (int)(line_length(line) - start), line + start).text, &clues);
    }
    const char *name = path_base(path);
    const bool is_named_mixed = contains(name, "mixed") || mentions(name, "mm smm sdd modal");
    const Order *order = is_complete(&clues.ports) ? &clues.ports : &clues.columns;
    const bool has_order = ports == 4 && is_complete(order);
    PortModes modes = {has_order && !clues.says_single_ended             ? MODES_MIXED
                       : clues.says_mixed || is_named_mixed || has_order ? MODES_MENTIONED
                       : clues.says_single_ended                         ? MODES_SINGLE_ENDED
                                                                         : MODES_UNKNOWN,
                       {0, 0}};
    if (has_order) {
        modes.differential[0] = (uint8_t)(strchr(order->kinds, 'D') - order->kinds + 1);
        modes.differential[1] = (uint8_t)(strrchr(order->kinds, 'D') - order->kinds + 1);
    }
    return modes;
}
