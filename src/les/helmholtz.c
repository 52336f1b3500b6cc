#include "les/helmholtz.h"

void helmholtz_init(Helmholtz *helmholtz, Pool *pool, const Direct *direct, double nu,
                    bool free_slip) {
    helmholtz->direct = direct;
    helmholtz->nu = nu;
    helmholtz->free_slip = free_slip;
    helmholtz->gradient = workspace_take(pool, direct->grid->stride);
}

/* Plane j of component c: F becomes F − ∇p − M⁻¹V_b. */
static void complete_right_side(const Helmholtz *helmholtz, const Wall wall[SIDES], const Field *p,
                                int c, int j, Plane *F) {
    const Grid *g = helmholtz->direct->grid;
    Plane *gradient = workspace_mine(&helmholtz->gradient);
    field_apply(g, c, &g->axis[c].gradient, p, j, gradient);
    plane_add(g, F, -1, gradient);
    if (c == Y)
        return; /* ψ and the wall's stress lie along the wall */
    for (Side side = LOWER; side < SIDES; side++)
        wall_subtract_viscous_term(&wall[side], c == X ? STREAMWISE : SPANWISE, j, F);
}

void helmholtz_solve(Helmholtz *helmholtz, const Wall wall[SIDES], double gamma, const Field *p,
                     Vector *F) {
    const Direct *direct = helmholtz->direct;
    const Grid *g = direct->grid;
    Vector *rhs = F; /* and, plane by plane, its modes */
    PARALLEL_2
    for (int j = 0; j < g->ny; j++)
        for (int c = X; c <= Z; c++) {
            Plane *plane = vector_plane(g, rhs, c, j);
            complete_right_side(helmholtz, wall, p, c, j, plane);
            plane_to_modes(&direct->basis, plane);
        }
    for (Side side = LOWER; side < SIDES; side++)
        helmholtz->wall_rhs[side] = vector_plane(g, rhs, X, from_wall(g, side, 0))[MEAN_MODE];

    const bool slips = helmholtz->free_slip || wall_slips(&wall[LOWER]);
    const double nu = helmholtz->nu;
    const Problem normal = {.sigma = gamma / nu, .scale = 1 / nu, .walls = DIRICHLET};
    const Problem tangential = {normal.sigma, normal.scale, slips ? NEUMANN : DIRICHLET};
    for (int c = X; c <= Z; c++)
        direct_solve(direct, c == Y ? normal : tangential, field_of(g, rhs, c));
    helmholtz->streamwise = tangential;
}
