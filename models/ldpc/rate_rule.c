#include "models/ldpc/rate_rule.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#include "models/dsp/units.h"
#include "models/ldpc/family.h"
#include "models/rates/layer_rate.h"

/* ---- The measured margins ---- */

/* The rows are what src/tools/margins.c prints. Other frame error rates follow from the two that
 * were measured, and from the shape of a waterfall. */

/* clang-format off */
const double MARGIN_RATES[MARGIN_RATE_COUNT] = {
    0.04, 0.05, 0.064, 0.08, 0.1, 0.12, 0.145, 0.175, 0.21, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55,
    0.6, 0.65, 0.7, 0.75, 0.8, 0.84, 0.88, 0.91, 0.95};

static const MarginRow ROWS[] = {
    {90, 0.0005,
     {[4] = 2.971},
     {[4] = 10.041}},
    {160, 0.0005,
     {[4] = 2.530},
     {[4] = 8.192}},
    {280, 0.0005,
     {[4] = 2.069},
     {[4] = 5.508}},
    {400, 0.0005,
     {[4] = 1.876},
     {[4] = 4.562}},
    {512, 0.0005,
     {2.468, 2.356, 2.085, 1.872, 1.674, 1.708, 1.529, 1.457, 1.365, 1.353, 1.328, 1.301, 1.205,
      1.178, 1.147, 1.092, 1.028, 0.965, 0.940, 0.944, 0.929, 0.944, 0.948, 0.851, 0.808},
     {6.321, 6.470, 4.996, 4.500, 4.078, 3.887, 3.622, 3.413, 3.204, 3.066, 3.006, 3.962, 3.230,
      2.875, 2.846, 3.050, 2.723, 2.257, 2.371, 2.712, 3.026, 2.967, 2.977, 2.650, 2.296}},
    {1024, 0.0005,
     {1.797, 1.727, 1.672, 1.494, 1.379, 1.372, 1.241, 1.175, 1.131, 1.093, 1.080, 0.983, 0.922,
      0.930, 0.914, 0.863, 0.808, 0.776, 0.762, 0.770, 0.727, 0.738, 0.728, 0.740, 0.729},
     {4.261, 4.263, 3.771, 3.671, 3.205, 3.125, 3.177, 2.814, 2.481, 2.526, 2.578, 3.326, 2.530,
      2.544, 2.561, 2.371, 2.191, 1.686, 1.700, 1.638, 2.124, 2.738, 3.133, 3.106, 2.193}},
    {2048, 0.0005,
     {1.478, 1.402, 1.306, 1.190, 1.120, 1.005, 0.998, 0.908, 0.898, 0.853, 0.880, 0.776, 0.757,
      0.729, 0.691, 0.667, 0.668, 0.733, 0.714, 0.710, 0.707, 0.585, 0.623, 0.609, 0.604},
     {3.538, 3.411, 3.179, 2.895, 2.599, 2.444, 2.283, 2.219, 2.125, 1.956, 1.972, 2.216, 2.105,
      2.561, 2.050, 2.034, 1.924, 1.309, 1.305, 1.280, 1.336, 1.341, 2.326, 2.736, 2.522}},
    {4096, 0.0005,
     {1.217, 1.053, 1.040, 0.967, 0.869, 0.818, 0.783, 0.740, 0.718, 0.703, 0.734, 0.606, 0.589,
      0.581, 0.558, 0.545, 0.538, 0.517, 0.520, 0.527, 0.550, 0.556, 0.560, 0.495, 0.500},
     {2.823, 2.607, 2.620, 2.284, 2.189, 1.993, 1.815, 1.647, 1.523, 1.513, 1.451, 1.648, 1.454,
      1.295, 1.326, 1.305, 1.016, 0.994, 0.926, 0.966, 0.939, 0.960, 1.006, 1.939, 2.423}},
    {8192, 0.001,
     {0.957, 0.915, 0.850, 0.759, 0.707, 0.673, 0.642, 0.625, 0.594, 0.584, 0.639, 0.506, 0.490,
      0.474, 0.471, 0.463, 0.430, 0.444, 0.427, 0.418, 0.413, 0.415, 0.431, 0.437, 0.462},
     {2.198, 1.959, 1.735, 1.472, 1.440, 1.347, 1.268, 1.159, 1.127, 1.077, 1.041, 0.902, 0.882,
      1.351, 0.845, 0.805, 0.785, 0.752, 0.723, 0.705, 0.700, 0.696, 0.758, 0.729, 0.823}},
    {16384, 0.001,
     {0.773, 0.652, 0.738, 0.597, 0.520, 0.519, 0.504, 0.430, 0.406, 0.401, 0.345, 0.334, 0.336,
      0.337, 0.325, 0.295, 0.280, 0.252, 0.240, 0.244, 0.245, 0.260, 0.278, 0.282, 0.266},
     {1.978, 1.656, 1.389, 1.334, 1.132, 1.098, 1.041, 0.909, 0.762, 0.791, 0.667, 0.731, 0.646,
      0.629, 0.590, 0.549, 0.514, 0.536, 0.464, 0.511, 0.516, 0.500, 0.568, 0.614, 1.090}},
    {65536, 0.01,
     {0.415, 0.402, 0.475, 0.370, 0.328, 0.307, 0.292, 0.284, 0.260, 0.246, 0.212, 0.206, 0.209,
      0.204, 0.196, 0.187, 0.168, 0.152, 0.150, 0.154, 0.158, 0.144, 0.161, 0.167, 0.172},
     {0.702, 0.652, 0.687, 0.550, 0.513, 0.466, 0.421, 0.413, 0.388, 0.349, 0.319, 0.302, 0.301,
      0.299, 0.277, 0.278, 0.239, 0.219, 0.223, 0.224, 0.232, 0.216, 0.235, 0.244, 0.250}},
    {262144, 0.2,
     {0.291, 0.267, 0.342, 0.287, 0.241, 0.211, 0.223, 0.212, 0.191, 0.180, 0.156, 0.166, 0.158,
      0.145, 0.133, 0.133, 0.109, 0.113, 0.116, 0.119, 0.130, 0.107, 0.119, 0.129, 0.128},
     {0}},
    {1048576, 0.2,
     {0.214, 0.208, 0.311, 0.231, 0.198, 0.184, 0.182, 0.184, 0.169, 0.164, 0.141, 0.131, 0.123,
      0.119, 0.114, 0.103, 0.087, 0.090, 0.091, 0.095, 0.092, 0.093, 0.098, 0.110, 0.110},
     {0}},
};

