/* A file of profiles: the flow that its mean velocity shows, and its fluctuations. */
#include "reference/quantities.h"

/* ---- Half a Couette flow ---- */

/* dU/dy at y[a], from the parabola through three rows. */
static double slope_at(const double *y, const double *U, int a, int b, int c) {
    const double near_secant = (U[b] - U[a]) / (y[b] - y[a]);
    const double far_secant = (U[c] - U[a]) / (y[c] - y[a]);
    return near_secant - (far_secant - near_secant) * (y[b] - y[a]) / (y[c] - y[b]);
}

/* The last row that lies well below `row`, so that rounding does not spoil a slope. */
static int row_below(const double *y, int row) {
    int r = row;
    while (r > 0 && y[r] > y[row] - 0.04)
        r--;
    return r;
}

/* Only the header can say so. But a channel has U′ = 0 and uv = 0 at its centre, so a table with
 * a stress there must say what it is. */
static bool is_half_couette(const Profile *profile) {
    const Quantities *table = profile->table;
    const double speed = stated_in(table->header, "wall_speed");
    if (profile->both_walls || profile->is_run || speed == 0)
        return false;
    const bool stated = speed == 2 || strstr(table->header, "Couette");
    const double *y = profile->y, *U = profile->mean, *uv = table->of[UV];
    const int top = table->rows - 1, below = row_below(y, top);
    const bool sheared = U ? slope_at(y, U, top, below, row_below(y, below)) > 0.05 * fabs(U[top])
                           : stated || (uv && fabs(uv[top]) > 0.8);
    if (sheared && !stated)
        fail("%s: it is still sheared at the centre. Add a first line '# wall_speed = 2' if it is "
             "half a Couette flow, or '# wall_speed = 0' if its walls are at rest",
             table->title.text);
    return sheared;
}

/* ---- From a column to a curve ---- */

static void append(const Profile *profile, Curve *curve, double y, double value) {
    if (curve->count == MAX_ROWS)
        fail("%s: it makes over %d rows. Thin it out", profile->table->title.text, MAX_ROWS);
    curve->y[curve->count] = y;
    curve->value[curve->count++] = value;
}

/* A table of cell centres gets zeros on its walls. Half a Couette flow gets its upper half, where
 * U(2 − y) = 2 U(1) − U(y), and the fluctuations are symmetric. */
static void make_curve(const Profile *profile, Quantity quantity, Curve *curve) {
    const int last = profile->table->rows - 1;
    curve->count = 0;
    if (profile->y[0] > 1e-9)
        append(profile, curve, 0, 0);
    for (int r = 0; r <= last; r++)
        append(profile, curve, profile->y[r], profile->table->of[quantity][r]);
    if (profile->both_walls && profile->y[last] < 2 - 1e-6)
        append(profile, curve, 2, 0);

    const bool is_mean = quantity == MEAN || quantity == MEAN_PLUS;
    const double centre = interpolate_linearly(curve->count, curve->y, curve->value, 1);
    for (int r = curve->count - 1; profile->half_couette && r >= 0; r--)
        if (2 - curve->y[r] > profile->y[last])
            append(profile, curve, 2 - curve->y[r],
                   is_mean ? 2 * centre - curve->value[r] : curve->value[r]);
}

static double bulk_of(const Profile *profile, Quantity quantity) {
    Curve curve;
    make_curve(profile, quantity, &curve);
    const double top = profile->both_walls || profile->half_couette ? 2 : 1;
    return integrate_linearly(curve.count, curve.y, curve.value, top) / top;
}

/* ---- The flow, from the mean velocity ---- */

/* dU/dy at the row `wall`, from the nearest rows whose velocity differs from the wall's by more
 * than a file's rounding. */
static double wall_slope(const Curve *mean, int wall) {
    const double *U = mean->value;
    const int inward = wall == 0 ? 1 : -1;
    int near = wall + inward;
    while (fabs(U[near] - U[wall]) < 2e-5 * fabs(U[wall]) && abs(near - wall) < mean->count / 4)
        near += inward;
    return slope_at(mean->y, U, wall, near, near + inward);
}

