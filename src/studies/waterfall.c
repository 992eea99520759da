#include "src/studies/waterfall.h"

#include "src/settings/edit.h"
#include "src/simulation/delivery.h"
#include "src/simulation/simulate.h"
#include "src/util/memory.h"

#include <math.h>

/* The cliff can be anywhere, and a tenth of a dB or ten dB wide. So the points first stride
 * outwards until they have it between them, and then go where the frame error rate changes most. */

enum { ENOUGH_ERRORS = 12, MOST_FRAMES = 2000 };

static const double FIRST_STRIDE_DB = 1.0;
static const double NEARLY_ALL = 0.9;

/* NaN when there is nowhere left to look. */
static double next_snr(const Waterfall *waterfall, double floor_fer) {
    const Setting *snr = setting_named("snr");
    const size_t last = waterfall->count - 1;
    const double stride =
        fmax(FIRST_STRIDE_DB, 1.5 * (waterfall->snr_db[last] - waterfall->snr_db[0]));
    if (waterfall->fer[0] < NEARLY_ALL && waterfall->snr_db[0] > snr->lowest)
        return fmax(waterfall->snr_db[0] - stride, snr->lowest);
    if (waterfall->fer[last] > 0.0 && waterfall->snr_db[last] < snr->highest)
        return fmin(waterfall->snr_db[last] + stride, snr->highest);
    double best = (double)NAN;
    double largest = 0.0;
    for (size_t i = 0; i < last; i++) {
        const double drop =
            fabs(log((waterfall->fer[i] + floor_fer) / (waterfall->fer[i + 1] + floor_fer)));
        const double weight = (drop + 0.1) * (waterfall->snr_db[i + 1] - waterfall->snr_db[i]);
        if (weight > largest && waterfall->fer[i] > 0.0) {
            largest = weight;
            best = (waterfall->snr_db[i] + waterfall->snr_db[i + 1]) / 2.0;
        }
    }
    return best;
}

static void add_point(Job *job, Waterfall *waterfall, const Result *result) {
    size_t place = waterfall->count++;
    for (; place > 0 && waterfall->snr_db[place - 1] > result->settings->snr_db; place--) {
        waterfall->snr_db[place] = waterfall->snr_db[place - 1];
        waterfall->fer[place] = waterfall->fer[place - 1];
        waterfall->ber[place] = waterfall->ber[place - 1];
    }
    waterfall->snr_db[place] = result->settings->snr_db;
    waterfall->fer[place] = coded_total(result).fer;
    waterfall->ber[place] = coded_total(result).ber;
    Waterfall *snapshot = shared_new(sizeof *snapshot, NULL);
    *snapshot = *waterfall;
    job_publish(job, snapshot);
}

/* The powers follow the allocation, as in a sweep, but the codes stay. */
static Status measure(Job *job, const Result *operating, double snr_db, uint64_t frames,
                      Waterfall *waterfall) {
    const Settings *settings = settings_at_snr(operating->settings, snr_db);
    Result *result = NULL;
    Status status = result_analyse(settings, job_stop_flag(job), &result);
    if (status == STATUS_OK) {
        result_set_codes(result, operating->codes);
        result->coded.frames_planned = frames;
        const Progress progress = progress_of_side_job(job);
        status = simulate_frames(result, ENOUGH_ERRORS, &progress);
    }
    if (status == STATUS_OK)
        add_point(job, waterfall, result);
    shared_release(result);
    shared_release(settings);
    return status;
}

Status inspect_waterfall(Job *job, const void *inspection) {
    const Result *operating = ((const Inspection *)inspection)->result;
    const uint64_t planned = operating->coded.frames_planned;
    const uint64_t frames = planned < MOST_FRAMES ? planned : MOST_FRAMES;
    Waterfall waterfall = {0};
    Status status = STATUS_OK;
    if (frames == 0)
        return status;
    if (operating->coded.frames == planned)
        add_point(job, &waterfall, operating);
    else
        status = measure(job, operating, operating->settings->snr_db, frames, &waterfall);
    while (status == STATUS_OK && waterfall.count < WATERFALL_POINTS) {
        const double snr_db = next_snr(&waterfall, 1.0 / (double)frames);
        if (isnan(snr_db))
            break;
        status = measure(job, operating, snr_db, frames, &waterfall);
    }
    return status;
}
