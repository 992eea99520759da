/* The figures that are printed for a result, each defined once, and the tables and JSON objects
 * that are made of them. */
#ifndef ISILAB_SRC_REPORT_FIELDS_H
#define ISILAB_SRC_REPORT_FIELDS_H

#include "src/report/table.h"
#include "src/simulation/result.h"

extern const char SNR_CONVENTION[];

/* The figures of the whole link. */
Fields result_fields(const Result *result);

/* Powers and rates, in a row for each layer and one for the total. The caller frees the table. */
Table report_table(const Result *result);

/* The same rows, with code rates, errors and iterations. The caller frees the table. */
Table report_coded_table(const Result *result);

/* Two tables with a row for each result: a full one for CSV, and a brief one to be read. Both are
 * borrowed, and may have columns of the caller's before and after these. */
typedef struct {
    Table *full, *brief;
    bool is_coded;
} Totals;

/* Adds the columns that results at any of these settings need. */
Totals totals_add_columns(Table *full, Table *brief, const Settings *const *settings, size_t count);

/* Adds the columns that end the full table, after the caller's own. */
void totals_add_last_columns(const Totals *totals, bool has_symbol_rate);

/* Continues the present row of both tables, up to the next column of the caller's. */
void totals_add_cells(const Totals *totals, const Result *result);

/* A result as a JSON object. */
void report_write_json(const Result *result, Json *json);

/* The members of that object in two parts, without its braces. A caller's own members go between
 * the two, where users' scripts expect them. */
void report_write_members(const Result *result, Json *json);
void report_write_last_members(const Result *result, Json *json);

/* The member "settings". Given back as flags, they reproduce the result. */
void report_write_settings(const Settings *settings, Json *json);

#endif
