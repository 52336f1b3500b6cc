/* A file of profiles: its heights, the flow that its mean velocity shows, and its fluctuations. */
#include "reference/quantities.h"

/* A run's profile.dat need not resolve the wall, and may slip. */
static bool is_run(const Quantities *table) {
    return table->of[TAU_VISCOUS] && table->of[Y_PLUS] && table->of[MEAN] && table->of[MEAN_PLUS];
}

/* U⁺, or else U, or NULL. A run's U comes first. */
static const double *mean_of(const Quantities *table) {
    return table->of[table->of[MEAN_PLUS] && !is_run(table) ? MEAN_PLUS : MEAN];
}

static bool has_both_walls(const Quantities *table) {
    return table->of[Y][table->rows - 1] > 1.5;
}

/* The last row that does not lie above that height, but for round-off. */
static int row_at(const Quantities *table, double y) {
    int r = table->rows - 1;
    while (r > 0 && table->of[Y][r] > y + 1e-6)
        r--;
    return r;
}

/* y⁺/y or U⁺/U, which must be the same in all rows up to `last`. */
static double ratio_of(const Quantities *table, Quantity wall, Quantity outer, int last) {
    const double *plus = table->of[wall], *plain = table->of[outer];
    const double ratio = plus[row_at(table, 1)] / plain[row_at(table, 1)];
    for (int r = 0; r <= last; r++)
        if (!(ratio > 0 && fabs(plus[r] / ratio - plain[r]) < 0.01 * fabs(plain[r]) + 0.001))
            refuse(table, "columns %d and %d are not proportional at y = %g",
                   table->column[wall] + 1, table->column[outer] + 1, table->of[Y][r]);
    return ratio;
}

/* ---- The heights ---- */

static void reverse_rows(Quantities *table) {
    for (int q = 0; q < QUANTITIES; q++)
        for (int a = 0, b = table->rows - 1; a < b; a++, b--) {
            const double value = table->store[q][a];
            table->store[q][a] = table->store[q][b];
            table->store[q][b] = value;
        }
}

/* y = y⁺/Re_τ. If U falls again, the table has both walls and Re_τ is half their distance in y⁺.
 * Else Re_τ is the larger of the stated value and the last y⁺. */
static void add_y(Quantities *table, double stated) {
    const double *y_plus = table->of[Y_PLUS], *U = mean_of(table);
    const int last = table->rows - 1;
    const bool falls = U && U[last] < U[last / 2] / 2;
    const double re_tau = falls ? (y_plus[0] + y_plus[last]) / 2 : fmax(stated, y_plus[last]);
    table->of[Y] = table->store[Y];
    for (int r = 0; r <= last; r++)
        table->of[Y][r] = y_plus[r] / re_tau;
}

/* Makes y the rising distance from the lower wall. It must begin in the viscous sublayer, and end
 * at the centre or at the other wall. Returns Re_τ: y⁺/y, or else the header's, or NaN. */
static double find_heights(Quantities *table) {
    const int last = table->rows - 1;
    const double *y_plus = table->of[Y_PLUS], *height = table->of[Y] ? table->of[Y] : y_plus;
    const double stated = stated_in(table->file.header, "Re_tau");
    if (!height)
        refuse(table, "no column is named y or y+");
    if (height[0] > height[last])
        reverse_rows(table);
    if (!table->of[Y])
        add_y(table, stated);
    double *y = table->of[Y];
    const double wall = y[0] < -0.5 ? -1 : 0, bottom = y[0] - wall, top = y[last] - wall;
    if (bottom < -1e-9 || bottom > 0.1 || (y_plus ? y_plus[0] : bottom * stated) > 4 ||
        !(fabs(top - 1) < 0.02 || (top > 1.98 && top < 2 + 1e-6)))
        refuse(table,
               "y runs from %g to %g. Give all rows from y+ <= 4 to the centre or the other wall, "
               "with y counted from the wall in half-heights",
               y[0], y[last]);
    for (int r = 0; r <= last; r++)
        y[r] -= wall;
    return y_plus ? ratio_of(table, Y_PLUS, Y, row_at(table, 1)) : stated;
}

/* Near the wall, a y with six decimals or fewer may have lost digits that y⁺ still has. */
static void restore_digits(Quantities *table, double re_tau) {
    double *y = table->of[Y];
    for (int r = 0; table->of[Y_PLUS] && y[r] < 0.005; r++) {
        const double by_y_plus = table->of[Y_PLUS][r] / re_tau;
        if (fabs(remainder(y[r], 1e-6)) < 1e-13 && fabs(by_y_plus - y[r]) > 1e-4 * y[r])
            y[r] = by_y_plus;
    }
}

/* The step in y up to row r; 0 where there is none. */
static double step_to(const Quantities *table, int r) {
    return r > 0 && r < table->rows ? table->of[Y][r] - table->of[Y][r - 1] : 0;
}

