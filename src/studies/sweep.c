/* The command `sweep`, which tabulates and plots the total rate over the values of one or two
 * settings. */
#include "src/report/fields.h"
#include "src/report/plot_options.h"
#include "src/report/report.h"
#include "src/settings/code.h"
#include "src/settings/edit.h"
#include "src/studies/study.h"
#include "src/studies/variation.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TRACES = 8 };

/* A shared object. The points run through the second range fastest. */
typedef struct {
    const Settings *base;
    Range ranges[2];
    size_t dimensions;
    const Settings **settings;
    size_t count;
    Label *side_effects; /* a point: what its values have done to other settings */
} Sweep;

static void finish_sweep(void *object) {
    Sweep *sweep = object;
    shared_release(sweep->base);
    range_free(&sweep->ranges[0]);
    range_free(&sweep->ranges[1]);
    for (size_t i = 0; i < sweep->count; i++)
        shared_release(sweep->settings[i]);
    free(sweep->settings);
    free(sweep->side_effects);
}

static size_t size_of(const Sweep *sweep, size_t dimension) {
    return sweep->ranges[dimension].count > 0 ? sweep->ranges[dimension].count : 1;
}

static const char *value_at(const Sweep *sweep, size_t point, size_t dimension) {
    return sweep->ranges[dimension]
        .values[dimension == 0 ? point / size_of(sweep, 1) : point % size_of(sweep, 1)];
}

static bool read_ranges(const Arguments *arguments, Sweep *sweep, Problem *problem) {
    for (size_t i = 0; i < arguments->option_count; i++) {
        if (!names_match(arguments->options[i].name.text, "over"))
            continue;
        if (sweep->dimensions == 2)
            return reject(problem, "at most two settings can be swept");
        if (!range_parse(arguments->options[i].value, &sweep->ranges[sweep->dimensions++], problem))
            return false;
    }
    if (sweep->dimensions == 0)
        return reject(problem,
                      "name a setting and its values, such as snr=0:5:30 or layers=2,5,10");
    if (sweep->ranges[0].setting == sweep->ranges[1].setting)
        return reject(problem, "%s is given twice", sweep->ranges[0].setting->name);
    return size_of(sweep, 0) * size_of(sweep, 1) <= MAX_SWEEP_POINTS ||
           reject(problem, "%zu points; the limit is %d", size_of(sweep, 0) * size_of(sweep, 1),
                  MAX_SWEEP_POINTS);
}

/* Every point is checked before any is computed. */
static bool make_points(Sweep *sweep, Problem *problem) {
    const size_t count = size_of(sweep, 0) * size_of(sweep, 1);
    sweep->settings = allocate(count, sizeof(const Settings *));
    sweep->side_effects = allocate(count, sizeof(Label));
    for (; sweep->count < count; sweep->count++) {
        Edit edit = edit_begin(sweep->base, FILES_REGULAR, NULL);
        bool good = true;
        for (size_t d = 0; d < sweep->dimensions && good; d++)
            good = edit_set(&edit, sweep->ranges[d].setting, value_at(sweep, sweep->count, d), 0,
                            problem);
        sweep->settings[sweep->count] = good ? edit_finish(&edit, problem) : NULL;
        sweep->side_effects[sweep->count] = edit.side_effects;
        edit_abandon(&edit);
        if (sweep->settings[sweep->count] == NULL)
            return false;
    }
    return true;
}

static const void *prepare(const Arguments *arguments, const Settings *settings, Problem *problem) {
    Sweep *sweep = shared_new(sizeof *sweep, finish_sweep);
    sweep->base = shared_retain(settings);
    if (read_ranges(arguments, sweep, problem) && make_points(sweep, problem))
        return sweep;
    locate(problem, "--over");
    shared_release(sweep);
    return NULL;
}

static bool is_numeric(const Sweep *sweep, size_t dimension) {
    for (size_t i = 0; dimension < sweep->dimensions && i < sweep->count; i++)
        if (!value_is_number(sweep->settings[i], sweep->ranges[dimension].setting))
            return false;
    return dimension < sweep->dimensions;
}

static double number_at(const Sweep *sweep, size_t point, size_t dimension) {
    return strtod(value_label(sweep->settings[point], sweep->ranges[dimension].setting).text, NULL);
}

/* Whether it differs from point to point, or from the base, without being swept. */
static bool is_knocked_on(const Sweep *sweep, const Setting *setting) {
    bool differs = false;
    for (size_t i = 0; i < sweep->count && !differs && setting_affects_results(setting); i++)
        differs = sweep->side_effects[i].text[0] != '\0' && setting->kind != KIND_LIST &&
                  !value_equal(sweep->settings[i], sweep->base, setting);
    return differs && setting != sweep->ranges[0].setting && setting != sweep->ranges[1].setting;
}

