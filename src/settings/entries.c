/* Reads and writes the "key = value" lines that presets and lessons are made of. */
#include "src/settings/preset.h"
#include "src/util/decode.h"
#include "src/util/memory.h"
#include "src/util/number.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_comment(const char *line) {
    return is_one_of(*line, "#%;") || starts_with(line, "//");
}

/* A heading such as [channel], which people add out of habit. */
static bool is_heading(const char *line) {
    return line[0] == '[' && is_letter(line[1]) && ends_with(line, "]");
}

/* The key ends at '=' or ':', or failing that at the first space. */
static Entry split_entry(char *line, size_t number) {
    size_t length = 0;
    while (is_letter(line[length]) || is_digit(line[length]) || is_one_of(line[length], "-_ \t\""))
        length++;
    const bool has_mark = is_one_of(line[length], "=:");
    if (!has_mark)
        length = strcspn(line, " \t");
    const char *value = skip_spaces(line + length + has_mark);
    while (starts_with(value, "\u00a0"))
        value = skip_spaces(value + strlen("\u00a0"));
    char *raw = copy_span(line, length);
    char *key = decode_typography(raw);
    const char *name = trim(key);
    const Entry entry = {.key =
                             copy_span(name + (*name == '"'), strcspn(name + (*name == '"'), "\"")),
                         .value = copy_string(value),
                         .line = number};
    free(raw);
    free(key);
    return entry;
}

static bool starts_entry(const char *line) {
    char *plain = decode_typography(label("%.16s", line).text);
    const char *start = skip_spaces(plain);
    const bool starts = is_letter(start[*start == '"']);
    free(plain);
    return starts;
}

/* A lesson's caption goes on over indented lines, until one of them is plainly "key =". */
static bool continues_caption(const Entries *entries, const char *raw, const char *line) {
    return entries->count > 0 &&
           strcasecmp(entries->entries[entries->count - 1].key, "step") == 0 && line > raw &&
           *skip_spaces(line + strcspn(line, " \t=")) != '=';
}

static void finish_entry(Entries *entries, Text *value) {
    if (entries->count > 0) {
        Entry *entry = &entries->entries[entries->count - 1];
        while (value->length > 0 && is_one_of(value->data[value->length - 1], " \t\n"))
            text_truncate(value, value->length - 1);
        free(entry->value);
        entry->value = text_take(value);
    }
    text_free(value);
}

static bool split_lines(char *text, Entries *entries, Problem *problem) {
    Text value = {0};
    bool good = true;
    for (size_t number = 1; text != NULL && good; number++) {
        char *raw = strsep(&text, "\n");
        char *line = trim(raw);
        if (*line == '\0' || is_comment(line) || is_heading(line)) {
            text_add(&value, "\n");
        } else if (starts_entry(line) && !continues_caption(entries, raw, line)) {
            finish_entry(entries, &value);
            entries->entries = grow(entries->entries, entries->count, sizeof(Entry));
            entries->entries[entries->count] = split_entry(line, number);
            text_add(&value, entries->entries[entries->count++].value);
        } else if (entries->count > 0) {
            text_add(&value, "\n");
            text_add(&value, line);
        } else {
            good = reject(problem,
                          "line %zu: %s is not 'key = value'; a file of taps goes after "
                          "'taps', as @FILE",
                          number, quoted(line).text);
        }
    }
    finish_entry(entries, &value);
    return good;
}

static bool check_format(const Entry *entry, unsigned newest, Problem *problem) {
    char *text = entry_text(entry);
    uint64_t version = 0;
    bool good = number_parse_count(text, NULL, &version) && version > 0;
    if (!good)
        reject(problem, "line %zu: format %s is not a version; give %u", entry->line,
               quoted(text).text, newest);
    else if (version > newest)
        good = reject(problem,
                      "line %zu: format %s is newer than this isilab reads (%u); upgrade isilab",
                      entry->line, text, newest);
    free(text);
    return good;
}

bool entries_parse(const char *text, unsigned newest_format, Entries *entries, Problem *problem) {
    *entries = (Entries){0};
    char *copy = copy_string(text);
    bool good = split_lines(copy, entries, problem);
    free(copy);
    size_t kept = 0;
    for (size_t i = 0; i < entries->count; i++) {
        const Entry entry = entries->entries[i];
        if (strcasecmp(entry.key, "format") != 0) {
            entries->entries[kept++] = entry;
            continue;
        }
        good = good && check_format(&entry, newest_format, problem);
        free(entry.key);
        free(entry.value);
    }
    entries->count = kept;
    return good;
}

void entries_free(Entries *entries) {
    for (size_t i = 0; i < entries->count; i++) {
        free(entries->entries[i].key);
        free(entries->entries[i].value);
    }
    free(entries->entries);
    *entries = (Entries){0};
}

/* False unless the quotes hold the whole value. */
static bool unquote(const char *value, Text *text) {
    if (*value++ != '"')
        return false;
    for (; *value != '"'; value++) {
        if (*value == '\0')
            return false;
        value += *value == '\\' && is_one_of(value[1], "\\\"");
        text_add_span(text, value, 1);
    }
    value = skip_spaces(value + 1);
    return *value == '\0' || *value == '#';
}

/* "Channel #2" keeps its number: in free text a comment's mark has a space on both sides. */
char *entry_text(const Entry *entry) {
    Text text = {0};
    if (unquote(entry->value, &text))
        return text_take(&text);
    text_truncate(&text, 0);
    char *copy = copy_string(entry->value);
    for (char *rest = copy; rest != NULL;) {
        char *line = strsep(&rest, "\n");
        for (char *mark = strchr(line, '#'); mark != NULL; mark = strchr(mark + 1, '#'))
            if (mark > line && is_one_of(mark[-1], " \t") && (mark[1] == ' ' || mark[1] == '\0')) {
                *mark = '\0';
                break;
            }
        if (*trim(line) != '\0')
            text_join(&text, " ", trim(line));
    }
    free(copy);
    return text_take(&text);
}

void entry_write_text(Text *out, const char *key, const char *text) {
    const bool needs_quotes = strpbrk(text, "#\"") != NULL;
    text_printf(out, "%s = %s", key, needs_quotes ? "\"" : "");
    for (; *text != '\0'; text++) {
        if (needs_quotes && is_one_of(*text, "\\\""))
            text_add(out, "\\");
        text_add_span(out, text, 1);
    }
    text_add(out, needs_quotes ? "\"\n" : "\n");
}
