#include "models/baselines/baseline.h"

#include "models/mlc/demapper_kernels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Status baseline_design_open(BaselineDesign *design, const Baseline *baseline,
                            const BaselineRequest *request) {
    *design = (BaselineDesign){.baseline = baseline,
                               .spec = request->spec,
                               .sinr = (double)NAN,
                               .symbol_snr = 1.0 / request->spec.channel->noise_variance};
    return baseline->design(request, design);
}

void baseline_design_close(BaselineDesign *design) {
    free(design->variances);
    free(design->details);
}

size_t baseline_bits(const BaselineDesign *design) {
    size_t bits = 0;
    for (size_t g = 0; g < MOST_ASK_BITS; g++)
        bits += (g + 1) * design->groups[g].count;
    return bits;
}

static size_t slot_count(const BaselineDesign *design) {
    size_t slots = 0;
    for (size_t g = 0; g < MOST_ASK_BITS; g++)
        slots += design->groups[g].count;
    return slots;
}

double baseline_deliverable_bits(const RateRequest *code, BitChannel channel, size_t block) {
    const double allowed =
        rate_rule_bits(channel, (RateRequest){block, code->fer, code->margin_db, (double)NAN});
    const double fixed = code->code_rate * (double)block;
    return isnan(fixed) ? allowed : fixed <= allowed ? fixed : allowed / fixed;
}

/* Maps a group's bits, which start at number `first_bit`, and returns the number after them. */
static size_t map_group(const uint32_t *bits, size_t first_bit, unsigned planes, size_t count,
                        float *symbols) {
    const float unit = (float)ask_unit(planes);
    memset(symbols, 0, count * sizeof(float));
    for (unsigned j = planes; j-- > 0;) { /* as in ask_level */
        const float offset = unit * (float)(1U << (planes - 1 - j));
        for (size_t i = 0, bit = first_bit + j * count; i < count; i++, bit++)
            symbols[i] =
                ((float)(bits[bit / 32] >> bit % 32 & 1U) * 2.0F - 1.0F) * (offset + symbols[i]);
    }
    return first_bit + planes * count;
}

/* What lies past the slots is filled too, as the next transmission would fill it. */
static float *modulate(Modem *modem) {
    BaselineWorkspace *self = (BaselineWorkspace *)modem;
    const BaselineDesign *design = self->design;
    const size_t floats = layout_floats(design->layout);
    const size_t slots = slot_count(design);
    size_t bit = 0;
    for (unsigned g = 0; g < MOST_ASK_BITS; g++)
        bit = map_group(modem->bits, bit, g + 1, design->groups[g].count,
                        self->symbols + design->groups[g].first);
    map_group(modem->bits, bit, design->bits, floats - slots, self->symbols + slots);
    if (design->baseline->send == NULL)
        return memcpy(self->scratch[0], self->symbols, floats * sizeof(float));
    design->baseline->send(self, self->scratch[0]);
    return self->scratch[0];
}

static void start(void *workspace) {
    BaselineWorkspace *self = workspace;
    memcpy(self->variances, self->design->variances,
           layout_floats(self->design->layout) * sizeof(float));
    self->decided_from = self->estimates;
    self->design->baseline->receive(self);
}

/* Writes the slots' LLRs unless `llrs` is null. Otherwise returns the information in the symbols.
 */
static double demap_slots(const BaselineWorkspace *self, float *llrs) {
    double information = 0.0;
    for (unsigned bits = 1; bits <= MOST_ASK_BITS; bits++) {
        const SlotGroup group = self->design->groups[bits - 1];
        float levels[MOST_ASK_LEVELS];
        Demapping job = {bits,
                         levels,
                         group.count,
                         self->estimates + group.first,
                         self->variances + group.first,
                         .modulus = self->design->modulus,
                         .sent = llrs == NULL ? self->symbols + group.first : NULL};
        if (group.count == 0)
            continue;
        ask_levels(bits, levels);
        for (unsigned j = 0; j < bits && llrs != NULL; j++, llrs += group.count)
            job.llrs[j] = llrs;
        information += demap_symbols(&job).information;
    }
    return information;
}

/* One pass has its estimates from the start, and no decision to cancel. */
static Status already_equalised(void *workspace, size_t layer) {
    (void)workspace, (void)layer;
    return STATUS_OK;
}

static Llrs demap(void *workspace, size_t layer) {
    (void)layer;
    const BaselineWorkspace *self = workspace;
    demap_slots(self, self->llrs);
    return (Llrs){self->llrs, 1.0F};
}

