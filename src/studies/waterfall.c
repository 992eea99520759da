#include "src/studies/waterfall.h"

#include "src/settings/code.h"
#include "src/simulation/performance.h"
#include "src/studies/variation.h"
#include "src/util/memory.h"

#include <math.h>

/* The steep part of the curve can be anywhere, and a tenth of a dB or ten dB wide. So the points
 * first move outwards in growing steps until it lies between them, and then go where the frame
 * error rate changes most. */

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

static void insert_point(Waterfall *waterfall, const Result *result) {
    size_t place = waterfall->count++;
    for (; place > 0 && waterfall->snr_db[place - 1] > result->settings->snr_db; place--) {
        waterfall->snr_db[place] = waterfall->snr_db[place - 1];
        waterfall->fer[place] = waterfall->fer[place - 1];
        waterfall->ber[place] = waterfall->ber[place - 1];
    }
    waterfall->snr_db[place] = result->settings->snr_db;
    waterfall->fer[place] = coded_total(result).fer;
    waterfall->ber[place] = coded_total(result).ber;
}

static Waterfall waterfall_of(const Variation *variation) {
    Waterfall waterfall = {0};
    for (size_t i = 0; i < variation->count; i++)
        insert_point(&waterfall, variation->points[i].result);
    return waterfall;
}

static const void *snapshot(const Variation *variation) {
    Waterfall *waterfall = shared_new(sizeof *waterfall, NULL);
    *waterfall = waterfall_of(variation);
    return waterfall;
}

static uint64_t frames_per_point(const Result *operating) {
    const uint64_t planned = operating->coded.frames_planned;
    return planned < MOST_FRAMES ? planned : MOST_FRAMES;
}

/* The powers follow the allocation, as in a sweep, unless the codes were fitted to them. */
static const Settings *settings_at(const Result *operating, double snr_db) {
    Settings *settings = code_has_soft_feedback(operating->settings)
                             ? result_fixed_powers(operating)
                             : settings_copy(operating->settings);
    settings->snr_db = snr_db;
    return settings;
}

/* The codes are the operating point's. */
static Status simulate_same_codes(const Variation *variation, Result *result,
                                  const Progress *progress) {
    const Result *operating = variation->context;
    result_set_codes(result, operating->codes);
    result->coded.frames_planned = frames_per_point(operating);
    return simulate_frames(result, ENOUGH_ERRORS, progress);
}

Status inspect_waterfall(Job *job, const void *inspection) {
    const Result *operating = ((const Inspection *)inspection)->result;
    const uint64_t frames = frames_per_point(operating);
    if (frames == 0)
        return STATUS_OK;
    Variation variation = {
        .job = job, .context = operating, .snapshot = snapshot, .simulate = simulate_same_codes};
    if (operating->coded.frames == operating->coded.frames_planned) {
        variation_add_result(&variation, operating);
        variation_publish(&variation);
    } else {
        variation_add(&variation, shared_retain(operating->settings), true);
    }
    Status status = variation_run(&variation);
    while (status == STATUS_OK && variation.count < WATERFALL_POINTS) {
        const Waterfall so_far = waterfall_of(&variation);
        const double snr_db = next_snr(&so_far, 1.0 / (double)frames);
        if (isnan(snr_db))
            break;
        variation_add(&variation, settings_at(operating, snr_db), true);
        status = variation_run(&variation);
    }
    return variation_finish(&variation, status);
}
