/* report.svg: the panels and the words of one run. */
#include "io/output.h"
#include "report/panels.h"
#include "io/results.h"

static RunList alone(const Run *run, const char *label) {
    RunList list = {&run->reference, "reference", .count = 0};
    list_run(&list, &run->record, label, BLUE, SOLID);
    return list;
}

/* ---- Profiles ---- */

/* From the lower wall to the centre, with the law that the model uses. */
static void mean_in_wall_units(Page *page, const Run *run, const char *title) {
    const RunRecord *record = &run->record;
    const RunList list = alone(run, "U = ψ + u_p");
    const Wall *wall = &run->solver->wall[LOWER];
    const double r = gradient_term(wall);
    const double u_tau = summary_number(record, "u_tau_wall");
    const double *y = column_named(&record->profile, "y");
    Chart *chart = panel_mean(page, title, &list, WALL_UNITS);
    chart->x.high = fabs(u_tau) / wall->element.nu;
    add_profile(chart, "ψ", record, "psi", ORANGE, DASHED);
    add_profile(chart, "u_p", record, "up", GREEN, DASHED);
    double law[MAX_NODES + WALL_ROWS];
    int rows = 0;
    for (; rows < record->profile.rows && rows < run->solver->statistics.profile.rows; rows++)
        law[rows] = law_of_the_wall(wall, (Tangential){{u_tau, 0}}, r, y[rows]).value[STREAMWISE];
    chart_line(chart, "law of the wall", rows, y, law, BLACK, DASHED);
}

static void mean_from_wall_to_wall(Page *page, const Run *run) {
    const RunList list = alone(run, "U");
    Chart *chart = panel_mean(page, "Mean velocity", &list, OUTER_UNITS);
    add_profile(chart, "ψ, relative to its wall", &run->record, "psi", ORANGE, SOLID);
    chart->legend_room = 0.25;
}

/* In a steady flow the sum is the straight line between the stresses at the walls. */
static void shear_stress(Page *page, const RunRecord *record) {
    const bool folded = is_folded(record);
    const double felt = pow(summary_number(record, "u_tau_force"), 2);
    const double first = folded ? felt : summary_number(record, "tau_lower");
    const double last = folded ? 0 : summary_number(record, "tau_upper");
    const char *label = folded ? "τ / u_τ² of the force" : "τ / the larger wall stress";
    const Scale y = {"y", LINEAR, 0, folded ? 1 : 2, 1};
    const Scale tau = {label, LINEAR, 0, 1.1, fmax(fabs(first), fabs(last))};
    Chart *chart = page_chart(page, "Shear stress", y, tau, TOP_RIGHT);
    chart->grows = true;
    chart->legend_room = fmax(last / tau.unit, 0) * 2 / 3;
    chart_segment(chart, folded ? "1 − y" : "from wall to wall", 0, first, y.high, last, BLACK,
                  DASHED);
    add_profile(chart, "viscous", record, "tau_viscous", ORANGE, SOLID);
    add_profile(chart, "resolved", record, "tau_resolved", GREEN, SOLID);
    add_profile(chart, "subgrid", record, "tau_subgrid", PURPLE, SOLID);
    add_profile(chart, "sum", record, "tau_total", BLUE, SOLID);
}

/* ---- Histories ---- */

static void friction_history(Page *page, const Run *run) {
    const RunRecord *record = &run->record;
    const bool folded = is_folded(record);
    const RunList list = alone(run, folded ? "from the force" : "lower, from the force");
    Chart *chart = panel_history(page, &list);
    chart->y.label = folded ? "u_τ" : "u_τ, with the sign of dU/dy";
    add_history(chart, folded ? "at the wall" : "at the lower wall", record, "u_tau_wall", ORANGE,
                SOLID);
    if (!folded) {
        const Line *upper =
            add_history(chart, "at the upper wall", record, "tau_upper", GREEN, SOLID);
        for (int k = 0; k < upper->count; k++)
            upper->y[k] = signed_root(upper->y[k]);
        const double level = signed_root(run->reference.flow.tau_upper);
        chart_segment(chart, NULL, 0, level, chart->x.high, level, BLACK, BAND);
        chart->legend_room = 2.0 / 3;
    }
    chart_fit(chart);
    const double start = run->solver->setup.stats_start;
    chart_segment(chart, "statistics start", start, chart->y.low, start, chart->y.high, GREY,
                  DASHED);
}

static Scale time_scale(const Run *run) {
    return (Scale){"time", LINEAR, 0, run->solver->clock.time, 1};
}

