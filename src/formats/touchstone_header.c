#include "src/formats/touchstone_header.h"

#include "src/base/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static void set_ohms(TouchstoneHeader *header, double ohms) {
    for (size_t port = 0; port < MAX_PORTS; port++)
        header->ohms[port] = header->is_second_version ? ohms : 1.0;
}

TouchstoneHeader touchstone_defaults(void) {
    TouchstoneHeader header = {.hertz = 1e9, .parameter = 'S', .form = 'M', .is_by_columns = true};
    set_ohms(&header, 1.0);
    return header;
}

static bool is(const char *word, const char *words) {
    return is_word_in(word, strlen(word), words);
}

bool touchstone_options(TouchstoneHeader *header, const char *words, Problem *problem) {
    Label copy = label("%s", words);
    double ohms = 50.0;
    for (char *rest = trim(copy.text); *rest != '\0'; header->option_count++) {
        const char *word = take_word(&rest);
        const char letter = (char)toupper((unsigned char)*word);
        if (is(word, "hz khz mhz ghz thz"))
            header->hertz = pow(1e3, (double)strcspn("HKMGT", (char[]){letter, '\0'}));
        else if (is(word, "s y z h g"))
            header->parameter = letter;
        else if (is(word, "db ma ri"))
            header->form = letter;
        else if (letter != 'R' ||
                 !number_parse(word[1] != '\0' ? word + 1 : take_word(&rest), NULL, &ohms) ||
                 ohms <= 0.0)
            return reject(problem, "%s has no place in an option line such as '# GHz S MA R 50'",
                          quoted(word).text);
    }
    set_ohms(header, ohms);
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
    for (; *rest != '\0'; place++)
        if (is_one_of(*take_word(&rest), "dD") && pairs++ < 2)
            header->pairs[pairs - 1] = place;
    header->is_mixed = true;
    return (pairs == 2 && place == header->ports) ||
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
    if (contains(keyword, "two-port data order") && is(value, "12_21 21_12"))
        header->is_by_columns = *value == '2';
    else if (contains(keyword, "matrix format") && is(value, "full lower upper"))
        header->triangle = (char)(is(value, "full") ? 0 : toupper((unsigned char)*value));
    else if (contains(keyword, "version") && *value == '2')
        header->is_second_version = true;
    else if (!contains(keyword, "network data") &&
             !contains(keyword, "number of noise frequencies"))
        return reject(problem, "%s with %s is not part of Touchstone 2", quoted(keyword).text,
                      quoted(value).text);
    return true;
}

bool touchstone_statement(TouchstoneHeader *header, char *line, bool after_data, Problem *problem) {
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
    header->has_ended = is(line + 1, "end") || contains(line, "[noise data");
    return header->has_ended ||
           (after_data ? reject(problem, "%s comes after the data", quoted(line + 1).text)
                       : read_keyword(header, line + 1, trim(value), problem));
}

bool touchstone_check(const TouchstoneHeader *header, size_t named_ports, Problem *problem) {
    if (named_ports > 0 && named_ports != header->ports)
        return reject(problem, "its name says %zu ports, but its numbers are those of %zu",
                      named_ports, header->ports);
    return header->ports == 2 || !is_one_of(header->parameter, "HG") ||
           reject(problem, "H and G parameters are for two ports");
}
