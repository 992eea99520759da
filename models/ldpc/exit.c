#include "models/ldpc/exit.h"

#include "models/rates/layer_rate.h"

#include <math.h>
#include <string.h>

/* SINRs add at a variable node. At a check node the SINRs of the dual channels add, which are those
 * that carry the information that the messages lack (Chung's reciprocal channel approximation). */

/* The first table is even in the root of the SINR, and the second in that of -ln(1 - I). */
static const float HIGHEST_ROOT_SINR = 5.5F;
static const float HIGHEST_ROOT_LOG = 3.8F;

void exit_tables_fill(ExitTables *tables) {
    double logs[EXIT_TABLE_SIZE + 2];
    for (size_t i = 0; i < EXIT_TABLE_SIZE + 2; i++) {
        const double information =
            rate_gaussian(pow((double)HIGHEST_ROOT_SINR * (double)i / EXIT_TABLE_SIZE, 2.0));
        tables->information[i] = (float)information;
        logs[i] = sqrt(-log1p(-information));
    }
    for (size_t i = 0, below = 0; i < EXIT_TABLE_SIZE + 2; i++) {
        const double wanted = (double)HIGHEST_ROOT_LOG * (double)i / EXIT_TABLE_SIZE;
        while (below < EXIT_TABLE_SIZE && logs[below + 1] < wanted)
            below++;
        const double place =
            (double)below + (wanted - logs[below]) / (logs[below + 1] - logs[below]);
        tables->root_sinr[i] = HIGHEST_ROOT_SINR * (float)(place / EXIT_TABLE_SIZE);
    }
}

static float look_up(const float *table, float square, float highest_root) {
    const float root = sqrtf(square > 0.0F ? square : 0.0F);
    const float place =
        (root < highest_root ? root : highest_root) * (EXIT_TABLE_SIZE / highest_root);
    const int below = (int)place;
    return table[below] + (place - (float)below) * (table[below + 1] - table[below]);
}

static float information_of(const ExitTables *tables, float sinr) {
    return look_up(tables->information, sinr, HIGHEST_ROOT_SINR);
}

/* Of the channel that lacks this much information. */
static float sinr_lacking(const ExitTables *tables, float entropy) {
    const float root =
        look_up(tables->root_sinr, -logf(entropy > 1e-9F ? entropy : 1e-9F), HIGHEST_ROOT_LOG);
    return root * root;
}

double exit_information(const ExitTables *tables, double sinr) {
    return (double)information_of(tables, (float)sinr);
}

double exit_sinr(const ExitTables *tables, double information) {
    return (double)sinr_lacking(tables, (float)(1.0 - information));
}

/* Splits a class into nodes of whole degrees: one kind for each way of rounding its degrees up or
 * down. `sent_share` holds the nodes' number for now. */
static bool split(ExitNodes class, float count, ExitNodes *list, size_t *length) {
    for (unsigned ups = 1U << EDGE_TYPES; ups-- > 0;) {
        ExitNodes nodes = class;
        float share = count;
        for (size_t type = 0; type < EDGE_TYPES && share > 0.0F; type++) {
            const float whole = floorf(class.degrees[type] + 1e-3F);
            const float more =
                class.degrees[type] - whole > 1e-3F ? class.degrees[type] - whole : 0.0F;
            const bool is_up = ups >> (EDGE_TYPES - 1 - type) & 1U;
            nodes.degrees[type] = whole + (is_up ? 1.0F : 0.0F);
            share *= is_up ? more : 1.0F - more;
        }
        if (share < 1e-5F)
            continue;
        if (*length == MOST_EXIT_NODES)
            return false;
        for (size_t type = 0; type < EDGE_TYPES; type++)
            nodes.edge_shares[type] = share * nodes.degrees[type];
        nodes.sent_share *= share;
        list[(*length)++] = nodes;
    }
    return true;
}

