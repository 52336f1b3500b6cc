/* One step of BDFk/EXTk (35), with ν implicit and ν_t explicit, and with γ = β₀/Δt:
 *
 *     γ (φ, uⁿ) + (φ′, ν uⁿ′) = F + f (φ, 1),
 *     F = −Σ_{j≥1} (β_j/Δt) (φ, u^{n−j}) − Σ_{j≥1} α_j (φ′, ν_t u^{n−j}′).
 *
 * The same lines run the paper's form and the bubble form. */
#include "sem1d/mesh.h"

#include <math.h>
#include <string.h>

enum { LEVELS = ENWM_MAX_BDF };

/* The φ_i add up to 1, so the moments (φ_i, u) add up to ∫ u dy. */
static double momentum_of(const Mesh1D *mesh, const Velocity1D *u) {
    Vector1D moments = {0};
    mesh1d_apply(mesh, 1, &mesh->mass, u, moments);
    double momentum = 0;
    for (int i = 0; i < mesh->nodes; i++)
        momentum += moments[i];
    return momentum;
}

/* Algorithm 1: a new ψ, and the polynomial that restores the moments (φ_i, u). M is diagonal, so
 * node i changes by its missing moment over M_ii. The wall node must stay at rest, so moment 0
 * cannot be restored. The paper's projection drops it, and ∫ u dy changes by that much. The other
 * adds it to moment 1. All time levels are projected, so that BDF sees no jump in ψ. */
static void replace_psi(Channel1D *c, double u_tau) {
    Mesh1D *mesh = &c->mesh;
    const int P = mesh->P;
    const double old_momentum = momentum_of(mesh, &c->u[0]), old_top = mesh->E[P];
    Vector1D missing[LEVELS] = {{0}};
    for (int level = 0; level < LEVELS; level++)
        mesh1d_apply(mesh, 1, &mesh->mass, &c->u[level], missing[level]);

    mesh1d_set_psi(mesh, u_tau);
    for (int level = 0; level < LEVELS; level++) {
        Velocity1D *u = &c->u[level];
        u->local[0][P] -= mesh->E[P] - old_top; /* u stays continuous at the element's top */
        mesh1d_apply(mesh, -1, &mesh->mass, u, missing[level]);
        if (mesh->set.projection == ENWM_PROJECTION_MOMENTUM)
            missing[level][1] += missing[level][0];
        Vector1D change = {0};
        for (int i = 1; i < mesh->nodes; i++)
            change[i] = missing[level][i] / mesh->weight[i];
        mesh1d_add(mesh, 1, change, u);
    }
    c->momentum_gain = momentum_of(mesh, &c->u[0]) - old_momentum;
}

/* Averages u(h) over a window. At the window's end it fits ψ to that mean, by (51). */
static void prepare_wall(Channel1D *c) {
    const Case1D *set = &c->mesh.set;
    const double u_top = mesh1d_node(&c->mesh, &c->u[0], c->mesh.P);
    const double due = set->wall_start + c->fits * set->wall_window;
    if (c->time > due - set->wall_window) {
        c->matching += c->dt[0] * u_top;
        c->matching_time += c->dt[0];
    }
    const double clock_round_off = 1e-6 * c->dt[0];
    if (c->time < due - clock_round_off)
        return;

    const double speed = c->matching_time > 0 ? c->matching / c->matching_time : u_top;
    enwm_fit fit = {.u_tau = NAN};
    enwm_fit_u_tau(set->law, speed, c->mesh.element.h, set->nu, &fit);
    replace_psi(c, fit.u_tau);
    c->fits++;
    c->matching = c->matching_time = 0;
}

/* Adds F to `sum`, and returns γ. It makes each level one older, while u[0] keeps u^{n−1} as the
 * first guess of uⁿ. The first step has one old level and is BDF1, the second is BDF2, and so on.
 *
 * In 3D the explicit term is convection and the subgrid stress; here ν_t stands for both. After a
 * fit, the old levels' terms are still those of the old ψ. EXT extrapolates that jump, so f
 * overshoots for two steps, by an amount that does not grow as Δt shrinks. */
static double add_explicit_terms(Channel1D *c, double dt, Vector1D sum) {
    const Mesh1D *mesh = &c->mesh;
    for (int level = LEVELS - 1; level > 0; level--) {
        c->dt[level] = c->dt[level - 1];
        memcpy(c->eddy_term[level], c->eddy_term[level - 1], sizeof(Vector1D));
    }
    c->dt[0] = dt;
    memset(c->eddy_term[0], 0, sizeof(Vector1D));
    mesh1d_apply(mesh, 1, &mesh->eddy, &c->u[0], c->eddy_term[0]);

    const int k = c->step < mesh->set.bdf ? c->step + 1 : mesh->set.bdf;
    double beta[LEVELS + 1], alpha[LEVELS + 1];
    enwm_bdf_ext(k, c->dt, beta, alpha);
    for (int j = 1; j <= k; j++) {
        mesh1d_apply(mesh, -beta[j] / dt, &mesh->mass, &c->u[j - 1], sum);
        for (int i = 0; i < mesh->nodes; i++)
            sum[i] -= alpha[j] * c->eddy_term[j - 1][i];
    }
    for (int level = LEVELS - 1; level > 0; level--)
        c->u[level] = c->u[level - 1];
    return beta[0] / dt;
}

void channel1d_step(Channel1D *c, double dt) {
    const Mesh1D *mesh = &c->mesh;
    Velocity1D *u = &c->u[0];
    prepare_wall(c);

    /* uⁿ without the force, by the increment (42): (γM + νK) Δu = F − γ (φ, u) − (φ′, ν u′).
     * A flow u(y) along x has no divergence, and so there is no pressure to solve for. */
    Vector1D change = {0};
    const double gamma = add_explicit_terms(c, dt, change);
    mesh1d_apply(mesh, -gamma, &mesh->mass, u, change);
    mesh1d_apply(mesh, -1, &mesh->viscous, u, change);
    mesh1d_solve(mesh, gamma, &mesh->mass, change);
    mesh1d_add(mesh, 1, change, u);

    /* uⁿ is linear in f. So the response to f = 1 gives the force that makes ∫ u dy = 1. */
    Vector1D response;
    memcpy(response, mesh->weight, sizeof response);
    mesh1d_solve(mesh, gamma, &mesh->mass, response);
    double momentum_per_force = 0;
    for (int i = 0; i < mesh->nodes; i++)
        momentum_per_force += mesh->weight[i] * response[i];
    c->force = (1 - momentum_of(mesh, u)) / momentum_per_force;
    mesh1d_add(mesh, c->force, response, u);
    c->time += dt;
    c->step++;
}

void channel1d_init(Channel1D *c, const Case1D *set, double (*initial)(double y)) {
    memset(c, 0, sizeof *c);
    mesh1d_init(&c->mesh, set);
    Vector1D u = {0};
    for (int i = 1; i < c->mesh.nodes; i++)
        u[i] = initial(c->mesh.y[i]);
    mesh1d_add(&c->mesh, 1, u, &c->u[0]);
}