/* What a long code needs on top, halfway from each rate to the next, where no design was made. */
static const double BETWEEN_DB[MARGIN_RATE_COUNT - 1] = {
    0.001, 0.188, 0.032, 0.041, 0.017, 0.016, 0.001, 0.006, 0.009, 0.001, 0.001, 0.099, 0.001,
    0.012, 0.009, 0.004, 0.008, 0.002, 0.004, 0.001, 0.001, 0.021, 0.014, 0.007};
/* clang-format on */

enum { ROW_COUNT = sizeof ROWS / sizeof ROWS[0] };

/* Beyond what was measured there may be a floor, so the slope is taken this much flatter. */
static const double CAUTION = 1.6;

/* A waterfall is as steep as a Gaussian's tail. Up to this block a code may also have an error
 * floor, which is a straight line on a log scale. */
enum { LONGEST_SHORT_CODE = 4096 };

/* The survey's walk errs on the safe side there: at the margin where it settles, a short code loses
 * about this share of the frames that it aimed at. */
static const double SHORT_CODE_SURVEY_BIAS = 0.5;

/* Without a floor, the waterfall of a short code is this much wider than the spread of the
 * channel's own information makes it. It is the median over the table's rows of 1024 to 4096 bits.
 */
static const double WATERFALL_WIDENING = 1.25;

/* What a code needs on top for each unit of non-Gaussianity (see bit_channel.c for the fit). The
 * long designs are tuned to Gaussian LLRs and need all of it. A short code gains about as much from
 * the narrower spread of such LLRs as it loses, so the allowance sets in between these blocks. */
static const double NON_GAUSSIAN_DB = 0.9;
static const double NON_GAUSSIAN_BLOCKS[] = {2048.0, 16384.0};

static double deviations_below_high_fer(double fer) {
    return gsl_cdf_ugaussian_Qinv(fer) - gsl_cdf_ugaussian_Qinv(HIGH_FER);
}