/* The total stress ν dU/dy − uv is linear in y, and viscous at the walls, where the slopes are
 * S₀ and S₂. Its integral over the lower half gives ν (U(1) − (3 S₀ + S₂)/4) = ∫ uv dy. */
static double nu_from_stress(const Profile *profile, const Curve *mean) {
    Curve uv;
    make_curve(profile, UV, &uv);
    const int last = mean->count - 1;
    const double lower = wall_slope(mean, 0);
    const double upper = mean->y[last] > 1.5 ? wall_slope(mean, last) : -lower;
    const double centre = interpolate_linearly(mean->count, mean->y, mean->value, 1);
    return integrate_linearly(uv.count, uv.y, uv.value, fmin(uv.y[last], 1)) /
           (centre - (3 * lower + upper) / 4);
}

/* U⁺ = y⁺ in the viscous sublayer, and U⁺ stays above that further out. */
static void check_wall_units(const Profile *profile) {
    const Quantities *table = profile->table;
    if (!(profile->re_tau > 0))
        refuse(table,
               "it has neither y+, nor a line '# Re_tau = ...', nor a U whose bulk velocity is 1");
    for (int r = 0; profile->mean && r < table->rows && profile->y[r] < 1.02; r++) {
        const double y_plus = profile->y[r] * profile->re_tau, U_plus = profile->mean[r];
        if (y_plus < 2 ? fabs(U_plus - y_plus) > 0.1 : U_plus < 1.5)
            refuse(
                table,
                "it has no mean velocity in wall units: U+ is %g at y+ = %g, in line %ld. Give U+, or U "
                "with a bulk velocity of 1",
                U_plus, y_plus, table->line[r]);
    }
}

/* u_τ is 1 over the bulk velocity in wall units. */
static void flow_in_wall_units(const Profile *profile, Curve *mean, ChannelFlow *flow) {
    const Quantity quantity = profile->table->of[MEAN_PLUS] ? MEAN_PLUS : MEAN;
    flow->u_tau = 1 / bulk_of(profile, quantity);
    flow->nu = flow->u_tau / flow->re_tau;
    make_curve(profile, quantity, mean);
    for (int r = 0; r < mean->count; r++)
        mean->value[r] *= flow->u_tau;
}

/* dU/dy at the wall is u_τ²/ν. ν itself comes from Re_τ = y⁺/y, from uv or from the header. */
static void flow_in_outer_units(const Profile *profile, Curve *mean, ChannelFlow *flow) {
    const Quantities *table = profile->table;
    make_curve(profile, MEAN, mean);
    const double bulk = bulk_of(profile, MEAN);
    if (!(fabs(bulk - 1) < 0.02 && fabs(mean->value[0]) < 0.01))
        refuse(table,
               "U is %g at y = 0, and its bulk value is %.4g. Give U+, or U with 0 and 1 for these",
               mean->value[0], bulk);
    const double slope = wall_slope(mean, 0);
    const double stated_nu = stated_in(table->header, "nu");
    double nu = slope / (flow->re_tau * flow->re_tau);
    if (!table->of[Y_PLUS] && table->of[UV] && !table->plus[UV])
        nu = nu_from_stress(profile, mean);
    else if (!table->of[Y_PLUS] && !isnan(stated_nu))
        nu = stated_nu;
    if (!(nu > 0 && slope > 0))
        refuse(table,
               "its viscosity is not known. Add a column y+, or a line '# nu = ...' and no uv, or "
               "uv in every row and in the units of U");
    if (fabs(stated_nu / nu - 1) > 0.02)
        refuse(table, "its header states nu = %g, but its numbers give %.4g", stated_nu, nu);
    flow->nu = isnan(stated_nu) ? nu : stated_nu; /* the header has more digits */
    flow->u_tau = sqrt(flow->nu * slope);
    flow->re_tau = flow->u_tau / flow->nu;
    if (mean->y[2] * flow->re_tau > 4)
        refuse(table, "its rows are too far from the wall to give u_tau. Give y+ and U+");
}

