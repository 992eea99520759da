#include "models/mlc/transmission.h"

#include <stdlib.h>
#include <string.h>

/* LLRs below 1e-12 say nothing that any number of symbols could measure. */
static const double NEGLIGIBLE_POWER = 1e-24;

typedef struct {
    uint32_t symbol;
    float value; /* of both its parts */
} Pilot;

typedef struct {
    Modem modem;
    const Link *link;
    const LayerEqualiser *equaliser;
    float *signal; /* x */
    Pilot *pilots;
    size_t pilot_count;
} Transmission;

/* x(k) is the sum of the layers' +-sqrt(P_m). The shaping filter is applied together with the
 * channel, as Link.shaped. */
static float *map_and_sum(Modem *modem) {
    const Transmission *self = (const Transmission *)modem;
    float *signal = memset(self->signal, 0, modem->length * sizeof(float));
    for (size_t m = 0; m < modem->layers; m++)
        kernels_get(0)->add_symbols(modem_bits(modem, m), link_amplitude(self->link, m),
                                    modem->length, signal);
    for (const Pilot *pilot = self->pilots; pilot < self->pilots + self->pilot_count; pilot++)
        signal[2 * pilot->symbol] = signal[2 * pilot->symbol + 1] = pilot->value;
    return signal;
}

static void finish(Modem *modem) {
    Transmission *self = (Transmission *)modem;
    if (modem->workspace != NULL)
        self->equaliser->destroy(modem->workspace);
    free(self->signal);
    free(self->pilots);
}

/* Rates are always those of the paper's one pass. Only codewords can be fed back softly. */
static const LayerEqualiser *equaliser_for(const Link *link, size_t bits) {
    return bits > 0 ? link->frame_equaliser : link->equaliser;
}

Status transmission_design(const Link *link, size_t bits, const StopFlag *stop, void **design) {
    const LayerEqualiser *equaliser = equaliser_for(link, bits);
    *design = NULL;
    return equaliser->design != NULL ? equaliser->design(link, stop, design) : STATUS_OK;
}

Modem *transmission_create(const Link *link, const void *design, size_t bits) {
    const LayerEqualiser *equaliser = equaliser_for(link, bits);
    const BlockLayout layout = link_layout(link, bits);
    const size_t floats = layout_floats(layout);
    Transmission *self = malloc(sizeof *self);
    if (self == NULL)
        return NULL;
    *self = (Transmission){
        {.modulate = map_and_sum, .equaliser = &equaliser->operations, .finish = finish},
        link,
        equaliser,
        signal_new(floats),
        calloc((floats / 2 / link->pilot_period + 1) * link->pilots + 1, sizeof(Pilot)),
        0};
    Modem *modem = &self->modem;
    if (self->signal && self->pilots &&
        modem_open(modem, link->layers, floats, link->shaped, layout))
        modem->workspace = equaliser->create(link, design, modem, bits);
    if (modem->workspace == NULL) {
        modem_destroy(modem);
        return NULL;
    }
    for (uint32_t k = 0; link->pilots > 0 && k < floats / 2; k++)
        if (link_is_pilot(link, k))
            self->pilots[self->pilot_count++] = (Pilot){k, link_pilot_value(link, k)};
    return modem;
}

/* A decider that gives the sent bits, and measures the rate on the way. */
typedef struct {
    Decider decider;
    const Transmission *transmission;
    size_t floats;
    double *information;
} RateMeter;

static const uint32_t *silent_layer(Decider *decider, size_t layer) {
    const Transmission *transmission = ((const RateMeter *)decider)->transmission;
    return transmission->link->powers[layer] > NEGLIGIBLE_POWER
               ? NULL
               : modem_bits(&transmission->modem, layer);
}

static Decision measure(Decider *decider, size_t layer, Llrs llrs) {
    const RateMeter *self = (const RateMeter *)decider;
    const uint32_t *bits = modem_bits(&self->transmission->modem, layer);
    kernels_get(0)->information(llrs.values, bits, llrs.scale, self->floats,
                                self->information + 2 * layer);
    return (Decision){bits, NULL};
}

Status transmission_measure(Modem *transmission, size_t floats, const StopFlag *stop,
                            double *information) {
    RateMeter meter = {{silent_layer, measure, NULL, transmission->layers},
                       (const Transmission *)transmission,
                       floats,
                       memset(information, 0, 2 * transmission->layers * sizeof(double))};
    return modem_run(transmission, &meter.decider, stop);
}
