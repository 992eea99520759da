#include "ui/app/export.h"

#include "src/report/report.h"
#include "src/session/session.h"
#include "src/util/clock.h"
#include "src/util/files.h"
#include "src/util/memory.h"
#include "ui/app/batch.h"
#include "ui/app/screen.h"
#include "ui/draw/svg.h"
#include "ui/views/views.h"

#include <string.h>

enum { TEXT_COLUMNS = 80, TEXT_ROWS = 24, CHART_ROWS = 20, TEXT_PLOT_ROWS = 16 };

Label export_format_of(const char *path, Problem *problem) {
    static const char *const FORMATS[] = {"svg", "csv", "json"};
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (ends_with(path, label(".%s", FORMATS[i]).text))
            return label("%s", FORMATS[i]);
    if (!ends_with(path, ".txt"))
        reject(problem, "%s does not say what to write; end it in .txt, .svg, .csv or .json",
               quoted(path).text);
    return label("%s", ends_with(path, ".txt") ? "text" : "");
}

/* A document has no earlier frame for its axes to hold still against. */
static Page draw_document(const Lab *shown, int width, int height, bool is_unicode) {
    Lab lab = {.session = shown->session,
               .view = shown->view,
               .first_row = shown->first_row,
               .plot_options = shown->plot_options,
               .range = shown->range,
               .layering = shared_retain(shown->layering)};
    const Settings *settings = lab.session->settings;
    const Result *result = session_result(lab.session);
    Page page = page_create(width, height, is_unicode);
    Rect rect = {1, 0, width - 2, height - summary_rows(&lab) - 1};
    const int x = page_text_within(
        &page, 1, 0, width / 3, STYLE_BOLD,
        settings->name.text[0] && !settings->is_modified ? settings->name.text : "isilab");
    rect_take_top(&rect, 1 + page_paragraph(&page, (Rect){x + 2, 0, width - x - 3, 3}, INK_PLAIN,
                                            (result != NULL ? report_result_summary(result)
                                                            : report_summary(settings, ""))
                                                .text,
                                            true));
    lab_draw_view(&lab, &page, rect);
    summary_draw(&lab, &page, height - summary_rows(&lab), false);
    shared_release(lab.layering);
    return page;
}

bool export_prepare(Lab *lab, double seconds, Problem *problem) {
    Session *session = lab->session;
    const double deadline = clock_seconds() + seconds;
    const char *conflict = view_conflict(lab->view, session->settings);
    if (conflict != NULL)
        return reject(problem, "%s", conflict);
    for (;;) {
        session_poll(session);
        Page page = draw_document(lab, TEXT_COLUMNS, TEXT_ROWS, false);
        page_free(&page);
        if (!session_is_busy(session) || (seconds >= 0.0 && clock_seconds() >= deadline))
            break;
        wake_wait(&session->wake, seconds < 0.0 ? -1.0 : deadline - clock_seconds() + 1e-3);
    }
    const Status status = session_failure(session) == STATUS_NO_MEMORY
                              ? STATUS_NO_MEMORY
                              : session->point.state.status;
    if (status != STATUS_OK && status != STATUS_CANCELLED)
        return system_failure(problem, "%s", status_text(status));
    problem->text[0] = '\0';
    const bool is_ready = lab->view->shows_study ? study_current(session, problem) != NULL
                                                 : session_result(session) != NULL;
    return is_ready ||
           (problem->text[0] == '\0' && reject(problem, "there is no result to export yet"));
}

static void write_study_text(const Study *study, PlotOptions plot_options, Text *output) {
    text_printf(output, "%s\n", study->title.text);
    if (study->headline.text[0] != '\0')
        text_add_wrapped(output, study->headline.text, TEXT_COLUMNS);
    text_add(output, "\n");
    if (study->chart.series_count > 0) {
        Page page =
            page_create(TEXT_COLUMNS, CHART_ROWS, study->settings->glyphs == GLYPHS_UNICODE);
        Chart chart = chart_copy(study_chart(study, plot_options.kind));
        page.plot_options = &plot_options;
        page.main_plot = 1;
        plot_draw(&page, (Rect){0, 0, TEXT_COLUMNS - 1, CHART_ROWS}, &chart);
        page_write_text(&page, output);
        for (size_t i = 0; page.reading != NULL && i < page.reading->count; i++)
            text_printf(output, "%s %g: %s\n", page.reading->axis, page.reading->x,
                        trace_value_describe(&page.reading->traces[i]).text);
        page_free(&page);
        text_add(output, "\n");
    }
    table_write_text(study_shown_table(study), output);
    text_add(output, "\n");
    text_add_wrapped(output, text_string(&study->conclusion), TEXT_COLUMNS);
    if (study->table_key.text[0] != '\0')
        text_add_wrapped(output, study->table_key.text, TEXT_COLUMNS);
}

