#include "les/mean_flow.h"

/* ---- What drives the flow ---- */

static double pulsation(const Case *setup, double time) {
    return setup->pulse == 0 ? 1 : 1 + setup->pulse * sin(2 * M_PI * time / setup->pulse_period);
}

/* The spanwise force G, as the BDF derivative of its impulse G · max(t − start, 0). The derivative
 * differs from G only in the first steps after the start, and makes the impulse exact even if the
 * start falls inside a step. */
static double spanwise_force(const Case *setup, const Clock *clock) {
    double since_start = clock->time - setup->span_start;
    double rate = clock->gamma * fmax(since_start, 0);
    for (int level = 0; level < LEVELS; level++) {
        since_start -= clock->dt[level];
        rate += clock->beta[level] * fmax(since_start, 0);
    }
    return setup->span_force * (since_start > 0 ? 1 : rate);
}

void mean_flow_init(MeanFlow *mean, const Grid *g, const Case *setup) {
    mean->grid = g;
    mean->setup = setup;
    mean->force = setup->forcing == GRADIENT ? constant_force(setup) : 0;
}

/* ---- The mean flow of a step ---- */

static double bulk_velocity(const Grid *g, const double *U, double bubbles) {
    return profile_mean(g, U) + bubbles / g->axis[Y].length;
}

/* The plane means under a trial force. Before the wall model corrects them, they are linear in the
 * force: unforced + force · response. */
typedef struct {
    const Helmholtz *helmholtz;
    const Clock *clock;
    double unforced[TANGENTS][MAX_NODES];
    double response[MAX_NODES]; /* to a unit force: (γM + νK)⁻¹ M·1 */

    Tangential force;
    double U[TANGENTS][MAX_NODES];
    WallTrial wall[SIDES];
} Trial;

/* The stress that holds the fluid to a wall is the residual of that wall's row of eq. (37). */
static double wall_reaction(const Wall *wall, const Trial *trial, Tangent t) {
    const Axis *y = &wall->grid->axis[Y];
    const double *U = trial->U[t];
    const int j = from_wall(wall->grid, wall->side, 0);
    const double right_side =
        trial->helmholtz->wall_rhs[wall->side].along[t] + trial->force.along[t];
    const double viscous = wall->element.nu * operator_dot(&y->stiffness, j, U, 1);
    return y->mass[j] * (right_side - viscous - trial->clock->gamma * U[j]);
}

/* Fills the trial for its force. Returns the bulk velocity. */
static double try_force(const Wall wall[SIDES], Trial *trial) {
    const Grid *g = wall[LOWER].grid;
    double *const U[TANGENTS] = {trial->U[STREAMWISE], trial->U[SPANWISE]};
    for (Tangent t = 0; t < TANGENTS; t++)
        for (int j = 0; j < g->ny; j++)
            U[t][j] = trial->unforced[t][j] + trial->force.along[t] * trial->response[j];
    double bubbles = 0;
    for (Side side = LOWER; side < SIDES; side++) {
        Tangential reaction;
        for (Tangent t = 0; t < TANGENTS; t++)
            reaction.along[t] = wall_reaction(&wall[side], trial, t);
        momentum_try(&wall[side], trial->clock, trial->force, reaction, U, &trial->wall[side]);
        bubbles += trial->wall[side].bubble.along[STREAMWISE];
    }
    return bulk_velocity(g, U[STREAMWISE], bubbles);
}

/* Finds the force that gives the bulk velocity `target`: by the secant method, from the running
 * mean of the force. Without a balanced wall the problem is linear, and the first update exact. */
static void find_force(const Wall wall[SIDES], double target, Trial *trial) {
    enum { MAX_PASSES = 50 };
    const double tolerance = 1e-14 * fmax(1, fabs(target));
    double gain = profile_mean(wall[LOWER].grid, trial->response); /* d(bulk)/d(force) */
    trial->force.along[STREAMWISE] = wall[LOWER].balance.mean_force;
    double bulk = try_force(wall, trial);
    for (int pass = 1; pass < MAX_PASSES && fabs(target - bulk) > tolerance; pass++) {
        const double change = (target - bulk) / gain;
        const double last_bulk = bulk;
        trial->force.along[STREAMWISE] += change;
        bulk = try_force(wall, trial);
        gain = (bulk - last_bulk) / change;
    }
}

/* The solve took U = 0 on both walls, but the upper one has the speed W. Write U = W y/2 + U₀. The
 * line W y/2 has no viscous term, so U₀ solves the same problem with the further force −γ W y/2. */