/* Over n bits, ln SINR has about the variance (2 + 4 / SINR) / n. */
double margin_waterfall_deviation_db(double sinr, double block) {
    return WATERFALL_WIDENING * 10.0 / M_LN10 * sqrt((2.0 + 4.0 / sinr) / block);
}

/* A depth of 1 is the lower of the two measurements. */
static double cautious(double depth) {
    return depth + (CAUTION - 1.0) * fmax(depth - 1.0, 0.0);
}

/* A row with one measurement has the waterfall of the row before, narrower by the root of the
 * block. */
static double measured_db(const MarginRow *row, size_t rate, double fer) {
    const MarginRow *model = row;
    while (model->low_fer == HIGH_FER)
        model--;
    const bool is_short = model->block <= LONGEST_SHORT_CODE;
    const double low_fer = model->low_fer * (is_short ? SHORT_CODE_SURVEY_BIAS : 1.0);
    const double deviations = deviations_below_high_fer(low_fer);
    const double depth = cautious(deviations_below_high_fer(fer) / deviations);
    const double width = (model->margin_low_fer_db[rate] - model->margin_high_fer_db[rate]) *
                         sqrt((double)model->block / (double)row->block);
    if (!is_short)
        return row->margin_high_fer_db[rate] + width * depth;

    const double sinr =
        -2.0 * M_LN2 * log1p(-MARGIN_RATES[rate]) * from_db(row->margin_high_fer_db[rate]);
    const double waterfall = deviations * margin_waterfall_deviation_db(sinr, (double)row->block);
    return row->margin_high_fer_db[rate] +
           fmax(fmin(width, waterfall) * depth,
                width * cautious(log(HIGH_FER / fer) / log(HIGH_FER / low_fer)));
}

/* The margin at a row's own block. The spread that coloured noise adds to the SINR is independent
 * of the one that gives the waterfall its width, so the two add as squares. */
static double margin_of_row(const MarginRow *row, BitChannel channel, double rate, double fer) {
    const double block = (double)row->block;
    rate = block < 512.0 ? family_least_rate(0.0) : rate; /* the only one that was measured there */
    size_t i = 0;
    while (i + 2 < MARGIN_RATE_COUNT && MARGIN_RATES[i + 1] <= rate)
        i++;
    const double along = (rate - MARGIN_RATES[i]) / (MARGIN_RATES[i + 1] - MARGIN_RATES[i]);
    double margin_db =
        (1.0 - along) * measured_db(row, i, fer) + along * measured_db(row, i + 1, fer);
    if (channel.excess_variance > 0.0) {
        const double width_db = margin_db - (1.0 - along) * measured_db(row, i, 0.5) -
                                along * measured_db(row, i + 1, 0.5);
        const double spread_db =
            10.0 / M_LN10 * gsl_cdf_ugaussian_Qinv(fer) * sqrt(channel.excess_variance / block);
        margin_db += hypot(width_db, spread_db) - width_db;
    }
    if (family_is_long(block))
        margin_db += BETWEEN_DB[i] * fmax(1.0 - fabs(2.0 * along - 1.0), 0.0);
    const double onset =
        log(block / NON_GAUSSIAN_BLOCKS[0]) / log(NON_GAUSSIAN_BLOCKS[1] / NON_GAUSSIAN_BLOCKS[0]);
    return margin_db + NON_GAUSSIAN_DB * channel.non_gaussianity * fmin(fmax(onset, 0.0), 1.0);
}

/* A straight line in the log of the block. The survey drew a few codes for each entry, and an
 * unlucky one can leave a longer block with more margin than a shorter. The shorter gets it too. */
double margin_needed_db(BitChannel channel, double rate, double block, double fer) {
    const MarginRow *row = ROWS;
    while (row + 2 < ROWS + ROW_COUNT && (double)row[1].block <= block)
        row++;
    const double longer =
        fmin(log(block / (double)row->block) / log((double)row[1].block / (double)row->block), 1.0);
    const double next_db = margin_of_row(row + 1, channel, rate, fer);
    double margin_db =
        fmax((1.0 - longer) * margin_of_row(row, channel, rate, fer) + longer * next_db, next_db);
    for (row += 2; row < ROWS + ROW_COUNT; row++)
        margin_db = fmax(margin_db, margin_of_row(row, channel, rate, fer));
    return margin_db;
}

