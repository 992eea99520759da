/* A number outside the values is accounted for if it stands inside a sentence, goes with a unit or
 * with a word such as "version", counts the values, or is far larger than any of them. */
#include "src/import/unused.h"

#include "src/import/words.h"
#include "src/util/number.h"

#include <math.h>
#include <string.h>

/* Words that say what the number after them is, and units that say it of the number before. */
static const char KEYS[] =
    "fs rate n ntaps length len count points size shape order radix width "
    "bits version ver rev v revision date "
    "time channel ch lane port run trial seed id no number gain scale "
    "offset snr alpha beta rolloff interval "
    "increment period dt ts osr oversampling sps temperature temp total sum mean norm "
    "energy peak max min dtype name at of";
static const char UNITS[] =
    "hz khz mhz ghz gbd gbaud mbd gbps gb mb db dbm m cm mm km in inch inches ft s ms us ns ps "
    "taps tap samples points rows bit bits";

typedef struct {
    const Sheet *sheet;
    size_t first, end, columns;
    double peak;      /* of the last numbers in the rows, or of all in a list */
    bool is_whole;    /* they are all integers */
    bool is_labelled; /* the rows start with a word */
} Values;

bool is_count_of_values(const Sheet *sheet, size_t first, size_t end, double value) {
    size_t numbers = 0;
    for (size_t row = first; row < end; row++)
        numbers += sheet_shape(sheet, row).numbers;
    return value == (double)numbers || value == (double)(end - first);
}

static Values survey(const Sheet *sheet, size_t first, size_t end) {
    Values values = {sheet,
                     first,
                     end,
                     sheet->rows[first].count,
                     0.0,
                     true,
                     sheet_cell(sheet, first, 0).kind == CELL_WORD};
    for (size_t row = first; row < end; row++)
        for (size_t column = 0; column < sheet->rows[row].count; column++) {
            const Cell cell = sheet_cell(sheet, row, column);
            const CellValue value =
                cell.kind == CELL_NUMBER ? cell_value(sheet, cell) : (CellValue){0.0, 0.0};
            values.peak = fmax(values.peak, hypot(value.real, value.imaginary));
            values.is_whole &= value.real == round(value.real);
        }
    return values;
}

static bool is_key(const char *word) {
    return mentions(word, KEYS) || name_means(word, MEANS_SPACING | MEANS_DELAY_SPREAD);
}

static Label word_before(const Sheet *sheet, size_t row, size_t column) {
    while (column > 0 &&
           !mentions(cell_text(sheet, sheet_cell(sheet, row, column - 1)).text, KEYS) &&
           is_one_of(sheet->text[sheet_cell(sheet, row, column - 1).offset], "=:([,;\t"))
        column--;
    return column > 0 ? cell_text(sheet, sheet_cell(sheet, row, column - 1)) : label("%s", "");
}

/* Whether a title's number at this place could as well be a value. */
static bool passes_for_value(const Values *values, size_t row, size_t column, bool is_marked) {
    const Sheet *sheet = values->sheet;
    const CellValue value = cell_value(sheet, sheet_cell(sheet, row, column));
    const bool is_whole = value.real == round(value.real) && value.imaginary == 0.0;
    return fabs(value.real) <= fmax(10.0 * values->peak, is_whole ? 0.0 : 2.0) &&
           (is_marked || !is_whole) && !is_key(word_before(sheet, row, column).text) &&
           sheet_cell(sheet, row, column).unit <= UNIT_VOLTS &&
           !mentions(cell_text(sheet, sheet_cell(sheet, row, column + 1)).text, UNITS) &&
           !(is_whole && is_count_of_values(sheet, values->first, values->end, value.real));
}

static bool is_key_row(const Sheet *sheet, size_t row) {
    return sheet_cell(sheet, row, 0).kind == CELL_WORD && sheet->rows[row].count > 1 &&
           (sheet_shape(sheet, row).numbers > 0 ||
            ends_with(cell_text(sheet, sheet_cell(sheet, row, 0)).text, ":"));
}

/* Whether a row has a fraction right above the values, too far along to be a key's value. */
static bool continues_column(const Values *values, size_t row) {
    const Sheet *sheet = values->sheet;
    for (size_t column = 2; row + 1 == values->first && column < values->columns; column++) {
        const Cell cell = sheet_cell(sheet, row, column);
        if (cell.kind == CELL_NUMBER && sheet_cell(sheet, row, column - 1).kind != CELL_WORD &&
            sheet_cell(sheet, values->first, column).kind == CELL_NUMBER &&
            cell_value(sheet, cell).real != round(cell_value(sheet, cell).real))
            return true;
    }
    return false;
}

