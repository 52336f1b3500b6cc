/* The 1D channel by itself: its two forms, its projections and its steady states. */
#include "sem1d/lessons.h"
#include "tests/support/check.h"

#include <math.h>
#include <stdlib.h>

static const Form1D *const FORMS[] = {&PAPER_FORM, &BUBBLE_FORM};
static const double DT = 0.01;

/* ψ is fitted at the start of steps 11, 21, … of length DT. */
static Case1D short_case(const Form1D *form, enwm_projection projection) {
    Case1D set = channel_lesson_case(enwm_law_at(0), 1000, 3, 4);
    set.form = form;
    set.projection = projection;
    set.wall_start = 10 * DT;
    set.wall_window = 10 * DT;
    return set;
}

static Channel1D *run_steps(Case1D set, int steps, double dt) {
    Channel1D *c = channel1d_create(&set);
    if (!c)
        abort();
    for (int step = 0; step < steps; step++)
        channel1d_step(c, dt);
    return c;
}

TEST(forms_agree_through_refits_while_u_p_jumps) {
    for (enwm_projection projection = ENWM_PROJECTION_L2; projection <= ENWM_PROJECTION_MOMENTUM;
         projection++) {
        Channel1D *paper = run_steps(short_case(&PAPER_FORM, projection), 0, DT);
        Channel1D *bubble = run_steps(short_case(&BUBBLE_FORM, projection), 0, DT);
        const int P = paper->mesh.P;
        for (int step = 0; step < 45; step++) {
            channel1d_step(paper, DT);
            channel1d_step(bubble, DT);
            for (int i = 0; i < paper->mesh.nodes; i++)
                NEAR(paper->Iu[i], bubble->Iu[i], 1e-13);
            NEAR(paper->force, bubble->force, 1e-12);
            NEAR(paper->u[0].u_p[1][0] - paper->u[0].u_p[0][P], paper->mesh.psi[P], 1e-14);
        }
        CHECK(paper->fits == 4 && paper->mesh.psi[P] > 0.5);
        free(paper);
        free(bubble);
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
    Vector1D Iu;
    for (int i = 0; i < c->mesh.nodes; i++)
        Iu[i] = c->set.form->at_node(&c->mesh, &c->u[level], i);
    double sum = 0;
    for (int e = 0; e < c->mesh.elements; e++)
        for (int q = 0; q < element->points; q++)
            sum += element->weight[q] * mesh1d_at(&c->mesh, Iu, e * element->h + element->y[q]).u;
    return sum;
}

/* After the step that began with a fit, levels 1 and 2 are as the projection left them. */
static void check_momentum_in_fits(const Form1D *form, enwm_projection projection) {
    Channel1D *c = run_steps(short_case(form, projection), 10, DT);
    for (int fit = 1; fit <= 3; fit++) {
        const double old_row = wall_row(c);
        channel1d_step(c, DT);
        const double row_change = wall_row(c) - old_row;
        const double gain = projection == ENWM_PROJECTION_L2 ? row_change : 0;
        CHECK(c->fits == fit && fabs(row_change) > 1e-6);
        NEAR(c->momentum_gain, gain, 2e-15);
        NEAR(integral_of_level(c, 1), 1 + gain, 1e-14);
        NEAR(integral_of_level(c, 2), 1 + gain, 1e-14);
        NEAR(c->Iu[0], 0, 0);
        for (int step = 1; step < 10; step++)
            channel1d_step(c, DT);
    }
    free(c);
}

TEST(refit_in_1d_keeps_the_momentum) {
    for (int form = 0; form < 2; form++)
        check_momentum_in_fits(FORMS[form], ENWM_PROJECTION_MOMENTUM);
}

TEST(plain_projection_in_1d_gains_the_wall_row) {
    for (int form = 0; form < 2; form++)
        check_momentum_in_fits(FORMS[form], ENWM_PROJECTION_L2);
}

/* To BDF3, a gain g at all old levels is a change of momentum at the rates (−11/6, 7/6, −1/3) g/Δt.
 * The force supplies that through the nodes off the wall, whose mass is 1 − m₀. With the momentum
 * kept, f Δt vanishes with Δt. */
TEST(force_spike_is_the_gained_momentum_over_the_step) {
    const double dt = 1e-6, rate[] = {-11.0 / 6, 7.0 / 6, -1.0 / 3, 0};
    for (enwm_projection projection = ENWM_PROJECTION_L2; projection <= ENWM_PROJECTION_MOMENTUM;
         projection++) {
        Case1D set = short_case(&BUBBLE_FORM, projection);
        set.wall_start = 5 * dt;
        Channel1D *c = run_steps(set, 5, dt);
        const double free_mass = 1 - c->mesh.element.mass[0];
        for (int step = 0; step < 4; step++) {
            channel1d_step(c, dt);
            const double spike = c->force * dt * free_mass / wall_row(c);
            NEAR(spike, projection == ENWM_PROJECTION_L2 ? rate[step] : 0, 1e-4);
        }
        free(c);
    }
}

static double plug_flow(double y) {
    (void)y;
    return 1;
}

/* Poiseuille flow of bulk velocity 1 has f = 3ν. */
TEST(laminar_1d_channel_ends_as_a_parabola) {
    for (int form = 0; form < 2; form++) {
        Case1D set = short_case(FORMS[form], ENWM_PROJECTION_MOMENTUM);
        set.eddy_re_tau = 0;
        set.nu = 0.5;
        set.wall_start = HUGE_VAL;
        set.initial = plug_flow;
        Channel1D *c = run_steps(set, 200, 0.03);
        for (int i = 0; i < c->mesh.nodes; i++)
            NEAR(c->Iu[i], 1.5 * c->mesh.y[i] * (2 - c->mesh.y[i]), 1e-12);
        NEAR(c->u_tau_wall, sqrt(3 * set.nu), 1e-11);
        NEAR(c->u_tau_force, sqrt(3 * set.nu), 1e-11);
        free(c);
    }
}

/* A mesh that resolves the wall must find Cess's flow, whatever ψ is. */
TEST(resolved_1d_channel_ends_as_the_steady_flow) {
    const double re_tau = 30;
    Case1D set = channel_lesson_case(enwm_law_at(0), re_tau, 2, 7);
    set.wall_start = 0;
    set.wall_window = 1e3;
    Channel1D *c = run_steps(set, 2000, 0.05);
    const double u_tau = re_tau * set.nu;
    CHECK(c->fits == 1);
    NEAR(c->u_tau_force / u_tau, 1, 1e-4);
    NEAR(c->u_tau_wall / u_tau, 1, 1e-2);
    NEAR(c->Iu[c->mesh.nodes - 1] / u_tau / cess_u_plus(1, re_tau), 1, 1e-4);
    free(c);
}

/* Two elements of order 2 are too few to find the friction, and the verdict must say so. */
TEST(channel_lesson_measures_the_orders_and_can_fail) {
    const Case1D set = channel_lesson_case(enwm_law_at(0), 2000, 2, 2);
    const ChannelLesson lesson = channel_lesson(&set);
    CHECK(lesson.outcome == CHANNEL_RAN && !lesson.passed);
    NEAR(lesson.form_gap, 0, 1e-12);
    for (int k = 1; k <= ENWM_MAX_BDF; k++)
        NEAR(lesson.time_order[k - 1], k, 0.1);
}

TEST(channel_in_1d_refuses_settings_out_of_range) {
    enum { CASES = 4 };
    Case1D bad[CASES];
    for (int k = 0; k < CASES; k++)
        bad[k] = short_case(&BUBBLE_FORM, ENWM_PROJECTION_L2);
    bad[0].elements = MAX_ELEMENTS_1D + 1;
    bad[1].order = ENWM_MAX_ORDER + 1;
    bad[2].bdf = 0;
    bad[3].nu = NAN;
    for (int k = 0; k < CASES; k++) {
        Channel1D *c = channel1d_create(&bad[k]);
        CHECK(!c);
        free(c);
    }
}
