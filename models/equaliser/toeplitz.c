#include "models/equaliser/toeplitz.h"

#include "models/dsp/vector_doubles.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The Schur algorithm finds the Cholesky factor T = U^H U a row at a time. It carries two vectors:
 * the current row of U, and a generator. One hyperbolic rotation of the pair, which zeroes the
 * generator's entry on the diagonal, gives the next row. Both stay inside the band, so a row costs
 * O(band), where a general banded Cholesky needs O(band^2) and Levinson's recursion O(order). The
 * rotation is in the "mixed" form, which is numerically stable.
 *
 * Back substitution wants the rows in reverse. The largest factor would take 64 MB, so only one
 * segment of rows is held, and the others are made again from a checkpoint. */

enum { SEGMENT_ENTRIES = 1 << 17 };

/* Below these a rotation or an unknown is lost in rounding, and would only breed denormals. */
static const double NEGLIGIBLE_REFLECTION = 1e-20;
static const double NEGLIGIBLE_VALUE = 1e-120;

/* A row of U starts at its diagonal. So does the generator, which therefore moves down by one entry
 * from each row to the next. Zeros pad every plane to whole vectors. */
struct Toeplitz {
    size_t order, band, planes;
    size_t width;    /* of one plane of a row */
    size_t row_size; /* planes * width */
    size_t generator_size;
    size_t reach; /* of one plane of the two vectors: order + width */
    size_t segment_rows, segments;
    double *rows;        /* segment_rows + 1 rows of U */
    double *checkpoints; /* for each segment, its first row and the generator beside it */
    double *generator;   /* like a row, with one more vector of zeros after each plane */
    double *halfway;     /* b, which turns into U^-H b */
    double *solution;
};

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

Toeplitz *toeplitz_create(size_t order, size_t band, size_t planes) {
    if (band == 0 || band > order || planes < 1 || planes > 2)
        return NULL;
    const size_t width = whole_lanes(band);
    const size_t row_size = planes * width;
    const size_t generator_size = planes * (width + LANES);
    const size_t reach = whole_lanes(order) + width;
    const size_t segment_rows = smaller(order, SEGMENT_ENTRIES / band + 1);
    const size_t segments = (order + segment_rows - 1) / segment_rows;
    const size_t header = whole_lanes(sizeof(Toeplitz) / sizeof(double) + 1);
    const size_t entries = header + (segment_rows + 1 + segments) * row_size +
                           (segments + 1) * generator_size + 2 * planes * reach;
    double *room = aligned_alloc(LANES * sizeof(double), entries * sizeof(double));
    if (room == NULL)
        return NULL;
    Toeplitz *self = (Toeplitz *)room;
    *self = (Toeplitz){order,          band,  planes,       width,    row_size,
                       generator_size, reach, segment_rows, segments, .rows = room + header};
    self->checkpoints = self->rows + (segment_rows + 1) * row_size;
    self->generator = self->checkpoints + segments * (row_size + generator_size);
    self->halfway = self->generator + generator_size;
    self->solution = self->halfway + planes * reach;
    return self;
}

void toeplitz_destroy(Toeplitz *solver) {
    free(solver);
}

/* In the functions below `is_complex` is a constant, so each is compiled in two forms. */

/* Makes the row after this one: next = (row - conj(r) generator) / cosine, and generator = cosine
 * generator - r next. */
INLINE bool next_row(const Toeplitz *self, double *row, bool is_complex) {
    const size_t width = self->width;
    double *next = row + self->row_size;
    double *generator = self->generator;
    double *second_plane = generator + width + LANES;
    double r[2] = {generator[1] / row[0], is_complex ? second_plane[1] / row[0] : 0.0};
    if (fabs(r[0]) + fabs(r[1]) < NEGLIGIBLE_REFLECTION)
        r[0] = r[1] = 0.0;
    const double cosine_squared = (1.0 - r[0]) * (1.0 + r[0]) - r[1] * r[1];
    const double cosine = sqrt(cosine_squared);
    const double secant = 1.0 / cosine;
    for (size_t at = 0; at < width; at += LANES)
        FOR_LANES (lane) {
            const size_t i = at + lane;
            const double real = generator[i + 1];
            const double imaginary = is_complex ? second_plane[i + 1] : 0.0;
            if (is_complex) {
                const double made[] = {(row[i] - r[0] * real - r[1] * imaginary) * secant,
                                       (row[width + i] - r[0] * imaginary + r[1] * real) * secant};
                next[i] = made[0];
                next[width + i] = made[1];
                generator[i] = cosine * real - r[0] * made[0] + r[1] * made[1];
                second_plane[i] = cosine * imaginary - r[0] * made[1] - r[1] * made[0];
            } else {
                const double made = next[i] = (row[i] - r[0] * real) * secant;
                generator[i] = cosine * real - r[0] * made;
            }
        }
    return cosine_squared > 0.0;
}

INLINE double flushed(double value) {
    return fabs(value) < NEGLIGIBLE_VALUE ? 0.0 : value;
}

