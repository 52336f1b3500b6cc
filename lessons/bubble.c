#include "lessons/bubble.h"

BubbleLesson bubble_lesson(const enwm_law *law, int order, double h_plus) {
    const double nu = 1, u_tau = 1;
    enwm_element element;
    enwm_element_init(&element, law, order, h_plus, nu, ENWM_RULE_PAPER, 0);

    BubbleLesson lesson = {.order = order, .h_plus = h_plus};
    double slope;
    for (int j = 0; j <= order; j++) {
        lesson.node[j] = element.node[j];
        lesson.psi_at_node[j] = enwm_psi(&element, u_tau, element.node[j], &slope);
    }
    for (int row = 0; row < ROWS_1D; row++) {
        const double part = (double)row / (ROWS_1D - 1);
        const double y = h_plus * part * part; /* rows crowd towards the wall */
        double phi[MAX_LOCAL_1D];
        enwm_interpolation_matrix(order + 1, element.node, 1, &y, phi);
        lesson.y_plus[row] = y;
        lesson.psi[row] = enwm_psi(&element, u_tau, y, &slope);
        for (int j = 0; j <= order; j++)
            lesson.I_psi[row] += phi[j] * lesson.psi_at_node[j];
        lesson.b[row] = lesson.psi[row] - lesson.I_psi[row];
    }
    return lesson;
}
