#include "src/settings/preset.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "src/settings/edit.h"
#include "src/settings/noise.h"
#include "src/settings/taps.h"
#include "src/util/files.h"
#include "src/util/memory.h"
#include "src/util/number.h"
#include "src/util/text.h"

/* ---- The library of presets and lessons ---- */

enum { LONGEST_NAME = 200 };

static const struct {
    const char *noun, *folder, *extension, *hint;
} LIBRARIES[] = {[LIBRARY_PRESETS] = {"preset", "presets", ".preset", "'presets' lists them"},
                 [LIBRARY_LESSONS] = {"lesson", "lessons", ".lesson", "'lesson' lists them"}};

static bool is_path(LibraryKind library, const char *name) {
    return strchr(name, '/') != NULL || ends_with(name, LIBRARIES[library].extension);
}

static char *own_path(LibraryKind library, const char *name) {
    return path_in_config(label("%s/%.*s%s", LIBRARIES[library].folder, LONGEST_NAME, name,
                                LIBRARIES[library].extension)
                              .text);
}

static const ShippedFile *find_shipped(LibraryKind library, const char *name) {
    const Label file_name = label("%s%s", name, LIBRARIES[library].extension);
    for (const ShippedFile *file = SHIPPED_FILES; file->file_name != NULL; file++)
        if (strcmp(file->file_name, file_name.text) == 0)
            return file;
    return NULL;
}

const char *library_shipped(LibraryKind library, const char *name) {
    const ShippedFile *file = find_shipped(library, name);
    return file != NULL ? (const char *)file->text : NULL;
}

Label library_describe_failure(const Problem *problem) {
    const char *cause = strstr(problem->text, ": ");
    return label("cannot be loaded%s", cause != NULL ? cause : "");
}

static Label stem_of(LibraryKind library, const char *file_name) {
    const char *extension = LIBRARIES[library].extension;
    const size_t cut = ends_with(file_name, extension) ? strlen(extension) : 0;
    return label("%.*s", (int)(strlen(file_name) - cut), file_name);
}

Label library_name(LibraryKind library, const char *name) {
    Label stem = stem_of(library, path_base(name));
    utf8_sanitise(stem.text);
    return stem;
}

static bool reject_missing(LibraryKind library, const char *name, Problem *problem) {
    Listing listing = library_list(library);
    Text names = {0};
    for (size_t i = 0; i < listing.count; i++)
        text_join(&names, " ", listing.items[i].name);
    reject_unknown(problem, LIBRARIES[library].noun, name, text_string(&names),
                   LIBRARIES[library].hint);
    text_free(&names);
    listing_free(&listing);
    return false;
}

bool library_read(LibraryKind library, const char *name, FileAccess access, Text *text,
                  Label *place, Label *warning, Problem *problem) {
    *place = label("%s", name);
    *warning = label("%s", "");
    if (is_path(library, name))
        return file_read_with_warning(name, access, text, warning, problem);
    char *path = own_path(library, name);
    const ShippedFile *shipped = find_shipped(library, name);
    bool good = true;
    if (path != NULL && file_exists(path)) {
        *place = path_abbreviate(path);
        good = file_read_with_warning(path, FILES_REGULAR, text, warning, problem);
    } else if (shipped != NULL) {
        text_add(text, (const char *)shipped->text);
    } else {
        good = file_exists(name) ? file_read_with_warning(name, access, text, warning, problem)
                                 : reject_missing(library, name, problem);
    }
    free(path);
    return good;
}

char *library_save_path(LibraryKind library, const char *name, Problem *problem) {
    Label printable = label("%s", name);
    utf8_sanitise(printable.text);
    if (is_path(library, name))
        return path_expand(name);
    if (strlen(name) > LONGEST_NAME || strcmp(printable.text, name) != 0 ||
        is_one_of(*name, ".-")) {
        reject(problem, "%s will not do as a name; use letters, digits and hyphens",
               quoted(name).text);
        return NULL;
    }
    char *path = own_path(library, name);
    if (path == NULL)
        system_failure(problem, "there is no home directory; give a path such as ./%s%s", name,
                       LIBRARIES[library].extension);
    else if (file_make_parents(path, problem))
        return path;
    free(path);
    return NULL;
}

static void add_item(Listing *listing, LibraryKind library, const char *file_name, bool is_own) {
    if (*file_name == '.' || !ends_with(file_name, LIBRARIES[library].extension))
        return;
    const Label name = stem_of(library, file_name);
    for (size_t i = 0; !is_own && i < listing->count; i++)
        if (strcmp(listing->items[i].name, name.text) == 0)
            return;
    listing->items = grow(listing->items, listing->count, sizeof(LibraryItem));
    listing->items[listing->count++] = (LibraryItem){copy_string(name.text), is_own};
}

static int compare_items(const void *a, const void *b) {
    const LibraryItem *left = a;
    const LibraryItem *right = b;
    return left->is_own != right->is_own ? right->is_own - left->is_own
                                         : strcmp(left->name, right->name);
}

