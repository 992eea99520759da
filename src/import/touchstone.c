/* Touchstone 1 and 2: keywords in brackets, one option line, and for each frequency a matrix of
 * pairs. A comment runs from '!' to the end of its line. */
#include "models/channel/network.h"
#include "src/import/formats.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <complex.h>
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_FREQUENCIES = 8, NOISE_COLUMNS = 5 };

typedef struct {
    double hertz;   /* in the unit of frequency */
    char parameter; /* S, Y, Z, H or G */
    char form;      /* D for dB and angle, M for magnitude and angle, R for real and imaginary */
    char triangle;  /* L or U if only that half of a symmetric matrix is given; otherwise 0 */
    size_t ports, frequencies; /* 0 until they are known */
    bool is_by_columns;        /* two ports list S21 before S12, unless version 2 says otherwise */
    double ohms[MAX_PORTS];    /* each single-ended port's reference resistance */
    size_t option_references;  /* how many of those the option line gave */

    bool is_mixed; /* version 2 gave a mixed-mode order */
    struct {
        char kind;         /* D, C or S */
        size_t members[2]; /* its single-ended ports, from 0 */
    } modes[MAX_PORTS];
    size_t pairs[2]; /* the places of the two differential ports */

    size_t option_count, references_due;
    bool has_options, is_second_version, is_in_information, has_ended;
} TouchstoneHeader;

typedef struct {
    TouchstoneHeader header;
    double *numbers;
    size_t count;
    size_t record;      /* numbers for each frequency; 0 until that is known */
    size_t record_line; /* where the latest began */
    bool is_over;
    Problem *problem;
} Reader;

static void set_ohms(TouchstoneHeader *header, double ohms) {
    for (size_t port = 0; port < MAX_PORTS; port++)
        header->ohms[port] = ohms;
}

static TouchstoneHeader touchstone_defaults(void) {
    TouchstoneHeader header = {.hertz = 1e9, .parameter = 'S', .form = 'M', .is_by_columns = true};
    set_ohms(&header, 50.0);
    return header;
}

/* What follows the '#'. R may have one resistance, or one for each port. */
static bool touchstone_options(TouchstoneHeader *header, const char *words, Problem *problem) {
    Label copy = label("%s", words);
    bool follows_r = false;
    for (char *rest = trim(copy.text); *rest != '\0'; header->option_count++) {
        const char *word = take_word(&rest);
        const char letter = (char)toupper((unsigned char)*word);
        double ohms = 0.0;
        const bool is_further = follows_r && is_digit(*word);
        follows_r = is_further || letter == 'R';
        if (is_among(word, "hz khz mhz ghz thz"))
            header->hertz = pow(1e3, (double)strcspn("HKMGT", (char[]){letter, '\0'}));
        else if (is_among(word, "s y z h g"))
            header->parameter = letter;
        else if (is_among(word, "db ma ri"))
            header->form = letter;
        else if (!follows_r || header->option_references == MAX_PORTS ||
                 !number_parse(is_further        ? word
                               : word[1] != '\0' ? word + 1
                                                 : take_word(&rest),
                               NULL, &ohms) ||
                 ohms <= 0.0)
            return reject(problem, "%s has no place in an option line such as '# GHz S MA R 50'",
                          quoted(word).text);
        else if (header->option_references++ == 0)
            set_ohms(header, ohms);
        else
            header->ohms[header->option_references - 1] = ohms;
    }
    return header->has_options = true;
}

static bool read_references(TouchstoneHeader *header, char *rest, Problem *problem) {
    while (*rest != '\0') {
        const char *word = take_word(&rest);
        double ohms = 0.0;
        if (header->references_due == 0 || !number_parse(word, NULL, &ohms) || ohms <= 0.0)
            return reject(problem, "%s is not one of the %zu reference resistances",
                          quoted(word).text, header->ports);
        header->ohms[header->ports - header->references_due--] = ohms;
    }
    return true;
}

static bool read_modes(TouchstoneHeader *header, char *rest, Problem *problem) {
    size_t pairs = 0;
    size_t place = 0;
    for (; *rest != '\0' && place < header->ports; place++) {
        const char *word = take_word(&rest);
        const char kind = (char)toupper((unsigned char)*word);
        char *end = NULL;
        const size_t first = kind != '\0' ? strtoul(word + 1, &end, 10) : 0;
        if (first > 0 && *end == ',' && end[1] == '\0') /* a space follows the comma */
            end = take_word(&rest);
        const size_t second =
            first > 0 && *end != '\0' ? strtoul(end + (*end == ','), NULL, 10) : first;
        if (!is_one_of(kind, "DCS") || first - 1 >= header->ports || second - 1 >= header->ports)
            return reject(problem, "%s is not a mode of the ports, such as D1,3 or C1,3",
                          quoted(word).text);
        header->modes[place].kind = kind;
        header->modes[place].members[0] = first - 1;
        header->modes[place].members[1] = second - 1;
        if (kind == 'D' && pairs++ < 2)
            header->pairs[pairs - 1] = place;
    }
    header->is_mixed = true;
    return (pairs == 2 && place == header->ports && *rest == '\0') ||
           reject(problem, "mixed-mode data must name each port, and two differential ones");
}

