#include "ui/draw/page.h"

#include "src/util/memory.h"
#include "src/util/number.h"
#include "src/util/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

enum { COLUMN_GAP = 2 };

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
    free(page->reading);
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
    page->overlaps += cell->is_text && ascii != ' ';
    /* Half of a wide character cannot stay. */
    if (cell->character == 0 && x > 0)
        cell[-1].character = ' ';
    if (x + 1 < page->width && cell[1].character == 0)
        cell[1].character = ' ';
    *cell = (PageCell){page->is_unicode ? unicode : (unsigned char)ascii, style, false};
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
    page->cuts += is_cut || x < 0;
    const int dots = is_cut && room > 4 ? 2 : 0;
    const int end = min_int(x + room - dots, page->width);
    while (*text != '\0') {
        const uint32_t character = shown_as(page, utf8_next(&text));
        const int width = page_character_width(page, character);
        if (x + width > end)
            break;
        PageCell *cell = page_cell(page, x, y);
        page->overlaps += cell != NULL && cell->character != ' ' && !cell->is_text;
        for (int part = width; part-- > 0;)
            page_put(page, x + part, y, character, (char)character, style);
        if (cell != NULL)
            cell->is_text = character != ' ';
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

int page_label(Page *page, int x, int y, int room, Style style, const char *text) {
    Label shorter = label("%s", text);
    while (page_text_width(page, shorter.text) > room && shorter.text[0] != '\0') {
        char *end = strstr(shorter.text, " (");
        end = end != NULL ? end : strrchr(shorter.text, ';');
        end = end != NULL ? end : strrchr(shorter.text, ',');
        end = end != NULL ? end : strrchr(shorter.text, ' ');
        *(end != NULL ? end : shorter.text) = '\0';
    }
    return page_text_within(page, x, y, max_int(room, 0), style, shorter.text);
}

int page_caption(Page *page, int x, int y, Style style, const char *text) {
    page_clear(page, (Rect){x, y, page_text_width(page, text) + 2, 1});
    return page_text(page, x + 1, y, style, text) + 1;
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

int page_sentences(Page *page, Rect rect, Style style, const char *text) {
    char *shorter = copy_string(text);
    const Rect taller = {rect.x, rect.y, rect.width, rect.height + 1};
    for (size_t end = strlen(shorter);
         end > 0 && page_paragraph(page, taller, style, shorter, false) > rect.height;) {
        while (--end > 0 && !(is_one_of(shorter[end - 1], ".;,") && shorter[end] == ' ')) {
        }
        shorter[end] = '\0';
        if (end > 0)
            shorter[end - 1] = '.';
    }
    const int lines = page_paragraph(page, rect, style,
                                     shorter[0] != '\0' || rect.height < 2 ? shorter : text, true);
    free(shorter);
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

void page_meter_mark(Page *page, int x, int y) {
    page_put(page, x, y, U'\u2503', '|', INK_2 | STYLE_BOLD);
}

void page_meter(Page *page, Rect rect, Ink ink, double share, double marked_share) {
    const int width = rect.width - 9;
    for (int x = 0; x < width; x++) {
        const bool is_filled = x + 0.5 < share * width;
        page_put(page, rect.x + x, rect.y, is_filled ? U'\u2501' : U'\u2508', is_filled ? '#' : '-',
                 is_filled ? ink : INK_FAINT);
    }
    if (!isnan(marked_share) && width > 0)
        page_meter_mark(page, rect.x + (int)fmin(fmax(marked_share * width, 0.0), width - 1),
                        rect.y);
    page_text(page, rect.x + width + 1, rect.y, STYLE_BOLD,
              label("%6s %%", number_fixed(100.0 * share, 1).text).text);
}

Hotspot *page_hotspot(Page *page, Rect rect, const char *command) {
    page->hotspots = grow(page->hotspots, page->hotspot_count, sizeof(Hotspot));
    Hotspot *hotspot = &page->hotspots[page->hotspot_count++];
    *hotspot = (Hotspot){.rect = rect, .command = label("%s", command)};
    return hotspot;
}

/* Items fill their cells, and any other axis ends in the middle of one. */
static double value_at(const Axis *axis, Rect rect, int x) {
    return axis_value(axis, axis->is_whole ? (x - rect.x + 0.5) / rect.width
                                           : (double)(x - rect.x) / max_int(rect.width - 1, 1));
}

size_t page_plot_at(const Page *page, int x, int y, double *x_value) {
    for (size_t i = 0; i < page->chart_count; i++) {
        const PlacedChart *placed = &page->charts[i];
        if (rect_contains(placed->rect, x, y)) {
            *x_value = chart_nearest_x(&placed->chart, value_at(&placed->x, placed->area, x));
            return i + 1;
        }
    }
    return 0;
}

Label page_click(const Page *page, int x, int y) {
    for (size_t i = page->hotspot_count; i-- > 0;) {
        const Hotspot *spot = &page->hotspots[i];
        if (!rect_contains(spot->rect, x, y))
            continue;
        if (spot->quantum == 0.0)
            return spot->command;
        const double value = value_at(&spot->axis, spot->rect, x);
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
