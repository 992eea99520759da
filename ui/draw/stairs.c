/* Draws steps under a curve, and the gap between the two. A cell has one colour, and block
 * characters cannot share it with a curve, so all three are made of braille dots: the gap is filled
 * first, and the steps are then cut out of it. */
#include "ui/draw/series.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NARROWEST_WALLED = 2 }; /* in cells; the walls of narrower steps would merge */

/* A cell is 2 by 4 dots in Unicode, and is itself the only dot in ASCII. */
static int dots_across(const Canvas *canvas) {
    return canvas->page->is_unicode ? 2 : 1;
}

static int dots_up(const Canvas *canvas) {
    return canvas->page->is_unicode ? 4 : 1;
}

/* How many dots of a column have their middles below a height in the units of canvas_y. */
static int dots_below(const Canvas *canvas, double height) {
    return min_int(canvas_floor(dots_up(canvas) * (height + 0.5) + 0.5),
                   dots_up(canvas) * canvas->area.height);
}

static void put_dot(const Canvas *canvas, int column, int dot, char ascii, Ink ink) {
    if (canvas->page->is_unicode)
        canvas_dot(canvas, column, dot, ink);
    else
        canvas_put(canvas, canvas->area.x + column, canvas_row_at(canvas, dot), 0, ascii, ink);
}

static PageCell *cell_of(const Canvas *canvas, int column, int dot) {
    return page_cell(canvas->page, canvas->area.x + column / dots_across(canvas),
                     canvas->area.y + canvas->area.height - 1 - dot / dots_up(canvas));
}

/* The last row is left to the x axis. */
void draw_gap(const Canvas *canvas, const Series *series) {
    ColumnExtent *extents = canvas_trace(canvas, series, dots_across(canvas));
    for (int column = 0; column < dots_across(canvas) * canvas->area.width; column++) {
        const int top = dots_below(canvas, (extents[column].low + extents[column].high) / 2.0);
        for (int dot = dots_up(canvas); dot < top; dot++)
            put_dot(canvas, column, dot, '#', series->ink);
    }
    free(extents);
}

static void erase_dot(const Canvas *canvas, int column, int dot) {
    PageCell *cell = cell_of(canvas, column, dot);
    if (cell == NULL)
        return;
    const uint32_t rest = cell->character & ~braille_bit(column, dot);
    cell->character = rest > BRAILLE ? rest : ' ';
}

/* What is left of the gap keeps its cell. */
static void put_step_dot(const Canvas *canvas, int column, int dot, char ascii, Ink ink) {
    const PageCell *cell = cell_of(canvas, column, dot);
    if (cell != NULL && (cell->character == ' ' || cell->style == ink))
        put_dot(canvas, column, dot, ascii, ink);
}

/* The columns of dots from `first` up to `end`, and the dots below `top` in each. */
typedef struct {
    int first, end, top;
    bool is_walled;
} Step;

static Step step_at(const Canvas *canvas, const Series *series, size_t index) {
    const int across = dots_across(canvas);
    const int columns = across * canvas->area.width;
    const double left = canvas_x(canvas, series->x[index]);
    const double right = canvas_x(canvas, series->x[index + 1]);
    const int first = canvas_floor(across * left);
    const int end = canvas_floor(across * right);
    return (Step){max_int(first, 0), index + 2 == series->count ? columns : min_int(end, columns),
                  dots_below(canvas, canvas_y(canvas, series->y[index])),
                  right - left >= NARROWEST_WALLED};
}

static void outline_step(const Canvas *canvas, Step step, Ink ink) {
    const int across = dots_across(canvas);
    const int up = dots_up(canvas);
    for (int column = step.first; column < step.end; column++)
        for (int dot = up; dot < step.top; dot++) {
            if (step.is_walled && column == step.end - 1)
                put_step_dot(canvas, column, dot, '|', ink);
            else if (dot == step.top - 1)
                put_step_dot(canvas, column, dot, '-', ink);
            else if (column % across == 0 && dot % up == up / 2)
                put_step_dot(canvas, column, dot, '.', ink);
        }
}

/* At the step's foot, if there is room beside its wall. */
static void number_step(const Canvas *canvas, Step step, size_t number, Ink ink) {
    const Label digits = label("%zu", number);
    const int length = (int)strlen(digits.text);
    const int first = (step.first + dots_across(canvas) - 1) / dots_across(canvas);
    const int room = (step.end - 1) / dots_across(canvas) - first;
    for (int i = 0; i < length && length < room && step.top >= 2 * dots_up(canvas); i++)
        canvas_put(canvas, canvas->area.x + first + (room - length) / 2 + i,
                   canvas_row_at(canvas, 1.0), (unsigned char)digits.text[i], digits.text[i],
                   ink | STYLE_BOLD);
}

void draw_stairs(const Canvas *canvas, const Series *series) {
    for (size_t i = 0; i + 1 < series->count; i += 2) {
        const Step step = step_at(canvas, series, i);
        for (int column = step.first; column < step.end; column++)
            for (int dot = dots_up(canvas); dot < step.top; dot++)
                erase_dot(canvas, column, dot);
    }
    for (size_t i = 0; i + 1 < series->count; i += 2) {
        const Step step = step_at(canvas, series, i);
        outline_step(canvas, step, series->ink);
        number_step(canvas, step, (series->count - i) / 2, series->ink);
    }
}