/* Step k of the substitution with U^H. */
INLINE void substitute_forward(const Toeplitz *self, size_t k, const double *row, bool is_complex) {
    const size_t width = self->width;
    double *real = self->halfway + k;
    double *imaginary = real + self->reach;
    const double found[] = {flushed(*real / row[0]),
                            is_complex ? flushed(*imaginary / row[0]) : 0.0};
    if (found[0] != 0.0 || found[1] != 0.0)
        for (size_t at = 0; at < width; at += LANES)
            FOR_LANES (lane) {
                const size_t i = at + lane;
                if (is_complex) {
                    real[i] -= found[0] * row[i] + found[1] * row[width + i];
                    imaginary[i] -= found[1] * row[i] - found[0] * row[width + i];
                } else {
                    real[i] -= found[0] * row[i];
                }
            }
    *real = found[0];
    if (is_complex)
        *imaginary = found[1];
}

/* Step k of that with U. The unknown on the diagonal is still 0, so it may be in the sums. They
 * take the entries that were found last at the end, and need not wait for them until then. */
INLINE void substitute_back(const Toeplitz *self, size_t k, const double *row, bool is_complex) {
    const size_t width = self->width;
    const double inverse = 1.0 / row[0];
    double *real = self->solution + k;
    double *imaginary = real + self->reach;
    double sums[2][LANES] = {{0.0}};
    for (size_t at = width; at > 0; at -= LANES)
        FOR_LANES (lane) {
            const size_t i = at - LANES + lane;
            if (is_complex) {
                sums[0][lane] += row[i] * real[i] - row[width + i] * imaginary[i];
                sums[1][lane] += row[i] * imaginary[i] + row[width + i] * real[i];
            } else {
                sums[0][lane] += row[i] * real[i];
            }
        }
    *real = flushed((self->halfway[k] - sum_of_lanes(sums[0])) * inverse);
    if (is_complex)
        *imaginary = flushed((self->halfway[self->reach + k] - sum_of_lanes(sums[1])) * inverse);
}

/* Fills `rows` from the segment's checkpoint, and leaves the checkpoint of the next segment. */
INLINE bool factor_segment(const Toeplitz *self, size_t segment, bool substitutes,
                           bool is_complex) {
    const size_t size = self->row_size;
    const size_t first = segment * self->segment_rows;
    const size_t stride = size + self->generator_size;
    double *checkpoint = self->checkpoints + segment * stride;
    memcpy(self->rows, checkpoint, size * sizeof(double));
    memcpy(self->generator, checkpoint + size, self->generator_size * sizeof(double));
    double *row = self->rows;
    for (size_t k = first; k < smaller(first + self->segment_rows, self->order); k++, row += size) {
        if (substitutes)
            substitute_forward(self, k, row, is_complex);
        if (k + 1 < self->order && !next_row(self, row, is_complex))
            return false;
    }
    if (segment + 1 < self->segments) {
        memcpy(checkpoint + stride, row, size * sizeof(double));
        memcpy(checkpoint + stride + size, self->generator, self->generator_size * sizeof(double));
    }
    return true;
}

INLINE bool substitute(const Toeplitz *self, bool is_complex) {
    for (size_t segment = 0; segment < self->segments; segment++)
        if (!factor_segment(self, segment, true, is_complex))
            return false;
    for (size_t segment = self->segments; segment-- > 0;) {
        const size_t first = segment * self->segment_rows;
        if (segment + 1 < self->segments && !factor_segment(self, segment, false, is_complex))
            return false;
        for (size_t k = smaller(first + self->segment_rows, self->order); k-- > first;)
            substitute_back(self, k, self->rows + (k - first) * self->row_size, is_complex);
    }
    return true;
}

INLINE bool solve_body(const Toeplitz *self) {
    return self->planes == 2 ? substitute(self, true) : substitute(self, false);
}
VECTORISED(static, bool, solve, (const Toeplitz *self), self)

Status toeplitz_solve(Toeplitz *solver, const double *first_row, double *vector) {
    if (!(first_row[0] > 0.0))
        return STATUS_NUMERIC;
    const double root = sqrt(first_row[0]);
    const size_t bytes = solver->order * sizeof(double);
    memset(solver->checkpoints, 0, (solver->row_size + solver->generator_size) * sizeof(double));
    memset(solver->halfway, 0, 2 * solver->planes * solver->reach * sizeof(double));
    for (size_t plane = 0; plane < solver->planes; plane++) {
        double *row = solver->checkpoints + plane * solver->width;
        double *generator = row + solver->row_size + plane * LANES;
        for (size_t i = 0; i < solver->band; i++)
            row[i] = generator[i] = first_row[plane * solver->band + i] / root;
        memcpy(solver->halfway + plane * solver->reach, vector + plane * solver->order, bytes);
    }
    if (!solve(solver))
        return STATUS_NUMERIC;
    for (size_t plane = 0; plane < solver->planes; plane++)
        memcpy(vector + plane * solver->order, solver->solution + plane * solver->reach, bytes);
    return STATUS_OK;
}
