#include "src/util/number.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NUMBER = 1100 }; /* any double, written out in full */

static const char *skip_digits(const char *cursor, const char *end) {
    while (cursor < end && is_digit(*cursor))
        cursor++;
    return cursor;
}

static const char *skip_sign(const char *cursor, const char *end) {
    return cursor < end && (*cursor == '+' || *cursor == '-') ? cursor + 1 : cursor;
}

NumberScan number_scan(const char **cursor, const char *end, bool decimal_comma, double *value) {
    const char *start = *cursor;
    const char *digits = skip_sign(start, end);
    const char *stop = skip_digits(digits, end);
    const bool has_point = stop < end && (*stop == '.' || (decimal_comma && *stop == ','));
    if (has_point)
        stop = skip_digits(stop + 1, end);
    if (stop - digits <= has_point)
        return NUMBER_NONE;
    if (stop < end && is_one_of(*stop, "eEdD")) {
        const char *exponent = skip_sign(stop + 1, end);
        if (skip_digits(exponent, end) > exponent)
            stop = skip_digits(exponent, end);
    }
    if (stop - start >= LONGEST_NUMBER)
        return NUMBER_NONE;

    char plain[LONGEST_NUMBER];
    const size_t length = (size_t)(stop - start);
    for (size_t i = 0; i < length; i++)
        plain[i] = (char)(start[i] == ',' ? '.' : start[i] > '9' ? 'e' : start[i]);
    plain[length] = '\0';
    errno = 0;
    *value = strtod(plain, NULL);
    *cursor = stop;
    return errno == ERANGE && (*value == 0.0 || isinf(*value)) ? NUMBER_OUT_OF_RANGE : NUMBER_OK;
}

/* "taps" also matches "tap". */
static bool is_unit_or_nothing(const char *rest, const char *unit) {
    rest = skip_spaces(rest);
    if (*rest == '\0' || unit == NULL)
        return *rest == '\0';
    return strcasecmp(rest, unit) == 0 || strcasecmp(label("%ss", rest).text, unit) == 0;
}

bool number_parse(const char *string, const char *unit, double *value) {
    string = skip_spaces(string);
    return number_scan(&string, string + strlen(string), true, value) == NUMBER_OK &&
           is_unit_or_nothing(string, unit);
}

/* Copies the string without the marks that group its digits in threes. A single point before three
 * digits could be either a group mark or a decimal point, so that fails. */
static bool ungroup(const char *string, Label *plain) {
    const char *end = string + strlen(string);
    const char *group = skip_digits(string, end);
    const char mark = *group;
    size_t groups = 0;
    if (end - string >= (ptrdiff_t)sizeof plain->text)
        return false;
    *plain = label("%.*s", (int)(group - string), string);
    while (group > string && *string != '0' && is_one_of(mark, ",._' ") && *group == mark &&
           skip_digits(group + 1, end) == group + 4) {
        *plain = label("%s%.3s", plain->text, group + 1);
        group += 4;
        groups++;
    }
    if (groups == 1 && mark == '.' && is_one_of(*group, "eEkKMG")) {
        *plain = label("%s", string);
        return true;
    }
    *plain = label("%s%s", plain->text, group);
    return !(groups == 1 && mark == '.');
}

bool number_parse_count(const char *string, const char *unit, uint64_t *value) {
    Label plain;
    string = skip_spaces(string);
    if (!ungroup(string + (*string == '+'), &plain) || !is_one_of(plain.text[0], "0123456789."))
        return false;

    /* Plain digits go through strtoull, which keeps all 64 bits. */
    char *after = NULL;
    errno = 0;
    *value = strtoull(plain.text, &after, strncasecmp(plain.text, "0x", 2) == 0 ? 16 : 10);
    if (after > plain.text && is_unit_or_nothing(after, unit))
        return errno == 0;

    const char *rest = plain.text;
    double real = 0.0;
    if (number_scan(&rest, rest + strlen(rest), true, &real) != NUMBER_OK)
        return false;
    rest = skip_spaces(rest);
    if (is_one_of(*rest, "kKMG") && !is_letter(rest[1])) {
        real *= *rest == 'G' ? 1e9 : *rest == 'M' ? 1e6 : 1e3;
        rest++;
    }
    if (!is_unit_or_nothing(rest, unit) || real > 0x1p53 || fabs(real - round(real)) > 1e-15 * real)
        return false;
    *value = (uint64_t)round(real);
    return true;
}

Label number_exact(double value) {
    for (int digits = 15; digits < 17; digits++) {
        const Label text = label("%.*g", digits, value);
        if (strtod(text.text, NULL) == value)
            return text;
    }
    return label("%.17g", value);
}

Label number_fixed(double value, int decimals) {
    if (!isfinite(value))
        return label("-");
    return label("%.*f", decimals, fabs(value) < 0.5 * pow(10.0, -decimals) ? 0.0 : value);
}

int number_rate_decimals(double size) {
    if (!(size > 0.0))
        return 3;
    return (int)fmin(fmax(2.0 - floor(log10(size)), 3.0), 7.0);
}

Label number_abbreviated(double count) {
    static const char PREFIXES[] = "kMGT";
    if (count < 1000.0)
        return label("%.0f", count);
    size_t prefix = 0;
    count /= 1000.0;
    while (count >= 999.5 && PREFIXES[prefix + 1] != '\0') {
        count /= 1000.0;
        prefix++;
    }
    return label("%.*f%c", count < 9.95 ? 1 : 0, count, PREFIXES[prefix]);
}

bool number_parse_baud(const char *string, double *value) {
    Label words = label("%s", string);
    char *digits = trim(words.text);
    char *rest = digits + strspn(digits, "0123456789.,_' +-eE");
    const bool has_prefix = is_one_of(*rest, "kKmMgGT");
    const double scale = !has_prefix              ? 1.0
                         : is_one_of(*rest, "kK") ? 1e3
                         : is_one_of(*rest, "mM") ? 1e6
                         : *rest == 'T'           ? 1e12
                                                  : 1e9;
    const char *unit = skip_spaces(rest + has_prefix);
    if (*unit != '\0' && !is_among(unit, "bd baud hz sym/s symbols/s sps"))
        return false;
    *rest = '\0';
    uint64_t whole = 0;
    if (number_parse_count(trim(digits), NULL, &whole))
        *value = (double)whole;
    else if (!number_parse(digits, NULL, value))
        return false;
    *value = has_prefix ? strtod(label("%.15g", *value * scale).text, NULL) : *value;
    return true;
}

const char *number_prefix(double size, double *scale) {
    static const char *const PREFIXES[] = {"", "k", "M", "G", "T"};
    size_t prefix = 0;
    *scale = 1.0;
    for (; fabs(size) >= 1000.0 * *scale && *PREFIXES[prefix] != 'T'; prefix++)
        *scale *= 1000.0;
    return PREFIXES[prefix];
}

Label number_with_unit(double value, int figures, const char *unit) {
    double scale = 1.0;
    const char *prefix = number_prefix(strtod(label("%.*g", figures, value).text, NULL), &scale);
    return isnan(value) ? label("-") : label("%.*g %s%s", figures, value / scale, prefix, unit);
}
