#include "src/report/report.h"

#include "models/dsp/units.h"
#include "models/ldpc/rate_rule.h"
#include "src/settings/code.h"
#include "src/settings/noise.h"
#include "src/settings/taps.h"
#include "src/settings/value.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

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
    size_t idle = coded_idle_layers(result);
    for (size_t m = 0; m < result->layers && idle > 0; m++) /* left without power on purpose */
        idle -= code_has_soft_feedback(result->settings) && result->link->powers[m] == 0.0 &&
                result->codes[m].information == 0;
    if (idle == 0)
        return label("%s", "");
    return label("%zu of %s %s too weak for any code and %s nothing", idle,
                 counted(result->layers, "layer").text, idle == 1 ? "is" : "are",
                 idle == 1 ? "carries" : "carry");
}

Label report_above_capacity(const Result *result) {
    return label("%s",
                 coded_total(result).throughput > result->link->limit
                     ? "the throughput is above capacity only because so few or so short frames "
                       "can come out right by chance"
                     : "");
}

Label report_unmeasured(const Result *result) {
    const Settings *settings = result->settings;
    const double lowest = margin_lowest_measured(settings->block);
    return settings->code == CODE_LDPC && code_is_designed_for_fer(settings) &&
                   settings->fer < lowest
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

static void write_coded_text(const Result *result, Text *text) {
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

Label report_noise_floor(const Result *result) {
    const Noise *noise = channel_physical(result->link->channel)->noise;
    return noise != NULL && noise->has_floor ? label("noise-taps has a spectral null, so the noise "
                                                     "is given a floor %g dB below its mean",
                                                     -to_db(NOISE_FLOOR))
                                             : label("%s", "");
}

Label report_whitening(const Result *result) {
    static const double NOTICEABLE_BITS = 0.002, NOTICEABLE_SHARE = 0.01;
    const double error = fabs(result->link->channel->whitening_error);
    return error > fmin(NOTICEABLE_BITS, NOTICEABLE_SHARE * result->link->limit)
               ? label("the noise has notches too sharp for a whitening filter of %d taps, so the "
                       "rates may be off by about %.2g bit; the capacity is exact",
                       MAX_WHITENING_ORDER + 1, error)
               : label("%s", "");
}

Label report_crosstalk(const Result *result) {
    const Channel *channel = result->link->channel;
    const CrosstalkCost cost = channel_physical(channel)->crosstalk_cost;
    return label("costs %s bit, %s dB (%s)",
                 number_fixed(cost.bits, number_rate_decimals(channel->capacity)).text,
                 number_fixed(cost.db, 2).text, crosstalk_describe(result->settings).text);
}

Label report_warning(const Result *result) {
    const Label warnings[] = {report_idle_layers(result), report_above_capacity(result),
                              report_unmeasured(result),  result_filter_warning(result),
                              report_noise_floor(result), report_whitening(result)};
    Label all = label("%s", "");
    for (size_t i = 0; i < COUNT_OF(warnings); i++)
        all = join_remarks(all.text, warnings[i].text);
    return all;
}

static Label summarise(const Settings *settings, const char *omitted, const char *snr) {
    Text text = {0};
    for (size_t i = 0; setting_at(i) != NULL; i++) {
        const Setting *setting = setting_at(i);
        const char *name = setting->name;
        const bool always = is_among(name, "snr layers allocation filter-length");
        if (is_among(name, omitted) || is_among(name, "title powers") ||
            (setting->flags & SETTING_LOCAL))
            continue;
        if (is_crosstalk_setting(setting) && settings->crosstalk != NULL)
            text_join(&text, ", ", counted(settings->crosstalk->count, "aggressor").text);
        else if (value_list(settings, setting) != NULL)
            text_join(&text, ", ",
                      counted(value_list(settings, setting)->count,
                              strcmp(name, "taps") == 0 ? "tap" : "noise tap")
                          .text);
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
    const Label share = label("  (%s is %s %% of it; gap %s, or %s dB)",
                              code_has_soft_feedback(settings) ? "one pass's total" : "the total",
                              number_fixed(100.0 * total / result->link->limit, 1).text,
                              number_fixed(result->link->limit - total, decimals).text,
                              number_fixed(channel_gap_db(result->link->channel, total), 2).text);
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
    if (settings->crosstalk != NULL)
        text_printf(text, "crosstalk      %s\n", report_crosstalk(result).text);
    if (result->coded.block > 0)
        write_coded_text(result, text);
    text_printf(text, "\nRates in bits per %s use; %" PRIu64 " symbols simulated a layer.\n%s.\n",
                settings->signal == SIGNAL_COMPLEX ? "complex" : "channel", result->symbols,
                SNR_CONVENTION);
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
