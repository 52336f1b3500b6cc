/* What a run is compared with: the profiles and spectra of a DNS or of another run, gathered from
 * several files. Start from a zeroed Reference, read each file, and finish. */
#pragma once

#include "reference/flow.h"

enum { MAX_FILES = 8, MAX_ROWS = 4096, MAX_WAVENUMBERS = 1024 };

enum { REF_U, REF_U_RMS, REF_V_RMS, REF_W_RMS, CURVES };

typedef struct {
    int count;                           /* 0 if the quantity is not known */
    double y[MAX_ROWS], value[MAX_ROWS]; /* y rises, in half-heights */
} Curve;

/* One-dimensional spectra at one height, as in Moser, Kim and Mansour's chan590.xspec.*. */
typedef struct {
    bool spanwise; /* along z, and else along x */
    double y;
    int count;
    double k[MAX_WAVENUMBERS];         /* 0, Δk, 2Δk, … in inverse half-heights */
    double energy[3][MAX_WAVENUMBERS]; /* of u, v and w. The plain sum over k is the variance */
} ReferenceSpectrum;

/* After reference_finish() all is in outer units: half-height 1 and bulk velocity 1. */
typedef struct {
    bool known;       /* a file gave the mean velocity. Without it there is nothing to compare */
    ChannelFlow flow; /* of the file with the mean velocity */
    Curve curve[CURVES];
    int spectra;
    ReferenceSpectrum spectrum[MAX_FILES];

    int files;
    ChannelFlow flow_in_file[MAX_FILES]; /* as far as each file tells it */
    bool in_wall_units[CURVES];          /* as its file gave the curve */
} Reference;

/* Adds a file, whose columns are named by the list `columns` unless that is NULL. Returns a line
 * on the columns used. A file that is damaged or repeats a quantity is fatal. So is one that has
 * another Reynolds number or wall speed than `run`, unless that is NULL. */
Text reference_add(Reference *reference, const char *path, const char *columns,
                   const ChannelFlow *run);

/* Why the reference cannot serve that run: the cause for which reference_add() would refuse it,
 * without the remedy. Empty if it can. */
Text reference_misfit(const Reference *reference, const ChannelFlow *run);

/* flow_difference() of the reference against a run that it can serve. Empty if the two flows agree,
 * or if the reference has no mean velocity. */
Text reference_difference(const Reference *reference, const ChannelFlow *run);

/* Brings the files in wall units to outer units, by the u_τ of the mean velocity, whose flow they
 * must share. Without that, spectra are refused, and fluctuations are dropped with a warning. */
void reference_finish(Reference *reference);

/* Linear between the points and beyond the ends. NaN with fewer than two points. */
double interpolate_linearly(int count, const double *x, const double *value, double at);

/* In outer units, so that they do not depend on the run's u_τ; NaN where the reference has no
 * data. The outer region is 0.2 ≤ y ≤ 1, or up to 1.8 for a profile that is not folded. */
typedef struct {
    double mean, outer; /* the largest |U/U_ref − 1| off the walls, and in the outer region */
    double absolute;    /* the largest |U − U_ref| off the walls */
    double rms[3];      /* the root mean square of rms/rms_ref − 1 over the outer region */
} ProfileErrors;

/* y rises from 0 to 1, or to 2 if the profile is not folded. */
ProfileErrors reference_errors(const Reference *reference, int rows, const double *y,
                               const double *U, const double *const variance[3]);
