/* report.svg: the verdict, the warnings and the panels of one run. */
#include "report/panels.h"

/* ---- Profiles ---- */

/* Breaks a profile's line outside the wall elements. */
static void keep_to_wall_elements(Line *line, const RunRecord *run) {
    const double *y = column_named(&run->profile, "y");
    const double h = summary_number(run, "wall_element");
    for (int row = 0; row < line->count; row++)
        if (fmin(y[row], 2 - y[row]) > h + AT_REST)
            line->y[row] = NAN;
}

static void mean_velocity(Page *page, const RunList *list, const char *title, Units units) {
    const RunRecord *run = list->run[0].record;
    Chart *chart = panel_mean(page, title, list, units);
    if (units == WALL_UNITS)
        chart->x.high = 1 / chart->x.unit; /* the centre */
    else
        chart->legend_room = 0.25;
    keep_to_wall_elements(add_profile(chart, "its part ψ", run, "psi", ORANGE, DASHED), run);
    keep_to_wall_elements(add_profile(chart, "its part u_p", run, "up", GREEN, DASHED), run);
}

/* In a steady flow the stresses add up to the straight line between those at the walls. A balanced
 * wall model sets the mean flow in its element, and so carries what the sum lacks there. */
static void shear_stress(Page *page, const RunList *list) {
    const RunRecord *run = list->run[0].record;
    const bool folded = is_folded(run);
    const double felt = summary_number(run, "u_tau_force");
    const double lower = folded ? felt * fabs(felt) : summary_number(run, "tau_lower");
    const double upper = folded ? -lower : summary_number(run, "tau_upper");
    const char *label = folded ? "τ / u_τ² of the force" : "τ / the larger wall stress";
    const Scale tau = {label, LINEAR, 0, 1.1, fmax(fabs(lower), fabs(upper))};
    Chart *chart = profile_chart(page, "Shear stress", list, tau, TOP_RIGHT);
    const double last = folded ? 0 : upper;
    chart->legend_room = fmax(last / tau.unit, 0) * 0.8;
    chart_segment(chart, folded ? "1 − y" : "from wall to wall", 0, lower, chart->x.high, last,
                  BLACK, DASHED);
    add_profile(chart, "viscous", run, "tau_viscous", ORANGE, SOLID);
    add_profile(chart, "resolved", run, "tau_resolved", GREEN, SOLID);
    add_profile(chart, "subgrid", run, "tau_subgrid", PURPLE, SOLID);
    add_profile(chart, "their sum", run, "tau_total", BLUE, SOLID);
    if (!summary_is(run, "wall_kind", "balanced"))
        return;
    Line *rest = add_profile(chart, "the model's part", run, "tau_total", AMBER, SOLID);
    for (int row = 0; row < rest->count; row++)
        rest->y[row] = (lower + (upper - lower) * rest->x[row] / 2) / tau.unit - rest->y[row];
    keep_to_wall_elements(rest, run);
}

/* ---- Histories ---- */

static void friction_history(Page *page, RunList list) {
    const RunRecord *run = list.run[0].record;
    list.run[0].label = "from the force";
    Chart *chart = panel_history(page, &list);
    chart->y.label = "u_τ, with the sign of dU/dy";
    add_history(chart, "at the wall", run, "u_tau_wall", ORANGE, DASHED);
    if (!is_folded(run)) {
        Line *upper = add_history(chart, "at the upper wall", run, "tau_upper", GREEN, SOLID);
        for (int k = 0; k < upper->count; k++)
            upper->y[k] = signed_root(upper->y[k]);
        const double level = signed_root(list.reference->flow.tau_upper);
        chart_segment(chart, NULL, 0, level, chart->x.high, level, BLACK, BAND);
        chart->legend_room = 2.0 / 3;
    }
    chart->shaded[0] = summary_number(run, "stats_start");
}

static Scale time_scale(const RunRecord *run) {
    return (Scale){"time", LINEAR, 0, summary_number(run, "time"), 1};
}

static void share_with_psi(Page *page, const RunRecord *run) {
    const Scale share = {"share of the wall", LINEAR, -0.05, 1.3, 1};
    Chart *chart = page_chart(page, "Where ψ was on", time_scale(run), share, TOP_RIGHT);
    add_history(chart, "lower wall", run, "enriched_lower", ORANGE, SOLID);
    add_history(chart, "upper wall", run, "enriched_upper", GREEN, DASHED);
}

/* ---- An unsteady forcing, beside Stokes' laminar solutions ---- */

static const char STOKES[] = "Stokes' laminar layer";

static Chart *stress_chart(Page *page, const char *title, Scale x) {
    Chart *chart =
        page_chart(page, title, x, (Scale){"1000 × wall stress", LINEAR, 0, 1e-3, 1e-3}, TOP_LEFT);
    chart->grows = true;
    chart->legend_room = 0.2;
    return chart;
}

/* Means over equal parts of the period. Stokes' stress pulsates by √(ων) times the bulk velocity,
 * and leads it by an eighth of a period. */
