#include "src/session/lesson.h"

#include "src/settings/preset.h"
#include "src/settings/value.h"
#include "src/util/memory.h"
#include "src/util/number.h"
#include "src/util/text.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_STEPS = 200 };

static void finish_lesson(void *object) {
    Lesson *lesson = object;
    for (size_t i = 0; i < lesson->count; i++) {
        free(lesson->steps[i].caption);
        shared_release(lesson->steps[i].settings);
    }
    free(lesson->steps);
}

static Label printable(const Entry *entry) {
    char *text = entry_text(entry);
    Label short_text = label("%s", text);
    utf8_sanitise(short_text.text);
    free(text);
    return short_text;
}

/* What a step may say besides settings. */
static bool apply_view_entry(LessonStep *step, size_t earlier_steps, const Entry *entry,
                             const char *views, Problem *problem) {
    const Label value = printable(entry);
    uint64_t number = 0;
    if (is_among(entry->key, PLOT_OPTION_KEYS))
        return plot_options_set(&step->plot_options, entry->key, value.text, problem) ||
               locate(problem, "line %zu: %s", entry->line, entry->key);
    if (names_match(entry->key, "pin")) {
        step->pin_name = value;
    } else if (names_match(entry->key, "compare")) {
        const bool is_range = starts_with(value.text, "snr=") &&
                              value.text[4 + strspn(value.text + 4, "0123456789:,.-")] == '\0';
        step->study = label("compare %s", is_range ? value.text : "");
        step->view = label("study");
        if (!is_range && !names_match(value.text, "here"))
            return reject(problem, "line %zu: compare: %s is not allowed; give here, or snr=0:5:30",
                          entry->line, quoted(value.text).text);
    } else if (names_match(entry->key, "pin-step")) {
        if (!number_parse_count(value.text, NULL, &number) || number < 1 || number > earlier_steps)
            return reject(problem, "line %zu: pin-step: %s is not the number of an earlier step",
                          entry->line, quoted(value.text).text);
        step->pinned_step = number - 1;
        step->pin_name =
            step->pin_name.text[0] != '\0' ? step->pin_name : label("step %s", value.text);
    } else if (names_match(entry->key, "view")) {
        step->view = value;
        if (!is_among(value.text, views))
            return reject_unknown(problem, "view", value.text, views, NULL) ||
                   locate(problem, "line %zu", entry->line);
    } else if (number_parse_count(value.text, NULL, &number) && number >= 1 &&
               number <= MAX_LAYERS) {
        step->layer = number - 1;
    } else {
        return reject(problem, "line %zu: layer: %s is not allowed; give 1 to %d", entry->line,
                      quoted(value.text).text, MAX_LAYERS);
    }
    return true;
}

/* Only a shipped one, so that a lesson names no file and shows the same everywhere. */
static const Settings *open_preset(const Entry *entry, const Settings *start, Problem *problem) {
    const Label name = printable(entry);
    const char *text = library_shipped(LIBRARY_PRESETS, name.text);
    if (text != NULL)
        return preset_parse_over(start, text, name.text, NULL, problem);
    reject(problem, "line %zu: preset: %s is not a shipped preset", entry->line,
           quoted(name.text).text);
    return NULL;
}

/* Reads the step that starts at entries[*index], and moves past it. */
static bool read_step(Lesson *lesson, const Entries *entries, size_t *index, const char *views,
                      const Settings *start, Problem *problem) {
    const LessonStep *previous = lesson->count > 0 ? &lesson->steps[lesson->count - 1] : NULL;
    LessonStep step = {.view = previous != NULL ? previous->view : label("rates"),
                       .layer = previous != NULL ? previous->layer : 0,
                       .pinned_step = previous != NULL ? lesson->count - 1 : 0};
    const Entry *heading = &entries->entries[(*index)++];
    const Settings *base =
        *index < entries->count && names_match(entries->entries[*index].key, "preset")
            ? open_preset(&entries->entries[(*index)++], start, problem)
            : shared_retain(previous != NULL ? previous->settings : start);
    if (base == NULL)
        return false;
    Edit edit = edit_begin(base, FILES_NONE, NULL);
    bool good = true;
    for (; good && *index < entries->count && !names_match(entries->entries[*index].key, "step");
         ++*index) {
        const Entry *entry = &entries->entries[*index];
        good = is_among(entry->key, "view layer pin compare") ||
                       is_among(entry->key, PLOT_OPTION_KEYS) || names_match(entry->key, "pin-step")
                   ? apply_view_entry(&step, lesson->count, entry, views, problem)
                   : preset_apply_entry(&edit, entry, problem);
    }
    step.settings = good ? edit_finish(&edit, problem) : NULL;
    edit_abandon(&edit);
    shared_release(base);
    if (step.settings == NULL)
        return false;
    step.remarks = edit.side_effects;
    step.caption = entry_text(heading);
    utf8_sanitise(step.caption);
    step.layer = step.layer < step.settings->layers ? step.layer : step.settings->layers - 1;
    lesson->steps = grow(lesson->steps, lesson->count, sizeof step);
    lesson->steps[lesson->count++] = step;
    return lesson->count <= MOST_STEPS ||
           reject(problem, "line %zu: more than %d steps", heading->line, MOST_STEPS);
}

static Lesson *parse(const char *text, const char *views, const Settings *current,
                     Problem *problem) {
    Lesson *lesson = shared_new(sizeof *lesson, finish_lesson);
    const Settings *start = settings_reset(current);
    Entries entries;
    bool good = entries_parse(text, LESSON_FORMAT, &entries, problem);
    for (size_t i = 0; good && i < entries.count;) {
        const Entry *entry = &entries.entries[i];
        if (names_match(entry->key, "step"))
            good = read_step(lesson, &entries, &i, views, start, problem);
        else if (names_match(entry->key, "title"))
            lesson->title = printable(&entries.entries[i++]);
        else
            good = reject(problem, "line %zu: %s comes before the first 'step = CAPTION'",
                          entry->line, quoted(entry->key).text);
    }
    good = good && (lesson->count > 0 || reject(problem, "there is no 'step = CAPTION' line"));
    entries_free(&entries);
    shared_release(start);
    if (good)
        return lesson;
    shared_release(lesson);
    return NULL;
}

const Lesson *lesson_load(const char *name, const char *views, const Settings *current,
                          Problem *problem) {
    Text text = {0};
    Label place;
    Label warning;
    Lesson *lesson = NULL;
    if (library_read(LIBRARY_LESSONS, name, FILES_REGULAR, &text, &place, &warning, problem)) {
        lesson = parse(text_string(&text), views, current, problem);
        if (lesson == NULL)
            locate(problem, "%s", place.text);
    }
    text_free(&text);
    if (lesson != NULL) {
        lesson->steps[0].remarks = join_remarks(warning.text, lesson->steps[0].remarks.text);
        lesson->name = library_name(LIBRARY_LESSONS, name);
        lesson->title = lesson->title.text[0] != '\0' ? lesson->title : lesson->name;
    }
    return lesson;
}

Label lesson_describe(const char *name, const char *views) {
    Problem problem = {.text = ""};
    const Lesson *lesson = lesson_load(name, views, NULL, &problem);
    const Label description = lesson != NULL ? lesson->title : library_describe_failure(&problem);
    shared_release(lesson);
    return description;
}
