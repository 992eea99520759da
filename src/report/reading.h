/* What a cursor reads off a chart. */
#ifndef ISILAB_SRC_REPORT_READING_H
#define ISILAB_SRC_REPORT_READING_H

#include "src/report/json.h"
#include "src/report/lens.h"

typedef struct {
    char name[48];
    Ink ink;
    double value, error;
    bool is_between; /* it is interpolated between computed points */
} TraceValue;

typedef struct {
    char axis[32];
    double x;
    size_t count;
    TraceValue traces[MAX_SERIES];
} Reading;

/* Takes the lens's pending steps, keeps its cursor in sight, and reads every trace there. */
Reading reading_take(const Chart *chart, Lens *lens);

/* The x of the point that is nearest to this place. */
double reading_nearest(const Chart *chart, double x);

/* "exact 1.281", or "exact ~1.3" between points. */
Label reading_describe(const TraceValue *trace);

void reading_write_json(const Reading *reading, Json *json);

#endif
