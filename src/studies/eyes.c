#include "src/studies/eyes.h"

#include "models/baselines/baseline.h"
#include "src/simulation/config.h"
#include "src/util/memory.h"

#include <math.h>

enum { EYE_SYMBOLS = 8192 };

static void set_reaches(Eyes *eyes, const Channel *channel, double peak) {
    double sum = 0.0;
    for (size_t i = 0; i < 2 * channel->taps->length; i++)
        sum += fabs(channel->taps->values[i]);
    eyes->before.reach = fmin(1.4 * peak * sum, 3.2) + 2.5 * sqrt(channel->noise_variance);
    eyes->after.reach = 1.4 * peak + 2.5 / sqrt(fmax(eyes->sinr, 1e-12));
}

static Status watch_baseline(const Result *result, Eyes *eyes) {
    const Settings *settings = result->settings;
    const Baseline *const baselines[] = {&ZERO_FORCING, &LINEAR_MMSE, &DECISION_FEEDBACK};
    BaselineDesign design;
    eyes->bits = order_bits_of(settings, 1);
    Status status = baseline_design_open(
        &design, baselines[settings->equaliser],
        &(BaselineRequest){result->link->unshaped_spec, eyes->bits, NULL, NULL});
    Modem *modem = status == STATUS_OK ? baseline_create(&design) : NULL;
    status = status == STATUS_OK && modem == NULL ? STATUS_NO_MEMORY : status;
    eyes->sinr = design.sinr;
    set_reaches(eyes, result->link->channel,
                ask_unit(eyes->bits) * (double)((1U << eyes->bits) - 1));
    const size_t length = design.layout.block_length;
    for (size_t index = 0; status == STATUS_OK && index * length < EYE_SYMBOLS; index++) {
        modem_draw(modem, settings->seed, random_stream(STREAM_RATES, index));
        const BaselineScore score = baseline_measure(modem);
        eyes->ser += ((double)score.errors / (double)score.slots - eyes->ser) / (double)(index + 1);
        eye_add(&eyes->before, modem->channel_state.received, length, 1.0F);
        eye_add(&eyes->after, ((const BaselineWorkspace *)modem)->decided_from, length, 1.0F);
    }
    modem_destroy(modem);
    baseline_design_close(&design);
    return status;
}

static bool add_stage(void *context, const StageSignals *signals) {
    Eyes *eyes = context;
    const Modem *modem = signals->modem;
    const uint32_t *bits = modem_bits(modem, signals->layer);
    const size_t length = modem->length / 2;
    size_t errors = 0;
    for (size_t i = 0; i < modem->length; i++)
        errors += (signals->llrs.values[i] > 0.0F) != (bits[i / 32] >> i % 32 & 1U);
    eyes->ser +=
        ((double)errors / (double)modem->length - eyes->ser) / (double)(signals->index + 1);
    eye_add(&eyes->before, modem->channel_state.received, length, 1.0F);
    eye_add(&eyes->after, signals->llrs.values, length,
            (float)(1.0 / sqrt(fmax(eyes->sinr, 1e-12))));
    return (signals->index + 1) * length < EYE_SYMBOLS;
}

static Status watch_stage(const Inspection *inspection, const StopFlag *stop, Eyes *eyes) {
    const Link *link = inspection->result->link;
    eyes->bits = 1;
    eyes->sinr = inspection->result->analysis[inspection->layer].sinr;
    set_reaches(eyes, link->shaped, 1.0);
    eyes->before.reach =
        link->layers > 1 ? 3.2 * sqrt(1.0 + link->shaped->noise_variance) : eyes->before.reach;
    return probe_stages(link, inspection->layer, 1, inspection->result->settings->seed, add_stage,
                        eyes, stop);
}

Status inspect_eyes(Job *job, const void *input) {
    const Inspection *inspection = input;
    Eyes *eyes = shared_new(sizeof *eyes, NULL);
    const Status status = inspection->result->settings->equaliser == EQUALISER_STAGE
                              ? watch_stage(inspection, job_stop_flag(job), eyes)
                              : watch_baseline(inspection->result, eyes);
    if (status == STATUS_OK)
        job_publish(job, eyes);
    else
        shared_release(eyes);
    return status;
}
