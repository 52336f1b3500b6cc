/* Draws a page of charts as SVG. All sizes are in pixels. */
#include "util/chart.h"

enum { PANELS_IN_A_ROW = 3, PANEL_HEIGHT = 400, TITLE_HEIGHT = 56 };
enum { LEFT_MARGIN = 88, TOP_MARGIN = 34 }; /* from a panel's corner to that of its axes */
enum { BELOW_AXIS = 44 };                   /* to the baseline of the x axis's label */
enum { TEXT_DROP = 5 };                     /* from the middle of a line of text to its baseline */

static const char CENTRED[] = "text-anchor='middle'";
static const char TURNED[] = "text-anchor='middle' transform='rotate(-90)'";
static const char FLUSH_RIGHT[] = "text-anchor='end'";

static void svg_text(FILE *file, double x, double y, const char *style, const char *text) {
    fprintf(file, "<text x='%.1f' y='%.1f' %s>", x, y, style);
    write_escaped(file, XML, text);
    fputs("</text>\n", file);
}

/* ---- Scales ---- */

/* The value on a linear scale, and its log₁₀ on a logarithmic one. */
static double coordinate(const Scale *scale, double value) {
    return scale->spacing == LOG ? log10(value) : value;
}

/* 0 at the scale's low end, and 1 at its high end. */
static double fraction(const Scale *scale, double value) {
    const double low = coordinate(scale, scale->low);
    const double high = coordinate(scale, scale->high);
    return (coordinate(scale, value) - low) / (high - low);
}

/* The place of a point, from the top left of the axes. */
static double pixels_across(const Chart *chart, double x) {
    return chart->width * fraction(&chart->x, x);
}

static double pixels_down(const Chart *chart, double y) {
    return chart->height * (1 - fraction(&chart->y, y));
}

/* The least of 1, 2 or 5 times a power of ten that is not below x. */
static double round_up(double x) {
    const double power = pow(10, ceil(log10(x)));
    if (x <= power / 5)
        return power / 5;
    return x <= power / 2 ? power / 2 : power;
}

/* ---- Axes ---- */

/* A number below the x axis or left of the y axis, and its line across the chart. A small one takes
 * an exponent, since "0.0001" would overlap the label of the y axis. */
static void draw_tick(FILE *file, const Chart *chart, const Scale *axis, double value) {
    const Text number = format(axis->spacing == LOG && value < 5e-4 ? "%.0e" : "%g", value);
    const double across = pixels_across(chart, value);
    const double down = pixels_down(chart, value);
    if (axis == &chart->x) {
        svg_text(file, across, chart->height + 20, CENTRED, number.text);
        fprintf(file, "<path d='M%.1f 0v%d' stroke='#e4e4e4'/>\n", across, chart->height);
    } else {
        svg_text(file, -7, down + TEXT_DROP, FLUSH_RIGHT, number.text);
        fprintf(file, "<path d='M0 %.1fh%d' stroke='#e4e4e4'/>\n", down, chart->width);
    }
}

/* At round values. A range that is empty or NaN has none. */
static void draw_ticks(FILE *file, const Chart *chart, const Scale *axis) {
    enum { MAX_TICKS = 8 };
    const double few_decades = 1.8; /* a shorter logarithmic scale has three ticks to a decade */
    const double low = coordinate(axis, axis->low);
    const double range = coordinate(axis, axis->high) - low;
    double step = round_up(range / (MAX_TICKS - 1));
    if (axis->spacing == LOG)
        step = range < few_decades ? 1.0 / 3 : fmax(step, 1);
    for (int k = 0; k < MAX_TICKS; k++) {
        const double even = (ceil(low / step) + k) * step;
        /* The thirds of a decade, 1, 2.15 and 4.64, are rounded to 1, 2 and 5. */
        const double value = axis->spacing == LOG ? round_up(0.9 * pow(10, even)) : even;
        if (range > 0 && fabs(fraction(axis, value) - 0.5) < 0.5 + 1e-9)
            draw_tick(file, chart, axis, value);
    }
}

static void draw_grey(FILE *file, const Chart *chart, double from, double to) {
    if (from < to)
        fprintf(file, "<path d='M%.1f 0H%.1fv%dH%.1fz' fill='#eee'/>\n", pixels_across(chart, from),
                fmin(pixels_across(chart, to), chart->width), chart->height,
                pixels_across(chart, from));
}

