#include "models/mlc/frame.h"

#include "models/ldpc/code.h"

#include <stdlib.h>
#include <string.h>

/* One layer's codeword at both ends, with a byte for each column. */
typedef struct {
    uint8_t *sent, *decoded;
    uint32_t *bits; /* the decision, in the order in which the bits were sent */
    Decoder *decoder;
    float *extrinsic; /* only with several passes */
    bool is_final;
} Layer;

/* A frame is the receiver's decider. It gives its own decisions, right or wrong. */
struct Frame {
    Decider decider;
    Modem *modem;
    const Codebook *codebook;
    DecoderOptions options;
    const StopFlag *stop;
    LayerOutcome *outcomes; /* of the run in progress */
    size_t passes;
    Layer layers[];
};

static const uint32_t *known(Decider *decider, size_t layer) {
    const Frame *self = (const Frame *)decider;
    return self->codebook->codes[layer] == NULL ? modem_bits(self->modem, layer)
           : self->layers[layer].is_final       ? self->layers[layer].bits
                                                : NULL;
}

static Decision decode(Decider *decider, size_t m, Llrs llrs) {
    Frame *self = (Frame *)decider;
    const Code *code = self->codebook->codes[m];
    const uint32_t *interleaver = codebook_interleaver(self->codebook, m);
    const DecoderOptions *options = &self->options;
    Layer *layer = &self->layers[m];
    LayerOutcome *outcome = &self->outcomes[m];

    bool is_codeword = false;
    outcome->sinr = (float)self->modem->sinr;
    decoder_set_llrs(layer->decoder, code, llrs, interleaver);
    outcome->iterations +=
        (uint32_t)(outcome->passes++ == 0
                       ? decoder_run(layer->decoder, code,
                                     options->passes > 1 ? SCHEDULE_LAYERED : options->schedule,
                                     options->iterations, self->stop, layer->decoded, &is_codeword)
                       : decoder_resume(layer->decoder, code, options->iterations, self->stop,
                                        layer->decoded, &is_codeword));
    if (options->passes > 1 && !is_codeword) {
        decoder_extrinsic(layer->decoder, code, interleaver, layer->extrinsic);
        return (Decision){NULL, layer->extrinsic};
    }
    layer->is_final = true;
    if (options->passes == 1 && m + 1 == self->codebook->layers)
        return (Decision){NULL, NULL}; /* nothing comes after it */
    memcpy(layer->bits, modem_bits(self->modem, m), self->modem->length / 8);
    if (!options->has_genie)
        codebook_interleave(self->codebook, m, layer->decoded, layer->bits);
    return (Decision){layer->bits, NULL};
}

static bool wants_another_pass(Decider *decider) {
    Frame *self = (Frame *)decider;
    bool is_open = false;
    for (size_t m = 0; m < self->codebook->layers; m++)
        is_open |= known(decider, m) == NULL;
    return is_open && ++self->passes < self->options.passes;
}

/* Between passes each layer's decoder keeps its messages. With one pass they all use the first. */
static bool open_layer(Frame *self, size_t m, size_t columns) {
    const Codebook *codebook = self->codebook;
    const bool is_iterative = self->options.passes > 1;
    Layer *layer = &self->layers[m];
    layer->sent = calloc(2, columns);
    layer->decoded = layer->sent != NULL ? layer->sent + columns : NULL;
    layer->bits = malloc(self->modem->length / 8);
    layer->decoder = is_iterative ? decoder_create(&codebook->codes[m], 1)
                     : m == 0     ? decoder_create(codebook->codes, codebook->layers)
                                  : self->layers[0].decoder;
    layer->extrinsic = is_iterative ? signal_new(self->modem->length) : NULL;
    return layer->sent && layer->bits && layer->decoder && (layer->extrinsic || !is_iterative);
}

Frame *frame_create(Modem *modem, const Codebook *codebook, DecoderOptions options,
                    const StopFlag *stop) {
    Frame *self = modem != NULL ? calloc(1, sizeof *self + codebook->layers * sizeof(Layer)) : NULL;
    if (self == NULL) {
        modem_destroy(modem);
        return NULL;
    }
    *self = (Frame){{known, decode, wants_another_pass, codebook->layers},
                    modem,
                    codebook,
                    options,
                    stop,
                    NULL,
                    0};
    const size_t columns = codebook_columns(codebook);
    for (size_t m = 0; m < codebook->layers; m++)
        if (!open_layer(self, m, columns)) {
            frame_destroy(self);
            return NULL;
        }
    return self;
}

void frame_destroy(Frame *frame) {
    if (frame == NULL)
        return;
    for (size_t m = 0; m < frame->codebook->layers; m++) {
        Layer *layer = &frame->layers[m];
        if (m == 0 || frame->options.passes > 1)
            decoder_destroy(layer->decoder);
        free(layer->sent);
        free(layer->bits);
        free(layer->extrinsic);
    }
    modem_destroy(frame->modem);
    free(frame);
}

void frame_draw(Frame *frame, uint64_t seed, uint64_t index) {
    Random random = random_start(seed, random_stream(STREAM_INFORMATION, index));
    for (size_t m = 0; m < frame->codebook->layers; m++)
        if (frame->codebook->codes[m] != NULL)
            code_draw(frame->codebook->codes[m], &random, frame->layers[m].sent);
    modem_draw(frame->modem, seed, random_stream(STREAM_FRAMES, index));
}

void frame_set_information(Frame *frame, size_t layer, size_t bit, bool value) {
    frame->layers[layer].sent[code_information_column(frame->codebook->codes[layer], bit)] = value;
}

bool frame_decoded_information(const Frame *frame, size_t layer, size_t bit) {
    return frame->layers[layer]
        .decoded[code_information_column(frame->codebook->codes[layer], bit)];
}

Status frame_run(Frame *frame, LayerOutcome *outcomes) {
    const Codebook *codebook = frame->codebook;
    frame->outcomes = memset(outcomes, 0, codebook->layers * sizeof *outcomes);
    frame->passes = 0;
    for (size_t m = 0; m < codebook->layers && !stop_requested(frame->stop); m++) {
        frame->layers[m].is_final = false;
        if (codebook->codes[m] == NULL)
            continue;
        code_encode(codebook->codes[m], frame->layers[m].sent);
        codebook_interleave(codebook, m, frame->layers[m].sent, modem_bits(frame->modem, m));
    }
    const Status status = modem_run(frame->modem, &frame->decider, frame->stop);
    for (size_t m = 0; m < codebook->layers && status == STATUS_OK; m++)
        if (codebook->codes[m] != NULL)
            outcomes[m].bit_errors = (uint32_t)code_bit_errors(
                codebook->codes[m], frame->layers[m].sent, frame->layers[m].decoded);
    return status;
}
