#include "models/ldpc/decoder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const float CERTAIN = 1e30F;

/* A decoder that fails mostly settles on a fixed point. Squeezing through the narrowest tunnel that
 * could still end in time, the beliefs grow many times faster than this. */
enum { STALL_INTERVAL = 10 };
static const double STALLED = 1e-4;

static float *new_floats(size_t count) {
    return aligned_alloc(64, (count / CHECK_LANES + 2) * CHECK_LANES * sizeof(float));
}

Decoder *decoder_create(size_t columns, size_t edges) {
    Decoder *self = malloc(sizeof *self);
    if (self == NULL)
        return NULL;
    *self = (Decoder){decoder_kernel(0), new_floats(columns), new_floats(columns),
                      new_floats(columns), new_floats(edges)};
    if (self->channel != NULL && self->beliefs != NULL && self->next_beliefs != NULL &&
        self->messages != NULL)
        return self;
    decoder_destroy(self);
    return NULL;
}

void decoder_destroy(Decoder *decoder) {
    if (decoder == NULL)
        return;
    free(decoder->channel);
    free(decoder->beliefs);
    free(decoder->next_beliefs);
    free(decoder->messages);
    free(decoder);
}

static bool has_stalled(const float *beliefs, size_t count, double *strength) {
    const double before = *strength;
    *strength = 0.0;
    for (size_t i = 0; i < count; i++)
        *strength += (double)fabsf(beliefs[i]);
    return fabs(*strength - before) <= STALLED * before;
}

size_t decoder_run(Decoder *decoder, const Code *code, Schedule schedule, size_t most_iterations,
                   const Cancel *cancel, uint8_t *word) {
    const size_t columns = code->checks.columns;
    const size_t bytes = (columns + CHECK_LANES) * sizeof(float);
    for (size_t lane = 0; lane < CHECK_LANES; lane++)
        decoder->channel[columns + lane] = CERTAIN;
    memcpy(decoder->beliefs, decoder->channel, bytes);
    memset(decoder->messages, 0, code->bundles.edges * sizeof(float));

    /* A pass that finds a codeword has only confirmed it, and is not counted. */
    DecoderPass pass = {code->bundles.count, code->bundles.degrees, code->bundles.bits,
                        decoder->messages,   decoder->beliefs,      NULL};
    float *spare = decoder->next_beliefs;
    size_t iterations = 0;
    double strength = 0.0;
    for (; iterations < most_iterations && !cancel_requested(cancel); iterations++) {
        if (iterations > 0 && iterations % STALL_INTERVAL == 0 &&
            has_stalled(pass.beliefs, columns, &strength))
            break;
        if (schedule == SCHEDULE_FLOODING)
            pass.next_beliefs = memcpy(spare, decoder->channel, bytes);
        if (decoder->kernel(&pass))
            break;
        if (schedule == SCHEDULE_FLOODING) {
            spare = pass.beliefs;
            pass.beliefs = pass.next_beliefs;
        }
    }
    for (size_t column = 0; column < columns; column++)
        word[column] = signbit(pass.beliefs[column]) != 0;
    return iterations;
}
