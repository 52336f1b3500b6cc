/* What the machine allows this job, and how it asks the job to stop. */
#pragma once

#include <stdbool.h>

/* ---- Memory and cores ----
 *
 * Containers and schedulers set their limits through Linux's control groups, of version 1 or 2.
 * `root` is put before /proc and /sys: it is THIS_MACHINE, or a folder of made-up files. */

#define THIS_MACHINE ""

/* Bytes: the least of the physical memory, `ulimit -v` and the control groups' limits.
 * Infinite if none is known. */
double usable_memory(const char *root);

/* The cores that OpenMP may use, which heeds taskset, or the control groups' quota rounded up if
 * that is less. Without OpenMP it starts from the cores that are online. At least 1. */
int usable_cores(const char *root);

/* Prints a warning on stderr if there are at least twice as many threads as cores. */
void warn_of_crowded_cores(int threads, int cores);

/* ---- Signals that ask a job to stop, so that it can end its step and save itself ---- */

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
