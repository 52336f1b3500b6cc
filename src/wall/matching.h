/* The matching points of one wall: the nodes at the top of its elements, where the law of the wall
 * is fitted to the flow. */
#pragma once

#include "wall/sheet.h"

typedef struct {
    const Grid *grid;
    Side side;
    double wall_speed;
    Plane *integral[TANGENTS]; /* ∫ u dt since the last fit */
    double time;               /* ∫ dt */
} Matching;

void matching_init(Matching *matching, Pool *pool, const Grid *g, Side side, double wall_speed);

/* Counts the velocity u into the mean, for the time dt. */
void matching_add(Matching *matching, const Vector *u, double dt);

/* The same, as if every node had the plane mean of u. */
void matching_add_plane_mean(Matching *matching, const Vector *u, double dt);

/* Solves eq. (51) at every node, for the mean velocity since the last fit, relative to the wall. It
 * stores u_τ times that velocity's direction, and starts a new mean. A fit that fails gives NaN,
 * which stops the run. */
void matching_fit(Matching *matching, const enwm_element *element, Sheet friction[TANGENTS]);
