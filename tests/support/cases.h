/* The tests' cases and solvers. Every case comes from the flags of `channel`, so a setting that no
 * test names has its default. */
#pragma once

#include "io/run.h"
#include "les/solver.h"
#include "tests/support/check.h"

/* A wall model without its extras, from time 0. It has ν = 1e-3, no driving force, no second fit
 * and no statistics. */
Case model_case(const char *model, int NX, int NY, int NZ, int order);

/* The same with no wall model. */
Case plain_case(int NX, int NY, int NZ, int order);

/* A small turbulent channel, on which the tests check the identities that a step must keep. */
Case turbulent_case(const char *model);

/* The case with one setting changed, by a flag such as "--sgs=vreman". */
Case with_flag(Case setup, const char *flag);

/* Ends the tests if an allocation has failed. */
void *needed(void *memory);

Solver *create(Case setup);             /* a fluid at rest */
Solver *started(Case setup, int steps); /* from the initial field */
void step_until(Solver *s, double time);

/* The first two parts of a step, each alone. */
void prepare_walls(Solver *s);
void integrate_elements(Solver *s);

/* Starts the wall model without a fit. Then write each wall's friction, and call solver_refresh. */
void start_walls_by_hand(Solver *s);

/* What comes first in a model's state: the friction and the count of fits of `enwm`, and the u_τ of
 * `balanced`. */
Planes friction_of(const Wall *wall);
double *fits_of(const Wall *wall);
double *u_tau_in(const Wall *wall);

/* From the newest record of the history. */
double latest(const Solver *s, Recorded column);

/* The profile that a run would write now. It lasts until the next call. */
const Columns *written_profile(Solver *s);
