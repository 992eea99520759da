/* Turns the numbers of a list into amplitudes, by what their name, their unit and the notes say
 * that they are: decibels, powers, or magnitudes and phases. */
#include "models/channel/samples.h"
#include "models/dsp/units.h"
#include "src/import/grid.h"
#include "src/util/memory.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum { SCALE_AMPLITUDE, SCALE_POWER, SCALE_DECIBELS, SCALE_LOSS } Scale;

/* What is known about the values that are being read. */
typedef struct {
    const Grid *grid;
    Meaning name;
    uint32_t stated, mentioned; /* what the notes say, and no other column's name accounts for */
    uint32_t line;              /* of the text, for messages */
    bool has_delays;
} Values;

/* Values that share a prefix stay as they are written, since a common factor changes nothing. */
static NumberList *read_cells(const Sheet *sheet, const Cell *cells, size_t count,
                              bool keep_common_prefix, CellUnit *unit, Problem *problem) {
    NumberList *list = list_new(count, true);
    const Cell *model = cells;
    for (size_t i = 0; i < count; i++) {
        keep_common_prefix &= cells[i].exponent == cells[0].exponent;
        model = model->unit == UNIT_NONE ? &cells[i] : model;
    }
    *unit = count > 0 ? model->unit : UNIT_NONE;
    for (size_t i = 0; i < count; i++) {
        const CellValue value = cell_value(sheet, cells[i]);
        const double prefix = keep_common_prefix ? 1.0 : cell_prefix(cells[i]);
        const bool needs_no_unit =
            cells[i].unit == UNIT_NONE && (value.real == 0.0 || model->exponent == 0);
        if (cells[i].unit != *unit && !needs_no_unit) {
            reject(problem, "line %u: %s and %s have different units; give all values on one scale",
                   cells[i].line, quoted(cell_text(sheet, *model).text).text,
                   quoted(cell_text(sheet, cells[i]).text).text);
            shared_release(list);
            return NULL;
        }
        list->real[i] = value.real * prefix;
        list->imaginary[i] = value.imaginary * prefix;
    }
    return list;
}

/* A name is believed. So is a note that says nothing else, or one that the numbers bear out. Any
 * other mention of dB or of powers draws a warning. */
static Scale infer_scale(const Values *values, NumberList *list) {
    const uint32_t own = values->name.kinds;
    const bool is_amplitude =
        values->name.volts > 0.0 || (own & MEANS_REAL) || list_is_complex(list);
    const uint32_t said = own | (is_amplitude ? 0 : values->stated);
    const uint32_t hinted = said | (is_amplitude ? 0 : values->mentioned);
    const bool is_linear = (own & MEANS_LINEAR) || values->name.watts > 0.0 ||
                           (!(own & MEANS_DECIBELS) && (hinted & MEANS_LINEAR));
    const bool has_negative = list_has_negative(list);
    const bool says_power =
        (own & MEANS_POWER) || ((said & MEANS_POWER) && !(own & (MEANS_VALUES | MEANS_MAGNITUDE)));
    /* Nobody lists a path of no gain, so a strongest path of 0 is one of 0 dB. */
    const bool are_paths_in_db = values->has_delays && has_negative && !is_amplitude &&
                                 (says_power || gsl_stats_max(list->real, 1, list->count) == 0.0);
    const bool could_be_db = are_paths_in_db || looks_like_decibels(list->real, list->count);
    if (!is_linear && are_paths_in_db && !(hinted & (MEANS_DECIBELS | MEANS_POWER)) &&
        gsl_stats_min(list->real, 1, list->count) <= -3.0) {
        list_warn(list,
                  "the gains have no unit, and are read in dB since the greatest is 0; if they "
                  "are not, name them 'gain (linear)'");
        return SCALE_DECIBELS;
    }
    if (!is_linear &&
        ((said & MEANS_DECIBELS) || (could_be_db && (hinted & (MEANS_DECIBELS | MEANS_POWER)))))
        return said & MEANS_LOSS && !(own & MEANS_VALUES) && !could_be_db ? SCALE_LOSS
                                                                          : SCALE_DECIBELS;
    if (!is_linear && (hinted & MEANS_DECIBELS))
        list_warn(list, "the text mentions dB, but the values are read on a linear scale; if they "
                        "are in dB, head them 'gain (dB)'");
    else if (!says_power && !has_negative && ((own & MEANS_VALUES ? said : hinted) & MEANS_POWER) &&
             !values->grid->options->are_powers)
        list_warn(list, "the text mentions power, but the values are read as amplitudes; if they "
                        "are powers, head them 'power'");
    else if (says_power && has_negative && !values->has_delays)
        list_warn(list, "the values are called powers but some are negative, so they are read as "
                        "amplitudes; if they are in dB, head them 'power (dB)'");
    return says_power && (!has_negative || values->has_delays) ? SCALE_POWER : SCALE_AMPLITUDE;
}

