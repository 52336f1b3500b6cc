/* Rung 3: enrich. Rung 2's polynomial cannot follow the steep profile at the wall. So we write
 * u = u_p + ψ, where ψ is a law of the wall in element 0, and constant above it. ψ is known, so in
 * the weak form it moves to the right side, the load, and the matrix stays as it was:
 *
 *     Σ_j K_ij u_p[j] = M_i f − V_ψ,i,     where V_ψ,i = ∫ φ_i′ (ν + ν_t) ψ′ dy.
 *
 * The law has one free number, u_τ. We solve, fit u_τ so that ψ(H) = u(H), and repeat.
 * The paper and sem3d.c have ψ = 0 above element 0, and let u_p jump there. Their u is the same. */
#include "../enwm.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>

enum { NY = 5, P = 5 }; /* NY elements, each of height H and order P */
static const double NU = 1.0 / 2000;
static const double KAPPA = 0.41, OFFSET = 7.8; /* the constants of the law */

enum { N = P + 1, GY = NY * P + 1 }; /* the nodes of one element, and of the whole grid */
static const double H = 1.0 / NY;
enum { Q = 256 }; /* the points of a fine rule, since ν_t is no polynomial */
static double gll[N], gll_weight[N], point[Q], weight[Q];
static double slope[Q][N]; /* [q][a] is dφ_a/dx at point q. Point 0 is the element's bottom */
static double u_p[GY];     /* the polynomial's values at the nodes of the whole grid */
static double friction;    /* the u_τ of ψ. While it is zero, so is ψ */

/* Cess's ν_t, a fit to measured flows: zero at the wall, then near 0.426 y, and then level. */
static double cess(double y) {
    const double outer = 0.426 * y * (2 - y) * (3 - 4 * y + 2 * y * y) / 3;
    const double damping = 1 - exp(-y / NU / 25.4);
    return (hypot(NU, outer * damping) - NU) / 2;
}

/* ψ = u_τ u⁺(y⁺) by Reichardt's law, which starts as u⁺ = y⁺ and turns into a logarithm. */
static double psi(double u_tau, double y) {
    const double y_plus = y * u_tau / NU;
    const double rise = 1 - exp(-y_plus / 11) - y_plus / 11 * exp(-y_plus / 3);
    return u_tau * (log(1 + KAPPA * y_plus) / KAPPA + OFFSET * rise);
}

static double psi_slope(double u_tau, double y) {
    const double y_plus = y * u_tau / NU;
    const double rise_slope = (exp(-y_plus / 11) - (1 - y_plus / 3) * exp(-y_plus / 3)) / 11;
    return u_tau * u_tau / NU * (1 / (1 + KAPPA * y_plus) + OFFSET * rise_slope);
}

/* Newton's method for ψ(H) = u_top, from the root for u⁺ = y⁺. ∂ψ/∂u_τ is (ψ + y ψ′)/u_τ. */
static double fit_psi(double u_top) {
    double u_tau = sqrt(NU * u_top / H);
    for (int step = 0; step < 10; step++)
        u_tau -= (psi(u_tau, H) - u_top) * u_tau / (psi(u_tau, H) + H * psi_slope(u_tau, H));
    return u_tau;
}

/* The ν_t for which the law with u_τ = 1 is exact. A difference gives ψ′, to check psi_slope(). */
static double lawful(double y) {
    const double dy = 1e-4 * NU;
    return (1 - y) * 2 * dy / (psi(1, y + dy) - psi(1, y - dy)) - NU;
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
static void solve_velocity(double nu_t(double y)) {
    double matrix[GY][GY] = {0}, load[GY] = {0};
    for (int e = 0; e < NY; e++)
        for (int a = 0; a <= P; a++) {
            const int i = e * P + a;
            const double mass = gll_weight[a] * H / 2;
            load[i] += mass; /* M f, with f = 1 */
            for (int q = 0; q < Q; q++) {
                const double y = H * (e + (1 + point[q]) / 2);
                const double test = weight[q] * slope[q][a] * (NU + nu_t(y));
                for (int b = 0; b <= P; b++)
                    matrix[i][e * P + b] += test * slope[q][b] * 2 / H; /* K */
                load[i] -= e == 0 ? test * psi_slope(friction, y) : 0;  /* V_ψ */
            }
        }
    solve(matrix, load);
}

/* ν u′ at the wall, where ν_t is zero. */
static double wall_stress(void) {
    double du = psi_slope(friction, 0);
    for (int a = 0; a <= P; a++)
        du += slope[0][a] * u_p[a] * 2 / H;
    return NU * du;
}

/* The check: where the law is exact, the method is too. */
int main(void) {
    set_up_basis();
    puts("fits  u_tau   u(1)  wall stress");
    for (int fits = 0; fits <= 12; fits++) {
        solve_velocity(cess);
        const double centre = u_p[NY * P] + psi(friction, H);
        printf("%4d %6.3f %6.2f %12.3f\n", fits, friction, centre, wall_stress());
        friction = fit_psi(u_p[P] + psi(friction, H));
    }
    for (int fits = 0; fits < 40; fits++) {
        solve_velocity(lawful);
        friction = fit_psi(u_p[P] + psi(friction, H));
    }
    const bool passed = fabs(wall_stress() - 1) < 1e-6 && fabs(friction - 1) < 1e-6;
    puts(passed ? "The check passes." : "The check FAILS.");
    return passed && fflush(stdout) == 0 ? 0 : 1;
}