static void share_with_psi(Page *page, const Run *run) {
    const Scale share = {"share of the wall", LINEAR, -0.05, 1.3, 1};
    Chart *chart = page_chart(page, "Where ψ was on", time_scale(run), share, TOP_RIGHT);
    add_history(chart, "lower wall", &run->record, "enriched_lower", ORANGE, SOLID);
    add_history(chart, "upper wall", &run->record, "enriched_upper", GREEN, DASHED);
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

/* The mean of the stress over equal parts of the period. Stokes' stress leads the bulk by 45°. */
static void pulsation(Page *page, const Run *run) {
    enum { PARTS = 24 };
    const Case *setup = &run->solver->setup;
    double time[PARTS] = {0}, degrees[PARTS] = {0}, tau[PARTS] = {0}, stokes[PARTS];
    for (int k = 0; k < run->record.history.rows; k++) {
        const double *of = run->solver->statistics.history.record[k].of;
        const double phase = fmod(of[TIME] / setup->pulse_period, 1);
        const int part = (int)fmin(PARTS * phase, PARTS - 1);
        const double weight = of[TIME] > setup->stats_start ? of[DT] : 0;
        time[part] += weight;
        degrees[part] += weight * 360 * phase;
        tau[part] += weight * of[TAU_WALL];
    }
    const double mean = mean_stress(run, TAU_WALL).mean;
    const double amplitude = stokes_amplitude(run);
    const double bulk_phase = pulsation_of(run, BULK).phase;
    for (int part = 0; part < PARTS; part++) {
        degrees[part] /= time[part];
        tau[part] /= time[part];
        stokes[part] = mean + amplitude * sin(bulk_phase + (degrees[part] + 45) * M_PI / 180);
    }
    const Scale phase = {"phase of the forcing, in degrees", LINEAR, 0, 360, 1};
    Chart *chart = stress_chart(page, "Pulsation about the mean stress", phase);
    chart_line(chart, STOKES, PARTS, degrees, stokes, BLACK, DASHED);
    chart_line(chart, "this run", PARTS, degrees, tau, BLUE, SOLID);
}

/* Under a force G from t = 0 on, the laminar wall stress is τ_z = 2G √(νt/π). */
static void spanwise_stress(Page *page, const Run *run) {
    const Case *setup = &run->solver->setup;
    Chart *chart = stress_chart(page, "Spanwise stress", time_scale(run));
    const Line *stokes = add_history(chart, STOKES, &run->record, "tau_z", BLACK, DASHED);
    for (int k = 0; k < stokes->count; k++) {
        const double since_start = fmax(stokes->x[k] - setup->span_start, 0);
        stokes->y[k] = 2 * setup->span_force * sqrt(setup->nu * since_start / M_PI) / chart->y.unit;
    }
    add_history(chart, "this run", &run->record, "tau_z", BLUE, SOLID);
}

/* ---- The page ---- */

/* Spectra are shown at y = 0.5, at y = 1.5 under a sliding wall, and where a reference has them. */
static bool shows_spectra(const Run *run, double y) {
    if (run->record.spectrum[STREAMWISE].rows == 0)
        return false;
    for (int k = 0; k < run->reference.spectra; k++)
        if (is_drawn_at(&run->reference.spectrum[k], y))
            return true;
    return y == 0.5 || (y == 1.5 && !is_folded(&run->record));
}

static void add_panels(Page *page, const Run *run) {
    const Solver *s = run->solver;
    const RunList list = alone(run, "");
    const bool folded = is_folded(&run->record);
    if (folded)
        mean_in_wall_units(page, run, "Mean velocity");
    else
        mean_from_wall_to_wall(page, run);
    Chart *rms = panel_rms(page, "Fluctuations", &list, ALL_COMPONENTS, WALL_UNITS);
    if (!folded)
        rms->y.label = "rms / u_τ of the lower wall";
    shear_stress(page, &run->record);
    friction_history(page, run);
    panel_section(page, s);
    panel_wall_plane(page, s, WIDTH, HEIGHT);
    for (int height = 0; height < SPECTRUM_HEIGHTS; height++)
        for (Tangent t = 0; t < TANGENTS; t++)
            if (shows_spectra(run, spectrum_height(height)))
                panel_spectra(page, &list, ALL_COMPONENTS, t == SPANWISE, spectrum_height(height));
    if (s->setup.pulse != 0)
        pulsation(page, run);
    if (s->setup.span_force != 0)
        spanwise_stress(page, run);
    if (share_sensed_off(run, 0) > 0.001)
        share_with_psi(page, run);
    if (!folded)
        mean_in_wall_units(page, run, "Mean velocity at the lower wall");
}

/* The Re_τ is the one that was reached. Under a moving wall it says little about the flow. */
static Text title_of(const Run *run) {
    const Case *setup = &run->solver->setup;
    const int *N = setup->mesh.elements;
    const double re_tau = summary_number(&run->record, "re_tau_achieved");
    Text flow = format("Channel at ν = %.3g", setup->nu);
    if (!is_folded(&run->record))
        flow = format("Channel with wall speed %g at ν = %.3g", setup->wall.upper_speed, setup->nu);
    else if (isfinite(re_tau))
        flow = format("%s, Re_τ %.0f reached", flow.text, re_tau);
    if (setup->wall.roughness > 0)
        flow = format("%s, roughness %g", flow.text, setup->wall.roughness);
    return format("%s: %s, %d × %d × %d elements of order %d (%s)", flow.text,
                  run->solver->wall[LOWER].model->name, N[X], N[Y], N[Z], setup->mesh.order,
                  status_name(run->status));
}

static Text friction_in_words(const RunRecord *record) {
    if (isnan(summary_number(record, "u_tau_wall_err") + summary_number(record, "u_tau_force_err")))
        return (Text){""};
    const Text line =
        format("u_τ = %.5f ± %.5f at the %s, %.5f ± %.5f from the force, over %.4g time units",
               summary_number(record, "u_tau_wall"), summary_number(record, "u_tau_wall_err"),
               is_folded(record) ? "wall" : "lower wall", summary_number(record, "u_tau_force"),
               summary_number(record, "u_tau_force_err"), summary_number(record, "stats_time"));
    if (is_folded(record))
        return line;
    return format("%s; upper stress / lower stress = %.4f", line.text, stress_ratio(record));
}

void write_report(FILE *file, const Run *run) {
    Page page = {0};
    add_panels(&page, run);
    if (run->record.profile.rows > 0)
        add_key_to_edges(&page);
    for (int k = 0; k < run->warnings; k++)
        page_note(&page, run->warning[k].message.text, WARNING_INK);
    for (int k = 0; k < MAX_TEXTS; k++) {
        const char *path = run->settings.reference[k];
        const char *slash = path ? strrchr(path, '/') : NULL;
        if (path)
            page_note(&page, format("Reference: %s", slash ? slash + 1 : path).text, "#666");
    }
    page_write(file, &page, title_of(run).text, friction_in_words(&run->record).text);
}
