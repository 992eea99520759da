/* Finds a table's axis of time, delay or frequency, and gives it to the list of its values. */
#include "models/channel/paths.h"
#include "src/import/grid.h"
#include "src/util/memory.h"

#include <gsl/gsl_fit.h>
#include <math.h>
#include <stdlib.h>

enum { LATEST_ECHO = 1 << 20 };

/* Numbers with no unit are taken for seconds only if they stay below these. */
static const double LONGEST_UNNAMED_SPAN = 1e-4;
static const double LONGEST_UNITLESS_DELAY = 1e-2;

static size_t first_line(const Grid *grid) {
    return grid->by_rows ? 0 : grid->body->settings_columns;
}

/* The line's own unit of time, or else the one that the notes give. */
static Meaning unit_of(const Grid *grid, size_t line) {
    Meaning unit = line_meaning(grid, line);
    if (unit.seconds == 0.0 && !(unit.kinds & (MEANS_SYMBOLS | MEANS_SAMPLES | MEANS_INDEX)) &&
        !mentions(line_name(grid, line).text, "tap taps")) {
        unit.seconds = grid->body->notes.axis.seconds;
        unit.kinds |= unit.seconds == 0.0 ? grid->body->notes.axis.kinds : 0;
    }
    return unit;
}

/* Whole numbers with no unit only count the rows. */
AxisKind axis_kind(const Grid *grid, size_t line) {
    const Meaning name = line_meaning(grid, line);
    const bool is_first = line == first_line(grid);
    if (grid->lines < 2 || line < first_line(grid) || (name.kinds & MEANS_DELAY_SPREAD))
        return AXIS_NONE;
    if ((name.kinds & MEANS_DELAY) && !(name.kinds & (MEANS_DECIBELS | MEANS_POWER)))
        return line_is_numbers(grid, line) ? AXIS_DELAY : AXIS_NONE;
    if ((name.kinds & (MEANS_FORM_OF_VALUES & ~MEANS_REAL)) || name.volts > 0.0)
        return AXIS_NONE;
    if ((name.kinds & MEANS_FREQUENCY) || (name.hertz > 0.0 && !(name.kinds & MEANS_SPACING)))
        return is_first || line_rises(grid, line) ? AXIS_FREQUENCY : AXIS_NONE;
    const bool is_named =
        (name.kinds & (MEANS_TIME | MEANS_SYMBOLS)) ||
        (name.seconds > 0.0 && (is_first || name.unknown == 0 || name.seconds < 1.0));
    const bool is_unnamed = line_name(grid, line).text[0] == '\0' && !grid->are_parts &&
                            !grid->by_rows && grid->length > 3 && line + 1 < grid->lines &&
                            line < first_line(grid) + 2;
    /* Times with a unit that go back are still times, and are refused as such. */
    if ((name.kinds & MEANS_TIME) && name.seconds > 0.0 && !(name.kinds & MEANS_VALUES) &&
        line_is_numbers(grid, line) &&
        real_at(grid, line, 0) != real_at(grid, line, grid->length - 1))
        return AXIS_TIME;
    if (!(is_named || is_unnamed) || !line_rises(grid, line))
        return AXIS_NONE;
    const Meaning unit = unit_of(grid, line);
    const double span = real_at(grid, line, grid->length - 1) - real_at(grid, line, 0);
    const bool is_time = is_named ? unit.seconds > 0.0 || !line_is_whole(grid, line)
                                  : span < LONGEST_UNNAMED_SPAN ||
                                        (is_first && grid->lines == 2 && unit.seconds > 0.0 &&
                                         (grid->body->notes.mentioned & MEANS_TIME));
    return is_time ? AXIS_TIME : AXIS_NONE;
}

ptrdiff_t axis_find(const Grid *grid, size_t values) {
    /* In "delay A, delay B, power A, power B" the values follow the axes in the same order. */
    size_t axes = 0;
    while (axes < NAMED_COLUMNS && axes < grid->lines && axis_kind(grid, axes) != AXIS_NONE &&
           axis_kind(grid, axes) == axis_kind(grid, 0))
        axes++;
    if (axes > 1 && grid->lines == 2 * axes && values >= axes)
        return (ptrdiff_t)(values - axes);
    ptrdiff_t found = NO_LINE;
    for (size_t line = 0; line < grid->lines && line < NAMED_COLUMNS; line++) {
        const AxisKind kind = line != values ? axis_kind(grid, line) : AXIS_NONE;
        /* Beside delays, a frequency is a Doppler shift, and a time is when they were measured. */
        const bool yields =
            found != NO_LINE && kind != AXIS_DELAY && axis_kind(grid, (size_t)found) == AXIS_DELAY;
        if (kind != AXIS_NONE && !yields && (found == NO_LINE || line < values))
            found = (ptrdiff_t)line;
    }
    return found;
}

