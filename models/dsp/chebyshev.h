/* Polynomial interpolation through twelve Chebyshev points of the interval from 0 to 1. If a
 * function is analytic within d of the interval, the error falls like (2d + sqrt(4d^2 + 1))^-12. */
#ifndef ISILAB_MODELS_DSP_CHEBYSHEV_H
#define ISILAB_MODELS_DSP_CHEBYSHEV_H

#include "models/dsp/vector_doubles.h"

/* The arrays are padded to whole vectors. */
enum { CHEBYSHEV_COUNT = 12, CHEBYSHEV_ROOM = 2 * LANES };

/* (1 - cos(pi j / 11)) / 2 */
static const double CHEBYSHEV_POINTS[CHEBYSHEV_ROOM] = {0.0,
                                                        0.020253513192751305,
                                                        0.0793732335844094,
                                                        0.17256963302735742,
                                                        0.2922924934990568,
                                                        0.42884258086335747,
                                                        0.5711574191366425,
                                                        0.707707506500943,
                                                        0.8274303669726425,
                                                        0.9206267664155905,
                                                        0.9797464868072486,
                                                        1.0};

/* The polynomial's value at `position` is the sum of these weights times the values at the points.
 * They are Lagrange's, in barycentric form. The padding gets zeros. */
INLINE void chebyshev_weights(double position, double weights[CHEBYSHEV_ROOM]) {
    static const double SIGNS[CHEBYSHEV_ROOM] = {0.5, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -0.5};
    double totals[LANES];
    FOR_LANES (lane) {
        UNROLLED
        for (size_t j = 0; j < CHEBYSHEV_ROOM; j += LANES) {
            const double distance = position - CHEBYSHEV_POINTS[j + lane];
            weights[j + lane] = SIGNS[j + lane] / (distance == 0.0 ? 1e-30 : distance);
        }
        totals[lane] = weights[lane] + weights[LANES + lane];
    }
    const double scale = 1.0 / sum_of_lanes(totals);
    FOR_LANES (lane) {
        weights[lane] *= scale;
        weights[LANES + lane] *= scale;
    }
}

#endif
