/* The top line: the preset's name and a tab for each view. */
#include "ui/app/screen.h"
#include "ui/views/views.h"

#include <string.h>

/* The rest get a tab only while they are shown, and are reached through the list. */
enum { FEWEST_TABS = 4, NUMBERED_TABS = 9, MOST_TABS = 16, NAME_ROOM = 20 };

typedef struct {
    Label text, command;
    bool is_current;
} Tab;

static size_t make_tabs(const Lab *lab, size_t fixed, bool is_terse, Tab *tabs) {
    size_t count = 0;
    bool current_has_tab = false;
    for (size_t i = 0; view_at(i) != NULL; i++) {
        const bool is_current = view_at(i) == lab->view;
        const Label key = i < NUMBERED_TABS ? label("%zu", i + 1) : label("v");
        if (i >= fixed && !is_current)
            continue;
        current_has_tab |= i >= fixed;
        tabs[count++] =
            (Tab){is_current ? label("[%s %s]", key.text, view_at(i)->tab)
                  : is_terse ? label(" %s ", key.text)
                             : label(" %s %s ", key.text, view_at(i)->tab),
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

bool header_draw(const Lab *lab, Page *page) {
    const Settings *settings = lab->session->settings;
    Tab tabs[MOST_TABS];
    size_t count = make_tabs(lab, MOST_TABS, false, tabs);
    for (size_t fixed = NUMBERED_TABS;
         fixed >= FEWEST_TABS &&
         width_of(tabs, count) + NAME_ROOM + (page->width < 100 ? 100 : 0) > page->width;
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
