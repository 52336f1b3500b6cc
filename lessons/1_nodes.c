/* Rung 1: nodes. A polynomial of order P on [−1, 1] is held by its values u_a at P + 1 nodes:
 *
 *     u(x) = Σ_a u_a φ_a(x),     where the basis function φ_a is 1 at node a and 0 at the others.
 *
 * Calculus then becomes sums over those values:
 *
 *     ∫ u dx = Σ_a gll_weight[a] u_a,     u′ at node a = Σ_b slope[a][b] u_b.
 *
 * With weights that are made for the nodes, both are exact up to degree P. Two nodes must be ±1,
 * where elements will join. The best places for the other P − 1 gain a degree each, so the integral
 * is exact up to 2P − 1. These are the Gauss–Lobatto–Legendre (GLL) nodes. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>

enum { P = 5 }; /* the order */

enum { N = P + 1 };
static const double PI = 3.141592653589793;
static double gll[N], gll_weight[N]; /* the nodes and their weights */
static double slope[N][N];           /* [a][b] is φ_b′ at node a */

/* Legendre's polynomial L_n, by the recurrence (k + 1) L_{k+1} = (2k + 1) x L_k − k L_{k−1}.
 * Its integral with any polynomial of lower degree is zero. */
static double legendre(int n, double x) {
    double previous = 0;
    double value = 1;
    for (int k = 0; k < n; k++) {
        const double next = ((2 * k + 1) * x * value - k * previous) / (k + 1);
        previous = value;
        value = next;
    }
    return value;
}

/* The nodes are the roots of g = L_{P+1} − L_{P−1}. Why: a polynomial of degree 2P − 1 is q g + r,
 * where q has degree P − 2 and r has degree P. Then q g adds nothing to the integral, and nothing
 * to the sum over the nodes. That leaves r, for which the sum is exact.
 *
 * Newton's method finds each root from a cosine near it, with g′ = (2P + 1) L_P. */
static double find_node(int a) {
    double x = -cos(PI * a / P);
    for (int step = 0; step < 10; step++) {
        const double g = legendre(P + 1, x) - legendre(P - 1, x);
        x -= g / ((2 * P + 1) * legendre(P, x));
    }
    return x;
}

/* φ_b = Π_{k≠b} (x − x_k)/(x_b − x_k). This is its slope, by the product rule, factor by factor. */
static double basis_slope(int b, double x) {
    double product = 1;
    double derivative = 0;
    for (int k = 0; k <= P; k++)
        if (k != b) {
            const double gap = gll[b] - gll[k];
            const double factor = (x - gll[k]) / gap;
            derivative = derivative * factor + product / gap;
            product *= factor;
        }
    return derivative;
}

/* A node's weight is ∫ φ_a dx, which on these nodes comes to 2/(P (P + 1) L_P²). */
static void set_up_basis(void) {
    for (int a = 0; a <= P; a++) {
        gll[a] = find_node(a);
        gll_weight[a] = 2 / (P * (P + 1) * pow(legendre(P, gll[a]), 2));
    }
    for (int a = 0; a <= P; a++)
        for (int b = 0; b <= P; b++)
            slope[a][b] = basis_slope(b, gll[a]);
}

/* The error of the sum for ∫ x^k dx. */
static double integral_error(int k) {
    double sum = 0;
    for (int a = 0; a <= P; a++)
        sum += gll_weight[a] * pow(gll[a], k);
    const double exact = k % 2 == 0 ? 2.0 / (k + 1) : 0;
    return fabs(sum - exact);
}

/* The errors of the slope of x^k, added over the nodes. */
static double slope_error(int k) {
    double error = 0;
    for (int a = 0; a <= P; a++) {
        double du = 0;
        for (int b = 0; b <= P; b++)
            du += slope[a][b] * pow(gll[b], k);
        const double exact = k == 0 ? 0 : k * pow(gll[a], k - 1);
        error += fabs(du - exact);
    }
    return error;
}

/* The check: the integral is exact below degree 2P, the slope up to P, and neither beyond. */
int main(void) {
    const double round_off = 1e-12;
    bool passed = true;
    set_up_basis();
    puts("   node  weight");
    for (int a = 0; a <= P; a++)
        printf("%7.4f %7.4f\n", gll[a], gll_weight[a]);
    puts("degree  integral's error  slope's error");
    for (int k = 0; k <= 2 * P; k++) {
        printf("%6d %17.1e %14.1e\n", k, integral_error(k), slope_error(k));
        passed &= k < 2 * P ? integral_error(k) < round_off : integral_error(k) > round_off;
        passed &= k <= P ? slope_error(k) < round_off : slope_error(k) > round_off;
    }
    puts(passed ? "The check passes." : "The check FAILS.");
    return passed && fflush(stdout) == 0 ? 0 : 1;
}