/* Draws the axes of panel 0, 1, … below the page's head, and moves the origin to their top left. */
static void draw_axes(FILE *file, const Chart *chart, int panel, int head) {
    const int column = panel % PANELS_IN_A_ROW;
    const int row = panel / PANELS_IN_A_ROW;
    const int left = column * PANEL_WIDTH + LEFT_MARGIN;
    const int top = head + row * PANEL_HEIGHT + TOP_MARGIN;
    fprintf(file, "</g>\n<g transform='translate(%d %d)'>\n", left, top);
    svg_text(file, 0, -12, "font-size='17' font-weight='bold'", chart->title);
    draw_grey(file, chart, chart->x.low, chart->shaded[0]);
    draw_grey(file, chart, chart->shaded[1], chart->x.high);
    draw_ticks(file, chart, &chart->x);
    draw_ticks(file, chart, &chart->y);
    svg_text(file, chart->width / 2.0, chart->height + BELOW_AXIS, CENTRED, chart->x.label);
    svg_text(file, -chart->height / 2.0, -58, TURNED, chart->y.label);
    fprintf(file, "<rect width='%d' height='%d' fill='none' stroke='#333'/>\n", chart->width,
            chart->height);
}

/* ---- Lines ---- */

/* The first six stay apart for colour-blind readers. */
static const char *const COLOURS[] = {
    [BLUE] = "#0072b2",  [ORANGE] = "#d55e00", [GREEN] = "#009e73", [PURPLE] = "#b05fa0",
    [AMBER] = "#e69f00", [SKY] = "#56b4e9",    [BROWN] = "#7a4a21", [OLIVE] = "#9aa300",
    [BLACK] = "#111",    [GREY] = "#666",      [WHITE] = "#fff",
};
static const char *const STROKES[] = {
    [SOLID] = "stroke-width='2.2'", [DASHED] = "stroke-width='2' stroke-dasharray='6 4'",
    [MARKED] = "stroke-width='2'",  [BAND] = "stroke-width='7' opacity='0.3'",
    [HAIRLINE] = "opacity='0.4'",
};

/* The caller adds the path's points, and closes it with '/>. */
static void begin_path(FILE *file, Colour colour, Stroke stroke) {
    fprintf(file, "<path fill='none' stroke='%s' %s d='", COLOURS[colour], STROKES[stroke]);
}

/* A sample of the line and its label, in row 0, 1, … from the legend's corner. */
static void add_to_legend(FILE *file, const Chart *chart, const Line *line, int row) {
    enum { INSET = 10, SAMPLE = 28, LABEL = INSET + SAMPLE + 7, FIRST_ROW = 17, ROW = 20 };
    const bool right = chart->legend == TOP_RIGHT || chart->legend == BOTTOM_RIGHT;
    const bool bottom = chart->legend == BOTTOM_LEFT || chart->legend == BOTTOM_RIGHT;
    const int from_edge = FIRST_ROW + ROW * row;
    const int down = bottom ? chart->height - from_edge : from_edge;
    const int sample_at = right ? chart->width - INSET - SAMPLE : INSET;
    const int label_at = right ? chart->width - LABEL : LABEL;
    begin_path(file, line->colour, line->stroke);
    fprintf(file, "M%d %dh%d'/>\n", sample_at, down, SAMPLE);
    svg_text(file, label_at, down + TEXT_DROP, right ? FLUSH_RIGHT : "", line->label);
}

/* A point that an axis cannot show, such as a NaN, breaks the line. */
static void draw_line(FILE *file, const Chart *chart, const Line *line) {
    static const char SMALL_SQUARE[] = "m-2-2h4v4h-4zm2 2";
    const double far_outside = 1e5;                                             /* pixels */
    fprintf(file, "<svg width='%d' height='%d'>", chart->width, chart->height); /* clips the line */
    begin_path(file, line->colour, line->stroke);
    bool started = false;
    for (int k = 0; k < line->count; k++) {
        const double across = pixels_across(chart, line->x[k]);
        const double down = pixels_down(chart, line->y[k]);
        const bool is_shown = fabs(across) < far_outside && fabs(down) < far_outside;
        if (is_shown)
            fprintf(file, "%c%.1f %.1f%s", started ? 'L' : 'M', across, down,
                    line->stroke == MARKED ? SMALL_SQUARE : "");
        started = is_shown;
    }
    fputs("'/></svg>\n", file);
}

