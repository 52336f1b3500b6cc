#include "sem/contract.h"

static Folded fold(int rows, int columns, double A[MAX_M][MAX_M]) {
    Folded folded = {.even = {{0}}};
    for (int q = 0; q < (rows + 1) / 2; q++)
        for (int a = 0; a < (columns + 1) / 2; a++) {
            const int mirror = columns - 1 - a;
            folded.even[q][a] = a == mirror ? A[q][a] : (A[q][a] + A[q][mirror]) / 2;
            folded.odd[q][a] = (A[q][a] - A[q][mirror]) / 2;
        }
    return folded;
}

static void gauss_rule_init(GaussRule *rule, const Grid *g, int points) {
    const int n = g->P + 1;
    double value[MAX_M][MAX_M] = {{0}};
    double slope[MAX_M][MAX_M] = {{0}};
    double test[MAX_M][MAX_M] = {{0}};
    rule->points = points;
    enwm_gauss(points, rule->xi, rule->w);
    for (int q = 0; q < points; q++) {
        enwm_interpolation_matrix(n, g->xi, 1, &rule->xi[q], value[q]);
        enwm_derivative_matrix(n, g->xi, 1, &rule->xi[q], slope[q]);
        for (int a = 0; a < n; a++) {
            rule->D[q][a] = slope[q][a];
            test[a][q] = rule->w[q] * value[q][a];
        }
    }
    rule->value = fold(points, n, value);
    rule->slope = fold(points, n, slope);
    rule->test = fold(n, points, test);
}

static void nodal_matrices_init(Matrices *matrices, const Grid *g) {
    const int n = g->P + 1;
    double slope[MAX_M][MAX_M] = {{0}};
    double transposed[MAX_M][MAX_M] = {{0}};
    for (int a = 0; a < n; a++)
        for (int b = 0; b < n; b++) {
            slope[a][b] = g->D[a][b];
            transposed[b][a] = g->D[a][b];
        }
    matrices->slope = fold(n, n, slope);
    matrices->slope_transposed = fold(n, n, transposed);
}

void matrices_init(Matrices *matrices, const Grid *g) {
    gauss_rule_init(&matrices->in_y, g, enwm_dealiased_points(g->P));
    gauss_rule_init(&matrices->in_plane, g, exact_points(g->P));
    nodal_matrices_init(matrices, g);
}
