/* The lab's own codes: an irregular repeat-accumulate core with a raptor-like extension.
 *
 * The information bits are heavy (many edges, and mostly not sent), middle, or light (three edges
 * in the core, or two). Each core check adds some of them to an accumulator. Each extension check
 * adds a few bits into one new parity bit. So every check defines one bit from earlier ones, and
 * encoding is a single pass. The core gives a steep waterfall with no floor to speak of; the
 * extension is what works at low rates, where the channel says too little for long checks to be of
 * use. */
#ifndef ISILAB_MODELS_LDPC_FAMILY_H
#define ISILAB_MODELS_LDPC_FAMILY_H

#include "models/dsp/random.h"
#include "models/ldpc/evolution.h"

#define LOWEST_CODE_RATE 0.02
#define HIGHEST_CODE_RATE 0.95

/* So many checks on so few bits would be all short cycles. So below some rate a code of that rate
 * is sent over and over, which at so low an SINR costs next to nothing. A mere handful of bits does
 * best with repeats alone. */
enum { MOST_REPEATED_BITS = 8 };
double family_least_rate(double information);
size_t family_distinct_bits(size_t information, size_t block);

/* The classes and edge types of family_ensemble. */
enum { HEAVY_BITS, MIDDLE_BITS, LIGHT_BITS, ACCUMULATOR_BITS, EXTENSION_BITS, BIT_CLASSES };
enum { CORE_CHECKS, EXTENSION_CHECKS, CHECK_CLASSES };
enum { CORE_HEAVY, CORE_OTHER, CORE_CHAIN, EXTENSION_HEAVY, EXTENSION_OTHER, EXTENSION_OWN };

typedef enum {
    HEAVY_SHARE,     /* of the information bits */
    HEAVY_PUNCTURED, /* the share of those that is not sent */
    MIDDLE_SHARE,    /* of the other information bits */
    MIDDLE_DEGREE,   /* in the core */
    CORE_SHARE,      /* of the checks */
    HEAVY_PER_CORE,  /* edges of a core check */
    HEAVY_PER_EXTENSION,
    OTHER_PER_EXTENSION,
    MIDDLE_WEIGHT, /* extension edges of a middle bit for each of a light bit's */
    ACCUMULATOR_WEIGHT,
    TWO_EDGE_SHARE, /* of the light bits; only a channel that improves can afford any */
    DESIGN_PARAMETERS
} DesignParameter;

typedef struct {
    size_t block; /* that it was made for */
    double rate;
    double gap_db; /* of its threshold from the BPSK limit */
    double parameters[DESIGN_PARAMETERS];
    double final_gain_db; /* with soft feedback: how far above that limit the SINR ends up */
} Design;

extern const Design DESIGNS[];
extern const size_t DESIGN_COUNT;

/* Where a fit for soft feedback starts. A code for a flat channel gives almost no extrinsic
 * information until it is about to succeed. These have checks of low degree, which give some in the
 * first passes, so that the equaliser improves. */
enum { EARLY_DESIGN_COUNT = 4 };
extern const Design EARLY_DESIGNS[EARLY_DESIGN_COUNT];

/* Gives the design another rate. At low rates its checks keep their degrees, and at high rates its
 * bits keep theirs. */
void family_move(Design *design, double rate);

/* A small random change to a few of the parameters, for a search. */
Design family_mutate(Design design, Random *random);

/* How far the design is from being practical at its block; 0 if it is. Its error floor at this SINR
 * may be `highest_floor`. */
double family_excess(const Design *design, double sinr, double highest_floor);

/* The design made for the nearest block length and rate, moved to this rate. */
Design family_design(double rate, size_t block);

/* Whether the block is nearer that of the long designs than of the short ones. */
bool family_is_long(double block);

/* The design at this rate, with counts per information bit. */
void family_ensemble(const Design *design, double rate, Ensemble *ensemble);

#endif
