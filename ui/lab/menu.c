#include "ui/lab/menu.h"

#include "src/base/memory.h"

#include <stdlib.h>

enum { WIDEST_NAME = 26, WIDEST_MENU = 110 };

void menu_open(Menu *menu, const char *title) {
    menu_close(menu);
    menu->title = label("%s", title);
}

void menu_add(Menu *menu, const char *name, const char *description, const char *command) {
    menu->items = grow(menu->items, menu->count, sizeof(MenuItem));
    menu->items[menu->count++] = (MenuItem){copy_string(name), copy_string(description),
                                            command != NULL ? copy_string(command) : NULL};
}

void menu_close(Menu *menu) {
    for (size_t i = 0; i < menu->count; i++) {
        free(menu->items[i].name);
        free(menu->items[i].description);
        free(menu->items[i].command);
    }
    free(menu->items);
    *menu = (Menu){0};
}

bool menu_is_open(const Menu *menu) {
    return menu->count > 0;
}

bool menu_is_picker(const Menu *menu) {
    return menu->count > 0 && menu->items[0].command != NULL;
}

static void scroll_into_view(Menu *menu, size_t rows) {
    const size_t last_first = menu->count > rows ? menu->count - rows : 0;
    if (!menu_is_picker(menu))
        menu->first = menu->position = menu->position < last_first ? menu->position : last_first;
    else if (menu->position < menu->first)
        menu->first = menu->position;
    else if (menu->position >= menu->first + rows)
        menu->first = menu->position + 1 - rows;
    menu->first = menu->first < last_first ? menu->first : last_first;
}

static void draw_item(const Menu *menu, size_t index, Page *page, Rect line, int name_width) {
    const MenuItem *item = &menu->items[index];
    const bool is_chosen = item->command != NULL && index == menu->position;
    const Style highlight = is_chosen ? STYLE_REVERSE : 0;
    if (item->description[0] == '\0' && item->command == NULL) {
        page_text_within(page, line.x + 1, line.y, line.width - 1, INK_1 | STYLE_BOLD, item->name);
        return;
    }
    for (int x = 0; x < line.width; x++)
        page_put(page, line.x + x, line.y, x == 0 && is_chosen ? '>' : ' ',
                 x == 0 && is_chosen ? '>' : ' ', highlight);
    page_text_within(page, line.x + 1, line.y, name_width, STYLE_BOLD | highlight, item->name);
    page_text_within(page, line.x + name_width + 3, line.y, line.width - name_width - 3, highlight,
                     item->description);
    if (item->command != NULL)
        page_hotspot(page, line, label("menu choose %zu", index + 1).text);
}

void menu_draw(Menu *menu, Page *page, Rect rect) {
    page_clear(page, rect);
    page_hotspot(page, (Rect){0, 0, page->width, page->height}, "menu close");
    const int width = min_int(rect.width, WIDEST_MENU);
    const Rect box = {rect.x + (rect.width - width) / 2, rect.y, width,
                      min_int(rect.height, (int)menu->count + 2)};
    const size_t rows = (size_t)max_int(box.height - 2, 1);
    scroll_into_view(menu, rows);
    page_box(page, box, INK_FAINT);
    page_text_within(page, box.x + 2, box.y, box.width - 4, STYLE_BOLD,
                     label(" %s ", menu->title.text).text);
    if (menu->count > rows) {
        const Label place =
            label(" %zu-%zu of %zu ", menu->first + 1, menu->first + rows, menu->count);
        page_text(page, box.x + box.width - 2 - page_text_width(page, place.text),
                  box.y + box.height - 1, INK_PLAIN, place.text);
    }
    int name_width = 0;
    for (size_t i = 0; i < menu->count; i++)
        if (menu->items[i].description[0] != '\0')
            name_width = max_int(name_width,
                                 min_int(page_text_width(page, menu->items[i].name), WIDEST_NAME));
    for (size_t row = 0; row < rows && menu->first + row < menu->count; row++)
        draw_item(menu, menu->first + row, page,
                  (Rect){box.x + 1, box.y + 1 + (int)row, box.width - 2, 1}, name_width);
}
