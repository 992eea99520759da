/* However memory runs out, the settings are saved, the terminal is restored, and the user is told
 * why, in that order. Each case runs in a process of its own. */
#include "src/util/worker.h"
#include "tests/support/check.h"

#include <fftw3.h>
#include <pthread.h>
#include <readline/history.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static WakePipe wake;
static pthread_t main_thread;

static bool save_settings(void *context) {
    (void)context;
    free(copy_string("saving needs memory"));
    fputs(pthread_equal(pthread_self(), main_thread) ? "saved, " : "wrong thread, ", stderr);
    return true;
}

static void restore_terminal(void) {
    fputs("restored, ", stderr);
}

static void use_all_memory(void) {
#if defined(ISILAB_SANITIZED) /* the sanitizers cannot work within a limit */
    out_of_memory();
#endif
    static void *volatile taken;
    struct rlimit limit;
    getrlimit(RLIMIT_AS, &limit);
    limit.rlim_cur = (rlim_t)100 << 20;
    if (setrlimit(RLIMIT_AS, &limit) != 0)
        _exit(EXIT_SUCCESS);
    for (size_t size = 1 << 20; size > 0; size = size > 2048 ? size / 2 : size - 8)
        do
            taken = malloc(size);
        while (taken != NULL);
}

static void *in_our_code(void *unused) {
    use_all_memory();
    free(allocate(1000, 1));
    return unused;
}

static void *in_fftw(void *unused) {
    static fftwf_complex samples[64];
    use_all_memory();
    fftwf_plan_dft_1d(64, samples, samples, FFTW_FORWARD, FFTW_ESTIMATE);
    return unused;
}

static void *in_readline(void *unused) {
    use_all_memory();
    add_history("a line");
    return unused;
}

static _Noreturn void run_child(void *(*exhaust)(void *unused), bool is_on_worker) {
    alarm(PATIENCE_SECONDS);
    main_thread = pthread_self();
    wake_open(&wake);
    out_of_memory_prepare();
    const Shutdown shutdown = {save_settings, NULL, restore_terminal, wake.write_end};
    out_of_memory_set_shutdown(&shutdown);
    pthread_t worker;
    if (!is_on_worker)
        exhaust(NULL);
    else if (pthread_create(&worker, NULL, exhaust, NULL) == 0)
        wake_wait(&wake, PATIENCE_SECONDS);
    out_of_memory_check();
    _exit(EXIT_SUCCESS);
}

static void check_ending(void *(*exhaust)(void *unused), bool is_on_worker) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDERR_FILENO);
        run_child(exhaust, is_on_worker);
    }
    close(ends[1]);
    int status = 0;
    char said[1000] = "";
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(read(ends[0], said, sizeof said - 1) > 0);
    close(ends[0]);
    assert_contains(said, "saved, restored, isilab: out of memory");
    assert_contains(said, "Your settings are kept: ");
    assert_true(WIFEXITED(status) && WEXITSTATUS(status) == EXIT_FAILURE);
}

TEST(in_our_own_code_on_any_thread) {
    check_ending(in_our_code, false);
    check_ending(in_our_code, true);
}

TEST(where_fftw_aborts) {
    check_ending(in_fftw, false);
    check_ending(in_fftw, true);
}

TEST(where_readline_exits) {
    check_ending(in_readline, false);
}

RUN_TESTS(cmocka_unit_test(in_our_own_code_on_any_thread), cmocka_unit_test(where_fftw_aborts),
          cmocka_unit_test(where_readline_exits))
