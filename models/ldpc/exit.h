/* Extrinsic information transfer (EXIT) analysis: density evolution in which every message is taken
 * for BPSK in Gaussian noise, so that one SINR describes it. It is some ten thousand times as fast
 * as the full one in evolution.h, and good to about 0.1 dB. */
#ifndef ISILAB_MODELS_LDPC_EXIT_H
#define ISILAB_MODELS_LDPC_EXIT_H

#include "models/ldpc/evolution.h"

enum { EXIT_TABLE_SIZE = 256, MOST_EXIT_NODES = 32 };

/* The information in BPSK against its SINR, and the inverse. */
typedef struct {
    float information[EXIT_TABLE_SIZE + 2], root_sinr[EXIT_TABLE_SIZE + 2];
} ExitTables;

void exit_tables_fill(ExitTables *tables);
double exit_information(const ExitTables *tables, double sinr);
double exit_sinr(const ExitTables *tables, double information);

/* Nodes that all have the same whole degrees. */
typedef struct {
    float degrees[EDGE_TYPES];
    float edge_shares[EDGE_TYPES]; /* that they have of each type's edges */
    float sent_share;              /* that they have of the sent bits; 0 if they are punctured */
} ExitNodes;

/* A decoder on its way. */
typedef struct {
    const ExitTables *tables;
    ExitNodes variables[MOST_EXIT_NODES], checks[MOST_EXIT_NODES];
    size_t variable_count, check_count;
    float type_shares[EDGE_TYPES]; /* of all edges */

    float sinrs[EDGE_TYPES]; /* of the messages from the checks */
    double progress;         /* their mean information */
    double extrinsic;        /* the mean information that they give a sent bit */
} ExitDecoder;

/* Before its first iteration. False if the ensemble has too many different degrees. */
bool exit_start(ExitDecoder *decoder, const ExitTables *tables, const Ensemble *ensemble);

/* One flooding iteration, with the channel at this SINR. */
void exit_iterate(ExitDecoder *decoder, double sinr);

#endif
