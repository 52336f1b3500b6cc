/* The balanced model. */
#include "tests/support/cases.h"

/* Checks every step of four runs, which differ in all that could move momentum. */
static void at_every_step(void (*check)(const Solver *s)) {
    enum { VARIANTS = 4, FLAGS = 4 };
    static const char *const VARIANT[VARIANTS][FLAGS] = {
        {"--forcing=flow-rate", "--sgs=vreman", "--filter=0", "--law=reichardt"},
        {"--forcing=gradient", "--sgs=vreman", "--filter=0", "--law=reichardt"},
        {"--forcing=flow-rate", "--sgs=vreman", "--filter=0.1", "--law=spalding"},
        {"--forcing=gradient", "--sgs=none", "--filter=0.1", "--law=reichardt"},
    };
    for (int variant = 0; variant < VARIANTS; variant++) {
        Case setup = turbulent_case("balanced");
        for (int flag = 0; flag < FLAGS; flag++)
            setup = with_flag(setup, VARIANT[variant][flag]);
        Solver *s = started(setup, 0);
        for (int step = 0; step < 20; step++) {
            CHECK(solver_step(s) == STEP_OK);
            check(s);
        }
        solver_free(s);
    }
}

static void momentum_closes(const Solver *s) {
    NEAR(latest(s, TAU_FORCE), latest(s, TAU_WALL), 5e-12);
}

TEST(balanced_momentum_closes) {
    at_every_step(momentum_closes);
}

static void flow_rate_is_held(const Solver *s) {
    if (s->setup.forcing == FLOW_RATE)
        NEAR(latest(s, BULK), 1, 1e-13);
}

TEST(balanced_holds_the_flow_rate) {
    at_every_step(flow_rate_is_held);
}

static void mean_is_the_law(const Solver *s) {
    for (Side side = LOWER; side < SIDES; side++) {
        const enwm_element *element = &s->wall[side].element;
        const double u_tau = *u_tau_in(&s->wall[side]);
        for (int row = 0; row <= s->grid.P; row++) {
            double slope;
            const double law = enwm_psi(element, u_tau, element->node[row], &slope);
            NEAR(s->mean.U[from_wall(&s->grid, side, row)], law, 1e-13);
        }
    }
}

TEST(balanced_mean_is_the_law_in_the_wall_element) {
    at_every_step(mean_is_the_law);
}

/* ---- Luchini's law, with its gradient term, and a sliding wall ---- */

static Case luchini_case(double wall_speed) {
    Case setup = with_flag(turbulent_case("balanced"), "--law=luchini");
    setup = with_flag(setup, "--sgs=vreman");
    setup.form = SKEW_SYMMETRIC;
    setup.frame = 0.9;
    setup.wall.upper_speed = wall_speed;
    return setup;
}

/* U = speed + u_τ (u⁺ + r y), with a signed u_τ. The stress is ν times its slope at the wall. */
static void check_law(const Solver *s, Side side, double r) {
    const double u_tau = *u_tau_in(&s->wall[side]);
    const double speed = side == UPPER ? s->setup.wall.upper_speed : 0;
    const double nu = s->setup.nu;
    double slope;
    for (int row = 0; row <= s->grid.P; row++) {
        const double y = s->grid.axis[Y].at[row];
        const double u_plus = enwm_luchini(y * fabs(u_tau) / nu, &slope);
        NEAR(s->mean.U[from_wall(&s->grid, side, row)], speed + u_tau * (u_plus + r * y), 1e-10);
    }
    enwm_luchini(0, &slope);
    const double stress = side == LOWER ? latest(s, TAU_LOWER) : -latest(s, TAU_UPPER);
    NEAR(stress, u_tau * (fabs(u_tau) * slope + nu * r), 1e-13);
}

static void check_symmetric_flow(double wall_speed, double r) {
    Solver *s = started(with_flag(luchini_case(wall_speed), "--init=laminar"), 6);
    check_law(s, LOWER, r);
    check_law(s, UPPER, r);
    solver_free(s);
}

TEST(gradient_term_is_1_in_a_channel_and_0_in_couette_flow) {
    check_symmetric_flow(0, 1);
    check_symmetric_flow(2, 0);
}

/* The force that slows the flow down is negative. But the walls take none of that part, so the
 * total stress of the mean flow still falls as 1 − y. */
TEST(gradient_term_stays_1_under_a_pulsation) {
    Case setup = with_flag(luchini_case(0), "--init=laminar");
    setup.pulse = 0.3;
    setup.pulse_period = 2;
    Solver *s = started(setup, 1);
    double least_force = 0;
    while (s->clock.time < setup.pulse_period && solver_step(s) == STEP_OK) {
        check_law(s, LOWER, 1);
        check_law(s, UPPER, 1);
        least_force = fmin(least_force, s->mean.force);
    }
    CHECK(least_force < -0.9); /* −0.3 ω, and a little friction */
    solver_free(s);
}

/* Early in a run the running means are plain means. */
static void check_sliding_wall(double wall_speed, double lower_sign, double upper_sign) {
    Solver *s = started(luchini_case(wall_speed), 0);
    double impulse[SIDES] = {0};
    double drive = 0;
    for (int step = 0; step < 10; step++) {
        CHECK(solver_step(s) == STEP_OK);
        const double stress[SIDES] = {latest(s, TAU_LOWER), -latest(s, TAU_UPPER)};
        for (Side side = LOWER; side < SIDES; side++) {
            check_law(s, side, step == 0 ? 0 : fmax(-1, fmin(drive / impulse[side], 1)));
            impulse[side] += latest(s, DT) * stress[side];
        }
        drive += latest(s, DT) * s->mean.force;
        NEAR(2 * s->mean.force, stress[LOWER] + stress[UPPER], 1e-11);
        momentum_closes(s);
        flow_rate_is_held(s);
    }
    CHECK(lower_sign * impulse[LOWER] > 0);
    CHECK(upper_sign * impulse[UPPER] > 0);
    solver_free(s);
}

TEST(balanced_keeps_its_law_and_momentum_at_a_sliding_wall) {
    check_sliding_wall(0, 1, 1);
    check_sliding_wall(-1, 1, 1);
    check_sliding_wall(2.5, 1, -1);
}

/* ---- The balance of momentum, for both models that have one ---- */

static void check_trial_has_no_effects(const char *model) {
    Solver *s = started(turbulent_case(model), 3);
    const Wall *wall = &s->wall[LOWER];
    const size_t size = wall->model->state_size;
    void *before = memcpy(needed(malloc(size)), wall->state, size);
    double *const U[TANGENTS] = {s->mean.U, s->mean.W};
    WallTrial trial = {.stress = {{0, 0}}};
    momentum_try(wall, &s->clock, (Tangential){{0.5, 0}}, (Tangential){{0.5, 0}}, U, &trial);
    CHECK(trial.stress.along[STREAMWISE] > 1.01 * wall->taken.along[STREAMWISE]);
    CHECK(memcmp(before, wall->state, size) == 0);
    free(before);
    solver_free(s);
}

TEST(trial_leaves_the_state_alone) {
    check_trial_has_no_effects("balanced");
    check_trial_has_no_effects("unsteady");
}
