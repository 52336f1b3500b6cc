/* A page of charts as SVG. chart.c collects the lines and maps, and fits the axes to them. plot.c
 * then draws the page. Start from a zeroed Page. */
#pragma once

#include "util/file.h"

typedef enum { BLUE, ORANGE, GREEN, PURPLE, AMBER, SKY, BROWN, OLIVE, BLACK, GREY, WHITE } Colour;

/* BAND is wide and pale, for a reference. HAIRLINE is for a mesh. */
typedef enum { SOLID, DASHED, MARKED, BAND, HAIRLINE } Stroke;
typedef enum { LINEAR, LOG } Spacing;
typedef enum { TOP_LEFT, TOP_RIGHT, BOTTOM_LEFT, BOTTOM_RIGHT } Corner;

typedef struct {
    const char *label;
    Spacing spacing;
    double low, high, unit; /* a value is drawn at value / unit */
} Scale;

enum { WIDTH = 428, HEIGHT = 308, PANEL_WIDTH = 536 }; /* pixels of the usual axes and panel */

#define FIT ((double)NAN) /* as a bound of a Scale: take it from the lines */

typedef struct {
    char label[128]; /* empty: not in the legend */
    int count;
    double *x, *y; /* [count], divided by the scales' units */
    Colour colour;
    Stroke stroke;
} Line;

/* A grid of points with a value at each. The grid may be curved, as an element of a mesh is. */
typedef struct {
    double x, y, value;
} MapPoint;

typedef struct {
    int columns, rows;
    MapPoint *point; /* [rows][columns] */
} Patch;

typedef struct {
    char title[128];
    Scale x, y;
    Corner legend;
    bool grows;         /* the y axis grows to hold the lines */
    double legend_room; /* a growing axis adds this share of its length for the legend */
    int width, height;  /* in pixels. Only a page's last chart may be higher than HEIGHT */
    double shaded[2];   /* the background is grey left of the first x, and right of the second */
    Scale colours;      /* of the patches' values */
    int lines, patches;
    Line *line;
    Patch *patch;
} Chart;

/* A line of text above the charts. */
typedef struct {
    Text text;
    Colour colour;
} Note;

enum { MAX_CHARTS = 24 };

typedef struct {
    int charts, notes;
    Chart chart[MAX_CHARTS];
    Note *note;
} Page;

/* Adds a chart of WIDTH × HEIGHT pixels. A chart that is made wider takes several panels. */
Chart *page_chart(Page *page, const char *title, Scale x, Scale y, Corner legend);

/* Copies the points as x / chart->x.unit and y / chart->y.unit. The label may be NULL. The returned
 * line may be edited until the chart gets another line. */
Line *chart_line(Chart *chart, const char *label, int count, const double *x, const double *y,
                 Colour colour, Stroke stroke);
void chart_segment(Chart *chart, const char *label, double x0, double y0, double x1, double y1,
                   Colour colour, Stroke stroke);

void chart_fit(Chart *chart); /* its axes to its lines. page_write() calls it */

/* Adds a patch of filled contours, below the lines. Returns its points, for the caller to fill. */
MapPoint *chart_patch(Chart *chart, int columns, int rows);

void page_note(Page *page, const char *text, Colour colour); /* a long line is wrapped */

/* Both write the page and empty it. page_save() ends the program if the file cannot be written. */
void page_write(FILE *file, Page *page, const char *title);
void page_save(const char *path, Page *page, const char *title);
