/* `unsteady`: ψ from a differential equation, as the paper's conclusions propose. On a fine mesh
 * inside the wall element, both components of ψ(y, t) solve the thin-layer equation
 *
 *     ∂ψ/∂t = f + ∂/∂y (ν ∂ψ/∂y + R),    ψ = 0 at y = 0,    ν ∂ψ/∂y + R = T at y = h,
 *     t_R ∂R/∂t + R = ν_t ∂ψ/∂y,         the eddies' stress takes time to follow the shear,
 *     t_e ∂τ_e/∂t + τ_e = τ,             and their strength to follow the wall's stress.
 *
 * ν_t is chosen so that the law of the wall with the stress τ_e is a steady solution. The stress T
 * at the top is chosen so that ψ solves the equation of momentum.c. See docs/models.md. */
#include "wall/wall.h"

/* t_R and t_e, in units of ν/τ_e. They are the same for every flow. */
static const double STRESS_LAG = 100;
static const double STRENGTH_LAG = 200;

enum { CELLS = 80, NODES = CELLS + 1 };

/* One component in the layer. Cell i lies between the nodes i and i + 1. */
typedef struct {
    double psi[NODES];
    double R[CELLS];
} Layer;

typedef struct {
    Layer layer[TANGENTS];
    Layer earlier[TANGENTS][LEVELS]; /* at the levels before the latest step */
    Tangential tau_e;
    double on; /* 1 once the layer has its first profile */

    /* Of the latest step: */
    double nu_t[CELLS];
    double stress_rate; /* 1/t_R */
} State;

/* ---- The fine mesh ----
 *
 * Its nodes are evenly spaced in s = ln(1 + y/a): evenly in y below the height a, and in geometric
 * progression above. At a bulk velocity of 1, a = 100 ν is about five wall units. */

static double even_height(const enwm_element *e) {
    return 100 * e->nu;
}

static double spacing(const enwm_element *e, int cells) {
    return log1p(e->h / even_height(e)) / cells;
}

typedef struct {
    const enwm_element *element;
    int cells;
    double y[NODES];
} FineMesh;

static FineMesh fine_mesh(const enwm_element *e, int cells) {
    FineMesh mesh = {.element = e, .cells = cells};
    const double ds = spacing(e, cells);
    for (int i = 0; i <= cells; i++)
        mesh.y[i] = even_height(e) * expm1(i * ds);
    return mesh;
}

static double width(const FineMesh *mesh, int cell) {
    return mesh->y[cell + 1] - mesh->y[cell];
}

static double slope_in(const FineMesh *mesh, int cell, const double *psi) {
    return (psi[cell + 1] - psi[cell]) / width(mesh, cell);
}

/* ψ and ψ′ of both components at the height y, by Newton's cubic in s through the four nearest
 * nodes. */
static Psi interpolate(const enwm_element *e, int cells, const Layer layer[TANGENTS], double y) {
    const double a = even_height(e);
    const double ds = spacing(e, cells);
    const double place = log1p(y / a) / ds;
    const int first = (int)fmax(0, fmin(place - 1, cells - 3));
    const double x = place - first;
    Psi psi;
    for (Tangent t = 0; t < TANGENTS; t++) {
        const double *p = layer[t].psi + first;
        const double d1 = p[1] - p[0]; /* the divided differences */
        const double d2 = (p[2] - 2 * p[1] + p[0]) / 2;
        const double d3 = (p[3] - 3 * p[2] + 3 * p[1] - p[0]) / 6;
        psi.value[t] = p[0] + x * d1 + x * (x - 1) * d2 + x * (x - 1) * (x - 2) * d3;
        psi.slope[t] = (d1 + (2 * x - 1) * d2 + (3 * x * x - 6 * x + 2) * d3) / (ds * (a + y));
    }
    return psi;
}

/* ---- One step of the layer ---- */

/* The coefficients of a step's equations, which do not depend on f or T. */
typedef struct {
    const FineMesh *mesh;
    const Clock *clock;
    const double *nu_t;
    double stress_rate;
} Step;

/* Finite volumes around the nodes, with the weights of the solver's own BDF. The equation of R
 * makes a cell's new R = eddy · ∂ψ/∂y + remembered, where `remembered` comes from the earlier
 * levels of R. So the equations of ψ are tridiagonal, and one sweep down and one up solve them. */
