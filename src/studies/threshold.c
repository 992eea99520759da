/* The command `threshold`, which finds the decoding threshold of an ensemble of codes by density
 * evolution. */
#include "models/dsp/units.h"
#include "models/rates/layer_rate.h"
#include "src/simulation/simulate.h"
#include "src/studies/study.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { GRID_POINTS = 64, MOST_ITERATIONS = 2000, HIGHEST_DEGREE = 1000 };

static const double TRACE_OFFSET_DB = 0.05;

/* A shared object. */
typedef struct {
    const Settings *settings;
    Label name;
    bool is_own;
    Ensemble ensemble; /* without classes for the lab's own code, whose rate is not known yet */
} Request;

static bool parse_degree(const char *text, uint64_t *degree) {
    return number_parse_count(text, NULL, degree) && *degree >= 2 && *degree <= HIGHEST_DEGREE;
}

static bool parse_regular(const char *text, Ensemble *ensemble, Problem *problem) {
    Label copy = label("%s", text);
    char *rest = copy.text;
    uint64_t bit = 0;
    uint64_t check = 0;
    if (!parse_degree(strsep(&rest, ", "), &bit) || rest == NULL || !parse_degree(rest, &check))
        return reject(problem, "--regular: %s is not two degrees from 2 to %d, such as 3,6",
                      quoted(text).text, HIGHEST_DEGREE);
    ensemble->variables[ensemble->variable_classes++] =
        (NodeClass){1.0 / (double)bit, {(double)bit}, 0.0};
    ensemble->checks[ensemble->check_classes++] =
        (NodeClass){1.0 / (double)check, {(double)check}, 0.0};
    return true;
}

/* DEGREE:SHARE pairs, where a share is of the edges. */
static bool parse_distribution(const char *option, const char *text, NodeClass *classes,
                               size_t *count, Problem *problem) {
    char *copy = copy_string(text != NULL ? text : "");
    double total = 0.0;
    bool good = true;
    for (char *rest = copy; rest != NULL && good;) {
        char *pair = strsep(&rest, ",");
        const Label shown = quoted(pair);
        uint64_t degree = 0;
        double share = 1.0;
        good = (*count < MAX_NODE_CLASSES && parse_degree(strsep(&pair, ":"), &degree) &&
                (pair == NULL || number_parse(pair, NULL, &share)) && share > 0.0) ||
               reject(problem,
                      "--%s: %s is not DEGREE:SHARE; write the shares of the edges, as 2:0.3,3:0.7",
                      option, shown.text);
        if (good)
            classes[(*count)++] = (NodeClass){share / (double)degree, {(double)degree}, 0.0};
        total += share;
    }
    free(copy);
    for (size_t i = 0; i < *count; i++)
        classes[i].count /= total;
    return good && (fabs(total - 1.0) < 0.01 ||
                    reject(problem, "--%s: the shares add up to %g, not 1", option, total));
}

static bool read_request(const Arguments *arguments, Request *request, Problem *problem) {
    const char *regular = arguments_value(arguments, "regular");
    const char *lambda = arguments_value(arguments, "lambda");
    const char *rho = arguments_value(arguments, "rho");
    Ensemble *ensemble = &request->ensemble;
    if (regular != NULL && (lambda != NULL || rho != NULL))
        return reject(problem, "give --regular, or --lambda and --rho, but not both");
    if (regular != NULL) {
        request->name = label("regular (%.20s) codes", regular);
        return parse_regular(regular, ensemble, problem);
    }
    if (lambda != NULL || rho != NULL) {
        request->name = label("the degree distribution");
        return parse_distribution("lambda", lambda, ensemble->variables,
                                  &ensemble->variable_classes, problem) &&
               parse_distribution("rho", rho, ensemble->checks, &ensemble->check_classes, problem);
    }
    if (request->settings->code == CODE_MATRIX) {
        request->name = label("codes with the degrees of %.60s", request->settings->matrix->name);
        return code_ensemble(request->settings->matrix->code, ensemble) == STATUS_OK ||
               reject(problem, "the code has more than %d different degrees", MAX_NODE_CLASSES);
    }
    return request->settings->code == CODE_LDPC ||
           reject(problem, "there is no code to examine; give --regular 3,6, or --lambda and "
                           "--rho, or set code to ldpc or a matrix file");
}

static const void *prepare(const Arguments *arguments, const Settings *settings, Problem *problem) {
    Request *request = shared_new_holding(sizeof *request, settings);
    bool good = read_request(arguments, request, problem);
    const double rate =
        request->ensemble.variable_classes > 0 ? ensemble_rate(&request->ensemble) : 0.5;
    if (good && !(rate > 1e-4 && rate < 1.0))
        good = reject(problem,
                      "these degrees give a rate of %.3g; checks need more edges than bits have",
                      rate);
    if (good)
        return request;
    shared_release(request);
    return NULL;
}

/* The ensemble of the first layer that has a code. */
static Status use_own_code(Job *job, Request *request) {
    Result *result = NULL;
    request->is_own = true;
    Status status = result_analyse(request->settings, job_stop_flag(job), &result);
    if (status == STATUS_OK)
        status = simulate_code_rates(result, job_stop_flag(job));
    for (size_t m = 0;
         status == STATUS_OK && m < result->layers && request->ensemble.variable_classes == 0;
         m++) {
        const size_t distinct =
            family_distinct_bits(result->codes[m].information, result->coded.block);
        const double rate = (double)result->codes[m].information / (double)distinct;
        const Design design = family_design(rate, distinct);
        request->name = label("the code of layer %zu", m + 1);
        if (rate > 0.0)
            family_ensemble(&design, rate, &request->ensemble);
    }
    shared_release(result);
    return status;
}

