#include "src/settings/settings.h"

#include "models/mlc/soft_demapper.h"
#include "models/rates/allocation.h"
#include "src/settings/code.h"
#include "src/settings/noise.h"
#include "src/settings/taps.h"
#include "src/util/memory.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum {
    FADES = 1 << 0,
    HAS_ECHOES = 1 << 1,
    HAS_COMPLEX_TAPS = 1 << 2,
    IS_SHAPED = 1 << 3,
    IS_CODED = 1 << 4,
    IS_CUSTOM = 1 << 5,
    IS_ALL_PILOTS = 1 << 6,
    IS_TOO_LONG = 1 << 7,
    IS_LDPC = 1 << 8,
    IS_UNCODED = 1 << 9,
    HAS_MATRIX = 1 << 10,
    HAS_FIXED_RATE = 1 << 11,
    IS_NETWORK = 1 << 12,
    IS_PROFILE = 1 << 13,
    IS_LIVE = 1 << 14,
    IS_COLOURED = 1 << 22,
    HAS_COMPLEX_NOISE = 1 << 23,
    IS_RANDOM = 1 << 15,
    IS_OPTIMAL = 1 << 16,
    IS_SOFT = 1 << 17,
    HAS_MANY_LAYERS = 1 << 18,
    DRIFTS = 1 << 24
};

static unsigned traits_of(const Settings *settings) {
    return (settings->fading != FADING_OFF ? FADES : 0U) |
           (settings->fading == FADING_CORRELATED ? DRIFTS : 0U) |
           (taps_span(settings) > 1 ? HAS_ECHOES : 0U) |
           (settings->taps->imaginary != NULL ? HAS_COMPLEX_TAPS : 0U) |
           (settings->shaping != SHAPING_OFF ? IS_SHAPED : 0U) |
           (settings->code != CODE_IDEAL ? IS_CODED : 0U) |
           (settings->allocation == ALLOCATION_CUSTOM ? IS_CUSTOM : 0U) |
           (settings->code == CODE_RANDOM ? IS_RANDOM : 0U) |
           (settings->allocation == ALLOCATION_OPTIMAL ? IS_OPTIMAL : 0U) |
           (settings->feedback == FEEDBACK_SOFT ? IS_SOFT : 0U) |
           (settings->layers > MOST_SOFT_LAYERS ? HAS_MANY_LAYERS : 0U) |
           (noise_is_given(settings) ? IS_COLOURED : 0U) |
           (noise_is_complex(settings) ? HAS_COMPLEX_NOISE : 0U) |
           (settings->code == CODE_LDPC ? IS_LDPC : 0U) |
           (settings->code == CODE_UNCODED ? IS_UNCODED : 0U) |
           (settings->code == CODE_MATRIX ? HAS_MATRIX : 0U) |
           (!isnan(settings->code_rate) ? HAS_FIXED_RATE : 0U) |
           (settings->samples->form == FORM_NETWORK ? IS_NETWORK : 0U) |
           (settings->samples->form == FORM_PROFILE ? IS_PROFILE : 0U) |
           (taps_follow_symbol_rate(settings) ? IS_LIVE : 0U) |
           (settings->pilots >= settings->coherence ? IS_ALL_PILOTS : 0U) |
           (settings->layers * code_block(settings) > MAX_CODED_SYMBOLS ? IS_TOO_LONG : 0U);
}

static const char NO_FILTERS[] =
    "This view is about fixed LMMSE filters. With several taps each fade has its own, and flat "
    "fading has no ISI for them to undo. The fading view (9) shows what the stages do instead.";

/* A row holds where the settings have all the traits `with` and none of those `without`. */
typedef struct {
    const char *subject; /* null if the settings themselves are refused */
    unsigned with, without;
    const char *setting_names;
    const char *reason;
} Conflict;

/* clang-format off */
static const Conflict CONFLICTS[] = {
    {NULL, DRIFTS | HAS_ECHOES, 0, "fading taps",
     "correlated fading takes a single tap, since a filter needs taps that hold still; set fading to block, or taps to 1"},
    {NULL, FADES | IS_SHAPED, 0, "shaping fading",
     "shaping does not go with fading: the mean spectrum is flat, and the transmitter does not know the fades"},
    {NULL, FADES | IS_ALL_PILOTS, 0, "pilots coherence fading",
     "the pilots leave no data; give fewer than the coherence time has symbols"},
    {NULL, FADES | IS_COLOURED, 0, "crosstalk noise-taps fading",
     "the estimators of a fading channel need white noise; set noise-taps and crosstalk to none, or fading to off"},
    {NULL, FADES | IS_RANDOM, 0, "code fading",
     "the random coding bound needs exact rates, and under fading there are none; set code to ldpc"},
    {NULL, FADES | IS_OPTIMAL, 0, "allocation fading",
     "optimal maximises the exact total, and under fading there is none; choose equal-rate"},
    {NULL, IS_CODED | IS_TOO_LONG, IS_RANDOM, "layers block code",
     "too much to decode together; layers times block can be 33554432"},
    {NULL, IS_SOFT, IS_LDPC | HAS_MATRIX, "feedback code",
     "soft feedback comes from real decoders; set code to ldpc or a matrix file, or feedback to decisions"},
    {NULL, IS_SOFT | FADES, 0, "feedback fading",
     "soft feedback needs a channel that the receiver knows; set fading to off, or feedback to decisions"},
    {NULL, IS_SOFT | HAS_MANY_LAYERS, 0, "layers feedback",
     "soft feedback takes at most 16 layers, and does best with far fewer; solve link finds the number"},

    {"view layer", FADES, 0, NULL, NO_FILTERS},
    {"view staircase", FADES, 0, NULL, NO_FILTERS},
    {"view stages", FADES, 0, NULL, NO_FILTERS},
    {"view decoder", 0, IS_CODED, NULL,
     "The code is ideal: every layer counts as decoded, so there are no errors to show. Set code to ldpc, "
     "random, uncoded or a matrix file, or load the preset coded."},
    {"view passes", 0, IS_SOFT, NULL,
     "The receiver makes one pass only. Load the preset soft, or set code to ldpc and feedback to soft."},
    {"view fading", 0, FADES, NULL,
     "The channel does not fade. Load the preset fading, or set fading to block."},
    {"figure convergence", FADES, 0, NULL, "Theorem 1 is for a fixed channel; turn fading off"},
    {"figure convergence", IS_SHAPED, 0, NULL, "Theorem 1 is for a flat input; turn shaping off"},
    {"figure convergence", IS_COLOURED, 0, NULL, "Theorem 1 is for white noise; set noise-taps and crosstalk to none"},
    {"solve", FADES, 0, NULL, "solve works on the exact total, and under fading there is none; use sweep"},
    {"solve layers", IS_CUSTOM, 0, NULL, "custom powers fix the number of layers; choose another allocation"},
    {"view eye", FADES, 0, NULL, NO_FILTERS},
    {"compare", FADES, 0, NULL,
     "the rivals need fixed taps that they know; the fading view compares the ways to train"},
};

