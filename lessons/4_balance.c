/* Rung 4: balance. Rung 3 now steps in time, with ψ fixed and K acting on the new u_p:
 *
 *     M_i (u_p[i] − u_old[i])/Δt + Σ_j K_ij u_p[j] = M_i f − V_ψ,i.
 *
 * As in a 3D simulation, f is whatever keeps the true flow rate, and element 0 has too few eddies.
 * The wall's equation, i = 0, is dropped. By how much its right side exceeds its left is the
 * reaction S. The φ add up to 1 and the φ′ to 0, so all the equations add up to d/dt ∫ u = f − S.
 * The wall therefore brakes the flow with S, whatever the slope says. */
#include "../enwm.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { NY = 5, P = 5 }; /* NY elements, each of height H and order P */
static const double NU = 1.0 / 2000;
static const double FLOW_RATE = 21.496; /* ∫ u dy of the true flow at this ν, whose u_τ is 1 */
static const double EDDY_SHARE = 0.5;   /* the share of ν_t that element 0 has */
static const double DT = 0.25, END_TIME = 12; /* Δt, and how long each model runs */

enum { N = P + 1, GY = NY * P + 1 }; /* the nodes of one element, and of the whole grid */
static const double H = 1.0 / NY;
enum { Q = 256 }; /* the points of a fine rule, since ν_t is no polynomial */
static double gll[N], gll_weight[N], point[Q], weight[Q];
static double slope[Q][N]; /* [q][a] is dφ_a/dx at point q. Point 0 is the element's bottom */
static double u_p[GY];     /* the polynomial's values at the nodes of the whole grid */
static double friction;    /* the u_τ of ψ. While it is zero, so is ψ */
static double u_old[GY], reaction;

/* Cess's ν_t, a fit to measured flows: zero at the wall, then near 0.426 y, and then level. */
static double cess(double y) {
    const double outer = 0.426 * y * (2 - y) * (3 - 4 * y + 2 * y * y) / 3;
    const double damping = 1 - exp(-y / NU / 25.4);
    return (hypot(NU, outer * damping) - NU) / 2;
}

/* Rung 3's law, now from the library. */
static double psi(double u_tau, double y) {
    double unused;
    return u_tau * enwm_reichardt(y * u_tau / NU, &unused);
}

static double psi_slope(double u_tau, double y) {
    double slope_plus;
    enwm_reichardt(y * u_tau / NU, &slope_plus);
    return u_tau * u_tau / NU * slope_plus;
}

/* Rung 1's rules, on −1 ≤ x ≤ 1. In element e, y = H (e + (1 + x)/2) and d/dy = 2/H d/dx. */
static void set_up_basis(void) {
    enwm_gll(P + 1, gll, gll_weight);
    enwm_gll(Q, point, weight);
    for (int q = 0; q < Q; q++)
        enwm_derivative_matrix(P + 1, gll, 1, &point[q], slope[q]);
}

/* Solves matrix × u_p = load by elimination. The wall's row 0 is left out, and u_p[0] stays 0. */
static void solve(double matrix[GY][GY], double load[GY]) {
    for (int j = 1; j <= NY * P; j++)
        for (int i = 1; i <= NY * P; i++) {
            const double factor = i == j ? 0 : matrix[i][j] / matrix[j][j];
            for (int k = j; k <= NY * P; k++)
                matrix[i][k] -= factor * matrix[j][k];
            load[i] -= factor * load[j];
        }
    for (int i = 1; i <= NY * P; i++)
        u_p[i] = load[i] / matrix[i][i];
}

/* Each element adds its part of the integrals. Its node a is node e P + a of the whole grid.
 * `test` is φ_i′ (ν + ν_t) dy at one point: the 2/H of the slope cancels the H/2 of dy. */
