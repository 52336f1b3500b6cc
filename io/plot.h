/* Line plots as SVG. */
#pragma once

#include "io/file.h"

typedef enum { BLUE, ORANGE, GREEN, PURPLE, BLACK, GREY } Colour;
typedef enum { SOLID, DASHED, MARKED, BAND } Stroke; /* BAND is wide and pale, for a reference */

/* Point k is (x_scale · x[k], y_scale · y[k]); a scale of 0 means 1. Points that an axis
 * cannot show are left out. The arrays must outlive the plot. */
typedef struct {
    const char *label; /* NULL keeps it out of the legend */
    int count;
    const double *x, *y;
    Colour colour;
    Stroke stroke;
    double x_scale, y_scale;
} Series;

typedef struct {
    const char *label;
    bool log;
    double low, high; /* equal: fit the data */
} Scale;

typedef enum { TOP_LEFT, TOP_RIGHT, BOTTOM_LEFT, BOTTOM_RIGHT } Corner;

enum { MAX_SERIES = 24, PANEL_WIDTH = 520, PANEL_HEIGHT = 400, TITLE_HEIGHT = 56 };

typedef struct {
    const char *title;
    Scale x, y;
    Corner legend;
    Series series[MAX_SERIES]; /* unused ones have a count of 0 */
} Plot;

#define SVG_HEADING "font-size='17' font-weight='bold'"
#define SVG_LABEL "font-size='16' text-anchor='middle'"

void svg_begin(FILE *file, int width, int height, const char *title); /* "</svg>" ends it */
void svg_text(FILE *file, double x, double y, const char *style, const char *text); /* any bytes */
void svg_plot(FILE *file, const Plot *plot, int left, int top);                     /* one panel */

/* Panels side by side, as a whole file. */
bool save_figure(const char *path, const char *title, int count, const Plot *plots);
