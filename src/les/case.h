/* Everything that defines a flow and its computation. It is fixed for a whole run.
 * The half-height is 1, and so is the bulk velocity unless the force is held constant. */
#pragma once

#include "wall/wall.h"

/* The discrete ∇·u is small but not zero. The skew-symmetric form adds ½ (∇·u) (u − ⟨u⟩), so that
 * convection moves the fluctuations' energy about and makes none. With the plane mean ⟨u⟩ left in,
 * that term would be linear in a small disturbance, and would make laminar flow unstable. */
typedef enum { ADVECTIVE, SKEW_SYMMETRIC } ConvectionForm;

/* The velocity that the CFL number is made from. */
typedef enum {
    /* Each element's rms velocity. On a grid at rest the mean flow dominates the CFL number. */
    RMS_RULE,

    /* For a moving frame, where the fluctuations dominate. This rule also limits the CFL number of
     * the peak velocity, and has a stricter limit for the subgrid term. */
    PEAK_RULE
} StepRule;

typedef struct {
    int model;         /* for subgrid_name() */
    double constant;   /* that multiplies its viscosity */
    double wall_share; /* the share of that constant which holds in the wall elements */
} SubgridSettings;

/* The subgrid models by number, from 0. NULL past the last. Number 0 is none. */
const char *subgrid_name(int model);

typedef enum { FLOW_RATE, GRADIENT } Forcing; /* what is held constant */
typedef enum { TURBULENT, LAMINAR } Initial;

enum { LONGEST_STEP = 1 };      /* the limit of an adaptive Δt, which a fluid at rest reaches */
enum { STEPS_PER_PERIOD = 50 }; /* of a pulsation, at least: BDF3 then errs by 0.05% */

typedef struct {
    Mesh mesh;
    double nu;
    double re_tau; /* the target, used only for the initial field and the GRADIENT forcing */
    WallSettings wall;
    double frame; /* the speed at which the grid moves along x */
    ConvectionForm form;
    SubgridSettings subgrid;
    double filter; /* the weight of the modal filter */
    Forcing forcing;
    double force; /* the constant force along x, or NaN to take it from re_tau */
    double pulse; /* the flow rate or the force has the factor 1 + pulse · sin(2πt/pulse_period) */
    double pulse_period;
    double span_force, span_start;
    Initial init;
    int seed;
    int bdf;    /* the order in time */
    double cfl; /* that the step adapts to */
    StepRule step_rule;
    double dt; /* a fixed step, or 0 */
    double stats_start;
    bool free_slip; /* stress-free walls, for verification */
} Case;

/* Whether the forcing itself makes the mean flow change in time. */
static inline bool is_driven_unsteadily(const Case *setup) {
    return setup->pulse != 0 || setup->span_force != 0;
}

/* ---- What to expect of a case: case.c ---- */

#define LEAST_RE_TAU 1e-3
#define MOST_RE_TAU 1e7

/* The ν at which a smooth channel of bulk velocity 1 has that Re_τ, and the inverse. */
double viscosity_of(double re_tau);
double re_tau_of(double nu);

/* The force of the GRADIENT forcing, without its pulsation. */
double constant_force(const Case *setup);

/* The stress on a wall, within a few per cent, when the fluid passes it at that bulk velocity. */
double expected_stress(const Case *setup, double bulk);

/* The bulk velocity of the steady flow, laminar or turbulent as the case starts. */
double expected_bulk(const Case *setup);

/* What puts a balanced model's mesh outside the range in which its friction is within 3%, and the
 * remedy, in a sentence. NULL inside that range, and for the other models. */
const char *mesh_fault(const Case *setup);
