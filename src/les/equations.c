/* The three equations of a step, in the order in which step.c calls them and with its symbols.
 *
 * sem/grid.h has the arrays. A `vec` is several doubles side by side (sem/simd.h). PARALLEL shares
 * a loop among the threads, and workspace_mine() is a thread's scratch memory (sem/memory.h). A
 * Problem is σu − ∇²u = scale · f, solved in the modes of each plane (sem/direct.h). */
#include "les/solver.h"

void equations_init(Equations *eq, Pool *pool, const Case *setup, const Clock *clock,
                    const Wall wall[SIDES]) {
    const Grid *g = wall[LOWER].grid;
    *eq = (Equations){.grid = g, .setup = setup, .clock = clock, .wall = wall};
    for (Side side = LOWER; side < SIDES; side++)
        eq->shear[side] = planes_take(g, pool);
    eq->term = workspace_take(pool, g->stride);
    eq->derivative = workspace_take(pool, g->stride);
    eq->room = workspace_take(pool, 2 * g->stride);
}

/* ---- The past ---- */

/* ν ∂u/∂y on one wall, with y away from it, at the new time. */
static void extrapolate_on_wall(Equations *eq, Vector *const velocity[LEVELS],
                                const double alpha[LEVELS], Side side, Tangent t) {
    const Grid *g = eq->grid;
    const Point on_wall = point_on_wall(g, side);
    Plane *slope = workspace_mine(&eq->derivative);
    Plane *shear = eq->shear[side].along[t];
    plane_fill(g, shear, 0);
    for (int level = 0; level < LEVELS; level++) {
        const Field *u = field_of(g, velocity[level], axis_of(t));
        field_combine(g, u, on_wall.element, on_wall.slope, slope);
        plane_add(g, shear, eq->setup->nu * alpha[level] * away_from(side), slope);
    }
    sheet_add(g, shear, eq->setup->nu, eq->wall[side].enrichment.at_wall.slope[t]);
}

/* The pressure's boundary condition needs the wall shear. If one step diffuses across much of the
 * channel, an error in that shear passes through the pressure into the next step's shear with a
 * factor near 1. Extrapolation of order 3 then amplifies the error, and order 2 does not. */
void extrapolate_shear(Equations *eq, Vector *const velocity[LEVELS]) {
    const double creeping = 0.02; /* the ν Δt from which order 2 is used */
    const bool lower_order = eq->setup->nu * eq->clock->dt[0] > creeping && eq->clock->order > 2;
    const Clock weights = lower_order ? clock_at_order(eq->clock, 2) : *eq->clock;
    PARALLEL_2
    for (int side = LOWER; side < SIDES; side++)
        for (int t = 0; t < TANGENTS; t++)
            extrapolate_on_wall(eq, velocity, weights.alpha, (Side)side, (Tangent)t);
}

/* Plane j of component c of F, given that plane of the newest C. The clock's beta is already
 * divided by Δt. Each value of the oldest levels is read before F and C overwrite it. */
static void sum_levels(const Equations *eq, int c, int j, const Plane *newest_C,
                       Vector *const velocity[LEVELS], Vector *const convection[LEVELS - 1]) {
    const Grid *g = eq->grid;
    const Clock weights = *eq->clock; /* a copy, which stays in registers */
    const int vectors = g->area / LANES;
    const vec *past_u[LEVELS];
    const vec *past_C[LEVELS] = {(const vec *)newest_C}; /* the stored ones follow it */
    for (int level = 0; level < LEVELS; level++)
        past_u[level] = (const vec *)vector_plane(g, velocity[level], c, j);
    for (int stored = 0; stored < LEVELS - 1; stored++)
        past_C[stored + 1] = (const vec *)vector_plane(g, convection[stored], c, j);
    vec *F = (vec *)vector_plane(g, velocity[OLDEST], c, j);
    vec *C = (vec *)vector_plane(g, convection[OLDEST - 1], c, j);
    for (int v = 0; v < vectors; v++) {
        vec sum = {0};
        UNROLL
        for (int level = 0; level < LEVELS; level++)
            sum -= weights.beta[level] * past_u[level][v] + weights.alpha[level] * past_C[level][v];
        F[v] = sum;
        C[v] = past_C[0][v];
    }
}

