/* What the element kernels are made of: a 1D matrix applied along one index of an element's data.
 * Each lane of a vector belongs to another element. */
#pragma once

#include "sem/grid.h"

/* The nodes and the Gauss points are symmetric about ξ = 0. So mirrored data give mirrored values,
 * and mirrored slopes of the opposite sign. */
typedef enum { VALUES, SLOPES } Parity;

/* Such a matrix, split by its action on even and on odd data. Each part is a quarter of it. */
typedef struct {
    double even[MAX_M / 2][MAX_M / 2];
    double odd[MAX_M / 2][MAX_M / 2];
} Folded;

/* A Gauss rule on the reference element, and the matrices between it and the n nodes. */
typedef struct {
    int points;
    double xi[MAX_M], w[MAX_M];
    double D[MAX_M][MAX_N]; /* φ_a′ at its points */
    Folded value;           /* [points][n] nodal values to values at the points */
    Folded slope;           /* [points][n] and to slopes there */
    Folded test;            /* [n][points] values f there to ∫ φ_a f dξ */
} GaussRule;

/* The fewest Gauss points that integrate a product of three polynomials of order P exactly. That is
 * one fewer than the paper's m. */
KERNEL int exact_points(const int P) {
    return 3 * P / 2 + 1;
}

/* The 1D matrices of the reference element. */
typedef struct {
    GaussRule in_y;          /* the paper's m points, which also sample ψ */
    GaussRule in_plane;      /* exact_points(): along x and z, ψ is a polynomial too */
    Folded slope;            /* [n][n] D */
    Folded slope_transposed; /* [n][n] weighted nodal values w f to ∫ φ_a′ f dξ */
} Matrices;

void matrices_init(Matrices *matrices, const Grid *g);

/* out[q·gap] = Σ_a A[q][a] in[a·gap], for A[rows][columns], at half the multiplications: the sums
 * and differences of mirrored inputs give the sums and differences of mirrored outputs. A square
 * matrix may work in place. */
KERNEL void contract_line(const int rows, const int columns, const Folded *restrict A,
                          const Parity parity, const int gap, const vec *in, vec *out) {
    vec sum[MAX_M / 2];
    vec difference[MAX_M / 2];
    UNROLL
    for (int a = 0; a < columns / 2; a++) {
        const int mirror = columns - 1 - a;
        sum[a] = in[a * gap] + in[mirror * gap];
        difference[a] = in[a * gap] - in[mirror * gap];
    }
    if (columns % 2)
        sum[columns / 2] = in[columns / 2 * gap];
    UNROLL
    for (int q = 0; q < (rows + 1) / 2; q++) {
        const int mirror = rows - 1 - q;
        vec even = A->even[q][0] * sum[0];
        vec odd = A->odd[q][0] * difference[0];
        UNROLL
        for (int a = 1; a < (columns + 1) / 2; a++)
            even += A->even[q][a] * sum[a];
        UNROLL
        for (int a = 1; a < columns / 2; a++)
            odd += A->odd[q][a] * difference[a];
        if (q == mirror) {
            out[q * gap] = parity == VALUES ? even : odd;
        } else {
            out[q * gap] = even + odd;
            out[mirror * gap] = parity == VALUES ? even - odd : odd - even;
        }
    }
}

/* The same along the middle index of a whole array:
 *     in[outer][columns][inner]  becomes  out[outer][rows][inner]. */
KERNEL void contract(const int rows, const int columns, const Folded *restrict A,
                     const Parity parity, const int outer, const int inner, const void *in,
                     void *out) {
    for (int block = 0; block < outer; block++) {
        const vec *block_in = (const vec *)in + block * columns * inner;
        vec *block_out = (vec *)out + block * rows * inner;
        for (int line = 0; line < inner; line++)
            contract_line(rows, columns, A, parity, inner, block_in + line, block_out + line);
    }
}
