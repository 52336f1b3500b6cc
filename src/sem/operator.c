#include "sem/operator.h"

Operator operator_take(Pool *pool, int rows, int width) {
    Operator A = {.rows = rows, .width = width};
    A.count = pool_take(pool, rows, sizeof *A.count);
    A.column = pool_take(pool, rows * width, sizeof *A.column);
    A.value = pool_take(pool, rows * width, sizeof *A.value);
    return A;
}

void operator_add(Operator *A, int row, int column, double value) {
    int *columns = A->column + row * A->width;
    double *values = A->value + row * A->width;
    int entry = 0;
    while (entry < A->count[row] && columns[entry] != column)
        entry++;
    if (entry == A->count[row])
        A->count[row]++;
    columns[entry] = column;
    values[entry] += value;
}

double operator_dot(const Operator *A, int row, const double *in, ptrdiff_t stride) {
    const int *columns = A->column + row * A->width;
    const double *values = A->value + row * A->width;
    double sum = 0;
    for (int entry = 0; entry < A->count[row]; entry++)
        sum += values[entry] * in[columns[entry] * stride];
    return sum;
}

enum { LONG_STRIP = 6 };

/* The first `vectors` vectors of operator_row(). Their sums advance together, in registers. */
KERNEL void row_strip(const int vectors, const Operator *A, int row, const double *in,
                      ptrdiff_t stride, double *out) {
    const int *columns = A->column + row * A->width;
    const double *values = A->value + row * A->width;
    vec sum[LONG_STRIP] = {{0}};
    for (int entry = 0; entry < A->count[row]; entry++) {
        const vec *line = (const vec *)(in + columns[entry] * stride);
        UNROLL
        for (int v = 0; v < vectors; v++)
            sum[v] += values[entry] * line[v];
    }
    UNROLL
    for (int v = 0; v < vectors; v++)
        ((vec *)out)[v] = sum[v];
}

void operator_row(const Operator *A, int row, const double *in, ptrdiff_t stride, double *out,
                  int length) {
    int done = 0;
    for (; done + LONG_STRIP * LANES <= length; done += LONG_STRIP * LANES)
        row_strip(LONG_STRIP, A, row, in + done, stride, out + done);
    for (; done < length; done += LANES)
        row_strip(1, A, row, in + done, stride, out + done);
}

void operator_apply(const Operator *A, const double *in, double *out, int length) {
    for (int row = 0; row < A->rows; row++)
        operator_row(A, row, in, length, out + row * length, length);
}

void transpose(int rows, int columns, const double *restrict in, double *restrict out) {
    const int in_pitch = padded(columns), out_pitch = padded(rows);
    for (int first = 0; first < rows; first += LANES) {
        const double *row[LANES];
        for (int l = 0; l < LANES; l++)
            row[l] = in + (first + l < rows ? first + l : first) * in_pitch;
        for (int column = 0; column < columns; column += LANES) {
            vec square[LANES];
            UNROLL
            for (int l = 0; l < LANES; l++)
                square[l] = *(const vec *)(row[l] + column);
            vec_transpose(square);
            UNROLL
            for (int l = 0; l < LANES; l++)
                if (column + l < columns)
                    *(vec *)(out + (column + l) * out_pitch + first) = square[l];
        }
    }
}
