/* The direct solver for σu − ∇²u = scale · f, in the discrete form (σM + K) u = scale · M f.
 * It is exact to round-off, and σ may change from call to call at no cost.
 *
 * A solve has three parts: field_to_modes() on every plane of f, direct_solve(), and
 * direct_to_nodes(). Callers do the first themselves, while each plane is still in the cache. */
#pragma once

#include "sem/grid.h"

/* ---- Along the walls: modes.c ----
 *
 * In x and z each plane is expanded in the eigenvectors of M⁻¹K
 * (Lynch, Rice and Thomas 1964). They are to spectral elements what sines are to a Fourier method:
 * the Laplacian along the plane only multiplies each mode by a number −λ. */

typedef double Wave[2]; /* a cosine and a sine */

/* The modes with k periods over the N elements of an axis: P even ones, and P odd ones with the
 * same eigenvalues. At k = 0 and k = N/2 the sine is zero, which leaves P modes in all. */
typedef struct {
    int first_mode;
    Wave turn;                   /* cos and sin of πk/N, the wave's phase across half an element */
    double *to_modes, *to_waves; /* [P][P] the eigenvectors' inverse, and the eigenvectors */
} Block;

/* The eigenvectors along one periodic axis of N elements. */
typedef struct {
    int elements;
    Wave *wave; /* [N/2 + 1][N/2 + 1], by wavenumber and element */
    Block block[MAX_ELEMENTS / 2 + 1];
    double lambda[MAX_NODES];
} Transform;

/* A plane's modes take the memory of its nodal values, as [nx][padded(nz)]. */
enum { MEAN_MODE = 0 }; /* the amplitude of this mode is the plane's mean */

typedef struct {
    const Grid *grid;
    Transform along_x, along_z;
    int count;         /* of modes in a plane, padding included */
    double *lambda;    /* [count] λ in x plus λ in z */
    Workspace copy;    /* of a plane */
    Workspace folded;  /* one line of vectors */
    Workspace factors; /* [ny][P + 1] vectors, from the elimination of one column */
} Direct;

void direct_init(Direct *direct, Pool *pool, const Grid *g);

/* Transforms plane j of the field in place. */
void field_to_modes(Direct *direct, Field *field, int j);

/* Undoes that in every plane of a Field, or of the 3 fields of a Vector. */
void direct_to_nodes(Direct *direct, double *modes, int fields);

/* ---- From wall to wall: direct.c ---- */

typedef enum {
    DIRICHLET, /* u = 0 on both walls */
    NEUMANN /* ∂u/∂y = 0. With σ = 0, the free constant makes u's mean on the lower wall 0 */
} Boundary;

typedef struct {
    double sigma; /* σ ≥ 0 */
    double scale;
    Boundary walls;
} Problem;

/* Turns the modes of f into those of u, by one banded problem in y for each mode. `modes` is a
 * Field or a Vector, whose 3 fields share one elimination of the matrix. */
void direct_solve(Direct *direct, Problem problem, double *modes, int fields);

/* Solves the problem for a flow that depends on y alone: f[ny] becomes u[ny]. */
void direct_solve_profile(Direct *direct, Problem problem, double *profile);
