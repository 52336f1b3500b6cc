#include "lessons/print.h"

#include <stdio.h>

void print_rule(const RuleLesson *lesson) {
    puts("# node weight");
    for (int i = 0; i < lesson->points; i++)
        printf("% .16e %.16e\n", lesson->node[i], lesson->weight[i]);
}

static void print_fit(const enwm_fit *fit) {
    printf("%.16e %.16e %d %.1e\n", fit->u_tau, fit->y_plus, fit->iterations, fit->residual);
}

/* The result stands for the last iterate. */
void print_utau(const UtauLesson *lesson, bool with_iterates) {
    puts("# u_tau y+ iterations residual");
    if (with_iterates)
        for (int k = 0; k < lesson->fit.iterations - 1; k++)
            print_fit(&lesson->iterate[k]);
    print_fit(&lesson->fit);
}

static void print_rule_errors(int graded, const RuleErrors *errors) {
    for (int k = 0; k < RULE_SIZES; k++)
        printf("%d %4.0f %.2e %.2e\n", graded, errors->points[k], errors->mass_error[k],
               errors->viscous_error[k]);
}

void print_quadrature(const QuadratureLesson *lesson) {
    printf("# Relative errors at P = %d, h+ = %g. ", lesson->order, lesson->h_plus);
    puts("graded = 0 is one Gauss rule, and its first row is the paper's;\n"
         "# graded = 1 has 10 panels, last with the solver's own number of points.\n"
         "# graded points mass_error viscous_error");
    print_rule_errors(0, &lesson->single);
    print_rule_errors(1, &lesson->graded);
}

static void print_time_orders(const double order[ENWM_MAX_BDF]) {
    for (int k = 1; k <= ENWM_MAX_BDF; k++)
        printf("# measured order of BDF%d: %.2f\n", k, order[k - 1]);
}

void print_convergence(const ConvergenceLesson *lesson) {
    puts("# Left: -u'' = f on two elements. Right: u' = u^2 - u up to t = 1.\n"
         "# P error dt bdf1_error bdf2_error bdf3_error");
    for (int r = 0; r < REFINEMENTS; r++) {
        printf("%2.0f %.2e %.7f", lesson->order[r], lesson->space_error[r], lesson->dt[r]);
        for (int k = 0; k < ENWM_MAX_BDF; k++)
            printf(" %.2e", lesson->time_error[k][r]);
        putchar('\n');
    }
    print_time_orders(lesson->time_order);
}

void print_layer(const LayerLesson *lesson, int row_step) {
    const LayerSolution *plain = &lesson->plain, *enriched = &lesson->enriched;
    printf(
        "# Re_tau %g on %d elements of order %d from the wall to the centre; %d fits of u_tau.\n",
        lesson->re_tau, lesson->elements, lesson->order, lesson->fits);
    printf("# wall stress:         exact 1, plain %.3f, enriched %.3f\n", plain->stress[0],
           enriched->stress[0]);
    printf("# largest error in U+: plain %.3f, enriched %.3f\n", plain->error, enriched->error);
    puts("# y y+ exact plain enriched psi up");
    for (int row = 0; row < ROWS_1D; row += row_step)
        printf("%.5e %11.6f %11.6f %11.6f %11.6f %11.6f %11.6f\n", lesson->y[row],
               lesson->y_plus[row], lesson->exact.u[row], plain->u[row], enriched->u[row],
               enriched->psi[row], enriched->u_p[row]);
}

void print_bubble(const BubbleLesson *lesson) {
    printf("# A wall element with P = %d and h+ = %g, in wall units.\n", lesson->order,
           lesson->h_plus);
    puts("# y+ psi Ipsi b");
    for (int row = 0; row < ROWS_1D; row++)
        printf("%.6e % .6e % .6e % .6e\n", lesson->y_plus[row], lesson->psi[row],
               lesson->I_psi[row], lesson->b[row]);
}

void print_channel(const ChannelLesson *lesson) {
    const Case1D *set = &lesson->set;
    printf("# Re_tau %g on %d elements of order %d from the wall to the centre; dt = %.3g.\n",
           set->eddy_re_tau, set->elements, set->order, lesson->dt);
    printf("# One row for the plain elements, then one for each fit. The true u_tau is %.6f.\n",
           lesson->u_tau);
    puts("# fits until u_tau_fit u_tau_wall u_tau_force momentum_gain force_jump form_gap");
    for (int fit = 0; fit <= CHANNEL_FITS; fit++) {
        const Stretch1D *s = &lesson->stretch[fit];
        printf("%d %4.0f %9.6f %9.6f %9.6f % .2e %.2e %.1e\n", fit, s->end, s->u_tau_fit,
               s->u_tau_wall, s->u_tau_force, s->momentum_gain, s->force_jump, s->form_gap);
    }
    printf("# largest gap between the paper's form and the bubble form: %.1e\n", lesson->form_gap);
    printf("# largest jump of the force after a fit, over the steady force: %.3g\n",
           lesson->force_jump);
    print_time_orders(lesson->time_order);
}
