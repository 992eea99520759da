/* The whole link, as built once for a choice of settings. Everything else reads it.
 *
 *     bits -> [encode] -> map and sum -> [shape] -> channel -> + noise
 *                                                                 |
 *     for each layer:   equalise -> APP -> decide -> cancel
 */
#ifndef ISILAB_MODELS_MLC_LINK_H
#define ISILAB_MODELS_MLC_LINK_H

#include "models/equaliser/lmmse.h"

/* What a fading channel is estimated from. */
typedef enum { TRAINING_LAYERS, TRAINING_PILOTS, TRAINING_GENIE, TRAINING_COUNT } Training;

typedef struct LayerEqualiser LayerEqualiser;

/* Immutable once built, and then usable from any number of threads. */
typedef struct {
    size_t layers;
    double *powers;              /* in decoding order; they sum to 1 */
    size_t pilots, pilot_period; /* so many known symbols in every so many */
    size_t pilot_pulse;          /* under multipath fading, the one of them that is not zero */
    Taps *shaping;               /* the transmit filter; null for a flat input */

    size_t leading_zeros; /* of the taps as given, which the channel is built without */
    Channel *channel;
    Channel *shaped; /* what the receiver sees: filter and channel as one, or just the channel */
    double limit; /* the capacity to measure against, with water-filling if the input is shaped */

    const LayerEqualiser *equaliser;
    const LayerEqualiser *frame_equaliser; /* for real codes: the same, or one with soft feedback */
    FilterSpec spec;                       /* on `shaped` */
    FilterSpec
        unshaped_spec; /* on `channel`, for a receiver that does without the shaping filter */
    bool has_unfiltered_frames; /* the frames' equaliser takes each sample on its own */
    Training training;
    bool has_exact_rates;
} Link;

/* Frees what it holds. */
void link_finish(Link *link);

/* 0 for a layer too weak for single precision. */
float link_amplitude(const Link *link, size_t layer);

/* The window's delay, counted along the taps as they were given. */
double link_delay(const Link *link);

/* The samples for a codeword of so many bits, or with 0 for measuring rates. */
BlockLayout link_layout(const Link *link, size_t bits);

/* Pilots and guards carry no data. Under flat fading the pilots are spread evenly. Under multipath
 * fading they are the last symbols of each fade, and so keep its data out of the next one. */
bool link_is_pilot(const Link *link, size_t symbol);
bool link_carries_data(const Link *link, BlockLayout layout, size_t symbol);
double link_data_share(const Link *link);

/* The real and the imaginary part of a pilot. The pilots have the mean power of the data. Under
 * multipath fading it all goes into one pulse, whose echoes are the taps themselves. */
float link_pilot_value(const Link *link, size_t symbol);

/* Under multipath fading: the mean power that the data add to this sample. */
double link_data_echoes(const Link *link, size_t symbol);

/* Puts the pulse where the data disturb its echoes least. */
void link_place_pilot_pulse(Link *link);

/* Lists the sent bits that a codeword of `block` bits takes: the first so many that carry data. */
void link_data_positions(const Link *link, size_t block, uint32_t *positions);

#endif
