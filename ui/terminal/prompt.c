#include "ui/terminal/prompt.h"

#include "src/session/interpreter.h"
#include "src/util/files.h"
#include "src/util/memory.h"
#include "src/util/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <readline/history.h>
#include <readline/readline.h>

/* ---- A key as the bytes that readline, with the user's inputrc, knows it by ---- */

/* Whether the bytes are, in the present keymap, the whole of a command or macro. */
static bool is_sequence_bound(const char *bytes) {
    int type = ISKMAP;
    rl_command_func_t *const command =
        *bytes != '\0' ? rl_function_of_keyseq(bytes, rl_get_keymap(), &type) : NULL;
    return command != NULL && command != rl_do_lowercase_version && type != ISKMAP;
}

/* As xterm sends it, which is how most inputrc files spell it. */
static Label xterm_sequence(Key key, bool has_alt, bool has_control) {
    const int modifier = 1 + 2 * has_alt + 4 * has_control;
    const Label held = modifier > 1 ? label(";%d", modifier) : label("%s", "");
    if (key <= PRESS_END)
        return label("\033[%s%s%c", modifier > 1 ? "1" : "", held.text, "ABCDHF"[key - PRESS_UP]);
    if (key <= PRESS_DELETE)
        return label("\033[%c%s~", "563"[key - PRESS_PAGE_UP], held.text);
    return label("%s", key == PRESS_BACK_TAB ? "\033[Z" : "");
}

/* Empty for a key that has no binding, whose sequence readline would insert as text. */
static Label key_sequence(const Event *event) {
    if (event->key < PRESS_UP) {
        char bytes[UTF8_MAX_BYTES];
        const int length = (int)utf8_encode(event->key, bytes);
        const Label typed = label("%s%.*s", event->has_alt ? "\033" : "", length, bytes);
        return event->has_alt && event->key >= 0x80 && !is_sequence_bound(typed.text)
                   ? label("%s", "")
                   : typed;
    }
    const bool moves_by_word = (event->has_alt || event->has_control) && rl_editing_mode != 0 &&
                               (event->key == PRESS_LEFT || event->key == PRESS_RIGHT);
    /* To readline the Linux console's Shift-Tab is Alt-Tab. */
    const Label choices[] = {
        label("%s", event->key == PRESS_BACK_TAB || event->key >= PRESS_CLICK ? "" : event->bytes),
        xterm_sequence(event->key, event->has_alt, event->has_control),
        label("%s", !moves_by_word             ? ""
                    : event->key == PRESS_LEFT ? "\033b"
                                               : "\033f"),
        xterm_sequence(event->key, false, false)};
    for (size_t i = 0; i < sizeof choices / sizeof choices[0]; i++)
        if (is_sequence_bound(choices[i].text))
            return choices[i];
    return label("%s", "");
}

/* ---- The prompt ---- */

enum { SCROLL_MARGIN = 4, LARGEST_REPEAT = 999 };

static struct {
    Session *session;
    bool is_ready, is_open;
    Label prefix, shown, hint;
    Label keys; /* the bytes of one key, on their way to readline */
    size_t keys_used;
    bool has_ended;
    char *entered;

    char *escaped_line; /* as it was before the last key, if that was Escape */
    int escaped_point;
    Keymap escaped_keymap;
} prompt;

static int keys_waiting(void) {
    return prompt.keys.text[prompt.keys_used] != '\0';
}

/* If readline wants more than the key that was pressed, Ctrl-G makes it give up. */
static int next_key_byte(FILE *stream) {
    (void)stream;
    return keys_waiting() ? (unsigned char)prompt.keys.text[prompt.keys_used++] : (int)CONTROL('G');
}

static void do_nothing(void) {
}

static void prepare_nothing(int meta) {
    (void)meta;
}

static int ignore_key(int count, int key) {
    (void)count, (void)key;
    return 0;
}

static char **no_file_names(const char *text, int start, int end) {
    (void)text, (void)start, (void)end;
    rl_attempted_completion_over = 1;
    return NULL;
}

static char *whole_command(const char *line, size_t length) {
    Text command = {0};
    text_add(&command, prompt.prefix.text);
    text_add_span(&command, line, length);
    return text_take(&command);
}

static void list_matches(const Completion *completion) {
    Text list = {0};
    for (size_t i = 0; i < completion->count; i++) {
        const char *match = completion->matches[i];
        text_join(&list, "  ", match + (path_base(completion->word) - completion->word));
    }
    session_show_message(prompt.session, text_string(&list));
    text_free(&list);
}

