/* The plane-mean flow: its driving force, and its measurement. */
#pragma once

#include "les/case.h"
#include "sem/direct.h"

typedef struct {
    const Grid *grid;
    Forcing forcing;
    double force; /* the uniform streamwise force of the latest step: −dp/dx */

    /* Of the latest measurement: */
    double U[MAX_NODES];          /* plane means of the streamwise Iu */
    double cross_flow[MAX_NODES]; /* plane means of v² + w² */
    double bulk;                  /* the volume mean of the streamwise velocity, b included */

    double earlier_bulk[LEVELS]; /* at the levels before the latest step */
} MeanFlow;

/* The streamwise equation of a step, as its solve has left it. */
typedef struct {
    const Direct *direct;
    Problem problem;
    double nu;
    double wall_rhs[SIDES]; /* the plane mean of its right side on each wall */
} Helmholtz;

void mean_flow_init(MeanFlow *mean, const Grid *g, const Case *setup);

/* Adds the effects of the driving force and of the wall's speed to the modes of the new velocity,
 * and lets the wall model correct their mean. At a constant flow rate the force is that which makes
 * the bulk velocity 1. */
void mean_flow_drive(MeanFlow *mean, const Helmholtz *helmholtz, const Clock *clock,
                     Wall wall[SIDES], Vector *modes);

void mean_flow_measure(MeanFlow *mean, const Wall wall[SIDES], const Vector *u);

/* The friction that the flow feels, as the mean of both walls' stresses: the driving force less the
 * gain of momentum. */
double mean_flow_stress(const MeanFlow *mean, const Clock *clock);
