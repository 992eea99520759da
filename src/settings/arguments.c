#include "src/settings/arguments.h"

#include "src/import/syntax.h"
#include "src/settings/noise.h"
#include "src/settings/preset.h"
#include "src/settings/value.h"
#include "src/util/memory.h"

#include <stdlib.h>
#include <string.h>

static const char SWITCHES[] = "help version resume";

static bool read_option(char *const *words, size_t count, size_t *index, Option *option,
                        Problem *problem) {
    const char *word = words[*index] + 2;
    const char *equals = strchr(word, '=');
    option->name = label("%.*s", (int)strcspn(word, "="), word);
    if (is_word_in(word, strlen(option->name.text), SWITCHES))
        return equals == NULL || reject(problem, "--%s takes no value", option->name.text);

    const Setting *setting = setting_named(option->name.text);
    const bool has_next = *index + 1 < count && !starts_with(words[*index + 1], "--");
    Text value = {0};
    text_add(&value, equals != NULL ? equals + 1 : has_next ? words[++*index] : "");
    while (setting != NULL && setting->kind == KIND_LIST &&
           !starts_with(text_string(&value), "@") && *index + 1 < count &&
           syntax_at_number(words[*index + 1]))
        text_join(&value, " ", words[++*index]);
    while (setting != NULL && is_crosstalk_setting(setting) && *index + 1 < count &&
           words[*index + 1][0] == '@')
        text_join(&value, " | ", words[++*index]);
    option->value = text_take(&value);
    return true;
}

bool arguments_split(char *const *words, size_t count, Arguments *arguments, Problem *problem) {
    *arguments = (Arguments){0};
    bool takes_options = true;
    for (size_t i = 0; i < count; i++) {
        const bool is_help = strcmp(words[i], "-h") == 0;
        if (takes_options && strcmp(words[i], "--") == 0) {
            takes_options = false;
        } else if (takes_options && (is_help || starts_with(words[i], "--"))) {
            if (arguments->option_count == MAX_OPTIONS)
                return reject(problem, "more than %d options", MAX_OPTIONS);
            arguments->options = grow(arguments->options, arguments->option_count, sizeof(Option));
            Option *option = &arguments->options[arguments->option_count++];
            *option = (Option){.value = NULL};
            if (is_help)
                option->name = label("help");
            else if (!read_option(words, count, &i, option, problem))
                return false;
        } else if (takes_options && words[i][0] == '-' && is_letter(words[i][1])) {
            return reject(problem,
                          "unknown option %s; options start with two dashes, and --help lists them",
                          quoted(words[i]).text);
        } else if (arguments->operand_count == MAX_OPERANDS) {
            return reject(problem, "unexpected %s; see --help", quoted(words[i]).text);
        } else {
            arguments->operands[arguments->operand_count++] = words[i];
        }
    }
    return true;
}

void arguments_free(Arguments *arguments) {
    for (size_t i = 0; i < arguments->option_count; i++)
        free(arguments->options[i].value);
    free(arguments->options);
}

static const Option *last_option(const Arguments *arguments, const char *name) {
    for (size_t i = arguments->option_count; i-- > 0;)
        if (names_match(arguments->options[i].name.text, name))
            return &arguments->options[i];
    return NULL;
}

const char *arguments_value(const Arguments *arguments, const char *name) {
    const Option *option = last_option(arguments, name);
    return option != NULL ? option->value : NULL;
}

bool arguments_has(const Arguments *arguments, const char *name) {
    return last_option(arguments, name) != NULL;
}

static bool reject_option(const char *name, const char *own, Problem *problem) {
    Text names = {0};
    for (size_t i = 0; setting_at(i) != NULL; i++)
        text_printf(&names, "--%s ", setting_at(i)->name);
    for (; *own != '\0'; own = skip_spaces(own + strcspn(own, " ")))
        text_printf(&names, "--%.*s ", (int)strcspn(own, " "), own);
    reject_unknown(problem, "option", label("--%s", name).text, text_string(&names),
                   "--help lists them");
    text_free(&names);
    return false;
}

static bool apply_options(const Arguments *arguments, const char *own, bool early, Edit *edit,
                          Problem *problem) {
    bool good = true;
    for (size_t i = 0; i < arguments->option_count && good; i++) {
        const Option *option = &arguments->options[i];
        const Setting *setting = setting_named(option->name.text);
        if (early != (setting != NULL && (setting->flags & SETTING_APPLIED_FIRST)))
            continue;
        if (setting != NULL)
            good = edit_set(edit, setting, option->value, 0, problem);
        else if (!is_among(option->name.text, own))
            good = reject_option(option->name.text, own, problem);
    }
    return good;
}

const Settings *arguments_apply(const Arguments *arguments, const Settings *base, const char *own,
                                FileAccess access, Text *remarks, Problem *problem) {
    Edit edit = edit_begin(base, access, remarks);
    edit.prefix = "--";
    if (apply_options(arguments, own, true, &edit, problem) &&
        apply_options(arguments, own, false, &edit, problem))
        return edit_finish(&edit, problem);
    edit_abandon(&edit);
    return NULL;
}

const Settings *arguments_settings(const Arguments *arguments, size_t preset_index, const char *own,
                                   Text *remarks, Problem *problem) {
    const bool resumes = arguments_has(arguments, "resume");
    const size_t allowed = preset_index + !resumes;
    if (arguments->operand_count > allowed) {
        reject(problem, "unexpected %s; give one preset%s",
               quoted(arguments->operands[allowed]).text, resumes ? " or --resume" : "");
        return NULL;
    }
    const Settings *base =
        resumes ? preset_resume(problem)
        : arguments->operand_count > preset_index
            ? preset_load(arguments->operands[preset_index], NULL, FILES_STREAMS, remarks, problem)
            : settings_defaults();
    if (base == NULL)
        return NULL;
    const Settings *settings = arguments_apply(arguments, base, label("resume %s", own).text,
                                               FILES_STREAMS, remarks, problem);
    shared_release(base);
    return settings;
}
