/* One time step of the enriched Navier–Stokes equations, eqs. (35) and (36), from top to bottom.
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
 * the subgrid term if there is one. STAGES, at the end, lists the parts.
 *
 * sem/grid.h has the arrays. A `vec` is several doubles side by side (sem/simd.h). PARALLEL shares
 * a loop among the threads, and workspace_mine() is a thread's scratch memory (sem/memory.h). A
 * Problem is σu − ∇²u = scale · f, and is solved in the modes of each plane (sem/direct.h).
 */
#include "les/solver.h"

/* Makes each of the levels one older. The oldest is dropped, and its memory becomes level 0. */
static void age_levels(Vector **level, int count) {
    Vector *oldest = level[count - 1];
    for (int older = count - 1; older > 0; older--)
        level[older] = level[older - 1];
    level[0] = oldest;
}

/* ---- Before the equations: ψ, the integrals of C, and Δt ---- */

static void prepare_walls(Solver *s) {
    levels_push(s->mean.earlier_bulk, s->mean.bulk);
    const bool velocity_changed = walls_prepare(s->wall, &s->clock, s->velocity);
    if (velocity_changed)
        mean_flow_measure(&s->mean, s->wall, s->velocity[0]);
}

static void integrate_elements(Solver *s) {
    elements_integrate(&s->elements, s->velocity[0], s->mean.U, s->mean.W);
}

static void advance_clock(Solver *s) {
    const double adapted = next_step(&s->setup, s->elements.rate, s->clock.dt[0]);
    clock_advance(&s->clock, s->setup.dt > 0 ? s->setup.dt : adapted, s->setup.bdf);
}

/* ---- The past ---- */

/* ν ∂u/∂y on one wall, with y away from it, at the new time. */
static void extrapolate_on_wall(Solver *s, Side side, Tangent t, const double alpha[LEVELS]) {
    const Grid *g = &s->grid;
    const Point on_wall = point_on_wall(g, side);
    Plane *shear = s->shear[side][t];
    Plane *slope = workspace_mine(&s->derivative);
    plane_fill(g, shear, 0);
    for (int level = 0; level < LEVELS; level++) {
        field_slope_at(g, field_of(g, s->velocity[level], axis_of(t)), &on_wall, slope);
        plane_add(g, shear, s->setup.nu * alpha[level] * away_from(side), slope);
    }
    sheet_add(g, shear, s->setup.nu, s->wall[side].enrichment.at_wall.slope[t]);
}

/* The pressure needs that shear. Where one step diffuses across much of the channel, an error in it
 * comes back almost whole. Extrapolation of order 3 amplifies it then, and order 2 does not. */
static void extrapolate_shear(Solver *s) {
    const double creeping = 0.02; /* the ν Δt from which order 2 is used */
    const bool lower_order = s->setup.nu * s->clock.dt[0] > creeping && s->clock.order > 2;
    const Clock weights = lower_order ? clock_at_order(&s->clock, 2) : s->clock;
    PARALLEL_2
    for (int side = LOWER; side < SIDES; side++)
        for (int t = 0; t < TANGENTS; t++)
            extrapolate_on_wall(s, (Side)side, (Tangent)t, weights.alpha);
}

/* Plane j of component c of F. The clock's beta is already divided by Δt.
 *
 * No later step needs the oldest u or the oldest C. So F overwrites the one and the newest C the
 * other, while they are in the cache. */
static void sum_levels(Solver *s, int c, int j, Plane *newest_C) {
    const Grid *g = &s->grid;
    const Clock weights = s->clock; /* a copy, which stays in registers */
    const int vectors = g->area / LANES;
    vec *u[LEVELS];
    vec *C[LEVELS] = {(vec *)newest_C}; /* the stored ones follow it */
    for (int level = 0; level < LEVELS; level++)
        u[level] = (vec *)vector_plane(g, s->velocity[level], c, j);
    for (int stored = 0; stored < LEVELS - 1; stored++)
        C[stored + 1] = (vec *)vector_plane(g, s->convection[stored], c, j);
    for (int v = 0; v < vectors; v++) {
        vec F = {0};
        UNROLL
        for (int level = 0; level < LEVELS; level++)
            F -= weights.beta[level] * u[level][v] + weights.alpha[level] * C[level][v];
        u[OLDEST][v] = F;
        C[OLDEST][v] = C[0][v];
    }
}

static void add_source(const Grid *g, const Vector *source, Vector *F) {
    for (int c = X; c <= Z; c++)
        for (int j = 0; j < g->ny; j++)
            plane_add(g, vector_plane(g, F, c, j), 1, vector_plane(g, source, c, j));
}

