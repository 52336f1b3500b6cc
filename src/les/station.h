/* The whole velocity u = Iu + b on a plane at any height. */
#pragma once

#include "wall/wall.h"

/* A height at which the flow is looked at. Inside a wall element it keeps the bubble there, which
 * is costly to evaluate and seldom changes. */
typedef struct {
    double y;
    Point basis;
    const Wall *wall; /* whose element holds it, or NULL */
    Bubble bubble;
    int revision; /* of the enrichment, when the bubble was evaluated */
} Station;

/* The station at that height. The basis says to which layer an edge between two belongs. */
void station_init(Station *station, Pool *pool, const Wall wall[SIDES], double y, Point basis);

/* Brings its bubble up to date. Call this before it is used, and outside any parallel loop. */
void station_refresh(Station *station);

/* The planes u[c] of the velocity there. */
void station_velocity(const Station *station, const Grid *g, const Vector *nodal, Plane *u[3]);

/* The plane means of the streamwise ψ and of ∂b/∂y there. */
double station_mean_psi(const Station *station);
double station_mean_bubble_slope(const Station *station);
