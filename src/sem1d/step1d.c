/* One step of BDFk/EXTk (35), with ν implicit and ν_t explicit, and with γ = β₀/Δt:
 *
 *     γ (φ, uⁿ) + (φ′, ν uⁿ′) = F + f (φ, 1),
 *     F = −Σ_{j≥1} (β_j/Δt) (φ, u^{n−j}) − Σ_{j≥1} α_j (φ′, ν_t u^{n−j}′).
 *
 * Read channel1d_step() first, which lists the stages. They reach the velocity only through the
 * four functions of a Form1D, so the same lines run the paper's form and the bubble form. */
#include "sem1d/solver1d.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { LEVELS = ENWM_MAX_BDF };

/* ---- The paper's form: u = u_p + ψ ---- */

/* A node between two elements is read from the lower one. */
static double paper_at_node(const Mesh1D *mesh, const Velocity1D *u, int i) {
    if (i <= mesh->P)
        return u->u_p[0][i] + mesh->psi[i];
    const int e = (i - 1) / mesh->P;
    return u->u_p[e][i - e * mesh->P];
}

/* Σ_e Aᵉ u_pᵉ + A_ψ, as in (30). */
static void paper_apply(const Mesh1D *mesh, const Term1D *a, const Velocity1D *u, Vector1D result) {
    const int P = mesh->P;
    for (int i = 0; i < mesh->nodes; i++)
        result[i] = i <= P ? a->of_psi[i] : 0;
    for (int e = 0; e < mesh->elements; e++)
        for (int i = 0; i <= P; i++)
            for (int j = 0; j <= P; j++)
                result[e * P + i] += a->local[e][i][j] * u->u_p[e][j];
}

/* Eq. (41). u_p gets the same change on both sides of its jump at y = h, so the jump keeps its
 * size: the lemma of eqs. (44) to (48). */
static void paper_add(const Mesh1D *mesh, Velocity1D *u, const Vector1D change) {
    for (int e = 0; e < mesh->elements; e++)
        for (int j = 0; j <= mesh->P; j++)
            u->u_p[e][j] += change[e * mesh->P + j];
}

/* ψ(h) has grown by `rise`, so u_p(h) of the wall element falls by `rise`, and u(h) stays. */
static void paper_rejoin(const Mesh1D *mesh, Velocity1D *u, double rise) {
    u->u_p[0][mesh->P] -= rise;
}

const Form1D PAPER_FORM = {paper_at_node, paper_apply, paper_add, paper_rejoin};

/* ---- The bubble form: u = Iu + b ---- */

static double bubble_at_node(const Mesh1D *mesh, const Velocity1D *u, int i) {
    (void)mesh;
    return u->Iu[i];
}

static void bubble_apply(const Mesh1D *mesh, const Term1D *a, const Velocity1D *u,
                         Vector1D result) {
    mesh1d_apply(mesh, a, u->Iu, result);
}

static void bubble_add(const Mesh1D *mesh, Velocity1D *u, const Vector1D change) {
    for (int i = 0; i < mesh->nodes; i++)
        u->Iu[i] += change[i];
}

/* b(h) = 0 for every ψ, so u stays continuous without any change. */
static void bubble_rejoin(const Mesh1D *mesh, Velocity1D *u, double rise) {
    (void)mesh;
    (void)u;
    (void)rise;
}

const Form1D BUBBLE_FORM = {bubble_at_node, bubble_apply, bubble_add, bubble_rejoin};

/* ---- A new ψ: Algorithm 1 ---- */

/* The φ_i add up to 1, so the moments (φ_i, u) add up to ∫ u dy. */
static double momentum_of(const Channel1D *c) {
    Vector1D moments;
    c->set.form->apply(&c->mesh, &c->mesh.mass, &c->u[0], moments);
    double momentum = 0;
    for (int i = 0; i < c->mesh.nodes; i++)
        momentum += moments[i];
    return momentum;
}

/* The projection: adds to u the polynomial that restores its moments (φ_i, u) to `old_moments`. M
 * is diagonal, so node i changes by its missing moment over M_ii. The wall node must stay at rest,
 * so moment 0 cannot be restored. ENWM_PROJECTION_MOMENTUM adds it to moment 1, which keeps ∫ u dy.
 * The paper's projection drops it, and ∫ u dy changes by that much. */