/* ---- Filled contours ----
 *
 * Each shade paints the region where the value reaches its level, over the lower shades. */

enum { SHADES = 12 };

/* From dark blue through green to yellow. */
static Text colour_of(int shade) {
    const double t = shade / (SHADES - 1.0);
    const double red = 55 - t * t * (150 - 345 * t * t);
    const double green = 10 + t * (315 - 93 * t);
    const double blue = 95 + t * (235 - 290 * t);
    return format("rgb(%.0f,%.0f,%.0f)", red, green, blue);
}

/* A point (i, j) of the region, and the step (di, dj) to a neighbour outside it. */
typedef struct {
    int i, j, di, dj;
} Crossing;

static bool exists(const Patch *patch, int i, int j) {
    return i >= 0 && i < patch->columns && j >= 0 && j < patch->rows;
}

static MapPoint point_of(const Patch *patch, int i, int j) {
    return patch->point[j * patch->columns + i];
}

static bool reaches(const Patch *patch, int i, int j, double level) {
    return exists(patch, i, j) && point_of(patch, i, j).value >= level;
}

/* The next crossing along the region's outline. (ti, tj) is the step turned by a right angle. */
static Crossing next_crossing(const Patch *patch, Crossing at, double level) {
    const int ti = -at.dj;
    const int tj = at.di;
    if (!reaches(patch, at.i + ti, at.j + tj, level))
        return (Crossing){at.i, at.j, ti, tj}; /* round a corner of the region */
    if (!reaches(patch, at.i + ti + at.di, at.j + tj + at.dj, level))
        return (Crossing){at.i + ti, at.j + tj, at.di, at.dj}; /* straight on */
    return (Crossing){at.i + ti + at.di, at.j + tj + at.dj, -ti, -tj};
}

/* The point between (i, j) and its neighbour where value = level, by linear interpolation. At the
 * border of the patch there is no neighbour, and it is (i, j) itself. */
static MapPoint place_of(const Patch *patch, Crossing at, double level) {
    const MapPoint in = point_of(patch, at.i, at.j);
    if (!exists(patch, at.i + at.di, at.j + at.dj))
        return in;
    const MapPoint out = point_of(patch, at.i + at.di, at.j + at.dj);
    const double t = (in.value - level) / (in.value - out.value);
    return isnan(t) ? in : (MapPoint){in.x + t * (out.x - in.x), in.y + t * (out.y - in.y), level};
}

/* Draws one closed outline, in relative steps of half a pixel, which take few bytes. Sets `done`
 * for each point (i, j) where the outline passes between (i, j) and (i + 1, j). */
static void draw_outline(FILE *file, const Chart *chart, const Patch *patch, Crossing at,
                         double level, bool *done) {
    long x = 0;
    long y = 0;
    for (bool first = true; at.di != 1 || !done[at.j * patch->columns + at.i]; first = false) {
        done[at.j * patch->columns + at.i] |= at.di == 1;
        const MapPoint place = place_of(patch, at, level);
        const long dx = lround(2 * pixels_across(chart, place.x)) - x;
        const long dy = lround(2 * pixels_down(chart, place.y)) - y;
        if (first || dx != 0 || dy != 0)
            fprintf(file, first ? "M%ld %ldl0 0" : "% ld% ld", dx, dy);
        x += dx;
        y += dy;
        at = next_crossing(patch, at, level);
    }
}

static void draw_region(FILE *file, const Chart *chart, const Patch *patch, double level) {
    const size_t points = (size_t)patch->columns * (size_t)patch->rows;
    bool *done = memset(resized(NULL, points, sizeof(bool)), 0, points * sizeof(bool));
    for (int j = 0; j < patch->rows; j++)
        for (int i = 0; i < patch->columns; i++)
            if (reaches(patch, i, j, level) && !reaches(patch, i + 1, j, level))
                draw_outline(file, chart, patch, (Crossing){i, j, 1, 0}, level, done);
    free(done);
}