/* u_τ = U/U⁺ */
static void flow_of_run(const Profile *profile, Curve *mean, ChannelFlow *flow) {
    const Quantities *table = profile->table;
    const double *U = table->of[MEAN], *U_plus = table->of[MEAN_PLUS];
    make_curve(profile, MEAN, mean);
    flow->u_tau = U[table->rows / 2] / U_plus[table->rows / 2];
    flow->nu = flow->u_tau / flow->re_tau;
    for (int r = 0; r < table->rows; r++)
        if (!(fabs(U[r] - flow->u_tau * U_plus[r]) < 1e-3))
            refuse(table, "U+ is not proportional to U in line %ld", table->line[r]);
}

/* A run states what its numbers hide: the speed of a wall that slips, and a rough wall's drag. */
static void find_upper_wall(const Profile *profile, const Curve *mean, ChannelFlow *flow) {
    const Quantities *table = profile->table;
    const int last = mean->count - 1;
    flow->wall_speed = 0;
    flow->tau_upper = -flow->u_tau * flow->u_tau;
    if (!profile->both_walls && !profile->half_couette)
        return;
    const bool slips = profile->is_run && fabs(mean->value[0]) > 1e-9;
    flow->wall_speed = slips ? stated_in(table->header, "wall_speed") : mean->value[last];
    if (isnan(flow->wall_speed))
        fail(
            "%s: its flow slips, and hides the wall's speed. Add a first line '# wall_speed = ...'",
            table->title.text);
    flow->tau_upper = stated_in(table->header, "tau_upper");
    if (isnan(flow->tau_upper))
        flow->tau_upper = profile->is_run ? table->of[TAU_VISCOUS][table->rows - 1]
                                          : flow->nu * wall_slope(mean, last);
}

static void take_mean(const Profile *profile, Curve *mean, Source *source) {
    const Quantities *table = profile->table;
    if (profile->is_run)
        flow_of_run(profile, mean, &source->flow);
    else if (source->in_wall_units)
        flow_in_wall_units(profile, mean, &source->flow);
    else
        flow_in_outer_units(profile, mean, &source->flow);
    if (!(source->flow.nu > 0 && isfinite(source->flow.nu)))
        refuse(table, "its mean velocity gives no positive viscosity");
    for (int r = 1; !profile->is_run && r < table->rows && profile->y[r] < 1.02; r++)
        if (profile->y[r] > 0.01 && profile->mean[r] < 0.9 * profile->mean[r - 1])
            refuse(table, "U falls in line %ld. Is a number cut short, or y not in half-heights",
                   table->line[r]);
    find_upper_wall(profile, mean, &source->flow);
}

/* ---- The fluctuations ---- */

/* One without a mark has the units of U. Off the wall a turbulent rms or variance is of order 1 in
 * wall units, and small in outer ones. Without a u_τ, the curve stays in wall units. */
static void take_rms(const Profile *profile, Quantity quantity, double u_tau, Curve *rms) {
    const Quantities *table = profile->table;
    const bool U_is_outer =
        profile->is_run || (table->of[MEAN] && fabs(bulk_of(profile, MEAN) - 1) < 0.02);
    const bool plus = table->plus[quantity] || !U_is_outer;
    for (int r = 0; r < table->rows; r++) {
        const double value = table->of[quantity][r];
        const bool off_wall = profile->y[r] * profile->re_tau > 30 && profile->y[r] < 1.02;
        if (plus ? off_wall && value <= 0.05 : value <= -1e-9 || value >= 0.5)
            refuse(table, "the fluctuations in line %ld are not in %s units", table->line[r],
                   plus ? "wall" : "outer");
    }
    make_curve(profile, quantity, rms);
    const double unit = plus && !isnan(u_tau) ? u_tau : 1;
    for (int r = 0; r < rms->count; r++)
        rms->value[r] =
            unit * (table->variance[quantity] ? sqrt(fmax(rms->value[r], 0)) : rms->value[r]);
}

/* This tells Lee and Moser's nine columns from any other nine. */
static void check_kinetic_energy(const Quantities *table) {
    const double *k = table->of[TKE];
    for (int r = 0; k && r < table->rows; r++) {
        double sum = 0;
        for (int q = U_FLUCTUATION; q <= W_FLUCTUATION; q++)
            sum += table->variance[q] && table->plus[q] == table->plus[TKE] ? table->of[q][r]
                                                                            : (double)NAN;
        if (fabs(sum - 2 * k[r]) > 0.02 * fabs(k[r]) + 0.03)
            refuse(table, "k is not half the sum of the variances in line %ld", table->line[r]);
    }
}

