#include "models/channel/channel_state.h"

#include <math.h>
#include <stdlib.h>

bool passage_open(Passage *passage, const Channel *channel, Span span) {
    const size_t floats = span_floats(span);
    *passage = (Passage){.channel = channel,
                         .span = span,
                         .received = signal_new(floats),
                         .scratch = signal_new(2 * span.block_length),
                         .words = calloc(floats, sizeof(uint32_t))};
    return passage->received && passage->scratch && passage->words &&
           channel->kind->prepare(passage);
}

void passage_close(Passage *passage) {
    dft_close(&passage->dft);
    free(passage->received);
    free(passage->gains);
    free(passage->scratch);
    free(passage->words);
}

void passage_draw(Passage *passage, Random *random) {
    const size_t floats = span_floats(passage->span);
    random_fill_words(random, passage->words, floats);
    kernels_get(0)->gaussian(passage->words, (float)sqrt(passage->channel->noise_variance), floats,
                             passage->received);
    if (passage->channel->kind->draw != NULL)
        passage->channel->kind->draw(passage, random);
}

void passage_send(Passage *passage, float *sent) {
    passage->channel->kind->pass(passage, sent);
}
