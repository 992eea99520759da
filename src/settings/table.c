/* The table of settings. A new setting takes a row here and a member of Settings. */
#include "models/rates/allocation.h"
#include "src/settings/settings.h"
#include "src/util/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char *allocation_choice(unsigned index) {
    return index < ALLOCATION_COUNT ? allocation_name((Allocation)index) : NULL;
}

#define CHOICES(function, ...)                                                                     \
    static const char *function(unsigned index) {                                                  \
        static const char *const NAMES[] = {__VA_ARGS__};                                          \
        return index < COUNT_OF(NAMES) ? NAMES[index] : NULL;                                      \
    }

CHOICES(shaping_choice, "off", "waterfilling")
CHOICES(signal_choice, "real", "complex")
CHOICES(fading_choice, "off", "block", "correlated")
CHOICES(training_choice, "layers", "pilots", "genie")
CHOICES(code_choice, "ideal", "ldpc", "uncoded", "random")
CHOICES(schedule_choice, "layered", "flooding")
CHOICES(feedback_choice, "decisions", "genie", "soft")
CHOICES(response_choice, "auto", "pulse", "impulse", "step")
CHOICES(equaliser_choice, "zf", "mmse", "dfe", "stage")
CHOICES(glyph_choice, "auto", "ascii", "unicode")

#define AT(field) .offset = offsetof(Settings, field)

static const char *const GROUP_TITLES[] = {[GROUP_CHANNEL] = "Channel",
                                           [GROUP_LAYERS] = "Layers",
                                           [GROUP_RECEIVERS] = "Receivers",
                                           [GROUP_CODES] = "Codes",
                                           [GROUP_FADING] = "Fading",
                                           [GROUP_MEASURED] = "Measured channels",
                                           [GROUP_SIMULATION] = "Simulation and screen"};

