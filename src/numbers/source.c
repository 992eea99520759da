#include "src/numbers/source.h"

bool syntax_names_values(const char *start, size_t length) {
    return is_word_in(start, length,
                      "h b c ans tap taps coef coefs coeff coeffs coefficients numerator num "
                      "impulse response channel values powers");
}

bool syntax_at_number(const char *cursor) {
    cursor += *cursor == '+' || *cursor == '-';
    return is_digit(cursor[*cursor == '.']);
}

size_t line_of(const Source *source, const char *position) {
    size_t line = source->first_line;
    for (const char *cursor = source->text; cursor < position; cursor++)
        line += *cursor == '\n' || *cursor == INNER_BREAK;
    return line;
}

void blank(char *start, const char *end) {
    for (; start < end; start++)
        if (*start != '\n')
            *start = ' ';
}

char *skip_set(char *cursor, const char *set) {
    while (is_one_of(*cursor, set))
        cursor++;
    return cursor;
}

char *previous_mark(const Source *source, char *cursor) {
    while (cursor > source->text && is_one_of(cursor[-1], " \t"))
        cursor--;
    return cursor > source->text && cursor[-1] != '\n' ? cursor - 1 : NULL;
}
