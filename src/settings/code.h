/* Interprets two settings: `code`, whose value is a word or a matrix, and `puncture`, which lists
 * the columns of that matrix that are not sent. */
#ifndef ISILAB_SRC_SETTINGS_CODE_H
#define ISILAB_SRC_SETTINGS_CODE_H

#include "src/settings/draft.h"

/* The limit on layers times block. Each layer may need a code and an interleaver of its own. */
enum { MAX_CODED_SYMBOLS = 1 << 25 };

/* A value that is not one of the words names a matrix file. In a preset, the matrix itself may
 * follow the name on the next lines. */
bool code_parse_matrix(Settings *settings, const char *text, const ValueSource *source,
                       Problem *problem);

/* "none", or columns and ranges of them counted from 1, as in "1-768, 1030". */
bool puncture_parse(Settings *settings, const char *text);
const char *puncture_text(const Settings *settings);

/* Makes settings->matrix the code with those columns punctured. False if they do not suit it. */
bool puncture_apply(Edit *edit, Problem *problem);

/* The bits of a codeword that are sent. */
size_t code_block(const Settings *settings);

/* Whether every layer has the same rate whatever the SNR. */
bool code_rate_is_fixed(const Settings *settings);

/* Whether frames of it can be sent and decoded. */
bool code_is_runnable(const Settings *settings);

/* Whether frames are decoded with soft feedback. */
bool code_has_soft_feedback(const Settings *settings);

/* The most layers whose frames can be run. */
uint64_t code_most_layers(const Settings *settings);

/* Whether its rates are set for `fer`, so that what it delivers is known beforehand. */
bool code_is_designed_for_fer(const Settings *settings);

#endif
