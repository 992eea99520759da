#include "tests/support/check.h"

#include "src/session/interpreter.h"
#include "src/settings/value.h"
#include "ui/app/app.h"

#include <sys/stat.h>
#include <unistd.h>

static Session *session;

static void start(void) {
    const Settings *settings = settings_of("symbols 0");
    session = session_create(settings);
    session->commands = COMMANDS;
    shared_release(settings);
}

static void run(const char *line) {
    if (!command_run(session, line))
        fail_msg("%s: %s", line, session->message);
}

static void assert_refused(const char *line, const char *reason) {
    const Settings *before = session->settings;
    assert_false(command_run(session, line));
    assert_contains(session->message, reason);
    assert_ptr_equal(session->settings, before);
}

#define assert_setting(name, value)                                                                \
    assert_string_equal(value_label(session->settings, setting_named(name)).text, value)

static void assert_file_has(const char *path, const char *part) {
    Text text = {0};
    Problem problem;
    assert_true(file_read_text(path, FILES_REGULAR, &text, &problem));
    assert_contains(text_string(&text), part);
    text_free(&text);
}

TEST(a_mistake_gets_a_suggestion_and_changes_nothing) {
    start();
    assert_refused("laod x", "did you mean 'load'?");
    assert_refused("set snrr 3", "did you mean 'snr'?");
    assert_refused("load paper-h", "did you mean 'paper-h1'?");
    assert_refused("snr 99", "-40 to 60 dB");
    assert_refused("taps 1 x", "'x' is not a number");
    assert_refused("taps @missing.txt", "missing.txt: No such file");
    assert_refused("taps @.", "a directory");
    assert_refused("taps @/dev/zero", "not a regular file");
    assert_refused("undo 3", "takes nothing");
    assert_refused("load", "write load PRESET");
    assert_refused("tap 10", "give 0 to 9");
    assert_refused("tap 1 = 0,5", "2 values");
    assert_refused("\033[31mred", "'?[31mred'");
    session_destroy(session);
}

TEST(undo_and_redo_walk_the_changes) {
    start();
    run("snr=12");
    run("set layers = 3");
    run("layers 3");
    run("load awgn");
    run("undo");
    assert_setting("layers", "3");
    run("undo");
    assert_setting("layers", "10");
    assert_setting("snr", "12");
    run("redo");
    run("nudge snr -100");
    assert_setting("snr", "-40");
    run("redo");
    assert_contains(session->message, "nothing to redo");
    for (int i = 0; i < UNDO_DEPTH + 5; i++)
        run("nudge seed +1");
    run("undo");
    assert_setting("seed", "505");
    session_destroy(session);
}

TEST(taps_are_edited_one_at_a_time) {
    start();
    run("taps 1 0.1");
    run("delay 1");
    run("tap 1 nudge +4");
    assert_setting("taps", "1 0.3");
    run("tap add");
    run("tap = -2");
    run("tap 0 delete");
    assert_setting("taps", "0.3 -2");
    run("tap last delete");
    assert_setting("delay", "auto");
    assert_refused("tap delete", "only tap");
    assert_refused("tap = 0", "all taps are zero");
    session_destroy(session);
}

TEST(powers_set_the_layers_and_survive_a_tour_of_the_allocations) {
    start();
    run("powers 4 2 1");
    assert_setting("layers", "3");
    assert_refused("layers 4", "3 custom powers");
    run("nudge allocation +1");
    run("layers 5");
    run("nudge allocation -1");
    assert_setting("allocation", "custom");
    assert_setting("layers", "3");
    session_destroy(session);
}

TEST(oversampling_applies_in_either_order_and_the_taps_themselves_are_saved) {
    start();
    write_file("pulse.csv", "t,v\n0,0.1\n1,0.5\n2,0.7\n3,0.9\n4,0.3\n5,0.2\n");
    run("taps @pulse.csv");
    assert_setting("taps", "0.1 0.5 0.7 0.9 0.3 0.2");
    assert_contains(session->message, "pulse.csv");
    run("oversampling 2");
    assert_setting("taps", "0.5 0.9 0.2");
    run("taps @pulse.csv:1");
    assert_setting("taps", "1 3 5");
    run("save pulse");
    run("load pulse");
    assert_setting("taps", "1 3 5");
    assert_setting("oversampling", "1");
    session_destroy(session);
}

