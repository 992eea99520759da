/* A preset is refused with a printable reason, or survives being saved and loaded. */
#include "src/settings/preset.h"
#include "src/settings/value.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = confined(as_text(data, size));
    Problem problem = {.text = ""};
    const Settings *settings = preset_parse(text, "fuzz", NULL, &problem);
    require(settings != NULL || problem.text[0] != '\0');
    require_printable(problem.text);
    if (settings != NULL) {
        Text saved = {0};
        require_printable(settings->title);
        preset_format(settings, &saved);
        const Settings *again = preset_parse(text_string(&saved), "fuzz", NULL, &problem);
        require(again != NULL && settings_equal(settings, again, setting_named("oversampling")));
        shared_release(again);
        text_free(&saved);
    }
    shared_release(settings);
    free(text);
    return 0;
}
