#include "src/studies/schemes.h"

#include "models/dsp/units.h"
#include "src/util/number.h"

#include <math.h>

/* A scheme is near the best if its rate falls short by no more than this. */
static const double NEAR_PERCENT = 5.0;

/* The top of the plot of costs lies between these. A trellis soon passes either. */
static const double LOWEST_TOP_COST = 1e6;
static const double HIGHEST_TOP_COST = 1e8;

/* A trellis is charged for one pass, so that is the rate that it is credited with. */
static Estimate costed_rate(const Outcome *outcome) {
    return isnan(outcome->one_pass.rate) ? outcome->rate : outcome->one_pass;
}

/* With real codes a scheme is credited with what it delivers, and charged for its decoder too. */
static double plotted_rate(const SnrPoint *point, const Outcome *outcome) {
    return point->is_coded ? outcome->throughput : costed_rate(outcome).rate;
}

static double plotted_cost(const SnrPoint *point, const Outcome *outcome) {
    return outcome->short_operations + (point->is_coded ? outcome->decoder_operations : 0.0);
}

/* What a scheme carries or delivers, and how far its 95 % interval reaches down and up. */
typedef struct {
    double rate, below, above;
} Score;

static Score score_of(const SnrPoint *point, const Outcome *outcome) {
    if (!point->is_coded)
        return (Score){outcome->rate.rate, fmax(outcome->rate.ci95, 0.0),
                       fmax(outcome->rate.ci95, 0.0)};
    if (!(outcome->fer < 1.0))
        return (Score){outcome->throughput, 0.0, 0.0};
    const Interval fer = wilson_interval(outcome->fer, (double)point->settings->frames);
    const double sent = outcome->throughput / (1.0 - outcome->fer);
    return (Score){outcome->throughput, sent * (fer.high - outcome->fer),
                   sent * (outcome->fer - fer.low)};
}

/* The best scheme, and with it those that the simulation cannot tell from it. Returns how many. */
static size_t name_leaders(const Comparison *comparison, size_t best, Label *names) {
    const ComparisonRow *row = comparison->rows;
    const Score top = score_of(&row->point, &row->outcomes[best]);
    const char *others[MOST_SCHEMES];
    size_t count = 0;
    for (size_t i = 0; i < comparison->scheme_count; i++) {
        const Score score = score_of(&row->point, &row->outcomes[i]);
        if (i != best && top.rate - score.rate <= hypot(top.below, score.above))
            others[count++] = comparison->schemes[i]->name;
    }
    const char *first = comparison->schemes[best]->name;
    *names = count == 0   ? label("%s", first)
             : count == 1 ? label("%s and %s", first, others[0])
             : count == 2 ? label("%s, %s and %s", first, others[0], others[1])
                          : label("%s and %zu others", first, count);
    return count + 1;
}

Label comparison_headline(const Comparison *comparison, bool *is_tie) {
    *is_tie = false;
    const SnrPoint *point = &comparison->rows->point;
    const Outcome *outcomes = comparison->rows->outcomes;
    size_t best = 0;
    double most = -1.0;
    for (size_t i = 0; i < comparison->scheme_count; i++) {
        const double rate = score_of(point, &outcomes[i]).rate;
        if (rate > most) {
            most = rate;
            best = i;
        }
    }
    const bool is_done = outcomes[comparison->scheme_count - 1].is_done;
    if (most <= 0.0)
        return label("%s", is_done ? "No scheme delivers anything at this SNR." : "");
    size_t cheapest = best;
    for (size_t i = 0; i < comparison->scheme_count; i++)
        if (plotted_rate(point, &outcomes[i]) >= most * (1.0 - NEAR_PERCENT / 100.0) &&
            plotted_cost(point, &outcomes[i]) < plotted_cost(point, &outcomes[cheapest]))
            cheapest = i;
    Label leaders;
    *is_tie = name_leaders(comparison, best, &leaders) > 1;
    return label("%s%s %s, %s bit; %s within %g %% of it.", is_done ? "" : "So far ", leaders.text,
                 *is_tie           ? "tie for most"
                 : point->is_coded ? "delivers most"
                                   : "carries most",
                 number_fixed(most, number_rate_decimals(point->limit)).text,
                 cheapest == best && !*is_tie
                     ? "nothing cheaper is"
                     : label("%s is cheapest", comparison->schemes[cheapest]->name).text,
                 NEAR_PERCENT);
}

static Axis decades(double low, double high, const char *name) {
    Axis axis =
        axis_between(pow(10.0, floor(log10(low))), pow(10.0, ceil(log10(high) + 1e-9)), name);
    axis.is_log = true;
    return axis;
}

