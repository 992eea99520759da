/* A view that the lab has exported as CSV. The channel view has the taps among its rows, and any
 * other has them in the command that reproduces it. */
#include "src/import/formats.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <stdlib.h>
#include <string.h>

static const char PLOTS[] = "plot,series,x,y";

static const char *find_command(const char *text) {
    const char *command = strstr(text, "isilab ");
    const bool is_ours = command != NULL && command > text && is_one_of(command[-1], ",\"") &&
                         contains(label("%.*s", (int)line_length(text), text).text, ",command");
    const char *flag = is_ours ? strstr(command, " --taps ") : NULL;
    return flag != NULL && flag < command + line_length(command) ? flag + strlen(" --taps ") : NULL;
}

static bool has_content(const Document *document) {
    return starts_with(document->bytes, PLOTS) || find_command(document->bytes) != NULL;
}

/* The rows of taps come in runs that count from 0. The first is the imaginary parts if there are
 * any, and the last is the one tap that was chosen. */
static NumberList *read_rows(const char *line, Problem *problem) {
    NumberList *rows = list_new(strlen(line) / 8 + 1, false);
    size_t length = 0;
    bool good = true;
    for (rows->count = 0; good && starts_with(line, "Taps "); line = next_line(line)) {
        const char *end = line + line_length(line);
        const char *cursor = line + strcspn(line, ",\n");
        cursor += cursor < end ? 1 + strcspn(cursor + 1, ",\n") : 0;
        double index = 0.0;
        good = cursor++ < end && number_scan(&cursor, end, false, &index) == NUMBER_OK &&
               *cursor++ == ',' &&
               number_scan(&cursor, end, false, &rows->real[rows->count]) == NUMBER_OK &&
               (cursor == end || *cursor == ',');
        length += length == rows->count++ && index == (double)length;
    }
    const size_t runs =
        good && length > 0 && (rows->count - 1) % length == 0 ? (rows->count - 1) / length : 0;
    NumberList *list = runs >= 1 && runs <= 3 ? list_new(length, runs > 1) : NULL;
    if (list != NULL) {
        memcpy(list->real, rows->real + (runs > 1 ? length : 0), length * sizeof(double));
        if (runs > 1)
            memcpy(list->imaginary, rows->real, length * sizeof(double));
        list_simplify(list);
        list->origin = label(" from the lab's export of the channel");
        list->is_export = true;
    } else {
        reject(problem, "the rows of taps in this export are not as the lab wrote them");
    }
    shared_release(rows);
    return list;
}

static NumberList *read_export(const Document *document, Problem *problem) {
    const char *second = document->bytes + line_length(document->bytes);
    const char *taps = find_command(document->bytes);
    if (starts_with(second, "\nTaps "))
        return read_rows(second + 1, problem);
    if (taps == NULL) {
        reject(problem,
               "this is the lab's export of a plot, with no taps in it; export the channel view");
        return NULL;
    }
    char *text = *taps == '\'' ? copy_span(taps + 1, strcspn(taps + 1, "'\n"))
                               : copy_span(taps, strcspn(taps, " \n"));
    NumberList *list = NULL;
    if (taps[strlen(text) + (*taps == '\'')] == (*taps == '\'' ? '\'' : ' '))
        list = list_parse(text, &(ListOptions){.noun = document->options.noun, .first_line = 2},
                          problem);
    else
        reject(problem, "line 2: the command is cut short");
    if (list != NULL) {
        list->origin = label(" from the command in the lab's export");
        list->is_export = true;
    }
    free(text);
    return list;
}

const Format EXPORT_FORMAT = {false, has_content, NULL, read_export};
