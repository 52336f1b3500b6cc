/* Which column of a reference file holds what: by the names in its header, or by their number. */
#pragma once

#include "util/datafile.h"

/* Each array has the file's rows, and is NULL if the file lacks it. Where the name leaves the units
 * open, the numbers must tell them. */
typedef struct {
    const double *y, *y_plus;
    const double *U, *U_plus;
    const double *variance[3], *rms[3], *uv;
    const double *k;           /* the kinetic energy: half the sum of the variances */
    const double *tau_viscous; /* ν dU/dy, which marks a profile.dat of this program */
    const double *k_x, *k_z;   /* wavenumbers, which mark a spectrum */
    const double *energy[3];   /* at each wavenumber */
    const double *separation;  /* marks a two-point correlation */
} Columns;

/* From the header's last line that has a name for each column, and at least two that are known.
 * Case, brackets and the like do not matter. Returns false if there is no such line. */
bool columns_by_name(const DataFile *file, Columns *columns);

/* From the layouts that need no names. Returns false if none has that many columns.
 *    3  y, y⁺, U⁺
 *    6  Lee and Moser's mean
 *    9  Lee and Moser's fluctuations
 *   17  the .prof files of del Álamo, Hoyas and Jiménez */
bool columns_by_count(const DataFile *file, Columns *columns);
