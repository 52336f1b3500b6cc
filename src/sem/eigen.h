/* The eigenvectors of a small symmetric matrix. */
#pragma once

#include "enwm.h"

enum { MAX_BLOCK = 2 * ENWM_MAX_ORDER };

typedef struct {
    double value[MAX_BLOCK];             /* λ; the first is the lowest */
    double vector[MAX_BLOCK][MAX_BLOCK]; /* vector[r] belongs to value[r], and has sᵀMs = 1 */
} Eigenpairs;

/* Solves K s = λ M s to round-off, for symmetric K[size][size] and diagonal M. It destroys K. */
Eigenpairs eigenpairs(int size, double K[MAX_BLOCK][MAX_BLOCK], const double *M);
