#include "io/plot.h"

enum { LEFT = 72, TOP = 34, WIDTH = PANEL_WIDTH - LEFT - 20, HEIGHT = PANEL_HEIGHT - TOP - 58 };

void svg_begin(FILE *file, int width, int height, const char *title) {
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
            "font-family='Helvetica, Arial, sans-serif' font-size='15'>\n"
            "<rect width='100%%' height='100%%' fill='white'/>\n",
            width, height, width, height);
    svg_text(file, 20, 36, "font-size='22' font-weight='bold'", title);
}

void svg_text(FILE *file, double x, double y, const char *style, const char *text) {
    fprintf(file, "<text x='%.1f' y='%.1f' %s>", x, y, style);
    write_escaped(file, XML, text);
    fputs("</text>\n", file);
}

static double on_scale(const Scale *scale, double value) {
    return scale->log ? log10(value) : value;
}

static double coordinate(const Plot *plot, const Series *series, bool vertical, int k) {
    const double factor = vertical ? series->y_scale : series->x_scale;
    const double value = (factor != 0 ? factor : 1) * (vertical ? series->y : series->x)[k];
    return on_scale(vertical ? &plot->y : &plot->x, value);
}

typedef struct {
    double low, high, tick;
} Range;

/* Ticks are 1, 2 or 5 times a power of ten apart, and a fitted range ends on them. */
static Range find_range(const Plot *plot, bool vertical) {
    const Scale *scale = vertical ? &plot->y : &plot->x;
    const bool fitted = !(scale->low < scale->high);
    double low = fitted ? HUGE_VAL : on_scale(scale, scale->low);
    double high = fitted ? -HUGE_VAL : on_scale(scale, scale->high);
    for (int s = 0; fitted && s < MAX_SERIES; s++)
        for (int k = 0; k < plot->series[s].count; k++) {
            const double value = coordinate(plot, &plot->series[s], vertical, k);
            if (isfinite(value) && value < low) low = value;
            if (isfinite(value) && value > high) high = value;
        }
    if (!(high - low >= 0 && high - low < 1e100)) return (Range){0, 1, scale->log ? 1 : 0.2};
    high = fmax(high, low + fmax(1e-3 * fabs(low), 1e-12));
    const double rough = (high - low) / 7, power = pow(10, floor(log10(rough)));
    double tick = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2);
    if (scale->log) tick = ceil(tick);
    if (!fitted) return (Range){low, high, tick};
    return (Range){tick * floor(low / tick + 0.01), tick * ceil(high / tick - 0.01), tick};
}

static double fraction(Range r, double value) { return (value - r.low) / (r.high - r.low); }

static void draw_ticks(FILE *file, Range range, bool log, bool vertical) {
    const double first = ceil(range.low / range.tick - 1e-9);
    for (int k = 0; k < 20 && (first + k - 1e-9) * range.tick <= range.high; k++) {
        const double value = (first + k) * range.tick + 0.0, part = fraction(range, value);
        const double x = vertical ? 0 : WIDTH * part, y = vertical ? HEIGHT * (1 - part) : HEIGHT;
        const Text label = format("%g", log ? pow(10, value) : value);
        fprintf(file, "<path d='M%.1f %.1f%c%d' stroke='#e4e4e4'/>\n", x, y, vertical ? 'h' : 'v',
                vertical ? WIDTH : -HEIGHT);
        if (vertical) svg_text(file, -7, y + 5, "text-anchor='end'", label.text);
        else svg_text(file, x, y + 20, "text-anchor='middle'", label.text);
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
        const double x = WIDTH * fraction(xs, coordinate(plot, series, false, k));
        const double y = HEIGHT * (1 - fraction(ys, coordinate(plot, series, true, k)));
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
        svg_text(file, right ? WIDTH - 45 : 45, y + 5, right ? "text-anchor='end'" : "",
                 series->label);
        y += 20;
    }
}

void svg_plot(FILE *file, const Plot *plot, int left, int top) {
    const Range xs = find_range(plot, false), ys = find_range(plot, true);
    fprintf(file, "<g transform='translate(%d %d)'>\n", left + LEFT, top + TOP);
    svg_text(file, 0, -12, SVG_HEADING, plot->title);
    svg_text(file, WIDTH / 2.0, HEIGHT + 44, SVG_LABEL, plot->x.label);
    svg_text(file, -HEIGHT / 2.0, -54, SVG_LABEL " transform='rotate(-90)'", plot->y.label);
    draw_ticks(file, xs, plot->x.log, false);
    draw_ticks(file, ys, plot->y.log, true);
    fprintf(file, "<svg width='%d' height='%d'>\n", WIDTH, HEIGHT); /* clips the curves */
    for (const Series *series = plot->series; series < plot->series + MAX_SERIES; series++) {
        if (series->count) draw_series(file, plot, series, xs, ys, false);
        if (series->stroke == MARKED) draw_series(file, plot, series, xs, ys, true);
    }
    fprintf(file, "</svg>\n<rect width='%d' height='%d' fill='none' stroke='#333'/>\n", WIDTH,
            HEIGHT);
    draw_legend(file, plot);
    fputs("</g>\n", file);
}

bool save_figure(const char *path, const char *title, int count, const Plot *plots) {
    FILE *file = fopen(path, "wb");
    if (!file) return close_file(file, path);
    svg_begin(file, count * PANEL_WIDTH, TITLE_HEIGHT + PANEL_HEIGHT, title);
    for (int k = 0; k < count; k++) svg_plot(file, &plots[k], k * PANEL_WIDTH, TITLE_HEIGHT);
    fputs("</svg>\n", file);
    return close_file(file, path);
}
