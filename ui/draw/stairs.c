/* Draws steps under a curve, and the gap between the two. A cell has one colour, and block
 * characters cannot share it with a curve, so all three are made of braille dots: the gap is filled
 * first, and the steps are then cut out of it. */
#include "src/util/memory.h"
#include "ui/draw/series.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NARROWEST_WALLED = 2 }; /* in cells, for a wall and a number of one digit */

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
} Step;

/* Layers count from 0, at the right. */
static Step step_of(const Canvas *canvas, const Series *series, size_t layer) {
    const size_t index = series->count - 2 * (layer + 1);
    const int across = dots_across(canvas);
    const int columns = across * canvas->area.width;
    const int first = canvas_floor(across * canvas_x(canvas, series->x[index]));
    const int end = canvas_floor(across * canvas_x(canvas, series->x[index + 1]));
    return (Step){max_int(first, 0), layer == 0 ? columns : min_int(end, columns),
                  dots_below(canvas, canvas_y(canvas, series->y[index]))};
}

/* From one layer up to another, with the lower of their tops. */
static Step steps_between(const Canvas *canvas, const Series *series, size_t first, size_t last) {
    const Step right = step_of(canvas, series, first);
    const Step left = step_of(canvas, series, last);
    return (Step){left.first, right.end, min_int(left.top, right.top)};
}

static Label numbers_of(size_t first, size_t last) {
    return first == last ? label("%zu", first + 1) : label("%zu-%zu", last + 1, first + 1);
}

/* The cells beside the wall. */
static int room_in(const Canvas *canvas, Step step) {
    return (step.end - 1) / dots_across(canvas) -
           (step.first + dots_across(canvas) - 1) / dots_across(canvas);
}

/* The walls of narrow steps would merge, so these share a wall and a label, in round numbers.
 * Returns the last layer of the group that starts with `first`. */
static size_t group_end(const Canvas *canvas, const Series *series, size_t first) {
    static const size_t SIZES[] = {5, 10, 20, 50, 100, 200, 500};
    const size_t layers = series->count / 2;
    const double *edges = &series->x[series->count - 2 * (first + 1)];
    const double narrowest = NARROWEST_WALLED + floor(log10((double)first + 1.0));
    if (canvas_x(canvas, edges[1]) - canvas_x(canvas, edges[0]) >= narrowest)
        return first;
    for (size_t i = 0; i < COUNT_OF(SIZES); i++) {
        const size_t last = (first / SIZES[i] + 1) * SIZES[i] - 1;
        if (last < layers && room_in(canvas, steps_between(canvas, series, first, last)) >=
                                 (int)strlen(numbers_of(first, last).text))
            return last;
    }
    return layers - 1;
}

/* Within a group, every other step is shaded more, as far as the columns can show it. */
static void outline_step(const Canvas *canvas, Step step, bool has_wall, bool is_shaded, Ink ink) {
    const int across = dots_across(canvas);
    const int up = dots_up(canvas);
    for (int column = step.first; column < step.end; column++)
        for (int dot = up; dot < step.top; dot++) {
            if (has_wall && column == step.end - 1)
                put_step_dot(canvas, column, dot, '|', ink);
            else if (dot == step.top - 1)
                put_step_dot(canvas, column, dot, '-', ink);
            else if (is_shaded ? dot % 2 == 0 || up == 1
                               : column % across == 0 && dot % up == up / 2)
                put_step_dot(canvas, column, dot, is_shaded ? ':' : '.', ink);
        }
}

/* At the step's foot, if there is room beside its wall. */
static void number_step(const Canvas *canvas, Step step, Label digits, Ink ink) {
    const int length = (int)strlen(digits.text);
    const int first = (step.first + dots_across(canvas) - 1) / dots_across(canvas);
    const int room = room_in(canvas, step);
    for (int i = 0; i < length && length <= room && step.top >= 2 * dots_up(canvas); i++)
        canvas_put(canvas, canvas->area.x + first + (room - length) / 2 + i,
                   canvas_row_at(canvas, 1.0), (unsigned char)digits.text[i], digits.text[i],
                   ink | STYLE_BOLD);
}

void draw_stairs(const Canvas *canvas, const Series *series) {
    const size_t layers = series->count / 2;
    for (size_t layer = 0; layer < layers; layer++) {
        const Step step = step_of(canvas, series, layer);
        for (int column = step.first; column < step.end; column++)
            for (int dot = dots_up(canvas); dot < step.top; dot++)
                erase_dot(canvas, column, dot);
    }
    for (size_t first = 0, last = 0; first < layers; first = last + 1) {
        last = group_end(canvas, series, first);
        const Step group = steps_between(canvas, series, first, last);
        for (size_t layer = first; layer <= last; layer++) {
            const Step step = step_of(canvas, series, layer);
            outline_step(canvas, step, step.end == group.end, (layer - first) % 2 == 1,
                         series->ink);
        }
        number_step(canvas, group, numbers_of(first, last), series->ink);
    }
}
