/* The values of the settings noise-taps and crosstalk. */
#ifndef ISILAB_SRC_SETTINGS_NOISE_H
#define ISILAB_SRC_SETTINGS_NOISE_H

#include "src/settings/settings.h"

typedef struct {
    const NumberList *samples; /* the response as given */

    /* How to read it. Zeros leave that to the victim. */
    Ports ports;
    uint64_t oversampling;
    unsigned response;

    /* These follow from the above, as in Settings. The taps are null until they are derived. */
    const NumberList *taps, *through;
    unsigned read_as; /* the ResponseChoice that was used */
} Aggressor;

/* A shared object with at least one aggressor. */
struct Crosstalk {
    size_t count;
    Aggressor aggressors[MAX_AGGRESSORS];
};

bool is_crosstalk_setting(const Setting *setting);

/* Whether the text is the word that switches either setting off. */
bool noise_is_none(const char *text);

void aggressor_release(const Aggressor *aggressor);

/* The caller releases the copy. That of null has no aggressors. */
Crosstalk *crosstalk_copy(const Crosstalk *crosstalk);

bool crosstalk_equal(const Crosstalk *a, const Crosstalk *b);

/* Whether either setting has a value, and whether any such value is complex. */
bool noise_is_given(const Settings *settings);
bool noise_is_complex(const Settings *settings);

/* It borrows from the settings. */
NoiseSources noise_sources_of(const Settings *settings);

/* The power of an aggressor with these taps over the signal's. */
double aggressor_power(const NumberList *aggressor, const Settings *settings);

/* How far all the aggressors together lie below the signal. NaN without crosstalk. */
double crosstalk_sir_db(const Settings *settings);

/* Such as "2 aggressors, 23.4 dB down". The settings must have crosstalk. */
Label crosstalk_describe(const Settings *settings);

#endif
