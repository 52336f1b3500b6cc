/* The momentum of a wall element, for models whose ψ is that element's mean flow.
 *
 * That momentum is Σ m_j U_j + B, with the assembled masses m_j of the nodes and B = ∫ b dy. The
 * step has just solved for the plane means U_j, and the no-slip condition took a stress from them:
 * the reaction. The model returns the reaction to the flow, takes the stress τ = ν ψ′(0) instead,
 * and makes U_j equal to ψ(y_j):
 *
 *     γ (Σ m_j ψ(y_j) + B) + τ  =  γ Σ m_j U_j − Σ beta[level] B^level + reaction.
 *
 * We call the left side the demand and the right side the supply. The model finds the ψ that makes
 * them equal, so the flow loses exactly the stress τ of ψ. Velocities are relative to the wall. */
#include "wall/wall.h"

#include <string.h>

/* ---- Before the step ---- */

/* What the sensor knows of a wall. */
typedef struct {
    double friction; /* the running mean of |τ| */
    double vv;       /* ⟨v²⟩ at the matching points */
    bool is_on;
} Reading;

/* The first step has no running mean, and takes the law's stress for the present flow. */
static Reading reading_of(const Wall *wall, const Clock *clock, const Vector *u) {
    const Plane *v = matching_plane(wall, u, Y);
    Reading reading = {wall->balance.mean_friction, plane_mean_product(wall->grid, v, v),
                       !wall->balance.resolved};
    if (clock->step == 0)
        reading.friction = pow(length_of(fit_friction(wall, matching_plane_mean(wall, u))), 2);
    return reading;
}

/* In turbulence ⟨v²⟩ at the matching points is about the wall's stress. A flow with a far smaller
 * ⟨v²⟩ is laminar, and follows no law of the wall, whatever the element's size. */
static bool wants_psi(const Wall *wall, Reading reading) {
    const double far_less = reading.is_on ? 1e-5 : 1e-3;
    if (wall->settings.sensor > 0 && reading.vv < far_less * reading.friction)
        return false;
    return sensor_wants_psi(wall, sqrt(reading.friction), reading.is_on);
}

/* Two walls at rest share one reading. Otherwise chance could turn ψ off at one of them, whose
 * friction would fall and keep it off. */
void momentum_prepare(Wall wall[SIDES], const Clock *clock, const Vector *u) {
    const Reading lower = reading_of(&wall[LOWER], clock, u);
    const Reading upper = reading_of(&wall[UPPER], clock, u);
    const Reading both = {(lower.friction + upper.friction) / 2, (lower.vv + upper.vv) / 2,
                          lower.is_on || upper.is_on};
    for (Side side = LOWER; side < SIDES; side++) {
        Wall *w = &wall[side];
        const Reading own = side == LOWER ? lower : upper;
        for (Tangent t = 0; t < TANGENTS; t++)
            levels_push(w->balance.bubble[t], w->enrichment.momentum.along[t]);
        w->balance.resolved = !wants_psi(w, wall[UPPER].speed == 0 ? both : own);
        if (w->balance.resolved)
            memset(w->state, 0, w->model->state_size);
    }
}

/* The law's term r y is only the first of a series in r, so r is kept within ±1. */
double stress_gradient(const Wall *wall) {
    const BalanceState *state = &wall->balance;
    if (wall->model->kind != BALANCED_PSI || state->mean_stress == 0)
        return 0;
    return fmax(-1, fmin(state->mean_force / state->mean_stress, 1));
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

/* −Σ beta[level] B^level, the earlier bubbles' part of the supply. */
static double earlier_bubbles(const Wall *wall, const Clock *clock, Tangent t) {
    double sum = 0;
    for (int level = 0; level < LEVELS; level++)
        sum -= clock->beta[level] * wall->balance.bubble[t][level];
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

static void try_psi(const Wall *wall, const Clock *clock, Tangential force, Tangential reaction,
                    double *const U[TANGENTS], WallTrial *trial) {
    const Grid *g = wall->grid;
    Tangential supply;
    for (Tangent t = 0; t < TANGENTS; t++)
        supply.along[t] = clock->gamma * nodal_momentum(wall, t, U[t]) +
                          earlier_bubbles(wall, clock, t) + reaction.along[t];
    wall->model->balance(wall, clock, supply, force, trial);

    for (Tangent t = 0; t < TANGENTS; t++) {
        if (!model_balances(wall->model, t)) {
            trial->stress.along[t] = reaction.along[t];
            continue;
        }
        for (int j = 0; j <= g->P; j++)
            U[t][from_wall(g, wall->side, j)] = speed_along(wall, t) + trial->at_node[j].value[t];
        const double momentum = (supply.along[t] - trial->stress.along[t]) / clock->gamma;
        trial->bubble.along[t] = momentum - nodal_momentum(wall, t, U[t]);
    }
}

void momentum_try(const Wall *wall, const Clock *clock, Tangential force, Tangential reaction,
                  double *const U[TANGENTS], WallTrial *trial) {
    const Grid *g = wall->grid;
    if (!wall_is_balanced(wall)) {
        *trial = (WallTrial){.stress = reaction, .bubble = wall->enrichment.momentum};
    } else if (!wall->balance.resolved) {
        try_psi(wall, clock, force, reaction, U, trial);
    } else {
        /* Without ψ the wall is plain no-slip. Node 1 takes the momentum of the earlier bubbles. */
        *trial = (WallTrial){.stress = reaction};
        for (Tangent t = 0; t < TANGENTS; t++) {
            const double momentum = earlier_bubbles(wall, clock, t) / clock->gamma;
            U[t][from_wall(g, wall->side, 1)] += momentum / g->axis[Y].mass[1];
        }
    }
}

/* ---- After the last trial ---- */

/* The running means have a memory of 5 time units, about one pass through the default box. An
 * unsteady forcing changes two of them. mean_force then averages the two walls' stresses, since
 * most of the force only accelerates the fluid. And mean_friction is the mean of |τ| instead of
 * |mean τ|, which is zero for a stress that reverses. */
void momentum_conclude(Wall wall[SIDES], const Clock *clock, const WallTrial trial[SIDES],
                       Tangential force, bool driven_unsteadily) {
    const double memory = 5;
    const double weight = fmin(clock->dt[0] / fmin(clock->time, memory), 1);
    const double on_walls =
        (trial[LOWER].stress.along[STREAMWISE] + trial[UPPER].stress.along[STREAMWISE]) / 2;
    const double balanced_force = driven_unsteadily ? on_walls : force.along[STREAMWISE];
    for (Side side = LOWER; side < SIDES; side++) {
        Wall *w = &wall[side];
        BalanceState *state = &w->balance;
        w->taken = trial[side].stress;
        state->mean_force += weight * (balanced_force - state->mean_force);
        state->mean_stress += weight * (w->taken.along[STREAMWISE] - state->mean_stress);
        if (driven_unsteadily)
            state->mean_friction += weight * (length_of(w->taken) - state->mean_friction);
        else
            state->mean_friction = fabs(state->mean_stress);
        if (!wall_is_balanced(w))
            continue;
        if (!state->resolved)
            w->model->commit(w, clock, force, trial[side].unknown);
        enrichment_update(&w->enrichment);
    }
}
