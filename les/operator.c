#include "les/operator.h"

#include "les/simd.h"

Operator operator_take(Pool *pool, int rows, int width) {
    Operator A = {.rows = rows, .width = width, .group = 1, .period = 1};
    A.count = pool_take(pool, rows, sizeof(int));
    A.column = pool_take(pool, rows * width, sizeof(int));
    A.value = pool_doubles(pool, rows * width);
    return A;
}

void operator_add(Operator *A, int row, int column, double value) {
    const int end = row * A->width + A->count[row];
    int k = row * A->width;
    while (k < end && A->column[k] != column) k++;
    if (k == end) A->count[row]++;
    A->column[k] = column;
    A->value[k] += value;
}

double operator_dot(const Operator *A, int row, const double *in) {
    double sum = 0;
    for (int k = row * A->width; k < row * A->width + A->count[row]; k++)
        sum += A->value[k] * in[A->column[k]];
    return sum;
}

/* This many vectors of two rows are summed side by side: they fit 16 registers, or AVX-512's 32. */
enum { STRIP = LANES == 8 ? 8 : 6 };

/* `rows` rows, one period apart, that read the same input: it is loaded once for both. */
KERNEL void row_strip(const int rows, const int vectors, const Operator *A, int row,
                      const double *in, ptrdiff_t stride, double *out) {
    if (vectors > STRIP) return;
    const int next = A->period * A->width;
    vec sum[2][STRIP] = {{{0}}};
    for (int k = row * A->width, end = k + A->count[row]; k < end; k++) {
        const volatile vec *line = (const vec *)(in + A->column[k] * stride);
        UNROLL for (int v = 0; v < vectors; v++) {
            const vec x = line[v]; /* volatile, or GCC loads it again for the second row */
            UNROLL for (int r = 0; r < rows; r++) sum[r][v] += A->value[k + r * next] * x;
        }
    }
    UNROLL for (int r = 0; r < rows; r++) {
        vec *result = (vec *)(out + r * A->period * stride);
        UNROLL for (int v = 0; v < vectors; v++) result[v] = sum[r][v];
    }
}

KERNEL void all_rows(const int vectors, const Operator *A, const double *in, double *out,
                     ptrdiff_t stride) {
    const int period = A->period, span = A->group * period;
    for (int start = 0; start < A->rows; start += span)
        for (int first = start; first < start + period; first++) {
            int row = first;
            for (; row + period < start + span; row += 2 * period)
                row_strip(2, vectors, A, row, in, stride, out + row * stride);
            if (A->group % 2) row_strip(1, vectors, A, row, in, stride, out + row * stride);
        }
}

/* Strips of equal width, since a narrow last one would leave the multipliers idle. */
static int next_strip(int length) {
    const int vectors = length / LANES;
    return vectors / ((vectors + STRIP - 1) / STRIP);
}

void operator_apply(const Operator *A, const double *in, double *out, int length) {
    for (int i = 0, vectors; i < length; i += vectors * LANES) {
        vectors = next_strip(length - i);
        WITH_CONSTANT(vectors, all_rows, A, in + i, out + i, length)
    }
}

void operator_row(const Operator *A, int row, const double *in, ptrdiff_t stride, double *out,
                  int length) {
    int i = 0;
    for (; i + STRIP * LANES <= length; i += STRIP * LANES)
        row_strip(1, STRIP, A, row, in + i, stride, out + i);
    for (; i < length; i += LANES) row_strip(1, 1, A, row, in + i, stride, out + i);
}

/* The lanes of a and b in turn, from lane l on. */
KERNEL vec interleave(vec a, vec b, const int l) {
#if LANES == 2
    return (vec){a[l], b[l]};
#elif LANES == 4
    return (vec){a[l], b[l], a[l + 1], b[l + 1]};
#else
    return (vec){a[l], b[l], a[l + 1], b[l + 1], a[l + 2], b[l + 2], a[l + 3], b[l + 3]};
#endif
}

/* log₂ LANES perfect shuffles transpose a square of vectors. */
KERNEL void transpose_square(vec *square) {
    UNROLL for (int round = 1; round < LANES; round *= 2) {
        vec next[LANES];
        UNROLL for (int l = 0; l < LANES; l++) {
            next[l] = interleave(square[l / 2], square[(l + LANES) / 2], l % 2 * LANES / 2);
        }
        UNROLL for (int l = 0; l < LANES; l++) square[l] = next[l];
    }
}

void transpose(int rows, int columns, const double *restrict in, double *restrict out) {
    const ptrdiff_t in_pitch = padded(columns), out_pitch = padded(rows);
    for (int r = 0; r < rows; r += LANES)
        for (int c = 0; c < columns; c += LANES) {
            vec square[LANES];
            UNROLL for (int l = 0; l < LANES; l++) {
                square[l] = r + l < rows ? *(const vec *)(in + (r + l) * in_pitch + c) : (vec){0};
            }
            transpose_square(square);
            UNROLL for (int l = 0; l < LANES; l++) {
                if (c + l < columns) *(vec *)(out + (c + l) * out_pitch + r) = square[l];
            }
        }
}
