#include "src/util/problem.h"

#include "src/util/memory.h"
#include "src/util/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_QUOTE = 43, LONGEST_PLACE = 200, LONGEST_NAME = 40 };

__attribute__((format(printf, 3, 0))) static void describe(Problem *problem, bool is_bad_input,
                                                           const char *format, va_list arguments) {
    Label fresh = label_from_list(format, arguments); /* an argument may be the old text */
    utf8_sanitise(fresh.text);
    memcpy(problem->text, fresh.text, sizeof problem->text);
    problem->is_bad_input = is_bad_input;
}

bool reject(Problem *problem, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    describe(problem, true, format, arguments);
    va_end(arguments);
    return false;
}

bool system_failure(Problem *problem, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    describe(problem, false, format, arguments);
    va_end(arguments);
    return false;
}

bool locate(Problem *problem, const char *format, ...) {
    Problem place;
    va_list arguments;
    va_start(arguments, format);
    describe(&place, problem->is_bad_input, format, arguments);
    va_end(arguments);
    shorten_middle(place.text, LONGEST_PLACE);
    reject(problem, "%s: %s", place.text, problem_text(problem));
    problem->is_bad_input = place.is_bad_input;
    return false;
}

const char *problem_text(const Problem *problem) {
    return *skip_spaces(problem->text) != '\0'
               ? problem->text
               : "this failed and no reason was recorded, which is a fault in isilab";
}

Label quoted_span(const char *start, size_t length) {
    char *copy = copy_span(start, length);
    shorten_middle(copy, LONGEST_QUOTE);
    const Label result = label("'%s'", copy);
    free(copy);
    return result;
}

Label quoted(const char *string) {
    return quoted_span(string, strlen(string));
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= a_length; i++)
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const bool same = tolower((unsigned char)a[i - 1]) == tolower((unsigned char)b[j - 1]);
            cost[i][j] =
                least(cost[i - 1][j - 1] + !same, least(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[a_length][b_length];
}

static Label nearest_choice(const char *given, const char *choices) {
    const size_t length = strlen(given);
    Label best = {""};
    size_t best_distance = length / 3 + 2;
    while (*choices != '\0' && length <= LONGEST_NAME) {
        const size_t choice_length = least(strcspn(choices, " "), LONGEST_NAME);
        const Label choice = label("%.*s", (int)choice_length, choices);
        size_t distance = edit_distance(given, length, choice.text, choice_length);
        if (length >= 2 && contains(choice.text, given))
            distance = least(distance, 1);
        if (distance < best_distance && distance < length) {
            best_distance = distance;
            best = choice;
        }
        choices = skip_spaces(choices + strcspn(choices, " "));
    }
    return best;
}

bool reject_unknown(Problem *problem, const char *what, const char *given, const char *choices,
                    const char *hint) {
    const Label nearest = nearest_choice(given, choices);
    Text advice = {0};
    if (nearest.text[0] != '\0')
        text_printf(&advice, "; did you mean '%s'?", nearest.text);
    if (hint == NULL) {
        text_add(&advice, advice.length > 0 ? " Choose from " : "; choose from ");
        for (const char *cursor = choices; *cursor != '\0'; cursor++)
            text_add_span(&advice, *cursor == ' ' ? ", " : cursor, *cursor == ' ' ? 2 : 1);
    } else if (advice.length == 0) {
        text_printf(&advice, "; %s", hint);
    }
    reject(problem, "unknown %s %s%s", what, quoted(given).text, text_string(&advice));
    text_free(&advice);
    return false;
}
