#include "src/study/comparison.h"

#include "models/units.h"

#include <math.h>
#include <string.h>

enum { MOST_DECADES = 8 };

static Ink ink_of(const Scheme *scheme) {
    return scheme->rival == &OFDM                                           ? INK_4
           : scheme->rival == &TURBO || scheme->rival == &DECISION_FEEDBACK ? INK_5
           : scheme->rival != NULL                                          ? INK_2
           : strncmp(scheme->name, "equal", 5) == 0                         ? INK_1
                                                                            : INK_3;
}

/* A trellis is charged for one pass, so that is the rate that it is credited with. */
static double fair_rate(const Outcome *outcome) {
    return isnan(outcome->one_pass.rate) ? outcome->rate.rate : outcome->one_pass.rate;
}

static Axis decades(double low, double high, const char *name) {
    Axis axis =
        axis_between(pow(10.0, floor(log10(low))), pow(10.0, ceil(log10(high) + 1e-9)), name);
    axis.is_log = true;
    return axis;
}

/* With real codes the marks are what is delivered, for the cost of equaliser and decoder. */
Chart plot_rate_against_cost(const Comparison *comparison) {
    const Heat *heat = comparison->heats;
    const bool is_coded =
        comparison->settings->code == CODE_LDPC && comparison->settings->frames > 0;
    Chart chart = {.title = label("%s against cost (bit/use)", is_coded ? "Throughput" : "Rate"),
                   .legend = LEGEND_LOW_RIGHT};
    Series *capacity = chart_add(&chart, SERIES_DOTTED, INK_PLAIN, "capacity", 2);
    double cheapest = 10.0;
    double dearest = 1000.0;
    Series *curve =
        is_coded ? NULL : chart_add(&chart, SERIES_LINE, INK_1, "1 to 32 layers", CURVE_LAYERS);
    for (size_t i = 0; curve != NULL && i < CURVE_LAYERS; i++) {
        series_put(curve, i, comparison->curve[i].short_operations,
                   contest_standing(&heat->contest, comparison->curve[i].exact));
        cheapest = fmin(cheapest, curve->x[i]);
        dearest = fmax(dearest, curve->x[i]);
    }
    for (size_t i = 0; i < SCHEME_COUNT; i++) {
        const Outcome *outcome = &heat->outcomes[i];
        const double rate = is_coded ? outcome->throughput : fair_rate(outcome);
        const double cost =
            outcome->short_operations + (is_coded ? outcome->decoder_operations : 0.0);
        if (isnan(rate + cost))
            continue;
        Series *mark = chart_add(&chart, SERIES_POINTS, ink_of(&SCHEMES[i]), SCHEMES[i].name, 1);
        mark->marker = SCHEMES[i].marker;
        mark->stands_alone = true;
        series_put(mark, 0, cost, contest_standing(&heat->contest, rate));
        cheapest = fmin(cheapest, cost);
        dearest = fmax(dearest, cost);
    }
    chart.x = decades(cheapest, dearest, "operations per symbol");
    series_put(capacity, 0, chart.x.low, standing_of_limit(heat->contest.limit));
    series_put(capacity, 1, chart.x.high, standing_of_limit(heat->contest.limit));
    chart.y = axis_between(0.0, round_ceiling(chart_peak(&chart)), "");
    return chart;
}

static Chart over_snr(const Comparison *comparison, Label title, LegendPlace legend) {
    double low = (double)INFINITY;
    double high = -(double)INFINITY;
    for (size_t i = 0; i < comparison->count; i++) {
        low = fmin(low, comparison->heats[i].contest.settings->snr_db);
        high = fmax(high, comparison->heats[i].contest.settings->snr_db);
    }
    return (Chart){.title = title,
                   .x = axis_between(low, high, "SNR (dB)"),
                   .legend = legend,
                   .focus = comparison->settings->snr_db,
                   .has_focus = true};
}

/* One that has nothing to show is dropped. */
static void finish_trace(Series *trace, char marker) {
    bool is_empty = true;
    for (size_t i = 0; i < trace->count; i++)
        is_empty &= isnan(trace->y[i]);
    trace->marker = marker;
    trace->role = is_empty ? ROLE_DATA : ROLE_BOTH;
    series_sort(trace);
}

