/* Results summed up in a row each, in full for CSV and in brief for the eye. */
#ifndef ISILAB_SRC_REPORT_TOTALS_H
#define ISILAB_SRC_REPORT_TOTALS_H

#include "src/report/table.h"
#include "src/simulation/delivery.h"

/* Both tables are borrowed, and may have columns of the caller's before and after these. */
typedef struct {
    Table *full, *brief;
    bool is_coded;
} Totals;

/* Adds the columns for results at any of these settings. */
Totals totals_add_columns(Table *full, Table *brief, const Settings *const *settings, size_t count);
void totals_add_cells(const Totals *totals, const Result *result);

/* What ends a row of CSV, for a total or a layer: the errors of real codes, and the limit. */
void totals_add_last_columns(Table *table, bool is_coded);
void totals_add_last_cells(Table *table, const Result *result, CodedFigures figures, bool is_coded);

#endif
