/* To add an output field, give it a row in result_fields or layer_fields, and put its name at the
 * end of each list that should have it. Scripts rely on the order of the older names. */
#include "src/report/fields.h"

#include "models/dsp/units.h"
#include "src/settings/noise.h"
#include "src/settings/taps.h"
#include "src/settings/value.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>
#include <string.h>

const char SNR_CONVENTION[] =
    "SNR = P |h|^2 / sigma^2, with sigma^2 the noise variance of one sample";

/* ---- The fields ---- */

/* Counts the failures of a layer in frames where an earlier layer had failed already. */
static double later_errors(const Result *result) {
    uint64_t failures = 0;
    for (size_t m = 0; m < result->layers; m++)
        failures += result->counts[m].frame_errors;
    return (double)(failures - result->coded.frame_errors);
}

Fields result_fields(const Result *result) {
    const Settings *settings = result->settings;
    const Channel *channel = result->link->channel;
    const CrosstalkCost cost = channel_physical(channel)->crosstalk_cost;
    const GapSplit gap = result_split_gap(result);
    const CodedFigures coded = coded_total(result);
    const CodedLosses losses = coded_losses(result);
    const ShortRates limits = coded_limits(result);
    const bool is_coded = result->coded.block > 0;
    const double none = (double)NAN;
    return (Fields){
        .list = {
            {"layer", .text = "total"},
            {"layers", .number = (double)result->layers},
            {"power", .number = 1.0},
            {"sinr_db", .number = none},
            {"simulated", .number = result->simulated.rate},
            {"ci95", .number = result->simulated.ci95},
            {"exact", .number = result->exact},
            {"gaussian", .number = result->gaussian},
            {"expected", .number = result_expected(result)},
            {"snr_db", .number = settings->snr_db},
            {"symbols", .number = (double)result->symbols},
            {"capacity", .number = channel->capacity},
            {"capacity_waterfilling", .number = channel->capacity_waterfilling},
            {"limit", .number = result->link->limit},
            {"gap_db", .number = channel_gap_db(channel, result_total(result))},
            {"gap_linear_equalisation", .number = gap.linear_equalisation},
            {"gap_binary_inputs", .number = gap.binary_inputs},
            {"filter_loss", .number = result->filter_loss},
            {"delay", .number = link_delay(result->link)},
            {"oversampling", .number = (double)settings->oversampling},
            {"symbol_rate", .number = result_per_second(result, 1.0)},
            {"bit_rate", .number = result_per_second(result, result_total(result))},
            {"loss_db", .number = taps_loss_db(settings)},
            {"nyquist_loss_db", .number = taps_nyquist_loss_db(settings)},
            {"crosstalk_sir_db", .number = crosstalk_sir_db(settings)},
            {"crosstalk_cost", .number = settings->crosstalk != NULL ? cost.bits : none},
            {"crosstalk_cost_db", .number = settings->crosstalk != NULL ? cost.db : none},

            /* Words. One that is null is printed as a missing number is. */
            {"preset", none, settings->name.text[0] != '\0' ? settings->name.text : NULL},
            {"snr_convention", none, SNR_CONVENTION},
            {"response", none, setting_named("response")->choice(settings->response)},
            {"ports", none, settings->through != NULL ? settings->through->origin.text : NULL},

            /* Of real codes. */
            {"code_rate", .number = coded.rate},
            {"throughput", .number = coded.throughput},
            {"coded_bit_rate",
             .number = is_coded ? result_per_second(result, coded_delivered(result)) : none},
            {"fer", .number = coded.fer},
            {"ber", .number = coded.ber},
            {"block", .number = (double)result->coded.block},
            {"frames", .number = is_coded ? (double)result->coded.frames : none},
            {"bit_errors", .number = (double)result->coded.bit_errors},
            {"frame_errors", .number = (double)result->coded.frame_errors},
            {"first_errors", .number = (double)result->coded.frame_errors},
            {"later_errors", .number = later_errors(result)},
            {"iterations", .number = coded.iterations},
            {"passes", .number = coded.passes},
            {"ebn0_db", .number = coded_ebn0_db(result)},
            {"random_coding", .number = limits.random_coding},
            {"normal_approximation", .number = limits.normal_approximation},
            {"loss_layering", .number = losses.layering},
            {"loss_block_length", .number = losses.block_length},
            {"loss_code", .number = losses.code},
            {"loss_frames", .number = losses.lost_frames},
        }};
}

