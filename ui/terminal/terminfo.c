#include "ui/terminal/terminfo.h"

#include "src/util/memory.h"

#define NCURSES_NOMACROS 1
#include <curses.h>
#include <string.h>
#include <term.h>

const char *terminfo_string(const char *name) {
    const char *value = tigetstr(name);
    return value != NULL && (intptr_t)value != -1 ? value : "";
}

static void learn(KnownKeys *known, const char *name, Event key) {
    const char *bytes = terminfo_string(name);
    const size_t length = strlen(bytes);
    if (*bytes != PRESS_ESCAPE || length < 2 || length > LONGEST_SEQUENCE ||
        known->count == MAX_KNOWN_KEYS)
        return;
    memcpy(key.bytes, bytes, length);
    known->keys[known->count++] = key;
}

void terminfo_keys(KnownKeys *known) {
    static const struct {
        const char *name;
        Key key;
    } PLAIN[] = {{"kcuu1", PRESS_UP},      {"kcud1", PRESS_DOWN},    {"kcuf1", PRESS_RIGHT},
                 {"kcub1", PRESS_LEFT},    {"khome", PRESS_HOME},    {"kend", PRESS_END},
                 {"kpp", PRESS_PAGE_UP},   {"knp", PRESS_PAGE_DOWN}, {"kdch1", PRESS_DELETE},
                 {"kcbt", PRESS_BACK_TAB}, {"kf1", PRESS_HELP},      {"kent", PRESS_ENTER},
                 {"kbs", PRESS_BACKSPACE}};
    known->count = 0;
    for (size_t i = 0; i < COUNT_OF(PLAIN); i++)
        learn(known, PLAIN[i].name, (Event){.key = PLAIN[i].key});
    learn(known, "kLFT3", (Event){.key = PRESS_LEFT, .has_alt = true});
    learn(known, "kRIT3", (Event){.key = PRESS_RIGHT, .has_alt = true});
    learn(known, "kLFT5", (Event){.key = PRESS_LEFT, .has_control = true});
    learn(known, "kRIT5", (Event){.key = PRESS_RIGHT, .has_control = true});
    for (size_t i = 0; strnames[i] != NULL; i++)
        if (strnames[i][0] == 'k' && strcmp(strnames[i], "kmous") != 0)
            learn(known, strnames[i], (Event){.key = PRESS_OTHER});
}
