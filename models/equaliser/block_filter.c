#include "models/equaliser/block_filter.h"

#include <math.h>
#include <stdlib.h>

/* A smaller tap changes no output, but its products would be slow denormal numbers. */
static const double NEGLIGIBLE_TAP = 1e-20;

Status block_filter_open(BlockFilter *filter, const FilterSpec *spec, size_t block_length) {
    *filter = (BlockFilter){.block_length = block_length,
                            .impulse = signal_new(2 * block_length),
                            .spectrum = signal_new(2 * block_length)};
    return filter->impulse && filter->spectrum && dft_open(&filter->dft, block_length)
               ? lmmse_create(spec, &filter->lmmse)
               : STATUS_NO_MEMORY;
}

void block_filter_close(BlockFilter *filter) {
    lmmse_destroy(filter->lmmse);
    dft_close(&filter->dft);
    free(filter->impulse);
    free(filter->spectrum);
}

void block_filter_transform(BlockFilter *filter, double divisor) {
    const Lmmse *lmmse = filter->lmmse;
    const FilterSpec *spec = &lmmse->spec;
    const size_t length = filter->block_length;
    const double scale = 1.0 / (divisor * (double)length); /* with the inverse transform's 1/N */
    for (size_t plane = 0; plane < spec->channel->taps->planes; plane++)
        for (size_t i = 0; i < spec->length; i++) {
            const size_t lag = (2 * length + spec->length / 2 - spec->delay - i) % length;
            const double tap =
                (plane == 0 ? scale : -scale) * lmmse->filter[plane * spec->length + i];
            filter->impulse[2 * lag + plane] =
                lmmse->gain > 0.0 && fabs(tap) >= NEGLIGIBLE_TAP ? (float)tap : 0.0F;
        }
    dft_to_frequency(&filter->dft, filter->impulse, filter->spectrum);
}
