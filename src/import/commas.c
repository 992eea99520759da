/* Decides whether the commas in a list separate its values or are decimal commas. */
#include "src/import/syntax.h"
#include "src/import/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Gathered from the lines that hold values, outside quotes. A word ends at a space, a tab or a
 * semicolon, and an inner comma has a digit on either side. */
typedef struct {
    size_t lines;
    size_t inner_commas, other_commas, points;
    size_t words, words_with_comma;
    size_t words_from_zero; /* that begin "0," */
    double last_whole_part;
    bool is_no_index;                   /* the parts before the commas do not rise */
    size_t shortest_tail, longest_tail; /* in digits after a comma */
    bool has_padded_tail;               /* such as the 180 of "730,180" */
    double largest_whole_part;
    bool crowded_word; /* one word has several inner commas */
    bool only_decimal; /* "-0,5" or "1,05", which nobody writes for two values */
    bool inner_semicolon, final_semicolon, inner_tab;
    const char *header; /* the last line of text before the values */
    const char *example;
    size_t example_line;
} Evidence;

static void weigh_word(Evidence *evidence, const char *word, const char *end, size_t line) {
    const size_t points_before = evidence->points;
    size_t inner = 0;
    for (const char *cursor = word; cursor < end; cursor++) {
        evidence->points += *cursor == '.';
        if (*cursor != ',')
            continue;
        const size_t tail = strspn(cursor + 1, "0123456789");
        const bool joins_fractions = cursor[1 + tail] == '.' && evidence->points > points_before;
        if (cursor > word && is_digit(cursor[-1]) && tail > 0 && !joins_fractions) {
            inner++;
            if (evidence->shortest_tail == 0 || tail < evidence->shortest_tail)
                evidence->shortest_tail = tail;
            evidence->longest_tail = tail > evidence->longest_tail ? tail : evidence->longest_tail;
            evidence->has_padded_tail |= tail > 1 && cursor[tail] == '0';
            evidence->only_decimal |= cursor[1] == '0' && is_digit(cursor[2]);
        } else {
            evidence->other_commas++;
        }
    }
    evidence->words++;
    evidence->inner_commas += inner;
    evidence->crowded_word |= inner > 1;
    if (inner > 0) {
        const double whole_part = (double)strtol(word, NULL, 10);
        evidence->is_no_index |=
            evidence->words_with_comma > 0 && whole_part <= evidence->last_whole_part;
        evidence->last_whole_part = whole_part;
        evidence->largest_whole_part = fmax(evidence->largest_whole_part, fabs(whole_part));
    }
    if (inner > 0 && evidence->words_with_comma++ == 0) {
        evidence->example = word;
        evidence->example_line = line;
    }
    evidence->words_from_zero += inner > 0 && starts_with(word, "0,");
    evidence->only_decimal |= inner > 0 && starts_with(word, "-0,");
}

static void weigh_line(Evidence *evidence, const char *cursor, const char *end, size_t line) {
    bool after_semicolon = false;
    bool after_tab = false;
    const size_t words_before = evidence->words;
    while (cursor < end) {
        const char *stop = cursor + strcspn(cursor, " \t;|\"\v\n");
        if (stop > cursor || *cursor == '"') {
            evidence->inner_semicolon |= after_semicolon;
            evidence->inner_tab |= after_tab && evidence->words > words_before;
        }
        if (stop > cursor) {
            if (!is_letter(*cursor) || memchr(cursor, ',', (size_t)(stop - cursor)) != NULL)
                weigh_word(evidence, cursor, stop, line);
            cursor = stop;
        } else if (*cursor == '"') {
            const char *close = memchr(cursor + 1, '"', (size_t)(end - cursor - 1));
            cursor = close != NULL ? close + 1 : cursor + 1;
        } else {
            after_semicolon |= *cursor == ';' || *cursor == '|';
            after_tab |= *cursor == '\t';
            cursor++;
        }
    }
    evidence->final_semicolon |= after_semicolon;
    evidence->lines++;
}

/* A title may start with a number too, but it goes on in words. */
static bool holds_values(const char *line, const char *end) {
    if (!syntax_at_number(line + strspn(line, " \t;|\"'\v")) && *line != ',')
        return false;
    const char *word = line + strspn(line, " 0123456789-./:");
    const bool is_unit = letters_at(word) <= 4 && is_one_of(word[letters_at(word)], ";\t") &&
                         word + letters_at(word) + 1 < end &&
                         syntax_at_number(word + letters_at(word) + 1);
    return is_unit || !(word + 2 < end && is_letter(word[0]) && is_letter(word[1]));
}

