/* What every unit test includes. */
#ifndef ISILAB_TESTS_SUPPORT_CHECK_H
#define ISILAB_TESTS_SUPPORT_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "models/mlc/build.h"
#include "src/session/session.h"
#include "src/simulation/result.h"
#include "src/util/clock.h"
#include "src/util/memory.h"

#define TEST(name) static void name(void **state __attribute__((unused)))

#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests(tests, enter_sandbox, leave_sandbox);                        \
    }

/* Only a hang takes this long, even under the sanitizers. */
enum { PATIENCE_SECONDS = 120 };

/* Waits for news from a worker, and fails once the clock has passed the deadline. */
void await_worker(Session *session, double deadline);

/* Waits until no worker is running. */
void finish_session(Session *session);

/* A NaN fails. */
#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)
void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line);

#define assert_contains(string, part) check_contains(string, part, __FILE__, __LINE__)
void check_contains(const char *string, const char *part, const char *file, int line);

#define assert_ok(status) assert_int_equal(status, STATUS_OK)

/* A fresh directory as the home and the working directory. */
int enter_sandbox(void **state);
int leave_sandbox(void **state);

void write_file(const char *path, const char *text);

extern const double H2[10];

Taps *taps_of(const double *values, size_t length);

/* Of a real signal. */
Channel *channel_of(const double *taps, size_t length, double noise_variance);

/* Ten equal-power layers on the paper's long channel at 10 dB, for a test to change. */
LinkConfig default_link(void);

/* The same on one tap under fading. */
LinkConfig fading_link(FadingKind fading, size_t coherence, size_t pilots);

/* From preset text with ';' for line breaks. Both must succeed; the caller releases. */
const Settings *settings_of(const char *lines);
Result *analysed(const char *lines);
Result *simulated(const char *lines);

#endif
