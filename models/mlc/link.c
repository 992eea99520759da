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
    return bits > 0 && link->has_unfiltered_frames
               ? layout_without_filter(symbols)
               : link->shaped->kind->layout(link->shaped, link->spec.length, symbols);
}

bool link_is_pilot(const Link *link, size_t symbol) {
    const size_t period = link->pilot_period;
    if (link->shaped->paths != NULL)
        return symbol % period + link->pilots >= period;
    return link->pilots > 0 &&
           (symbol % period * link->pilots + period / 2) % period < link->pilots;
}

bool link_carries_data(const Link *link, BlockLayout layout, size_t symbol) {
    const size_t all = layout.blocks * layout.block_length;
    const size_t end = link->shaped->paths != NULL ? all - all % link->pilot_period : all;
    return !link_is_pilot(link, symbol) && symbol >= layout.guard && symbol + layout.guard < end;
}

float link_pilot_value(const Link *link, size_t symbol) {
    if (link->shaped->paths == NULL)
        return 1.0F;
    return symbol % link->pilot_period == link->pilot_pulse ? sqrtf((float)link->pilots) : 0.0F;
}

double link_data_echoes(const Link *link, size_t symbol) {
    const Taps *taps = link->shaped->taps;
    double power = 0.0;
    for (size_t i = 0; i < taps->length; i++)
        power += link_is_pilot(link, symbol + link->pilot_period - i) ? 0.0 : taps_power(taps, i);
    return power;
}

/* With the pulse `lead` symbols into the pilots, echo i meets the earlier data through the taps
 * past lead + i, and the later data through those up to lead + i - pilots. */
void link_place_pilot_pulse(Link *link) {
    const Taps *taps = link->shaped->taps;
    double least = (double)INFINITY;
    for (size_t lead = taps->length; lead-- > 0;) {
        double earlier = 0.0;
        double later = 0.0;
        double error = 0.0;
        for (size_t i = lead + 1; i < taps->length; i++)
            earlier += taps_power(taps, i);
        for (size_t i = 0; i < taps->length; i++) {
            later += lead + i >= link->pilots ? taps_power(taps, lead + i - link->pilots) : 0.0;
            const double noise = link->shaped->noise_variance + fmax(earlier, 0.0) + later;
            const double power = taps_power(taps, i);
            error += power * noise / (noise + power * (double)link->pilots);
            earlier -= taps_power(taps, lead + i + 1);
        }
        if (error < least) {
            least = error;
            link->pilot_pulse = link->pilot_period - link->pilots + lead;
        }
    }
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
