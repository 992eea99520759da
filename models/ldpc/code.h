/* Builds a binary LDPC code, from a matrix or from the lab's own family, and encodes with it. */
#ifndef ISILAB_MODELS_LDPC_CODE_H
#define ISILAB_MODELS_LDPC_CODE_H

#include "models/ldpc/encoder.h"
#include "models/ldpc/family.h"
#include "models/ldpc/kernels.h"
#include "models/ldpc/matrix.h"

/* ---- Codes ---- */

/* Immutable once created. A word has a byte for each of `columns`: first some that are always 0,
 * then some that are not sent, then those that are, and perhaps a few more that are not. */
typedef struct {
    /* With `shifts`, one for each entry, this is the base matrix of a quasi-cyclic code, lifted by
     * circulants of size CHECK_LANES: check l of a row has bit l + shift of the entry's column. */
    SparseMatrix checks;
    uint8_t *shifts;
    size_t core_checks; /* the first rows of a lifted base, which form the accumulator */

    size_t columns, known, first_sent;
    size_t distinct;    /* columns that are sent; they are repeated in turn */
    size_t block;       /* to make this many bits */
    size_t information; /* K */
    /* Both are null for a lifted code, whose information follows the known columns. */
    Encoder *encoder;
    const uint32_t *information_columns;
    CheckGroups groups;
} Code;

/* In each case the caller destroys *code. */

/* The code has a copy of the matrix, with the punctured columns moved to the front. STATUS_INVALID
 * as for encoder_create and check_groups_make. */
Status code_from_matrix(const SparseMatrix *checks, const bool *is_punctured, Code **code);

/* Constructs a code of the lab's own family (see family.h). */
Status code_from_family(size_t information, size_t block, uint64_t seed, const StopFlag *stop,
                        Code **code);

/* The same with the given design, or with null the one that suits a flat channel. */
Status code_from_design(const Design *design, size_t information, size_t block, uint64_t seed,
                        const StopFlag *stop, Code **code);

/* No checks at all: decoding it is taking hard decisions, on repeats if there is room for any. */
Status code_without_checks(size_t information, size_t block, Code **code);

/* For the functions above: adds an encoder and any missing layout for the decoder to a draft that
 * has its matrix and sizes, unless `status` is a failure. Takes over the draft either way. */
Status code_assemble(Status status, Code draft, bool is_triangular, Code **code);

void code_destroy(Code *code);

static inline size_t code_information_column(const Code *code, size_t bit) {
    return code->encoder != NULL ? code->information_columns[bit] : code->known + bit;
}

static inline size_t code_edges(const Code *code) {
    return code->checks.starts[code->checks.rows] * (code->columns / code->checks.columns);
}

/* Which repetition of the codeword a sent bit belongs to, counting from 0. */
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

/* Writes WORDS_AT_ONCE random codewords, each from its own generator. */
void code_draw(const Code *code, Random randoms[WORDS_AT_ONCE], uint8_t *words);

/* Writes a single random codeword. */
void code_draw_word(const Code *code, Random *random, uint8_t *word);

/* Copies one of the words that code_draw wrote, as a single word. */
void code_take_word(const Code *code, const uint8_t *words, unsigned number, uint8_t *word);

/* Counts the information bits in which two words differ. */
size_t code_bit_errors(const Code *code, const uint8_t *sent, const uint8_t *decided);

/* The parity-check matrix after lifting. Free it whether this succeeds or not. */
Status code_expand(const Code *code, SparseMatrix *matrix);

/* The code's degree distribution, for a code that is not lifted. STATUS_INVALID if there are too
 * many different degrees. */
Status code_ensemble(const Code *code, Ensemble *ensemble);

/* ---- Codewords of low weight ---- */

/* Finds and removes the codewords of low weight that would set the error floor of the lab's codes.
 * They come from one or two information bits whose edges land in close pairs on the accumulator,
 * and, in a design with information bits of two edges, from the cycles that those form. */

/* Moves core edges until no such codeword weighs less than `wanted`, or that stops helping. The
 * code needs its checks, shifts and sizes only. *least_weight, which may be null, gets the least
 * weight that is left, or `wanted`; with `random` null it only measures that. */
Status remove_low_weight_codewords(Code *code, size_t wanted, bool with_cycles, Random *random,
                                   const StopFlag *stop, size_t *least_weight);

#endif
