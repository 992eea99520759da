#include "ui/screen/screen.h"

#include "src/report/report.h"
#include "ui/prompt/prompt.h"
#include "ui/screen/lesson.h"

#include <string.h>

enum { MESSAGE_ROWS = 4, KEY_GAP = 2, CALM_WIDTH = 100, SHEET_WIDTH = 78, BESIDE_SHEET = 140 };

static const char WELCOME[] = "New here? L lists the guided lessons, and S every setting.";

bool screen_fits(Rect size) {
    return size.width >= SMALLEST_WIDTH && size.height >= SMALLEST_HEIGHT;
}

static void draw_too_small(Page *page) {
    const Label text = page->width >= 10 && page->height >= 2
                           ? label("Window too small: %dx%d, needs %dx%d. q quits.", page->width,
                                   page->height, SMALLEST_WIDTH, SMALLEST_HEIGHT)
                           : label("too small");
    page_paragraph(page, (Rect){0, 0, page->width, page->height}, STYLE_BOLD, text.text, true);
}

static int bar_width(const Binding *binding) {
    return binding->is_on_bar
               ? (int)(strlen(binding->caption) + 1 + strlen(binding->meaning)) + KEY_GAP
               : 0;
}

static int draw_key(Page *page, int x, const Binding *binding) {
    const int y = page->height - 1;
    if (!binding->is_on_bar)
        return x;
    page_hotspot(page, (Rect){x, y, bar_width(binding) - KEY_GAP, 1}, binding->command);
    x = page_text(page, x, y, INK_1 | STYLE_BOLD, binding->caption);
    return page_text(page, x + 1, y, INK_PLAIN, binding->meaning) + KEY_GAP;
}

/* Where room is short the keys at the end, help and quit, are the ones that stay. */
static void draw_key_bar(const Lab *lab, Page *page) {
    const bool in_menu = menu_is_open(&lab->menu);
    const Binding *own = lab_keys(lab);
    int x = 1;
    for (; own->key != PRESS_NONE; own++)
        if (!in_menu || menu_is_picker(&lab->menu) || own->key != PRESS_ENTER)
            x = draw_key(page, x, own);
    int needed = 0;
    for (const Binding *binding = GLOBAL_KEYS; binding->key != PRESS_NONE; binding++)
        needed += bar_width(binding);
    for (const Binding *binding = GLOBAL_KEYS; !in_menu && binding->key != PRESS_NONE; binding++) {
        if (x + needed - KEY_GAP < page->width &&
            (page->width >= CALM_WIDTH || !is_one_of((char)binding->key, "cyzS")))
            x = draw_key(page, x, binding);
        needed -= bar_width(binding);
    }
}

/* What the last command said, or else a standing warning. Returns the rows that it needs. */
static int draw_message(const Lab *lab, Page *page, bool is_title_shown) {
    const Session *session = lab->session;
    const Result *result = session_result(session);
    const Label warning = session->settings->doubt.text[0] != '\0' || result == NULL
                              ? session->settings->doubt
                              : report_warning(result);
    const char *message = session->message;
    const char *title = strstr(message, session->settings->title);
    Label rest;
    if (is_title_shown && title != NULL && *session->settings->title != '\0' &&
        !session->message_is_error) {
        const char *after = title + strlen(session->settings->title);
        rest = *after != '\0'
                   ? label("%.*s%s", (int)(title - message), message, after + strspn(after, "; "))
                   : label("%.*s", max_int((int)(title - message) - 2, 0), message);
        message = rest.text;
    }
    const bool is_warning = *message == '\0';
    const char *text = is_warning ? warning.text : message;
    const Style style = is_warning                  ? INK_2
                        : session->message_is_error ? INK_ALERT | STYLE_BOLD
                        : session->question != NULL ? STYLE_BOLD
                                                    : INK_PLAIN;
    Rect rect = {2, 0, page->width - 3, MESSAGE_ROWS};
    rect.height = max_int(page_paragraph(page, rect, style, text, false), 1);
    rect.y = page->height - 1 - rect.height;
    page_paragraph(page, rect, style, text, true);
    if (*text != '\0' && (is_warning || session->message_is_error))
        page_text(page, 0, rect.y, style, "!");
    return rect.height;
}

void screen_draw(Lab *lab, Page *page) {
    if (!screen_fits((Rect){0, 0, page->width, page->height})) {
        draw_too_small(page);
        return;
    }
    const bool is_title_shown = header_draw(lab, page);
    const int field_rows = fields_draw(lab, page, 1);
    const int top = 1 + max_int(field_rows, 3);
    const int message_rows = draw_message(lab, page, is_title_shown);
    if (lab->is_new_here && field_rows < 3)
        page_label(page, 2, top - 1, page->width - 3, INK_3, WELCOME);
    else if (lab->is_new_here && lab->session->message[0] == '\0' &&
             page_cell(page, 0, page->height - 2)->character == ' ')
        page_label(page, 2, page->height - 2, page->width - 3, INK_3, WELCOME);

    /* A second line of message fits in the gap, so that the plots hold still. */
    const int gap = page->height > 24 ? 1 : 0;
    const int bottom = page->height - 1 - SUMMARY_ROWS - max_int(message_rows, 1 + gap);
    Rect body = {1, top, page->width - 2, bottom - top};
    Rect cover = {0, top - (field_rows < 3), page->width, bottom - top + (field_rows < 3)};
    if (menu_is_open(&lab->menu)) {
        menu_draw(&lab->menu, page, cover);
    } else if (lab->sheet != NULL && page->width >= BESIDE_SHEET) {
        sheet_draw(lab, page, rect_take_left(&cover, SHEET_WIDTH));
        lab_draw_view(lab, page, (Rect){cover.x, top, cover.width - 1, body.height});
    } else if (lab->sheet != NULL) {
        sheet_draw(lab, page, (Rect){0, 1, page->width, bottom - 1});
    } else {
        lesson_draw(lab, page, &body);
        lab_draw_view(lab, page, body);
    }

    /* After the view, which may have started work. */
    summary_draw(lab, page, page->height - 1 - message_rows - SUMMARY_ROWS, true);
    if (prompt_is_open())
        prompt_draw(page, page->height - 1);
    else if (lab->session->question == NULL)
        draw_key_bar(lab, page);
}
