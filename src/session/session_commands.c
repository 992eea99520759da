/* The commands that act on the session as a whole: load, save, reset, undo, pause and quit. */
#include "src/session/interpreter.h"
#include "src/settings/preset.h"
#include "src/util/files.h"
#include "src/util/memory.h"

#include <stdlib.h>
#include <string.h>

static void complete_preset(const Session *session, Completion *completion) {
    (void)session;
    completion_offer_library(completion, LIBRARY_PRESETS);
}

static bool run_load(Session *session, char *arguments, Problem *problem) {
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
        session_show_message(session, text_string(&message));
        text_free(&message);
    }
    text_free(&remarks);
    return settings != NULL;
}

const Command LOAD_COMMAND = {.name = "load",
                              .usage = "PRESET",
                              .help = "load a preset by name or path",
                              .topic = TOPIC_FILES,
                              .run = run_load,
                              .complete = complete_preset};

/* Another preset's title would not describe settings that have changed since. */
static Settings *renamed(const Settings *settings, const char *name) {
    Settings *copy = settings_copy(settings);
    copy->name = library_name(LIBRARY_PRESETS, name);
    if (settings->is_modified && !settings->has_own_title &&
        strcmp(copy->name.text, settings->name.text) != 0)
        copy->title[0] = '\0';
    copy->is_modified = false;
    return copy;
}

/* Whether saving would replace or hide something other than what is being saved. */
static bool would_replace(const char *name, const char *path, const Text *content) {
    if (!file_exists(path) && library_shipped(LIBRARY_PRESETS, name) == NULL)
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
        session_ask(session,
                    label(file_exists(path) ? "%s exists and is different. Replace it? (y/n)"
                                            : "%s is a shipped preset. Replace it for you? (y/n)",
                          quoted(settings->name.text).text)
                        .text,
                    "save!", name);
    } else if ((!differs && file_exists(path)) ||
               (good = file_write_atomic(path, &content, problem))) {
        session_rename(session, shared_retain(settings));
        session_show_message(session, label("saved %s", path_abbreviate(path).text).text);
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
    char *path = library_save_path(LIBRARY_PRESETS, name, problem);
    const bool good = path != NULL && save_to(session, name, path, forced, problem);
    free(path);
    return good;
}

static bool run_save(Session *session, char *arguments, Problem *problem) {
    return save(session, arguments, false, problem);
}

const Command SAVE_COMMAND = {.name = "save",
                              .usage = "[NAME]",
                              .help = "save the settings as a preset",
                              .topic = TOPIC_FILES,
                              .run = run_save,
                              .complete = complete_preset};

static bool run_save_forced(Session *session, char *arguments, Problem *problem) {
    return save(session, arguments, true, problem);
}

const Command SAVE_FORCED_COMMAND = {.name = "save!",
                                     .usage = "[NAME]",
                                     .help = "save, and replace a preset without asking",
                                     .topic = TOPIC_FILES,
                                     .run = run_save_forced,
                                     .complete = complete_preset};

static bool run_layer(Session *session, char *arguments, Problem *problem) {
    if (command_parse_choice(arguments, "layer", 1, session->settings->layers, &session->layer,
                             problem))
        return true;
    return reject(problem, "%s. To change how many there are, write 'layers'", problem->text);
}

const Command LAYER_COMMAND = {.name = "layer",
                               .usage = "N",
                               .help = "choose a layer; also +1, -1, first, last",
                               .topic = TOPIC_LOOK,
                               .run = run_layer};

static bool run_reset(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    session_change(session, settings_reset(session->settings));
    return true;
}

const Command RESET_COMMAND = {.name = "reset",
                               .usage = "",
                               .help = "go back to the defaults",
                               .topic = TOPIC_CHANGE,
                               .run = run_reset};

static bool step(Session *session, bool forwards) {
    const Settings *before = session->settings; /* the undo list keeps it alive */
    if (!session_undo(session, forwards)) {
        session_show_message(session, forwards ? "nothing to redo" : "nothing to undo");
        return true;
    }
    Text changed = {0};
    for (size_t i = 0; setting_at(i) != NULL; i++)
        if (!value_equal(before, session->settings, setting_at(i)))
            text_join(&changed, ", ", setting_at(i)->name);
    session_show_message(
        session, label("%s: %s", forwards ? "redone" : "undone", text_string(&changed)).text);
    text_free(&changed);
    return true;
}

static bool run_undo(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    return step(session, false);
}

const Command UNDO_COMMAND = {.name = "undo",
                              .usage = "",
                              .help = "take back the last change",
                              .topic = TOPIC_CHANGE,
                              .run = run_undo};

static bool run_redo(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    return step(session, true);
}

const Command REDO_COMMAND = {.name = "redo",
                              .usage = "",
                              .help = "bring back a change that was undone",
                              .topic = TOPIC_CHANGE,
                              .run = run_redo};

static bool run_pause(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    const bool was_stopped = session->point.state.status == STATUS_CANCELLED ||
                             session->inspection.state.status == STATUS_CANCELLED ||
                             session->study.state.status == STATUS_CANCELLED;
    session_pause(session, !was_stopped && !session->is_paused);
    if (was_stopped)
        session_restart(session);
    return true;
}

const Command PAUSE_COMMAND = {.name = "pause",
                               .usage = "",
                               .help = "pause the simulation, or let it go on",
                               .topic = TOPIC_ASK,
                               .run = run_pause};

static bool run_quit(Session *session, char *arguments, Problem *problem) {
    (void)arguments, (void)problem;
    session->is_quitting = true;
    return true;
}

const Command QUIT_COMMAND = {.name = "quit",
                              .usage = "",
                              .help = "leave; --resume brings the settings back",
                              .topic = TOPIC_START,
                              .run = run_quit};
