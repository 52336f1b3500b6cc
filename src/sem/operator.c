#include "sem/operator.h"

Operator operator_take(Pool *pool, int rows, int width, int group) {
    Operator A = {.rows = rows, .width = width, .group = group};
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

double operator_dot(const Operator *A, int row, const double *in) {
    const int *columns = A->column + row * A->width;
    const double *values = A->value + row * A->width;
    double sum = 0;
    for (int entry = 0; entry < A->count[row]; entry++)
        sum += values[entry] * in[columns[entry]];
    return sum;
}

/* The lines are cut into strips of at most this many vectors. The sums of two rows of a strip then
 * fit 16 registers, or AVX-512's 32. */
enum { STRIP = LANES == 8 ? 8 : 6 };

/* One strip of one row, or of two rows of a group: their input is loaded once for both. */
KERNEL void row_strip(const int rows, const int vectors, const Operator *A, int row,
                      const double *in, ptrdiff_t stride, double *out) {
    const int *columns = A->column + row * A->width;
    const double *values = A->value + row * A->width;
    const int entries = A->count[row];
    vec sum[2][STRIP] = {{{0}}};
    for (int entry = 0; entry < entries; entry++) {
        /* volatile, or GCC loads the line again for the second row */
        const volatile vec *line = (const vec *)(in + columns[entry] * stride);
        UNROLL
        for (int v = 0; v < vectors; v++) {
            const vec input = line[v];
            UNROLL
            for (int r = 0; r < rows; r++)
                sum[r][v] += values[r * A->width + entry] * input;
        }
    }
    UNROLL
    for (int r = 0; r < rows; r++) {
        vec *line = (vec *)(out + r * stride);
        UNROLL
        for (int v = 0; v < vectors; v++)
            line[v] = sum[r][v];
    }
}

/* One strip of every row, in pairs as far as the groups allow. */
KERNEL void strip(const int vectors, const Operator *A, const double *in, double *out,
                  ptrdiff_t stride) {
    if (vectors > STRIP)
        return; /* never so, and thus not compiled */
    for (int first = 0; first < A->rows; first += A->group) {
        const int last = first + A->group - 1;
        for (int row = first; row < last; row += 2)
            row_strip(2, vectors, A, row, in, stride, out + row * stride);
        if (A->group % 2)
            row_strip(1, vectors, A, last, in, stride, out + last * stride);
    }
}

/* In strips of equal width, since a narrow last one would leave the multipliers idle. */
void operator_apply(const Operator *A, const double *in, double *out, int length) {
    int done = 0;
    for (int strips_left = (length / LANES + STRIP - 1) / STRIP; strips_left > 0; strips_left--) {
        const int vectors = (length - done) / LANES / strips_left;
        WITH_CONSTANT(vectors, strip, A, in + done, out + done, length)
        done += vectors * LANES;
    }
}

void operator_row(const Operator *A, int row, const double *in, ptrdiff_t stride, double *out,
                  int length) {
    int done = 0;
    for (; done + STRIP * LANES <= length; done += STRIP * LANES)
        row_strip(1, STRIP, A, row, in + done, stride, out + done);
    for (; done < length; done += LANES)
        row_strip(1, 1, A, row, in + done, stride, out + done);
}

void transpose(int rows, int columns, const double *restrict in, double *restrict out) {
    for (int first = 0; first < rows; first += LANES) {
        int row_start[LANES];
        for (int l = 0; l < LANES; l++) {
            const int row = first + l < rows ? first + l : first;
            row_start[l] = row * padded(columns);
        }
        for (int column = 0; column < columns; column++)
            *(vec *)(out + column * padded(rows) + first) = vec_gather(in + column, row_start);
    }
}
