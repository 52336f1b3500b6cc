/* Elements in batches: LANES elements of one layer, which a kernel treats side by side.
 *
 * batch_gather() copies a batch's nodes out of the grid. A kernel turns them into integrals against
 * the basis. batches_assemble() sums the integrals back into a plane: the direct stiffness sum.
 *
 * A vector quantity on a batch is vec[n][3][n][n], indexed by [y][component][z][x]. */
#pragma once

#include "sem/grid.h"

typedef int LaneNodes[LANES]; /* where one node of each element lies in a plane */

typedef struct {
    int layer;
    int lanes;       /* that are in use; the others repeat the last element */
    LaneNodes *node; /* [n][n], by [z][x] */
    double scale[3]; /* dξ/dx in each direction */
    vec *integrals;  /* [n][3][n][n] a kernel's result, over the reference element */
} Batch;

typedef struct {
    const Grid *grid;
    int per_layer, count;
    Batch *batch;                   /* [layers][per_layer] */
    double per_mass[MAX_N * MAX_N]; /* [n][n] M⁻¹ in z and x, on the reference element */
} Batches;

void batches_init(Batches *batches, Pool *pool, const Grid *g);

/* The number of doubles in a vector quantity on a batch. */
int batch_size(const Grid *g);

/* The velocity u on a batch, relative to a frame that moves along x. */
void batch_gather(const Grid *g, const Batch *batch, const Vector *u, double frame, vec *nodal);

/* Plane j of M⁻¹ times the assembled integrals, for component c. */
void batches_assemble(const Batches *batches, int c, int j, Plane *out);

/* What a batch adds to the plane mean of a quantity, given its integrals over −1 ≤ ξ, ζ ≤ 1. */
KERNEL double share_of_mean(const Grid *g, const Batch *batch, vec integral) {
    const double total_area = 4.0 * g->axis[X].elements * g->axis[Z].elements;
    return vec_sum(integral, batch->lanes) / total_area;
}
