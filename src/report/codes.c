#include "src/report/codes.h"

#include "models/ldpc/margins.h"
#include "src/settings/code.h"
#include "src/settings/value.h"
#include "src/util/memory.h"
#include "src/util/number.h"
#include "src/util/paths.h"

#include <inttypes.h>
#include <math.h>

Label report_error_rate(double rate) {
    if (!(rate > 0.0) || rate >= 0.01)
        return isnan(rate) ? label("-") : label("%.2g", rate);
    const double exponent = floor(log10(rate * 1.005));
    return label("%.1fe%.0f", rate / pow(10.0, exponent), exponent);
}

static void add_row(Table *table, CodedFigures figures, uint64_t bit_errors, uint64_t frame_errors,
                    uint64_t first_errors) {
    table_add_number(table, figures.rate);
    table_add_text(table, report_error_rate(figures.ber).text);
    table_add_text(table, number_abbreviated((double)bit_errors).text);
    table_add_text(table, report_error_rate(figures.fer).text);
    table_add_numbers(
        table,
        (double[]){(double)first_errors, (double)(frame_errors - first_errors), figures.iterations},
        3);
}

Table report_coded_table(const Result *result) {
    static const char *const COLUMNS[] = {"layer", "rate",  "BER",    "bits",
                                          "FER",   "start", "spread", "iter"};
    Table table = {0};
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++)
        table_add_column(&table, COLUMNS[i], i == 1 ? 3 : 0);
    uint64_t failures = 0;
    for (size_t m = 0; m < result->layers; m++) {
        const LayerCounts *counts = &result->counts[m];
        table_add_number(&table, (double)m + 1.0);
        if (result->codes[m].information > 0) {
            add_row(&table, coded_layer(result, m), counts->bit_errors, counts->frame_errors,
                    counts->first_errors);
        } else {
            table_add_text(&table, result->coded.has_rates ? "none" : "-");
            for (size_t column = 2; column < COUNT_OF(COLUMNS); column++)
                table_add_number(&table, (double)NAN);
        }
        failures += counts->frame_errors;
    }
    table_add_text(&table, "total");
    add_row(&table, coded_total(result), result->coded.bit_errors, failures,
            result->coded.frame_errors);
    return table;
}

Label report_code(const Result *result) {
    const Settings *settings = result->settings;
    double least = (double)INFINITY;
    for (size_t m = 0; m < result->layers; m++)
        least = fmin(least, result->codes[m].margin_db);
    const Label name = value_label(settings, setting_named("code"));
    return label("%.30s, block %zu%s", path_base(name.text), result->coded.block,
                 isfinite(least) ? label(", margin %s dB", number_fixed(least, 2).text).text : "");
}

Label report_idle_layers(const Result *result) {
    const size_t idle = coded_idle_layers(result);
    if (idle == 0)
        return label("%s", "");
    return label("%zu of %s %s too weak for any code and %s nothing", idle,
                 counted(result->layers, "layer").text, idle == 1 ? "is" : "are",
                 idle == 1 ? "carries" : "carry");
}

Label report_luck(const Result *result) {
    return label("%s",
                 coded_total(result).throughput > result->link->limit
                     ? "the throughput is above capacity only because so few or so short frames "
                       "can come out right by chance"
                     : "");
}

Label report_unmeasured(const Result *result) {
    const Settings *settings = result->settings;
    const double lowest = margin_lowest_measured(settings->block);
    return settings->code == CODE_LDPC && code_is_planned(settings) && settings->fer < lowest
               ? label("fer lies below the %g to which the margin was measured at this block, so "
                       "it is extrapolated",
                       lowest)
               : label("%s", "");
}

Label report_snr(const Result *result) {
    const double ebn0_db = coded_ebn0_db(result);
    return label("%g dB%s", result->settings->snr_db,
                 isnan(ebn0_db) ? "" : label(" (Eb/N0 %s dB)", number_fixed(ebn0_db, 2).text).text);
}

void report_write_coded_text(const Result *result, Text *text) {
    const CodedFigures total = coded_total(result);
    Table table = report_coded_table(result);
    text_printf(text, "\nCode: %s; %" PRIu64 " frames\n\n", report_code(result).text,
                result->coded.frames);
    table_write_text(&table, text);
    text_printf(text, "\nthroughput     %s  (%s %% of capacity)\n",
                number_fixed(total.throughput, 4).text,
                number_fixed(100.0 * total.throughput / result->link->limit, 1).text);
    const ShortRates limits = coded_limits(result);
    if (!isnan(limits.random_coding))
        text_printf(
            text,
            "at this block  %s by the normal approximation, %s by random coding, for fer %g\n",
            number_fixed(limits.normal_approximation, 4).text,
            number_fixed(limits.random_coding, 4).text, result->settings->fer);
    text_add(text,
             result->settings->code == CODE_RANDOM
                 ? "No frames are run: the throughput is what Gallager's bound promises.\n"
                 : "bits: bit errors. start: failed frames whose first error was in this layer;\n"
                   "spread: those where an earlier layer had failed already.\n");
    table_free(&table);
}

void report_write_coded(const Result *result, Json *json) {
    if (result->coded.block == 0) {
        json_literal(json, "coded", "null");
        return;
    }
    const CodedFigures total = coded_total(result);
    json_open(json, "coded", '{', JSON_INLINE);
    json_number(json, "rate", total.rate);
    json_number(json, "throughput", total.throughput);
    json_number(json, "fer", total.fer);
    json_number(json, "ber", total.ber);
    json_number(json, "frames", (double)result->coded.frames);
    json_number(json, "frame_errors", (double)result->coded.frame_errors);
    json_number(json, "bit_errors", (double)result->coded.bit_errors);
    json_number(json, "block", (double)result->coded.block);
    json_number(json, "ebn0_db", coded_ebn0_db(result));
    json_number(json, "random_coding", coded_limits(result).random_coding);
    json_number(json, "normal_approximation", coded_limits(result).normal_approximation);
    const CodedLosses losses = coded_losses(result);
    json_number(json, "loss_layering", losses.layering);
    json_number(json, "loss_block_length", losses.block_length);
    json_number(json, "loss_code", losses.code);
    json_number(json, "loss_frames", losses.lost_frames);
    json_number(json, "bit_rate", result_per_second(result, coded_delivered(result)));
    json_number(json, "passes", total.passes);
    json_close(json, '}');
}

void report_write_coded_layer(const Result *result, size_t layer, Json *json) {
    const CodedFigures figures = coded_layer(result, layer);
    json_number(json, "code_rate", figures.rate);
    json_number(json, "ber", figures.ber);
    json_number(json, "fer", figures.fer);
    if (result->coded.block == 0)
        return;
    json_number(json, "margin_db", result->codes[layer].margin_db);
    json_number(json, "iterations", figures.iterations);
    json_number(json, "first_errors", (double)result->counts[layer].first_errors);
}
