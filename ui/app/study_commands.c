/* Commands that start a study and work with what it shows. */
#include "src/session/handlers.h"
#include "src/session/studies.h"
#include "src/util/memory.h"
#include "ui/app/handlers.h"
#include "ui/views/views.h"

bool run_study(Session *session, char *line, Problem *problem) {
    Lab *lab = session->frontend;
    const bool good = study_start(session, line, problem);
    if (good) {
        lab_show(lab, &STUDY_VIEW);
        lab->first_row = 0;
        lab->is_flipped = false;
    }
    return good;
}

void complete_study(const Session *session, Completion *completion) {
    (void)session;
    study_complete(study_kind_named(completion_take_word(completion).text), completion);
}

bool run_apply(Session *session, char *arguments, Problem *problem) {
    (void)arguments;
    const Study *study = study_current(session, problem);
    if (study == NULL || study->answer == NULL)
        return reject(problem, "there is no answer to apply; 'solve' finds one");
    session_change(session, shared_retain(study->answer));
    lab_show(session->frontend, &RATES_VIEW);
    return true;
}

bool run_flip(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    ((Lab *)session->frontend)->is_flipped ^= true;
    return true;
}

bool run_scroll(Session *session, char *arguments, Problem *problem) {
    return command_parse_choice(arguments, "row", 1, SIZE_MAX / 2,
                                &((Lab *)session->frontend)->first_row, problem);
}