/* Presets and JSON list the settings in this order, so a new one goes at the end. */
/* clang-format off */
static const Setting SETTINGS[] = {
    {"title", KIND_TEXT, SETTING_OPTIONAL, AT(title), .initial = "",
     .group = GROUP_SIMULATION, .listed_after = "glyphs",
     .help = "a line that describes these settings"},
    {"taps", KIND_LIST, 0, AT(samples), .unit = "tap", .lowest = 1, .highest = MAX_TAPS,
     .initial = "-0.432 -1.665 0.125 0.287 -1.146 1.19 1.189 -0.037 0.327 0.174",
     .group = GROUP_CHANNEL, .help = "the channel's impulse response, or @FILE"},
    {"oversampling", KIND_COUNT, SETTING_OPTIONAL | SETTING_IMPORT_ONLY, AT(oversampling),
     .initial = "1", .lowest = 1, .highest = 1e6, .step = 1,
     .group = GROUP_MEASURED, .listed_after = "symbol-rate",
     .help = "how many of the given samples make one symbol"},
    {"snr", KIND_REAL, 0, AT(snr_db), .initial = "10", .unit = "dB",
     .lowest = -40, .highest = 60, .step = 1,
     .group = GROUP_CHANNEL, .help = "received power over noise variance"},
    {"layers", KIND_COUNT, 0, AT(layers), .initial = "10", .unit = "layers",
     .lowest = 1, .highest = MAX_LAYERS, .step = 1,
     .group = GROUP_LAYERS, .help = "how many BPSK layers are summed"},
    {"allocation", KIND_CHOICE, 0, AT(allocation), .initial = "equal-power",
     .choice = allocation_choice,
     .group = GROUP_LAYERS, .help = "how the layers share the power"},
    {"powers", KIND_LIST, SETTING_OPTIONAL, AT(powers), .initial = "", .unit = "power",
     .lowest = 1, .highest = MAX_LAYERS,
     .group = GROUP_LAYERS, .help = "each layer's share of the power, as a list"},
    {"filter-length", KIND_COUNT, SETTING_ODD, AT(filter_length), .initial = "401", .unit = "taps",
     .lowest = 1, .highest = 4097,
     .step_values = "1 3 5 7 9 11 15 21 31 51 75 101 151 201 301 401 601 801 "
                    "1201 1601 2401 3201 4097",
     .group = GROUP_RECEIVERS, .help = "taps in each stage's LMMSE filter"},
    {"delay", KIND_COUNT, SETTING_AUTO, AT(delay), .initial = "auto",
     .lowest = 0, .highest = MAX_TAPS - 1, .step = 1,
     .group = GROUP_RECEIVERS, .help = "the channel tap that the filter is centred on"},
    {"symbols", KIND_COUNT, 0, AT(symbols), .initial = "1e6", .unit = "symbols",
     .lowest = 0, .highest = 1e12, .step_values = "0 1e4 1e5 1e6 1e7 1e8 1e9 1e10 1e11 1e12",
     .group = GROUP_SIMULATION, .help = "symbols to simulate; 0 for none"},
    {"seed", KIND_COUNT, 0, AT(seed), .initial = "1", .lowest = 0, .highest = 0x1p64, .step = 1,
     .group = GROUP_SIMULATION, .help = "chooses the random bits and noise"},
    {"shaping", KIND_CHOICE, SETTING_OPTIONAL, AT(shaping), .initial = "off",
     .choice = shaping_choice,
     .group = GROUP_LAYERS, .help = "whether to fit the sent spectrum to the channel"},
    {"signal", KIND_CHOICE, SETTING_OPTIONAL | SETTING_APPLIED_FIRST, AT(signal), .initial = "real",
     .choice = signal_choice,
     .group = GROUP_CHANNEL, .help = "complex puts each layer on both I and Q"},
    {"fading", KIND_CHOICE, SETTING_OPTIONAL, AT(fading), .initial = "off",
     .choice = fading_choice,
     .group = GROUP_FADING, .help = "Rayleigh taps or paths, unknown to the receiver"},
    {"coherence", KIND_COUNT, SETTING_OPTIONAL, AT(coherence), .initial = "100", .unit = "symbols",
     .lowest = 2, .highest = 10000, .step_values = "2 5 10 20 50 100 200 500 1000 2000 5000 10000",
     .group = GROUP_FADING, .help = "how many symbols a fade lasts"},
    {"pilots", KIND_COUNT, SETTING_OPTIONAL, AT(pilots), .initial = "2", .unit = "pilots",
     .lowest = 0, .highest = 9999, .step = 1,
     .group = GROUP_FADING, .help = "known symbols in each coherence time"},
    {"training", KIND_CHOICE, SETTING_OPTIONAL, AT(training), .initial = "layers",
     .choice = training_choice,
     .group = GROUP_FADING, .help = "what the fading channel is estimated from"},
    {"code", KIND_CODE, SETTING_OPTIONAL, AT(code), .initial = "ideal", .choice = code_choice,
     .group = GROUP_CODES, .help = "what each layer is encoded with"},
    {"block", KIND_COUNT, SETTING_OPTIONAL, AT(block), .initial = "8192", .unit = "bits",
     .lowest = 512, .highest = MAX_BLOCK,
     .step_values = "512 1024 2048 4096 8192 16384 32768 65536 131072 262144 524288 1048576",
     .group = GROUP_CODES, .help = "bits in a codeword"},
    {"margin", KIND_REAL, SETTING_AUTO | SETTING_OPTIONAL, AT(margin_db), .initial = "auto",
     .unit = "dB", .lowest = -3, .highest = 20, .step = 0.1,
     .group = GROUP_CODES, .help = "how much SINR each code keeps in reserve"},
    {"code-rate", KIND_REAL, SETTING_AUTO | SETTING_OPTIONAL, AT(code_rate), .initial = "auto",
     .lowest = LOWEST_CODE_RATE, .highest = HIGHEST_CODE_RATE, .step = 0.01,
     .group = GROUP_CODES, .help = "one fixed rate for every layer's code"},
    {"frames", KIND_COUNT, SETTING_OPTIONAL, AT(frames), .initial = "100", .unit = "frames",
     .lowest = 0, .highest = 1e9, .step_values = "0 10 100 1e3 1e4 1e5 1e6 1e7 1e8 1e9",
     .group = GROUP_CODES, .help = "codewords to send on each layer"},
    {"iterations", KIND_COUNT, SETTING_OPTIONAL, AT(iterations), .initial = "200",
     .unit = "iterations", .lowest = 1, .highest = 10000,
     .step_values = "1 2 3 5 10 20 30 50 100 200 500 1000 10000",
     .group = GROUP_CODES, .help = "the most iterations that a decoder may take"},
    {"schedule", KIND_CHOICE, SETTING_OPTIONAL, AT(schedule), .initial = "layered",
     .choice = schedule_choice,
     .group = GROUP_CODES, .help = "the order of a decoder's updates"},
    {"feedback", KIND_CHOICE, SETTING_OPTIONAL, AT(feedback), .initial = "decisions",
     .choice = feedback_choice,
     .group = GROUP_CODES, .help = "what the receiver subtracts after decoding a layer"},
    {"symbol-rate", KIND_REAL, SETTING_OPTIONAL | SETTING_PHYSICAL, AT(symbol_rate), .initial = "",
     .unit = "Bd", .lowest = 1, .highest = 1e13, .step_values = "1 1.25 1.6 2 2.5 3.2 4 5 6.4 8 10",
     .group = GROUP_MEASURED, .help = "symbols per second, such as 10G"},
    {"response", KIND_CHOICE, SETTING_OPTIONAL | SETTING_IMPORT_ONLY, AT(response),
     .initial = "auto", .choice = response_choice,
     .group = GROUP_MEASURED, .help = "which test signal the channel was measured with"},
    {"ports", KIND_PORTS, SETTING_AUTO | SETTING_OPTIONAL | SETTING_IMPORT_ONLY, AT(ports),
     .initial = "auto",
     .group = GROUP_MEASURED, .help = "the input and output ports of a Touchstone file"},
    {"draw", KIND_COUNT, SETTING_OPTIONAL, AT(draw), .initial = "1",
     .lowest = 0, .highest = 1e12, .step = 1,
     .group = GROUP_MEASURED, .help = "which random channel to draw from a delay profile"},
    {"fer", KIND_REAL, SETTING_OPTIONAL, AT(fer), .initial = "0.01", .lowest = 1e-6, .highest = 0.5,
     .step_values = "1e-6 1e-5 1e-4 0.001 0.003 0.01 0.03 0.1 0.2 0.5",
     .group = GROUP_CODES, .listed_after = "block", .help = "the frame error rate to design for"},
    {"order", KIND_COUNT, SETTING_OPTIONAL | SETTING_AUTO | SETTING_POWER_OF_TWO, AT(order),
     .initial = "auto", .unit = "levels", .lowest = 2, .highest = 256,
     .step_values = "2 4 8 16 32 64 128 256",
     .group = GROUP_RECEIVERS, .help = "how many ASK levels the classical schemes send"},
    {"equaliser", KIND_CHOICE, SETTING_OPTIONAL, AT(equaliser), .initial = "mmse",
     .choice = equaliser_choice,
     .group = GROUP_RECEIVERS, .help = "the equaliser whose output the eye view shows"},
    {"passes", KIND_COUNT, SETTING_OPTIONAL, AT(passes), .initial = "100", .unit = "passes",
     .lowest = 1, .highest = 1000, .step_values = "1 2 3 5 10 20 30 50 100 200 500 1000",
     .group = GROUP_CODES, .help = "the most passes over a frame with soft feedback"},
    {"threads", KIND_COUNT, SETTING_AUTO | SETTING_OPTIONAL | SETTING_LOCAL, AT(threads),
     .initial = "auto", .unit = "threads", .lowest = 1, .highest = MAX_THREADS, .step = 1,
     .group = GROUP_SIMULATION, .help = "how many threads compute; results stay the same"},
    {"glyphs", KIND_CHOICE, SETTING_OPTIONAL | SETTING_LOCAL, AT(glyphs), .initial = "auto",
     .choice = glyph_choice,
     .group = GROUP_SIMULATION, .help = "the characters that plots are drawn with"},
    {"puncture", KIND_COLUMNS, SETTING_OPTIONAL, AT(puncture), .initial = "none",
     .group = GROUP_CODES, .help = "the bits of a codeword that are not sent"},
    {"noise-taps", KIND_LIST, SETTING_OPTIONAL | SETTING_NONE, AT(noise_taps), .initial = "none",
     .unit = "tap", .lowest = 1, .highest = MAX_TAPS,
     .group = GROUP_CHANNEL, .help = "a filter that colours the noise, or @FILE"},
    {"crosstalk", KIND_LIST, SETTING_OPTIONAL | SETTING_NONE, AT(crosstalk), .initial = "none",
     .unit = "tap", .lowest = 1, .highest = MAX_TAPS,
     .group = GROUP_CHANNEL, .help = "an aggressor's response, or @FILE; several add up"},
};
/* clang-format on */