static bool read_count(const char *text, size_t most, size_t *count, Problem *problem) {
    uint64_t value = 0;
    const bool good = number_parse_count(text, NULL, &value) && value >= 1 && value <= most;
    *count = good ? (size_t)value : *count;
    return good || reject(problem, "%s is not a count from 1 to %zu", quoted(text).text, most);
}

static bool read_keyword(TouchstoneHeader *header, const char *keyword, char *value,
                         Problem *problem) {
    if (contains(keyword, "number of ports"))
        return (header->ports == 0 || reject(problem, "the ports are counted twice")) &&
               read_count(value, MAX_PORTS, &header->ports, problem);
    if (contains(keyword, "number of frequencies"))
        return read_count(value, 1000000000, &header->frequencies, problem);
    if (contains(keyword, "mixed-mode order"))
        return read_modes(header, value, problem);
    if (contains(keyword, "reference")) {
        header->references_due = header->ports;
        return read_references(header, value, problem);
    }
    if (contains(keyword, "two-port data order") && is_among(value, "12_21 21_12"))
        header->is_by_columns = *value == '2';
    else if (contains(keyword, "matrix format") && is_among(value, "full lower upper"))
        header->triangle = (char)(is_among(value, "full") ? 0 : toupper((unsigned char)*value));
    else if (contains(keyword, "version") && *value == '2')
        header->is_second_version = true;
    else if (!contains(keyword, "network data") &&
             !contains(keyword, "number of noise frequencies"))
        return reject(problem, "%s with %s is not part of Touchstone 2", quoted(keyword).text,
                      quoted(value).text);
    return true;
}

/* Any line that is not data, without its comment. It may be cut up. */
static bool touchstone_statement(TouchstoneHeader *header, char *line, bool after_data,
                                 Problem *problem) {
    if (contains(line, "information]") && *line == '[')
        header->is_in_information = contains(line, "begin");
    if (*line == '\0' || header->is_in_information || contains(line, "information]"))
        return true;
    if (*line == '#') /* the standard has later option lines ignored */
        return header->has_options || touchstone_options(header, line + 1, problem);
    if (*line != '[')
        return read_references(header, line, problem);
    char *value = line + strcspn(line, "]");
    if (*value != '\0')
        *value++ = '\0';
    header->references_due = 0;
    header->has_ended = is_among(line + 1, "end") || contains(line, "[noise data");
    return header->has_ended ||
           (after_data ? reject(problem, "%s comes after the data", quoted(line + 1).text)
                       : read_keyword(header, line + 1, trim(value), problem));
}

/* Whether the parts agree, once all is read. `named_ports` is from the file's name, or 0. */
static bool touchstone_check(const TouchstoneHeader *header, size_t named_ports, Problem *problem) {
    if (named_ports > 0 && named_ports != header->ports)
        return reject(problem, "its name says %zu ports, but its numbers are those of %zu",
                      named_ports, header->ports);
    if (header->option_references > 1 && header->option_references != header->ports)
        return reject(problem, "the option line has %zu reference resistances for %s",
                      header->option_references, counted(header->ports, "port").text);
    return header->ports == 2 || !is_one_of(header->parameter, "HG") ||
           reject(problem, "H and G parameters are for two ports");
}

static const char *first_statement(const char *text) {
    while (*(text = skip_spaces(text)) == '!')
        text += line_length(text);
    return text;
}

static bool has_content(const Document *document) {
    const char *line = first_statement(document->bytes);
    TouchstoneHeader header = touchstone_defaults();
    Problem unused;
    if (*line != '#')
        return contains(label("%.12s", line).text, "[version]");
    return touchstone_options(&header, label("%.*s", (int)strcspn(line + 1, "!\n"), line + 1).text,
                              &unused) &&
           header.option_count >= 2;
}

/* From .s4p; 0 if the name does not say. */
static size_t ports_in_name(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot != NULL && is_one_of(dot[1], "sSyYzZhHgG") && is_digit(dot[2]) && ends_with(dot, "p")
               ? strtoul(dot + 2, NULL, 10)
               : 0;
}

static bool has_name(const char *path) {
    return ports_in_name(path) > 0 || ends_with(path, ".ts");
}

static size_t record_size(const TouchstoneHeader *header) {
    return 1 + header->ports * (header->triangle != 0 ? header->ports + 1 : 2 * header->ports);
}

/* Only a record's first line has an odd count, so the second such line shows how many ports there
 * are. */