void export_study(const Study *study, PlotOptions plot_options, const char *words,
                  const char *format, bool has_command, Text *output) {
    Text command = {0};
    text_printf(&command, "isilab %s", words);
    plot_options_write_flags(&plot_options, &command);
    report_write_flags(study->settings, &command);
    if (strcmp(format, "json") == 0) {
        study_write_json(study, &(Json){.text = output});
    } else if (strcmp(format, "csv") == 0) {
        table_write_csv(&study->table, has_command ? command.data : NULL, output);
    } else if (strcmp(format, "svg") == 0) {
        Page page = page_create(SLIDE_COLUMNS, SLIDE_ROWS, true);
        Study slide = *study;
        if (study->chart.series_count > 0 && study->answer == NULL &&
            (!study->prefers_table || study->costs.series_count > 0)) {
            slide.table = slide.brief = (Table){0};
            slide.prefers_table = false;
        }
        const int rows = SLIDE_ROWS - 2 * plot_options.has_cursor;
        page.plot_options = &plot_options;
        page.main_plot = 1;
        study_draw(&slide, &page, (Rect){1, 0, SLIDE_COLUMNS - 2, rows}, (StudyChoice){0},
                   &(size_t){0});
        plot_draw_reading(&page, (Rect){1, rows, SLIDE_COLUMNS - 2, 2});
        svg_write(&page, study->title.text, command.data, output);
        page_free(&page);
    } else {
        write_study_text(study, plot_options, output);
        text_printf(output, "%s.\n", SNR_CONVENTION);
        if (has_command)
            text_printf(output, "\n%s\n", command.data);
    }
    text_free(&command);
}

static void write_command(const Lab *lab, Text *command) {
    text_printf(command, "isilab view %s", lab->view->name);
    if (lab->view->follows_layer)
        text_printf(command, " --layer %zu", lab->session->layer + 1);
    if (lab->view->main_plot > 0)
        plot_options_write_flags(
            &(PlotOptions){lab->plot_options.zoom,
                           lab->view->last_plot_kind > 0 ? lab->plot_options.kind : 0,
                           lab->plot_options.has_cursor, lab->plot_options.cursor_plot,
                           lab->plot_options.cursor, 0},
            command);
    report_write_flags(lab->session->settings, command);
}

static void write_data(Lab *lab, const Page *page, bool is_json, const char *command,
                       Text *output) {
    Table table = {0};
    if (lab->view->tabulate != NULL)
        lab->view->tabulate(lab, &table);
    for (size_t i = 0; lab->view->tabulate == NULL && i < page->chart_count; i++)
        chart_tabulate(&page->charts[i].chart, &table);
    if (is_json) {
        Json json = {.text = output};
        json_open(&json, NULL, '{', JSON_LINES);
        json_string(&json, "view", lab->view->name);
        json_string(&json, "command", command);
        report_write_members(session_result(lab->session), &json);
        pins_write_json(lab->session, &json);
        table_write_json(&table, "data", &json);
        report_write_last_members(session_result(lab->session), &json);
        if (page->reading != NULL)
            cursor_write_json(page->reading, &json);
        json_close(&json, '}');
    } else {
        table_write_csv(&table, command, output);
    }
    table_free(&table);
}

void export_view(Lab *lab, const char *format, bool has_command, Text *output) {
    Session *session = lab->session;
    Text command = {0};
    if (lab->view->shows_study) {
        study_write_command(session, &command);
        const Study *study = study_current(session, &(Problem){.text = ""});
        PlotOptions plot_options = lab->plot_options;
        plot_options.kind = study_chart(study, plot_options.kind) != NULL ? plot_options.kind : 0;
        export_study(study, plot_options, command.data, format, has_command, output);
        text_free(&command);
        return;
    }
    write_command(lab, &command);
    const bool is_text = strcmp(format, "text") == 0;
    const int table_rows = lab->view->has_row_per_layer ? (int)session->settings->layers + 9 : 0;
    Page page = is_text ? draw_document(lab, TEXT_COLUMNS, table_rows > 0 ? table_rows : TEXT_ROWS,
                                        session->settings->glyphs == GLYPHS_UNICODE)
                        : draw_document(lab, SLIDE_COLUMNS, SLIDE_ROWS, true);
    if (is_text) {
        page_write_text(&page, output);
        text_printf(output, "\n%s.\n%s%s", SNR_CONVENTION, has_command ? command.data : "",
                    has_command ? "\n" : "");
    } else if (strcmp(format, "svg") == 0) {
        svg_write(&page, lab->view->tab, command.data, output);
    } else {
        const bool is_json = strcmp(format, "json") == 0;
        write_data(lab, &page, is_json, has_command || is_json ? command.data : NULL, output);
    }
    page_free(&page);
    text_free(&command);
}

