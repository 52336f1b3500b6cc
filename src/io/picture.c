#include "io/picture.h"

#include "io/shift.h"

enum { CELL = 4 }; /* pixels */
enum { ALONG = WIDE_WIDTH / CELL, DOWN = HEIGHT / CELL, SHADES = 48 };

/* Iu + b on the wall-normal line of node i, at z = 0. */
static double velocity_on_line(const Solver *s, int i, double y, const Point *height) {
    const Grid *g = &s->grid;
    const int node = plane_index(g, i, 0);
    double u = 0;
    for (int a = 0; a <= g->P; a++)
        u +=
            height->value[a] * vector_plane(g, s->velocity[0], X, height->element * g->P + a)[node];
    const Wall *wall = &s->wall[y < 1 ? LOWER : UPPER];
    const double distance = fmin(y, 2 - y);
    if (wall_is_enriched(wall) && distance < wall->enrichment.element.h)
        u += enrichment_bubble_on_line(&wall->enrichment, node, STREAMWISE, distance);
    return u;
}

/* The shades of one row of cells, for velocities from `low` to `high`. */
static void shade_row(const Solver *s, double y, double low, double high, int shade[ALONG]) {
    const Grid *g = &s->grid;
    const Point height = point_at(g, Y, y);
    double at_node[MAX_NODES] = {0};
    for (int i = 0; i <= g->nx; i++)
        at_node[i] = velocity_on_line(s, i, y, &height);
    for (int cell = 0; cell < ALONG; cell++) {
        const Point point =
            point_now_at(g, grid_travel(s), g->axis[X].length * (cell + 0.5) / ALONG);
        double u = 0;
        for (int a = 0; a <= g->P; a++)
            u += point.value[a] * at_node[point.element * g->P + a];
        shade[cell] = (int)fmin(fmax(SHADES * (u - low) / (high - low), 0), SHADES - 1);
    }
}

/* From dark blue through green to yellow, as t goes from 0 to 1. */
static Text colour_of(double t) {
    const double red = 55 - t * t * (150 - 355 * t * t);
    const double green = 10 + t * (315 - 93 * t);
    const double blue = 95 + t * (235 - 290 * t);
    return format("rgb(%.0f,%.0f,%.0f)", red, green, blue);
}

/* One path holds all the cells of a shade, and its part of the key. */
static void draw_shade(FILE *file, int shade[DOWN][ALONG], int wanted) {
    fprintf(file, "<path shape-rendering='crispEdges' stroke-width='%d' stroke='%s' d='", CELL,
            colour_of((wanted + 0.5) / SHADES).text);
    for (int row = 0; row < DOWN; row++)
        for (int cell = 0; cell < ALONG; cell++)
            if (shade[row][cell] == wanted)
                fprintf(file, "M%d %dh%d", CELL * cell, CELL * row + CELL / 2, CELL);
    fprintf(file, "M%d %dh18'/>\n", WIDE_WIDTH + 20, HEIGHT - CELL * wanted);
}

static void draw_edges(FILE *file, const Grid *g, double travel) {
    fputs("<path stroke='white' opacity='0.5' d='", file);
    for (int i = 0; i < g->nx; i += g->P) {
        const double x = fmod(g->axis[X].at[i] + travel, g->axis[X].length);
        if (x > 0)
            fprintf(file, "M%.1f 0v%d", WIDE_WIDTH * x / g->axis[X].length, HEIGHT);
    }
    for (int j = g->P; j < g->ny - 1; j += g->P)
        fprintf(file, "M0 %.1fh%d", HEIGHT * g->axis[Y].at[j] / 2, WIDE_WIDTH);
    fputs("'/>\n", file);
}

/* It leaves out the thin layers on the walls, to show the eddies. With a moving wall it holds the
 * mean velocities away from the walls and some room for eddies, in whole tenths. */
static Scale colour_range(const Solver *s) {
    const double wall_layer = 0.05;
    const double eddies = 0.1;
    const Grid *g = &s->grid;
    if (s->wall[UPPER].speed == 0)
        return (Scale){.low = 0.5, .high = s->setup.init == LAMINAR ? 1.5 : 1.3};
    double least = 1; /* the bulk velocity */
    double most = 1;
    for (int j = 0; j < g->ny; j++)
        if (fabs(g->axis[Y].at[j] - 1) < 1 - wall_layer) {
            least = fmin(least, s->mean.U[j]);
            most = fmax(most, s->mean.U[j]);
        }
    return (Scale){.low = floor(10 * (least - eddies)) / 10,
                   .high = ceil(10 * (most + eddies)) / 10};
}

void draw_flow(FILE *file, int panel, const Solver *s) {
    const Scale x = {"x", LINEAR, 0, s->setup.mesh.lx, 1};
    const Scale y = {"y", LINEAR, 0, 2, 1};
    const Scale u = colour_range(s);
    const double low = u.low;
    const double high = u.high;
    plot_wide_axes(file, panel, "The last streamwise velocity at z = 0, and the elements", x, y,
                   TOP_LEFT);
    int shade[DOWN][ALONG];
    for (int row = 0; row < DOWN; row++)
        shade_row(s, y.high * (1 - (row + 0.5) / DOWN), low, high, shade[row]);
    for (int wanted = 0; wanted < SHADES; wanted++)
        draw_shade(file, shade, wanted);
    svg_text(file, WIDE_WIDTH + 44, HEIGHT - CELL * SHADES + 8, "", format("≥ %g", high).text);
    svg_text(file, WIDE_WIDTH + 44, HEIGHT + 8, "", format("≤ %g", low).text);
    draw_edges(file, &s->grid, grid_travel(s));
}
