#include "src/settings/preset_source.h"

#include "src/settings/taps.h"
#include "src/util/number.h"

enum { MOST_ROWS = 100000, TIDY_ROWS = 500 };

static const NumberList *rows_of(const Settings *settings) {
    return settings->through != NULL ? settings->through : settings->samples;
}

bool source_is_saved(const Settings *settings) {
    return taps_are_live(settings) && rows_of(settings)->count <= MOST_ROWS;
}

/* Finding the shortest form takes three times as long. */
static Label digits(const NumberList *rows, double value) {
    return rows->count <= TIDY_ROWS ? number_exact(value) : label("%.17g", value);
}

void source_format(const Settings *settings, Text *text) {
    static const char *const HEADINGS[] = {"value", "impulse", "step"};
    const NumberList *rows = rows_of(settings);
    const Form form = settings->samples->form;
    text_add(text, form == FORM_NETWORK ? "# Hz S RI R 50"
                   : form == FORM_PROFILE
                       ? "delay (s), power (linear)"
                       : label("%s (s), %s", form == FORM_TIMED ? "time" : "delay",
                               HEADINGS[rows->heading])
                             .text);
    for (size_t i = 0; i < rows->count; i++) {
        text_printf(text, "\n    %s%s%s", digits(rows, rows->axis[i]).text,
                    form == FORM_NETWORK ? " 0 0 " : ", ", digits(rows, rows->real[i]).text);
        if (form == FORM_NETWORK)
            text_printf(text, " %s 0 0 0 0", digits(rows, rows->imaginary[i]).text);
        else if (rows->imaginary != NULL)
            text_printf(text, "%+.17gj", rows->imaginary[i]);
    }
}