static void add_column(Table *table, const Setting *setting) {
    table_add_column(table, setting->name, SHOW_GENERAL);
}

static void tabulate(const Sweep *sweep, const Variation *variation, Study *study, Text *varied) {
    const Setting *others[MAX_SETTINGS];
    size_t other_count = 0;
    for (size_t i = 0; setting_at(i) != NULL; i++)
        if (is_knocked_on(sweep, setting_at(i)))
            others[other_count++] = setting_at(i);

    for (size_t d = 0; d < sweep->dimensions; d++) {
        add_column(&study->table, sweep->ranges[d].setting);
        add_column(&study->brief, sweep->ranges[d].setting);
        text_join(varied, " ", sweep->ranges[d].setting->name);
    }
    for (size_t k = 0; k < other_count; k++) {
        add_column(&study->brief, others[k]);
        text_join(varied, " ", others[k]->name);
    }
    const Totals totals =
        totals_add_columns(&study->table, &study->brief, sweep->settings, sweep->count);
    for (size_t k = 0; k < other_count; k++)
        add_column(&study->table, others[k]);
    double highest_rate = 0.0;
    double scale = 1.0;
    for (size_t i = 0; i < sweep->count; i++)
        highest_rate = fmax(highest_rate, sweep->settings[i]->symbol_rate);
    totals_add_last_columns(&totals, highest_rate > 0.0);
    if (highest_rate > 0.0)
        table_add_column(&study->brief, label("%sbit/s", number_prefix(highest_rate, &scale)).text,
                         3);

    for (size_t i = 0; i < variation->count && variation->points[i].result != NULL; i++) {
        const Result *result = variation->points[i].result;
        for (size_t d = 0; d < sweep->dimensions; d++) {
            const Setting *setting = sweep->ranges[d].setting;
            const Label value = value_label(result->settings, setting);
            const char *text = setting->kind == KIND_LIST ? value_at(sweep, i, d) : value.text;
            table_add_text(&study->table, text);
            table_add_text(&study->brief, setting->flags & SETTING_PHYSICAL
                                              ? value_shown(result->settings, setting).text
                                              : text);
        }
        for (size_t k = 0; k < other_count; k++)
            table_add_text(&study->brief, value_label(result->settings, others[k]).text);
        totals_add_cells(&totals, result);
        for (size_t k = 0; k < other_count; k++)
            table_add_text(&study->table, value_label(result->settings, others[k]).text);
        if (highest_rate > 0.0)
            table_add_number(&study->brief,
                             result_per_second(result, coded_delivered(result)) / scale);
        totals_add_cells(&totals, result);
        study_add_result(study, result);
    }
}

/* For values that are words. They label the ticks, if they are few and short. */
static Axis axis_of_words(const Sweep *sweep, size_t along) {
    const Range *range = &sweep->ranges[along];
    Axis axis = axis_of_items(1.0, (double)range->count, range->setting->name);
    for (size_t i = 0; i < range->count; i++) {
        if (i == MAX_NAMED_ITEMS || strlen(range->values[i]) >= TICK_LABEL_SIZE)
            return axis_of_items(1.0, (double)range->count,
                                 label("%s, in the order given", range->setting->name).text);
        memcpy(axis.items[i], range->values[i], strlen(range->values[i]) + 1);
    }
    return axis;
}

/* Whether most of the values would crowd into the left quarter of a linear axis. */
static bool grows_by_factors(const double *x, size_t count, double low, double high) {
    size_t crowded = 0;
    for (size_t i = 0; i < count; i++)
        crowded += x[i] < low + (high - low) / 4.0;
    return low > 0.0 && high >= 8.0 * low && 2 * crowded > count;
}

/* Where each value of the dimension stands along the x axis, and the axis itself. */
static Axis make_axis(const Sweep *sweep, size_t along, double *x) {
    const size_t count = size_of(sweep, along);
    const Setting *setting = sweep->ranges[along].setting;
    const bool numeric = is_numeric(sweep, along);
    double low = (double)INFINITY;
    double high = -(double)INFINITY;
    for (size_t i = 0; i < count; i++) {
        x[i] = numeric ? number_at(sweep, along == 0 ? i * size_of(sweep, 1) : i, along)
                       : (double)i + 1.0;
        low = fmin(low, x[i]);
        high = fmax(high, x[i]);
    }
    if (!numeric)
        return axis_of_words(sweep, along);
    double scale = 1.0;
    const char *prefix = setting->flags & SETTING_PHYSICAL ? number_prefix(high, &scale) : "";
    for (size_t i = 0; i < count; i++)
        x[i] /= scale;
    const char *name = setting == setting_named("snr") ? "SNR" : setting->name;
    Axis axis = axis_between(low / scale, high / scale,
                             setting->kind == KIND_REAL && setting->unit != NULL
                                 ? label("%s (%s%s)", name, prefix, setting->unit).text
                                 : name);
    axis.is_log = setting->kind == KIND_COUNT && grows_by_factors(x, count, low, high);
    axis.is_base_two = axis.is_log && high < 100.0 * low;
    if (setting->kind == KIND_COUNT && !axis.is_log && high - low < 12.0)
        axis = axis_of_items(low, high, setting->name);
    return axis;
}

