#include "ui/app/events.h"

#include "src/import/syntax.h"
#include "src/util/decode.h"
#include "src/util/number.h"
#include "ui/app/screen.h"
#include "ui/terminal/prompt.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A slow link can part an ESC from the rest of its key by this much. */
static const double SEQUENCE_TIMEOUT_S = 0.3;
static const double ENTER_TIMEOUT_S = 0.0125;
static const double PASTE_TIMEOUT_S = 2.0;

/* A paste outside the prompt is never run as keys. It waits at the prompt, as taps if it is not a
 * command. */
static void paste(Lab *lab, const char *bytes) {
    if (bytes == NULL)
        return;
    Session *session = lab->session;
    Text text = {0};
    Problem problem = {.text = "the paste is larger than the limit of 16 MB"};
    if (strlen(bytes) > TEXT_SIZE_LIMIT || !decode_text(bytes, strlen(bytes), &text, &problem)) {
        session_show_error(session, &problem);
        return;
    }
    const char *start = text_string(&text) + strspn(text_string(&text), ": \n");
    const Label word = label("%.*s", (int)strcspn(start, " =\n"), start);
    if (!prompt_is_open()) {
        menu_close(&lab->menu);
        prompt_open(session, "", ":", "");
        if (command_named(session->commands, word.text) == NULL && setting_named(word.text) == NULL)
            prompt_insert("taps ");
    }
    prompt_insert(text_string(&text));
    text_free(&text);
}

static void feed_prompt(Lab *lab, const Event *event) {
    if (event->key != PRESS_TAB)
        session_show_message(lab->session, "");
    char *command = prompt_feed(event);
    if (command != NULL)
        command_run(lab->session, command);
    free(command);
}

static const Binding *find_binding(Lab *lab, Key key) {
    if (menu_is_open(&lab->menu)) {
        const Binding *binding = binding_for(MENU_KEYS, key);
        if (binding != NULL || binding_for(GLOBAL_KEYS, key) == NULL)
            return binding;
        menu_close(&lab->menu);
    }
    const Binding *binding = binding_for(lab_keys(lab), key);
    if (binding == NULL && key < PRESS_UP && lab->sheet == NULL)
        binding = binding_for(lab->view->keys, key);
    return binding != NULL ? binding : binding_for(GLOBAL_KEYS, key);
}

static bool is_covered(const Lab *lab) {
    return menu_is_open(&lab->menu) || lab->sheet != NULL;
}

/* Over the main plot the wheel zooms. Elsewhere it is the up and down keys, for the field under the
 * pointer if there is one. */
static Key turn_wheel(Lab *lab, const Page *page, const Event *event) {
    const Label under = page_click(page, event->x, event->y);
    const bool is_up = event->key == PRESS_WHEEL_UP;
    const size_t plot =
        is_covered(lab) ? 0 : page_plot_at(page, event->x, event->y, &(double){0.0});
    if (plot > 0 && plot == lab->view->main_plot)
        return is_up ? 'z' : 'Z';
    if (starts_with(under.text, "focus "))
        command_run(lab->session, under.text);
    else if (!starts_with(under.text, "edit ") &&
             (lab->view->keys != NULL || starts_with(under.text, "pick ")))
        lab->focus = NULL;
    return is_up ? PRESS_UP : PRESS_DOWN;
}

/* A click in a plot places the cursor, unless it is a left one that has a meaning there. */
static void click(Lab *lab, const Page *page, const Event *event) {
    const Label under = page_click(page, event->x, event->y);
    double x = 0.0;
    const size_t plot = is_covered(lab) ? 0 : page_plot_at(page, event->x, event->y, &x);
    if (plot > 0 &&
        (event->key == PRESS_RIGHT_CLICK || lab->plot_options.has_cursor || under.text[0] == '\0'))
        command_run(lab->session, label("cursor %zu:%s", plot, number_exact(x).text).text);
    else if (event->key == PRESS_CLICK)
        command_run(lab->session, under.text);
}

static void press(Lab *lab, const Page *page, const Event *event) {
    Session *session = lab->session;
    Key key = event->key;
    lab->shows_welcome = false;
    lab->escape_closed_something =
        key == PRESS_ESCAPE && (prompt_is_open() || is_covered(lab) ||
                                lab->plot_options.has_cursor || session->question != NULL);
    if (key == 'q' && !screen_fits((Rect){0, 0, page->width, page->height})) {
        command_run(session, "quit");
    } else if (key == CONTROL('Z') || key == CONTROL('L')) {
        lab->wants_suspend |= key == CONTROL('Z');
        lab->wants_redraw = true;
    } else if (session->question != NULL) {
        command_answer(session, key == 'y' || key == 'Y');
    } else if (key == PRESS_PASTE) {
        paste(lab, event->paste);
    } else if (prompt_is_open()) {
        feed_prompt(lab, event);
    } else if (key == PRESS_CLICK || key == PRESS_RIGHT_CLICK) {
        click(lab, page, event);
    } else if (!menu_type(&lab->menu, key)) {
        if (key == PRESS_WHEEL_UP || key == PRESS_WHEEL_DOWN)
            key = turn_wheel(lab, page, event);
        const Binding *binding = find_binding(lab, key);
        if (binding != NULL || key == PRESS_ESCAPE)
            command_run(session, binding != NULL ? binding->command : "");
    }
}

