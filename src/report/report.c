#include "src/report/report.h"

#include "models/dsp/units.h"
#include "src/report/codes.h"
#include "src/report/totals.h"
#include "src/settings/defaults.h"
#include "src/settings/taps.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

const char SNR_CONVENTION[] =
    "SNR = P |h|^2 / sigma^2, with sigma^2 the noise variance of one sample";

static void add_rates(Table *table, const Result *result, Estimate simulated, double exact,
                      double gaussian) {
    const double cells[] = {simulated.rate,
                            simulated.ci95,
                            exact,
                            gaussian,
                            result->settings->snr_db,
                            result->link->channel->capacity,
                            result->link->channel->capacity_waterfilling,
                            (double)result->symbols};
    table_add_numbers(table, cells, COUNT_OF(cells));
}

Table report_table(const Result *result) {
    const int needed =
        number_rate_decimals(result->link->channel->capacity / (double)result->layers) + 1;
    const int decimals = needed > 5 ? needed : 5;
    Table table = {0};
    table_add_column(&table, "layer", 0);
    table_add_column(&table, "power", SHOW_GENERAL);
    table_add_column(&table, "sinr_db", 2);
    table_add_column(&table, "simulated", decimals);
    table_add_column(&table, "ci95", decimals);
    table_add_column(&table, "exact", decimals);
    table_add_column(&table, "gaussian", decimals);
    table_add_column(&table, "snr_db", SHOW_NEVER);
    table_add_column(&table, "capacity", SHOW_NEVER);
    table_add_column(&table, "capacity_waterfilling", SHOW_NEVER);
    table_add_column(&table, "symbols", SHOW_NEVER);
    totals_add_last_columns(&table, result->coded.block > 0);
    table_add_columns(&table, result->coded.block > 0 ? "passes" : "", SHOW_NEVER);
    const double passes = coded_total(result).passes;
    for (size_t m = 0; m < result->layers; m++) {
        const LayerAnalysis *layer = &result->analysis[m];
        table_add_number(&table, (double)m + 1.0);
        table_add_number(&table, result->link->powers[m]);
        table_add_number(&table, to_db(layer->sinr));
        add_rates(&table, result, result->estimates[m], layer->exact, layer->gaussian);
        totals_add_last_cells(&table, result, coded_layer(result, m), result->coded.block > 0);
        table_add_numbers(&table, &passes, result->coded.block > 0);
    }
    table_add_text(&table, "total");
    table_add_number(&table, 1.0);
    table_add_number(&table, (double)NAN);
    add_rates(&table, result, result->simulated, result->exact, result->gaussian);
    totals_add_last_cells(&table, result, coded_total(result), result->coded.block > 0);
    table_add_numbers(&table, &passes, result->coded.block > 0);
    return table;
}

Label report_warning(const Result *result) {
    const Label warnings[] = {report_idle_layers(result), report_luck(result),
                              report_unmeasured(result), result_filter_warning(result)};
    Label all = label("%s", "");
    for (size_t i = 0; i < COUNT_OF(warnings); i++)
        if (warnings[i].text[0] != '\0')
            all = label("%s%s%s", all.text, all.text[0] != '\0' ? "; " : "", warnings[i].text);
    return all;
}

static Label summarise(const Settings *settings, const char *omitted, const char *snr) {
    Text text = {0};
    for (size_t i = 0; setting_at(i) != NULL; i++) {
        const Setting *setting = setting_at(i);
        const char *name = setting->name;
        const bool always = is_word_in(name, strlen(name), "snr layers allocation filter-length");
        if (is_word_in(name, strlen(name), omitted) ||
            is_word_in(name, strlen(name), "title powers") || (setting->flags & SETTING_LOCAL))
            continue;
        if (setting->kind == KIND_LIST)
            text_join(&text, ", ", counted(settings->taps->count, "tap").text);
        else if (always || !value_is_default(settings, setting))
            text_join(&text, ", ",
                      label("%s %s", name,
                            strcmp(name, "snr") == 0 ? snr : value_shown(settings, setting).text)
                          .text);
    }
    const Label summary = label("%s", text_string(&text));
    text_free(&text);
    return summary;
}

Label report_summary(const Settings *settings, const char *omitted) {
    return summarise(settings, omitted, label("%g dB", settings->snr_db).text);
}

Label report_result_summary(const Result *result) {
    return summarise(result->settings, "", report_snr(result).text);
}

Label report_bit_rate(const Settings *settings, double rate) {
    return isnan(rate) ? label("-") : number_with_unit(rate * settings->symbol_rate, 4, "bit/s");
}

Label report_loss(const Settings *settings) {
    const double nyquist = taps_nyquist_loss_db(settings);
    const Label where = number_with_unit(settings->symbol_rate / 2.0, 4, "Hz");
    return label("%s dB of a pulse's power, %s at Nyquist (%s)",
                 number_fixed(taps_loss_db(settings), 2).text,
                 isnan(nyquist) ? "unknown" : label("%s dB", number_fixed(nyquist, 2).text).text,
                 where.text);
}