static void write_json(const Study *study, Json *json) {
    json_open(json, NULL, '{', JSON_LINES);
    json_string(json, "title", study->title.text);
    if (table_rows(&study->table) > 0)
        table_write_members(&study->table, 0, json);
    json_close(json, '}');
}

static Study *new_study(const Request *request) {
    Study *study = study_new(request->settings);
    study->title = label("Threshold of %s", request->name.text);
    study->write_json = write_json;
    return study;
}

/* With a little less noise than the threshold the error probability falls to zero; with a little
 * more it stops at a fixed point. */
static void plot_traces(Job *job, const DensityGrid *grid, const Ensemble *ensemble, double sigma,
                        Chart *chart) {
    double iterations = MOST_ITERATIONS;
    for (int side = 1; side >= -1; side -= 2) {
        const double noise = sigma / sqrt(from_db(side * TRACE_OFFSET_DB));
        const size_t count = (size_t)iterations;
        Series *trace = chart_add(
            chart, side > 0 ? SERIES_LINE : SERIES_DOTTED, side > 0 ? INK_1 : INK_2,
            label("sigma %.4f: %s", noise, side > 0 ? "just below the threshold" : "just above it")
                .text,
            count);
        const double taken = evolve(grid, ensemble, noise, count, job_stop_flag(job), trace->y);
        for (size_t i = 0; i < count; i++) {
            trace->x[i] = (double)i + 1.0;
            trace->y[i] = side < 0 && i > 0 && isnan(trace->y[i]) ? trace->y[i - 1] : trace->y[i];
        }
        iterations = side > 0 ? fmin(round_ceiling(1.1 * taken + 2.0), iterations) : iterations;
    }
    chart->title = label("Bit error probability");
    chart->x = axis_between(0.0, iterations, "iteration");
    chart->y = (Axis){.low = 1e-6, .high = 1.0, .is_log = true};
    chart->legend = LEGEND_LOW_LEFT;
}

static Study *conclude(Job *job, const Request *request, const DensityGrid *grid, double sigma) {
    Study *study = new_study(request);
    study->has_failed = sigma == 0.0;
    if (study->has_failed) {
        text_add(&study->conclusion, request->ensemble.variable_classes == 0
                                         ? "No layer has a code: all are too weak."
                                         : "Decoding does not converge at any useful SNR.");
        table_add_column(&study->table, "sigma", 4);
        table_add_number(&study->table, (double)NAN);
        return study;
    }
    const double rate = ensemble_rate(&request->ensemble);
    const double limit = 1.0 / sqrt(sinr_for_rate(rate));
    const double gap_db = 2.0 * to_db(limit / sigma);
    const Fields fields = {.list = {
                               {"sigma", .number = sigma},
                               {"rate", .number = rate},
                               {"snr_db", .number = -to_db(sigma * sigma)},
                               {"ebn0_db", .number = -to_db(2.0 * rate * sigma * sigma)},
                               {"limit_sigma", .number = limit},
                               {"gap_db", .number = gap_db},
                           }};
    table_add_fields(&study->table, "sigma rate", 4);
    table_add_fields(&study->table, "snr_db ebn0_db", 3);
    table_add_fields(&study->table, "limit_sigma", 4);
    table_add_fields(&study->table, "gap_db", 3);
    table_fill(&study->table, &fields);
    text_printf(&study->conclusion,
                "Very long codes correct noise up to a standard deviation (sigma) of %.3f, "
                "which is %.2f dB from the limit for BPSK.",
                sigma, gap_db);
    if (sigma > 0.999 * ensemble_stability_bound(&request->ensemble))
        text_add(&study->conclusion, " That is the stability bound: past it, bits with two edges "
                                     "leave a floor of errors.");
    for (size_t i = 0; i < request->ensemble.variable_classes && !request->is_own; i++)
        if (request->ensemble.variables[i].degrees[0] < 2.0)
            study_remark(study, "bits with fewer than two edges never become certain, so this is "
                                "only where the other bits' errors fall below 1e-7");
    plot_traces(job, grid, &request->ensemble, sigma, &study->chart);
    return study;
}

static Status run(Job *job, const void *input) {
    Request request = *(const Request *)input;
    DensityGrid *grid = density_grid_create(GRID_POINTS);
    double sigma = 0.0;
    Status status = grid == NULL                             ? STATUS_NO_MEMORY
                    : request.ensemble.variable_classes == 0 ? use_own_code(job, &request)
                                                             : STATUS_OK;
    if (status == STATUS_OK && request.ensemble.variable_classes > 0) {
        Study *waiting = new_study(&request);
        waiting->progress = label("running density evolution");
        job_publish(job, waiting);
        status = evolution_threshold(grid, &request.ensemble, MOST_ITERATIONS, job_stop_flag(job),
                                     &sigma);
    }
    if (status == STATUS_OK)
        job_publish(job, conclude(job, &request, grid, sigma));
    density_grid_destroy(grid);
    return status;
}

const Command THRESHOLD_STUDY = {.name = "threshold",
                                 .usage = "[--regular 3,6]",
                                 .help = "find the most noise that a code can correct",
                                 .topic = TOPIC_ASK,
                                 .options = "regular lambda rho",
                                 .prepare = prepare,
                                 .job = run};
