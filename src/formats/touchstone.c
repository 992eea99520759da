/* Touchstone 1 and 2: keywords in brackets, one option line, and for each frequency a matrix of
 * pairs. A comment runs from '!' to the end of its line. */
#include "src/formats/format.h"

#include "models/measured/network.h"
#include "src/base/memory.h"
#include "src/base/number.h"
#include "src/formats/touchstone_header.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_FREQUENCIES = 8, NOISE_COLUMNS = 5 };

typedef struct {
    TouchstoneHeader header;
    double *numbers;
    size_t count;
    size_t record;      /* numbers for each frequency; 0 until that is known */
    size_t record_line; /* where the latest began */
    bool is_over;
    Problem *problem;
} Reader;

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

static bool read_matrix(const TouchstoneHeader *header, const double *pair,
                        double complex *matrix) {
    const size_t ports = header->ports;
    bool by_current[MAX_PORTS];
    bool is_finite = true;
    for (size_t row = 0; row < ports; row++) {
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
    return is_finite &&
           (header->parameter == 'S' ||
            network_to_scattering(matrix, ports, by_current, header->ohms) == STATUS_OK);
}

/* Mixed-mode data keep only their two differential ports. */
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
    free(reader.numbers);
    return list;
}

const Format TOUCHSTONE_FORMAT = {false, has_content, has_name, read_touchstone};