/* Values in nepers are first converted to dB. */
static Scale choose_scale(const Values *values, NumberList *list) {
    if (!values->name.is_nepers)
        return infer_scale(values, list);
    for (size_t i = 0; i < list->count; i++)
        list->real[i] *= to_db(M_E * M_E);
    list_note(list, "converted from nepers");
    return values->name.kinds & MEANS_LOSS ? SCALE_LOSS : SCALE_DECIBELS;
}

static bool check_scale(const Values *values, Scale scale, const NumberList *list,
                        Problem *problem) {
    const uint32_t kinds = values->name.kinds;
    const double least = gsl_stats_min(list->real, 1, list->count);
    const bool is_linear = (kinds & MEANS_LINEAR) || values->name.watts > 0.0;
    const bool is_bare_loss = (kinds & MEANS_LOSS) && scale <= SCALE_POWER &&
                              (values->name.unknown == 0 || values->has_delays) &&
                              !(kinds & (MEANS_VALUES | MEANS_PULSE | MEANS_IMPULSE | MEANS_STEP));
    if (is_bare_loss)
        return reject(problem,
                      "line %u: the losses have no unit; head them 'loss (dB)', or give gains",
                      values->line);
    if (scale == SCALE_POWER && (least < 0.0 || (least == 0.0 && values->has_delays && !is_linear)))
        return reject(problem,
                      "line %u: are the powers in dB, or linear? Head them 'power (dB)' or 'power "
                      "(linear)'; linear ones cannot be negative",
                      values->line);
    return scale == SCALE_AMPLITUDE || !list_is_complex(list) ||
           reject(problem, "line %u: a power, or a value in dB, cannot be complex", values->line);
}

static void convert(Scale scale, bool to_powers, NumberList *list) {
    static const char *const NOTES[][2] = {
        [SCALE_POWER] = {"as the square roots of powers", "as linear powers"},
        [SCALE_DECIBELS] = {"as gains in dB", "as powers in dB"},
        [SCALE_LOSS] = {"as losses in dB", "as losses in dB"}};
    if (scale == SCALE_AMPLITUDE)
        return;
    for (size_t i = 0; i < list->count; i++) {
        const double value = list->real[i];
        const double power =
            scale == SCALE_POWER ? value : from_db(scale == SCALE_LOSS ? -value : value);
        list->real[i] = to_powers ? power : sqrt(power);
    }
    list->is_converted = true;
    list_note(list, NOTES[scale][to_powers]);
}

/* Phases with no unit are in degrees if they go beyond a full turn in radians. */
static bool apply_phases(const Values *values, size_t line, NumberList *list, Problem *problem) {
    const Grid *grid = values->grid;
    const Label name = line_name(grid, line);
    uint32_t unit = line_meaning(grid, line).kinds & (MEANS_DEGREES | MEANS_RADIANS);
    unit = unit != 0 ? unit : grid->body->notes.mentioned & (MEANS_DEGREES | MEANS_RADIANS);
    double largest = 0.0;
    for (size_t i = 0; i < list->count; i++)
        largest = fmax(largest, fabs(real_at(grid, line, i)));
    const bool in_degrees = unit == MEANS_DEGREES || (unit != MEANS_RADIANS && largest > 6.3);
    const bool in_half_turns = mentions(name.text, "pi \xcf\x80");
    const bool in_turns = mentions(name.text, "cycles turns");
    const double radians = in_turns        ? 2.0 * M_PI
                           : in_half_turns ? M_PI
                           : in_degrees    ? M_PI / 180.0
                                           : 1.0;
    if (list_has_negative(list) || list_is_complex(list))
        return reject(problem,
                      "line %u: a magnitude cannot be negative or complex; if they are in dB, head "
                      "them 'magnitude (dB)'",
                      values->line);
    for (size_t i = 0; i < list->count; i++) {
        const double phase = radians * real_at(grid, line, i);
        const double magnitude = list->real[i];
        /* Half a turn only changes the sign, so that a real channel stays real. */
        list->real[i] = fabs(cos(phase)) < 1e-12 ? 0.0 : magnitude * cos(phase);
        list->imaginary[i] = fabs(sin(phase)) < 1e-12 ? 0.0 : magnitude * sin(phase);
    }
    const char *word = in_turns        ? "turns"
                       : in_half_turns ? "units of pi"
                       : in_degrees    ? "degrees"
                                       : "radians";
    list->is_converted = true;
    list_note(list, label("with phases in %s", word).text);
    if (unit == 0 && !in_turns && !in_half_turns && largest > 0.0 &&
        (in_degrees ? largest < 30.0 : line_is_whole(grid, line) || largest < 1.0))
        list_warn(list, label("the phases have no unit and are read in %s; head them 'phase "
                              "(deg)' or 'phase (rad)'",
                              word)
                            .text);
    return true;
}

