#include "ui/terminal/terminal.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "src/util/memory.h"

#define NCURSES_WIDECHAR 1
#define NCURSES_NOMACROS 1
#include <curses.h>
#include <errno.h>
#include <langinfo.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <term.h>
#include <termios.h>
#include <unistd.h>

enum { LARGEST_SIDE = 1000 };

/* Button presses in the SGR form, and bracketed paste. */
static const char REPORTS_ON[] = "\033[?1000h\033[?1006h\033[?2004h";
static const char REPORTS_OFF[] = "\033[?2004l\033[?1006l\033[?1000l";

static struct {
    bool locale_is_utf8;
    SCREEN *screen;
    FILE *keyboard;
    struct termios modes;
    bool has_reports, has_colour;
    volatile sig_atomic_t is_entered;
    Label restore_sequence; /* what undoes curses' set-up, for a signal handler to send */
} terminal;

const char *terminfo_string(const char *name) {
    const char *value = tigetstr(name);
    return value != NULL && (intptr_t)value != -1 ? value : "";
}

static void learn(KnownKeys *known, const char *name, Event key) {
    const char *bytes = terminfo_string(name);
    const size_t length = strlen(bytes);
    if (*bytes != PRESS_ESCAPE || length < 2 || length > LONGEST_SEQUENCE ||
        known->count == MAX_KNOWN_KEYS)
        return;
    memcpy(key.bytes, bytes, length);
    known->keys[known->count++] = key;
}

void terminal_known_keys(KnownKeys *known) {
    static const struct {
        const char *name;
        Key key;
    } PLAIN[] = {{"kcuu1", PRESS_UP},      {"kcud1", PRESS_DOWN},    {"kcuf1", PRESS_RIGHT},
                 {"kcub1", PRESS_LEFT},    {"khome", PRESS_HOME},    {"kend", PRESS_END},
                 {"kpp", PRESS_PAGE_UP},   {"knp", PRESS_PAGE_DOWN}, {"kdch1", PRESS_DELETE},
                 {"kcbt", PRESS_BACK_TAB}, {"kf1", PRESS_HELP},      {"kent", PRESS_ENTER},
                 {"kbs", PRESS_BACKSPACE}};
    known->count = 0;
    for (size_t i = 0; i < COUNT_OF(PLAIN); i++)
        learn(known, PLAIN[i].name, (Event){.key = PLAIN[i].key});
    learn(known, "kLFT3", (Event){.key = PRESS_LEFT, .has_alt = true});
    learn(known, "kRIT3", (Event){.key = PRESS_RIGHT, .has_alt = true});
    learn(known, "kLFT5", (Event){.key = PRESS_LEFT, .has_control = true});
    learn(known, "kRIT5", (Event){.key = PRESS_RIGHT, .has_control = true});
    for (size_t i = 0; strnames[i] != NULL; i++)
        if (strnames[i][0] == 'k' && strcmp(strnames[i], "kmous") != 0)
            learn(known, strnames[i], (Event){.key = PRESS_OTHER});
}

bool terminal_set_locale(void) {
    terminal.locale_is_utf8 =
        setlocale(LC_CTYPE, "") != NULL && strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    /* Inside, text is UTF-8 in any case, so that readline never cuts a pasted character. It
     * reads the environment for itself. */
    static const char *const FALLBACKS[] = {"C.UTF-8", "en_US.UTF-8"};
    for (size_t i = 0; i < COUNT_OF(FALLBACKS) && !terminal.locale_is_utf8; i++)
        if (setlocale(LC_CTYPE, FALLBACKS[i]) != NULL && setenv("LC_ALL", FALLBACKS[i], 1) == 0)
            break;
    return terminal.locale_is_utf8;
}

bool terminal_suits_unicode(void) {
    /* The Linux console's fonts have no braille, and the others predate Unicode. */
    const char *name = getenv("TERM");
    const bool is_plain = name != NULL && (starts_with(name, "linux") || starts_with(name, "vt1") ||
                                           starts_with(name, "vt2") || starts_with(name, "ansi") ||
                                           starts_with(name, "dumb"));
    return terminal.locale_is_utf8 && !is_plain;
}

static void send_raw(const char *bytes) {
    const ssize_t written = write(STDOUT_FILENO, bytes, strlen(bytes));
    (void)written; /* a terminal that has gone shows up as a hang-up */
}

/* Mid-tones on the terminal's own background, so that they read on light and dark alike. */
static void start_colours(void) {
    static const short RICH[INK_COUNT] = {-1, 244, 32, 166, 35, 134, 136, 160};
    static const short BASIC[INK_COUNT] = {-1,          -1,        COLOR_CYAN, COLOR_MAGENTA,
                                           COLOR_GREEN, COLOR_RED, COLOR_BLUE, COLOR_RED};
    const char *refusal = getenv("NO_COLOR");
    terminal.has_colour = (refusal == NULL || *refusal == '\0') && has_colors() &&
                          start_color() == OK && use_default_colors() == OK;
    for (short ink = 1; terminal.has_colour && ink < INK_COUNT; ink++)
        init_pair(ink, (short)(COLORS >= 256 && COLORS < 1 << 16 ? RICH[ink] : BASIC[ink]), -1);
}

/* macOS cannot poll /dev/tty, so the terminal's own name goes first. */
static FILE *open_own_terminal(void) {
    const char *name = ttyname(STDOUT_FILENO);
    FILE *own = name != NULL ? fopen(name, "re") : NULL;
    return own != NULL ? own : fopen("/dev/tty", "re");
}

