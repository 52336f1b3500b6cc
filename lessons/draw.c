#include "lessons/draw.h"
#include "util/file.h"
#include "util/plot.h"

#include <math.h>

static FILE *begin_figure(const char *path, int panels, const char *title) {
    return svg_begin(create_file(path), panels, 0, title);
}

static Scale log_scale(const char *label, double low, double high) {
    return (Scale){.label = label, .spacing = LOG, .low = low, .high = high, .unit = 1};
}

static Scale linear_scale(const char *label, double low, double high) {
    return (Scale){.label = label, .spacing = LINEAR, .low = low, .high = high, .unit = 1};
}

void draw_quadrature(const QuadratureLesson *lesson, const char *path) {
    const RuleErrors *graded = &lesson->graded, *single = &lesson->single;
    const int n = RULE_SIZES;
    FILE *svg = begin_figure(path, 1, "The enrichment integrals");
    Plot plot = plot_axes(svg, 0, "Error against size", log_scale("points", 4, 300),
                          log_scale("relative error", 1e-16, 1), BOTTOM_LEFT);
    plot_line(&plot, "M_ψ, graded", n, graded->points, graded->mass_error, BLUE, DASHED);
    plot_line(&plot, "V_ψ, graded", n, graded->points, graded->viscous_error, BLUE, MARKED);
    plot_line(&plot, "M_ψ, one Gauss rule", n, single->points, single->mass_error, ORANGE, DASHED);
    plot_line(&plot, "V_ψ, one Gauss rule", n, single->points, single->viscous_error, ORANGE,
              MARKED);
    svg_end(svg, path);
}

void draw_convergence(const ConvergenceLesson *lesson, const char *path) {
    const Colour colour[ENWM_MAX_BDF] = {BLUE, ORANGE, GREEN};
    const Scale error = log_scale("error", 1e-14, 1);
    FILE *svg = begin_figure(path, 2, "Convergence");
    Plot plot = plot_axes(svg, 0, "In space", linear_scale("order P", 1, 13), error, TOP_LEFT);
    plot_line(&plot, NULL, REFINEMENTS, lesson->order, lesson->space_error, BLUE, MARKED);

    plot = plot_axes(svg, 1, "In time", log_scale("Δt", 1e-3, 0.1), error, BOTTOM_RIGHT);
    for (int k = 0; k < ENWM_MAX_BDF; k++)
        plot_line(&plot, format("BDF%d", k + 1).text, REFINEMENTS, lesson->dt,
                  lesson->time_error[k], colour[k], MARKED);
    svg_end(svg, path);
}

void draw_layer(const LayerLesson *lesson, const char *path) {
    const LayerSolution *solutions[] = {&lesson->exact, &lesson->plain, &lesson->enriched};
    const Scale height = log_scale("y⁺", 0.5, lesson->re_tau);
    Scale velocity = linear_scale("U⁺", 0, 0);
    Scale stress = linear_scale("(ν + ν_t) dU/dy", 0, 0);
    for (size_t k = 0; k < sizeof solutions / sizeof solutions[0]; k++) {
        widen(&velocity, solutions[k]->u, ROWS_1D);
        widen(&stress, solutions[k]->stress, ROWS_1D);
    }
    widen(&velocity, lesson->enriched.psi, ROWS_1D);
    widen(&velocity, lesson->enriched.u_p, ROWS_1D);

    const double *y = lesson->y_plus;
    FILE *svg = begin_figure(path, 2, "A turbulent layer, plain and enriched");
    Plot plot = plot_axes(svg, 0, "Velocity", height, velocity, TOP_LEFT);
    plot_line(&plot, "exact", ROWS_1D, y, lesson->exact.u, BLACK, BAND);
    plot_line(&plot, "plain", ROWS_1D, y, lesson->plain.u, ORANGE, SOLID);
    plot_line(&plot, "enriched: ψ + u_p", ROWS_1D, y, lesson->enriched.u, BLUE, SOLID);
    plot_line(&plot, "ψ", ROWS_1D, y, lesson->enriched.psi, PURPLE, DASHED);
    plot_line(&plot, "u_p", ROWS_1D, y, lesson->enriched.u_p, GREEN, DASHED);

    plot = plot_axes(svg, 1, "Shear stress", height, stress, TOP_LEFT);
    plot_line(&plot, "exact", ROWS_1D, y, lesson->exact.stress, BLACK, BAND);
    plot_line(&plot, "plain", ROWS_1D, y, lesson->plain.stress, ORANGE, SOLID);
    plot_line(&plot, "enriched", ROWS_1D, y, lesson->enriched.stress, BLUE, SOLID);
    svg_end(svg, path);
}

