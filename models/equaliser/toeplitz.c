/* The Schur algorithm finds the Cholesky factor T = U^T U a row at a time. It carries two vectors:
 * the current row of U, and a companion. One hyperbolic rotation of the pair, which zeroes the
 * companion's entry on the diagonal, gives the next row. Both stay inside the band, so a row costs
 * O(band), where a general banded Cholesky needs O(band^2) and Levinson's recursion O(order). The
 * rotation is in the "mixed" form, which is numerically stable.
 *
 * Back substitution wants the rows in reverse. The largest factor would take 64 MB, so only one
 * segment of rows is held, and the others are made again from a checkpoint. */
#include "models/equaliser/toeplitz.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SEGMENT_ENTRIES = 1 << 17 };

/* Below these a rotation or an unknown is lost in rounding, and would only breed denormals. */
static const double NEGLIGIBLE_REFLECTION = 1e-20;
static const double NEGLIGIBLE_VALUE = 1e-120;

struct Toeplitz {
    size_t order, band;
    size_t segment_rows, segments;
    double *rows;        /* segment_rows + 1 rows of U, each starting at its diagonal */
    double *companion;   /* indexed by column */
    double *checkpoints; /* for each segment, its first row and the companion beside it */
};

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

Toeplitz *toeplitz_create(size_t order, size_t band) {
    if (band == 0 || band > order)
        return NULL;
    Toeplitz *self = calloc(1, sizeof *self);
    if (self == NULL)
        return NULL;
    self->order = order;
    self->band = band;
    self->segment_rows = smaller(order, SEGMENT_ENTRIES / band + 1);
    self->segments = (order + self->segment_rows - 1) / self->segment_rows;
    self->rows = calloc((self->segment_rows + 1) * band, sizeof(double));
    self->companion = calloc(order + band + 1, sizeof(double));
    self->checkpoints = calloc(self->segments * 2 * band, sizeof(double));
    if (self->rows == NULL || self->companion == NULL || self->checkpoints == NULL) {
        toeplitz_destroy(self);
        return NULL;
    }
    return self;
}

void toeplitz_destroy(Toeplitz *solver) {
    if (solver == NULL)
        return;
    free(solver->rows);
    free(solver->companion);
    free(solver->checkpoints);
    free(solver);
}

static bool next_row(const double *restrict row, double *restrict companion, size_t width,
                     double *restrict next) {
    const double reflection = companion[0] / row[0];
    if (!(fabs(reflection) < 1.0))
        return false;
    if (fabs(reflection) < NEGLIGIBLE_REFLECTION) {
        memcpy(next, row, width * sizeof *next);
        return true;
    }
    const double cosine = sqrt((1.0 - reflection) * (1.0 + reflection));
    const double secant = 1.0 / cosine;
    for (size_t i = 0; i < width; i++) {
        next[i] = (row[i] - reflection * companion[i]) * secant;
        companion[i] = cosine * companion[i] - reflection * next[i];
    }
    return true;
}

/* Fills `rows` from the segment's checkpoint, and leaves the checkpoint of the next segment. */
static bool factor_segment(Toeplitz *self, size_t segment) {
    const size_t band = self->band;
    const size_t first = segment * self->segment_rows;
    const size_t last = smaller(first + self->segment_rows, self->order - 1);
    double *checkpoint = self->checkpoints + segment * 2 * band;
    memcpy(self->rows, checkpoint, band * sizeof(double));
    memcpy(self->companion + first, checkpoint + band, band * sizeof(double));

    double *row = self->rows;
    for (size_t k = first + 1; k <= last; k++, row += band) {
        self->companion[k + band - 1] = 0.0;
        if (!next_row(row, self->companion + k, smaller(band, self->order - k), row + band))
            return false;
    }
    if (segment + 1 < self->segments) {
        memcpy(checkpoint + 2 * band, row, band * sizeof(double));
        memcpy(checkpoint + 3 * band, self->companion + last, band * sizeof(double));
    }
    return true;
}

static double flushed(double value) {
    return fabs(value) < NEGLIGIBLE_VALUE ? 0.0 : value;
}

static void substitute_forward(const Toeplitz *self, size_t segment, double *restrict vector) {
    const size_t first = segment * self->segment_rows;
    const size_t end = smaller(first + self->segment_rows, self->order);
    for (size_t k = first; k < end; k++) {
        const double *restrict row = self->rows + (k - first) * self->band;
        const double unknown = flushed(vector[k] / row[0]);
        const size_t width = unknown == 0.0 ? 0 : smaller(self->band, self->order - k);
        vector[k] = unknown;
        for (size_t i = 1; i < width; i++)
            vector[k + i] -= unknown * row[i];
    }
}

/* Four running sums, so that each addition need not wait for the last. */
static double dot(const double *a, const double *b, size_t count) {
    double sums[4] = {0.0};
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        for (size_t lane = 0; lane < 4; lane++)
            sums[lane] += a[i + lane] * b[i + lane];
    for (; i < count; i++)
        sums[0] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static void substitute_back(const Toeplitz *self, size_t segment, double *vector) {
    const size_t first = segment * self->segment_rows;
    for (size_t k = smaller(first + self->segment_rows, self->order); k-- > first;) {
        const double *row = self->rows + (k - first) * self->band;
        const size_t width = smaller(self->band, self->order - k);
        vector[k] = flushed((vector[k] - dot(row + 1, vector + k + 1, width - 1)) / row[0]);
    }
}

Status toeplitz_solve(Toeplitz *solver, const double *first_row, double *vector) {
    if (!(first_row[0] > 0.0))
        return STATUS_NUMERIC;
    const double root = sqrt(first_row[0]);
    for (size_t i = 0; i < solver->band; i++)
        solver->checkpoints[i] = solver->checkpoints[solver->band + i] = first_row[i] / root;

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
