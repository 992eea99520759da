/* A curve of exact rates wants thousands of filters, and they differ only in S / sigma^2. What a
 * filter gives is a sum of terms w / (S lambda + sigma^2), so in x = ln(1 + S max lambda / sigma^2)
 * it is analytic within pi of the real axis. The axis of x is therefore cut into pieces, and on
 * each a polynomial goes through the designs at Chebyshev's points. The pieces do not depend on the
 * SNR, and are shared through the channel's cache. */
#include "models/equaliser/lmmse.h"

#include "models/dsp/vector_doubles.h"

enum { POINTS = 12 };
static const double PIECE_WIDTH = 2.0;

/* Up to this filter length times channel length, the pieces take a few milliseconds in all. */
enum { QUICK_DESIGN = 1 << 17, MANY_DESIGNS = 2 * POINTS };

/* -cos(pi j / 11), in order from -1 to 1. */
static const double CHEBYSHEV_POINTS[POINTS] = {-1.0,
                                                -0.9594929736144974,
                                                -0.8412535328311812,
                                                -0.6548607339452851,
                                                -0.41541501300188644,
                                                -0.14231483827328512,
                                                0.14231483827328512,
                                                0.41541501300188644,
                                                0.6548607339452851,
                                                0.8412535328311812,
                                                0.9594929736144974,
                                                1.0};

/* A piece has a row for each point: the response, the ISI's energy and the output noise. They are
 * those for unit noise and the filter e^x u, which changes slowly. */
static size_t response_entries(const Lmmse *lmmse) {
    return lmmse->spec.channel->taps->planes * lmmse->response_length;
}

static size_t row_size(const Lmmse *lmmse) {
    return whole_lanes(response_entries(lmmse) + 2);
}

static Status make_piece(const Recipe *recipe, const StopFlag *stop, void **result, size_t *bytes) {
    const Channel channel = {.taps = recipe->taps, .noise_variance = 1.0};
    Lmmse *lmmse = NULL;
    Status status = lmmse_create(
        &(FilterSpec){&channel, (size_t)recipe->numbers[0], (size_t)recipe->numbers[1]}, &lmmse);
    if (status != STATUS_OK)
        return status;
    const size_t entries = response_entries(lmmse);
    *bytes = POINTS * row_size(lmmse) * sizeof(double);
    double *rows = aligned_alloc(LANES * sizeof(double), *bytes);
    status = rows != NULL ? STATUS_OK : STATUS_NO_MEMORY;
    for (size_t j = 0; j < POINTS && status == STATUS_OK; j++) {
        const double x = PIECE_WIDTH * (recipe->numbers[2] + (1.0 + CHEBYSHEV_POINTS[j]) / 2.0);
        double *row = rows + j * row_size(lmmse);
        status = stop_requested(stop) ? STATUS_CANCELLED
                                      : lmmse_design(lmmse, expm1(x) / lmmse->gain_bound);
        memset(row, 0, row_size(lmmse) * sizeof(double));
        plane_add(row, exp(x), lmmse->response, entries);
        row[entries] = exp(2.0 * x) * lmmse->isi_energy;
        row[entries + 1] = exp(2.0 * x) * lmmse->output_noise;
    }
    lmmse_destroy(lmmse);
    if (status == STATUS_OK)
        *result = rows;
    else
        free(rows);
    return status;
}

/* Lagrange's weights at a position from -1 to 1, in barycentric form. */
INLINE void find_weights(double position, double scale, double weights[POINTS]) {
    double total = 0.0;
    for (size_t j = 0; j < POINTS; j++) {
        const double distance = position - CHEBYSHEV_POINTS[j];
        weights[j] = (j % 2 == 0 ? 1.0 : -1.0) * (j == 0 || j == POINTS - 1 ? 0.5 : 1.0) /
                     (distance == 0.0 ? 1e-30 : distance);
        total += weights[j];
    }
    for (size_t j = 0; j < POINTS; j++)
        weights[j] *= scale / total;
}

INLINE double *combine_rows_body(const double *rows, size_t size, double position, double scale,
                                 double *restrict sum) {
    double weights[POINTS];
    find_weights(position, scale, weights);
    INDEPENDENT
    for (size_t i = 0; i < size; i++) {
        double value = weights[0] * rows[i];
        UNROLLED
        for (size_t j = 1; j < POINTS; j++)
            value += weights[j] * rows[j * size + i];
        sum[i] = value;
    }
    return sum;
}
VECTORISED(static, double *, combine_rows,
           (const double *rows, size_t size, double position, double scale, double *sum), rows,
           size, position, scale, sum)

Status lmmse_interpolate(Lmmse *lmmse, double undecoded_power, const StopFlag *stop) {
    const FilterSpec *spec = &lmmse->spec;
    const Channel *channel = spec->channel;
    const double growth = 1.0 + undecoded_power * lmmse->gain_bound / channel->noise_variance;
    const double place = log(growth) / PIECE_WIDTH;
    if (stop_requested(stop))
        return STATUS_CANCELLED;
    if (!(undecoded_power >= 0.0 && place < LMMSE_PIECES))
        return lmmse_design(lmmse, undecoded_power);

    void **piece = &lmmse->pieces[(size_t)place];
    const Recipe recipe = {
        make_piece, channel->taps, {(double)spec->length, (double)spec->delay, floor(place)}};
    const Status status =
        *piece == NULL ? cache_obtain(channel->cache, &recipe, stop, piece) : STATUS_OK;
    if (status != STATUS_OK)
        return status;
    const double scale = 1.0 / (growth * channel->noise_variance);
    const double *energies =
        combine_rows(*piece, row_size(lmmse), 2.0 * (place - floor(place)) - 1.0, scale,
                     lmmse->response) +
        response_entries(lmmse);
    lmmse->gain = lmmse->response[lmmse->cursor];
    lmmse->isi_energy = scale * energies[0];
    lmmse->output_noise = energies[1] / growth;
    return STATUS_OK;
}

bool lmmse_interpolation_pays(const FilterSpec *spec, size_t designs) {
    const Taps *taps = spec->channel->taps;
    return designs >= MANY_DESIGNS || spec->length * taps->length * taps->planes <= QUICK_DESIGN;
}

typedef struct {
    Lmmse *lmmse;
    const StopFlag *stop;
} Sampling;

static Status sample_gain(void *context, double undecoded_power, double *gain) {
    const Sampling *sampling = context;
    const Status status = lmmse_interpolate(sampling->lmmse, undecoded_power, sampling->stop);
    *gain = sampling->lmmse->gain;
    return status;
}

Status lmmse_gain_curve(const FilterSpec *spec, const StopFlag *stop, GainCurve **curve) {
    Sampling sampling = {.stop = stop};
    Status status = lmmse_create(spec, &sampling.lmmse);
    *curve = NULL;
    if (status == STATUS_OK)
        status = gain_curve_fit(spec->channel->taps, spec->channel->noise_variance, sample_gain,
                                &sampling, curve);
    lmmse_destroy(sampling.lmmse);
    return status;
}
