/* Rung 4 far from its steady state, which is all that its own check sees. */
#include "enwm.h"
#include "tests/support/check.h"

int rung4_main(void);
#define main rung4_main
#include "lessons/4_balance.c" /* NOLINT(bugprone-suspicious-include) */
#undef main

static void start_at_random(void) {
    set_up_basis();
    friction = 0.9;
    for (int i = 1; i < GY; i++)
        u_p[i] = random_between(0, 5);
}

static double velocity_at(int i) {
    return u_p[i] + psi(friction, i < P ? H * (1 + gll[i]) / 2 : H);
}

/* The true flow has u′ = (1 − y)/(ν + ν_t), and by parts ∫ u dy = ∫ (1 − y) u′ dy. */
TEST(rung_4_holds_the_true_flow_rate) {
    set_up_basis();
    double flow_rate = 0;
    for (int q = 0; q < Q; q++) {
        const double y = (1 + point[q]) / 2;
        flow_rate += weight[q] / 2 * (1 - y) * (1 - y) / (NU + cess(y));
    }
    NEAR(FLOW_RATE, flow_rate, 5e-4);
}

TEST(rung_4_has_the_librarys_momentum_of_psi) {
    static enwm_element element;
    double M_psi[N], V_psi[N], du;
    start_at_random();
    memset(u_p, 0, sizeof u_p);
    CHECK(enwm_element_init(&element, enwm_law_at(0), P, H, NU, ENWM_RULE_GRADED, 0) == ENWM_OK);
    enwm_integrals(&element, friction, M_psi, V_psi);
    double sum = (1 - H) * enwm_psi(&element, friction, H, &du);
    for (int a = 0; a < N; a++)
        sum += M_psi[a];
    NEAR(momentum(), sum, 1e-12);
}

TEST(rung_4_gains_the_force_less_the_reaction) {
    start_at_random();
    const double before = momentum();
    const double f = take_step();
    NEAR(momentum(), FLOW_RATE, 1e-11);
    NEAR(momentum() - before, DT * (f - reaction), 1e-11);
}

TEST(rung_4_refits_without_moving_a_node) {
    double before[GY];
    start_at_random();
    for (int i = 0; i < GY; i++)
        before[i] = velocity_at(i);
    refit();
    NEAR(psi(friction, H), before[P], 1e-12);
    for (int i = 0; i < GY; i++)
        NEAR(velocity_at(i), before[i], 1e-13);
}

TEST(rung_4_balances_to_the_law_and_the_impulse) {
    start_at_random();
    reaction = 0.5;
    const double expected = momentum() + DT * (0.5 - 0.9 * 0.9);
    balance();
    NEAR(momentum(), expected, 1e-12);
    for (int a = 1; a < P; a++)
        NEAR(u_p[a], u_p[P], 0);
}
