/* The plane-mean flow: its driving force, and its measurement. */
#pragma once

#include "les/case.h"
#include "sem/direct.h"

typedef struct {
    const Grid *grid;
    const Case *setup;
    double force; /* the uniform streamwise force of the latest step: −dp/dx */

    /* Of the latest measurement: */
    double U[MAX_NODES], W[MAX_NODES]; /* plane means of the streamwise and the spanwise Iu */
    double cross_flow[MAX_NODES]; /* plane means of v² + w², less W² under a spanwise force */
    double bulk, bulk_z;          /* the volume means of u and w, b included */

    double earlier_bulk[LEVELS]; /* at the levels before the latest step */
} MeanFlow;

/* The Helmholtz problem that a step has solved for u and w. */
typedef struct {
    Problem problem;
    Tangential wall_rhs[SIDES]; /* the plane means of their right sides on each wall */
} Helmholtz;

void mean_flow_init(MeanFlow *mean, const Grid *g, const Case *setup);

/* Adds the effects of the driving forces and of the wall's speed to the modes of the new velocity,
 * and lets the wall model correct their mean. At a given flow rate it finds the streamwise force
 * that gives that flow rate. */
void mean_flow_drive(MeanFlow *mean, Direct *direct, const Helmholtz *helmholtz, const Clock *clock,
                     Wall wall[SIDES], Vector *modes);

void mean_flow_measure(MeanFlow *mean, const Wall wall[SIDES], const Vector *u);

/* The rms over the volume of v, and of w less its plane means. */
double mean_flow_fluctuation(const MeanFlow *mean);

/* The friction that the flow feels, as the mean of both walls' stresses: the driving force less the
 * gain of momentum. */
double mean_flow_stress(const MeanFlow *mean, const Clock *clock);
