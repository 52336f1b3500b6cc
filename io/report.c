/* report.svg: the one picture that says whether to trust a run. */
#include "io/plot.h"
#include "io/results.h"

#include <string.h>

enum { MAX_POINTS = 500, LINE = 22, FIRST_ROW = TITLE_HEIGHT + 24 };
enum { SECOND_ROW = FIRST_ROW + PANEL_HEIGHT, FOOT = SECOND_ROW + PANEL_HEIGHT + 10 };

static Series from_profile(const Results *results, const char *label, const double *y,
                           Colour colour, double unit) {
    const double *heights = results->profile[COLUMN_Y];
    return (Series){label, results->rows, heights, y, colour, .y_scale = 1 / unit};
}

/* In the run's own wall units, so that it differs from the run as it does in outer units. */
static Series from_reference(const Results *results, const char *label, int quantity,
                             Colour colour) {
    const Curve *curve = &results->reference.curve[quantity];
    const double scale = results->reference.u_tau / results->wall.mean;
    return (Series){label, curve->count, curve->y, curve->value, colour, BAND, .y_scale = scale};
}

static void plot_mean(FILE *file, const Results *results, int left, int top) {
    const Solver *s = results->solver;
    const double u_tau = results->wall.mean, re_tau = u_tau / s->set.nu;
    double law[MAX_ROWS], slope;
    for (int r = 0; r < results->rows; r++)
        law[r] = s->enrichment.element.law.u_plus(fabs(results->profile[COLUMN_Y_PLUS][r]), &slope);
    Plot plot = {"Mean velocity",
                 {"y⁺", true, 0.5, re_tau},
                 {.label = "U⁺"},
                 TOP_LEFT,
                 {from_reference(results, "reference", REF_U, BLACK),
                  from_profile(results, "ψ", results->profile[COLUMN_PSI], ORANGE, u_tau),
                  from_profile(results, "u_p", results->profile[COLUMN_UP], GREEN, u_tau),
                  from_profile(results, "U = ψ + u_p", results->profile[COLUMN_U], BLUE, u_tau),
                  from_profile(results, "law of the wall", law, BLACK, 1)}};
    plot.series[4].stroke = DASHED;
    for (int k = 0; k < 5; k++) plot.series[k].x_scale = re_tau;
    svg_plot(file, &plot, left, top);
}

static void plot_rms(FILE *file, const Results *results, int left, int top) {
    static const char *const NAMES[] = {"u", "v", "w"};
    double rms[3][MAX_ROWS];
    Plot plot = {"Fluctuations", {"y", false, 0, 1}, {.label = "rms / u_τ"}, .legend = TOP_RIGHT};
    for (int c = X; c <= Z; c++) {
        for (int r = 0; r < results->rows; r++)
            rms[c][r] = sqrt(results->profile[COLUMN_UU + c][r]);
        plot.series[c] = from_reference(results, c ? NULL : "reference", REF_U_RMS + c, (Colour)c);
        plot.series[3 + c] = from_profile(results, NAMES[c], rms[c], (Colour)c, results->wall.mean);
    }
    svg_plot(file, &plot, left, top);
}

static void plot_budget(FILE *file, const Results *results, int left, int top) {
    const double tau = pow(results->force.mean, 2), ends[] = {0, 1}, line[] = {1, 0};
    const Plot plot = {
        "Shear stress",
        {"y", false, 0, 1},
        {.label = "τ / u_τ² of the force"},
        TOP_RIGHT,
        {{"1 − y", 2, ends, line, .colour = BLACK, DASHED},
         from_profile(results, "viscous", results->profile[COLUMN_VISCOUS], ORANGE, tau),
         from_profile(results, "resolved", results->profile[COLUMN_RESOLVED], GREEN, tau),
         from_profile(results, "subgrid", results->profile[COLUMN_SUBGRID], PURPLE, tau),
         from_profile(results, "sum", results->profile[COLUMN_TOTAL], BLUE, tau)}};
    svg_plot(file, &plot, left, top);
}

