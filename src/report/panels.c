#include "report/panels.h"

static const char *const VARIANCE[3] = {"uu", "vv", "ww"};
static const char *const COMPONENT[ALL_COMPONENTS + 1] = {"u", "v", "w", "u, v and w"};

/* How one component is shown, in a chart of that component alone or of all three. */
static ShownRun shown_component(const ShownRun *run, int component, int c) {
    if (component != ALL_COMPONENTS)
        return *run;
    return (ShownRun){run->record, COMPONENT[c], (Colour)c, SOLID};
}

static bool is_shown(int component, int c) {
    return component == c || component == ALL_COMPONENTS;
}

/* ---- Profiles ---- */

Line *add_profile(Chart *chart, const char *label, const RunRecord *record, const char *column,
                  Colour colour, Stroke stroke) {
    const Columns *profile = &record->profile;
    return chart_line(chart, label, profile->rows, column_named(profile, "y"),
                      column_named(profile, column), colour, stroke);
}

Chart *profile_chart(Page *page, const char *title, const RunList *list, Scale value,
                     Corner legend) {
    Chart *chart = page_chart(page, title, (Scale){"y", LINEAR, 0, 1, 1}, value, legend);
    chart->grows = true;
    for (int k = 0; k < list->count; k++)
        if (!is_folded(list->run[k].record))
            chart->x.high = 2;
    if (list->count == 1) {
        chart->shaded[0] = summary_number(list->run[0].record, "wall_element");
        chart->shaded[1] = 2 - chart->shaded[0];
    }
    return chart;
}

static double u_tau_of_reference(const RunList *list) {
    const double own = list->count == 1 ? summary_number(list->run[0].record, "u_tau_wall") : 0;
    return fabs(own) > 0 ? own : list->reference->flow.u_tau;
}

static void use_wall_units(Chart *chart, double u_tau, double nu) {
    chart->x.unit = nu / fabs(u_tau);
    chart->y.unit = u_tau;
}

Chart *panel_mean(Page *page, const char *title, const RunList *list, Units units) {
    const Curve *reference = &list->reference->curve[REF_U];
    const Scale U = {units == WALL_UNITS ? "U⁺" : "U", LINEAR, 0, 0.1, 1};
    const double nu =
        list->count == 1 ? summary_number(list->run[0].record, "nu") : list->reference->flow.nu;
    Chart *chart = profile_chart(page, title, list, U, TOP_LEFT);
    if (units == WALL_UNITS) {
        chart->x = (Scale){"y⁺", LOG, 0.5, FIT, 1};
        use_wall_units(chart, u_tau_of_reference(list), nu);
        chart->shaded[0] /= chart->x.unit;
        chart->shaded[1] = NAN;
    }
    chart_line(chart, list->reference_label, reference->count, reference->y, reference->value,
               BLACK, BAND);
    for (const ShownRun *run = list->run; run < list->run + list->count; run++) {
        if (units == WALL_UNITS)
            use_wall_units(chart, summary_number(run->record, "u_tau_wall"),
                           summary_number(run->record, "nu"));
        add_profile(chart, run->label, run->record, "U", run->colour, run->stroke);
    }
    return chart;
}

/* Adds the profile of √variance / |unit| for component c. */
static void add_rms(Chart *chart, const ShownRun *run, int c, double unit) {
    chart->y.unit = unit * unit;
    Line *line = add_profile(chart, run->label, run->record, VARIANCE[c], run->colour, run->stroke);
    for (int k = 0; k < line->count; k++)
        line->y[k] = sqrt(line->y[k]);
}

Chart *panel_rms(Page *page, const char *title, const RunList *list, int component, Units units) {
    const Scale in_wall_units = {list->count > 1 ? "rms / each run's own u_τ" : "rms / u_τ", LINEAR,
                                 0, 1, 1};
    const Scale in_outer_units = {"rms / bulk velocity", LINEAR, 0, 0.01, 1};
    Chart *chart = profile_chart(page, title, list,
                                 units == WALL_UNITS ? in_wall_units : in_outer_units, TOP_RIGHT);
    for (int c = 0; c < 3; c++) {
        const Curve *reference = &list->reference->curve[REF_U_RMS + c];
        if (!is_shown(component, c))
            continue;
        chart->y.unit = units == WALL_UNITS ? fabs(u_tau_of_reference(list)) : 1;
        chart_line(chart, chart->lines == 0 ? list->reference_label : NULL, reference->count,
                   reference->y, reference->value, component == c ? BLACK : (Colour)c, BAND);
        for (int k = 0; k < list->count; k++) {
            const ShownRun run = shown_component(&list->run[k], component, c);
            add_rms(chart, &run, c,
                    units == WALL_UNITS ? summary_number(run.record, "u_tau_wall") : 1);
        }
    }
    return chart;
}

/* ---- Histories ---- */

Line *add_history(Chart *chart, const char *label, const RunRecord *record, const char *column,
                  Colour colour, Stroke stroke) {
    enum { MAX_POINTS = 400 };
    const double *time = column_named(&record->history, "time");
    const double *value = column_named(&record->history, column);
    const int span = record->history.rows / MAX_POINTS + 1;
    const int points = record->history.rows / span;
    double mean_time[MAX_POINTS] = {0};
    double mean_value[MAX_POINTS] = {0};
    for (int row = 0; row < points * span; row++) {
        mean_time[row / span] += time[row] / span;
        mean_value[row / span] += value[row] / span;
    }
    return chart_line(chart, label, points, mean_time, mean_value, colour, stroke);
}

