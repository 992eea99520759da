/* What the baselines share that send one symbol after another and filter what arrives. */
#ifndef ISILAB_MODELS_BASELINES_SINGLE_CARRIER_H
#define ISILAB_MODELS_BASELINES_SINGLE_CARRIER_H

#include "models/baselines/baseline.h"

/* Filters a signal block by block. It uses the workspace's last scratch. */
void single_carrier_filter(BaselineWorkspace *workspace, const float *spectrum, float *input,
                           float *output);

/* The LMMSE filter for symbols of this power, scaled so that the wanted one keeps its size. Its DFT
 * is the details. *noise_gain gets the factor by which it raises the noise. */
Status single_carrier_design_linear(const BaselineRequest *request, double power,
                                    BaselineDesign *design, double *noise_gain);

/* The filters of the MMSE-DFE. The details are the DFTs of the forward and of the feedback filter,
 * and then the feedback taps from lag 1 on, with `extra` floats after as many of those as the
 * channel has taps. They are unbiased, unless the baseline is precoded. */
Status single_carrier_design_dfe(const BaselineRequest *request, size_t extra,
                                 BaselineDesign *design);

static inline float *single_carrier_feedback_taps(const BaselineDesign *design) {
    return (float *)design->details + 4 * design->layout.block_length;
}

double single_carrier_dfe_operations(const Channel *channel, double length, SignificantTaps taps,
                                     unsigned bits);

/* Applies the first DFT in the details. */
void single_carrier_receive_linear(BaselineWorkspace *workspace);

#endif
