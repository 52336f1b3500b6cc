/* The new velocity, from eq. (37) in the bubble form, with H = γM + νK:
 *
 *     H Iu = M (F − ∇p) − V_b.
 *
 * The projection gives all time levels the same b, so its time derivative drops out. The balanced
 * model changes b at every step, and accounts for that itself. The driving force and the wall's
 * speed act on the plane mean alone, and are left to les/mean_flow.h. */
#pragma once

#include "sem/direct.h"
#include "wall/wall.h"

typedef struct {
    const Direct *direct;
    double nu;
    bool free_slip;
    Workspace gradient; /* a plane */

    /* Of the latest solve, for the mean flow: */
    Problem streamwise;     /* the problem of that component */
    double wall_rhs[SIDES]; /* the plane mean of its right side on each wall */
} Helmholtz;

void helmholtz_init(Helmholtz *helmholtz, Pool *pool, const Direct *direct, double nu,
                    bool free_slip);

/* Overwrites F with the modes of Iu. */
void helmholtz_solve(Helmholtz *helmholtz, const Wall wall[SIDES], double gamma, const Field *p,
                     Vector *F);
