#include "ui/terminal/spelling.h"

#include "src/util/utf8.h"

#include <stdio.h>

#include <readline/readline.h>

bool spelling_is_bound(const char *bytes) {
    int type = ISKMAP;
    rl_command_func_t *const command =
        *bytes != '\0' ? rl_function_of_keyseq(bytes, rl_get_keymap(), &type) : NULL;
    return command != NULL && command != rl_do_lowercase_version && type != ISKMAP;
}

/* As xterm sends it, which is how most inputrc files spell it. */
static Label usual_spelling(Key key, bool has_alt, bool has_control) {
    const int modifier = 1 + 2 * has_alt + 4 * has_control;
    const Label held = modifier > 1 ? label(";%d", modifier) : label("%s", "");
    if (key <= PRESS_END)
        return label("\033[%s%s%c", modifier > 1 ? "1" : "", held.text, "ABCDHF"[key - PRESS_UP]);
    if (key <= PRESS_DELETE)
        return label("\033[%c%s~", "563"[key - PRESS_PAGE_UP], held.text);
    return label("%s", key == PRESS_BACK_TAB ? "\033[Z" : "");
}

Label spelling_of(const Event *event) {
    if (event->key < PRESS_UP) {
        char bytes[UTF8_MAX_BYTES];
        const int length = (int)utf8_encode(event->key, bytes);
        const Label typed = label("%s%.*s", event->has_alt ? "\033" : "", length, bytes);
        return event->has_alt && event->key >= 0x80 && !spelling_is_bound(typed.text)
                   ? label("%s", "")
                   : typed;
    }
    const bool moves_by_word = (event->has_alt || event->has_control) && rl_editing_mode != 0 &&
                               (event->key == PRESS_LEFT || event->key == PRESS_RIGHT);
    /* To readline the Linux console's Shift-Tab is Alt-Tab. */
    const Label choices[] = {
        label("%s", event->key == PRESS_BACK_TAB || event->key >= PRESS_CLICK ? "" : event->bytes),
        usual_spelling(event->key, event->has_alt, event->has_control),
        label("%s", !moves_by_word             ? ""
                    : event->key == PRESS_LEFT ? "\033b"
                                               : "\033f"),
        usual_spelling(event->key, false, false)};
    for (size_t i = 0; i < sizeof choices / sizeof choices[0]; i++)
        if (spelling_is_bound(choices[i].text))
            return choices[i];
    return label("%s", "");
}
