/* Lesson: ψ in a wall element, the polynomial Iψ through its values at the nodes, and the bubble
 * b = ψ − Iψ, which is what the nodes miss. All is in wall units. */
#pragma once

#include "lessons/mesh1d.h"

typedef struct {
    int order;
    double h_plus;
    double node[MAX_LOCAL_1D], psi_at_node[MAX_LOCAL_1D];
    double y_plus[ROWS_1D], psi[ROWS_1D], I_psi[ROWS_1D], b[ROWS_1D];
} BubbleLesson;

BubbleLesson bubble_lesson(const enwm_law *law, int order, double h_plus);
