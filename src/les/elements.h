/* The terms that are integrated element by element, and extrapolated in time:
 *
 *     C = M⁻¹ [ (φ, u·∇u) + (∇φ, 2ν_t S) ].
 *
 * The first is convection of the whole velocity u = Iu + b: C of eq. (12) and C_ψ of eq. (33) in
 * one product. The second is the subgrid term, with S the strain rate. The paper has none.
 *
 * The grid may move along x at the speed `frame`. Then u − frame·e_x takes the place of u in C, and
 * nothing else changes: the stored velocity is still relative to the lower wall. Most of convection
 * is the mean flow passing the nodes, so a frame near the bulk velocity allows a longer step. */
#pragma once

#include "les/case.h"
#include "sem/kernel.h"

/* The plane means of the shear stresses in one layer, along each tangent. */
typedef struct {
    double resolved[MAX_M][TANGENTS]; /* uv and wv, at the Gauss heights */
    double subgrid[MAX_N][TANGENTS];  /* 2ν_t S_xy and 2ν_t S_zy, at the nodes */
} LayerStress;

/* What a batch reports besides its integrals. */
typedef struct {
    LayerStress share; /* the batch's part of its layer's plane means */
    double rate;       /* see batch_rate() */
} BatchReport;

/* What the rates of step_size.c need of the reference element. */
typedef struct {
    double frequency;          /* of the fastest mode, at unit speed */
    double per_spacing[MAX_N]; /* 1/Δξ at each node */
} Resolution;

typedef struct {
    const Grid *grid;
    const Case *setup;
    const Wall *wall; /* [SIDES] */
    Batches batches;
    Matrices matrices;
    Resolution resolution;
    Workspace nodal;           /* the velocity of a batch */
    Workspace in_y, at_height; /* a kernel's intermediate results: all heights, and one */
    BatchReport *report;       /* [batches] */

    /* The results of the latest elements_integrate(): */
    LayerStress stress[MAX_ELEMENTS];
    double rate; /* the largest rate of any batch or wall: CFL/Δt */
} Elements;

/* ---- The loop over the elements, and convection: elements.c ---- */

void elements_init(Elements *elements, Pool *pool, const Case *setup, const Wall wall[SIDES]);

/* Integrates every element, for the velocity u with the plane means U[ny] and W[ny]. */
void elements_integrate(Elements *elements, const Vector *u, const double *U, const double *W);

/* Plane j of component c of C, from the latest integrals. */
void elements_assemble(const Elements *elements, int c, int j, Plane *C);

/* ⟨2ν_t S_xy⟩ at a height, or 0 if the subgrid term does not act on the mean flow. */
double mean_subgrid_stress(const Elements *elements, const Point *height);

/* ---- The subgrid term: subgrid.c ---- */

/* Adds (∇φ, 2ν_t S) to the batch's integrals. S is the strain of the nodal velocity u less `mean`,
 * which has a value at each height. Stores the batch's share of the mean shear stresses, and
 * returns the largest ν_t. */
double subgrid_batch(Elements *elements, const vec *u, const Tangential mean[MAX_N], Batch *batch,
                     LayerStress *share);

/* ---- The length of a step: step_size.c ---- */

Resolution resolution_of(const Grid *g);

/* The fastest rate in a batch, for its nodal velocity u and its largest eddy viscosity. */
double batch_rate(const Elements *elements, const Batch *batch, const vec *u, double viscosity);

/* The step that follows `previous`, which is 0 at the start. */
double next_step(const Case *setup, double rate, double previous);