TEST(saving_asks_before_it_replaces_something_different) {
    const char *path = "~/.config/isilab/presets/mine.preset";
    start();
    run("load paper-h1");
    run("snr 0.30000000000000004");
    run("save mine");
    assert_file_has(path, "format = 1\ntaps = 1 1\nsnr = 0.30000000000000004\n");
    run("save mine");
    assert_null(session->question);
    run("snr 5");
    run("save");
    command_answer(session, false);
    assert_file_has(path, "snr = 0.3");
    run("save");
    command_answer(session, true);
    assert_file_has(path, "snr = 5");
    run("save awgn");
    assert_contains(session->message, "shipped preset");
    session_destroy(session);
}

TEST(a_saved_preset_holds_its_code_and_outlives_the_file) {
    start();
    write_file("parity #1.alist", "3 1\n1 3\n1 1 1\n3\n1\n1\n1\n1 2 3\n");
    run("code parity #1.alist");
    assert_contains(session->message, "3 bits, 2 of them information");
    run("save parity");
    const Settings *saved = shared_retain(session->settings);
    assert_int_equal(unlink("parity #1.alist"), 0);
    run("reset");
    run("load parity");
    assert_true(settings_equal(session->settings, saved, NULL));
    assert_setting("code", "parity #1.alist");
    shared_release(saved);
    session_destroy(session);
}

TEST(saving_follows_a_link_and_keeps_the_mode) {
    struct stat info;
    start();
    write_file("real.preset", "snr = 1\n");
    assert_true(chmod("real.preset", 0640) == 0 && symlink("real.preset", "link.preset") == 0);
    run("save! link.preset");
    assert_file_has("real.preset", "snr = 10");
    assert_true(lstat("real.preset", &info) == 0 && (info.st_mode & 0777) == 0640);
    assert_refused("save no/such/folder.preset", "cannot write");
    session_destroy(session);
}

static void assert_completes(const char *line, const char *expected) {
    size_t start_of_word = 0;
    Completion completion = command_complete(session, line, &start_of_word);
    Text matches = {0};
    for (size_t i = 0; i < completion.count; i++)
        text_join(&matches, "|", completion.matches[i]);
    assert_string_equal(text_string(&matches), expected);
    text_free(&matches);
    completion_free(&completion);
}

TEST(completion_knows_commands_settings_values_presets_and_paths) {
    start();
    assert_int_equal(mkdir("my data", 0700), 0);
    write_file("my data/h.csv", "1\n");
    assert_completes("la", "layer|layers");
    assert_completes("set fil", "filter-length");
    assert_completes("allocation equal-", "equal-power|equal-distance|equal-rate");
    assert_completes("set snr ", "10");
    assert_completes("load paper", "paper-h1|paper-h2");
    assert_completes("load ./my", "./my data/");
    assert_completes("taps @my data/", "@my data/h.csv");
    session_destroy(session);
}

RUN_TESTS(cmocka_unit_test(a_mistake_gets_a_suggestion_and_changes_nothing),
          cmocka_unit_test(undo_and_redo_walk_the_changes),
          cmocka_unit_test(taps_are_edited_one_at_a_time),
          cmocka_unit_test(powers_set_the_layers_and_survive_a_tour_of_the_allocations),
          cmocka_unit_test(oversampling_applies_in_either_order_and_the_taps_themselves_are_saved),
          cmocka_unit_test(saving_asks_before_it_replaces_something_different),
          cmocka_unit_test(a_saved_preset_holds_its_code_and_outlives_the_file),
          cmocka_unit_test(saving_follows_a_link_and_keeps_the_mode),
          cmocka_unit_test(completion_knows_commands_settings_values_presets_and_paths))
