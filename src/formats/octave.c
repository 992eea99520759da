/* What Octave's save writes as text: each variable under "# name:" and "# type:", with a complex
 * value as (real,imaginary). */
#include "src/formats/format.h"

#include "src/base/memory.h"
#include "src/numbers/list.h"

#include <stdlib.h>
#include <string.h>

static const char NAME[] = "# name: ";

static const char *next_variable(const char *text, const char *from) {
    const char *found = strstr(from, NAME);
    while (found != NULL && found != text && found[-1] != '\n')
        found = strstr(found + 1, NAME);
    return found;
}

static Label field_of(const char *variable, const char *key) {
    for (const char *line = variable; *line == '#';
         line += line_length(line) + (line[line_length(line)] != '\0'))
        if (starts_with(line, key))
            return label("%.*s", (int)line_length(line + strlen(key)), line + strlen(key));
    return label("%s", "");
}

static bool has_content(const Document *document) {
    const char *first = next_variable(document->bytes, document->bytes);
    return first != NULL &&
           mentions(field_of(first, "# type: ").text,
                    "matrix scalar struct string range cell bool") &&
           (field_of(first, "# rows: ").text[0] != '\0' ||
            field_of(first, "# ndims: ").text[0] != '\0' ||
            next_variable(document->bytes, first + 1) != NULL);
}

static const char *choose(const Document *document, Problem *problem) {
    const char *wanted = document->options.name;
    const char *chosen = NULL;
    size_t candidates = 0;
    Text names = {0};
    for (const char *variable = next_variable(document->bytes, document->bytes); variable != NULL;
         variable = next_variable(document->bytes, variable + 1)) {
        const Label name = field_of(variable, NAME);
        const Label type = field_of(variable, "# type: ");
        if (!mentions(type.text, "matrix") || mentions(type.text, "sparse diagonal permutation"))
            continue;
        if (names.length < sizeof(Label))
            text_join(&names, ", ",
                      label("%s (%sx%s)", name.text, field_of(variable, "# rows: ").text,
                            field_of(variable, "# columns: ").text)
                          .text);
        if (wanted == NULL || strcmp(wanted, name.text) == 0) {
            chosen = variable;
            candidates++;
        }
    }
    if (candidates != 1)
        reject(problem,
               names.length > 0 ? "choose a variable as @FILE:NAME, from %s"
                                : "there is no matrix in this Octave file%s",
               text_string(&names));
    text_free(&names);
    return candidates == 1 ? chosen : NULL;
}

/* The values, with (a,b) as a+bj. Returns how many there are. */
static size_t copy_values(const char *cursor, const char *end, Text *text) {
    size_t count = 0;
    for (bool in_value = false; cursor < end; cursor++) {
        count += !in_value && !is_one_of(*cursor, " \t\n");
        in_value = !is_one_of(*cursor, " \t\n");
        if (*cursor == ',')
            text_add(text, cursor[1] == '-' ? "" : "+");
        else
            text_add_span(text, *cursor == '(' ? " " : *cursor == ')' ? "j" : cursor, 1);
    }
    return count;
}

static NumberList *read_octave(const Document *document, Problem *problem) {
    const char *variable = choose(document, problem);
    if (variable == NULL)
        return NULL;
    const char *start = variable;
    while (*start == '#')
        start += line_length(start) + (start[line_length(start)] != '\0');
    double rows = strtod(field_of(variable, "# rows: ").text, NULL);
    double columns = strtod(field_of(variable, "# columns: ").text, NULL);
    const Label rank = field_of(variable, "# ndims: ");
    if (rank.text[0] != '\0') { /* a line of sizes, and then the values column by column */
        char *rest = NULL;
        rows = strtod(start, &rest);
        columns = strcmp(rank.text, "2") == 0 ? strtod(rest, NULL) : 0.0;
        columns = rows > 1.0 && columns > 1.0 ? 0.0 : columns;
        start += line_length(start);
    }
    const char *next = next_variable(document->bytes, start);
    ListOptions options = document->options;
    options.name = NULL;
    options.first_line += options.first_line == 0;
    for (const char *cursor = document->bytes; cursor < start; cursor++)
        options.first_line += *cursor == '\n';

    Text text = {0};
    NumberList *list = NULL;
    const size_t count = copy_values(start, next != NULL ? next : start + strlen(start), &text);
    if ((double)count == rows * columns)
        list = list_parse(text_string(&text), &options, problem);
    else
        reject(
            problem,
            columns > 0.0
                ? "line %zu: %zu values, which is not what the header says; is the file cut short?"
                : "line %zu: these %zu values are not a vector; save one row or column",
            options.first_line, count);
    if (list != NULL)
        list_note(list, label("Octave's variable %.60s", field_of(variable, NAME).text).text);
    text_free(&text);
    return list;
}

const Format OCTAVE_FORMAT = {false, has_content, NULL, read_octave};
