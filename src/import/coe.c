/* A Xilinx coefficient file: statements "key = value;", with a comment from each ';' to the end of
 * its line. In radix 2 and 16 the coefficients are two's complement. */
#include "src/import/formats.h"
#include "src/util/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char RADIX_KEYS[] = "radix memory_initialization_radix";
static const char DATA_KEYS[] = "coefdata memory_initialization_vector";
static const char WIDTH_KEYS[] = "coefficient_width coefficientwidth coef_width width";
static const char GAPS[] = " \t\n,";

typedef struct {
    const char *key, *value, *end; /* `end` is at its ';', or at the end of the text */
    size_t key_length;
} Statement;

/* Its key is null past the last, and its value null if it has no '='. */
static Statement next_statement(const char *cursor) {
    /* Another statement may follow a ';' on the same line. */
    while (*(cursor = skip_spaces(cursor)) == ';') {
        const char *word = cursor + 1 + strspn(cursor + 1, " \t");
        const bool follows =
            cursor[-1] != '\n' &&
            is_word_in(word, strcspn(word, " \t=\n"),
                       "coefdata memory_initialization_vector coefficient_width radix");
        cursor = follows ? word : cursor + line_length(cursor);
    }
    if (*cursor == '\0')
        return (Statement){0};
    const size_t length = strcspn(cursor, " \t\n=;");
    const char *sign = skip_spaces(cursor + length);
    return (Statement){cursor, *sign == '=' ? skip_spaces(sign + 1) : NULL,
                       cursor + strcspn(cursor, ";"), length};
}

static Statement first_statement(const char *text) {
    while (*(text = skip_spaces(text)) == ';')
        text += line_length(text);
    return next_statement(text);
}

static Statement find(const Document *document, const char *keys) {
    Statement statement = first_statement(document->bytes);
    while (statement.value != NULL && !is_word_in(statement.key, statement.key_length, keys))
        statement = next_statement(statement.end);
    return statement.value != NULL ? statement : (Statement){0};
}

static bool has_content(const Document *document) {
    return find(document, RADIX_KEYS).key != NULL;
}

static bool has_name(const char *path) {
    return ends_with(path, ".coe");
}

static size_t line_at(const Document *document, const char *place) {
    size_t line = document->options.first_line > 0 ? document->options.first_line : 1;
    for (const char *cursor = document->bytes; cursor < place; cursor++)
        line += *cursor == '\n';
    return line;
}

/* Without a stated width, the digits give it. That fails where the sign bit is not the first. */
static bool settle_width(NumberList *list, long *width, long digit_bits, Problem *problem) {
    double largest = 0.0;
    for (size_t i = 0; i < list->count; i++)
        largest = fmax(largest, list->real[i]);
    int bits = 0;
    const double leading = frexp(largest, &bits);
    if (*width == 0 && bits > digit_bits - 4 && bits < digit_bits - 1 && leading >= 15.0 / 16.0)
        return reject(problem,
                      "%llx could be negative in %d bits or positive in more; add a line "
                      "Coefficient_Width = %d; or the true width",
                      (unsigned long long)largest, bits, bits);
    *width = *width > 0 ? *width : digit_bits;
    for (size_t i = 0; i < list->count; i++) {
        /* Some tools fill the first digit with copies of the sign bit. */
        const double extended = list->real[i] - ldexp(1.0, (int)digit_bits);
        if (list->real[i] >= ldexp(1.0, (int)*width) && extended < -ldexp(1.0, (int)*width - 1))
            return reject(problem, "coefficient %zu does not fit the width of %ld bits", i + 1,
                          *width);
        if (list->real[i] >= ldexp(1.0, (int)*width - 1))
            list->real[i] = list->real[i] >= ldexp(1.0, (int)*width)
                                ? extended
                                : list->real[i] - ldexp(1.0, (int)*width);
    }
    return true;
}

