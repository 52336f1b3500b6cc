/* The subgrid models. Each is an eddy viscosity at a point. */
#pragma once

#include "sem/grid.h"

typedef struct {
    vec of[3][3]; /* of[c][d] = ∂u_c/∂x_d */
} Gradient;

typedef struct {
    const char *name;

    /* ν_t over the model's constant, given the mesh's width in each direction. NULL for none. */
    vec (*viscosity)(const Gradient *gradient, const double width[3]);
} SubgridModel;

/* By number, from 0. NULL past the last one. */
const SubgridModel *subgrid_model(int index);
