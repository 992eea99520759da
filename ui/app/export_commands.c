/* The command that writes the current view to a file. */
#include "src/util/paths.h"
#include "src/util/write.h"
#include "ui/app/export.h"
#include "ui/app/handlers.h"

/* Long enough for the usual simulation, and short enough not to feel like a hang. */
static const double EXPORT_WAIT_S = 0.3;

bool run_export_forced(Session *session, char *arguments, Problem *problem) {
    const char *path = unquoted(arguments);
    const Label format = export_format_of(path, problem);
    if (format.text[0] == '\0' || !export_prepare(session->frontend, EXPORT_WAIT_S, problem))
        return false;
    Text document = {0};
    export_view(session->frontend, format.text, true, &document);
    const bool good = file_write_atomic(path, &document, problem);
    text_free(&document);
    if (good)
        session_say(session, label("exported %s%s", path_abbreviate(path).text,
                                   session_is_busy(session) ? ", as far as the work has got" : "")
                                 .text);
    return good;
}

bool run_export(Session *session, char *arguments, Problem *problem) {
    const char *path = unquoted(arguments);
    if (!file_exists(path) || export_format_of(path, problem).text[0] == '\0')
        return run_export_forced(session, arguments + (path - arguments), problem);
    Text command = {0};
    text_printf(&command, "export! %s", path);
    session_ask(session, label("%s exists. Replace it? (y/n)", quoted(path).text).text,
                text_string(&command));
    text_free(&command);
    return true;
}

void complete_export(const Session *session, Completion *completion) {
    (void)session;
    completion_offer_paths(completion, "");
}
