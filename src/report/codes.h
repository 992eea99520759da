/* The figures of real codes, in reports. */
#ifndef ISILAB_SRC_REPORT_CODES_H
#define ISILAB_SRC_REPORT_CODES_H

#include "src/report/table.h"
#include "src/simulation/delivery.h"

/* Each layer's code rate, errors and iterations, then the total. The caller frees it. */
Table report_coded_table(const Result *result);

/* "ldpc, block 8192, margin 1.2 dB" */
Label report_code(const Result *result);

/* Empty if every layer has a code. */
Label report_idle_layers(const Result *result);

/* Empty unless lucky guesses have taken the throughput past capacity. */
Label report_luck(const Result *result);

/* "10 dB", and with a real code "10 dB (Eb/N0 6.51 dB)". */
Label report_snr(const Result *result);

/* An error rate: "0", "0.03", "1.2e-5". */
Label report_error_rate(double rate);

void report_write_coded_text(const Result *result, Text *text);

/* The member "coded", and a layer's own members. */
void report_write_coded(const Result *result, Json *json);
void report_write_coded_layer(const Result *result, size_t layer, Json *json);

/* Empty unless the automatic margin aims at a frame error rate that was not measured. */
Label report_unmeasured(const Result *result);

#endif
