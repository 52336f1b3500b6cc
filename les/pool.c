#include "les/pool.h"

#include <stdint.h>
#include <stdlib.h>
#ifdef _OPENMP
#include <omp.h>
int thread_count(void) { return omp_get_max_threads(); }
int thread_number(void) { return omp_get_thread_num(); }
#else
int thread_count(void) { return 1; }
int thread_number(void) { return 0; }
#endif

enum { ALIGNMENT = 64 };

void *pool_take(Pool *pool, ptrdiff_t count, size_t size) {
    pool->bytes += (double)count * (double)size;
    void **block = pool->dry ? NULL : calloc((size_t)count * size + ALIGNMENT, 1);
    pool->dry = !block;
    if (!block) return NULL;
    *block = pool->last;
    pool->last = block;
    return (char *)block + (ALIGNMENT - (uintptr_t)block % ALIGNMENT);
}

double *pool_doubles(Pool *pool, ptrdiff_t count) { return pool_take(pool, count, sizeof(double)); }

void pool_free(Pool *pool) {
    while (pool->last) {
        void **block = pool->last;
        pool->last = *block;
        free(block);
    }
}
