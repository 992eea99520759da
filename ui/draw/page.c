#include "ui/draw/page.h"

#include "src/base/memory.h"
#include "src/base/number.h"
#include "src/base/utf8.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

enum { COLUMN_GAP = 2 };

Page page_create(int width, int height, bool is_unicode) {
    Page page = {.width = width,
                 .height = height,
                 .is_unicode = is_unicode,
                 .cursor_x = -1,
                 .cursor_y = -1,
                 .cells = allocate((size_t)width * (size_t)height, sizeof(PageCell))};
    page_clear(&page, (Rect){0, 0, width, height});
    return page;
}

void page_free(Page *page) {
    for (size_t i = 0; i < page->chart_count; i++)
        chart_free(&page->charts[i].chart);
    free(page->charts);
    free(page->hotspots);
    free(page->cells);
    *page = (Page){0};
}

PageCell *page_cell(const Page *page, int x, int y) {
    if (!rect_contains((Rect){0, 0, page->width, page->height}, x, y))
        return NULL;
    return &page->cells[(size_t)y * (size_t)page->width + (size_t)x];
}

void page_put(Page *page, int x, int y, uint32_t unicode, char ascii, Style style) {
    PageCell *cell = page_cell(page, x, y);
    if (cell == NULL)
        return;
    /* Half of a wide character cannot stay. */
    if (cell->character == 0 && x > 0)
        cell[-1].character = ' ';
    if (x + 1 < page->width && cell[1].character == 0)
        cell[1].character = ' ';
    *cell = (PageCell){page->is_unicode ? unicode : (unsigned char)ascii, style};
}

void page_clear(Page *page, Rect rect) {
    for (int y = rect.y; y < rect.y + rect.height; y++)
        for (int x = rect.x; x < rect.x + rect.width; x++)
            page_put(page, x, y, ' ', ' ', INK_PLAIN);
}

static uint32_t shown_as(const Page *page, uint32_t character) {
    if (character == '\n')
        return page->is_unicode ? U'\u21b5' : '|';
    if (character == '\t')
        return ' ';
    const bool fits = character < 0x80 || (page->is_unicode && wcwidth((wchar_t)character) >= 0);
    return utf8_is_printable(character) && fits ? character : '?';
}

int page_character_width(const Page *page, uint32_t character) {
    character = shown_as(page, character);
    return character < 0x80 ? 1 : max_int(wcwidth((wchar_t)character), 0);
}

int page_text_width(const Page *page, const char *text) {
    int width = 0;
    while (*text != '\0' && width < 100000)
        width += page_character_width(page, utf8_next(&text));
    return width;
}

int page_text_within(Page *page, int x, int y, int room, Style style, const char *text) {
    const bool is_cut = page_text_width(page, text) > room;
    const int dots = is_cut && room > 4 ? 2 : 0;
    const int end = min_int(x + room - dots, page->width);
    while (*text != '\0') {
        const uint32_t character = shown_as(page, utf8_next(&text));
        const int width = page_character_width(page, character);
        if (x + width > end)
            break;
        for (int part = width; part-- > 0;)
            page_put(page, x + part, y, character, (char)character, style);
        if (width == 2 && page_cell(page, x, y) != NULL)
            page_cell(page, x + 1, y)->character = 0;
        x += width;
    }
    for (int dot = 0; dot < dots; dot++)
        page_put(page, x++, y, '.', '.', style);
    return x;
}

int page_text(Page *page, int x, int y, Style style, const char *text) {
    return page_text_within(page, x, y, page->width - x, style, text);
}

/* The bytes of the longest start that fits, ending at a space if there is one. */
static size_t first_line_length(const Page *page, const char *text, int room) {
    const char *cursor = text;
    const char *last_space = NULL;
    for (int width = 0; *cursor != '\0';) {
        const char *start = cursor;
        last_space = *start == ' ' ? start : last_space;
        width += page_character_width(page, utf8_next(&cursor));
        if (width > room && start > text)
            return (size_t)((last_space != NULL && last_space > text ? last_space : start) - text);
    }
    return (size_t)(cursor - text);
}

