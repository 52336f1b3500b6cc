/* `enwm`: the paper's enrichment wall model. The wall stays no-slip. Each wall node has its own law
 * of the wall, which is refitted now and then to the mean velocity at its matching point. */
#include "wall/wall.h"

/* Its Planes. */
enum {
    FRICTION, /* u_τ times the direction of ψ. Where it is zero there is no ψ */
    MATCHING, /* ∫ u dt at the matching points since the last fit */
    PLANES
};

typedef struct {
    double fits;          /* so far */
    double matching_time; /* ∫ dt since the last fit */
} State;

/* Eq. (52). */
static Psi psi(const Wall *wall, int node, double y) {
    return law_of_the_wall(wall, planes_at(wall->planes[FRICTION], node), 0, y);
}

/* Adds u dt at the matching points to the integral of the window. */
static void add_to_mean(Wall *wall, const Vector *u, double dt) {
    State *state = wall->state;
    for (Tangent t = 0; t < TANGENTS; t++)
        plane_add(wall->grid, wall->planes[MATCHING].along[t], dt,
                  matching_plane(wall, u, axis_of(t)));
    state->matching_time += dt;
}

/* Solves eq. (51) at one node, and restarts that node's integral. The sensor may turn its ψ off. */
static void fit_node(Wall *wall, int node) {
    const State *state = wall->state;
    const Tangential zero = {{0, 0}};
    Tangential mean = scaled(1 / state->matching_time, planes_at(wall->planes[MATCHING], node));
    mean.along[STREAMWISE] -= wall->speed;
    const Tangential friction = fit_friction(wall, mean);
    const bool is_on = state->fits == 0 || length_of(planes_at(wall->planes[FRICTION], node)) != 0;
    const bool wanted = sensor_wants_psi(wall, length_of(friction), is_on);
    planes_set(wall->planes[FRICTION], node, wanted ? friction : zero);
    planes_set(wall->planes[MATCHING], node, zero);
}

/* The paper's Algorithm 1, without the projection, which wall.c adds. ψ is fitted at the model's
 * start and after each window, to the mean velocity over the window before the fit. */
static bool refit_when_due(Wall *wall, const Clock *clock, const Vector *u) {
    State *state = wall->state;
    const double next_fit = wall->settings.start + state->fits * wall->settings.window;
    if (clock->time > next_fit - wall->settings.window)
        add_to_mean(wall, u, clock->dt[0]);
    if (!clock_has_reached(clock, next_fit))
        return false;
    if (state->matching_time == 0) /* there is only the present velocity */
        add_to_mean(wall, u, 1);

    PARALLEL
    for (int node = 0; node < wall->grid->area; node++)
        fit_node(wall, node);
    state->matching_time = 0;
    state->fits++;
    return true;
}

/* A fit at time 0 has no past to average over. In a turbulent field the plane mean is the best
 * estimate of that time average. */
static void guess_the_past(Wall *wall, const Vector *u) {
    State *state = wall->state;
    if (wall->settings.start > 0)
        return;
    const Tangential mean = matching_plane_mean(wall, u);
    const Planes matching = wall->planes[MATCHING];
    plane_fill(wall->grid, matching.along[STREAMWISE], mean.along[STREAMWISE] + wall->speed);
    plane_fill(wall->grid, matching.along[SPANWISE], mean.along[SPANWISE]);
    state->matching_time = 1;
}

const WallModel PAPER_MODEL = {
    .name = "enwm",
    .kind = FITTED_PSI,
    .state_size = sizeof(State),
    .planes = PLANES,
    .prepare = refit_when_due,
    .psi = psi,
    .start_from = guess_the_past,
};
