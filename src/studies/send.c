/* The command `send`, which puts a message through the coded link and shows what arrives. */
#include "src/report/report.h"
#include "src/settings/code.h"
#include "src/settings/edit.h"
#include "src/simulation/simulate.h"
#include "src/studies/study.h"
#include "src/util/memory.h"
#include "src/util/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_MESSAGE = 4096, LINE_BYTES = 56, MOST_STAGES = 10 };

/* A shared object. */
typedef struct {
    const Settings *settings;
    char text[LONGEST_MESSAGE + 1];
    bool has_chosen_code; /* the settings had none */
} Message;

typedef struct {
    size_t layer, bit;
} Place;

typedef struct {
    unsigned char *bytes;
    size_t *stages;     /* for each, the last layer that it waits for */
    double *iterations; /* for each layer, the most that its decoder took in a frame */
    bool *has_failed;   /* for each layer, whether it got any bit wrong */
} Reception;

static const void *prepare(const Arguments *arguments, const Settings *settings, Problem *problem) {
    const char *text = arguments->operand_count > 1 ? arguments->operands[1] : "";
    if (*text == '\0' || strlen(text) > LONGEST_MESSAGE) {
        reject(problem, "give a message of 1 to %d bytes", LONGEST_MESSAGE);
        return NULL;
    }
    const Settings *coded = !code_is_runnable(settings)
                                ? settings_with(settings, "code", "ldpc", problem)
                                : shared_retain(settings);
    if (coded == NULL)
        return NULL;
    Message *message = shared_new_holding(sizeof *message, coded);
    memcpy(message->text, text, strlen(text) + 1);
    message->has_chosen_code = coded != settings;
    shared_release(coded);
    return message;
}

/* The bytes go to the layers in turn, so that a failure of any layer shows. Returns how many of the
 * `count` bits fit in one frame. */
static size_t find_places(const Result *result, size_t count, Place *places) {
    size_t *used = allocate(result->layers, sizeof *used);
    size_t layer = result->layers - 1;
    count = count < result->coded.information ? count : result->coded.information;
    for (size_t i = 0; i < count; i++) {
        layer = (layer + (i % 8 == 0)) % result->layers;
        while (used[layer] == result->codes[layer].information)
            layer = (layer + 1) % result->layers;
        places[i] = (Place){layer, used[layer]++};
    }
    free(used);
    return count;
}

static Status send_frames(const Result *result, const FrameSource *source, const char *text,
                          Reception *reception) {
    unsigned char *arrived = reception->bytes;
    const size_t bits = 8 * strlen(text);
    Frame *frame = frame_source_create(source);
    Place *places = allocate(bits, sizeof *places);
    LayerOutcome *outcomes = allocate(result->layers, sizeof *outcomes);
    Status status = frame != NULL ? STATUS_OK : STATUS_NO_MEMORY;
    for (size_t first = 0, index = 0; first < bits && status == STATUS_OK; index++) {
        const size_t count = find_places(result, bits - first, places);
        frame_draw(frame, result->settings->seed, index);
        for (size_t i = 0, bit = first; i < count; i++, bit++)
            frame_set_information(frame, places[i].layer, places[i].bit,
                                  text[bit / 8] >> (bit % 8) & 1);
        for (size_t i = 0; i < count; i++)
            if (places[i].layer > reception->stages[(first + i) / 8])
                reception->stages[(first + i) / 8] = places[i].layer;
        status = frame_run(frame, outcomes);
        for (size_t m = 0; m < result->layers; m++) {
            reception->iterations[m] = fmax(reception->iterations[m], outcomes[m].iterations);
            reception->has_failed[m] |= outcomes[m].bit_errors > 0;
        }
        for (size_t i = 0; i < count; i++, first++)
            arrived[first / 8] |=
                (unsigned char)(frame_decoded_information(frame, places[i].layer, places[i].bit)
                                << (first % 8));
    }
    frame_destroy(frame);
    free(places);
    free(outcomes);
    return status;
}

/* Damaged bytes need not be text, so those that are not plain ASCII become question marks. */
static char *as_text(const unsigned char *arrived, const char *sent, size_t length) {
    char *text = allocate(length + 1, 1);
    for (size_t i = 0; i < length; i++)
        text[i] =
            (char)(arrived[i] == (unsigned char)sent[i] || (arrived[i] >= ' ' && arrived[i] <= '~')
                       ? arrived[i]
                       : '?');
    return text;
}

static void add_line(Table *table, const char *name, const char *start, size_t length) {
    char *line = copy_span(start, length);
    table_add_text(table, name);
    table_add_text(table, line);
    free(line);
}

/* The text after each stage, with a dot for a character that is still to come. */
static void show_stages(Table *table, const char *received, size_t length, const size_t *stages,
                        size_t layers) {
    for (size_t row = 1, rows = layers < MOST_STAGES ? layers : MOST_STAGES; row <= rows; row++) {
        const size_t decoded = row * layers / rows;
        Text line = {0};
        for (const char *cursor = received; cursor < received + length;) {
            const char *start = cursor;
            bool is_here = true;
            utf8_next(&cursor);
            for (const char *byte = start; byte < cursor; byte++)
                is_here &= stages[byte - received] < decoded;
            text_add_span(&line, is_here ? start : ".", is_here ? (size_t)(cursor - start) : 1);
        }
        add_line(table, label("after layer %zu", decoded).text, text_string(&line), line.length);
        text_free(&line);
    }
}

