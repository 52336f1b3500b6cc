/* What a run is compared with: the profiles and spectra of a DNS or of another run, gathered from
 * several files. Start from a zeroed Reference, read each file, and finish. */
#pragma once

#include "io/reference_profile.h"
#include "io/reference_spectrum.h"

enum { MAX_SPECTRA = 8 };

/* The run, as far as a reference must match it. */
typedef struct {
    double re_tau; /* the target */
    double nu, wall_speed;
    double lx, lz;
} ReferenceTarget;

/* Once it is finished, all is in outer units: half-height 1 and bulk velocity 1. */
typedef struct {
    bool known;         /* a file gave the mean velocity. Without it there is nothing to compare */
    ReferenceFlow flow; /* NaN where not known */
    Curve curve[CURVES];
    int spectra;
    ReferenceSpectrum spectrum[MAX_SPECTRA];

    bool awaits_u_tau[CURVES]; /* until it is finished: this curve is still in wall units */
} Reference;

/* Adds a file. One that is damaged, repeats a quantity or is of another flow ends the program. */
void reference_read(Reference *reference, const char *path, const ReferenceTarget *run);

/* Brings the files in wall units to outer units, by the u_τ of the mean velocity. If no file gave
 * that, spectra are refused, and fluctuations are dropped with a warning. */
void reference_finish(Reference *reference);

/* In outer units, so that no choice of u_τ can flatter a profile; NaN where the reference has no
 * data. The outer region is 0.2 ≤ y ≤ 1, or up to 1.8 for a profile that is not folded. */
typedef struct {
    double mean, outer; /* the largest |U/U_ref − 1| off the walls, and in the outer region */
    double absolute;    /* the largest |U − U_ref| off the walls */
    double rms[3];      /* the root mean square of rms/rms_ref − 1 over the outer region */
} ProfileErrors;

/* y rises from 0 to 1, or to 2 if the profile is not folded. */
ProfileErrors reference_errors(const Reference *reference, int rows, const double *y,
                               const double *U, const double *const variance[3]);
