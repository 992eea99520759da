#include "src/simulation/monte_carlo.h"

#include "src/util/memory.h"
#include "src/util/parallel.h"

#include <stdlib.h>

typedef struct {
    const MonteCarlo *simulation;
    const StopFlag *stop;
    void **workspaces; /* each is made by the thread that uses it */
    uint64_t first;
    char *outcomes;
} Round;

static void rest(void *job) {
    job_wait_while_paused(job);
}

Progress progress_of_side_job(Job *job) {
    return (Progress){job_stop_flag(job), rest, job};
}

static Status run_trial(void *context, size_t thread, size_t index) {
    const Round *round = context;
    const MonteCarlo *simulation = round->simulation;
    void **workspace = &round->workspaces[thread];
    if (stop_requested(round->stop))
        return STATUS_CANCELLED;
    if (*workspace == NULL && simulation->create != NULL &&
        (*workspace = simulation->create(simulation->context)) == NULL)
        return STATUS_NO_MEMORY;
    return simulation->run(simulation->context, *workspace, round->first + index,
                           round->outcomes + index * simulation->outcome_size);
}

Status monte_carlo_run(const MonteCarlo *simulation, const Progress *progress) {
    const size_t full_round = simulation->threads * simulation->round;
    Round round = {simulation, progress->stop, allocate(simulation->threads, sizeof(void *)), 0,
                   allocate(full_round < simulation->trials ? full_round : simulation->trials,
                            simulation->outcome_size)};
    Status status = STATUS_OK;
    for (bool wants_more = true; wants_more && round.first < simulation->trials;) {
        const uint64_t left = simulation->trials - round.first;
        const size_t most =
            round.first == 0 && simulation->starts_short ? simulation->threads : full_round;
        const size_t count = left < most ? (size_t)left : most;
        if (progress->advanced != NULL)
            progress->advanced(progress->context);
        status = parallel_for(simulation->threads, count, run_trial, &round);
        wants_more =
            status == STATUS_OK && simulation->tally(simulation->context, round.outcomes, count);
        round.first += count;
    }
    for (size_t thread = 0; thread < simulation->threads; thread++)
        if (round.workspaces[thread] != NULL)
            simulation->destroy(round.workspaces[thread]);
    free(round.workspaces);
    free(round.outcomes);
    return status;
}