/* Here `setting_names` has the settings that have no effect, or cannot be changed. */
static const Conflict IDLE[] = {
    {NULL, 0, FADES, "coherence pilots training", "needs fading"},
    {NULL, IS_SHAPED, 0, "fading", "does not go with shaping"},
    {NULL, FADES | HAS_ECHOES, 0, "filter-length delay", "the filter spans a whole fade"},
    {NULL, FADES | HAS_ECHOES, 0, "shaping order equaliser", "needs fixed taps"},
    {NULL, FADES | IS_PROFILE, 0, "draw", "every fade is a new draw"},
    {NULL, FADES, 0, "filter-length delay shaping order equaliser", "flat fading has no ISI"},
    {NULL, FADES, 0, "signal", "fading turns the phase"},
    {NULL, HAS_COMPLEX_TAPS, 0, "signal", "the taps are complex"},
    {NULL, HAS_COMPLEX_NOISE, 0, "signal", "the noise is complex"},
    {NULL, FADES, 0, "noise-taps crosstalk", "needs fixed taps"},
    {NULL, IS_COLOURED, 0, "fading", "needs white noise"},
    {NULL, IS_CUSTOM, 0, "layers", "the powers fix it"},
    {NULL, 0, IS_CODED, "block fer margin code-rate frames iterations schedule feedback", "needs a code"},
    {NULL, 0, IS_LDPC | IS_SOFT, "passes", "needs soft feedback"},
    {NULL, IS_SOFT, 0, "schedule", "soft feedback is layered"},
    {NULL, IS_RANDOM, 0, "frames iterations schedule feedback", "no frames run"},
    {NULL, 0, HAS_MATRIX, "puncture", "needs a matrix file"},
    {NULL, HAS_MATRIX, 0, "block", "the matrix fixes it"},
    {NULL, 0, IS_LDPC, "margin code-rate", "needs ldpc"},
    {NULL, HAS_FIXED_RATE, 0, "margin", "code-rate takes its place"},
    {NULL, IS_UNCODED, 0, "iterations schedule", "nothing is decoded"},
    {NULL, 0, IS_NETWORK, "ports", "needs a Touchstone file"},
    {NULL, 0, IS_PROFILE, "draw", "needs a delay profile"},
    {NULL, IS_NETWORK, 0, "response", "the file has no samples"},
    {NULL, IS_PROFILE, 0, "response", "a profile has no samples"},
    {NULL, IS_LIVE, 0, "oversampling", "symbol-rate spaces the taps"},
};
/* clang-format on */

static const Conflict *find(const char *subject, const Settings *settings) {
    const unsigned traits = traits_of(settings);
    for (const Conflict *row = CONFLICTS; row < CONFLICTS + COUNT_OF(CONFLICTS); row++) {
        const bool is_meant = subject != NULL && row->subject != NULL
                                  ? strncasecmp(subject, row->subject, strlen(row->subject)) == 0
                                  : subject == row->subject;
        if (is_meant && (traits & (row->with | row->without)) == row->with)
            return row;
    }
    return NULL;
}

const char *conflict_among(const Settings *settings, const char **setting_names) {
    const Conflict *conflict = find(NULL, settings);
    *setting_names = conflict != NULL ? conflict->setting_names : NULL;
    return conflict != NULL ? conflict->reason : NULL;
}

const char *conflict_with(const char *subject, const Settings *settings) {
    const Conflict *conflict = find(subject, settings);
    return conflict != NULL ? conflict->reason : NULL;
}

const char *setting_unused_reason(const Setting *setting, const Settings *settings) {
    const unsigned traits = traits_of(settings);
    for (const Conflict *row = IDLE; row < IDLE + COUNT_OF(IDLE); row++)
        if (is_among(setting->name, row->setting_names) &&
            (traits & (row->with | row->without)) == row->with)
            return row->reason;
    return NULL;
}