void report_write_text(const Result *result, Text *text) {
    const Settings *settings = result->settings;
    const int decimals = number_rate_decimals(result->link->channel->capacity) + 1;
    const double total = result_total(result);
    if (settings->name.text[0] != '\0')
        text_printf(text, "%s%s\n", settings->name.text, settings->is_modified ? " (changed)" : "");
    if (settings->title[0] != '\0' && (!settings->is_modified || settings->has_own_title))
        text_printf(text, "%s\n", settings->title);
    text_printf(text, "%s\n\n", report_result_summary(result).text);

    Table table = report_table(result);
    table_write_text(&table, text);
    table_free(&table);

    const bool is_shaped = settings->shaping != SHAPING_OFF;
    const Label share =
        label("  (the total is %s %% of it; gap %s, or %s dB)",
              number_fixed(100.0 * total / result->link->limit, 1).text,
              number_fixed(result->link->limit - total, decimals).text,
              number_fixed(channel_saving_db(result->link->channel, total), 2).text);
    text_printf(text, "\ncapacity       %s%s\n", number_fixed(result->link->limit, decimals).text,
                share.text);
    if (is_shaped)
        text_printf(text, "flat input     %s  (the capacity without water-filling)\n",
                    number_fixed(result->link->channel->capacity, decimals).text);
    else if (!isnan(result->link->channel->capacity_waterfilling))
        text_printf(text, "water-filling  %s\n",
                    number_fixed(result->link->channel->capacity_waterfilling, decimals).text);
    if (settings->symbol_rate > 0.0)
        text_printf(text, "bit rate       %s  (%scapacity %s)\n",
                    report_bit_rate(settings, coded_delivered(result)).text,
                    result->coded.block > 0 ? "as delivered by the code; " : "",
                    report_bit_rate(settings, result->link->limit).text);
    if (settings->through != NULL)
        text_printf(text, "loss           %s\n", report_loss(settings).text);
    if (result->coded.block > 0)
        report_write_coded_text(result, text);
    text_printf(text, "\nRates in bits per %s use; %" PRIu64 " symbols simulated a layer.\n%s.\n",
                settings->signal == SIGNAL_COMPLEX ? "complex" : "channel", result->symbols,
                SNR_CONVENTION);
}

static void write_setting(const Settings *settings, const Setting *setting, Json *json) {
    const NumberList *list = setting->kind == KIND_LIST ? value_list(settings, setting) : NULL;
    if (list != NULL) {
        json_open(json, setting->name, '[', JSON_INLINE);
        for (size_t i = 0; i < list->count; i++)
            if (list->imaginary != NULL)
                json_string(json, NULL, list_value_exact(list, i).text);
            else
                json_number(json, NULL, list->real[i]);
        json_close(json, ']');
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
        if (!(setting_at(i)->flags & (SETTING_LOCAL | SETTING_READING)))
            write_setting(settings, setting_at(i), json);
    json_close(json, '}');
}

void report_write_flags(const Settings *settings, Text *text) {
    for (size_t i = 0; setting_at(i) != NULL; i++) {
        const Setting *setting = setting_at(i);
        if (!value_is_saved(settings, setting) || setting == setting_named("title") ||
            (setting->flags & SETTING_LOCAL))
            continue;
        Text value = {0};
        value_format(settings, setting, &value);
        text_printf(text, " --%s ", setting->name);
        text_add_shell_word(text, text_string(&value));
        text_free(&value);
    }
}

static void write_rates(Json *json, Estimate simulated, double exact, double gaussian) {
    json_number(json, "simulated", simulated.rate);
    json_number(json, "ci95", simulated.ci95);
    json_number(json, "exact", exact);
    json_number(json, "gaussian", gaussian);
}

void report_write_members(const Result *result, Json *json) {
    const Settings *settings = result->settings;
    report_write_settings(settings, json);
    if (settings->name.text[0] != '\0')
        json_string(json, "preset", settings->name.text);
    else
        json_literal(json, "preset", "null");
    json_string(json, "snr_convention", SNR_CONVENTION);
    json_number(json, "oversampling", (double)settings->oversampling);
    json_number(json, "delay", link_delay(result->link));
    json_number(json, "capacity", result->link->channel->capacity);
    json_number(json, "capacity_waterfilling", result->link->channel->capacity_waterfilling);
    json_number(json, "filter_loss", result->filter_loss);
    json_number(json, "gap_linear_equalisation", result_split_gap(result).linear_equalisation);
    json_number(json, "gap_binary_inputs", result_split_gap(result).binary_inputs);
    json_number(json, "symbols", (double)result->symbols);
    json_open(json, "total", '{', JSON_INLINE);
    write_rates(json, result->simulated, result->exact, result->gaussian);
    json_close(json, '}');

    report_write_coded(result, json);
    json_open(json, "layers", '[', JSON_LINES);
    for (size_t m = 0; m < result->layers; m++) {
        const LayerAnalysis *layer = &result->analysis[m];
        json_open(json, NULL, '{', JSON_INLINE);
        json_number(json, "power", result->link->powers[m]);
        json_number(json, "sinr_db", to_db(layer->sinr));
        write_rates(json, result->estimates[m], layer->exact, layer->gaussian);
        report_write_coded_layer(result, m, json);
        json_close(json, '}');
    }
    json_close(json, ']');
}

void report_write_last_members(const Result *result, Json *json) {
    const Settings *settings = result->settings;
    json_number(json, "symbol_rate", result_per_second(result, 1.0));
    json_number(json, "bit_rate", result_per_second(result, result_total(result)));
    json_number(json, "loss_db", taps_loss_db(settings));
    json_number(json, "nyquist_loss_db", taps_nyquist_loss_db(settings));
    json_string(json, "response", value_label(settings, setting_named("response")).text);
    if (settings->through != NULL)
        json_string(json, "ports", settings->through->origin.text);
    else
        json_literal(json, "ports", "null");
    json_number(json, "gap_db", channel_saving_db(result->link->channel, result_total(result)));
}

void report_write_json(const Result *result, Json *json) {
    json_open(json, NULL, '{', JSON_LINES);
    report_write_members(result, json);
    report_write_last_members(result, json);
    json_close(json, '}');
}