int page_paragraph(Page *page, Rect rect, Style style, const char *text, bool is_drawn) {
    int lines = 0;
    for (; *text != '\0' && lines < rect.height; lines++) {
        const bool is_last = lines + 1 == rect.height;
        const size_t length = is_last ? strlen(text) : first_line_length(page, text, rect.width);
        char *line = copy_span(text, length);
        if (is_drawn)
            page_text_within(page, rect.x, rect.y + lines, rect.width, style, line);
        free(line);
        text = skip_spaces(text + length);
    }
    return lines;
}

void page_box(Page *page, Rect rect, Style style) {
    const int right = rect.x + rect.width - 1;
    const int bottom = rect.y + rect.height - 1;
    for (int x = rect.x; x <= right; x++) {
        page_put(page, x, rect.y, U'\u2500', '-', style);
        page_put(page, x, bottom, U'\u2500', '-', style);
    }
    for (int y = rect.y; y <= bottom; y++) {
        page_put(page, rect.x, y, U'\u2502', '|', style);
        page_put(page, right, y, U'\u2502', '|', style);
    }
    page_put(page, rect.x, rect.y, U'\u250c', '+', style);
    page_put(page, right, rect.y, U'\u2510', '+', style);
    page_put(page, rect.x, bottom, U'\u2514', '+', style);
    page_put(page, right, bottom, U'\u2518', '+', style);
}

void page_meter(Page *page, Rect rect, Ink ink, double share) {
    const int width = rect.width - 9;
    for (int x = 0; x < width; x++) {
        const bool is_filled = x + 0.5 < share * width;
        page_put(page, rect.x + x, rect.y, is_filled ? U'\u2501' : U'\u2508', is_filled ? '#' : '-',
                 is_filled ? ink : INK_FAINT);
    }
    page_text(page, rect.x + width + 1, rect.y, STYLE_BOLD,
              label("%6s %%", number_fixed(100.0 * share, 1).text).text);
}

Hotspot *page_hotspot(Page *page, Rect rect, const char *command) {
    page->hotspots = grow(page->hotspots, page->hotspot_count, sizeof(Hotspot));
    Hotspot *hotspot = &page->hotspots[page->hotspot_count++];
    *hotspot = (Hotspot){.rect = rect, .command = label("%s", command)};
    return hotspot;
}

Label page_click(const Page *page, int x, int y) {
    for (size_t i = page->hotspot_count; i-- > 0;) {
        const Hotspot *spot = &page->hotspots[i];
        if (!rect_contains(spot->rect, x, y))
            continue;
        if (spot->quantum == 0.0)
            return spot->command;
        const double share = (x - spot->rect.x + 0.5) / spot->rect.width;
        const double value = spot->axis.low + share * (spot->axis.high - spot->axis.low);
        return label("%s %s", spot->command.text,
                     number_exact(spot->quantum * round(value / spot->quantum) + 0.0).text);
    }
    return label("%s", "");
}

void page_write_text(const Page *page, Text *text) {
    size_t end_of_content = text->length;
    for (int y = 0; y < page->height; y++) {
        const PageCell *row = page_cell(page, 0, y);
        int width = page->width;
        while (width > 0 && row[width - 1].character == ' ')
            width--;
        for (int x = 0; x < width; x++)
            if (row[x].character != 0)
                text_add_character(text, row[x].character);
        text_add(text, "\n");
        end_of_content = width > 0 ? text->length : end_of_content;
    }
    text_truncate(text, end_of_content);
}

Rect rect_column(Rect rect, int index, int count) {
    const int start = index * (rect.width + COLUMN_GAP) / count;
    const int end = (index + 1) * (rect.width + COLUMN_GAP) / count - COLUMN_GAP;
    return (Rect){rect.x + start, rect.y, end - start, rect.height};
}

Rect rect_row(Rect rect, int index, int count) {
    const int start = index * rect.height / count;
    return (Rect){rect.x, rect.y + start, rect.width, (index + 1) * rect.height / count - start};
}

Rect rect_take_top(Rect *rect, int rows) {
    rows = min_int(rows, rect->height);
    const Rect top = {rect->x, rect->y, rect->width, rows};
    rect->y += rows;
    rect->height -= rows;
    return top;
}

Rect rect_take_left(Rect *rect, int columns) {
    const Rect left = {rect->x, rect->y, columns, rect->height};
    rect->x += columns + 2;
    rect->width -= columns + 2;
    return left;
}

bool rect_contains(Rect rect, int x, int y) {
    return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}