/* The figures of layer m. Any other name means what it does for the whole link. */
static Fields layer_fields(const Result *result, size_t m, const Fields *link) {
    const LayerCounts *counts = &result->counts[m];
    const CodedFigures coded = coded_layer(result, m);
    return (Fields){
        .parent = link,
        .list = {
            {"layer", .number = (double)m + 1.0},
            {"power", .number = result->link->powers[m]},
            {"sinr_db", .number = to_db(result->analysis[m].sinr)},
            {"simulated", .number = result->estimates[m].rate},
            {"ci95", .number = result->estimates[m].ci95},
            {"exact", .number = result->analysis[m].exact},
            {"gaussian", .number = result->analysis[m].gaussian},
            {"code_rate", .number = coded.rate},
            {"margin_db", .number = result->codes[m].margin_db},
            {"throughput", .number = coded.throughput},
            {"fer", .number = coded.fer},
            {"ber", .number = coded.ber},
            {"bit_errors", .number = (double)counts->bit_errors},
            {"first_errors", .number = (double)counts->first_errors},
            {"later_errors", .number = (double)(counts->frame_errors - counts->first_errors)},
            {"iterations", .number = coded.iterations},
        }};
}

/* ---- Text and CSV ---- */

/* The CSV columns that runs and totals have in common. */
static void add_code_and_limit_columns(Table *table, bool is_coded) {
    table_add_fields(table, is_coded ? "code_rate ber fer throughput frames" : "", SHOW_NEVER);
    table_place_command(table);
    table_add_fields(table, is_coded ? "limit ebn0_db" : "limit", SHOW_NEVER);
}

static void add_layer_row(Table *table, const Result *result, size_t m, const Fields *link) {
    const Fields layer = layer_fields(result, m, link);
    table_fill(table, &layer);
}

Table report_table(const Result *result) {
    const Fields link = result_fields(result);
    const bool is_coded = result->coded.block > 0;
    const int needed =
        number_rate_decimals(result->link->channel->capacity / (double)result->layers) + 1;
    Table table = {0};
    table_add_fields(&table, "layer", 0);
    table_add_fields(&table, "power", SHOW_GENERAL);
    table_add_fields(&table, "sinr_db", 2);
    table_add_fields(&table, "simulated ci95 exact gaussian", needed > 5 ? needed : 5);
    table_add_fields(&table, "snr_db capacity capacity_waterfilling symbols", SHOW_NEVER);
    add_code_and_limit_columns(&table, is_coded);
    table_add_fields(&table, is_coded ? "passes" : "", SHOW_NEVER);
    for (size_t m = 0; m < result->layers; m++)
        add_layer_row(&table, result, m, &link);
    table_fill(&table, &link);
    return table;
}

Table report_coded_table(const Result *result) {
    const Fields link = result_fields(result);
    Table table = {0};
    table_add_fields(&table, "layer", 0);
    table_add_fields(&table, "rate=code_rate", 3);
    table_add_fields(&table, "BER=ber", SHOW_ERROR_RATE);
    table_add_fields(&table, "bits=bit_errors", SHOW_ABBREVIATED);
    table.columns[table.column_count - 1].is_optional = true;
    table_add_fields(&table, "FER=fer", SHOW_ERROR_RATE);
    table_add_fields(&table, "start=first_errors spread=later_errors iter=iterations", 0);
    for (size_t m = 0; m < result->layers; m++) {
        if (result->codes[m].information > 0) {
            add_layer_row(&table, result, m, &link);
            continue;
        }
        table_add_number(&table, (double)m + 1.0);
        table_add_text(&table, result->coded.has_rates ? "none" : "-");
        for (size_t column = 2; column < table.column_count; column++)
            table_add_number(&table, (double)NAN);
    }
    table_fill(&table, &link);
    return table;
}

Totals totals_add_columns(Table *full, Table *brief, const Settings *const *settings,
                          size_t count) {
    double lowest_snr_db = 60.0;
    bool is_coded = false;
    for (size_t i = 0; i < count; i++) {
        lowest_snr_db = fmin(lowest_snr_db, settings[i]->snr_db);
        is_coded |= settings[i]->code != CODE_IDEAL;
    }
    table_add_fields(full, "capacity simulated ci95 exact gaussian capacity_waterfilling symbols",
                     SHOW_NEVER);
    add_code_and_limit_columns(full, is_coded);

    const int decimals = number_rate_decimals(from_db(lowest_snr_db)) + 1;
    if (is_coded) {
        table_add_fields(brief, "Eb/N0=ebn0_db", 2);
        table_add_fields(brief, "capacity=limit total=expected code_rate", decimals);
        table_add_fields(brief, "ber fer", SHOW_GENERAL);
        table_add_fields(brief, "throughput", decimals);
    } else {
        table_add_fields(brief, "capacity=limit simulated ci95 exact", decimals);
    }
    return (Totals){full, brief, is_coded};
}

