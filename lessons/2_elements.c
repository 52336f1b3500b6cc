/* Rung 2: elements. A force f = 1 drives the mean flow u between a wall and a channel's centre:
 *
 *     −((ν + ν_t) u′)′ = f,     u(0) = 0,     u′(1) = 0.
 *
 * ν is the fluid's viscosity, and ν_t(y) stands for the mixing by eddies. One integration gives the
 * stress (ν + ν_t) u′ = f (1 − y). So the wall's stress is 1, whatever ν_t is.
 *
 * Cut [0, 1] into elements, with a polynomial of rung 1 in each. Neighbours share their end node,
 * whose φ spans both, so u_p = Σ_j u_p[j] φ_j is continuous. But it has kinks, and no u″ there.
 * So multiply the equation by each φ_i, and integrate by parts. That is the weak form:
 *
 *     Σ_j K_ij u_p[j] = M_i f,     where K_ij = ∫ φ_i′ (ν + ν_t) φ_j′ dy and M_i = ∫ φ_i dy.
 *
 * The end terms, φ_i times the stress, vanish: at the centre the stress is zero, and at the wall
 * φ_i is. The exception is the wall's own node. Its value is known, so its equation is dropped. */
#include "../enwm.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>

enum { NY = 5, MAX_P = 8 }; /* NY elements, each of height H, and the last order to try */
static const double NU = 1.0 / 2000;

static int P;                                /* the order */
enum { N = MAX_P + 1, GY = NY * MAX_P + 1 }; /* room for the nodes of one element, and of all */
static const double H = 1.0 / NY;
enum { Q = 256 }; /* the points of a fine rule, since ν_t is no polynomial */
static double gll[N], gll_weight[N], point[Q], weight[Q];
static double slope[Q][N]; /* [q][a] is dφ_a/dx at point q. Point 0 is the element's bottom */
static double u_p[GY];     /* the polynomial's values at the nodes of the whole grid */

/* Cess's ν_t, a fit to measured flows: zero at the wall, then near 0.426 y, and then level. */
static double cess(double y) {
    const double outer = 0.426 * y * (2 - y) * (3 - 4 * y + 2 * y * y) / 3;
    const double damping = 1 - exp(-y / NU / 25.4);
    return (hypot(NU, outer * damping) - NU) / 2;
}

/* A gentle ν_t, for which u = (2 ln(1 + y) − y)/ν. */
static double smooth(double y) {
    return NU * y;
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
            }
        }
    solve(matrix, load);
}

/* ν u′ at the wall, where ν_t is zero. */
static double wall_stress(void) {
    double du = 0;
    for (int a = 0; a <= P; a++)
        du += slope[0][a] * u_p[a] * 2 / H;
    return NU * du;
}

/* The check: on the smooth flow, each order cuts the error to a third or less, until round-off. */
int main(void) {
    bool passed = true;
    double last_error = INFINITY;
    puts("order  smooth: error  turbulent: u(1)  wall stress");
    for (P = 1; P <= MAX_P; P++) {
        set_up_basis();
        solve_velocity(smooth);
        const double centre_error = NU * u_p[NY * P] - (2 * log(2) - 1);
        const double error = fabs(centre_error) + fabs(wall_stress() - 1);
        passed &= error < last_error / 3 || error < 1e-10;
        last_error = error;
        solve_velocity(cess);
        printf("%5d %14.1e %16.2f %12.3f\n", P, error, u_p[NY * P], wall_stress());
    }
    puts(passed ? "The check passes." : "The check FAILS.");
    return passed && fflush(stdout) == 0 ? 0 : 1;
}