/* With room for names at both ends, and at least two powers of ten to read the scale from. */
static Axis cost_axis(double lowest, double highest) {
    Axis axis = decades(lowest, highest, "operations per symbol");
    const double low = fmax(lowest / 2.0, 1.0);
    const double high = 2.0 * highest;
    if (floor(log10(high)) > ceil(log10(low))) {
        axis.low = low;
        axis.high = high;
    }
    return axis;
}

/* A scheme that is far behind would squeeze all the others into the top rows, so it is left below
 * the axis, where its name gives its rate. */
static Axis rate_axis(const Chart *chart) {
    static const double FAR_BEHIND = 0.4; /* of the best */
    const double top = chart_peak(chart);
    double best = 0.0;
    for (size_t i = 0; i < chart->series_count; i++)
        best = chart->series[i].is_named_in_place ? fmax(best, chart->series[i].y[0]) : best;
    double lowest = best;
    for (size_t i = 0; i < chart->series_count; i++)
        if (chart->series[i].is_named_in_place && chart->series[i].y[0] >= FAR_BEHIND * best)
            lowest = fmin(lowest, chart->series[i].y[0]);
    const double span = fmax(top - lowest, 0.1 * top);
    return axis_between(fmax(lowest - 0.15 * span, 0.0), top + 0.02 * span, "");
}

Chart plot_rate_against_cost(const Comparison *comparison) {
    const ComparisonRow *row = comparison->rows;
    const bool is_coded = row->point.is_coded;
    Chart chart = {.title = label("%s against cost (bit/use)", is_coded ? "Throughput" : "Rate"),
                   .legend = LEGEND_LOW_RIGHT};
    Series *capacity = chart_add(&chart, SERIES_DOTTED, INK_PLAIN, "capacity", 2);
    double lowest_cost = 100.0;
    double highest_cost = 10.0;
    Series *curve =
        is_coded ? NULL : chart_add(&chart, SERIES_LINE, INK_1, "1 to 32 layers", CURVE_LAYERS);
    for (size_t i = 0; curve != NULL && i < CURVE_LAYERS; i++) {
        series_put(curve, i, comparison->curve[i].short_operations,
                   snr_point_gap(&row->point, comparison->curve[i].exact));
        lowest_cost = fmin(lowest_cost, curve->x[i]);
        highest_cost = fmax(highest_cost, curve->x[i]);
    }
    for (size_t i = 0; i < comparison->scheme_count; i++) {
        const Outcome *outcome = &row->outcomes[i];
        const double rate = plotted_rate(&row->point, outcome);
        const double cost = plotted_cost(&row->point, outcome);
        if (isnan(rate + cost))
            continue;
        Series *mark = chart_add(&chart, SERIES_POINTS, comparison->schemes[i]->ink,
                                 comparison->schemes[i]->name, 1);
        mark->marker = comparison->schemes[i]->marker;
        mark->is_isolated = mark->is_named_in_place = true;
        series_put(mark, 0, cost, snr_point_gap(&row->point, rate));
        lowest_cost = fmin(lowest_cost, cost);
        highest_cost = fmax(highest_cost, cost);
    }
    chart.x = cost_axis(lowest_cost, highest_cost);
    series_put(capacity, 0, chart.x.low, capacity_gap_of_limit(row->point.limit));
    series_put(capacity, 1, chart.x.high, capacity_gap_of_limit(row->point.limit));
    chart.y = rate_axis(&chart);
    return chart;
}

static Chart over_snr(const Comparison *comparison, Label title, LegendPlace legend) {
    double low = (double)INFINITY;
    double high = -(double)INFINITY;
    for (size_t i = 0; i < comparison->count; i++) {
        low = fmin(low, comparison->rows[i].point.settings->snr_db);
        high = fmax(high, comparison->rows[i].point.settings->snr_db);
    }
    return (Chart){.title = title,
                   .x = axis_between(low, high, "SNR (dB)"),
                   .legend = legend,
                   .focus = comparison->settings->snr_db,
                   .has_focus = true};
}

/* One that has nothing to show is dropped. */
static void finish_trace(Series *trace) {
    bool is_empty = true;
    for (size_t i = 0; i < trace->count; i++)
        is_empty &= isnan(trace->y[i]);
    trace->role = is_empty ? ROLE_DATA : ROLE_BOTH;
    series_sort(trace);
}

