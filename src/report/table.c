#include "src/report/table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/util/memory.h"
#include "src/util/number.h"
#include "src/util/text.h"

/* ---- JSON ---- */

static void add_quoted(Text *text, const char *string) {
    text_add(text, "\"");
    while (*string != '\0') {
        const uint32_t character = utf8_next(&string);
        if (character == '"' || character == '\\')
            text_add(text, "\\");
        if (utf8_is_printable(character))
            text_add_character(text, character);
        else
            text_printf(text, "\\u%04x", character <= 0xffff ? (unsigned)character : 0xfffdU);
    }
    text_add(text, "\"");
}

static void start_member(Json *json, const char *key) {
    if (json->inline_from > 0)
        text_add(json->text, json->has_member ? ", " : "");
    else if (json->depth > 0)
        text_printf(json->text, "%s\n%*s", json->has_member ? "," : "", 2 * (int)json->depth, "");
    if (key != NULL) {
        add_quoted(json->text, key);
        text_add(json->text, ": ");
    }
    json->has_member = true;
}

void json_open(Json *json, const char *key, char bracket, JsonLayout layout) {
    start_member(json, key);
    text_add_span(json->text, &bracket, 1);
    json->depth++;
    json->has_member = false;
    if (layout == JSON_INLINE && json->inline_from == 0)
        json->inline_from = json->depth;
}

void json_close(Json *json, char bracket) {
    if (json->inline_from == 0 && json->has_member)
        text_printf(json->text, "\n%*s", 2 * ((int)json->depth - 1), "");
    if (json->inline_from == json->depth)
        json->inline_from = 0;
    json->depth--;
    json->has_member = true;
    text_printf(json->text, "%c%s", bracket, json->depth == 0 ? "\n" : "");
}

void json_literal(Json *json, const char *key, const char *literal) {
    start_member(json, key);
    text_add(json->text, literal);
}

void json_number(Json *json, const char *key, double value) {
    json_literal(json, key, isfinite(value) ? number_exact(value).text : "null");
}

void json_string(Json *json, const char *key, const char *value) {
    start_member(json, key);
    if (value != NULL)
        add_quoted(json->text, value);
    else
        text_add(json->text, "null");
}

/* ---- Values and tables ---- */

enum { LINE_WIDTH = 80 };

Label format_error_rate(double rate) {
    if (!(rate > 0.0) || rate >= 0.01)
        return isnan(rate) ? label("-") : label("%.2g", rate);
    const double exponent = floor(log10(rate * 1.005));
    return label("%.1fe%.0f", rate / pow(10.0, exponent), exponent);
}

static const Field *field_named(const Fields *fields, const char *name) {
    for (; fields != NULL; fields = fields->parent)
        for (size_t i = 0; i < MAX_FIELDS && fields->list[i].name != NULL; i++)
            if (strcmp(fields->list[i].name, name) == 0)
                return &fields->list[i];
    abort(); /* the lists are constants, so this is a misspelling in the program */
}

/* Reads the next "name" or "heading=name" of a list. Returns false at its end. */
static bool next_column(const char **names, Column *column) {
    const char *word = skip_spaces(*names);
    const size_t length = strcspn(word, " ");
    const size_t heading = strcspn(word, " =");
    const size_t start = heading < length ? heading + 1 : 0;
    snprintf(column->name, sizeof column->name, "%.*s", (int)heading, word);
    snprintf(column->field, sizeof column->field, "%.*s", (int)(length - start), word + start);
    *names = word + length;
    return length > 0;
}

static void write_value(const char *key, double number, const char *text, Json *json) {
    if (text != NULL)
        json_string(json, key, text);
    else
        json_number(json, key, number);
}

void fields_write_json(const Fields *fields, const char *names, Json *json) {
    for (Column column; next_column(&names, &column);) {
        const Field *field = field_named(fields, column.field);
        write_value(column.name, field->number, field->text, json);
    }
}

void table_add_column(Table *table, const char *name, int decimals) {
    Column *column = &table->columns[table->column_count++];
    snprintf(column->name, sizeof column->name, "%s", name);
    column->decimals = decimals;
}

void table_add_columns(Table *table, const char *names, int decimals) {
    for (Column column; next_column(&names, &column);)
        table_add_column(table, column.name, decimals);
}

void table_add_fields(Table *table, const char *names, int decimals) {
    for (Column column = {.decimals = decimals}; next_column(&names, &column);)
        table->columns[table->column_count++] = column;
}

void table_place_command(Table *table) {
    table->command_column = table->column_count;
}

static void add_cell(Table *table, TableCell cell) {
    table->cells = grow(table->cells, table->cell_count, sizeof cell);
    table->cells[table->cell_count++] = cell;
}

void table_add_number(Table *table, double number) {
    add_cell(table, (TableCell){.number = number});
}

void table_add_numbers(Table *table, const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++)
        table_add_number(table, numbers[i]);
}

void table_add_text(Table *table, const char *text) {
    char *copy = copy_string(text);
    utf8_sanitise(copy);
    add_cell(table, (TableCell){.number = (double)NAN, .text = copy});
}

void table_fill(Table *table, const Fields *fields) {
    for (size_t column = table->cell_count % table->column_count;
         column < table->column_count && table->columns[column].field[0] != '\0'; column++) {
        const Field *field = field_named(fields, table->columns[column].field);
        if (field->text != NULL)
            table_add_text(table, field->text);
        else
            table_add_number(table, field->number);
    }
}

void table_free(Table *table) {
    for (size_t i = 0; i < table->cell_count; i++)
        free(table->cells[i].text);
    free(table->cells);
    *table = (Table){0};
}

