/* Corrects the margins of fitted codes (fit.h) by trial frames. The share of its frames that a
 * layer loses falls with its extra margin like a Gaussian's tail, whose width is known and whose
 * place is estimated by Bayes's rule from all trials so far. */
#ifndef ISILAB_MODELS_LDPC_CALIBRATION_H
#define ISILAB_MODELS_LDPC_CALIBRATION_H

#include "models/ldpc/layer_code.h"

enum { CALIBRATION_POINTS = 601 };

typedef struct {
    double deviation_db;                 /* of its waterfall; 0 if it has no code */
    double log_odds[CALIBRATION_POINTS]; /* of each extra margin being the one that loses half */
    double extra_db; /* to try next, or once there is no trial left the result */
    uint64_t errors; /* the caller's: frames that it lost on its own in the trial */
    int failures;    /* checks that failed with errors in this layer */
} LayerCalibration;

typedef struct {
    LayerCalibration *layers; /* the caller's */
    size_t layer_count, coded_count;
    double fer;
    uint64_t affordable;       /* frames in one trial */
    size_t trials, bisections; /* which are counted apart */
    bool is_bisecting;

    /* The next trial, which may end once so many frames are lost. No frames if there is none. */
    uint64_t frames, enough_errors;
} Calibration;

/* For these codes, each of which loses the share `fer` of its frames according to the model. */
Calibration calibration_start(LayerCalibration *layers, const LayerCode *codes, size_t layer_count,
                              size_t block, double fer);

/* Takes the outcome of the trial that was asked for. */
void calibration_update(Calibration *calibration, uint64_t frames, uint64_t errors);

#endif