/* Each point is the mean of a run of steps. */
static void plot_history(FILE *file, const Results *results, int left, int top) {
    const Solver *s = results->solver;
    const int run = results->steps / MAX_POINTS + 1, count = results->steps / run;
    double time[MAX_POINTS], wall[MAX_POINTS], force[MAX_POINTS], span;
    for (int k = 0; k < count; k++) {
        const Statistics part = {.history = s->now.statistics.history + k * run};
        time[k] = part.history[run / 2][TIME];
        wall[k] = friction_velocity(history_average(&part, run, TAU_WALL, 0, &span).mean);
        force[k] = friction_velocity(history_average(&part, run, TAU_FORCE, 0, &span).mean);
    }
    const double u_tau = results->reference.u_tau, level[] = {u_tau, u_tau};
    const double ends[] = {0, s->now.time}, start[] = {s->set.stats_start, s->set.stats_start};
    const double high = 1.35 * fmax(results->wall.mean, results->force.mean), heights[] = {0, high};
    const Plot plot = {
        "Friction velocity",
        {"time", false, 0, s->now.time},
        {"u_τ", false, 0, high},
        BOTTOM_RIGHT,
        {{"reference", u_tau > 0 ? 2 : 0, ends, level, .colour = BLACK, BAND},
         {"statistics start", results->rows ? 2 : 0, start, heights, .colour = GREY, DASHED},
         {"at the wall", count, time, wall, .colour = ORANGE},
         {"from the force", count, time, force, .colour = BLUE}}};
    svg_plot(file, &plot, left, top);
}

/* Dark blue through green to yellow, evenly lighter. */
static unsigned colour_of(double part) {
    static const double STOPS[][3] = {
        {50, 10, 90}, {55, 85, 140}, {35, 145, 140}, {100, 200, 95}, {252, 232, 50}};
    const double at = 4 * fmin(fmax(part, 0), 0.9999);
    const int k = (int)at;
    unsigned colour = 0;
    for (int c = 0; c < 3; c++)
        colour = colour << 8 | (unsigned)(STOPS[k][c] + (at - k) * (STOPS[k + 1][c] - STOPS[k][c]));
    return colour;
}

/* The element that holds a coordinate, and its basis functions there. */
static int locate(const Grid *g, const Axis *axis, double at, double *basis) {
    int e = axis->elements - 1;
    while (axis->at[e * g->P] > at) e--;
    const double xi = 2 * (at - axis->at[e * g->P]) / axis->size[e] - 1;
    enwm_interpolation_matrix(g->P + 1, g->xi, 1, &xi, basis);
    return e;
}

/* The streamwise velocity in the plane z = 0, ψ included. */
static double velocity_at(const Solver *s, double x, double y) {
    const Grid *g = &s->grid;
    double along[MAX_N], across[MAX_N], u = 0;
    const int ex = locate(g, &g->axis[X], x, along), ey = locate(g, &g->axis[Y], y, across);
    for (int a = 0; a <= g->P; a++) {
        const int i = (ex * g->P + a) % g->nx;
        for (int b = 0; b <= g->P; b++)
            u += along[a] * across[b] * s->now.u[0][X][(ey * g->P + b) * g->stride + i];
        u += along[a] * enrichment_bubble_at(s, y > 1, i, fmin(y, 2 - y));
    }
    return u;
}

enum {
    CELL = 4,
    ACROSS = 77,
    ALONG = 222,
    WIDTH = CELL * ALONG,
    HEIGHT = CELL * ACROSS,
    SHADES = 48
};

