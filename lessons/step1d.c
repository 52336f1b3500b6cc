/* One step of BDFk/EXTk (35), with ν implicit and ν_t explicit, and with γ = β₀/Δt:
 *
 *     γ (φ, uⁿ) + (φ′, ν uⁿ′) = F + f (φ, 1),
 *     F = −Σ_{j≥1} (β_j/Δt) (φ, u^{n−j}) − Σ_{j≥1} α_j (φ′, ν_t u^{n−j}′).
 *
 * The stages have the names and the order of the 3D step's; read channel1d_step first. They know
 * the velocity only through its form, so the same lines run the paper's form and the bubble form.
 */
#include "lessons/step1d.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { LEVELS = ENWM_MAX_BDF };

/* ---- A new ψ: Algorithm 1 ---- */

/* Adds to u the polynomial that gives it back the moments (φ_i, u) that it had. M is diagonal, so
 * that is one division a node. The wall's node must stay at rest and cannot mend its own row:
 * either node 1 does that for it, or that much momentum appears from nothing. */
static void project(const Channel1D *c, Velocity1D *u, const Vector1D old_moments) {
    const Space1D *space = &c->space;
    Vector1D moments, missing = {0}, change = {0};
    c->set.form->apply(space, &space->mass, u, moments);
    for (int i = 0; i < space->nodes; i++)
        missing[i] = old_moments[i] - moments[i];
    if (c->set.projection == ENWM_PROJECTION_MOMENTUM)
        missing[1] += missing[0];
    for (int i = 1; i < space->nodes; i++)
        change[i] = missing[i] / space->mass.assembled[i][i];
    c->set.form->add(space, u, change);
}

/* All time levels are projected, so that BDF sees no jump in ψ. */
static void replace_psi(Channel1D *c, double u_tau) {
    Space1D *space = &c->space;
    const double old_momentum = channel1d_momentum(c);
    const double old_top = space->psi[space->P];
    Vector1D old_moments[LEVELS];
    for (int level = 0; level < LEVELS; level++)
        c->set.form->apply(space, &space->mass, &c->u[level], old_moments[level]);

    space1d_set_psi(space, u_tau);
    for (int level = 0; level < LEVELS; level++) {
        c->set.form->rejoin(space, &c->u[level], space->psi[space->P] - old_top);
        project(c, &c->u[level], old_moments[level]);
    }
    c->momentum_gain = channel1d_momentum(c) - old_momentum;
}

/* ---- The stages ---- */

