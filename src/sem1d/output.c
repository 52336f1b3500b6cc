/* The lessons' results as tables and as figures. */
#include "sem1d/lessons.h"
#include "util/chart.h"
#include "util/options.h"

/* ---- Tables ---- */

void print_rule(const RuleLesson *lesson) {
    puts("# node weight");
    for (int i = 0; i < lesson->points; i++)
        printf("% .16e %.16e\n", lesson->node[i], lesson->weight[i]);
}

static void print_fit(const enwm_fit *fit) {
    printf("%.16e %.16e %d %.1e\n", fit->u_tau, fit->y_plus, fit->iterations, fit->residual);
}

/* The last iterate is the result, so it is printed only once. */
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

static void print_vector(const double *field, int node) {
    for (int c = 0; c < 3; c++)
        printf(" % .16e", field[3 * node + c]);
}

void print_hex(const HexLesson *lesson) {
    const enwm_hex *hex = &lesson->settings;
    const int n = hex->order + 1;
    printf("# A curved wall element: order %d, nu = %.16e, law %s, quadrature %s.\n", hex->order,
           hex->nu, hex->law->name, rule_name((int)hex->rule));
    puts(
        "# Node (j, k, i) lies at the GLL points (eta_j, zeta_k, xi_i), and the wall is j = 0.\n"
        "# f is the friction of its wall node. M, V, C and D are the terms (32) to (34), with the\n"
        "# GLL rule along the wall. L is V without the transposed gradient.\n"
        "# j k i x y z fx fy fz upx upy upz Mx My Mz Vx Vy Vz Cx Cy Cz D Lx Ly Lz");
    for (int j = 0; j < n; j++)
        for (int k = 0; k < n; k++)
            for (int i = 0; i < n; i++) {
                const int wall_node = k * n + i;
                const int node = j * n * n + wall_node;
                printf("%d %d %d", j, k, i);
                print_vector(lesson->x, node);
                print_vector(lesson->friction, wall_node);
                print_vector(lesson->u_p, node);
                print_vector(lesson->M, node);
                print_vector(lesson->V, node);
                print_vector(lesson->C, node);
                printf(" % .16e", lesson->D[node]);
                print_vector(lesson->L, node);
                putchar('\n');
            }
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

/* ---- Figures ---- */

static Scale log_scale(const char *label, double low, double high) {
    return (Scale){.label = label, .spacing = LOG, .low = low, .high = high, .unit = 1};
}

static Scale linear_scale(const char *label, double low, double high) {
    return (Scale){.label = label, .spacing = LINEAR, .low = low, .high = high, .unit = 1};
}

/* A chart whose y axis starts from zero, and grows to hold its lines. */
static Chart *growing_chart(Page *page, const char *title, Scale x, const char *y, Corner legend) {
    Chart *chart = page_chart(page, title, x, linear_scale(y, 0, 0), legend);
    chart->grows = true;
    return chart;
}

void draw_quadrature(const QuadratureLesson *lesson, const char *path) {
    const RuleErrors *graded = &lesson->graded, *single = &lesson->single;
    const int n = RULE_SIZES;
    Page page = {0};
    Chart *chart = page_chart(&page, "Error against size", log_scale("points", 4, 300),
                              log_scale("relative error", 1e-16, 1), BOTTOM_LEFT);
    chart_line(chart, "M_ψ, graded", n, graded->points, graded->mass_error, BLUE, DASHED);
    chart_line(chart, "V_ψ, graded", n, graded->points, graded->viscous_error, BLUE, MARKED);
    chart_line(chart, "M_ψ, one Gauss rule", n, single->points, single->mass_error, ORANGE, DASHED);
    chart_line(chart, "V_ψ, one Gauss rule", n, single->points, single->viscous_error, ORANGE,
               MARKED);
    page_save(path, &page, "The enrichment integrals");
}

void draw_convergence(const ConvergenceLesson *lesson, const char *path) {
    const Colour colour[ENWM_MAX_BDF] = {BLUE, ORANGE, GREEN};
    const Scale error = log_scale("error", 1e-14, 1);
    Page page = {0};
    Chart *chart = page_chart(&page, "In space", linear_scale("order P", 1, 13), error, TOP_LEFT);
    chart_line(chart, NULL, REFINEMENTS, lesson->order, lesson->space_error, BLUE, MARKED);

    chart = page_chart(&page, "In time", log_scale("Δt", 1e-3, 0.1), error, BOTTOM_RIGHT);
    for (int k = 0; k < ENWM_MAX_BDF; k++)
        chart_line(chart, format("BDF%d", k + 1).text, REFINEMENTS, lesson->dt,
                   lesson->time_error[k], colour[k], MARKED);
    page_save(path, &page, "Convergence");
}

void draw_layer(const LayerLesson *lesson, const char *path) {
    const Scale height = log_scale("y⁺", 0.5, lesson->re_tau);
    const double *y = lesson->y_plus;
    Page page = {0};
    Chart *chart = growing_chart(&page, "Velocity", height, "U⁺", TOP_LEFT);
    chart_line(chart, "exact", ROWS_1D, y, lesson->exact.u, BLACK, BAND);
    chart_line(chart, "plain", ROWS_1D, y, lesson->plain.u, ORANGE, SOLID);
    chart_line(chart, "enriched: ψ + u_p", ROWS_1D, y, lesson->enriched.u, BLUE, SOLID);
    chart_line(chart, "ψ", ROWS_1D, y, lesson->enriched.psi, PURPLE, DASHED);
    chart_line(chart, "u_p", ROWS_1D, y, lesson->enriched.u_p, GREEN, DASHED);

    chart = growing_chart(&page, "Shear stress", height, "(ν + ν_t) dU/dy", TOP_LEFT);
    chart_line(chart, "exact", ROWS_1D, y, lesson->exact.stress, BLACK, BAND);
    chart_line(chart, "plain", ROWS_1D, y, lesson->plain.stress, ORANGE, SOLID);
    chart_line(chart, "enriched", ROWS_1D, y, lesson->enriched.stress, BLUE, SOLID);
    page_save(path, &page, "A turbulent layer, plain and enriched");
}

/* A marker at each node, with no line between them. */
static void mark_nodes(Chart *chart, int order, const double *node, const double *value) {
    for (int j = 0; j <= order; j++)
        chart_line(chart, NULL, 1, &node[j], &value[j], BLACK, MARKED);
}

void draw_bubble(const BubbleLesson *lesson, const char *path) {
    const double zeros[MAX_LOCAL_1D] = {0};
    const Scale height = linear_scale("y⁺", 0, lesson->h_plus);
    const double *y = lesson->y_plus;
    const Text title = format("A wall element with P = %d and h⁺ = %g; the squares are its nodes",
                              lesson->order, lesson->h_plus);
    Page page = {0};
    Chart *chart = growing_chart(&page, "The law and its interpolant", height, "u⁺", BOTTOM_RIGHT);
    chart_line(chart, "Iψ", ROWS_1D, y, lesson->I_psi, ORANGE, DASHED);
    chart_line(chart, "ψ", ROWS_1D, y, lesson->psi, BLUE, SOLID);
    mark_nodes(chart, lesson->order, lesson->node, lesson->psi_at_node);

    chart = growing_chart(&page, "The bubble: what the nodes miss", height, "u⁺", TOP_RIGHT);
    chart_line(chart, "b = ψ − Iψ", ROWS_1D, y, lesson->b, GREEN, SOLID);
    mark_nodes(chart, lesson->order, lesson->node, zeros);
    page_save(path, &page, title.text);
}

void draw_channel(const ChannelLesson *lesson, const char *path) {
    const int n = lesson->samples;
    const double end = lesson->stretch[CHANNEL_FITS].end;
    const Scale height = log_scale("y⁺", 0.5, lesson->set.eddy_re_tau);
    const double *y = lesson->y_plus;
    const Text title = format("A 1D channel at Re_τ %g; ψ is switched on at t = %g",
                              lesson->set.eddy_re_tau, lesson->set.wall_start);
    Page page = {0};
    Chart *chart = growing_chart(&page, "Velocity", height, "U / true u_τ", TOP_LEFT);
    chart_line(chart, "exact steady flow", ROWS_1D, y, lesson->exact, BLACK, BAND);
    chart_line(chart, "before the switch", ROWS_1D, y, lesson->before, ORANGE, SOLID);
    chart_line(chart, format("after it, at t = %.0f", end).text, ROWS_1D, y, lesson->after, BLUE,
               SOLID);

    chart = growing_chart(&page, "Friction velocity", linear_scale("t", 0, end), "u_τ / true u_τ",
                          BOTTOM_RIGHT);
    chart_segment(chart, NULL, 0, 1, end, 1, BLACK, BAND);
    chart_line(chart, "from the slope at the wall", n, lesson->time, lesson->wall, GREEN, SOLID);
    chart_line(chart, "from the force", n, lesson->time, lesson->force, PURPLE, SOLID);
    page_save(path, &page, title.text);
}
