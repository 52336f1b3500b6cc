/* The channel 0 ≤ x < Lx, 0 ≤ y ≤ 2, 0 ≤ z < Lz as one tensor-product grid of GLL nodes.
 *
 * These names mean the same in all the solver, unless a header says otherwise:
 *
 *   P           the order of the elements
 *   n = P + 1   nodes along an element
 *   m = ⌈1.5 n⌉ Gauss points along an element
 *   nx, ny, nz  distinct nodes in each direction, indexed by i, j and k
 *   c, d        a component of the velocity and a direction, each X, Y or Z
 *   layer       all the elements of one height
 *
 * Each node is stored once, so every operator is a product of assembled 1D operators. They are all
 * divided by the diagonal mass M of eq. (11): they take nodal values to nodal values. */
#pragma once

#include "enwm.h"
#include "sem/operator.h"

enum { X, Y, Z };
enum { MAX_N = ENWM_MAX_ORDER + 1, MAX_M = (3 * MAX_N + 1) / 2 };
enum { MAX_ELEMENTS = 256, MAX_NODES = MAX_ELEMENTS * ENWM_MAX_ORDER + 1 }; /* in one direction */

typedef struct {
    int elements[3];
    int order;
    double lx, lz;
    double stretch; /* tanh clustering of the layers towards the walls; 0 for none */
} Mesh;

/* The height h of the elements at a wall. */
double wall_element_height(const Mesh *mesh);

typedef struct {
    int elements, nodes;
    double length;
    double size[MAX_ELEMENTS];
    double at[MAX_NODES]; /* coordinates; at[elements · P] = length in a periodic direction too */
    double mass[MAX_NODES]; /* ∫ φ */
    Operator slope;     /* M⁻¹ (φ, u′): u′ at the nodes, as a mean where elements meet */
    Operator stiffness; /* M⁻¹ (φ′, u′) */
} Axis;

/* Arrays of doubles, named by their shapes. */
typedef double Plane;  /* [nz][pitch]: the nodes of one height, with lines padded to whole vecs */
typedef double Field;  /* [ny] planes, `stride` doubles apart */
typedef double Vector; /* [3] fields, one after the other */

typedef struct {
    int P;
    int nx, ny, nz;
    int pitch, area;  /* doubles in a line and in a plane, padding included */
    ptrdiff_t stride; /* from one plane to the next */
    Axis axis[3];
    Plane *weight; /* each node's share of the area; 0 in the padding */

    /* The reference element −1 ≤ ξ ≤ 1. */
    double xi[MAX_N], w[MAX_N]; /* its GLL rule */
    double D[MAX_N][MAX_N];     /* D[a][b] = φ_b′(ξ_a) */
    double K[MAX_N][MAX_N];     /* K[a][b] = ∫ φ_a′ φ_b′ dξ */
} Grid;

/* Like every _init function of the solver, this fills a zeroed struct. */
void grid_init(Grid *g, Pool *pool, const Mesh *mesh);

Plane *plane_take(const Grid *g, Pool *pool);
Field *field_take(const Grid *g, Pool *pool);
Vector *vector_take(const Grid *g, Pool *pool);

/* A plane of a field, and a field or a plane of a vector. They are macros so that a part of a const
 * array is const. */
#define plane_of(g, field, j) ((field) + (j) * (g)->stride)
#define field_of(g, vector, c) ((vector) + (c) * (g)->ny * (g)->stride)
#define vector_plane(g, vector, c, j) plane_of(g, field_of(g, vector, c), j)

/* Where node (i, k) lies in a plane. Both indices wrap round. */
static inline int plane_index(const Grid *g, int i, int k) {
    return k % g->nz * g->pitch + i % g->nx;
}

/* ---- The walls ---- */

typedef enum { LOWER, UPPER, SIDES } Side; /* y = 0 and y = 2 */

/* The directions along a wall. */
typedef enum { STREAMWISE, SPANWISE, TANGENTS } Tangent;

typedef struct {
    double along[TANGENTS];
} Tangential;

