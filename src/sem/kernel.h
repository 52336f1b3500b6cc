/* The tools of the element kernels. Each lane of a vector belongs to another element. */
#pragma once

#include "sem/grid.h"

/* ---- Elements in batches ----
 *
 * A batch is LANES elements of one layer, which a kernel treats side by side.
 *
 * batch_gather() copies a batch's nodes out of the grid. A kernel turns them into integrals against
 * the basis. batches_assemble() sums the integrals back into a plane: the direct stiffness sum.
 *
 * A vector quantity on a batch is vec[n][3][n][n], indexed by [y][component][z][x]. */

typedef int LaneNodes[LANES]; /* where one node of each element lies in a plane */

typedef struct {
    int layer;
    int lanes;       /* the number of elements; any further lanes repeat the last element */
    LaneNodes *node; /* [n][n], by [z][x] */
    double scale[3]; /* dξ/dx in each direction */
    vec *integrals;  /* [n][3][n][n] a kernel's result, over the reference element */
} Batch;

typedef struct {
    const Grid *grid;
    int per_layer, count;
    Batch *batch;                   /* [layers][per_layer] */
    double per_mass[MAX_N * MAX_N]; /* [n][n] M⁻¹ in z and x, on the reference element */
} Batches;

void batches_init(Batches *batches, Pool *pool, const Grid *g);

/* The number of doubles in a vector quantity on a batch. */
int batch_size(const Grid *g);

/* The velocity u on a batch, relative to a frame that moves along x. */
void batch_gather(const Grid *g, const Batch *batch, const Vector *u, double frame, vec *nodal);

/* Plane j of M⁻¹ times the assembled integrals, for component c. */
void batches_assemble(const Batches *batches, int c, int j, Plane *out);

/* What a batch adds to the plane mean of a quantity, given its integrals over −1 ≤ ξ, ζ ≤ 1. */
KERNEL double share_of_mean(const Grid *g, const Batch *batch, vec integral) {
    const double total_area = 4.0 * g->axis[X].elements * g->axis[Z].elements;
    return vec_sum(integral, batch->lanes) / total_area;
}

/* ---- A 1D matrix, applied along one index of a batch ---- */

/* The nodes and the Gauss points are symmetric about ξ = 0. So mirrored data give mirrored values,
 * and mirrored slopes of the opposite sign. */
typedef enum { VALUES, SLOPES } Parity;

/* A matrix A between such points, folded: split into its action on even data and on odd data,
 *     even[q][a] = (A[q][a] + A[q][a′]) / 2,   odd[q][a] = (A[q][a] − A[q][a′]) / 2,
 * where a′ is the mirror image of a. Half of the rows and half of the columns are enough. */
typedef struct {
    double even[MAX_M / 2][MAX_M / 2];
    double odd[MAX_M / 2][MAX_M / 2];
} Folded;

/* A Gauss rule on the reference element, and the matrices between it and the n nodes. */
typedef struct {
    int points;
    double xi[MAX_M], w[MAX_M];
    double J[MAX_M][MAX_M]; /* J[q][a] = φ_a(ξ_q) */
    double D[MAX_M][MAX_M]; /* D[q][a] = φ_a′(ξ_q) */
    Folded value;           /* [points][n] nodal values to values at the points */
    Folded slope;           /* [points][n] nodal values to slopes at the points */
    Folded test;            /* [n][points] values f at the points to ∫ φ_a f dξ */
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

/* factor · A, for A[rows][columns]. */
KERNEL void scale_matrix(const int rows, const int columns, double factor, const Folded *A,
                         Folded *scaled) {
    for (int q = 0; q < (rows + 1) / 2; q++)
        for (int a = 0; a < (columns + 1) / 2; a++) {
            scaled->even[q][a] = factor * A->even[q][a];
            scaled->odd[q][a] = factor * A->odd[q][a];
        }
}

/* A line of values, folded: the sums and the differences of mirrored pairs. */
typedef struct {
    vec sum[MAX_M / 2]; /* a value in the middle of the line comes last */
    vec difference[MAX_M / 2];
} FoldedLine;

/* out[q] = even + odd, and its mirror image is ±(even − odd), with the two parts from row q of A. A
 * is not `restrict` here, or GCC would load the matrix again for every line. */
KERNEL void contract_rows(const int rows, const int columns, const Folded *A, const Parity parity,
                          int q, const FoldedLine *line, vec *out, const ptrdiff_t out_gap) {
    const int mirror = rows - 1 - q;
    vec even = A->even[q][0] * line->sum[0];
    vec odd = A->odd[q][0] * line->difference[0];
    UNROLL
    for (int a = 1; a < (columns + 1) / 2; a++)
        even += A->even[q][a] * line->sum[a];
    UNROLL
    for (int a = 1; a < columns / 2; a++)
        odd += A->odd[q][a] * line->difference[a];
    if (q == mirror) {
        out[q * out_gap] = parity == VALUES ? even : odd;
    } else {
        out[q * out_gap] = even + odd;
        out[mirror * out_gap] = parity == VALUES ? even - odd : odd - even;
    }
}

/* out[q·out_gap] = Σ_a A[q][a] in[a·in_gap], for A[rows][columns]. Folding halves the number of
 * multiplications. A square matrix may work in place. */
KERNEL void contract_line(const int rows, const int columns, const Folded *restrict A,
                          const Parity parity, const vec *in, const ptrdiff_t in_gap, vec *out,
                          const ptrdiff_t out_gap) {
    const int n = rows < columns ? rows : columns; /* there are no fewer points than nodes */
    FoldedLine line;
    UNROLL
    for (int a = 0; a < columns / 2; a++) {
        const int mirror = columns - 1 - a;
        line.sum[a] = in[a * in_gap] + in[mirror * in_gap];
        line.difference[a] = in[a * in_gap] - in[mirror * in_gap];
    }
    if (columns % 2)
        line.sum[columns / 2] = in[columns / 2 * in_gap];
    if (n <= MAX_UNROLLED_ORDER + 1) {
        UNROLL
        for (int q = 0; q < (rows + 1) / 2; q++)
            contract_rows(rows, columns, A, parity, q, &line, out, out_gap);
    } else {
        for (int q = 0; q < (rows + 1) / 2; q++)
            contract_rows(rows, columns, A, parity, q, &line, out, out_gap);
    }
}

/* contract_line() along the middle index of a whole array:
 *     in[outer][columns][inner]  becomes  out[outer][rows][inner]. */
KERNEL void contract(const int rows, const int columns, const Folded *restrict A,
                     const Parity parity, const int outer, const int inner, const void *in,
                     void *out) {
    for (int block = 0; block < outer; block++) {
        const vec *block_in = (const vec *)in + block * columns * inner;
        vec *block_out = (vec *)out + block * rows * inner;
        for (int line = 0; line < inner; line++)
            contract_line(rows, columns, A, parity, block_in + line, inner, block_out + line,
                          inner);
    }
}
