#include "models/equaliser/toeplitz.h"

#include "models/dsp/dft.h"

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

struct Toeplitz {
    size_t order, band, planes;
    size_t row_size;       /* planes * band */
    size_t generator_size; /* of one plane */
    size_t segment_rows, segments;
    double *rows;        /* segment_rows + 1 rows of U, each starting at its diagonal */
    double *generator;   /* indexed by column */
    double *checkpoints; /* for each segment, its first row and the generator beside it */
};

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

Toeplitz *toeplitz_create(size_t order, size_t band, size_t planes) {
    if (band == 0 || band > order || planes < 1 || planes > 2)
        return NULL;
    const size_t row_size = planes * band;
    const size_t generator_size = order + band + 1;
    const size_t segment_rows = smaller(order, SEGMENT_ENTRIES / band + 1);
    const size_t segments = (order + segment_rows - 1) / segment_rows;
    const size_t entries = (segment_rows + 1 + 2 * segments) * row_size + planes * generator_size;
    Toeplitz *self = calloc(1, sizeof *self + entries * sizeof(double));
    if (self == NULL)
        return NULL;
    double *rows = (double *)(self + 1);
    double *checkpoints = rows + (segment_rows + 1) * row_size;
    *self = (Toeplitz){order,      band,           planes,
                       row_size,   generator_size, segment_rows,
                       segments,   rows,           checkpoints + 2 * segments * row_size,
                       checkpoints};
    return self;
}

void toeplitz_destroy(Toeplitz *solver) {
    free(solver);
}

static void rotate_real(const double *restrict row, double *restrict generator, size_t width,
                        double reflection, double cosine, double *restrict next) {
    const double secant = 1.0 / cosine;
    for (size_t i = 0; i < width; i++) {
        next[i] = (row[i] - reflection * generator[i]) * secant;
        generator[i] = cosine * generator[i] - reflection * next[i];
    }
}

/* next = (row - conj(r) generator) / cosine, and generator = cosine generator - r next. */
static void rotate_complex(const Toeplitz *self, const double *restrict row,
                           double *restrict generator, size_t width, const double r[2],
                           double cosine, double *restrict next) {
    const double secant = 1.0 / cosine;
    const size_t band = self->band;
    const size_t plane = self->generator_size;
    for (size_t i = 0; i < width; i++) {
        next[i] = (row[i] - r[0] * generator[i] - r[1] * generator[plane + i]) * secant;
        next[band + i] =
            (row[band + i] - r[0] * generator[plane + i] + r[1] * generator[i]) * secant;
        generator[i] = cosine * generator[i] - r[0] * next[i] + r[1] * next[band + i];
        generator[plane + i] =
            cosine * generator[plane + i] - r[0] * next[band + i] - r[1] * next[i];
    }
}

/* Makes row k, right after the one before it. */
static bool next_row(Toeplitz *self, size_t k, double *row) {
    double *generator = self->generator + k;
    double reflection[2] = {0.0, 0.0};
    for (size_t plane = 0; plane < self->planes; plane++) {
        generator[plane * self->generator_size + self->band - 1] = 0.0;
        reflection[plane] = generator[plane * self->generator_size] / row[0];
    }
    const double cosine_squared =
        (1.0 - reflection[0]) * (1.0 + reflection[0]) - reflection[1] * reflection[1];
    const size_t width = smaller(self->band, self->order - k);
    if (!(cosine_squared > 0.0))
        return false;
    if (fabs(reflection[0]) + fabs(reflection[1]) < NEGLIGIBLE_REFLECTION)
        memcpy(row + self->row_size, row, self->row_size * sizeof *row);
    else if (self->planes == 1)
        rotate_real(row, generator, width, reflection[0], sqrt(cosine_squared),
                    row + self->row_size);
    else
        rotate_complex(self, row, generator, width, reflection, sqrt(cosine_squared),
                       row + self->row_size);
    return true;
}

/* Fills `rows` from the segment's checkpoint, and leaves the checkpoint of the next segment. */
static bool factor_segment(Toeplitz *self, size_t segment) {
    const size_t size = self->row_size;
    const size_t first = segment * self->segment_rows;
    const size_t last = smaller(first + self->segment_rows, self->order - 1);
    double *checkpoint = self->checkpoints + segment * 2 * size;
    memcpy(self->rows, checkpoint, size * sizeof(double));
    for (size_t i = 0; i < size; i++)
        self->generator[i / self->band * self->generator_size + first + i % self->band] =
            checkpoint[size + i];

    double *row = self->rows;
    for (size_t k = first + 1; k <= last; k++, row += size)
        if (!next_row(self, k, row))
            return false;
    for (size_t i = 0; segment + 1 < self->segments && i < size; i++) {
        checkpoint[2 * size + i] = row[i];
        checkpoint[3 * size + i] =
            self->generator[i / self->band * self->generator_size + last + i % self->band];
    }
    return true;
}

static double flushed(double value) {
    return fabs(value) < NEGLIGIBLE_VALUE ? 0.0 : value;
}

/* With U^H. */
static void substitute_forward(const Toeplitz *self, size_t segment, double *vector) {
    const size_t first = segment * self->segment_rows;
    for (size_t k = first; k < smaller(first + self->segment_rows, self->order); k++) {
        const double *row = self->rows + (k - first) * self->row_size;
        const size_t rest = smaller(self->band, self->order - k) - 1;
        double *real = vector + k;
        *real = flushed(*real / row[0]);
        plane_add(real + 1, -*real, row + 1, rest);
        if (self->planes == 2) {
            double *imaginary = real + self->order;
            *imaginary = flushed(*imaginary / row[0]);
            plane_add(real + 1, -*imaginary, row + self->band + 1, rest);
            plane_add(imaginary + 1, -*imaginary, row + 1, rest);
            plane_add(imaginary + 1, *real, row + self->band + 1, rest);
        }
    }
}

/* With U. */
static void substitute_back(const Toeplitz *self, size_t segment, double *vector) {
    const size_t first = segment * self->segment_rows;
    for (size_t k = smaller(first + self->segment_rows, self->order); k-- > first;) {
        const double *row = self->rows + (k - first) * self->row_size;
        const size_t rest = smaller(self->band, self->order - k) - 1;
        double *real = vector + k;
        if (self->planes == 2) {
            double *imaginary = real + self->order;
            *real += plane_dot(row + self->band + 1, imaginary + 1, rest);
            *imaginary = flushed((*imaginary - plane_dot(row + 1, imaginary + 1, rest) -
                                  plane_dot(row + self->band + 1, real + 1, rest)) /
                                 row[0]);
        }
        *real = flushed((*real - plane_dot(row + 1, real + 1, rest)) / row[0]);
    }
}

Status toeplitz_solve(Toeplitz *solver, const double *first_row, double *vector) {
    if (!(first_row[0] > 0.0))
        return STATUS_NUMERIC;
    const double root = sqrt(first_row[0]);
    for (size_t i = 0; i < solver->row_size; i++)
        solver->checkpoints[i] = solver->checkpoints[solver->row_size + i] = first_row[i] / root;

    for (size_t segment = 0; segment < solver->segments; segment++) {
        if (!factor_segment(solver, segment))
            return STATUS_NUMERIC;
        substitute_forward(solver, segment, vector);
    }
    for (size_t segment = solver->segments; segment-- > 0;) {
        if (segment + 1 < solver->segments && !factor_segment(solver, segment))
            return STATUS_NUMERIC;
        substitute_back(solver, segment, vector);
    }
    return STATUS_OK;
}