static void show_side_by_side(Table *table, const char *sent, const char *received,
                              const Reception *reception, size_t layers) {
    const unsigned char *arrived = reception->bytes;
    table_add_column(table, "", SHOW_WORDS);
    table_add_column(table, "", SHOW_WORDS);
    for (size_t start = 0, length = 0; sent[start] != '\0'; start += length) {
        Label marks = {""};
        length = strnlen(sent + start, LINE_BYTES);
        while ((sent[start + length] & 0xc0) == 0x80 && length > LINE_BYTES - UTF8_MAX_BYTES)
            length--;
        for (size_t i = 0; i < length; i++)
            marks.text[i] = arrived[start + i] == (unsigned char)sent[start + i] ? ' ' : '^';
        add_line(table, "sent", sent + start, length);
        if (start == 0)
            show_stages(table, received, length, reception->stages, layers);
        add_line(table, "arrived", received + start, length);
        add_line(table, "", marks.text, length);
    }
}

/* With no code there are no iterations, and the chart stays empty. */
static Chart plot_iterations(const Reception *reception, size_t layers) {
    Chart chart = {.title = label("Iterations of each layer's decoder"),
                   .short_title = label("Iterations"),
                   .x = axis_of_items(1.0, (double)layers, "layer")};
    series_set_alias(
        chart_add_values(&chart, SERIES_BARS, INK_1, "", layers, NULL, 1.0, reception->iterations),
        "iterations");
    Series *failures = chart_add(&chart, SERIES_POINTS, INK_2, "", layers);
    failures->marker = 'F';
    for (size_t m = 0; m < layers; m++)
        if (reception->has_failed[m]) {
            failures->x[m] = (double)m + 1.0;
            failures->y[m] = reception->iterations[m];
            snprintf(failures->name, sizeof failures->name, "failed");
        }
    chart.y = axis_between(0.0, round_ceiling(chart_peak(&chart)), "");
    chart.y.is_whole = true;
    if (chart_peak(&chart) == 0.0)
        chart_free(&chart);
    return chart;
}

static void write_json(const Study *study, Json *json) {
    const Fields link = result_fields(study->results[0]);
    json_open(json, NULL, '{', JSON_LINES);
    report_write_settings(study->settings, json);
    table_write_members(&study->table, 0, json);
    fields_write_json(&link, "ebn0_db", json);
    json_close(json, '}');
}

static Study *describe(const Message *message, const Result *result, const Reception *reception) {
    const unsigned char *arrived = reception->bytes;
    const size_t length = strlen(message->text);
    char *received = as_text(arrived, message->text, length);
    size_t errors = 0;
    for (size_t i = 0; i < length; i++)
        errors += (size_t)__builtin_popcount(arrived[i] ^ (unsigned char)message->text[i]);

    Study *study = study_new(message->settings);
    study->title = label("A message through %s at %s", counted(result->layers, "layer").text,
                         report_snr(result).text);
    study_add_result(study, result);
    study->write_json = write_json;
    study->prefers_table = true;
    study->has_failed = result->coded.information == 0;
    const Fields fields = {
        .list = {
            {"sent", .text = message->text},
            {"received", .text = study->has_failed ? "" : received},
            {"bits", .number = 8.0 * (double)length},
            {"bit_errors", .number = study->has_failed ? (double)NAN : (double)errors},
        }};
    table_add_fields(&study->table, "sent received bits bit_errors", 0);
    table_fill(&study->table, &fields);
    show_side_by_side(&study->brief, message->text, received, reception,
                      study->has_failed ? 0 : result->layers);
    study->detail = plot_iterations(reception, result->layers);
    if (study->has_failed)
        text_add(&study->conclusion, "Nothing was sent: every layer is too weak for any code.");
    else
        text_printf(&study->conclusion, "%s of %zu arrived wrong. Code: %s.",
                    counted(errors, "bit").text, 8 * length, report_code(result).text);
    if (!study->has_failed)
        study->table_key =
            label("Each layer carries some of the characters. A dot is one that is not "
                  "decoded yet, and ^ marks an error.");
    if (message->has_chosen_code)
        study_remark(study, "sending needs a real code, so ldpc is used");
    study_remark_on_noise(study, result);
    free(received);
    return study;
}

static Status run(Job *job, const void *input) {
    const Message *message = input;
    Reception reception = {allocate(strlen(message->text), 1),
                           allocate(strlen(message->text), sizeof(size_t)),
                           allocate(message->settings->layers, sizeof(double)),
                           allocate(message->settings->layers, sizeof(bool))};
    Result *result = NULL;
    LinkFrames frames = {0};
    Status status = result_analyse(message->settings, job_stop_flag(job), &result);
    if (status == STATUS_OK)
        status = link_frames_open(&frames, result, job_stop_flag(job));
    if (status == STATUS_OK && result->coded.information > 0)
        status = send_frames(result, &frames.source, message->text, &reception);
    if (status == STATUS_OK)
        job_publish(job, describe(message, result, &reception));
    link_frames_close(&frames);
    shared_release(result);
    free(reception.bytes);
    free(reception.stages);
    free(reception.iterations);
    free(reception.has_failed);
    return status;
}

const Command SEND_STUDY = {.name = "send",
                            .usage = "TEXT",
                            .help = "put a message through the coded link",
                            .topic = TOPIC_ASK,
                            .options = "",
                            .operands = 1,
                            .prepare = prepare,
                            .job = run};
