/* The terms of ψ in the projection, the step and the flow rate. Each is built here from the
 * library alone. */
#include "tests/support/flows.h"

/* ψ on the wall-normal line through a node, along one tangent. */
typedef struct {
    const enwm_element *element;
    double u_tau;
    double share; /* of its direction */
} Line;

static Line line_through(const Solver *s, Node node, Tangent t) {
    const Wall *wall = &s->wall[node.side];
    const Tangential friction = planes_at(friction_of(wall), node.in_plane);
    const double u_tau = hypot(friction.along[STREAMWISE], friction.along[SPANWISE]);
    return (Line){&wall->element, u_tau, u_tau > 0 ? friction.along[t] / u_tau : 0};
}

static double nodal_psi(Line line, int row) {
    double slope;
    return line.share * enwm_psi(line.element, line.u_tau, line.element->node[row], &slope);
}

typedef struct {
    double mass;    /* M⁻¹ (M_ψ − M Iψ) */
    double viscous; /* M⁻¹ (V_ψ − νK Iψ), in y alone */
} BubbleTerms;

static BubbleTerms bubble_terms(const Solver *s, Node node, Tangent t) {
    const Grid *g = &s->grid;
    const int j = node.row;
    if (j > g->P)
        return (BubbleTerms){0, 0};
    const Line line = line_through(s, node, t);
    const enwm_element *e = line.element;
    double M_psi[MAX_N];
    double V_psi[MAX_N];
    enwm_integrals(e, line.u_tau, M_psi, V_psi);
    const double M_b = line.share * M_psi[j] - e->mass[j] * nodal_psi(line, j);
    double V_b = line.share * V_psi[j];
    for (int a = 0; a <= g->P; a++)
        V_b -= e->nu * 2 / e->h * g->K[j][a] * nodal_psi(line, a);
    return (BubbleTerms){M_b / g->axis[Y].mass[j], V_b / g->axis[Y].mass[j]};
}

/* ---- The projection ---- */

static Solver *about_to_refit(enwm_projection projection) {
    Case setup = turbulent_case("enwm");
    setup.wall.projection = projection;
    setup.wall.window = 0;
    return started(setup, 4);
}

/* M⁻¹ (φ, u) at one time level. The mass term of ψ is in it. */
static const Field *moments(Solver *s, int level, Tangent t) {
    Field *moment = copy_of(s, field_of(&s->grid, s->velocity[level], axis_of(t)));
    for (Node node = first_node(&s->grid); node.exists; next_node(&node))
        moment[node.at] += bubble_terms(s, node, t).mass;
    return moment;
}

TEST(refit_keeps_the_moments) {
    Solver *s = about_to_refit(ENWM_PROJECTION_L2);
    const Field *before[LEVELS][TANGENTS];
    for (int level = 0; level < LEVELS; level++)
        for (Tangent t = 0; t < TANGENTS; t++)
            before[level][t] = moments(s, level, t);
    prepare_walls(s);
    for (int level = 0; level < LEVELS; level++)
        for (Tangent t = 0; t < TANGENTS; t++) {
            const Field *after = moments(s, level, t);
            for (Node node = first_node(&s->grid); node.exists; next_node(&node))
                if (node.row > 0)
                    NEAR(after[node.at], before[level][t][node.at], 1e-14);
        }
    solver_free(s);
}

TEST(refit_moves_the_nodes_but_not_the_wall) {
    Solver *s = about_to_refit(ENWM_PROJECTION_MOMENTUM);
    const Grid *g = &s->grid;
    const Field *before = copy_of(s, velocity(s, X));
    prepare_walls(s);
    double moved = 0;
    for (Node node = first_node(g); node.exists; next_node(&node)) {
        moved = worst(moved, velocity(s, X)[node.at] - before[node.at]);
        if (node.row == 0)
            for (int level = 0; level < LEVELS; level++)
                for (Tangent t = 0; t < TANGENTS; t++)
                    CHECK(field_of(g, s->velocity[level], axis_of(t))[node.at] == 0);
    }
    CHECK(moved > 1e-5);
    solver_free(s);
}

