/* One-dimensional energy spectra along x and z, as means over the other direction and over time.
 *
 * A row of nodes is evaluated on twice as many evenly spaced points, and those are Fourier
 * transformed. Line k of a spectrum holds the energy of the waves with k periods in the box. So the
 * plain sum over k is the variance on those points. The speed of the grid changes only phases. */
#pragma once

#include "les/station.h"

/* The heights rise, and mirror each other about the centre. */
enum { SPECTRUM_HEIGHTS = 5, HALF_WAY = 1 /* y = 0.5 */, CENTRE = 2 };
double spectrum_height(int height);

/* The spectra along one direction. */
typedef struct {
    int lines;          /* k = 0, 1, …, the number of nodes */
    double spacing;     /* of their wavenumbers: 2π over the period */
    Operator transform; /* nodal values to the cosine and the sine coefficient of each line */
    int across;         /* nodes in the other direction, padded */
    double *weight;     /* [across] the share of each, by the GLL rule */

    double time;                         /* that the sums cover */
    double mean[SPECTRUM_HEIGHTS][3];    /* ∫ dt of each component's plane mean */
    double *energy[SPECTRUM_HEIGHTS][3]; /* [lines] ∫ dt, with the mean's energy in line 0 */

    Workspace coefficients; /* [lines][2][across] */
} Spectrum;

typedef struct {
    const Grid *grid;
    Station station[SPECTRUM_HEIGHTS];
    Spectrum along[TANGENTS];
    Workspace velocity[3], transposed; /* planes */
} Spectra;

void spectra_init(Spectra *spectra, Pool *pool, const Wall wall[SIDES]);

/* Adds the flow u as a sample that stands for the time `weight`. */
void spectra_sample(Spectra *spectra, const Vector *u, double weight);

/* Line k of the fluctuations of component c, or NaN without samples. `folded` takes the mean with
 * the mirror image in the other half of the channel. */
double spectrum_energy(const Spectrum *spectrum, bool folded, int height, int c, int k);

/* The correlation coefficient of u between points half a period apart, at y = 0.5. It is NaN
 * without samples, and in a flow that does not fluctuate. */
double spectrum_correlation(const Spectrum *spectrum, bool folded);
