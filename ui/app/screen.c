#include "ui/app/screen.h"

#include "src/report/report.h"
#include "src/simulation/result.h"
#include "src/util/number.h"
#include "ui/terminal/prompt.h"
#include "ui/views/views.h"

#include <math.h>
#include <string.h>

/* ---- The top line: the preset's name and a tab for each view ---- */

/* The rest get a tab only while they are shown, and are reached through the list. */
enum { FEWEST_TABS = 4, NUMBERED_TABS = 9, MOST_TABS = 16, NAME_ROOM = 20, AROUND_NAME = 12 };

typedef struct {
    Label text, command;
    bool is_current;
} Tab;

static size_t make_tabs(const Lab *lab, size_t fixed, bool is_terse, Tab *tabs) {
    size_t count = 0;
    bool current_has_tab = false;
    for (size_t i = 0; view_at(i) != NULL; i++) {
        const bool is_current = view_at(i) == lab->view;
        /* The key v lists the views without a number, and stands before the first of them. */
        const Label key = i < NUMBERED_TABS
                              ? label("%zu ", i + 1)
                              : label("%s", i == NUMBERED_TABS || i >= fixed ? "v " : "");
        if (i >= fixed && !is_current)
            continue;
        current_has_tab |= i >= fixed;
        tabs[count++] =
            (Tab){is_current ? label("[%s%s]", key.text, view_at(i)->tab)
                  : is_terse ? label(" %s", key.text)
                             : label(" %s%s ", key.text, view_at(i)->tab),
                  i < fixed ? label("view %s", view_at(i)->name) : label("view"), is_current};
    }
    if (!current_has_tab && view_at(fixed) != NULL && fixed != NUMBERED_TABS)
        tabs[count++] = (Tab){label(" v more "), label("view"), false};
    return count;
}

static int width_of(const Tab *tabs, size_t count) {
    size_t width = 0;
    for (size_t i = 0; i < count; i++)
        width += strlen(tabs[i].text.text);
    return (int)width;
}

/* Returns whether it had room for the preset's title. */
static bool header_draw(const Lab *lab, Page *page) {
    const Settings *settings = lab->session->settings;
    Tab tabs[MOST_TABS];
    size_t count = make_tabs(lab, MOST_TABS, false, tabs);
    const int name_room = max_int(
        NAME_ROOM, min_int(page_text_width(page, settings->name.text), NAME_ROOM) + AROUND_NAME);
    for (size_t fixed = NUMBERED_TABS;
         fixed >= FEWEST_TABS &&
         width_of(tabs, count) + name_room + (page->width < 100 ? 100 : 0) > page->width;
         fixed--)
        count = make_tabs(lab, fixed, page->width < 78, tabs);
    int x = page->width - 1;
    for (size_t i = count; i-- > 0;) {
        const int width = (int)strlen(tabs[i].text.text);
        x -= width;
        page_text(page, x, 0, tabs[i].is_current ? INK_1 | STYLE_BOLD : INK_PLAIN,
                  tabs[i].text.text);
        page_hotspot(page, (Rect){x, 0, width, 1}, tabs[i].command.text);
    }
    const int name_x = page_text(page, 1, 0, STYLE_BOLD, "isilab") + 2;
    int end = page_text_within(page, name_x, 0, x - name_x - 2, INK_PLAIN, settings->name.text);
    if (settings->name.text[0] != '\0' && settings->is_modified)
        end = page_text(page, end, 0, INK_PLAIN, "*");
    page_hotspot(page, (Rect){1, 0, end, 1}, "presets");
    const bool shows_title = (!settings->is_modified || settings->has_own_title) &&
                             page_text_width(page, settings->title) < x - end - 4;
    if (shows_title)
        page_text(page, end + 2, 0, INK_FAINT, settings->title);
    return shows_title;
}

/* ---- The two lines of totals, with the capacity, the gap and the progress ---- */

enum { VALUE_COLUMN = 12, METER_COLUMN = 30, ROOM_FOR_NAME = 56 };

