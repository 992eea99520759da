/* A curve of exact rates wants thousands of filters, and they differ only in S / sigma^2. What a
 * filter gives is a sum of terms w / (S lambda + sigma^2), so in x = ln(1 + S max lambda / sigma^2)
 * it is analytic within pi of the real axis. The axis of x is therefore cut into pieces, and on
 * each a polynomial goes through the designs at Chebyshev's points. The pieces do not depend on the
 * SNR, and are shared through the channel's cache.
 *
 * The exact rate needs only the largest entries of the ISI one by one, and of the others just the
 * sums of their powers. Those sums are analytic too. So a piece orders the entries into levels of
 * falling size, and holds for each level the sums over all that come after it. */
#include "models/equaliser/lmmse.h"

#include "models/dsp/chebyshev.h"

#include <float.h>

enum { POINTS = CHEBYSHEV_COUNT, LEVELS = 16 };
static const double PIECE_WIDTH = 2.0;
_Static_assert((int)LMMSE_POINTS == POINTS && (int)ISI_POWER_SUMS == POWER_SUMS, "lmmse.h agrees");

/* Up to this filter length times channel length, the pieces take a few milliseconds in all. */
enum { QUICK_DESIGN = 1 << 17, MANY_DESIGNS = 2 * POINTS };

/* All is for unit noise and the filter e^x u, which changes slowly. */
struct FilterPiece {
    double gain[CHEBYSHEV_ROOM], isi_energy[CHEBYSHEV_ROOM], output_noise[CHEBYSHEV_ROOM];
    /* Over the entries from ends[level] on, in units of `peak`. */
    double power_sums[LEVELS][POINTS][POWER_SUMS];
    double peak;         /* the largest square of an entry of the ISI, at any point */
    size_t ends[LEVELS]; /* of the entries whose square ever exceeds peak / 2^level; the last has
                            all */
    size_t row_size;
    _Alignas(LANES * sizeof(double)) double rows[]; /* the entries, a row for each point */
};

/* Leaves the ISI in the rows, in its own order and with a zero for the cursor. */
static Status design_points(Lmmse *lmmse, double start, const StopFlag *stop, FilterPiece *piece) {
    for (size_t j = 0; j < POINTS; j++) {
        const double x = start + PIECE_WIDTH * CHEBYSHEV_POINTS[j];
        const Status status = stop_requested(stop)
                                  ? STATUS_CANCELLED
                                  : lmmse_design(lmmse, expm1(x) / lmmse->gain_bound);
        if (status != STATUS_OK)
            return status;
        double *row = piece->rows + j * piece->row_size;
        plane_add(row, exp(x), lmmse->response, lmmse_response_entries(lmmse));
        row[lmmse->cursor] = 0.0;
        piece->gain[j] = exp(x) * lmmse->gain;
        piece->isi_energy[j] = exp(2.0 * x) * lmmse->isi_energy;
        piece->output_noise[j] = exp(2.0 * x) * lmmse->output_noise;
    }
    return STATUS_OK;
}

/* A counting sort. `places` and `scratch` have room for a row. */
INLINE void sort_into_levels(FilterPiece *piece, size_t *places, double *scratch) {
    const size_t size = piece->row_size;
    for (size_t i = 0; i < size; i++) {
        double peak = 0.0;
        UNROLLED
        for (size_t j = 0; j < POINTS; j++) {
            const double square = piece->rows[j * size + i] * piece->rows[j * size + i];
            peak = square > peak ? square : peak;
        }
        scratch[i] = peak;
    }
    piece->peak = DBL_MIN;
    for (size_t i = 0; i < size; i++)
        piece->peak = scratch[i] > piece->peak ? scratch[i] : piece->peak;
    size_t starts[LEVELS] = {0};
    for (size_t i = 0; i < size; i++) {
        const size_t halvings = (bits_of(piece->peak) - bits_of(scratch[i])) >> 52;
        places[i] = halvings + 1 < LEVELS ? halvings + 1 : LEVELS - 1;
        piece->ends[places[i]]++;
    }
    for (size_t level = 1; level < LEVELS; level++) {
        starts[level] = piece->ends[level - 1];
        piece->ends[level] += starts[level];
    }
    for (size_t i = 0; i < size; i++)
        places[i] = starts[places[i]]++;
    for (double *row = piece->rows; row < piece->rows + POINTS * size; row += size) {
        memcpy(scratch, row, size * sizeof(double));
        for (size_t i = 0; i < size; i++)
            row[places[i]] = scratch[i];
    }
}

INLINE void sum_powers(FilterPiece *piece) {
    const double unit = 1.0 / piece->peak;
    for (size_t j = 0; j < POINTS; j++) {
        const double *row = piece->rows + j * piece->row_size;
        double sums[POWER_SUMS][LANES] = {{0.0}};
        for (size_t level = LEVELS - 1; level-- > 0;) {
            const size_t first = piece->ends[level];
            add_to_power_sums(sums, unit, row + first, piece->ends[level + 1] - first, true, 2.0);
            for (size_t k = 0; k < POWER_SUMS; k++)
                piece->power_sums[level][j][k] = sum_of_lanes(sums[k]);
        }
    }
}

INLINE bool summarise_body(FilterPiece *piece) {
    size_t *places = malloc(piece->row_size * sizeof *places);
    double *scratch = malloc(piece->row_size * sizeof *scratch);
    const bool has_room = places != NULL && scratch != NULL;
    if (has_room) {
        sort_into_levels(piece, places, scratch);
        sum_powers(piece);
    }
    free(places);
    free(scratch);
    return has_room;
}
VECTORISED(static, bool, summarise, (FilterPiece * piece), piece)

