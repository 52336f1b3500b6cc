/* Reading one reference file: calls the steps of table.h in order, and checks the numbers.
 *
 * Names can mislead, and other tables have as many columns. So the numbers must behave as a
 * channel's do: U⁺ = y⁺ at the wall or else U has the bulk velocity 1, and so on. */
#include "reference/table.h"

#include <libgen.h>

/* ---- The flow, from the mean velocity ---- */

static void store(Curve *curve, const Table *table, const double *value, double unit) {
    curve->count = table->rows;
    for (int r = 0; r < curve->count; r++) {
        curve->y[r] = table->of[ROLE_Y][r];
        curve->value[r] = unit * value[r];
    }
}

/* dU/dy at the row `wall`, from the parabola through that row and two more. The two are the nearest
 * rows whose velocity differs from the wall's by more than a file's rounding. */
static double wall_slope(const Curve *mean, int wall) {
    const double *y = mean->y, *u = mean->value;
    const int inward = wall == 0 ? 1 : -1;
    int near = wall + inward;
    while (fabs(u[near] - u[wall]) < 2e-5 * fabs(u[wall]) && abs(near - wall) < mean->count / 4)
        near += inward;
    const int far = near + inward;
    const double near_secant = (u[near] - u[wall]) / (y[near] - y[wall]);
    const double far_secant = (u[far] - u[wall]) / (y[far] - y[wall]);
    return near_secant - (far_secant - near_secant) * (y[near] - y[wall]) / (y[far] - y[near]);
}

/* The total stress ν dU/dy − uv is linear in y, and viscous at the walls, where the slopes are
 * S₀ and S₂. Its integral over the lower half gives ν (U(1) − (3 S₀ + S₂)/4) = ∫ uv dy. */
static double nu_from_stress(const Table *table, const Curve *mean) {
    const int last = mean->count - 1;
    const double lower = wall_slope(mean, 0);
    const double upper = table->unfolded ? wall_slope(mean, last) : -lower;
    const double centre = interpolate_linearly(mean->count, mean->y, mean->value, 1);
    return integrate_linearly(mean->count, mean->y, table->of[ROLE_UV], fmin(mean->y[last], 1)) /
           (centre - (3 * lower + upper) / 4);
}

/* u_τ is 1 over the bulk velocity in wall units. */
static void flow_in_wall_units(const Table *table, Curve *mean, ChannelFlow *flow) {
    const double *U_plus = table_mean(table);
    for (int r = 1; r < table->rows && table->of[ROLE_Y][r] < 1.02; r++) {
        const double y_plus = table->of[ROLE_Y][r] * flow->re_tau;
        const bool sublayer = y_plus < 2;
        if (sublayer ? fabs(U_plus[r] - y_plus) > 0.1 : U_plus[r] < 1.5)
            refuse(
                table,
                "it has no mean velocity in wall units: U+ is %g at y+ = %g. Give U+, or U with a "
                "bulk velocity of 1",
                U_plus[r], y_plus);
        if (!sublayer && U_plus[r] < 0.9 * U_plus[r - 1])
            refuse(table, "U+ falls in line %d, as if a number were cut short", table->line[r]);
    }
    flow->u_tau = 1 / table_bulk(table, U_plus);
    flow->nu = flow->u_tau / flow->re_tau;
    store(mean, table, U_plus, flow->u_tau);
}

/* dU/dy at the wall is u_τ²/ν. ν itself comes from uv, from Re_τ = y⁺/y or from the header. */
static void flow_in_outer_units(const Table *table, Curve *mean, ChannelFlow *flow) {
    store(mean, table, table->of[ROLE_U], 1);
    const double slope = wall_slope(mean, 0);
    const double stated_nu = stated_in(table->header, "nu");
    double nu = slope / (flow->re_tau * flow->re_tau);
    if (table->of[ROLE_UV])
        nu = nu_from_stress(table, mean);
    else if (!table->of[ROLE_Y_PLUS] && !isnan(stated_nu))
        nu = stated_nu;
    if (!(nu > 0 && slope > 0))
        refuse(table,
               "its viscosity is not known. Add a column y+, or a line '# nu = ...' and no uv, or "
               "uv in the units of U");
    if (fabs(stated_nu / nu - 1) > 0.02)
        refuse(table, "its header states nu = %g, but its numbers give %.4g", stated_nu, nu);
    flow->nu = isnan(stated_nu) ? nu : stated_nu; /* the header has more digits */
    flow->u_tau = sqrt(flow->nu * slope);
    flow->re_tau = flow->u_tau / flow->nu;
    if (mean->y[2] * flow->re_tau > 4)
        refuse(table, "its rows are too far from the wall to give u_tau. Give y+ and U+");
}

/* A run's profile.dat gives u_τ as U/U⁺. So its rows need not resolve the wall, and U may slip. */
static void flow_of_run(const Table *table, Curve *mean, ChannelFlow *flow) {
    store(mean, table, table->of[ROLE_U], 1);
    flow->u_tau = mean->value[mean->count / 2] / table->of[ROLE_U_PLUS][mean->count / 2];
    flow->nu = flow->u_tau / flow->re_tau;
    for (int r = 0; r < mean->count; r++)
        if (!(fabs(mean->value[r] - flow->u_tau * table->of[ROLE_U_PLUS][r]) < 1e-3))
            refuse(table, "U+ is not proportional to U in line %d", table->line[r]);
}

