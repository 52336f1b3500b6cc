#include "les/mean_flow.h"

static const double BULK_TOLERANCE = 1e-14;
enum { MAX_PASSES = 50 };

void mean_flow_init(MeanFlow *mean, const Grid *g, const Case *setup) {
    const double u_tau = setup->re_tau * setup->nu;
    mean->grid = g;
    mean->forcing = setup->forcing;
    mean->force = setup->forcing == GRADIENT ? u_tau * u_tau : 0;
}

static double bulk_velocity(const Grid *g, const double *U, double bubbles) {
    return profile_mean(g, U) + bubbles / g->axis[Y].length;
}

/* The stress that holds the fluid to a wall is the residual of that wall's row of eq. (37). */
static double wall_reaction(const MeanFlow *mean, const Helmholtz *helmholtz, double gamma,
                            Side side) {
    const Axis *y = &mean->grid->axis[Y];
    const int j = from_wall(mean->grid, side, 0);
    const double viscous = helmholtz->nu * operator_dot(&y->stiffness, j, mean->U);
    return y->mass[j] * (helmholtz->wall_rhs[side] + mean->force - viscous - gamma * mean->U[j]);
}

/* The mean after a step is linear in the force: U = unforced + force · response. */
typedef struct {
    double unforced[MAX_NODES];
    double response[MAX_NODES]; /* H⁻¹M·1 */
} Trial;

/* Sets U for the present force, and the stress that each wall takes. Returns the bulk velocity. */
static double try_force(MeanFlow *mean, const Trial *trial, const Helmholtz *helmholtz,
                        const Clock *clock, Wall wall[SIDES], double stress[SIDES]) {
    for (int j = 0; j < mean->grid->ny; j++)
        mean->U[j] = trial->unforced[j] + mean->force * trial->response[j];
    double bubbles = 0;
    for (Side side = LOWER; side < SIDES; side++) {
        const double reaction = wall_reaction(mean, helmholtz, clock->gamma, side);
        const Balance balance = momentum_balance(&wall[side], clock, reaction, mean->U);
        stress[side] = balance.stress;
        bubbles += balance.bubble;
    }
    return bulk_velocity(mean->grid, mean->U, bubbles);
}

/* The secant method, from no force. Without a wall model's correction the problem is
 * linear, and the first update is exact. */
static void find_force(MeanFlow *mean, const Trial *trial, const Helmholtz *helmholtz,
                       const Clock *clock, Wall wall[SIDES], double stress[SIDES]) {
    double gain = profile_mean(mean->grid, trial->response); /* of bulk velocity, per force */
    mean->force = 0;
    double bulk = try_force(mean, trial, helmholtz, clock, wall, stress);
    for (int pass = 1; pass < MAX_PASSES && fabs(1 - bulk) > BULK_TOLERANCE; pass++) {
        const double change = (1 - bulk) / gain;
        const double last_bulk = bulk;
        mean->force += change;
        bulk = try_force(mean, trial, helmholtz, clock, wall, stress);
        gain = (bulk - last_bulk) / change;
    }
}

/* The solve took U = 0 on both walls. The straight line W y/2 has the true wall values and no
 * curvature. So add it, and take off the response to its own term γ W y/2. */
static void add_wall_speed(const Grid *g, const Helmholtz *helmholtz, double gamma, double speed,
                           double *U) {
    if (speed == 0 || helmholtz->problem.walls != DIRICHLET)
        return;
    double response[MAX_NODES];
    for (int j = 0; j < g->ny; j++)
        response[j] = gamma * speed * g->axis[Y].at[j] / 2;
    direct_solve_profile(helmholtz->direct, helmholtz->problem, response);
    for (int j = 0; j < g->ny; j++)
        U[j] += speed * g->axis[Y].at[j] / 2 - response[j];
}

void mean_flow_drive(MeanFlow *mean, const Helmholtz *helmholtz, const Clock *clock,
                     Wall wall[SIDES], Vector *modes) {
    const Grid *g = mean->grid;
    Trial trial;
    for (int j = 0; j < g->ny; j++) {
        trial.unforced[j] = vector_plane(g, modes, X, j)[MEAN_MODE];
        trial.response[j] = 1;
    }
    direct_solve_profile(helmholtz->direct, helmholtz->problem, trial.response);
    add_wall_speed(g, helmholtz, clock->gamma, wall[UPPER].speed, trial.unforced);

    double stress[SIDES];
    if (mean->forcing == FLOW_RATE)
        find_force(mean, &trial, helmholtz, clock, wall, stress);
    else
        try_force(mean, &trial, helmholtz, clock, wall, stress);
    for (Side side = LOWER; side < SIDES; side++)
        momentum_conclude(&wall[side], clock, stress[side], mean->force);

    for (int j = 0; j < g->ny; j++) {
        vector_plane(g, modes, X, j)[MEAN_MODE] = mean->U[j];
        /* Continuity allows no mean v. The splitting leaves a trace, which would carry momentum. */
        if (wall_is_balanced(&wall[LOWER]))
            vector_plane(g, modes, Y, j)[MEAN_MODE] = 0;
    }
}

void mean_flow_measure(MeanFlow *mean, const Wall wall[SIDES], const Vector *u) {
    const Grid *g = mean->grid;
    PARALLEL
    for (int j = 0; j < g->ny; j++) {
        const Plane *v = vector_plane(g, u, Y, j);
        const Plane *w = vector_plane(g, u, Z, j);
        mean->U[j] = plane_mean(g, vector_plane(g, u, X, j));
        mean->cross_flow[j] = plane_mean_product(g, v, v) + plane_mean_product(g, w, w);
    }
    const double bubbles = wall[LOWER].enrichment.momentum + wall[UPPER].enrichment.momentum;
    mean->bulk = bulk_velocity(g, mean->U, bubbles);
}

double mean_flow_stress(const MeanFlow *mean, const Clock *clock) {
    if (mean->forcing == FLOW_RATE)
        return mean->force;
    double gain = clock->gamma * mean->bulk;
    for (int level = 0; level < LEVELS; level++)
        gain += clock->beta[level] * mean->earlier_bulk[level];
    return mean->force - gain;
}