static int complete(int count, int key) {
    (void)count, (void)key;
    char *command = whole_command(rl_line_buffer, (size_t)rl_point);
    size_t start = 0;
    Completion completion = command_complete(prompt.session, command, &start);
    const size_t typed = strlen(command + start);
    const size_t common = completion_common_length(&completion);
    if (common > typed) {
        char *rest = copy_span(completion.matches[0] + typed, common - typed);
        rl_insert_text(rest);
        free(rest);
    }
    if (completion.count == 1 && rl_point == rl_end && prompt.prefix.text[0] == '\0' &&
        !is_one_of(completion.matches[0][common - 1], "/="))
        rl_insert_text(" ");
    if (completion.count > 1)
        list_matches(&completion);
    completion_free(&completion);
    free(command);
    return 0;
}

/* After a history search, readline 8.2 can hold one undo list in several places and free it from
 * each. Abandoning the few bytes is the only safe course. */
static void abandon_undo_lists(void) {
    rl_maybe_unsave_line();
    rl_undo_list = NULL;
}

/* The handler stays installed, because a macro can go on past its Enter. Only one line counts. */
static void take_line(char *line) {
    abandon_undo_lists();
    if (!prompt.has_ended && line != NULL && *skip_spaces(line) != '\0')
        prompt.entered = whole_command(line, strlen(line));
    prompt.has_ended = true;
    free(line);
}

static void prepare_readline(void) {
    rl_readline_name = "isilab";
    rl_catch_signals = rl_catch_sigwinch = rl_change_environment = 0;
    rl_prep_term_function = prepare_nothing;
    rl_deprep_term_function = do_nothing;
    rl_redisplay_function = do_nothing;
    rl_getc_function = next_key_byte;
    rl_input_available_hook = keys_waiting;
    rl_attempted_completion_function = no_file_names;
    rl_instream = rl_outstream = fopen("/dev/null", "r+e");
    rl_initialize();

    /* After the user's inputrc: these would wait on the terminal, or belong to the lab. */
    rl_variable_bind("blink-matching-paren", "off");
    rl_variable_bind("bell-style", "none");
    rl_variable_bind("isearch-terminators", "\\e\\C-j");
    rl_variable_bind("convert-meta", "off");
    rl_variable_bind("show-mode-in-prompt", "off");
    rl_bind_key_in_map('\t', complete, emacs_standard_keymap);
    rl_bind_key_in_map('\t', complete, vi_insertion_keymap);
    rl_bind_key_in_map('\t', ignore_key, vi_movement_keymap);
    using_history();
    history_load();
    prompt.is_ready = true;
}

void prompt_open(Session *session, const char *prefix, const char *shown, const char *hint) {
    prompt_close();
    if (!prompt.is_ready)
        prepare_readline();
    prompt.session = session;
    prompt.prefix = label("%s", prefix);
    prompt.shown = label("%s", shown);
    prompt.hint = label("%s", hint);
    prompt.is_open = true;
    history_copy_to_readline();
    rl_callback_handler_install("", take_line);
}

bool prompt_is_open(void) {
    return prompt.is_open;
}

static void send_bytes(const char *bytes) {
    prompt.keys = label("%s", bytes);
    prompt.keys_used = 0;
    while (keys_waiting() && !prompt.has_ended) {
        /* A count of millions before a key would freeze the screen. */
        rl_numeric_arg = max_int(-LARGEST_REPEAT, min_int(rl_numeric_arg, LARGEST_REPEAT));
        rl_callback_read_char();
        history_drop_undo_lists();
        /* Repeating a vi command can leave a NUL in the line, on which a later search would spin.
         */
        rl_end = (int)strnlen(rl_line_buffer, (size_t)rl_end);
        rl_point = min_int(rl_point, rl_end);
        if (rl_done) /* an Enter after a count, which readline would notice one key late */
            take_line(copy_string(rl_line_buffer));
    }
}

static void forget_escape(void) {
    free(prompt.escaped_line);
    prompt.escaped_line = NULL;
}

static bool is_searching(void) {
    return RL_ISSTATE(RL_STATE_ISEARCH | RL_STATE_NSEARCH) != 0;
}

void prompt_close(void) {
    forget_escape();
    if (!prompt.is_open)
        return;
    /* Ctrl-G ends a search, or a command that waits for another key. */
    send_bytes("\a");
    rl_callback_sigcleanup();
    rl_free_line_state();
    abandon_undo_lists();
    rl_replace_line("", 0);
    rl_callback_handler_remove();
    prompt.is_open = prompt.has_ended = false;
}

void prompt_insert(const char *text) {
    if (is_searching())
        send_bytes("\a");
    rl_insert_text(text);
}

bool prompt_takes_list(void) {
    char *command = whole_command(rl_line_buffer, (size_t)min_int(rl_end, 200));
    const bool takes = !is_searching() && command_takes_list(command);
    free(command);
    return takes;
}

/* Readline would wait after a lone ESC for the rest of a sequence, so it never sees one. */
static void escape(void) {
    char *line = copy_span(rl_line_buffer, (size_t)rl_end);
    prompt.escaped_point = rl_point;
    prompt.escaped_keymap = rl_get_keymap();
    if (is_searching())
        send_bytes(RL_ISSTATE(RL_STATE_ISEARCH) ? "\n" : "\a");
    else if (rl_get_keymap() == vi_insertion_keymap)
        rl_vi_movement_mode(1, PRESS_ESCAPE);
    else
        prompt_close();
    forget_escape();
    prompt.escaped_line = line;
}

