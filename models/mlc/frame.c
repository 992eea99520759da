#include "models/mlc/frame.h"

#include "models/ldpc/code.h"
#include "models/mlc/demapper_kernels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Fewer iterations in a pass would save the decoder less than the further passes cost. */
enum { ITERATIONS_A_PASS = 3 };

/* A decoder rests once so many passes have brought the entropy of neither its input nor its output
 * to a new low, and goes on when the input reaches one. To save time, the entropies are not
 * measured in the first passes after a new low. */
enum { PATIENCE = 12, UNMEASURED_PASSES = 3 };
static const double LEAST_PROGRESS = 5e-4; /* bits a bit */

enum { PASSES_TO_CONFIRM = 3 };

/* A decoder whose output has less entropy than this is sure of its information bits. */
static const double SURE_ENTROPY = 0.05;

/* One layer's codeword at both ends, with a byte for each column. */
typedef struct {
    uint8_t *sent, *decoded;
    uint8_t *drawn; /* the codewords of WORDS_AT_ONCE frames in a row */
    uint32_t *bits; /* the decision, in the order in which the bits were sent */
    Decoder *decoder;
    bool is_final;

    /* Only with several passes. */
    float *extrinsic;
    double lowest_input, lowest_output; /* entropies */
    int patience;
    size_t iterations; /* that count towards its limit */
    size_t age;        /* passes since it was decoded */
    bool is_given;     /* by the genie */
} Layer;

/* A frame is the receiver's decider. It gives its own decisions, right or wrong. */
struct Frame {
    Decider decider;
    Modem *modem;
    const Codebook *codebook;
    DecoderOptions options;
    const StopFlag *stop;
    LayerOutcome *outcomes;           /* of the run in progress */
    uint64_t drawn_seed, drawn_batch; /* the batch is counted from 1 */
    bool is_edited;                   /* the information bits, since they were drawn */
    size_t passes;
    size_t known_at_start; /* layers, at the latest fresh pass */
    size_t confirmed;      /* layers that have been decoded a second time */
    bool has_decoded;      /* any layer, in this pass */
    Layer layers[];
};

static const uint32_t *known(Decider *decider, size_t layer) {
    const Frame *self = (const Frame *)decider;
    return self->codebook->codes[layer] == NULL ? modem_bits(self->modem, layer)
           : self->layers[layer].is_final       ? self->layers[layer].bits
                                                : NULL;
}

/* The last layer of a single pass is not cancelled, so its bits are not needed. */
static Decision final_decision(Frame *self, size_t m, bool by_genie) {
    Layer *layer = &self->layers[m];
    layer->is_final = true;
    layer->is_given = by_genie;
    if (self->modem->equaliser->next_pass == NULL && m + 1 == self->codebook->layers)
        return (Decision){NULL, NULL};
    memcpy(layer->bits, modem_bits(self->modem, m), self->modem->length / 8);
    if (!by_genie)
        codebook_interleave(self->codebook, m, layer->decoded, layer->bits);
    return (Decision){layer->bits, layer->extrinsic};
}

static Decision decode_once(Decider *decider, size_t m, Llrs llrs) {
    Frame *self = (Frame *)decider;
    const Code *code = self->codebook->codes[m];
    Layer *layer = &self->layers[m];
    decoder_set_llrs(layer->decoder, code, llrs, codebook_interleaver(self->codebook, m));
    self->outcomes[m].passes = 1;
    self->outcomes[m].sinr = (float)self->modem->sinr;
    self->outcomes[m].iterations =
        (uint32_t)decoder_run(layer->decoder, code, self->options.schedule,
                              self->options.iterations, self->stop, layer->decoded, NULL);
    return final_decision(self, m, self->options.has_genie);
}

static void restart(Layer *layer) {
    layer->iterations = 0;
    layer->patience = 0;
    layer->lowest_input = layer->lowest_output = (double)INFINITY;
}

static size_t first_open_layer(Frame *self) {
    size_t first = 0;
    while (first < self->codebook->layers && known(&self->decider, first) != NULL)
        first++;
    return first;
}

/* Where few passes are left, as they are for the last of some slow layers, each has its share of
 * the iterations that are left. A layer that waits for an earlier one has little to do but follow
 * its input, and takes a third as many. */