static bool open_keyboard(void) {
    terminal.keyboard = isatty(STDIN_FILENO) ? stdin : open_own_terminal();
    return terminal.keyboard != NULL && tcgetattr(fileno(terminal.keyboard), &terminal.modes) == 0;
}

/* Looking first keeps curses from writing anything to a terminal that it cannot use. */
static bool can_address_cursor(void) {

    const char *name = getenv("TERM");
    int error = 0;
    if (name == NULL || *name == '\0' || setupterm(name, STDOUT_FILENO, &error) != OK)
        return false;
    const bool can = *terminfo_string("cup") != '\0';
    del_curterm(set_curterm(NULL));
    return can;
}

bool terminal_is_usable(bool input_was_data) {
    return isatty(STDOUT_FILENO) && (isatty(STDIN_FILENO) || input_was_data) &&
           can_address_cursor();
}

/* For a library that calls exit. Its reason stays in errno for the handlers that follow. */
static void leave_at_exit(void) {
    const int reason = errno;
    terminal_leave_now();
    errno = reason;
}

bool terminal_open(void) {
    if (!open_keyboard())
        return false;
    /* Stale LINES and COLUMNS in the environment would freeze the size. */
    use_env(FALSE);
    use_tioctl(TRUE);
    terminal.screen = newterm(NULL, stdout, terminal.keyboard);
    if (terminal.screen == NULL)
        return false;
    terminal.has_reports = *terminfo_string("kmous") != '\0';
    terminal.restore_sequence = label("%s\033[m%s%s\r\n", terminal.has_reports ? REPORTS_OFF : "",
                                      terminfo_string("cnorm"), terminfo_string("rmcup"));
    raw();
    noecho();
    nonl();
    typeahead(-1);
    start_colours();
    def_prog_mode();
    terminal_enter();
    atexit(leave_at_exit);
    return true;
}

void terminal_enter(void) {
    reset_prog_mode();
    if (terminal.has_reports)
        send_raw(REPORTS_ON);
    terminal.is_entered = 1;
    terminal_invalidate();
}

void terminal_leave(void) {
    /* From the background, curses would be stopped for setting the modes. */
    if (!terminal.is_entered || !terminal_is_foreground()) {
        terminal_leave_now();
        return;
    }
    if (terminal.has_reports)
        send_raw(REPORTS_OFF);
    endwin();
    terminal.is_entered = 0;
}

void terminal_leave_now(void) {
    if (!terminal.is_entered)
        return;
    terminal.is_entered = 0;
    struct pollfd output = {.fd = STDOUT_FILENO, .events = POLLOUT};
    signal(SIGTTOU, SIG_IGN);
    /* A terminal that has stopped reading gets the restore_sequence in place of what it has not
     * read. */
    if (poll(&output, 1, 0) <= 0)
        tcflush(STDOUT_FILENO, TCOFLUSH);
    if (poll(&output, 1, 0) > 0)
        send_raw(terminal.restore_sequence.text);
    if (terminal_is_foreground())
        tcsetattr(STDOUT_FILENO, TCSANOW, &terminal.modes);
}

bool terminal_is_foreground(void) {
    const pid_t owner = tcgetpgrp(STDOUT_FILENO);
    return owner <= 0 || owner == getpgrp();
}

void terminal_close(void) {
    terminal_leave();
    delscreen(terminal.screen);
    if (terminal.keyboard != stdin)
        fclose(terminal.keyboard);
}

int terminal_input_descriptor(void) {
    return fileno(terminal.keyboard);
}

Rect terminal_size(void) {
    struct winsize size = {0};
    const bool is_known =
        ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 && size.ws_row > 0;
    return (Rect){0, 0, is_known ? min_int(size.ws_col, LARGEST_SIDE) : 80,
                  is_known ? min_int(size.ws_row, LARGEST_SIDE) : 24};
}

void terminal_invalidate(void) {
    clearok(curscr, TRUE);
}

void terminal_show(const Page *page) {
    if (page->width != getmaxx(stdscr) || page->height != getmaxy(stdscr)) {
        resize_term(page->height, page->width);
        terminal_invalidate();
    }
    for (int y = 0; y < page->height; y++)
        for (int x = 0; x < page->width; x++) {
            const PageCell *cell = page_cell(page, x, y);
            const wchar_t characters[] = {(wchar_t)cell->character, 0};
            /* A blank looks the same in any ink, and costs fewer bytes in none. */
            const Style style =
                cell->character == ' ' && !(cell->style & STYLE_REVERSE) ? INK_PLAIN : cell->style;
            const attr_t attributes =
                (style & STYLE_BOLD ? A_BOLD : 0) | (style & STYLE_REVERSE ? A_REVERSE : 0);
            cchar_t glyph;
            if (cell->character != 0 &&
                setcchar(&glyph, characters, attributes,
                         (short)(terminal.has_colour ? style & INK_MASK : 0), NULL) == OK)
                mvwadd_wch(stdscr, y, x, &glyph);
        }
    const bool shows_cursor = page->cursor_x >= 0;
    wmove(stdscr, shows_cursor ? page->cursor_y : page->height - 1,
          shows_cursor ? page->cursor_x : page->width - 1);
    wrefresh(stdscr);
    curs_set(shows_cursor);
}

/* ---- Signals ---- */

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
