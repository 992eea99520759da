/* The values that a sweep takes for one setting: KEY=START:STEP:STOP or KEY=a,b,c. */
#ifndef ISILAB_SRC_STUDIES_RANGE_H
#define ISILAB_SRC_STUDIES_RANGE_H

#include "src/settings/settings.h"

enum { MAX_SWEEP_POINTS = 4096 };

typedef struct {
    const Setting *setting;
    char **values;
    size_t count;
} Range;

/* Free the range whether it succeeds or not. The values are not yet checked against the setting. */
bool range_parse(const char *text, Range *range, Problem *problem);
void range_free(Range *range);

#endif