static void project(const Channel1D *c, Velocity1D *u, const Vector1D old_moments) {
    const Mesh1D *mesh = &c->mesh;
    Vector1D moments, missing = {0}, change = {0};
    c->set.form->apply(mesh, &mesh->mass, u, moments);
    for (int i = 0; i < mesh->nodes; i++)
        missing[i] = old_moments[i] - moments[i];
    if (c->set.projection == ENWM_PROJECTION_MOMENTUM)
        missing[1] += missing[0];
    for (int i = 1; i < mesh->nodes; i++)
        change[i] = missing[i] / mesh->weight[i];
    c->set.form->add(mesh, u, change);
}

/* All time levels are projected, so that BDF sees no jump in ψ. */
static void replace_psi(Channel1D *c, double u_tau) {
    Mesh1D *mesh = &c->mesh;
    const double old_momentum = momentum_of(c);
    const double old_top = mesh->psi[mesh->P];
    Vector1D old_moments[LEVELS];
    for (int level = 0; level < LEVELS; level++)
        c->set.form->apply(mesh, &mesh->mass, &c->u[level], old_moments[level]);

    mesh1d_set_psi(mesh, u_tau);
    for (int level = 0; level < LEVELS; level++) {
        c->set.form->rejoin(mesh, &c->u[level], mesh->psi[mesh->P] - old_top);
        project(c, &c->u[level], old_moments[level]);
    }
    c->momentum_gain = momentum_of(c) - old_momentum;
}

/* ---- The stages ---- */

/* Averages u(h) over a window. At the window's end it fits ψ to that mean, by eq. (51). */
static void prepare_wall(Channel1D *c) {
    const enwm_element *element = &c->mesh.element;
    const double u_top = c->Iu[c->mesh.P];
    const double due = c->set.wall_start + c->fits * c->set.wall_window;
    if (c->time > due - c->set.wall_window) {
        c->matching += c->dt[0] * u_top;
        c->matching_time += c->dt[0];
    }
    const double clock_round_off = 1e-6 * c->dt[0];
    if (c->time < due - clock_round_off)
        return;

    const double speed = c->matching_time > 0 ? c->matching / c->matching_time : u_top;
    enwm_fit fit = {.u_tau = NAN};
    enwm_fit_u_tau(&element->law, speed, element->h, element->nu, &fit);
    replace_psi(c, fit.u_tau);
    c->fits++;
    c->matching = 0;
    c->matching_time = 0;
}

/* The explicit term. In 3D it is convection and the subgrid stress; here ν_t stands for both.
 * After a fit, the old levels' terms are still those of the old ψ. EXT extrapolates the jump
 * between them and the new term, so f overshoots for two steps, by an amount that does not grow as
 * Δt shrinks. */
static void integrate_elements(Channel1D *c) {
    for (int level = LEVELS - 1; level > 0; level--)
        memcpy(c->eddy_term[level], c->eddy_term[level - 1], sizeof(Vector1D));
    c->set.form->apply(&c->mesh, &c->mesh.eddy, &c->u[0], c->eddy_term[0]);
}

/* The first step has one old level and is BDF1, the second is BDF2, and so on. */
static void advance_clock(Channel1D *c, double dt) {
    for (int level = LEVELS - 1; level > 0; level--)
        c->dt[level] = c->dt[level - 1];
    c->dt[0] = dt;
    c->time += dt;
    c->step++;

    const int k = c->step < c->set.bdf ? c->step : c->set.bdf;
    enwm_bdf_ext(k, c->dt, c->beta, c->alpha);
    for (int j = 0; j <= k; j++)
        c->beta[j] /= dt;
}

/* Forms F from u[j − 1] = u^{n−j}. Then it makes each level one older, while u[0] keeps u^{n−1} as
 * the first guess of uⁿ. */
