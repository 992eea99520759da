/* Any lines at the prompt: a failed command changes nothing, and messages stay printable. */
#include "src/settings/value.h"
#include "tests/fuzz/fuzz.h"
#include "ui/app/app.h"
#include "ui/terminal/prompt.h"
#include "ui/views/views.h"

#include <stdlib.h>
#include <string.h>

static void try_line(Session *session, const char *line) {
    size_t start = 0;
    Completion completion = command_complete(session, line, &start);
    require(start <= strlen(line));
    completion_free(&completion);

    const Settings *before = shared_retain(session->settings);
    require(command_run(session, line) || session->settings == before);
    shared_release(before);
    require_printable(session->message);
    require(session->layer < session->settings->layers &&
            session->tap < session->settings->taps->count);
    prompt_close();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Session *session;
    static Lab lab;
    if (session == NULL) {
        parallel_prepare_libraries();
        const Settings *defaults = settings_defaults();
        require(lab_start(&lab, defaults, &RATES_VIEW, &(Problem){.text = ""}));
        shared_release(defaults);
        session = lab.session;
    }
    char *text = confined(copy_span((const char *)data, size));
    command_run(session, "reset");
    for (char *rest = text; rest != NULL;)
        try_line(session, strsep(&rest, "\n"));
    session_stop(session);
    free(text);
    return 0;
}
