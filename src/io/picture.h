/* A picture of the flow, for the report. */
#pragma once

#include "les/solver.h"
#include "util/plot.h"

/* The streamwise velocity in the plane z = 0, with the elements' edges, as a wide panel. It
 * is where the lower wall sees it. */
void draw_flow(FILE *file, int panel, const Solver *s);
