/* The initial fields. */
#pragma once

#include "les/case.h"

/* Fills a zeroed u with the laminar parabola, or with a mean profile and disturbances that soon
 * turn into turbulence. Its bulk velocity is 1. */
void initial_velocity(const Grid *g, const Case *setup, Vector *u);
