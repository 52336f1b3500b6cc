/* The momentum of a wall element, for models whose ψ is that element's mean flow.
 *
 * It is Σ m_j U_j + B, with the assembled masses m_j of the nodes and B = ∫ b dy. The step has just
 * found the plane means U_j, and in doing so the wall took some reaction. The model gives that
 * back, takes the stress τ = ν ψ′(0) in its place, and makes U_j equal to ψ(y_j):
 *
 *     γ (Σ m_j ψ(y_j) + B) + τ  =  γ Σ m_j U_j − Σ beta[level] B^level + reaction.
 *
 * The sides are called the demand and the supply, and the model finds the ψ that makes them equal.
 * So the flow feels the very stress that ψ shows at the wall. Velocities are relative to
 * the wall. */
#include "wall/wall.h"

#include <string.h>

/* ---- Before the step ---- */

/* In turbulence the mean of v² at the matching points is about the wall's stress. A flow with far
 * less is laminar, and follows no law of the wall however high the element is. */
static bool is_laminar(const Wall *wall, const Vector *u) {
    const double far_less = wall->resolved ? 1e-3 : 1e-5;
    const Grid *g = wall->grid;
    const Plane *v = vector_plane(g, u, Y, from_wall(g, wall->side, g->P));
    return plane_mean_product(g, v, v) < far_less * wall->mean_friction;
}

void momentum_prepare(Wall *wall, const Vector *u) {
    const double u_tau = sqrt(wall->mean_friction);
    for (Tangent t = 0; t < TANGENTS; t++)
        levels_push(wall->bubble_momentum[t], wall->enrichment.momentum.along[t]);
    wall->resolved = !sensor_wants_psi(wall, u_tau, !wall->resolved) ||
                     (wall->settings.sensor > 0 && is_laminar(wall, u));
    if (wall->resolved)
        memset(wall->state, 0, wall->model->state.size);
}

/* In a law it is the first term of a series, and is not trusted beyond ±1. */
double stress_gradient(const Wall *wall) {
    return wall->mean_stress == 0 ? 0 : fmax(-1, fmin(wall->mean_force / wall->mean_stress, 1));
}

double gradient_term(const Wall *wall) {
    return enwm_gradient_term_at(wall->settings.law) * stress_gradient(wall);
}

/* ---- In the step ---- */

double overhang(const Wall *wall) {
    const int top = wall->grid->P;
    return wall->grid->axis[Y].mass[top] - wall->element.mass[top];
}

static double speed_along(const Wall *wall, Tangent t) {
    return t == STREAMWISE ? wall->speed : 0;
}

/* −Σ beta[level] B^level: what the earlier bubbles give to this step. */
static double earlier_bubbles(const Wall *wall, const Clock *clock, Tangent t) {
    double sum = 0;
    for (int level = 0; level < LEVELS; level++)
        sum -= clock->beta[level] * wall->bubble_momentum[t][level];
    return sum;
}

/* Σ m_j U_j */
static double nodal_momentum(const Wall *wall, Tangent t, const double *U) {
    const Grid *g = wall->grid;
    double momentum = 0;
    for (int j = 0; j <= g->P; j++)
        momentum += g->axis[Y].mass[j] * (U[from_wall(g, wall->side, j)] - speed_along(wall, t));
    return momentum;
}

Tangential wall_momentum(const Wall *wall, const Vector *u) {
    const Grid *g = wall->grid;
    Tangential momentum = wall->enrichment.momentum;
    for (Tangent t = 0; t < TANGENTS; t++) {
        double U[MAX_NODES];
        for (int j = 0; j < g->ny; j++)
            U[j] = plane_mean(g, vector_plane(g, u, axis_of(t), j));
        momentum.along[t] += nodal_momentum(wall, t, U);
    }
    return momentum;
}

static Balance impose_psi(Wall *wall, const Clock *clock, Tangential force, Tangential reaction,
                          double *const U[TANGENTS]) {
    const Grid *g = wall->grid;
    Tangential supply;
    for (Tangent t = 0; t < TANGENTS; t++)
        supply.along[t] = clock->gamma * nodal_momentum(wall, t, U[t]) +
                          earlier_bubbles(wall, clock, t) + reaction.along[t];
    const Tangential stress = wall->model->balance(wall, clock, supply, force);

    Balance balance = {.stress = reaction};
    for (Tangent t = 0; t < TANGENTS && model_balances(wall->model, t); t++) {
        for (int j = 0; j <= g->P; j++) {
            const Psi psi = wall->model->psi(wall, 0, wall->element.node[j]);
            U[t][from_wall(g, wall->side, j)] = speed_along(wall, t) + psi.value[t];
        }
        const double momentum = (supply.along[t] - stress.along[t]) / clock->gamma;
        balance.stress.along[t] = stress.along[t];
        balance.bubble.along[t] = momentum - nodal_momentum(wall, t, U[t]);
    }
    return balance;
}

Balance momentum_balance(Wall *wall, const Clock *clock, Tangential force, Tangential reaction,
                         double *const U[TANGENTS]) {
    const Grid *g = wall->grid;
    if (!wall_is_balanced(wall))
        return (Balance){reaction, wall->enrichment.momentum};
    if (!wall->resolved)
        return impose_psi(wall, clock, force, reaction, U);

    /* Without ψ the wall is plain no-slip, and the first node inherits the last bubbles. */
    for (Tangent t = 0; t < TANGENTS; t++) {
        const double inherited = earlier_bubbles(wall, clock, t) / clock->gamma;
        U[t][from_wall(g, wall->side, 1)] += inherited / g->axis[Y].mass[1];
    }
    return (Balance){.stress = reaction};
}

/* The running means forget over about one pass through the default box. Under an unsteady forcing
 * most of the force only accelerates the fluid, so the part that the walls take stands for it. And
 * a stress that turns or reverses has a size though its mean may have none. */
void momentum_conclude(Wall wall[SIDES], const Clock *clock, const Tangential stress[SIDES],
                       double force, bool driven_unsteadily) {
    const double memory = 5;
    const double weight = fmin(clock->dt[0] / fmin(clock->time, memory), 1);
    if (driven_unsteadily)
        force = (stress[LOWER].along[STREAMWISE] + stress[UPPER].along[STREAMWISE]) / 2;
    for (Side side = LOWER; side < SIDES; side++) {
        Wall *w = &wall[side];
        w->taken = stress[side];
        w->mean_force += weight * (force - w->mean_force);
        w->mean_stress += weight * (stress[side].along[STREAMWISE] - w->mean_stress);
        if (driven_unsteadily)
            w->mean_friction += weight * (length_of(stress[side]) - w->mean_friction);
        else
            w->mean_friction = fabs(w->mean_stress);
        if (wall_is_balanced(w))
            enrichment_update(&w->enrichment);
    }
}