/* A marker at each node, with no line between them. */
static void mark_nodes(Plot *plot, int order, const double *node, const double *value) {
    for (int j = 0; j <= order; j++)
        plot_line(plot, NULL, 1, &node[j], &value[j], BLACK, MARKED);
}

void draw_bubble(const BubbleLesson *lesson, const char *path) {
    const double zeros[MAX_LOCAL_1D] = {0};
    const Scale height = linear_scale("y⁺", 0, lesson->h_plus);
    Scale velocity = linear_scale("u⁺", 0, 0);
    Scale rest = linear_scale("u⁺", 0, 0);
    widen(&velocity, lesson->psi, ROWS_1D);
    widen(&velocity, lesson->I_psi, ROWS_1D);
    widen(&rest, lesson->b, ROWS_1D);

    const double *y = lesson->y_plus;
    const Text title = format("A wall element with P = %d and h⁺ = %g; the squares are its nodes",
                              lesson->order, lesson->h_plus);
    FILE *svg = begin_figure(path, 2, title.text);
    Plot plot = plot_axes(svg, 0, "The law and its interpolant", height, velocity, BOTTOM_RIGHT);
    plot_line(&plot, "Iψ", ROWS_1D, y, lesson->I_psi, ORANGE, DASHED);
    plot_line(&plot, "ψ", ROWS_1D, y, lesson->psi, BLUE, SOLID);
    mark_nodes(&plot, lesson->order, lesson->node, lesson->psi_at_node);

    plot = plot_axes(svg, 1, "The bubble: what the nodes miss", height, rest, TOP_RIGHT);
    plot_line(&plot, "b = ψ − Iψ", ROWS_1D, y, lesson->b, GREEN, SOLID);
    mark_nodes(&plot, lesson->order, lesson->node, zeros);
    svg_end(svg, path);
}

void draw_channel(const ChannelLesson *lesson, const char *path) {
    const int n = lesson->samples;
    const double end = lesson->stretch[CHANNEL_FITS].end;
    const Scale height = log_scale("y⁺", 0.5, lesson->set.eddy_re_tau);
    Scale velocity = linear_scale("U / true u_τ", 0, 0);
    Scale friction = linear_scale("u_τ / true u_τ", 0, 0);
    widen(&velocity, lesson->exact, ROWS_1D);
    widen(&velocity, lesson->before, ROWS_1D);
    widen(&velocity, lesson->after, ROWS_1D);
    widen(&friction, lesson->wall, n);
    widen(&friction, lesson->force, n);

    const double *y = lesson->y_plus;
    const Text title = format("A 1D channel at Re_τ %g; ψ is switched on at t = %g",
                              lesson->set.eddy_re_tau, lesson->set.wall_start);
    FILE *svg = begin_figure(path, 2, title.text);
    Plot plot = plot_axes(svg, 0, "Velocity", height, velocity, TOP_LEFT);
    plot_line(&plot, "exact steady flow", ROWS_1D, y, lesson->exact, BLACK, BAND);
    plot_line(&plot, "before the switch", ROWS_1D, y, lesson->before, ORANGE, SOLID);
    plot_line(&plot, format("after it, at t = %.0f", end).text, ROWS_1D, y, lesson->after, BLUE,
              SOLID);

    const double ends[] = {0, end}, ones[] = {1, 1};
    plot =
        plot_axes(svg, 1, "Friction velocity", linear_scale("t", 0, end), friction, BOTTOM_RIGHT);
    plot_line(&plot, NULL, 2, ends, ones, BLACK, BAND);
    plot_line(&plot, "from the slope at the wall", n, lesson->time, lesson->wall, GREEN, SOLID);
    plot_line(&plot, "from the force", n, lesson->time, lesson->force, PURPLE, SOLID);
    svg_end(svg, path);
}
