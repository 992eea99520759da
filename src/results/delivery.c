#include "src/results/delivery.h"

#include "models/units.h"

static double ratio(double part, double whole) {
    return whole > 0.0 ? part / whole : (double)NAN;
}

static double block_of(const Result *result) {
    return result->coded.has_rates ? (double)result->coded.block : 0.0;
}

/* The code bits of a layer in one channel use. */
static double uses_of(const Result *result) {
    return result->link->channel->dimensions * link_data_share(result->link);
}

CodedFigures coded_total(const Result *result) {
    const double frames = (double)result->coded.frames;
    const double information = (double)result->coded.information;
    CodedFigures figures = {.rate = uses_of(result) * ratio(information, block_of(result)),
                            .fer = ratio((double)result->coded.frame_errors, frames),
                            .ber = ratio((double)result->coded.bit_errors, frames * information)};
    /* Where nothing is sent, nothing is lost either. */
    if (figures.rate == 0.0)
        figures.fer = figures.ber = 0.0;
    figures.throughput = figures.rate * (1.0 - figures.fer);
    for (size_t m = 0; m < result->layers; m++)
        figures.iterations += (double)result->codes[m].iterations;
    figures.iterations =
        ratio(figures.iterations, frames * (double)(result->layers - coded_idle_layers(result)));
    return figures;
}

CodedFigures coded_layer(const Result *result, size_t layer) {
    const LayerCode *code = &result->codes[layer];
    const double frames = (double)result->coded.frames;
    CodedFigures figures = {.rate = ratio((double)code->information, block_of(result)),
                            .fer = ratio((double)code->frame_errors, frames),
                            .ber =
                                ratio((double)code->bit_errors, frames * (double)code->information),
                            .iterations = ratio((double)code->iterations, frames)};
    if (figures.rate == 0.0)
        figures.fer = figures.ber = 0.0;
    figures.throughput = uses_of(result) * figures.rate * (1.0 - figures.fer);
    return figures;
}

/* Either kind of signal has the SNR in each real dimension, which is 2 Es / N0 there. */
double coded_ebn0_db(const Result *result) {
    const double rate = coded_total(result).rate / result->link->channel->dimensions;
    return rate > 0.0 ? result->settings->snr_db - to_db(2.0 * rate) : (double)NAN;
}

size_t coded_idle_layers(const Result *result) {
    size_t idle = 0;
    for (size_t m = 0; m < result->layers && result->coded.has_rates; m++)
        idle += result->codes[m].information == 0;
    return idle;
}
