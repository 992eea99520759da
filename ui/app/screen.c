#include "ui/app/screen.h"

#include "src/report/report.h"
#include "ui/app/lesson.h"
#include "ui/terminal/prompt.h"

#include <string.h>

/* A message of more rows than this covers the foot of the view, which shrinks no further. */
enum { MESSAGE_ROWS = 4 };

enum { KEY_GAP = 2, CALM_WIDTH = 100, SHEET_WIDTH = 78, BESIDE_SHEET = 140 };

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

typedef struct {
    Label text;
    Style style;
    bool is_marked; /* with "!" */
    int rows;
} Message;

/* The session's message, less the preset's title where the header shows that. */
static Label without_title(const Session *session, bool is_title_shown) {
    const char *message = session->message;
    const char *title = strstr(message, session->settings->title);
    if (!is_title_shown || title == NULL || *session->settings->title == '\0' ||
        session->message_is_error)
        return label("%s", message);
    const char *after = title + strlen(session->settings->title);
    return *after != '\0'
               ? label("%.*s%s", (int)(title - message), message, after + strspn(after, "; "))
               : label("%.*s", max_int((int)(title - message) - 2, 0), message);
}

/* What the last command said, or else a standing warning. */
static Message choose_message(Session *session, bool is_title_shown) {
    const Label said = without_title(session, is_title_shown);
    if (session->message_is_error)
        return (Message){said, INK_ALERT | STYLE_BOLD, true, 0};
    if (session_failure(session) == STATUS_NO_MEMORY && session->question == NULL)
        return (Message){label("%s%s%s", said.text, said.text[0] != '\0' ? "; " : "",
                               status_text(STATUS_NO_MEMORY)),
                         INK_ALERT | STYLE_BOLD, true, 0};
    if (said.text[0] != '\0')
        return (Message){said, session->question != NULL ? STYLE_BOLD : INK_PLAIN, false, 0};
    const Result *result = session_result(session);
    const Label warning = session->settings->doubt.text[0] != '\0' || result == NULL
                              ? session->settings->doubt
                              : report_warning(result);
    return (Message){warning, INK_2, warning.text[0] != '\0', 0};
}

static Rect message_rect(const Page *page, int rows) {
    return (Rect){2, page->height - 1 - rows, page->width - 3, rows};
}

/* A message gets all the rows that it needs. One that would fill the window loses its middle. */
static void fit_message(Message *message, Page *page) {
    const Rect whole = message_rect(page, page->height);
    while ((message->rows = page_paragraph(page, whole, INK_PLAIN, message->text.text, false)) >
           page->height - 2 - SUMMARY_ROWS)
        shorten_middle(message->text.text, strlen(message->text.text) * 9 / 10);
    message->rows = max_int(message->rows, 1);
}

static void draw_message(const Message *message, Page *page) {
    const Rect rect = message_rect(page, message->rows);
    if (message->rows > MESSAGE_ROWS)
        page_clear(page, (Rect){0, rect.y - SUMMARY_ROWS, page->width, rect.height + SUMMARY_ROWS});
    page_paragraph(page, rect, message->style, message->text.text, true);
    if (message->is_marked)
        page_text(page, 0, rect.y, message->style, "!");
}

void screen_draw(Lab *lab, Page *page) {
    if (!screen_fits((Rect){0, 0, page->width, page->height})) {
        draw_too_small(page);
        return;
    }
    const bool is_title_shown = header_draw(lab, page);
    const int field_rows = fields_draw(lab, page, 1);
    const int top = 1 + max_int(field_rows, 3);
    Message message = choose_message(lab->session, is_title_shown);
    fit_message(&message, page);
    if (lab->is_new_here && field_rows < 3)
        page_label(page, 2, top - 1, page->width - 3, INK_3, WELCOME);
    else if (lab->is_new_here && lab->session->message[0] == '\0' && message.text.text[0] == '\0')
        page_label(page, 2, page->height - 2, page->width - 3, INK_3, WELCOME);

    /* A second line of message fits in the gap, so that the plots hold still. */
    const int gap = page->height > 24 ? 1 : 0;
    const int bottom =
        page->height - 1 - SUMMARY_ROWS - max_int(min_int(message.rows, MESSAGE_ROWS), 1 + gap);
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

    draw_message(&message, page);
    /* After the view, which may have started work. */
    summary_draw(lab, page, page->height - 1 - message.rows - SUMMARY_ROWS, true);
    if (prompt_is_open())
        prompt_draw(page, page->height - 1);
    else if (lab->session->question == NULL)
        draw_key_bar(lab, page);
}
