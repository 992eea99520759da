/* The kind of code that the layers use, and the size of the code that each layer gets. */
#ifndef ISILAB_MODELS_LDPC_LAYER_CODE_H
#define ISILAB_MODELS_LDPC_LAYER_CODE_H

#include "models/ldpc/code.h"
#include "models/ldpc/rate_rule.h"
#include "models/rates/short_codes.h"

typedef enum { CODE_IDEAL, CODE_LDPC, CODE_UNCODED, CODE_RANDOM, CODE_MATRIX } CodeKind;

typedef struct {
    CodeKind kind;
    RateRequest request; /* its `fer` is one layer's part of the frame error rate */
    const Code *matrix;  /* borrowed; for CODE_MATRIX */
} CodeConfig;

typedef struct {
    size_t information; /* bits in a frame; 0 if the layer has no code */
    double margin_db;   /* NaN if it has none, or no redundancy */
    ShortRates limits;  /* at this block and fer; NaN under fading */
    double achievable;  /* what an ideal code would carry in its place, in bits a bit */
    double ideal_share; /* with soft feedback: its part of the total if all codes were ideal */
    Design design; /* if its block is 0, the code is the one that suits a channel without ISI */
} LayerCode;

/* For a kind other than CODE_IDEAL. The limits are left to the caller. */
LayerCode layer_code_choose(const CodeConfig *config, BitChannel channel);

/* For soft feedback: the code of a fitted design, or the user's matrix, with its limits. */
LayerCode layer_code_of_design(const CodeConfig *config, const Design *design, double achievable,
                               double ideal_share);

/* The same code with so much more margin. */
LayerCode layer_code_with_margin(const LayerCode *code, size_t block, double extra_db);

/* A code for each of the layers, with its limits. With `share_code` they all get the one that suits
 * the weakest. */
void layer_codes_choose(const CodeConfig *config, const BitChannel *channels, size_t layers,
                        bool share_code, LayerCode *codes);

/* The code's rate, not rounded, for CODE_LDPC or CODE_RANDOM. `config` is a CodeConfig. */
double layer_code_rate(const void *config, BitChannel channel);

#endif
