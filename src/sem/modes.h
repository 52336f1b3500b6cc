/* The direct solver's first half. In x and z each plane is expanded in the eigenvectors of M⁻¹K
 * (Lynch, Rice and Thomas 1964). They are to spectral elements what sines are to a Fourier method:
 * the Laplacian along the plane only multiplies each mode by a number −λ. */
#pragma once

#include "sem/grid.h"

/* The eigenvectors along one periodic axis, as a product of two sparse factors. */
typedef struct {
    Operator hartley;            /* a real Fourier transform over the elements; its own inverse */
    Operator to_modes, to_waves; /* from its result to the modes, and back */
    double lambda[MAX_NODES];
} Transform;

/* The modes of a plane take its place in memory, as [nx][padded(nz)]. */
enum { MEAN_MODE = 0 }; /* this one is the plane's mean */

typedef struct {
    const Grid *grid;
    Transform along_x, along_z;
    int count;      /* of modes in a plane, padding included */
    double *lambda; /* [count] λ in x plus λ in z */
    Workspace first_pass, second_pass;
} Modes;

void modes_init(Modes *modes, Pool *pool, const Grid *g);

/* Both act in place, and each undoes the other. */
void plane_to_modes(const Modes *modes, Plane *plane);
void plane_to_nodes(const Modes *modes, Plane *plane);
