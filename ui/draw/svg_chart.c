/* Writes one chart of a slide as vectors. */
#include "ui/draw/svg_chart.h"
#include "src/util/memory.h"
#include "src/util/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The least distance between the markers on a line, as a share of the plot's width. */
static const double MARKER_SPACING = 0.11;

/* These stay apart for most kinds of colour blindness, and in grey. */
const char *svg_colour(Ink ink) {
    static const char *const COLOURS[INK_COUNT] = {"#1a1a1a", "#6e6e6e", "#0072b2", "#d55e00",
                                                   "#009e73", "#9c4f96", "#a07800", "#c00000"};
    return COLOURS[ink];
}

void svg_add_escaped(Text *svg, const char *text) {
    while (*text != '\0') {
        const uint32_t character = utf8_next(&text);
        if (character == '<' || character == '>' || character == '&')
            text_add(svg, character == '<' ? "&lt;" : character == '>' ? "&gt;" : "&amp;");
        else
            text_add_character(svg, utf8_is_printable(character) ? character : '?');
    }
}

double pixel_x(const Plot *plot, double value) {
    return plot->area.x +
           plot->area.width * fmin(fmax(axis_position(&plot->chart->x, value), -10.0), 10.0);
}

double pixel_y(const Plot *plot, double value) {
    return plot->area.y +
           plot->area.height *
               (1.0 - fmin(fmax(axis_position(&plot->chart->y, value), -10.0), 10.0));
}

static bool is_drawable(const Plot *plot, const Series *series, size_t i) {
    return isfinite(axis_position(&plot->chart->x, series->x[i])) &&
           isfinite(axis_position(&plot->chart->y, series->y[i]));
}

void svg_write_text(Text *svg, double x, double y, const char *attributes, const char *text) {
    text_printf(svg, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, attributes);
    svg_add_escaped(svg, text);
    text_add(svg, "</text>\n");
}

void svg_write_marker(Text *svg, char marker, double x, double y, Ink ink) {
    static const struct {
        char marker;
        const char *path;
    } SHAPES[] = {{'o', "m-6 0a6 6 0 1 0 12 0a6 6 0 1 0 -12 0"},
                  {'@', "m-8 0a8 8 0 1 0 16 0a8 8 0 1 0 -16 0"},
                  {'.', "m-1 0a1 1 0 1 0 2 0a1 1 0 1 0 -2 0"},
                  {'+', "m-6 -6h12v12h-12z"},
                  {'x', "m0 -7l7 13h-14z"},
                  {'*', "m0 -8l8 8l-8 8l-8 -8z"},
                  {'#', "m0 7l7 -13h-14z"},
                  {'v', "m0 7l7 -13h-14z"}};
    for (size_t i = 0; i < COUNT_OF(SHAPES); i++)
        if (SHAPES[i].marker == marker) {
            text_printf(
                svg, "<path d=\"M%.1f %.1f%s\" stroke=\"%s\" stroke-width=\"2.5\" fill=\"%s\"/>\n",
                x, y, SHAPES[i].path, svg_colour(ink), marker == '@' ? svg_colour(ink) : "white");
            return;
        }
    /* A white disc keeps a letter readable on a line or a bar. */
    text_printf(
        svg, "<path d=\"M%.1f %.1fm-9 0a9 9 0 1 0 18 0a9 9 0 1 0 -18 0\" fill=\"white\"/>\n", x, y);
    svg_write_text(
        svg, x, y + 0.36 * FONT,
        label("text-anchor=\"middle\" font-weight=\"bold\" fill=\"%s\"", svg_colour(ink)).text,
        label("%c", marker).text);
}

static void end_stroke(Text *svg, const Series *series, double width) {
    const bool is_dashed = series->kind == SERIES_DOTTED || series->kind == SERIES_RULE;
    text_printf(
        svg, "\" fill=\"none\" stroke=\"%s\" stroke-width=\"%.1f\" stroke-linejoin=\"round\"%s/>\n",
        svg_colour(series->ink), width, is_dashed ? " stroke-dasharray=\"7 5\"" : "");
}

