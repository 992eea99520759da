/* Any file is refused with a printable reason, or gives finite values; and a preset that is saved
 * from it gives the same taps. The seeds in tests/data lead to each format's parser. */
#include "src/settings/edit.h"
#include "src/settings/preset.h"
#include "tests/fuzz/fuzz.h"

#include <math.h>

static void require_saved_whole(const NumberList *list, size_t size) {
    Problem problem;
    const Settings *defaults = settings_defaults();
    Edit edit = edit_begin(defaults, FILES_NONE, NULL);
    edit_replace_taps(&edit, shared_retain(list));
    edit.settings->symbol_rate = size % 4 == 0 ? 0.0 : 1e9;
    const Settings *settings = edit_finish(&edit, &problem);
    if (settings != NULL) {
        Text text = {0};
        preset_format(settings, &text);
        const Settings *again = preset_parse(text_string(&text), "fuzz", NULL, &problem);
        require(again != NULL && list_equal(settings->taps, again->taps));
        shared_release(again);
        text_free(&text);
    }
    shared_release(settings);
    shared_release(defaults);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const PATHS[] = {"", "", "a.s2p", "a.s4p", "a.coe", "a.npy", "a.npz"};
    char *bytes = allocate(size + 1, 1);
    memcpy(bytes, data, size);
    const char *choice = strrchr(bytes + size - (size < 12 ? size : 12), '@');
    const ListOptions options = {
        .noun = "tap", .first_line = 1, .name = choice != NULL ? choice + 1 : NULL};
    Problem problem = {.text = ""};
    const NumberList *list =
        list_from_file((Document){bytes, size, PATHS[size % COUNT_OF(PATHS)], options}, &problem);
    require(list != NULL ? list->count > 0 : problem.text[0] != '\0');
    require_printable(problem.text);
    for (size_t i = 0; list != NULL && i < list->count; i++)
        require(isfinite(list->real[i]) &&
                (list->imaginary == NULL || isfinite(list->imaginary[i])));
    if (list != NULL)
        require_saved_whole(list, size);
    shared_release(list);
    free(bytes);
    return 0;
}