Listing library_list(LibraryKind library) {
    Listing listing = {0};
    char *path = path_in_config(LIBRARIES[library].folder);
    DIR *folder = path != NULL ? opendir(path) : NULL;
    if (folder != NULL) {
        for (const struct dirent *entry = readdir(folder); entry != NULL; entry = readdir(folder))
            add_item(&listing, library, entry->d_name, true);
        closedir(folder);
    }
    free(path);
    for (const ShippedFile *file = SHIPPED_FILES; file->file_name != NULL; file++)
        add_item(&listing, library, file->file_name, false);
    if (listing.count > 1)
        qsort(listing.items, listing.count, sizeof(LibraryItem), compare_items);
    return listing;
}

void listing_free(Listing *listing) {
    for (size_t i = 0; i < listing->count; i++)
        free(listing->items[i].name);
    free(listing->items);
    *listing = (Listing){0};
}

/* ---- Reading and writing ---- */

enum { MOST_ROWS = 100000, TIDY_ROWS = 500 };

static const NumberList *rows_of(const Settings *settings) {
    return settings->through != NULL ? settings->through : settings->samples;
}

/* A channel that follows symbol-rate is saved as a table of its samples, which the reader of taps
 * takes back. Any other channel is saved as its symbol-spaced taps. Those cannot stand in for paths
 * that fade, however many there are. */
static bool source_is_saved(const Settings *settings) {
    return taps_follow_symbol_rate(settings) &&
           (rows_of(settings)->count <= MOST_ROWS ||
            (taps_fade_separately(settings) && taps_profile(settings).paths.count > 0));
}

/* Finding the shortest form takes three times as long. */
static Label digits(const NumberList *rows, double value) {
    return rows->count <= TIDY_ROWS ? number_exact(value) : label("%.17g", value);
}

/* A header, and then an indented line for each row. */
static void source_format(const NumberList *rows, ListForm form, ResponseLabel kind, Text *text) {
    static const char *const HEADINGS[] = {"value", "impulse", "step"};
    text_add(text,
             form == FORM_NETWORK ? "# Hz S RI R 50"
             : form == FORM_PROFILE
                 ? "delay (s), power (linear)"
                 : label("%s (s), %s", form == FORM_TIMED ? "time" : "delay", HEADINGS[kind]).text);
    for (size_t i = 0; i < rows->count; i++) {
        text_printf(text, "\n    %s%s%s", digits(rows, rows->axis[i]).text,
                    form == FORM_NETWORK ? " 0 0 " : ", ", digits(rows, rows->real[i]).text);
        if (form == FORM_NETWORK)
            text_printf(text, " %s 0 0 0 0", digits(rows, rows->imaginary[i]).text);
        else if (rows->imaginary != NULL)
            text_printf(text, "%+.17gj", rows->imaginary[i]);
    }
}

/* Each aggressor has an entry of its own. Its samples are saved only if they follow symbol-rate.
 * Words before the header say how they are read, unless the victim's response does. */
static void crosstalk_format(const Settings *settings, Text *text) {
    for (size_t i = 0; settings->crosstalk != NULL && i < settings->crosstalk->count; i++) {
        const Aggressor *aggressor = &settings->crosstalk->aggressors[i];
        const NumberList *samples = aggressor->samples;
        const NumberList *rows = aggressor->through != NULL ? aggressor->through : samples;
        const unsigned saved = source_is_saved(settings) ? settings->response : READ_AUTO;
        const bool has_table = samples->form != FORM_LIST && samples->form != FORM_IN_SYMBOLS &&
                               settings->symbol_rate > 0.0 && rows->count <= MOST_ROWS;
        text_add(text, "crosstalk = ");
        if (has_table && aggressor->read_as != READ_AUTO &&
            (aggressor->read_as != saved || aggressor->response != READ_AUTO))
            text_printf(text,
                        "response %s: ", setting_named("response")->choice(aggressor->read_as));
        if (has_table)
            source_format(rows, samples->form, samples->response_label, text);
        else
            list_format(aggressor->taps, SIZE_MAX, text);
        text_add(text, "\n");
    }
}

/* Outside free text and lists, which have their own rules, '#' or ';' ends the value. */
static char *value_of(const Entry *entry, const Setting *setting) {
    if (setting->kind == KIND_TEXT)
        return entry_text(entry);
    if (setting->kind == KIND_LIST)
        return copy_string(entry->value);
    if (setting->kind == KIND_CODE) {
        /* A file's name, and perhaps its matrix below. */
        const char *matrix = entry->value + line_length(entry->value);
        const Entry first = {.value = copy_span(entry->value, (size_t)(matrix - entry->value))};
        char *name = entry_text(&first);
        Text value = {0};
        text_add(&value, name);
        text_add(&value, matrix);
        free(name);
        free(first.value);
        return text_take(&value);
    }
    const size_t length = strcspn(entry->value, "#;");
    const char *other_lines = strchr(entry->value + length, '\n');
    Text value = {0};
    text_add_span(&value, entry->value, length);
    text_add(&value, other_lines != NULL ? other_lines : "");
    return text_take(&value);
}

