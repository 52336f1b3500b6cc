/* Everything that defines a flow and its computation. It is fixed for a whole run.
 * The half-height is 1, and so is the bulk velocity unless the force is held constant. */
#pragma once

#include "les/convection.h"
#include "les/step_size.h"
#include "les/subgrid.h"

typedef enum { FLOW_RATE, GRADIENT } Forcing; /* what is held constant */
typedef enum { TURBULENT, LAMINAR } Initial;

typedef struct {
    Mesh mesh;
    double nu;
    double re_tau; /* the target: it shapes the initial field and GRADIENT forcing, nothing else */
    WallSettings wall;
    double frame; /* the speed at which the grid moves along x */
    ConvectionForm form;
    SubgridSettings subgrid;
    double filter; /* the weight of the modal filter */
    Forcing forcing;
    Initial init;
    int seed;
    int bdf;    /* the order in time */
    double cfl; /* that the step adapts to */
    StepRule step_rule;
    double dt; /* a fixed step, or 0 */
    double stats_start;
    bool free_slip; /* stress-free walls, for verification */
} Case;