_Static_assert(COUNT_OF(SETTINGS) <= MAX_SETTINGS, "raise MAX_SETTINGS");

const Setting *setting_at(size_t index) {
    return index < COUNT_OF(SETTINGS) ? &SETTINGS[index] : NULL;
}

size_t setting_index(const Setting *setting) {
    return (size_t)(setting - SETTINGS);
}

bool setting_affects_results(const Setting *setting) {
    return setting->offset != offsetof(Settings, title) &&
           !(setting->flags & (SETTING_LOCAL | SETTING_IMPORT_ONLY));
}

bool names_match(const char *given, const char *name) {
    for (; *name != '\0'; name++) {
        if (*name != '-' && tolower((unsigned char)*given++) != *name)
            return false;
        while (*name == '-' && is_one_of(*given, "-_ "))
            given++;
    }
    return *given == '\0';
}

const Setting *setting_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(SETTINGS); i++)
        if (names_match(name, SETTINGS[i].name))
            return &SETTINGS[i];
    return NULL;
}

const Setting *setting_find(const char *name, Problem *problem) {
    const Setting *setting = setting_named(name);
    if (setting == NULL) {
        Text names = {0};
        for (size_t i = 0; i < COUNT_OF(SETTINGS); i++)
            text_join(&names, " ", SETTINGS[i].name);
        reject_unknown(problem, "setting", name, text_string(&names), "the help lists them all");
        text_free(&names);
    }
    return setting;
}