Chart plot_rates_against_snr(const Comparison *comparison) {
    Chart chart = over_snr(comparison, label("Rate (bit/use)"), LEGEND_LEFT);
    for (size_t s = 0; s <= SCHEME_COUNT; s++) {
        const Scheme *scheme = s > 0 ? &SCHEMES[s - 1] : NULL;
        Series *trace =
            s > 0 ? chart_add(&chart, SERIES_LINE, ink_of(scheme), scheme->name, comparison->count)
                  : chart_add(&chart, SERIES_DOTTED, INK_PLAIN, "capacity", comparison->count);
        for (size_t i = 0; i < comparison->count && comparison->heats[i].contest.plain != NULL;
             i++) {
            const Heat *heat = &comparison->heats[i];
            series_put(trace, i, heat->contest.settings->snr_db,
                       s > 0 ? contest_standing(&heat->contest, heat->outcomes[s - 1].rate.rate)
                             : standing_of_limit(heat->contest.limit));
        }
        finish_trace(trace, (char)(s > 0 ? scheme->marker : '\0'));
    }
    chart.y = axis_between(0.0, round_ceiling(chart_peak(&chart)), "");
    return chart;
}

static unsigned plotted_bits(const Settings *settings) {
    return settings->order == COUNT_AUTO ? 1 : (unsigned)lround(log2((double)settings->order));
}

double matched_filter_bound(const Settings *settings) {
    return ask_error_rate(plotted_bits(settings), from_db(settings->snr_db));
}

Chart plot_errors_against_snr(const Comparison *comparison) {
    Chart chart = over_snr(
        comparison,
        label("Symbol error rate (%u levels, no code)", 1U << plotted_bits(comparison->settings)),
        LEGEND_LOW_LEFT);
    double lowest = 0.05;
    for (size_t s = 0; s <= SCHEME_COUNT; s++) {
        const Scheme *scheme = s > 0 ? &SCHEMES[s - 1] : NULL;
        Series *trace =
            s > 0
                ? chart_add(&chart, SERIES_LINE, ink_of(scheme), scheme->name, comparison->count)
                : chart_add(&chart, SERIES_DOTTED, INK_PLAIN, "matched filter", comparison->count);
        for (size_t i = 0; i < comparison->count; i++) {
            const Heat *heat = &comparison->heats[i];
            const double ser = s > 0 ? heat->outcomes[s - 1].binary_ser
                                     : matched_filter_bound(heat->contest.settings);
            trace->x[i] = heat->contest.settings->snr_db;
            trace->y[i] = ser > 0.0 ? ser : (double)NAN;
            lowest = s > 0 ? fmin(lowest, trace->y[i]) : lowest;
        }
        finish_trace(trace, (char)(s > 0 ? scheme->marker : '\0'));
    }
    chart.y = decades(lowest, 0.5, "");
    return chart;
}

/* Counted, not measured. Each filter keeps the taps for a channel tap that it needs here. */
Chart plot_cost_against_length(const Comparison *comparison) {
    const Heat *heat = comparison->heats;
    const Link *link = heat->contest.plain->link;
    const double taps = (double)link->channel->taps->length;
    const double layers = (double)comparison->settings->layers;
    Chart chart = {.title = label("Operations per symbol"),
                   .x = axis_between(2.0, 64.0, "channel taps"),
                   .y = {.low = 1.0, .high = pow(10.0, MOST_DECADES), .is_log = true},
                   .legend = LEGEND_RIGHT};
    chart.x.is_log = chart.x.doubles = true;
    for (size_t s = EQUAL_RATE_SCHEME; s < SCHEME_COUNT; s++) {
        const Scheme *scheme = &SCHEMES[s];
        const Outcome *outcome = &heat->outcomes[s];
        const bool is_trellis = !isnan(outcome->log2_states);
        Series *trace = chart_add(
            &chart, SERIES_LINE, ink_of(scheme),
            s == EQUAL_RATE_SCHEME ? counted((size_t)layers, "layer").text : scheme->name, 63);
        for (size_t i = 0; i < trace->count; i++) {
            const double length = trace->x[i] = (double)i + 2.0;
            const double filter = outcome->short_length / taps * length;
            const double memory = (double)link->channel->taps->planes * (length - 1.0);
            trace->y[i] =
                is_trellis
                    ? exp2(fmin(trellis_log2_operations(link->channel, memory * scheme->variant,
                                                        scheme->variant),
                                100.0))
                : scheme->rival == &OFDM ? ofdm_operations(link->channel, i + 1)
                : s == EQUAL_RATE_SCHEME ? layer_operations(link, layers, filter, length)
                : scheme->rival != NULL && scheme->rival != &ZERO_FORCING
                    ? outcome->short_operations / taps * length
                    : (double)NAN;
        }
        finish_trace(trace, scheme->marker);
    }
    return chart;
}