static size_t iterations_in_pass(Frame *self, size_t m) {
    const size_t left = self->options.iterations - self->layers[m].iterations;
    const size_t share = left / (self->options.passes - self->passes);
    const size_t full = share > ITERATIONS_A_PASS ? share : ITERATIONS_A_PASS;
    const size_t wanted = m == first_open_layer(self) ? full : full / ITERATIONS_A_PASS;
    return wanted < left ? wanted : left;
}

/* Renews the layer's patience if these LLRs are the most certain so far. */
static void note_entropy(Layer *layer, const float *llrs, size_t count, double *lowest) {
    if (layer->patience >= PATIENCE - UNMEASURED_PASSES)
        return;
    const double entropy = llr_entropy(llrs, NULL, count) / (double)count;
    if (entropy < *lowest - LEAST_PROGRESS * fmin(10.0 * entropy, 1.0)) {
        *lowest = entropy;
        layer->patience = PATIENCE;
    }
}

/* The LLRs of an equaliser with soft feedback have the scale 1. */
static Decision decode_further(Decider *decider, size_t m, Llrs llrs) {
    Frame *self = (Frame *)decider;
    const Code *code = self->codebook->codes[m];
    const uint32_t *interleaver = codebook_interleaver(self->codebook, m);
    Layer *layer = &self->layers[m];
    LayerOutcome *outcome = &self->outcomes[m];
    const size_t iterations = iterations_in_pass(self, m);
    const bool is_first = layer->iterations == 0;
    outcome->passes++;
    outcome->sinr = (float)self->modem->sinr;
    note_entropy(layer, llrs.values, code->block, &layer->lowest_input);
    if (iterations == 0 || layer->patience == 0)
        return (Decision){NULL, layer->extrinsic};
    layer->patience--;

    bool is_codeword = false;
    decoder_set_llrs(layer->decoder, code, llrs, interleaver);
    const size_t taken = is_first ? decoder_run(layer->decoder, code, SCHEDULE_LAYERED, iterations,
                                                self->stop, layer->decoded, &is_codeword)
                                  : decoder_resume(layer->decoder, code, iterations, self->stop,
                                                   layer->decoded, &is_codeword);
    outcome->iterations += (uint32_t)taken;
    layer->iterations += taken;
    self->has_decoded = true;
    decoder_extrinsic(layer->decoder, code, interleaver, layer->extrinsic);
    if (is_codeword)
        return final_decision(self, m, false);
    note_entropy(layer, layer->extrinsic, code->block, &layer->lowest_output);
    return (Decision){NULL, layer->extrinsic};
}

/* A layer finds its codeword while the ISI and the later layers still disturb it, and now and then
 * that is a wrong one close to the sent one. So it is decoded again on better LLRs: a few passes
 * later, and once the passes have done what they can. A right codeword takes one iteration then. */
static void decode_again(Frame *self, size_t decoded, bool is_at_end) {
    for (size_t m = 0; m < decoded; m++) {
        Layer *layer = &self->layers[m];
        if (layer->is_given || !layer->is_final ||
            (!is_at_end && ++layer->age != PASSES_TO_CONFIRM))
            continue;
        restart(layer);
        layer->is_final = false;
        layer->iterations = 1; /* so that the decoder keeps its messages */
    }
}

/* Soft decisions that were made while an earlier layer was in the way can be wrong and sure of
 * themselves, and then confirm each other. So when the passes are stuck and a layer has been
 * decoded since they began, the other layers start afresh. Such LLRs can also hold a few parity
 * bits of a decoded layer at the wrong value, so one that is sure of itself is encoded again and
 * taken.
 *
 * A genie gives away a layer that is still stuck. So trial frames show for every layer whether it
 * would fail on its own. */
