/* The taps, to pick and change, beside the frequency response and the layers' rates. */
#include "src/report/report.h"
#include "ui/views/views.h"

enum { ROWS_TO_STACK = 24 };

static void draw(Lab *lab, Page *page, Rect body) {
    const Settings *settings = lab->session->settings;
    if (settings->through != NULL) {
        body.height--;
        page_label(page, body.x + 1, body.y + body.height, body.width - 1, INK_PLAIN,
                   label("Loss: %s", report_loss(settings).text).text);
    }
    const bool is_shaped = settings->shaping != SHAPING_OFF;
    const bool stacks = body.height >= ROWS_TO_STACK;
    const Rect left = rect_take_left(&body, stacks ? body.width / 2 : body.width / 3);
    const Rect middle = stacks ? rect_row(body, 0, 2) : rect_take_left(&body, body.width / 2 - 1);
    panel_taps(lab, page, stacks && is_shaped ? rect_row(left, 0, 2) : left);
    if (is_shaped)
        panel_waterfilling(lab, page, middle);
    if (stacks || !is_shaped)
        panel_response(settings, page, is_shaped ? rect_row(left, 1, 2) : middle);
    panel_layer_rates(lab, page, stacks ? rect_row(body, 1, 2) : body);
}

const View CHANNEL_VIEW = {.name = "channel",
                           .tab = "Channel",
                           .help = "edit the taps beside their response and the rates",
                           .draw = draw,
                           .shows_one_pass = true,
                           .main_plot = 2,
                           .keys = TAP_KEYS};