/* Averages u at the top of the wall element over a window, and at its end fits ψ to that (51). */
static void prepare_wall(Channel1D *c) {
    const enwm_element *element = &c->space.element;
    const double u_top = c->set.form->at_node(&c->space, &c->u[0], c->space.P);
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
 * The old levels' terms stay as they were with the old ψ. EXT takes the jump at a fit for a trend,
 * so f overshoots for two steps, by an amount that does not grow as Δt shrinks. */
static void integrate_elements(Channel1D *c) {
    for (int level = LEVELS - 1; level > 0; level--)
        memcpy(c->eddy_term[level], c->eddy_term[level - 1], sizeof(Vector1D));
    c->set.form->apply(&c->space, &c->space.eddy, &c->u[0], c->eddy_term[0]);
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

/* F. The levels have not aged yet, so u[j − 1] is u^{n−j}. Then they do, and level 0 stays as the
 * first guess of uⁿ. */
static void gather_explicit_terms(Channel1D *c) {
    const Space1D *space = &c->space;
    memset(c->F, 0, sizeof c->F);
    for (int j = 1; j <= c->set.bdf; j++) {
        Vector1D moments;
        c->set.form->apply(space, &space->mass, &c->u[j - 1], moments);
        for (int i = 0; i < space->nodes; i++)
            c->F[i] -= c->beta[j] * moments[i] + c->alpha[j] * c->eddy_term[j - 1][i];
    }
    for (int level = LEVELS - 1; level > 0; level--)
        c->u[level] = c->u[level - 1];
}

/* H = γM + νK (19) is the matrix of plain elements: ψ has no part in it. */
static void factor_helmholtz(Channel1D *c) {
    const Space1D *space = &c->space;
    Vector1D unit_force;
    c->gamma = c->beta[0];
    c->H.n = space->nodes;
    for (int i = 0; i < space->nodes; i++) {
        for (int j = 0; j < space->nodes; j++)
            c->H.A[i][j] = c->gamma * space->mass.assembled[i][j] + space->viscous.assembled[i][j];
        unit_force[i] = space->mass.assembled[i][i];
    }
    dense_factor(&c->H);
    dense_solve(&c->H, unit_force, c->response);
}

/* uⁿ without the force, by the increment (42): H Δu = F − γ (φ, u) − (φ′, ν u′). Δu is continuous
 * even where u_p is not. The bubble form has no jump, and so the 3D step solves for Iuⁿ itself. */
static void solve_velocity(Channel1D *c) {
    const Space1D *space = &c->space;
    if (c->gamma != c->beta[0])
        factor_helmholtz(c);
    Vector1D moments, viscous, residual, change;
    c->set.form->apply(space, &space->mass, &c->u[0], moments);
    c->set.form->apply(space, &space->viscous, &c->u[0], viscous);
    for (int i = 0; i < space->nodes; i++)
        residual[i] = c->F[i] - c->gamma * moments[i] - viscous[i];
    dense_solve(&c->H, residual, change);
    c->set.form->add(space, &c->u[0], change);
}

/* uⁿ is linear in f, so one division finds the force that makes ∫ u dy = 1. */
static void drive_mean_flow(Channel1D *c) {
    const Space1D *space = &c->space;
    double momentum_per_force = 0;
    for (int i = 0; i < space->nodes; i++)
        momentum_per_force += space->mass.assembled[i][i] * c->response[i];
    c->force = (1 - channel1d_momentum(c)) / momentum_per_force;

    Vector1D change;
    for (int i = 0; i < space->nodes; i++)
        change[i] = c->force * c->response[i];
    c->set.form->add(space, &c->u[0], change);
}

static double friction_velocity(double stress) {
    return copysign(sqrt(fabs(stress)), stress);
}

/* In a steady flow the wall stress balances f times the half-height. The weak form does not impose
 * that on the slope at the wall, so the gap between the two measures the error there. */
static void record_statistics(Channel1D *c) {
    const Space1D *space = &c->space;
    const enwm_element *element = &space->element;
    const double wall = 0;
    double slope, dphi[LINE1D_LOCAL];
    enwm_psi(element, space->u_tau, wall, &slope);
    enwm_derivative_matrix(space->P + 1, element->node, 1, &wall, dphi);
    for (int j = 0; j <= space->P; j++) {
        const double u_p = c->set.form->at_node(space, &c->u[0], j) - space->psi[j];
        slope += dphi[j] * u_p;
    }
    c->u_tau_wall = friction_velocity(element->nu * slope);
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

/* ---- Making a channel, and looking at it ---- */

Channel1D *channel1d_create(const Case1D *set) {
    const bool in_range = set->elements >= 1 && set->elements <= SPACE1D_ELEMENTS &&
                          set->bdf >= 1 && set->bdf <= ENWM_MAX_BDF;
    enwm_element element;
    if (!in_range || enwm_element_init(&element, set->law, set->order, 1.0 / set->elements, set->nu,
                                       set->quadrature, 0) != ENWM_OK)
        return NULL;
    Channel1D *c = calloc(1, sizeof *c);
    if (!c)
        return NULL;
    c->set = *set;
    space1d_init(&c->space, &element, set->elements, set->eddy_re_tau);

    Vector1D initial = {0};
    for (int i = 1; i < c->space.nodes; i++)
        initial[i] = set->initial(c->space.y[i]);
    set->form->add(&c->space, &c->u[0], initial);
    return c;
}

/* The φ_i add up to 1, so the moments add up to ∫ u dy. */
double channel1d_momentum(const Channel1D *c) {
    Vector1D moments;
    c->set.form->apply(&c->space, &c->space.mass, &c->u[0], moments);
    double momentum = 0;
    for (int i = 0; i < c->space.nodes; i++)
        momentum += moments[i];
    return momentum;
}

Line1D channel1d_line(const Channel1D *c) {
    const Space1D *space = &c->space;
    Line1D line = {.element = space->element, .elements = space->elements, .u_tau = space->u_tau};
    for (int i = 0; i < space->nodes; i++)
        line.u[i] = c->set.form->at_node(space, &c->u[0], i);
    return line;
}
