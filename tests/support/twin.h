/* Convection and the subgrid stress, point by point as the paper writes them. */
#pragma once

#include "tests/support/nodes.h"

/* Checks the tuned kernels against these naive terms, on a random field. */
void check_against_twin(Case setup);

/* The plane mean of 2ν_t S_xy at a height inside a layer, from its values at the layer's nodes. */
double naive_shear(const Solver *s, int layer, double y);
