#include "models/rivals/rival.h"

#include "models/rivals/kernels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Status modem_open(Modem *modem, const Rival *rival, const RivalRequest *request) {
    *modem = (Modem){
        .rival = rival, .window = request->window, .sinr = (double)NAN, .noise_gain = (double)NAN};
    return rival->design(request, modem);
}

void modem_close(Modem *modem) {
    free(modem->variances);
    free(modem->filter);
    free(modem->feedback_spectrum);
    free(modem->feedback);
    free(modem->places);
}

size_t modem_bits(const Modem *modem) {
    size_t bits = 0;
    for (size_t g = 0; g < MOST_ASK_BITS; g++)
        bits += (g + 1) * modem->groups[g].count;
    return bits;
}

Status station_open(Station *station, const Modem *modem) {
    const size_t floats = span_floats(modem->span);
    float *room = signal_new(7 * floats);
    *station = (Station){.modem = modem, .symbols = room};
    if (room == NULL || !passage_open(&station->passage, modem->window.channel, modem->span) ||
        (modem->carriers > 0 && !dft_open(&station->dft, modem->carriers)))
        return STATUS_NO_MEMORY;
    station->estimates = room + floats;
    station->variances = room + 2 * floats;
    station->signal = room + 3 * floats;
    for (size_t i = 0; i < 3; i++)
        station->scratch[i] = room + (4 + i) * floats;
    return modem->rival->refine != NULL ? lmmse_create(&modem->window, &station->lmmse) : STATUS_OK;
}

void station_close(Station *station) {
    passage_close(&station->passage);
    dft_close(&station->dft);
    lmmse_destroy(station->lmmse);
    free(station->symbols);
}

static void draw_symbols(Random *random, unsigned bits, size_t count, float *symbols) {
    float levels[1 << MOST_ASK_BITS];
    uint64_t pool = 0;
    for (unsigned label = 0; label < 1U << MOST_ASK_BITS; label++)
        levels[label] = (float)ask_level(bits, label);
    for (size_t i = 0; i < count; i++, pool >>= MOST_ASK_BITS) {
        pool = i % (64 / MOST_ASK_BITS) == 0 ? random_next(random) : pool;
        symbols[i] = levels[pool % (1U << MOST_ASK_BITS)];
    }
}

/* What lies past the slots is filled too, as the next transmission would. */
void station_draw(Station *station, uint64_t seed, uint64_t index) {
    const Modem *modem = station->modem;
    Random random = random_start(seed, index);
    size_t used = 0;
    passage_draw(&station->passage, &random);
    for (unsigned g = 0; g < MOST_ASK_BITS; used += modem->groups[g++].count)
        draw_symbols(&random, g + 1, modem->groups[g].count,
                     station->symbols + modem->groups[g].first);
    draw_symbols(&random, modem->bits, span_floats(modem->span) - used, station->symbols + used);
}

void station_run(Station *station) {
    const Rival *rival = station->modem->rival;
    const size_t bytes = span_floats(station->modem->span) * sizeof(float);
    if (rival->send != NULL)
        rival->send(station);
    else
        memcpy(station->signal, station->symbols, bytes);
    passage_send(&station->passage, memcpy(station->scratch[0], station->signal, bytes));
    memcpy(station->variances, station->modem->variances, bytes);
    station->decided_from = station->estimates;
    rival->receive(station);
}

Score station_score(const Station *station) {
    const Modem *modem = station->modem;
    Score score = {0.0, 0, 0};
    for (unsigned bits = 1; bits <= MOST_ASK_BITS; bits++) {
        const SlotGroup group = modem->groups[bits - 1];
        const float *sent = station->symbols + group.first;
        const float unit = (float)ask_unit(bits);
        score.rate += ask_demap(&(Demapping){bits, group.count, station->estimates + group.first,
                                             station->variances + group.first, NULL, NULL, sent});
        for (size_t i = 0; i < group.count; i++)
            score.errors +=
                fabsf(ask_slice(bits, station->decided_from[group.first + i]) - sent[i]) > unit;
        score.slots += group.count;
    }
    score.rate *= modem->window.channel->dimensions / modem->dimensions;
    return score;
}