static const Equaliser ONE_PASS = {start, already_equalised, demap, NULL, NULL};

static void start_soft(void *workspace) {
    BaselineWorkspace *self = workspace;
    memcpy(self->canceller.neighbours, self->symbols,
           layout_floats(self->design->layout) * sizeof(float));
    memset(self->soft.priors, 0, sizeof self->soft.priors);
    soft_canceller_start(&self->canceller);
}

static Status equalise_softly(void *workspace, size_t layer) {
    (void)layer;
    BaselineWorkspace *self = workspace;
    const Status status = soft_canceller_equalise(&self->canceller);
    self->modem.sinr = 1.0 / self->canceller.variance;
    return status;
}

static Llrs demap_softly(void *workspace, size_t layer) {
    (void)layer;
    const BaselineWorkspace *self = workspace;
    float *planes[MOST_SOFT_LAYERS] = {NULL};
    for (size_t j = 0; j < self->soft.planes; j++)
        planes[j] = self->llrs + j * self->soft.count;
    soft_demap(&self->soft, self->canceller.estimates, self->canceller.variances, planes, NULL);
    return (Llrs){self->llrs, 1.0F};
}

static void keep_priors(void *workspace, size_t layer, Decision decision) {
    (void)layer;
    SoftSymbols *soft = &((BaselineWorkspace *)workspace)->soft;
    for (size_t j = 0; j < soft->planes && decision.extrinsic != NULL; j++)
        soft->priors[j] = decision.extrinsic + j * soft->count;
}

static void next_pass(void *workspace) {
    BaselineWorkspace *self = workspace;
    soft_demap(&self->soft, self->canceller.estimates, self->canceller.variances,
               (float *[MOST_SOFT_LAYERS]){NULL}, &self->canceller.posterior);
    soft_canceller_update(&self->canceller);
}

static const Equaliser SOFT_FEEDBACK = {start_soft, equalise_softly, demap_softly, keep_priors,
                                        next_pass};

static void finish(Modem *modem) {
    BaselineWorkspace *self = (BaselineWorkspace *)modem;
    dft_close(&self->dft);
    soft_canceller_close(&self->canceller);
}

Modem *baseline_create(const BaselineDesign *design) {
    const bool is_iterative = design->baseline->has_soft_feedback;
    const size_t floats = layout_floats(design->layout);
    const size_t bits = baseline_bits(design);
    const size_t length = (bits + design->bits * (floats - slot_count(design)) + 31) / 32 * 32;
    float *room = NULL;
    BaselineWorkspace *self = signal_new_behind(sizeof *self, 6 * floats + bits, &room);
    if (self == NULL)
        return NULL;
    *self =
        (BaselineWorkspace){.modem = {.modulate = modulate,
                                      .equaliser = is_iterative ? &SOFT_FEEDBACK : &ONE_PASS,
                                      .workspace = self,
                                      .finish = finish},
                            .design = design,
                            .symbols = room,
                            .estimates = room + floats,
                            .variances = room + 2 * floats,
                            .scratch = {room + 3 * floats, room + 4 * floats, room + 5 * floats},
                            .llrs = room + 6 * floats,
                            .soft = {.planes = design->bits, .count = slot_count(design)}};
    if (modem_open(&self->modem, 1, length, design->spec.channel, design->layout) &&
        (design->carriers == 0 || dft_open(&self->dft, design->carriers)) &&
        (!is_iterative ||
         soft_canceller_open(&self->canceller, &design->spec, &self->modem.channel_state,
                             self->soft.count) == STATUS_OK))
        return &self->modem;
    modem_destroy(&self->modem);
    return NULL;
}

BaselineScore baseline_measure(Modem *modem) {
    BaselineWorkspace *self = (BaselineWorkspace *)modem;
    const BaselineDesign *design = self->design;
    BaselineScore score = {0.0, slot_count(design), 0};
    channel_state_send(&modem->channel_state, modulate(modem));
    start(self);
    for (unsigned bits = 1; bits <= MOST_ASK_BITS; bits++) {
        const SlotGroup group = design->groups[bits - 1];
        const float *sent = self->symbols + group.first;
        const float unit = (float)ask_unit(bits);
        for (size_t i = 0; i < group.count; i++)
            score.errors +=
                fabsf(ask_slice(bits, unit, self->decided_from[group.first + i]) - sent[i]) > unit;
    }
    score.rate = demap_slots(self, NULL) * design->spec.channel->dimensions / design->dimensions;
    return score;
}
