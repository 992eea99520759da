/* Looks up the words that give numbers a meaning, in a column's header, a comment, a JSON
 * member or a variable. A name is split into words at punctuation, at digits and where its letter
 * case changes, so "Power (dB)", "power_db", "powerdB" and "Pwr. DB" all mean the same. */
#ifndef ISILAB_SRC_IMPORT_WORDS_H
#define ISILAB_SRC_IMPORT_WORDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A name can mean several of these, such as MEANS_POWER | MEANS_DECIBELS. */
enum {
    /* An axis beside the values. */
    MEANS_TIME = 1 << 0,
    MEANS_DELAY = 1 << 1,
    MEANS_INDEX = 1 << 2,
    MEANS_FREQUENCY = 1 << 3,
    /* One number that says how far apart the samples are. */
    MEANS_SAMPLE_RATE = 1 << 4,     /* Fs, sample_rate */
    MEANS_SAMPLE_INTERVAL = 1 << 5, /* dt, Ts, XIncrement */
    MEANS_OVERSAMPLING = 1 << 6,    /* sps, samples per UI */
    MEANS_SYMBOL_RATE = 1 << 7,     /* baud, symbol_rate */
    /* What the values are. */
    MEANS_VALUES = 1 << 8, /* h, taps, gain, amplitude */
    MEANS_REAL = 1 << 9,
    MEANS_IMAGINARY = 1 << 10,
    MEANS_MAGNITUDE = 1 << 11,
    MEANS_PHASE = 1 << 12,
    MEANS_POWER = 1 << 13,
    MEANS_LOSS = 1 << 14,
    MEANS_PULSE = 1 << 15,
    MEANS_IMPULSE = 1 << 16,
    MEANS_STEP = 1 << 17,
    /* Units and scales. */
    MEANS_DECIBELS = 1 << 18,
    MEANS_LINEAR = 1 << 19,
    MEANS_DEGREES = 1 << 20,
    MEANS_RADIANS = 1 << 21,
    MEANS_SYMBOLS = 1 << 22, /* unit intervals */
    MEANS_SAMPLES = 1 << 23,
    MEANS_NORMALISED = 1 << 24,
    MEANS_PERCENT = 1 << 25,
    /* The time by which normalised delays are multiplied. */
    MEANS_DELAY_SPREAD = 1 << 26,

    MEANS_AXIS = MEANS_TIME | MEANS_DELAY | MEANS_INDEX | MEANS_FREQUENCY,
    MEANS_SPACING =
        MEANS_SAMPLE_RATE | MEANS_SAMPLE_INTERVAL | MEANS_OVERSAMPLING | MEANS_SYMBOL_RATE,
    MEANS_FORM_OF_VALUES = MEANS_REAL | MEANS_IMAGINARY | MEANS_MAGNITUDE | MEANS_PHASE |
                           MEANS_POWER | MEANS_LOSS | MEANS_DECIBELS
};

typedef struct {
    uint32_t kinds;
    bool is_nepers;
    /* The size of the unit that the name mentions, or 0: 1e-9 seconds for "t_ns", 1e9 hertz for
     * "GSa/s" or "GBd", 1e-3 volts for "mV" and 1e-3 watts for "mW". */
    double seconds, hertz, volts, watts;
    size_t known, unknown; /* how many of its words are in the table, and how many are not */
} Meaning;

/* A unit that follows a number belongs to that number, so "gain at 10 GHz" mentions no hertz. */
Meaning name_meaning(const char *name);

/* Whether the name means any of these kinds. */
bool name_means(const char *name, uint32_t kinds);

/* Whether a variable of this name says yes or no to a scale, as is_dB does. A boolean may be called
 * just dB. */
bool name_is_flag(const char *name, bool is_boolean);

/* The length of the run of letters that starts here. */
size_t letters_at(const char *text);

#endif
