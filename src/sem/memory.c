#include "sem/memory.h"

#include <stdint.h>
#include <stdlib.h>

enum { CACHE_LINE = 64 }; /* bytes; also the widest vector */

void *pool_take(Pool *pool, ptrdiff_t count, size_t size) {
    void **block = calloc((size_t)count * size + CACHE_LINE, 1);
    if (!block)
        longjmp(pool->out_of_memory, 1);
    pool->bytes += (size_t)count * size;
    *block = pool->newest;
    pool->newest = block;
    const size_t to_next_line = CACHE_LINE - (uintptr_t)block % CACHE_LINE;
    return (char *)block + to_next_line;
}

void pool_free(Pool *pool) {
    while (pool->newest) {
        void **block = pool->newest;
        pool->newest = *block;
        free(block);
    }
}

Workspace workspace_take(Pool *pool, ptrdiff_t doubles) {
    const ptrdiff_t per_line = CACHE_LINE / sizeof(double);
    const ptrdiff_t size = (doubles + per_line - 1) / per_line * per_line;
    return (Workspace){pool_take(pool, thread_count() * size, sizeof(double)), size};
}
