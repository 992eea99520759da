#include "models/rates/convergence.h"

#include "models/channel/capacity.h"

#include "models/dsp/units.h"

Status convergence_ratio(const FilterSpec *spec, const Spectrum *spectrum, double sinr, double inr,
                         double *ratio) {
    if (!(sinr > 0.0 && inr > 0.0))
        return STATUS_INVALID;
    /* With the noise at 1, x is a first layer and z is all the later ones. */
    const double signal = sinr * (1.0 + inr);
    const double total = signal + inr;
    const double noise = spec->channel->noise_variance; /* which all powers are scaled to */

    Lmmse *lmmse = NULL;
    Status status = lmmse_create(spec, &lmmse);
    if (status == STATUS_OK)
        status = lmmse_design(lmmse, total * noise);
    if (status == STATUS_OK) {
        const double allowed =
            capacity_iid(spectrum, 1.0 / total) - capacity_iid(spectrum, 1.0 / inr);
        *ratio = shannon_rate(lmmse_sinr(lmmse, signal * noise, inr * noise)) / allowed;
    }
    lmmse_destroy(lmmse);
    return status;
}
