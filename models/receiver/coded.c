#include "models/receiver/coded.h"

#include "models/receiver/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Streams that no simulated frame uses. */
static const uint64_t INTERLEAVER_STREAMS = UINT64_C(1) << 62;
static const uint64_t INFORMATION_STREAMS = UINT64_C(2) << 62;
static const uint64_t SIGNAL_STREAMS = UINT64_C(3) << 62;

/* Symbols past the end of the codeword fill the last frame, and the receiver knows them. */
struct CodedFrame {
    const Medium *medium;
    const Coding *coding;
    size_t frame_count;
    Frame **frames;
    size_t columns;          /* room for each layer in the next two */
    uint8_t *sent, *decoded; /* a byte a bit */
    uint32_t *symbols;       /* one layer's bits, through all the frames */
    float *llrs;             /* and its LLRs */
    Decoder *decoder;
};

void interleaver_draw(uint64_t seed, size_t layer, size_t block, uint32_t *positions) {
    Random random = random_start(seed, INTERLEAVER_STREAMS + layer);
    random_permutation(&random, positions, block);
}

CodedFrame *coded_frame_create(const Medium *medium, const Coding *coding) {
    CodedFrame *self = calloc(1, sizeof *self);
    if (self == NULL)
        return NULL;
    *self = (CodedFrame){.medium = medium,
                         .coding = coding,
                         .columns = coding->block,
                         .frame_count =
                             (coding->block + medium->frame_length - 1) / medium->frame_length};
    size_t edges = 0;
    for (size_t m = 0; m < medium->layers; m++) {
        const Code *code = coding->codes[m];
        self->columns = code != NULL && code->checks.columns > self->columns ? code->checks.columns
                                                                             : self->columns;
        edges = code != NULL && code->bundles.edges > edges ? code->bundles.edges : edges;
    }
    self->frames = calloc(self->frame_count, sizeof(Frame *));
    self->sent = calloc(medium->layers + 1, self->columns);
    self->decoded = calloc(medium->layers + 1, self->columns);
    self->symbols = calloc(self->frame_count * medium->words_per_layer, sizeof(uint32_t));
    self->llrs = calloc(self->frame_count * medium->frame_length, sizeof(float));
    self->decoder = decoder_create(self->columns, edges);
    bool good =
        self->frames && self->sent && self->decoded && self->symbols && self->llrs && self->decoder;
    for (size_t i = 0; good && i < self->frame_count; i++) {
        self->frames[i] = frame_create(medium);
        good = self->frames[i] != NULL;
    }
    if (good)
        return self;
    coded_frame_destroy(self);
    return NULL;
}

void coded_frame_destroy(CodedFrame *frame) {
    if (frame == NULL)
        return;
    for (size_t i = 0; frame->frames != NULL && i < frame->frame_count; i++)
        frame_destroy(frame->frames[i]);
    free(frame->frames);
    free(frame->sent);
    free(frame->decoded);
    free(frame->symbols);
    free(frame->llrs);
    decoder_destroy(frame->decoder);
    free(frame);
}

static size_t place_of(const CodedFrame *frame, size_t layer, size_t bit) {
    return layer * frame->columns + encoder_columns(frame->coding->codes[layer]->encoder)[bit];
}

uint8_t *coded_frame_sent(CodedFrame *frame, size_t layer, size_t bit) {
    return &frame->sent[place_of(frame, layer, bit)];
}

uint8_t coded_frame_decoded(const CodedFrame *frame, size_t layer, size_t bit) {
    return frame->decoded[place_of(frame, layer, bit)];
}

void coded_frame_draw(CodedFrame *frame, uint64_t seed, uint64_t index) {
    Random random = random_start(seed, INFORMATION_STREAMS + index);
    for (size_t m = 0; m < frame->medium->layers; m++) {
        const Code *code = frame->coding->codes[m];
        uint64_t pool = 0;
        for (size_t bit = 0; code != NULL && bit < code->information; bit++, pool >>= 1) {
            pool = bit % 64 == 0 ? random_next(&random) : pool;
            *coded_frame_sent(frame, m, bit) = pool & 1U;
        }
    }
    for (size_t i = 0; i < frame->frame_count; i++)
        frame_draw(frame->frames[i], seed, SIGNAL_STREAMS + index * frame->frame_count + i);
}

