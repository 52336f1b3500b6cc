/* The terms that are integrated element by element, and extrapolated in time:
 *
 *     C = M⁻¹ [ (φ, u·∇u) + (∇φ, 2ν_t S) ].
 *
 * With ψ in the velocity, S is the strain of the fluctuations alone.
 *
 * The grid may move along x at the speed `frame`. Then u − frame·e_x takes the place of u in this
 * term, and nothing else changes: the stored velocity stays that which the lower wall sees. Most of
 * convection is the mean flow passing the nodes, so a frame near its speed allows a longer step. */
#pragma once

#include "les/case.h"
#include "les/convection.h"
#include "les/mean_momentum.h"
#include "les/step_size.h"

/* What a batch reports besides its integrals. */
typedef struct {
    LayerStress share; /* of its layer's stresses */
    double rate;
} BatchReport;

typedef struct {
    double frame;
    Batches batches;
    Matrices matrices;
    Convection convection;
    Subgrid subgrid;
    StepSize step_size;
    Workspace nodal;     /* the velocity of a batch */
    BatchReport *report; /* [batches] */

    MeanMomentum mean;
    double rate; /* the fastest of all: the CFL number per unit of time */
} Elements;

void elements_init(Elements *elements, Pool *pool, const Grid *g, const Case *setup);

/* Integrates every element, for the velocity u with the plane means U[ny]. Sets `mean` and `rate`.
 */
void elements_integrate(Elements *elements, const Wall wall[SIDES], const Vector *u,
                        const double *U);

/* After that: plane j of component c of C. */
void elements_assemble(const Elements *elements, int c, int j, Plane *C);
