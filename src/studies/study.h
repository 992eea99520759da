/* Studies: the what-ifs and the paper's figures. Each is a job whose snapshots hold a chart, a
 * table and a conclusion, so one view and one printer serve them all, at the prompt and as
 * subcommands. */
#ifndef ISILAB_SRC_STUDIES_STUDY_H
#define ISILAB_SRC_STUDIES_STUDY_H

#include "src/report/chart.h"
#include "src/settings/command.h"
#include "src/simulation/result.h"
#include "src/util/memory.h"

typedef struct Study Study;

/* A snapshot, and a shared object. */
struct Study {
    Label title;
    const Settings *settings;
    Chart chart;             /* may have no series */
    Chart errors, costs;     /* what `plot ser` and `plot cost` show; most studies have none */
    Chart against_ebn0;      /* and `plot ebn0` */
    Chart detail;            /* shown only in room that the table leaves; most studies have none */
    Table table;             /* all the data, as CSV has it */
    Table brief;             /* what is shown instead, if it has columns */
    bool prefers_table;      /* where there is room for only one */
    const char *key_columns; /* static: the headings that suffice beside the chart; may be null */
    Label headline;          /* the finding in one sentence, shown under the title; may be empty */
    Label table_key;         /* what the shown table's headings mean; may be empty */
    Text conclusion;
    size_t preamble; /* how many of its first characters only repeat the settings */
    Text remarks;    /* those of its sentences that CSV and JSON must not go without */
    Label progress;  /* empty once it is done */

    const Result **results;
    size_t result_count;
    const Settings *answer; /* settings to take over; may be null */
    bool has_failed;        /* the question has no answer, and the conclusion says why */

    const char *rows_key;                               /* for the table in JSON */
    void (*write_json)(const Study *study, Json *json); /* or this, if not null */
};

/* The job's input, unless the settings or the arguments do not suit the study. */
const void *study_prepare(const Command *command, const Arguments *arguments,
                          const Settings *settings, Problem *problem);

/* For a job to fill in and publish. */
Study *study_new(const Settings *settings);

/* Adds a sentence to the conclusion and to the remarks, unless it is there already. */
void study_remark(Study *study, const char *remark);

/* Remarks on a floor that the result's noise was given, and on a whitening filter that falls short.
 */
void study_remark_on_noise(Study *study, const Result *result);

/* Retains it. */
void study_add_result(Study *study, const Result *result);

/* The chart for a PlotOptions.kind. Null if the study has no such plot. */
const Chart *study_chart(const Study *study, unsigned kind);

const Table *study_shown_table(const Study *study);
void study_write_json(const Study *study, Json *json);

/* A study's JSON as that of `run` for its one result, with `reached`. */
void study_write_answer(const Study *study, Json *json);

/* An input that holds settings and one choice. */
typedef struct {
    const Settings *settings;
    size_t choice;
    double value;
    bool is_share;
} StudyInput;

static inline StudyInput *study_input_new(const Settings *settings) {
    return shared_new_holding(sizeof(StudyInput), settings);
}

/* The search behind `solve link`. It finds the number of layers and the powers that give the most
 * throughput at the given block, fer and code. */

Status link_search_run(Job *job, const Settings *given);

#endif