static bool settle_record(Reader *reader, size_t before, size_t line) {
    TouchstoneHeader *header = &reader->header;
    if (header->ports == 0 && before > 0 && (reader->count - before) % 2 == 1) {
        header->ports = (size_t)lround(sqrt((double)(before - 1) / 2.0));
        if (header->ports == 0 || header->ports > MAX_PORTS || record_size(header) != before)
            return reject(reader->problem,
                          "line %zu: %zu numbers are not a frequency and a square matrix of pairs",
                          reader->record_line, before);
    }
    reader->record = header->ports > 0 ? record_size(header) : 0;
    if (before > 0 && (reader->record == 0 || before % reader->record != 0))
        return reader->record == 0 ||
               (reader->count - 1) / reader->record == before / reader->record ||
               reject(reader->problem,
                      "line %zu: a number is missing, or there is one too many, for %s",
                      reader->record_line, counted(header->ports, "port").text);
    const double frequency = reader->numbers[before];
    const bool falls = before > 0 && frequency <= reader->numbers[before - reader->record];
    reader->record_line = line;
    /* A two-port file of version 1 may go on with noise figures, from the lowest frequency again.
     */
    if (falls && header->ports == 2 && !header->is_second_version &&
        reader->count - before == NOISE_COLUMNS) {
        reader->count = before;
        reader->is_over = true;
    } else if (falls || frequency < 0.0) {
        return reject(reader->problem,
                      "line %zu: the frequency %g does not rise; is a number missing above it?",
                      line, frequency);
    }
    return reader->record == 0 || reader->count - before <= reader->record ||
           reject(reader->problem, "line %zu: too many numbers for %s", line,
                  counted(header->ports, "port").text);
}

static bool read_numbers(Reader *reader, const char *cursor, const char *end, size_t line) {
    const size_t before = reader->count;
    while ((cursor += strspn(cursor, " \t,")) < end) {
        const char *start = cursor;
        reader->numbers = grow(reader->numbers, reader->count, sizeof(double));
        if (number_scan(&cursor, end, false, &reader->numbers[reader->count++]) != NUMBER_OK ||
            (cursor < end && !is_one_of(*cursor, " \t,")))
            return reject(reader->problem, "line %zu: %s is not a number", line,
                          quoted_span(start, strcspn(start, " \t,!\n")).text);
    }
    return reader->count == before || settle_record(reader, before, line);
}

static bool read_lines(Reader *reader, const char *text, size_t line) {
    TouchstoneHeader *header = &reader->header;
    for (bool good = true; *text != '\0' && !reader->is_over; line++) {
        const char *start = text + strspn(text, " \t");
        const char *end = start + strcspn(start, "!\n");
        if (start == end || header->is_in_information || is_one_of(*start, "#[") ||
            header->references_due > 0) {
            char *statement = copy_span(start, (size_t)(end - start));
            good =
                touchstone_statement(header, trim(statement), reader->count > 0, reader->problem) ||
                locate(reader->problem, "line %zu", line);
            free(statement);
            reader->is_over = header->has_ended;
        } else {
            good = (header->has_options || reject(reader->problem,
                                                  "line %zu: a Touchstone file needs its option "
                                                  "line first, such as '# GHz S MA R 50'",
                                                  line)) &&
                   read_numbers(reader, start, end, line);
        }
        if (!good)
            return false;
        text = end + line_length(end);
        text += *text != '\0';
    }
    return true;
}

static bool check_whole(const Reader *reader) {
    const TouchstoneHeader *header = &reader->header;
    const size_t count = reader->record > 0 ? reader->count / reader->record : 0;
    if (reader->record > 0 && reader->count % reader->record != 0)
        return reject(reader->problem,
                      "line %zu: the file ends inside this frequency's numbers; is it cut short?",
                      reader->record_line);
    if (header->frequencies > 0 && header->frequencies != count)
        return reject(reader->problem,
                      "%zu frequencies, where the header says %zu; is the file cut short?", count,
                      header->frequencies);
    if (header->ports == 1)
        return reject(reader->problem,
                      "one port has no through response; give a file of two or four");
    if (count < FEWEST_FREQUENCIES)
        return reject(reader->problem,
                      "%zu frequencies are too coarse for a channel, which takes hundreds", count);
    const double *last = reader->numbers + reader->count - reader->record;
    return reader->numbers[0] <= last[0] / 4.0 ||
           reject(reader->problem,
                  "the file covers only %g to %g Hz; a baseband channel needs it from near 0",
                  reader->numbers[0] * header->hertz, last[0] * header->hertz);
}

static double complex value_of(const TouchstoneHeader *header, const double *pair) {
    const double size = header->form == 'D' ? pow(10.0, pair[0] / 20.0) : pair[0];
    const double angle = pair[1] * M_PI / 180.0;
    return header->form == 'R' ? pair[0] + pair[1] * (double complex)I
                               : size * cos(angle) + size * sin(angle) * (double complex)I;
}

