#include "ui/terminal/signals.h"

#include "src/util/memory.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

static const int ORDINARY[] = {SIGWINCH, SIGHUP, SIGTERM, SIGINT, SIGQUIT, SIGTSTP, SIGCONT};
static const int ENDINGS[] = {SIGHUP, SIGTERM, SIGQUIT};
static const int CRASHES[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGALRM};

/* The time that the lab has to end by itself. It may be stuck writing to a stalled terminal. */
enum { GRACE_SECONDS = 1 };

static volatile sig_atomic_t arrived[NSIG];
static struct sigaction previous[NSIG];
static int wake_end = -1;
static void (*before_crash)(void);

int signals_termination(void) {
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++)
        if (arrived[ENDINGS[i]])
            return ENDINGS[i];
    return 0;
}

static void note_signal(int number) {
    const int saved = errno;
    const bool was_ending = signals_termination() != 0;
    arrived[number] = 1;
    if (!was_ending && signals_termination() != 0)
        alarm(GRACE_SECONDS);
    const ssize_t written = write(wake_end, "", 1);
    (void)written;
    errno = saved;
}

static void crash(int number) {
    if (number == SIGABRT && errno == ENOMEM) /* a library has failed to allocate */
        out_of_memory();
    number = number == SIGALRM && signals_termination() != 0 ? signals_termination() : number;
    before_crash();
    sigaction(number, &previous[number], NULL);
    raise(number);
}

/* A signal that we were started with ignored, as under nohup, stays ignored. */
static void catch_one(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(number, NULL, &previous[number]);
    if (previous[number].sa_handler != SIG_IGN || number == SIGWINCH || number == SIGALRM)
        sigaction(number, &action, NULL);
}

void signals_catch(int wake_descriptor, void (*before_exit)(void)) {
    wake_end = wake_descriptor;
    before_crash = before_exit;
    for (size_t i = 0; i < COUNT_OF(ORDINARY); i++)
        catch_one(ORDINARY[i], note_signal);
    for (size_t i = 0; i < COUNT_OF(CRASHES); i++)
        catch_one(CRASHES[i], crash);
}

void signals_release(void) {
    alarm(0);
    for (size_t i = 0; i < COUNT_OF(ORDINARY); i++)
        sigaction(ORDINARY[i], &previous[ORDINARY[i]], NULL);
    for (size_t i = 0; i < COUNT_OF(CRASHES); i++)
        sigaction(CRASHES[i], &previous[CRASHES[i]], NULL);
}

bool signals_take(int number) {
    if (!arrived[number])
        return false;
    arrived[number] = 0;
    return true;
}

void signals_stop_job(void) {
    struct sigaction ours;
    sigaction(SIGTSTP, &previous[SIGTSTP], &ours);
    kill(0, SIGTSTP);
    sigaction(SIGTSTP, &ours, NULL);
}

/* The stop is made pending before the last look for an ending. If that comes later still, the
 * SIGCONT behind it cancels the stop. */
static void stop_unless_ending(void) {
    sigset_t stop;
    sigemptyset(&stop);
    sigaddset(&stop, SIGTTOU);
    pthread_sigmask(SIG_BLOCK, &stop, NULL);
    raise(SIGTTOU);
    if (signals_termination() != 0)
        signal(SIGTTOU, SIG_IGN);
    pthread_sigmask(SIG_UNBLOCK, &stop, NULL);
}

bool signals_wait_for_foreground(bool (*is_foreground)(void)) {
    while (signals_termination() == 0 && !is_foreground()) {
        stop_unless_ending();
        if (!signals_take(SIGCONT)) /* a job that has lost its shell is never stopped */
            poll(NULL, 0, 100);
    }
    return signals_termination() == 0;
}