/* Puts the codeword, interleaved, in place of the layer's bits in the frames. */
static void modulate(CodedFrame *frame, size_t layer, const uint8_t *word) {
    const size_t words = frame->medium->words_per_layer;
    const uint32_t *positions = frame->coding->interleavers + layer * frame->coding->block;
    word += frame->coding->codes[layer]->punctured;
    for (size_t i = 0; i < frame->frame_count; i++)
        memcpy(frame->symbols + i * words, frame_bits(frame->frames[i], layer),
               words * sizeof(uint32_t));
    for (size_t bit = 0; bit < frame->coding->block; bit++) {
        uint32_t *slot = &frame->symbols[positions[bit] / 32];
        *slot = (*slot & ~(1U << positions[bit] % 32)) | (uint32_t)word[bit] << positions[bit] % 32;
    }
    for (size_t i = 0; i < frame->frame_count; i++)
        memcpy(frame->frames[i]->bits + layer * words, frame->symbols + i * words,
               words * sizeof(uint32_t));
}

static void compute_llrs(CodedFrame *frame, const Receiver *receiver, size_t layer) {
    const size_t length = frame->medium->frame_length;
    for (size_t i = 0; i < frame->frame_count; i++) {
        receiver_equalise(receiver, frame->frames[i], layer);
        memcpy(frame->llrs + i * length, frame->frames[i]->output, length * sizeof(float));
    }
    /* A 1 is sent as +, and the decoder wants bits with 0 positive. */
    const float scale = -receiver_llr_scale(receiver, layer) * (float)M_LOG2E;
    const size_t punctured = frame->coding->codes[layer]->punctured;
    const uint32_t *positions = frame->coding->interleavers + layer * frame->coding->block;
    memset(frame->decoder->channel, 0, punctured * sizeof(float));
    for (size_t bit = 0; bit < frame->coding->block; bit++)
        frame->decoder->channel[punctured + bit] = scale * frame->llrs[positions[bit]];
}

static LayerOutcome decode(CodedFrame *frame, size_t layer, const Cancel *cancel) {
    const Coding *coding = frame->coding;
    const size_t iterations =
        decoder_run(frame->decoder, coding->codes[layer], coding->schedule, coding->iterations,
                    cancel, frame->decoded + layer * frame->columns);
    LayerOutcome outcome = {.iterations = (uint32_t)iterations};
    for (size_t bit = 0; bit < coding->codes[layer]->information; bit++)
        outcome.bit_errors +=
            *coded_frame_sent(frame, layer, bit) != coded_frame_decoded(frame, layer, bit);
    return outcome;
}

Status coded_frame_run(CodedFrame *frame, const Receiver *receiver, const Cancel *cancel,
                       LayerOutcome *outcomes) {
    const Coding *coding = frame->coding;
    const size_t layers = frame->medium->layers;
    for (size_t m = 0; m < layers && !cancel_requested(cancel); m++)
        if (coding->codes[m] != NULL) {
            encoder_run(coding->codes[m]->encoder, frame->sent + m * frame->columns);
            modulate(frame, m, frame->sent + m * frame->columns);
        }
    for (size_t i = 0; i < frame->frame_count; i++)
        frame_send(frame->frames[i]);

    for (size_t m = 0; m < layers && !cancel_requested(cancel); m++) {
        outcomes[m] = (LayerOutcome){0};
        for (size_t i = 0; m > 0 && i < frame->frame_count; i++)
            receiver_cancel(frame->frames[i], m - 1, frame_bits(frame->frames[i], m - 1));
        if (coding->codes[m] == NULL)
            continue;
        compute_llrs(frame, receiver, m);
        outcomes[m] = decode(frame, m, cancel);
        if (!coding->has_genie)
            modulate(frame, m, frame->decoded + m * frame->columns);
    }
    return cancel_requested(cancel) ? STATUS_CANCELLED : STATUS_OK;
}