/* Trace 0 is the bound of this name, and the schemes follow it. */
static Series *add_snr_trace(Chart *chart, const Comparison *comparison, size_t number,
                             const char *bound) {
    const Scheme *scheme = number > 0 ? comparison->schemes[number - 1] : NULL;
    Series *trace =
        scheme != NULL ? chart_add(chart, SERIES_LINE, scheme->ink, scheme->name, comparison->count)
                       : chart_add(chart, SERIES_DOTTED, INK_PLAIN, bound, comparison->count);
    trace->marker = (char)(scheme != NULL ? scheme->marker : '\0');
    return trace;
}

Chart plot_rates_against_snr(const Comparison *comparison) {
    Chart chart = over_snr(comparison, label("Rate (bit/use)"), LEGEND_LEFT);
    chart.names_lines_at_ends = true;
    for (size_t s = 0; s <= comparison->scheme_count; s++) {
        Series *trace = add_snr_trace(&chart, comparison, s, "capacity");
        for (size_t i = 0; i < comparison->count && comparison->rows[i].point.plain != NULL; i++) {
            const ComparisonRow *row = &comparison->rows[i];
            series_put(trace, i, row->point.settings->snr_db,
                       s > 0 ? snr_point_gap(&row->point, row->outcomes[s - 1].rate.rate)
                             : capacity_gap_of_limit(row->point.limit));
        }
        finish_trace(trace);
    }
    chart.y = axis_between(0.0, round_ceiling(chart_peak(&chart)), "");
    return chart;
}

double matched_filter_bound(const ComparisonRow *row) {
    const Channel *channel = row->point.channel;
    if (channel == NULL)
        return (double)NAN;
    double bound = ask_error_rate(row->point.common_bits, 1.0 / channel->noise_variance);
    for (size_t i = 0; i < MOST_SCHEMES && row->outcomes[i].is_done; i++)
        bound = fmin(bound, row->outcomes[i].ser_bound);
    return bound;
}

Chart plot_errors_against_snr(const Comparison *comparison) {
    Chart chart = over_snr(
        comparison,
        label("Symbol error rate (%u levels, no code)", 1U << comparison->rows->point.common_bits),
        LEGEND_LOW_LEFT);
    double lowest = 0.05;
    for (size_t s = 0; s <= comparison->scheme_count; s++) {
        Series *trace = add_snr_trace(&chart, comparison, s, "matched filter");
        for (size_t i = 0; i < comparison->count; i++) {
            const ComparisonRow *row = &comparison->rows[i];
            const double ser = s > 0 ? row->outcomes[s - 1].common_ser : matched_filter_bound(row);
            trace->x[i] = row->point.settings->snr_db;
            trace->y[i] = ser > 0.0 ? ser : (double)NAN;
            lowest = s > 0 ? fmin(lowest, trace->y[i]) : lowest;
        }
        finish_trace(trace);
    }
    chart.y = decades(lowest, 0.5, "");
    return chart;
}

/* Counted, not measured. Each filter keeps the taps for a channel tap that it needs here. */
Chart plot_cost_against_length(const Comparison *comparison) {
    const ComparisonRow *row = comparison->rows;
    Chart chart = {.title = label("Operations per symbol"),
                   .x = axis_between(2.0, 64.0, "channel taps"),
                   .names_lines_at_ends = true,
                   .legend = LEGEND_RIGHT};
    chart.x.is_log = chart.x.is_base_two = true;
    double lowest = 100.0;
    double highest = LOWEST_TOP_COST;
    for (size_t s = 0; s < comparison->scheme_count; s++) {
        const Scheme *scheme = comparison->schemes[s];
        if (!(scheme->flags & SCHEME_COST_TRACE) || !row->outcomes[s].is_done)
            continue;
        const bool is_layered = scheme->baseline == NULL && scheme->bits == 0;
        Series *trace = chart_add(
            &chart, SERIES_LINE, scheme->ink,
            is_layered ? counted(comparison->settings->layers, "layer").text : scheme->name, 63);
        for (size_t i = 0; i < trace->count; i++) {
            trace->x[i] = (double)i + 2.0;
            trace->y[i] =
                scheme->kind->operations(scheme, &row->point, &row->outcomes[s], trace->x[i]) +
                scheme_whitening_operations(scheme, &row->point);
            lowest = fmin(lowest, trace->y[i]);
            highest = is_layered ? fmax(highest, 2.0 * trace->y[i]) : highest;
        }
        trace->marker = scheme->marker;
        finish_trace(trace);
    }
    chart.y = decades(fmax(lowest, 1.0), fmin(highest, HIGHEST_TOP_COST) / 2.0, "");
    return chart;
}
