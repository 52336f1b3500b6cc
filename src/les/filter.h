/* The modal filter of Fischer and Mullen (2001), which the paper gives to its shear-stress model.
 *
 * In the basis L₀, L₁, L_k − L_{k−2} only the first two modes reach the ends of an element. So
 * damping the highest ones keeps the velocity continuous, and leaves the wall alone. */
#pragma once

#include "sem/plane.h"

typedef struct {
    const Grid *grid;
    Operator along[3];
    Workspace partial; /* a plane that is filtered in some directions */
} Filter;

/* The highest mode loses the share `weight` in each direction, and the next ones less. */
void filter_init(Filter *filter, Pool *pool, const Grid *g, double weight);

/* With `keep_means` it filters only the fluctuations about the plane means. */
void filter_apply(const Filter *filter, bool keep_means, const Vector *raw, Vector *filtered);
