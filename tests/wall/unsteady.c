/* The unsteady model: its layer alone against exact solutions, and its momentum in the solver. */
#define UNSTEADY_MODEL UNSTEADY_MODEL_OF_THE_TESTS
#include "wall/unsteady.c" /* NOLINT(bugprone-suspicious-include) */

#include "tests/support/cases.h"

#include <complex.h>

/* ---- The layer under the force cos ωt, with a constant ν_t and no stress at the top ---- */

static const double NU = 1e-4, TOP = 0.2, OMEGA = 1, RATE = 0.7;

/* With the lag, the eddies act as the complex viscosity ν_t/(1 + iω t_R). */
static double complex lagging(double nu_t) {
    return nu_t / (1 + I * OMEGA / RATE);
}

static double complex stokes(double nu_t, double y, double time) {
    const double complex k = csqrt(I * OMEGA / (NU + lagging(nu_t)));
    return (1 - ccosh(k * (TOP - y)) / ccosh(k * TOP)) * cexp(I * OMEGA * time) / (I * OMEGA);
}

static Layer exact_layer(const FineMesh *mesh, double nu_t, double time) {
    Layer layer = {.psi = {0}};
    for (int i = 0; i < mesh->cells; i++) {
        const double complex top = stokes(nu_t, mesh->y[i + 1], time);
        const double complex rise = top - stokes(nu_t, mesh->y[i], time);
        layer.psi[i + 1] = creal(top);
        layer.R[i] = creal(lagging(nu_t) * rise / width(mesh, i));
    }
    return layer;
}

/* The largest error between the nodes, over one period. */
static double stokes_error(double nu_t, int cells, int steps) {
    const double dt = 2 * M_PI / OMEGA / steps;
    const enwm_element element = {.nu = NU, .h = TOP};
    const FineMesh mesh = fine_mesh(&element, cells);
    Clock clock = {.step = LEVELS, .dt = {dt, dt, dt}};
    double viscosity[CELLS];
    Layer level[LEVELS];
    for (int i = 0; i < CELLS; i++)
        viscosity[i] = nu_t;
    for (int k = 0; k < LEVELS; k++)
        level[k] = exact_layer(&mesh, nu_t, -k * dt);

    double error = 0;
    for (int n = 0; n < steps; n++) {
        clock_advance(&clock, dt, LEVELS);
        const Step step = {&mesh, &clock, viscosity, RATE};
        const Layer layer[TANGENTS] = {advance(&step, level, cos(OMEGA * clock.time), 0)};
        memmove(&level[1], &level[0], OLDEST * sizeof(Layer));
        level[0] = layer[STREAMWISE];
        for (int k = 0; k <= 10; k++) {
            const double y = TOP * k * k / 100;
            const double psi = interpolate(&element, cells, layer, y).value[STREAMWISE];
            error = worst(error, psi - creal(stokes(nu_t, y, clock.time)));
        }
    }
    return error;
}

TEST(layer_converges_to_stokes_solution) {
    for (int eddies = 0; eddies <= 1; eddies++) {
        const double nu_t = 5 * NU * eddies;
        const double in_space = stokes_error(nu_t, CELLS / 2, 800) / stokes_error(nu_t, CELLS, 800);
        const double in_time = stokes_error(nu_t, CELLS, 16) / stokes_error(nu_t, CELLS, 32);
        CHECK(log2(in_space) > 1.9);
        CHECK(log2(in_time) > 2.5);
        CHECK(stokes_error(nu_t, CELLS, 800) < 1e-3);
    }
}

/* One endless step from rest, under the force r τ and the stress τ (1 − r h) at the top. */
static void check_steady_layer(const char *law, double r) {
    static const Layer STILL[LEVELS];
    static State state;
    const double u_tau = 0.05;
    Solver *s = create(with_flag(turbulent_case("unsteady"), law));
    Wall *wall = &s->wall[LOWER];
    wall->balance.mean_stress = 1;
    wall->balance.mean_force = r;
    const Tangential friction = {{u_tau, 0}};
    const double g = gradient_term(wall);
    const double tau = s->setup.nu * law_of_the_wall(wall, friction, g, 0).slope[STREAMWISE];
    const FineMesh mesh = fine_mesh(&wall->element, CELLS);
    state.tau_e = (Tangential){{0.6 * tau, -0.8 * tau}};
    find_eddy_viscosity(wall, &mesh, &state);

    Clock clock = {0};
    clock_advance(&clock, 1e15, 1);
    const Step step = {&mesh, &clock, state.nu_t, 1};
    const Layer layer[TANGENTS] = {advance(&step, STILL, r * tau, tau * (1 - r * wall->element.h))};
    for (int k = 1; k <= 20; k++) {
        const double y = wall->element.h * pow(k / 20.0, 3);
        const double psi = interpolate(&wall->element, CELLS, layer, y).value[STREAMWISE];
        NEAR(psi / law_of_the_wall(wall, friction, g, y).value[STREAMWISE], 1, 1e-3);
    }
    NEAR(stress_of(&mesh, layer).along[STREAMWISE] / tau, 1, 1e-3);
    solver_free(s);
}

