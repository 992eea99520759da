/* What the baselines share that send one symbol after another and filter what arrives. */
#ifndef ISILAB_MODELS_BASELINES_SINGLE_CARRIER_H
#define ISILAB_MODELS_BASELINES_SINGLE_CARRIER_H

#include "models/baselines/baseline.h"

/* Lays out the slots for this SINR. `binary` is what a code would see if the symbols had two
 * levels; it is read only with a real code. The details get room for `spectra` DFTs of a block, and
 * `extra` floats after them. */
Status single_carrier_prepare(const BaselineRequest *request, double sinr, BitChannel binary,
                              size_t spectra, size_t extra, BaselineDesign *design);

/* Filters a signal block by block. It uses the workspace's last scratch. */
void single_carrier_filter(BaselineWorkspace *workspace, const float *spectrum, float *input,
                           float *output);

/* The LMMSE filter for symbols of this power, scaled so that the wanted one keeps its size. Its DFT
 * is the details. *noise_gain gets the factor by which it raises the noise. */
Status single_carrier_design_linear(const BaselineRequest *request, double power,
                                    BaselineDesign *design, double *noise_gain);

/* Applies the first DFT in the details. */
void single_carrier_receive_linear(BaselineWorkspace *workspace);

#endif
