/* The length of a step. Convection and the subgrid term are explicit, so Δt times their fastest
 * rate, the CFL number, must stay inside the time scheme's region of stability. */
#pragma once

#include "sem/batches.h"

typedef enum {
    /* From each element's rms velocity. On a grid at rest the mean flow outweighs all else. */
    RMS_RULE,

    /* For a moving frame, where it does not. This rule also heeds the peaks of the velocity, and is
     * stricter with the subgrid term, which the longer step brings close to its limit. */
    PEAK_RULE
} StepRule;

typedef struct {
    const Grid *grid;
    StepRule rule;
    double frequency;          /* of the fastest mode, at unit speed on reference elements */
    double per_spacing[MAX_N]; /* 1/Δξ at each node */
} StepSize;

void step_size_init(StepSize *size, const Grid *g, StepRule rule);

/* The fastest rates in a batch: for its nodal velocity u, and for its largest eddy viscosity. */
double convection_rate(const StepSize *size, const Batch *batch, const vec *u);
double diffusion_rate(const StepSize *size, const Batch *batch, double viscosity);

/* The step that follows `previous`, which is 0 at the start. */
double next_step(double cfl, double rate, double previous);
