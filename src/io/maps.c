#include "io/fields.h"
#include "report/panels.h"

/* Iu + b at the height y, on the wall-normal line of a node. */
static double velocity_on_line(const Solver *s, int node, double y, const Point *height) {
    const Grid *g = &s->grid;
    const int first_plane = height->element * g->P;
    double u = 0;
    for (int a = 0; a <= g->P; a++)
        u += height->value[a] * vector_plane(g, s->velocity[0], X, first_plane + a)[node];
    const Wall *wall = &s->wall[y < 1 ? LOWER : UPPER];
    const double distance = fmin(y, 2 - y);
    if (wall_is_enriched(wall) && distance < wall->element.h)
        u += enrichment_bubble_on_line(&wall->enrichment, node, distance).value[STREAMWISE];
    return u;
}

/* Sets the values of points that lie along x, at that y and z. */
static void sample_row(const Solver *s, double y, double z, int count, MapPoint *point) {
    const Grid *g = &s->grid;
    const Point height = point_at(g, Y, y);
    const Point span = point_at(g, Z, z);
    double at_node[MAX_NODES] = {0};
    for (int i = 0; i <= g->nx; i++)
        for (int a = 0; a <= g->P; a++)
            at_node[i] +=
                span.value[a] *
                velocity_on_line(s, plane_index(g, i, span.element * g->P + a), y, &height);
    for (int k = 0; k < count; k++) {
        const Point along = point_at(g, X, point[k].x - grid_travel(s));
        for (int a = 0; a <= g->P; a++)
            point[k].value += along.value[a] * at_node[along.element * g->P + a];
    }
}

/* The plane of x and the direction `up`, which is Y or Z. The third coordinate is `at`. */
static Chart *map_plane(Page *page, const char *title, const Solver *s, int up, double at,
                        int width, int height) {
    const int pixels_apart = width > WIDTH ? 6 : 4;
    const Axis *x = &s->grid.axis[X];
    const Axis *other = &s->grid.axis[up];
    Chart *chart = page_chart(page, title, (Scale){"x", LINEAR, 0, x->length, 1},
                              (Scale){up == Y ? "y" : "z", LINEAR, 0, other->length, 1}, TOP_LEFT);
    chart->width = width;
    chart->height = height;
    const int columns = width / pixels_apart;
    const int rows = height / pixels_apart;
    MapPoint *point = chart_patch(chart, columns, rows);
    for (int row = 0; row < rows; row++, point += columns) {
        const double place = other->length * row / (rows - 1);
        for (int k = 0; k < columns; k++)
            point[k] = (MapPoint){x->length * k / (columns - 1), place, 0};
        sample_row(s, up == Y ? place : at, up == Y ? at : place, columns, point);
    }
    for (int e = 0; e < x->elements; e++) {
        const double edge = fmod(x->at[e * s->grid.P] + grid_travel(s), x->length);
        chart_segment(chart, NULL, edge, 0, edge, other->length, WHITE, HAIRLINE);
    }
    for (int e = 1; e < other->elements; e++) {
        const double edge = other->at[e * s->grid.P];
        chart_segment(chart, NULL, 0, edge, x->length, edge, WHITE, HAIRLINE);
    }
    return chart;
}

/* The colours span mean ± deviations · σ, rounded outwards to multiples of 0.05. The full range
 * would be set by the thin layers on the walls, and would hide the eddies. */
static void fit_colours(Chart *chart, double deviations) {
    const Patch *patch = chart->patch;
    const int points = patch->columns * patch->rows;
    double mean = 0;
    double mean_square = 0;
    double most = -HUGE_VAL;
    for (const MapPoint *point = patch->point; point < patch->point + points; point++) {
        mean += point->value / points;
        mean_square += point->value * point->value / points;
        most = fmax(most, point->value);
    }
    const double least_reach = 0.01; /* so that round-off does not look like eddies */
    const double reach = fmax(deviations * sqrt(mean_square - mean * mean), least_reach);
    chart->colours.low = floor(20 * (mean - reach)) / 20;
    chart->colours.high = ceil(20 * fmin(mean + reach, most + least_reach)) / 20;
}

void panel_section(Page *page, const Solver *s) {
    const char *title = "The last streamwise velocity at z = 0, and the elements";
    fit_colours(map_plane(page, title, s, Y, 0, WIDTH + PANEL_WIDTH, HEIGHT), 2);
}

void panel_wall_plane(Page *page, const Solver *s, int width, int most_height) {
    const Axis *axis = s->grid.axis;
    const double y = axis[Y].size[0] / 2;
    const double to_scale = width * axis[Z].length / axis[X].length;
    const int height = (int)fmin(fmax(to_scale, most_height / 3.0), most_height);
    const Text title = format("The streamwise velocity at y = %.2g", y);
    fit_colours(map_plane(page, title.text, s, Z, y, width, height), 2.2);
}
