#include "src/numbers/meaning.h"

#include "models/units.h"
#include "src/base/memory.h"

#include <gsl/gsl_fit.h>
#include <stdlib.h>

enum { LATEST_ECHO = 1 << 20 };

static const char TIMES[] = "time t zeit temps tempo tiempo second seconds";
static const char DELAYS[] = "delay delays tau lag";
static const char COUNTS[] = "ui symbol symbols sample samples index tap taps chips";
static const char POWERS[] = "power powers pdp db attenuation loss variance";

static bool is_whole(const Grid *grid, size_t line) {
    for (size_t i = 0; i < grid->length; i++)
        if (real_at(grid, line, i) != round(real_at(grid, line, i)))
            return false;
    return true;
}

static bool is_all_numbers(const Grid *grid, size_t line, bool must_rise) {
    for (size_t i = 0; i < grid->length; i++)
        if (cell_at(grid, line, i).kind != CELL_NUMBER ||
            (must_rise && i > 0 && real_at(grid, line, i) < real_at(grid, line, i - 1)))
            return false;
    return !must_rise || real_at(grid, line, grid->length - 1) > real_at(grid, line, 0);
}

/* Whole numbers with no unit count rows. Without a header, only tiny ones can be seconds. */
ptrdiff_t meaning_find_clock(const Grid *grid) {
    const ptrdiff_t delays = line_named(grid, DELAYS);
    if (delays != NO_LINE && grid->lines > 1 && is_all_numbers(grid, (size_t)delays, false))
        return delays;
    const size_t first = grid->by_rows ? 0 : grid->body->side;
    for (size_t line = first; line + 1 < grid->lines && line < first + 2; line++) {
        const Label name = line_name(grid, line);
        const bool is_headed =
            mentions(name.text, TIMES) || (line == first && header_seconds(name.text) > 0.0);
        if (is_all_numbers(grid, line, true) &&
            (is_headed
                 ? header_seconds(name.text) > 0.0 || !is_whole(grid, line)
                 : name.text[0] == '\0' && !grid->are_parts && grid->length > 3 && !grid->by_rows &&
                       real_at(grid, line, grid->length - 1) - real_at(grid, line, 0) < 1e-4))
            return (ptrdiff_t)line;
    }
    return NO_LINE;
}

ptrdiff_t meaning_find_powers(const Grid *grid) {
    const ptrdiff_t clock = meaning_find_clock(grid);
    const ptrdiff_t powers = line_named(grid, POWERS);
    return clock != NO_LINE && powers != clock && is_named(grid, (size_t)clock, DELAYS) ? powers
                                                                                        : NO_LINE;
}

bool meaning_check(const Grid *grid, size_t line, Problem *problem) {
    const uint32_t place = cell_at(grid, 0, 0).line;
    size_t flaw = 0;
    if (is_named(grid, 0, "freq frequency frequenz hz khz mhz ghz") && grid->lines > 1)
        return reject(problem,
                      "line %u: this is a frequency response; give the response in time, or a "
                      "Touchstone file",
                      place);
    if (grid->lines > 1 && line > 0 && line_name(grid, 0).text[0] == '\0' &&
        judge_line(grid, 0, &flaw) == LINE_AXIS && real_at(grid, 0, 1) - real_at(grid, 0, 0) >= 1e3)
        return reject(problem,
                      "line %u: the first column looks like frequency; if it is time, head it with "
                      "its unit, as 'time (ps)'",
                      place);
    if (is_named(grid, line, "db dbm") && meaning_find_powers(grid) == NO_LINE)
        return reject(problem,
                      "line %u: the values are in dB; give them on a linear scale, or for a delay "
                      "profile head the columns 'delay (ns), power (dB)'",
                      place);
    const ptrdiff_t phases = line_named(grid, "phase angle deg degrees rad");
    return phases == NO_LINE || meaning_find_powers(grid) == NO_LINE ||
           reject(problem,
                  "line %u: a delay profile draws its own phases; leave them out, or give complex "
                  "gains",
                  place);
}

static Heading heading_of(const char *name) {
    if (mentions(name, "impulse"))
        return HEADED_IMPULSE;
    for (const char *word = name; *word != '\0'; word++) {
        size_t length = 0;
        while (is_letter(word[length]))
            length++;
        if (length > 0 && !is_word_in(word, length,
                                      "step response resp unit v mv volts voltage out output s t y "
                                      "amplitude value measured simulated"))
            return HEADED_PLAINLY;
        word += length > 0 ? length - 1 : 0;
    }
    return mentions(name, "step") ? HEADED_STEP : HEADED_PLAINLY;
}

static void copy_axis(const Grid *grid, size_t line, double unit, NumberList *list) {
    list->axis = allocate(list->count, sizeof(double));
    for (size_t i = 0; i < list->count; i++)
        list->axis[i] = unit * real_at(grid, line, i);
}