static void copy_axis(const Grid *grid, size_t line, double unit, NumberList *list) {
    list->axis = allocate(list->count, sizeof(double));
    for (size_t i = 0; i < list->count; i++)
        list->axis[i] = unit * real_at(grid, line, i);
}

static void note_gap(const Grid *grid, size_t line, NumberList *list) {
    size_t uneven_at = 0;
    if (grid->length < 3 || line_classify(grid, line, &uneven_at) == LINE_AXIS)
        return;
    uneven_at = uneven_at > 0 ? uneven_at : 1;
    const Sheet *sheet = grid->body->sheet;
    list->uneven_step = label("line %u goes from %s to %s", cell_at(grid, line, uneven_at).line,
                              cell_text(sheet, cell_at(grid, line, uneven_at - 1)).text,
                              cell_text(sheet, cell_at(grid, line, uneven_at)).text);
}

/* Puts times whose digits are too few to tell the steps apart back on their even grid. */
static void undo_rounding(const Grid *grid, size_t line, NumberList *list) {
    const size_t count = list->count;
    const double step =
        (real_at(grid, line, count - 1) - real_at(grid, line, 0)) / (double)(count - 1);
    if (list->uneven_step.text[0] != '\0' || count < 20 ||
        cell_resolution(grid->body->sheet, cell_at(grid, line, count - 1)) < 0.1 * step)
        return;
    double *places = allocate(count, sizeof *places);
    double fit[6];
    for (size_t i = 0; i < count; i++)
        places[i] = (double)i;
    gsl_fit_linear(places, 1, list->axis, 1, count, &fit[0], &fit[1], &fit[2], &fit[3], &fit[4],
                   &fit[5]);
    for (size_t i = 0; i < count; i++)
        list->axis[i] = fit[0] + fit[1] * (double)i;
    free(places);
}

static bool apply_times(const Grid *grid, size_t line, NumberList *list, Problem *problem) {
    const Meaning unit = unit_of(grid, line);
    const bool has_seconds = unit.seconds > 0.0;
    const bool in_symbols = !has_seconds && (unit.kinds & (MEANS_SYMBOLS | MEANS_NORMALISED));
    for (size_t i = 1; i < grid->length; i++)
        if (real_at(grid, line, i) < real_at(grid, line, i - 1))
            return reject(problem,
                          "line %u: the times go back; sort the rows by time, and keep one sweep",
                          cell_at(grid, line, i).line);
    note_gap(grid, line, list);
    if (!has_seconds && !in_symbols &&
        ((unit.kinds & (MEANS_SAMPLES | MEANS_INDEX)) ||
         mentions(line_name(grid, line).text, "tap taps")))
        return list->uneven_step.text[0] == '\0' ||
               reject(problem, "the samples are not evenly spaced (%s); give the times in seconds",
                      list->uneven_step.text);
    list->form = in_symbols ? FORM_IN_SYMBOLS : FORM_TIMED;
    copy_axis(grid, line, has_seconds ? unit.seconds : 1.0, list);
    undo_rounding(grid, line, list);
    return true;
}

/* Echoes at whole numbers of symbols, with zeros between. */
static bool spread_echoes(const Grid *grid, size_t delays, NumberList *list, Problem *problem) {
    double first = (double)INFINITY;
    double last = -(double)INFINITY;
    for (size_t i = 0; i < list->count; i++) {
        first = fmin(first, real_at(grid, delays, i));
        last = fmax(last, real_at(grid, delays, i));
    }
    if (last - first >= LATEST_ECHO)
        return reject(problem,
                      "line %u: the delays span %g symbols; if they are times, head them with "
                      "their unit, as 'delay (ns)'",
                      cell_at(grid, delays, 0).line, last - first);
    const size_t count = (size_t)(last - first) + 1;
    double *parts[] = {allocate(count, sizeof(double)), allocate(count, sizeof(double))};
    bool *is_taken = allocate(count, sizeof(bool));
    bool good = true;
    for (size_t i = 0; i < list->count && good; i++) {
        const size_t place = (size_t)(real_at(grid, delays, i) - first);
        good = !is_taken[place] || reject(problem, "line %u: that delay has a value already",
                                          cell_at(grid, delays, i).line);
        is_taken[place] = true;
        parts[0][place] = list->real[i];
        parts[1][place] = list->imaginary[i];
    }
    if (count > list->count)
        list_note(list, label("with %zu echoes at their delays in symbols", list->count).text);
    free(is_taken);
    free(list->real);
    free(list->imaginary);
    list->real = parts[0];
    list->imaginary = parts[1];
    list->count = count;
    return good;
}

