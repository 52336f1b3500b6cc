/* Memory that is taken piece by piece and freed at once.
 *
 * A dry pool gives no memory and only counts what is asked of it. A pool may start dry, to size a
 * run, and it turns dry when memory runs out. So every `_init` function that is given a pool takes
 * all its pieces first, and fills them only if the pool is not dry. Its caller checks once. */
#pragma once

#include "sem/threads.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool dry;
    double bytes;  /* asked for so far */
    void **newest; /* each block begins with a pointer to the one before */
} Pool;

/* `count` items of `size` bytes, zeroed and aligned for vectors. NULL if the pool is dry. */
void *pool_take(Pool *pool, ptrdiff_t count, size_t size);

void pool_free(Pool *pool);

/* Room for passing results, of which every thread has a copy. */
typedef struct {
    double *copies;
    ptrdiff_t size; /* of one copy, in doubles */
} Workspace;

Workspace workspace_take(Pool *pool, ptrdiff_t doubles);

/* The calling thread's copy. */
static inline void *workspace_mine(const Workspace *workspace) {
    return workspace->copies + thread_number() * workspace->size;
}
