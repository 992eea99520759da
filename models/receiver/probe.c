#include "models/receiver/probe.h"

#include <math.h>

Status probe_tracking(const Receiver *receiver, Frame *frame, size_t stride, const Cancel *cancel,
                      double *errors, double *sizes) {
    const Medium *medium = frame->medium;
    const size_t guard = fading_guard(&medium->link.fading);
    const float *gains = frame->tracker->gains + 2 * guard;
    const Belief *beliefs = frame->tracker->beliefs + guard;
    for (size_t m = 0; m < medium->layers; m++) {
        if (cancel_requested(cancel))
            return STATUS_CANCELLED;
        if (m > 0)
            receiver_cancel(frame, m - 1, frame_bits(frame, m - 1));
        receiver_equalise(receiver, frame, m);
        for (size_t k = 0; k < medium->counted_length; k++) {
            const float real = gains[2 * k] - beliefs[k].real;
            const float imaginary = gains[2 * k + 1] - beliefs[k].imaginary;
            errors[m] +=
                (double)(real * real + imaginary * imaginary) / (double)medium->counted_length;
        }
        for (size_t i = 0; sizes != NULL && i < TRACE_SAMPLES; i++) {
            const size_t k = i * stride;
            sizes[i] = (double)hypotf(gains[2 * k], gains[2 * k + 1]);
            sizes[(m + 1) * TRACE_SAMPLES + i] =
                (double)hypotf(beliefs[k].real, beliefs[k].imaginary);
        }
    }
    return STATUS_OK;
}

static double measure_residual(Frame *frame, double *trace) {
    const float *samples = frame_residual_samples(frame);
    double energy = 0.0;
    for (size_t i = 0; i < frame->medium->frame_length; i++)
        energy += (double)(samples[i] * samples[i]);
    for (size_t k = 0; trace != NULL && k < TRACE_SAMPLES; k++)
        trace[k] = (double)samples[BLOCKS_PER_FRAME * k];
    return energy;
}

Status probe_frame(Probe *probe, const Receiver *receiver, Frame *frame, const Cancel *cancel) {
    const bool is_first = probe->samples == 0;
    probe->received_energy += measure_residual(frame, is_first ? probe->received : NULL);
    for (size_t m = 0; m <= probe->layer; m++) {
        if (cancel_requested(cancel))
            return STATUS_CANCELLED;
        if (m > 0)
            receiver_cancel(frame, m - 1, frame_bits(frame, m - 1));
    }
    probe->residual_energy += measure_residual(frame, is_first ? probe->residual : NULL);
    receiver_equalise(receiver, frame, probe->layer);

    const uint32_t *bits = frame_bits(frame, probe->layer);
    const double bins_per_unit = HISTOGRAM_BINS / (probe->high - probe->low);
    for (size_t i = 0; i < frame->medium->frame_length; i++) {
        const double sign = (double)(bits[i / 32] >> (i % 32) & 1U) * 2.0 - 1.0;
        const double output = sign * (double)frame->output[i];
        const double bin = (output - probe->low) * bins_per_unit;
        probe->errors += output <= 0.0;
        if (bin >= 0.0 && bin < HISTOGRAM_BINS)
            probe->counts[(size_t)bin]++;
    }
    probe->samples += frame->medium->frame_length;
    return STATUS_OK;
}