/* Escape with a key close behind it looks like Alt. Only the prompt has a use for Alt. */
static bool is_escape_then_key(const Event *event) {
    if (!event->follows_escape)
        return false;
    return prompt_is_open() ? event->is_split && !prompt_takes_alt(event)
                            : event->is_split || event->key < PRESS_UP;
}

void events_handle(Lab *lab, const Page *page, const Event *event) {
    /* A late key goes to the prompt that its ESC closed. It was not meant for what lay beneath. */
    if (event->is_late && lab->escape_closed_something && !prompt_take_back_escape() &&
        event->key != PRESS_PASTE)
        return;
    if (is_escape_then_key(event)) {
        press(lab, page, &(Event){.key = PRESS_ESCAPE});
        press(lab, page, &(Event){.key = event->key, .has_control = event->has_control});
    } else {
        press(lab, page, event);
    }
}

/* Without bracketed paste, only speed tells a paste from typing. Inside a list at the prompt, a
 * line break with more of the list right behind it does not enter the command. */
static bool continues_list(const Events *events) {
    const char *pending = input_pending(&events->input);
    pending += *pending == '\n';
    if (*pending == '\0' || *pending == ':' || *pending == PRESS_ESCAPE)
        return false;
    if (events->is_mid_paste)
        return pending[1] != '\0' || !is_letter(*pending);
    const bool has_break = strpbrk(pending, "\r\n") != NULL;
    return (has_break && strpbrk(pending, "0123456789") != NULL && !strchr(pending, ':') &&
            !strchr(pending, PRESS_ESCAPE)) ||
           (pending[1] != '\0' && input_looks_like_numbers(pending, 1));
}

/* Takes a burst of printable text whole, so that a tab in it does not complete. */
static bool take_burst(Events *events, Lab *lab) {
    const char *pending = input_pending(&events->input);
    if (lab->session->question != NULL || *pending == '\0')
        return false;
    if (!prompt_is_open()) {
        if (!(syntax_at_number(pending) || is_one_of(*pending, "[{(")) ||
            !input_looks_like_numbers(pending, 3))
            return false;
        char *burst = input_take_pending(&events->input);
        paste(lab, burst);
        free(burst);
        return true;
    }
    if (*pending != '\t' || pending[1] == '\0' || !prompt_takes_list() ||
        !(events->is_mid_paste || is_digit(pending[1]) || is_letter(pending[1]) ||
          is_one_of(pending[1], "+-.")))
        return false;
    Event tab;
    input_next(&events->input, false, &tab);
    prompt_insert("\t");
    return true;
}

static void release_enter(Events *events, Lab *lab, const Page *page) {
    events->holds_enter = false;
    events->is_mid_paste = continues_list(events);
    if (events->is_mid_paste)
        prompt_insert("\n");
    else
        events_handle(lab, page, &(Event){.key = PRESS_ENTER});
}

bool events_dispatch(Events *events, Lab *lab, const Page *page, bool has_timed_out) {
    bool any = false;
    while (!lab->session->is_quitting && !lab->wants_suspend &&
           input_resume_sequence(&events->input, has_timed_out)) {
        Event event;
        const char *pending = input_pending(&events->input);
        if (events->holds_enter) {
            if (!has_timed_out && pending[*pending == '\n'] == '\0')
                break;
            release_enter(events, lab, page);
        } else if (!take_burst(events, lab)) {
            if (!input_next(&events->input, has_timed_out, &event))
                break;
            events->holds_enter = event.key == PRESS_ENTER && !event.has_alt && prompt_is_open() &&
                                  prompt_takes_list();
            if (events->holds_enter)
                continue;
            events_handle(lab, page, &event);
            free(event.paste);
        }
        events->is_mid_paste &= prompt_is_open();
        any = true;
    }
    return any;
}

/* ESCDELAY is in milliseconds, as for curses. */
static double escape_timeout(void) {
    const char *given = getenv("ESCDELAY");
    uint64_t delay = 0;
    return given != NULL && number_parse_count(given, NULL, &delay) && delay <= 60000
               ? 1e-3 * (double)delay
               : SEQUENCE_TIMEOUT_S;
}

double events_timeout(const Events *events) {
    const char *pending = input_pending(&events->input);
    if (input_in_paste(&events->input))
        return PASTE_TIMEOUT_S;
    if (events->holds_enter)
        return events->is_mid_paste ? SEQUENCE_TIMEOUT_S : ENTER_TIMEOUT_S;
    if (*pending == '\0')
        return -1.0;
    return strcmp(pending, "\033") == 0 ? escape_timeout()
                                        : fmax(escape_timeout(), SEQUENCE_TIMEOUT_S);
}