static void note_gap(const Grid *grid, size_t line, NumberList *list) {
    size_t flaw = 0;
    if (grid->length < 3 || judge_line(grid, line, &flaw) == LINE_AXIS)
        return;
    flaw = flaw > 0 ? flaw : 1;
    const Sheet *sheet = grid->body->sheet;
    list->gap = label("line %u goes from %.30s to %.30s", cell_at(grid, line, flaw).line,
                      cell_text(sheet, cell_at(grid, line, flaw - 1)).text,
                      cell_text(sheet, cell_at(grid, line, flaw)).text);
}

/* Times whose digits are too few to tell the steps apart are put back on their even grid. */
static void give_times(const Grid *grid, size_t line, NumberList *list) {
    const double unit = header_seconds(line_name(grid, line).text);
    const size_t count = list->count;
    list->form = FORM_TIMED;
    copy_axis(grid, line, unit > 0.0 ? unit : 1.0, list);
    note_gap(grid, line, list);
    const double step =
        (real_at(grid, line, count - 1) - real_at(grid, line, 0)) / (double)(count - 1);
    if (list->gap.text[0] != '\0' || count < 20 ||
        resolution_of(grid->body->sheet, cell_at(grid, line, count - 1)) < 0.1 * step)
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

static bool give_powers(const Grid *grid, size_t line, NumberList *list, Problem *problem) {
    double least = (double)INFINITY;
    for (size_t i = 0; i < list->count; i++)
        least = fmin(least, list->real[i]);
    const bool is_loss = is_named(grid, line, "attenuation loss");
    const bool is_linear = is_named(grid, line, "linear lin w mw variance");
    const bool is_db = is_named(grid, line, "db dbm") || (!is_linear && least < 0.0);
    if (!is_db && (least < 0.0 || is_loss || (least == 0.0 && !is_linear)))
        return reject(problem,
                      "line %u: are the powers in dB, or linear? Head them 'power (dB)' or 'power "
                      "(linear)'; linear ones cannot be negative",
                      cell_at(grid, line, 0).line);
    for (size_t i = 0; i < list->count; i++) {
        list->real[i] = is_db ? from_db(is_loss ? -list->real[i] : list->real[i]) : list->real[i];
        if (list->imaginary[i] != 0.0 || !isfinite(list->real[i]))
            return reject(problem, "line %u: that is not a power", cell_at(grid, line, i).line);
    }
    list_note(list, is_db ? "as powers in dB" : "as linear powers");
    list->form = FORM_PROFILE;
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

static bool give_paths(const Grid *grid, size_t delays, size_t line, NumberList *list,
                       Problem *problem) {
    double unit = header_seconds(line_name(grid, delays).text);
    double latest = 0.0;
    for (size_t i = 0; i < list->count; i++)
        latest = fmax(latest, fabs(real_at(grid, delays, i)));
    unit = unit == 0.0 && latest > 0.0 && latest < 1e-2 ? 1.0 : unit;
    const bool are_powers = is_named(grid, line, POWERS);
    if (are_powers && !give_powers(grid, line, list, problem))
        return false;
    if (unit == 0.0 && !are_powers && is_whole(grid, delays))
        return spread_echoes(grid, delays, list, problem);
    note_gap(grid, delays, list);
    if (unit == 0.0)
        return (!are_powers && list->gap.text[0] == '\0') ||
               reject(problem,
                      "line %u: the delays need a unit of time; head them 'delay (ns)', or us or s",
                      cell_at(grid, delays, 0).line);
    copy_axis(grid, delays, unit, list);
    list->form = are_powers ? FORM_PROFILE : FORM_ECHOES;
    return true;
}

/* An even axis that is not whole numbers is taken for seconds, unless its header counts something.
 */
static ptrdiff_t find_times(const Grid *grid, size_t values) {
    ptrdiff_t clock = meaning_find_clock(grid);
    size_t flaw = 0;
    for (size_t line = grid->by_rows ? 0 : grid->body->side;
         clock == NO_LINE && line < values && line < NAMED_COLUMNS; line++)
        if (judge_line(grid, line, &flaw) == LINE_AXIS && !is_whole(grid, line) &&
            !is_named(grid, line, "re real im imag"))
            clock = (ptrdiff_t)line;
    return clock;
}

NumberList *meaning_give(const Grid *grid, size_t line, NumberList *list, Problem *problem) {
    const ptrdiff_t clock = find_times(grid, line);
    list->heading = heading_of(line_name(grid, line).text);
    if (clock == NO_LINE || (size_t)clock == line)
        return list;
    bool good = true;
    if (is_named(grid, (size_t)clock, DELAYS)) {
        good = give_paths(grid, (size_t)clock, line, list, problem);
    } else if (!is_named(grid, (size_t)clock, COUNTS) ||
               header_seconds(line_name(grid, (size_t)clock).text) > 0.0) {
        give_times(grid, (size_t)clock, list);
    } else {
        note_gap(grid, (size_t)clock, list);
        good = list->gap.text[0] == '\0' ||
               reject(problem, "the samples are not evenly spaced (%s); give the times in seconds",
                      list->gap.text);
    }
    if (!good)
        shared_release(list);
    return good ? list : NULL;
}