static Evidence gather(const char *text, size_t line, bool labelled_lines_too) {
    Evidence evidence = {0};
    for (const char *start = text; *start != '\0'; line++) {
        const char *end = start + line_length(start);
        if (labelled_lines_too || holds_values(start, end))
            weigh_line(&evidence, start, end, line);
        else if (evidence.lines == 0 && start + strspn(start, " \t") < end)
            evidence.header = start;
        start = end + (*end != '\0');
    }
    return evidence;
}

static bool reject_ambiguous(const Evidence *evidence, const char *doubt, Problem *problem) {
    return reject(problem, "line %zu: %s: %s", evidence->example_line,
                  quoted_span(evidence->example, strcspn(evidence->example, " \t;\v\n")).text,
                  doubt);
}

/* One word a line, such as "0,5". */
static bool judge_column(const Evidence *evidence, const char *original, bool has_columns,
                         CommaUse *use, Problem *problem) {
    const char *header = evidence->header;
    const bool header_has_two = header != NULL && header[strcspn(header, ",\n")] == ',' &&
                                header[strcspn(header, ",\n") + 1] != ' ';
    if (has_columns || (header_has_two && !evidence->only_decimal))
        return true;
    *use = COMMAS_DECIMAL;
    if (evidence->only_decimal || evidence->final_semicolon ||
        evidence->words_with_comma < evidence->words)
        return true;
    /* Decimals are printed to a fixed length, or else without zeros at their end. */
    const bool could_be_integers =
        evidence->largest_whole_part >= 10.0 && evidence->shortest_tail < evidence->longest_tail;
    const bool is_table =
        (could_be_integers && evidence->has_padded_tail) ||
        (evidence->largest_whole_part >= 2.0 &&
         mentions(label("%s", original).text, "two columns pairs imag imaginary im phase"));
    *use = could_be_integers ? COMMAS_PROBABLY_DECIMAL : COMMAS_DECIMAL;
    return (!is_table && (evidence->words_from_zero > 1 ||
                          (evidence->is_no_index && evidence->longest_tail >= 3))) ||
           reject_ambiguous(evidence,
                            "a decimal comma, or two columns? Write points or end each line with "
                            "';', or name the column as @FILE:2",
                            problem);
}

bool commas_classify(const ListSource *source, const char *original, bool has_columns,
                     CommaUse *use) {
    Problem *problem = source->problem;
    Evidence evidence = gather(source->text, source->first_line, false);
    if (evidence.lines == 0)
        evidence = gather(source->text, source->first_line, true);
    *use = COMMAS_SEPARATE;
    if (evidence.example == NULL)
        return true;

    const bool tidy = !evidence.crowded_word && evidence.other_commas == 0;
    if (evidence.inner_semicolon || (evidence.inner_tab && tidy)) {
        *use = COMMAS_DECIMAL;
        return evidence.points == 0 ||
               reject_ambiguous(&evidence,
                                "a decimal comma, but there are points too; use one or the other, "
                                "with no thousands marks",
                                problem);
    }
    if (evidence.points > 0 && evidence.only_decimal)
        return reject_ambiguous(
            &evidence, "a decimal comma among decimal points; use one or the other", problem);
    if (evidence.points > 0 || evidence.crowded_word)
        return !evidence.only_decimal ||
               reject_ambiguous(&evidence, "commas both in and between values; write points",
                                problem);
    if (!tidy) {
        const bool doubtful = evidence.only_decimal ||
                              (evidence.words > evidence.lines && evidence.words_with_comma > 1);
        return !doubtful ||
               reject_ambiguous(
                   &evidence,
                   "a decimal comma, or two values? Write points, or separate values with ';'",
                   problem);
    }
    if (evidence.words > evidence.lines) {
        *use = COMMAS_DECIMAL;
        return true;
    }
    if (evidence.lines == 1) {
        *use = evidence.only_decimal ? COMMAS_DECIMAL : COMMAS_SEPARATE;
        return true;
    }
    return judge_column(&evidence, original, has_columns, use, problem);
}
