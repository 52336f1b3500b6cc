/* The pressure, which makes the new velocity satisfy continuity, eq. (38).
 *
 * The new velocity will obey γ Iu = F − ∇p − ν ∇×∇×u. Asking that (∇q, Iu + b) vanish for every
 * test function q gives (Karniadakis, Israeli and Orszag 1991)
 *
 *     (∇q, ∇p) = (∇q, F + γb − ν ∇×∇×u).
 *
 * The term in b is the paper's D_ψ of eq. (32), less that of Iψ. The last term is an integral over
 * the walls alone, ∮ ∇q · ν ∂u/∂y with y away from the wall, and is extrapolated in time. */
#pragma once

#include "sem/direct.h"
#include "wall/wall.h"

typedef struct {
    const Grid *grid;
    Field *p;
    Plane *shear[SIDES][TANGENTS]; /* ν ∂u/∂y on the walls, at the new time */
    Workspace flux, derivative;    /* planes */
} Pressure;

void pressure_init(Pressure *pressure, Pool *pool, const Grid *g);

/* Sets `shear` from the earlier levels. */
void pressure_extrapolate_shear(Pressure *pressure, const Wall wall[SIDES], const Clock *clock,
                                Vector *const velocity[LEVELS]);

/* Sets p. */
void pressure_solve(Pressure *pressure, const Direct *direct, const Wall wall[SIDES], double gamma,
                    const Vector *F);
