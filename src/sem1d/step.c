/* One step of BDFk/EXTk (35), with ν implicit and ν_t explicit, and with γ = β₀/Δt:
 *
 *     γ (φ, uⁿ) + (φ′, ν uⁿ′) = F + f (φ, 1),
 *     F = −Σ_{j≥1} (β_j/Δt) (φ, u^{n−j}) − Σ_{j≥1} α_j (φ′, ν_t u^{n−j}′).
 *
 * The same lines run the paper's form and the bubble form. */
#include "sem1d/mesh.h"

#include <math.h>
#include <string.h>

/* The φ_i add up to 1, so the moments (φ_i, u) add up to ∫ u dy. */
static double momentum_of(const Mesh1D *mesh, const Vector1D u) {
    double momentum = 0;
    for (int i = 0; i < mesh->nodes; i++)
        momentum += mesh->weight[i] * u[i] + (i <= mesh->P ? mesh->mass.enrichment[i] : 0);
    return momentum;
}

/* Algorithm 1: a new ψ, and the polynomial that restores the moments (φ_i, u). M is diagonal, so
 * node i changes by the moment that E has lost, over M_ii. The wall node must stay at rest, so
 * moment 0 cannot be restored. The paper's projection drops it, and ∫ u dy changes by that much.
 * The other adds it to moment 1. All time levels are projected, so that BDF sees no jump in ψ. */
static void replace_psi(Channel1D *c, double speed) {
    Mesh1D *mesh = &c->mesh;
    const double old_momentum = momentum_of(mesh, c->u[0]);
    double lost[MAX_LOCAL_1D];
    memcpy(lost, mesh->mass.enrichment, sizeof lost);
    mesh1d_fit_psi(mesh, speed);
    for (int i = 0; i <= mesh->P; i++)
        lost[i] -= mesh->mass.enrichment[i];
    if (mesh->set.projection == ENWM_PROJECTION_MOMENTUM)
        lost[1] += lost[0];
    for (int level = 0; level < ENWM_MAX_BDF; level++)
        for (int i = 1; i <= mesh->P; i++)
            c->u[level][i] += lost[i] / mesh->weight[i];
    c->momentum_gain = momentum_of(mesh, c->u[0]) - old_momentum;
}

/* Averages u(h) over a window. At the window's end it fits ψ to that mean, by (51). */
static void prepare_wall(Channel1D *c) {
    const Case1D *set = &c->mesh.set;
    const double u_top = c->u[0][c->mesh.P];
    const double due = set->wall_start + c->fits * set->wall_window;
    if (c->time > due - set->wall_window) {
        c->matching += c->dt[0] * u_top;
        c->matching_time += c->dt[0];
    }
    const double clock_round_off = 1e-6 * c->dt[0];
    if (c->time < due - clock_round_off)
        return;

    replace_psi(c, c->matching_time > 0 ? c->matching / c->matching_time : u_top);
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
    const size_t older = ENWM_MAX_BDF - 1;
    memmove(&c->dt[1], &c->dt[0], older * sizeof(double));
    memmove(&c->eddy_term[1], &c->eddy_term[0], older * sizeof(Vector1D));
    c->dt[0] = dt;
    memset(c->eddy_term[0], 0, sizeof(Vector1D));
    mesh1d_apply(mesh, 1, &mesh->eddy, c->u[0], c->eddy_term[0]);

    const int k = c->step < mesh->set.bdf ? c->step + 1 : mesh->set.bdf;
    double beta[ENWM_MAX_BDF + 1], alpha[ENWM_MAX_BDF + 1];
    enwm_bdf_ext(k, c->dt, beta, alpha);
    for (int j = 1; j <= k; j++) {
        mesh1d_apply(mesh, -beta[j] / dt, &mesh->mass, c->u[j - 1], sum);
        for (int i = 0; i < mesh->nodes; i++)
            sum[i] -= alpha[j] * c->eddy_term[j - 1][i];
    }
    memmove(&c->u[1], &c->u[0], older * sizeof(Vector1D));
    return beta[0] / dt;
}

void channel1d_step(Channel1D *c, double dt) {
    const Mesh1D *mesh = &c->mesh;
    double *u = c->u[0];
    prepare_wall(c);

    /* A flow u(y) along x has no divergence, and so there is no pressure to solve for. */
    Vector1D load = {0}, forced;
    const double gamma = add_explicit_terms(c, dt, load);
    mesh1d_solve(mesh, gamma, &mesh->mass, load, u);

    /* That is uⁿ for f = 0. uⁿ is linear in f, so f = 1 shows which f makes ∫ u dy = 1. */
    memcpy(forced, u, sizeof forced);
    for (int i = 0; i < mesh->nodes; i++)
        load[i] += mesh->weight[i];
    mesh1d_solve(mesh, gamma, &mesh->mass, load, forced);
    const double momentum = momentum_of(mesh, u);
    c->force = (1 - momentum) / (momentum_of(mesh, forced) - momentum);
    for (int i = 0; i < mesh->nodes; i++)
        u[i] += c->force * (forced[i] - u[i]);
    c->time += dt;
    c->step++;
}

void channel1d_init(Channel1D *c, const Case1D *set, double (*initial)(double y)) {
    memset(c, 0, sizeof *c);
    mesh1d_init(&c->mesh, set);
    for (int i = 1; i < c->mesh.nodes; i++)
        c->u[0][i] = initial(c->mesh.y[i]);
}

/* BDF3/EXT3 is stable on u′ = −λu up to λ Δt = 20/21. Gershgorin's row sums bound the rates λ,
 * which are the eigenvalues of M⁻¹A, where A is the matrix of (φ′, (ν + ν_t) u′). */
double channel1d_stable_dt(const Channel1D *c) {
    const Mesh1D *mesh = &c->mesh;
    Vector1D row_sum = {0};
    double fastest = 0;
    for (int i = 1; i < mesh->nodes; i++) {
        for (int d = 0; d <= mesh->P && i + d < mesh->nodes; d++) {
            const double entry = fabs(mesh->viscous.band[i][d] + mesh->eddy.band[i][d]);
            row_sum[i] += entry;
            row_sum[i + d] += d > 0 ? entry : 0; /* its mirror image below the diagonal */
        }
        fastest = fmax(fastest, row_sum[i] / mesh->weight[i]);
    }
    return 0.9 / fastest;
}
