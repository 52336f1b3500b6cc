/* Threads, and the memory that they work in. */
#pragma once

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>

/* ---- Threads, where the compiler has OpenMP ----
 *
 * PARALLEL shares out the loop below it, and PARALLEL_2 the two nested loops below it. The parts
 * are equal and contiguous, so each thread meets the same data at every step. PARALLEL_UNEVEN is
 * for long iterations of unequal cost, which go to whichever thread is free. No two iterations of
 * such a loop write to the same memory, so the number of threads changes no bit of a result. */

#ifdef _OPENMP
#include <omp.h>

#define PARALLEL _Pragma("omp parallel for schedule(static)")
#define PARALLEL_2 _Pragma("omp parallel for schedule(static) collapse(2)")
#define PARALLEL_UNEVEN _Pragma("omp parallel for schedule(dynamic, 2)")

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
#define PARALLEL_UNEVEN

static inline int thread_count(void) {
    return 1;
}

static inline int thread_number(void) {
    return 0;
}
#endif

/* ---- Memory that is taken piece by piece and freed at once ----
 *
 * Whoever takes from a pool first calls setjmp(pool->out_of_memory). A piece that cannot be had
 * jumps back to there, so that one check covers all the pieces. */

typedef struct {
    jmp_buf out_of_memory;
    size_t bytes;  /* taken so far */
    void **newest; /* each block begins with a pointer to the one before */
} Pool;

/* `count` items of `size` bytes, zeroed and aligned for vectors. */
void *pool_take(Pool *pool, ptrdiff_t count, size_t size);

void pool_free(Pool *pool);

/* Scratch memory for intermediate results. Every thread has its own copy. */
typedef struct {
    double *copies;
    ptrdiff_t size; /* of one copy, in doubles */
} Workspace;

Workspace workspace_take(Pool *pool, ptrdiff_t doubles);

/* The calling thread's copy. */
static inline void *workspace_mine(Workspace *workspace) {
    return workspace->copies + thread_number() * workspace->size;
}
