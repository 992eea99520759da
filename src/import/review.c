#include "src/import/review.h"

#include "models/channel/plausible.h"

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

void review_samples(NumberList *list) {
    const bool is_real = list->imaginary == NULL;
    if (!has_samples(list) || list->heading == HEADED_STEP || list->is_converted ||
        (is_real && looks_like_decibels(list->real, list->count)))
        return;
    if (is_real && looks_like_step(list->real, list->count)) {
        list->heading = HEADED_STEP;
        list->has_guessed_heading = true;
        return;
    }
    remove_baseline(list, list->real, is_real ? "samples" : "real parts");
    if (!is_real)
        remove_baseline(list, list->imaginary, "imaginary parts");
}

Label review_taps(const NumberList *list, const NumberList *taps, bool is_resampled) {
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
