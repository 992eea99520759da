/* Measures the margins that the lab's codes need, and prints the rows of models/ldpc/rate_rule.c:
 *
 *     make build/margins && build/margins BLOCK...
 *
 * The word "between" in place of a block prints BETWEEN_DB.
 *
 * It sends BPSK through Gaussian noise, with a new code every so often. The SINR goes up a step at
 * each lost frame and creeps down at each good one, so it settles where the wanted share is lost.
 */
#include "models/dsp/dft.h"
#include "models/dsp/kernels.h"
#include "models/dsp/units.h"
#include "models/ldpc/code.h"
#include "models/ldpc/decoder.h"
#include "models/ldpc/rate_rule.h"
#include "models/rates/layer_rate.h"
#include "src/util/memory.h"
#include "src/util/parallel.h"
#include "src/util/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ITERATIONS = 200, CODES = 8 };
static const BitChannel WHITE_NOISE = {.excess_variance = 0.0};

typedef struct {
    size_t block;
    MarginRow row;
} Measurement;

/* One code and one codeword, sent over and over. The bits are not interleaved. */
typedef struct {
    Code *code;
    Decoder *decoder;
    uint8_t *sent, *decided;
    uint32_t *words, *interleaver;
    float *llrs;
    size_t floats;
    Random random;
} Trial;

static Trial open_trial(size_t information, size_t block, uint64_t seed) {
    Trial trial = {.floats = (block + 31) / 32 * 32, .random = random_start(seed, block)};
    if (code_from_family(information, block, seed, NULL, &trial.code) != STATUS_OK)
        out_of_memory();
    trial.decoder = decoder_create((const Code *[]){trial.code}, 1);
    trial.sent = allocate(trial.code->columns, 1);
    trial.decided = allocate(trial.code->columns, 1);
    trial.words = allocate(trial.floats, sizeof(uint32_t));
    trial.interleaver = allocate(block, sizeof(uint32_t));
    trial.llrs = signal_new(trial.floats);
    code_draw_word(trial.code, &trial.random, trial.sent);
    for (uint32_t i = 0; i < block; i++)
        trial.interleaver[i] = i;
    return trial;
}

static void close_trial(Trial *trial) {
    decoder_destroy(trial->decoder);
    code_destroy(trial->code);
    free(trial->sent);
    free(trial->decided);
    free(trial->words);
    free(trial->interleaver);
    free(trial->llrs);
}

static bool is_lost(Trial *trial, double sinr) {
    const Code *code = trial->code;
    random_fill_words(&trial->random, trial->words, trial->floats);
    kernels_get(0)->gaussian(trial->words, (float)(1.0 / sqrt(sinr)), trial->floats, trial->llrs);
    for (size_t i = 0; i < code->block; i++)
        trial->llrs[i] += 1.0F - 2.0F * (float)code_sent_bit(code, trial->sent, i);
    decoder_set_llrs(trial->decoder, code, (Llrs){trial->llrs, (float)(-2.0 * sinr)},
                     trial->interleaver);
    decoder_run(trial->decoder, code, SCHEDULE_LAYERED, ITERATIONS, NULL, trial->decided, NULL);
    return code_bit_errors(code, trial->sent, trial->decided) > 0;
}

/* The margin at which the share `fer` is lost, by stochastic approximation: the mean over so many
 * frames, after those of the first code have let it settle. The step size only sets how fast it
 * does. */
static double find_margin_db(double rate, size_t block, double fer, double frames,
                             double margin_db) {
    const size_t information = (size_t)ceil(rate * (double)block - 1e-9);
    const double limit = sinr_for_rate((double)information / (double)block);
    const double step = 1.6 * pow(rate, -0.38) * pow(1.0 - rate, -0.3) / sqrt((double)block) *
                        (block > 100000 ? 2.5 : 1.0);
    double sum = 0.0;
    double count = 0.0;
    for (uint64_t seed = 0; seed <= CODES; seed++) {
        Trial trial = open_trial(information, block, 100 + seed);
        for (size_t frame = 0; (double)frame < frames / CODES; frame++) {
            margin_db += (seed == 0 ? 2.0 : 1.0) * step *
                         ((double)is_lost(&trial, limit * from_db(margin_db)) - fer);
            sum += seed > 0 ? margin_db : 0.0;
            count += seed > 0;
        }
        close_trial(&trial);
    }
    return sum / count;
}

