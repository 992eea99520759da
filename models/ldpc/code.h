/* A binary linear code, ready to encode and decode. */
#ifndef ISILAB_MODELS_LDPC_CODE_H
#define ISILAB_MODELS_LDPC_CODE_H

#include "models/dsp/random.h"
#include "models/ldpc/evolution.h"
#include "models/ldpc/family.h"
#include "models/ldpc/layout.h"

/* In each case the caller destroys *code. */

/* Takes over the matrix, also on failure. Its first columns are punctured. STATUS_INVALID as for
 * encoder_create and check_groups_make. */
Status code_from_matrix(SparseMatrix *checks, size_t punctured, Code **code);

/* One of the lab's own. */
Status code_from_family(size_t information, size_t block, uint64_t seed, const StopFlag *stop,
                        Code **code);

/* The same to another design, or with null to the one that suits a flat channel. */
Status code_from_design(const Design *design, size_t information, size_t block, uint64_t seed,
                        const StopFlag *stop, Code **code);

/* No checks at all: decoding it is taking hard decisions, on repeats if there is room for any. */
Status code_without_checks(size_t information, size_t block, Code **code);

void code_destroy(Code *code);

static inline size_t code_information_column(const Code *code, size_t bit) {
    return code->encoder != NULL ? encoder_columns(code->encoder)[bit] : code->known + bit;
}

static inline size_t code_edges(const Code *code) {
    return code->checks.starts[code->checks.rows] * (code->columns / code->checks.columns);
}

static inline size_t code_repeat(const Code *code, size_t bit) {
    return bit < code->distinct || code->distinct == 0 ? 0 : bit / code->distinct;
}

/* Every second repeat is sent inverted. A few bits over and over would otherwise have a mean, which
 * adds up in another layer's repeats instead of averaging out. */
static inline bool code_inverts(const Code *code, size_t bit) {
    return code_repeat(code, bit) % 2 == 1;
}

static inline size_t code_sent_column(const Code *code, size_t bit) {
    return code->first_sent + bit - code_repeat(code, bit) * code->distinct;
}

static inline uint8_t code_sent_bit(const Code *code, const uint8_t *word, size_t bit) {
    return word[code_sent_column(code, bit)] ^ code_inverts(code, bit);
}

/* The information columns are read, and the rest written. */
void code_encode(const Code *code, uint8_t *word);

/* Random information bits. */
void code_draw(const Code *code, Random *random, uint8_t *word);

/* The information bits in which two words differ. */
size_t code_bit_errors(const Code *code, const uint8_t *sent, const uint8_t *decided);

/* The whole matrix. Free it whether this succeeds or not. */
Status code_expand(const Code *code, SparseMatrix *matrix);

/* All codes with the same numbers of bits and checks of each degree, for a code that is not lifted.
 * STATUS_INVALID if there are too many different degrees. */
Status code_ensemble(const Code *code, Ensemble *ensemble);

#endif
