/* Signals that ask a job to stop, so that it can end its step and save itself. */
#pragma once

#include <stdbool.h>

/* From now on SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2 and SIGXCPU only request a stop, and a
 * closed pipe or a limit on file size is an ordinary failed write.
 *
 * A signal that was ignored stays ignored, as under nohup. The exception is a script's background
 * job, which its shell shields from the keyboard: it ignores Ctrl-C, but obeys `kill -INT`. */
void catch_signals(void);

bool stop_requested(void);

/* Fails if standard output could not be written, unless a stop was requested: the signal may have
 * taken the reader too, as Ctrl-C takes tee and a hang-up takes the terminal. */
void close_standard_output(void);
