#include "src/report/totals.h"

#include "models/dsp/units.h"
#include "src/util/number.h"

#include <math.h>

void totals_add_last_columns(Table *table, bool is_coded) {
    table_add_columns(table, is_coded ? "code_rate ber fer throughput frames" : "", SHOW_NEVER);
    table_place_command(table);
    table_add_columns(table, is_coded ? "limit ebn0_db" : "limit", SHOW_NEVER);
}

void totals_add_last_cells(Table *table, const Result *result, CodedFigures figures,
                           bool is_coded) {
    const double frames = result->coded.block > 0 ? (double)result->coded.frames : (double)NAN;
    if (is_coded)
        table_add_numbers(
            table, (double[]){figures.rate, figures.ber, figures.fer, figures.throughput, frames},
            5);
    table_add_number(table, result->link->limit);
    if (is_coded)
        table_add_number(table, coded_ebn0_db(result));
}

Totals totals_add_columns(Table *full, Table *brief, const Settings *const *settings,
                          size_t count) {
    double lowest_snr_db = 60.0;
    bool is_coded = false;
    for (size_t i = 0; i < count; i++) {
        lowest_snr_db = fmin(lowest_snr_db, settings[i]->snr_db);
        is_coded |= settings[i]->code != CODE_IDEAL;
    }
    table_add_columns(full, "capacity simulated ci95 exact gaussian capacity_waterfilling symbols",
                      SHOW_NEVER);
    totals_add_last_columns(full, is_coded);

    const int decimals = number_rate_decimals(from_db(lowest_snr_db)) + 1;
    table_add_columns(brief, is_coded ? "Eb/N0" : "", 2);
    table_add_columns(
        brief, is_coded ? "capacity total code_rate" : "capacity simulated ci95 exact", decimals);
    table_add_columns(brief, is_coded ? "ber fer" : "", SHOW_GENERAL);
    table_add_columns(brief, is_coded ? "throughput" : "", decimals);
    return (Totals){full, brief, is_coded};
}

void totals_add_cells(const Totals *totals, const Result *result) {
    const CodedFigures coded = coded_total(result);
    const Estimate simulated = result->simulated;
    const double limit = result->link->limit;
    table_add_numbers(totals->full,
                      (double[]){result->link->channel->capacity, simulated.rate, simulated.ci95,
                                 result->exact, result->gaussian,
                                 result->link->channel->capacity_waterfilling,
                                 (double)result->symbols},
                      7);
    totals_add_last_cells(totals->full, result, coded, totals->is_coded);
    if (totals->is_coded)
        table_add_numbers(totals->brief,
                          (double[]){coded_ebn0_db(result), limit, result_expected(result),
                                     coded.rate, coded.ber, coded.fer, coded.throughput},
                          7);
    else
        table_add_numbers(totals->brief,
                          (double[]){limit, simulated.rate, simulated.ci95, result->exact}, 4);
}