/* The key to the shades stands below the right end of the x axis. */
static void draw_map(FILE *file, const Chart *chart) {
    enum { SWATCH = 7, NUMBER_ROOM = 42 }; /* pixels */
    const double slack = 1e-6;             /* so that round-off about a level draws no pattern */
    const Scale *range = &chart->colours;
    const int key_end = chart->width - NUMBER_ROOM;
    const int key_start = key_end - SHADES * SWATCH;
    const int baseline = chart->height + BELOW_AXIS;
    if (!isfinite(range->high - range->low))
        return;
    for (int shade = 0; shade < SHADES; shade++) {
        const double level = range->low + (range->high - range->low) * (shade - slack) / SHADES;
        fprintf(file, "<g fill='%s'><path d='M%d %dh%dv-11h-%dz'/>", colour_of(shade).text,
                key_start + shade * SWATCH, baseline, SWATCH, SWATCH);
        fputs("<path transform='scale(.5)' d='", file);
        for (int k = 0; k < chart->patches; k++)
            draw_region(file, chart, &chart->patch[k], shade == 0 ? -HUGE_VAL : level);
        fputs("'/></g>\n", file);
    }
    svg_text(file, key_start - 5, baseline, "text-anchor='end'", format("%.3g", range->low).text);
    svg_text(file, key_end + 5, baseline, "", format("%.3g", range->high).text);
}

/* ---- The page ---- */

/* Also frees the chart's lines and patches. */
static void draw_chart(FILE *file, Chart *chart, int panel, int head) {
    chart_fit(chart);
    draw_axes(file, chart, panel, head);
    if (chart->patches > 0)
        draw_map(file, chart);
    int legend_rows = 0;
    for (int k = 0; k < chart->lines; k++) {
        const Line *line = &chart->line[k];
        if (line->count > 0)
            draw_line(file, chart, line);
        if (line->count > 0 && *line->label)
            add_to_legend(file, chart, line, legend_rows++);
        free(line->x);
        free(line->y);
    }
    for (int k = 0; k < chart->patches; k++)
        free(chart->patch[k].point);
    free(chart->line);
    free(chart->patch);
}

/* One group <g> is always open: first the title's, then each panel's in turn. */
void page_write(FILE *file, Page *page, const char *title) {
    enum { MARGIN = 20, LINE_HEIGHT = 22 };
    int panel[MAX_CHARTS + 1] = {0}; /* the first panel of each chart; a wide chart has several */
    for (int k = 0; k < page->charts; k++)
        panel[k + 1] = panel[k] + 1 + page->chart[k].width / PANEL_WIDTH;
    const int panels = panel[page->charts];
    const int rows = (panels + PANELS_IN_A_ROW - 1) / PANELS_IN_A_ROW;
    const int extra_height = (int)fmax(page->chart[page->charts - 1].height - HEIGHT, 0);
    const int head = TITLE_HEIGHT + LINE_HEIGHT * page->notes;
    const int width = PANEL_WIDTH * (rows > 1 ? PANELS_IN_A_ROW : panels);
    const int height = head + rows * PANEL_HEIGHT + extra_height;

    fprintf(file, "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' ", width, height);
    fprintf(file, "viewBox='0 0 %d %d' font-family='Helvetica, Arial, sans-serif' ", width, height);
    fputs("font-size='15' stroke-linejoin='round'>\n", file);
    fputs("<rect width='100%' height='100%' fill='white'/>\n<g>\n", file);
    svg_text(file, MARGIN, 36, "font-size='22' font-weight='bold'", title);
    for (int k = 0; k < page->notes; k++)
        svg_text(file, MARGIN, TITLE_HEIGHT + LINE_HEIGHT * (k + 0.5),
                 format("fill='%s'", COLOURS[page->note[k].colour]).text, page->note[k].text.text);
    for (int k = 0; k < page->charts; k++)
        draw_chart(file, &page->chart[k], panel[k], head);
    fputs("</g>\n</svg>\n", file);
    free(page->note);
    *page = (Page){0};
}

void page_save(const char *path, Page *page, const char *title) {
    FILE *file = create_file(path);
    page_write(file, page, title);
    close_file(file, path);
}