bool prompt_take_back_escape(void) {
    char *line = prompt.escaped_line;
    prompt.escaped_line = NULL;
    if (line == NULL)
        return false;
    if (!prompt.is_open) {
        prompt_open(prompt.session, prompt.prefix.text, prompt.shown.text, prompt.hint.text);
        rl_insert_text(line);
    }
    rl_point = min_int(prompt.escaped_point, rl_end);
    if (prompt.escaped_keymap == vi_insertion_keymap || prompt.escaped_keymap == vi_movement_keymap)
        rl_set_keymap(prompt.escaped_keymap);
    free(line);
    return true;
}

static bool is_erase(Key key) {
    return key == PRESS_BACKSPACE || key == CONTROL('H');
}

static bool has_meta_commands(void) {
    return rl_editing_mode != 0 && !is_searching();
}

bool prompt_takes_alt(const Event *event) {
    const bool is_word_key = event->key < 0x80 && is_letter((char)event->key);
    return has_meta_commands() && (is_erase(event->key) || event->key >= PRESS_UP ||
                                   (is_word_key && is_sequence_bound(event->bytes)));
}

/* Readline 8.2 replays a prefix key that ends a search, and if the sequence turns out to be unbound
 * it jumps to a stack frame that has gone. Ending the search first has the same meaning. */
static void end_search_before_prefix(Key key) {
    if (RL_ISSTATE(RL_STATE_ISEARCH) && key < 0x80 && key != PRESS_ESCAPE &&
        rl_get_keymap()[key].type == ISKMAP)
        send_bytes("\n");
}

char *prompt_feed(const Event *event) {
    Event plain = *event;
    if (event->has_alt && event->key == ':') { /* Escape, and a new prompt */
        prompt_open(prompt.session, "", ":", "");
        return NULL;
    }
    if (event->has_alt && event->key < PRESS_UP &&
        (!has_meta_commands() || (event->key < ' ' && !is_erase(event->key)))) {
        plain.has_alt = false;
        if (is_searching() || rl_get_keymap() == vi_insertion_keymap)
            escape();
    }
    forget_escape();
    end_search_before_prefix(plain.key);
    const bool erases = is_erase(plain.key) && !plain.has_alt;
    if (plain.key == PRESS_ESCAPE)
        escape();
    else if (plain.key == CONTROL('C') && is_searching())
        send_bytes("\a");
    else if (plain.key == CONTROL('C') ||
             (erases && rl_end == 0 && !is_searching() && prompt.prefix.text[0] == '\0'))
        prompt_close();
    else if (plain.key > PRESS_END && is_searching())
        return NULL;
    else if (plain.key == PRESS_DELETE && key_sequence(&plain).text[0] == '\0')
        rl_delete(1, 0);
    else if (plain.key != CONTROL('L'))
        send_bytes(key_sequence(&plain).text);
    if (!prompt.has_ended)
        return NULL;
    char *entered = prompt.entered;
    prompt.entered = NULL;
    prompt_close();
    if (entered != NULL)
        history_record(entered);
    return entered;
}

/* Where to start drawing so that the cursor, `point` bytes in, stays within `room` columns. */
static const char *scrolled(const Page *page, const char *line, size_t point, int room,
                            int *cursor) {
    const char *start = line + point;
    *cursor = 0;
    while (start > line) {
        const char *previous = start - 1;
        while (previous > line && (*previous & 0xc0) == 0x80 && start - previous < UTF8_MAX_BYTES)
            previous--;
        const int width = page_character_width(page, utf8_next(&(const char *){previous}));
        if (*cursor + width > room)
            break;
        *cursor += width;
        start = previous;
    }
    return start;
}

void prompt_draw(Page *page, int y) {
    /* Readline's own prompt is empty except in a search or a count. */
    const char *status = rl_display_prompt != NULL ? rl_display_prompt : "";
    const int x = page_text_within(page, 1, y, page->width / 2, STYLE_BOLD,
                                   *status != '\0' ? status : prompt.shown.text);
    const size_t point = (size_t)max_int(min_int(rl_point, rl_end), 0);
    char *line = copy_span(rl_line_buffer, (size_t)rl_end);
    int cursor = 0;
    const char *start = scrolled(page, line, point, page->width - x - SCROLL_MARGIN, &cursor);
    if (*line == '\0' && *status == '\0')
        page_text_within(page, x + 1, y, page->width - x - 2, INK_FAINT, prompt.hint.text);
    page_text_within(page, x, y, page->width - x - 1, INK_PLAIN, start);
    if (start > line)
        page_put(page, x - 1, y, '<', '<', STYLE_REVERSE);
    page->cursor_x = x + cursor;
    page->cursor_y = y;
    free(line);
}
