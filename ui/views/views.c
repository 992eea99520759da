#include "ui/views/views.h"

#include "src/util/memory.h"

#include <string.h>

/* One row for each view, in the order of their tabs and number keys. */
#define EACH_VIEW(ROW)                                                                             \
    ROW(RATES_VIEW)                                                                                \
    ROW(CHANNEL_VIEW)                                                                              \
    ROW(LAYER_VIEW)                                                                                \
    ROW(TABLE_VIEW)                                                                                \
    ROW(STAIRCASE_VIEW)                                                                            \
    ROW(CONSTELLATION_VIEW)                                                                        \
    ROW(STAGES_VIEW)                                                                               \
    ROW(DECODER_VIEW)                                                                              \
    ROW(FADING_VIEW)                                                                               \
    ROW(STUDY_VIEW)                                                                                \
    ROW(EYE_VIEW)                                                                                  \
    ROW(PASSES_VIEW)

#define DECLARE(view) extern const View view;
EACH_VIEW(DECLARE)

#define ADDRESS(view) &(view),
static const View *const VIEWS[] = {EACH_VIEW(ADDRESS)};

const View *view_at(size_t index) {
    return index < COUNT_OF(VIEWS) ? VIEWS[index] : NULL;
}

const View *view_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(VIEWS); i++)
        if (names_match(name, VIEWS[i]->name) || strcmp(name, label("%zu", i + 1).text) == 0)
            return VIEWS[i];
    return NULL;
}

Label view_names(void) {
    Label names = label("%s", VIEWS[0]->name);
    for (size_t i = 1; i < COUNT_OF(VIEWS); i++)
        names = label("%s %s", names.text, VIEWS[i]->name);
    return names;
}

bool view_takes_plot_option(const View *view, const Study *study, const char *key,
                            const PlotOptions *plot_options, Problem *problem) {
    if (view->main_plot == 0 || (study != NULL && study->chart.series_count == 0))
        return reject(problem, "there is no plot here to %s",
                      names_match(key, "cursor") ? "read"
                      : names_match(key, "zoom") ? "zoom"
                                                 : "change");
    if (!names_match(key, "plot") || plot_options->kind <= view->last_plot_kind ||
        (view->shows_study && (study == NULL || study_chart(study, plot_options->kind) != NULL)))
        return true;
    return reject(
        problem, "%s",
        plot_options->kind == PLOT_LAYERS   ? "only the rates view has the plot against layers"
        : plot_options->kind == PLOT_ERRORS ? "only compare over snr has the plot of error rates"
        : plot_options->kind == PLOT_COST   ? "only compare at one SNR has the plot of costs"
        : plot_options->kind == PLOT_EBN0
            ? "only a sweep over snr has the plot against Eb/N0, and it needs a code of fixed "
              "rate: give code ldpc with a code-rate, code uncoded, or a matrix file"
            : "only the total rate can be shown as a share or a gap: in the rates view, a sweep "
              "or a figure");
}

void complete_view_name(const Session *session, Completion *completion) {
    (void)session;
    for (size_t i = 0; view_at(i) != NULL && *completion->before == '\0'; i++)
        completion_offer(completion, view_at(i)->name);
}
