#include "tests/support/check.h"

#include "src/settings/preset.h"
#include "src/simulation/simulate.h"
#include "src/util/parallel.h"

#include <ftw.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const double H2[10] = {-0.432, -1.665, 0.125, 0.287, -1.146, 1.19, 1.189, -0.037, 0.327, 0.174};

static char sandbox[] = "/tmp/isilab-test-XXXXXX";

void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line) {
    if (fabs(actual - expected) <= tolerance)
        return;
    print_error("%s is %.12g, not %.12g within %g\n", what, actual, expected, tolerance);
    _fail(file, line);
}

void check_contains(const char *string, const char *part, const char *file, int line) {
    if (strstr(string, part) != NULL)
        return;
    print_error("\"%s\" is not in \"%s\"\n", part, string);
    _fail(file, line);
}

int enter_sandbox(void **state) {
    (void)state;
    parallel_prepare_libraries();
    setlocale(LC_CTYPE, "C.UTF-8");
    return mkdtemp(sandbox) == NULL || chdir(sandbox) != 0 || setenv("HOME", sandbox, 1) != 0 ||
           unsetenv("XDG_CONFIG_HOME") != 0 || unsetenv("XDG_STATE_HOME") != 0;
}

static int remove_entry(const char *path, const struct stat *info, int type, struct FTW *place) {
    (void)info, (void)type, (void)place;
    return remove(path);
}

int leave_sandbox(void **state) {
    (void)state;
    return nftw(sandbox, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

void write_file(const char *path, const char *text) {
    FILE *file = fopen(path, "we");
    assert_non_null(file);
    assert_true(fputs(text, file) >= 0);
    assert_int_equal(fclose(file), 0);
}

Taps *taps_of(const double *values, size_t length) {
    Taps *taps = NULL;
    assert_ok(taps_create(values, NULL, length, &taps));
    return taps;
}

Channel *channel_of(const double *taps, size_t length, double noise_variance) {
    Channel *channel = NULL;
    assert_ok(channel_create((Channel){.kind = &FIXED_TAPS,
                                       .taps = taps_of(taps, length),
                                       .noise_variance = noise_variance,
                                       .dimensions = 1.0},
                             &channel));
    return channel;
}

LinkConfig default_link(void) {
    return (LinkConfig){.taps = H2,
                        .tap_count = COUNT_OF(H2),
                        .snr_db = 10.0,
                        .layers = 10,
                        .filter_length = 401,
                        .delay = DELAY_AUTO};
}

LinkConfig fading_link(FadingKind fading, size_t coherence, size_t pilots) {
    LinkConfig config = default_link();
    config.tap_count = 1;
    config.is_complex = true;
    config.fading = fading;
    config.coherence = coherence;
    config.pilots = pilots;
    return config;
}

const Settings *settings_of(const char *lines) {
    Text text = {0};
    text_printf(&text, "format = 1;%s", lines);
    for (char *mark = strchr(text.data, ';'); mark != NULL; mark = strchr(mark, ';'))
        *mark = '\n';
    Problem problem;
    const Settings *settings = preset_parse(text.data, "", NULL, &problem);
    text_free(&text);
    if (settings == NULL)
        fail_msg("%s: %s", lines, problem.text);
    return settings;
}

Result *analysed(const char *lines) {
    const Settings *settings = settings_of(lines);
    Result *result = NULL;
    const Status status = result_analyse(settings, NULL, &result);
    shared_release(settings);
    if (status != STATUS_OK)
        fail_msg("%s: %s", lines, status_text(status));
    return result;
}

Result *simulated(const char *lines) {
    Result *result = analysed(lines);
    assert_ok(simulate(result, &(Progress){0}));
    return result;
}

void await_worker(Session *session, double deadline) {
    if (clock_seconds() > deadline)
        fail_msg("gave up waiting for a worker");
    wake_wait(&session->wake, 1.0);
}

void finish_session(Session *session) {
    const double deadline = clock_seconds() + PATIENCE_SECONDS;
    for (session_poll(session); session_is_busy(session); session_poll(session))
        await_worker(session, deadline);
}
