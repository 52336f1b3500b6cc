#include "util/chart.h"

/* ---- Collecting ---- */

Chart *page_chart(Page *page, const char *title, Scale x, Scale y, Corner legend) {
    if (page->charts == MAX_CHARTS)
        fail("a page has over %d charts: raise MAX_CHARTS", MAX_CHARTS);
    Chart *chart = &page->chart[page->charts++];
    *chart = (Chart){.x = x, .y = y, .legend = legend, .width = WIDTH, .height = HEIGHT};
    chart->shaded[0] = chart->shaded[1] = NAN;
    snprintf(chart->title, sizeof chart->title, "%s", title);
    return chart;
}

static double *divided(const double *value, int count, double unit) {
    double *quotient = resized(NULL, (size_t)count, sizeof(double));
    for (int k = 0; k < count; k++)
        quotient[k] = value[k] / unit;
    return quotient;
}

Line *chart_line(Chart *chart, const char *label, int count, const double *x, const double *y,
                 Colour colour, Stroke stroke) {
    chart->line = resized(chart->line, (size_t)chart->lines + 1, sizeof(Line));
    Line *line = &chart->line[chart->lines++];
    *line = (Line){.count = count, .colour = colour, .stroke = stroke};
    line->x = divided(x, count, chart->x.unit);
    line->y = divided(y, count, chart->y.unit);
    snprintf(line->label, sizeof line->label, "%s", label ? label : "");
    return line;
}

void chart_segment(Chart *chart, const char *label, double x0, double y0, double x1, double y1,
                   Colour colour, Stroke stroke) {
    if (isfinite(y0) && isfinite(y1))
        chart_line(chart, label, 2, (double[]){x0, x1}, (double[]){y0, y1}, colour, stroke);
}

MapPoint *chart_patch(Chart *chart, int columns, int rows) {
    MapPoint *point = resized(NULL, (size_t)columns * (size_t)rows, sizeof(MapPoint));
    chart->patch = resized(chart->patch, (size_t)chart->patches + 1, sizeof(Patch));
    chart->patch[chart->patches++] = (Patch){columns, rows, point};
    return point;
}

void page_note(Page *page, const char *text, Colour colour) {
    enum { LINE_BYTES = 158 }; /* a line ends at the first space after these, to fit the page */
    while (*text) {
        size_t length = strcspn(text, "\n");
        if (length > LINE_BYTES)
            length = LINE_BYTES + strcspn(text + LINE_BYTES, " \n");
        page->note = resized(page->note, (size_t)page->notes + 1, sizeof(Note));
        page->note[page->notes++] = (Note){format("%.*s", (int)length, text), colour};
        text += text[length] ? length + 1 : length;
    }
}

/* ---- Fitting the axes ---- */

/* The least and greatest value of the lines along that axis. On a logarithmic axis a reference
 * (BAND) does not count, since it may span far more decades than the other lines. */
static Scale extent(const Chart *chart, const Scale *axis) {
    Scale bounds = {.low = NAN, .high = NAN};
    for (int k = 0; k < chart->lines; k++) {
        const Line *line = &chart->line[k];
        const double *value = axis == &chart->x ? line->x : line->y;
        for (int p = 0; p < line->count; p++) {
            if (!isfinite(value[p]) ||
                (axis->spacing == LOG && (value[p] <= 0 || line->stroke == BAND)))
                continue;
            bounds.low = fmin(bounds.low, value[p]);
            bounds.high = fmax(bounds.high, value[p]);
        }
    }
    return bounds;
}

static void grow_y_axis(Chart *chart) {
    const double largest_ratio = 1e8; /* between the ends of a logarithmic axis */
    const Scale data = extent(chart, &chart->y);
    Scale *y = &chart->y;
    if (y->spacing == LOG) {
        y->high = fmax(y->high, 3 * data.high);
        y->low = fmax(data.low / 2, y->high / largest_ratio);
        return;
    }
    const double headroom = 1.1;
    y->low = fmin(y->low, headroom * data.low);
    y->high = fmax(y->high, headroom * data.high);
    const double room = chart->legend_room * (y->high - y->low);
    if (chart->legend == TOP_LEFT || chart->legend == TOP_RIGHT)
        y->high += room;
    else
        y->low -= room;
}

void chart_fit(Chart *chart) {
    const Scale data = extent(chart, &chart->x);
    if (isnan(chart->x.low))
        chart->x.low = data.low;
    if (isnan(chart->x.high))
        chart->x.high = data.high;
    if (chart->grows)
        grow_y_axis(chart);
}
