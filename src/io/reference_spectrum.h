/* One-dimensional spectra at one height, in the layout of Moser, Kim and Mansour's chan590.xspec.*
 * and chan590.zspec.*: columns k_x or k_z, E_uu, E_vv and E_ww, below a header with y and y⁺. */
#pragma once

#include "util/datafile.h"

enum { MAX_WAVENUMBERS = 1024 };

typedef struct {
    bool spanwise; /* along z, and else along x */
    double y, re_tau;
    int count;
    double k[MAX_WAVENUMBERS];         /* 0, Δk, 2Δk, … in inverse half-heights */
    double energy[3][MAX_WAVENUMBERS]; /* of u, v and w. The plain sum over k is the variance */

    /* The run's Δk over this one. A line holds the energy of a band Δk wide, so multiply the
     * energies by this to lay them over the run's. */
    double to_run;
} ReferenceSpectrum;

/* Whether the header names a column of wavenumbers. Two-point correlations, and spectra of another
 * layout, are refused here by name, lest they be taken for damaged profiles. */
bool is_reference_spectrum(const DataFile *file);

/* For a run with those periods. The energies are left in wall units. Fails with the cause. */
void reference_spectrum_read(ReferenceSpectrum *spectrum, const DataFile *file, double lx,
                             double lz);