/* Grids coarsen towards the centre. So rows are missing where a step in y is over five times each
 * of the next two steps towards the centre. */
static void check_steps(const Quantities *table) {
    const double *y = table->of[Y], *U = mean_of(table), ratio = 5, harmless = 1e-3;
    const int last = table->rows - 1;
    for (int r = 1; r <= last; r++)
        if (!(y[r] > y[r - 1]))
            refuse(table, "y = %g is out of order. Give each y once, with enough digits", y[r]);
    for (int r = 1; r <= last; r++) {
        const int inward = has_both_walls(table) && y[r] + y[r - 1] >= 2 ? -1 : 1;
        const double next_but_one = step_to(table, r + 2 * inward);
        const double other = next_but_one > 0 ? next_but_one : step_to(table, r - inward);
        if (step_to(table, r) > fmax(ratio * fmax(step_to(table, r + inward), other), harmless))
            refuse(table, "rows are missing between y = %g and %g. Give all", y[r - 1], y[r]);
    }
    if (U && has_both_walls(table) && y[last] < 2 - 1e-6 && !(fabs(U[last]) < 2 * U[0]))
        refuse(table, "it ends before the upper wall. Give all rows, up to y = 2");
}

/* ---- Curves ---- */

static void append(const Quantities *table, Curve *curve, double y, double value) {
    if (curve->count == MAX_ROWS)
        refuse(table, "it makes over %d rows. Thin it out", MAX_ROWS);
    curve->y[curve->count] = y;
    curve->value[curve->count++] = value;
}

/* A table of cell centres gets zeros on its walls. */
static void make_curve(const Quantities *table, const double *column, Curve *curve) {
    const double *y = table->of[Y];
    if (curve->count > 0)
        refuse(table, "it repeats the mean velocity or an rms of an earlier --reference");
    if (y[0] > 1e-9)
        append(table, curve, 0, 0);
    for (int r = 0; r < table->rows; r++)
        append(table, curve, y[r], column[r]);
    if (has_both_walls(table) && y[table->rows - 1] < 2 - 1e-6)
        append(table, curve, 2, 0);
}

/* Adds the upper half of a Couette flow: f(2 − y) − f(1) = parity · (f(y) − f(1)), where the parity
 * is −1 for U and +1 for an rms. */
static void mirror(const Quantities *table, Curve *curve, double parity) {
    const double centre = curve_at(curve, 1), top = curve->y[curve->count - 1];
    for (int r = curve->count - 1; r >= 0; r--)
        if (2 - curve->y[r] > top)
            append(table, curve, 2 - curve->y[r], centre + parity * (curve->value[r] - centre));
}

/* From 0 to `top`, by the trapezoidal rule. The last value holds beyond the last point. */
static double integral_of(const Curve *curve, double top) {
    const double *y = curve->y, *value = curve->value;
    double sum = fmax(top - y[curve->count - 1], 0) * value[curve->count - 1];
    for (int r = 1; r < curve->count && y[r - 1] < top; r++)
        sum += (fmin(y[r], top) - y[r - 1]) * (value[r] + value[r - 1]) / 2;
    return sum;
}

/* dU/dy at y[a], from the parabola through three rows. */
static double slope_at(const double *y, const double *U, int a, int b, int c) {
    const double near_secant = (U[b] - U[a]) / (y[b] - y[a]);
    const double far_secant = (U[c] - U[a]) / (y[c] - y[a]);
    return near_secant - (far_secant - near_secant) * (y[b] - y[a]) / (y[c] - y[b]);
}

/* From the nearest rows whose velocity differs from the wall's by more than a file's rounding. */
static double wall_slope(const Curve *mean, int wall) {
    const double *U = mean->value;
    const int inward = wall == 0 ? 1 : -1;
    int near = wall + inward;
    while (fabs(U[near] - U[wall]) < 2e-5 * fabs(U[wall]) && abs(near - wall) < mean->count / 4)
        near += inward;
    return slope_at(mean->y, U, wall, near, near + inward);
}

/* ---- The flow ---- */

/* Only the header can say so. But a channel has U′ = 0 and uv = 0 at its centre, so a table with
 * a stress there must say what it is. */
static bool is_half_couette(const Quantities *table) {
    const double speed = stated_in(table->file.header, "wall_speed"), *uv = table->of[UV];
    if (has_both_walls(table) || is_run(table) || speed == 0)
        return false;
    const bool stated = speed == 2 || strstr(table->file.header, "Couette");
    const double *y = table->of[Y], *U = mean_of(table), apart = 0.1; /* so rounding is harmless */
    const int top = table->rows - 1, below = row_at(table, y[top] - apart);
    const bool sheared =
        U ? slope_at(y, U, top, below, row_at(table, y[below] - apart)) > 0.05 * fabs(U[top])
          : stated || (uv && fabs(uv[top]) > 0.8);
    if (sheared && !stated)
        refuse(table, "it is still sheared at the centre. Add a first line '# wall_speed = 2' if "
                      "it is half a Couette flow, or '# wall_speed = 0' if its walls are at rest");
    return sheared;
}

