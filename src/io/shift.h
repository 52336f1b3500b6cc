/* With --frame C the grid has moved by C t along x. The field files and the report undo that: they
 * show the flow where the lower wall sees it, on a mesh that stays in place. */
#pragma once

#include "les/solver.h"

/* How far the grid has moved, less whole periods: from 0 to Lx. */
double grid_travel(const Solver *s);

/* The point of a grid that has moved that far, which now lies at 0 ≤ x ≤ Lx. */
Point point_now_at(const Grid *g, double travel, double x);

/* Evaluates the polynomials of such a grid at the places where its nodes were at time 0. */
typedef struct {
    const Grid *grid;
    Pool pool;
    Operator along_x;
} Shift;

/* With no travel it gives the nodal values, bit for bit. Ends the program if memory runs out. */
Shift shift_create(const Grid *g, double travel);
void shift_free(Shift *shift);

/* The value at the place of node (i, k). Both indices wrap round. */
double shifted_value(const Shift *shift, const Plane *plane, int i, int k);
