/* The channel 0 ≤ x < Lx, 0 ≤ y ≤ 2, 0 ≤ z < Lz as one tensor-product grid of GLL nodes.
 *
 *   P           order of the elements
 *   n = P + 1   nodes along an element;  m = ⌈1.5 n⌉ Gauss points along it
 *   nx, ny, nz  distinct nodes in each direction, indexed by i, j, k
 *   plane       the nodes of one height, [nz][pitch], with lines padded to whole vectors
 *   field       [ny] planes, `stride` doubles apart
 *
 * Each node is stored once, so every operator is a product of assembled 1D operators. They are all
 * divided by the diagonal mass M: they take nodal values to nodal values. */
#pragma once

#include "enwm.h"
#include "les/operator.h"
#include "les/simd.h"

#define PI 3.14159265358979323846

enum { X, Y, Z };
enum { MAX_N = ENWM_MAX_ORDER + 1, MAX_M = (3 * MAX_N + 1) / 2 };
enum { MAX_ELEMENTS = 256, MAX_NODES = MAX_ELEMENTS * ENWM_MAX_ORDER + 1 }; /* in one direction */

typedef struct {
    int elements[3], order;
    double lx, lz, stretch;
} Mesh;

typedef struct {
    int elements, nodes;
    double length;
    double *size;        /* [elements] */
    double *at, *mass;   /* [nodes] coordinates and M */
    Operator gradient;   /*  M⁻¹ (φ, u′) */
    Operator divergence; /* −M⁻¹ (φ′, u) */
    Operator stiffness;  /*  M⁻¹ (φ′, u′) */
} Axis;

typedef struct {
    int P;
    double xi[MAX_N], w[MAX_N];                /* the GLL rule */
    double D[MAX_N * MAX_N], K[MAX_N * MAX_N]; /* [n][n] derivative and stiffness on [−1, 1] */
    Axis axis[3];
    int nx, ny, nz, pitch;
    int area; /* nz · pitch */
    ptrdiff_t stride;
    double *weight;  /* plane: each node's share of the plane's area, 0 in the padding */
    double *scratch; /* [threads][scratch_size] */
    ptrdiff_t scratch_size;
} Grid;

/* Like every _init of the solver, this fills a zeroed struct, and stops at its sizes if the pool
 * is dry. `scratch` is what the caller needs for each thread, in doubles. */
void grid_init(Grid *g, Pool *pool, const Mesh *mesh, ptrdiff_t scratch);

/* The calling thread's work space, from its k-th plane on. There are SCRATCH_PLANES at least;
 * planes 0 and 1 belong to the functions that transform one plane. */
enum { SCRATCH_PLANES = 6 };
double *grid_scratch(const Grid *g, int k);

/* The number of plane j counted from wall 0 (y = 0) or wall 1 (y = 2); its own inverse. */
static inline int from_wall(const Grid *g, int wall, int j) { return wall ? g->ny - 1 - j : j; }

/* out = A in, along one direction of a plane. Along x, `out` may be `in`. */
void plane_apply(const Grid *g, int direction, const Operator *A, const double *in, double *out);
void plane_add(const Grid *g, double *to, double scale, const double *plane);
void plane_shift(const Grid *g, double *plane, double shift);
void plane_fill(const Grid *g, double *plane, double value);
double plane_mean(const Grid *g, const double *plane);
double plane_mean_product(const Grid *g, const double *a, const double *b);

/* The mean over y of a profile U[ny]. */
double profile_mean(const Grid *g, const double *U);
