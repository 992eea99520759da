/* The layers' rates with Gaussian inputs telescope: all from S downwards carry C(S), the ergodic
 * capacity at power S. So the layers are equal where they cut C into equal parts. */
#include "models/rates/fading_rate.h"

#include "models/channel/fading.h"

#include <math.h>

Status fading_equal_rate_powers(const AllocationRequest *request, double *powers) {
    const double noise = request->spec->channel->noise_variance;
    const double total = fading_capacity(noise);
    double above = 1.0;
    for (size_t m = 0; m + 1 < request->layers; m++) {
        const double wanted = total * (double)(request->layers - 1 - m) / (double)request->layers;
        double low = 0.0;
        double high = above;
        while (high - low > 1e-13 * high)
            *(fading_capacity(2.0 * noise / (low + high)) < wanted ? &low : &high) =
                (low + high) / 2.0;
        powers[m] = above - high;
        above = high;
    }
    powers[request->layers - 1] = above;
    return STATUS_OK;
}