static ResponseLabel response_label_of(const Values *values) {
    const uint32_t own = values->name.kinds;
    const uint32_t kinds = own & (MEANS_PULSE | MEANS_IMPULSE | MEANS_STEP) ? own : values->stated;
    if (kinds & MEANS_IMPULSE)
        return LABELLED_IMPULSE;
    const bool is_step = own & MEANS_STEP ? values->name.unknown == 0
                                          : (kinds & MEANS_STEP) && (kinds & MEANS_VALUES);
    return is_step && !(kinds & MEANS_PULSE) ? LABELLED_STEP : LABELLED_NONE;
}

/* A title of several words, such as "power line channel", is weaker evidence than a name. */
static Meaning meaning_of_title(const char *title) {
    Meaning name = name_meaning(title);
    if (name.unknown > 0 && strchr(title, ' ') != NULL)
        name.kinds &= ~(uint32_t)(MEANS_POWER | MEANS_LOSS | MEANS_PHASE | MEANS_FREQUENCY);
    return name;
}

static bool check_is_values(const Values *values, CellUnit unit, Problem *problem) {
    const Meaning *name = &values->name;
    const bool is_only_phase = (name->kinds & MEANS_PHASE) && name->unknown == 0 &&
                               !(name->kinds & (MEANS_VALUES | MEANS_MAGNITUDE | MEANS_LINEAR));
    if (unit == UNIT_SECONDS || unit == UNIT_HERTZ || unit == UNIT_SYMBOLS || is_only_phase)
        return reject(problem, "line %u: these numbers are %s, and not the %ss themselves",
                      values->line,
                      is_only_phase        ? "phases"
                      : unit == UNIT_HERTZ ? "frequencies"
                                           : "times",
                      values->grid->options->noun);
    return true;
}

static void warn_of_frequency(const Values *values, NumberList *list) {
    const uint32_t kinds = values->name.kinds | values->stated;
    if (list->form != FORM_NETWORK && (kinds & MEANS_FREQUENCY) &&
        !(kinds & (MEANS_TIME | MEANS_DELAY | MEANS_PULSE | MEANS_IMPULSE | MEANS_STEP)))
        list_warn(list, "the text speaks of frequency, but the values are read as a response in "
                        "time; a frequency response needs a column 'frequency (Hz)' and its phase");
}

static NumberList *keep_if(bool good, NumberList *list) {
    if (!good)
        shared_release(list);
    return good ? list : NULL;
}

NumberList *grid_read_cells(const Grid *grid, const Cell *cells, size_t count, const char *name,
                            Problem *problem) {
    const Notes *notes = &grid->body->notes;
    CellUnit unit = UNIT_NONE;
    NumberList *list = read_cells(grid->body->sheet, cells, count, true, &unit, problem);
    if (list == NULL || count == 0)
        return list;
    Values values = {grid, meaning_of_title(name), notes->stated, notes->mentioned, cells[0].line,
                     false};
    meaning_add_unit(&values.name, unit);
    const Scale scale = choose_scale(&values, list);
    const bool good =
        check_is_values(&values, unit, problem) && check_scale(&values, scale, list, problem);
    convert(scale, grid->options->are_powers, list);
    list->response_label = response_label_of(&values);
    axis_apply_notes(notes, list);
    warn_of_frequency(&values, list);
    if ((values.name.kinds & (MEANS_TIME | MEANS_DELAY)) && values.name.unknown == 0 &&
        !(values.name.kinds &
          (MEANS_VALUES | MEANS_FORM_OF_VALUES | MEANS_PULSE | MEANS_IMPULSE | MEANS_STEP)))
        list_warn(list, label("%s names times or delays, but they are read as the values",
                              quoted(name).text)
                            .text);
    return keep_if(good, list);
}

