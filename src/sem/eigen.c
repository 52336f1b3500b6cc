/* Jacobi's method: plane rotations take M^-½ K M^-½ to a diagonal, one entry at a time. */
#include "sem/eigen.h"

#include <math.h>

enum { SWEEPS = 30 }; /* they converge quadratically, so the later ones find nothing to do */
static const double NEGLIGIBLE = 1e-18; /* against the diagonal */

static void rotate(double *first, double *second, double angle) {
    const double old_first = *first;
    *first = cos(angle) * old_first - sin(angle) * *second;
    *second = sin(angle) * old_first + cos(angle) * *second;
}

/* Makes K[p][q] zero, and turns the vectors p and q along. */
static void annihilate(int size, double K[MAX_BLOCK][MAX_BLOCK], Eigenpairs *pairs, int p, int q) {
    const double angle = atan(2 * K[p][q] / (K[q][q] - K[p][p])) / 2;
    for (int r = 0; r < size; r++)
        rotate(&K[r][p], &K[r][q], angle);
    for (int r = 0; r < size; r++) {
        rotate(&K[p][r], &K[q][r], angle);
        rotate(&pairs->vector[p][r], &pairs->vector[q][r], angle);
    }
    K[p][q] = 0;
    K[q][p] = 0;
}

static void swap(double *a, double *b) {
    const double old_a = *a;
    *a = *b;
    *b = old_a;
}

Eigenpairs eigenpairs(int size, double K[MAX_BLOCK][MAX_BLOCK], const double *M) {
    Eigenpairs pairs = {.value = {0}};
    for (int a = 0; a < size; a++) {
        pairs.vector[a][a] = 1 / sqrt(M[a]);
        for (int b = 0; b < size; b++)
            K[a][b] /= sqrt(M[a] * M[b]);
    }
    for (int sweep = 0; sweep < SWEEPS; sweep++)
        for (int p = 0; p < size; p++)
            for (int q = p + 1; q < size; q++)
                if (fabs(K[p][q]) > NEGLIGIBLE * (fabs(K[p][p]) + fabs(K[q][q])))
                    annihilate(size, K, &pairs, p, q);

    int lowest = 0;
    for (int r = 0; r < size; r++) {
        pairs.value[r] = K[r][r];
        if (pairs.value[r] < pairs.value[lowest])
            lowest = r;
    }
    swap(&pairs.value[0], &pairs.value[lowest]);
    for (int a = 0; a < size; a++)
        swap(&pairs.vector[0][a], &pairs.vector[lowest][a]);
    return pairs;
}