/* Paths at delays in symbols that need not be whole. */
static bool place_paths(const Grid *grid, size_t delays, NumberList *list, Problem *problem) {
    if (line_is_whole(grid, delays))
        return spread_echoes(grid, delays, list, problem);
    Samples taps = {0};
    copy_axis(grid, delays, 1.0, list);
    const Status status = paths_to_taps(
        &(DelayProfile){{list->count, list->real, list->imaginary, list->axis}, false, 1.0}, 0,
        LATEST_ECHO, &taps);
    if (status != STATUS_OK || taps.real == NULL) {
        free(taps.real);
        free(taps.imaginary);
        return reject(problem, "the delays span too many symbols");
    }
    list_note(list, label("with %zu paths at their delays in symbols", list->count).text);
    free(list->real);
    free(list->imaginary);
    list->real = taps.real;
    list->imaginary = taps.imaginary;
    list->count = taps.count;
    return true;
}

/* The seconds in one unit of the delays, or 0 if they are in symbols or have no unit. */
static double delay_unit(const Grid *grid, size_t delays) {
    const Notes *notes = &grid->body->notes;
    const Meaning unit = unit_of(grid, delays);
    double latest = 0.0;
    for (size_t i = 0; i < grid->length; i++)
        latest = fmax(latest, fabs(real_at(grid, delays, i)));
    if (line_meaning(grid, delays).seconds == 0.0 && (unit.kinds & MEANS_NORMALISED))
        return notes->delay_spread;
    if (unit.seconds > 0.0 || (unit.kinds & MEANS_SYMBOLS))
        return unit.seconds;
    if (latest > 0.0 && latest < LONGEST_UNITLESS_DELAY)
        return 1.0;
    return unit.kinds & MEANS_SAMPLES ? notes->interval : 0.0;
}

static bool apply_delays(const Grid *grid, size_t delays, bool are_powers, NumberList *list,
                         Problem *problem) {
    const double seconds = delay_unit(grid, delays);
    const uint32_t kinds = unit_of(grid, delays).kinds;
    const uint32_t place = cell_at(grid, delays, 0).line;
    if (seconds > 0.0) {
        note_gap(grid, delays, list);
        copy_axis(grid, delays, seconds, list);
        list->form = are_powers ? FORM_PROFILE : FORM_ECHOES;
        return true;
    }
    if ((kinds & MEANS_NORMALISED) && !(kinds & MEANS_SYMBOLS))
        return reject(problem,
                      "line %u: the delays are normalised, so they need a delay spread to scale "
                      "them; add the line '# delay spread = 100 ns', or in JSON the member "
                      "\"delay_spread\": 100e-9",
                      place);
    const bool are_counted = (kinds & (MEANS_SYMBOLS | MEANS_SAMPLES | MEANS_INDEX)) ||
                             mentions(line_name(grid, delays).text, "taps");
    if (are_counted || (!are_powers && line_is_whole(grid, delays))) {
        for (size_t i = 0; are_powers && i < list->count; i++)
            list->real[i] = sqrt(list->real[i]);
        if (are_powers)
            list_note(list, "whose square roots are the gains");
        return place_paths(grid, delays, list, problem);
    }
    note_gap(grid, delays, list);
    if (are_powers || list->uneven_step.text[0] != '\0')
        return reject(problem,
                      "line %u: the delays need a unit of time; name them 'delay (ns)' or "
                      "delay_ns, or with us, s or symbols",
                      place);
    list_warn(list, "the delays have no unit, so the values are taken one a symbol; name them "
                    "'delay (ns)' or 'delay (symbols)'");
    return true;
}

