/* The taps, to pick and change, beside the frequency response and the layers' rates. */
#include "src/report/report.h"
#include "ui/views/views.h"

enum { ROWS_TO_STACK = 24, WIDE = 100 };

static void draw(Lab *lab, Page *page, Rect body) {
    const Settings *settings = lab->session->settings;
    if (settings->through != NULL) {
        body.height--;
        page_label(page, body.x + 1, body.y + body.height, body.width - 1, INK_PLAIN,
                   label("Loss: %s", report_loss(settings).text).text);
    }
    const bool is_shaped = settings->shaping != SHAPING_OFF;
    /* The spectra get the most room. A tall window has the taps above the rates, beside them. */
    const bool stacks = body.height >= ROWS_TO_STACK;
    const int taps_percent = stacks ? 45 : is_shaped ? 31 : 34;
    const int spectra_percent =
        is_shaped && body.width < WIDE ? 58 : 49; /* of what the taps leave */
    const Rect left = rect_take_left(&body, body.width * taps_percent / 100);
    const Rect spectra = stacks ? body : rect_take_left(&body, body.width * spectra_percent / 100);
    const bool has_both = stacks && is_shaped;
    panel_taps(lab, page, stacks ? rect_row(left, 0, 2) : left);
    if (is_shaped)
        panel_waterfilling(lab, page, has_both ? rect_row(spectra, 1, 2) : spectra);
    if (has_both || !is_shaped)
        panel_response(settings, page, has_both ? rect_row(spectra, 0, 2) : spectra);
    panel_layer_rates(lab, page, stacks ? rect_row(left, 1, 2) : body);
}

const View CHANNEL_VIEW = {.name = "channel",
                           .tab = "Channel",
                           .help = "edit the taps beside their response and the rates",
                           .draw = draw,
                           .shows_one_pass = true,
                           .main_plot = 2,
                           .keys = TAP_KEYS};
