/* The schemes that `compare` runs, and what each comes to. */
#ifndef ISILAB_SRC_STUDY_SCHEMES_H
#define ISILAB_SRC_STUDY_SCHEMES_H

#include "models/rivals/rival.h"
#include "src/results/gap.h"
#include "src/simulation/progress.h"

/* What was not found, or has no meaning, is NaN. Rates and costs are for a channel use. */
typedef struct {
    bool is_done;
    Estimate rate;
    double exact;
    double log2_operations; /* a long channel's trellis is beyond any double */
    double log2_states;
    double order, sinr_db, ser, papr_db;
    double short_length, short_operations; /* the shortest filter that loses under 0.5 % */
    Estimate one_pass;
    double throughput, fer, decoder_operations;
    double binary_ser; /* with two levels, if the order was free; otherwise `ser` again */
    Label note;
} Outcome;

Outcome outcome_unknown(void);

/* One choice of settings, for all the schemes. */
typedef struct {
    const Settings *settings;
    const Result *plain; /* one unshaped layer, which has the channel and the window */
    Channel *channel;    /* the same, but it pours if the settings do */
    double limit;
    const Progress *progress;
    bool is_brief; /* rates and error rates alone */
} Contest;

typedef struct Scheme Scheme;
struct Scheme {
    const char *name;
    char marker;
    unsigned variant; /* an Allocation, or a trellis's bits */
    Status (*run)(const Scheme *scheme, const Contest *contest, Outcome *outcome);
    const Rival *rival; /* or null */
};

enum { SCHEME_COUNT = 11, EQUAL_RATE_SCHEME = 2 };
extern const Scheme SCHEMES[SCHEME_COUNT];

/* Close it whether this succeeds or not. */
Status contest_open(Contest *contest, const Settings *settings, const Progress *progress,
                    bool is_brief);
void contest_close(Contest *contest);

/* As standing_of, against the limit. */
Standing contest_standing(const Contest *contest, double rate);

Status scheme_run(const Scheme *scheme, const Contest *contest, Outcome *outcome);

/* The exact total of so many equal-rate layers, and their short filter. */
Status scheme_run_layers(const Contest *contest, uint64_t layers, Outcome *outcome);

/* A filter for each layer, and a pass through the channel for each but the last. */
double layer_operations(const Link *link, double layers, double filter_length, double taps);

/* log2 of a trellis's operations, for one forward and backward pass. */
double trellis_log2_operations(const Channel *channel, double log2_states, unsigned bits);

#endif
