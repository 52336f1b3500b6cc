#include "io/plot.h"

#include <math.h>
#include <stdarg.h>

enum { LEFT = 72, TOP = 34, WIDTH = PANEL_WIDTH - LEFT - 20, HEIGHT = PANEL_HEIGHT - TOP - 58 };

void svg_begin(FILE *file, int width, int height) {
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
            "font-family='Helvetica, Arial, sans-serif' font-size='15'>\n"
            "<rect width='100%%' height='100%%' fill='white'/>\n",
            width, height, width, height);
}

void svg_end(FILE *file) { fputs("</svg>\n", file); }

void svg_text(FILE *file, double x, double y, const char *style, const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    fprintf(file, "<text x='%.1f' y='%.1f' %s>", x, y, style);
    write_escaped(file, XML, text);
    fputs("</text>\n", file);
}

/* One coordinate of a point, as its logarithm on a logarithmic axis. */
static double coordinate(const Scale *scale, const Series *series, bool vertical, int k) {
    const double factor = vertical ? series->y_scale : series->x_scale;
    const double value = (factor != 0 ? factor : 1) * (vertical ? series->y : series->x)[k];
    return scale->log ? log10(value) : value + (vertical ? series->shift : 0);
}

typedef struct {
    double low, high, tick;
} Range;

/* Ticks are 1, 2 or 5 times a power of ten apart, and a fitted range ends on them. */
static Range find_range(const Plot *plot, bool vertical) {
    const Scale *scale = vertical ? &plot->y : &plot->x;
    const bool fitted = !(scale->low < scale->high);
    Range range = {scale->log ? log10(scale->low) : scale->low,
                   scale->log ? log10(scale->high) : scale->high, 0};
    if (fitted) range = (Range){HUGE_VAL, -HUGE_VAL, 0};
    for (const Series *series = plot->series; fitted && series < plot->series + MAX_SERIES;
         series++)
        for (int k = 0; k < series->count; k++) {
            const double value = coordinate(scale, series, vertical, k);
            if (isfinite(value))
                range = (Range){fmin(range.low, value), fmax(range.high, value), 0};
        }
    if (!(range.high - range.low >= 0 && range.high - range.low < 1e100)) range = (Range){0, 1, 0};
    range.high = fmax(range.high, range.low + fmax(1e-3 * fabs(range.low), 1e-12));
    const double rough = (range.high - range.low) / 7, power = pow(10, floor(log10(rough)));
    range.tick = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2);
    if (scale->log) range.tick = ceil(range.tick);
    if (!fitted) return range;
    return (Range){range.tick * floor(range.low / range.tick + 0.01),
                   range.tick * ceil(range.high / range.tick - 0.01), range.tick};
}

static double fraction(Range range, double value) {
    return (value - range.low) / (range.high - range.low);
}

static void draw_ticks(FILE *file, Range range, bool log, bool vertical) {
    const double first = ceil(range.low / range.tick - 1e-9);
    for (int k = 0; k < 20 && (first + k - 1e-9) * range.tick <= range.high; k++) {
        const double value = (first + k) * range.tick + 0.0, part = fraction(range, value);
        const double x = vertical ? 0 : WIDTH * part, y = vertical ? HEIGHT * (1 - part) : HEIGHT;
        const double label = log ? pow(10, value) : value;
        fprintf(file, "<path d='M%.1f %.1f%c%d' stroke='#e4e4e4'/>\n", x, y, vertical ? 'h' : 'v',
                vertical ? WIDTH : -HEIGHT);
        if (vertical) svg_text(file, -7, y + 5, "text-anchor='end'", "%g", label);
        else svg_text(file, x, y + 20, "text-anchor='middle'", "%g", label);
    }
}

