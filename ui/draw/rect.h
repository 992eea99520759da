/* Rectangles of cells, and ways to divide them. */
#ifndef ISILAB_UI_DRAW_RECT_H
#define ISILAB_UI_DRAW_RECT_H

#include <stdbool.h>

typedef struct {
    int x, y, width, height;
} Rect;

/* Part `index` of `count` side by side, or one above another. */
Rect rect_column(Rect rect, int index, int count);
Rect rect_row(Rect rect, int index, int count);

/* Takes rows off the top of *rect and returns them. */
Rect rect_take_top(Rect *rect, int rows);

/* The same with columns off the left. It leaves a gap between the two. */
Rect rect_take_left(Rect *rect, int columns);

bool rect_contains(Rect rect, int x, int y);

static inline int min_int(int a, int b) {
    return a < b ? a : b;
}

static inline int max_int(int a, int b) {
    return a > b ? a : b;
}

#endif