static void gather_explicit_terms(Channel1D *c) {
    const Mesh1D *mesh = &c->mesh;
    memset(c->F, 0, sizeof c->F);
    for (int j = 1; j <= c->set.bdf; j++) {
        Vector1D moments;
        c->set.form->apply(mesh, &mesh->mass, &c->u[j - 1], moments);
        for (int i = 0; i < mesh->nodes; i++)
            c->F[i] -= c->beta[j] * moments[i] + c->alpha[j] * c->eddy_term[j - 1][i];
    }
    for (int level = LEVELS - 1; level > 0; level--)
        c->u[level] = c->u[level - 1];
}

/* H x = r, where H = γM + νK (19). */
static void solve_helmholtz(const Channel1D *c, const Vector1D r, Vector1D x) {
    mesh1d_solve(&c->mesh, c->beta[0], &c->mesh.mass, &c->mesh.viscous, r, x);
}

/* uⁿ without the force, by the increment (42): H Δu = F − γ (φ, u) − (φ′, ν u′). Δu is continuous
 * even where u_p is not. The bubble form has no jump, and so the tuned solver solves for Iuⁿ
 * itself. */
static void solve_velocity(Channel1D *c) {
    const Mesh1D *mesh = &c->mesh;
    Vector1D moments, viscous, residual, change;
    c->set.form->apply(mesh, &mesh->mass, &c->u[0], moments);
    c->set.form->apply(mesh, &mesh->viscous, &c->u[0], viscous);
    for (int i = 0; i < mesh->nodes; i++)
        residual[i] = c->F[i] - c->beta[0] * moments[i] - viscous[i];
    solve_helmholtz(c, residual, change);
    c->set.form->add(mesh, &c->u[0], change);
}

/* uⁿ is linear in f, so one division finds the force that makes ∫ u dy = 1. */
static void drive_mean_flow(Channel1D *c) {
    const Mesh1D *mesh = &c->mesh;
    if (c->gamma != c->beta[0])
        solve_helmholtz(c, mesh->weight, c->response);
    c->gamma = c->beta[0];
    double momentum_per_force = 0;
    for (int i = 0; i < mesh->nodes; i++)
        momentum_per_force += mesh->weight[i] * c->response[i];
    c->force = (1 - momentum_of(c)) / momentum_per_force;

    Vector1D change;
    for (int i = 0; i < mesh->nodes; i++)
        change[i] = c->force * c->response[i];
    c->set.form->add(mesh, &c->u[0], change);
}

static double friction_velocity(double stress) {
    return copysign(sqrt(fabs(stress)), stress);
}

/* In an exact steady flow, ν ∂u/∂y at the wall equals f times the half-height. The weak form does
 * not enforce that, so the difference of the two friction velocities measures the error at the
 * wall. */
static void record_statistics(Channel1D *c) {
    const Mesh1D *mesh = &c->mesh;
    for (int i = 0; i < mesh->nodes; i++)
        c->Iu[i] = c->set.form->at_node(mesh, &c->u[0], i);
    c->u_tau_wall = friction_velocity(mesh->element.nu * mesh1d_at(mesh, c->Iu, 0).slope);
    c->u_tau_force = friction_velocity(c->force);
}

void channel1d_step(Channel1D *c, double dt) {
    prepare_wall(c);
    integrate_elements(c);
    advance_clock(c, dt);
    gather_explicit_terms(c);
    /* Here the 3D step has solve_pressure. A flow u(y) along x has no divergence to remove. */
    solve_velocity(c);
    drive_mean_flow(c);
    record_statistics(c);
}

/* ---- The start ---- */

Channel1D *channel1d_create(const Case1D *set) {
    const bool in_range = set->elements >= 1 && set->elements <= MAX_ELEMENTS_1D && set->bdf >= 1 &&
                          set->bdf <= ENWM_MAX_BDF;
    enwm_element element;
    if (!in_range || enwm_element_init(&element, set->law, set->order, 1.0 / set->elements, set->nu,
                                       set->quadrature, 0) != ENWM_OK)
        return NULL;
    Channel1D *c = calloc(1, sizeof *c);
    if (!c)
        return NULL;
    c->set = *set;
    mesh1d_init(&c->mesh, &element, set->elements, set->eddy_re_tau);

    for (int i = 1; i < c->mesh.nodes; i++)
        c->Iu[i] = set->initial(c->mesh.y[i]);
    set->form->add(&c->mesh, &c->u[0], c->Iu);
    return c;
}
