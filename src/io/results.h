/* The results of a run, made from its statistics. NaN stands for "not known". */
#pragma once

#include "io/reference.h"
#include "les/solver.h"

/* The three friction velocities, from the stresses of those names in les/history.h. */
typedef enum { U_TAU_WALL, U_TAU_FORCE, U_TAU_GRADIENT, FRICTIONS } Friction;
const char *friction_name(Friction friction);

/* A friction velocity from its stress, with the stress's sign. */
static inline double friction_velocity(double tau) {
    return copysign(sqrt(fabs(tau)), tau);
}

/* The columns of profile.dat. After them come any further quantities of les/profile.c. */
enum {
    COLUMN_Y,
    COLUMN_Y_PLUS,
    COLUMN_U_PLUS,
    COLUMN_U,
    COLUMN_PSI,
    COLUMN_UP,
    COLUMN_UU, /* the moments are central */
    COLUMN_VV,
    COLUMN_WW,
    COLUMN_UV,
    COLUMN_VISCOUS,
    COLUMN_RESOLVED,
    COLUMN_SUBGRID,
    COLUMN_TOTAL,
    BASIC_COLUMNS
};
enum { MAX_PROFILE_ROWS = 2 * (MAX_NODES + WALL_ROWS) };

int column_count(void);
const char *column_name(int column);

typedef struct {
    bool diverged;
    int steps; /* that are sound: all but the one that diverged */
    Average u_tau[FRICTIONS];
    Average tau[SIDES];     /* ν dU/dy at each wall, or the stress that it applies */
    double enriched[SIDES]; /* the share of the time and of the wall that had a ψ */
    double y1_plus;         /* the height of the wall element */
    bool turbulent;
    bool folded; /* the profile is the mean of both halves, as it is between walls at rest */
    int rows;    /* of the profile; 0 without statistics */
    double profile[BASIC_COLUMNS + MAX_QUANTITIES - BASIC_QUANTITIES][MAX_PROFILE_ROWS];
    ProfileErrors errors;
    double spectra_time;          /* that the spectra cover; 0 if there are none */
    double correlation[TANGENTS]; /* of u across half the box, at y = 0.5 */
} Results;

/* A run that has diverged has a history, and no statistics. */
void results_derive(Results *results, const Solver *s, const Reference *reference, bool diverged);
