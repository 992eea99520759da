/* Commands that load and save presets. */
#include "src/session/handlers.h"
#include "src/settings/preset.h"
#include "src/util/memory.h"
#include "src/util/paths.h"
#include "src/util/write.h"

#include <stdlib.h>
#include <string.h>

bool run_load(Session *session, char *arguments, Problem *problem) {
    Text remarks = {0};
    const Settings *settings =
        preset_load(unquoted(arguments), session->settings, FILES_REGULAR, &remarks, problem);
    if (settings != NULL) {
        Text message = {0};
        text_add(&message, settings->title[0] != '\0'
                               ? settings->title
                               : label("loaded %s", settings->name.text).text);
        if (remarks.length > 0)
            text_join(&message, "; ", text_string(&remarks));
        session_change(session, settings);
        session_say(session, text_string(&message));
        text_free(&message);
    }
    text_free(&remarks);
    return settings != NULL;
}

/* Another preset's title would not describe settings that have changed since. */
static Settings *renamed(const Settings *settings, const char *name) {
    Settings *copy = settings_copy(settings);
    copy->name = library_name(SHELF_PRESETS, name);
    if (settings->is_modified && !settings->has_own_title &&
        strcmp(copy->name.text, settings->name.text) != 0)
        copy->title[0] = '\0';
    copy->is_modified = false;
    return copy;
}

/* Whether saving would replace or hide something other than what is being saved. */
static bool would_replace(const char *name, const char *path, const Text *content) {
    if (!file_exists(path) && library_shipped(SHELF_PRESETS, name) == NULL)
        return false;
    Problem ignored;
    const Settings *existing = preset_load(name, NULL, FILES_REGULAR, NULL, &ignored);
    Text text = {0};
    if (existing != NULL)
        preset_format(existing, &text);
    const bool differs = strcmp(text_string(&text), text_string(content)) != 0;
    text_free(&text);
    shared_release(existing);
    return differs;
}

/* Saving what a file already says must not cost it its comments. */
static bool save_to(Session *session, const char *name, const char *path, bool forced,
                    Problem *problem) {
    Settings *settings = renamed(session->settings, name);
    Text content = {0};
    preset_format(settings, &content);
    const bool differs = would_replace(name, path, &content);
    bool good = true;
    if (differs && !forced) {
        Text command = {0};
        text_printf(&command, "save! %s", name);
        session_ask(session,
                    label(file_exists(path) ? "%s exists and is different. Replace it? (y/n)"
                                            : "%s is a shipped preset. Replace it for you? (y/n)",
                          quoted(settings->name.text).text)
                        .text,
                    text_string(&command));
        text_free(&command);
    } else if ((!differs && file_exists(path)) ||
               (good = file_write_atomic(path, &content, problem))) {
        session_rename(session, shared_retain(settings));
        session_say(session, label("saved %s", path_abbreviate(path).text).text);
    }
    text_free(&content);
    shared_release(settings);
    return good;
}

static bool save(Session *session, char *arguments, bool forced, Problem *problem) {
    const Label current = session->settings->name;
    const char *name = *arguments != '\0' ? unquoted(arguments) : current.text;
    if (*name == '\0')
        return reject(problem, "these settings have no name yet; write save NAME");
    char *path = library_save_path(SHELF_PRESETS, name, problem);
    const bool good = path != NULL && save_to(session, name, path, forced, problem);
    free(path);
    return good;
}

bool run_save(Session *session, char *arguments, Problem *problem) {
    return save(session, arguments, false, problem);
}

bool run_save_forced(Session *session, char *arguments, Problem *problem) {
    return save(session, arguments, true, problem);
}

void complete_preset(const Session *session, Completion *completion) {
    (void)session;
    completion_offer_shelf(completion, SHELF_PRESETS);
}
