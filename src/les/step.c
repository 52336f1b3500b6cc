/* The step splits the equations into three, with γ = β₀/Δt:
 *
 *     F = −Σ (β_j/Δt) Iu^{n−j} − Σ α_j C^{n−j}  the past
 *     (∇q, ∇p) = (∇q, F + γb − ν ∇×∇×u)         the pressure
 *     (γM + νK) Iu = M (F − ∇p + f) − V_b       the new velocity, with the driving force f
 *
 * C is M⁻¹ (φ, u·∇u), plus the subgrid term if there is one.
 *
 * Read STAGES at the end first. Each stage hands parts of the Solver to the module that does the
 * work, and that module's header has its equation. */
#include "les/step.h"

#include "les/explicit.h"

/* No channel flow crosses a whole plane at twice its bulk velocity. */
static const double WILDEST_CROSS_FLOW = 2;

/* Makes every level one older and `newest` level 0. The oldest is dropped. */
static void push_level(Vector *level[LEVELS], Vector *newest) {
    for (int older = OLDEST; older > 0; older--)
        level[older] = level[older - 1];
    level[0] = newest;
}

static void prepare_wall(Solver *s) {
    levels_push(s->mean.earlier_bulk, s->mean.bulk);
    const bool velocity_changed = walls_prepare(s->wall, &s->clock, s->velocity);
    if (velocity_changed)
        mean_flow_measure(&s->mean, s->wall, s->velocity[0]);
}

static void integrate_elements(Solver *s) {
    elements_integrate(&s->elements, s->wall, s->velocity[0], s->mean.U);
}

static void advance_clock(Solver *s) {
    const double adapted = next_step(s->setup.cfl, s->elements.rate, s->clock.dt[0]);
    clock_advance(&s->clock, s->setup.dt > 0 ? s->setup.dt : adapted, s->setup.bdf);
}

static void extrapolate_shear(Solver *s) {
    pressure_extrapolate_shear(&s->pressure, s->wall, &s->clock, s->velocity);
}

static void gather_explicit_terms(Solver *s) {
    push_level(s->convection, s->convection[OLDEST]); /* whose memory takes the new C */
    s->F = s->velocity[OLDEST];                       /* which F is the last to need */
    explicit_terms(&s->elements, &s->clock, s->velocity, s->convection, s->source, s->F);
}

static void solve_pressure(Solver *s) {
    pressure_solve(&s->pressure, &s->direct, s->wall, s->clock.gamma, s->F);
}

static void solve_velocity(Solver *s) {
    helmholtz_solve(&s->helmholtz, s->wall, s->clock.gamma, s->pressure.p, s->F);
    s->modes = s->F;
    s->F = NULL;
}

static void drive_mean_flow(Solver *s) {
    mean_flow_drive(&s->mean, &s->helmholtz, &s->clock, s->wall, s->modes);
}

static void return_to_nodes(Solver *s) {
    for (int c = X; c <= Z; c++)
        direct_to_nodes(&s->direct, field_of(&s->grid, s->modes, c));
    push_level(s->velocity, s->modes);
    s->modes = NULL;
}

/* The filter starts with the wall model: from time 0 it would erase the initial perturbation. */
static void filter_velocity(Solver *s) {
    if (s->setup.filter == 0 || !s->wall[LOWER].started)
        return;
    /* The plane means hold the law of the wall. At P = 2 the damped mode holds flow rate too. */
    const bool keep_means = s->wall[LOWER].model->enriched || s->grid.P == 2;
    Vector *raw = s->velocity[0];
    Vector *filtered = s->convection[OLDEST]; /* no step needs that level again */
    filter_apply(&s->filter, keep_means, raw, filtered);
    s->velocity[0] = filtered;
    s->convection[OLDEST] = raw;
}

static void record_statistics(Solver *s) {
    mean_flow_measure(&s->mean, s->wall, s->velocity[0]);
    statistics_record(&s->statistics, &s->clock, s->wall, &s->mean, &s->elements, s->velocity[0]);
}

const Stage STAGES[] = {
    {"wall model", prepare_wall},       /* refit ψ, or find the wall stress */
    {"convection", integrate_elements}, /* u·∇u and the subgrid term, element by element */
    {"step size", advance_clock},       /* Δt, γ, β, α */
    {"wall shear", extrapolate_shear},  /* ν ∇×∇×u */
    {"explicit terms", gather_explicit_terms}, /* C and F */
    {"pressure", solve_pressure},              /* p */
    {"velocity", solve_velocity},              /* Iu without the driving force, as modes */
    {"mean flow", drive_mean_flow},            /* f, and the wall model's correction */
    {"back to nodes", return_to_nodes},
    {"filter", filter_velocity},
    {"statistics", record_statistics},
    {NULL, NULL},
};

static bool has_diverged(const MeanFlow *mean, double wall_speed) {
    const double limit = WILDEST_CROSS_FLOW * fmax(1, fabs(wall_speed) / 2);
    for (int j = 0; j < mean->grid->ny; j++)
        if (!(sqrt(mean->cross_flow[j]) < limit && isfinite(mean->U[j])))
            return true;
    return false;
}

StepStatus solver_step(Solver *s) {
    if (!history_reserve(&s->statistics.history, s->clock.step + 1))
        return STEP_NO_MEMORY;
    for (const Stage *stage = STAGES; stage->name; stage++)
        stage->run(s);
    return has_diverged(&s->mean, s->wall[UPPER].speed) ? STEP_DIVERGED : STEP_OK;
}
