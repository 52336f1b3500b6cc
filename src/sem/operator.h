/* Sparse 1D operators. One kernel applies them all: the stiffness, the filter and
 * interpolation. It acts on the slow index of an array, so the fast index fills the vectors. */
#pragma once

#include "sem/memory.h"
#include "sem/simd.h"

typedef struct {
    int rows;
    int width;     /* a row has at most this many entries */
    int *count;    /* [rows] */
    int *column;   /* [rows][width] */
    double *value; /* [rows][width] */
} Operator;

/* A matrix of zeros. */
Operator operator_take(Pool *pool, int rows, int width);

/* A[row][column] += value */
void operator_add(Operator *A, int row, int column, double value);

/* Σ_c A[row][c] in[c·stride] */
double operator_dot(const Operator *A, int row, const double *in, ptrdiff_t stride);

/* out[r][i] = Σ_c A[r][c] in[c][i] for i < length, a multiple of LANES. */
void operator_apply(const Operator *A, const double *in, double *out, int length);

/* One row of that product, for lines `stride` apart: out[i] = Σ_c A[row][c] in[c·stride + i]. */
void operator_row(const Operator *A, int row, const double *in, ptrdiff_t stride, double *out,
                  int length);

/* in[rows][padded(columns)] to out[columns][padded(rows)], with copies of a row as padding. */
void transpose(int rows, int columns, const double *restrict in, double *restrict out);