static Layer advance(const Step *step, const Layer earlier[LEVELS], double f, double T) {
    const FineMesh *mesh = step->mesh;
    const Clock *clock = step->clock;
    const int top = mesh->cells;
    double eddy[CELLS], remembered[CELLS];
    for (int i = 0; i < top; i++) {
        eddy[i] = step->stress_rate * step->nu_t[i] / (clock->gamma + step->stress_rate);
        remembered[i] = 0;
        for (int level = 0; level < LEVELS; level++)
            remembered[i] -=
                clock->beta[level] * earlier[level].R[i] / (clock->gamma + step->stress_rate);
    }

    /* Downwards: ψ_i = base_i + share_i ψ_{i−1}. The stress on the upper face of node i's volume is
     * stress − stiffness · ψ_i, once the nodes above it are eliminated. */
    double base[NODES], share[NODES];
    double stress = T;
    double stiffness = 0;
    for (int i = top; i >= 1; i--) {
        const double volume = (mesh->y[i < top ? i + 1 : top] - mesh->y[i - 1]) / 2;
        /* The stress on the lower face is link · (ψ_i − ψ_{i−1}) + remembered. */
        const double link = (mesh->element->nu + eddy[i - 1]) / width(mesh, i - 1);
        double source = f;
        for (int level = 0; level < LEVELS; level++)
            source -= clock->beta[level] * earlier[level].psi[i];
        const double diagonal = clock->gamma * volume + stiffness + link;
        base[i] = (volume * source + stress - remembered[i - 1]) / diagonal;
        share[i] = link / diagonal;
        stress = link * base[i] + remembered[i - 1];
        stiffness = link * (1 - share[i]);
    }

    Layer layer = {.psi = {0}};
    for (int i = 0; i < top; i++) {
        layer.psi[i + 1] = base[i + 1] + share[i + 1] * layer.psi[i];
        layer.R[i] = eddy[i] * slope_in(mesh, i, layer.psi) + remembered[i];
    }
    return layer;
}

/* ---- The balance of momentum ---- */

static Tangential stress_of(const FineMesh *mesh, const Layer layer[TANGENTS]) {
    const Psi psi = interpolate(mesh->element, mesh->cells, layer, 0);
    return (Tangential){
        {mesh->element->nu * psi.slope[STREAMWISE], mesh->element->nu * psi.slope[SPANWISE]}};
}

/* Σ m_j ψ(y_j) + B = ∫ ψ dy + overhang · ψ(h), by the enrichment's own quadrature rule. */
static Tangential momentum_of(const Wall *wall, const FineMesh *mesh, const Layer layer[TANGENTS]) {
    const enwm_element *e = &wall->element;
    Tangential sum = {{0, 0}};
    for (int q = 0; q <= e->points; q++) {
        const bool is_top = q == e->points;
        const Psi psi = interpolate(mesh->element, mesh->cells, layer, is_top ? e->h : e->y[q]);
        for (Tangent t = 0; t < TANGENTS; t++)
            sum.along[t] += (is_top ? overhang(wall) : e->weight[q]) * psi.value[t];
    }
    return sum;
}

static Tangential demand(const Wall *wall, const Step *step, const Layer layer[TANGENTS]) {
    Tangential sum = stress_of(step->mesh, layer);
    const Tangential momentum = momentum_of(wall, step->mesh, layer);
    for (Tangent t = 0; t < TANGENTS; t++)
        sum.along[t] += step->clock->gamma * momentum.along[t];
    return sum;
}

static void advance_both(const Step *step, const State *state, Tangential force, Tangential T,
                         Layer layer[TANGENTS]) {
    for (Tangent t = 0; t < TANGENTS; t++)
        layer[t] = advance(step, state->earlier[t], force.along[t], T.along[t]);
}

/* The unknown is T. The demand is linear in T, so its values for two layers give T: the layer with
 * T = 0, and the response of a fluid at rest to T = 1. */
static void balance(const Wall *wall, const Clock *clock, Tangential supply, Tangential force,
                    WallTrial *trial) {
    static const Layer AT_REST[LEVELS];
    const State *state = wall->state;
    const FineMesh mesh = fine_mesh(&wall->element, CELLS);
    const Step step = {&mesh, clock, state->nu_t, state->stress_rate};
    const Layer response[TANGENTS] = {advance(&step, AT_REST, 0, 1)};
    const double demand_per_T = demand(wall, &step, response).along[STREAMWISE];
    Layer layer[TANGENTS];
    advance_both(&step, state, force, (Tangential){{0, 0}}, layer);
    const Tangential without_T = demand(wall, &step, layer);

    for (Tangent t = 0; t < TANGENTS; t++)
        trial->unknown.along[t] = (supply.along[t] - without_T.along[t]) / demand_per_T;
    advance_both(&step, state, force, trial->unknown, layer);
    trial->stress = stress_of(&mesh, layer);
    for (int j = 0; j <= wall->element.order; j++)
        trial->at_node[j] = interpolate(&wall->element, CELLS, layer, wall->element.node[j]);
}

static void commit(Wall *wall, const Clock *clock, Tangential force, Tangential T) {
    State *state = wall->state;
    const FineMesh mesh = fine_mesh(&wall->element, CELLS);
    const Step step = {&mesh, clock, state->nu_t, state->stress_rate};
    advance_both(&step, state, force, T, state->layer);
}

/* ---- The eddies ---- */

