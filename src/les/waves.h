/* Random large waves, to disturb a flow. They have no divergence, vanish on the walls, and have no
 * plane mean. */
#pragma once

#include "sem/grid.h"

/* With a strength of 1 they reach about a tenth of the bulk velocity. A seed gives the same waves
 * on every machine and mesh. */
void add_random_waves(const Grid *g, int seed, double strength, Vector *u);
