/* The command `figure`, which recomputes one of the paper's five plots. */
#include "models/dsp/units.h"
#include "models/rates/allocation.h"
#include "models/rates/analysis.h"
#include "src/report/report.h"
#include "src/settings/edit.h"
#include "src/studies/study.h"
#include "src/studies/variation.h"
#include "src/util/memory.h"

#include <math.h>

enum { CURVES = 4, LOWEST_SNR_DB = -5, SNR_POINTS = 36, SIMULATION_STRIDE = 5 };
enum { LOWEST_SINR_DB = -30, SINR_POINTS = 41, BRIEF_STRIDE = 5 };

static const int INR_DB[CURVES] = {-10, 0, 10, 20};

typedef struct {
    const char *name;
    const char *taps;       /* null for the default, which is h2 */
    const char *allocation; /* null for the figure of Theorem 1, which has no layers */
    int layers[CURVES];
} Figure;

static const char NAMES[] = "convergence equal-power-h1 equal-power-h2 equal-rate-h1 equal-rate-h2";

static const Figure FIGURES[] = {{"convergence", NULL, NULL, {0}},
                                 {"equal-power-h1", "1 1", "equal-power", {10, 20, 50, 100}},
                                 {"equal-power-h2", NULL, "equal-power", {10, 20, 50, 100}},
                                 {"equal-rate-h1", "1 1", "equal-rate", {2, 5, 10, 20}},
                                 {"equal-rate-h2", NULL, "equal-rate", {2, 5, 10, 20}}};

/* The paper fixes the link. How it is computed is still the user's to choose. */
static const Settings *settings_for(const Figure *figure, const Settings *current) {
    static const char *const KEPT[] = {"filter-length", "symbols", "seed"};
    const Settings *fresh = settings_reset(current);
    Edit edit = edit_begin(fresh, FILES_NONE, NULL);
    Problem unused;
    for (size_t i = 0; i < COUNT_OF(KEPT); i++)
        edit_set(&edit, setting_named(KEPT[i]), value_label(current, setting_named(KEPT[i])).text,
                 0, &unused);
    edit_set(&edit, setting_named("allocation"), figure->allocation, 0, &unused);
    if (figure->taps != NULL)
        edit_set(&edit, setting_named("taps"), figure->taps, 0, &unused);
    const Settings *settings = edit_finish(&edit, &unused);
    shared_release(fresh);
    return settings;
}

static const void *prepare(const Arguments *arguments, const Settings *settings, Problem *problem) {
    const char *name = arguments->operand_count > 1 ? arguments->operands[1] : "";
    for (size_t i = 0; i < COUNT_OF(FIGURES); i++) {
        if (!names_match(name, FIGURES[i].name))
            continue;
        const Settings *used = FIGURES[i].allocation == NULL ? shared_retain(settings)
                                                             : settings_for(&FIGURES[i], settings);
        StudyInput *input = study_input_new(used);
        input->choice = i;
        input->value = settings->snr_db;
        shared_release(used);
        return input;
    }
    reject_unknown(problem, "figure", name, NAMES, NULL);
    return NULL;
}

static void tabulate_rates(const Variation *variation, Study *study) {
    table_add_fields(&study->table, "layers snr_db capacity exact simulated ci95", SHOW_GENERAL);
    for (size_t i = 0; i < variation->count && variation->points[i].result != NULL; i++) {
        const Fields fields = result_fields(variation->points[i].result);
        table_fill(&study->table, &fields);
    }
    table_add_column(&study->brief, "snr_db", 0);
    table_add_column(&study->brief, "capacity", 3);
    for (size_t curve = 0; curve < CURVES; curve++)
        table_add_column(
            &study->brief,
            label("M=%zu", (size_t)variation->points[curve * SNR_POINTS].settings->layers).text, 3);
    for (size_t i = 0; i < SNR_POINTS; i += SIMULATION_STRIDE) {
        table_add_number(&study->brief, LOWEST_SNR_DB + (double)i);
        table_add_number(&study->brief, study->chart.series[0].y[i]);
        for (size_t curve = 0; curve < CURVES; curve++)
            table_add_number(&study->brief, study->chart.series[1 + curve].y[i]);
    }
}

static const void *describe_rates(const Variation *variation) {
    const StudyInput *input = variation->context;
    const Figure *figure = &FIGURES[input->choice];
    const bool has_points = input->settings->symbols > 0;
    Study *study = study_new(input->settings);
    study->progress = variation->progress;
    study->title = label("Achievable rate with %s layers on %s", figure->allocation,
                         figure->taps != NULL ? "h1" : "h2");
    Chart *chart = &study->chart;
    *chart = (Chart){.title = label("Total rate (bit/use)"),
                     .focus = input->value,
                     .has_focus = true,
                     .y = axis_between(0.0, 4.5, ""),
                     .x = axis_between(LOWEST_SNR_DB, LOWEST_SNR_DB + SNR_POINTS - 1, "SNR (dB)")};
    Series *capacity = chart_add(chart, SERIES_DOTTED, INK_PLAIN, "capacity", SNR_POINTS);
    for (size_t series = 0; series < 2 * CURVES; series++) {
        const size_t curve = series % CURVES;
        const bool is_line = series < CURVES;
        const bool is_marked = is_line != has_points;
        Series *trace =
            chart_add(chart, is_line ? SERIES_LINE : SERIES_POINTS, ink_of_trace(curve),
                      is_marked ? label("%d layers", figure->layers[curve]).text : "", SNR_POINTS);
        series_set_alias(trace,
                         is_line ? label("%d layers", figure->layers[curve]).text : "simulated");
        trace->marker = (char)(is_marked ? marker_of_trace(curve) : '\0');
        for (size_t i = 0;
             i < SNR_POINTS && variation->points[curve * SNR_POINTS + i].result != NULL; i++) {
            const Result *result = variation->points[curve * SNR_POINTS + i].result;
            series_put(capacity, i, result->settings->snr_db,
                       capacity_gap_of_limit(result->link->limit));
            series_put(trace, i, result->settings->snr_db,
                       is_line ? capacity_gap_of(result, result->exact)
                               : capacity_gap_simulated(result));
        }
    }
    tabulate_rates(variation, study);
    text_printf(&study->conclusion, "The lines are exact%s. Settings: %s.",
                has_points ? ", and the marks simulated" : "",
                report_summary(input->settings, "snr layers allocation").text);
    return study;
}

