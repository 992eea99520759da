/* Finds views by name or number, and declares the parts that several views share. Each view is one
 * file in this folder and one row in views.c. */
#ifndef ISILAB_UI_VIEWS_VIEWS_H
#define ISILAB_UI_VIEWS_VIEWS_H

#include "ui/draw/page.h"
#include "ui/views/lab.h"

/* The views that other code goes to by itself. */
extern const View RATES_VIEW, CHANNEL_VIEW, STUDY_VIEW;

/* Null past the last. */
const View *view_at(size_t index);
const View *view_named(const char *name);

/* All the views' names, with spaces between. */
Label view_names(void);

/* Offers the views' names, if the first argument is being typed. */
void complete_view_name(const Session *session, Completion *completion);

/* Whether the view has a use for this zoom, plot or cursor option; `key` says which. `study` is
 * what the study view shows, or null. */
bool view_takes_plot_option(const View *view, const Study *study, const char *key,
                            const PlotOptions *plot_options, Problem *problem);

/* The keys of every view that looks at one layer. */
extern const Binding LAYER_KEYS[];

/* The keys of every view that lists the layers. */
extern const Binding TABLE_KEYS[];

/* Draws a row for each layer, scrolled to the chosen one, and the total's row under them. With
 * `bars`, the room that is left shows each one's rate. */
void draw_layer_table(Lab *lab, Page *page, Rect body, const Table *table, const Result *bars);

void tabulate_layers(Lab *lab, Table *table);

/* Draws "Layer 3 of 10", with its power, SINR and rates. */
void draw_layer_line(const Lab *lab, Page *page, Rect line);

/* Which of the study view's keys have something to do. */
typedef struct {
    bool can_flip, can_scroll;
} StudyKeys;

typedef struct {
    bool is_flipped; /* where only one is shown, it is the one that the study does not prefer */
    bool shows_one;  /* chart or table, even where both would fit */
} StudyChoice;

/* Draws a study, for its view and for export. *first_row scrolls the table and is kept in range. */
StudyKeys study_draw(const Study *study, Page *page, Rect rect, StudyChoice choice,
                     size_t *first_row);

/* ---- Tables, in table.c ---- */

/* Lays out the columns of a Table and draws its rows on a page. */

typedef struct {
    const Table *table;                           /* borrowed */
    int starts[MAX_COLUMNS], widths[MAX_COLUMNS]; /* a width of 0 hides the column */
    int right;
} TableLayout;

/* Columns that do not fit the rectangle are left out: optional ones, then from the right. */
TableLayout tabular_layout(const Table *table, Rect rect);

/* The width that shows every column comfortably. */
int tabular_width(const Table *table);

/* A copy of the table that borrows its cells, and shows only the columns with these headings. */
Table tabular_select(const Table *table, const char *headings);

/* The sentences of a key that apply. One of the form "Heading: meaning." is left out if the layout
 * hides that column. */
Label tabular_key(const TableLayout *layout, const char *key);

void tabular_draw_header(const TableLayout *layout, Page *page, int y);
void tabular_draw_row(const TableLayout *layout, Page *page, int y, size_t row, Style style);

/* ---- The plots of the channel, in channel_panels.c ---- */

extern const Binding TAP_KEYS[];
void panel_taps(Lab *lab, Page *page, Rect rect);
void panel_response(const Settings *settings, Page *page, Rect rect);
void panel_waterfilling(Lab *lab, Page *page, Rect rect);

/* What turns cycles per symbol into the unit of a frequency axis, and that axis's name. */
double panel_band_unit(const Settings *settings, Label *name);

/* Draws the taps and their response, for settings that are not the lab's. */
void panel_preview(const void *settings, Page *page, Rect rect);

/* ---- The plots of rates, in rate_panels.c ---- */

Ink ink_of_pin(const Pin *pin);
void panel_layer_rates(Lab *lab, Page *page, Rect rect);
void panel_total(Lab *lab, Page *page, Rect rect);

void panel_layering(Lab *lab, Page *page, Rect rect);

#endif
