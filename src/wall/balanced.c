/* `balanced`: this project's extension. The mean flow in the wall element is the law of the wall,
 * with the one u_τ that solves the equation of momentum.c. docs/models.md derives it. */
#include "wall/wall.h"

typedef struct {
    double u_tau;         /* with the sign of the stress; 0 without ψ */
    double gradient_term; /* r */
} State;

static Psi law(const Wall *wall, double u_tau, double y) {
    const State *state = wall->state;
    return law_of_the_wall(wall, (Tangential){{u_tau, 0}}, state->gradient_term, y);
}

static Psi psi(const Wall *wall, int node, double y) {
    (void)node;
    const State *state = wall->state;
    return law(wall, state->u_tau, y);
}

/* The demand, which is the left side of the equation of momentum.c, for u_τ > 0. */
typedef struct {
    double stress;     /* τ = ν ψ′(0), and the form drag of a rough wall */
    double total;      /* γ (Σ m_j ψ(y_j) + B) + τ */
    double derivative; /* of the total in u_τ */
} Demand;

static Demand demand(const Wall *wall, double gamma, double u_tau) {
    const State *state = wall->state;
    const enwm_element *e = &wall->element;
    const double above = overhang(wall);
    const double rough_nu = enwm_rough_viscosity(&wall->law, u_tau, e->nu);
    const double stress = rough_nu * law(wall, u_tau, 0).slope[STREAMWISE];
    const double top = law(wall, u_tau, e->h).value[STREAMWISE];
    const double top_slope = law(wall, u_tau, e->h).slope[STREAMWISE];
    double integral = 0;
    for (int q = 0; q < e->points; q++)
        integral += e->weight[q] * law(wall, u_tau, e->y[q]).value[STREAMWISE];

    const double momentum = integral + above * top;

    /* `rise` is u_τ ∂(momentum)/∂u_τ. On a smooth wall ψ = u_τ (u⁺(y u_τ/ν) + r y), and the chain
     * rule gives u_τ ∂ψ/∂u_τ = ∂(yψ)/∂y − u_τ r y, whose integral is h ψ(h) − u_τ r h²/2. On a
     * fully rough wall ψ is proportional to u_τ, so `rise` is the momentum itself. */
    const double linear = u_tau * state->gradient_term * e->h;
    const double smooth_rise =
        e->h * (top - linear / 2) + above * (top + e->h * top_slope - linear);
    const double smooth_share = e->nu / rough_nu;
    const double rise = smooth_share * smooth_rise + (1 - smooth_share) * momentum;
    return (Demand){
        .stress = stress,
        .total = gamma * momentum + stress,
        .derivative = (gamma * rise + 2 * stress) / u_tau,
    };
}

/* Newton's method, from the latest u_τ. The demand is convex and rises with u_τ, so the method
 * converges from any start. */
static void balance(const Wall *wall, const Clock *clock, Tangential supplied, Tangential force,
                    WallTrial *trial) {
    (void)force;
    const double supply = supplied.along[STREAMWISE];
    const double tolerance = 4e-15; /* of u_τ, relative */
    const State *state = wall->state;
    const double tried = trial->unknown.along[STREAMWISE];
    double u_tau = fabs(tried != 0 ? tried : state->u_tau);
    if (!(u_tau > 0))
        u_tau = wall->element.nu / wall->element.h;
    Demand left = demand(wall, clock->gamma, u_tau);
    for (int iteration = 1; iteration < ENWM_MAX_ITERATIONS; iteration++) {
        const double change = (left.total - fabs(supply)) / left.derivative;
        if (!(fabs(change) > tolerance * u_tau))
            break;
        u_tau = fmax(u_tau - change, u_tau / 2);
        left = demand(wall, clock->gamma, u_tau);
    }
    trial->unknown.along[STREAMWISE] = copysign(u_tau, supply);
    trial->stress.along[STREAMWISE] = copysign(left.stress, supply);
    for (int j = 0; j <= wall->element.order; j++)
        trial->at_node[j] = law(wall, copysign(u_tau, supply), wall->element.node[j]);
}

static void commit(Wall *wall, const Clock *clock, Tangential force, Tangential u_tau) {
    (void)clock;
    (void)force;
    State *state = wall->state;
    state->u_tau = u_tau.along[STREAMWISE];
}

static bool prepare(Wall *wall, const Clock *clock, const Vector *u) {
    (void)clock;
    (void)u;
    State *state = wall->state;
    state->gradient_term = gradient_term(wall);
    return false; /* the balance accounts for every change of ψ, with no projection */
}

/* docs/models.md says how these defaults were chosen. */
const char *const BALANCED_DEFAULTS[] = {
    "--law=luchini",
    "--quadrature=graded",
    "--frame=0.9",
    "--convection=skew",
    "--sgs=vreman",
    "--sgs-constant=0.035",
    "--sgs-wall-share=1",
    "--step-rule=peak",
    "--sensor=30",
    "--wall-start=0",
    NULL,
};

/* The frame moves at the bulk velocity, a choice that does not depend on which wall is at rest. */
const char *const BALANCED_SLIDING_DEFAULTS[] = {"--frame=1", NULL};

const WallModel BALANCED_MODEL = {
    .name = "balanced",
    .kind = BALANCED_PSI,
    .takes_roughness = true,
    .defaults = BALANCED_DEFAULTS,
    .sliding_defaults = BALANCED_SLIDING_DEFAULTS,
    .state_size = sizeof(State),
    .prepare = prepare,
    .psi = psi,
    .balance = balance,
    .commit = commit,
};