bool preset_apply_entry(Edit *edit, const Entry *entry, Problem *problem) {
    const Setting *setting = setting_find(entry->key, problem);
    if (setting == NULL)
        return locate(problem, "line %zu", entry->line);
    if (edit->given[setting_index(setting)] && !is_crosstalk_setting(setting))
        return reject(problem, "line %zu: %s was already set on line %zu; keep one", entry->line,
                      setting->name, edit->lines[setting_index(setting)]);
    char *value = value_of(entry, setting);
    const bool good = edit_set(edit, setting, value, entry->line, problem);
    free(value);
    return good;
}

const Settings *preset_parse_over(const Settings *base, const char *text, const char *name,
                                  Text *remarks, Problem *problem) {
    Entries entries;
    bool good = entries_parse(text, PRESET_FORMAT, &entries, problem);
    if (good && *skip_spaces(text) == '\0')
        good = reject(problem, "the file is empty");
    Edit edit = edit_begin(base, FILES_NONE, remarks);
    for (size_t i = 0; i < entries.count && good; i++)
        good = preset_apply_entry(&edit, &entries.entries[i], problem);
    entries_free(&entries);
    if (!good) {
        edit_abandon(&edit);
        return NULL;
    }
    Settings *settings = edit.settings;
    if (edit_finish(&edit, problem) == NULL)
        return NULL;
    settings->name = library_name(LIBRARY_PRESETS, name);
    settings->is_modified = settings->has_own_title = false;
    return settings;
}

const Settings *preset_parse(const char *text, const char *name, Text *remarks, Problem *problem) {
    const Settings *defaults = settings_defaults();
    const Settings *settings = preset_parse_over(defaults, text, name, remarks, problem);
    shared_release(defaults);
    return settings;
}

void preset_format(const Settings *settings, Text *text) {
    text_printf(text, "format = %d\n", PRESET_FORMAT);
    for (size_t i = 0; setting_at(i) != NULL; i++) {
        if (setting_at(i) == setting_named("taps") && source_is_saved(settings)) {
            text_add(text, "taps = ");
            source_format(rows_of(settings), settings->samples->form,
                          settings->samples->response_label, text);
            text_add(text, "\n");
            continue;
        }
        if (is_crosstalk_setting(setting_at(i))) {
            crosstalk_format(settings, text);
            continue;
        }
        const bool reads_source = setting_at(i) == setting_named("response") &&
                                  source_is_saved(settings) && settings->response != READ_AUTO;
        if (!value_is_saved(settings, setting_at(i)) && !reads_source)
            continue;
        const bool has_matrix = setting_at(i)->kind == KIND_CODE && settings->code == CODE_MATRIX;
        Text value = {0};
        value_format(settings, setting_at(i), &value);
        /* The matrix follows, so the folders would only tell others about this machine. */
        entry_write_text(text, setting_at(i)->name,
                         has_matrix ? path_base(text_string(&value)) : text_string(&value));
        text_free(&value);
        if (has_matrix) {
            text_truncate(text, text->length - 1);
            code_file_format(settings->matrix, "    ", text);
            text_add(text, "\n");
        }
    }
}

const Settings *preset_load(const char *name, const Settings *current, FileAccess access,
                            Text *remarks, Problem *problem) {
    const Settings *base = settings_reset(current);
    const Settings *settings = NULL;
    Text text = {0};
    Label place;
    Label warning;
    if (library_read(LIBRARY_PRESETS, name, access, &text, &place, &warning, problem)) {
        settings = preset_parse_over(base, text_string(&text), name, remarks, problem);
        if (settings == NULL)
            locate(problem, "%s", place.text);
        /* Of a preset's text, only its title is shown. */
        else if (remarks != NULL && warning.text[0] != '\0' && settings->title[0] != '\0')
            text_join(remarks, "; ", warning.text);
    }
    text_free(&text);
    shared_release(base);
    return settings;
}

Label preset_describe(const char *name) {
    Problem problem = {.text = ""};
    const Settings *settings = preset_load(name, NULL, FILES_REGULAR, NULL, &problem);
    if (settings == NULL)
        return library_describe_failure(&problem);
    Label description = label("%s", settings->title);
    if (description.text[0] == '\0')
        description = label("%s, %g dB, %s, %s", counted(settings->taps->count, "tap").text,
                            settings->snr_db, counted(settings->layers, "layer").text,
                            value_label(settings, setting_named("allocation")).text);
    utf8_sanitise(description.text); /* it may have been cut inside a character */
    shared_release(settings);
    return description;
}

char *preset_resume_path(void) {
    return path_in_state("resume.preset");
}

const Settings *preset_resume(Problem *problem) {
    char *path = preset_resume_path();
    const Settings *settings = NULL;
    if (path != NULL && file_exists(path))
        settings = preset_load(path, NULL, FILES_REGULAR, NULL, problem);
    else
        reject(problem, "--resume: no lab has left its settings yet");
    free(path);
    return settings;
}
