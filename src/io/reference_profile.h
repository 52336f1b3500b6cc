/* The profiles in one reference file, and the flow that its numbers show.
 *
 * Names can mislead, and other tables have as many columns. So the numbers must behave as a
 * channel's do: y runs from the wall to the centre or to the other wall with no gap, y⁺ is
 * proportional to y, U⁺ = y⁺ at the wall or else U has the bulk velocity 1, and so on. */
#pragma once

#include "util/datafile.h"

typedef enum { REF_U, REF_U_RMS, REF_V_RMS, REF_W_RMS, CURVES } CurveKind;

typedef struct {
    int count;                           /* 0 if the quantity is not known */
    double y[MAX_ROWS], value[MAX_ROWS]; /* y rises, in half-heights */
} Curve;

/* In outer units. Without a mean velocity only re_tau is known, and the rest is NaN. */
typedef struct {
    double re_tau, u_tau; /* of the lower wall */
    double nu, wall_speed;
    double tau_upper; /* ν dU/dy at y = 2, which is −u_τ² between walls at rest */
} ReferenceFlow;

typedef struct {
    ReferenceFlow flow;
    bool in_wall_units; /* the file is; so are the curves if it has no mean to give u_τ */
    Curve curve[CURVES];
} ReferenceProfile;

/* Fills in the profile, or fails with the cause and the remedy. */
void reference_profile_read(ReferenceProfile *profile, const DataFile *file);

/* Linear between the points and beyond the ends. NaN with fewer than two points. */
double interpolate_linearly(int count, const double *x, const double *value, double at);
