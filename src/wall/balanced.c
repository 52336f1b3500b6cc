/* The momentum of a wall element is Σ m_j U_j + B, with the assembled masses m_j of its nodes and
 * B = ∫ b dy. The step has just found U_j, and in doing so the wall took some reaction. The model
 * gives that back, takes the law's own stress τ ≈ u_τ² in its place, and makes U_j the law ψ(y_j):
 *
 *     γ (Σ m_j ψ(y_j) + B) + τ  =  γ Σ m_j U_j − Σ beta[level] B^level + reaction.
 *
 * This is one equation for u_τ. Its sides are called the demand and the supply. Velocities
 * are relative to the wall, and u_τ has the sign of the supply. */
#include "wall/balanced.h"

#include "wall/sensor.h"

static const double TOLERANCE = 4e-15; /* of u_τ, relative */

/* −Σ beta[level] B^level: what the earlier bubbles give to this step. */
static double earlier_bubbles(const Wall *wall, const Clock *clock) {
    double sum = 0;
    for (int level = 0; level < LEVELS; level++)
        sum -= clock->beta[level] * wall->bubble_momentum[level];
    return sum;
}

static double supply(const Wall *wall, const Clock *clock, double reaction, const double *U) {
    const Grid *g = wall->grid;
    double momentum = 0;
    for (int j = 0; j <= g->P; j++)
        momentum += g->axis[Y].mass[j] * (U[from_wall(g, wall->side, j)] - wall->speed);
    return clock->gamma * momentum + earlier_bubbles(wall, clock) + reaction;
}

/* The left side, for u_τ > 0. */
typedef struct {
    double stress;     /* τ = ν ψ′(0) */
    double total;      /* γ (Σ m_j ψ(y_j) + B) + τ */
    double derivative; /* of the total in u_τ */
} Demand;

/* Σ m_j ψ(y_j) + B is ∫ ψ dy and a little more, since the top node's mass overhangs into the next
 * element. */
static Demand demand(const Wall *wall, double gamma, double u_tau) {
    const Enrichment *enrichment = &wall->enrichment;
    const enwm_element *e = &enrichment->element;
    const double overhang = wall->grid->axis[Y].mass[e->order] - e->mass[e->order];
    double slope;
    double integral = 0;
    for (int q = 0; q < e->points; q++)
        integral += e->weight[q] * enrichment_law(enrichment, u_tau, e->y[q], &slope);
    enrichment_law(enrichment, u_tau, 0, &slope);
    const double stress = e->nu * slope;
    const double top = enrichment_law(enrichment, u_tau, e->h, &slope);

    /* `rise` is u_τ ∂/∂u_τ of (integral + overhang · top). For ψ = u_τ (u⁺(y u_τ/ν) + r y), the
     * chain rule gives u_τ ∂ψ/∂u_τ = ∂(yψ)/∂y − u_τ r y, which integrates at sight. */
    const double linear = u_tau * enrichment->gradient_term * e->h;
    const double rise = e->h * (top - linear / 2) + overhang * (top + e->h * slope - linear);
    return (Demand){
        .stress = stress,
        .total = gamma * (integral + overhang * top) + stress,
        .derivative = (gamma * rise + 2 * stress) / u_tau,
    };
}

/* Newton's method, from the last u_τ. The left side is convex and rises with u_τ, so it converges
 * from any start. Returns u_τ, and stores τ. */
static double solve_balance(const Wall *wall, double gamma, double supplied, double *stress) {
    const enwm_element *e = &wall->enrichment.element;
    double u_tau = fabs(wall->enrichment.friction[STREAMWISE].value[0]);
    if (!(u_tau > 0))
        u_tau = e->nu / e->h;
    for (int iteration = 1;; iteration++) {
        const Demand left = demand(wall, gamma, u_tau);
        const double change = (left.total - supplied) / left.derivative;
        *stress = left.stress;
        if (!(fabs(change) > TOLERANCE * u_tau) || iteration == ENWM_MAX_ITERATIONS)
            return u_tau;
        u_tau = fmax(u_tau - change, u_tau / 2);
    }
}

