#include "src/simulation/config.h"

#include "src/settings/code.h"
#include "src/settings/noise.h"
#include "src/settings/taps.h"

#include <math.h>

LinkConfig link_config_of(const Settings *settings) {
    return (LinkConfig){.taps = settings->taps->real,
                        .imaginary_taps = settings->taps->imaginary,
                        .tap_count = settings->taps->count,
                        .snr_db = settings->snr_db,
                        .noise = noise_sources_of(settings),
                        .is_complex = settings->signal == SIGNAL_COMPLEX,
                        .waterfilling = settings->shaping == SHAPING_WATERFILLING,
                        .layers = settings->layers,
                        .allocation = (Allocation)settings->allocation,
                        .weights = settings->powers != NULL ? settings->powers->real : NULL,
                        .filter_length = settings->filter_length,
                        .delay = settings->delay == COUNT_AUTO ? DELAY_AUTO : settings->delay,
                        .has_soft_feedback = code_has_soft_feedback(settings),
                        .code = code_config_of(settings, 1),
                        .fading = (FadingKind)settings->fading,
                        .coherence = settings->coherence,
                        .pilots = settings->pilots,
                        .training = (Training)settings->training,
                        .profile = taps_profile(settings),
                        .cache = &SHARED_CACHE};
}

unsigned order_bits_of(const Settings *settings, unsigned automatic) {
    return settings->order == COUNT_AUTO ? automatic
                                         : (unsigned)lround(log2((double)settings->order));
}

CodeConfig code_config_of(const Settings *settings, size_t codewords) {
    return (CodeConfig){(CodeKind)settings->code,
                        {code_block(settings), settings->fer / (double)codewords,
                         settings->margin_db, settings->code_rate},
                        settings->code == CODE_MATRIX ? settings->matrix->code : NULL};
}