/* The change of ∫ u dy on the wall-normal line through a node, from that of the moments. */
static double gain_of_line(Node foot, const Field *before, const Field *after) {
    const Grid *g = foot.grid;
    double gain = 0;
    for (int row = 0; row <= g->P; row++) {
        const int j = from_wall(g, foot.side, row);
        const Node node = node_at(g, foot.index[X], j, foot.index[Z]);
        gain += g->axis[Y].mass[j] * (after[node.at] - before[node.at]);
    }
    return gain;
}

/* Each line gains that share of the change in its wall row of M_b. */
static void check_gain(enwm_projection projection, int level, Tangent t, double share) {
    Solver *s = about_to_refit(projection);
    const Grid *g = &s->grid;
    const Field *before = moments(s, level, t);
    prepare_walls(s);
    const Field *after = moments(s, level, t);
    double largest = 0;
    for (Node node = first_node(g); node.exists; next_node(&node)) {
        const double change = after[node.at] - before[node.at];
        if (node.row == 0) {
            NEAR(gain_of_line(node, before, after), share * g->axis[Y].mass[0] * change, 1e-15);
            largest = worst(largest, change);
        }
        if (node.row > 1)
            NEAR(change, 0, 1e-14);
    }
    CHECK(largest > 1e-4);
    solver_free(s);
}

TEST(refit_keeps_the_momentum_of_each_line) {
    check_gain(ENWM_PROJECTION_MOMENTUM, 0, STREAMWISE, 0);
    check_gain(ENWM_PROJECTION_MOMENTUM, OLDEST, SPANWISE, 0);
}

TEST(plain_projection_gains_the_wall_row) {
    check_gain(ENWM_PROJECTION_L2, 0, STREAMWISE, 1);
    check_gain(ENWM_PROJECTION_L2, OLDEST, SPANWISE, 1);
}

/* The driving force in the step in which ψ comes on. */
static double force_at_first_fit(enwm_projection projection, double dt) {
    Case setup = with_flag(turbulent_case("enwm"), "--init=laminar");
    setup.wall.projection = projection;
    setup.dt = dt;
    setup.wall.start = 3 * dt;
    Solver *s = started(setup, 4);
    CHECK(*fits_of(&s->wall[LOWER]) == 1);
    const double force = s->mean.force;
    solver_free(s);
    return force;
}

/* Momentum from nothing is removed in one step, by a force that grows as 1/Δt. */
TEST(force_spikes_only_with_the_plain_projection) {
    NEAR(force_at_first_fit(ENWM_PROJECTION_MOMENTUM, 1e-5) /
             force_at_first_fit(ENWM_PROJECTION_MOMENTUM, 1e-4),
         1, 0.01);
    NEAR(force_at_first_fit(ENWM_PROJECTION_L2, 1e-5) /
             force_at_first_fit(ENWM_PROJECTION_L2, 1e-4),
         10, 0.01);
}

/* ---- The step ---- */

/* A solver after a step of BDF1, and the terms of that step's equations. */
typedef struct {
    Solver *solver;
    const Field *old[3]; /* the velocity before it */
    Field *F[3];
    Field *mass[3];
    Field *viscous[3];
} Step;

static Step take_step(void) {
    Case setup = turbulent_case("enwm");
    setup.bdf = 1;
    setup.dt = 0.01;
    Solver *s = started(setup, 1);
    const Grid *g = &s->grid;
    Step step = {.solver = s};
    for (int c = X; c <= Z; c++) {
        step.old[c] = copy_of(s, velocity(s, c));
        step.F[c] = new_field(s);
        step.mass[c] = new_field(s);
        step.viscous[c] = new_field(s);
    }
    CHECK(solver_step(s) == STEP_OK);
    for (Node node = first_node(g); node.exists; next_node(&node)) {
        for (int c = X; c <= Z; c++) {
            const double convection = field_of(g, s->convection[0], c)[node.at];
            step.F[c][node.at] = step.old[c][node.at] / setup.dt - convection;
        }
        for (Tangent t = 0; t < TANGENTS; t++) {
            const BubbleTerms terms = bubble_terms(s, node, t);
            step.mass[axis_of(t)][node.at] = terms.mass;
            step.viscous[axis_of(t)][node.at] = terms.viscous;
        }
    }
    return step;
}

