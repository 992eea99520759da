/* Reads the signals inside the running receiver, for the views that show them. The stages cancel
 * the sent bits, as in the paper's rate analysis. */
#ifndef ISILAB_MODELS_MLC_PROBE_H
#define ISILAB_MODELS_MLC_PROBE_H

#include "models/mlc/link.h"
#include "models/mlc/modem.h"

/* What there is to see once a stage has computed its LLRs. */
typedef struct {
    uint64_t index; /* of the transmission */
    size_t layer;
    const Modem *modem;
    Llrs llrs;
} StageSignals;

/* Returns whether it wants another transmission. Only the answer for the last stage counts. */
typedef bool (*StageObserver)(void *context, const StageSignals *signals);

/* Runs one transmission after another, and shows the observer `count` stages from `first` on. */
Status probe_stages(const Link *link, size_t first, size_t count, uint64_t seed,
                    StageObserver observe, void *context, const StopFlag *stop);

enum { HISTOGRAM_BINS = 240, TRACE_SAMPLES = 96 };

/* Statistics of one stage of the canceller. Set the first two fields and zero the rest. */
typedef struct {
    double low, high; /* the histogram's range */

    uint64_t samples;
    uint64_t counts[HISTOGRAM_BINS]; /* of the equaliser's output times the sent sign */
    uint64_t errors;                 /* outputs of the wrong sign */
    double received_energy;
    double residual_energy; /* after the earlier layers are cancelled */
    double received[TRACE_SAMPLES], residual[TRACE_SAMPLES]; /* from the first transmission */
} StageStatistics;

void probe_add_statistics(StageStatistics *statistics, const StageSignals *signals);

/* The first block of a whitened channel's samples as it was before that filter, with the signal at
 * unit power. Null if memory is short. The caller frees it. */
float *probe_undo_whitening(const ChannelState *state, const Taps *filter);

/* For a stage under fading: the mean square error of its estimate, summed over the taps. */
double probe_estimate_error(const StageSignals *signals);

enum { TRACE_TAPS = 32 };

/* Where a fading channel is shown. One gain is followed through time. Several taps are shown for
 * one fade: as their response in frequency, and one by one. */
typedef struct {
    double first, step;     /* in symbols, or for several taps in cycles per symbol */
    size_t first_tap, taps; /* none under flat fading */
} TraceWindow;

/* The sizes of the channel or of an estimate of it, in such a window. */
typedef struct {
    double gains[TRACE_SAMPLES];
    double taps[TRACE_TAPS];
} FadingTrace;

/* The window holds about six ups and downs of the gain, and the strongest run of taps. */
TraceWindow probe_trace_window(const Channel *channel);

void probe_fading_traces(const StageSignals *signals, TraceWindow window, FadingTrace *truth,
                         FadingTrace *estimate);

#endif
