/* Writes the names in a slide's chart: those beside points and lines, and the legend. */
#include "ui/draw/svg_chart.h"

#include <math.h>
#include <string.h>

enum { LEGEND_ROW = 25, SAMPLE_ROOM = 66 };

static double text_width(const char *text) {
    return 0.92 * CHARACTER_WIDTH * (double)strlen(text);
}

static bool boxes_meet(Box a, Box b) {
    return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height &&
           b.y < a.y + a.height;
}

static bool is_crossed_by_line(const Plot *plot, Box box) {
    const Chart *chart = plot->chart;
    for (const Series *line = chart->series; line < chart->series + chart->series_count; line++)
        for (size_t i = 1;
             i < line->count && line->kind != SERIES_POINTS && line->role != ROLE_DATA; i++) {
            const double x = pixel_x(plot, line->x[i - 1]);
            const double y = pixel_y(plot, line->y[i - 1]);
            const double left = fmax(x, box.x);
            const double right = fmin(pixel_x(plot, line->x[i]), box.x + box.width);
            const double slope = (pixel_y(plot, line->y[i]) - y) / (pixel_x(plot, line->x[i]) - x);
            const double top = y + fmin(slope * (left - x), slope * (right - x));
            if (left < right &&
                boxes_meet(box, (Box){left, top, right - left, fabs(slope) * (right - left)}))
                return true;
        }
    return false;
}

/* The nearest place inside the plot that meets no line and none of the boxes taken: to the right of
 * the point or to its left, level with it or some half lines below or above. */
static Box place_name(const Plot *plot, double x, double y, double width, const Box *taken,
                      size_t count) {
    enum { ATTEMPTS = 60, GAP = 12 };
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        const int half_lines = (attempt + 2) / 4 * (attempt / 2 % 2 == 1 ? 1 : -1);
        const Box box = {attempt % 2 == 0 ? x + GAP : x - GAP - width,
                         y + (half_lines - 1) * FONT / 2.0, width, FONT};
        bool is_free = box.x >= plot->area.x && box.x + width <= plot->area.x + plot->area.width &&
                       box.y >= plot->area.y - FONT / 2.0 &&
                       box.y + FONT <= plot->area.y + plot->area.height;
        for (size_t i = 0; i < count && is_free; i++)
            is_free = !boxes_meet(box, taken[i]);
        if (is_free && !is_crossed_by_line(plot, box))
            return box;
    }
    return (Box){x + GAP, y - FONT / 2.0, width, FONT};
}

/* The dots are see-through, so that none hides another, and a thin line leads to each one's name.
 */
void svg_write_named_points(const Plot *plot) {
    enum { RADIUS = 7 };
    const Chart *chart = plot->chart;
    const Series *points[MAX_SERIES];
    Box taken[2 * MAX_SERIES]; /* the dots, and then their names */
    size_t count = 0;
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++)
        if (series->is_named_in_place &&
            fabs(axis_position(&chart->x, series->x[0]) - 0.5) < 0.51 &&
            axis_position(&chart->y, series->y[0]) < 1.02) {
            points[count] = series;
            taken[count++] = (Box){pixel_x(plot, series->x[0]) - RADIUS,
                                   pixel_y(plot, fmax(series->y[0], chart->y.low)) - RADIUS,
                                   2 * RADIUS, 2 * RADIUS};
        }
    for (size_t i = 0; i < count; i++) {
        const char *colour = svg_colour(points[i]->ink);
        const double x = taken[i].x + RADIUS;
        const double y = taken[i].y + RADIUS;
        const Label words = point_name(&chart->y, points[i]);
        const Box name = place_name(plot, x, y, text_width(words.text), taken, count + i);
        const bool is_right = name.x > x;
        const double near_edge = is_right ? name.x : name.x + name.width;
        taken[count + i] = name;
        if (point_is_below(&chart->y, points[i]))
            svg_write_marker(plot->svg, '#', x, y, points[i]->ink);
        else
            text_printf(
                plot->svg,
                "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%d\" fill=\"%s\" fill-opacity=\"0.6\"/>\n", x,
                y, RADIUS, colour);
        text_printf(plot->svg, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"/>\n", x, y,
                    near_edge, name.y + FONT / 2.0, colour);
        svg_write_text(
            plot->svg, near_edge, name.y + 0.85 * FONT,
            label("text-anchor=\"%s\" fill=\"%s\"", is_right ? "start" : "end", colour).text,
            words.text);
    }
}

