/* Makes one table of the named lists in JSON or in code that belong together, such as "delays" and
 * "powers", t and h, or the members of a list of records. */
#include "src/import/body.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_LISTS_TRIED = 256, LONGEST_KEY = 80 };

static const uint32_t VALUES =
    MEANS_VALUES | MEANS_FORM_OF_VALUES | MEANS_PULSE | MEANS_IMPULSE | MEANS_STEP;

typedef struct {
    Label name;
    Text cells; /* each ends with a line break */
    size_t count;
    bool is_used;
} Column;

typedef struct {
    Column columns[NAMED_COLUMNS];
    size_t count;
    char *rest; /* the original, less what the columns have taken */
} Columns;

static bool is_axis(const char *name) {
    const Meaning meaning = name_meaning(name);
    return (meaning.kinds & (MEANS_TIME | MEANS_DELAY | MEANS_FREQUENCY)) &&
           !(meaning.kinds & (VALUES | MEANS_SPACING | MEANS_DELAY_SPREAD));
}

/* Null if there are too many. */
static Column *column_named(Columns *columns, const char *name, bool may_exist) {
    for (size_t i = 0; may_exist && i < columns->count; i++)
        if (strcmp(columns->columns[i].name.text, name) == 0)
            return &columns->columns[i];
    if (columns->count == NAMED_COLUMNS)
        return NULL;
    columns->columns[columns->count].name = label("%s", name);
    return &columns->columns[columns->count++];
}

/* Adds the value at the cursor, which may be complex, and returns where it ends. What is no number
 * is copied as it is, for the reader of the table to refuse. */
static const char *add_cell(Column *column, const char *cursor, double factor) {
    const size_t length = strcspn(cursor, " \t\n,;]})");
    const char *end = cursor;
    double value = 0.0;
    if (factor == 1.0)
        text_add_span(&column->cells, cursor, length);
    else if (number_scan(&end, cursor + length, false, &value) == NUMBER_OK &&
             end == cursor + length)
        text_printf(&column->cells, "%.15g", value * factor);
    else
        text_printf(&column->cells, "%.*s*%g", (int)length, cursor, factor);
    text_add(&column->cells, "\n");
    column->count++;
    return cursor + length;
}

/* pandas writes a column as {"0": 0.5, "1": 0.25}, whose keys are left out. */
static void add_list(Column *column, const NamedList *list) {
    static const char PUNCTUATION[] = " \t\n,;[]{}()";
    for (const char *cursor = list->open; (cursor += strspn(cursor, PUNCTUATION)) < list->close;) {
        const size_t key = strcspn(cursor, ":,;]}) \t\n");
        const char *after = skip_spaces(cursor + key);
        cursor = *list->open == '{' && *after == ':' ? after + 1
                                                     : add_cell(column, cursor, list->factor);
    }
}

static void collect_lists(char *text, Columns *columns) {
    Syntax syntax = {0};
    Problem ignored;
    const ListSource source = {text, 1, &syntax, &ignored};
    NamedList list = {.close = text};
    for (size_t tried = 0; tried < MOST_LISTS_TRIED &&
                           brackets_next_named(&source, text + (list.close - text), &list);
         tried++) {
        const bool is_wanted = is_axis(list.name.text) || name_means(list.name.text, VALUES) ||
                               list.name.text[1] == '\0';
        Column *column = is_wanted ? column_named(columns, list.name.text, false) : NULL;
        if (column != NULL)
            add_list(column, &list);
        blank_out(columns->rest + (list.open - text), columns->rest + (list.close - text));
    }
}

/* In [{"delay": 0, "power": -3}, ...] each member that has a number is a column. */
static void collect_records(const char *text, Columns *columns) {
    size_t depth = 0;
    for (const char *cursor = text; *(cursor += strcspn(cursor, "[]:")) != '\0'; cursor++) {
        depth += *cursor == '[';
        depth -= *cursor == ']' && depth > 0;
        if (*cursor != ':' || depth == 0 || !syntax_at_number(skip_spaces(cursor + 1)))
            continue;
        const char *start = cursor;
        for (bool in_quotes = false; start > text && cursor - start < LONGEST_KEY &&
                                     (in_quotes || !is_one_of(start[-1], "{[,:\n"));)
            in_quotes ^= is_one_of(*--start, "\"'");
        Label key = label("%.*s", (int)(cursor - start), start);
        const char *name = unquoted(trim(key.text));
        Column *column = is_axis(name) || name_means(name, VALUES) || strlen(name) == 1
                             ? column_named(columns, name, true)
                             : NULL;
        if (column != NULL) {
            const char *end = add_cell(column, skip_spaces(cursor + 1), 1.0);
            blank_out(columns->rest + (start - text), columns->rest + (end - text));
        }
    }
}