static void add_wall_speed(Direct *direct, Problem problem, double gamma, double speed, double *U) {
    const Grid *g = direct->grid;
    if (speed == 0 || problem.walls != DIRICHLET)
        return;
    double response[MAX_NODES];
    for (int j = 0; j < g->ny; j++)
        response[j] = gamma * speed * g->axis[Y].at[j] / 2;
    direct_solve_profile(direct, problem, response);
    for (int j = 0; j < g->ny; j++)
        U[j] += speed * g->axis[Y].at[j] / 2 - response[j];
}

void mean_flow_drive(MeanFlow *mean, Direct *direct, const Helmholtz *helmholtz, const Clock *clock,
                     Wall wall[SIDES], Vector *modes) {
    const Grid *g = mean->grid;
    const Case *setup = mean->setup;
    Trial trial = {helmholtz, clock, .force = {{0, spanwise_force(setup, clock)}}};
    for (int j = 0; j < g->ny; j++) {
        for (Tangent t = 0; t < TANGENTS; t++)
            trial.unforced[t][j] = vector_plane(g, modes, axis_of(t), j)[MEAN_MODE];
        trial.response[j] = 1;
    }
    direct_solve_profile(direct, helmholtz->problem, trial.response);
    add_wall_speed(direct, helmholtz->problem, clock->gamma, wall[UPPER].speed,
                   trial.unforced[STREAMWISE]);

    if (setup->forcing == FLOW_RATE) {
        find_force(wall, pulsation(setup, clock->time), &trial);
    } else {
        trial.force.along[STREAMWISE] = constant_force(setup) * pulsation(setup, clock->time);
        try_force(wall, &trial);
    }
    mean->force = trial.force.along[STREAMWISE];
    momentum_conclude(wall, clock, trial.wall, trial.force, is_driven_unsteadily(setup));

    for (int j = 0; j < g->ny; j++) {
        vector_plane(g, modes, X, j)[MEAN_MODE] = trial.U[STREAMWISE][j];
        vector_plane(g, modes, Z, j)[MEAN_MODE] = trial.U[SPANWISE][j];
        /* Continuity allows no mean v. The splitting leaves a small one, which would carry momentum
         * that a balanced wall does not count. */
        if (wall_is_balanced(&wall[LOWER]))
            vector_plane(g, modes, Y, j)[MEAN_MODE] = 0;
    }
}

/* ---- Measuring it ---- */

void mean_flow_measure(MeanFlow *mean, const Wall wall[SIDES], const Vector *u) {
    const Grid *g = mean->grid;
    PARALLEL
    for (int j = 0; j < g->ny; j++) {
        const Plane *v = vector_plane(g, u, Y, j);
        const Plane *w = vector_plane(g, u, Z, j);
        mean->U[j] = plane_mean(g, vector_plane(g, u, X, j));
        mean->W[j] = plane_mean(g, w);
        const double driven = mean->setup->span_force != 0 ? mean->W[j] * mean->W[j] : 0;
        /* fabs, since round-off can make the difference negative; it keeps a NaN. */
        mean->cross_flow[j] =
            plane_mean_product(g, v, v) + fabs(plane_mean_product(g, w, w) - driven);
    }
    const Tangential lower = wall[LOWER].enrichment.momentum;
    const Tangential upper = wall[UPPER].enrichment.momentum;
    mean->bulk = bulk_velocity(g, mean->U, lower.along[STREAMWISE] + upper.along[STREAMWISE]);
    mean->bulk_z = bulk_velocity(g, mean->W, lower.along[SPANWISE] + upper.along[SPANWISE]);
}

double mean_flow_fluctuation(const MeanFlow *mean) {
    double square[MAX_NODES];
    for (int j = 0; j < mean->grid->ny; j++)
        square[j] =
            mean->cross_flow[j] - (mean->setup->span_force == 0 ? mean->W[j] * mean->W[j] : 0);
    return sqrt(fabs(profile_mean(mean->grid, square)));
}

double mean_flow_stress(const MeanFlow *mean, const Clock *clock) {
    if (mean->setup->forcing == FLOW_RATE && mean->setup->pulse == 0)
        return mean->force;
    double gain = clock->gamma * mean->bulk;
    for (int level = 0; level < LEVELS; level++)
        gain += clock->beta[level] * mean->earlier_bulk[level];
    return mean->force - gain;
}