/* ν ∂u/∂y at a wall node, for u = u_p + ψ with the nodal values `nodal`. */
static double wall_shear(const Solver *s, const Field *nodal, Node node, Tangent t) {
    const Grid *g = &s->grid;
    const Line line = line_through(s, node, t);
    double shear = line.share * line.u_tau * line.u_tau;
    for (int row = 0; row <= g->P; row++) {
        const Plane *plane = plane_of(g, nodal, from_wall(g, node.side, row));
        const double u_p = plane[node.in_plane] - nodal_psi(line, row);
        shear += s->setup.nu * 2 / line.element->h * g->D[0][row] * u_p;
    }
    return shear;
}

TEST(step_satisfies_the_enriched_pressure_equation) {
    const Step step = take_step();
    Solver *s = step.solver;
    const Grid *g = &s->grid;
    Field *flux[3];
    for (int c = X; c <= Z; c++)
        flux[c] = copy_of(s, step.F[c]);
    for (Node node = first_node(g); node.exists; next_node(&node))
        for (Tangent t = 0; t < TANGENTS; t++) {
            const int c = axis_of(t);
            flux[c][node.at] += step.mass[c][node.at] / s->setup.dt;
            if (node.row == 0)
                flux[c][node.at] -= wall_shear(s, step.old[c], node, t) / g->axis[Y].mass[0];
        }
    Field *residual = new_field(s);
    for (int d = X; d <= Z; d++) {
        add_derivative(g, &g->axis[d].stiffness, d, 1, s->pressure, residual);
        add_derivative(g, divergence_along(s, d), d, 1, flux[d], residual);
    }
    for (Node node = first_node(g); node.exists; next_node(&node))
        NEAR(residual[node.at], 0, 1e-8);
    solver_free(s);
}

TEST(step_satisfies_the_enriched_momentum_equation) {
    const Step step = take_step();
    Solver *s = step.solver;
    const Grid *g = &s->grid;
    const double nu = s->setup.nu;
    for (int c = X; c <= Z; c++) {
        Field *implicit = copy_of(s, step.viscous[c]); /* ∇p − ν∇²u */
        add_derivative(g, gradient_along(s, c), c, 1, s->pressure, implicit);
        for (int d = X; d <= Z; d++) {
            add_derivative(g, &g->axis[d].stiffness, d, nu, velocity(s, c), implicit);
            if (d != Y)
                add_derivative(g, &g->axis[d].stiffness, d, nu, step.mass[c], implicit);
        }
        const double force = c == X ? s->mean.force : 0;
        for (Node node = first_node(g); node.exists; next_node(&node)) {
            const double left_side = velocity(s, c)[node.at] / s->setup.dt + implicit[node.at];
            if (node.row > 0)
                NEAR(left_side, step.F[c][node.at] + force, 1e-11);
        }
    }
    solver_free(s);
}

TEST(flow_rate_includes_psi) {
    Solver *s = started(turbulent_case("enwm"), 3);
    double nodal = 0;
    double bubble = 0;
    for (Node node = first_node(&s->grid); node.exists; next_node(&node)) {
        nodal += node.volume * velocity(s, X)[node.at];
        bubble += node.volume * bubble_terms(s, node, STREAMWISE).mass;
    }
    NEAR(nodal + bubble, 1, 1e-13);
    CHECK(bubble > 1e-4);
    solver_free(s);
}

/* Without V_b the enriched flow still beats the plain one, but its errors stop falling with P. */
TEST(enrichment_resolves_a_steep_flow) {
    const SteepErrors plain = steep_errors(2, 2, 6, false, 1);
    const SteepErrors coarse = steep_errors(2, 2, 4, true, 1);
    const SteepErrors fine = steep_errors(2, 2, 6, true, 1);
    CHECK(fine.velocity < plain.velocity / 5);
    CHECK(fine.stress < plain.stress / 5);
    CHECK(fine.velocity < coarse.velocity / 6);
    CHECK(fine.stress < coarse.stress / 2);
}
