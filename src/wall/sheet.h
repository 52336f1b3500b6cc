/* A quantity that has a value at each node of a wall. A uniform sheet stores only one value for
 * all of them, so that a model with one ψ for a whole wall pays for only one. */
#pragma once

#include "sem/grid.h"

typedef struct {
    double *value; /* one double, or a Plane */
    bool uniform;
} Sheet;

static inline Sheet sheet_take(const Grid *g, Pool *pool, bool uniform) {
    return (Sheet){uniform ? pool_take(pool, 1, sizeof(double)) : plane_take(g, pool), uniform};
}

static inline double sheet_at(Sheet sheet, int node) {
    return sheet.value[sheet.uniform ? 0 : node];
}

static inline double sheet_mean(const Grid *g, Sheet sheet) {
    return sheet.uniform ? sheet.value[0] : plane_mean(g, sheet.value);
}

/* plane += scale · sheet */
static inline void sheet_add(const Grid *g, Plane *plane, double scale, Sheet sheet) {
    if (sheet.uniform)
        plane_shift(g, plane, scale * sheet.value[0]);
    else
        plane_add(g, plane, scale, sheet.value);
}

/* Its values at one node of each element of a batch. */
KERNEL vec sheet_gather(Sheet sheet, const int node[LANES]) {
    return sheet.uniform ? vec_of(sheet.value[0]) : vec_gather(sheet.value, node);
}
