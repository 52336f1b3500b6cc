/* Direct solver for (σ + M⁻¹K) u = f, the discrete σu − ∇²u = f, exact to round-off for any σ ≥ 0.
 *
 * In x and z each plane is expanded in the eigenvectors of M⁻¹K (Lynch, Rice and Thomas 1964).
 * That leaves one banded problem in y for each pair of modes. A solve is therefore
 * direct_to_modes on every plane, direct_solve, and direct_to_nodes on every plane. */
#pragma once

#include "les/grid.h"

/* The eigenvectors of a periodic axis, in two sparse factors. */
typedef struct {
    Operator hartley;            /* a real DFT over the elements; its own inverse */
    Operator to_modes, to_nodes; /* small blocks, one for each wavenumber */
    double *lambda;              /* [nodes] eigenvalues; mode 0 is the constant */
} Modes;

typedef struct {
    Modes x, z;
    double *lambda; /* [nx][padded(nz)] λx + λz */
    /* The eigenproblem K S = M S Λ of the P − 1 nodes inside one element: */
    double S[MAX_N][MAX_N], Lambda[MAX_N];
    double coupling[2][MAX_N]; /* Sᵀ K of the element's two end nodes */
} Direct;

typedef enum { DIRICHLET, NEUMANN } Boundary; /* u = 0 or ∂u/∂y = 0 on both walls */

typedef struct {
    double sigma, scale; /* (σ + M⁻¹K) u = scale · f */
    Boundary walls;      /* σ = 0 with NEUMANN takes the u whose mean on wall 0 vanishes */
} Problem;

void direct_init(Direct *d, Pool *pool, const Grid *g);

/* Between a plane and its modes [nx][padded(nz)], in place. Mode 0 is the plane's mean. */
void direct_to_modes(const Direct *d, const Grid *g, double *plane);
void direct_to_nodes(const Direct *d, const Grid *g, double *plane);

/* Turns the modes of f into those of u, for a whole field or for one profile [ny]. */
void direct_solve(const Direct *d, const Grid *g, Problem problem, double *field);
void direct_solve_profile(const Direct *d, const Grid *g, Problem problem, double *profile);
