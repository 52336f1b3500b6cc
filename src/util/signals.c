#include "util/signals.h"

#include "util/file.h"

#include <signal.h>

static volatile sig_atomic_t requested;

static void request_stop(int number) {
    (void)number;
    requested = 1;
}

/* An si_code of 0 or less means that a process sent the signal, and not the keyboard. SI_USER
 * alone would miss macOS, which gives 0. */
static void request_stop_if_sent_by_kill(int number, siginfo_t *origin, void *context) {
    (void)context;
    if (origin->si_code <= 0 || origin->si_code == SI_USER)
        request_stop(number);
}

static bool is_ignored(int number) {
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

void catch_signals(void) {
    static const int STOPPING[] = {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU};
    const struct sigaction stop = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    for (size_t k = 0; k < sizeof STOPPING / sizeof *STOPPING; k++)
        if (!is_ignored(STOPPING[k]))
            sigaction(STOPPING[k], &stop, NULL);

    /* POSIX has a script start its background jobs with both of the keyboard's signals ignored. */
    const struct sigaction stop_on_kill = {.sa_sigaction = request_stop_if_sent_by_kill,
                                           .sa_flags = SA_RESTART | SA_SIGINFO};
    if (is_ignored(SIGINT) && is_ignored(SIGQUIT))
        sigaction(SIGINT, &stop_on_kill, NULL);

    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool stop_requested(void) {
    return requested != 0;
}

void close_standard_output(void) {
    if (stop_requested())
        fflush(stdout);
    else
        close_file(stdout, "to standard output");
}
