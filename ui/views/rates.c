/* A bar for each layer, and the total beside the capacity. In a large window it is a dashboard. */
#include "src/report/report.h"
#include "src/session/session.h"
#include "src/util/number.h"
#include "ui/views/views.h"

#include <math.h>

enum {
    DASHBOARD_WIDTH = 114,
    DASHBOARD_HEIGHT = 34,
    SPECTRUM_WIDTH = 68,
    FEWEST_ROWS_FOR_DELIVERY = 15
};

static void draw_differences(const Session *session, Page *page, Rect rect) {
    const Result *now = session_result(session);
    for (size_t i = 0; i < session->pin_count; i++) {
        const Pin *pin = &session->pins[i];
        const Rect line = rect_row(rect, (int)i, (int)session->pin_count);
        Label figures = label("...");
        if (now != NULL && pin_overview(pin) != NULL &&
            !isnan(result_expected(now) + result_expected(pin_overview(pin)->result))) {
            const double then = result_expected(pin_overview(pin)->result);
            const int decimals = number_rate_decimals(now->link->channel->capacity);
            figures = label("total %s, now %s %s", number_fixed(then, decimals).text,
                            number_fixed(fabs(result_expected(now) - then), decimals).text,
                            result_expected(now) < then ? "less" : "more");
        }
        int x = page_text(page, line.x + 1, line.y, ink_of_pin(pin) | STYLE_BOLD,
                          label("Pin %c:", pin->letter).text);
        const int room = line.x + line.width - x - 3 - page_text_width(page, figures.text);
        x = page_label(page, x + 1, line.y, room, INK_PLAIN, pin_name(session, pin).text);
        page_label(page, x + 2, line.y, line.x + line.width - x - 2, ink_of_pin(pin), figures.text);
    }
}

static void draw_delivery(const Result *result, Page *page, Rect line) {
    page_label(page, line.x + 1, line.y, line.width - 1, INK_PLAIN,
               result->settings->code == CODE_RANDOM
                   ? "The delivered rates are those of the random coding bound."
               : result->coded.frames == 0
                   ? "No frame has been run yet."
                   : label("The layers send %s bit/use, and %s of %s frames are lost.",
                           number_fixed(coded_total(result).rate, 3).text,
                           number_abbreviated((double)result->coded.frame_errors).text,
                           number_abbreviated((double)result->coded.frames).text)
                         .text);
}

static void draw_dashboard(Lab *lab, Page *page, Rect body) {
    Rect left = rect_take_left(&body, body.width * 9 / 20);
    Rect taps = rect_take_top(&left, left.height / 2);
    const Rect total = rect_take_top(&body, body.height / 2);
    lab->body_keys = TAP_KEYS;
    panel_layer_rates(lab, page, left);
    panel_total(lab, page, total);
    panel_layering(lab, page, body);
    const bool has_spectrum = taps.width >= SPECTRUM_WIDTH;
    panel_taps(lab, page, has_spectrum ? rect_take_left(&taps, taps.width * 13 / 25) : taps);
    if (has_spectrum)
        panel_response(lab->session->settings, page, taps);
}

static void draw(Lab *lab, Page *page, Rect body) {
    const int pins = (int)lab->session->pin_count;
    if (lab->session->settings->code != CODE_IDEAL && body.height >= FEWEST_ROWS_FOR_DELIVERY) {
        body.height--;
        if (session_result(lab->session) != NULL)
            draw_delivery(session_result(lab->session), page,
                          (Rect){body.x, body.y + body.height, body.width, 1});
    }
    body.height -= pins;
    draw_differences(lab->session, page, (Rect){body.x, body.y + body.height, body.width, pins});
    /* A lesson's caption is about two plots, and they need the room that it leaves. */
    if (body.width >= DASHBOARD_WIDTH && page->height >= DASHBOARD_HEIGHT && lab->lesson == NULL) {
        draw_dashboard(lab, page, body);
        return;
    }
    /* At 80 columns this has 32 for the bars, which 8, 16 or 32 layers fill evenly. */
    panel_layer_rates(lab, page, rect_take_left(&body, body.width * 12 / 25));
    (lab->plot_options.kind == PLOT_LAYERS ? panel_layering : panel_total)(lab, page, body);
}

const View RATES_VIEW = {.name = "rates",
                         .tab = "Rates",
                         .help = "each layer's rate, and the total against capacity",
                         .draw = draw,
                         .shows_one_pass = true,
                         .last_plot_kind = PLOT_LAYERS,
                         .main_plot = 2};
