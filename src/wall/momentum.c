/* The momentum of a wall element, for models whose ψ is that element's mean flow.
 *
 * It is Σ m_j U_j + B, with the assembled masses m_j of the nodes and B = ∫ b dy. The step has just
 * found the plane means U_j, and in doing so the wall took some reaction. The model gives that
 * back, takes the stress τ = ν ψ′(0) in its place, and makes U_j equal to ψ(y_j):
 *
 *     γ (Σ m_j ψ(y_j) + B) + τ  =  γ Σ m_j U_j − Σ beta[level] B^level + reaction.
 *
 * The sides are called the demand and the supply, and the model finds the ψ that makes them equal.
 * So the flow feels the very stress that ψ shows at the wall. Velocities are relative to the wall.
 */
#include "wall/wall.h"

#include <string.h>

/* ---- Before the step ---- */

/* In turbulence the mean of v² at the matching points is about the wall's stress. A flow with far
 * less is laminar, and follows no law of the wall however high the element is. */
static bool is_laminar(const Wall *wall, const Vector *u) {
    const double far_less = wall->resolved ? 1e-3 : 1e-5;
    const Grid *g = wall->grid;
    const Plane *v = vector_plane(g, u, Y, from_wall(g, wall->side, g->P));
    return plane_mean_product(g, v, v) < far_less * fabs(wall->mean_stress);
}

void momentum_prepare(Wall *wall, const Vector *u) {
    const double u_tau = sqrt(fabs(wall->mean_stress));
    levels_push(wall->bubble_momentum, wall->enrichment.momentum);
    wall->resolved = !sensor_wants_psi(wall, u_tau, !wall->resolved) ||
                     (wall->settings.sensor > 0 && is_laminar(wall, u));
    if (wall->resolved)
        memset(wall->state, 0, wall->model->state.size);
}

/* r = −(dp/dx)/τ, at a half-height of 1. That is 1 in a channel and 0 in Couette flow. It is the
 * first term of a series, and is not trusted beyond ±1. */
double gradient_term(const Wall *wall) {
    if (wall->mean_stress == 0)
        return 0;
    const double r = fmax(-1, fmin(wall->mean_force / wall->mean_stress, 1));
    return enwm_gradient_term_at(wall->settings.law) * r;
}

/* ---- In the step ---- */

/* −Σ beta[level] B^level: what the earlier bubbles give to this step. */
static double earlier_bubbles(const Wall *wall, const Clock *clock) {
    double sum = 0;
    for (int level = 0; level < LEVELS; level++)
        sum -= clock->beta[level] * wall->bubble_momentum[level];
    return sum;
}

/* Σ m_j U_j */
static double nodal_momentum(const Wall *wall, const double *U) {
    const Grid *g = wall->grid;
    double momentum = 0;
    for (int j = 0; j <= g->P; j++)
        momentum += g->axis[Y].mass[j] * (U[from_wall(g, wall->side, j)] - wall->speed);
    return momentum;
}

Balance momentum_balance(Wall *wall, const Clock *clock, double reaction, double *U) {
    const Grid *g = wall->grid;
    const double gamma = clock->gamma;
    if (!wall_is_balanced(wall))
        return (Balance){reaction, wall->enrichment.momentum};

    /* Without ψ the wall is plain no-slip, and the first node inherits the last bubbles. */
    const double inherited = earlier_bubbles(wall, clock);
    if (wall->resolved) {
        U[from_wall(g, wall->side, 1)] += inherited / gamma / g->axis[Y].mass[1];
        return (Balance){reaction, 0};
    }

    const double supply = gamma * nodal_momentum(wall, U) + inherited + reaction;
    const double stress = wall->model->balance(wall, clock, supply);
    for (int j = 0; j <= g->P; j++) {
        const Psi psi = wall->model->psi(wall, 0, wall->element.node[j]);
        U[from_wall(g, wall->side, j)] = wall->speed + psi.value[STREAMWISE];
    }
    return (Balance){stress, (supply - stress) / gamma - nodal_momentum(wall, U)};
}

/* The running means forget over about one pass through the default box. */
void momentum_conclude(Wall *wall, const Clock *clock, double stress, double force) {
    const double memory = 5;
    const double weight = fmin(clock->dt[0] / fmin(clock->time, memory), 1);
    wall->mean_stress += weight * (stress - wall->mean_stress);
    wall->mean_force += weight * (force - wall->mean_force);
    if (wall_is_balanced(wall))
        enrichment_update(&wall->enrichment);
}
