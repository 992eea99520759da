/* The `code` setting, whose value is a word or a matrix, and the rules that go with it. */
#ifndef ISILAB_SRC_SETTINGS_CODE_H
#define ISILAB_SRC_SETTINGS_CODE_H

#include "src/settings/settings.h"

/* Layers times block. Each layer may need a code and an interleaver of its own. */
enum { MAX_CODED_SYMBOLS = 1 << 23 };

/* A value that is not one of the words names an alist file. In a preset, the matrix itself may
 * follow the name on the next lines. */
bool code_parse_matrix(Settings *settings, const char *text, const ValueSource *source,
                       Problem *problem);

/* The bits of a codeword that are sent. */
size_t code_block(const Settings *settings);

/* Whether every layer has the same rate whatever the SNR. */
bool code_rate_is_fixed(const Settings *settings);

#endif