static void write_outline(const Plot *plot, const Series *series, bool starts) {
    for (size_t i = 0; i < series->count; i++)
        if (is_drawable(plot, series, i)) {
            text_printf(plot->svg, "%c%.1f %.1f", starts ? 'M' : 'L', pixel_x(plot, series->x[i]),
                        pixel_y(plot, series->y[i]));
            starts = false;
        }
}

static void write_bars(const Plot *plot, const Series *series) {
    const double slot = pixel_x(plot, 1.0) - pixel_x(plot, 0.0);
    const double width = slot < 4.0 ? slot : fmin(0.78 * slot, 120.0);
    for (size_t i = 0; i < series->count; i++)
        if (series->y[i] > 0.0)
            text_printf(plot->svg, "M%.2f %.1fV%.1fh%.2fV%.1fz",
                        pixel_x(plot, series->x[i]) - width / 2.0, pixel_y(plot, 0.0),
                        pixel_y(plot, series->y[i]), width, pixel_y(plot, 0.0));
}

/* Every other step, starting with the first or the second. */
static void write_steps(const Plot *plot, const Series *series, bool is_drawn) {
    for (size_t i = 0; i + 1 < series->count; i++) {
        is_drawn ^= series->x[i] == series->x[i + 1];
        if (is_drawn && series->x[i] < series->x[i + 1])
            text_printf(plot->svg, "M%.2f %.1fV%.1fH%.2fV%.1fz", pixel_x(plot, series->x[i]),
                        pixel_y(plot, 0.0), pixel_y(plot, series->y[i]),
                        pixel_x(plot, series->x[i + 1]), pixel_y(plot, 0.0));
    }
}

/* The light shade is mixed with white, not see-through, since one fill may lie on another. */
static Label fill_colour(Ink ink, bool is_light) {
    const unsigned long rgb = strtoul(svg_colour(ink) + 1, NULL, 16);
    return label("#%06lx", is_light ? (rgb >> 1 & 0x7f7f7fUL) + 0x808080UL : rgb);
}

static bool is_stepped(const Series *series) {
    return series->kind == SERIES_STEPS || series->kind == SERIES_STAIRS;
}

static bool is_area(const Series *series) {
    return series->kind == SERIES_AREA || series->kind == SERIES_GAP;
}

static void write_fill(const Plot *plot, const Series *series) {
    for (int pass = 0; pass < (is_stepped(series) ? 2 : 1); pass++) {
        text_add(plot->svg, "<path d=\"");
        if (series->kind == SERIES_BARS) {
            write_bars(plot, series);
        } else if (is_stepped(series)) {
            write_steps(plot, series, pass == 0);
        } else {
            text_printf(plot->svg, "M%.1f %.1f", pixel_x(plot, series->x[0]), pixel_y(plot, 0.0));
            write_outline(plot, series, false);
            text_printf(plot->svg, "V%.1fz", pixel_y(plot, 0.0));
        }
        text_printf(plot->svg, "\" fill=\"%s\"/>\n",
                    fill_colour(series->ink, pass == 1 || is_area(series)).text);
    }
}

static bool is_filled(const Series *series) {
    return series->kind == SERIES_BARS || is_stepped(series) || is_area(series);
}

/* Each trace is a see-through path of its own, so the ink deepens where many run together. */
static void write_traces(const Plot *plot, const Series *series) {
    text_printf(plot->svg,
                "<g fill=\"none\" stroke=\"%s\" stroke-width=\"1.4\" stroke-opacity=\"0.3\">\n",
                svg_colour(series->ink));
    for (size_t first = 0; first < series->count; first += series->columns) {
        const Series trace = {
            .count = series->columns, .x = series->x + first, .y = series->y + first};
        text_add(plot->svg, "<path d=\"");
        write_outline(plot, &trace, true);
        text_add(plot->svg, "\"/>\n");
    }
    text_add(plot->svg, "</g>\n");
}

