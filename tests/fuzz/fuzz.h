/* What every fuzz target has. Each aborts where a promise is broken. */
#ifndef ISILAB_TESTS_FUZZ_FUZZ_H
#define ISILAB_TESTS_FUZZ_FUZZ_H

#include "src/util/decode.h"
#include "src/util/memory.h"
#include "src/util/text.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool condition) {
    if (!condition)
        abort();
}

static inline void require_printable(const char *message) {
    while (*message != '\0')
        require(utf8_is_printable(utf8_next(&message)));
}

/* Without a slash, nothing can name a file outside the scratch directory that this runs in. */
static inline char *confined(char *text) {
    for (char *slash = strchr(text, '/'); slash != NULL; slash = strchr(slash, '/'))
        *slash = '_';
    return text;
}

/* As a file is read. The caller frees it; it is empty for a binary file. */
static inline char *as_text(const uint8_t *data, size_t size) {
    Text text = {0};
    Problem problem;
    decode_text((const char *)data, size, &text, &problem);
    return text_take(&text);
}

#endif