/* Also adds up each type's edges. */
static bool list_nodes(const NodeClass *classes, size_t class_count, ExitNodes *list,
                       size_t *length, float *edges) {
    float sent = 1e-20F;
    for (size_t i = 0; i < 2 * class_count; i++) {
        const NodeClass *class = &classes[i / 2];
        const double share = i % 2 == 0 ? 1.0 - class->punctured : class->punctured;
        ExitNodes nodes = {.sent_share = i % 2 == 0 ? 1.0F : 0.0F};
        for (size_t type = 0; type < EDGE_TYPES; type++)
            nodes.degrees[type] = class->count > 0.0 ? (float)class->degrees[type] : 0.0F;
        if (!split(nodes, (float)(class->count * share), list, length))
            return false;
    }
    for (size_t i = 0; i < *length; i++) {
        sent += list[i].sent_share;
        for (size_t type = 0; type < EDGE_TYPES; type++)
            edges[type] += list[i].edge_shares[type];
    }
    for (size_t i = 0; i < *length; i++) {
        list[i].sent_share /= sent;
        for (size_t type = 0; type < EDGE_TYPES; type++)
            list[i].edge_shares[type] /= edges[type] + 1e-20F;
    }
    return true;
}

bool exit_start(ExitDecoder *decoder, const ExitTables *tables, const Ensemble *ensemble) {
    float *edges = decoder->type_shares;
    float all = 1e-20F;
    decoder->tables = tables;
    decoder->variable_count = decoder->check_count = 0;
    decoder->progress = decoder->extrinsic = 0.0;
    memset(decoder->sinrs, 0, sizeof decoder->sinrs);
    memset(edges, 0, sizeof decoder->type_shares);
    const bool fits = list_nodes(ensemble->variables, ensemble->variable_classes,
                                 decoder->variables, &decoder->variable_count, edges) &&
                      list_nodes(ensemble->checks, ensemble->check_classes, decoder->checks,
                                 &decoder->check_count, (float[EDGE_TYPES]){0.0F});
    for (size_t type = 0; type < EDGE_TYPES; type++)
        all += edges[type];
    for (size_t type = 0; type < EDGE_TYPES; type++)
        edges[type] /= all;
    return fits;
}

static float sum_of_edges(const ExitNodes *nodes, const float *sinrs) {
    float sum = 0.0F;
    for (size_t type = 0; type < EDGE_TYPES; type++)
        sum += nodes->degrees[type] * sinrs[type];
    return sum;
}

/* The mean information that leaves the nodes on each type of edge. */
static void update(const ExitTables *tables, const ExitNodes *list, size_t length,
                   const float *sinrs, float channel, float *information) {
    for (const ExitNodes *nodes = list; nodes < list + length; nodes++) {
        const float sum = sum_of_edges(nodes, sinrs) + (nodes->sent_share > 0.0F ? channel : 0.0F);
        for (size_t type = 0; type < EDGE_TYPES; type++)
            if (nodes->degrees[type] > 0.0F)
                information[type] +=
                    nodes->edge_shares[type] * information_of(tables, sum - sinrs[type]);
    }
}

void exit_iterate(ExitDecoder *decoder, double sinr) {
    const ExitTables *tables = decoder->tables;
    float to_checks[EDGE_TYPES] = {0.0F};
    float lacking[EDGE_TYPES] = {0.0F};
    update(tables, decoder->variables, decoder->variable_count, decoder->sinrs, (float)sinr,
           to_checks);
    for (size_t type = 0; type < EDGE_TYPES; type++)
        to_checks[type] = sinr_lacking(tables, to_checks[type]);
    update(tables, decoder->checks, decoder->check_count, to_checks, 0.0F, lacking);

    float progress = 0.0F;
    float extrinsic = 0.0F;
    for (size_t type = 0; type < EDGE_TYPES; type++) {
        decoder->sinrs[type] = sinr_lacking(tables, lacking[type]);
        progress += decoder->type_shares[type] * (1.0F - lacking[type]);
    }
    for (size_t i = 0; i < decoder->variable_count; i++)
        extrinsic += decoder->variables[i].sent_share *
                     information_of(tables, sum_of_edges(&decoder->variables[i], decoder->sinrs));
    decoder->progress = (double)progress;
    decoder->extrinsic = (double)extrinsic;
}
