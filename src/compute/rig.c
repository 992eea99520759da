#include "src/compute/rig.h"

#include "src/base/memory.h"
#include "src/worker/parallel.h"

#include <stdlib.h>

typedef struct {
    Rig *rig;
    const Result *result;
    const Cancel *cancel;
} Build;

Status rig_open(Rig *rig, const Result *result, size_t first, size_t count, const Cancel *cancel) {
    *rig = (Rig){0};
    Status status = setup_open(result->settings, &rig->setup);
    if (status == STATUS_OK)
        status = medium_create(&rig->setup.link, result->powers, result->layers, &rig->medium);
    return status == STATUS_OK ? receiver_create(rig->medium, first, count, cancel, &rig->receiver)
                               : status;
}

static size_t first_of_same_rate(const Result *result, size_t layer) {
    size_t first = 0;
    while (result->codes[first].information != result->codes[layer].information)
        first++;
    return first;
}

static Status build_layer(void *context, size_t thread, size_t layer) {
    (void)thread;
    const Build *build = context;
    const Settings *settings = build->result->settings;
    const size_t block = build->result->coded.block;
    const size_t information = build->result->codes[layer].information;
    if (cancel_requested(build->cancel))
        return STATUS_CANCELLED;
    interleaver_draw(settings->seed, layer, block, build->rig->interleavers + layer * block);
    if (information == 0 || settings->code == CODE_ALIST ||
        first_of_same_rate(build->result, layer) < layer)
        return STATUS_OK;
    return settings->code == CODE_UNCODED
               ? code_without_checks(block, &build->rig->own_codes[layer])
               : code_from_family(information, block, settings->seed, build->cancel,
                                  &build->rig->own_codes[layer]);
}

Status rig_add_codes(Rig *rig, const Result *result, const Cancel *cancel) {
    const Settings *settings = result->settings;
    rig->codes = allocate(result->layers, sizeof(const Code *));
    rig->own_codes = allocate(result->layers, sizeof(Code *));
    rig->interleavers = allocate(result->layers * result->coded.block, sizeof(uint32_t));
    rig->coding = (Coding){.block = result->coded.block,
                           .codes = rig->codes,
                           .interleavers = rig->interleavers,
                           .schedule = (Schedule)settings->schedule,
                           .iterations = settings->iterations,
                           .has_genie = settings->feedback == FEEDBACK_GENIE};
    const Status status = parallel_for(parallel_threads(settings->threads), result->layers,
                                       build_layer, &(Build){rig, result, cancel});
    for (size_t m = 0; m < result->layers; m++)
        rig->codes[m] = settings->code == CODE_ALIST
                            ? settings->alist->code
                            : rig->own_codes[first_of_same_rate(result, m)];
    return status;
}

void rig_close(Rig *rig) {
    for (size_t m = 0; rig->own_codes != NULL && m < rig->medium->layers; m++)
        code_destroy(rig->own_codes[m]);
    free(rig->own_codes);
    free(rig->codes);
    free(rig->interleavers);
    receiver_destroy(rig->receiver);
    medium_destroy(rig->medium);
    setup_close(&rig->setup);
}