Chart *panel_history(Page *page, const RunList *list) {
    Scale time = {"time", LINEAR, 0, 0, 1};
    for (int k = 0; k < list->count; k++)
        time.high = fmax(time.high, summary_number(list->run[k].record, "time"));
    const Scale u_tau = {"u_τ from the force", LINEAR, 0, 1e-3, 1};
    Chart *chart = page_chart(page, "Friction velocity", time, u_tau, BOTTOM_RIGHT);
    chart->grows = true;
    const double level = list->reference->flow.u_tau;
    chart_segment(chart, list->reference_label, 0, level, time.high, level, BLACK, BAND);
    for (const ShownRun *run = list->run; run < list->run + list->count; run++)
        add_history(chart, run->label, run->record, "u_tau_force", run->colour, run->stroke);
    return chart;
}

/* ---- Spectra, as energy / Δk, since Δk = 2π/L differs between boxes ---- */

/* Of the heights at which a run has spectra, the nearest to y. */
static double nearest_height(const RunRecord *record, double y) {
    const double *height = column_named(&record->spectrum[0], "y");
    double nearest = NAN;
    for (int row = 0; row < record->spectrum[0].rows; row++)
        if (row == 0 || fabs(height[row] - y) < fabs(nearest - y))
            nearest = height[row];
    return nearest;
}

static void add_spectrum(Chart *chart, const ShownRun *run, int c, bool spanwise, double y) {
    const Columns *table = &run->record->spectrum[spanwise];
    const double *height = column_named(table, "y");
    chart->y.unit = 2 * M_PI / summary_number(run->record, spanwise ? "lz" : "lx");
    Line *line = chart_line(chart, run->label, table->rows, column_named(table, "k"),
                            column_named(table, VARIANCE[c]), run->colour, run->stroke);
    for (int row = 0; row < table->rows; row++)
        if (height[row] != y || line->x[row] == 0)
            line->y[row] = NAN;
}

Chart *panel_spectra(Page *page, const RunList *list, int component, bool spanwise, double y) {
    const RunRecord *first = list->run[0].record;
    y = first->spectrum[0].rows > 0 ? nearest_height(first, y) : y;
    const double least_top = 1e-12; /* so that round-off does not look like a spectrum */
    const Text title =
        format("Spectra of %s along %c at y = %g", COMPONENT[component], spanwise ? 'z' : 'x', y);
    Chart *chart = page_chart(page, title.text, (Scale){spanwise ? "k_z" : "k_x", LOG, FIT, FIT, 1},
                              (Scale){"energy per unit of k", LOG, FIT, least_top, 1}, BOTTOM_LEFT);
    chart->grows = true;
    for (int s = 0; s < list->reference->spectra; s++) {
        const ReferenceSpectrum *reference = &list->reference->spectrum[s];
        const Text label =
            format("%s at y = %.3g", list->reference_label ? list->reference_label : "reference",
                   reference->y);
        chart->y.unit = reference->k[1];
        for (int c = 0; c < 3; c++)
            if (is_shown(component, c) && reference->spanwise == spanwise &&
                nearest_height(first, reference->y) == y)
                chart_line(chart, c == 0 || c == component ? label.text : NULL, reference->count,
                           reference->k, reference->energy[c], component == c ? BLACK : (Colour)c,
                           BAND);
    }
    for (int c = 2; c >= 0; c--) /* the legend grows upwards */
        for (int k = 0; k < list->count && is_shown(component, c); k++) {
            const ShownRun run = shown_component(&list->run[k], component, c);
            add_spectrum(chart, &run, c, spanwise, y);
        }
    return chart;
}

/* ---- Maps ---- */

/* Mean ± 2σ, rounded outwards to multiples of 0.05. The full range would be set by the thin layers
 * on the walls, and would hide the eddies. */
static Scale colours_of(const double *value, int points) {
    double mean = 0;
    double mean_square = 0;
    double most = -HUGE_VAL;
    for (int k = 0; k < points; k++) {
        mean += value[k] / points;
        mean_square += value[k] * value[k] / points;
        most = fmax(most, value[k]);
    }
    const double least_reach = 0.01; /* so that round-off does not look like eddies */
    const double reach = fmax(2 * sqrt(mean_square - mean * mean), least_reach);
    return (Scale){.low = floor(20 * (mean - reach)) / 20,
                   .high = ceil(20 * fmin(mean + reach, most + least_reach)) / 20};
}

Chart *panel_map(Page *page, const char *title, const Map *map, const char *up, int width,
                 int height) {
    const double *length = map->length;
    const int columns = map->points[0];
    const int rows = map->points[1];
    Chart *chart = page_chart(page, title, (Scale){"x", LINEAR, 0, length[0], 1},
                              (Scale){up, LINEAR, 0, length[1], 1}, TOP_LEFT);
    chart->width = width;
    chart->height = height;
    chart->colours = colours_of(map->value, columns * rows);
    MapPoint *point = chart_patch(chart, columns, rows);
    for (int j = 0; j < rows; j++)
        for (int i = 0; i < columns; i++)
            *point++ = (MapPoint){length[0] * i / (columns - 1), length[1] * j / (rows - 1),
                                  map->value[j * columns + i]};
    for (int e = 0; e < map->elements[0]; e++)
        chart_segment(chart, NULL, map->edge[0][e], 0, map->edge[0][e], length[1], WHITE, HAIRLINE);
    for (int e = 0; e < map->elements[1]; e++)
        chart_segment(chart, NULL, 0, map->edge[1][e], length[0], map->edge[1][e], WHITE, HAIRLINE);
    return chart;
}