void sum_the_past(Equations *eq, const Elements *elements, Vector *const velocity[LEVELS],
                  Vector *const convection[LEVELS - 1]) {
    const Grid *g = eq->grid;
    PARALLEL_2
    for (int j = 0; j < g->ny; j++)
        for (int c = X; c <= Z; c++) {
            Plane *newest_C = workspace_mine(&eq->term);
            elements_assemble(elements, c, j, newest_C);
            sum_levels(eq, c, j, newest_C, velocity, convection);
            if (eq->source)
                plane_add(g, vector_plane(g, velocity[OLDEST], c, j), 1,
                          vector_plane(g, eq->source, c, j));
        }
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
static const Plane *tangential_flux(Equations *eq, const Vector *F, Tangent t, int j) {
    const Grid *g = eq->grid;
    const Plane *plain = vector_plane(g, F, axis_of(t), j);
    if (from_wall(g, LOWER, j) > g->P && from_wall(g, UPPER, j) > g->P)
        return plain;
    Plane *flux = workspace_mine(&eq->term);
    plane_copy(g, flux, plain);
    for (Side side = LOWER; side < SIDES; side++) {
        wall_add_mass_term(&eq->wall[side], t, j, eq->clock->gamma, flux); /* γb; it gives D_ψ */
        if (from_wall(g, side, j) == 0)
            plane_add(g, flux, -1 / g->axis[Y].mass[j], eq->shear[side].along[t]);
    }
    return flux;
}

/* Plane j of −M⁻¹ (∇q, F + …): ∇·(F + …), and on the walls the boundary term in F_y. */
static void take_divergence(Equations *eq, const Vector *F, int j, Plane *out) {
    const Grid *g = eq->grid;
    field_apply(g, Y, &g->axis[Y].slope, field_of(g, F, Y), j, out, &eq->room);
    for (Side side = LOWER; side < SIDES; side++)
        if (from_wall(g, side, j) == 0)
            plane_add(g, out, away_from(side) / g->axis[Y].mass[j], vector_plane(g, F, Y, j));
    Plane *slope = workspace_mine(&eq->derivative);
    for (Tangent t = 0; t < TANGENTS; t++) {
        const int d = axis_of(t);
        plane_apply(g, d, &g->axis[d].slope, tangential_flux(eq, F, t, j), slope, &eq->room);
        plane_add(g, out, 1, slope);
    }
}

void solve_pressure(Equations *eq, Direct *direct, const Vector *F, Field *p) {
    const Grid *g = eq->grid;
    PARALLEL
    for (int j = 0; j < g->ny; j++) {
        Plane *divergence = plane_of(g, p, j); /* the solve turns it into p */
        take_divergence(eq, F, j, divergence);
        field_to_modes(direct, p, j);
    }
    const Problem poisson = {.sigma = 0, .scale = -1, .walls = NEUMANN}; /* −∇²p = −divergence */
    direct_solve(direct, poisson, p, 1);
    direct_to_nodes(direct, p, 1);
}

/* ---- The new velocity, eq. (37) ----
 *
 *     (γM + νK) Iu = M (F − ∇p + f) − V_b.
 *
 * The projection after a refit (wall/wall.c) gives all time levels the same b, so ∂b/∂t drops
 * out. A balanced model changes b at every step, and wall/momentum.c accounts for its ∂b/∂t. */

/* Plane j of component c: F becomes F − ∇p − M⁻¹V_b. The bubble has no v, and so no V_b in y. */
static void complete_right_side(Equations *eq, const Field *p, int c, int j, Plane *F) {
    const Grid *g = eq->grid;
    Plane *slope = workspace_mine(&eq->derivative);
    field_apply(g, c, &g->axis[c].slope, p, j, slope, &eq->room);
    plane_add(g, F, -1, slope);
    if (c == Y)
        return;
    for (Side side = LOWER; side < SIDES; side++)
        wall_subtract_viscous_term(&eq->wall[side], c == X ? STREAMWISE : SPANWISE, j, F);
}

void right_side_in_modes(Equations *eq, Direct *direct, const Field *p, Vector *F) {
    const Grid *g = eq->grid;
    PARALLEL_2
    for (int j = 0; j < g->ny; j++)
        for (int c = X; c <= Z; c++) {
            complete_right_side(eq, p, c, j, vector_plane(g, F, c, j));
            field_to_modes(direct, field_of(g, F, c), j);
        }
}

/* The paper's model needs neither `slips` nor `wall_rhs`. A balanced model (docs/models.md) finds
 * its new ψ from the stress that the wall took in this solve, and that stress needs `wall_rhs`. */
Helmholtz solve_velocity(const Equations *eq, Direct *direct, Vector *modes) {
    const Grid *g = eq->grid;
    const double nu = eq->setup->nu;
    const bool slips = eq->setup->free_slip || wall_slips(&eq->wall[LOWER]);
    const Problem normal = {.sigma = eq->clock->gamma / nu, .scale = 1 / nu, .walls = DIRICHLET};
    const Problem tangential = {normal.sigma, normal.scale, slips ? NEUMANN : DIRICHLET};
    Helmholtz helmholtz = {.problem = tangential};
    for (Side side = LOWER; side < SIDES; side++)
        for (Tangent t = 0; t < TANGENTS; t++)
            helmholtz.wall_rhs[side].along[t] =
                vector_plane(g, modes, axis_of(t), from_wall(g, side, 0))[MEAN_MODE];
    if (slips)
        for (int c = X; c <= Z; c++)
            direct_solve(direct, c == Y ? normal : tangential, field_of(g, modes, c), 1);
    else
        direct_solve(direct, normal, modes, 3);
    return helmholtz;
}
