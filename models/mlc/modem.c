#include "models/mlc/modem.h"

#include <stdlib.h>

bool modem_open(Modem *modem, size_t layers, size_t length, const Channel *channel, Span span) {
    modem->layers = layers;
    modem->length = length;
    modem->bits = calloc(layers * length / 32 + 1, sizeof(uint32_t));
    return modem->bits != NULL && passage_open(&modem->passage, channel, span);
}

void modem_destroy(Modem *modem) {
    if (modem == NULL)
        return;
    modem->finish(modem);
    passage_close(&modem->passage);
    free(modem->bits);
    free(modem);
}

void modem_draw(Modem *modem, uint64_t seed, uint64_t stream) {
    const size_t words = modem->layers * modem->length / 32;
    Random random = random_start(seed, stream);
    passage_draw(&modem->passage, &random);
    random_fill_words(&random, modem->bits, words + words % 2);
}

Status modem_run(Modem *modem, Decider *decider, const Cancel *cancel) {
    passage_send(&modem->passage, modem->modulate(modem));
    return receive(modem->equaliser, modem->workspace, decider, cancel);
}