static Status run_rates(Job *job, const StudyInput *input) {
    Variation variation = {
        .job = job, .context = input, .snapshot = describe_rates, .shows_partial_results = true};
    for (size_t i = 0; i < CURVES * SNR_POINTS; i++) {
        Settings *settings =
            settings_at_snr(input->settings, LOWEST_SNR_DB + (double)(i % SNR_POINTS));
        settings->layers = (uint64_t)FIGURES[input->choice].layers[i / SNR_POINTS];
        variation_add(&variation, settings, i % SNR_POINTS % SIMULATION_STRIDE == 0);
    }
    return variation_finish(&variation, variation_run(&variation));
}

/* The ratios that have been computed so far. */
typedef struct {
    const Settings *settings;
    double ratios[CURVES * SINR_POINTS];
    size_t known;
} Convergence;

static const void *describe_convergence(const Variation *variation) {
    const Convergence *convergence = variation->context;
    const Settings *settings = convergence->settings;
    Study *study = study_new(settings);
    study->title = label("Theorem 1: LMMSE loses nothing as the SINR falls");
    study->progress = variation->progress;
    study->chart =
        (Chart){.title = label("Share of the rate that the LMMSE filter keeps"),
                .legend = LEGEND_LOW_LEFT,
                .x = axis_between(LOWEST_SINR_DB, LOWEST_SINR_DB + SINR_POINTS - 1, "SINR (dB)")};
    table_add_columns(&study->table, "inr_db sinr_db", 0);
    table_add_column(&study->table, "ratio", 6);
    table_add_column(&study->brief, "sinr_db", 0);
    double lowest = 0.9;
    for (size_t curve = 0; curve < CURVES; curve++) {
        Series *series = chart_add(&study->chart, SERIES_LINE, ink_of_trace(curve),
                                   label("INR %d dB", INR_DB[curve]).text, SINR_POINTS);
        series->marker = marker_of_trace(curve);
        table_add_column(&study->brief, label("inr=%d", INR_DB[curve]).text, 4);
        for (size_t i = 0; i < SINR_POINTS && curve * SINR_POINTS + i < convergence->known; i++) {
            series->x[i] = LOWEST_SINR_DB + (double)i;
            series->y[i] = convergence->ratios[curve * SINR_POINTS + i];
            lowest = fmin(lowest, series->y[i]);
            table_add_numbers(&study->table, (double[]){INR_DB[curve], series->x[i], series->y[i]},
                              3);
        }
    }
    for (size_t i = 0; i < SINR_POINTS; i += BRIEF_STRIDE) {
        table_add_number(&study->brief, LOWEST_SINR_DB + (double)i);
        for (size_t curve = 0; curve < CURVES; curve++)
            table_add_number(&study->brief, study->chart.series[curve].y[i]);
    }
    study->chart.y = axis_between(floor(10.0 * lowest) / 10.0, 1.0, "");
    text_printf(&study->conclusion,
                "The input is Gaussian, and INR is the interference to noise ratio. Settings: %s.",
                report_summary(settings, "snr layers allocation symbols seed").text);
    return study;
}

/* The variation's one point is a link of which only the taps and the filter matter. */
static Status run_convergence(Job *job, const Settings *settings) {
    Convergence convergence = {.settings = settings};
    Variation variation = {.job = job, .context = &convergence, .snapshot = describe_convergence};
    Settings *one_layer = settings_at_snr(settings, 0.0);
    one_layer->layers = 1;
    one_layer->allocation = ALLOCATION_EQUAL_POWER;
    one_layer->code = CODE_IDEAL;
    const Point *point = variation_add(&variation, one_layer, false);
    Spectrum *spectrum = NULL;
    Status status = variation_analyse(&variation);
    if (status == STATUS_OK)
        status = spectrum_create(point->result->link->channel->taps, &spectrum);
    while (convergence.known < COUNT_OF(convergence.ratios) && status == STATUS_OK) {
        const size_t i = convergence.known;
        const int inr_db = INR_DB[i / SINR_POINTS];
        variation.progress = label("computing %zu %%", 100 * i / COUNT_OF(convergence.ratios));
        variation_publish_if_due(&variation);
        status = stop_requested(job_stop_flag(job))
                     ? STATUS_CANCELLED
                     : convergence_ratio(&point->result->link->spec, spectrum,
                                         from_db(LOWEST_SINR_DB + (double)(i % SINR_POINTS)),
                                         from_db(inr_db), &convergence.ratios[convergence.known++]);
    }
    spectrum_destroy(spectrum);
    return variation_finish(&variation, status);
}

static Status run(Job *job, const void *context) {
    const StudyInput *input = context;
    return FIGURES[input->choice].allocation == NULL ? run_convergence(job, input->settings)
                                                     : run_rates(job, input);
}

const Command FIGURE_STUDY = {.name = "figure",
                              .usage = "NAME",
                              .help = "recompute one of the paper's plots",
                              .topic = TOPIC_ASK,
                              .options = "",
                              .operands = 1,
                              .choices = NAMES,
                              .prepare = prepare,
                              .job = run};
