#include "src/import/formats.h"

#include "models/channel/samples.h"
#include "src/util/decode.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <stdlib.h>
#include <string.h>

/* People type short lists of any shape on purpose. */
enum { LONG_TYPED_LIST = 24 };

static bool has_samples(const NumberList *list) {
    return list->form == FORM_LIST || list->form == FORM_TIMED || list->form == FORM_IN_SYMBOLS;
}

static void remove_baseline(NumberList *list, double *part, const char *which) {
    const double level = resting_level(part, list->count);
    if (level == 0.0)
        return;
    for (size_t i = 0; i < list->count; i++)
        part[i] -= level;
    list_warn(list, label("the %s rest on a baseline of %.4g, which is taken off as an offset",
                          which, level)
                        .text);
}

void correct_step_or_baseline(NumberList *list) {
    const bool is_real = list->imaginary == NULL;
    if (!has_samples(list) || list->response_label == LABELLED_STEP || list->is_converted ||
        (is_real && looks_like_decibels(list->real, list->count)))
        return;
    if (is_real && looks_like_step(list->real, list->count)) {
        list->response_label = LABELLED_STEP;
        list->is_step_guessed = true;
        return;
    }
    remove_baseline(list, list->real, is_real ? "samples" : "real parts");
    if (!is_real)
        remove_baseline(list, list->imaginary, "imaginary parts");
}

Label implausible_taps_warning(const NumberList *list, const NumberList *taps, bool is_resampled) {
    static const char *const WARNINGS[] = {
        [SHAPE_PLAUSIBLE] = "",
        [SHAPE_DECIBELS] = "the values look like gains in dB, but are read on a linear scale; if "
                           "they are in dB, name them 'gain (dB)' or h_dB",
        [SHAPE_INTERLEAVED] = "every other value rises evenly, as an index or a time does; if it "
                              "is one, put each pair on a line of its own",
        [SHAPE_STEP] = "the taps settle at a level and never decay, as a step response does; if it "
                       "is one, set response to step",
        [SHAPE_STEP_TO_ZERO] = "the taps start at a steady level and then go to 0, as the response "
                               "to a falling step does; if it is one, set response to step",
        [SHAPE_RISING] = "the taps only rise and never decay, as a step response or an axis does; "
                         "for a step, set response to step",
        [SHAPE_OFFSET] = "the taps settle on a baseline and do not decay to 0; if it is an offset, "
                         "subtract it",
        [SHAPE_UNDECAYING] = "the taps do not decay: the last are as strong as the rest, so this "
                             "may be a signal, or a response that is cut short",
        [SHAPE_SMOOTH] = "the taps change so slowly that they look oversampled, but are taken one "
                         "a symbol; if there are N samples a symbol, set oversampling N"};
    const bool has_paths = list->form == FORM_ECHOES || list->form == FORM_PROFILE;
    const NumberList *values = has_paths ? list : taps;
    const Shape shape =
        samples_shape(&(Samples){values->count, values->real, values->imaginary, NULL});
    const bool applies =
        shape == SHAPE_DECIBELS ? list->form != FORM_NETWORK
        : has_paths || (list->provenance == FROM_KEYBOARD && taps->count < LONG_TYPED_LIST) ? false
        : shape == SHAPE_SMOOTH ? has_samples(list) && !is_resampled
                                : true;
    if (list->provenance == FROM_LAB || !applies)
        return label("%s", "");
    return label("%s%s", WARNINGS[shape],
                 shape == SHAPE_SMOOTH && list->form == FORM_TIMED ? ", or give symbol-rate" : "");
}

static const Format *const FORMATS[] = {&NUMPY_FORMAT,      &WAV_FORMAT, &MAT_FORMAT,
                                        &TOUCHSTONE_FORMAT, &COE_FORMAT, &OCTAVE_FORMAT,
                                        &EXPORT_FORMAT};

static const Format *find_format(const Document *document, bool is_binary, bool by_name) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        const Format *format = FORMATS[i];
        if (format->is_binary == is_binary &&
            (by_name ? format->has_name != NULL && format->has_name(document->path)
                     : format->has_content(document)))
            return format;
    }
    return NULL;
}

static NumberList *read_text(const Document *document, Problem *problem) {
    const Format *format = find_format(document, false, false);
    format = format != NULL ? format : find_format(document, false, true);
    return format != NULL ? format->read(document, problem)
                          : list_parse(document->bytes, &document->options, problem);
}

NumberList *list_from_file(Document document, Problem *problem) {
    const Format *format = find_format(&document, true, false);
    Text text = {0};
    NumberList *list = NULL;
    if (format == NULL && decode_text(document.bytes, document.length, &text, problem))
        list = read_text(
            &(Document){text_string(&text), text.length, document.path, document.options}, problem);
    else if (format != NULL || (format = find_format(&document, true, true)) != NULL)
        list = format->read(&document, problem);
    text_free(&text);
    return list;
}

static const NumberList *read_typed(const char *value, ListOptions options, FileAccess access,
                                    Problem *problem) {
    char *text = decode_typography(value);
    NumberList *list = read_text(&(Document){text, strlen(text), "", options}, problem);
    free(text);
    if (list != NULL && access != FILES_NONE)
        list->provenance = FROM_KEYBOARD;
    /* A value typed on one line has no lines to speak of. */
    if (list == NULL && options.first_line == 0 && !strpbrk(value, "\n\r") &&
        starts_with(problem->text, "line 1: "))
        reject(problem, "%s", problem->text + strlen("line 1: "));
    if (list == NULL && access != FILES_NONE && *value != '\0' && file_exists(value))
        reject(problem, "%s is not a number; to read the file write @%s", quoted(value).text,
               value);
    return list;
}

/* A file's name can have a colon in it too, so the choice starts after the longest that exists. */
void path_split_choice(char *path, ListOptions *options) {
    char *first = strchr(path, ':');
    char *colon = path + strlen(path);
    if (first == NULL || file_exists(path))
        return;
    for (bool is_found = false; !is_found;) {
        while (*--colon != ':') {
        }
        *colon = '\0';
        is_found = colon == first || file_exists(path);
        *colon = is_found ? '\0' : ':';
    }
    uint64_t column = 0;
    if (number_parse_count(colon + 1, NULL, &column) && column > 0)
        options->column = (size_t)column;
    else if (colon[1] != '\0')
        options->name = colon + 1;
}

const NumberList *list_read(const char *value, ListOptions options, FileAccess access,
                            Problem *problem) {
    value = skip_spaces(value);
    if (*value != '@')
        return read_typed(value, options, access, problem);

    char *copy = copy_string(value + 1);
    char *path = unquoted(trim(copy));
    path_split_choice(path, &options);
    options.first_line = 1;
    Text bytes = {0};
    NumberList *list = NULL;
    if (file_read_bytes(path, access, &bytes, problem))
        list =
            list_from_file((Document){text_string(&bytes), bytes.length, path, options}, problem);
    if (list == NULL)
        locate(problem, "%s", file_name(path));
    else
        list->origin =
            label("%s (%s)", list->origin.text, shortened(path_base(file_name(path)), 80).text);
    if (list != NULL && !list->is_export && !options.are_powers) {
        list->provenance = FROM_FILE;
        if (!options.is_filter)
            correct_step_or_baseline(list);
    }
    text_free(&bytes);
    free(copy);
    return list;
}
