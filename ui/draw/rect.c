#include "ui/draw/rect.h"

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
