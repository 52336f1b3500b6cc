/* The 1D channel by itself: its two forms, its projections and its steady states. */
#include "sem1d/commands.h"
#include "tests/support/check.h"

static const double DT = 0.01;

static double parabola(double y) {
    return 1.5 * y * (2 - y);
}

/* Cess's flow of bulk velocity 1. ψ is fitted at the start of steps 11, 21, … of length DT. */
static Case1D short_case(Form1D form, enwm_projection projection, double re_tau) {
    return (Case1D){.form = form,
                    .projection = projection,
                    .quadrature = ENWM_RULE_GRADED,
                    .elements = 3,
                    .order = 4,
                    .bdf = 3,
                    .nu = 1 / (re_tau * cess_bulk_plus(re_tau)),
                    .eddy_re_tau = re_tau,
                    .wall_start = 10 * DT,
                    .wall_window = 10 * DT};
}

static void run_steps(Channel1D *c, int steps, double dt) {
    for (int step = 0; step < steps; step++)
        channel1d_step(c, dt);
}

static double at_node(const Channel1D *c, int i) {
    return c->u[0][i] + c->mesh.E[i];
}

TEST(forms_agree_through_refits_while_u_p_jumps) {
    static Channel1D paper, bubble;
    for (enwm_projection projection = ENWM_PROJECTION_L2; projection <= ENWM_PROJECTION_MOMENTUM;
         projection++) {
        Case1D set = short_case(PAPER_FORM, projection, 1000);
        channel1d_init(&paper, &set, parabola);
        set.form = BUBBLE_FORM;
        channel1d_init(&bubble, &set, parabola);
        const double h = 1.0 / set.elements;
        double psi_top = 0, slope;
        for (int step = 0; step < 45; step++) {
            channel1d_step(&paper, DT);
            channel1d_step(&bubble, DT);
            for (int i = 0; i < paper.mesh.nodes; i++)
                NEAR(at_node(&paper, i), at_node(&bubble, i), 1e-13);
            NEAR(paper.force, bubble.force, 1e-12);
            psi_top = enwm_psi(&paper.mesh.element, paper.mesh.u_tau, h, &slope);
            const Point1D below = mesh1d_at(&paper.mesh, paper.u[0], h - 1e-15);
            const Point1D above = mesh1d_at(&paper.mesh, paper.u[0], h + 1e-15);
            NEAR((above.u - above.psi) - (below.u - below.psi), psi_top, 1e-13);
            const double psi =
                enwm_psi(&paper.mesh.element, paper.mesh.u_tau, paper.mesh.y[1], &slope);
            NEAR(bubble.u[0][1] - paper.u[0][1], psi, 1e-13); /* one stores u, and the other u_p */
        }
        CHECK(paper.fits == 4 && psi_top > 0.5);
    }
}

/* (φ₀, u), from the library alone. u is 0 at the wall's node, so it is ∫ φ₀ ψ dy. */
static double wall_row(const Channel1D *c) {
    double mass[MAX_LOCAL_1D], viscous[MAX_LOCAL_1D];
    enwm_integrals(&c->mesh.element, c->mesh.u_tau, mass, viscous);
    return mass[0];
}

/* ∫ u dy of a time level, by quadrature of u itself. */
static double integral_of_level(const Channel1D *c, int level) {
    const enwm_element *element = &c->mesh.element;
    double sum = 0;
    for (int e = 0; e < c->mesh.set.elements; e++)
        for (int q = 0; q < element->points; q++) {
            const double y = e * element->h + element->y[q];
            sum += element->weight[q] * mesh1d_at(&c->mesh, c->u[level], y).u;
        }
    return sum;
}

/* After the step that began with a fit, levels 1 and 2 are as the projection left them. */
static void check_momentum_in_fits(Form1D form, enwm_projection projection) {
    const Case1D set = short_case(form, projection, 1000);
    Channel1D c;
    channel1d_init(&c, &set, parabola);
    run_steps(&c, 10, DT);
    for (int fit = 1; fit <= 3; fit++) {
        const double old_row = wall_row(&c);
        channel1d_step(&c, DT);
        const double row_change = wall_row(&c) - old_row;
        const double gain = projection == ENWM_PROJECTION_L2 ? row_change : 0;
        CHECK(c.fits == fit && fabs(row_change) > 1e-6);
        NEAR(c.momentum_gain, gain, 2e-15);
        NEAR(integral_of_level(&c, 1), 1 + gain, 1e-14);
        NEAR(integral_of_level(&c, 2), 1 + gain, 1e-14);
        NEAR(at_node(&c, 0), 0, 0);
        run_steps(&c, 9, DT);
    }
}

TEST(refit_in_1d_keeps_the_momentum) {
    check_momentum_in_fits(PAPER_FORM, ENWM_PROJECTION_MOMENTUM);
    check_momentum_in_fits(BUBBLE_FORM, ENWM_PROJECTION_MOMENTUM);
}