/* One trace's results in the order of its values; null where there is none yet. */
typedef struct {
    const Result **results;
    const double *x;
    size_t count;
    size_t number;
    Label name; /* empty for the only one */
    bool is_over_words;
} Trace;

static void add_rates(Chart *chart, const Trace *trace, const Settings *base) {
    const bool is_alone = trace->name.text[0] == '\0';
    const Ink ink = ink_of_trace(trace->number);
    Series *capacity = chart_add(chart, SERIES_DOTTED, INK_PLAIN,
                                 trace->number == 0 ? "capacity" : "", trace->count);
    const bool has_bars = is_alone && trace->is_over_words;
    Series *exact = chart_add(chart, has_bars ? SERIES_BARS : SERIES_LINE, ink,
                              is_alone && base->fading == FADING_OFF ? "exact" : "", trace->count);
    Series *marks =
        chart_add(chart, SERIES_POINTS, ink,
                  is_alone && base->symbols > 0 ? "simulated" : trace->name.text, trace->count);
    Series *delivered =
        chart_add(chart, SERIES_POINTS, is_alone ? INK_3 : ink,
                  trace->number == 0 && base->code != CODE_IDEAL ? "delivered" : "", trace->count);
    marks->marker = marker_of_trace(trace->number);
    delivered->marker = 'D';
    series_set_alias(capacity, "capacity");
    series_set_alias(delivered, "delivered");
    for (size_t i = 0; i < trace->count && trace->results[i] != NULL; i++) {
        const Result *result = trace->results[i];
        series_put(capacity, i, trace->x[i], capacity_gap_of_limit(result->link->limit));
        series_put(exact, i, trace->x[i], capacity_gap_of(result, result_expected(result)));
        series_put(marks, i, trace->x[i],
                   result->symbols_planned > 0 ? capacity_gap_simulated(result)
                                               : capacity_gap_of(result, result->exact));
        series_put(delivered, i, trace->x[i],
                   capacity_gap_of(result, coded_total(result).throughput));
    }
    series_sort(capacity);
    series_sort(exact);
    /* Curves that would leave the lower half of the plot empty get an axis that starts higher. */
    const Axis needed = chart_fit(chart);
    const double margin = 0.1 * fmax(needed.high - needed.low, 0.1 * needed.high);
    chart->y = needed.low > needed.high / 2.0
                   ? axis_between(needed.low - margin, needed.high + margin, "")
                   : axis_between(0.0, round_ceiling(chart_peak(chart)), "");
}

static void add_errors(Chart *chart, const Trace *trace) {
    double *fer = allocate(2 * trace->count, sizeof *fer);
    double *ber = fer + trace->count;
    for (size_t i = 0; i < trace->count; i++) {
        fer[i] = trace->results[i] != NULL ? coded_total(trace->results[i]).fer : (double)NAN;
        ber[i] = trace->results[i] != NULL ? coded_total(trace->results[i]).ber : (double)NAN;
    }
    chart_add_error_rates(chart, trace->name.text, trace->number, trace->count, trace->x, fer, ber);
    free(fer);
}

/* The same with Eb/N0 for the SNR. The two differ by an amount that depends on the trace's rate. */
static void add_errors_against_ebn0(Chart *chart, const Trace *trace) {
    double *ebn0_db = allocate(trace->count, sizeof *ebn0_db);
    const double offset_db =
        trace->results[0] != NULL ? coded_ebn0_db(trace->results[0]) - trace->x[0] : (double)NAN;
    double low = chart->series_count > 0 ? chart->x.low : (double)NAN;
    double high = chart->series_count > 0 ? chart->x.high : (double)NAN;
    for (size_t i = 0; i < trace->count; i++) {
        ebn0_db[i] = trace->results[i] != NULL ? coded_ebn0_db(trace->results[i]) : (double)NAN;
        const double expected = trace->results[i] != NULL ? ebn0_db[i] : trace->x[i] + offset_db;
        low = fmin(low, expected);
        high = fmax(high, expected);
    }
    Trace shifted = *trace;
    shifted.x = ebn0_db;
    add_errors(chart, &shifted);
    chart->x = axis_between(isnan(low) ? 0.0 : low, high, "Eb/N0 (dB)");
    free(ebn0_db);
}

