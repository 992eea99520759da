#include "ui/views/menu.h"

#include "src/util/memory.h"

#include <stdlib.h>
#include <string.h>

enum { WIDEST_PASSAGE = 84 };

void menu_open(Menu *menu, const char *title) {
    menu_close(menu);
    menu->title = label("%s", title);
}

MenuItem *menu_add(Menu *menu, const char *name, const char *description, const char *command) {
    menu->items = grow(menu->items, menu->count, sizeof(MenuItem));
    menu->items[menu->count++] = (MenuItem){copy_string(name), copy_string(description),
                                            command != NULL ? copy_string(command) : NULL, NULL};
    return &menu->items[menu->count - 1];
}

static void remove_items(Menu *menu) {
    for (size_t i = 0; i < menu->count; i++) {
        free(menu->items[i].name);
        free(menu->items[i].description);
        free(menu->items[i].command);
        shared_release(menu->items[i].subject);
    }
    free(menu->items);
    menu->items = NULL;
    menu->count = 0;
}

void menu_close(Menu *menu) {
    remove_items(menu);
    free(menu->passage);
    *menu = (Menu){0};
}

/* Makes an item of each line. Its description is a space, so that it is not taken for a heading. */
static void wrap_passage(Menu *menu, int width) {
    Text lines = {0};
    text_add_wrapped_lines(&lines, menu->passage, (size_t)max_int(width, 1));
    remove_items(menu);
    for (const char *line = text_string(&lines); *line != '\0'; line = next_line(line))
        menu_add(menu, label("%.*s", (int)line_length(line), line).text, " ", NULL);
    text_free(&lines);
}

void menu_open_passage(Menu *menu, const char *title, const char *passage) {
    menu_open(menu, title);
    menu->passage = copy_string(passage);
    wrap_passage(menu, WIDEST_PASSAGE);
}

bool menu_is_open(const Menu *menu) {
    return menu->count > 0;
}

bool menu_is_picker(const Menu *menu) {
    return menu->count > 0 && menu->items[menu->count - 1].command != NULL;
}

const MenuItem **menu_list(const Menu *menu, size_t *count) {
    const MenuItem **listed = allocate(menu->count, sizeof(const MenuItem *));
    const MenuItem *heading = NULL;
    const char *filter = menu->filter.text;
    const bool is_paged = !menu_is_picker(menu) && menu->passage == NULL && *filter == '\0';
    size_t topics = 0;
    *count = 0;
    for (const MenuItem *item = menu->items; item < menu->items + menu->count; item++) {
        topics += menu_is_heading(item);
        if (menu_is_heading(item)) {
            heading = is_paged ? NULL : item;
        } else if (is_paged ? topics == menu->topic + 1
                            : contains(item->name, filter) || contains(item->description, filter)) {
            if (heading != NULL)
                listed[(*count)++] = heading;
            heading = NULL;
            listed[(*count)++] = item;
        }
    }
    return listed;
}

const MenuItem *menu_chosen(const Menu *menu) {
    size_t count = 0;
    const MenuItem **listed = menu_list(menu, &count);
    const MenuItem *chosen = menu->position < count && listed[menu->position]->command != NULL
                                 ? listed[menu->position]
                                 : NULL;
    free(listed);
    return chosen;
}

void menu_move(Menu *menu, size_t position) {
    const bool backwards = position < menu->position && position > 0;
    menu->position = position;
    if (menu_is_picker(menu) && menu_chosen(menu) == NULL)
        menu->position = backwards ? position - 1 : position + 1;
}

void menu_turn_page(Menu *menu, bool forwards) {
    size_t topics = 0;
    for (size_t i = 0; i < menu->count; i++)
        topics += menu_is_heading(&menu->items[i]);
    if (topics > 0 && !menu_is_picker(menu)) {
        menu->topic = (menu->topic + (forwards ? 1 : topics - 1)) % topics;
        menu->position = 0;
    }
}

/* A name that starts with the filter beats one that has it, and that beats a description. */
static void choose_best(Menu *menu) {
    size_t count = 0;
    const MenuItem **listed = menu_list(menu, &count);
    int best = 0;
    menu->position = 0;
    for (size_t i = 0; i < count; i++) {
        const char *name = listed[i]->name;
        const int merit = listed[i]->command == NULL ? 0
                                                     : 1 + contains(name, menu->filter.text) +
                                                           starts_with(name, menu->filter.text) +
                                                           (strcmp(name, menu->filter.text) == 0);
        menu->position = merit > best ? i : menu->position;
        best = max_int(best, merit);
    }
    free(listed);
}

bool menu_type(Menu *menu, Key key) {
    const size_t length = strlen(menu->filter.text);
    const bool is_erasing = key == PRESS_BACKSPACE || key == CONTROL('H') || key == CONTROL('U');
    const bool has_other_use =
        length == 0 && key < 0x80 && is_one_of((char)key, menu_is_picker(menu) ? "jk/:? " : "/");
    if (!menu->is_typing || has_other_use || (!is_erasing && (key < ' ' || key > '~')))
        return false;
    if (is_erasing)
        menu->filter.text[key == CONTROL('U') || length == 0 ? 0 : length - 1] = '\0';
    else if (length < 24)
        menu->filter = label("%s%c", menu->filter.text, (char)key);
    choose_best(menu);
    return true;
}

/* ---- Drawing ---- */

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
        if (menu->passage != NULL)
            page_text_within(page, line.x + 1, line.y, line.width - 1,
                             listed[i]->name[0] == ' ' ? INK_PLAIN : STYLE_BOLD, listed[i]->name);
        else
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
    const int width = min_int(rect.width, menu->preview != NULL   ? 2 * WIDE_LIST
                                          : menu->passage != NULL ? WIDEST_PASSAGE
                                                                  : WIDEST_MENU);
    if (menu->passage != NULL)
        wrap_passage(menu, width - 3);
    const Rect box = {rect.x + (rect.width - width) / 2, rect.y, width,
                      menu->preview != NULL ? rect.height
                                            : min_int(rect.height, (int)menu->count + 2)};
    Rect inside = {box.x + 1, box.y + 1, box.width - 2, box.height - 2};
    page_box(page, box, INK_FAINT);
    const int x = page_caption(page, box.x + 2, box.y, STYLE_BOLD, menu->title.text) + 1;
    if (menu->filter.text[0] != '\0' || (menu->is_typing && !is_picker))
        page_caption(page, x, box.y, INK_2 | STYLE_BOLD, label("/%s_", menu->filter.text).text);
    else if (menu->passage == NULL && (menu->is_typing || !is_picker))
        page_caption(page, x, box.y, INK_FAINT,
                     is_picker ? "type to filter" : "Left and Right turn the page, / searches");
    if (!is_picker && menu->passage == NULL && menu->filter.text[0] == '\0')
        rect_take_top(&inside, draw_topics(menu, page, inside) + (inside.height > 20));
    if (menu->preview == NULL) {
        draw_list(menu, page, inside);
        return;
    }
    draw_list(menu, page, rect_take_left(&inside, inside.width >= ROOMY ? WIDE_LIST : LIST_WIDTH));
    inside.width--;
    draw_preview(menu, page, inside);
}
