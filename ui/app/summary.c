/* The two lines that are always in sight: total, capacity, percentage, gap and progress. */
#include "src/report/report.h"
#include "src/simulation/delivery.h"
#include "src/util/number.h"
#include "ui/app/screen.h"

#include <math.h>
#include <string.h>

enum { VALUE_COLUMN = 12, METER_COLUMN = 30 };

static Label describe_progress(const Session *session) {
    const WorkerState *state = &session->main.state;
    const WorkerState *curve = &session->curve.task.state;
    const Status status = state->status != STATUS_OK ? state->status : curve->status;
    if (status != STATUS_OK)
        return label("%s", status == STATUS_CANCELLED   ? "stopped"
                           : status == STATUS_NO_MEMORY ? "failed" /* the message says why */
                                                        : status_text(status));
    /* "done" is said only once the view, the study and the ghosts have all that they wait for. */
    const Label work = session->overview == NULL ? label("computing")
                       : !session->overview->is_done || !session_is_busy(session)
                           ? overview_progress(session->overview)
                       : curve->is_running && curve->snapshot != NULL
                           ? ((const Curve *)curve->snapshot)->progress
                           : label("finishing the view");
    return session->is_paused ? label("paused: %s", work.text) : work;
}

void summary_draw(const Lab *lab, Page *page, int y, bool with_progress) {
    const Result *result = session_result(lab->session);
    int x = VALUE_COLUMN;
    page_text(page, 2, y, INK_PLAIN, "total");
    page_text(page, 2, y + 1, INK_PLAIN, "capacity");
    if (result != NULL) {
        const int decimals = number_rate_decimals(result->link->channel->capacity);
        const double total = result_total(result);
        const double limit = result->link->limit;
        const Label interval =
            isnan(result->simulated.ci95)
                ? label("%s", isnan(total) ? "" : "exact")
                : label("+-%s", number_fixed(result->simulated.ci95, decimals).text);
        x = page_text(page, VALUE_COLUMN, y, STYLE_BOLD, number_fixed(total, decimals).text);
        x = page_text(page, x + 1, y, INK_PLAIN, interval.text);
        if (result->settings->symbol_rate > 0.0)
            x = page_text(
                page, x + 2, y, STYLE_BOLD,
                label("%-12s", report_bit_rate(result->settings, coded_delivered(result)).text)
                    .text);
        x = max_int(x + 2, METER_COLUMN - 2);
        page_meter(page, (Rect){x, y, page->width - x - 1, 1}, INK_1, total / limit);
        x = page_text(page, VALUE_COLUMN, y + 1, STYLE_BOLD, number_fixed(limit, decimals).text);
        if (result->settings->shaping != SHAPING_OFF && page->width >= 78)
            x = page_text(
                page, x + 1, y + 1, INK_PLAIN,
                label("(flat %s)", number_fixed(result->link->channel->capacity, decimals).text)
                    .text);
        x = page_text(page, x + 3, y + 1, INK_PLAIN,
                      label("gap %s bit, %s dB", number_fixed(limit - total, decimals).text,
                            number_fixed(channel_gap_db(result->link->channel, total), 2).text)
                          .text);
    } else {
        page_text(page, VALUE_COLUMN, y, INK_FAINT, "...");
        x = page_text(page, VALUE_COLUMN, y + 1, INK_FAINT, "...");
    }
    if (!with_progress)
        return;
    Label progress = describe_progress(lab->session);
    char *detail = strstr(progress.text, "  ");
    if (detail != NULL && x + 3 + (int)strlen(progress.text) > page->width)
        *detail = '\0';
    const bool is_calm = !session_is_busy(lab->session) && !lab->session->is_paused;
    x = max_int(page->width - 1 - (int)strlen(progress.text), x + 2);
    page_label(page, x, y + 1, page->width - x, is_calm ? INK_FAINT : INK_2, progress.text);
}
