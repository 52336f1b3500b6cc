/* The direct solver for σu − ∇²u = scale · f, in the discrete form (σM + K) u = scale · M f.
 * It is exact to round-off, and σ may change from call to call at no cost.
 *
 * A solve has three parts: plane_to_modes() on every plane of f, direct_solve(), and
 * direct_to_nodes(). Callers do the first themselves, while each plane is still in the cache. */
#pragma once

#include "sem/modes.h"

typedef enum {
    DIRICHLET, /* u = 0 on both walls */
    NEUMANN    /* ∂u/∂y = 0. With σ = 0 this takes the u whose mean on the lower wall is 0 */
} Boundary;

typedef struct {
    double sigma; /* σ ≥ 0 */
    double scale;
    Boundary walls;
} Problem;

typedef struct {
    const Grid *grid;
    Modes basis;
    Workspace factors; /* of one elimination */
    Workspace column;  /* for direct_solve_profile */
} Direct;

void direct_init(Direct *direct, Pool *pool, const Grid *g);

/* Turns the modes of f into those of u, by one banded problem in y for each mode. */
void direct_solve(const Direct *direct, Problem problem, Field *modes);

void direct_to_nodes(const Direct *direct, Field *modes);

/* The same problem for a flow that depends on y alone: f[ny] becomes u[ny]. */
void direct_solve_profile(const Direct *direct, Problem problem, double *profile);