const char *setting_group(size_t group) {
    return group < COUNT_OF(GROUP_TITLES) ? GROUP_TITLES[group] : NULL;
}

const Setting *setting_in_group(size_t group, size_t index) {
    for (size_t i = 0; i < COUNT_OF(SETTINGS); i++) {
        if (SETTINGS[i].group != group || SETTINGS[i].listed_after != NULL)
            continue;
        if (index-- == 0)
            return &SETTINGS[i];
        for (size_t j = 0; j < COUNT_OF(SETTINGS); j++) {
            const char *previous = SETTINGS[j].listed_after;
            if (previous != NULL && strcmp(previous, SETTINGS[i].name) == 0 && index-- == 0)
                return &SETTINGS[j];
        }
    }
    return NULL;
}

static void destroy_settings(void *object) {
    Settings *settings = object;
    free(settings->title);
    free(settings->puncture);
    shared_release(settings->samples);
    shared_release(settings->taps);
    shared_release(settings->through);
    shared_release(settings->noise_taps);
    shared_release(settings->crosstalk);
    shared_release(settings->powers);
    shared_release(settings->matrix);
}

Settings *settings_copy(const Settings *settings) {
    Settings *copy = shared_new(sizeof *copy, destroy_settings);
    *copy = *settings;
    copy->title = copy_string(settings->title != NULL ? settings->title : "");
    copy->puncture = settings->puncture != NULL ? copy_string(settings->puncture) : NULL;
    shared_retain(copy->samples);
    shared_retain(copy->taps);
    shared_retain(copy->through);
    shared_retain(copy->noise_taps);
    shared_retain(copy->crosstalk);
    shared_retain(copy->powers);
    shared_retain(copy->matrix);
    return copy;
}
