/* Flows with known solutions, run on the production solver. `make test` takes small versions and
 * `make verify` full ones. */
#pragma once

#include "tests/support/nodes.h"

typedef double Exact(int c, const double x[4]); /* u, v, w, p for c = 0…3 at (x, y, z, t) */
Exact smooth_flow;

/* Gives the solver that velocity, at its present time. */
void set_exact(Solver *s, Exact *exact);

/* The largest nodal error at time `end` in a manufactured unsteady 3D flow. */
typedef struct {
    int order;
    int bdf;
    double dt;
    double end;
    double stretch;
    bool varying; /* the step swings by ±30% */
    double frame; /* the speed of the grid, with which the flow's pattern travels */
    ConvectionForm form;
} Manufactured;
double manufactured_error(Manufactured run);

/* The rms nodal error, and the error in the wall stress, in a steady flow that holds a steep ψ
 * whose u_τ and direction vary along both walls. */
typedef struct {
    double velocity, stress;
} SteepErrors;
SteepErrors steep_errors(int NX, int NZ, int order, bool enriched, double end);

/* The same with ψ, when that flow's pattern and the grid travel along x at one speed. */
SteepErrors travelling_steep_errors(int order, double frame, ConvectionForm form);

typedef struct {
    double frequency, growth;
} Eigenvalue;
Eigenvalue orr_sommerfeld(int NX, int NY, int order, double dt, double settle);

/* Kinetic energy and −dE/dt of the Taylor–Green vortex at Re 1600 at t = 1, 2, … `end`. */
typedef struct {
    double energy[16], dissipation[16], peak, peak_time;
} Decay;
Decay taylor_green(int N, int order, int end);

/* The largest error of laminar start-up under a constant gradient. */
double start_up_error(int order, double dt);
