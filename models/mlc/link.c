#include "models/mlc/link.h"

#include <math.h>
#include <stdlib.h>

/* Such a layer is 240 dB below the lowest noise; its samples would be denormal. */
static const double NEGLIGIBLE_POWER = 1e-30;

void link_finish(Link *link) {
    if (link->shaped != link->channel)
        channel_destroy(link->shaped);
    channel_destroy(link->channel);
    taps_destroy(link->shaping);
    free(link->powers);
}

float link_amplitude(const Link *link, size_t layer) {
    return link->powers[layer] < NEGLIGIBLE_POWER ? 0.0F : (float)sqrt(link->powers[layer]);
}

double link_delay(const Link *link) {
    return (double)(link->leading_zeros + link->spec.delay) -
           (double)(link->shaped->taps->length - link->channel->taps->length) / 2.0;
}

BlockLayout link_layout(const Link *link, size_t bits) {
    const size_t data = link->pilot_period - link->pilots;
    const size_t symbols = (((bits + 1) / 2) * link->pilot_period + data - 1) / data;
    return link->shaped->kind->layout(link->shaped, link->spec.length, symbols);
}

bool link_is_pilot(const Link *link, size_t symbol) {
    const size_t period = link->pilot_period;
    return link->pilots > 0 &&
           (symbol % period * link->pilots + period / 2) % period < link->pilots;
}

bool link_carries_data(const Link *link, BlockLayout layout, size_t symbol) {
    return !link_is_pilot(link, symbol) && symbol >= layout.guard &&
           symbol + layout.guard < layout.blocks * layout.block_length;
}

void link_data_positions(const Link *link, size_t block, uint32_t *positions) {
    const BlockLayout layout = link_layout(link, block);
    for (uint32_t position = 0, count = 0; count < block; position++)
        if (link_carries_data(link, layout, position / 2))
            positions[count++] = position;
}

double link_data_share(const Link *link) {
    return 1.0 - (double)link->pilots / (double)link->pilot_period;
}