static void pulsation(Page *page, const RunRecord *run) {
    enum { PARTS = 24 };
    const double period = summary_number(run, "pulse_period");
    const double start = summary_number(run, "stats_start");
    const double *time = column_named(&run->history, "time");
    const double *u_tau = column_named(&run->history, "u_tau_wall");
    const double *bulk = column_named(&run->history, "bulk_velocity");
    double steps[PARTS] = {0}, tau[PARTS] = {0}, U[PARTS] = {0}, degrees[PARTS], stokes[PARTS];
    for (int k = 0; k < run->history.rows; k++) {
        if (time[k] <= start)
            continue;
        const int part = (int)fmod(PARTS * time[k] / period, PARTS);
        steps[part]++;
        tau[part] += (u_tau[k] * fabs(u_tau[k]) - tau[part]) / steps[part]; /* a running mean */
        U[part] += (bulk[k] - U[part]) / steps[part];
    }
    const double nu = summary_number(run, "nu");
    const double mean_u_tau = summary_number(run, "u_tau_wall");
    const double mean_bulk = summary_number(run, "re_bulk") * nu / 2;
    for (int part = 0; part < PARTS; part++) {
        const int later = (part + PARTS / 8) % PARTS;
        degrees[part] =
            steps[part] > 0 && steps[later] > 0 ? 360 * (part + 0.5) / PARTS : (double)NAN;
        stokes[part] =
            mean_u_tau * fabs(mean_u_tau) + sqrt(2 * M_PI / period * nu) * (U[later] - mean_bulk);
    }
    const Scale phase = {"phase of the forcing, in degrees", LINEAR, 0, 360, 1};
    Chart *chart = stress_chart(page, "Pulsation about the mean stress", phase);
    chart_line(chart, STOKES, PARTS, degrees, stokes, BLACK, DASHED);
    chart_line(chart, "this run", PARTS, degrees, tau, BLUE, SOLID);
}

/* Under a force G from t = 0 on, the laminar wall stress is τ_z = 2G √(νt/π). */
static void spanwise_stress(Page *page, const RunRecord *run) {
    const double G = summary_number(run, "span_force");
    Chart *chart = stress_chart(page, "Spanwise stress", time_scale(run));
    Line *stokes = add_history(chart, STOKES, run, "tau_z", BLACK, DASHED);
    for (int k = 0; k < stokes->count; k++) {
        const double t = fmax(stokes->x[k] - summary_number(run, "span_start"), 0);
        stokes->y[k] = 2 * G * sqrt(summary_number(run, "nu") * t / M_PI) / chart->y.unit;
    }
    add_history(chart, "this run", run, "tau_z", BLUE, SOLID);
}

/* ---- The page ---- */

/* At y = 0.5, or else wherever the reference has spectra. */
static void spectra(Page *page, const RunList *list) {
    const Reference *reference = list->reference;
    for (int k = 0; k < reference->spectra; k++)
        panel_spectra(page, list, ALL_COMPONENTS, reference->spectrum[k].spanwise,
                      reference->spectrum[k].y);
    if (reference->spectra == 0) {
        panel_spectra(page, list, ALL_COMPONENTS, false, 0.5);
        panel_spectra(page, list, ALL_COMPONENTS, true, 0.5);
    }
}

static void add_panels(Page *page, const RunRecord *run, const Reference *reference) {
    const RunList list = {reference, "reference", 1, {{run, "U", BLUE, SOLID}}};
    mean_velocity(page, &list, "Mean velocity", is_folded(run) ? WALL_UNITS : OUTER_UNITS);
    panel_rms(page, "Fluctuations", &list, ALL_COMPONENTS, WALL_UNITS);
    shear_stress(page, &list);
    friction_history(page, list);
    panel_map(page, "The last streamwise velocity at z = 0, and the elements", &run->section, "y",
              WIDTH + PANEL_WIDTH, HEIGHT);
    const Map *plane = &run->wall_plane;
    const double to_scale = WIDTH * plane->length[1] / plane->length[0];
    panel_map(page, format("The streamwise velocity at y = %.2g", plane->at).text, plane, "z",
              WIDTH, (int)fmin(fmax(to_scale, HEIGHT / 3.0), HEIGHT));
    if (run->spectrum[0].rows > 0)
        spectra(page, &list);
    if (summary_number(run, "pulse") != 0)
        pulsation(page, run);
    if (summary_number(run, "span_force") != 0)
        spanwise_stress(page, run);
    if (sensor_has_acted(run))
        share_with_psi(page, run);
    if (!is_folded(run))
        mean_velocity(page, &list, "Mean velocity at the lower wall", WALL_UNITS);
}

static Text verdict(const RunRecord *run) {
    const char *trust = !*run->warnings.text ? "This run raises no warning"
                                             : "Trust this run only as far as its warnings allow";
    const Text errors = fill_in(
        run,
        ": its u_τ is {error_u_tau_force:+.1f%} off the reference, and its outer flow at most {error_outer:.1f%}");
    return run->profile.rows > 0 ? format("%s%s.", trust, errors.text)
                                 : format("This run has no results.");
}

/* Those whose values are unknown are left out. */
static const char *const NOTES[] = {
    "C_f = {cf:.5f} ± {cf_err:.5f} at Re_bulk = {re_bulk:.0f}, and Re_τ = {re_tau_achieved:.0f}. Over "
    "{stats_time:.4g} time units, u_τ = {u_tau_wall:.5f} ± {u_tau_wall_err:.5f} at the wall, and "
    "{u_tau_force:.5f} ± {u_tau_force_err:.5f} from the force.",
    "Model {model} on {elements} elements of order {order}, with ν = {nu:.3g}, roughness {roughness} "
    "and wall speed {wall_speed}; {status} at time {time:.4g}.",
    "Grey marks the time before the statistics, and the wall elements, whose fluctuations cannot be "
    "trusted. A profile may have a cusp where two elements meet.",
    "The reference, in pale bands, has Re_τ = {reference_re_tau:.0f} and u_τ = {reference_u_tau:.5f}.",
};

void write_report(FILE *file, const RunRecord *run, const Reference *reference) {
    Page page = {0};
    page_note(&page, run->warnings.text, ORANGE);
    for (size_t k = 0; k < sizeof NOTES / sizeof *NOTES; k++)
        page_note(&page, fill_in(run, NOTES[k]).text, k == 0 ? BLACK : GREY);
    add_panels(&page, run, reference);
    page_write(file, &page, verdict(run).text);
}
