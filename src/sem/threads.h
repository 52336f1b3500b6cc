/* Threads, where the compiler has OpenMP.
 *
 * PARALLEL shares out the loop below it, and PARALLEL_2 the two nested loops below it. The parts
 * are equal and contiguous, so each thread meets the same data at every step. In every such loop a
 * pass writes only memory of its own, so the number of threads changes no bit of a result. */
#pragma once

#ifdef _OPENMP
#include <omp.h>

#define PARALLEL _Pragma("omp parallel for schedule(static)")
#define PARALLEL_2 _Pragma("omp parallel for schedule(static) collapse(2)")

static inline int thread_count(void) {
    const int wanted = omp_get_max_threads();
    const int allowed = omp_get_thread_limit();
    return wanted < allowed ? wanted : allowed;
}

static inline int thread_number(void) {
    return omp_get_thread_num();
}
#else
#define PARALLEL
#define PARALLEL_2

static inline int thread_count(void) {
    return 1;
}

static inline int thread_number(void) {
    return 0;
}
#endif