static void sample_law(const Wall *wall, const FineMesh *mesh, Tangential friction,
                       Layer layer[TANGENTS]) {
    for (int i = 0; i <= mesh->cells; i++) {
        const Psi law = law_of_the_wall(wall, friction, gradient_term(wall), mesh->y[i]);
        for (Tangent t = 0; t < TANGENTS; t++)
            layer[t].psi[i] = law.value[t];
    }
}

/* In a steady flow the total stress is τ_e (1 − r y) = (ν + ν_t) ∂ψ/∂y, with ψ the law. Where a law
 * is steeper than u⁺ = y⁺, ν_t is a little negative, but ν + ν_t > 0 keeps the layer stable. The
 * law's stress ν ψ′(0) differs a little from u_τ², so u_τ is corrected once to give τ_e. */
static void find_eddy_viscosity(const Wall *wall, const FineMesh *mesh, State *state) {
    const double tau_e = length_of(state->tau_e);
    Layer law[TANGENTS];
    double u_tau = sqrt(tau_e);
    sample_law(wall, mesh, (Tangential){{u_tau, 0}}, law);
    const double law_stress = stress_of(mesh, law).along[STREAMWISE];
    if (law_stress > tau_e / 2) { /* false only where the friction is nearly zero */
        u_tau *= sqrt(tau_e / law_stress);
        sample_law(wall, mesh, (Tangential){{u_tau, 0}}, law);
    }
    for (int i = 0; i < mesh->cells; i++) {
        const double y = (mesh->y[i] + mesh->y[i + 1]) / 2;
        const double stress = tau_e * (1 - stress_gradient(wall) * y);
        const double slope = slope_in(mesh, i, law[STREAMWISE].psi);
        state->nu_t[i] = slope > 0 ? stress / slope - mesh->element->nu : 0;
    }
}

/* |τ_e|/ν, the inverse of the unit of t_R and t_e. Those would be infinite whenever τ_e passes
 * through zero, so |τ_e| is taken as at least a quarter of the running mean of |τ|. */
static double viscous_rate(const Wall *wall, const State *state) {
    return fmax(length_of(state->tau_e), wall->balance.mean_friction / 4) / wall->element.nu;
}

/* ---- The model ---- */

/* The layer starts as the steady law that holds the element's present momentum. That momentum is
 * nearly proportional to ψ(h), so each pass scales ψ(h) by the ratio of wanted to held momentum. */
static void start_as_the_law(const Wall *wall, const FineMesh *mesh, const Vector *u,
                             State *state) {
    const Tangential momentum = wall_momentum(wall, u);
    Tangential at_top = scaled(1 / wall->element.h, momentum);
    for (int pass = 0; pass < 10 && length_of(momentum) > 0; pass++) {
        sample_law(wall, mesh, fit_friction(wall, at_top), state->layer);
        const double held = length_of(momentum_of(wall, mesh, state->layer));
        at_top = scaled(length_of(momentum) / held, at_top);
    }
    state->tau_e = stress_of(mesh, state->layer);
    find_eddy_viscosity(wall, mesh, state);
    for (Tangent t = 0; t < TANGENTS; t++) {
        for (int i = 0; i < mesh->cells; i++)
            state->layer[t].R[i] = state->nu_t[i] * slope_in(mesh, i, state->layer[t].psi);
        for (int level = 0; level < LEVELS; level++)
            state->earlier[t][level] = state->layer[t];
    }
    state->on = 1;
}

static bool prepare(Wall *wall, const Clock *clock, const Vector *u) {
    State *state = wall->state;
    if (!wall->started || wall->balance.resolved)
        return false;
    const FineMesh mesh = fine_mesh(&wall->element, CELLS);
    if (state->on == 0)
        start_as_the_law(wall, &mesh, u, state);

    const Tangential tau = stress_of(&mesh, state->layer);
    const double weight = -expm1(-clock->dt[0] * viscous_rate(wall, state) / STRENGTH_LAG);
    for (Tangent t = 0; t < TANGENTS; t++) {
        state->tau_e.along[t] += weight * (tau.along[t] - state->tau_e.along[t]);
        for (int older = OLDEST; older > 0; older--)
            state->earlier[t][older] = state->earlier[t][older - 1];
        state->earlier[t][0] = state->layer[t];
    }
    find_eddy_viscosity(wall, &mesh, state);
    state->stress_rate = viscous_rate(wall, state) / STRESS_LAG;
    return false; /* the balance accounts for every change of ψ, with no projection */
}

static Psi psi(const Wall *wall, int node, double y) {
    (void)node;
    const State *state = wall->state;
    return interpolate(&wall->element, CELLS, state->layer, y);
}

const WallModel UNSTEADY_MODEL = {
    .name = "unsteady",
    .kind = BALANCED_PSI,
    .defaults = BALANCED_DEFAULTS,
    .sliding_defaults = BALANCED_SLIDING_DEFAULTS,
    .state_size = sizeof(State),
    .prepare = prepare,
    .psi = psi,
    .balance = balance,
    .commit = commit,
    .spanwise = true,
};