static Status measure(void *context, size_t thread, size_t index) {
    (void)thread;
    Measurement *measurement = context;
    const double rate = MARGIN_RATES[index];
    const size_t block = measurement->block;
    const double low_fer = measurement->row.low_fer;
    if (block < 512 && rate != family_least_rate(0.0))
        return STATUS_OK; /* such blocks only serve codes of few bits */
    const double margin_db =
        find_margin_db(rate, block, HIGH_FER,
                       block > 100000  ? 48
                       : block > 10000 ? 240
                                       : 1200,
                       margin_needed_db(WHITE_NOISE, rate, (double)block, HIGH_FER));
    measurement->row.margin_high_fer_db[index] = margin_db;
    measurement->row.margin_low_fer_db[index] =
        block > 100000
            ? 0.0
            : find_margin_db(rate, block, low_fer, (block > 5000 ? 10.0 : 18.0) / low_fer,
                             margin_db +
                                 margin_needed_db(WHITE_NOISE, rate, (double)block, low_fer) -
                                 margin_needed_db(WHITE_NOISE, rate, (double)block, HIGH_FER));
    return STATUS_OK;
}

/* On both sides of where one design takes over from the next. */
static Status measure_between(void *context, size_t thread, size_t index) {
    (void)thread;
    enum { BLOCK = 262144 };
    const double *ends = &MARGIN_RATES[index];
    const double odds = sqrt(ends[0] / (1.0 - ends[0]) * ends[1] / (1.0 - ends[1]));
    const double level = (margin_needed_db(WHITE_NOISE, ends[0], BLOCK, HIGH_FER) +
                          margin_needed_db(WHITE_NOISE, ends[1], BLOCK, HIGH_FER)) /
                         2.0;
    double most = level + 0.001;
    for (int side = -1; side <= 1; side += 2)
        most = fmax(most, find_margin_db(1.0 / (1.0 + (1.0 + 0.004 * side) / odds), BLOCK, HIGH_FER,
                                         32, level + 0.03));
    ((double *)context)[index] = most - level;
    return STATUS_OK;
}

/* What was not measured is left out. */
static void print_margins(const double *margins) {
    size_t printed = 0;
    printf(",\n     {");
    for (size_t i = 0; i < MARGIN_RATE_COUNT; i++)
        if (margins[i] != 0.0) {
            printf("%s%s%.3f",
                   printed == 0    ? ""
                   : printed == 13 ? ",\n      "
                                   : ", ",
                   printed == i ? "" : label("[%zu] = ", i).text, margins[i]);
            printed++;
        }
    printf("%s}", printed == 0 ? "0" : "");
}

int main(int argc, char **argv) {
    parallel_prepare_libraries();
    for (int i = 1; i < argc; i++) {
        Measurement measurement = {.block = strtoul(argv[i], NULL, 10)};
        if (strcmp(argv[i], "between") == 0) {
            parallel_for(parallel_threads(UINT64_MAX), MARGIN_RATE_COUNT - 1, measure_between,
                         measurement.row.margin_high_fer_db);
            print_margins(measurement.row.margin_high_fer_db);
            printf("\n");
            continue;
        }
        measurement.row.low_fer = measurement.block > 100000  ? HIGH_FER
                                  : measurement.block > 20000 ? 1e-2
                                  : measurement.block > 5000  ? 1e-3
                                                              : 5e-4;
        parallel_for(parallel_threads(UINT64_MAX), MARGIN_RATE_COUNT, measure, &measurement);
        printf("    {%zu, %g", measurement.block, measurement.row.low_fer);
        print_margins(measurement.row.margin_high_fer_db);
        print_margins(measurement.row.margin_low_fer_db);
        printf("},\n");
        fflush(stdout);
    }
    return 0;
}
