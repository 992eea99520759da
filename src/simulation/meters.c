#include "src/simulation/meters.h"

#include "models/receiver/deciders.h"
#include "src/base/memory.h"
#include "src/worker/parallel.h"

#include <stdlib.h>

Status meters_open(Meters *meters, const Link *link, Span span, const Settings *settings,
                   const Cancel *cancel) {
    *meters =
        (Meters){.span = span, .floats = span_floats(span), .settings = settings, .cancel = cancel};
    return receiver_open(&meters->receiver, link, 0, link->layers, cancel);
}

void meters_close(Meters *meters) {
    for (size_t thread = 0; thread < MAX_THREADS; thread++)
        transmission_destroy(meters->transmissions[thread]);
    receiver_close(&meters->receiver);
    free(meters->information);
}

static Status measure_one(void *context, size_t thread, size_t index) {
    Meters *meters = context;
    if (meters->transmissions[thread] == NULL)
        meters->transmissions[thread] = transmission_create(&meters->receiver, meters->span);
    Transmission *transmission = meters->transmissions[thread];
    if (transmission == NULL)
        return STATUS_NO_MEMORY;
    Meter meter = meter_of(&transmission->transmitter, meters->floats,
                           meters->information + 2 * index * meters->receiver.link->layers);
    transmission_draw(transmission, meters->settings->seed, meters->first + index);
    return transmission_run(transmission, &meter.decider, meters->cancel);
}

Status meters_run(Meters *meters, uint64_t first, size_t count) {
    meters->first = first;
    meters->information =
        resize(meters->information, 2 * count * meters->receiver.link->layers * sizeof(double));
    return parallel_for(parallel_threads(meters->settings->threads), count, measure_one, meters);
}
