/* Runs a background job to its end without a screen, and prints to standard output and standard
 * error. */
#ifndef ISILAB_UI_APP_BATCH_H
#define ISILAB_UI_APP_BATCH_H

#include "src/util/problem.h"
#include "src/util/worker.h"

typedef struct {
    WakePipe wake;
    Worker *worker; /* submit the job to this */
} Batch;

bool batch_open(Batch *batch, Problem *problem);

/* Waits for the job and closes the batch. Meanwhile, if standard error is a terminal, it shows what
 * `describe` says of each snapshot. Returns the last snapshot, for the caller to release. */
const void *batch_finish(Batch *batch, Label (*describe)(const void *snapshot), Problem *problem);

/* Writes the text to standard output, and fails if it cannot. */
bool batch_print(const Text *text, Problem *problem);

/* Writes one line to standard error, unless it is empty. */
void batch_remark(const char *remark);

#endif