/* A frequency response becomes a two-port network that reflects nothing. */
static bool apply_frequencies(const Grid *grid, size_t line, NumberList *list, Problem *problem) {
    enum { PORTS = 2, ENTRIES = PORTS * PORTS, S12 = 1, S21 = 2 };
    const double hertz = line_meaning(grid, line).hertz;
    const size_t count = list->count;
    bool is_sweep = count > 2 && line_is_numbers(grid, line) && real_at(grid, line, 0) >= 0.0;
    for (size_t i = 1; is_sweep && i < count; i++)
        is_sweep = real_at(grid, line, i) > real_at(grid, line, i - 1);
    if (!list_is_complex(list) || !is_sweep ||
        (hertz == 0.0 && real_at(grid, line, count - 1) < 1e3))
        return reject(problem,
                      "line %u: this is a frequency response; it needs frequencies that rise from "
                      "near 0 and the phase too, as 'frequency (Hz), gain (dB), phase (deg)', or "
                      "else give the response in time",
                      cell_at(grid, line, 0).line);
    copy_axis(grid, line, hertz > 0.0 ? hertz : 1.0, list);
    double **parts[] = {&list->real, &list->imaginary};
    for (size_t p = 0; p < COUNT_OF(parts); p++) {
        double *matrices = allocate(count * ENTRIES, sizeof(double));
        for (size_t i = 0; i < count; i++)
            matrices[i * ENTRIES + S12] = matrices[i * ENTRIES + S21] = (*parts[p])[i];
        free(*parts[p]);
        *parts[p] = matrices;
    }
    list->count = count * ENTRIES;
    list->ports = PORTS;
    list->form = FORM_NETWORK;
    list_note(list, "as a frequency response");
    return true;
}

void axis_apply_notes(const Notes *notes, NumberList *list) {
    list->symbol_rate = notes->symbol_rate;
    if (list->form != FORM_LIST || list->axis != NULL || list->count < 2)
        return;
    if (notes->oversampling > 1.0) {
        list->form = FORM_IN_SYMBOLS;
        list->axis = allocate(list->count, sizeof(double));
        for (size_t i = 0; i < list->count; i++)
            list->axis[i] = (double)i / notes->oversampling;
    } else if (notes->oversampling == 0.0 && notes->interval > 0.0) {
        list_set_interval(list, notes->interval);
    } else if (notes->oversampling == 0.0 && notes->unitless.text[0] != '\0') {
        list_warn(list, label("%s has no unit, so it is not used; add one, such as GHz or ps",
                              quoted(notes->unitless.text).text)
                            .text);
    } else if (notes->oversampling == 0.0 &&
               (notes->has_computed_times ||
                (notes->axis.seconds > 0.0 && notes->axis.seconds < 1.0))) {
        list_warn(list,
                  "the text speaks of times but does not list them, so the values are taken one a "
                  "symbol; add a line such as '# dt = 10 ps'");
    }
}

/* An axis that nothing names is taken for seconds if it is even and not whole numbers. If it is
 * not even it cannot be used, which the user is told. */
static ptrdiff_t find_unnamed_times(const Grid *grid, size_t values, NumberList *list) {
    for (size_t line = first_line(grid); line < grid->lines && line < NAMED_COLUMNS; line++) {
        size_t uneven_at = 0;
        if (line == values || (line > values && (grid->are_parts || grid->lines > 2)) ||
            line_means(grid, line, MEANS_FORM_OF_VALUES) || !line_rises(grid, line))
            continue;
        const bool is_even = line_classify(grid, line, &uneven_at) == LINE_AXIS;
        if (is_even && !line_is_whole(grid, line))
            return (ptrdiff_t)line;
        const Notes *notes = &grid->body->notes;
        const double step = real_at(grid, line, 1) - real_at(grid, line, 0);
        if (is_even && step != 1.0 && notes->interval == 0.0 && notes->oversampling == 0.0)
            list_warn(list,
                      label("%s %zu rises in steps of %g with no unit, and is left out; if it "
                            "holds times or delays, name it 'time (ps)' or 'delay (symbols)'",
                            grid->by_rows ? "row" : "column", line + 1, step)
                          .text);
        if (!is_even && line == first_line(grid) && grid->length > 2)
            list_warn(list, label("%s %zu rises in uneven steps and is left out; if it holds "
                                  "times or delays, name it 'time (ns)' or 'delay (symbols)'",
                                  grid->by_rows ? "row" : "column", line + 1)
                                .text);
    }
    return NO_LINE;
}

bool axis_apply(const Grid *grid, size_t values, bool are_powers, NumberList *list,
                Problem *problem) {
    ptrdiff_t axis = axis_find(grid, values);
    const AxisKind kind = axis != NO_LINE ? axis_kind(grid, (size_t)axis) : AXIS_TIME;
    axis = axis != NO_LINE ? axis : find_unnamed_times(grid, values, list);
    if (axis != NO_LINE && !line_check_numbers(grid, (size_t)axis, grid->options->noun, problem))
        return false;
    const bool good =
        axis == NO_LINE ||
        (kind == AXIS_DELAY       ? apply_delays(grid, (size_t)axis, are_powers, list, problem)
         : kind == AXIS_FREQUENCY ? apply_frequencies(grid, (size_t)axis, list, problem)
                                  : apply_times(grid, (size_t)axis, list, problem));
    if (good && kind == AXIS_TIME)
        axis_apply_notes(&grid->body->notes, list);
    return good;
}