/* Marks the lists that go together: the values, and those of the same length that are their axis
 * or their other part. Returns how many there are. *left_out gets the name of an axis of another
 * length. */
static size_t choose_columns(Columns *columns, const char *chosen, Label *left_out) {
    const Column *values = NULL;
    for (size_t i = 0; i < columns->count; i++) {
        const Column *column = &columns->columns[i];
        const char *name = column->name.text;
        const bool is_taps = is_among(name, "taps h");
        if (chosen != NULL ? strcasecmp(name, chosen) == 0
                           : is_taps || (values == NULL && name_means(name, VALUES)))
            values = column;
    }
    for (size_t i = 0; chosen == NULL && values == NULL && columns->count == 2 && i < 2; i++)
        values = is_axis(columns->columns[1 - i].name.text) ? &columns->columns[i] : NULL;
    if (values == NULL || is_axis(values->name.text))
        return 0;
    const bool is_settled = chosen == NULL && is_among(values->name.text, "taps h");
    size_t used = 0;
    bool has_companion = false;
    for (size_t i = 0; i < columns->count; i++) {
        Column *column = &columns->columns[i];
        const char *name = column->name.text;
        const bool is_companion =
            column != values &&
            (is_axis(name) || name_means(name, MEANS_PHASE | MEANS_IMAGINARY | MEANS_INDEX));
        column->is_used =
            column->count == values->count &&
            (column == values || is_companion || (!is_settled && name_means(name, VALUES)));
        if (!column->is_used && is_axis(name))
            *left_out = column->name;
        /* Another response of another length needs the user's choice. */
        if (!column->is_used && name_means(name, VALUES) && !is_settled && chosen == NULL)
            return 0;
        used += column->is_used;
        has_companion |= column->is_used && (is_companion || name_means(name, MEANS_REAL));
    }
    return has_companion ? used : 0;
}

/* The value of a JSON member that is true, false or a number: 1 or 0, or -1 if it is not there. */
static int flag_of(const char *text, const char *quoted_name) {
    const char *member = strstr(text, quoted_name);
    if (member == NULL)
        return -1;
    member += strlen(quoted_name);
    return !is_one_of(member[strspn(member, " \t\n:")], "0fF");
}

static void write_comments(const char *rest, Text *text) {
    for (const char *line = rest; *(line = skip_spaces(line)) != '\0'; line += line_length(line)) {
        text_add(text, "# ");
        for (const char *cursor = line; *cursor != '\0' && *cursor != '\n'; cursor++)
            if (!starts_with(cursor, "  ")) /* where a list stood */
                text_add_span(text, is_one_of(*cursor, "\"'") ? " " : cursor, 1);
        text_add(text, "\n");
    }
}

static void write_table(const Columns *columns, NamedTable *table) {
    /* 3GPP's profiles, as Sionna has them, are in ns unless they are to be scaled. */
    const int is_scaled = flag_of(columns->rest, "\"scale_delays\"");
    const char *cursors[NAMED_COLUMNS];
    size_t used = 0;
    Text *text = &table->text;
    table->has_line_of_sight = flag_of(columns->rest, "\"los\"") == 1;
    write_comments(columns->rest, text);
    for (size_t i = 0; i < columns->count; i++) {
        const Column *column = &columns->columns[i];
        const Meaning meaning = name_meaning(column->name.text);
        const bool needs_unit =
            (meaning.kinds & MEANS_DELAY) && meaning.seconds == 0.0 && is_scaled >= 0;
        if (!column->is_used)
            continue;
        text_printf(text, "%s\"%s%s\"", used > 0 ? "\t" : "", column->name.text,
                    !needs_unit ? ""
                    : is_scaled ? " normalised"
                                : " in ns");
        table->names =
            label("%s%s%s", table->names.text, used > 0 ? " and " : "", column->name.text);
        cursors[used++] = text_string(&column->cells);
    }
    while (used > 0 && *cursors[0] != '\0')
        for (size_t i = 0; i < used; i++) {
            text_add(text, i > 0 ? "\t" : "\n");
            text_add_span(text, cursors[i], line_length(cursors[i]));
            cursors[i] += line_length(cursors[i]) + 1;
        }
}

bool named_table_find(const char *stripped, const char *original, const char *chosen,
                      NamedTable *table) {
    if (strpbrk(stripped, "[{(") == NULL || strpbrk(stripped, "=:") == NULL)
        return false;
    char *text = copy_string(stripped);
    Columns columns = {.rest = copy_string(original)};
    collect_lists(text, &columns);
    if (columns.count == 0)
        collect_records(text, &columns);
    const bool is_found = choose_columns(&columns, chosen, &table->left_out) > 1;
    if (is_found)
        write_table(&columns, table);
    for (size_t i = 0; i < columns.count; i++)
        text_free(&columns.columns[i].cells);
    free(columns.rest);
    free(text);
    return is_found;
}
