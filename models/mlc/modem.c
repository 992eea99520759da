#include "models/mlc/modem.h"

#include <stdlib.h>

bool modem_open(Modem *modem, size_t layers, size_t length, const Channel *channel,
                BlockLayout layout) {
    modem->layers = layers;
    modem->length = length;
    modem->bits = calloc(layers * length / 32 + 1, sizeof(uint32_t));
    return modem->bits != NULL && channel_state_open(&modem->channel_state, channel, layout);
}

void modem_destroy(Modem *modem) {
    if (modem == NULL)
        return;
    modem->finish(modem);
    channel_state_close(&modem->channel_state);
    free(modem->bits);
    free(modem);
}

void modem_draw(Modem *modem, uint64_t seed, uint64_t stream) {
    const size_t words = modem->layers * modem->length / 32;
    Random random = random_start(seed, stream);
    channel_state_draw(&modem->channel_state, &random);
    random_fill_words(&random, modem->bits, words + words % 2);
}

Status modem_run(Modem *modem, Decider *decider, const StopFlag *stop) {
    channel_state_send(&modem->channel_state, modem->modulate(modem));
    return receive(modem->equaliser, modem->workspace, decider, stop);
}
