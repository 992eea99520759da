#include "ui/views/menu.h"

#include <stdlib.h>

enum { WIDEST_NAME = 26, WIDEST_MENU = 110, LIST_WIDTH = 20, WIDE_LIST = 84, ROOMY = 140 };

static void scroll_into_view(Menu *menu, size_t count, size_t rows) {
    const size_t last_first = count > rows ? count - rows : 0;
    if (!menu_is_picker(menu))
        menu->first = menu->position = menu->position < last_first ? menu->position : last_first;
    else if (menu->position <= menu->first)
        menu->first = menu->position > 0 ? menu->position - 1 : 0;
    else if (menu->position >= menu->first + rows)
        menu->first = menu->position + 1 - rows;
    menu->first = menu->first < last_first ? menu->first : last_first;
}

static void draw_item(const MenuItem *item, bool is_chosen, Page *page, Rect line, int name_width) {
    const Style highlight = is_chosen ? STYLE_REVERSE : 0;
    if (menu_is_heading(item)) {
        page_label(page, line.x + 1, line.y, line.width - 1, INK_1 | STYLE_BOLD, item->name);
        return;
    }
    for (int x = 0; x < line.width; x++)
        page_put(page, line.x + x, line.y, x == 0 && is_chosen ? '>' : ' ',
                 x == 0 && is_chosen ? '>' : ' ', highlight);
    page_text_within(page, line.x + 1, line.y, min_int(name_width, line.width - 1),
                     STYLE_BOLD | highlight, item->name);
    if (line.width > LIST_WIDTH)
        page_label(page, line.x + name_width + 3, line.y, line.width - name_width - 3, highlight,
                   item->description);
}

static void draw_list(Menu *menu, Page *page, Rect rect) {
    size_t count = 0;
    const MenuItem **listed = menu_list(menu, &count);
    const size_t rows = (size_t)max_int(rect.height, 1);
    scroll_into_view(menu, count, rows);
    int name_width = 0;
    for (size_t i = 0; i < count; i++)
        if (!menu_is_heading(listed[i]))
            name_width =
                max_int(name_width, min_int(page_text_width(page, listed[i]->name), WIDEST_NAME));
    for (size_t i = menu->first; i < menu->first + rows && i < count; i++) {
        const Rect line = {rect.x, rect.y + (int)(i - menu->first), rect.width, 1};
        draw_item(listed[i], listed[i]->command != NULL && i == menu->position, page, line,
                  name_width);
        if (listed[i]->command != NULL)
            page_hotspot(page, line, label("menu choose %zu", i + 1).text);
    }
    if (count == 0)
        page_text(page, rect.x + 1, rect.y, INK_FAINT, "nothing matches");
    if (count > rows)
        page_caption(page, rect.x + 1, rect.y + rect.height, INK_PLAIN,
                     label("%zu-%zu of %zu", menu->first + 1, menu->first + rows, count).text);
    free(listed);
}

/* Returns the rows that they take. */
static int draw_topics(const Menu *menu, Page *page, Rect rect) {
    int x = rect.x;
    int y = rect.y;
    for (size_t i = 0, topic = 0; i < menu->count; i++) {
        if (!menu_is_heading(&menu->items[i]))
            continue;
        const bool is_current = topic == menu->topic;
        const Label tab = label(is_current ? "[%s]" : " %s ", menu->items[i].name);
        const int width = page_text_width(page, tab.text);
        y += x + width > rect.x + rect.width;
        x = x + width > rect.x + rect.width ? rect.x : x;
        page_hotspot(page, (Rect){x, y, width, 1}, label("menu topic %zu", ++topic).text);
        x = page_text(page, x, y, is_current ? INK_1 | STYLE_BOLD : INK_PLAIN, tab.text);
    }
    return y - rect.y + 1;
}

static void draw_preview(const Menu *menu, Page *page, Rect rect) {
    const MenuItem *chosen = menu_chosen(menu);
    if (chosen == NULL)
        return;
    page_paragraph(page, rect_take_top(&rect, chosen->subject != NULL ? 2 : 4), STYLE_BOLD,
                   chosen->description, true);
    rect_take_top(&rect, rect.height > 10);
    if (chosen->subject != NULL)
        menu->preview(chosen->subject, page, rect);
}

void menu_draw(Menu *menu, Page *page, Rect rect) {
    const bool is_picker = menu_is_picker(menu);
    page_clear(page, rect);
    page_hotspot(page, (Rect){0, 0, page->width, page->height}, "menu close");
    const int width = min_int(rect.width, menu->preview != NULL ? 2 * WIDE_LIST : WIDEST_MENU);
    const Rect box = {rect.x + (rect.width - width) / 2, rect.y, width,
                      menu->preview != NULL ? rect.height
                                            : min_int(rect.height, (int)menu->count + 2)};
    Rect inside = {box.x + 1, box.y + 1, box.width - 2, box.height - 2};
    page_box(page, box, INK_FAINT);
    const int x = page_caption(page, box.x + 2, box.y, STYLE_BOLD, menu->title.text) + 1;
    if (menu->filter.text[0] != '\0' || (menu->is_typing && !is_picker))
        page_caption(page, x, box.y, INK_2 | STYLE_BOLD, label("/%s_", menu->filter.text).text);
    else if (menu->is_typing || !is_picker)
        page_caption(page, x, box.y, INK_FAINT,
                     is_picker ? "type to filter" : "Left and Right turn the page, / searches");
    if (!is_picker && menu->filter.text[0] == '\0')
        rect_take_top(&inside, draw_topics(menu, page, inside) + (inside.height > 20));
    if (menu->preview == NULL) {
        draw_list(menu, page, inside);
        return;
    }
    draw_list(menu, page, rect_take_left(&inside, inside.width >= ROOMY ? WIDE_LIST : LIST_WIDTH));
    inside.width--;
    draw_preview(menu, page, inside);
}
