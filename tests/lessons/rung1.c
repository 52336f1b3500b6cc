/* Rung 1 builds what the later rungs take from the library. */
#include "enwm.h"
#include "tests/support/check.h"

int rung1_main(void);
#define main rung1_main
#include "lessons/1_nodes.c" /* NOLINT(bugprone-suspicious-include) */
#undef main

TEST(rung_1_has_the_librarys_nodes_and_slopes) {
    double node[N], weight[N], D[N][N];
    CHECK(enwm_gll(N, node, weight) == ENWM_OK);
    enwm_derivative_matrix(N, node, N, node, (double *)D);
    set_up_basis();
    for (int a = 0; a < N; a++) {
        NEAR(gll[a], node[a], 1e-15);
        NEAR(gll_weight[a], weight[a], 1e-15);
        for (int b = 0; b < N; b++)
            NEAR(slope[a][b], D[a][b], 1e-13);
    }
}

/* The later rungs also need slopes between the nodes. */
TEST(rung_1_has_the_librarys_polynomials) {
    set_up_basis();
    for (int trial = 0; trial < 10; trial++) {
        const double x = random_between(-1, 1);
        double D[N];
        enwm_derivative_matrix(N, gll, 1, &x, D);
        for (int b = 0; b < N; b++) {
            NEAR(basis_slope(b, x), D[b], 1e-13);
            NEAR(legendre(b, x), enwm_legendre(b, x), 1e-15);
        }
    }
}
