#include "src/studies/overview.h"

#include "src/simulation/simulate.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <math.h>

typedef struct {
    Job *job;
    Result *result;
    bool has_frames; /* in a snapshot */
} Work;

Label overview_progress(const Overview *overview) {
    const Label symbols = number_abbreviated((double)overview->result->symbols);
    const double percent = floor(100.0 * result_share_done(overview->result));
    const CodedTotal *coded = &overview->result->coded;
    if (overview->is_done)
        return overview->result->symbols > 0 ? label("done  %s symbols", symbols.text)
                                             : label("done  no simulation");
    return coded->frames < coded->frames_planned
               ? label("decoding %.0f %%  %s frames", percent,
                       number_abbreviated((double)coded->frames).text)
               : label("simulating %.0f %%  %s symbols", percent, symbols.text);
}

static void finish_overview(void *object) {
    shared_release(((Overview *)object)->result);
}

static void publish(Work *work, bool is_done) {
    Overview *snapshot = shared_new(sizeof *snapshot, finish_overview);
    *snapshot = (Overview){result_copy(work->result), is_done};
    work->has_frames = work->result->coded.frames > 0;
    job_publish(work->job, snapshot);
}

static void simulation_advanced(void *context) {
    Work *work = context;
    if (job_snapshot_is_due(work->job) || (work->result->coded.frames > 0 && !work->has_frames))
        publish(work, false);
    job_wait_while_paused(work->job);
}

static Status run_overview(Job *job, const void *settings) {
    Work work = {.job = job};
    Status status = result_analyse(settings, job_stop_flag(job), &work.result);
    if (status == STATUS_OK) {
        publish(&work, false);
        status = simulate(work.result, &(Progress){job_stop_flag(job), simulation_advanced, &work});
    }
    if (status == STATUS_OK)
        publish(&work, true);
    shared_release(work.result);
    return status;
}

void overview_start(Worker *worker, const Settings *settings) {
    worker_submit(worker, run_overview, shared_retain(settings));
}