static Status make_piece(const Recipe *recipe, const StopFlag *stop, void **result, size_t *bytes) {
    const Channel channel = {.taps = recipe->taps, .noise_variance = 1.0};
    Lmmse *lmmse = NULL;
    Status status = lmmse_create(
        &(FilterSpec){&channel, (size_t)recipe->numbers[0], (size_t)recipe->numbers[1]}, &lmmse);
    if (status != STATUS_OK)
        return status;
    const size_t row_size = whole_lanes(lmmse_response_entries(lmmse));
    *bytes = sizeof(FilterPiece) + POINTS * row_size * sizeof(double);
    FilterPiece *piece = aligned_alloc(_Alignof(FilterPiece), *bytes);
    status = STATUS_NO_MEMORY;
    if (piece != NULL) {
        memset(piece, 0, *bytes);
        piece->row_size = row_size;
        status = design_points(lmmse, PIECE_WIDTH * recipe->numbers[2], stop, piece);
    }
    lmmse_destroy(lmmse);
    if (status == STATUS_OK && !summarise(piece))
        status = STATUS_NO_MEMORY;
    if (status == STATUS_OK)
        *result = piece;
    else
        free(piece);
    return status;
}

INLINE double combine_points(const double *weights, const double values[CHEBYSHEV_ROOM]) {
    double sums[LANES];
    FOR_LANES (lane)
        sums[lane] = weights[lane] * values[lane] + weights[LANES + lane] * values[LANES + lane];
    return sum_of_lanes(sums);
}

INLINE Status evaluate_body(Lmmse *lmmse, double position, double growth) {
    const FilterPiece *piece = lmmse->piece;
    const double scale = lmmse->piece_scale = 1.0 / (growth * lmmse->spec.channel->noise_variance);
    double weights[CHEBYSHEV_ROOM];
    chebyshev_weights(position, weights);
    lmmse->gain = scale * combine_points(weights, piece->gain);
    lmmse->isi_energy = scale * scale * combine_points(weights, piece->isi_energy);
    lmmse->output_noise = scale / growth * combine_points(weights, piece->output_noise);
    memcpy(lmmse->piece_weights, weights, sizeof lmmse->piece_weights);
    return STATUS_OK;
}
VECTORISED(static, Status, evaluate, (Lmmse * lmmse, double position, double growth), lmmse,
           position, growth)

Status lmmse_interpolate(Lmmse *lmmse, double undecoded_power, const StopFlag *stop) {
    const FilterSpec *spec = &lmmse->spec;
    const Channel *channel = spec->channel;
    const double growth = 1.0 + undecoded_power * (lmmse->gain_bound / channel->noise_variance);
    const double place = log(growth) / PIECE_WIDTH;
    if (stop_requested(stop))
        return STATUS_CANCELLED;
    if (!(undecoded_power >= 0.0 && place < LMMSE_PIECES))
        return lmmse_design(lmmse, undecoded_power);

    const size_t index = (size_t)place;
    if (lmmse->pieces[index] == NULL) {
        const Recipe recipe = {
            make_piece, channel->taps, {(double)spec->length, (double)spec->delay, (double)index}};
        const Status status = cache_obtain(channel->cache, &recipe, stop, &lmmse->pieces[index]);
        if (status != STATUS_OK)
            return status;
    }
    lmmse->piece = lmmse->pieces[index];
    return evaluate(lmmse, place - (double)index, growth);
}

/* sum = scale * the weighted sum of the rows, over whole vectors. */
INLINE void combine_rows(const double *weights, double scale, const double *rows, size_t row_size,
                         size_t count, double *restrict sum) {
    for (size_t i = 0; i < count; i += LANES)
        FOR_LANES (lane) {
            double values[2] = {0.0, 0.0};
            UNROLLED
            for (size_t j = 0; j < POINTS; j++)
                values[j % 2] += weights[j] * rows[j * row_size + i + lane];
            sum[i + lane] = scale * (values[0] + values[1]);
        }
}

INLINE size_t lmmse_split_isi_body(Lmmse *lmmse, double scale, double limit,
                                   double power_sums[POWER_SUMS]) {
    const FilterPiece *piece = lmmse->piece;
    if (piece == NULL) {
        memcpy(lmmse->isi, lmmse->response, lmmse_response_entries(lmmse) * sizeof(double));
        memset(power_sums, 0, POWER_SUMS * sizeof(double));
        lmmse->isi[lmmse->cursor] = 0.0;
        return lmmse_response_entries(lmmse);
    }
    const double largest = scale * lmmse->piece_scale * lmmse->piece_scale * piece->peak;
    size_t level = 0;
    while (level + 1 < LEVELS && largest > limit * (double)(1 << level))
        level++;
    combine_rows(lmmse->piece_weights, lmmse->piece_scale, piece->rows, piece->row_size,
                 piece->ends[level], lmmse->isi);
    combine_rows(lmmse->piece_weights, 1.0, &piece->power_sums[level][0][0], POWER_SUMS, POWER_SUMS,
                 power_sums);
    const double unit = largest > NEGLIGIBLE_SQUARE && level + 1 < LEVELS ? largest : 0.0;
    double power = unit;
    for (size_t k = 0; k < POWER_SUMS; k++)
        power_sums[k] *= power *= unit;
    return piece->ends[level];
}
VECTORISED(, size_t, lmmse_split_isi,
           (Lmmse * lmmse, double scale, double limit, double power_sums[POWER_SUMS]), lmmse, scale,
           limit, power_sums)

bool lmmse_interpolation_pays(const FilterSpec *spec, size_t designs) {
    const Taps *taps = spec->channel->taps;
    return designs >= MANY_DESIGNS ||
           (designs > 1 && spec->length * taps->length * taps->planes <= QUICK_DESIGN);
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
