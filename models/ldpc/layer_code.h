/* Chooses the size of the code that each layer gets, and builds those codes with their
 * interleavers. */
#ifndef ISILAB_MODELS_LDPC_LAYER_CODE_H
#define ISILAB_MODELS_LDPC_LAYER_CODE_H

#include "models/ldpc/code.h"
#include "models/ldpc/rate_rule.h"
#include "models/rates/bit_channel.h"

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

/* ---- The codebook ---- */

/* The codes of a frame: each layer's code and its own random interleaver. */

/* Immutable once all its layers are built, and then usable from any number of threads. */
typedef struct {
    const CodeConfig *config; /* borrowed, as are the sizes */
    const LayerCode *sizes;
    size_t layers, block;
    const Code **codes;     /* a layer; null for one that sends bits which the receiver knows */
    Code **own_codes;       /* those that were built here: layers of one rate share a code */
    uint32_t *interleavers; /* `block` for each layer: where among its sent bits each bit goes */
} Codebook;

/* Close it whether this succeeds or not. Then build each layer, and then complete it. */
Status codebook_open(Codebook *codebook, const CodeConfig *config, const LayerCode *sizes,
                     size_t layers);
void codebook_close(Codebook *codebook);

/* Different layers may be built by different threads at once. `positions` lists the `block` sent
 * bits that carry data; if it is null, they are the first ones. */
Status codebook_build_layer(Codebook *codebook, size_t layer, const uint32_t *positions,
                            uint64_t seed, const StopFlag *stop);
void codebook_complete(Codebook *codebook);

/* The most columns that any of the codes has. */
size_t codebook_columns(const Codebook *codebook);

static inline uint32_t *codebook_interleaver(const Codebook *codebook, size_t layer) {
    return codebook->interleavers + layer * codebook->block;
}

/* Interleaves a codeword, which has a byte for each column, into the layer's packed bits. */
void codebook_interleave(const Codebook *codebook, size_t layer, const uint8_t *word,
                         uint32_t *bits);

#endif