static inline int axis_of(Tangent t) {
    return t == STREAMWISE ? X : Z;
}

/* The number of plane j when counted from the wall on that side. The map is its own inverse. */
static inline int from_wall(const Grid *g, Side side, int j) {
    return side == LOWER ? j : g->ny - 1 - j;
}

/* The sign of y in the direction that leads away from the wall on that side. */
static inline double away_from(Side side) {
    return side == LOWER ? 1 : -1;
}

/* ---- Between the nodes ---- */

/* A point on an axis, by the basis functions of its element there: eq. (8) in one direction. */
typedef struct {
    int element;
    double value[MAX_N]; /* φ_a, which belongs to node element · P + a */
    double slope[MAX_N]; /* its derivative along the axis */
} Point;

Point point_in_element(const Grid *g, int d, int element, double xi);
Point point_at(const Grid *g, int d, double coordinate); /* x and z wrap round */
Point point_on_wall(const Grid *g, Side side);

/* Along d = X or Z, takes nodal values on the grid `from` to the nodes of the grid `to`. */
Operator interpolation(Pool *pool, const Grid *from, const Grid *to, int d);

/* ---- Profiles: one value U[j] for each plane ---- */

double profile_mean(const Grid *g, const double *U); /* over y */
double profile_slope(const Grid *g, const double *U, const Point *height);

/* ---- Planes ----
 *
 * Every loop over a field is a loop over its planes that calls these. */

void plane_fill(const Grid *g, Plane *plane, double value);
void plane_copy(const Grid *g, Plane *to, const Plane *from);
void plane_shift(const Grid *g, Plane *plane, double amount);              /* plane += amount */
void plane_add(const Grid *g, Plane *to, double scale, const Plane *from); /* to += scale · from */

/* Means over x and z, by the GLL rule. */
double plane_mean(const Grid *g, const Plane *a);
double plane_mean_product(const Grid *g, const Plane *a, const Plane *b);

/* out = A in, along d = X or Z. Along X it needs `room` for two planes, and `out` may be `in`. */
void plane_apply(const Grid *g, int d, const Operator *A, const Plane *in, Plane *out,
                 Workspace *room);

/* out = plane j of the product A · in, along any direction d. */
void field_apply(const Grid *g, int d, const Operator *A, const Field *in, int j, Plane *out,
                 Workspace *room);

/* out = Σ_a weight[a] · (plane a of the layer). With a Point's values or slopes as the weights,
 * that is the field or its derivative in y at that height. */
void field_combine(const Grid *g, const Field *field, int layer, const double *weight, Plane *out);

/* ---- The clock ----
 *
 * The time of a run, and the BDFk/EXTk weights of eq. (15) for its latest step. */

/* A step looks back on this many time levels. In an array of levels, 0 is the newest. */
enum { LEVELS = ENWM_MAX_BDF, OLDEST = LEVELS - 1 };
enum { MAX_STEPS = 1000000000 };

typedef struct {
    int step;
    double time;
    double dt[LEVELS]; /* the latest steps, newest first */

    /* With u^level the values before the step:
     *     du/dt at `time` ≈ gamma u + Σ beta[level] u^level,
     *     u at `time`     ≈ Σ alpha[level] u^level.
     * In the paper's symbols, gamma = β₀/Δt, beta[level] = β_{level+1}/Δt and
     * alpha[level] = α_{level+1}. */
    int order;
    double gamma;
    double beta[LEVELS];
    double alpha[LEVELS];
} Clock;

/* Takes a step of the given order, or of a lower one while there are too few levels. */
void clock_advance(Clock *clock, double dt, int order);

/* The latest step with the weights of a lower order. */
Clock clock_at_order(const Clock *clock, int order);

/* Whether clock->time ≥ time, and whether end_of_step > time, up to the round-off in Σ Δt. */
bool clock_has_reached(const Clock *clock, double time);
bool ends_after(double end_of_step, double dt, double time);

/* Makes every level one older, and `newest` level 0. */
void levels_push(double level[LEVELS], double newest);
