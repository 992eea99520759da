#include "src/simulation/rivals.h"

#include "models/transmitter/peaks.h"
#include "src/base/memory.h"
#include "src/worker/parallel.h"

#include <math.h>
#include <stdlib.h>

/* Real dimensions for each thread between two reports. */
enum { ROUND_WORK = 500000 };

typedef struct {
    Station *stations; /* a thread */
    uint64_t seed, first;
    const Cancel *cancel;
    Score *scores;
} Run;

static Status run_one(void *context, size_t thread, size_t index) {
    const Run *run = context;
    station_draw(&run->stations[thread], run->seed, run->first + index);
    station_run(&run->stations[thread]);
    run->scores[index] = station_score(&run->stations[thread]);
    return cancel_requested(run->cancel) ? STATUS_CANCELLED : STATUS_OK;
}

static double peak_ratio_of(Station *station, uint64_t seed) {
    const Modem *modem = station->modem;
    Peaks peaks = {.is_complex = modem->window.channel->dimensions > 1.0};
    for (uint64_t index = 0; peaks.count < PEAK_SAMPLES; index++) {
        station_draw(station, seed, index);
        if (modem->rival->send != NULL)
            modem->rival->send(station);
        peaks_add(&peaks, modem->rival->send != NULL ? station->signal : station->symbols,
                  span_floats(modem->span));
    }
    return peaks_ratio(&peaks);
}

Status rival_measure(const Modem *modem, const Settings *settings, const Progress *progress,
                     RivalMeasure *measure) {
    *measure = (RivalMeasure){{(double)NAN, (double)NAN}, (double)NAN, (double)NAN};
    if (settings->symbols == 0)
        return STATUS_OK;
    const size_t threads = parallel_threads(settings->threads);
    const uint64_t planned = (uint64_t)fmax(
        ceil((double)settings->symbols * modem->window.channel->dimensions / modem->dimensions),
        2.0);
    const size_t round = threads * (ROUND_WORK / span_floats(modem->span) + 1);
    Run run = {allocate(threads, sizeof(Station)), settings->seed, 0, progress->cancel,
               allocate(round, sizeof(Score))};
    Status status = STATUS_OK;
    for (size_t thread = 0; thread < threads && status == STATUS_OK; thread++)
        status = station_open(&run.stations[thread], modem);
    Tally tally = {0};
    Score all = {0.0, 0, 0};
    for (; run.first < planned && status == STATUS_OK; run.first += round) {
        const size_t count = planned - run.first < round ? (size_t)(planned - run.first) : round;
        progress_report(progress);
        status = parallel_for(threads, count, run_one, &run);
        for (size_t i = 0; i < count; i++) {
            tally_add(&tally, run.scores[i].rate);
            all.slots += run.scores[i].slots;
            all.errors += run.scores[i].errors;
        }
    }
    if (status == STATUS_OK)
        *measure = (RivalMeasure){tally_estimate(&tally, tally_interval_factor(tally.blocks)),
                                  (double)all.errors / (double)all.slots,
                                  peak_ratio_of(run.stations, settings->seed)};
    for (size_t thread = 0; thread < threads; thread++)
        station_close(&run.stations[thread]);
    free(run.stations);
    free(run.scores);
    return status;
}
