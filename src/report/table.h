/* Named values and tables of them, which can be written as aligned text, CSV or JSON. */
#ifndef ISILAB_SRC_REPORT_TABLE_H
#define ISILAB_SRC_REPORT_TABLE_H

#include "src/util/text.h"

/* ---- JSON ---- */

/* Writes JSON into a Text, one member at a time. Pass a null key for an element of an array, and
 * for the outermost value. */

/* Set `text` and zero the rest. The outer levels get a line for each member. */
typedef struct {
    Text *text;
    unsigned depth;
    unsigned inline_from; /* the depth from which members share a line; 0 while none do */
    bool has_member;
} Json;

typedef enum { JSON_LINES, JSON_INLINE } JsonLayout;

/* `bracket` is one of { [ to open and } ] to close. */
void json_open(Json *json, const char *key, char bracket, JsonLayout layout);
void json_close(Json *json, char bracket);

/* NaN, an infinity and a null string are written as null. */
void json_number(Json *json, const char *key, double value);
void json_string(Json *json, const char *key, const char *value);

/* Text that is already JSON, such as true or a 64-bit integer. */
void json_literal(Json *json, const char *key, const char *literal);

/* ---- Values and tables ---- */

enum { MAX_COLUMNS = 32, MAX_FIELDS = 64 };

/* Formats that a column may have in place of a number of decimals. */
enum {
    SHOW_GENERAL = -1,    /* four significant figures */
    SHOW_NEVER = -2,      /* in CSV and JSON only */
    SHOW_WORDS = -3,      /* text, lined up on the left whatever it starts with */
    SHOW_ERROR_RATE = -4, /* as format_error_rate has it */
    SHOW_ABBREVIATED = -5 /* a count, such as 620k */
};

/* Such as "0", "0.03" or "1.2e-5". */
Label format_error_rate(double rate);

/* A named value that an output may print. */
typedef struct {
    const char *name;
    double number;    /* NaN if not computed */
    const char *text; /* or this, if not null; it is borrowed */
} Field;

/* All that can be printed about one thing. An output chooses among them by a list of names with
 * spaces between, in which "heading=name" prints a field under another heading. */
typedef struct Fields {
    Field list[MAX_FIELDS];      /* up to the first without a name */
    const struct Fields *parent; /* has the names that are not in the list; may be null */
} Fields;

/* Writes the named fields as members of the JSON object that is open. */
void fields_write_json(const Fields *fields, const char *names, Json *json);

typedef struct {
    char name[32];
    char field[32]; /* that table_fill takes its cells from; empty if the caller adds them */
    int decimals;
    bool is_optional; /* it is the first to be left out on a narrow screen */
} Column;

typedef struct {
    double number; /* NaN if not computed */
    char *text;    /* or this, if not null */
} TableCell;

/* Starts zeroed. Add all the columns, then the cells row by row. */
typedef struct {
    Column columns[MAX_COLUMNS];
    size_t column_count;
    TableCell *cells;
    size_t cell_count;
    size_t command_column; /* see table_place_command; 0 for the end */
} Table;

void table_add_column(Table *table, const char *name, int decimals);
void table_add_columns(Table *table, const char *names, int decimals); /* with spaces between */

/* Adds a column for each field in a list of names. */
void table_add_fields(Table *table, const char *names, int decimals);

/* Adds cells from the fields, up to the end of the row or to a column that is not a field's. */
void table_fill(Table *table, const Fields *fields);

/* An exported CSV has the command that made it in a column at this place. Columns that are added
 * later come after it, so that no older column moves. */
void table_place_command(Table *table);

void table_add_number(Table *table, double number);
void table_add_numbers(Table *table, const double *numbers, size_t count);
void table_add_text(Table *table, const char *text);
void table_free(Table *table);

size_t table_rows(const Table *table);

/* A column of words lines up on the left. */
bool table_is_words(const Table *table, size_t column);

/* A cell as it is shown. */
Label table_cell_label(const Table *table, size_t row, size_t column);

/* The header and the rows, aligned, a line each. An optional column is always written, and the
 * table is set closer if it would then be wider than 80 characters. */
void table_write_text(const Table *table, Text *text);

/* With `command` not null, a column of that name holds it in the first row. Text that a
 * spreadsheet would take for a formula gets an apostrophe before it. */
void table_write_csv(const Table *table, const char *command, Text *text);

/* One row, as members of the JSON object that is open. */
void table_write_members(const Table *table, size_t row, Json *json);

/* An array of objects. */
void table_write_json(const Table *table, const char *key, Json *json);

#endif