static NextPass wanted_pass(Decider *decider) {
    Frame *self = (Frame *)decider;
    const size_t layers = self->codebook->layers;
    const bool has_passes_left = ++self->passes < self->options.passes;
    const size_t first = first_open_layer(self);
    const bool is_at_end = !self->has_decoded || first == layers;
    self->has_decoded = false;
    if (has_passes_left && (!is_at_end || first > self->confirmed)) {
        decode_again(self, first, is_at_end);
        self->confirmed = is_at_end ? first : self->confirmed;
        return FURTHER_PASS;
    }
    if (first == layers)
        return NO_PASS;
    if (has_passes_left && first == self->known_at_start &&
        self->layers[first].lowest_output < SURE_ENTROPY && first + 1 < layers) {
        code_encode(self->codebook->codes[first], self->layers[first].decoded);
        final_decision(self, first, false);
    } else if (!has_passes_left || first == self->known_at_start) {
        if (!self->options.has_genie)
            return NO_PASS;
        final_decision(self, first, true);
        self->passes = 0;
    }
    self->known_at_start = first_open_layer(self);
    for (size_t m = first; m < layers; m++)
        restart(&self->layers[m]);
    return self->known_at_start < layers ? FRESH_PASS : NO_PASS;
}

/* Between passes each layer's decoder keeps its messages. With one pass they all use the first. */
static bool open_layer(Frame *self, size_t m, size_t columns) {
    const Codebook *codebook = self->codebook;
    const bool is_iterative = self->options.passes > 1;
    Layer *layer = &self->layers[m];
    layer->sent = calloc(3, columns);
    layer->drawn = layer->sent != NULL ? layer->sent + 2 * columns : NULL;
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
    *self = (Frame){.decider = {known, options.passes > 1 ? decode_further : decode_once,
                                wanted_pass, codebook->layers},
                    .modem = modem,
                    .codebook = codebook,
                    .options = options,
                    .stop = stop};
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
    const uint64_t batch = index / WORDS_AT_ONCE + 1;
    const bool is_drawn = seed == frame->drawn_seed && batch == frame->drawn_batch;
    const unsigned number = index % WORDS_AT_ONCE;
    Random randoms[WORDS_AT_ONCE];
    for (size_t i = 0; !is_drawn && i < WORDS_AT_ONCE; i++)
        randoms[i] = random_start(seed, random_stream(STREAM_INFORMATION, index - number + i));
    for (size_t m = 0; m < frame->codebook->layers; m++) {
        const Code *code = frame->codebook->codes[m];
        Layer *layer = &frame->layers[m];
        if (code != NULL && !is_drawn)
            code_draw(code, randoms, layer->drawn);
        if (code != NULL)
            code_take_word(code, layer->drawn, number, layer->sent);
    }
    frame->drawn_seed = seed;
    frame->drawn_batch = batch;
    frame->is_edited = false;
    modem_draw(frame->modem, seed, random_stream(STREAM_FRAMES, index));
}

void frame_set_information(Frame *frame, size_t layer, size_t bit, bool value) {
    frame->is_edited = true;
    frame->layers[layer].sent[code_information_column(frame->codebook->codes[layer], bit)] = value;
}

bool frame_decoded_information(const Frame *frame, size_t layer, size_t bit) {
    return frame->layers[layer]
        .decoded[code_information_column(frame->codebook->codes[layer], bit)];
}

Status frame_run(Frame *frame, LayerOutcome *outcomes) {
    const Codebook *codebook = frame->codebook;
    frame->outcomes = memset(outcomes, 0, codebook->layers * sizeof *outcomes);
    frame->passes = frame->confirmed = 0;
    for (size_t m = 0; m < codebook->layers && !stop_requested(frame->stop); m++) {
        frame->layers[m].is_final = frame->layers[m].is_given = false;
        frame->layers[m].age = 0;
        restart(&frame->layers[m]);
        if (codebook->codes[m] == NULL)
            continue;
        if (frame->is_edited)
            code_encode(codebook->codes[m], frame->layers[m].sent);
        codebook_interleave(codebook, m, frame->layers[m].sent, modem_bits(frame->modem, m));
    }
    frame->known_at_start = first_open_layer(frame);
    const Status status = modem_run(frame->modem, &frame->decider, frame->stop);
    for (size_t m = 0; m < codebook->layers && status == STATUS_OK; m++)
        if (codebook->codes[m] != NULL)
            outcomes[m].bit_errors = (uint32_t)code_bit_errors(
                codebook->codes[m], frame->layers[m].sent, frame->layers[m].decoded);
    return status;
}
