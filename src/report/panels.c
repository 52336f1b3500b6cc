#include "report/panels.h"

static const char *const VARIANCE[3] = {"uu", "vv", "ww"};
static const char *const COMPONENT[ALL_COMPONENTS + 1] = {"u", "v", "w", "u, v and w"};

void list_run(RunList *list, const RunRecord *record, const char *label, Colour colour,
              Stroke stroke) {
    ShownRun *run = &list->run[list->count++];
    *run = (ShownRun){record, .colour = colour, .stroke = stroke};
    snprintf(run->label, sizeof run->label, "%s", label);
}

/* How one component is shown, in a chart of that component alone or of all three. */
static ShownRun shown_component(const ShownRun *run, int component, int c) {
    if (component != ALL_COMPONENTS)
        return *run;
    return (ShownRun){run->record, {*COMPONENT[c]}, (Colour)c, SOLID};
}

static bool is_shown(int component, int c) {
    return component == c || component == ALL_COMPONENTS;
}

/* ---- Profiles ---- */

/* Counted from its wall, a profile has WALL_ROWS rows in the first element and 2P in each other. */
static bool is_on_an_edge(const RunRecord *record, int row) {
    const int from_top = record->profile.rows - 1 - row;
    const int from_wall = is_folded(record) || row < from_top ? row : from_top;
    const int past_first_edge = from_wall - (WALL_ROWS - 1);
    return past_first_edge >= 0 && fmod(past_first_edge, 2 * summary_number(record, "order")) == 0;
}

void add_profile(Chart *chart, const char *label, const RunRecord *record, const char *column,
                 Colour colour, Stroke stroke) {
    const Columns *profile = &record->profile;
    const double *y = column_named(profile, "y");
    const double *value = column_named(profile, column);
    chart_line(chart, label, profile->rows, y, value, colour, stroke);
    Line *dots = chart_line(chart, NULL, profile->rows, y, value, colour, DOTS);
    for (int row = 0; row < profile->rows; row++)
        if (!is_on_an_edge(record, row))
            dots->y[row] = NAN; /* which is not drawn */
}

void add_key_to_edges(Page *page) {
    page_key(page, "the edges of the elements, where a profile may have a cusp", BLACK, DOTS);
}

Scale height_scale(const RunList *list) {
    Scale y = {"y", LINEAR, 0, 1, 1};
    for (int k = 0; k < list->count; k++)
        if (!is_folded(list->run[k].record))
            y.high = 2;
    return y;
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
    const Scale y_plus = {"y⁺", LOG, 0.5, FIT, 1};
    const Scale U = {units == WALL_UNITS ? "U⁺" : "U", LINEAR, 0, 0.1, 1};
    Chart *chart =
        page_chart(page, title, units == WALL_UNITS ? y_plus : height_scale(list), U, TOP_LEFT);
    chart->grows = true;
    const double nu =
        list->count == 1 ? summary_number(list->run[0].record, "nu") : list->reference->flow.nu;
    if (units == WALL_UNITS)
        use_wall_units(chart, u_tau_of_reference(list), nu);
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
    const int first = chart->lines;
    chart->y.unit = unit * unit;
    add_profile(chart, run->label, run->record, VARIANCE[c], run->colour, run->stroke);
    for (const Line *line = chart->line + first; line < chart->line + chart->lines; line++)
        for (int k = 0; k < line->count; k++)
            line->y[k] = sqrt(line->y[k]);
}

Chart *panel_rms(Page *page, const char *title, const RunList *list, int component, Units units) {
    const Scale in_wall_units = {list->count > 1 ? "rms / each run's own u_τ" : "rms / u_τ", LINEAR,
                                 0, 1, 1};
    const Scale in_outer_units = {"rms / bulk velocity", LINEAR, 0, 0.01, 1};
    Chart *chart = page_chart(page, title, height_scale(list),
                              units == WALL_UNITS ? in_wall_units : in_outer_units, TOP_RIGHT);
    chart->grows = true;
    for (int c = X; c <= Z; c++) {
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

bool is_drawn_at(const ReferenceSpectrum *spectrum, double y) {
    for (int height = 0; height < SPECTRUM_HEIGHTS; height++)
        if (fabs(spectrum_height(height) - spectrum->y) < fabs(y - spectrum->y))
            return false;
    return true;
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
        for (int c = X; c <= Z; c++)
            if (is_shown(component, c) && reference->spanwise == spanwise &&
                is_drawn_at(reference, y))
                chart_line(chart, c == X || c == component ? label.text : NULL, reference->count,
                           reference->k, reference->energy[c], component == c ? BLACK : (Colour)c,
                           BAND);
    }
    for (int c = Z; c >= X; c--) /* the legend grows upwards */
        for (int k = 0; k < list->count && is_shown(component, c); k++) {
            const ShownRun run = shown_component(&list->run[k], component, c);
            add_spectrum(chart, &run, c, spanwise, y);
        }
    return chart;
}
