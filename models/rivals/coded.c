#include "models/rivals/coded.h"

#include "models/rivals/kernels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ITERATIONS_A_PASS = 3, STALL_PASSES = 4 };

static const uint64_t INFORMATION_STREAM = UINT64_C(1) << 59;
static const double STALLED = 0.995; /* of the variance some passes earlier */
static const float STRONGEST_PRIOR = 24.0F;

Status rival_frame_open(RivalFrame *frame, const Modem *modem, const Code *code,
                        const uint32_t *places) {
    *frame = (RivalFrame){.code = code,
                          .places = places,
                          .decoder = decoder_create(&code, 1),
                          .sent = calloc(code->columns, 1),
                          .decided = calloc(code->columns, 1),
                          .bits = calloc(code->block, 1),
                          .llrs = signal_new(code->block),
                          .priors = signal_new(code->block),
                          .means = signal_new(span_floats(modem->span))};
    const Status status = station_open(&frame->station, modem);
    return frame->decoder && frame->sent && frame->decided && frame->bits && frame->llrs &&
                   frame->priors && frame->means
               ? status
               : STATUS_NO_MEMORY;
}

void rival_frame_close(RivalFrame *frame) {
    station_close(&frame->station);
    decoder_destroy(frame->decoder);
    free(frame->sent);
    free(frame->decided);
    free(frame->bits);
    free(frame->llrs);
    free(frame->priors);
    free(frame->means);
}

static void encode(RivalFrame *frame, Random *random) {
    const Code *code = frame->code;
    const uint8_t *plane = frame->bits;
    code_draw(code, random, frame->sent);
    code_encode(code, frame->sent);
    for (size_t bit = 0; bit < code->block; bit++)
        frame->bits[frame->places[bit]] = code_sent_bit(code, frame->sent, bit);
    for (unsigned bits = 1; bits <= MOST_ASK_BITS; bits++) {
        const SlotGroup group = frame->station.modem->groups[bits - 1];
        float levels[1 << MOST_ASK_BITS];
        for (unsigned label = 0; label < 1U << bits; label++)
            levels[label] = (float)ask_level(bits, label);
        for (size_t i = 0; i < group.count; i++) {
            unsigned label = 0;
            for (unsigned j = 0; j < bits; j++)
                label |= (unsigned)plane[j * group.count + i] << j;
            frame->station.symbols[group.first + i] = levels[label];
        }
        plane += bits * group.count;
    }
}

static void demap(const Station *station, const float *priors, float *llrs) {
    for (unsigned bits = 1; bits <= MOST_ASK_BITS; bits++) {
        const SlotGroup group = station->modem->groups[bits - 1];
        ask_demap(&(Demapping){bits, group.count, station->estimates + group.first,
                               station->variances + group.first, priors, llrs, NULL});
        llrs += bits * group.count;
    }
}

/* A sent level gives up its bits one sign at a time. */
double station_bit_rate(const Station *station, float *llrs) {
    const size_t count = modem_bits(station->modem);
    double sum = 0.0;
    demap(station, NULL, llrs);
    for (unsigned bits = 1; bits <= MOST_ASK_BITS; bits++) {
        const SlotGroup group = station->modem->groups[bits - 1];
        for (size_t i = 0; i < group.count; i++) {
            double rest = (double)station->symbols[group.first + i] / ask_unit(bits);
            for (unsigned j = 0; j < bits; j++) {
                sum +=
                    1.0 -
                    log2(1.0 + exp2((double)llrs[j * group.count + i] * (rest > 0.0 ? -1.0 : 1.0)));
                rest = fabs(rest) - (double)(1U << (bits - 1 - j));
            }
        }
        llrs += bits * group.count;
    }
    return count > 0 ? sum / (double)count : 0.0;
}

/* What the decoder has found beyond what it was told goes back, as means and their variance. */
static double feed_back(RivalFrame *frame) {
    const Code *code = frame->code;
    const Modem *modem = frame->station.modem;
    const size_t slots = modem->groups[modem->bits - 1].count;
    for (size_t bit = 0; bit < code->block; bit++) {
        const float prior = (code_inverts(code, bit) ? -1.0F : 1.0F) *
                            decoder_finding(frame->decoder, code_sent_column(code, bit));
        frame->priors[frame->places[bit]] = prior > STRONGEST_PRIOR    ? STRONGEST_PRIOR
                                            : prior < -STRONGEST_PRIOR ? -STRONGEST_PRIOR
                                                                       : prior;
    }
    memcpy(frame->means, frame->station.symbols, span_floats(modem->span) * sizeof(float));
    return ask_soften(modem->bits, slots, frame->priors, frame->means) / (double)slots;
}

static Status take_turns(RivalFrame *frame, FrameOrder order, RivalOutcome *outcome) {
    Station *station = &frame->station;
    const size_t turn = order.iterations < ITERATIONS_A_PASS ? order.iterations : ITERATIONS_A_PASS;
    bool is_solved = false;
    double earlier = 2.0;
    Status status = STATUS_OK;
    outcome->iterations = decoder_run(frame->decoder, frame->code, SCHEDULE_LAYERED, turn,
                                      order.cancel, frame->decided, &is_solved);
    for (; !is_solved && outcome->iterations + turn <= order.iterations && status == STATUS_OK &&
           !cancel_requested(order.cancel);
         outcome->passes++) {
        const double variance = feed_back(frame);
        if (outcome->passes % STALL_PASSES == 0 && variance > STALLED * earlier && variance > 0.01)
            break;
        earlier = outcome->passes % STALL_PASSES == 0 ? variance : earlier;
        status = station->modem->rival->refine(station, frame->means, variance);
        demap(station, frame->priors, frame->llrs);
        decoder_listen(frame->decoder, frame->code, frame->llrs, frame->places, 1.0F);
        outcome->iterations += decoder_resume(frame->decoder, frame->code, turn, order.cancel,
                                              frame->decided, &is_solved);
    }
    outcome->sinr = 1.0 / (double)station->variances[0];
    return status;
}

Status rival_frame_run(RivalFrame *frame, FrameOrder order, RivalOutcome *outcome) {
    const Code *code = frame->code;
    Random random = random_start(order.seed, INFORMATION_STREAM + order.index);
    Status status = STATUS_OK;
    *outcome = (RivalOutcome){.passes = 1, .sinr = frame->station.modem->sinr};
    station_draw(&frame->station, order.seed, order.index);
    encode(frame, &random);
    station_run(&frame->station);
    demap(&frame->station, NULL, frame->llrs);
    decoder_listen(frame->decoder, code, frame->llrs, frame->places, 1.0F);
    if (frame->station.modem->rival->refine != NULL)
        status = take_turns(frame, order, outcome);
    else
        outcome->iterations = decoder_run(frame->decoder, code, order.schedule, order.iterations,
                                          order.cancel, frame->decided, NULL);
    outcome->is_lost = code_bit_errors(code, frame->sent, frame->decided) > 0;
    return cancel_requested(order.cancel) ? STATUS_CANCELLED : status;
}