/* One path for all the cells of a shade, and for its part of the key. */
static void draw_cells(FILE *file, const Solver *s, double low, double high) {
    int shade[ACROSS * ALONG];
    for (int j = 0; j < ACROSS; j++)
        for (int i = 0; i < ALONG; i++) {
            const double x = s->set.mesh.lx * (i + 0.5) / ALONG, y = 2 - 2 * (j + 0.5) / ACROSS;
            const double part = (velocity_at(s, x, y) - low) / (high - low);
            shade[j * ALONG + i] = (int)fmin(fmax(SHADES * part, 0), SHADES - 1);
        }
    fprintf(file, "<g shape-rendering='crispEdges' fill='none' stroke-width='%d'>\n", CELL);
    for (int k = 0; k < SHADES; k++) {
        fprintf(file, "<path stroke='#%06x' d='", colour_of((k + 0.5) / SHADES));
        for (int cell = 0; cell < ACROSS * ALONG; cell++) {
            const int x = cell % ALONG * CELL, y = cell / ALONG * CELL + CELL / 2;
            if (shade[cell] == k) fprintf(file, "M%d %dh%d", x, y, CELL);
        }
        fprintf(file, "M%d %dh18'/>\n", WIDTH + 20, HEIGHT / 2 + CELL * (SHADES / 2 - k));
    }
    fputs("</g>\n", file);
    svg_text(file, WIDTH + 44, (HEIGHT - CELL * SHADES) / 2.0 + 8, "", "≥ %g", high);
    svg_text(file, WIDTH + 44, (HEIGHT + CELL * SHADES) / 2.0 + 8, "", "≤ %g", low);
}

static void draw_slice(FILE *file, const Solver *s, int left, int top) {
    const Grid *g = &s->grid;
    fprintf(file, "<g transform='translate(%d %d)'>\n", left + 40, top + 34);
    svg_text(file, 0, -12, SVG_HEADING, "Streamwise velocity at z = 0, with the element edges");
    draw_cells(file, s, 0.5, s->set.init == LAMINAR ? 1.5 : 1.3);
    fputs("<path stroke='white' opacity='0.5' d='", file);
    for (int i = g->P; i < g->nx; i += g->P)
        fprintf(file, "M%.1f 0v%d", WIDTH * g->axis[X].at[i] / s->set.mesh.lx, HEIGHT);
    for (int j = g->P; j < g->ny - 1; j += g->P)
        fprintf(file, "M0 %.1fh%d", HEIGHT * g->axis[Y].at[j] / 2, WIDTH);
    fputs("'/>\n", file);
    svg_text(file, WIDTH / 2.0, HEIGHT + 28, SVG_LABEL,
             "x from 0 to %.3g, wall to wall, at time %.4g", s->set.mesh.lx, s->now.time);
    fputs("</g>\n", file);
}

void write_report(FILE *file, const void *data) {
    const Results *results = data;
    const Solver *s = results->solver;
    const int *N = s->set.mesh.elements;
    svg_begin(file, 3 * PANEL_WIDTH, FOOT + LINE * (results->warnings + 1));
    svg_text(file, 20, 36, SVG_TITLE,
             "Channel at Re_τ %.0f: %s, %d × %d × %d elements of order %d (%s)", s->set.re_tau,
             s->model->name, N[X], N[Y], N[Z], s->grid.P, results->status);
    if (isfinite(results->wall.error))
        svg_text(file, 20, TITLE_HEIGHT + 8, "font-size='17'",
                 "u_τ = %.5f ± %.5f at the wall, %.5f ± %.5f from the force, over %.4g time units",
                 results->wall.mean, results->wall.error, results->force.mean, results->force.error,
                 results->stats_time);
    plot_mean(file, results, 0, FIRST_ROW);
    plot_rms(file, results, PANEL_WIDTH, FIRST_ROW);
    plot_budget(file, results, 2 * PANEL_WIDTH, FIRST_ROW);
    plot_history(file, results, 0, SECOND_ROW);
    draw_slice(file, s, PANEL_WIDTH, SECOND_ROW);
    for (int k = 0; k < results->warnings; k++)
        svg_text(file, 20, FOOT + LINE * k, "fill='#b03000'", "%s", results->warning[k]);
    for (int k = 0; k < MAX_TEXTS; k++) {
        const char *path = results->settings->reference[k],
                   *slash = path ? strrchr(path, '/') : NULL;
        if (path)
            svg_text(file, 20 + k * PANEL_WIDTH, FOOT + LINE * results->warnings, "fill='#666'",
                     "Reference: %s", slash ? slash + 1 : path);
    }
    svg_end(file);
}