static void plot(const Sweep *sweep, const Variation *variation, Study *study) {
    Chart *chart = &study->chart;
    const size_t along =
        is_numeric(sweep, 1) && (!is_numeric(sweep, 0) || size_of(sweep, 1) > size_of(sweep, 0));
    const size_t count = size_of(sweep, along);
    const size_t traces = size_of(sweep, !along);
    const bool is_over_snr = sweep->ranges[along].setting == setting_named("snr");
    const bool is_waterfall = is_over_snr && code_rate_is_fixed(sweep->settings[0]);
    double *x = allocate(count, sizeof *x);
    Trace trace = {.results = allocate(count, sizeof(const Result *)),
                   .x = x,
                   .count = count,
                   .is_over_words = !is_numeric(sweep, along)};
    *chart = (Chart){.title = label("%s%s", is_waterfall ? "Error rates" : "Total rate (bit/use)",
                                    traces > MOST_TRACES ? ", first 8 traces" : ""),
                     .x = make_axis(sweep, along, x),
                     .focus = sweep->base->snr_db,
                     .has_focus = is_over_snr,
                     .legend = is_waterfall  ? LEGEND_LOW_LEFT
                               : is_over_snr ? LEGEND_LEFT
                                             : LEGEND_LOW_RIGHT};
    study->against_ebn0 = (Chart){.title = chart->title, .legend = chart->legend};
    for (; trace.number < traces && trace.number < MOST_TRACES; trace.number++) {
        const size_t first = along == 0 ? trace.number : trace.number * count;
        for (size_t i = 0; i < count; i++)
            trace.results[i] = variation->points[first + i * (along == 0 ? traces : 1)].result;
        if (traces > 1)
            trace.name =
                label("%s %s", sweep->ranges[!along].setting->name, value_at(sweep, first, !along));
        if (is_waterfall) {
            add_errors(chart, &trace);
            add_errors_against_ebn0(&study->against_ebn0, &trace);
        } else {
            add_rates(chart, &trace, sweep->base);
        }
    }
    free(trace.results);
    free(x);
}

static void write_json(const Study *study, Json *json) {
    json_open(json, NULL, '[', JSON_LINES);
    for (size_t i = 0; i < study->result_count; i++)
        report_write_json(study->results[i], json);
    json_close(json, ']');
}

static const void *describe(const Variation *variation) {
    const Sweep *sweep = variation->context;
    const char *second = sweep->dimensions > 1 ? sweep->ranges[1].setting->name : "";
    Study *study = study_new(sweep->base);
    study->progress = variation->progress;
    study->title =
        label("Sweep over %s%s%s", sweep->ranges[0].setting->name, *second ? " and " : "", second);
    study->write_json = write_json;
    study->prefers_table = !is_numeric(sweep, 0) && !is_numeric(sweep, 1);
    Text varied = {0};
    tabulate(sweep, variation, study, &varied);
    plot(sweep, variation, study);
    text_printf(&study->conclusion, "The other settings: %s.",
                report_summary(sweep->base, text_string(&varied)).text);
    study->preamble = study->conclusion.length;
    text_free(&varied);
    for (size_t i = 0; i < study->result_count; i++) {
        if (study->remarks.length < sizeof(Label))
            study_remark(study, sweep->side_effects[i].text);
        if (study->remarks.length < sizeof(Label) / 2 &&
            strcmp(sweep->settings[i]->taps_warning.text, sweep->base->taps_warning.text) != 0)
            study_remark(study, sweep->settings[i]->taps_warning.text);
        study_remark(study, report_above_capacity(study->results[i]).text);
        study_remark(study, report_unmeasured(study->results[i]).text);
        study_remark_on_noise(study, study->results[i]);
    }
    return study;
}

static Status run(Job *job, const void *input) {
    const Sweep *sweep = input;
    Variation variation = {
        .job = job, .context = sweep, .snapshot = describe, .shows_partial_results = true};
    for (size_t i = 0; i < sweep->count; i++)
        variation_add(&variation, shared_retain(sweep->settings[i]), true);
    return variation_finish(&variation, variation_run(&variation));
}

static void complete(const Session *session, Completion *completion) {
    (void)session;
    for (size_t i = 0; setting_at(i) != NULL; i++)
        if (setting_at(i)->kind != KIND_TEXT && !(setting_at(i)->flags & SETTING_LOCAL))
            completion_offer(completion, label("%s=", setting_at(i)->name).text);
}

const Command SWEEP_STUDY = {.name = "sweep",
                             .usage = "--over KEY=VALUES",
                             .help = "plot against a setting, as in snr=0:5:30",
                             .topic = TOPIC_ASK,
                             .options = "over",
                             .complete = complete,
                             .prepare = prepare,
                             .job = run};
