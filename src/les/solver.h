/* The channel solver: all its parts in one struct. Only the step, the set-up and io/ see it whole.
 * Every other function takes the parts that it uses. */
#pragma once

#include "les/statistics.h"

/* ---- The modal filter: filter.c ---- */

typedef struct {
    const Grid *grid;
    Operator along[3];
    Workspace partial; /* a plane that is filtered in some directions */
} Filter;

/* The highest mode loses the share `weight` in each direction, and the next ones less. */
void filter_init(Filter *filter, Pool *pool, const Grid *g, double weight);

/* With `keep_means` it filters only the fluctuations about the plane means. */
void filter_apply(const Filter *filter, bool keep_means, const Vector *raw, Vector *filtered);

/* ---- The solver: solver.c ---- */

typedef struct {
    Case setup;
    Pool pool;
    Grid grid;

    /* The state of the flow. */
    Clock clock;
    Vector *velocity[LEVELS];       /* Iu: the velocity at the nodes, ψ included */
    Vector *convection[LEVELS - 1]; /* C (les/elements.h) of velocity[level + 1] */
    Field *pressure;
    Wall wall[SIDES];
    MeanFlow mean;
    Statistics statistics;

    /* The tools of a step. */
    Elements elements;
    Direct direct;
    Filter filter;
    Vector *spare;                        /* room for the filter's result, if the filter is on */
    Planes shear[SIDES];                  /* ν ∂u/∂y on the walls, at the new time */
    Workspace newest_C, flux, derivative; /* planes */

    const Vector *source; /* for verification: a body force at the new time, or NULL */
} Solver;

/* The memory that a case needs, within a fifth if that is 10 MB or more. */
double solver_bytes(const Case *setup);

/* A fluid at rest, or NULL if memory runs out. */
Solver *solver_create(const Case *setup);
void solver_free(Solver *s);

/* Computes the walls' terms and the plane means. Call it after changing the state from outside. */
void solver_refresh(Solver *s);

/* The rms of ∇·u over that of ∂u/∂x, at the nodes. NaN in a flow that does not vary along x. */
double solver_divergence(const Solver *s);

/* ---- The first field: initial.c ---- */

/* Gives a new solver the laminar profile, or a mean profile and disturbances that soon turn into
 * turbulence. The bulk velocity is expected_bulk(). */
void solver_start(Solver *s);

/* Gives a new solver the velocity of an old one instead. The old box must fit a whole number of
 * times into the new. Returns false if memory runs out. */
bool solver_start_from(Solver *s, const Solver *old);

/* ---- From one mesh to another: transfer.c ---- */

/* How many times the old period fits into the new one, or 0 if that is no whole number. */
int repeats_of(double old_period, double period);

/* Fills u off the walls, on the grid g, with the whole velocity Iu + b of another run: its nodal
 * values and its two walls. A larger box repeats the field. It works in the memory of `pool`, and
 * returns false if that runs out. */
bool transfer_velocity(Pool *pool, const Wall old_wall[SIDES], const Vector *old_u, const Grid *g,
                       Vector *u);

/* ---- The step: step.c ---- */

typedef enum { STEP_OK, STEP_DIVERGED, STEP_NO_MEMORY } StepStatus;

StepStatus solver_step(Solver *s);

/* ---- The step's equations: equations.c ---- */

/* ν ∂u/∂y on the walls at the new time, from the levels of the velocity. */
void extrapolate_shear(const Solver *s, Planes shear[SIDES]);

/* Assembles the newest C and sums F. C may overwrite the oldest C, and F the oldest velocity. */
void sum_the_past(const Solver *s, Vector *C, Vector *F);

void solve_pressure(const Solver *s, const Vector *F, const Planes shear[SIDES], Field *p);

/* These three work in place, in turn: F becomes the modes of F − ∇p − M⁻¹V_b, then the modes of the
 * velocity without its driving force, and then that velocity at the nodes. */
Vector *right_side_in_modes(const Solver *s, const Field *p, Vector *F);
Helmholtz solve_velocity(const Solver *s, Vector *modes);
Vector *return_to_nodes(const Solver *s, Vector *modes);
