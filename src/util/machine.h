/* What the machine allows this job: memory and cores.
 *
 * Containers and schedulers set their limits through Linux's control groups, of version 1 or 2.
 * `root` is put before /proc and /sys: it is THIS_MACHINE, or a folder of made-up files. */
#pragma once

#define THIS_MACHINE ""

/* Bytes: the least of the physical memory, `ulimit -v` and the control groups' limits.
 * Infinite if none is known. */
double usable_memory(const char *root);

/* The cores that OpenMP may use, which heeds taskset, or the control groups' quota rounded up if
 * that is less. Without OpenMP it starts from the cores that are online. At least 1. */
int usable_cores(const char *root);

/* Prints a warning on stderr if there are at least twice as many threads as cores. */
void warn_of_crowded_cores(int threads, int cores);
