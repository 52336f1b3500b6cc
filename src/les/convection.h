/* Convection, (φ, u·∇u), for the whole velocity u = Iu + b. That is C of eq. (12) and C_ψ of
 * eq. (33) in one product. Its Gauss points integrate C exactly, so there is no aliasing. */
#pragma once

#include "sem/batches.h"
#include "sem/contract.h"
#include "wall/wall.h"

/* The discrete ∇·u is small but not zero. The skew-symmetric form adds ½ (∇·u) u, so that
 * convection moves kinetic energy about and makes none. */
typedef enum { ADVECTIVE, SKEW_SYMMETRIC } ConvectionForm;

typedef struct {
    ConvectionForm form;
    const Grid *grid;
    const Matrices *matrices;
    Workspace in_y, at_height; /* the stages of a batch's way to the Gauss points */
} Convection;

void convection_init(Convection *convection, Pool *pool, const Grid *g, const Matrices *matrices,
                     ConvectionForm form);

/* Sets the batch's integrals from its nodal velocity u. `wall` is the wall whose bubble lies in
 * this layer, or NULL. It also stores the batch's share of the plane mean of uv at each Gauss
 * height. */
void convect_batch(const Convection *convection, const Wall *wall, const vec *u, const Batch *batch,
                   double mean_uv[MAX_M]);