static void write_shape(const Plot *plot, const Series *series) {
    if (series->kind == SERIES_TRACES) {
        write_traces(plot, series);
        return;
    }
    for (size_t i = 0; i < series->count; i++) {
        const double error = series_error(series, i);
        if (is_drawable(plot, series, i) &&
            pixel_y(plot, series->y[i]) - pixel_y(plot, series->y[i] + error) > 6.0 &&
            error > 0.0) {
            text_printf(plot->svg, "<path d=\"M%.1f %.1fh12m-6 0V%.1fm-6 0h12",
                        pixel_x(plot, series->x[i]) - 6.0, pixel_y(plot, series->y[i] + error),
                        pixel_y(plot, series->y[i] - error));
            end_stroke(plot->svg, series, 1.5);
        }
    }
    if (series->kind == SERIES_POINTS || series->count == 0)
        return;
    if (is_filled(series)) {
        write_fill(plot, series);
        return;
    }
    text_add(plot->svg, "<path d=\"");
    if (series->kind == SERIES_RULE)
        text_printf(plot->svg, "M%.1f %.1fv%.1f", pixel_x(plot, series->x[0]), plot->area.y,
                    plot->area.height);
    for (size_t i = 0; series->kind == SERIES_STEMS && i < series->count; i++)
        if (is_drawable(plot, series, i))
            text_printf(plot->svg, "M%.1f %.1fV%.1f", pixel_x(plot, series->x[i]),
                        pixel_y(plot, 0.0), pixel_y(plot, series->y[i]));
    if (series->kind == SERIES_LINE || series->kind == SERIES_DOTTED)
        write_outline(plot, series, true);
    end_stroke(plot->svg, series,
               series->kind == SERIES_RULE   ? 1.2
               : series->kind == SERIES_LINE ? 3.0
                                             : 2.2);
}

/* At the foot of each step that has room. The steps are dark and light in turn. */
static void write_step_numbers(const Plot *plot, const Series *series) {
    for (size_t i = 0; i + 1 < series->count; i += 2) {
        const Label number = label("%zu", (series->count - i) / 2);
        const double left = fmax(pixel_x(plot, series->x[i]), plot->area.x);
        const double right = fmin(pixel_x(plot, series->x[i + 1]), plot->area.x + plot->area.width);
        const double foot = plot->area.y + plot->area.height;
        if (right - left > CHARACTER_WIDTH * ((double)strlen(number.text) + 0.4) &&
            foot - pixel_y(plot, series->y[i]) > 1.5 * FONT)
            svg_write_text(plot->svg, (left + right) / 2.0, foot - FONT / 2.0,
                           i % 4 == 0 ? "text-anchor=\"middle\" fill=\"white\""
                                      : "text-anchor=\"middle\"",
                           number.text);
    }
}

static void write_markers(const Plot *plot, const Series *series) {
    if (series->kind == SERIES_STAIRS)
        write_step_numbers(plot, series);
    const bool has_heads =
        series->kind == SERIES_STEMS &&
        12.0 * fmin((double)series->count, plot->chart->x.is_whole
                                               ? plot->chart->x.high - plot->chart->x.low
                                               : (double)INFINITY) <
            plot->area.width;
    const bool is_line = series->kind == SERIES_LINE || series->kind == SERIES_DOTTED;
    const char marker = (char)(series->marker != '\0' ? series->marker : has_heads ? 'o' : '\0');
    double last_x = (double)INFINITY;
    double last_y = (double)INFINITY;
    for (size_t i = 0; marker != '\0' && i < series->count; i++) {
        const double x = axis_position(&plot->chart->x, series->x[i]);
        const double y = axis_position(&plot->chart->y, series->y[i]);
        if (!(fabs(x - 0.5) < 0.51 && fabs(y - 0.5) < 0.52) ||
            (is_line && hypot(x - last_x, (y - last_y) / 2.0) < MARKER_SPACING))
            continue;
        svg_write_marker(plot->svg, marker, pixel_x(plot, series->x[i]),
                         pixel_y(plot, series->y[i]), series->ink);
        last_x = x;
        last_y = y;
    }
}

void svg_write_sample(Text *svg, const Series *series, double x, double y) {
    if (is_filled(series)) {
        const bool is_light = is_area(series) || series_starts_light(series);
        text_printf(svg, "<path d=\"M%.1f %.1fh34v14h-34z\" fill=\"%s\"/>\n", x + 4.0, y - 7.0,
                    fill_colour(series->ink, is_light).text);
    } else if (series->kind != SERIES_POINTS) {
        text_printf(svg, "<path d=\"M%.1f %.1fh34", x + 4.0, y);
        end_stroke(svg, series, 2.5);
    }
    if (series->marker != '\0')
        svg_write_marker(svg, series->marker, x + 21.0, y, series->ink);
}

