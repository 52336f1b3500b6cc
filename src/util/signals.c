/* Signals that ask a job to stop, so that it can end its step and save itself. */
#include "util/file.h"

#include <signal.h>

static volatile sig_atomic_t requested;

static void request_stop(int number) {
    (void)number;
    requested = 1;
}

/* A script starts its background jobs with SIGINT ignored, and may yet send it with kill. */
void catch_signals(void) {
    static const int STOPPING[] = {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU};
    const struct sigaction stop = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    for (size_t k = 0; k < sizeof STOPPING / sizeof *STOPPING; k++) {
        struct sigaction before;
        sigaction(STOPPING[k], NULL, &before);
        if (before.sa_handler != SIG_IGN || STOPPING[k] == SIGINT)
            sigaction(STOPPING[k], &stop, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool stop_requested(void) {
    return requested != 0;
}
