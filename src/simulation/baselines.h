/* Runs the classical receivers on samples. A figure is NaN where the settings ask for no symbols.
 */
#ifndef ISILAB_SRC_SIMULATION_BASELINES_H
#define ISILAB_SRC_SIMULATION_BASELINES_H

#include "models/baselines/baseline.h"
#include "models/dsp/tally.h"
#include "models/mlc/constellation.h"
#include "src/settings/settings.h"
#include "src/simulation/monte_carlo.h"

typedef struct {
    Estimate rate;
    double ser;
    double peak_to_average;
} BaselineMeasurement;

/* With no code. */
Status simulate_baseline(const BaselineDesign *design, const Settings *settings,
                         const Progress *progress, BaselineMeasurement *measurement);

/* What a baseline's real frames deliver. Each takes the channel uses of one of the layers' frames.
 */
typedef struct {
    unsigned bits;           /* the most in a symbol */
    double rate, throughput; /* bits a channel use */
    double fer;
    double passes, sinr; /* of the equaliser, on average; the second in the last pass */
    double edge_updates; /* of the decoder, for a channel use */
} CodedResult;

/* For the code ldpc and at least one frame. */
Status simulate_baseline_frames(const Baseline *baseline, BaselineRequest request,
                                const Settings *settings, const Progress *progress,
                                CodedResult *result);

typedef struct {
    Estimate joint;    /* what a decoder that works together with the trellis could reach */
    Estimate one_pass; /* what one that follows a single pass could */
    double ser;        /* of that pass */
} TrellisMeasurement;

Status simulate_trellis(const Channel *channel, unsigned bits, const Settings *settings,
                        const Progress *progress, TrellisMeasurement *measurement);

#endif