static Label describe_progress(const Session *session) {
    const WorkerState *state = &session->point.state;
    const WorkerState *curve = &session->curve.task.state;
    const Status status = state->status != STATUS_OK ? state->status : curve->status;
    if (status != STATUS_OK)
        return label("%s", task_ending_text(status));
    /* "done" is said only once the view, the study and the pinned results have all that they wait
     * for. */
    const Label work = session->overview == NULL ? label("computing")
                       : !session->overview->is_done || !session_is_busy(session)
                           ? overview_progress(session->overview)
                       : curve->is_running && curve->snapshot != NULL
                           ? ((const Curve *)curve->snapshot)->progress
                           : label("finishing the view");
    return session->is_paused ? label("paused: %s", work.text) : work;
}

/* The first line: the rate that is delivered, and its share of capacity as a bar. With real codes
 * a mark on the bar shows what ideal codes would carry. */
static void draw_gauge(const Result *result, Page *page, int y) {
    const int decimals = number_rate_decimals(result->link->channel->capacity);
    const bool is_coded = result->coded.block > 0;
    const double rate = coded_delivered(result);
    int x = page_text(page, VALUE_COLUMN, y, STYLE_BOLD, number_fixed(rate, decimals).text);
    if (!is_coded)
        x = page_text(
            page, x + 1, y, INK_PLAIN,
            isnan(result->simulated.ci95)
                ? (isnan(rate) ? "" : "exact")
                : label("+-%s", number_fixed(result->simulated.ci95, decimals).text).text);
    if (result->settings->symbol_rate > 0.0)
        x = page_text(page, x + 2, y, STYLE_BOLD,
                      label("%-12s", report_bit_rate(result->settings, rate).text).text);
    const double ideal = is_coded ? coded_ideal_rate(result) : (double)NAN;
    if (is_coded) {
        const Label name = label("%s %s", page->width - x < ROOM_FOR_NAME ? "ideal" : "ideal codes",
                                 number_fixed(ideal, decimals).text);
        page_meter_mark(page, x + 3, y);
        x = page_text(page, x + 5, y, INK_2, name.text);
    }
    x = max_int(x + 2, METER_COLUMN - 2);
    page_meter(page, (Rect){x, y, page->width - x - 1, 1}, INK_1, rate / result->link->limit,
               ideal / result->link->limit);
}

/* Until a frame has been run, the gauge shows what the codes are designed to deliver. */
static const char *gauge_name(const Settings *settings, const Result *result) {
    if (settings->code == CODE_IDEAL)
        return "total";
    return result != NULL && isnan(coded_total(result).throughput) &&
                   !isnan(coded_delivered(result))
               ? "planned"
               : "delivered";
}

int summary_rows(const Lab *lab) {
    return lab->session->settings->crosstalk != NULL ? 3 : 2;
}