/* After this stage convection[0] holds the newest C. velocity[0] holds F, which solve_velocity()
 * turns into the new velocity. */
static void gather_explicit_terms(Solver *s) {
    const Grid *g = &s->grid;
    PARALLEL_2
    for (int j = 0; j < g->ny; j++)
        for (int c = X; c <= Z; c++) {
            Plane *newest_C = workspace_mine(&s->newest_C);
            elements_assemble(&s->elements, c, j, newest_C);
            sum_levels(s, c, j, newest_C);
        }
    age_levels(s->velocity, LEVELS);
    age_levels(s->convection, LEVELS - 1);
    if (s->source)
        add_source(g, s->source, s->velocity[0]);
}

/* ---- The pressure, from continuity, eq. (38) ----
 *
 * The new velocity will obey γ Iu = F − ∇p − ν ∇×∇×u. Asking that (∇q, Iu + b) vanish for every
 * test function q gives (Karniadakis, Israeli and Orszag 1991)
 *
 *     (∇q, ∇p) = (∇q, F + γb − ν ∇×∇×u).
 *
 * The term in b is the paper's D_ψ of eq. (32), less that of Iψ. It needs only the integrals of
 * b against the basis, so the nodal values M⁻¹M_b stand for b. The last term is an integral over
 * the walls alone, ∮ ∇q · ν ∂u/∂y.
 *
 * Continuity then holds only as far as the mesh resolves the flow: the left side is not exactly the
 * divergence of the discrete ∇p. solver_divergence() measures what is left. */

/* Plane j of the flux F + γb − ν ∇×∇×u, in its component along x or z. Only the wall elements add
 * to F. */
static const Plane *tangential_flux(const Solver *s, const Vector *F, Tangent t, int j) {
    const Grid *g = &s->grid;
    const Plane *plain = vector_plane(g, F, axis_of(t), j);
    if (from_wall(g, LOWER, j) > g->P && from_wall(g, UPPER, j) > g->P)
        return plain;
    Plane *flux = workspace_mine(&s->flux);
    plane_copy(g, flux, plain);
    for (Side side = LOWER; side < SIDES; side++) {
        wall_add_mass_term(&s->wall[side], t, j, s->clock.gamma, flux); /* γb; it gives D_ψ */
        if (from_wall(g, side, j) == 0)
            plane_add(g, flux, -1 / g->axis[Y].mass[j], s->shear[side][t]);
    }
    return flux;
}

/* Plane j of −M⁻¹ (∇q, F + …): the divergence, and by parts what F carries through the walls. */
static void take_divergence(const Solver *s, const Vector *F, int j, Plane *out) {
    const Grid *g = &s->grid;
    field_apply(g, Y, &g->axis[Y].slope, field_of(g, F, Y), j, out);
    for (Side side = LOWER; side < SIDES; side++)
        if (from_wall(g, side, j) == 0)
            plane_add(g, out, away_from(side) / g->axis[Y].mass[j], vector_plane(g, F, Y, j));
    Plane *slope = workspace_mine(&s->derivative);
    for (Tangent t = 0; t < TANGENTS; t++) {
        const int d = axis_of(t);
        plane_apply(g, d, &g->axis[d].slope, tangential_flux(s, F, t, j), slope);
        plane_add(g, out, 1, slope);
    }
}

static void solve_pressure(Solver *s) {
    const Grid *g = &s->grid;
    PARALLEL
    for (int j = 0; j < g->ny; j++) {
        Plane *divergence = plane_of(g, s->pressure, j); /* it is solved for in place */
        take_divergence(s, s->velocity[0], j, divergence);
        plane_to_modes(&s->direct.basis, divergence);
    }
    const Problem poisson = {.sigma = 0, .scale = -1, .walls = NEUMANN}; /* −∇²p = −divergence */
    direct_solve(&s->direct, poisson, s->pressure);
    direct_to_nodes(&s->direct, s->pressure);
}

/* ---- The new velocity, eq. (37) ----
 *
 *     (γM + νK) Iu = M (F − ∇p + f) − V_b.
 *
 * The projection after a refit (wall/wall.c) gives all time levels the same b, so its time
 * derivative drops out. A model that changes b at every step accounts for that in its own momentum
 * equation. */

/* Plane j of component c: F becomes F − ∇p − M⁻¹V_b. The bubble has no v, and so no V_b in y. */
static void complete_right_side(const Solver *s, int c, int j, Plane *F) {
    const Grid *g = &s->grid;
    Plane *slope = workspace_mine(&s->derivative);
    field_apply(g, c, &g->axis[c].slope, s->pressure, j, slope);
    plane_add(g, F, -1, slope);
    if (c == Y)
        return;
    for (Side side = LOWER; side < SIDES; side++)
        wall_subtract_viscous_term(&s->wall[side], c == X ? STREAMWISE : SPANWISE, j, F);
}