static void read_mean(const Table *table, ReferenceFile *file) {
    Curve *mean = &file->curve[REF_U];
    ChannelFlow *flow = &file->flow;
    const double *tau_viscous = table->of[ROLE_TAU_VISCOUS];
    if (file->in_wall_units)
        flow_in_wall_units(table, mean, flow);
    else
        (tau_viscous ? flow_of_run : flow_in_outer_units)(table, mean, flow);
    if (!(flow->nu > 0 && isfinite(flow->nu)))
        refuse(table, "its mean velocity gives no positive viscosity");
    flow->wall_speed = 0;
    flow->tau_upper = -flow->u_tau * flow->u_tau;
    if (!table->unfolded)
        return;

    const int last = mean->count - 1;
    const bool slips = tau_viscous && fabs(mean->value[0]) > 1e-9;
    flow->wall_speed = slips ? stated_in(table->header, "wall_speed") : mean->value[last];
    flow->tau_upper = stated_in(table->header, "tau_upper"); /* with a rough wall's drag */
    if (isnan(flow->tau_upper))
        flow->tau_upper = tau_viscous ? tau_viscous[last] : flow->nu * wall_slope(mean, last);
    if (isnan(flow->wall_speed))
        fail("its flow slips, and hides the wall's speed. Add a first line '# wall_speed = ...'");
}

/* ---- The fluctuations ---- */

static void check_kinetic_energy(const Table *table) {
    const double *k = table->of[ROLE_TKE];
    for (int r = 0; k && r < table->rows; r++) {
        const double sum = table->of[ROLE_UU][r] + table->of[ROLE_VV][r] + table->of[ROLE_WW][r];
        if (fabs(sum - 2 * k[r]) > 0.02 * fabs(k[r]) + 0.03)
            refuse(table, "k is not half the sum of the variances in line %d", table->line[r]);
    }
}

/* Off the wall a turbulent rms or variance is of order 1 in wall units, and small in outer ones. */
static void read_rms(const Table *table, int role, double u_tau, Curve *rms) {
    const bool plus = table->plus[role];
    const double unit = plus && !isnan(u_tau) ? u_tau : 1;
    store(rms, table, table->of[role], 1);
    for (int r = 0; r < rms->count; r++) {
        const double value = rms->value[r];
        const bool off_wall = rms->y[r] * table->re_tau > 30 && rms->y[r] < 1.02;
        if (plus ? off_wall && value <= 0.05 : value <= -1e-9 || value >= 0.5)
            refuse(table, "the fluctuations in line %d are not in %s units", table->line[r],
                   plus ? "wall" : "outer");
        rms->value[r] = unit * (role < ROLE_U_RMS ? sqrt(fmax(value, 0)) : value);
    }
}

/* ---- Profiles ---- */

/* What the header states must agree with the numbers. But its Re_τ may be that of a cited paper,
 * and its u_τ may be in other units, so for those two a clash is only a warning. */
static void check_header(const Table *table, const ChannelFlow *flow) {
    const bool our_units = table->couette || stated_in(table->header, "U_mean") == 1;
    const double u_tau = stated_in(table->header, "u_tau"); /* about 1 in wall units */
    const struct {
        const char *key;
        double value, tolerance;
        bool binding;
    } FACTS[] = {
        {"wall_speed", flow->wall_speed, 1e-3, true},
        {"u_tau at the lower wall", flow->u_tau, 0.01 * fabs(flow->u_tau), true},
        {"upper stress / lower stress", flow->tau_upper / (flow->u_tau * flow->u_tau), 0.01, true},
        {"u_tau", u_tau < 0.5 ? flow->u_tau : u_tau, 0.01 * u_tau, our_units},
        {"Re_tau", flow->re_tau, 0.05 * flow->re_tau, false},
    };
    for (size_t k = 0; k < sizeof FACTS / sizeof *FACTS; k++) {
        const double stated = stated_in(table->header, FACTS[k].key);
        if (!(fabs(stated - FACTS[k].value) > FACTS[k].tolerance))
            continue;
        const Text clash = format("its header states %s = %g, but its numbers give %.5g",
                                  FACTS[k].key, stated, FACTS[k].value);
        if (FACTS[k].binding)
            refuse(table, "%s", clash.text);
        caution("%s: %s, which counts", reading.text, clash.text);
    }
}

/* A DNS has a steady flow rate, and smooth walls unless its header states a roughness. A run's
 * profile.dat states its walls and its forcing in its header, unless release 1.2.0 or an older one
 * wrote it. */
static void read_walls_and_forcing(const Table *table, ChannelFlow *flow) {
    if (!table->of[ROLE_TAU_VISCOUS]) {
        flow->roughness = fmax(stated_in(table->header, "roughness"), 0); /* 0 for NaN */
        flow->bulk = 1;
        flow->force = NAN;
        flow->pulse = flow->span_force = 0;
        return;
    }
    flow_read(flow, table->header);
    if (isnan(flow->bulk))
        flow->bulk = table_bulk(table, table->of[ROLE_U]);
}