static void write_axes(const Plot *plot, const Ticks *y_ticks) {
    const Box area = plot->area;
    const Ticks x_ticks =
        axis_ticks(&plot->chart->x, (size_t)(area.width / (plot->chart->x.is_whole ? 42.0 : 60.0)));
    for (size_t i = 0; i < y_ticks->count; i++) {
        const double y = pixel_y(plot, y_ticks->values[i]);
        text_printf(plot->svg, "<path d=\"M%.1f %.1fh%.1f\" stroke=\"%s\"/>\n", area.x, y,
                    area.width, y_ticks->values[i] == 0.0 ? "#999" : "#e2e2e2");
        svg_write_text(plot->svg, area.x - 10.0, y + 0.35 * FONT, "text-anchor=\"end\"",
                       y_ticks->labels[i]);
    }
    for (size_t i = 0; i < x_ticks.count; i++) {
        const double x = pixel_x(plot, x_ticks.values[i]);
        text_printf(plot->svg, "<path d=\"M%.1f %.1fv6\" stroke=\"#555\"/>\n", x,
                    area.y + area.height);
        svg_write_text(plot->svg, x, area.y + area.height + 8.0 + FONT, "text-anchor=\"middle\"",
                       x_ticks.labels[i]);
    }
    text_printf(
        plot->svg,
        "<path d=\"M%.1f %.1fv%.1fh%.1f\" fill=\"none\" stroke=\"#555\" stroke-width=\"1.5\"/>\n",
        area.x, area.y, area.height, area.width);
    svg_write_text(plot->svg, area.x + area.width / 2.0, area.y + area.height + 14.0 + 2 * FONT,
                   "text-anchor=\"middle\" fill=\"#555\"", axis_caption(&plot->chart->x).text);
}

void svg_write_chart(const Chart *chart, Box box, size_t number, Text *svg) {
    const double height = box.height - 46.0 - 3.2 * FONT;
    const bool is_short = chart->short_title.text[0] != '\0' &&
                          0.62 * TITLE_FONT * (double)strlen(chart->title.text) > box.width;
    const Ticks ticks = axis_ticks(&chart->y, (size_t)fmax(height / 44.0, 3.0));
    double margin = 0.0;
    for (size_t i = 0; i < ticks.count; i++)
        margin = fmax(margin, 14.0 + CHARACTER_WIDTH * (double)strlen(ticks.labels[i]));
    Text legend = {0}; /* it is placed first and written last, so that nothing covers it */
    Plot plot = {chart, {box.x + margin, box.y + 44.0, box.width - margin - 16.0, height}, &legend};
    svg_write_legend(&plot, (Box){box.x, box.y + 34.0, box.width, 0.0});
    plot.svg = svg;

    text_printf(svg, "<g font-size=\"%d\" fill=\"%s\">\n", FONT, svg_colour(INK_PLAIN));
    svg_write_text(svg, box.x, box.y + 4.0 + TITLE_FONT,
                   label("font-size=\"%d\" font-weight=\"bold\"", TITLE_FONT).text,
                   is_short ? chart->short_title.text : chart->title.text);
    write_axes(&plot, &ticks);
    text_printf(svg,
                "<clipPath id=\"plot%zu\"><rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" "
                "height=\"%.1f\"/></clipPath>\n<g clip-path=\"url(#plot%zu)\">\n",
                number, plot.area.x, plot.area.y - 2.0, plot.area.width, plot.area.height + 4.0,
                number);
    for (size_t i = 0; i < chart->series_count; i++)
        if (chart->series[i].role != ROLE_DATA)
            write_shape(&plot, &chart->series[i]);
    text_add(svg, "</g>\n");
    for (size_t i = 0; i < chart->series_count; i++)
        if (chart->series[i].role != ROLE_DATA && !chart->series[i].is_named_in_place)
            write_markers(&plot, &chart->series[i]);
    svg_write_named_points(&plot);
    text_add(svg, text_string(&legend));
    text_free(&legend);
    text_add(svg, "</g>\n");
}
