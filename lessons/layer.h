/* Lesson: the steady turbulent layer of cess.h, by plain and by enriched elements.
 * The units are u_τ and the half-height, so ν = 1/Re_τ and the true wall stress is 1. */
#pragma once

#include "lessons/mesh1d.h"

#include <stdbool.h>

typedef struct {
    double u[ROWS_1D], stress[ROWS_1D]; /* U and (ν + ν_t) U′; row 0 is the wall */
    double psi[ROWS_1D], u_p[ROWS_1D];  /* the two parts of U */
    double error;                       /* the largest in U */
} LayerSolution;

typedef struct {
    double re_tau;
    int elements, order;
    int fits; /* that u_τ took to settle; 0 if it did not */
    double y[ROWS_1D], y_plus[ROWS_1D];
    LayerSolution exact, plain, enriched;
    bool passed; /* ψ cuts the error to a third, and finds the wall stress within 15% */
} LayerLesson;

LayerLesson layer_lesson(const enwm_law *law, double re_tau, int elements, int order);
