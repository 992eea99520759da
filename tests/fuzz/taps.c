/* A list is refused with a printable reason, or is finite and reads back from its plain form. */
#include "src/import/formats.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = as_text(data, size);
    Problem problem = {.text = ""};
    const ListOptions options = {
        .noun = "tap", .column = size % 7 == 0 ? size % 3 : 0, .pair_columns = size % 5 == 0};
    const NumberList *list = list_parse(text, &options, &problem);
    require(list != NULL ? list->count > 0 : problem.text[0] != '\0');
    require_printable(problem.text);
    if (list != NULL) {
        Text plain = {0};
        for (size_t i = 0; i < list->count; i++)
            text_join(&plain, " ", list_value_exact(list, i).text);
        const NumberList *again =
            list_parse(text_string(&plain), &(ListOptions){.noun = "tap"}, &problem);
        require(list_equal(list, again));
        shared_release(again);
        text_free(&plain);
    }
    shared_release(list);
    free(text);
    return 0;
}