static void solve_velocity(double f) {
    double matrix[GY][GY] = {0}, load[GY] = {0};
    for (int e = 0; e < NY; e++)
        for (int a = 0; a <= P; a++) {
            const int i = e * P + a;
            const double mass = gll_weight[a] * H / 2;
            load[i] += mass * f; /* M f */
            load[i] += mass * u_old[i] / DT;
            matrix[i][i] += mass / DT;
            const double share = e == 0 ? EDDY_SHARE : 1;
            for (int q = 0; q < Q; q++) {
                const double y = H * (e + (1 + point[q]) / 2);
                const double test = weight[q] * slope[q][a] * (NU + share * cess(y));
                for (int b = 0; b <= P; b++)
                    matrix[i][e * P + b] += test * slope[q][b] * 2 / H; /* K */
                load[i] -= e == 0 ? test * psi_slope(friction, y) : 0;  /* V_ψ */
            }
        }
    solve(matrix, load);
    reaction = load[0];
    for (int j = 0; j <= P; j++)
        reaction -= matrix[0][j] * u_p[j];
}

/* ν u′ at the wall, where ν_t is zero. */
static double wall_stress(void) {
    double du = psi_slope(friction, 0);
    for (int a = 0; a <= P; a++)
        du += slope[0][a] * u_p[a] * 2 / H;
    return NU * du;
}

/* ∫ u dy, which is also the flow rate: M_ψ = ∫ ψ dy, plus the polynomial's part. */
static double momentum(void) {
    double sum = (1 - H) * psi(friction, H);
    for (int q = 0; q < Q; q++)
        sum += weight[q] * H / 2 * psi(friction, H * (1 + point[q]) / 2);
    for (int e = 0; e < NY; e++)
        for (int a = 0; a <= P; a++)
            sum += gll_weight[a] * H / 2 * u_p[e * P + a];
    return sum;
}

/* The new u is linear in f, so two trials give the f that holds the flow rate. Returns that f. */
static double take_step(void) {
    memcpy(u_old, u_p, sizeof u_old);
    solve_velocity(0);
    const double unforced = momentum();
    solve_velocity(1);
    const double f = (FLOW_RATE - unforced) / (momentum() - unforced);
    solve_velocity(f);
    return f;
}

/* Rung 3's fit. u_p gives up what ψ has gained, so that u keeps its values at the nodes. */
static void refit(void) {
    enwm_fit fit = {.u_tau = NAN}; /* a fit that fails leaves this, and fails the check */
    enwm_fit_u_tau(NULL, u_p[P] + psi(friction, H), H, NU, &fit); /* NULL: Reichardt's law */
    for (int i = 1; i <= NY * P; i++) {
        const double y = i < P ? H * (1 + gll[i]) / 2 : H;
        u_p[i] -= psi(fit.u_tau, y) - psi(friction, y);
    }
    friction = fit.u_tau;
}

/* The wall gives back the S that it took in the last step, and takes the law's u_τ² instead. */
static void balance(void) {
    const double impulse = DT * (reaction - friction * friction);
    const double target = momentum() + impulse;
    refit(); /* 1. Fit ψ. */
    for (int a = 1; a <= P; a++)
        u_p[a] = 0; /* 2. Make element 0 the law. */
    const double missing = target - momentum();
    for (int a = 1; a <= P; a++)
        u_p[a] += missing / H; /* 3. Keep the momentum. With node P's upper share, their M is H. */
}

/* Each model goes on from the last. The check: a steady flow loses to the wall what f gives it. */
int main(void) {
    enum { PLAIN, PAPER, BALANCE };
    const char *const name[] = {"plain", "paper", "balance"};
    bool passed = true;
    set_up_basis();
    puts("u_tau from:  slope  reaction  force    fit");
    for (int model = PLAIN; model <= BALANCE; model++) {
        double f = 0;
        for (int n = 0; n * DT < END_TIME; n++) {
            if (model == PAPER)
                refit();
            if (model == BALANCE)
                balance();
            f = take_step();
        }
        printf("%-11s %6.2f %9.2f %6.2f %6.2f\n", name[model], sqrt(wall_stress()), sqrt(reaction),
               sqrt(f), friction);
        const double braking = model == BALANCE ? friction * friction : reaction;
        passed &= fabs(f - braking) < 1e-4 && fabs(momentum() - FLOW_RATE) < 1e-9;
    }
    puts(passed ? "The check passes." : "The check FAILS.");
    return passed && fflush(stdout) == 0 ? 0 : 1;
}