static double impose_law(Wall *wall, const Clock *clock, double reaction, double *U) {
    const Grid *g = wall->grid;
    Enrichment *enrichment = &wall->enrichment;
    const double supplied = supply(wall, clock, reaction, U);
    double stress;
    const double u_tau = solve_balance(wall, clock->gamma, fabs(supplied), &stress);
    enrichment->friction[STREAMWISE].value[0] = copysign(u_tau, supplied);
    enrichment_update(enrichment);
    for (int j = 0; j <= g->P; j++)
        U[from_wall(g, wall->side, j)] = wall->speed + enrichment->psi[j][STREAMWISE].value[0];
    return copysign(stress, supplied);
}

/* Without ψ the wall is plain no-slip. For a few steps after ψ has gone, the momentum of its last
 * bubbles passes to the first node, as in wall/projection.h. */
static double leave_resolved(Wall *wall, const Clock *clock, double reaction, double *U) {
    const Grid *g = wall->grid;
    Enrichment *enrichment = &wall->enrichment;
    if (enrichment->coverage > 0) {
        enrichment->friction[STREAMWISE].value[0] = 0;
        enrichment_update(enrichment);
    }
    const double inherited = earlier_bubbles(wall, clock) / clock->gamma;
    U[from_wall(g, wall->side, 1)] += inherited / g->axis[Y].mass[1];
    return reaction;
}

static double balance(Wall *wall, const Clock *clock, double reaction, double *U) {
    return (wall->resolved ? leave_resolved : impose_law)(wall, clock, reaction, U);
}

/* In turbulence the mean of v² at the matching points is about the wall's stress. A flow with far
 * less is laminar, and follows no law of the wall however high the element is. */
static bool is_laminar(const Wall *wall, const Vector *u) {
    const double far_less = wall->resolved ? 1e-3 : 1e-5;
    const Grid *g = wall->grid;
    const Plane *v = vector_plane(g, u, Y, from_wall(g, wall->side, g->P));
    return plane_mean_product(g, v, v) < far_less * fabs(wall->mean_stress);
}

static bool is_resolved(const Wall *wall, const Vector *u) {
    const double threshold = wall->settings.sensor;
    const double u_tau = sqrt(fabs(wall->mean_stress));
    return !sensor_wants_psi(threshold, &wall->enrichment.element, u_tau, !wall->resolved) ||
           (threshold > 0 && is_laminar(wall, u));
}

/* Luchini's law has r = −(dp/dx)/τ, at a half-height of 1. That is 1 in a channel and 0 in Couette
 * flow. It is the first term of a series, and is not trusted beyond ±1. */
static double gradient_term(const Wall *wall) {
    if (wall->mean_stress == 0)
        return 0;
    const double r = fmax(-1, fmin(wall->mean_force / wall->mean_stress, 1));
    return enwm_gradient_term_at(wall->settings.law) * r;
}

static void prepare_balance(Wall *wall, const Clock *clock, const Vector *u) {
    (void)clock;
    levels_push(wall->bubble_momentum, wall->enrichment.momentum);
    wall->enrichment.gradient_term = gradient_term(wall);
    wall->resolved = is_resolved(wall, u);
}

/* docs/balanced.md says how they were chosen. */
static const char *const DEFAULTS[] = {
    "--law=luchini",      "--quadrature=graded",
    "--frame=0.9",        "--convection=skew",
    "--sgs=vreman",       "--sgs-constant=0.035",
    "--sgs-wall-share=1", "--step-rule=peak",
    "--sensor=30",        NULL,
};

/* The bulk velocity: the one speed that both walls agree on. */
static const char *const SLIDING_DEFAULTS[] = {"--frame=1", NULL};

const WallModel BALANCED_MODEL = {
    .name = "balanced",
    .least_layers = 3, /* so that the two wall elements share no node */
    .defaults = DEFAULTS,
    .sliding_defaults = SLIDING_DEFAULTS,
    .enriched = true,
    .conserves_momentum = true,
    .prepare = prepare_balance,
    .correct = balance,
};