/* It leaves the modes of Iu. The force acts on the plane means alone, and comes last. There a
 * balanced wall model (docs/balanced.md) finds its new ψ too, from the stress that the wall took in
 * this solve. The paper's model needs neither `helmholtz.wall_rhs` nor `slips`. */
static void solve_velocity(Solver *s) {
    const Grid *g = &s->grid;
    const double nu = s->setup.nu;
    Vector *u = s->velocity[0]; /* F, then the right side, then its modes */
    PARALLEL_2
    for (int j = 0; j < g->ny; j++)
        for (int c = X; c <= Z; c++) {
            complete_right_side(s, c, j, vector_plane(g, u, c, j));
            plane_to_modes(&s->direct.basis, vector_plane(g, u, c, j));
        }

    const bool slips = s->setup.free_slip || wall_slips(&s->wall[LOWER]);
    const Problem normal = {.sigma = s->clock.gamma / nu, .scale = 1 / nu, .walls = DIRICHLET};
    const Problem tangential = {normal.sigma, normal.scale, slips ? NEUMANN : DIRICHLET};
    Helmholtz helmholtz = {.direct = &s->direct, .problem = tangential};
    /* The wall's stress needs the right side on the walls, which the solve overwrites. */
    for (Side side = LOWER; side < SIDES; side++)
        for (Tangent t = 0; t < TANGENTS; t++)
            helmholtz.wall_rhs[side].along[t] =
                vector_plane(g, u, axis_of(t), from_wall(g, side, 0))[MEAN_MODE];
    if (slips)
        for (int c = X; c <= Z; c++)
            direct_solve(&s->direct, c == Y ? normal : tangential, field_of(g, u, c));
    else
        direct_solve_vector(&s->direct, normal, u);
    mean_flow_drive(&s->mean, &helmholtz, &s->clock, s->wall, u);
}

static void return_to_nodes(Solver *s) {
    for (int c = X; c <= Z; c++)
        direct_to_nodes(&s->direct, field_of(&s->grid, s->velocity[0], c));
}

/* ---- After the equations ---- */

/* The filter starts with the wall model: from time 0 it would erase the initial perturbation. */
static void filter_velocity(Solver *s) {
    if (s->setup.filter == 0 || !s->wall[LOWER].started)
        return;
    /* The plane means hold the law of the wall. At P = 2 the damped mode holds flow rate too. */
    const bool keep_means = s->wall[LOWER].model->psi || s->grid.P == 2;
    Vector *raw = s->velocity[0];
    filter_apply(&s->filter, keep_means, raw, s->filtered);
    s->velocity[0] = s->filtered;
    s->filtered = raw;
}

static void record_statistics(Solver *s) {
    mean_flow_measure(&s->mean, s->wall, s->velocity[0]);
    statistics_record(&s->statistics, &s->clock, s->wall, &s->mean, &s->elements, s->velocity[0]);
}

/* A run has diverged if the rms of v and w in some plane is twice the speed that drives
 * the flow. */
static bool has_diverged(const Solver *s) {
    const MeanFlow *mean = &s->mean;
    const double bulk = hypot(mean->bulk, mean->bulk_z);
    const double limit = 2 * fmax(fmax(1, bulk), fabs(s->wall[UPPER].speed) / 2);
    for (int j = 0; j < mean->grid->ny; j++)
        if (!(sqrt(mean->cross_flow[j]) < limit && isfinite(mean->U[j])))
            return true;
    return false;
}

/* ---- The step ---- */

const Stage STAGES[] = {
    {"wall model", prepare_walls},      /* refit ψ, or find the wall stress */
    {"convection", integrate_elements}, /* u·∇u and the subgrid term, element by element */
    {"step size", advance_clock},       /* Δt, γ, β, α */
    {"wall shear", extrapolate_shear},  /* ν ∇×∇×u */
    {"explicit terms", gather_explicit_terms}, /* C and F */
    {"pressure", solve_pressure},              /* p */
    {"velocity", solve_velocity},              /* Iu as modes, f, and a balanced ψ */
    {"back to nodes", return_to_nodes},
    {"filter", filter_velocity},
    {"statistics", record_statistics},
    {NULL, NULL},
};

StepStatus solver_step(Solver *s) {
    if (!history_reserve(&s->statistics.history, s->clock.step + 1))
        return STEP_NO_MEMORY;
    for (const Stage *stage = STAGES; stage->name; stage++)
        stage->run(s);
    return has_diverged(s) ? STEP_DIVERGED : STEP_OK;
}
