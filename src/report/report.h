/* A result in words: the text that `isilab run` prints, and the phrases and warnings that studies
 * and views share with it. */
#ifndef ISILAB_SRC_REPORT_REPORT_H
#define ISILAB_SRC_REPORT_REPORT_H

#include "src/report/fields.h"

void report_write_text(const Result *result, Text *text);

/* Appends the flags that give these settings, each after a space, quoted for a shell. */
void report_write_flags(const Settings *settings, Text *text);

/* The settings in a line, such as "10 taps, snr 10 dB, layers 10", without those that `omitted`
 * names, with spaces between. */
Label report_summary(const Settings *settings, const char *omitted);

/* The same with nothing omitted, and with Eb/N0 where there is a real code. */
Label report_result_summary(const Result *result);

/* "10 dB", or with a real code "10 dB (Eb/N0 6.51 dB)". */
Label report_snr(const Result *result);

/* The code, such as "ldpc, block 8192, margin 1.2 dB". */
Label report_code(const Result *result);

/* A rate in bits per channel use as "30.6 Gbit/s". The settings must have a symbol rate. */
Label report_bit_rate(const Settings *settings, double rate);

/* The insertion loss of a channel that came from a Touchstone file. */
Label report_loss(const Settings *settings);

/* Every warning about the result, in one line. It is usually empty, like each of those below. */
Label report_warning(const Result *result);

/* Two of those warnings, which hold for every scheme on the result's channel. */
Label report_noise_floor(const Result *result);
Label report_whitening(const Result *result);

/* What the crosstalk costs, to follow that word. The settings must have some. */
Label report_crosstalk(const Result *result);

/* Warns that some layers are too weak for any code. */
Label report_idle_layers(const Result *result);

/* Warns that frames which came out right by chance have put the throughput above capacity. */
Label report_above_capacity(const Result *result);

/* Warns that the automatic margin is extrapolated to a lower frame error rate than was measured. */
Label report_unmeasured(const Result *result);

#endif
