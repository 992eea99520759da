#include "ui/terminal/signals.h"

#include "src/base/memory.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

static const int ORDINARY[] = {SIGWINCH, SIGHUP, SIGTERM, SIGINT, SIGQUIT, SIGTSTP, SIGCONT};
static const int CRASHES[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

static volatile sig_atomic_t arrived[NSIG];
static struct sigaction previous[NSIG];
static int wake_end = -1;
static void (*before_crash)(void);

static void note_signal(int number) {
    const int saved = errno;
    arrived[number] = 1;
    const ssize_t written = write(wake_end, "", 1);
    (void)written;
    errno = saved;
}

static void crash(int number) {
    before_crash();
    sigaction(number, &previous[number], NULL);
    raise(number);
}

/* A signal that we were started with ignored, as under nohup, stays ignored. */
static void catch_one(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(number, NULL, &previous[number]);
    if (previous[number].sa_handler != SIG_IGN || number == SIGWINCH)
        sigaction(number, &action, NULL);
}

void signals_catch(int wake_descriptor, void (*last_words)(void)) {
    wake_end = wake_descriptor;
    before_crash = last_words;
    for (size_t i = 0; i < COUNT_OF(ORDINARY); i++)
        catch_one(ORDINARY[i], note_signal);
    for (size_t i = 0; i < COUNT_OF(CRASHES); i++)
        catch_one(CRASHES[i], crash);
}

void signals_release(void) {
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