void summary_draw(const Lab *lab, Page *page, int y, bool with_progress) {
    const Result *result = session_result(lab->session);
    int x = VALUE_COLUMN;
    page_text(page, 2, y, INK_PLAIN, gauge_name(lab->session->settings, result));
    page_text(page, 2, y + 1, INK_PLAIN, "capacity");
    if (result != NULL) {
        const int decimals = number_rate_decimals(result->link->channel->capacity);
        const double total = coded_delivered(result);
        const double limit = result->link->limit;
        const double gap_db = channel_gap_db(result->link->channel, total);
        draw_gauge(result, page, y);
        x = page_text(page, VALUE_COLUMN, y + 1, STYLE_BOLD, number_fixed(limit, decimals).text);
        if (result->settings->shaping != SHAPING_OFF && page->width >= 78)
            x = page_text(
                page, x + 1, y + 1, INK_PLAIN,
                label("(flat %s)", number_fixed(result->link->channel->capacity, decimals).text)
                    .text);
        x = page_text(
            page, x + 3, y + 1, INK_PLAIN,
            label("gap %s bit%s", number_fixed(limit - total, decimals).text,
                  isfinite(gap_db) ? label(", %s dB", number_fixed(gap_db, 2).text).text : "")
                .text);
    } else {
        page_text(page, VALUE_COLUMN, y, INK_FAINT, "...");
        x = page_text(page, VALUE_COLUMN, y + 1, INK_FAINT, "...");
    }
    if (lab->session->settings->crosstalk != NULL)
        page_label(page, 2, y + 2, page->width - 3, INK_PLAIN,
                   label("crosstalk %s", result != NULL && result->settings->crosstalk != NULL
                                             ? report_crosstalk(result).text
                                             : "...")
                       .text);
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

/* ---- The key bar, the message and the layout of the whole ---- */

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

/* 0 for a key that the bar leaves out. */
static int bar_width(const Lab *lab, const Binding *binding) {
    const bool is_idle =
        !lab->plot_options.has_cursor &&
        is_word_in(binding->command, strcspn(binding->command, " "), lab->idle_commands.text);
    return binding->is_on_bar && !is_idle
               ? (int)(strlen(binding->caption) + 1 + strlen(binding->meaning)) + KEY_GAP
               : 0;
}

static int draw_key(const Lab *lab, Page *page, int x, const Binding *binding) {
    const int y = page->height - 1;
    if (bar_width(lab, binding) == 0)
        return x;
    page_hotspot(page, (Rect){x, y, bar_width(lab, binding) - KEY_GAP, 1}, binding->command);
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
            x = draw_key(lab, page, x, own);
    int needed = 0;
    for (const Binding *binding = GLOBAL_KEYS; binding->key != PRESS_NONE; binding++)
        needed += bar_width(lab, binding);
    for (const Binding *binding = GLOBAL_KEYS; !in_menu && binding->key != PRESS_NONE; binding++) {
        const bool is_for_plots = is_one_of((char)binding->key, "cyz");
        if (x + needed - KEY_GAP < page->width && !(is_for_plots && lab->sheet != NULL) &&
            (page->width >= CALM_WIDTH || !(is_for_plots || binding->key == 'S')))
            x = draw_key(lab, page, x, binding);
        needed -= bar_width(lab, binding);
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
        return (Message){join_remarks(said.text, status_text(STATUS_NO_MEMORY)),
                         INK_ALERT | STYLE_BOLD, true, 0};
    if (said.text[0] != '\0')
        return (Message){said, session->question != NULL ? STYLE_BOLD : INK_PLAIN, false, 0};
    const Result *result = session_result(session);
    const Label warning = session->settings->taps_warning.text[0] != '\0' || result == NULL
                              ? session->settings->taps_warning
                              : report_warning(result);
    return (Message){warning, INK_2, warning.text[0] != '\0', 0};
}

static Rect message_rect(const Page *page, int rows) {
    return (Rect){2, page->height - 1 - rows, page->width - 3, rows};
}

/* A message gets all the rows that it needs. One that would fill the window loses its middle. */
static void fit_message(const Lab *lab, Message *message, Page *page) {
    const Rect whole = message_rect(page, page->height);
    while ((message->rows = page_paragraph(page, whole, INK_PLAIN, message->text.text, false)) >
           page->height - 2 - summary_rows(lab))
        shorten_middle(message->text.text, strlen(message->text.text) * 9 / 10);
    message->rows = max_int(message->rows, 1);
}

static void draw_message(const Lab *lab, const Message *message, Page *page) {
    const Rect rect = message_rect(page, message->rows);
    if (message->rows > MESSAGE_ROWS)
        page_clear(page, (Rect){0, rect.y - summary_rows(lab), page->width,
                                rect.height + summary_rows(lab)});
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
    const int top = 1 + max_int(field_rows, lesson_is_cramped(lab, page) ? 2 : 3);
    Message message = choose_message(lab->session, is_title_shown);
    fit_message(lab, &message, page);
    if (lab->shows_welcome && 1 + field_rows < top)
        page_label(page, 2, top - 1, page->width - 3, INK_3, WELCOME);
    else if (lab->shows_welcome && lab->session->message[0] == '\0' && message.text.text[0] == '\0')
        page_label(page, 2, page->height - 2, page->width - 3, INK_3, WELCOME);

    /* A second line of message fits in the gap, so that the plots hold still. */
    const int gap = page->height > 24 ? 1 : 0;
    if (lesson_is_cramped(lab, page) && message.text.text[0] == '\0')
        message.rows = 0; /* the plots need that row more */
    const int bottom = page->height - 1 - summary_rows(lab) -
                       max_int(min_int(message.rows, MESSAGE_ROWS), gap + (message.rows > 0));
    Rect body = {1, top, page->width - 2, bottom - top};
    Rect cover = {0, 1 + field_rows, page->width, bottom - 1 - field_rows};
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

    draw_message(lab, &message, page);
    /* After the view, which may have started work. */
    summary_draw(lab, page, page->height - 1 - message.rows - summary_rows(lab), true);
    if (prompt_is_open())
        prompt_draw(page, page->height - 1);
    else if (lab->session->question == NULL)
        draw_key_bar(lab, page);
}
