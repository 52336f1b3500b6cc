/* Memory that is taken piece by piece and freed at once, and the number of threads. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool dry; /* gives no memory and only counts: from the start, or since an allocation failed */
    double bytes; /* asked for so far */
    void *last;   /* each block begins with a pointer to the one before */
} Pool;

/* Zeroed and aligned for vectors; NULL if the pool is dry, so check that before using any piece.
 * Large blocks get their pages from the first thread to write. */
void *pool_take(Pool *pool, ptrdiff_t count, size_t size);
double *pool_doubles(Pool *pool, ptrdiff_t count);
void pool_free(Pool *pool);

int thread_count(void);
int thread_number(void);
