/* The channel solver: all its parts in one struct. Only the step, the set-up below and io/ see it
 * whole. Every other function takes the parts that it uses. */
#pragma once

#include "les/filter.h"
#include "les/pressure.h"
#include "les/statistics.h"

typedef struct {
    Case setup;
    Pool pool;
    Grid grid;

    /* The state of the flow. */
    Clock clock;
    Vector *velocity[LEVELS];   /* Iu: the velocity at the nodes, ψ included */
    Vector *convection[LEVELS]; /* C of les/elements.h, from the velocity before each step */
    Wall wall[SIDES];
    MeanFlow mean;
    Statistics statistics;

    /* The tools of a step. */
    Elements elements;
    Direct direct;
    Pressure pressure;
    Helmholtz helmholtz;
    Filter filter;

    /* During a step the memory of the oldest velocity passes through these two, and ends as the
     * newest velocity. At any time at most one of them is not NULL. */
    Vector *F;     /* the explicit terms */
    Vector *modes; /* of the new velocity */

    const Vector *source; /* for verification: a body force at the new time, or NULL */
} Solver;

/* The memory that a case needs. */
double solver_bytes(const Case *setup);

/* A fluid at rest, or NULL if memory runs out. */
Solver *solver_create(const Case *setup);
void solver_free(Solver *s);

/* Gives a new solver the initial field of its case. */
void solver_start(Solver *s);

/* Gives it the velocity of another solver instead, whose box fits a whole number of times into its
 * own. Returns false if memory runs out. */
bool solver_start_from(Solver *s, const Solver *old);

/* Derives what follows from the state. Call it after writing to the state from outside. */
void solver_refresh(Solver *s);
