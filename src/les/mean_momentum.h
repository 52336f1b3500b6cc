/* What the explicit terms do to the plane mean U(y) of the streamwise velocity. In the exact
 * equations they act on it only through two shear stresses:
 *
 *     (φ, ⟨u·∇u − ∇·2ν_t S⟩) = −(φ′, ⟨uv⟩) + (φ′, ⟨2ν_t S_xy⟩).
 *                               resolved       subgrid
 *
 * The right side moves momentum and creates none. The element kernels compute the left side, which
 * differs a little, since ∇·u is small but not zero. This module makes two changes to it:
 *
 *   - For a model that conserves momentum, the right side replaces the left.
 *   - Where ψ is in the velocity, the subgrid part is dropped, or it would wear the law away. */
#pragma once

#include "sem/contract.h"

/* The plane means of the two stresses in one layer. */
typedef struct {
    double uv[MAX_M];      /* at the Gauss heights */
    double subgrid[MAX_N]; /* at the nodes */
} LayerStress;

typedef struct {
    bool conserved;      /* the first change */
    bool spared_subgrid; /* the second */
    double resolved[MAX_NODES];
    double subgrid[MAX_NODES];
    LayerStress stress[MAX_ELEMENTS];
} MeanMomentum;

/* Finds the two terms of the right side from `stress`. */
void mean_momentum_integrate(MeanMomentum *mean, const Grid *g, const Matrices *matrices);

/* Makes the changes to plane j of the assembled streamwise term. */
void mean_momentum_correct(const MeanMomentum *mean, const Grid *g, int j, Plane *term);

/* The subgrid shear stress that the mean flow feels at a height. */
double mean_subgrid_stress(const MeanMomentum *mean, const Grid *g, const Point *height);
