/* report.svg: the one picture that says whether to trust a run. */
#include "io/plot.h"
#include "io/run.h"

enum { MAX_POINTS = 500, LINE = 22, FIRST_ROW = TITLE_HEIGHT + 24 };
enum { SECOND_ROW = FIRST_ROW + PANEL_HEIGHT, FOOT = SECOND_ROW + PANEL_HEIGHT + 10 };

static Series from_profile(const Run *run, const char *label, int column, Colour colour,
                           double unit) {
    const double *y = run->solver->sampler.y;
    return (Series){label, run->rows, y, run->profile[column], colour, .y_scale = 1 / unit};
}

/* In the run's own wall units, so that it differs from the run as it does in outer units. */
static Series from_reference(const Run *run, const char *label, int quantity, Colour colour) {
    const Curve *curve = &run->reference.curve[quantity];
    const double scale = run->reference.u_tau / run->u_tau[WALL].mean;
    return (Series){label, curve->count, curve->y, curve->value, colour, BAND, .y_scale = scale};
}

static void plot_mean(FILE *file, const Run *run) {
    const Solver *s = run->solver;
    const double u_tau = run->u_tau[WALL].mean, re_tau = u_tau / s->set.nu, *y = s->sampler.y;
    double law[MAX_ROWS], slope;
    for (int r = 0; r < run->rows; r++)
        law[r] = s->enrichment.element.law.u_plus(fabs(y[r] * re_tau), &slope);
    Plot plot = {"Mean velocity", {"y⁺", true, 0.5, re_tau}, {.label = "U⁺"}, .legend = TOP_LEFT};
    plot.series[0] = from_reference(run, "reference", REF_U, BLACK);
    plot.series[1] = from_profile(run, "ψ", MEAN_PSI, ORANGE, u_tau);
    plot.series[2] = from_profile(run, "u_p", MEAN_UP, GREEN, u_tau);
    plot.series[3] = from_profile(run, "U = ψ + u_p", MEAN_U, BLUE, u_tau);
    plot.series[4] = (Series){"law of the wall", run->rows, y, law, .colour = BLACK, DASHED};
    for (int k = 0; k < 5; k++) plot.series[k].x_scale = re_tau;
    svg_plot(file, &plot, 0, FIRST_ROW);
}

static void plot_rms(FILE *file, const Run *run) {
    static const char *const NAMES[] = {"u", "v", "w"};
    Plot plot = {"Fluctuations", {"y", false, 0, 1}, {.label = "rms / u_τ"}, .legend = TOP_RIGHT};
    for (int c = X; c <= Z; c++) {
        plot.series[c] = from_reference(run, c ? NULL : "reference", REF_U_RMS + c, (Colour)c);
        plot.series[3 + c] = from_profile(run, NAMES[c], RMS + c, (Colour)c, run->u_tau[WALL].mean);
    }
    svg_plot(file, &plot, PANEL_WIDTH, FIRST_ROW);
}

static void plot_budget(FILE *file, const Run *run) {
    const double tau = pow(run->u_tau[FORCE].mean, 2), ends[] = {0, 1}, line[] = {1, 0};
    Plot plot = {"Shear stress",
                 {"y", false, 0, 1},
                 {.label = "τ / u_τ² of the force"},
                 .legend = TOP_RIGHT};
    plot.series[0] = (Series){"1 − y", 2, ends, line, .colour = BLACK, DASHED};
    plot.series[1] = from_profile(run, "viscous", VISCOUS, ORANGE, tau);
    plot.series[2] = from_profile(run, "resolved", UV, GREEN, -tau);
    plot.series[3] = from_profile(run, "subgrid", SUBGRID, PURPLE, tau);
    plot.series[4] = from_profile(run, "sum", TOTAL, BLUE, tau);
    svg_plot(file, &plot, 2 * PANEL_WIDTH, FIRST_ROW);
}

