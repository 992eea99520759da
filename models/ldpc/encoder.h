/* A systematic encoder for any parity-check matrix, whatever its rank. */
#ifndef ISILAB_MODELS_LDPC_ENCODER_H
#define ISILAB_MODELS_LDPC_ENCODER_H

#include "models/ldpc/matrix.h"

/* Past this many checks that cannot be solved one at a time, setting up would take minutes. */
enum { MAX_DENSE_CHECKS = 6000 };

typedef struct Encoder Encoder;

/* The matrix must outlive *encoder, which the caller destroys. With `is_triangular` the caller
 * promises that each row's last entry is in no earlier row, and those become the parity bits.
 * STATUS_INVALID past MAX_DENSE_CHECKS. */
Status encoder_create(const SparseMatrix *matrix, bool is_triangular, Encoder **encoder);
void encoder_destroy(Encoder *encoder);

/* The columns that hold information bits, in rising order. *count is all columns less the rank. */
const uint32_t *encoder_columns(const Encoder *encoder, size_t *count);

/* A word has a byte for each column. Encoding only adds bytes modulo 2, so it can encode this many
 * words for the price of one, each in its own bit of the bytes. A single word is in the lowest. */
enum { WORDS_AT_ONCE = 8 };

/* The information columns are read, and the rest written. */
void encoder_run(const Encoder *encoder, uint8_t *word);

#endif
