/* DNS profiles to compare with: Lee and Moser's mean and fluctuation files, and the layout of
 * del Álamo and Jiménez's Re550.prof. */
#pragma once

#include "io/file.h"

enum { MAX_ROWS = 4096 };
typedef enum { REF_U, REF_U_RMS, REF_V_RMS, REF_W_RMS, QUANTITIES } Quantity;

typedef struct {
    int count;                           /* 0 if no file has this quantity */
    double y[MAX_ROWS], value[MAX_ROWS]; /* y in half-heights, the value in wall units */
} Curve;

typedef struct {
    double re_tau, u_tau; /* u_τ at a bulk velocity of 1; 0 until a file is read */
    Curve curve[QUANTITIES];
} Reference;

/* Adds a file to a zeroed Reference, for a run with that target Re_τ and ν. */
void reference_read(Reference *reference, const char *path, double target, double nu);

/* In outer units, so that no choice of u_τ can flatter a profile; NaN where the reference has no
 * data. mean and outer: the largest |U/U_ref − 1| off the wall and for y ≥ 0.2.
 * rms: the root mean square of rms/rms_ref − 1 over 0.2 ≤ y < 1. */
typedef struct {
    double mean, outer, rms[3];
} ProfileErrors;

ProfileErrors reference_errors(const Reference *reference, int rows, const double *y,
                               const double *U, const double *const variance[3]);