TEST(law_is_the_steady_solution_of_the_layer) {
    check_steady_layer("--law=luchini", 1);
    check_steady_layer("--law=luchini", 0);
    check_steady_layer("--law=reichardt", 1);
}

/* With the wall's stress τ held, the eddies' strength obeys dτ_e/dt = τ_e (τ − τ_e)/(200 ν). From
 * τ_e = τ/2 that is the logistic curve τ/(1 + exp(−τ t/200ν)). And t_R is 100 ν/τ_e. */
TEST(eddies_lag_by_the_documented_times) {
    enum { STEPS = 400 };
    Solver *s = started(turbulent_case("unsteady"), 1);
    Wall *wall = &s->wall[LOWER];
    State *state = wall->state;
    const FineMesh mesh = fine_mesh(&wall->element, CELLS);
    const double tau = length_of(stress_of(&mesh, state->layer));
    const double nu = s->setup.nu;
    const Clock clock = {.dt = {200 * nu / tau / STEPS}};
    state->tau_e = scaled(0.5, stress_of(&mesh, state->layer));
    for (int step = 0; step < STEPS; step++)
        prepare(wall, &clock, s->velocity[0]);
    const double logistic = 1 / (1 + exp(-1));
    NEAR(length_of(state->tau_e) / tau, logistic, 1e-3);
    NEAR(state->stress_rate * 100 * nu / tau, logistic, 1e-3);
    solver_free(s);
}

/* ---- In the solver ---- */

/* In both directions the walls take the force less the gain of momentum. The mean in the wall
 * element is ψ, and the wall is no-slip. */
static void check_momentum(Case setup) {
    setup.span_force = 0.02;
    setup.pulse = 0.3;
    setup.pulse_period = 3;
    Solver *s = started(with_flag(setup, "--sgs=vreman"), 0);
    const Grid *g = &s->grid;
    double earlier_bulk_z[LEVELS] = {0};
    for (int step = 0; step < 15; step++) {
        levels_push(earlier_bulk_z, s->mean.bulk_z);
        CHECK(solver_step(s) == STEP_OK);
        double gain = s->clock.gamma * latest(s, BULK_Z);
        for (int level = 0; level < LEVELS; level++)
            gain += s->clock.beta[level] * earlier_bulk_z[level];
        NEAR(latest(s, TAU_Z), setup.span_force - gain, 1e-12);
        NEAR(latest(s, TAU_FORCE), latest(s, TAU_WALL), 1e-11);
        if (setup.forcing == FLOW_RATE)
            NEAR(latest(s, BULK), 1 + 0.3 * sin(2 * M_PI * s->clock.time / 3), 1e-13);
    }
    for (Side side = LOWER; side < SIDES; side++) {
        const Wall *wall = &s->wall[side];
        for (int row = 0; row <= g->P; row++) {
            const Psi psi = wall->model->psi(wall, 0, wall->element.node[row]);
            NEAR(s->mean.U[from_wall(g, side, row)], wall->speed + psi.value[STREAMWISE], 1e-13);
            NEAR(s->mean.W[from_wall(g, side, row)], psi.value[SPANWISE], 1e-13);
            CHECK((psi.value[SPANWISE] > 0) == (row > 0));
        }
    }
    solver_free(s);
}

TEST(unsteady_keeps_both_components_of_momentum) {
    const Case setup = with_flag(turbulent_case("unsteady"), "--law=luchini");
    check_momentum(setup);
    check_momentum(with_flag(setup, "--forcing=gradient"));
    check_momentum(with_flag(with_flag(setup, "--wall-speed=2.5"), "--frame=1"));
}