static bool read_words(const Document *document, Statement data, long radix, NumberList *list,
                       long *digit_bits, Problem *problem) {
    list->count = 0;
    for (const char *word = data.value; word < data.end; word += strspn(word, GAPS)) {
        const size_t length = strcspn(word, " \t\n,;");
        const size_t prefix =
            radix == 16 && (starts_with(word, "0x") || starts_with(word, "0X")) ? 2 : 0;
        const long bits = (long)(length - prefix) * (radix == 16 ? 4 : 1);
        const char *comma = skip_spaces(word + length);
        if (length == prefix ||
            strspn(word + prefix, radix == 16 ? "0123456789abcdefABCDEF" : "01") !=
                length - prefix ||
            bits > 52)
            return reject(problem, "line %zu: %s is not a number of up to 52 bits in radix %ld",
                          line_at(document, word), quoted_span(word, length).text, radix);
        if (*comma == ',' && *skip_spaces(comma + 1) == ',')
            return reject(problem, "line %zu: %s %zu is empty; write 0 if it is zero",
                          line_at(document, comma), document->options.noun, list->count + 2);
        *digit_bits = bits > *digit_bits ? bits : *digit_bits;
        list->real[list->count++] = (double)strtoull(word + prefix, NULL, (int)radix);
        word += length;
    }
    return list->count > 0 || reject(problem, "no numbers found");
}

static NumberList *read_decimal(const Document *document, Statement data, Problem *problem) {
    Text text = {0};
    text_add(&text, "[");
    for (const char *cursor = data.value; cursor < data.end; cursor++)
        text_printf(&text, *cursor == ',' ? "%c " : "%c", *cursor == '\n' ? ' ' : *cursor);
    text_add(&text, "]");
    NumberList *list = list_parse(
        text.data,
        &(ListOptions){.noun = document->options.noun, .first_line = line_at(document, data.value)},
        problem);
    text_free(&text);
    return list;
}

static bool check_statements(const Document *document, Statement data, long radix,
                             Problem *problem) {
    for (Statement other = first_statement(document->bytes); other.key != NULL;
         other = next_statement(other.end))
        if (other.value == NULL ||
            (other.key != data.key && is_word_in(other.key, other.key_length, DATA_KEYS)))
            return reject(problem,
                          "line %zu: %s is outside the one list of a .coe file; is a ';' in place "
                          "of a comma?",
                          line_at(document, other.key),
                          quoted_span(other.key, line_length(other.key)).text);
    if (data.key == NULL)
        return reject(problem, "a .coe file needs its values after 'coefdata ='");
    if (*data.end != ';')
        return reject(problem,
                      "line %zu: the coefficients do not end in ';'; is the file cut short?",
                      line_at(document, data.end));
    return radix == 2 || radix == 10 || radix == 16 ||
           reject(problem, "a .coe file needs 'radix = 10;', or 2 or 16");
}

static NumberList *read_coe(const Document *document, Problem *problem) {
    const Statement data = find(document, DATA_KEYS);
    const char *given[] = {find(document, RADIX_KEYS).value, find(document, WIDTH_KEYS).value};
    const long radix = given[0] != NULL ? strtol(given[0], NULL, 10) : 0;
    long width = given[1] != NULL ? strtol(given[1], NULL, 10) : 0;
    if (!check_statements(document, data, radix, problem) || data.value == NULL ||
        !((width >= 0 && width <= 52) || reject(problem, "the width can be up to 52 bits")))
        return NULL;
    NumberList *list = radix == 10 ? read_decimal(document, data, problem)
                                   : list_new((size_t)(data.end - data.value) / 2 + 1, false);
    long digit_bits = 0;
    if (radix != 10 && !(read_words(document, data, radix, list, &digit_bits, problem) &&
                         settle_width(list, &width, digit_bits, problem))) {
        shared_release(list);
        return NULL;
    }
    if (list != NULL)
        list->origin = radix == 10
                           ? label(" from a .coe file in radix 10")
                           : label(" from a .coe file in radix %ld, as %ld-bit two's complement",
                                   radix, width);
    return list;
}

const Format COE_FORMAT = {false, has_content, has_name, read_coe};
