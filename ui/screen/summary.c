/* The two lines that are always in sight: total, capacity, percentage, gap and progress. */
#include "src/base/number.h"
#include "ui/screen/screen.h"

#include <math.h>
#include <string.h>

enum { VALUE_COLUMN = 12, METER_COLUMN = 30 };

static void draw_meter(Page *page, Rect rect, double share) {
    const int filled = (int)lround(fmin(fmax(share, 0.0), 1.0) * rect.width);
    for (int x = 0; x < rect.width; x++)
        page_put(page, rect.x + x, rect.y, x < filled ? U'\u2501' : U'\u2508',
                 x < filled ? '#' : '-', x < filled ? INK_1 : INK_FAINT);
}

static Label describe_progress(const Session *session) {
    const WorkerState *state = &session->main.state;
    if (state->status != STATUS_OK)
        return label("%s",
                     state->status == STATUS_CANCELLED ? "stopped" : status_text(state->status));
    const Label work =
        session->overview != NULL ? overview_progress(session->overview) : label("computing");
    return session->is_paused ? label("paused: %s", work.text) : work;
}

void summary_draw(const Lab *lab, Page *page, int y, bool with_progress) {
    const Result *result = session_result(lab->session);
    int x = VALUE_COLUMN;
    page_text(page, 2, y, INK_PLAIN, "total");
    page_text(page, 2, y + 1, INK_PLAIN, "capacity");
    if (result != NULL) {
        const int decimals = number_rate_decimals(result->capacity);
        const double total = result_total(result);
        const double share = total / result->capacity;
        const Label interval =
            isnan(result->simulated.ci95)
                ? label("exact")
                : label("+-%s", number_fixed(result->simulated.ci95, decimals).text);
        x = page_text(page, VALUE_COLUMN, y, STYLE_BOLD, number_fixed(total, decimals).text);
        x = max_int(page_text(page, x + 1, y, INK_PLAIN, interval.text) + 2, METER_COLUMN - 2);
        draw_meter(page, (Rect){x, y, page->width - x - 10, 1}, share);
        page_text(page, page->width - 9, y, STYLE_BOLD,
                  label("%6s %%", number_fixed(100.0 * share, 1).text).text);
        x = page_text(page, VALUE_COLUMN, y + 1, STYLE_BOLD,
                      number_fixed(result->capacity, decimals).text);
        x = page_text(
            page, x + 3, y + 1, INK_PLAIN,
            label("gap %s bit", number_fixed(result->capacity - total, decimals).text).text);
    } else {
        page_text(page, VALUE_COLUMN, y, INK_FAINT, "...");
        x = page_text(page, VALUE_COLUMN, y + 1, INK_FAINT, "...");
    }
    if (!with_progress)
        return;
    const Label progress = describe_progress(lab->session);
    const bool is_calm = !lab->session->main.state.is_running && !lab->session->is_paused;
    page_text(page, max_int(page->width - 1 - (int)strlen(progress.text), x + 2), y + 1,
              is_calm ? INK_FAINT : INK_2, progress.text);
}
