/* A result as `isilab run` prints it. */
#ifndef ISILAB_SRC_REPORT_REPORT_H
#define ISILAB_SRC_REPORT_REPORT_H

#include "src/compute/result.h"
#include "src/report/table.h"

extern const char SNR_CONVENTION[];

/* A row for each layer, then one for the total. The caller frees it. */
Table report_table(const Result *result);

/* The columns that sum up a result in one row, for results at any of these settings, and a row's
 * cells. They end the row. */
void report_add_total_columns(Table *table, const Settings *const *settings, size_t count);
void report_add_totals(Table *table, const Result *result);

/* What the user should know about the result; usually empty. */
Label report_warning(const Result *result);

void report_write_text(const Result *result, Text *text);

/* The members of a result's object, without its braces. */
void report_write_members(const Result *result, Json *json);
void report_write_json(const Result *result, Json *json);

/* The member "settings", which given back as flags reproduces the result. */
void report_write_settings(const Settings *settings, Json *json);

/* Appends the flags that give these settings, each after a space, quoted for a shell. */
void report_write_flags(const Settings *settings, Text *text);

/* "10 taps, 10 dB, 10 equal-power layers, ...", without what `omitted` (space-separated) names. */
Label report_summary(const Settings *settings, const char *omitted);

#endif