size_t table_rows(const Table *table) {
    return table->column_count > 0 ? table->cell_count / table->column_count : 0;
}

static const TableCell *cell_at(const Table *table, size_t row, size_t column) {
    return &table->cells[row * table->column_count + column];
}

bool table_is_words(const Table *table, size_t column) {
    const char *first = table_rows(table) > 0 ? cell_at(table, 0, column)->text : NULL;
    return table->columns[column].decimals == SHOW_WORDS ||
           (column == 0 && first != NULL && is_letter(*first));
}

Label table_cell_label(const Table *table, size_t row, size_t column) {
    const TableCell *cell = cell_at(table, row, column);
    if (cell->text != NULL)
        return label("%s", cell->text);
    if (!isfinite(cell->number))
        return label("-");
    switch (table->columns[column].decimals) {
    case SHOW_GENERAL:
        return label("%.4g", cell->number);
    case SHOW_ERROR_RATE:
        return format_error_rate(cell->number);
    case SHOW_ABBREVIATED:
        return number_abbreviated(cell->number);
    default:
        return number_fixed(cell->number, table->columns[column].decimals);
    }
}

static int column_width(const Table *table, size_t column) {
    size_t width = strlen(table->columns[column].name);
    for (size_t row = 0; row < table_rows(table); row++) {
        const size_t length = strlen(table_cell_label(table, row, column).text);
        width = length > width ? length : width;
    }
    return (int)width;
}

static bool ends_in_spaces(const Text *text, size_t count) {
    return text->length >= count && strspn(text->data + text->length - count, " ") == count;
}

void table_write_text(const Table *table, Text *text) {
    int widths[MAX_COLUMNS] = {0}; /* negative for a column of words, which lines up on the left */
    int total_width = -2;
    bool has_optional = false;
    for (size_t column = 0; column < table->column_count; column++) {
        if (table->columns[column].decimals == SHOW_NEVER)
            continue;
        const int width = column_width(table, column);
        widths[column] = table_is_words(table, column) ? -width : width;
        total_width += width + 2;
        has_optional |= table->columns[column].is_optional;
    }
    const bool is_tight = has_optional && total_width > LINE_WIDTH;
    for (size_t line = 0; line <= table_rows(table); line++) {
        const size_t start = text->length;
        for (size_t column = 0; column < table->column_count; column++) {
            if (table->columns[column].decimals == SHOW_NEVER)
                continue;
            const Label cell = line == 0 ? label("%s", table->columns[column].name)
                                         : table_cell_label(table, line - 1, column);
            /* A long note moves left into the padding before it. */
            while (is_tight && text->length - start + strlen(cell.text) > LINE_WIDTH &&
                   ends_in_spaces(text, 2))
                text_truncate(text, text->length - 1);
            /* If that is not enough, it gets a line of its own. */
            if (is_tight && text->length - start + strlen(cell.text) > LINE_WIDTH &&
                column + 1 == table->column_count && cell.text[0] != '\0') {
                text_truncate(text, text->length - 1);
                text_printf(text, "\n%*s", LINE_WIDTH, cell.text);
                continue;
            }
            text_printf(text, "%*s%s", widths[column], cell.text, is_tight ? " " : "  ");
        }
        while (ends_in_spaces(text, 1))
            text_truncate(text, text->length - 1);
        text_add(text, "\n");
    }
}

static void add_csv_text(Text *text, const char *string) {
    double number = 0.0;
    const bool is_formula =
        is_one_of(*skip_spaces(string), "=+-@") && !number_parse(string, NULL, &number);
    const char *quote = strpbrk(string, ",;\"") != NULL ? "\"" : "";
    text_printf(text, "%s%s", quote, is_formula ? "'" : "");
    for (; *string != '\0'; string++)
        text_add_span(text, *string == '"' ? "\"\"" : string, *string == '"' ? 2 : 1);
    text_add(text, quote);
}

/* Line 0 is the header. */
static void add_csv_cell(const Table *table, size_t line, size_t column, Text *text) {
    const TableCell *cell = line > 0 ? cell_at(table, line - 1, column) : NULL;
    if (cell == NULL || cell->text != NULL)
        add_csv_text(text, cell != NULL ? cell->text : table->columns[column].name);
    else if (isfinite(cell->number))
        text_add(text, number_exact(cell->number).text);
}

void table_write_csv(const Table *table, const char *command, Text *text) {
    const size_t before = table->command_column > 0 ? table->command_column : table->column_count;
    for (size_t line = 0; line <= table_rows(table); line++) {
        for (size_t column = 0; column < table->column_count; column++) {
            text_add(text, column > 0 ? "," : "");
            add_csv_cell(table, line, column, text);
            if (command != NULL && column + 1 == before) {
                text_add(text, ",");
                add_csv_text(text, line == 0 ? "command" : line == 1 ? command : "");
            }
        }
        text_add(text, "\n");
    }
}

void table_write_members(const Table *table, size_t row, Json *json) {
    for (size_t column = 0; column < table->column_count; column++) {
        const TableCell *cell = cell_at(table, row, column);
        write_value(table->columns[column].name, cell->number, cell->text, json);
    }
}

void table_write_json(const Table *table, const char *key, Json *json) {
    json_open(json, key, '[', JSON_LINES);
    for (size_t row = 0; row < table_rows(table); row++) {
        json_open(json, NULL, '{', JSON_INLINE);
        table_write_members(table, row, json);
        json_close(json, '}');
    }
    json_close(json, ']');
}