static void print_view(Lab *lab, Text *output) {
    /* A pipe or a dumb terminal says nothing of its fonts. */
    Page page = page_create(TEXT_COLUMNS, TEXT_PLOT_ROWS + 1 + summary_rows(lab),
                            lab->session->settings->glyphs == GLYPHS_UNICODE);
    lab_draw_view(lab, &page, (Rect){1, 0, TEXT_COLUMNS - 2, TEXT_PLOT_ROWS});
    summary_draw(lab, &page, TEXT_PLOT_ROWS + 1, false);
    text_add(output, "\n");
    page_write_text(&page, output);
    page_free(&page);
}

bool print_result(Lab *lab, Text *output, Problem *problem) {
    if (!export_prepare(lab, -1.0, problem))
        return false;
    batch_remark(report_warning(session_result(lab->session)).text);
    report_write_text(session_result(lab->session), output);
    print_view(lab, output);
    return true;
}

static bool finish_operating_point(Session *session, Problem *problem) {
    for (session_poll(session); session_is_busy(session); session_poll(session))
        wake_wait(&session->wake, -1.0);
    return session_failure(session) == STATUS_OK ||
           system_failure(problem, "%s", status_text(session_failure(session)));
}

bool print_lesson(Lab *lab, const char *format, Text *output, Problem *problem) {
    const bool is_json = strcmp(format, "json") == 0;
    Json json = {.text = output};
    if (is_json) {
        json_open(&json, NULL, '{', JSON_LINES);
        json_string(&json, "title", lab->lesson->title.text);
        json_open(&json, "steps", '[', JSON_LINES);
    }
    for (size_t i = 0; i < lab->lesson->count; i++) {
        const LessonStep *step = &lab->lesson->steps[i];
        lesson_go_to(lab, i);
        batch_remark(step->remarks.text);
        if (!(is_json ? finish_operating_point(lab->session, problem)
                      : export_prepare(lab, -1.0, problem)))
            return false;
        if (is_json) {
            json_open(&json, NULL, '{', JSON_LINES);
            json_string(&json, "caption", step->caption);
            json_string(&json, "view", lab->view->name);
            report_write_members(session_result(lab->session), &json);
            pins_write_json(lab->session, &json);
            report_write_last_members(session_result(lab->session), &json);
            json_close(&json, '}');
        } else {
            text_printf(output, "%s%s, step %zu of %zu\n\n", i > 0 ? "\n\n" : "",
                        lab->lesson->title.text, i + 1, lab->lesson->count);
            text_add_wrapped(output, step->caption, TEXT_COLUMNS);
            text_add(output, "\n");
            text_add_wrapped(output, report_result_summary(session_result(lab->session)).text,
                             TEXT_COLUMNS);
            print_view(lab, output);
            text_add_wrapped(output, report_warning(session_result(lab->session)).text,
                             TEXT_COLUMNS);
        }
    }
    if (is_json) {
        json_close(&json, ']');
        json_close(&json, '}');
    }
    return true;
}

/* Long enough for the usual simulation, and short enough not to feel like a hang. */
static const double EXPORT_WAIT_S = 0.3;

static bool run_export_forced(Session *session, char *arguments, Problem *problem) {
    const char *path = unquoted(arguments);
    const Label format = export_format_of(path, problem);
    if (format.text[0] == '\0' || !export_prepare(session->frontend, EXPORT_WAIT_S, problem))
        return false;
    Text document = {0};
    export_view(session->frontend, format.text, true, &document);
    const bool good = file_write_atomic(path, &document, problem);
    text_free(&document);
    if (good)
        session_show_message(
            session, label("exported %s%s", path_abbreviate(path).text,
                           session_is_busy(session) ? ", but the results are not complete yet" : "")
                         .text);
    return good;
}

static bool run_export(Session *session, char *arguments, Problem *problem) {
    const char *path = unquoted(arguments);
    if (!file_exists(path) || export_format_of(path, problem).text[0] == '\0')
        return run_export_forced(session, arguments + (path - arguments), problem);
    session_ask(session, label("%s exists. Replace it? (y/n)", quoted(path).text).text, "export!",
                path);
    return true;
}

const Command EXPORT_FORCED_COMMAND = {.name = "export!",
                                       .usage = "FILE",
                                       .help = "export, and replace a file without asking",
                                       .topic = TOPIC_FILES,
                                       .run = run_export_forced,
                                       .complete = complete_path};

const Command EXPORT_COMMAND = {.name = "export",
                                .usage = "FILE",
                                .help = "write the view as .txt, .svg, .csv or .json",
                                .topic = TOPIC_FILES,
                                .run = run_export,
                                .complete = complete_path};