/* U rises to the centre. U⁺ = y⁺ in the viscous sublayer, and stays above that further out. */
static void check_mean(const Quantities *table, bool in_wall_units, double re_tau) {
    const double *y = table->of[Y], *U = mean_of(table);
    for (int r = 0; r < table->rows && y[r] < 1.02; r++) {
        const double y_plus = y[r] * re_tau;
        if (in_wall_units && (y_plus < 2 ? fabs(U[r] - y_plus) > 0.1 : U[r] < 1.5))
            refuse(table, "it has no mean velocity in wall units: U+ is %g at y+ = %g", U[r],
                   y_plus);
        if (r > 0 && y[r] > 0.01 && U[r] < 0.9 * U[r - 1])
            refuse(table, "U falls at y = %g. A number may be cut short, or y mislabelled", y[r]);
    }
}

/* The total stress ν dU/dy − uv is linear in y, and viscous at the walls, where the slopes are
 * S₀ and S₂. Its integral over the lower half gives ν (U(1) − (3 S₀ + S₂)/4) = ∫ uv dy. */
static double nu_from_stress(const Quantities *table, const Curve *mean) {
    Curve uv = {0};
    make_curve(table, table->of[UV], &uv);
    const int last = mean->count - 1;
    const double lower = wall_slope(mean, 0);
    const double upper = mean->y[last] > 1.5 ? wall_slope(mean, last) : -lower;
    return integral_of(&uv, fmin(uv.y[uv.count - 1], 1)) /
           (curve_at(mean, 1) - (3 * lower + upper) / 4);
}

/* In outer units the wall's dU/dy is u_τ²/ν. ν comes from Re_τ = y⁺/y, uv or the header. */
static void friction_from_slope(const Quantities *table, const Curve *mean, ChannelFlow *flow) {
    if (!(fabs(flow->bulk - 1) < 0.02 && fabs(mean->value[0]) < 0.01))
        refuse(table, "U is %g at y = 0, and its bulk value is %.4g. Give U+, or make them 0 and 1",
               mean->value[0], flow->bulk);
    const double slope = wall_slope(mean, 0), stated = stated_in(table->file.header, "nu");
    double nu = slope / (flow->re_tau * flow->re_tau);
    if (!table->of[Y_PLUS] && table->of[UV] && !table->meaning[UV].plus)
        nu = nu_from_stress(table, mean);
    else if (!table->of[Y_PLUS] && !isnan(stated))
        nu = stated;
    if (!(nu > 0 && slope > 0))
        refuse(table, "its viscosity is not known. Add a column y+, or a line '# nu = ...' and no "
                      "uv, or uv in every row and in the units of U");
    if (fabs(stated / nu - 1) > 0.02)
        refuse(table, "its header states nu = %g, but its numbers give %.4g", stated, nu);
    flow->re_tau = sqrt(slope / (isnan(stated) ? nu : stated)); /* the header has more digits */
    flow->u_tau = slope / flow->re_tau;
    if (mean->y[2] * flow->re_tau > 4)
        refuse(table, "its rows are too far from the wall to give u_tau. Give y+ and U+");
}

/* Finds the flow, and its mean velocity in outer units. */
static void take_mean(const Quantities *table, bool in_wall_units, Curve *mean, ChannelFlow *flow) {
    if (!is_run(table))
        check_mean(table, in_wall_units, flow->re_tau);
    make_curve(table, mean_of(table), mean);
    if (is_half_couette(table))
        mirror(table, mean, -1);
    const int last = mean->count - 1;
    const bool whole = mean->y[last] > 1.5;
    flow->bulk = whole ? integral_of(mean, 2) / 2 : integral_of(mean, 1);
    if (is_run(table))
        flow->u_tau = 1 / ratio_of(table, MEAN_PLUS, MEAN, table->rows - 1);
    else if (in_wall_units)
        flow->u_tau = 1 / flow->bulk;
    else
        friction_from_slope(table, mean, flow);
    flow->nu = flow->u_tau / flow->re_tau;
    if (!(flow->nu > 0 && isfinite(flow->nu)))
        refuse(table, "its mean velocity gives no positive viscosity");
    for (int r = 0; in_wall_units && r <= last; r++)
        mean->value[r] *= flow->u_tau;
    flow->wall_speed = whole ? mean->value[last] : 0;
    flow->tau_upper = whole ? flow->nu * wall_slope(mean, last) : -flow->u_tau * flow->u_tau;
}

