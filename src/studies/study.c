#include "src/studies/study.h"

#include "src/report/plot_options.h"
#include "src/report/report.h"
#include "src/settings/settings.h"
#include "src/util/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const void *study_prepare(const Command *command, const Arguments *arguments,
                          const Settings *settings, Problem *problem) {
    const Label subject =
        label("%s %s", command->name,
              command->choices && arguments->operand_count > 1 ? arguments->operands[1] : "");
    const char *conflict = conflict_with(subject.text, settings);
    return conflict == NULL || reject(problem, "%s", conflict)
               ? command->prepare(arguments, settings, problem)
               : NULL;
}

static void finish_study(void *object) {
    Study *study = object;
    shared_release(study->settings);
    shared_release(study->answer);
    chart_free(&study->chart);
    chart_free(&study->errors);
    chart_free(&study->costs);
    chart_free(&study->against_ebn0);
    chart_free(&study->detail);
    table_free(&study->table);
    table_free(&study->brief);
    text_free(&study->conclusion);
    text_free(&study->remarks);
    for (size_t i = 0; i < study->result_count; i++)
        shared_release(study->results[i]);
    free(study->results);
}

Study *study_new(const Settings *settings) {
    Study *study = shared_new(sizeof *study, finish_study);
    study->settings = shared_retain(settings);
    study->rows_key = "points";
    return study;
}

void study_remark(Study *study, const char *remark) {
    if (*remark == '\0' || strstr(text_string(&study->remarks), remark) != NULL)
        return;
    text_join(&study->remarks, "; ", remark);
    text_join(&study->conclusion, " ",
              label("%c%s.", toupper((unsigned char)*remark), remark + 1).text);
}

/* The second remark has a figure that differs from point to point, and the first point's will do.
 */
void study_remark_on_noise(Study *study, const Result *result) {
    study_remark(study, report_noise_floor(result).text);
    if (!contains(text_string(&study->remarks), "whitening filter"))
        study_remark(study, report_whitening(result).text);
}

void study_add_result(Study *study, const Result *result) {
    study->results = grow(study->results, study->result_count, sizeof(const Result *));
    study->results[study->result_count++] = shared_retain(result);
}

const Chart *study_chart(const Study *study, unsigned kind) {
    const Chart *chart = kind == PLOT_ERRORS ? &study->errors
                         : kind == PLOT_COST ? &study->costs
                         : kind == PLOT_EBN0 ? &study->against_ebn0
                                             : &study->chart;
    return chart->series_count > 0 && kind != PLOT_LAYERS &&
                   (kind == MEASURE_RATE || chart != &study->chart || chart_has_measures(chart))
               ? chart
               : NULL;
}

const Table *study_shown_table(const Study *study) {
    return study->brief.column_count > 0 ? &study->brief : &study->table;
}

void study_write_json(const Study *study, Json *json) {
    if (study->write_json != NULL) {
        study->write_json(study, json);
        return;
    }
    json_open(json, NULL, '{', JSON_LINES);
    json_string(json, "title", study->title.text);
    report_write_settings(study->settings, json);
    json_string(json, "snr_convention", SNR_CONVENTION);
    table_write_json(&study->table, study->rows_key, json);
    json_close(json, '}');
}

void study_write_answer(const Study *study, Json *json) {
    json_open(json, NULL, '{', JSON_LINES);
    if (study->result_count > 0)
        report_write_members(study->results[0], json);
    json_literal(json, "reached",
                 study->result_count == 0 ? "null"
                 : study->has_failed      ? "false"
                                          : "true");
    if (study->result_count > 0)
        report_write_last_members(study->results[0], json);
    json_close(json, '}');
}
