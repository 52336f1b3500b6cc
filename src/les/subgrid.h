/* The subgrid term (∇φ, 2ν_t S), with S the strain rate, by the GLL rule. The paper has none. */
#pragma once

#include "les/viscosity.h"
#include "sem/batches.h"
#include "sem/contract.h"

typedef struct {
    int model;         /* for subgrid_model() */
    double constant;   /* that multiplies its viscosity */
    double wall_share; /* the share of that constant which holds in the wall elements */
} SubgridSettings;

typedef struct {
    const Grid *grid;
    const Matrices *matrices;
    SubgridSettings settings;
    Workspace along_y;          /* of a batch: its derivatives, and then its stresses */
    Workspace along_x, along_z; /* the same at one height */
} Subgrid;

typedef struct {
    double mean_shear[MAX_N]; /* a batch's share of the plane mean of 2ν_t S_xy, at each height */
    double largest_viscosity;
} SubgridResult;

void subgrid_init(Subgrid *subgrid, Pool *pool, const Grid *g, const Matrices *matrices,
                  const SubgridSettings *settings);

/* Adds the term to the batch's integrals, for the nodal velocity u less the plane means U[n] at its
 * heights. With no model it adds nothing, and returns zeros. */
SubgridResult subgrid_batch(const Subgrid *subgrid, const vec *u, const double *U,
                            const Batch *batch);
