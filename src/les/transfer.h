/* A velocity field, evaluated on another mesh. */
#pragma once

#include "wall/wall.h"

/* How many times the old period fits into the new one, or 0 if that is no whole number. */
int repeats_of(double old_period, double period);

/* Fills u, on the grid g, with the whole velocity Iu + b of another run: its nodal values and its
 * two walls. A larger box repeats the field. The wall nodes of u are left alone. Returns false if
 * memory runs out. */
bool transfer_velocity(const Wall old_wall[SIDES], const Vector *old_u, const Grid *g, Vector *u);

/* Fits the mean of a transferred streamwise velocity to a new case: a straight line brings it from
 * the old speed of the upper wall to the new, and a parabola to that bulk velocity. */
void adjust_mean(const Grid *g, double old_speed, double speed, double bulk, Field *u);