void totals_add_last_columns(const Totals *totals, bool has_symbol_rate) {
    Table *full = totals->full;
    bool has_passes = false; /* the setting of that name may have a column already */
    for (size_t column = 0; column < full->column_count; column++)
        has_passes |= strcmp(full->columns[column].name, "passes") == 0;
    if (has_symbol_rate)
        table_add_fields(full, totals->is_coded ? "bit_rate coded_bit_rate" : "bit_rate",
                         SHOW_NEVER);
    if (totals->is_coded)
        table_add_fields(full, has_passes ? "mean_passes=passes" : "passes", SHOW_NEVER);
}

void totals_add_cells(const Totals *totals, const Result *result) {
    const Fields fields = result_fields(result);
    table_fill(totals->full, &fields);
    table_fill(totals->brief, &fields);
}

/* ---- JSON ---- */

static void write_list(const NumberList *list, const char *key, Json *json) {
    json_open(json, key, '[', JSON_INLINE);
    for (size_t i = 0; i < list->count; i++)
        if (list->imaginary != NULL)
            json_string(json, NULL, list_value_exact(list, i).text);
        else
            json_number(json, NULL, list->real[i]);
    json_close(json, ']');
}

/* Several aggressors make a list of lists. */
static void write_lists(const Settings *settings, const Setting *setting, Json *json) {
    if (value_list(settings, setting) == NULL) {
        json_literal(json, setting->name, "null");
    } else if (value_list_at(settings, setting, 1) == NULL) {
        write_list(value_list(settings, setting), setting->name, json);
    } else {
        json_open(json, setting->name, '[', JSON_LINES);
        for (size_t i = 0; value_list_at(settings, setting, i) != NULL; i++)
            write_list(value_list_at(settings, setting, i), NULL, json);
        json_close(json, ']');
    }
}

static void write_setting(const Settings *settings, const Setting *setting, Json *json) {
    if (setting->kind == KIND_LIST) {
        write_lists(settings, setting, json);
        return;
    }
    Text value = {0};
    value_format(settings, setting, &value);
    if (value.length == 0 || value_is_number(settings, setting))
        json_literal(json, setting->name, value.length == 0 ? "null" : text_string(&value));
    else
        json_string(json, setting->name, text_string(&value));
    text_free(&value);
}

void report_write_settings(const Settings *settings, Json *json) {
    json_open(json, "settings", '{', JSON_LINES);
    for (size_t i = 0; setting_at(i) != NULL; i++)
        if (!(setting_at(i)->flags & (SETTING_LOCAL | SETTING_IMPORT_ONLY)))
            write_setting(settings, setting_at(i), json);
    json_close(json, '}');
}

static void write_object(const Fields *fields, const char *key, const char *names, Json *json) {
    json_open(json, key, '{', JSON_INLINE);
    fields_write_json(fields, names, json);
    json_close(json, '}');
}

void report_write_members(const Result *result, Json *json) {
    const Fields link = result_fields(result);
    const bool is_coded = result->coded.block > 0;
    report_write_settings(result->settings, json);
    fields_write_json(&link,
                      "preset snr_convention oversampling delay capacity capacity_waterfilling "
                      "filter_loss gap_linear_equalisation gap_binary_inputs symbols",
                      json);
    write_object(&link, "total", "simulated ci95 exact gaussian", json);
    if (is_coded)
        write_object(&link, "coded",
                     "rate=code_rate throughput fer ber frames frame_errors bit_errors block "
                     "ebn0_db random_coding normal_approximation loss_layering loss_block_length "
                     "loss_code loss_frames bit_rate=coded_bit_rate passes",
                     json);
    else
        json_literal(json, "coded", "null");
    json_open(json, "layers", '[', JSON_LINES);
    for (size_t m = 0; m < result->layers; m++) {
        const Fields layer = layer_fields(result, m, &link);
        json_open(json, NULL, '{', JSON_INLINE);
        fields_write_json(&layer, "power sinr_db simulated ci95 exact gaussian code_rate ber fer",
                          json);
        fields_write_json(&layer, is_coded ? "margin_db iterations first_errors" : "", json);
        json_close(json, '}');
    }
    json_close(json, ']');
}

void report_write_last_members(const Result *result, Json *json) {
    const Fields link = result_fields(result);
    fields_write_json(&link,
                      "symbol_rate bit_rate loss_db nyquist_loss_db response ports gap_db "
                      "crosstalk_sir_db crosstalk_cost crosstalk_cost_db",
                      json);
}

void report_write_json(const Result *result, Json *json) {
    json_open(json, NULL, '{', JSON_LINES);
    report_write_members(result, json);
    report_write_last_members(result, json);
    json_close(json, '}');
}
