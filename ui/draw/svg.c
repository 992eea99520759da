#include "ui/draw/svg.h"

#include <string.h>

enum { WIDTH = 1280, HEIGHT = 720, MARGIN = 24, FOOTER = 20, LONGEST_FOOTER = 220 };
enum { LEFT = 1, RIGHT = 2, UP = 4, DOWN = 8 };

typedef struct {
    const Page *page;
    double cell_width, cell_height;
    Text *svg;
} Slide;

/* Which ways a line-drawing character extents. Fonts would leave gaps between them. */
static unsigned arms_of(uint32_t character) {
    switch (character) {
    case U'\u2500':
    case U'\u2501':
    case U'\u2508':
        return LEFT | RIGHT;
    case U'\u2502':
        return UP | DOWN;
    case U'\u250c':
        return RIGHT | DOWN;
    case U'\u2510':
        return LEFT | DOWN;
    case U'\u2514':
        return RIGHT | UP;
    case U'\u2518':
        return LEFT | UP;
    default:
        return 0;
    }
}

static bool is_in_chart(const Page *page, int x, int y) {
    for (size_t i = 0; i < page->chart_count; i++)
        if (rect_contains(page->charts[i].rect, x, y))
            return true;
    return false;
}

static void write_arms(const Slide *slide, int x, int y, PageCell cell) {
    const unsigned arms = arms_of(cell.character);
    const double centre_x = MARGIN + (x + 0.5) * slide->cell_width;
    const double centre_y = MARGIN + (y + 0.5) * slide->cell_height;
    const double reach_x = slide->cell_width / 2.0 + 0.4;
    const double reach_y = slide->cell_height / 2.0 + 0.4;
    text_printf(slide->svg,
                "<path d=\"M%.1f %.1fH%.1fM%.1f %.1fV%.1f\" stroke=\"%s\" stroke-width=\"%s\"/>\n",
                centre_x - (arms & LEFT ? reach_x : 0.0), centre_y,
                centre_x + (arms & RIGHT ? reach_x : 0.0), centre_x,
                centre_y - (arms & UP ? reach_y : 0.0), centre_y + (arms & DOWN ? reach_y : 0.0),
                svg_colour((Ink)(cell.style & INK_MASK)),
                cell.character == U'\u2501' ? "10" : "1.5");
}

/* Writes the words of one style that start here, up to a wider gap, and returns where they end. */
static int write_phrase(const Slide *slide, int x, int y) {
    const Style style = page_cell(slide->page, x, y)->style;
    text_printf(slide->svg, "<text x=\"%.1f\" y=\"%.1f\" fill=\"%s\"%s>",
                MARGIN + x * slide->cell_width, MARGIN + (y + 0.76) * slide->cell_height,
                svg_colour((Ink)(style & INK_MASK)),
                style & STYLE_BOLD ? " font-weight=\"bold\"" : "");
    Text phrase = {0};
    for (; x < slide->page->width && !is_in_chart(slide->page, x, y); x++) {
        const PageCell *cell = page_cell(slide->page, x, y);
        const PageCell *next = page_cell(slide->page, x + 1, y);
        if (cell->style != style || arms_of(cell->character) != 0 ||
            (cell->character == ' ' && (next == NULL || next->character == ' ')))
            break;
        if (cell->character != 0)
            text_add_character(&phrase, cell->character);
    }
    svg_add_escaped(slide->svg, text_string(&phrase));
    text_add(slide->svg, "</text>\n");
    text_free(&phrase);
    return x;
}

static void write_cells(const Slide *slide) {
    text_printf(
        slide->svg,
        "<g font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"%.1f\">\n",
        slide->cell_width / 0.602);
    for (int y = 0; y < slide->page->height; y++)
        for (int x = 0; x < slide->page->width;) {
            const PageCell cell = *page_cell(slide->page, x, y);
            if (cell.character == ' ' || is_in_chart(slide->page, x, y))
                x++;
            else if (arms_of(cell.character) != 0)
                write_arms(slide, x++, y, cell);
            else
                x = write_phrase(slide, x, y);
        }
    text_add(slide->svg, "</g>\n");
}

void svg_write(const Page *page, const char *title, const char *command, Text *svg) {
    const Slide slide = {page, (double)(WIDTH - 2 * MARGIN) / page->width,
                         (double)(HEIGHT - 2 * MARGIN - FOOTER) / page->height, svg};
    text_printf(
        svg,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" "
        "width=\"%d\" height=\"%d\" "
        "viewBox=\"0 0 %d %d\" font-family=\"DejaVu Sans, Helvetica, Arial, sans-serif\">\n<title>",
        WIDTH, HEIGHT, WIDTH, HEIGHT);
    svg_add_escaped(svg, title);
    text_add(svg, "</title>\n<desc>");
    svg_add_escaped(svg, command);
    text_add(svg, "</desc>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n");
    write_cells(&slide);
    for (size_t i = 0; i < page->chart_count; i++) {
        const Rect rect = page->charts[i].rect;
        svg_write_chart(&page->charts[i].chart,
                        (Box){MARGIN + rect.x * slide.cell_width,
                              MARGIN + rect.y * slide.cell_height, rect.width * slide.cell_width,
                              rect.height * slide.cell_height},
                        i, svg);
    }
    text_printf(svg, "<text x=\"%.1f\" y=\"%d\" font-size=\"10\" fill=\"%s\">",
                MARGIN + slide.cell_width, HEIGHT - MARGIN / 2 - 4, svg_colour(INK_FAINT));
    svg_add_escaped(svg, strlen(command) <= LONGEST_FOOTER
                             ? command
                             : "The command that makes this slide is in the file's description.");
    text_add(svg, "</text>\n</svg>\n");
}