static Values describe_line(const Grid *grid, size_t line) {
    const ptrdiff_t axis = axis_find(grid, line);
    uint32_t others = 0;
    for (size_t other = 0; other < grid->lines && other < NAMED_COLUMNS; other++)
        others |= other != line ? line_meaning(grid, other).kinds & ~(uint32_t)MEANS_VALUES : 0;
    Values values = {.grid = grid,
                     .name = line_meaning(grid, line),
                     .stated = grid->body->notes.stated & ~others,
                     .mentioned = grid->body->notes.mentioned & ~others,
                     .line = cell_at(grid, line, 0).line,
                     .has_delays = axis != NO_LINE && axis_kind(grid, (size_t)axis) == AXIS_DELAY};
    /* P alone may as well be a pulse, but not beside delays or on a linear scale. */
    const Label name = line_name(grid, line);
    if (letters_at(name.text) == 1 &&
        (values.name.kinds & MEANS_LINEAR ? is_one_of(name.text[0], "pP")
                                          : values.has_delays && name.text[0] == 'P'))
        values.name.kinds |= MEANS_POWER;
    /* A saved preset heads its paths "delay (s), value". */
    if (strcmp(name.text, "value") == 0 &&
        !((values.name.kinds | values.mentioned) & (MEANS_DECIBELS | MEANS_POWER)))
        values.name.kinds |= MEANS_LINEAR;
    return values;
}

static NumberList *read_line(const Grid *grid, size_t line, bool keep_common_prefix, CellUnit *unit,
                             Problem *problem) {
    Cell *cells = allocate(grid->length, sizeof *cells);
    for (size_t i = 0; i < grid->length; i++)
        cells[i] = cell_at(grid, line, i);
    NumberList *list =
        read_cells(grid->body->sheet, cells, grid->length, keep_common_prefix, unit, problem);
    free(cells);
    return list;
}

static void add_imaginary_parts(const Grid *grid, size_t line, size_t partner, NumberList *list) {
    const double real_unit = line_meaning(grid, line).volts;
    const double imaginary_unit = line_meaning(grid, partner).volts;
    const double ratio = real_unit > 0.0 && imaginary_unit > 0.0 ? imaginary_unit / real_unit : 1.0;
    for (size_t i = 0; i < list->count; i++)
        list->imaginary[i] = ratio * real_at(grid, partner, i);
}

NumberList *grid_read_line(const Grid *grid, size_t line, ptrdiff_t partner, Problem *problem) {
    const char *noun = grid->options->noun;
    const char *kind = grid->by_rows ? "row" : "column";
    const bool is_paired = partner != NO_LINE;
    const bool is_polar = is_paired && line_means(grid, (size_t)partner, MEANS_PHASE);
    CellUnit unit = UNIT_NONE;
    if (!line_check_numbers(grid, line, noun, problem) ||
        (is_paired && !line_check_numbers(grid, (size_t)partner, noun, problem)))
        return NULL;
    NumberList *list = read_line(grid, line, !is_paired, &unit, problem);
    if (list == NULL)
        return NULL;
    list->origin = !is_paired ? label(" from %s %zu", kind, line + 1)
                              : label(" from %ss %zu (%s) and %td (%s)", kind, line + 1,
                                      is_polar ? "magnitude" : "real", partner + 1,
                                      is_polar ? "phase" : "imaginary");
    if (is_paired && !is_polar)
        add_imaginary_parts(grid, line, (size_t)partner, list);

    const Values values = describe_line(grid, line);
    const Scale scale = choose_scale(&values, list);
    /* Paths with powers and no phases are a delay profile, whose phases are drawn. */
    const bool is_profile = values.has_delays && scale != SCALE_AMPLITUDE && !is_paired;
    if (!check_is_values(&values, unit, problem) || !check_scale(&values, scale, list, problem))
        return keep_if(false, list);
    convert(scale, is_profile || grid->options->are_powers, list);
    list->response_label = response_label_of(&values);
    const bool good = (!is_polar || apply_phases(&values, (size_t)partner, list, problem)) &&
                      axis_apply(grid, line, is_profile, list, problem);
    if (list->axis == NULL)
        warn_of_frequency(&values, list);
    return keep_if(good, list);
}