/* The next lower rate at which the margin's slope changes, or 0. */
static double margin_rate_below(double rate) {
    for (size_t half = 2 * MARGIN_RATE_COUNT - 1; half-- > 0;) {
        const double corner = (MARGIN_RATES[half / 2] + MARGIN_RATES[(half + 1) / 2]) / 2.0;
        if (corner < rate)
            return corner;
    }
    return 0.0;
}

double margin_lowest_measured(size_t block) {
    return block <= 16384 ? 1e-3 : 1e-2;
}

/* ---- The rule ---- */

enum { MOST_STEPS = 80 };
static const double ACCURACY = 1e-6; /* of a rate */

double rate_margin_db(double achievable, double code_rate) {
    return to_db(sinr_for_rate(achievable) / sinr_for_rate(code_rate));
}

typedef struct {
    BitChannel channel;
    double sinr; /* at which BPSK has the outage rate */
    double block, fer;
} Search;

/* The rate that the SINR allows once the margin of a code of this rate is taken off, less this
 * rate. The code keeps to `fer` if that is not negative. Below the family's least rate a shorter
 * code is repeated, and the SINRs of its repeats add up. */
static double spare_rate(const Search *search, double rate) {
    const double inner = fmax(rate, family_least_rate(rate * search->block));
    const double usable =
        search->sinr / from_db(margin_needed_db(search->channel, inner,
                                                search->block * rate / inner, search->fer));
    return (inner > rate ? inner * usable / sinr_for_rate(inner) : rate_gaussian(usable)) - rate;
}

/* The rate between these two with nothing to spare, by the Illinois form of regula falsi. */
static double refine(const Search *search, double rates[2], double spare[2]) {
    size_t moved = 2;
    for (int step = 0; step < MOST_STEPS && rates[1] - rates[0] > ACCURACY * rates[0]; step++) {
        const double rate = rates[0] + (rates[1] - rates[0]) * spare[0] / (spare[0] - spare[1]);
        const double here = spare_rate(search, rate);
        const size_t end = here < 0.0;
        if (fabs(here) < ACCURACY * rate)
            return rate;
        spare[!end] /= end == moved ? 2.0 : 1.0;
        rates[end] = rate;
        spare[end] = here;
        moved = end;
    }
    return rates[0];
}

/* The margin is smooth between the rates at which it was measured, but goes up and down from one to
 * the next. So the search comes down from the limit and stops at each of them. */
static double highest_rate(const Search *search) {
    const double highest = fmin(search->channel.outage_rate, HIGHEST_CODE_RATE);
    double rates[] = {highest, highest};
    double spare[] = {0.0, 0.0};
    for (int step = 0; step < MOST_STEPS && rates[0] * search->block > MOST_REPEATED_BITS; step++) {
        spare[0] = spare_rate(search, rates[0]);
        if (spare[0] > -ACCURACY * rates[0])
            return step > 0 && spare[0] > 0.0 ? refine(search, rates, spare) : rates[0];
        rates[1] = rates[0];
        spare[1] = spare[0];
        rates[0] = fmax(rates[1] + spare[1], margin_rate_below(rates[1]));
    }
    return rates[0];
}

/* Bits that are only repeated are each wrong with the probability Q(sqrt(repeats SINR)). */
static double repeated_bits(double sinr, double fer, size_t block) {
    size_t bits = MOST_REPEATED_BITS;
    for (; bits > 0; bits--) {
        const size_t repeats = block / bits;
        if ((double)bits * gsl_cdf_ugaussian_Q(sqrt((double)repeats * sinr)) <= fer)
            break;
    }
    return (double)bits;
}

double rate_rule_bits(BitChannel channel, RateRequest request) {
    const double block = (double)request.block;
    if (!isnan(request.code_rate))
        return round(request.code_rate * block);
    if (!isnan(request.margin_db)) {
        const double rate = rate_gaussian(sinr_for_rate(channel.rate) / from_db(request.margin_db));
        return rate < LOWEST_CODE_RATE ? 0.0 : fmin(rate, HIGHEST_CODE_RATE) * block;
    }
    const Search search = {channel, sinr_for_rate(channel.outage_rate), block, request.fer};
    const double bits = highest_rate(&search) * block;
    return bits >= MOST_REPEATED_BITS + 1 ? bits
                                          : repeated_bits(search.sinr, request.fer, request.block);
}