static void read_profiles(Table *table, ReferenceFile *file) {
    double *const *of = table->of;
    bool any = false;
    for (int role = ROLE_U; role <= ROLE_W_RMS; role++)
        any |= of[role] != NULL;
    if (!any)
        refuse(table, "no column is named as a mean velocity, a variance or an rms");
    if (!of[ROLE_Y] && !of[ROLE_Y_PLUS])
        refuse(table, "no column is named y or y+");
    guess_sound_mean(table);
    table_require_numbers(table, ROLE_Y, ROLE_U_PLUS);
    guess_heights(table);
    table_check_rows(table);
    const bool folded_by_run = of[ROLE_TAU_VISCOUS] && of[ROLE_U] && of[ROLE_U_PLUS];
    table->couette = !table->unfolded && !folded_by_run && guess_couette(table);
    if (table->couette)
        table_add_upper_half(table);
    file->in_wall_units = guess_units(table);
    table_require_numbers(table, ROLE_UU, ROLE_TAU_VISCOUS); /* but those passed over */
    file->flow.re_tau = table->re_tau;
    file->flow.wall_speed = table->couette ? 2 : (double)NAN;
    if (file->in_wall_units && !(table->re_tau > 0))
        refuse(table,
               "it has neither y+, nor a line '# Re_tau = ...', nor a U whose bulk velocity is 1");
    if (table_mean(table))
        read_mean(table, file);
    for (int c = 0; c < 3; c++)
        if (of[ROLE_UU + c] || of[ROLE_U_RMS + c])
            read_rms(table, of[ROLE_UU + c] ? ROLE_UU + c : ROLE_U_RMS + c, file->flow.u_tau,
                     &file->curve[REF_U_RMS + c]);
    check_kinetic_energy(table);
    check_header(table, &file->flow);
    read_walls_and_forcing(table, &file->flow);
}

/* ---- Spectra ---- */

static void read_energies(double *energy, const Table *table, const double *column) {
    if (!column)
        refuse(table, "a spectrum needs the columns E_uu, E_vv and E_ww");
    double variance = 0;
    for (int r = 0; r < table->rows; r++) {
        if (column[r] < 0)
            refuse(table, "line %d has a negative energy", table->line[r]);
        energy[r] = column[r];
        variance += column[r];
    }
    if (!(column[table->rows - 1] < 1e-3 * variance))
        refuse(table, "the spectrum ends before its energy has fallen off. Give the whole file");
}

static void read_spectrum(const Table *table, ReferenceSpectrum *spectrum) {
    table_require_numbers(table, ROLE_K_X, ROLE_E_WW);
    spectrum->count = table->rows;
    spectrum->spanwise = table->of[ROLE_K_Z];
    spectrum->y = stated_in(table->header, "y");
    spectrum->re_tau = stated_in(table->header, "y+") / spectrum->y;
    if (!(spectrum->y > 0 && spectrum->y <= 1 && spectrum->re_tau > 0))
        fail("its header does not state a height up to 1. Add a line '# y = ..., y+ = ...'");
    if (table->rows > MAX_WAVENUMBERS)
        fail("it has over %d wavenumbers. Leave out the highest", MAX_WAVENUMBERS);
    const double *k = table->of[spectrum->spanwise ? ROLE_K_Z : ROLE_K_X];
    for (int r = 0; r < table->rows; r++) {
        if (!(k[1] > 0 && fabs(k[r] - r * k[1]) <= 1e-3 * r * k[1]))
            refuse(table, "the wavenumbers do not rise evenly from 0 in line %d", table->line[r]);
        spectrum->k[r] = k[r];
    }
    for (int c = 0; c < 3; c++)
        read_energies(spectrum->energy[c], table, table->of[ROLE_E_UU + c]);
}

/* ---- The whole file ---- */

Text reference_file_read(ReferenceFile *file, const char *path, const char *columns) {
    memset(file, 0, sizeof *file);
    file->flow = flow_unknown();
    static Table table;
    memset(&table, 0, sizeof table);
    guess_rows_and_names(&table, read_as_ascii(path), columns);
    table_assign_roles(&table);
    double *const *of = table.of;
    if (of[ROLE_SEPARATION] && !of[ROLE_Y])
        fail("it holds two-point correlations, which are not compared. Give the spectra instead");
    if (of[ROLE_TKE] && of[ROLE_Y] && !of[ROLE_Y_PLUS] && of[ROLE_Y][0] == of[ROLE_Y][1])
        fail("it holds a run's spectra, which are not compared. Give that run's profile.dat");
    if (of[ROLE_K_X] || of[ROLE_K_Z]) {
        read_spectrum(&table, &file->spectrum);
        file->in_wall_units = true;
        file->flow.re_tau = file->spectrum.re_tau;
        file->flow.wall_speed = 0;
    } else {
        read_profiles(&table, file);
    }
    return table_describe(&table);
}