/* A run states its forcing, and what its numbers hide: the speed of a wall that slips, and a rough
 * wall's drag. A DNS has a steady flow rate, and smooth walls unless it states a roughness. */
static void take_header(const Quantities *table, ChannelFlow *flow) {
    const char *header = table->file.header;
    const double speed = stated_in(header, "wall_speed"), drag = stated_in(header, "tau_upper");
    if (is_run(table) && has_both_walls(table)) {
        const bool slips = fabs(table->of[MEAN][0]) > 1e-9;
        if (slips && isnan(speed))
            refuse(table, "its flow slips. Add a first line '# wall_speed = ...'");
        flow->wall_speed = slips ? speed : flow->wall_speed;
        flow->tau_upper = isnan(drag) ? table->of[TAU_VISCOUS][table->rows - 1] : drag;
    }
    if (fabs(speed - flow->wall_speed) > 1e-3)
        refuse(table, "its header states wall_speed = %g, but its numbers give %.5g", speed,
               flow->wall_speed);
    if (is_run(table)) {
        flow_read(flow, header);
    } else {
        flow->roughness = fmax(stated_in(header, "roughness"), 0); /* 0 for NaN */
        flow->bulk = 1;
        flow->pulse = flow->span_force = 0;
    }
}

/* ---- The fluctuations ---- */

/* One without a mark has the units of U. Off the wall a turbulent rms or variance is of order 1 in
 * wall units, and small in outer ones. */
static void take_rms(Reference *reference, const Quantities *table, int c, double re_tau) {
    const int q = U_FLUCTUATION + c, centre = row_at(table, 1);
    const double *U = table->of[MEAN];
    const double U_outer = curve_at(&reference->curve[REF_U], table->of[Y][centre]);
    const bool plus = table->meaning[q].plus || !(U && fabs(U[centre] / U_outer - 1) < 0.02);
    reference->in_wall_units[REF_U_RMS + c] = plus;
    Curve *rms = &reference->curve[REF_U_RMS + c];
    make_curve(table, table->of[q], rms);
    for (int r = 0; r < rms->count; r++) {
        const double value = rms->value[r], y = rms->y[r];
        const bool off_wall = y * re_tau > 30 && y < 1.02;
        if (plus ? off_wall && value <= 0.05 : value <= -1e-9 || value >= 0.5)
            refuse(table, "column %d is not in %s units at y = %g", table->column[q] + 1,
                   plus ? "wall" : "outer", y);
        rms->value[r] = table->meaning[q].variance ? sqrt(fmax(value, 0)) : value;
    }
    if (is_half_couette(table))
        mirror(table, rms, 1);
}

/* k = (uu + vv + ww)/2. This tells Lee and Moser's nine columns from any other nine. */
static void check_kinetic_energy(const Quantities *table) {
    const Meaning *meaning = table->meaning;
    const double *k = table->of[TKE];
    for (int r = 0; k && r < table->rows; r++) {
        double sum = 0;
        for (int q = U_FLUCTUATION; q <= W_FLUCTUATION; q++) {
            const bool comparable = meaning[q].variance && meaning[q].plus == meaning[TKE].plus;
            sum += comparable ? table->of[q][r] : (double)NAN;
        }
        if (fabs(sum - 2 * k[r]) > 0.02 * fabs(k[r]) + 0.03)
            refuse(table, "k is not half the sum of the variances at y = %g", table->of[Y][r]);
    }
}

/* ---- The whole file ---- */

ChannelFlow take_profiles(Reference *reference, Quantities *table) {
    double *const *of = table->of;
    const double *U = mean_of(table);
    if (!U && !of[U_FLUCTUATION] && !of[V_FLUCTUATION] && !of[W_FLUCTUATION])
        refuse(table, "it has no mean velocity and no fluctuations");
    ChannelFlow flow = flow_unknown();
    flow.re_tau = find_heights(table);
    restore_digits(table, flow.re_tau);
    check_steps(table);
    check_kinetic_energy(table);

    /* A U without a mark is in wall units if it is too large for a bulk velocity of 1. */
    const bool in_wall_units = !is_run(table) && (!U || of[MEAN_PLUS] || U[row_at(table, 1)] >= 4);
    if (in_wall_units && !(flow.re_tau > 0))
        refuse(table, "it has neither y+, nor a line '# Re_tau = ...', nor a bulk velocity of 1");
    if (U) {
        take_mean(table, in_wall_units, &reference->curve[REF_U], &flow);
        take_header(table, &flow);
        reference->known = true;
        reference->flow = flow;
        reference->in_wall_units[REF_U] = in_wall_units;
    } else if (!has_both_walls(table)) {
        flow.wall_speed = is_half_couette(table) ? 2 : 0;
    }
    for (int c = 0; c < 3; c++)
        if (of[U_FLUCTUATION + c])
            take_rms(reference, table, c, flow.re_tau);
    return flow;
}