/* What a port's impedances are still to be divided by; version 1 has done so already. A pair's two
 * resistances are in series for the differential mode, and in parallel for the common mode. */
static double reference_ohms(const TouchstoneHeader *header, size_t port) {
    if (!header->is_mixed)
        return header->is_second_version ? header->ohms[port] : 1.0;
    const double first = header->ohms[header->modes[port].members[0]];
    const double second = header->ohms[header->modes[port].members[1]];
    return header->modes[port].kind == 'D'   ? first + second
           : header->modes[port].kind == 'C' ? first * second / (first + second)
                                             : first;
}

static bool read_matrix(const TouchstoneHeader *header, const double *pair,
                        double complex *matrix) {
    const size_t ports = header->ports;
    bool by_current[MAX_PORTS];
    double ohms[MAX_PORTS];
    bool is_finite = true;
    for (size_t row = 0; row < ports; row++) {
        ohms[row] = reference_ohms(header, row);
        by_current[row] = header->parameter == 'Z' || header->parameter == (row == 0 ? 'H' : 'G');
        for (size_t column = header->triangle == 'U' ? row : 0;
             column < (header->triangle == 'L' ? row + 1 : ports); column++, pair += 2) {
            const double complex value = value_of(header, pair);
            is_finite &= isfinite(creal(value)) && isfinite(cimag(value));
            if (header->triangle != 0 || (ports == 2 && header->is_by_columns))
                matrix[column * ports + row] = value;
            if (header->triangle != 0 || ports != 2 || !header->is_by_columns)
                matrix[row * ports + column] = value;
        }
    }
    return is_finite && (header->parameter == 'S' ||
                         network_to_scattering(matrix, ports, by_current, ohms) == STATUS_OK);
}

static bool has_negative_magnitude(const Reader *reader) {
    bool found = false;
    for (size_t i = 0; i < reader->count && reader->header.form == 'M'; i++)
        found |= i % reader->record % 2 == 1 && reader->numbers[i] < 0.0;
    return found;
}

/* Data with a mixed-mode order keep only their two differential ports. */
static NumberList *make_network(const Reader *reader) {
    const TouchstoneHeader *header = &reader->header;
    const size_t count = reader->record > 0 ? reader->count / reader->record : 0;
    const size_t ports = header->is_mixed ? 2 : header->ports;
    NumberList *list = list_new(count * ports * ports, true);
    list->form = FORM_NETWORK;
    list->ports = ports;
    list->axis = allocate(count, sizeof(double));
    list->origin = label(" from a Touchstone file of %zu %sports and %zu frequencies",
                         header->ports, header->is_mixed ? "mixed-mode " : "", count);
    for (size_t f = 0; f < count; f++) {
        double complex matrix[MAX_PORTS * MAX_PORTS];
        list->axis[f] = reader->numbers[f * reader->record] * header->hertz;
        if (!read_matrix(header, reader->numbers + f * reader->record + 1, matrix) ||
            !isfinite(list->axis[f]) || (f > 0 && list->axis[f] <= list->axis[f - 1])) {
            reject(reader->problem, "the values at %g Hz give no S-parameters", list->axis[f]);
            shared_release(list);
            return NULL;
        }
        for (size_t i = 0; i < ports * ports; i++) {
            const size_t place =
                header->is_mixed ? header->pairs[i / 2] * header->ports + header->pairs[i % 2] : i;
            list->real[f * ports * ports + i] = creal(matrix[place]);
            list->imaginary[f * ports * ports + i] = cimag(matrix[place]);
        }
    }
    return list;
}

static NumberList *read_touchstone(const Document *document, Problem *problem) {
    Reader reader = {.header = touchstone_defaults(), .problem = problem};
    const bool good =
        (document->options.column == 0 && document->options.name == NULL) ||
        reject(problem, "a Touchstone file has no columns or names to choose; set ports");
    NumberList *list =
        good &&
                read_lines(&reader, document->bytes,
                           document->options.first_line + (document->options.first_line == 0)) &&
                check_whole(&reader) &&
                touchstone_check(&reader.header, ports_in_name(document->path), problem)
            ? make_network(&reader)
            : NULL;
    if (list != NULL && reader.header.is_mixed)
        list->modes = (PortModes){MODES_MIXED, {1, 2}};
    else if (list != NULL && list->ports > 2)
        list->modes = mixed_mode_find(document->bytes, document->path, list->ports);
    if (list != NULL && has_negative_magnitude(&reader))
        list_warn(list, "some magnitudes are negative; should the option line say DB or RI?");
    free(reader.numbers);
    return list;
}

const Format TOUCHSTONE_FORMAT = {false, has_content, has_name, read_touchstone};