/* Opens a path in the style of a series. The colours stay apart for colour-blind readers. */
static void begin_path(FILE *file, const Series *series, bool marks) {
    static const char *const COLOURS[] = {"#0072b2", "#d55e00", "#009e73",
                                          "#b05fa0", "#111",    "#888"};
    static const char *const STROKES[] = {"'2.2'", "'1.8' stroke-dasharray='6 4'", "'1.8'",
                                          "'7' opacity='0.3'"};
    fprintf(file, "<path fill='none' stroke-linejoin='round' stroke='%s' stroke-width=%s d='",
            COLOURS[series->colour],
            marks ? "'7' stroke-linecap='round'" : STROKES[series->stroke]);
}

static void draw_series(FILE *file, const Plot *plot, const Series *series, Range xs, Range ys,
                        bool marks) {
    begin_path(file, series, marks);
    double last_x = NAN, last_y = NAN;
    for (int k = 0; k < series->count; k++) {
        const double x = WIDTH * fraction(xs, coordinate(&plot->x, series, false, k));
        const double y = HEIGHT * (1 - fraction(ys, coordinate(&plot->y, series, true, k)));
        if (!(fabs(x) < 1e5 && fabs(y) < 1e5) || hypot(x - last_x, y - last_y) < 1.5) continue;
        fprintf(file, "%c%.1f %.1f%s", marks || isnan(last_x) ? 'M' : 'L', x, y,
                marks ? "h0.1" : "");
        last_x = x;
        last_y = y;
    }
    fputs("'/>\n", file);
}

static void draw_legend(FILE *file, const Plot *plot) {
    const bool right = plot->legend % 2, bottom = plot->legend / 2;
    int y = bottom ? HEIGHT + 4 : 18;
    for (int k = 0; bottom && k < MAX_SERIES; k++)
        y -= plot->series[k].count && plot->series[k].label ? 20 : 0;
    for (const Series *series = plot->series; series < plot->series + MAX_SERIES; series++) {
        if (!series->count || !series->label) continue;
        begin_path(file, series, false);
        fprintf(file, "M%d %dh28'/>\n", right ? WIDTH - 38 : 10, y);
        svg_text(file, right ? WIDTH - 45 : 45, y + 5, right ? "text-anchor='end'" : "", "%s",
                 series->label);
        y += 20;
    }
}

void svg_plot(FILE *file, const Plot *plot, int left, int top) {
    const Range xs = find_range(plot, false), ys = find_range(plot, true);
    fprintf(file, "<g transform='translate(%d %d)'>\n", left + LEFT, top + TOP);
    svg_text(file, 0, -12, SVG_HEADING, "%s", plot->title);
    svg_text(file, WIDTH / 2.0, HEIGHT + 44, SVG_LABEL, "%s", plot->x.label);
    svg_text(file, -HEIGHT / 2.0, -54, SVG_LABEL " transform='rotate(-90)'", "%s", plot->y.label);
    draw_ticks(file, xs, plot->x.log, false);
    draw_ticks(file, ys, plot->y.log, true);
    fprintf(file, "<svg width='%d' height='%d'>\n", WIDTH, HEIGHT); /* clips the curves */
    for (const Series *series = plot->series; series < plot->series + MAX_SERIES; series++) {
        if (series->count) draw_series(file, plot, series, xs, ys, false);
        if (series->count && series->stroke == MARKED)
            draw_series(file, plot, series, xs, ys, true);
    }
    fprintf(file, "</svg>\n<rect width='%d' height='%d' fill='none' stroke='#333'/>\n", WIDTH,
            HEIGHT);
    draw_legend(file, plot);
    fputs("</g>\n", file);
}

void write_figure(FILE *file, const void *data) {
    const Figure *figure = data;
    svg_begin(file, figure->count * PANEL_WIDTH, TITLE_HEIGHT + PANEL_HEIGHT);
    svg_text(file, 20, 36, SVG_TITLE, "%s", figure->title);
    for (int k = 0; k < figure->count; k++)
        svg_plot(file, &figure->plot[k], k * PANEL_WIDTH, TITLE_HEIGHT);
    svg_end(file);
}
