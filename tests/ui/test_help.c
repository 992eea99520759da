/* Holds the explanations against the tables of settings, commands and views, and types every
 * example at the prompt. tests/cli/test_help.py runs the examples for the shell. */
#include "src/session/interpreter.h"
#include "tests/support/check.h"
#include "ui/app/app.h"
#include "ui/help/explain.h"
#include "ui/views/views.h"

#include <string.h>

static void assert_explained(const char *word, const char *part) {
    Text text = {0};
    if (!help_explain(COMMANDS, word, &text) || !contains(text_string(&text), part) ||
        !contains(text_string(&text), "\nExample "))
        fail_msg("the help on '%s' lacks '%s' or an example", word, part);
    text_free(&text);
}

TEST(every_setting_command_view_and_term_is_explained) {
    for (size_t i = 0; setting_at(i) != NULL; i++)
        assert_explained(setting_at(i)->name, setting_at(i)->help);
    for (const Command *const *row = COMMANDS; *row != NULL; row++)
        if ((*row)->help != NULL)
            assert_explained((*row)->name,
                             ends_with((*row)->name, "!") ? (*row)->name : (*row)->help);
    for (size_t i = 0; view_at(i) != NULL; i++)
        assert_explained(view_at(i)->name, view_at(i)->help);
    for (const GlossaryTerm *term = GLOSSARY; term->name != NULL; term++) {
        assert_explained(term->name, term->summary);
        Label aliases = label("%s", term->aliases);
        for (char *rest = aliases.text; *rest != '\0';)
            assert_explained(take_word(&rest), term->summary);
    }
}

TEST(every_entry_names_something_and_hides_no_other) {
    for (size_t i = 0; help_entry_at(i) != NULL; i++) {
        assert_explained(help_entry_at(i)->word, help_entry_at(i)->text);
        assert_explained(help_entry_at(i)->word, "): ");
    }
}

static void write_example_files(void) {
    Text network = {0};
    text_add(&network, "# GHz S MA R 50\n");
    for (int i = 0; i <= 200; i++)
        text_printf(&network, "%g 0 0 %g %d %g %d 0 0\n", 0.1 * i, 1.0 / (1.0 + 0.02 * i), -18 * i,
                    1.0 / (1.0 + 0.02 * i), -18 * i);
    write_file("thru.s2p", text_string(&network));
    text_free(&network);
    write_file("mine.alist", "7 3\n3 4\n1 1 2 1 2 2 3\n4 4 4\n1 0 0\n2 0 0\n1 2 0\n3 0 0\n1 3 0\n"
                             "2 3 0\n1 2 3\n1 3 5 7\n2 3 6 7\n4 5 6 7\n");
}

TEST(the_prompt_accepts_every_example) {
    size_t refusals = 0;
    write_example_files();
    const Settings *settings = settings_of("symbols 0;frames 0");
    for (size_t i = 0; help_entry_at(i) != NULL; i++) {
        const char *example = help_entry_at(i)->at_prompt;
        Lab lab;
        assert_true(lab_start(&lab, settings, &RATES_VIEW, &(Problem){.text = ""}));
        for (const char *rest = example != NULL ? example : ""; *rest != '\0';) {
            const size_t length = strcspn(rest, ";");
            const Label line = label("%.*s", (int)length, rest);
            if (strcmp(line.text, "apply") == 0)
                finish_session(lab.session);
            if (!command_run(lab.session, line.text)) {
                print_message("'%s' is refused in '%s'\n", line.text, example);
                refusals++;
            }
            rest += length + (rest[length] != '\0');
        }
        lab_end(&lab);
    }
    shared_release(settings);
    assert_int_equal(refusals, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_setting_command_view_and_term_is_explained),
        cmocka_unit_test(every_entry_names_something_and_hides_no_other),
        cmocka_unit_test(the_prompt_accepts_every_example)};
    return cmocka_run_group_tests(tests, enter_sandbox, leave_sandbox) != 0;
}