/* Each point is the mean of `span` steps. */
static void plot_history(FILE *file, const Run *run) {
    const Solver *s = run->solver;
    const int span = run->steps / MAX_POINTS + 1, count = run->steps / span;
    double time[MAX_POINTS], wall[MAX_POINTS], force[MAX_POINTS];
    for (int k = 0; k < count; k++) {
        Record *part = s->now.statistics.history + k * span;
        time[k] = part[span / 2][TIME];
        wall[k] = friction_velocity(history_average(part, span, TAU_WALL, 0).mean);
        force[k] = friction_velocity(history_average(part, span, TAU_FORCE, 0).mean);
    }
    const double u_tau = run->reference.u_tau, level[] = {u_tau, u_tau};
    const double ends[] = {0, s->now.time}, start[] = {s->set.stats_start, s->set.stats_start};
    const double heights[] = {0, 1.35 * fmax(run->u_tau[WALL].mean, run->u_tau[FORCE].mean)};
    Plot plot = {"Friction velocity",
                 {"time", false, 0, ends[1]},
                 {"u_τ", false, 0, heights[1]},
                 .legend = BOTTOM_RIGHT};
    if (u_tau > 0) plot.series[0] = (Series){"reference", 2, ends, level, .colour = BLACK, BAND};
    if (run->rows)
        plot.series[1] = (Series){"statistics start", 2, start, heights, .colour = GREY, DASHED};
    plot.series[2] = (Series){"at the wall", count, time, wall, .colour = ORANGE};
    plot.series[3] = (Series){"from the force", count, time, force, .colour = BLUE};
    svg_plot(file, &plot, 0, SECOND_ROW);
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

enum { CELL = 4, ACROSS = 77, ALONG = 222, SHADES = 48 };
enum { WIDTH = CELL * ALONG, HEIGHT = CELL * ACROSS };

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
    svg_text(file, WIDTH + 44, (HEIGHT - CELL * SHADES) / 2.0 + 8, "", format("≥ %g", high).text);
    svg_text(file, WIDTH + 44, (HEIGHT + CELL * SHADES) / 2.0 + 8, "", format("≤ %g", low).text);
}

static void draw_slice(FILE *file, const Solver *s) {
    const Grid *g = &s->grid;
    fprintf(file, "<g transform='translate(%d %d)'>\n", PANEL_WIDTH + 40, SECOND_ROW + 34);
    svg_text(file, 0, -12, SVG_HEADING, "Streamwise velocity at z = 0, with the element edges");
    draw_cells(file, s, 0.5, s->set.init == LAMINAR ? 1.5 : 1.3);
    fputs("<path stroke='white' opacity='0.5' d='", file);
    for (int i = g->P; i < g->nx; i += g->P)
        fprintf(file, "M%.1f 0v%d", WIDTH * g->axis[X].at[i] / s->set.mesh.lx, HEIGHT);
    for (int j = g->P; j < g->ny - 1; j += g->P)
        fprintf(file, "M0 %.1fh%d", HEIGHT * g->axis[Y].at[j] / 2, WIDTH);
    fputs("'/>\n", file);
    const Text label =
        format("x from 0 to %.3g, wall to wall, at time %.4g", s->set.mesh.lx, s->now.time);
    svg_text(file, WIDTH / 2.0, HEIGHT + 28, SVG_LABEL, label.text);
    fputs("</g>\n", file);
}

void write_report(FILE *file, const Run *run) {
    const Solver *s = run->solver;
    const int *N = s->set.mesh.elements;
    const Average wall = run->u_tau[WALL], force = run->u_tau[FORCE];
    const Text title =
        format("Channel at Re_τ %.0f: %s, %d × %d × %d elements of order %d (%s)", s->set.re_tau,
               s->model->name, N[X], N[Y], N[Z], s->grid.P, status_name(run->status));
    const Text friction =
        format("u_τ = %.5f ± %.5f at the wall, %.5f ± %.5f from the force, over %.4g time units",
               wall.mean, wall.error, force.mean, force.error, wall.time);
    svg_begin(file, 3 * PANEL_WIDTH, FOOT + LINE * (run->warnings + 1), title.text);
    if (isfinite(wall.error)) svg_text(file, 20, TITLE_HEIGHT + 8, "font-size='17'", friction.text);
    plot_mean(file, run);
    plot_rms(file, run);
    plot_budget(file, run);
    plot_history(file, run);
    draw_slice(file, s);
    for (int k = 0; k < run->warnings; k++)
        svg_text(file, 20, FOOT + LINE * k, "fill='#b03000'", run->warning[k].text);
    for (int k = 0; k < MAX_TEXTS; k++) {
        const char *path = run->settings.reference[k], *slash = path ? strrchr(path, '/') : NULL;
        if (!path) continue;
        const Text name = format("Reference: %s", slash ? slash + 1 : path);
        svg_text(file, 20 + k * PANEL_WIDTH, FOOT + LINE * run->warnings, "fill='#666'", name.text);
    }
    fputs("</svg>\n", file);
}
