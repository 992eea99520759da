/* What Octave's save writes as text: each variable under "# name:" and "# type:", with a complex
 * value as (real,imaginary). */
#include "src/import/formats.h"
#include "src/import/words.h"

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
    for (const char *line = variable; *line == '#'; line = next_line(line))
        if (starts_with(line, key)) {
            Label field = label("%.*s", (int)line_length(line + strlen(key)), line + strlen(key));
            return label("%s", trim(field.text));
        }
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

static const char *values_of(const char *variable) {
    while (*variable == '#')
        variable = next_line(variable);
    return variable;
}

static const char *end_of(const Document *document, const char *variable) {
    const char *next = next_variable(document->bytes, variable + 1);
    return next != NULL ? next : variable + strlen(variable);
}

/* Times, delays, phases or imaginary parts, which go with another variable. */
static bool is_companion(const char *variable) {
    const uint32_t kinds = name_meaning(field_of(variable, NAME).text).kinds;
    return (kinds & (MEANS_PHASE | MEANS_IMAGINARY)) ||
           ((kinds & (MEANS_TIME | MEANS_DELAY | MEANS_FREQUENCY)) &&
            !(kinds & (MEANS_VALUES | MEANS_FORM_OF_VALUES)));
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
        if (wanted == NULL ? !is_companion(variable) : strcmp(wanted, name.text) == 0) {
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

/* Writes the variable as "name = [values];". */
static void add_vector(const Document *document, const char *variable, Text *text) {
    const char *start = values_of(variable);
    if (field_of(variable, "# ndims: ").text[0] != '\0')
        start += line_length(start);
    text_printf(text, "%s = [", field_of(variable, NAME).text);
    copy_values(start, end_of(document, variable), text);
    text_add(text, "];\n");
}

/* Adds the scalars and strings as comments, since one may be the sample rate or a unit, and then
 * the vectors that go with the chosen one. Returns whether there were such vectors. */
static bool add_others(const Document *document, const char *chosen, Text *text) {
    bool has_companion = false;
    for (const char *variable = next_variable(document->bytes, document->bytes); variable != NULL;
         variable = next_variable(document->bytes, variable + 1)) {
        const char *values = values_of(variable);
        const Label type = field_of(variable, "# type: ");
        const Label name = field_of(variable, NAME);
        const bool is_bool = strcmp(type.text, "bool") == 0;
        const bool is_scalar = strcmp(type.text, "scalar") == 0;
        if ((is_bool || is_scalar) && name_is_flag(name.text, is_bool)) {
            if (strtod(values, NULL) == 1.0)
                text_printf(text, "\n# %s\n", name.text);
        } else if (is_scalar || ends_with(type.text, "string")) {
            text_printf(text, "\n# %s = %.*s\n", name.text, (int)line_length(values), values);
        } else if (variable != chosen && is_companion(variable) && mentions(type.text, "matrix")) {
            add_vector(document, variable, text);
            has_companion = true;
        } else if (variable != chosen && is_companion(variable) && mentions(type.text, "range")) {
            char *rest = NULL; /* its base, its limit and its increment */
            strtod(values, &rest);
            strtod(rest, &rest);
            const Meaning meaning = name_meaning(name.text);
            if (meaning.kinds & MEANS_TIME)
                text_printf(text, "\n# dt = %.17g\n",
                            strtod(rest, NULL) * (meaning.seconds > 0.0 ? meaning.seconds : 1.0));
        }
    }
    return has_companion;
}

static NumberList *read_octave(const Document *document, Problem *problem) {
    const char *variable = choose(document, problem);
    if (variable == NULL)
        return NULL;
    const char *start = values_of(variable);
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
    ListOptions options = document->options;
    options.name = NULL;
    options.first_line += options.first_line == 0;
    for (const char *cursor = document->bytes; cursor < start; cursor++)
        options.first_line += *cursor == '\n';

    Text text = {0};
    NumberList *list = NULL;
    const Label name = field_of(variable, NAME);
    if (options.first_line > 1 && (rows == 1.0 || columns == 1.0)) {
        text_printf(&text, "# %s\n", name.text);
        options.first_line--;
    }
    const size_t count = copy_values(start, end_of(document, variable), &text);
    Text together = {0};
    if (add_others(document, variable, &together) && (rows == 1.0 || columns == 1.0)) {
        text_truncate(&text, 0);
        add_vector(document, variable, &text);
        text_add(&text, text_string(&together));
        options.name = document->options.name != NULL ? name.text : NULL;
    } else if (strstr(text_string(&together), "];\n") == NULL) {
        text_add(&text, text_string(&together));
    }
    text_free(&together);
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
        list_note(list, label("Octave's variable %s", name.text).text);
    text_free(&text);
    return list;
}

const Format OCTAVE_FORMAT = {false, has_content, NULL, read_octave};
