#include "src/simulation/progress.h"

#include <stddef.h>

void progress_report(const Progress *progress) {
    if (progress->advanced != NULL)
        progress->advanced(progress->context);
}

static void rest(void *job) {
    job_rest(job);
}

Progress progress_of_side_job(Job *job) {
    return (Progress){job_cancel(job), rest, job};
}
