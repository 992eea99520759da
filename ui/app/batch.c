#include "ui/app/batch.h"

#include "src/util/clock.h"
#include "src/util/files.h"
#include "src/util/memory.h"
#include "src/util/text.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PROGRESS_WIDTH = 60 };

bool batch_open(Batch *batch, Problem *problem) {
    if (!wake_open(&batch->wake))
        return system_failure(problem, "cannot open a pipe: %s", strerror(errno));
    batch->worker = worker_create(batch->wake.write_end);
    if (batch->worker != NULL)
        return true;
    wake_close(&batch->wake);
    return system_failure(problem, "%s", WORKER_FAILURE);
}

const void *batch_finish(Batch *batch, Label (*describe)(const void *snapshot), Problem *problem) {
    bool is_shown = false;
    WorkerState state = worker_state(batch->worker);
    for (; state.is_running; state = worker_state(batch->worker)) {
        if (state.snapshot != NULL && isatty(STDERR_FILENO)) {
            fprintf(stderr, "\r%-*.*s", PROGRESS_WIDTH, PROGRESS_WIDTH,
                    describe(state.snapshot).text);
            is_shown = true;
        }
        shared_release(state.snapshot);
        wake_wait(&batch->wake, -1.0);
    }
    if (is_shown)
        fprintf(stderr, "\r%*s\r", PROGRESS_WIDTH, "");
    worker_destroy(batch->worker);
    wake_close(&batch->wake);
    if (state.status == STATUS_OK)
        return state.snapshot;
    shared_release(state.snapshot);
    system_failure(problem, "%s", status_text(state.status));
    return NULL;
}

bool batch_print(const Text *text, Problem *problem) {
    return file_write_all(STDOUT_FILENO, text_string(text), text->length) ||
           system_failure(problem, "cannot write the output: %s", strerror(errno));
}

void batch_remark(const char *remark) {
    char *copy = copy_string(remark);
    utf8_sanitise(copy);
    if (*copy != '\0')
        fprintf(stderr, "isilab: %s\n", copy);
    free(copy);
}
