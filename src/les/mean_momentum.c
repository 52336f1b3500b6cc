#include "les/mean_momentum.h"

#include "sem/plane.h"

void mean_momentum_integrate(MeanMomentum *mean, const Grid *g, const Matrices *matrices) {
    const GaussRule *gauss = &matrices->in_y;
    for (int j = 0; j < g->ny; j++) {
        mean->resolved[j] = 0;
        mean->subgrid[j] = 0;
    }
    for (int layer = 0; layer < g->axis[Y].elements; layer++) {
        const LayerStress *stress = &mean->stress[layer];
        for (int a = 0; a <= g->P; a++) {
            const int j = layer * g->P + a;
            for (int q = 0; q < gauss->points; q++)
                mean->resolved[j] -= gauss->w[q] * gauss->D[q][a] * stress->uv[q];
            for (int q = 0; q <= g->P; q++)
                mean->subgrid[j] += g->w[q] * g->D[q][a] * stress->subgrid[q];
        }
    }
}

void mean_momentum_correct(const MeanMomentum *mean, const Grid *g, int j, Plane *term) {
    const double resolved = mean->resolved[j] / g->axis[Y].mass[j];
    const double subgrid = mean->subgrid[j] / g->axis[Y].mass[j];
    double change = 0;
    if (mean->conserved)
        change += resolved + subgrid - plane_mean(g, term);
    if (mean->spared_subgrid)
        change -= subgrid;
    plane_shift(g, term, change);
}

double mean_subgrid_stress(const MeanMomentum *mean, const Grid *g, const Point *height) {
    if (mean->spared_subgrid)
        return 0;
    double stress = 0;
    for (int a = 0; a <= g->P; a++)
        stress += height->value[a] * mean->stress[height->element].subgrid[a];
    return stress;
}
