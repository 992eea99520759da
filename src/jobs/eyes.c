#include "src/jobs/eyes.h"

#include "models/rivals/rival.h"
#include "src/base/memory.h"

#include <math.h>

enum { EYE_SYMBOLS = 8192 };

static void set_reaches(Eyes *eyes, const Channel *channel, double peak) {
    double sum = 0.0;
    for (size_t i = 0; i < 2 * channel->taps->length; i++)
        sum += fabs(channel->taps->values[i]);
    eyes->before.reach = fmin(1.4 * peak * sum, 3.2) + 2.5 * sqrt(channel->noise_variance);
    eyes->after.reach = 1.4 * peak + 2.5 / sqrt(fmax(eyes->sinr, 1e-12));
}

static Status watch_rival(const Result *result, Eyes *eyes) {
    static const Rival *const RIVALS[] = {&ZERO_FORCING, &LINEAR_MMSE, &DECISION_FEEDBACK};
    const Settings *settings = result->settings;
    const Channel *channel = result->link->channel;
    const Window window = result->link->unshaped_window;
    Modem modem;
    Station station = {0};
    eyes->bits =
        settings->order == COUNT_AUTO ? 1 : (unsigned)lround(log2((double)settings->order));
    Status status = modem_open(&modem, RIVALS[settings->equaliser],
                               &(RivalRequest){window, eyes->bits, false, 0});
    if (status == STATUS_OK)
        status = station_open(&station, &modem);
    eyes->sinr = modem.sinr;
    set_reaches(eyes, channel, ask_level(eyes->bits, 0));
    const size_t length = modem.span.block_length;
    for (size_t index = 0; status == STATUS_OK && index * length < EYE_SYMBOLS; index++) {
        station_draw(&station, settings->seed, index);
        station_run(&station);
        const Score score = station_score(&station);
        eyes->ser += ((double)score.errors / (double)score.slots - eyes->ser) / (double)(index + 1);
        eye_add(&eyes->before, station.passage.received, length, 1.0F);
        eye_add(&eyes->after, station.decided_from, length, 1.0F);
    }
    station_close(&station);
    modem_close(&modem);
    return status;
}

/* A decider that lets the earlier layers be cancelled, and looks at the last one's LLRs. */
typedef struct {
    Decider decider;
    const Transmission *transmission;
    Eyes *eyes;
    size_t errors;
} Watcher;

static const uint32_t *known(Decider *decider, size_t layer) {
    return layer + 1 < decider->stages
               ? transmitter_bits(&((Watcher *)decider)->transmission->transmitter, layer)
               : NULL;
}

static const uint32_t *watch(Decider *decider, size_t layer, Llrs llrs) {
    Watcher *self = (Watcher *)decider;
    const Transmitter *transmitter = &self->transmission->transmitter;
    const uint32_t *bits = transmitter_bits(transmitter, layer);
    eye_add(&self->eyes->after, llrs.values, transmitter->floats / 2,
            (float)(1.0 / sqrt(fmax(self->eyes->sinr, 1e-12))));
    for (size_t i = 0; i < transmitter->floats; i++)
        self->errors += (llrs.values[i] > 0.0F) != (bits[i / 32] >> i % 32 & 1U);
    return bits;
}

static Status watch_stage(const Inspection *inspection, const Cancel *cancel, Eyes *eyes) {
    const Link *link = inspection->result->link;
    const Span span = link_span(link, 0);
    Receiver receiver;
    Status status = receiver_open(&receiver, link, inspection->layer, 1, cancel);
    Transmission *transmission = status == STATUS_OK ? transmission_create(&receiver, span) : NULL;
    Watcher watcher = {{known, watch, inspection->layer + 1}, transmission, eyes, 0};
    status = status == STATUS_OK && transmission == NULL ? STATUS_NO_MEMORY : status;
    eyes->bits = 1;
    eyes->sinr = inspection->result->analysis[inspection->layer].sinr;
    set_reaches(eyes, link->shaped, 1.0);
    eyes->before.reach =
        link->layers > 1 ? 3.2 * sqrt(1.0 + link->shaped->noise_variance) : eyes->before.reach;
    for (size_t index = 0; status == STATUS_OK && index * span.block_length < EYE_SYMBOLS;
         index++) {
        transmission_draw(transmission, inspection->result->settings->seed, index);
        status = transmission_run(transmission, &watcher.decider, cancel);
        eye_add(&eyes->before, transmission->passage.received, span.block_length, 1.0F);
        eyes->ser = (double)watcher.errors / (double)((index + 1) * span_floats(span));
    }
    transmission_destroy(transmission);
    receiver_close(&receiver);
    return status;
}

Status inspect_eyes(Job *job, const void *input) {
    const Inspection *inspection = input;
    Eyes *eyes = shared_new(sizeof *eyes, NULL);
    const Status status = inspection->result->settings->equaliser == EQUALISER_STAGE
                              ? watch_stage(inspection, job_cancel(job), eyes)
                              : watch_rival(inspection->result, eyes);
    if (status == STATUS_OK)
        job_publish(job, eyes);
    else
        shared_release(eyes);
    return status;
}
