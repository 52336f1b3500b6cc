/* One time step of the enriched Navier–Stokes equations, eqs. (35) and (36).
 *
 * The velocity is u = Iu + b: its values at the nodes, and the bubble b, which is what the nodes
 * miss of ψ (wall/enrichment.h). The step splits into three equations, with γ = β₀/Δt:
 *
 *     F = −Σ (β_j/Δt) Iu^{n−j} − Σ α_j C^{n−j}    the past
 *     (∇q, ∇p) = (∇q, F + γb − ν ∇×∇×u)           the pressure
 *     (γM + νK) Iu = M (F − ∇p + f) − V_b         the new velocity, with the driving force f
 *
 * φ and q are basis functions, and (a, b) is the integral of a·b. M and K are the mass and
 * stiffness matrices, and M_b and V_b the bubble's mass and viscous terms. C is M⁻¹ (φ, u·∇u), plus
 * the subgrid term if there is one. equations.c solves the three. */
#include "les/solver.h"

/* Makes each of the levels one older, drops the oldest, and makes `newest` level 0. */
static void push_level(Vector **level, int count, Vector *newest) {
    for (int older = count - 1; older > 0; older--)
        level[older] = level[older - 1];
    level[0] = newest;
}

/* Returns the filtered velocity, and keeps the memory of the raw one as the next spare. The filter
 * starts with the wall model: from time 0 it would erase the initial perturbation. */
static Vector *filter_velocity(Solver *s, Vector *raw) {
    if (s->setup.filter == 0 || !s->wall[LOWER].started)
        return raw;
    /* Filtering the plane means would spoil the law of the wall, and at P = 2 the flow rate. */
    const bool keep_means = model_has_psi(s->wall[LOWER].model) || s->grid.P == 2;
    Vector *filtered = s->spare;
    filter_apply(&s->filter, keep_means, raw, filtered);
    s->spare = raw;
    return filtered;
}

/* A run has diverged if the rms of v and w in some plane exceeds twice each of these speeds: 1,
 * half the wall's speed, and the greatest bulk velocity so far, whose turbulence may still last.
 * The last needs a pass through the history, and is therefore tested last. */
static bool has_diverged(const Solver *s) {
    const MeanFlow *mean = &s->mean;
    double rms = 0;
    for (int j = 0; j < s->grid.ny; j++) {
        if (!isfinite(mean->U[j] + mean->cross_flow[j]))
            return true;
        rms = fmax(rms, sqrt(mean->cross_flow[j]));
    }
    const double present = fmax(hypot(mean->bulk, mean->bulk_z), fabs(s->wall[UPPER].speed) / 2);
    return rms >= 2 * fmax(1, present) && rms >= 2 * history_peak_speed(&s->statistics.history);
}

StepStatus solver_step(Solver *s) {
    Clock *clock = &s->clock;
    Equations *eq = &s->equations;
    MeanFlow *mean = &s->mean;
    if (!history_reserve(&s->statistics.history, clock->step + 1))
        return STEP_NO_MEMORY;

    /* The wall model's ψ or stress, the elements' integrals of C, and then Δt, γ, β and α. */
    levels_push(mean->earlier_bulk, mean->bulk);
    const bool projected = walls_prepare(s->wall, clock, s->velocity);
    if (projected)
        mean_flow_measure(mean, s->wall, s->velocity[0]);
    elements_integrate(&s->elements, s->velocity[0], mean->U, mean->W);
    clock_advance(clock, next_step(&s->setup, s->elements.rate, clock->dt[0]), s->setup.bdf);

    /* The past. No later step needs the oldest levels, so the newest C and F take their memory. */
    Vector *C = s->convection[OLDEST - 1];
    Vector *F = s->velocity[OLDEST];
    extrapolate_shear(eq, s->velocity);
    sum_the_past(eq, &s->elements, s->velocity, s->convection);

    /* The pressure, and the new velocity. The modes overwrite F, and u overwrites the modes. */
    Vector *modes = F;
    solve_pressure(eq, &s->direct, F, s->pressure);
    right_side_in_modes(eq, &s->direct, s->pressure, F);
    const Helmholtz helmholtz = solve_velocity(eq, &s->direct, modes);
    mean_flow_drive(mean, &s->direct, &helmholtz, clock, s->wall, modes); /* f, and a balanced ψ */
    direct_to_nodes(&s->direct, modes, 3);
    Vector *u = filter_velocity(s, modes);

    push_level(s->velocity, LEVELS, u);
    push_level(s->convection, LEVELS - 1, C);
    mean_flow_measure(mean, s->wall, u);
    statistics_record(&s->statistics, clock, s->wall, mean, &s->elements, u);
    return has_diverged(s) ? STEP_DIVERGED : STEP_OK;
}
