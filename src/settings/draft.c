#include "src/settings/draft.h"

bool edit_was_given(const Edit *edit, const char *name) {
    return edit->given[setting_index(setting_named(name))];
}

bool edit_locate(const Edit *edit, const char *names, Problem *problem) {
    Label words = label("%s", names);
    char *rest = words.text;
    const char *name = take_word(&rest);
    while (!edit_was_given(edit, name) && *rest != '\0')
        name = take_word(&rest);
    const size_t line = edit->lines[setting_index(setting_named(name))];
    if (line > 0 && starts_with(problem->text, "line "))
        return false;
    locate(problem, "%s%s", edit->prefix, name);
    return line > 0 && locate(problem, "line %zu", line);
}

void edit_remark(const Edit *edit, Label words) {
    if (edit->remarks != NULL)
        text_join(edit->remarks, "; ", words.text);
}

void edit_note_side_effect(Edit *edit, Label words) {
    edit_remark(edit, words);
    edit->side_effects = join_remarks(edit->side_effects.text, words.text);
}