/* ---- The whole file ---- */

static void check_names(const Reference *reference, const Quantities *table) {
    static const char *const NAMES[CURVES] = {"mean velocity", "rms of u", "rms of v", "rms of w"};
    double *const *of = table->of;
    const bool has[CURVES] = {of[MEAN] || of[MEAN_PLUS], of[U_FLUCTUATION], of[V_FLUCTUATION],
                              of[W_FLUCTUATION]};
    if (!has[REF_U] && !has[REF_U_RMS] && !has[REF_V_RMS] && !has[REF_W_RMS])
        refuse(table, "it has no mean velocity and no fluctuations");
    if (of[SEPARATION] && !of[Y])
        refuse(table, "it holds two-point correlations, which are not compared. Give the spectra");
    if (of[TKE] && of[Y] && !of[Y_PLUS] && of[Y][0] == of[Y][1])
        refuse(table, "it holds a run's spectra, which are not compared. Give its profile.dat");
    for (int q = 0; q < CURVES; q++)
        if (has[q] && reference->curve[q].count > 0)
            refuse(table, "it repeats the %s of an earlier --reference. Give one of them",
                   NAMES[q]);
}

/* A header's Re_τ may be that of a cited paper, and its u_τ may be in other units. */
static void doubt(const Quantities *table, const char *key, double value, double tolerance) {
    const double stated = stated_in(table->header, key);
    if (fabs(stated / value - 1) > tolerance)
        caution("%s: its header states %s = %g, but its numbers give %.5g, which counts",
                table->title.text, key, stated, value);
}

/* A run states its walls and its forcing. A DNS has a steady flow rate, and smooth walls unless it
 * states a roughness. */
static void take_header(const Profile *profile, ChannelFlow *flow) {
    const Quantities *table = profile->table;
    const double speed = stated_in(table->header, "wall_speed");
    if (fabs(speed - flow->wall_speed) > 1e-3)
        refuse(table, "its header states wall_speed = %g, but its numbers give %.5g", speed,
               flow->wall_speed);
    doubt(table, "Re_tau", flow->re_tau, REYNOLDS_TOLERANCE);
    if (stated_in(table->header, "u_tau") < 0.5) /* it is 1 in wall units */
        doubt(table, "u_tau", flow->u_tau, 0.01);
    if (profile->is_run) {
        flow->bulk = bulk_of(profile, MEAN);
        flow_read(flow, table->header);
    } else {
        flow->roughness = fmax(stated_in(table->header, "roughness"), 0); /* 0 for NaN */
        flow->bulk = 1;
        flow->pulse = flow->span_force = 0;
    }
}

Source take_profiles(Reference *reference, Quantities *table) {
    check_names(reference, table);
    check_kinetic_energy(table);
    Profile profile = find_heights(table);

    /* A U without a mark is in wall units if it is too large for a bulk velocity of 1. */
    const bool outer =
        profile.is_run || (profile.mean && !table->of[MEAN_PLUS] &&
                           interpolate_linearly(table->rows, profile.y, profile.mean, 1) < 4);
    if (!outer)
        check_wall_units(&profile);
    profile.half_couette = is_half_couette(&profile);

    Source source = {flow_unknown(), .in_wall_units = !outer};
    source.flow.re_tau = profile.re_tau;
    source.flow.wall_speed = profile.half_couette ? 2 : (double)NAN;
    if (profile.mean)
        take_mean(&profile, &reference->curve[REF_U], &source);
    for (int c = 0; c < 3; c++) {
        const Quantity quantity = (Quantity)(U_FLUCTUATION + c);
        if (!table->of[quantity])
            continue;
        take_rms(&profile, quantity, source.flow.u_tau, &reference->curve[REF_U_RMS + c]);
        reference->unscaled_at[REF_U_RMS + c] = profile.mean ? 0 : profile.re_tau;
    }
    take_header(&profile, &source.flow);
    if (profile.mean) {
        reference->known = true;
        reference->flow = source.flow;
    }
    return source;
}