static double entry_width(const Series *series) {
    return series_is_in_legend(series) && !series->is_named_in_place
               ? SAMPLE_ROOM + text_width(series->name)
               : 0.0;
}

/* Fills the box row by row, and returns the height that this takes. `svg` may be null. */
static double write_entries(const Chart *chart, Box box, bool is_column, Text *svg) {
    double x = 0.0;
    double y = 0.0;
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++) {
        if (entry_width(series) == 0.0)
            continue;
        if (y == 0.0 || is_column || x + entry_width(series) > box.width) {
            x = 0.0;
            y += LEGEND_ROW;
        }
        if (svg != NULL) {
            const double middle = box.y + y - LEGEND_ROW / 2.0;
            svg_write_sample(svg, series, box.x + x, middle);
            svg_write_text(svg, box.x + x + 48.0, middle + 0.35 * FONT, "", series->name);
        }
        x += entry_width(series);
    }
    return y;
}

/* In the corner that the page found free. */
static Box corner_box(const Plot *plot) {
    const Chart *chart = plot->chart;
    Box box = {0.0, 0.0, 0.0, write_entries(chart, plot->area, true, NULL)};
    for (size_t i = 0; i < chart->series_count; i++)
        box.width = fmax(box.width, entry_width(&chart->series[i]));
    box.x = plot->area.x + (legend_is_right(chart->legend) ? plot->area.width - box.width : 12.0);
    box.y =
        plot->area.y + (legend_is_low(chart->legend) ? plot->area.height - box.height - 10.0 : 4.0);
    return box;
}

/* The page's axes are widened to fit its cells, so a corner that is free there may not be here. */
static bool is_corner_free(const Plot *plot) {
    const Chart *chart = plot->chart;
    for (size_t i = 0; i < chart->series_count; i++)
        if (chart->series[i].kind == SERIES_BARS)
            return false;
    return chart->legend != LEGEND_OUTSIDE && !is_crossed_by_line(plot, corner_box(plot));
}

/* With the letter that marks the line, since lines may end together or leave the plot at its top.
 */
static Label end_name(const Series *series) {
    return label("%c %s", series->marker != '\0' ? series->marker : ' ', series->name);
}

static void write_names_at_ends(Plot *plot) {
    LineEnd ends[MAX_SERIES];
    const size_t count = chart_line_ends(plot->chart, ends);
    double widest = 0.0;
    for (size_t i = 0; i < count; i++)
        widest = fmax(widest, text_width(end_name(ends[i].series).text));
    plot->area.width -= widest + FONT;
    double y = plot->area.y - FONT;
    for (size_t i = 0; i < count; i++) {
        const double lowest = plot->area.y + plot->area.height - FONT * (double)(count - 1 - i);
        y = fmin(fmax(pixel_y(plot, ends[i].y), y + FONT), lowest);
        svg_write_text(plot->svg, plot->area.x + plot->area.width + FONT, y + 0.35 * FONT,
                       label("fill=\"%s\"", svg_colour(ends[i].series->ink)).text,
                       end_name(ends[i].series).text);
    }
}

void svg_write_legend(Plot *plot, Box box) {
    if (plot->chart->names_lines_at_ends) {
        write_names_at_ends(plot);
    } else if (is_corner_free(plot)) {
        write_entries(plot->chart, corner_box(plot), true, plot->svg);
    } else {
        const double height = write_entries(plot->chart, box, false, plot->svg);
        plot->area.y += height;
        plot->area.height -= height;
    }
}
