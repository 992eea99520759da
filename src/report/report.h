/* A result as `isilab run` prints it. */
#ifndef ISILAB_SRC_REPORT_REPORT_H
#define ISILAB_SRC_REPORT_REPORT_H

#include "src/report/table.h"
#include "src/simulation/result.h"

extern const char SNR_CONVENTION[];

/* A row for each layer, then one for the total. The caller frees it. */
Table report_table(const Result *result);

/* What the user should know about the result; usually empty. */
Label report_warning(const Result *result);

void report_write_text(const Result *result, Text *text);

/* The members of a result's object, without its braces. What a caller adds goes between the two,
 * where users' scripts know to find it. */
void report_write_members(const Result *result, Json *json);
void report_write_last_members(const Result *result, Json *json);
void report_write_json(const Result *result, Json *json);

/* The member "settings", which given back as flags reproduces the result. */
void report_write_settings(const Settings *settings, Json *json);

/* Appends the flags that give these settings, each after a space, quoted for a shell. */
void report_write_flags(const Settings *settings, Text *text);

/* "10 taps, 10 dB, 10 equal-power layers, ...", without what `omitted` (space-separated) names. */
Label report_summary(const Settings *settings, const char *omitted);

/* All of it, with Eb/N0 where there is a real code. */
Label report_result_summary(const Result *result);

/* For settings that have a symbol rate: a rate in bits a use as "30.6 Gbit/s". */
Label report_bit_rate(const Settings *settings, double rate);

/* For a Touchstone file: what the channel takes from the signal. */
Label report_loss(const Settings *settings);

#endif
