/* The channel solver: all its parts in one struct. Only the step, the set-up and io/ see it whole.
 * Every other function takes the parts that it uses. */
#pragma once

#include "les/statistics.h"

/* ---- The modal filter: filter.c ---- */

typedef struct {
    const Grid *grid;
    Operator along[3];
    Workspace partial; /* a plane that is filtered in some directions */
    Workspace room;    /* plane_apply's two planes */
} Filter;

/* The highest mode loses the share `weight` in each direction, and the next ones less. */
void filter_init(Filter *filter, Pool *pool, const Grid *g, double weight);

/* With `keep_means` it filters only the fluctuations about the plane means. */
void filter_apply(Filter *filter, bool keep_means, const Vector *raw, Vector *filtered);

/* ---- The step's equations: equations.c ---- */

typedef struct {
    /* What they only read. */
    const Grid *grid;
    const Case *setup;
    const Clock *clock;
    const Wall *wall;     /* [SIDES] */
    const Vector *source; /* for verification: a body force at the new time, or NULL */

    Planes shear[SIDES];              /* ν ∂u/∂y on the walls, at the new time */
    Workspace term, derivative, room; /* a plane each, and plane_apply's two */
} Equations;

void equations_init(Equations *eq, Pool *pool, const Case *setup, const Clock *clock,
                    const Wall wall[SIDES]);

/* Sets eq->shear from the levels of the velocity. */
void extrapolate_shear(Equations *eq, Vector *const velocity[LEVELS]);

/* Overwrites the oldest velocity with F, and the oldest C with the newest. */
void sum_the_past(Equations *eq, const Elements *elements, Vector *const velocity[LEVELS],
                  Vector *const convection[LEVELS - 1]);

void solve_pressure(Equations *eq, Direct *direct, const Vector *F, Field *p);

/* These two work in place, in turn: F becomes the modes of F − ∇p − M⁻¹V_b, and then the modes of
 * the velocity without its driving force. */
void right_side_in_modes(Equations *eq, Direct *direct, const Field *p, Vector *F);
Helmholtz solve_velocity(const Equations *eq, Direct *direct, Vector *modes);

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
    Equations equations;
    Direct direct;
    Filter filter;
    Vector *spare; /* room for the filter's result, if the filter is on */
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