TEST(plain_projection_in_1d_gains_the_wall_row) {
    check_momentum_in_fits(PAPER_FORM, ENWM_PROJECTION_L2);
    check_momentum_in_fits(BUBBLE_FORM, ENWM_PROJECTION_L2);
}

/* To BDF3, a gain g at all old levels is a change of momentum at the rates (−11/6, 7/6, −1/3) g/Δt.
 * The force supplies that through the nodes off the wall, whose mass is 1 − m₀. With the momentum
 * kept, f Δt vanishes with Δt. */
TEST(force_spike_is_the_gained_momentum_over_the_step) {
    const double dt = 1e-6, rate[] = {-11.0 / 6, 7.0 / 6, -1.0 / 3, 0};
    for (enwm_projection projection = ENWM_PROJECTION_L2; projection <= ENWM_PROJECTION_MOMENTUM;
         projection++) {
        Case1D set = short_case(BUBBLE_FORM, projection, 1000);
        set.wall_start = 5 * dt;
        Channel1D c;
        channel1d_init(&c, &set, parabola);
        run_steps(&c, 5, dt);
        const double free_mass = 1 - c.mesh.element.mass[0];
        for (int step = 0; step < 4; step++) {
            channel1d_step(&c, dt);
            const double spike = c.force * dt * free_mass / wall_row(&c);
            NEAR(spike, projection == ENWM_PROJECTION_L2 ? rate[step] : 0, 1e-4);
        }
    }
}

static double plug_flow(double y) {
    (void)y;
    return 1;
}

/* Poiseuille flow of bulk velocity 1 has the slope 3 at the wall, and f = 3ν. */
TEST(laminar_1d_channel_ends_as_a_parabola) {
    for (Form1D form = BUBBLE_FORM; form <= PAPER_FORM; form++) {
        const Case1D set = {
            .form = form, .elements = 3, .order = 4, .bdf = 3, .nu = 0.5, .wall_start = HUGE_VAL};
        Channel1D c;
        channel1d_init(&c, &set, plug_flow);
        run_steps(&c, 200, 0.03);
        for (int i = 0; i < c.mesh.nodes; i++)
            NEAR(at_node(&c, i), parabola(c.mesh.y[i]), 1e-12);
        NEAR(mesh1d_at(&c.mesh, c.u[0], 0).slope, 3, 1e-11);
        NEAR(c.force, 3 * set.nu, 1e-11);
    }
}

/* A mesh that resolves the wall must find Cess's flow, whatever ψ is. */
TEST(resolved_1d_channel_ends_as_the_steady_flow) {
    const double re_tau = 30;
    Case1D set = short_case(BUBBLE_FORM, ENWM_PROJECTION_MOMENTUM, re_tau);
    set.elements = 2;
    set.order = 7;
    set.wall_start = 0;
    set.wall_window = 1e3;
    Channel1D c;
    channel1d_init(&c, &set, parabola);
    run_steps(&c, 2000, 0.05);
    const double u_tau = re_tau * set.nu;
    CHECK(c.fits == 1);
    NEAR(sqrt(c.force) / u_tau, 1, 1e-4);
    NEAR(sqrt(set.nu * mesh1d_at(&c.mesh, c.u[0], 0).slope) / u_tau, 1, 1e-2);
    NEAR(at_node(&c, c.mesh.nodes - 1) / u_tau / cess_u_plus(1, re_tau), 1, 1e-4);
}

/* Runs with 40, 80 and 160 steps differ as their errors do. The first step is BDF1, whose error of
 * order Δt² would hide the third order of BDF3. With the times t_n = end (n/steps)² it is of order
 * 1/steps⁴. ψ is fitted once, at time 0: a later fit would put a kink into u(t). */
static double measured_order(Case1D set) {
    static Channel1D run[3];
    set.wall_start = 0;
    set.wall_window = 1e9;
    for (int r = 0, steps = 40; r < 3; r++, steps *= 2) {
        channel1d_init(&run[r], &set, parabola);
        const double end = 5 * channel1d_stable_dt(&run[r]);
        for (int n = 1; n <= steps; n++)
            channel1d_step(&run[r], end * n * n / (steps * steps) - run[r].time);
    }
    const int nodes = run[0].mesh.nodes;
    return log2(largest_difference(nodes, run[0].u[0], run[1].u[0]) /
                largest_difference(nodes, run[1].u[0], run[2].u[0]));
}

TEST(channel_in_1d_has_the_order_of_its_bdf) {
    Case1D set = short_case(BUBBLE_FORM, ENWM_PROJECTION_MOMENTUM, 2000);
    for (int size = 2; size <= 5; size += 3)
        for (int k = 1; k <= ENWM_MAX_BDF; k++) {
            set.elements = set.order = size;
            set.bdf = k;
            NEAR(measured_order(set), k, 0.1);
        }
}