/* Whether the row opens as "channel 0.9" or "h = (0.9", however that was split into cells.
 * *cell_end gets where that number ends. */
static bool opens_with_value(const Values *values, size_t row, const char **cell_end) {
    const Sheet *sheet = values->sheet;
    const char *start = sheet->text + sheet_cell(sheet, row, 0).offset;
    const char *cursor = start;
    while (is_letter(*cursor))
        cursor++;
    if (!syntax_names_values(start, (size_t)(cursor - start)))
        return false;
    cursor += strspn(cursor, "0123456789");
    cursor += strspn(cursor, " \t=:([{");
    double value = 0.0;
    if (number_scan(&cursor, cursor + line_length(cursor), false, &value) != NUMBER_OK)
        return false;
    *cell_end = cursor;
    cursor += strspn(cursor, " ");
    return value != round(value) && fabs(value) <= fmax(100.0 * values->peak, 2.0) &&
           !is_word_in(cursor, strcspn(cursor, " \t\n,;)"), UNITS);
}

static bool is_left_over(const Values *values, size_t row) {
    const Sheet *sheet = values->sheet;
    const RowShape shape = sheet_shape(sheet, row);
    const size_t last = sheet->rows[row].count - 1;
    const char *end = NULL;
    const Cell first = sheet_cell(sheet, row, 0);
    if (opens_with_value(values, row, &end) &&
        (row != values->first || end <= sheet->text + first.offset + first.length) &&
        (row == values->first || !values->is_labelled || values->columns <= 3))
        return true;
    if (row == values->first)
        return false;
    const bool is_next = row + 1 == values->first || row >= values->end;
    if (shape.numbers == 0 || (shape.words == 0 && sheet_cell(sheet, row, 0).kind == CELL_EMPTY))
        return false;
    /* An oscilloscope's "Start, Increment" heads a row of settings. */
    if (row > 0 && row < values->first && sheet_shape(sheet, row - 1).numbers == 0 &&
        is_key(cell_text(sheet, sheet_cell(sheet, row - 1, last)).text) && last >= values->columns)
        return false;
    if (sheet_cell(sheet, row, shape.lead).kind == CELL_NUMBER)
        return passes_for_value(values, row, shape.lead, is_next);
    size_t run = 0;
    while (run <= last && sheet_cell(sheet, row, last - run).kind == CELL_NUMBER)
        run++;
    const Label lead = cell_text(sheet, sheet_cell(sheet, row, shape.lead));
    /* Where the values have a name of their own, other names are other things. */
    const bool is_other =
        values->is_labelled && values->end == values->first + 1 && values->columns > 2;
    if (!is_other && row < values->first && continues_column(values, row))
        return true;
    if (run > 1)
        return !is_other && !is_key(lead.text) &&
               passes_for_value(values, row, last + 1 - run, true);
    if (is_other || !is_next || (row >= values->end && mentions(lead.text, KEYS)))
        return false;

    size_t column = last;
    while (sheet_cell(sheet, row, column).kind != CELL_NUMBER)
        column--;
    const Cell before = sheet_cell(sheet, row, column - 1);
    const bool is_assigned = is_one_of(sheet->text[before.offset + before.length - 1], "=:") ||
                             is_one_of(sheet->text[before.offset + before.length], ",;\t");
    const bool is_in_block = row > 0 && row < values->first && is_key_row(sheet, row - 1) &&
                             !sheet->rows[row].ends_with_separator && !values->is_labelled &&
                             !syntax_names_values(lead.text, strcspn(lead.text, " =:(["));
    const bool could_head = values->columns == last + 1 && values->columns > 1 &&
                            !values->is_whole && !values->is_labelled;
    return last - column <= 1 && !is_in_block &&
           passes_for_value(values, row, column,
                            run == 1 && !could_head &&
                                (is_assigned || values->is_labelled || values->is_whole));
}

bool check_unused_numbers(const Sheet *sheet, size_t first, size_t end, const char *noun,
                          Problem *problem) {
    if (first == 0 && end == sheet->row_count && sheet_cell(sheet, 0, 0).kind != CELL_WORD)
        return true;
    const Values values = survey(sheet, first, end);
    for (size_t row = 0; row < sheet->row_count; row = row == first ? end : row + 1) {
        if (!is_left_over(&values, row))
            continue;
        const Cell lead = sheet_cell(sheet, row, 0);
        const Cell last = sheet_cell(sheet, row, sheet->rows[row].count - 1);
        return reject(
            problem,
            "line %u: %s is text, but has a number that could be a %s; put # before the line, or "
            "take the words out",
            lead.line,
            quoted_span(sheet->text + lead.offset, last.offset + last.length - lead.offset).text,
            noun);
    }
    return true;
}
